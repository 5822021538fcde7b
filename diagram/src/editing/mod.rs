//! The rules of editing a drawing: changes to its geometry that take more than one edit.
//!
//! Each function applies its edits to an [`Editable`], whose owner decides where an undo step ends.
//! Whatever takes a list of nodes passes over the document once, not once for each.

pub mod bar;
pub mod border;
pub mod containment;
pub mod fragment;
pub mod group;
mod growth;
pub mod label;
pub mod nesting;
pub mod position;
pub mod region;
pub mod route;
#[cfg(test)]
mod sheet;
pub mod start;

use std::sync::Arc;

use harelkit_model::{Document, Edit, Node, NodeId, NodeKind};
use kurbo::Rect;

use crate::{Scene, natural_size};

/// A document that is being edited.
pub trait Editable {
    fn document(&self) -> &Document;

    /// The scene of the document as it is now.
    fn scene(&self) -> Arc<Scene>;

    /// Stops at an edit that the document refuses.
    fn apply_all(&mut self, edits: Vec<Edit>);

    fn apply(&mut self, edit: Edit) {
        self.apply_all(vec![edit]);
    }
}

/// Gives a node a new box, which its regions fill and its points stay on.
pub fn resize(drawing: &mut dyn Editable, node: NodeId, bounds: Rect) {
    let before = drawing.document()[node].bounds;
    drawing.apply(Edit::Resize { node, bounds });
    if drawing.document()[node].folded.is_none() {
        drawing.apply_all(region::tile(drawing.document(), node, None));
        carry_attached(drawing, node, before);
    }
}

/// Lets the points and arrows of a node follow its change of size.
fn carry_attached(drawing: &mut dyn Editable, node: NodeId, before: Rect) {
    drawing.apply_all(border::follow(drawing.document(), node, before));
    drawing.apply_all(route::pinned(drawing.document(), node, before));
}

/// A box that becomes a symbol, or the other way round, takes its new kind's size and shape.
pub fn set_kind(node: &mut Node, kind: NodeKind) {
    let is_box = |kind: NodeKind| kind.is_container() || kind == NodeKind::Note;
    let before = std::mem::replace(&mut node.kind, kind);
    if before != kind && !(is_box(before) && is_box(kind)) {
        node.style.shape = None;
        node.bounds = Rect::from_center_size(node.bounds.center(), natural_size(node));
    }
    node.starts &= matches!(kind, NodeKind::State | NodeKind::Parallel);
}
