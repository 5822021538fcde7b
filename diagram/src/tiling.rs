//! Divides the inside of a state among its regions, side by side or one above the other.

use kurbo::Rect;

use crate::axis::Axis;

/// What one region asks for, along the axis.
pub(crate) struct Strip {
    /// Where its content starts and ends. `None` for an empty region.
    pub(crate) content: Option<(f64, f64)>,
    /// Where it would like to end. The last region ends with the area.
    pub(crate) wished_end: f64,
}

/// Each region's box, and how far its content must move to lie in it. The last box ends beyond the
/// area if the contents need that much room.
pub(crate) fn tile(area: Rect, axis: Axis, strips: &[Strip], min_length: f64) -> Vec<(Rect, f64)> {
    let (mut cursor, limit) = axis.span(area);
    let place = |(index, strip): (usize, &Strip)| {
        let (first, last) = strip.content.unwrap_or((cursor, cursor));
        let (shift, following) = ((cursor - first).max(0.0), strips.len() - index - 1);
        let wish = if following == 0 { limit } else { strip.wished_end };
        let latest = limit - min_length * following as f64;
        let end = wish.min(latest).max(last + shift).max(cursor + min_length);
        (axis.with_span(area, std::mem::replace(&mut cursor, end), end), shift)
    };
    strips.iter().enumerate().map(place).collect()
}
