//! Drags a transition out of a node: to another, back to itself, or to a new state.

use egui::{Painter, Shape, Stroke};
use harelkit_diagram::Outline;
use harelkit_model::{Edit, Node, NodeId, NodeKind, Route, RouteShape};
use kurbo::Point;

use super::{Place, Pointer};
use crate::editor::views::canvas::{Typing, grip, keyboard, overlay};
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::{DrawnText, OpenDocument};

/// On the screen: how near a node counts as on it.
const TARGET_REACH: f32 = 8.0;
/// In the drawing: a new state nearer to the source than this would cover it.
const CLEARANCE: f64 = 50.0;
const LOOP_ROOM: f64 = 26.0;

pub(crate) struct Connect {
    source: NodeId,
    /// The handle that was gripped.
    origin: Point,
    at: Point,
    end: End,
}

enum End {
    Node(NodeId),
    NewState(Place),
    /// Releasing here does nothing.
    Loose,
}

impl Connect {
    pub(super) fn start(open: &mut OpenDocument, source: NodeId, origin: Pointer) -> Self {
        open.selection.clear();
        Self { source, origin: origin.point, at: origin.point, end: End::Loose }
    }

    pub(super) fn follow(&mut self, open: &OpenDocument, pointer: Pointer) {
        let (document, target) = (open.document(), end_at(open, self.source, pointer));
        let source = &document[self.source];
        let is_clear = !source.bounds.inset(CLEARANCE).contains(pointer.point)
            || source.bounds.contains(pointer.point);
        self.at = pointer.point;
        self.end = match target {
            Some(node) if matches!(node.kind, NodeKind::Initial | NodeKind::Note) => End::Loose,
            Some(node) if node.id == self.source && !node.kind.is_container() => End::Loose,
            Some(node) => End::Node(node.id),
            None if is_clear => End::NewState(Place::new(NodeKind::State, pointer)),
            None => End::Loose,
        };
    }

    pub(super) fn finish(self, open: &mut OpenDocument) -> Option<Typing> {
        let (target, name) = match &self.end {
            End::Node(target) => (*target, None),
            End::NewState(place) => place.add(open).map(|id| (id, Some(DrawnText::Name(id))))?,
            End::Loose => return None,
        };
        let arrow = open.document().fresh_arrow_id();
        let bend = self
            .loop_bend(open)
            .filter(|_| target == self.source && open.arrow_shape != RouteShape::RightAngled);
        let typing = keyboard::add_transition(open, self.source, target, name);
        if let Some(bend) = bend {
            let route = Route { shape: open.arrow_shape, bends: vec![bend], ..Route::default() };
            open.apply(Edit::Reroute { arrow, route });
        }
        typing
    }

    /// What puts a loop on the side of its handle, unless another arrow meets the state there.
    fn loop_bend(&self, open: &OpenDocument) -> Option<Point> {
        let (scene, source) = (open.scene(), Outline::of(&open.document()[self.source]));
        let foot = source.toward(self.origin);
        let mut ends = scene.arrows().flat_map(|(_, it)| [it.track.start(), it.track.end()]);
        let is_free = !ends.any(|end| end.distance(foot) < LOOP_ROOM);
        let out = (foot - source.bounds.center()).normalize();
        is_free.then(|| (foot + out * LOOP_ROOM).round())
    }

    pub(super) fn paint(&self, painter: &Painter, open: &OpenDocument, theme: &Theme) {
        let source = Outline::of(&open.document()[self.source]);
        let target = match &self.end {
            End::Node(target) => {
                overlay::aim(painter, open, *target, theme);
                Some(Outline::of(&open.document()[*target]))
            }
            End::NewState(place) => {
                place.paint(painter, open, theme);
                Some(Outline::of(&place.node(open)))
            }
            End::Loose => None,
        };
        let apart = target.filter(|it| !it.bounds.overlaps(source.bounds));
        let from = source.toward(apart.map_or(self.at, |it| it.bounds.center()));
        let to = apart.map_or(self.at, |it| it.toward(source.bounds.center()));
        let (from, to) = (open.camera.project(from), open.camera.project(to));
        let back = (from - to).normalized() * 10.0;
        painter.line_segment([from, to + back], Stroke::new(1.5, theme.accent));
        let tip = vec![to, to + back + back.rot90() * 0.42, to + back - back.rot90() * 0.42];
        painter.add(Shape::convex_polygon(tip, theme.accent, Stroke::NONE));
    }
}

/// The node at which an arrow from or to `other` would end.
pub(super) fn end_at(open: &OpenDocument, other: NodeId, pointer: Pointer) -> Option<&Node> {
    let (document, scene) = (open.document(), open.scene());
    let reach = grip::in_units(open, TARGET_REACH);
    let mut under = scene.nodes_at(pointer.point, reach).map(|id| &document[id]);
    let under = under.find(|it| !matches!(it.kind, NodeKind::Region | NodeKind::Machine));
    // Inside a group around the other end, only its border and its name stand for the group.
    under.filter(|node| {
        let is_around =
            document.is_within(other, node.id) && scene.node(node.id).is_some_and(|it| it.is_open);
        let is_inside = node.bounds.inset(-reach).contains(pointer.point)
            && !grip::is_on_header(node, pointer.point);
        !(is_around && is_inside)
    })
}
