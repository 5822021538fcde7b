//! Forks and joins, which lie flat or stand upright.

use harelkit_model::{Document, Edit, Node, NodeId, NodeKind};
use kurbo::Rect;

pub(crate) fn is_bar(node: &Node) -> bool {
    matches!(node.kind, NodeKind::Fork | NodeKind::Join)
}

pub(crate) fn turned(bar: &Node) -> Edit {
    let size = (bar.bounds.height(), bar.bounds.width());
    Edit::Resize { node: bar.id, bounds: Rect::from_center_size(bar.bounds.center(), size) }
}

/// Turns a bar across the first arrow that it is about to get, whose other end is `other`.
pub(crate) fn facing(document: &Document, id: NodeId, other: NodeId) -> Option<Edit> {
    let bar = Some(&document[id]).filter(|it| is_bar(it))?;
    let way = document[other].bounds.center() - bar.bounds.center();
    let is_along = (way.x.abs() > way.y.abs()) == (bar.bounds.width() > bar.bounds.height());
    let is_first = document.arrows().all(|it| it.source != id && it.target != id);
    (is_along && is_first).then(|| turned(bar))
}
