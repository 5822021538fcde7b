//! Finds the place at which a label is most plainly its own arrow's.

use harelkit_model::ArrowId;
use kurbo::{Line, Point, Rect, Size, Vec2};
use rustc_hash::FxHashSet;

use super::board::{Board, Obstacle, crosses, pieces};
use super::{Track, unit};

/// Between a label and its own line, and at least between it and any other.
const GAP: f64 = 3.0;
pub(super) const CLEARANCE: f64 = 8.0;
/// From this cost on, a label hides something or can be taken for another arrow's.
pub(super) const UNCLEAR: f64 = 600.0;
/// Of a label that interrupts its own line.
const ON_LINE_COST: f64 = 130.0;
const MAX_SAMPLES: f64 = 40.0;

/// A place for a label. Its cost is a length of line that it would be worth to have a perfect one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Spot {
    pub(super) bounds: Rect,
    pub(super) cost: f64,
}

/// The label of one arrow, among all that is drawn.
pub(super) struct Label<'a> {
    pub(super) arrow: ArrowId,
    pub(super) size: Size,
    pub(super) is_on_loop: bool,
    pub(super) board: &'a Board,
    /// The arrows that will yet make way for it.
    pub(super) yielding: &'a FxHashSet<ArrowId>,
}

impl Label<'_> {
    /// The best place along a line.
    pub(super) fn place(&self, corners: &[Point]) -> Spot {
        let mut spots = self.candidates(corners);
        spots.sort_by(|one, other| one.0.total_cmp(&other.0));
        let mut best = (f64::INFINITY, Spot { bounds: self.at(corners[0]), cost: UNCLEAR });
        for (dislike, bounds) in spots {
            if dislike >= best.0 {
                break;
            }
            let is_on_line = pieces(corners).any(|it| crosses(it, bounds.inset(1.0)));
            let cost = self.crowding(bounds) + if is_on_line { ON_LINE_COST } else { 0.0 };
            if dislike + cost < best.0 {
                best = (dislike + cost, Spot { bounds, cost });
            }
        }
        best.1
    }

    /// Each with how much worse it is than the middle of a long piece.
    fn candidates(&self, corners: &[Point]) -> Vec<(f64, Rect)> {
        let (first, last) = (corners[0], corners[corners.len() - 1]);
        let length: f64 = pieces(corners).map(|it| it.length()).sum();
        let (step, mut walked, mut spots) = ((length / MAX_SAMPLES).max(6.0), 0.0, Vec::new());
        for piece in pieces(corners) {
            let way = unit(piece.p1 - piece.p0);
            // Outside a curve, since the arrow back may run along its inside. Else above or right.
            let bulge = piece.midpoint() - first.midpoint(last);
            let outwards = way.turn_90().dot(bulge);
            let favoured = if outwards.abs() > 0.1 { bulge } else { Vec2::new(0.6, -1.0) };
            let normal = way.turn_90() * way.turn_90().dot(favoured).signum();
            let count = (piece.length() / 2.0 / step) as i32;
            for offset in (-count..=count).map(|it| f64::from(it) * step) {
                let point = piece.midpoint() + way * offset;
                let from_middle = match self.is_on_loop && corners.len() == 5 {
                    true => point.distance(corners[2]),
                    false => (walked + piece.length() / 2.0 + offset - length / 2.0).abs(),
                };
                let overhang = (offset.abs() + self.reach(way) - piece.length() / 2.0).max(0.0);
                let is_at_corner = piece.length() > 50.0
                    && offset.abs() + self.reach(way) + 12.0 > piece.length() / 2.0;
                let dislike = 24.0 * from_middle / length.max(1.0)
                    + 0.15 * overhang
                    + if is_at_corner { 9.0 } else { 0.0 }
                    + 2.0 * way.y.abs();
                let [one, other] = self.beside(point, normal);
                spots.extend([(dislike, one), (dislike + 1.5, other)]);
                // A plate must not hide which way its arrow points.
                let on_line = self.at(point);
                if ![first, last].iter().any(|&it| on_line.inset(12.0).contains(it)) {
                    spots.push((dislike, on_line));
                }
            }
            walked += piece.length();
        }
        spots
    }

    fn at(&self, centre: Point) -> Rect {
        Rect::from_center_size(centre, self.size)
    }

    /// From its centre to its edge, in a direction.
    fn reach(&self, way: Vec2) -> f64 {
        (way.x.abs() * self.size.width + way.y.abs() * self.size.height) / 2.0
    }

    /// On either side of a line through a point.
    pub(super) fn beside(&self, point: Point, normal: Vec2) -> [Rect; 2] {
        [normal, -normal]
            .map(|it| self.at(point + it * (self.reach(normal) + GAP + 1.5 * normal.x.abs())))
    }

    /// What all but its own line have against a label here.
    pub(super) fn crowding(&self, label: Rect) -> f64 {
        let covering = |other: Rect, gap: f64| match other.intersect(label.inset(gap)).area() {
            0.0 => 0.0,
            area => UNCLEAR + area,
        };
        let cost = |(bounds, obstacle): (Rect, Obstacle)| match obstacle {
            Obstacle::Line(arrow, _) | Obstacle::Label(arrow) if arrow == self.arrow => 0.0,
            Obstacle::Node { is_open: false, .. } | Obstacle::Text => {
                covering(bounds, 1.5) + if bounds.overlaps(label.inset(5.0)) { 6.0 } else { 0.0 }
            }
            Obstacle::Label(_) => {
                covering(bounds, 2.5)
                    + if bounds.overlaps(label.inflate(12.0, 6.0)) { 14.0 } else { 0.0 }
            }
            Obstacle::Node { .. } if bounds.contains_rect(label.inset(2.0)) => 0.0,
            Obstacle::Node { .. } if bounds.overlaps(label.inset(2.0)) => 220.0,
            Obstacle::Header if bounds.overlaps(label) => 100.0,
            Obstacle::Line(arrow, line) if crosses(line, label.inset(CLEARANCE - 0.5)) => {
                match self.yielding.contains(&arrow) {
                    true => 60.0,
                    false if crosses(line, label) => UNCLEAR + 200.0,
                    false => UNCLEAR,
                }
            }
            Obstacle::Line(_, line) if crosses(line, label.inset(12.0)) => 10.0,
            _ => 0.0,
        };
        self.board.near(label.inset(12.0)).take(64).map(cost).sum()
    }

    /// A free place further from the line, and a leader from there to it.
    pub(super) fn place_apart(&self, track: &Track) -> Option<(Rect, Line)> {
        let places = [18.0, 34.0, 54.0, 80.0, 120.0].into_iter().flat_map(|distance| {
            [0.5, 0.35, 0.65, 0.2, 0.8].into_iter().flat_map(move |along| {
                let (point, way) = track.at(along);
                let ways = [way.turn_90(), -way.turn_90()];
                let ways =
                    ways.into_iter().flat_map(move |it| [it, unit(it + way), unit(it - way)]);
                ways.map(move |it| (point, self.at(point + it * (self.reach(it) + distance))))
            })
        });
        let with_leader = |(point, label): (Point, Rect)| (label, leader(label, point));
        let is_free = |&(label, leader): &(Rect, Line)| {
            let is_cut = |(bounds, obstacle): (Rect, Obstacle)| {
                let is_solid =
                    matches!(obstacle, Obstacle::Node { is_open: false, .. } | Obstacle::Label(_));
                is_solid && crosses(leader, bounds)
            };
            self.crowding(label) < UNCLEAR
                && !track.pieces().any(|it| crosses(it, label))
                && !self.board.near(super::board::bounds_of(leader)).take(64).any(is_cut)
        };
        places.map(with_leader).find(is_free)
    }
}

fn leader(label: Rect, point: Point) -> Line {
    Line::new((point.x.max(label.x0).min(label.x1), point.y.max(label.y0).min(label.y1)), point)
}

/// For a label that the user has put far from its line.
pub(super) fn leader_to(track: &Track, label: Rect) -> Option<Line> {
    let nearest = track.at(track.place_of(label.center()).along).0;
    Some(leader(label, nearest)).filter(|it| it.length() > 30.0)
}
