//! The path that each [`RouteShape`] makes of its points.

use harelkit_model::RouteShape;
use kurbo::{BezPath, Point};

use super::unit;
use crate::outline::polyline;

/// The length of the handles, for a radius of one, of a cubic that is a quarter of a circle.
const QUARTER: f64 = 0.5523;

/// `points` are the bends, between the two points at which the arrow aims.
pub(super) fn through(shape: RouteShape, points: &[Point]) -> BezPath {
    match (shape, points) {
        (RouteShape::RightAngled, _) => rounded(&squared(points), 8.0),
        (RouteShape::Straight, _) | (_, [_, _]) => polyline(points),
        (RouteShape::Smooth, _) => rounded(points, 14.0),
        (RouteShape::Quadratic, _) => rounded(points, f64::INFINITY),
        (RouteShape::Arc, &[from, apex, to]) => arc(from, apex, to),
        (RouteShape::Arc | RouteShape::Spline, _) => spline(points),
        (RouteShape::Cubic, _) => cubics(points),
    }
}

/// Rounds each corner from up to `reach` before it, and from no further than half way.
fn rounded(points: &[Point], reach: f64) -> BezPath {
    let mut path = polyline(&points[..1]);
    for &[before, corner, after] in points.array_windows() {
        let towards =
            |other: Point| corner + unit(other - corner) * reach.min(corner.distance(other) / 2.0);
        path.line_to(towards(before));
        path.quad_to(corner, towards(after));
    }
    path.line_to(points[points.len() - 1]);
    path
}

/// Adds a corner to each piece that slants, so that the line turns at every bend.
fn squared(points: &[Point]) -> Vec<Point> {
    let mut corners = vec![points[0]];
    let first = points[1] - points[0];
    let mut is_level = first.x.abs() > first.y.abs();
    for &[from, to] in points.array_windows() {
        let (across, down) = ((to.x - from.x).abs(), (to.y - from.y).abs());
        if across.min(down) > 1.0 {
            corners.push(if is_level {
                Point::new(to.x, from.y)
            } else {
                Point::new(from.x, to.y)
            });
        } else {
            is_level = across < down;
        }
        corners.push(to);
    }
    corners
}

/// Part of a circle while it is shallow, and half an ellipse once it is taller than that.
pub(super) fn arc(from: Point, apex: Point, to: Point) -> BezPath {
    let chord = unit(to - from);
    let handles = |end: Point, level: kurbo::Vec2| {
        let rise = apex - end;
        let run = rise.dot(level);
        let height = rise - level * run;
        if height.length() >= run {
            return (end + height * QUARTER, apex - level * run.abs() * QUARTER);
        }
        let slope = unit(rise);
        let cosine = slope.dot(level);
        let length = rise.length() / (1.5 * (1.0 + cosine));
        (end + (slope * 2.0 * cosine - level) * length, apex - level * length)
    };
    let ((leaving, rising), (arriving, falling)) = (handles(from, chord), handles(to, -chord));
    let mut path = polyline(&[from]);
    path.curve_to(leaving, rising, apex);
    path.curve_to(falling, arriving, to);
    path
}

/// A smooth curve through the points, whose handles follow the length of each piece so that
/// uneven pieces make no loops.
fn spline(points: &[Point]) -> BezPath {
    let last = points.len() - 1;
    let tangent =
        |at: usize| (unit(points[at] - points[at - 1]) + unit(points[at + 1] - points[at])) / 2.0;
    let mut path = polyline(&points[..1]);
    for (index, &[from, to]) in points.array_windows().enumerate() {
        let length = from.distance(to) * 0.42;
        let leaving = (index > 0).then(|| from + tangent(index) * length);
        let arriving = (index + 1 < last).then(|| to - tangent(index + 1) * length);
        let free = |end: Point, other: Option<Point>| end.midpoint(other.unwrap_or(end));
        path.curve_to(
            leaving.unwrap_or(free(from, arriving)),
            arriving.unwrap_or(free(to, leaving)),
            to,
        );
    }
    path
}

/// Takes every third point as a joint where the curve is smooth there, as in a Graphviz spline.
/// Otherwise all are control points, and the curves join half way between pairs of them.
fn cubics(points: &[Point]) -> BezPath {
    let mut path = polyline(&points[..1]);
    let is_smooth = |&[before, joint, after]: &[Point; 3]| {
        before == joint || joint == after || unit(joint - before).dot(unit(after - joint)) > 0.95
    };
    if points.len() % 3 == 1 && points[2..].array_windows().step_by(3).all(is_smooth) {
        points[1..].chunks_exact(3).for_each(|it| path.curve_to(it[0], it[1], it[2]));
        return path;
    }
    let mut rest = &points[1..];
    while let [one, other, next, _, ..] = *rest {
        path.curve_to(one, other, other.midpoint(next));
        rest = &rest[2..];
    }
    match *rest {
        [one, other, end] => path.curve_to(one, other, end),
        [control, end] => path.quad_to(control, end),
        _ => {}
    }
    path
}
