//! Adjusts the routes of arrows when their states are moved or resized.

use harelkit_model::{Arrow, ArrowId, Document, Edit, Node, NodeId, Route, RouteShape};
use kurbo::{Line, Point, Rect, Shape as _, Vec2};

use super::Editable;

/// After a longer move, the bends that the layout gave an arrow no longer fit, and it finds a new way.
const LONGEST_SLIDE: f64 = 30.0;

/// A route of the `usual` shape, or a right-angled one if the line would cross another state.
pub fn around_states(document: &Document, arrow: &Arrow, usual: RouteShape) -> Route {
    let [from, to] =
        [arrow.source, arrow.target].map(|it| document[document.shown_for(it)].bounds.center());
    let is_in_the_way = |node: &Node| {
        let crosses = |side: kurbo::PathSeg| !side.intersect_line(Line::new(from, to)).is_empty();
        node.bounds.overlaps(Rect::from_points(from, to))
            && node.bounds.path_segments(1.0).any(crosses)
            && document.shown_for(node.id) == node.id
            && ![arrow.source, arrow.target]
                .iter()
                .any(|&end| document.is_within(end, node.id) || document.is_within(node.id, end))
    };
    let shape = if document.nodes().any(is_in_the_way) { RouteShape::RightAngled } else { usual };
    Route { shape, ..Route::default() }
}

/// An arrow aims at a point that is measured from its state's centre, which resizing moves. These
/// edits keep each such point where it was, or on the border if it was there, so no line tilts.
pub fn pinned(document: &Document, id: NodeId, before: Rect) -> Vec<Edit> {
    let after = document[id].bounds;
    let shift = before.center() - after.center();
    let pin = |offset: f64, shift: f64, old: f64, new: f64| match offset.abs() >= old / 2.0 - 2.0 {
        true => (new / 2.0).copysign(offset),
        false => (offset + shift).clamp(-new.abs() / 2.0, new.abs() / 2.0),
    };
    let follow = |arrow: &Arrow| {
        let mut route = arrow.route.clone();
        let ends =
            [(arrow.source, &mut route.source_offset), (arrow.target, &mut route.target_offset)];
        for (_, offset) in ends.into_iter().filter(|end| end.0 == id) {
            offset.x = pin(offset.x, shift.x, before.width(), after.width());
            offset.y = pin(offset.y, shift.y, before.height(), after.height());
        }
        Edit::Reroute { arrow: arrow.id, route }
    };
    let is_shaped = |it: &&Arrow| {
        (it.source == id) != (it.target == id)
            && it.route != Route { shape: it.route.shape, ..Route::default() }
    };
    let arrows = document.arrows().filter(|_| after != before && after.is_finite());
    arrows.filter(is_shaped).map(follow).collect()
}

/// The arrows with bends whose ends are about to move apart, and how those bends follow.
pub struct Trailing(Vec<Trail>);

struct Trail {
    arrow: ArrowId,
    /// The nodes at which it is drawn to end, each with what the bends take of its move.
    ends: [(NodeId, Option<Vec<Vec2>>); 2],
}

impl Trailing {
    /// `motion` need only tell different moves apart.
    pub fn new<T: PartialEq>(drawing: &dyn Editable, motion: impl Fn(NodeId) -> T) -> Self {
        let scene = drawing.scene();
        let trail = |arrow: &Arrow| {
            let shown =
                scene.arrow(arrow.id).filter(|it| motion(it.source) != motion(it.target))?;
            let mut points =
                [&[shown.track.start()], &arrow.route.bends[..], &[shown.track.end()]].concat();
            let at_source = shares(arrow.route.shape, &points);
            points.reverse();
            let at_target =
                shares(arrow.route.shape, &points).map(|it| it.into_iter().rev().collect());
            Some(Trail {
                arrow: arrow.id,
                ends: [(shown.source, at_source), (shown.target, at_target)],
            })
        };
        let bent = drawing.document().arrows().filter(|it| !it.route.bends.is_empty());
        Self(bent.filter_map(trail).collect())
    }

    pub fn moved(&self, document: &Document, motion: impl Fn(NodeId) -> Vec2) -> Vec<Edit> {
        // The editor has no way to draw a smooth route, so only yEd's are not the layout's.
        let is_from_yed = document.source().is_some_and(|it| it.format == "graphml");
        let moved = |Trail { arrow, ends }: &Trail| {
            let mut arrow = document[*arrow].clone();
            let is_far = (motion(ends[0].0) - motion(ends[1].0)).length() > LONGEST_SLIDE;
            if is_far && arrow.route.shape == RouteShape::Smooth && !is_from_yed {
                arrow.route = Route { shape: RouteShape::RightAngled, ..Route::default() };
                arrow.label_place = None;
            }
            for (by, shares) in ends.iter().map(|it| (motion(it.0), it.1.iter().flatten())) {
                for (bend, share) in arrow.route.bends.iter_mut().zip(shares) {
                    *bend += Vec2::new(by.x * share.x, by.y * share.y).round();
                }
            }
            Edit::SetArrow(Box::new(arrow))
        };
        self.0.iter().map(moved).collect()
    }
}

/// How much of the first point's move each bend takes, across and down. A right angle stays one,
/// and a curve is stretched evenly.
fn shares(shape: RouteShape, points: &[Point]) -> Option<Vec<Vec2>> {
    let bends = points.len() - 2;
    let [first, second] = [0, 1].map(|index| points[index + 1] - points[index]);
    let is_nil = |distance: f64| distance.abs() <= 1.5;
    match shape {
        RouteShape::RightAngled => None,
        RouteShape::Straight | RouteShape::Smooth if is_nil(first.y) && is_nil(second.x) => {
            Some([vec![Vec2::new(0.0, 1.0)], vec![Vec2::ZERO; bends - 1]].concat())
        }
        RouteShape::Straight | RouteShape::Smooth if is_nil(first.x) && is_nil(second.y) => {
            Some([vec![Vec2::new(1.0, 0.0)], vec![Vec2::ZERO; bends - 1]].concat())
        }
        RouteShape::Straight | RouteShape::Smooth => None,
        _ => {
            Some((1..=bends).rev().map(|it| Vec2::splat(it as f64 / (bends + 1) as f64)).collect())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::sheet::Sheet;

    #[test]
    fn only_an_arrow_that_would_cross_a_state_is_right_angled() {
        let sheet = Sheet::of(
            &[("A", [0, 0, 100, 40]), ("B", [200, 0, 300, 40]), ("C", [400, 0, 500, 40])],
            &["A B", "A C"],
        );
        let shape = |arrow| around_states(&sheet.0, arrow, RouteShape::Arc).shape;
        assert_eq!(
            sheet.0.arrows().map(shape).collect::<Vec<_>>(),
            [RouteShape::Arc, RouteShape::RightAngled]
        );
    }
}
