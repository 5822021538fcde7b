//! Pushes siblings aside for boxes that are new or have grown.
//!
//! All that lies beyond a box on one side moves together, so rows and columns keep their order and
//! no new overlap arises.

use kurbo::{Rect, Vec2};

use crate::PADDING;
use crate::axis::{Axis, around};

/// Left between a box that has grown and the neighbours that it has pushed.
pub(crate) const GAP: f64 = 2.0 * PADDING;

pub(crate) const DIRECTIONS: [Vec2; 4] =
    [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0), Vec2::new(-1.0, 0.0), Vec2::new(0.0, -1.0)];

/// A box before and after its growth. A new one has grown from a point.
#[derive(Clone, Copy)]
pub(crate) struct Sibling {
    pub(crate) before: Rect,
    pub(crate) after: Rect,
}

/// How far a box extends in a direction.
pub(crate) fn reach(rect: Rect, way: Vec2) -> f64 {
    Vec2::new(rect.x0, rect.y0).dot(way).max(Vec2::new(rect.x1, rect.y1).dot(way))
}

/// From one box to another that lies beyond it in a direction. It is negative if the other does not.
fn distance(from: Rect, to: Rect, way: Vec2) -> f64 {
    -reach(to, -way) - reach(from, way)
}

/// How far each sibling must move. Boxes that overlapped before the growth are not parted.
pub(crate) fn push_aside(siblings: &[Sibling]) -> Vec<Vec2> {
    let (pushes, mut moves) = (pushes(siblings), vec![Vec2::ZERO; siblings.len()]);
    for (side, way) in DIRECTIONS.into_iter().enumerate() {
        if pushes.iter().any(|it| it[side] > 0.0) {
            pass_on(siblings, way, |index| pushes[index][side], &mut moves);
        }
    }
    moves
}

/// How far each sibling pushes what is beyond it, in each of the [`DIRECTIONS`].
fn pushes(siblings: &[Sibling]) -> Vec<[f64; 4]> {
    let all = around(siblings.iter().map(|it| it.after)).unwrap_or_default();
    let axis = if all.width() > all.height() { Axis::Across } else { Axis::Down };
    let span = |index: usize| axis.span(siblings[index].after);
    let mut order: Vec<usize> = (0..siblings.len()).collect();
    order.sort_by(|&one, &other| span(one).0.total_cmp(&span(other).0));
    let mut pushes = vec![[0.0_f64; 4]; siblings.len()];
    for (rank, &one) in order.iter().enumerate() {
        let near = order[rank + 1..].iter().take_while(|&&it| span(it).0 <= span(one).1 + PADDING);
        for &other in near {
            // The one that has grown pushes, and of two that have, the one that comes first.
            let has_grown = siblings[one].before != siblings[one].after;
            let (pusher, pushed) = if has_grown { (one, other) } else { (other, one) };
            if let Some((side, push)) = min_push(siblings[pusher], siblings[pushed]) {
                pushes[pusher][side] = pushes[pusher][side].max(push.ceil());
            }
        }
    }
    pushes
}

/// The side on which a grown box clears a neighbour soonest, and by how much it must push it.
fn min_push(grown: Sibling, other: Sibling) -> Option<(usize, f64)> {
    if grown.before == grown.after || !other.after.overlaps(grown.after.inset(PADDING)) {
        return None;
    }
    let push = |(side, way): (usize, Vec2)| {
        let old_gap = Some(distance(grown.before, other.before, way)).filter(|&it| it >= 0.0)?;
        let wanted = if other.after.overlaps(grown.after) { GAP } else { old_gap.min(GAP) };
        Some((side, wanted - distance(grown.after, other.after, way)))
    };
    DIRECTIONS
        .into_iter()
        .enumerate()
        .filter_map(push)
        .min_by(|one, other| one.1.total_cmp(&other.1))
}

/// Moves each sibling as far as any that lay wholly before it moves and pushes.
fn pass_on(siblings: &[Sibling], way: Vec2, push: impl Fn(usize) -> f64, moves: &mut [Vec2]) {
    let start = |index: usize| -reach(siblings[index].before, -way);
    let end = |index: usize| reach(siblings[index].before, way);
    let mut by_end: Vec<usize> = (0..siblings.len()).collect();
    by_end.sort_by(|&a, &b| end(a).total_cmp(&end(b)).then(start(a).total_cmp(&start(b))));
    let mut by_start = by_end.clone();
    by_start.sort_by(|&a, &b| start(a).total_cmp(&start(b)));
    let (mut shifts, mut shift) = (vec![None; siblings.len()], 0.0_f64);
    let mut passed = by_end.into_iter().peekable();
    for index in by_start {
        while let Some(it) = passed.next_if(|&it| end(it) <= start(index) && shifts[it].is_some()) {
            shift = shift.max(shifts[it].unwrap_or(0.0) + push(it));
        }
        shifts[index] = Some(shift);
        moves[index] += way * shift;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Boxes of 100 by 40 at these corners, each of which grows rightwards by its third number.
    fn moves(boxes: &[[i32; 3]]) -> Vec<(f64, f64)> {
        let sibling = |it: &[i32; 3]| {
            let [x, y, growth] = it.map(f64::from);
            let before = Rect::new(x, y, x + 100.0, y + 40.0);
            Sibling { before, after: Rect { x1: before.x1 + growth, ..before } }
        };
        push_aside(&boxes.iter().map(sibling).collect::<Vec<_>>())
            .into_iter()
            .map(Into::into)
            .collect()
    }

    #[test]
    fn all_that_lies_beyond_moves_together() {
        let after = moves(&[[0, 0, 100], [150, 0, 0], [150, 200, 0], [0, 200, 0]]);
        assert_eq!(after, [(0.0, 0.0), (90.0, 0.0), (90.0, 0.0), (0.0, 0.0)]);
    }

    #[test]
    fn pushes_add_up_in_a_row_and_not_in_a_column() {
        let after = moves(&[[0, 0, 100], [0, 200, 100], [150, 0, 100], [150, 200, 0], [300, 0, 0]]);
        assert_eq!(after.iter().map(|it| it.0).collect::<Vec<_>>(), [0.0, 0.0, 90.0, 90.0, 180.0]);
    }

    #[test]
    fn nothing_moves_while_there_is_room() {
        assert_eq!(moves(&[[0, 0, 100], [300, 0, 0]]), [(0.0, 0.0); 2]);
    }
}
