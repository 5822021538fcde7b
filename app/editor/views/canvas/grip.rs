//! Hit testing: finds what a press of the pointer would grab. Handles keep their size on the screen
//! at any zoom.

use egui::{Pos2, Rect, vec2};
use harelkit_diagram::{Hit, header_height};
use harelkit_model::{Node, NodeId, NodeKind};
use kurbo::Point;

use super::arrow_handles::{self, Part};
use super::gesture::{Edges, Pointer};
use crate::editor::workspace::OpenDocument;

/// From a node's border to the centre of a transition handle.
const HANDLE_DISTANCE: f32 = 13.0;
const HANDLE_REACH: f32 = 8.0;
const LINE_REACH: f32 = 6.0;
const EDGE_REACH: f32 = 4.5;
/// Below this size on the screen, handles would hide their node.
const SMALLEST_WITH_HANDLES: f32 = 9.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Grip {
    /// A handle from which a transition is dragged.
    Handle(NodeId),
    /// The border of the selected node, or the line between two regions.
    Border(NodeId, Edges),
    /// A handle of the selected arrow.
    Arrow(harelkit_model::ArrowId, Part),
    FoldMark(NodeId),
    Element(Hit),
    Nothing,
}

impl Grip {
    pub(super) fn at(open: &OpenDocument, pointer: Pointer) -> Self {
        if let Some((arrow, part)) = arrow_handles::at(open, pointer) {
            return Self::Arrow(arrow, part);
        }
        if let Some((node, rect)) = resizable(open)
            && let Some(edges) = Edges::near(rect, pointer.screen, EDGE_REACH)
        {
            return Self::Border(node, edges);
        }
        let is_near = |handle: Pos2| handle.distance(pointer.screen) <= HANDLE_REACH;
        if let Some(node) = hovered(open, pointer).filter(|&it| handles(open, it).any(is_near)) {
            return Self::Handle(node);
        }
        let is_on_mark = |node: NodeId| {
            let mark = open.scene().node(node).and_then(|it| it.fold_mark);
            mark.is_some_and(|it| it.contains(pointer.point))
        };
        match hit(open, pointer) {
            Some(Hit::Node(node)) if is_on_mark(node) => Self::FoldMark(node),
            Some(Hit::Node(node)) => {
                divider(open, node, pointer).unwrap_or(Self::Element(Hit::Node(node)))
            }
            Some(hit) => Self::Element(hit),
            None => Self::Nothing,
        }
    }
}

/// The edge of a region, if that is within reach and has another region beyond it.
fn divider(open: &OpenDocument, id: NodeId, pointer: Pointer) -> Option<Grip> {
    let document = open.document();
    let region = Some(&document[id]).filter(|it| it.kind == NodeKind::Region)?;
    let edges = Edges::near(open.camera.project_rect(region.bounds), pointer.screen, EDGE_REACH)?;
    let is_neighbour = |other: &Node| {
        other.id != id && other.kind == NodeKind::Region && other.parent == region.parent
    };
    let scene = open.scene();
    let mut near = scene.nodes_at(pointer.point, in_units(open, EDGE_REACH));
    near.any(|it| is_neighbour(&document[it])).then_some(Grip::Border(id, edges))
}

pub(super) fn in_units(open: &OpenDocument, on_screen: f32) -> f64 {
    f64::from(on_screen) / open.camera.zoom()
}

pub(super) fn hit(open: &OpenDocument, pointer: Pointer) -> Option<Hit> {
    open.scene().hit(pointer.point, in_units(open, LINE_REACH))
}

pub(super) fn is_on_header(node: &Node, point: Point) -> bool {
    point.y < node.bounds.y0 + header_height(node)
}

/// The node whose handles show: the one under the pointer, or just beside it.
pub(super) fn hovered(open: &OpenDocument, pointer: Pointer) -> Option<NodeId> {
    let scene = open.scene();
    let is_leaf = |&id: &NodeId| scene.node(id).is_some_and(|it| !it.is_open);
    let beside = || scene.node_at(pointer.point, in_units(open, HANDLE_DISTANCE + HANDLE_REACH));
    scene.node_at(pointer.point, 0.0).filter(is_leaf).or_else(beside)
}

/// The centres of a node's transition handles, if a transition can start there.
pub(super) fn handles(open: &OpenDocument, id: NodeId) -> impl Iterator<Item = Pos2> {
    let node = &open.document()[id];
    let rect = open.camera.project_rect(node.bounds);
    let can_start = !matches!(
        node.kind,
        NodeKind::Final | NodeKind::Note | NodeKind::Region | NodeKind::Machine
    );
    let has_handles = can_start && rect.size().max_elem() >= SMALLEST_WITH_HANDLES;
    let rect = rect.expand2(vec2(HANDLE_DISTANCE, HANDLE_DISTANCE));
    let centres =
        [rect.center_top(), rect.right_center(), rect.center_bottom(), rect.left_center()];
    centres.into_iter().filter(move |_| has_handles)
}

/// The selected node and its box on the screen, if there is just one and its size is free.
pub(super) fn resizable(open: &OpenDocument) -> Option<(NodeId, Rect)> {
    let node = &open.document()[open.selection.only_node()?];
    let rect = open.camera.project_rect(open.scene().node(node.id)?.bounds);
    let is_free =
        node.kind.is_container() || node.kind == NodeKind::Note || node.style.shape.is_some();
    (is_free && rect.size().min_elem() >= 4.0 * EDGE_REACH).then_some((node.id, rect))
}
