//! Puts down a new node, inside whatever is under the pointer.

use std::collections::HashSet;

use egui::Painter;
use harelkit_diagram::{Outline, natural_size};
use harelkit_model::{Document, Edit, Node, NodeId, NodeKind};
use kurbo::{Point, Rect};

use super::{Pointer, in_steps};
use crate::editor::canvas::{Field, Typing, overlay};
use crate::editor::theme::Theme;
use crate::editor::{OpenDocument, nesting};

pub(crate) struct Place {
    kind: NodeKind,
    at: Point,
}

impl Place {
    pub(crate) fn new(kind: NodeKind, pointer: Pointer) -> Self {
        Self { kind, at: pointer.point }
    }

    pub(super) fn follow(&mut self, pointer: Pointer) {
        self.at = pointer.point;
    }

    pub(crate) fn finish(self, open: &mut OpenDocument) -> Option<Typing> {
        let node = self.add(open)?;
        if self.kind == NodeKind::State {
            return Some(Typing::new(open, Field::Name(node)).completing("Add State"));
        }
        open.commit("Add Node");
        None
    }

    /// Adds the node to the open gesture, and selects it.
    pub(super) fn add(&self, open: &mut OpenDocument) -> Option<NodeId> {
        let mut node = self.node(open);
        if self.kind == NodeKind::State {
            node.name = unused_name(open.document());
        }
        let id = node.id;
        nesting::prepare_parent(open, node.parent);
        open.apply(Edit::AddNode(Box::new(node)));
        nesting::grow_parents(open, &[id]);
        if open.document().node(id).is_none() {
            open.abort();
            return None;
        }
        open.selection.set([id]);
        Some(id)
    }

    pub(crate) fn paint(&self, painter: &Painter, open: &OpenDocument, theme: &Theme) {
        let node = self.node(open);
        if let Some(parent) = node.parent.filter(|&id| Some(id) != open.entered()) {
            overlay::aim(painter, open, parent, theme);
        }
        overlay::ghost(painter, &open.camera, Outline::of(&node), theme);
    }

    pub(super) fn node(&self, open: &OpenDocument) -> Node {
        let mut node = Node::new(open.document().fresh_node_id(), self.kind, "");
        node.parent = nesting::parent_at(open.document(), &open.scene(), self.at, |_| false);
        node.bounds =
            Rect::from_center_size(in_steps(self.at.to_vec2()).to_point(), natural_size(&node));
        node
    }
}

fn unused_name(document: &Document) -> String {
    let taken: HashSet<&str> = document.nodes().map(|node| node.name.as_str()).collect();
    let mut names = (1..).map(|number| format!("State {number}"));
    names.find(|name| !taken.contains(name.as_str())).unwrap_or_default()
}
