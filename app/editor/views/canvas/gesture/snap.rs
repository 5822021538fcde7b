//! Snaps a dragged box into alignment with the other visible boxes, and shows guide lines.

use egui::{Painter, Stroke};
use harelkit_diagram::axis::{Axis, Line};
use harelkit_model::NodeKind;
use kurbo::{Point, Rect, Vec2};

use super::{Pointer, in_steps};
use crate::editor::views::canvas::grip;
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::OpenDocument;

/// On the screen: from how far a line attracts.
const REACH: f32 = 6.0;
/// In the drawing: the same at most, or zoomed out every place would be on some line.
const LONGEST_REACH: f64 = 16.0;
/// Centres come first, since it is they that make an arrow straight.
pub(super) const ALL_LINES: &[Line] = &[Line::Middle, Line::Start, Line::End];

pub(super) struct Snap {
    others: Vec<Rect>,
    guides: Vec<[Point; 2]>,
}

impl Snap {
    /// To all that is shown and stays where it is.
    pub(super) fn new(open: &OpenDocument) -> Self {
        let scene = open.scene();
        let others = scene.nodes().filter(|&(id, _)| {
            open.document()[id].kind != NodeKind::Region && !open.is_in_selection(id)
        });
        Self { others: others.map(|(_, shown)| shown.bounds).collect(), guides: Vec::new() }
    }

    /// How far to move the given lines of `bounds`, across and down, for a drag from `origin`.
    pub(super) fn distance(
        &mut self,
        open: &OpenDocument,
        bounds: Rect,
        lines: [&[Line]; 2],
        origin: Point,
        pointer: Pointer,
    ) -> Vec2 {
        let wanted = pointer.point - origin;
        self.guides.clear();
        if pointer.modifiers.command {
            return wanted.round();
        }
        let (view, reach) = (open.camera.visible(), grip::in_units(open, REACH).min(LONGEST_REACH));
        let moved = bounds + wanted;
        let mut by = Vec2::ZERO;
        let mut met = Vec::new();
        for (axis, lines) in [Axis::Across, Axis::Down].into_iter().zip(lines) {
            let others = self.others.iter().filter(|it| it.overlaps(view));
            let nearest = |&line: &Line| {
                let miss =
                    |it: &Rect| (axis.position(*it, line) - axis.position(moved, line)).abs();
                let far = |it: &Rect| it.center().distance_squared(moved.center());
                let near = others.clone().filter(|it| miss(it) <= reach);
                let order = |a: &&Rect, b: &&Rect| {
                    miss(a).total_cmp(&miss(b)).then(far(a).total_cmp(&far(b)))
                };
                Some((line, *near.min_by(order)?))
            };
            let found = lines.iter().find_map(nearest);
            by += axis.unit()
                * found.map_or(in_steps(wanted).dot(axis.unit()), |(line, other)| {
                    axis.position(other, line) - axis.position(bounds, line)
                });
            met.extend(found.map(|(line, other)| (axis, line, other)));
        }
        for (axis, line, other) in met {
            let at = axis.position(other, line);
            let guide = axis.with_span(other.union(bounds + by).inset(8.0), at, at);
            let boxes = self.others.iter().copied().chain([bounds + by]);
            let is_around = |it: &Rect| *it != bounds + by && it.contains_rect(bounds + by);
            self.guides.extend(between(guide, axis, boxes.filter(|it| !is_around(it))));
        }
        by
    }

    pub(super) fn paint(&self, painter: &Painter, open: &OpenDocument, theme: &Theme) {
        for guide in &self.guides {
            let ends = guide.map(|end| open.camera.project(end));
            painter.line_segment(ends, Stroke::new(1.0, theme.violet));
        }
    }
}

/// The pieces of a guide, which lies at one place on `axis`, that run through none of the boxes.
fn between(guide: Rect, axis: Axis, boxes: impl Iterator<Item = Rect>) -> Vec<[Point; 2]> {
    let along = if axis == Axis::Across { Axis::Down } else { Axis::Across };
    let crossed = boxes.filter(|it| it.inset(-1.0).overlaps(guide));
    let mut gaps: Vec<(f64, f64)> = crossed.map(|it| along.span(it)).collect();
    gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (mut cursor, end) = along.span(guide);
    let mut pieces = Vec::new();
    for (from, to) in gaps.into_iter().chain([(end, end)]) {
        if from > cursor {
            let piece = along.with_span(guide, cursor, from);
            pieces.push([piece.origin(), Point::new(piece.x1, piece.y1)]);
        }
        cursor = cursor.max(to);
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_guide_skips_the_boxes_that_it_crosses_but_not_those_it_touches() {
        let boxes = [Rect::new(20.0, -5.0, 40.0, 5.0), Rect::new(60.0, 0.0, 80.0, 10.0)];
        let pieces = between(Rect::new(0.0, 0.0, 100.0, 0.0), Axis::Down, boxes.into_iter());
        let spans: Vec<_> = pieces.iter().map(|[from, to]| (from.x, to.x)).collect();
        assert_eq!(spans, [(0.0, 20.0), (40.0, 100.0)]);
    }
}
