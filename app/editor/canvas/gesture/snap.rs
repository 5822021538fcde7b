//! Draws a box that is being dragged into line with the others in view, and shows with which.

use egui::{Painter, Stroke};
use harelkit_model::NodeKind;
use kurbo::{Point, Rect, Vec2};

use super::{Pointer, in_steps};
use crate::editor::OpenDocument;
use crate::editor::axis::{Axis, Line};
use crate::editor::canvas::grip;
use crate::editor::theme::Theme;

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
            self.guides.push([guide.origin(), Point::new(guide.x1, guide.y1)]);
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
