//! The visible part of an arrow, and places along it.

use harelkit_model::LabelPlace;
use kurbo::{BezPath, Line, ParamCurveNearest, PathEl, Point, Rect, Vec2};

use super::unit;
use crate::outline::tame;

/// The line of an arrow as it is drawn, from the outline of its source to that of its target.
#[derive(Clone, Debug, PartialEq)]
pub struct Track {
    path: BezPath,
    points: Vec<Point>,
    length: f64,
}

fn corners(path: &BezPath) -> Vec<Point> {
    let points = path.elements().iter().flat_map(|&element| match element {
        PathEl::QuadTo(corner, end) => [Some(corner), Some(end)],
        other => [other.end_point(), None],
    });
    without_idle_points(points.flatten())
}

impl Track {
    pub(super) fn new(path: BezPath) -> Self {
        let mut points = Vec::with_capacity(path.elements().len());
        kurbo::flatten(&path, 0.2, |element| {
            if let PathEl::MoveTo(point) | PathEl::LineTo(point) = element {
                points.push((point.to_vec2() * 100.0).round().to_point());
            }
        });
        points.iter_mut().for_each(|it| *it = Point::new(it.x / 100.0, it.y / 100.0));
        let length = points.array_windows().map(|[from, to]| from.distance(*to)).sum();
        Self { path, points, length }
    }

    pub(super) fn moved(mut self, by: Vec2) -> Self {
        self.path.apply_affine(kurbo::Affine::translate(by));
        self.points.iter_mut().for_each(|it| *it += by);
        self
    }

    /// Its points, or for a long curve only some of them.
    pub(super) fn chords(&self) -> Vec<Point> {
        const MAX_CHORDS: usize = 24;
        let is_curved = self.path.elements().iter().any(|it| matches!(it, PathEl::CurveTo(..)));
        let step = if is_curved { self.points.len().div_ceil(MAX_CHORDS) } else { 1 };
        let inner = self.points[..self.points.len() - 1].iter().step_by(step);
        inner.copied().chain([self.end()]).collect()
    }

    pub fn path(&self) -> &BezPath {
        &self.path
    }

    /// The path as straight pieces, to a hundredth of a unit: at least two points.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The start, the unrounded corners and the end of a right-angled line.
    pub fn corners(&self) -> Vec<Point> {
        corners(&self.path)
    }

    /// Where the line leaves the outline of its source.
    pub fn start(&self) -> Point {
        self.points[0]
    }

    /// Where the line meets the outline of its target.
    pub fn end(&self) -> Point {
        self.points[self.points.len() - 1]
    }

    pub fn length(&self) -> f64 {
        self.length
    }

    /// The point at a fraction of the length, and the direction of travel there.
    pub fn at(&self, along: f64) -> (Point, Vec2) {
        let mut left = if along > 0.0 { along.min(1.0) * self.length } else { 0.0 };
        let mut direction = unit(Vec2::ZERO);
        for piece in self.pieces().filter(|piece| piece.p0 != piece.p1) {
            direction = unit(piece.p1 - piece.p0);
            if left <= piece.length() {
                return (piece.p0 + direction * left, direction);
            }
            left -= piece.length();
        }
        (self.end(), direction)
    }

    /// The centre of a label at this place.
    pub fn center_of(&self, place: LabelPlace) -> Point {
        tame(self.at(place.along).0 + place.offset)
    }

    /// The place of a label with this centre, tied to the nearest point of the line.
    pub fn place_of(&self, center: Point) -> LabelPlace {
        let (mut walked, mut best) = (0.0, (f64::INFINITY, 0.0));
        for piece in self.pieces() {
            let nearest = piece.nearest(center, 0.0);
            if nearest.distance_sq < best.0 {
                best = (nearest.distance_sq, walked + nearest.t * piece.length());
            }
            walked += piece.length();
        }
        // Rounded, since these numbers are saved.
        let along =
            if self.length > 0.0 { (best.1 / self.length * 1e3).round() / 1e3 } else { 0.0 };
        let offset = ((center - self.at(along).0) * 100.0).round();
        LabelPlace { along, offset: Vec2::new(offset.x / 100.0, offset.y / 100.0) }
    }

    pub fn distance(&self, point: Point) -> f64 {
        let squares = self.pieces().map(|piece| piece.nearest(point, 0.0).distance_sq);
        squares.fold(f64::INFINITY, f64::min).sqrt()
    }

    pub(crate) fn pieces(&self) -> impl Iterator<Item = Line> {
        self.points.array_windows().map(|&[from, to]| Line::new(from, to))
    }
}

/// The points at which a line of level and upright pieces starts, turns or ends.
pub fn without_idle_points(points: impl IntoIterator<Item = Point>) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for point in points {
        while let [.., before, last] = corners[..]
            && Rect::from_points(before, last).union_pt(point).size().min_side() < 0.5
        {
            corners.pop();
        }
        if corners.last().is_none_or(|last| last.distance(point) >= 0.5) {
            corners.push(point);
        }
    }
    corners
}
