//! Reshapes an arrow by dragging its bends, or its segments if it is right-angled.

use harelkit_diagram::without_idle_points;
use harelkit_model::{Arrow, Route, RouteShape};
use kurbo::{Line, ParamCurveNearest, Point, Rect};

use super::ArrowDrag;
use crate::editor::views::canvas::grip;
use crate::editor::workspace::OpenDocument;

/// On the screen: how near a line a bend or a piece is drawn onto it.
const SNAP: f32 = 6.0;
/// Half the width of a loop that is pulled out.
const LOOP_SPREAD: f64 = 16.0;

impl ArrowDrag {
    fn ends(&self, open: &OpenDocument) -> [Rect; 2] {
        [self.shown.source, self.shown.target].map(|id| open.document()[id].bounds)
    }

    /// Such a loop is pulled as a whole. A single bend only says on which side it stands, and a
    /// smooth one is the layout's.
    fn is_plain_loop(&self) -> bool {
        let route = &self.arrow.route;
        self.shown.source == self.shown.target
            && (route.bends.len() < 2 || route.shape == RouteShape::Smooth)
    }

    pub(super) fn with_new_bend(&self, open: &OpenDocument, point: Point) -> Arrow {
        let (track, mut arrow) = (&self.shown.track, self.arrow.clone());
        if self.is_plain_loop() {
            let way = point - self.ends(open)[0].center();
            let aside = way.turn_90() * LOOP_SPREAD / way.length().max(1.0);
            let bends = vec![(point - aside).round(), (point + aside).round()];
            arrow.route = Route { shape: RouteShape::Spline, bends, ..Route::default() };
            arrow.label_place = None;
            return arrow;
        }
        let along = |point: Point| track.place_of(point).along;
        let index = arrow.route.bends.iter().filter(|&&it| along(it) < along(self.origin)).count();
        arrow.route.bends.insert(index, point);
        self.settled(open, arrow, index)
    }

    pub(super) fn with_bend_moved(&self, open: &OpenDocument, index: usize, point: Point) -> Arrow {
        if self.is_plain_loop() {
            return self.with_new_bend(open, point);
        }
        let mut arrow = self.arrow.clone();
        arrow.route.bends[index] = point;
        self.settled(open, arrow, index)
    }

    /// Lines a bend up with its neighbours, and drops it where it lies between them.
    fn settled(&self, open: &OpenDocument, mut arrow: Arrow, index: usize) -> Arrow {
        let ([source, target], reach) = (self.ends(open), grip::in_units(open, SNAP));
        let route = &mut arrow.route;
        let before = index.checked_sub(1).map(|it| route.bends[it]);
        let before = before.unwrap_or(source.center() + route.source_offset);
        let after = route.bends.get(index + 1).copied();
        let after = after.unwrap_or(target.center() + route.target_offset);
        let bend = route.bends[index];
        if Line::new(before, after).nearest(bend, 0.0).distance_sq < reach * reach {
            route.bends.remove(index);
        } else {
            let x = snapped(bend.x, [before.x, after.x], reach);
            route.bends[index] = Point::new(x, snapped(bend.y, [before.y, after.y], reach));
        }
        arrow
    }

    /// Slides a piece sideways. One at an end slides along the border, and grows a corner where
    /// that runs out.
    pub(super) fn with_piece_at(&self, open: &OpenDocument, point: Point) -> Arrow {
        let ([source, target], mut arrow) = (self.ends(open), self.arrow.clone());
        let mut corners = self.shown.track.corners();
        let pieces = corners.array_windows().map(|&[from, to]| Line::new(from, to)).enumerate();
        let distance = |piece: Line| piece.nearest(self.origin, 0.0).distance_sq;
        let nearest = pieces.min_by(|one, other| distance(one.1).total_cmp(&distance(other.1)));
        let Some((index, piece)) = nearest else { return arrow };
        let last = corners.len() - 1;
        for (end, next, bounds) in [(0, 1, source), (last, last - 1, target)] {
            if !bounds.inset(-2.0).contains(corners[next]) {
                corners[end] = drawn_in(corners[end], corners[next], bounds);
            }
        }
        let is_level = is_level(piece.p0, piece.p1);
        let across = |point: Point| if is_level { point.y } else { point.x };
        let others = corners
            .iter()
            .chain([&source.center(), &target.center()])
            .map(|&it| across(it))
            .collect::<Vec<_>>();
        let place = snapped(across(point), others, grip::in_units(open, SNAP));
        for corner in &mut corners[index..=index + 1] {
            *(if is_level { &mut corner.y } else { &mut corner.x }) = place;
        }
        if !target.inset(1.0).contains(corners[last]) {
            corners.push(target.center());
        }
        if !source.inset(1.0).contains(corners[0]) {
            corners.insert(0, source.center());
        }
        if let [first, bends @ .., last] = &without_idle_points(corners)[..] {
            arrow.route.source_offset = *first - source.center();
            arrow.route.target_offset = *last - target.center();
            arrow.route.bends = bends.to_vec();
        }
        arrow
    }
}

fn is_level(from: Point, to: Point) -> bool {
    (to.x - from.x).abs() > (to.y - from.y).abs()
}

/// Carries an end on from the border to the middle of its box.
fn drawn_in(end: Point, next: Point, bounds: Rect) -> Point {
    let centre = bounds.center();
    if is_level(end, next) { Point::new(centre.x, next.y) } else { Point::new(next.x, centre.y) }
}

fn snapped(value: f64, lines: impl IntoIterator<Item = f64>, reach: f64) -> f64 {
    lines.into_iter().find(|line| (line - value).abs() <= reach).unwrap_or(value.round())
}
