//! The rules specific to cycle machines: forced transitions, and the features that are not allowed.

use std::collections::HashMap;

use super::{Draft, Link};
use crate::chart::{Decision, VertexId, VertexKind};
use crate::label::Trigger;
use crate::{Diagnostic, codes};

pub(super) fn adapt(draft: &mut Draft<'_>) {
    for id in (0..draft.chart.vertices.len()).map(VertexId::new) {
        let (kind, what) = match draft.chart[id].kind {
            VertexKind::Parallel => (VertexKind::State, "regions"),
            VertexKind::History { .. } => (VertexKind::Junction, "history"),
            _ => continue,
        };
        draft.vertex_mut(id).kind = kind;
        draft.report_on(
            id,
            Diagnostic::error(codes::NOT_IN_CYCLES, format!("a cycle machine has no {what}")),
        );
    }
    let mut finals = HashMap::new();
    for link in std::mem::take(&mut draft.links) {
        if let Some(reason) = objection(draft, &link) {
            let message = format!("this transition has no effect: in a cycle machine, {reason}");
            draft.report(Diagnostic::error(codes::NOT_IN_CYCLES, message).on(link.element));
        } else if link.is_forced {
            force(draft, link, &mut finals);
        } else {
            draft.links.push(link);
        }
    }
}

fn objection(draft: &Draft<'_>, link: &Link<'_>) -> Option<&'static str> {
    let triggers = &link.behaviour.triggers;
    let is_transition = |it: &Trigger<'_>| !matches!(it, Trigger::Phase(_) | Trigger::Decided(..));
    match link.targets.first() {
        _ if triggers.iter().any(|it| matches!(it, Trigger::After(_) | Trigger::Every(_))) => {
            Some("time is counted in cycles, not by timers")
        }
        _ if matches!(triggers[..], [Trigger::Decided(Decision::Defer, _), ..]) => {
            Some("no event outlasts its cycle")
        }
        None if triggers.is_empty() || triggers.iter().any(is_transition) => {
            Some("there are no internal transitions")
        }
        Some(&target)
            if link.source == VertexId::ROOT
                || draft.chart[target].parent != draft.chart[link.source].parent =>
        {
            Some("an arrow stays within one state, which is left through its final state")
        }
        _ => None,
    }
}

/// A forced transition also takes everything inside its source to the final state beside it. It is
/// tried before ordinary ones, and those from further out first.
fn force<'a>(draft: &mut Draft<'a>, mut link: Link<'a>, finals: &mut HashMap<VertexId, VertexId>) {
    link.behaviour.priority = Some(draft.chart.lineage(link.source).count() as f64);
    let mut pending = vec![link.source];
    while let Some(parent) = pending.pop() {
        for child in draft.chart[parent].children.clone() {
            if matches!(draft.chart[child].kind, VertexKind::State | VertexKind::Junction) {
                let end = *finals.entry(parent).or_insert_with(|| {
                    draft.add(parent, VertexKind::Final, "final".to_owned(), None)
                });
                let mut inner = Link { source: child, targets: vec![end], ..link.clone() };
                inner.behaviour.actions.clear();
                draft.links.push(inner);
                pending.push(child);
            }
        }
    }
    draft.links.push(link);
}
