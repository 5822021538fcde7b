//! Adjusts the routes of arrows when their states are moved or resized.

use harelkit_model::{Arrow, ArrowId, Document, Edit, NodeId, Route, RouteShape};
use kurbo::{Point, Rect, Vec2};

use super::Editable;
use crate::{automatic_route, finds_own_way};

/// The edits, with each arrow that they add or give other ends left to the router.
pub fn left_to_router(mut edits: Vec<Edit>) -> Vec<Edit> {
    for edit in &mut edits {
        if let Edit::AddArrow(arrow) | Edit::SetArrow(arrow) = edit
            && arrow.route == Route::default()
        {
            arrow.route = automatic_route();
        }
    }
    edits
}

/// Gives an arrow's line and label back to the router. `None` if it has them.
pub fn tidied(arrow: &Arrow) -> Option<Arrow> {
    Some(Arrow { route: automatic_route(), label_place: None, ..arrow.clone() })
        .filter(|it| it != arrow)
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
        let is_free = |offset: Vec2| offset == Vec2::ZERO && finds_own_way(arrow);
        for (_, offset) in ends.into_iter().filter(|end| end.0 == id && !is_free(*end.1)) {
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
        let moved = |Trail { arrow, ends }: &Trail| {
            let mut arrow = document[*arrow].clone();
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
