//! Moves the selected nodes, or with Alt a copy of them, and nests them in whatever they are
//! dropped on.

use egui::Painter;
use harelkit_diagram::editing::route::Trailing;
use harelkit_diagram::editing::{border, containment, fragment, nesting};
use harelkit_model::{Edit, NodeId};
use kurbo::{Point, Rect, Vec2};

use super::Pointer;
use super::snap::{ALL_LINES, Snap};
use super::split::Splitting;
use crate::editor::views::canvas::{Typing, overlay};
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::{DrawnText, OpenDocument};

pub(crate) struct Movement {
    nodes: Vec<NodeId>,
    origin: Point,
    by: Vec2,
    /// Of the node that was gripped, at the start. It is this that snaps.
    bounds: Rect,
    snap: Snap,
    trailing: Trailing,
    splitting: Splitting,
    /// Whether the open gesture began by adding the nodes.
    is_copy: bool,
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
        let bounds = open.document()[node].bounds;
        let mut nodes = open.movable_nodes();
        // A selected region carries its state.
        for &id in &nodes {
            if !open.selection.contains(id) {
                open.selection.toggle(id.into());
            }
        }
        let home = container_at(open, origin.point);
        let is_tied = |&id: &NodeId| nesting::is_tied_to_parent(&open.document()[id]);
        let is_copy = origin.modifiers.alt && !nodes.iter().any(is_tied);
        if is_copy {
            nodes = fragment::duplicate(open, &nodes, Vec2::ZERO);
            open.selection.set(nodes.iter().copied());
        }
        let (origin, snap, trailing) =
            (origin.point, Snap::new(open), Trailing::new(open, |it| open.is_in_selection(it)));
        let splitting = if let [only] = nodes[..] {
            Splitting::new(open, Some(only), open.camera.visible())
        } else {
            Splitting::default()
        };
        Self {
            nodes,
            origin,
            by: Vec2::ZERO,
            bounds,
            snap,
            trailing,
            splitting,
            is_copy,
            home,
            over: home,
        }
    }

    pub(super) fn follow(&mut self, open: &mut OpenDocument, pointer: Pointer) {
        self.over = container_at(open, pointer.point);
        let by = self.snap.distance(open, self.bounds, [ALL_LINES; 2], self.origin, pointer);
        if by == self.by {
            return;
        }
        // Starting afresh lets no rounding add up, but would take a copy back.
        if !self.is_copy {
            open.abort();
            self.by = Vec2::ZERO;
        }
        open.apply(Edit::Move { nodes: self.nodes.clone(), by: by - self.by });
        let motion = |it| if open.is_in_selection(it) { by } else { Vec2::ZERO };
        open.apply_all(self.trailing.moved(open.document(), motion));
        open.apply_all(border::reseat(open.document(), &self.nodes));
        self.by = by;
    }

    pub(super) fn finish(self, open: &mut OpenDocument) -> Option<Typing> {
        if self.by == Vec2::ZERO {
            open.abort();
            return None;
        }
        let onward = self.nodes.first().and_then(|&it| self.splitting.finish(open, it));
        let nodes: Vec<NodeId> = self.changing_parent(open).collect();
        if !nodes.is_empty() {
            nesting::prepare_parent(open, self.over);
            open.apply(Edit::Nest { nodes, parent: self.over });
        }
        containment::settle_moved(open, &self.nodes);
        if let [only] = self.nodes[..] {
            containment::slide_clear(open, only);
        }
        open.commit(if self.is_copy { "Duplicate" } else { "Move" });
        onward
            .filter(|&it| open.document().contains(it.into()))
            .map(|it| Typing::new(open, DrawnText::Label(it)))
    }

    pub(super) fn paint(&self, painter: &Painter, open: &OpenDocument, theme: &Theme) {
        self.snap.paint(painter, open, theme);
        if let Some(node) = self.nodes.first() {
            self.splitting.paint(painter, open, open.document()[*node].bounds, theme);
        }
        if self.changing_parent(open).next().is_none() {
            return;
        }
        if let Some(parent) = self.over {
            overlay::aim(painter, open, parent, theme);
        }
        // The future parent may be stacked above the nodes that are being dragged.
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
