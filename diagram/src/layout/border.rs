//! Lays out the nodes whose position depends on their parent's border: regions, and entry and exit
//! points.

use std::collections::HashMap;

use harelkit_model::{Document, Node, NodeId, NodeKind};
use kurbo::{Point, Rect};

use super::job::{Arrangement, Job, own_size};
use crate::axis::{Axis, around};
use crate::header_height;
use crate::tiling::{self, Strip};

/// The length of border that a point takes, with its name.
pub(super) const POINT_SPACING: f64 = 40.0;

pub(super) fn are_regions(nodes: &[&Node]) -> bool {
    !nodes.is_empty() && nodes.iter().all(|it| it.kind == NodeKind::Region)
}

/// Regions run in the order in which they are written, so they have to be drawn in it.
pub(super) fn has_regions_in_order(document: &Document, arrangement: &Arrangement) -> bool {
    let boxes: HashMap<NodeId, Rect> = arrangement.boxes.iter().copied().collect();
    let mut last = HashMap::new();
    document.nodes().filter(|it| it.kind == NodeKind::Region).all(|region| {
        let corner = boxes.get(&region.id).map_or(0.0, |it| it.x0 + it.y0);
        last.insert(region.parent, corner).is_none_or(|before| before <= corner)
    })
}

/// The least height of a node that has these points on its sides.
pub(super) fn height_for(node: &Node, points: &[&Node]) -> f64 {
    match sides(points).iter().map(|it| it.iter().map(|it| step(it)).sum()).fold(0.0, f64::max) {
        0.0 => 0.0,
        length => header_height(node) + length,
    }
}

/// Entry points down the left side of a node's box, and exit points down the right.
pub(super) fn spread(node: &Node, bounds: Rect, points: &[&Node]) -> Vec<(NodeId, Rect)> {
    let mut boxes = Vec::new();
    for (side, x) in sides(points).into_iter().zip([bounds.x0, bounds.x1]) {
        let mut top = bounds.y0 + header_height(node);
        let stretch = (bounds.y1 - top) / side.iter().map(|it| step(it)).sum::<f64>();
        for point in side {
            let center = Point::new(x, top + step(point) * stretch / 2.0).round();
            boxes.push((point.id, Rect::from_center_size(center, own_size(point))));
            top += step(point) * stretch;
        }
    }
    boxes
}

/// Keeps a point on its side of a box that has grown.
pub(super) fn carried(point: Rect, before: Rect, after: Rect) -> Rect {
    let Point { x, y } = point.center();
    let moves = [
        (x - before.x0, (after.x0, y)),
        (x - before.x1, (after.x1, y)),
        (y - before.y0, (x, after.y0)),
        (y - before.y1, (x, after.y1)),
    ];
    let nearest = moves.into_iter().min_by(|one, other| one.0.abs().total_cmp(&other.0.abs()));
    nearest.map_or(point, |(_, center)| Rect::from_center_size(center, point.size()))
}

fn step(point: &Node) -> f64 {
    POINT_SPACING.max(own_size(point).height + 8.0)
}

fn sides<'a>(points: &[&'a Node]) -> [Vec<&'a Node>; 2] {
    <(_, _)>::into(points.iter().partition::<Vec<_>, _>(|it| it.kind == NodeKind::EntryPoint))
}

/// Stretches regions until they fill their parents.
pub(super) fn tile_regions(job: &Job<'_>, roots: &[&Node], arrangement: &mut Arrangement) {
    let mut boxes: HashMap<NodeId, Rect> = arrangement.boxes.iter().copied().collect();
    if are_regions(roots) {
        tile(roots, arrangement.extent(), &mut boxes);
    }
    let mut pending = roots.to_vec();
    while let Some(node) = pending.pop() {
        let (children, points) = job.children(node);
        if are_regions(&children) {
            let margin = points.iter().map(|it| own_size(it).max_side() / 2.0).fold(0.0, f64::max);
            let bounds = boxes[&node.id];
            let room = Rect { y0: bounds.y0 + header_height(node), ..bounds };
            tile(&children, room.inset(-margin), &mut boxes);
        }
        pending.extend(children);
    }
    arrangement.boxes.iter_mut().for_each(|(id, bounds)| *bounds = boxes[id]);
}

/// Regions that stand in neither one row nor one column are left as they are.
fn tile(regions: &[&Node], room: Rect, boxes: &mut HashMap<NodeId, Rect>) {
    let room = around(regions.iter().map(|it| boxes[&it.id]).chain([room])).unwrap_or(room);
    for axis in [Axis::Across, Axis::Down] {
        let mut row: Vec<_> = regions.iter().map(|it| (it.id, axis.span(boxes[&it.id]))).collect();
        row.sort_by(|one, other| one.1.0.total_cmp(&other.1.0));
        if row.array_windows().any(|[one, next]| one.1.1 > next.1.0) {
            continue;
        }
        let strip = |(index, &(_, (start, end))): (usize, &(NodeId, (f64, f64)))| {
            let next_start = row.get(index + 1).map_or(end, |next| next.1.0);
            Strip { content: Some((start, end)), wished_end: end.midpoint(next_start).round() }
        };
        let strips: Vec<Strip> = row.iter().enumerate().map(strip).collect();
        let tiles = tiling::tile(room, axis, &strips, 0.0);
        return boxes.extend(row.iter().zip(tiles).map(|(region, tile)| (region.0, tile.0)));
    }
}
