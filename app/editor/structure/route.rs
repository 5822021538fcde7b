//! Keeps arrows in shape while their states change.

use harelkit_model::{Arrow, ArrowId, Document, Edit, Node, NodeId, Route, RouteShape};
use kurbo::{Line, Point, Rect, Shape as _, Vec2};

use crate::editor::OpenDocument;

/// A line that would cross another state goes around it instead.
pub(crate) fn around_states(open: &OpenDocument, arrow: &Arrow) -> Route {
    let document = open.document();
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
    let shape = if document.nodes().any(is_in_the_way) {
        RouteShape::RightAngled
    } else {
        open.arrow_shape
    };
    Route { shape, ..Route::default() }
}

/// An arrow aims at a point that is measured from its state's centre, which resizing moves. These
/// edits keep each such point where it was, or on the border if it was there, so no line tilts.
pub(crate) fn pinned(document: &Document, id: NodeId, before: Rect) -> Vec<Edit> {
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

/// The bends that go along when the selection moves, of arrows that have only one end in it.
pub(crate) struct Trailing(Vec<(ArrowId, Vec<Vec2>)>);

impl Trailing {
    pub(crate) fn of_selection(open: &OpenDocument) -> Self {
        let scene = open.scene();
        let shares = |arrow: &Arrow| {
            let shown = scene.arrow(arrow.id)?;
            let [leads, follows] = [shown.source, shown.target].map(|it| open.is_in_selection(it));
            let mut points =
                [&[shown.track.start()], &arrow.route.bends[..], &[shown.track.end()]].concat();
            if follows {
                points.reverse();
            }
            let mut shares = shares(arrow.route.shape, &points).filter(|_| leads != follows)?;
            if follows {
                shares.reverse();
            }
            Some((arrow.id, shares))
        };
        let bent = open.document().arrows().filter(|it| !it.route.bends.is_empty());
        Self(bent.filter_map(shares).collect())
    }

    pub(crate) fn moved(&self, document: &Document, by: Vec2) -> Vec<Edit> {
        let moved = |(arrow, shares): &(ArrowId, Vec<Vec2>)| {
            let mut route = document[*arrow].route.clone();
            for (bend, share) in route.bends.iter_mut().zip(shares) {
                *bend += Vec2::new(by.x * share.x, by.y * share.y).round();
            }
            Edit::Reroute { arrow: *arrow, route }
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
