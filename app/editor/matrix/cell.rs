//! One cell: what an event does in a state.

use egui::{FontId, Rect, RichText, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use harelkit_model::chart::{EventId, Transition, VertexId};
use harelkit_model::matrix::{Reaction, Status};
use harelkit_model::{Chart, Element, Matrix};

use super::look::{self, Look};
use crate::editor::theme::{self, Theme};
use crate::editor::{OpenDocument, widget};

const LINE_HEIGHT: f32 = 14.0;

pub(super) struct Cell<'a> {
    chart: &'a Chart,
    state: VertexId,
    event: EventId,
    status: Status,
    reaction: Reaction,
}

impl<'a> Cell<'a> {
    pub(super) fn new(chart: &'a Chart, matrix: &Matrix, row: usize, column: usize) -> Self {
        let (state, event) = (matrix.states()[column], matrix.events()[row]);
        let (status, reaction) = (matrix.status(row, column), matrix.reaction(chart, row, column));
        Self { chart, state, event, status, reaction }
    }

    pub(super) fn show(&self, ui: &Ui, rect: Rect, open: &mut OpenDocument) {
        let theme = Theme::of(ui);
        let look = Look::of(self.status, theme);
        let response =
            ui.interact(rect, ui.unique_id().with((self.state, self.event)), Sense::CLICK);
        response.widget_info(|| WidgetInfo::labeled(Role::Cell, true, self.title()));
        let (painter, inside) = (ui.painter(), rect.shrink(0.5));
        painter.rect_filled(inside, 0, widget::hover_fill(ui, &response).blend(look.fill));
        let place = (self.state, self.event);
        crate::editor::simulator::light_cell(ui, rect, open, self.chart, place);
        let is_selected =
            |it: Element| matches!(it, Element::Arrow(_)) && open.selection.contains(it);
        if self.elements().any(is_selected) {
            painter.rect_stroke(inside, 2, Stroke::new(1.5, theme.accent), StrokeKind::Inside);
        }
        look.icon.paint(painter, rect.left_center() + vec2(14.0, 0.0), 13.0, look.color);
        self.paint_text(ui, rect.with_min_x(rect.left() + 25.0));

        if response.on_hover_ui(|ui| self.explain(ui)).clicked() {
            self.reveal(open);
        }
    }

    fn title(&self) -> String {
        let (event, state) = (&self.chart[self.event], self.chart.path(self.state));
        format!("{event} in {state}: {}", look::name(self.status))
    }

    /// Where the event leads, above the guards and actions on the way.
    fn paint_text(&self, ui: &Ui, rect: Rect) {
        let theme = Theme::of(ui);
        let color = if self.status == Status::Inherited { theme.muted } else { theme.text };
        let lines = [
            (self.each_transition(|it| self.target(it)), theme::SMALL_TEXT, color),
            (self.each_transition(detail), 11.0, theme.muted),
        ];
        let lines = lines.into_iter().filter(|line| !line.0.is_empty());
        let mut at =
            rect.left_center() - vec2(0.0, LINE_HEIGHT * lines.clone().count() as f32 / 2.0);
        for (text, size, color) in lines {
            let font = FontId::proportional(size);
            let text = widget::one_line(ui.painter(), &text, font, color, rect.width() - 3.0);
            ui.painter().galley(at, text, color);
            at.y += LINE_HEIGHT;
        }
    }

    fn each_transition(&self, describe: impl Fn(&Transition) -> String) -> String {
        let texts = self.reaction.transitions.iter().map(|&id| describe(&self.chart[id]));
        let mut texts: Vec<String> = texts.filter(|text| !text.is_empty()).collect();
        texts.dedup();
        texts.join(", ")
    }

    fn target(&self, transition: &Transition) -> String {
        transition.targets.first().map_or("stays".to_owned(), |&it| self.chart.target_name(it))
    }

    fn elements(&self) -> impl Iterator<Item = Element> {
        self.reaction.transitions.iter().map(|&id| self.chart[id].element)
    }

    fn explain(&self, ui: &mut Ui) {
        ui.label(RichText::new(self.title()).font(theme::strong(theme::TEXT)));
        let origin = |source: VertexId| match self.chart.shown_as(source) {
            Some(state) if state != self.state => format!("  (from {})", self.chart[state].name),
            _ => String::new(),
        };
        for &id in &self.reaction.transitions {
            ui.label(self.chart.effect(id) + &origin(self.chart[id].source));
        }
        let declared = self.reaction.refusal.map(|(state, _)| origin(state)).unwrap_or_default();
        ui.weak(format!("{}{declared}.", self.status.meaning()));
    }

    /// Selects what decides the cell, or the state in which nothing does.
    fn reveal(&self, open: &mut OpenDocument) {
        let state = self.reaction.refusal.map_or(self.state, |(declaring, _)| declaring);
        let Some(first) = self.elements().next().or(self.chart[state].node.map(Element::from))
        else {
            return;
        };
        open.reveal(first);
        open.selection.set(self.elements().chain([first]));
    }
}

/// The guard, or without one the actions: a cell has no room for both.
fn detail(transition: &Transition) -> String {
    let parts = transition.guard.parts.iter().map(|part| part.0.as_str());
    let guard = parts.filter(|text| !text.is_empty()).collect::<Vec<_>>().join(", ");
    match (guard.is_empty(), transition.action_text.is_empty()) {
        (false, _) => format!("[{guard}]"),
        (true, false) if !transition.guard.is_else => format!("/ {}", transition.action_text),
        _ => String::new(),
    }
}
