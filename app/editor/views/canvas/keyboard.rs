//! Drawing with the keyboard. New nodes go beside the selection, and a transition is drawn by
//! selecting its source and then its target.

use egui::{Painter, Shape, Stroke};
use harelkit_diagram::editing::{bar, border, group, position, region};
use harelkit_diagram::{Outline, content_insets, natural_size};
use harelkit_model::{Arrow, Edit, Element, Node, NodeId, NodeKind};
use kurbo::{Point, Rect, Vec2};

use super::gesture::{Gesture, Place, unused_name};
use super::{Canvas, Tool, Typing, overlay};
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::{DrawnText, OpenDocument};

/// Between a node and the next, with room for a label.
const GAP_ACROSS: f64 = 120.0;
const GAP_DOWN: f64 = 70.0;
const GAP_FROM_SYMBOL: f64 = 50.0;
const RIGHT: Vec2 = Vec2::new(1.0, 0.0);

/// The node from which the keyboard goes on: the selected one, or where the selected arrow ends.
pub(crate) fn current_node(open: &OpenDocument) -> Option<&Node> {
    let id = match open.selection.only()? {
        Element::Node(id) => id,
        Element::Arrow(id) => open.scene().arrow(id)?.target,
    };
    Some(&open.document()[id])
}

/// The current node, if a transition can leave it.
pub(crate) fn current_source(open: &OpenDocument) -> Option<&Node> {
    use NodeKind::{Final, Machine, Note, Region};
    current_node(open).filter(|it| !matches!(it.kind, Final | Note | Region | Machine))
}

pub(crate) fn can_be_target(node: &Node) -> bool {
    !matches!(node.kind, NodeKind::Initial | NodeKind::Note | NodeKind::Region | NodeKind::Machine)
}

impl Canvas {
    /// Adds a state on one side of the current node, with a transition to it.
    pub(crate) fn add_connected(&mut self, open: &mut OpenDocument, way: Vec2) {
        let Some(source) = current_source(open).cloned() else { return };
        let Some(target) = beside(open, &source, NodeKind::State, way).add(open) else { return };
        self.typing = add_transition(open, source.id, target, Some(DrawnText::Name(target)));
        open.camera.follow(open.document()[target].bounds);
    }

    /// Puts down the node of the chosen tool beside the current node, or inside it.
    pub(crate) fn place_by_key(&mut self, open: &mut OpenDocument, is_inside: bool) {
        let Tool::Place(kind) = self.tool else { return };
        let current = current_node(open).cloned();
        let place = match &current {
            Some(node) if border::is_point(kind) || kind == NodeKind::Region => {
                let x = if kind == NodeKind::ExitPoint { node.bounds.x1 } else { node.bounds.x0 };
                Place::within(kind, Point::new(x, node.bounds.center().y), Some(node.id))
            }
            Some(node) if is_inside || node.kind == NodeKind::Region => inside(open, node, kind),
            Some(node) if kind == NodeKind::Initial => beside(open, node, kind, -RIGHT),
            Some(node) => beside(open, node, kind, RIGHT),
            None => {
                let centre = open.camera.visible().center().round();
                clear_of_others(open, kind, centre, open.entered(), RIGHT, GAP_FROM_SYMBOL)
            }
        };
        let is_start =
            |it: &Node| kind == NodeKind::Initial && !is_inside && region::can_divide(it);
        match current.filter(is_start) {
            Some(state) => {
                self.tool = Tool::Select;
                let initial = place.add(open);
                self.typing = initial.and_then(|it| add_transition(open, it, state.id, None));
            }
            None => self.finish(open, Gesture::Place(place)),
        }
        if let Some(bounds) = current_node(open).map(|it| it.bounds) {
            open.camera.follow(bounds);
        }
    }

    /// Puts down a node where the context menu was opened.
    pub(crate) fn place_at_menu(&mut self, open: &mut OpenDocument, kind: NodeKind) {
        if let Some(at) = self.menu_point.take() {
            self.finish(open, Gesture::Place(Place::at(kind, at)));
        }
    }

    /// The first call marks the current node as the source, and the second ends at the current node.
    pub(crate) fn connect_by_key(&mut self, open: &mut OpenDocument) {
        if self.marked_source(open).is_none() {
            self.source = current_source(open).map(|it| it.id);
        } else if let Some(target) =
            current_node(open).filter(|it| can_be_target(it)).map(|it| it.id)
        {
            self.connect_to(open, target);
        }
    }

    /// Ends the transition whose source is marked.
    pub(crate) fn connect_to(&mut self, open: &mut OpenDocument, target: NodeId) {
        let Some(source) = self.marked_source(open) else { return };
        self.source = None;
        self.typing = add_transition(open, source, target, None);
        let label = open
            .selection
            .arrows()
            .next()
            .and_then(|it| Some(open.scene().arrow(it)?.label.bounds));
        label.into_iter().for_each(|it| open.camera.follow(it));
    }

