//! Lifts a transition that siblings share to their parent, and pushes one down to the children.
//!
//! Neither promises the same behaviour. [`compare`](crate::coverage::compare) tells.

use super::splice::reconnected;
use crate::{Arrow, ArrowKind, Document, Edit, Node, NodeId, NodeKind, fold_space};

fn is_state(node: &Node) -> bool {
    matches!(node.kind, NodeKind::State | NodeKind::Parallel)
}

/// Replaces the arrow, and its like from the source's siblings, by one from their parent. `None` if
/// there is no parent, or no sibling shares it although it has some.
pub fn lift(document: &Document, arrow: &Arrow) -> Option<Vec<Edit>> {
    let source =
        Some(&document[arrow.source]).filter(|it| is_state(it) && arrow.kind != ArrowKind::Link)?;
    let parent = document
        .ancestors(source.id)
        .find(|it| it.kind != NodeKind::Region)
        .filter(|it| is_state(it))?;
    let is_sibling = |it: &Node| it.parent == source.parent && it.id != source.id && is_state(it);
    let is_alike = |it: &&Arrow| {
        it.target == arrow.target
            && it.kind != ArrowKind::Link
            && is_sibling(&document[it.source])
            && fold_space(&it.label) == fold_space(&arrow.label)
    };
    let others: Vec<_> = document.arrows().filter(is_alike).map(|it| it.id.into()).collect();
    let is_shared = !others.is_empty() || !document.nodes().any(is_sibling);
    let stays_inside = arrow.target != parent.id && document.is_within(arrow.target, parent.id);
    let kind = if stays_inside { ArrowKind::Local } else { ArrowKind::External };
    let lifted = Arrow { kind, ..reconnected(arrow, parent.id, arrow.target) };
    is_shared.then(|| vec![Edit::SetArrow(Box::new(lifted)), Edit::Delete(others)])
}

/// Replaces an arrow from a composite state by one from each state in it, or in its first region.
pub fn push_down(document: &Document, arrow: &Arrow) -> Option<Vec<Edit>> {
    let children = |parent: NodeId| document.nodes().filter(move |it| it.parent == Some(parent));
    let region = children(arrow.source).find(|it| it.kind == NodeKind::Region);
    let states = children(region.map_or(arrow.source, |it| it.id)).filter(|it| is_state(it));
    let copy = |(state, id): (&Node, _)| {
        let copy =
            Arrow { id, kind: ArrowKind::External, ..reconnected(arrow, state.id, arrow.target) };
        Edit::AddArrow(Box::new(copy))
    };
    let mut edits: Vec<Edit> = states.zip(document.fresh_arrow_ids()).map(copy).collect();
    let is_possible = !edits.is_empty() && arrow.kind != ArrowKind::Link;
    edits.push(Edit::Delete(vec![arrow.id.into()]));
    is_possible.then_some(edits)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rewrite::arrows_after;
    use crate::sketch::document;

    const GROUP: &str = "state P {\nA --> B : next\n}\n";

    #[test]
    fn a_shared_transition_is_lifted_and_a_lone_one_is_not() {
        let document = document(&format!("{GROUP}A --> Q : stop\nB --> Q : stop"));
        let arrows: Vec<&Arrow> = document.arrows().collect();
        assert_eq!(lift(&document, arrows[0]), None);
        assert_eq!(
            arrows_after(&document, lift(&document, arrows[2]).unwrap()),
            ["A -> B : next", "P -> Q : stop"]
        );
    }

    #[test]
    fn a_transition_is_pushed_down_to_each_child() {
        let document = document(&format!("{GROUP}P --> Q : stop"));
        let edits = push_down(&document, document.arrows().last().unwrap()).unwrap();
        assert_eq!(
            arrows_after(&document, edits),
            ["A -> B : next", "A -> Q : stop", "B -> Q : stop"]
        );
    }
}
