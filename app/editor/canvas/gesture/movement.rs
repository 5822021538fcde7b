//! Moves the selected nodes, and nests them in whatever they are dropped on.

use egui::Painter;
use harelkit_model::{Edit, NodeId};
use kurbo::{Point, Vec2};

use super::{Pointer, in_steps};
use crate::editor::canvas::overlay;
use crate::editor::theme::Theme;
use crate::editor::{OpenDocument, nesting};

pub(crate) struct Movement {
    nodes: Vec<NodeId>,
    origin: Point,
    by: Vec2,
    /// The container that was under the pointer at the start. While it still is, nothing changes
    /// its parent, so a selection from several parents, or a child drawn astray, can be moved.
    home: Option<NodeId>,
    /// The container under the pointer now.
    over: Option<NodeId>,
}

impl Movement {
    pub(super) fn start(
        open: &mut OpenDocument,
        node: NodeId,
        origin: Pointer,
        adds: bool,
    ) -> Self {
        match (open.selection.contains(node), adds) {
            (true, _) => {}
            (false, true) => open.selection.toggle(node.into()),
            (false, false) => open.selection.set([node]),
        }
        let home = container_at(open, origin.point);
        let nodes = open.selection.outermost_nodes(open.document());
        Self { nodes, origin: origin.point, by: Vec2::ZERO, home, over: home }
    }

    pub(super) fn follow(&mut self, open: &mut OpenDocument, pointer: Pointer) {
        self.over = container_at(open, pointer.point);
        let by = in_steps(pointer.point - self.origin);
        if by != self.by {
            open.abort();
            open.apply(Edit::Move { nodes: self.nodes.clone(), by });
            self.by = by;
        }
    }

    pub(super) fn finish(self, open: &mut OpenDocument) {
        if self.by == Vec2::ZERO {
            return open.abort();
        }
        let nested: Vec<NodeId> = self.changing_parent(open).collect();
        if !nested.is_empty() {
            nesting::prepare_parent(open, self.over);
        }
        for node in nested {
            open.apply(Edit::Reparent { node, parent: self.over });
        }
        nesting::grow_parents(open, &self.nodes);
        open.commit("Move");
    }

    pub(super) fn paint(&self, painter: &Painter, open: &OpenDocument, theme: &Theme) {
        if self.changing_parent(open).next().is_none() {
            return;
        }
        if let Some(parent) = self.over {
            overlay::aim(painter, open, parent, theme);
        }
        // The future parent may be stacked above what is in the hand.
        overlay::lift_selection(painter, open);
        overlay::selection(painter, open, theme);
    }

    fn changing_parent(&self, open: &OpenDocument) -> impl Iterator<Item = NodeId> {
        self.nodes.iter().copied().filter(move |&id| {
            let node = &open.document()[id];
            self.over != self.home && node.parent != self.over && !nesting::is_tied_to_parent(node)
        })
    }
}

fn container_at(open: &OpenDocument, point: Point) -> Option<NodeId> {
    nesting::parent_at(open.document(), &open.scene(), point, |id| open.is_in_selection(id))
}
