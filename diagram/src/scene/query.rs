//! What is under the pointer, or in a rectangle.

use harelkit_model::{ArrowId, Element, NodeId};
use kurbo::{Point, Rect};

use super::{Item, Mark, Scene, ShownNode};
use crate::Outline;
use crate::route::crosses;

/// The part of an element that a point is on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    Node(NodeId),
    Arrow(ArrowId),
    /// The label of an arrow, or one of its captions.
    Label(ArrowId),
}

impl Hit {
    pub fn element(self) -> Element {
        match self {
            Self::Node(id) => id.into(),
            Self::Arrow(id) | Self::Label(id) => id.into(),
        }
    }
}

impl Scene {
    /// The label at a point, else the nearest line within `tolerance`, else the topmost node.
    /// Inside a node without children, a line counts only where the point is right on it.
    pub fn hit(&self, point: Point, tolerance: f64) -> Option<Hit> {
        if let Some(arrow) = self.arrows.iter().rfind(|arrow| has_text_at(&arrow.label, point)) {
            return Some(Hit::Label(arrow.id));
        }
        let node = self.node_at(point, tolerance);
        let is_in_leaf = node
            .and_then(|id| self.node(id))
            .is_some_and(|node| !node.is_open && node.outline.contains(point));
        let reach = if is_in_leaf { tolerance / 3.0 } else { tolerance };
        let near =
            self.arrows.iter().rev().filter(|it| it.line.bounds.inset(reach).contains(point));
        let distances = near.map(|arrow| (arrow.geometry.track.distance(point), arrow.id));
        let nearest = distances.filter(|it| it.0 <= reach).min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map(|(_, id)| Hit::Arrow(id)).or(node.map(Hit::Node))
    }

    /// The topmost node whose outline or text is within `tolerance` of a point.
    pub fn node_at(&self, point: Point, tolerance: f64) -> Option<NodeId> {
        self.nodes_at(point, tolerance).next()
    }

    /// All such nodes, topmost first.
    pub fn nodes_at(&self, point: Point, tolerance: f64) -> impl Iterator<Item = NodeId> {
        let is_hit = move |node: &&ShownNode| {
            let Outline { bounds, shape } = node.geometry.outline;
            node.item.bounds.inset(tolerance).contains(point)
                && (Outline { bounds: bounds.inset(tolerance), shape }.contains(point)
                    || has_text_at(&node.item, point))
        };
        self.selectable_nodes().rev().filter(is_hit).map(|node| node.id)
    }

    /// The nodes and arrows that lie wholly in a rectangle.
    pub fn enclosed_by(&self, area: Rect) -> impl Iterator<Item = Element> {
        let area = area.abs();
        let nodes =
            self.selectable_nodes().filter(move |it| area.contains_rect(it.geometry.bounds));
        let arrows = self.arrows.iter().filter(move |arrow| {
            arrow.geometry.track.points().iter().all(|&point| area.contains(point))
        });
        nodes.map(|it| it.id.into()).chain(arrows.map(|it| it.id.into()))
    }

    /// The nodes and arrows that a rectangle touches, but not the containers that it lies in.
    pub fn touched_by(&self, area: Rect) -> impl Iterator<Item = Element> {
        let area = area.abs();
        let nodes = self.selectable_nodes().filter(move |ShownNode { geometry, .. }| {
            geometry.bounds.overlaps(area)
                && !(geometry.is_open && geometry.bounds.contains_rect(area))
        });
        let arrows = self.arrows.iter().filter(move |arrow| {
            arrow.line.bounds.overlaps(area)
                && arrow.geometry.track.pieces().any(|piece| crosses(piece, area))
        });
        nodes.map(|it| it.id.into()).chain(arrows.map(|it| it.id.into()))
    }

    fn selectable_nodes(&self) -> impl DoubleEndedIterator<Item = &ShownNode> {
        self.nodes.iter().filter(|node| !node.seat.is_root && !node.seat.is_outside)
    }
}

fn has_text_at(item: &Item, point: Point) -> bool {
    let is_at =
        |mark: &Mark| matches!(mark, Mark::Text(run) if run.bounds.inset(1.0).contains(point));
    item.bounds.contains(point) && item.marks.iter().any(is_at)
}