    pub(crate) fn marked_source(&self, open: &OpenDocument) -> Option<NodeId> {
        self.source.filter(|&id| open.scene().node(id).is_some())
    }

    pub(super) fn paint_marked_source(
        &self,
        painter: &Painter,
        open: &OpenDocument,
        theme: &Theme,
    ) {
        let Some(source) = self.marked_source(open) else { return };
        overlay::aim(painter, open, source, theme);
        let Some(target) = current_node(open).filter(|it| it.id != source) else { return };
        let (from, to) = (Outline::of(&open.document()[source]), Outline::of(target));
        let ends = [from.toward(to.bounds.center()), to.toward(from.bounds.center())];
        let ends = ends.map(|it| open.camera.project(it));
        painter.extend(Shape::dashed_line(&ends, Stroke::new(1.5, theme.accent), 6.0, 4.0));
    }

    /// Puts a state around the selection, with its name ready to type.
    pub(crate) fn group(&mut self, open: &mut OpenDocument) {
        let (name, members) = (unused_name(open.document()), open.groupable_nodes());
        match group::wrap(open, members, name) {
            Some(id) => {
                self.typing = Some(Typing::new(open, DrawnText::Name(id)).completing("Group"))
            }
            None => open.abort(),
        }
    }
}

/// Adds the arrow, and opens `name` and then its label for typing.
pub(super) fn add_transition(
    open: &mut OpenDocument,
    source: NodeId,
    target: NodeId,
    name: Option<DrawnText>,
) -> Option<Typing> {
    const TITLE: &str = "Add Transition";
    let id = open.document().fresh_arrow_id();
    let mut arrow = Arrow::new(id, source, target, "");
    arrow.route.shape = open.arrow_shape;
    for (end, other) in [(source, target), (target, source)] {
        open.apply_all(bar::facing(open.document(), end, other));
    }
    open.apply(Edit::AddArrow(Box::new(arrow)));
    open.selection.set([id]);
    let kind = open.document()[source].kind;
    let has_trigger = kind != NodeKind::Initial && !kind.is_history();
    let mut fields = name.into_iter().chain(has_trigger.then_some(DrawnText::Label(id)));
    let Some(first) = fields.next() else {
        open.commit(TITLE);
        return None;
    };
    Some(Typing::new(open, first).completing(TITLE).followed_by(fields.next()))
}

fn beside(open: &OpenDocument, node: &Node, kind: NodeKind, way: Vec2) -> Place {
    let gap = match node.kind == NodeKind::Initial || kind == NodeKind::Initial {
        true => GAP_FROM_SYMBOL,
        false if way.y == 0.0 => GAP_ACROSS,
        false => GAP_DOWN,
    };
    let sizes = node.bounds.size() + natural_size(&Node::new(node.id, kind, ""));
    let centre = node.bounds.center() + way * (sizes.to_vec2().dot(way).abs() / 2.0 + gap);
    let parent = match (node.kind, node.parent) {
        (NodeKind::ExitPoint, Some(state)) => open.document()[state].parent,
        (NodeKind::EntryPoint, Some(state)) => Some(region::seat(open.document(), state, centre)),
        (_, parent) => parent,
    };
    // A place that is taken gives way to the side, so that the new arrow passes through nothing.
    clear_of_others(open, kind, centre, parent, Vec2::new(way.y.abs(), way.x.abs()), GAP_DOWN)
}

fn inside(open: &OpenDocument, node: &Node, kind: NodeKind) -> Place {
    if !node.kind.is_container() || node.folded.is_some() {
        return beside(open, node, kind, RIGHT);
    }
    let parent = &open.document()[region::seat(open.document(), node.id, node.bounds.origin())];
    let insets = content_insets(parent);
    let state = natural_size(&Node::new(node.id, NodeKind::State, ""));
    let centre = parent.bounds.origin() + Vec2::new(insets.x0, insets.y0) + state.to_vec2() / 2.0;
    clear_of_others(open, kind, centre, Some(parent.id), RIGHT, GAP_FROM_SYMBOL)
}

fn clear_of_others(
    open: &OpenDocument,
    kind: NodeKind,
    centre: Point,
    parent: Option<NodeId>,
    way: Vec2,
    gap: f64,
) -> Place {
    let size = natural_size(&Node::new(open.document().fresh_node_id(), kind, ""));
    let bounds = Rect::from_center_size(centre, size);
    let by = position::clearance(open.document(), parent, bounds, way, gap);
    Place::within(kind, centre + by, parent)
}
