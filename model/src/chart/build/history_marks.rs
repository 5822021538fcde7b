//! Finds the states that each marked history can go back to.

use std::collections::{HashMap, HashSet};

use super::Draft;
use crate::chart::VertexId;
use crate::{Diagnostic, HISTORY_MARK, HistoryRule, NodeId, codes};

pub(super) fn track(draft: &mut Draft<'_>) {
    if draft.chart.rules.history != HistoryRule::Marked {
        return;
    }
    let marks = marks(draft);
    let mut targets: HashSet<VertexId> =
        draft.links.iter().flat_map(|link| &link.targets).copied().collect();
    targets.extend(draft.chart.vertices().filter_map(|(_, vertex)| vertex.initial));
    let mut continued = HashSet::new();
    for history in draft.chart.subtree(VertexId::ROOT) {
        let Some(parent) = draft.chart[history].parent else { continue };
        let mut pending = Vec::from_iter(draft.chart.is_marked_history(history).then_some(parent));
        while let Some(state) = pending.pop() {
            for child in draft.chart[state].children.clone() {
                if draft.chart[child].kind.is_state() && targets.contains(&child) {
                    draft.vertex_mut(history).tracked.push(child);
                    draft.vertex_mut(child).tracked_by.push(history);
                }
                if marks.contains_key(&child) {
                    continued.insert(child);
                    pending.push(child);
                }
            }
        }
    }
    for state in draft.chart.subtree(VertexId::ROOT).filter(|it| !continued.contains(it)) {
        if let Some(&mark) = marks.get(&state) {
            let message = format!(
                "this `{HISTORY_MARK}` has no effect: beside its state there is neither a history \
                 nor a `{HISTORY_MARK}` that continues one"
            );
            draft.report(Diagnostic::warning(codes::MISPLACED_NODE, message).on(mark));
        }
    }
}

/// The mark in each state that has one.
fn marks(draft: &Draft<'_>) -> HashMap<VertexId, NodeId> {
    let marks = draft.document.nodes().filter(|node| node.is_history_mark());
    marks.filter_map(|mark| Some((draft.chart.vertex_of(mark.parent?)?, mark.id))).collect()
}
