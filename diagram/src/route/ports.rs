//! The ends of an arrow that finds its own way, and the places at which it may meet them.

use harelkit_model::Shape;
use kurbo::{Point, Rect};

use super::board::Obstacle;
use super::maze::{MARGIN, Maze, SPACING, widened};
use super::{Side, clip, curve};
use crate::axis::Axis;
use crate::{Outline, Track};

/// A long side is met wherever it suits the arrow, but for this stretch at each corner.
const CORNER_ZONE: f64 = 50.0;
/// A node up to this size is met in the middle of a side while one is free.
const SYMBOL_SIZE: f64 = 32.0;
const BAR_WIDTH: f64 = 12.0;

#[derive(Clone, Copy)]
pub(super) struct Request {
    pub(super) outlines: [Outline; 2],
    /// Where the user has fixed an end.
    pub(super) pins: [Option<Point>; 2],
    /// How many lanes it lies off the middle, among how many arrows between the same nodes.
    pub(super) lane: (f64, usize),
    pub(super) is_loop: bool,
}

/// A place on the border of an end.
pub(super) struct Port {
    pub(super) crossing: usize,
    /// The way in which a line leaves it.
    pub(super) heading: Side,
    pub(super) cost: f32,
}

impl Request {
    pub(super) fn boxes(&self) -> [Rect; 2] {
        self.outlines.map(|it| it.bounds)
    }

    /// Ends that cut each other's borders have no room for a line between them.
    pub(super) fn is_possible(&self) -> bool {
        let [one, other] = self.boxes();
        let has_size = one.size().min_side().min(other.size().min_side()) >= 2.0;
        let is_apart = !one.inset(3.0).overlaps(other);
        has_size && (self.is_loop || is_apart || self.holds_other(0) || self.holds_other(1))
    }

    fn holds_other(&self, end: usize) -> bool {
        let boxes = self.boxes();
        boxes[end].inset(-1.0).contains_rect(boxes[1 - end])
    }

    pub(super) fn is_end(&self, bounds: Rect) -> bool {
        self.boxes().contains(&bounds)
    }

    /// How many of the ends are drawn in a box. One on its border counts with the other end.
    pub(super) fn ends_in(&self, bounds: Rect, is_open: bool) -> usize {
        if let Some(end) = self.boxes().iter().position(|&it| it == bounds) {
            return 2 * usize::from(self.holds_other(end));
        }
        let is_in = self.boxes().map(|end| match end.center() {
            _ if end.area() >= bounds.area() => Some(false),
            _ if !is_open => Some(bounds.contains_rect(end)),
            centre if bounds.inset(-4.0).contains(centre) => Some(true),
            centre => (!bounds.inset(4.0).contains(centre)).then_some(false),
        });
        (0..2).filter(|&end| is_in[end].or(is_in[1 - end]).unwrap_or(true)).count()
    }

    /// Whether so many lines meet an end that they must stand closer than usual.
    pub(super) fn is_crowded(&self, obstacles: &[(Rect, Obstacle)]) -> bool {
        self.boxes().iter().any(|end| {
            let meets = |it: &&(Rect, Obstacle)| {
                matches!(it.1, Obstacle::Line(..)) && end.inset(1.0).overlaps(it.0)
            };
            obstacles.iter().filter(meets).count() as f64 * 2.0 * SPACING
                > end.width() + end.height()
        })
    }

    /// The middle of the gap between the ends, or of the stretch in which they face each other.
    pub(super) fn middle(&self, axis: Axis) -> f64 {
        let [one, other] = self.boxes().map(|it| axis.span(it));
        (one.0.max(other.0).midpoint(one.1.min(other.1)) + self.shift(axis)).round()
    }

    fn shift(&self, axis: Axis) -> f64 {
        let [one, other] = self.boxes().map(|it| axis.length(it));
        let (shift, count) =
            if self.outlines.iter().any(is_pointed) { (0.0, 1) } else { self.lane };
        (shift * (one.min(other) / count as f64).min(1.6 * SPACING)).round()
    }

    fn favourite(&self, end: usize, axis: Axis) -> f64 {
        let centre = axis.of(self.boxes()[end].center()) + self.shift(axis);
        self.pins[end].map_or(centre, |it| axis.of(it))
    }

    /// The part of a side that is clear of its corners.
    fn stretch(&self, end: usize, axis: Axis) -> (f64, f64) {
        let bounds = self.boxes()[end];
        widened(axis.span(bounds), -(axis.length(bounds) / 5.0).min(7.0))
    }

