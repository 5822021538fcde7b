//! Resizes a node by dragging its border. Nodes that it comes to cover become its children, and
//! children that it no longer covers move out of it.

use egui::{CursorIcon, Painter, Pos2};
use harelkit_diagram::axis::Line;
use harelkit_diagram::editing::{self, containment, nesting, region};
use harelkit_diagram::{content_insets, natural_size};
use harelkit_model::{Edit, NodeId};
use kurbo::{Point, Rect, Size};

use super::Pointer;
use super::snap::Snap;
use crate::editor::views::canvas::overlay;
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::OpenDocument;

/// The edges that move: one, or the two at a corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edges {
    left: bool,
    right: bool,
    top: bool,
    bottom: bool,
}

impl Edges {
    pub(crate) fn near(rect: egui::Rect, at: Pos2, reach: f32) -> Option<Self> {
        let is_on_border = rect.expand(reach).contains(at) && !rect.shrink(reach).contains(at);
        // A corner is a larger target than the lines that meet in it.
        let inner = rect.shrink(2.0 * reach);
        is_on_border.then_some(Self {
            left: at.x <= inner.left(),
            right: at.x > inner.right(),
            top: at.y <= inner.top(),
            bottom: at.y > inner.bottom(),
        })
    }

    pub(crate) fn cursor(self) -> CursorIcon {
        match (self.left || self.right, self.top || self.bottom) {
            (true, true) if self.left == self.top => CursorIcon::ResizeNwSe,
            (true, true) => CursorIcon::ResizeNeSw,
            (true, false) => CursorIcon::ResizeHorizontal,
            (false, _) => CursorIcon::ResizeVertical,
        }
    }
}

pub(crate) struct Resize {
    node: NodeId,
    pub(super) edges: Edges,
    origin: Point,
    before: Rect,
    /// How far in each edge can go.
    limits: Rect,
    snap: Snap,
}

impl Resize {
    pub(super) fn start(open: &OpenDocument, id: NodeId, edges: Edges, origin: Pointer) -> Self {
        let node = &open.document()[id];
        let before = node.bounds;
        let Size { width, height } = natural_size(node);
        let mut limits =
            Rect::new(before.x1 - width, before.y1 - height, before.x0 + width, before.y0 + height);
        // A region's content has nowhere else to go.
        let is_divided = region::regions_of(open.document(), id).next().is_some();
        let keeps_content = is_divided || region::owner(node) != id;
        if let Some(content) = nesting::content_of(open.document(), id).filter(|_| keeps_content) {
            limits = limits.union(content + content_insets(node));
        }
        // A node that came too small from its file must not jump.
        let limits = Rect {
            x0: limits.x0.max(before.x0),
            y0: limits.y0.max(before.y0),
            x1: limits.x1.min(before.x1),
            y1: limits.y1.min(before.y1),
        };
        Self { node: id, edges, origin: origin.point, before, limits, snap: Snap::new(open) }
    }

    pub(super) fn follow(&mut self, open: &mut OpenDocument, pointer: Pointer) {
        let Self { node, edges, before, limits, .. } = *self;
        let line = |start: bool, end: bool| match (start, end) {
            (true, _) => &[Line::Start][..],
            (_, true) => &[Line::End],
            _ => &[],
        };
        let lines = [line(edges.left, edges.right), line(edges.top, edges.bottom)];
        let moved = before + self.snap.distance(open, before, lines, self.origin, pointer);
        let bounds = Rect {
            x0: if edges.left { moved.x0.min(limits.x0) } else { before.x0 },
            y0: if edges.top { moved.y0.min(limits.y0) } else { before.y0 },
            x1: if edges.right { moved.x1.max(limits.x1) } else { before.x1 },
            y1: if edges.bottom { moved.y1.max(limits.y1) } else { before.y1 },
        };
        if bounds == open.document()[node].bounds {
            return;
        }
        open.abort();
        match region::owner(&open.document()[node]) {
            _ if bounds == before => {}
            state if state == node => editing::resize(open, node, bounds),
            state => {
                open.apply(Edit::Resize { node, bounds });
                region::refit(open, state, Some(node));
            }
        }
    }

    pub(super) fn finish(self, open: &mut OpenDocument) {
        let node = &open.document()[self.node];
        if node.bounds != self.before && region::owner(node) == self.node {
            containment::settle_resized(open, self.node, self.before);
        }
        open.commit("Resize");
    }

    pub(super) fn paint(&self, painter: &Painter, open: &OpenDocument, theme: &Theme) {
        self.snap.paint(painter, open, theme);
        for node in containment::covered(open.document(), self.node, self.before) {
            overlay::aim(painter, open, node, theme);
        }
    }
}
