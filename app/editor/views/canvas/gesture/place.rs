//! Places a new node inside whatever is under the pointer. An entry or exit point goes on the
//! border instead.

use std::collections::HashSet;

use egui::Painter;
use harelkit_diagram::editing::{border, containment, nesting, region};
use harelkit_diagram::{Outline, natural_size};
use harelkit_model::{Document, Edit, Node, NodeId, NodeKind};
use kurbo::{Point, Rect};

use super::split::Splitting;
use super::{Pointer, in_steps};
use crate::editor::views::canvas::{Typing, grip, overlay};
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::{DrawnText, OpenDocument};

/// On the screen: from how far outside a state a point goes to its border.
const BORDER_REACH: f32 = 16.0;
/// A shorter drag with a tool is a click that slipped.
const SHORTEST_DIAGONAL: f64 = 30.0;

pub(crate) struct Place {
    kind: NodeKind,
    at: Point,
    /// Of a box that is being drawn from `at`.
    corner: Option<Point>,
    parent: Parent,
}

#[derive(Clone, Copy)]
enum Parent {
    UnderPointer,
    /// The place is then exact too.
    Given(Option<NodeId>),
}

impl Place {
    pub(crate) fn new(kind: NodeKind, pointer: Pointer) -> Self {
        Self::at(kind, pointer.point)
    }

    pub(crate) fn at(kind: NodeKind, at: Point) -> Self {
        Self { kind, at, corner: None, parent: Parent::UnderPointer }
    }

    pub(crate) fn within(kind: NodeKind, at: Point, parent: Option<NodeId>) -> Self {
        Self { kind, at, corner: None, parent: Parent::Given(parent) }
    }

    pub(super) fn follow(&mut self, pointer: Pointer) {
        if matches!(self.kind, NodeKind::State | NodeKind::Note) {
            self.corner =
                Some(pointer.point).filter(|it| it.distance(self.at) >= SHORTEST_DIAGONAL);
        } else {
            self.at = pointer.point;
        }
    }

    pub(crate) fn finish(self, open: &mut OpenDocument) -> Option<Typing> {
        if self.kind == NodeKind::Region {
            return self.add_region(open);
        }
        let splitting = self.splitting(open);
        let node = self.add(open)?;
        let onward = splitting.finish(open, node).map(DrawnText::Label);
        let title = match self.kind {
            NodeKind::State => "Add State",
            NodeKind::Note => "Add Note",
            NodeKind::EntryPoint | NodeKind::ExitPoint => "Add Point",
            _ => {
                open.commit("Add Node");
                return None;
            }
        };
        Some(Typing::new(open, DrawnText::Name(node)).completing(title).followed_by(onward))
    }

    fn splitting(&self, open: &OpenDocument) -> Splitting {
        let is_dropped = matches!(self.parent, Parent::UnderPointer) && self.corner.is_none();
        match self.kind {
            NodeKind::State | NodeKind::Choice if is_dropped => {
                Splitting::new(open, None, self.node(open).bounds)
            }
            _ => Splitting::default(),
        }
    }

    /// Where there is no state to divide, a new one has two regions.
    fn add_region(self, open: &mut OpenDocument) -> Option<Typing> {
        if let Some(state) = self.state(open, 0.0) {
            region::add(open, state);
            open.commit("Add Region");
            return None;
        }
        let state = Self::at(NodeKind::State, self.at).add(open)?;
        region::add(open, state);
        Some(Typing::new(open, DrawnText::Name(state)).completing("Add State"))
    }

    /// Adds the node to the open gesture, and selects it.
    pub(crate) fn add(&self, open: &mut OpenDocument) -> Option<NodeId> {
        let mut node = self.node(open);
        match self.kind {
            NodeKind::State => node.name = unused_name(open.document()),
            NodeKind::Note => node.name = "Note".to_owned(),
            kind if border::is_point(kind) && node.parent.is_none() => return None,
            _ => {}
        }
        let id = node.id;
        nesting::prepare_parent(open, node.parent);
        open.apply(Edit::AddNode(Box::new(node)));
        nesting::grow_parents(open, &[id]);
        if open.document().node(id).is_none() {
            open.abort();
            return None;
        }
        if self.corner.is_some() {
            let bounds = open.document()[id].bounds;
            containment::settle_resized(open, id, bounds);
        }
        open.selection.set([id]);
        Some(id)
    }

    pub(crate) fn paint(&self, painter: &Painter, open: &OpenDocument, theme: &Theme) {
        if self.kind == NodeKind::Region
            && let Some(state) = self.state(open, 0.0)
        {
            return overlay::aim(painter, open, state, theme);
        }
        let node = self.node(open);
        if let Some(parent) = node.parent.filter(|&id| Some(id) != open.entered()) {
            overlay::aim(painter, open, parent, theme);
        }
        self.splitting(open).paint(painter, open, node.bounds, theme);
        overlay::ghost(painter, &open.camera, Outline::of(&node), theme);
    }

    pub(super) fn node(&self, open: &OpenDocument) -> Node {
        let document = open.document();
        let mut node = Node::new(document.fresh_node_id(), self.kind, "");
        let mut centre = match self.parent {
            Parent::Given(_) => self.at,
            Parent::UnderPointer => in_steps(self.at.to_vec2()).to_point(),
        };
        node.parent = match self.parent {
            _ if border::is_point(self.kind) => self.state(open, BORDER_REACH),
            Parent::Given(parent) => parent,
            Parent::UnderPointer => nesting::parent_at(document, &open.scene(), self.at, |_| false),
        };
        if let Some(state) = node.parent.filter(|_| border::is_point(self.kind)) {
            centre = border::nearest(document[state].bounds, centre);
        }
        node.bounds = Rect::from_center_size(centre, natural_size(&node));
        if let Some(corner) = self.corner {
            let drawn = Rect::from_points(centre, in_steps(corner.to_vec2()).to_point());
            node.bounds = drawn.with_size(drawn.size().max(node.bounds.size()));
        }
        node
    }

    /// The state that gets a point or a region.
    fn state(&self, open: &OpenDocument, reach: f32) -> Option<NodeId> {
        let (document, scene) = (open.document(), open.scene());
        let owner = |id: NodeId| region::owner(&document[id]);
        let takes_it = |&id: &NodeId| {
            let node = &document[id];
            let is_parallel = node.kind == NodeKind::Parallel && node.folded.is_none();
            region::can_divide(node) || (is_parallel && border::is_point(self.kind))
        };
        match self.parent {
            Parent::Given(parent) => parent.map(owner).filter(takes_it),
            Parent::UnderPointer => {
                scene.nodes_at(self.at, grip::in_units(open, reach)).map(owner).find(takes_it)
            }
        }
    }
}

pub(crate) fn unused_name(document: &Document) -> String {
    let taken: HashSet<&str> = document.nodes().map(|node| node.name.as_str()).collect();
    let mut names = (1..).map(|number| format!("State {number}"));
    names.find(|name| !taken.contains(name.as_str())).unwrap_or_default()
}
