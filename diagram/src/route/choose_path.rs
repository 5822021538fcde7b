//! Chooses the path of one arrow, so that part of it is always visible.

use harelkit_model::{Route, RouteShape};
use kurbo::{BezPath, Point, Rect, Shape as _, Vec2};

use super::{Lane, Side, clip, curve, unit};
use crate::Outline;
use crate::outline::{polyline, tame};

/// Between neighbours among arrows that would otherwise coincide.
const LANE_WIDTH: f64 = 26.0;
const LOOP_HEIGHT: f64 = 26.0;
/// The least length that shows which way an arrow points.
const SHORTEST: f64 = 4.0;

pub(super) fn plot(route: &Route, outlines: [Outline; 2], is_loop: bool, lane: Lane) -> BezPath {
    let [source, target] = outlines;
    let aims = [aim(source.bounds, route.source_offset), aim(target.bounds, route.target_offset)];
    let bends: Vec<Point> = route.bends.iter().copied().map(tame).collect();
    let mut side = lane.side;
    let path = match *bends {
        [] if is_loop => None,
        [bend] if is_loop && aims[0].distance(aims[1]) < SHORTEST => {
            side = Side::facing(source.bounds, bend);
            None
        }
        _ if !is_loop && source.bounds.contains_rect(target.bounds) => {
            inward(route.shape, outlines, aims, &bends, lane)
        }
        _ if !is_loop && target.bounds.contains_rect(source.bounds) => {
            let bends: Vec<Point> = bends.iter().rev().copied().collect();
            let path = inward(route.shape, [target, source], [aims[1], aims[0]], &bends, lane);
            path.map(|path| path.reverse_subpaths())
        }
        [] if route.shape == RouteShape::RightAngled => elbow(outlines, aims, lane),
        [] if route.shape == RouteShape::Arc && lane.count == 1 => bow(outlines, aims),
        [] => direct(outlines, aims, lane),
        _ if route.shape == RouteShape::RightAngled => {
            clip::between(&bent(route.shape, aims, &kept_square(aims, &bends)), outlines.map(Some))
        }
        _ => clip::between(&bent(route.shape, aims, &bends), outlines.map(Some)),
    };
    let is_seen = |path: &BezPath| path.bounding_box().size().max_side() >= SHORTEST;
    path.filter(is_seen).unwrap_or_else(|| {
        let path = detour(outlines, side, lane);
        if is_loop && route.shape == RouteShape::RightAngled { boxed(&path, side) } else { path }
    })
}

/// A loop with corners.
fn boxed(path: &BezPath, side: Side) -> BezPath {
    let feet = path.elements().iter().filter_map(|it| it.end_point());
    let [from, to] = feet.collect::<Vec<_>>()[..] else { return path.clone() };
    let out = |foot: Point| side.project(path.bounding_box(), foot);
    curve::through(RouteShape::RightAngled, &[from, out(from), out(to), to])
}

/// The first and last bends slide after their states, so that moving one adds no corner.
fn kept_square([from, to]: [Point; 2], bends: &[Point]) -> Vec<Point> {
    let mut bends = bends.to_vec();
    for (aim, far) in [(from, to), (to, from)] {
        let (bend, next) = (bends[0], bends.get(1).copied().unwrap_or(far));
        let [is_upright, is_level] = [bend.x - next.x, bend.y - next.y].map(|it| it.abs() <= 1.0);
        if Rect::from_points(aim, bend).size().min_side() > 1.0 && is_upright != is_level {
            bends[0] =
                if is_upright { Point::new(bend.x, aim.y) } else { Point::new(aim.x, bend.y) };
        }
        bends.reverse();
    }
    bends
}

/// A gentle arc, to the left of the way that it goes.
fn bow(outlines: [Outline; 2], [from, to]: [Point; 2]) -> Option<BezPath> {
    let height = (from.distance(to) * 0.16).min(80.0);
    let apex = from.midpoint(to) - unit(to - from).turn_90() * height;
    clip::between(&curve::arc(from, apex, to), outlines.map(Some))
}

/// An offset that folding or resizing has left outside the box is drawn in, so that the arrow
/// stays attached. Larger ones end up further out, so that arrows keep their order.
pub(super) fn aim(bounds: Rect, offset: Vec2) -> Point {
    let within = |offset: f64, half: f64| match offset.abs() > half + 2.0 {
        true => (half * (0.8 - 0.6 * half / offset.abs())).copysign(offset),
        false => offset,
    };
    let offset = tame(offset.to_point());
    bounds.center()
        + Vec2::new(within(offset.x, bounds.width() / 2.0), within(offset.y, bounds.height() / 2.0))
}

fn bent(shape: RouteShape, [from, to]: [Point; 2], bends: &[Point]) -> BezPath {
    curve::through(shape, &[&[from], bends, &[to]].concat())
}

