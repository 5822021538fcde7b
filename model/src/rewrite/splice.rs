//! Puts a state into an arrow, and takes one out of the way that leads through it.

use crate::{Arrow, ArrowId, ArrowKind, Document, Edit, NodeId, NodeKind, Route};

/// Whether the node can be put into an arrow: it can be entered and left, and is not yet.
pub fn is_loose(document: &Document, id: NodeId) -> bool {
    let is_joined = |it: &Arrow| it.kind != ArrowKind::Link && (it.source == id || it.target == id);
    matches!(document[id].kind, NodeKind::State | NodeKind::Parallel | NodeKind::Choice)
        && !document.arrows().any(is_joined)
}

/// The arrow then leads to the node with its label, and a new one without a label leads on.
pub fn split(document: &Document, arrow: ArrowId, node: NodeId) -> (Vec<Edit>, ArrowId) {
    let (old, id) = (&document[arrow], document.fresh_arrow_id());
    let first = Arrow { kind: ArrowKind::External, ..reconnected(old, old.source, node) };
    let second = Arrow { style: old.style.clone(), ..Arrow::new(id, node, old.target, "") };
    (vec![Edit::SetArrow(Box::new(first)), Edit::AddArrow(Box::new(second))], id)
}

/// Deletes a node, and leads the arrows that came to it to where it led. `None` unless something
/// comes, all its ways out lead to one place, and it has nothing inside.
pub fn bypass(document: &Document, node: NodeId) -> Option<Vec<Edit>> {
    let transitions =
        || document.arrows().filter(|it| it.kind != ArrowKind::Link && it.source != it.target);
    let mut targets = transitions().filter(|it| it.source == node).map(|it| it.target);
    let target = targets.next().filter(|&first| targets.all(|it| it == first))?;
    let led_on = |it: &Arrow| Edit::SetArrow(Box::new(reconnected(it, it.source, target)));
    let mut edits: Vec<Edit> = transitions().filter(|it| it.target == node).map(led_on).collect();
    let is_possible = !edits.is_empty() && document.nodes().all(|it| it.parent != Some(node));
    edits.push(Edit::Delete(vec![node.into()]));
    is_possible.then_some(edits)
}

/// Without the route that it had between its old ends.
pub(super) fn reconnected(arrow: &Arrow, source: NodeId, target: NodeId) -> Arrow {
    Arrow { source, target, route: Route::default(), label_place: None, ..arrow.clone() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rewrite::arrows_after;
    use crate::sketch::document;

    #[test]
    fn a_split_arrow_keeps_its_label_on_the_first_part() {
        let document = document("A --> B : go / ring\nstate C");
        let (arrow, node) = (document.arrows().next().unwrap().id, NodeId::new("C"));
        assert!(is_loose(&document, node) && !is_loose(&document, NodeId::new("B")));
        assert_eq!(
            arrows_after(&document, split(&document, arrow, node).0),
            ["A -> C : go / ring", "C -> B"]
        );
    }

    #[test]
    fn only_a_state_with_one_way_on_is_bypassed() {
        let document = document(
            "A --> B : go\nD --> B : skip\nB --> B : stay\nB --> C : on\nC --> A : x\nC --> D : y",
        );
        let after = arrows_after(&document, bypass(&document, NodeId::new("B")).unwrap());
        assert_eq!(after[..2], ["A -> C : go", "D -> C : skip"]);
        assert_eq!(bypass(&document, NodeId::new("C")), None);
    }
}
