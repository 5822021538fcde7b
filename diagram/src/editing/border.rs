//! Keeps entry and exit points on the border of their state.

use harelkit_model::{Document, Edit, Node, NodeId, NodeKind};
use kurbo::{Point, Rect};

pub fn is_point(kind: NodeKind) -> bool {
    matches!(kind, NodeKind::EntryPoint | NodeKind::ExitPoint)
}

/// The point of a box's border that is nearest to `to`.
pub fn nearest(bounds: Rect, to: Point) -> Point {
    let Rect { x0, y0, x1, y1 } = bounds;
    let (x, y) = (to.x.max(x0).min(x1), to.y.max(y0).min(y1));
    let sides = [(x0, y), (x1, y), (x, y0), (x, y1)].map(Point::from);
    let by_distance = |one: &Point, other: &Point| one.distance(to).total_cmp(&other.distance(to));
    sides.into_iter().min_by(by_distance).unwrap_or(to)
}

/// Puts the points among `nodes` back on the border.
pub fn reseat(document: &Document, nodes: &[NodeId]) -> Vec<Edit> {
    let points = nodes.iter().map(|&id| &document[id]).filter(|node| is_point(node.kind));
    let seat = |point: &Node| {
        let state = &document[point.parent?];
        Some(centred(point, nearest(state.folded.unwrap_or(state.bounds), point.bounds.center())))
    };
    points.filter_map(seat).collect()
}

/// Takes the points of a resized state along, each with the side that it was on.
pub(super) fn follow(document: &Document, state: NodeId, before: Rect) -> Vec<Edit> {
    let children = document.nodes().filter(|node| node.parent == Some(state));
    carry(children, before, document[state].bounds)
}

/// The same, for a state whose children are known.
pub(super) fn carry<'a>(
    children: impl Iterator<Item = &'a Node>,
    before: Rect,
    after: Rect,
) -> Vec<Edit> {
    let carry = |at: f64, old: (f64, f64), new: (f64, f64)| match at {
        _ if at == old.0 => new.0,
        _ if at == old.1 => new.1,
        _ if new.0 < at && at < new.1 => at,
        _ => new.0 + (at - old.0) / (old.1 - old.0) * (new.1 - new.0),
    };
    let points = children.filter(|node| is_point(node.kind));
    let seat = |point: &Node| {
        let at = nearest(before, point.bounds.center());
        let x = carry(at.x, (before.x0, before.x1), (after.x0, after.x1));
        let y = carry(at.y, (before.y0, before.y1), (after.y0, after.y1));
        centred(point, Point::new(x, y))
    };
    points.map(seat).collect()
}

fn centred(point: &Node, centre: Point) -> Edit {
    Edit::Resize { node: point.id, bounds: Rect::from_center_size(centre, point.bounds.size()) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::resize;
    use crate::editing::sheet::Sheet;
    use crate::fixture::{change_node, id};

    #[test]
    fn a_point_stays_on_its_side_of_a_state_that_grows() {
        let mut sheet = Sheet::of(&[("P", [0, 0, 200, 100]), ("P/out", [190, 50, 210, 70])], &[]);
        change_node(&mut sheet.0, "out", |it| it.kind = NodeKind::ExitPoint);
        resize(&mut sheet, id("P"), Rect::new(0.0, 0.0, 300.0, 100.0));
        assert_eq!(sheet.boxes(), ["P 0 0 300 100", "P/out 290 50 310 70"]);
    }
}
