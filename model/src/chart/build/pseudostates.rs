//! Resolves each pseudostate, according to its incoming and outgoing arrows.

use super::{Draft, Link};
use crate::chart::{VertexId, VertexKind};
use crate::label::{Behaviour, Guard};
use crate::{Diagnostic, NodeKind, codes};

/// The links that end and start at one vertex, by their indices.
#[derive(Clone, Default)]
struct Ends {
    incoming: Vec<usize>,
    outgoing: Vec<usize>,
}

pub(super) fn settle(draft: &mut Draft<'_>) {
    let mut ends = vec![Ends::default(); draft.chart.vertices.len()];
    for (index, link) in draft.links.iter().enumerate() {
        if let Some(target) = link.targets.first() {
            ends[link.source.index()].outgoing.push(index);
            ends[target.index()].incoming.push(index);
        }
    }
    let mut dropped = Vec::new();
    for (index, ends) in ends.iter().enumerate() {
        let id = VertexId::new(index);
        match draft.chart[id].kind {
            VertexKind::Final if !ends.outgoing.is_empty() => {
                become_state(draft, id, "a final state has no arrows leaving it");
            }
            VertexKind::History { .. } => dropped.extend(unfit_defaults(draft, id, ends)),
            VertexKind::Junction => dropped.extend(junction(draft, id, ends)),
            _ => {}
        }
    }
    dropped.sort_unstable();
    let mut indices = 0..;
    draft
        .links
        .retain(|_| indices.next().is_some_and(|index| dropped.binary_search(&index).is_err()));
}

fn become_state(draft: &mut Draft<'_>, id: VertexId, reason: &str) {
    draft.vertex_mut(id).kind = VertexKind::State;
    let message = format!("{reason}, so `{}` is taken as an ordinary state", draft.chart[id].name);
    draft.report_on(id, Diagnostic::warning(codes::PSEUDOSTATE_ARROWS, message));
}

/// A history's own arrow says where in its state to start. Returns those that do not.
fn unfit_defaults(draft: &mut Draft<'_>, history: VertexId, ends: &Ends) -> Vec<usize> {
    let parent = draft.chart[history].parent.unwrap_or(VertexId::ROOT);
    let mut unfit = Vec::new();
    for &index in &ends.outgoing {
        let Link { targets, behaviour, element, .. } = &draft.links[index];
        let target = &draft.chart[targets[0]];
        let is_beside = target.parent == Some(parent);
        if is_beside && target.kind == VertexKind::Initial {
            unfit.push(index);
        } else if !behaviour.triggers.is_empty()
            || !draft.is_inside(targets[0], parent)
            || is_beside && target.kind.is_history()
        {
            let message = "this arrow has no effect: one from a history has no trigger, and leads to \
                           the state inside that is entered the first time";
            draft.report(Diagnostic::warning(codes::PSEUDOSTATE_ARROWS, message).on(*element));
            unfit.push(index);
        }
    }
    unfit
}

/// Returns the links that it has merged into others.
fn junction(draft: &mut Draft<'_>, id: VertexId, ends: &Ends) -> Vec<usize> {
    let Some(node) = draft.chart[id].node.map(|node| &draft.document[node]) else {
        return Vec::new();
    };
    let mut merged = Vec::new();
    // People use one bar for both, whichever they call it.
    let is_bar = matches!(node.kind, NodeKind::Fork | NodeKind::Join);
    if is_bar {
        merged.extend(join(draft, id, &ends.incoming));
    }
    let has_trigger =
        ends.outgoing.iter().any(|&it| !draft.links[it].behaviour.triggers.is_empty());
    let owner = node.parent.and_then(|parent| draft.chart.vertex_of(parent));
    match (node.kind, owner) {
        _ if has_trigger => {
            let kind = node.kind.keyword().replace('-', " ");
            let article = if kind.starts_with('e') { "an" } else { "a" };
            become_state(
                draft,
                id,
                &format!("the arrows from {article} {kind} have guards, not events"),
            );
        }
        (NodeKind::ExitPoint, _) if ends.outgoing.is_empty() => {
            draft.vertex_mut(id).kind = VertexKind::Final
        }
        (NodeKind::EntryPoint, Some(state)) if ends.outgoing.is_empty() => {
            draft.links.push(Link {
                is_local: true,
                ..Link::new(id, Some(state), Behaviour::empty(""), node.id)
            });
        }
        (NodeKind::EntryPoint | NodeKind::Fork | NodeKind::Join, _) => {
            merged.extend(fork(draft, id, &ends.outgoing, is_bar))
        }
        _ => {}
    }
    merged
}

/// Makes one transition of arrows into different regions.
fn fork(draft: &mut Draft<'_>, id: VertexId, outgoing: &[usize], is_bar: bool) -> Vec<usize> {
    let [first, others @ ..] = outgoing else { return Vec::new() };
    if others.is_empty() || outgoing.iter().any(|&it| draft.links[it].behaviour.guard.is_some()) {
        return Vec::new();
    }
    let targets: Vec<VertexId> = outgoing.iter().map(|&it| draft.links[it].targets[0]).collect();
    if !draft.are_concurrent(&targets) {
        if is_bar {
            let message = "the arrows of this fork do not lead into different regions of one state, so only the first is taken";
            draft.report_on(id, Diagnostic::warning(codes::ILLEGAL_TRANSITION, message));
        }
        return Vec::new();
    }
    draft.links[*first].targets = targets;
    for &other in others {
        let actions = std::mem::take(&mut draft.links[other].behaviour.actions);
        draft.links[*first].behaviour.actions.extend(actions);
    }
    others.to_vec()
}

/// Makes one transition of arrows out of different regions. An arrow with a trigger first leads
/// to a state in which its region waits for the others.
fn join(draft: &mut Draft<'_>, id: VertexId, incoming: &[usize]) -> Vec<usize> {
    let mut sources: Vec<VertexId> = incoming.iter().map(|&it| draft.links[it].source).collect();
    let is_region =
        |it: &VertexId| draft.chart[*it].parent.is_none_or(|up| draft.exclusive(up) != up);
    let is_spent =
        |it: &usize| draft.links[*it].targets.len() > 1 || !draft.links[*it].partners.is_empty();
    if sources.len() < 2
        || sources.iter().any(is_region)
        || incoming.iter().any(is_spent)
        || !draft.are_concurrent(&sources)
    {
        return Vec::new();
    }
    let mut whole = Link { behaviour: Behaviour::empty(""), ..draft.links[incoming[0]].clone() };
    let (mut conditions, mut merged) = (Vec::new(), Vec::new());
    for (&index, source) in incoming.iter().zip(&mut sources) {
        let behaviour = &draft.links[index].behaviour;
        if behaviour.triggers.is_empty() {
            if let Some(Guard::When(parts)) = &behaviour.guard {
                conditions.extend(parts.iter().cloned());
            }
            whole.behaviour.actions.extend(behaviour.actions.iter().cloned());
            merged.push(index);
        } else {
            let parent = draft.chart[*source].parent.unwrap_or(VertexId::ROOT);
            let name = format!("{} at {}", draft.chart[*source].name, draft.chart[id].name);
            *source = draft.add(parent, VertexKind::State, name, None);
            draft.links[index].targets = vec![*source];
        }
    }
    whole.behaviour.guard = Some(Guard::When(conditions));
    whole.source = sources.remove(0);
    whole.partners = sources;
    draft.links.push(whole);
    merged
}
