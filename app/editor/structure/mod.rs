//! Changes to the nodes of a drawing that take more than one edit.
//!
//! As in `nesting`, everything here adds edits to the open gesture and leaves the commit to its
//! caller. Whatever takes a list of nodes passes over the document once, not once for each.

pub(crate) mod bar;
pub(crate) mod border;
pub(crate) mod containment;
pub(crate) mod fragment;
pub(crate) mod group;
pub(crate) mod growth;
pub(crate) mod label;
pub(crate) mod position;
pub(crate) mod region;
pub(crate) mod route;

use harelkit_diagram::natural_size;
use harelkit_model::{Edit, Node, NodeId, NodeKind};
use kurbo::Rect;

use super::OpenDocument;

/// Gives a node a new box, which its regions fill and its points stay on.
pub(crate) fn resize(open: &mut OpenDocument, node: NodeId, bounds: Rect) {
    let before = open.document()[node].bounds;
    open.apply(Edit::Resize { node, bounds });
    if open.document()[node].folded.is_none() {
        open.apply_all(region::tile(open.document(), node, None));
        carry_attached(open, node, before);
    }
}

/// Lets the points and arrows of a node follow its change of size.
fn carry_attached(open: &mut OpenDocument, node: NodeId, before: Rect) {
    open.apply_all(border::follow(open.document(), node, before));
    open.apply_all(route::pinned(open.document(), node, before));
}

/// A box that becomes a symbol, or the other way round, takes its new kind's size and shape.
pub(crate) fn set_kind(node: &mut Node, kind: NodeKind) {
    let is_box = |kind: NodeKind| kind.is_container() || kind == NodeKind::Note;
    let before = std::mem::replace(&mut node.kind, kind);
    if before != kind && !(is_box(before) && is_box(kind)) {
        node.style.shape = None;
        node.bounds = Rect::from_center_size(node.bounds.center(), natural_size(node));
    }
    node.starts &= matches!(kind, NodeKind::State | NodeKind::Parallel);
}
