//! Changes to the nodes of a drawing that take more than one edit.
//!
//! As in `nesting`, everything here adds edits to the open gesture and leaves the commit to its
//! caller. Whatever takes a list of nodes passes over the document once, not once for each.

pub(crate) mod border;
pub(crate) mod containment;
pub(crate) mod fragment;
pub(crate) mod group;
pub(crate) mod growth;
pub(crate) mod position;
pub(crate) mod region;

use harelkit_model::{Edit, NodeId};
use kurbo::Rect;

use super::OpenDocument;

/// Gives a node a new box, which its regions fill and its points stay on.
pub(crate) fn resize(open: &mut OpenDocument, node: NodeId, bounds: Rect) {
    let before = open.document()[node].bounds;
    open.apply(Edit::Resize { node, bounds });
    if open.document()[node].folded.is_none() {
        open.apply_all(region::tile(open.document(), node, None));
        open.apply_all(border::follow(open.document(), node, before));
    }
}
