//! The horizontal and vertical axes, so that the same code can work along either.

use kurbo::{Point, Rect, Vec2};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Across,
    Down,
}

/// One of the three lines by which boxes line up along an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Line {
    Start,
    Middle,
    End,
}

impl Axis {
    pub const BOTH: [Self; 2] = [Self::Across, Self::Down];

    pub fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }

    pub fn of(self, point: Point) -> f64 {
        if self == Self::Across { point.x } else { point.y }
    }

    pub fn with(self, point: Point, value: f64) -> Point {
        if self == Self::Across { Point { x: value, ..point } } else { Point { y: value, ..point } }
    }

    pub fn span(self, rect: Rect) -> (f64, f64) {
        match self {
            Self::Across => (rect.x0, rect.x1),
            Self::Down => (rect.y0, rect.y1),
        }
    }

    pub fn with_span(self, rect: Rect, start: f64, end: f64) -> Rect {
        match self {
            Self::Across => Rect { x0: start, x1: end, ..rect },
            Self::Down => Rect { y0: start, y1: end, ..rect },
        }
    }

    pub fn length(self, rect: Rect) -> f64 {
        let (start, end) = self.span(rect);
        end - start
    }

    pub fn position(self, rect: Rect, line: Line) -> f64 {
        let (start, end) = self.span(rect);
        match line {
            Line::Start => start,
            Line::Middle => start.midpoint(end),
            Line::End => end,
        }
    }

    pub fn unit(self) -> Vec2 {
        match self {
            Self::Across => Vec2::new(1.0, 0.0),
            Self::Down => Vec2::new(0.0, 1.0),
        }
    }
}

/// The box around all these.
pub fn around(boxes: impl IntoIterator<Item = Rect>) -> Option<Rect> {
    boxes.into_iter().reduce(|all, one| all.union(one))
}
