//! `unreachable`: no arrows lead from the start to a node. All guards are assumed to be true.

use super::{Subject, initial};
use crate::chart::{VertexId, VertexKind};
use crate::{Chart, Diagnostic, Edit, codes};

/// For each vertex, whether the machine can get there.
pub(super) fn reached(chart: &Chart) -> Vec<bool> {
    let mut is_reached = vec![false; chart.vertices().len()];
    let mut is_entered = is_reached.clone();
    let mut pending = vec![VertexId::ROOT];
    while let Some(target) = pending.pop() {
        if std::mem::replace(&mut is_entered[target.index()], true) {
            continue;
        }
        pending.extend(chart[target].initial);
        if chart[target].kind.is_history() {
            pending.extend(chart[target].parent);
        }
        for id in chart.lineage(target) {
            if std::mem::replace(&mut is_reached[id.index()], true) {
                break;
            }
            pending.extend(chart[id].transitions.iter().flat_map(|&it| &chart[it].targets));
            if chart[id].kind == VertexKind::Parallel {
                pending.extend(chart[id].children.iter().filter(|&&it| chart[it].kind.is_state()));
            }
        }
    }
    is_reached
}

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let chart = subject.chart;
    // States are often put down before any arrow is drawn.
    if chart.transitions().len() == 0 {
        return;
    }
    // What is in an unreachable state, or in one without a start, is not reported again.
    let mut is_examined = subject.is_reached.clone();
    for (id, ..) in initial::entered_without_start(subject) {
        is_examined[id.index()] = false;
    }
    for (id, vertex) in chart.vertices() {
        if !subject.is_reached[id.index()]
            && vertex.parent.is_some_and(|it| is_examined[it.index()])
            && vertex.kind != VertexKind::Initial
            && let Some(node) = vertex.node
        {
            let name = &vertex.name;
            let message = format!("`{name}` cannot be reached from the start");
            let warning = Diagnostic::warning(codes::UNREACHABLE, message).on(node);
            let is_stray = vertex.children.is_empty() && subject.arrows_at(node).is_empty();
            found.push(match is_stray {
                true => warning.with_fix("Delete it", vec![Edit::Delete(vec![node.into()])]),
                false => warning,
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{finds, fixed};
    use crate::{NodeId, sketch};

    #[test]
    fn only_the_outermost_is_reported() {
        let text = "[*] --> A\nstate P {\n[*] --> B\n}\nB --> A : go\nP --> C : go";
        finds("unreachable", text, &["`P`", "`C`"]);
        finds("unreachable", &format!("{text}\nA --> P[H] : back"), &[]);
    }

    #[test]
    fn entering_one_region_starts_the_others() {
        finds("unreachable", "state P {\nA --> B : go\n--\nC --> D : go\n}\n[*] --> A", &[]);
    }

    #[test]
    fn a_stray_state_is_deleted() {
        let document = fixed("unreachable", sketch::document("[*] --> A\nstate B"));
        assert!(document.node(NodeId::new("B")).is_none());
    }
}
