//! Finds the child that each state starts in.

use std::collections::{HashMap, HashSet};

use super::Draft;
use crate::chart::{VertexId, VertexKind};
use crate::{Diagnostic, Edit, Node, codes};

pub(super) fn choose(draft: &mut Draft<'_>) {
    let has_arrows: HashSet<VertexId> =
        draft.links.iter().filter(|it| !it.targets.is_empty()).map(|it| it.source).collect();
    let entered = entered_from_outside(draft);
    let mut merged_into = HashMap::new();
    for id in (0..draft.chart.vertices.len()).map(VertexId::new) {
        if draft.chart[id].kind != VertexKind::State || draft.chart[id].initial.is_some() {
            continue;
        }
        let initials = initial_nodes(draft, id, &has_arrows);
        merged_into.extend(initials.iter().skip(1).map(|&other| (other, initials[0])));
        let is_marked =
            |child: &VertexId| draft.chart[*child].node.is_some_and(|it| draft.document[it].starts);
        let marked = draft.chart[id]
            .children
            .iter()
            .copied()
            .find(|it| is_marked(it) && !draft.chart[*it].kind.is_history());
        let must_start = draft.chart[id]
            .parent
            .is_none_or(|parent| draft.chart[parent].kind == VertexKind::Parallel);
        let initial = initials.first().copied().or(marked);
        draft.vertex_mut(id).initial =
            initial.or_else(|| must_start.then(|| guess(draft, id, &entered))?);
    }
    for link in &mut draft.links {
        for end in link.targets.iter_mut().chain([&mut link.source]) {
            *end = merged_into.get(end).copied().unwrap_or(*end);
        }
    }
}

/// The vertices into which an arrow leads from outside.
fn entered_from_outside(draft: &Draft<'_>) -> HashSet<VertexId> {
    let mut entered = HashSet::new();
    for link in &draft.links {
        let around_source: Vec<VertexId> = draft.chart.lineage(link.source).collect();
        for &target in &link.targets {
            entered
                .extend(draft.chart.lineage(target).take_while(|it| !around_source.contains(it)));
        }
    }
    entered
}

fn initial_nodes(
    draft: &mut Draft<'_>,
    parent: VertexId,
    has_arrows: &HashSet<VertexId>,
) -> Vec<VertexId> {
    let children = draft.chart[parent].children.iter().copied();
    let initials = children.filter(|&it| draft.chart[it].kind == VertexKind::Initial);
    let (used, idle): (Vec<_>, Vec<_>) = initials.partition(|it| has_arrows.contains(it));
    for id in idle {
        draft.report_on(
            id,
            Diagnostic::warning(
                codes::MISSING_INITIAL,
                "this initial node has no arrow to the state to start in",
            ),
        );
    }
    for &id in used.iter().skip(1) {
        if draft.chart[id].node.is_some() {
            let message = "there is another initial node beside this one; their arrows are tried in order, as if from one";
            draft.report_on(id, Diagnostic::warning(codes::DOUBLED_INITIAL, message));
        }
    }
    used
}

fn guess(draft: &mut Draft<'_>, parent: VertexId, entered: &HashSet<VertexId>) -> Option<VertexId> {
    let children = draft.chart[parent].children.iter().copied();
    let mut states = children.filter(|&it| draft.chart[it].kind.is_state());
    let first = states.clone().find(|it| !entered.contains(it)).or_else(|| states.next())?;
    let name = &draft.chart[first].name;
    let around = draft.chart.shown_as(parent).map(|it| (it == parent, &draft.chart[it].name));
    let place = match around {
        Some((true, region)) => format!(" in `{region}`"),
        Some((false, state)) => format!(" in this region of `{state}`"),
        None => String::new(),
    };
    let mut diagnostic = Diagnostic::warning(
        codes::MISSING_INITIAL,
        format!("no initial state is marked{place}, so `{name}` is taken"),
    );
    if let Some(node) = draft.chart[first].node {
        let marked = Node { starts: true, ..draft.document[node].clone() };
        diagnostic =
            diagnostic.with_fix(format!("Start in {name}"), vec![Edit::SetNode(Box::new(marked))]);
    }
    draft.report_on(first, diagnostic);
    Some(first)
}
