//! The four sides of a box.

use kurbo::{Point, Rect, Vec2};

use crate::axis::Axis;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Side {
    Top,
    Right,
    Bottom,
    Left,
}

impl Side {
    pub(super) const ALL: [Self; 4] = [Self::Top, Self::Right, Self::Bottom, Self::Left];

    /// The side that a line from the centre to `point` goes through.
    pub(super) fn facing(bounds: Rect, point: Point) -> Self {
        let way = point - bounds.center();
        match way.x.abs() * bounds.height() > way.y.abs() * bounds.width() {
            true if way.x > 0.0 => Self::Right,
            true => Self::Left,
            false if way.y > 0.0 => Self::Bottom,
            false => Self::Top,
        }
    }

    pub(super) fn opposite(self) -> Self {
        Self::ALL[(self as usize + 2) % 4]
    }

    /// That along which a line leaves it.
    pub(super) fn axis(self) -> Axis {
        if matches!(self, Self::Left | Self::Right) { Axis::Across } else { Axis::Down }
    }

    pub(super) fn outward(self) -> Vec2 {
        match self {
            Self::Top => Vec2::new(0.0, -1.0),
            Self::Right => Vec2::new(1.0, 0.0),
            Self::Bottom => Vec2::new(0.0, 1.0),
            Self::Left => Vec2::new(-1.0, 0.0),
        }
    }

    /// How far the side lies beyond a point inside the box.
    pub(super) fn distance(self, bounds: Rect, point: Point) -> f64 {
        match self {
            Self::Top => point.y - bounds.y0,
            Self::Right => bounds.x1 - point.x,
            Self::Bottom => bounds.y1 - point.y,
            Self::Left => point.x - bounds.x0,
        }
    }

    /// The point of the side that is straight out from `point`.
    pub(super) fn project(self, bounds: Rect, point: Point) -> Point {
        point + self.outward() * self.distance(bounds, point)
    }

    pub(super) fn length(self, bounds: Rect) -> f64 {
        match self {
            Self::Top | Self::Bottom => bounds.width(),
            Self::Left | Self::Right => bounds.height(),
        }
    }
}
