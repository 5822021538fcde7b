//! `missing-initial` and `doubled-initial`: the cases and fixes beyond those that building the
//! chart reports.

use std::collections::HashSet;

use super::Subject;
use crate::chart::{VertexId, VertexKind};
use crate::{Arrow, Diagnostic, Edit, Element, Fix, Node, codes};

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let Subject { chart, document, .. } = *subject;
    for (id, node, first) in entered_without_start(subject) {
        let message = format!(
            "`{}` has no initial state, so on entering it none of its states is active",
            chart[id].name
        );
        let title = format!("Start in {}", first.title());
        let warning = Diagnostic::warning(codes::MISSING_INITIAL, message).on(node.id);
        found.push(warning.with_fix(title, vec![mark(first, true)]));
    }
    for (id, vertex) in chart.vertices().filter(|it| it.1.kind.is_state()) {
        if let Some(parent) = vertex.parent
            && let Some(initial) = chart[parent].initial.filter(|&it| it != id)
            && chart[initial].kind.is_state()
            && let Some(node) = vertex.node.map(|it| &document[it]).filter(|it| it.starts)
        {
            let (own, other) = (&vertex.name, &chart[initial].name);
            let message =
                format!("`{own}` is marked as initial, but so is `{other}`, which is taken");
            let warning = Diagnostic::warning(codes::DOUBLED_INITIAL, message).on(node.id);
            found.push(warning.with_fix("Remove its mark", vec![mark(node, false)]));
        }
    }
}

fn mark(node: &Node, starts: bool) -> Edit {
    Edit::SetKind { node: node.id, kind: node.kind, starts }
}

/// The composite states that are entered at their border and lead nowhere inside, each with the
/// first of its states.
pub(super) fn entered_without_start<'a>(
    subject: &Subject<'a>,
) -> Vec<(VertexId, &'a Node, &'a Node)> {
    let Subject { chart, document, .. } = *subject;
    let is_bare = |id: &VertexId| {
        let vertex = &chart[*id];
        vertex.kind == VertexKind::State && vertex.initial.is_none() && !vertex.children.is_empty()
    };
    let targets = chart.transitions().flat_map(|it| &it.1.targets);
    let initials = chart.vertices().filter_map(|it| it.1.initial);
    let entered: HashSet<VertexId> = targets.copied().chain(initials).filter(is_bare).collect();
    let lacking = subject.reached_nodes().filter(|&(id, _)| {
        let mut targets = chart[id].transitions.iter().flat_map(|&it| &chart[it].targets);
        entered.contains(&id) && !targets.any(|&it| it != id && chart.is_within(it, id))
    });
    let with_first = lacking.filter_map(|(id, node)| {
        let mut states = chart[id].children.iter().filter(|&&it| chart[it].kind.is_state());
        Some((id, &document[node], &document[states.find_map(|&it| chart[it].node)?]))
    });
    with_first.collect()
}

/// The fix for a second initial node.
pub(super) fn merge(subject: &Subject<'_>, diagnostic: &Diagnostic) -> Option<Fix> {
    let chart = subject.chart;
    let element = diagnostic.place.element.filter(|_| diagnostic.code == codes::DOUBLED_INITIAL);
    let Some(Element::Node(second)) = element else { return None };
    let first = chart[chart[chart[chart.vertex_of(second)?].parent?].initial?].node?;
    let edits = merging(subject, second, first);
    Some(Fix { title: "Merge the initial nodes".to_owned(), edits })
}

/// Hands the arrows of one node to another, and deletes it.
pub(super) fn merging(
    subject: &Subject<'_>,
    gone: crate::NodeId,
    kept: crate::NodeId,
) -> Vec<Edit> {
    let moved = subject.arrows_at(gone).iter().map(|&arrow| {
        let [source, target] =
            [arrow.source, arrow.target].map(|end| if end == gone { kept } else { end });
        let route = crate::Route { shape: arrow.route.shape, ..crate::Route::default() };
        Edit::SetArrow(Box::new(Arrow { source, target, route, ..arrow.clone() }))
    });
    moved.chain([Edit::Delete(vec![gone.into()])]).collect()
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{arrows_after_fix, finds, fixed};
    use crate::{NodeId, sketch};

    #[test]
    fn a_state_that_is_entered_at_its_border_needs_a_start() {
        let text = "state P {\nA --> B : go\n}\n[*] --> P";
        finds("missing-initial", text, &["`P` has no initial state"]);
        finds("unreachable", text, &[]);
        assert!(fixed("missing-initial", sketch::document(text))[NodeId::new("A")].starts);
        finds("missing-initial", &format!("{text}\nP --> A : in"), &[]);
        finds("missing-initial", "state P {\nA --> B : go\n}\n[*] --> A", &[]);
    }

    #[test]
    fn a_second_initial_node_is_merged() {
        let text = "[*] --> A : [cold]\nstate I <<initial>>\nI --> B";
        let arrows = arrows_after_fix("doubled-initial", text);
        assert_eq!(arrows, ["initial → A : [cold]", "initial → B : "]);
    }

    #[test]
    fn a_second_mark_is_removed() {
        let mut document = sketch::document("A --> B : go");
        for id in ["A", "B"].map(NodeId::new) {
            document.apply(super::mark(&document[id], true)).unwrap();
        }
        assert!(!fixed("doubled-initial", document)[NodeId::new("B")].starts);
    }
}
