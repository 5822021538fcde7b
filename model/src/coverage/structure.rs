//! Finds the transitions that the arrows and guards alone show to be impossible, so that the search
//! can skip them.

use std::collections::BTreeMap;

use super::Reason;
use crate::Chart;
use crate::cases::Cases;
use crate::chart::{TransitionId, Trigger, VertexId, VertexKind};
use crate::expression::Expression;

/// Errs on the side of hope: any guard may hold, and any state may be entered by default.
pub(super) fn impossible(chart: &Chart) -> Vec<(TransitionId, Reason)> {
    let mut is_reached = vec![false; chart.vertices().len()];
    let mut waiting = vec![VertexId::ROOT];
    while let Some(id) = waiting.pop() {
        if std::mem::replace(&mut is_reached[id.index()], true) {
            continue;
        }
        let vertex = &chart[id];
        waiting.extend(vertex.parent.into_iter().chain(vertex.initial));
        waiting.extend(vertex.transitions.iter().flat_map(|&it| &chart[it].targets));
        if vertex.kind == VertexKind::Parallel {
            waiting.extend(&vertex.children);
        }
    }
    let stranded = chart.transitions().filter(|(_, it)| !is_reached[it.source.index()]);
    let reached = chart.vertices().map(|(id, _)| id).filter(|id| is_reached[id.index()]);
    let hidden = reached.flat_map(|id| shadowed(chart, id)).map(|id| (id, Reason::NeverChosen));
    stranded.map(|(id, _)| (id, Reason::SourceUnreached)).chain(hidden).collect()
}

/// Leaves to the search the guards that can fail or that test states, which may be half entered,
/// and cycle machines, which try the next transition after a dead end.
fn shadowed(chart: &Chart, state: VertexId) -> Vec<TransitionId> {
    let mut competing: BTreeMap<Trigger, Vec<TransitionId>> = BTreeMap::new();
    for &id in &chart[state].transitions {
        let is_uncertain = |it: &Expression| {
            it.can_fail() || it.contains(&|part| matches!(part, Expression::In(_)))
        };
        let is_certain = !chart[id].guard.conditions().any(is_uncertain);
        if is_certain && chart.stepping() == crate::Stepping::Events {
            competing.entry(chart[id].trigger).or_default().push(id);
        }
    }
    competing.values().flat_map(|ids| Cases::shadowed(chart, state, ids)).collect()
}
