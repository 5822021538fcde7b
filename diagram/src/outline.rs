//! The borders of nodes, at which arrows stop.

use harelkit_model::{Node, NodeKind, Shape};
use kurbo::{BezPath, Ellipse, Point, Rect, Shape as _};

/// No coordinate is drawn further out than this, whatever a file says.
const REACH: f64 = 1e8;
const CORNER_RADIUS: f64 = 8.0;
pub(crate) const CURVE_TOLERANCE: f64 = 0.05;

/// The border of a node. It is always convex.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outline {
    pub bounds: Rect,
    pub shape: Shape,
}

impl Outline {
    /// The border of the node as it is drawn now.
    pub fn of(node: &Node) -> Self {
        let usual = match node.kind {
            NodeKind::State | NodeKind::Parallel | NodeKind::Machine | NodeKind::ParentAlias => {
                Shape::RoundRectangle
            }
            NodeKind::Region => Shape::Rectangle,
            NodeKind::Fork | NodeKind::Join => Shape::Pill,
            NodeKind::Choice => Shape::Diamond,
            NodeKind::Note => Shape::Note,
            NodeKind::Initial
            | NodeKind::Final
            | NodeKind::ShallowHistory
            | NodeKind::DeepHistory
            | NodeKind::EntryPoint
            | NodeKind::ExitPoint => Shape::Ellipse,
        };
        Self { bounds: tame_rect(node.bounds), shape: node.style.shape.unwrap_or(usual) }
    }

    /// The border that the node has when it is not folded.
    pub(crate) fn open(node: &Node) -> Self {
        Self { bounds: tame_rect(node.folded.unwrap_or(node.bounds)), ..Self::of(node) }
    }

    pub fn contains(&self, point: Point) -> bool {
        let half = self.bounds.size().to_vec2() / 2.0;
        let from_center = point - self.bounds.center();
        let (x, y) = (from_center.x.abs(), from_center.y.abs());
        if x >= half.x || y >= half.y {
            return false;
        }
        if matches!(self.shape, Shape::Ellipse | Shape::DoubleEllipse) {
            return (x / half.x).powi(2) + (y / half.y).powi(2) < 1.0;
        }
        if let Some(corners) = self.corners() {
            let mut sides = corners.iter().zip(corners.iter().cycle().skip(1));
            return sides.all(|(&from, &to)| (to - from).cross(point - from) >= 0.0);
        }
        let radius = self.radius();
        let (x, y) = ((x - half.x + radius).max(0.0), (y - half.y + radius).max(0.0));
        x * x + y * y <= radius * radius
    }

    pub fn path(&self) -> BezPath {
        match (self.shape, self.corners()) {
            (_, Some(corners)) => polygon(&corners),
            (Shape::Ellipse | Shape::DoubleEllipse, _) => {
                let mut path = Ellipse::from_rect(self.bounds).to_path(CURVE_TOLERANCE);
                path.close_path();
                path
            }
            (Shape::Rectangle, _) => self.bounds.to_path(CURVE_TOLERANCE),
            _ => self.bounds.to_rounded_rect(self.radius()).to_path(CURVE_TOLERANCE),
        }
    }

    /// Where a line from the centre towards `point` crosses the border.
    pub fn toward(&self, point: Point) -> Point {
        let center = self.bounds.center();
        let reach = self.bounds.width() + self.bounds.height();
        let far = center + crate::route::unit(point - center) * reach;
        center.lerp(far, crossing(0.0, 1.0, |t| self.contains(center.lerp(far, t))))
    }

    pub(crate) fn radius(&self) -> f64 {
        match self.shape {
            Shape::Pill => self.bounds.size().min_side() / 2.0,
            Shape::RoundRectangle => CORNER_RADIUS.min(self.bounds.size().min_side() / 3.0),
            _ => 0.0,
        }
    }

    /// The side of the folded corner of a note.
    pub(crate) fn dog_ear(&self) -> f64 {
        (self.bounds.size().min_side() / 3.0).min(12.0)
    }

    /// Clockwise, for a shape that is a polygon other than its box.
    fn corners(&self) -> Option<Vec<Point>> {
        let Rect { x0, y0, x1, y1 } = self.bounds;
        let Point { x, y } = self.bounds.center();
        let slant = self.bounds.width() * 0.1;
        let corners: &[(f64, f64)] = match self.shape {
            Shape::Diamond => &[(x, y0), (x1, y), (x, y1), (x0, y)],
            Shape::Triangle => &[(x, y0), (x1, y1), (x0, y1)],
            Shape::Parallelogram => &[(x0 + slant, y0), (x1, y0), (x1 - slant, y1), (x0, y1)],
            Shape::Trapezoid => &[(x0.midpoint(x), y0), (x1.midpoint(x), y0), (x1, y1), (x0, y1)],
            Shape::Hexagon => {
                let (left, right) = (x0 + slant, x1 - slant);
                &[(left, y0), (right, y0), (x1, y), (right, y1), (left, y1), (x0, y)]
            }
            Shape::Octagon => {
                let cut = self.bounds.size().min_side() * 0.29;
                let (left, top, right, low) = (x0 + cut, y0 + cut, x1 - cut, y1 - cut);
                &[
                    (left, y0),
                    (right, y0),
                    (x1, top),
                    (x1, low),
                    (right, y1),
                    (left, y1),
                    (x0, low),
                    (x0, top),
                ]
            }
            Shape::Note => {
                let ear = self.dog_ear();
                &[(x0, y0), (x1 - ear, y0), (x1, y0 + ear), (x1, y1), (x0, y1)]
            }
            _ => return None,
        };
        Some(corners.iter().map(|&corner| corner.into()).collect())
    }
}

/// The parameter between `inside` and `outside` at which `is_inside` stops holding.
pub(crate) fn crossing(mut inside: f64, mut outside: f64, is_inside: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..22 {
        let middle = inside.midpoint(outside);
        *(if is_inside(middle) { &mut inside } else { &mut outside }) = middle;
    }
    outside
}

pub(crate) fn polyline(points: &[Point]) -> BezPath {
    let mut path = BezPath::with_capacity(points.len() + 1);
    if let Some((&first, rest)) = points.split_first() {
        path.move_to(first);
        rest.iter().for_each(|&point| path.line_to(point));
    }
    path
}

pub(crate) fn polygon(corners: &[Point]) -> BezPath {
    let mut path = polyline(corners);
    path.close_path();
    path
}

/// The point, made finite and near enough for arithmetic on it to stay so.
pub(crate) fn tame(point: Point) -> Point {
    let tame = |value: f64| if value.is_nan() { 0.0 } else { value.clamp(-REACH, REACH) };
    Point::new(tame(point.x), tame(point.y))
}

fn tame_rect(rect: Rect) -> Rect {
    Rect::from_points(tame(rect.origin()), tame(Point::new(rect.x1, rect.y1)))
}
