//! Turns the bars of forks and joins horizontal or vertical.

use harelkit_model::{Document, Edit, Node, NodeId, NodeKind};
use kurbo::Rect;

pub fn is_bar(node: &Node) -> bool {
    matches!(node.kind, NodeKind::Fork | NodeKind::Join)
}

pub fn turned(bar: &Node) -> Edit {
    let size = (bar.bounds.height(), bar.bounds.width());
    Edit::Resize { node: bar.id, bounds: Rect::from_center_size(bar.bounds.center(), size) }
}

/// Turns a bar across the first arrow that it is about to get, whose other end is `other`.
pub fn facing(document: &Document, id: NodeId, other: NodeId) -> Option<Edit> {
    let bar = Some(&document[id]).filter(|it| is_bar(it))?;
    let way = document[other].bounds.center() - bar.bounds.center();
    let is_along = (way.x.abs() > way.y.abs()) == (bar.bounds.width() > bar.bounds.height());
    let is_first = document.arrows().all(|it| it.source != id && it.target != id);
    (is_along && is_first).then(|| turned(bar))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::Editable;
    use crate::editing::sheet::Sheet;
    use crate::fixture::{change_node, id};

    #[test]
    fn a_bar_turns_across_its_first_arrow() {
        let mut sheet = Sheet::of(&[("F", [0, 40, 80, 50]), ("A", [200, 20, 300, 60])], &[]);
        change_node(&mut sheet.0, "F", |it| it.kind = NodeKind::Fork);
        sheet.apply(facing(&sheet.0, id("F"), id("A")).unwrap());
        assert_eq!(sheet.boxes()[0], "F 35 5 45 85");
        assert_eq!(facing(&sheet.0, id("F"), id("A")), None);
    }
}