    /// The grid lines that the ends need.
    pub(super) fn lines(&self, axis: Axis) -> Vec<f64> {
        let mut lines = vec![self.middle(axis)];
        for (end, bounds) in self.boxes().into_iter().enumerate() {
            let (span, inset) = (axis.span(bounds), (axis.length(bounds) / 4.0).min(MARGIN));
            let spans = [span, widened(span, MARGIN), widened(span, -inset.round())];
            lines.extend(spans.into_iter().flat_map(<[f64; 2]>::from));
            lines.push(self.favourite(end, axis));
        }
        lines
    }

    pub(super) fn ports(&self, end: usize, maze: &Maze) -> Vec<Port> {
        let (bounds, pin) = (self.boxes()[end], self.pins[end]);
        let pinned_side =
            pin.and_then(|pin| Side::ALL.into_iter().find(|it| it.distance(bounds, pin) < 3.0));
        // A loop goes round a corner, so that further loops can go round it in turn.
        let suits_loop = |side: Side| (side.axis() == Axis::Down) == (end == 0);
        let sides = Side::ALL.into_iter().filter(|&side| match pinned_side {
            Some(pinned) => side == pinned,
            None => !self.is_loop || suits_loop(side),
        });
        let mut ports = Vec::new();
        for side in sides {
            let (axis, across) = (side.axis(), side.axis().other());
            let border = axis.of(side.project(bounds, bounds.center()));
            let along = maze.lines(axis).partition_point(|&it| it < border - 0.02);
            let favourite = self.favourite(end, across);
            let stretch = pin.map_or(self.stretch(end, across), |_| (favourite, favourite));
            ports.extend(maze.between(across, widened(stretch, 0.02)).map(|index| Port {
                crossing: maze.crossing(axis, along, index),
                heading: if self.holds_other(end) { side.opposite() } else { side },
                cost: self.cost(end, side, maze.lines(across)[index]) as f32,
            }));
        }
        ports
    }

    fn cost(&self, end: usize, side: Side, place: f64) -> f64 {
        let (bounds, across) = (self.boxes()[end], side.axis().other());
        let half = across.length(bounds) / 2.0;
        if self.is_loop {
            let from_corner = half - (place - across.of(bounds.center())).abs();
            let habit = f64::from(matches!(side, Side::Bottom | Side::Left));
            return 3.0 * ((half / 2.0).min(MARGIN) - from_corner).max(0.0) + habit;
        }
        let distance = (place - self.favourite(end, across)).abs();
        let off_centre = match is_pointed(&self.outlines[end]) && distance > 0.3 {
            true => 2000.0 / bounds.size().max_side().clamp(12.0, 28.0) + 2.0 * distance,
            false => 14.0 * (distance / half).powi(2) + 3.0 * distance / half,
        };
        // A fork or join is met on the long side that faces the other end.
        let is_bar =
            bounds.size().min_side() <= BAR_WIDTH && bounds.size().max_side() > SYMBOL_SIZE;
        let way = self.boxes()[1 - end].center() - bounds.center();
        let wrong_side = match is_bar {
            true if half < BAR_WIDTH => 500.0,
            true if side.outward().dot(way) < 0.0 => 350.0,
            _ => 0.0,
        };
        let through_header = self.holds_other(end) && side == Side::Top;
        // This gives back the length that an end near a corner would save.
        let saved = (distance - (half - CORNER_ZONE).max(0.0)).max(0.0);
        off_centre + saved + wrong_side + if through_header { 80.0 } else { 0.0 }
    }

    /// The line through corners that start and end on the boxes, carried on to the outlines.
    pub(super) fn track(&self, corners: &[Point]) -> Option<Track> {
        let mut points = corners.to_vec();
        let mut outlines = [None; 2];
        for end in [0, 1] {
            let (outline, [port, next]) = (self.outlines[end], *points.first_chunk()?);
            let axis = if port.y == next.y { Axis::Across } else { Axis::Down };
            let inner = axis.with(port, axis.of(outline.bounds.center()));
            if !self.holds_other(end) && outline.contains(inner) {
                (points[0], outlines[end]) = (inner, Some(outline));
            }
            points.reverse();
        }
        // The corners are rounded before the ends are carried on, so that none is in a node.
        let mut path = curve::through(harelkit_model::RouteShape::RightAngled, corners);
        let (elements, last) = (path.elements_mut(), *points.last()?);
        *elements.first_mut()? = kurbo::PathEl::MoveTo(points[0]);
        *elements.last_mut()? = kurbo::PathEl::LineTo(last);
        clip::between(&path, outlines).map(Track::new).filter(|it| it.length() >= 4.0)
    }
}

fn is_pointed(outline: &Outline) -> bool {
    outline.shape == Shape::Diamond || outline.bounds.size().max_side() <= SYMBOL_SIZE
}
