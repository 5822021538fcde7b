//! Drags a part of an arrow: an end, a bend, a piece of its line, or its label.

mod end;
mod line;

use egui::{Painter, Stroke};
use harelkit_diagram::{ArrowGeometry, Hit};
use harelkit_model::{Arrow, ArrowId, Edit, RouteShape};
use kurbo::Point;

use super::Pointer;
use crate::editor::views::canvas::arrow_handles::{self, Part};
use crate::editor::views::canvas::overlay;
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::OpenDocument;

/// On the screen: a line that is taken this near an end or a bend is taken by that.
const PART_REACH: f32 = 11.0;

pub(crate) struct ArrowDrag {
    /// The arrow, and how it was drawn, when the drag began.
    arrow: Arrow,
    shown: ArrowGeometry,
    held: Held,
    origin: Point,
    /// Where the pointer is, while it holds an end over nothing that could take it.
    loose: Option<Point>,
}

#[derive(Clone, Copy, PartialEq)]
enum Held {
    Part(Part),
    Line,
    Label,
}

impl ArrowDrag {
    pub(super) fn of_part(
        open: &mut OpenDocument,
        id: ArrowId,
        part: Part,
        origin: Pointer,
    ) -> Option<Self> {
        Self::start(open, id, Held::Part(part), origin)
    }

    pub(super) fn of_hit(open: &mut OpenDocument, hit: Hit, origin: Pointer) -> Option<Self> {
        match hit {
            Hit::Node(_) => None,
            Hit::Label(id) => Self::start(open, id, Held::Label, origin),
            Hit::Arrow(id) => {
                let part = arrow_handles::near(open, id, origin, PART_REACH);
                Self::start(open, id, part.map_or(Held::Line, Held::Part), origin)
            }
        }
    }

    fn start(open: &mut OpenDocument, id: ArrowId, held: Held, origin: Pointer) -> Option<Self> {
        let (arrow, shown) = (open.document()[id].clone(), open.scene().arrow(id)?.clone());
        open.selection.set([id]);
        let is_own_line = !arrow_handles::leaves_view(open, id);
        is_own_line.then_some(Self { arrow, shown, held, origin: origin.point, loose: None })
    }

    pub(super) fn follow(&mut self, open: &mut OpenDocument, pointer: Pointer) {
        let changed = match self.held {
            Held::Label => Some(self.with_label_at(pointer.point)),
            Held::Part(Part::Bend(index)) => Some(self.with_bend_moved(open, index, pointer.point)),
            Held::Part(end) => self.with_end_at(open, end == Part::Source, pointer),
            Held::Line if self.arrow.route.shape == RouteShape::RightAngled => {
                Some(self.with_piece_at(open, pointer.point))
            }
            Held::Line => Some(self.with_new_bend(open, pointer.point)),
        };
        self.loose = changed.is_none().then_some(pointer.point);
        let changed = changed.unwrap_or_else(|| self.arrow.clone());
        if changed != open.document()[changed.id] {
            open.abort();
            if changed != self.arrow {
                open.apply(Edit::SetArrow(Box::new(changed)));
            }
        }
    }

    /// Moves the caption that was taken, if it was one.
    fn with_label_at(&self, point: Point) -> Arrow {
        let (track, label) = (&self.shown.track, self.shown.label.bounds);
        let moved = |centre: Point| track.place_of(centre + (point - self.origin));
        let mut arrow = self.arrow.clone();
        let captions = arrow.captions.iter_mut().map(|it| (track.center_of(it.place), it));
        let distance = |centre: Point| centre.distance(self.origin);
        match captions.min_by(|one, other| distance(one.0).total_cmp(&distance(other.0))) {
            Some((centre, caption)) if !label.inset(1.0).contains(self.origin) => {
                caption.place = moved(centre);
            }
            _ => arrow.label_place = Some(moved(label.center())),
        }
        arrow
    }

    pub(super) fn finish(self, open: &mut OpenDocument) {
        open.commit(match self.held {
            Held::Label => "Move Label",
            Held::Part(Part::Source | Part::Target) => "Reconnect",
            Held::Part(Part::Bend(_)) | Held::Line => "Shape Transition",
        });
    }

    pub(super) fn paint(&self, painter: &Painter, open: &OpenDocument, theme: &Theme) {
        let (track, now) = (&self.shown.track, &open.document()[self.arrow.id]);
        let (end, fixed) = match self.held {
            Held::Part(Part::Source) => (now.source, track.end()),
            Held::Part(Part::Target) => (now.target, track.start()),
            _ => return,
        };
        let Some(loose) = self.loose else { return overlay::aim(painter, open, end, theme) };
        let line = [fixed, loose].map(|it| open.camera.project(it));
        let stroke = Stroke::new(1.5, theme.accent);
        painter.extend(egui::Shape::dashed_line(&line, stroke, 5.0, 4.0));
        painter.circle(line[1], 3.5, theme.raised, stroke);
    }

    pub(super) fn hint(&self) -> &'static str {
        match self.held {
            Held::Part(Part::Source | Part::Target) => {
                "Drop inside a state to connect, or on its border to fix the place. Escape cancels."
            }
            Held::Label => "Escape cancels.",
            _ => "A bend that is brought into line goes away. Escape cancels.",
        }
    }
}
