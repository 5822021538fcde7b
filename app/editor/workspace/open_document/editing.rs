//! Connects an open document to the editing rules of `harelkit_diagram` and `harelkit_model`.

use std::sync::Arc;

use harelkit_diagram::Scene;
use harelkit_diagram::editing::{Editable, group, region};
use harelkit_model::{Document, Edit, NodeId};

use super::OpenDocument;

impl Editable for OpenDocument {
    fn document(&self) -> &Document {
        self.document()
    }

    fn scene(&self) -> Arc<Scene> {
        self.scene()
    }

    fn apply_all(&mut self, edits: Vec<Edit>) {
        self.apply_all(edits);
    }
}

impl OpenDocument {
    /// The nodes that move when the selection does. A region moves its state.
    pub(crate) fn movable_nodes(&self) -> Vec<NodeId> {
        let mut owners = self.selection.clone();
        owners.set(self.selection.nodes().map(|id| region::owner(&self.document()[id])));
        let mut nodes = owners.outermost_nodes(self.document());
        nodes.retain(|&id| Some(id) != self.entered());
        nodes
    }

    /// The selected nodes that a new state can be put around.
    pub(crate) fn groupable_nodes(&self) -> Vec<NodeId> {
        let mut nodes = self.movable_nodes();
        nodes.retain(|&id| group::can_be_member(&self.document()[id]));
        nodes
    }
}