/// A straight line, or an arc for an arrow that shares its ends with others.
fn direct(outlines: [Outline; 2], [from, to]: [Point; 2], lane: Lane) -> Option<BezPath> {
    let straight = clip::between(&polyline(&[from, to]), outlines.map(Some))?;
    if lane.shift() == 0.0 {
        return Some(straight);
    }
    let way = unit(if lane.is_reversed { from - to } else { to - from });
    let aside = way.turn_90() * lane.shift();
    // The ends part too, as far as the nodes have room, so that the tips stay distinct.
    let [from, to] = [(from, outlines[0]), (to, outlines[1])].map(|(aim, outline)| {
        aim + aside * (outline.bounds.size().min_side() / lane.count as f64 / 2.0).min(8.0)
    });
    // Beyond two, labels stand between the lines, and need more room beside than above one.
    let width = LANE_WIDTH + if lane.count > 2 { 44.0 * way.y.abs() } else { 0.0 };
    let apex = straight.bounding_box().center() + aside * width;
    clip::between(&curve::arc(from, apex, to), outlines.map(Some))
}

/// Level and upright pieces: one where the nodes face each other, else three.
fn elbow(outlines: [Outline; 2], [from, to]: [Point; 2], lane: Lane) -> Option<BezPath> {
    let [source, target] = outlines.map(|it| it.bounds);
    // Negative sizes are gaps.
    let shared = Rect::new(
        source.x0.max(target.x0),
        source.y0.max(target.y0),
        source.x1.min(target.x1),
        source.y1.min(target.y1),
    );
    let is_level = shared.width() < shared.height();
    let narrowest = source.size().min_side().min(target.size().min_side());
    let shift = lane.shift() * (narrowest / lane.count as f64).min(LANE_WIDTH);
    let faces = shared.width().max(shared.height()) > 2.0 * shift.abs() + SHORTEST;
    // Worked out for a level arrow, with the axes swapped for an upright one.
    let turn = |point: Point| if is_level { point } else { Point::new(point.y, point.x) };
    let (from, to, middle) = (turn(from), turn(to), turn(shared.center()));
    let points = if faces {
        vec![(from.x, middle.y + shift), (to.x, middle.y + shift)]
    } else {
        let x = middle.x - shift * ((to.x - from.x) * (to.y - from.y)).signum();
        vec![(from.x, from.y + shift), (x, from.y + shift), (x, to.y + shift), (to.x, to.y + shift)]
    };
    let points: Vec<Point> = points.into_iter().map(|it| turn(it.into())).collect();
    clip::between(&curve::through(RouteShape::RightAngled, &points), outlines.map(Some))
}

/// From the border of a node to one that is drawn inside it.
fn inward(
    shape: RouteShape,
    [outer, inner]: [Outline; 2],
    [from, to]: [Point; 2],
    bends: &[Point],
    lane: Lane,
) -> Option<BezPath> {
    if bends.iter().any(|&bend| !outer.bounds.inset(1.0).contains(bend)) {
        let path = clip::between(&bent(shape, [from, to], bends), [Some(outer), Some(inner)]);
        if path.is_some() {
            return path;
        }
    }
    let gap = |side: Side, point: Point| side.distance(outer.bounds, point);
    let nearest = |cost: &dyn Fn(Side) -> f64| {
        Side::ALL.into_iter().min_by(|&one, &other| cost(one).total_cmp(&cost(other)))
    };
    let aimed = nearest(&|side| gap(side, from))?;
    let ends = if gap(aimed, from) < LANE_WIDTH.min(outer.bounds.size().min_side() / 4.0) {
        let aside = aimed.outward().turn_90() * lane.shift() * LANE_WIDTH;
        [aimed.project(outer.bounds, from) + aside, to]
    } else if let Some(&bend) = bends.first() {
        [nearest(&|side| gap(side, bend))?.project(outer.bounds, bend), to]
    } else {
        // The top holds the name, and a narrow gap has no room for a tip.
        let side = nearest(&|side| {
            let room = gap(side, to) - side.distance(inner.bounds, to);
            room + if room < 14.0 {
                2e9
            } else if side == Side::Top {
                1e9
            } else {
                0.0
            }
        })?;
        let spacing = (side.length(inner.bounds) / lane.count as f64).min(LANE_WIDTH);
        let to = to + side.outward().turn_90() * lane.shift() * spacing;
        [side.project(outer.bounds, to), to]
    };
    clip::between(&bent(shape, ends, bends), [None, Some(inner)])
}

/// Out of one side and back: a loop, or a way between nodes that touch. Loops stand side by side
/// where there is room, and otherwise each goes around the one before.
fn detour(outlines: [Outline; 2], side: Side, lane: Lane) -> BezPath {
    let [source, target] = outlines;
    let (out, along) = (side.outward(), side.outward().turn_90());
    let spacing = side.length(source.bounds) / lane.count as f64;
    let (rank, shift) = match source == target && spacing >= 28.0 {
        true => (0.0, -lane.shift() * spacing.min(120.0)),
        false => (lane.index as f64, 0.0),
    };
    let foot = |outline: Outline, sign: f64| {
        let bounds = outline.bounds;
        let spread = (11.0 + 8.0 * rank).min(side.length(bounds) * (0.45 - 0.15 / (rank + 1.0)));
        outline.toward(side.project(bounds, bounds.center()) + along * (shift + sign * spread))
    };
    let (from, to) = (foot(source, -1.0), foot(target, 1.0));
    let around = source.bounds.union(target.bounds);
    let handle = |foot: Point, sign: f64| {
        let height = (LOOP_HEIGHT + 22.0 * rank) * 4.0 / 3.0;
        side.project(around, foot) + out * height + along * sign * height * 0.4
    };
    let mut path = polyline(&[from]);
    path.curve_to(handle(from, -1.0), handle(to, 1.0), to);
    path
}
