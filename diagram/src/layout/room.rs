//! Pushes siblings aside for a box that is new or has grown.

use kurbo::{Rect, Vec2};

use super::GAP;

/// Moves the other boxes off the one at `index`, rightwards or downwards.
///
/// All that lies beyond a box in the way moves with it, so that no new overlap arises.
pub(super) fn clear(boxes: &mut [Rect], index: usize) {
    let own = boxes[index];
    for is_level in [true, false] {
        let push = |it: &Rect| Vec2::new(own.x1 + GAP - it.x0, own.y1 + GAP - it.y0).ceil();
        let start = |it: &Rect| if is_level { it.x0 } else { it.y0 };
        let others = boxes.iter().enumerate().filter(|it| it.0 != index).map(|it| *it.1);
        let in_the_way = others.filter(|it| it.intersect(own).area() > 0.0);
        let first = in_the_way
            .filter(|it| !is_level || push(it).x < push(it).y)
            .min_by(|one, other| start(one).total_cmp(&start(other)));
        let Some(first) = first else { continue };
        let by = if is_level { (push(&first).x, 0.0) } else { (0.0, push(&first).y) };
        for (at, other) in boxes.iter_mut().enumerate() {
            if at != index && start(other) >= start(&first) {
                *other = *other + Vec2::from(by);
            }
        }
    }
}
