//! The popup under a label or body that is being typed. It shows the first error and name
//! completions.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::{TextEditOutput, TextEditState};
use egui::{Area, Button, Id, Key, Modifiers, Order, Rect, RichText, Stroke, Ui, vec2};
use harelkit_model::Element;
use harelkit_model::mention::TextKind;

use super::completion::Completion;
use super::fault::Fault;
use crate::editor::widgets;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::OpenDocument;

const WIDTH: f32 = 240.0;

#[derive(Default)]
pub(super) struct Assistance {
    /// The text and the caret, in characters, for which the other fields were computed.
    seen: Option<(String, Option<usize>)>,
    completion: Completion,
    fault: Option<Fault>,
    /// Set by the arrow keys. Until then Enter ends the typing, so that a new name can be the
    /// start of a known one.
    chosen: Option<usize>,
    /// Where the card was last shown.
    pub(super) area: Option<Rect>,
}

impl Assistance {
    pub(super) fn is_suggesting(&self) -> bool {
        !self.completion.suggestions.is_empty()
    }

    /// Takes the keys that work the list, before the text field sees them.
    pub(super) fn read_keys(&mut self, ui: &Ui, field: Id, text: &mut String) {
        let count = self.completion.suggestions.len();
        // Letters in the same frame have made the list stale.
        let has_text = |event: &egui::Event| matches!(event, egui::Event::Text(_));
        if count == 0 || ui.input(|input| input.events.iter().any(has_text)) {
            return;
        }
        let takes = |key| ui.input_mut(|input| input.consume_key(Modifiers::NONE, key));
        let is_engaged = self.chosen.is_some() || !self.completion.typed.is_empty();
        if takes(Key::ArrowDown) {
            self.chosen = Some(self.chosen.map_or(0, |it| (it + 1) % count));
        } else if takes(Key::ArrowUp) {
            self.chosen = Some((self.chosen.unwrap_or(0) + count - 1) % count);
        } else if is_engaged && takes(Key::Tab) || self.chosen.is_some() && takes(Key::Enter) {
            self.insert(ui, field, text, self.chosen.unwrap_or(0));
        } else if self.chosen.is_some() && takes(Key::Escape) {
            (self.completion, self.chosen) = Default::default();
        }
    }

    fn insert(&mut self, ui: &Ui, field: Id, text: &mut String, index: usize) {
        let Completion { typed, suggestions } = std::mem::take(&mut self.completion);
        let name = &suggestions[index].text;
        let caret = CCursor::new(text[..typed.start].chars().count() + name.chars().count());
        text.replace_range(typed, name);
        let mut state = TextEditState::load(ui, field).unwrap_or_default();
        state.cursor.set_char_range(Some(CCursorRange::one(caret)));
        state.store(ui, field);
        ui.request_repaint();
    }

    pub(super) fn show(
        &mut self,
        ui: &Ui,
        open: &OpenDocument,
        element: Element,
        text: &mut String,
        field: &TextEditOutput,
    ) {
        let caret = field.cursor_range.filter(|it| it.is_empty()).map(|it| it.primary.index.0);
        // A press on the card takes the focus, and so the caret, from the field.
        let caret = if field.cursor_range.is_some() {
            caret
        } else {
            self.seen.as_ref().and_then(|it| it.1)
        };
        self.catch_up(open, element, text, caret);
        self.area = None;
        if self.fault.is_none() && !self.is_suggesting() {
            return;
        }
        let theme = Theme::of(ui);
        self.underline(ui, text, field, theme);
        let below = field.response.rect.left_bottom() + vec2(0.0, 4.0);
        let area = Area::new(Id::unique("assistance")).order(Order::Foreground).fixed_pos(below);
        let card = theme.card().corner_radius(theme::CORNER).inner_margin(4);
        let shown = area.show(ui, |ui| card.show(ui, |ui| self.rows(ui, theme)).inner);
        self.area = Some(shown.response.rect);
        if let Some(index) = shown.inner {
            self.insert(ui, field.response.id, text, index);
        }
    }

    fn catch_up(
        &mut self,
        open: &OpenDocument,
        element: Element,
        text: &str,
        caret: Option<usize>,
    ) {
        if self.seen.as_ref().is_some_and(|it| it.0 == text && it.1 == caret) {
            return;
        }
        // Only typing opens the list, so that the arrow keys go on moving the caret.
        let is_typed = self.seen.as_ref().map_or(text.is_empty(), |it| it.0 != text);
        let complete = |caret: usize| {
            let caret = text.char_indices().nth(caret).map_or(text.len(), |it| it.0);
            Completion::at(text, caret, element, open.document(), &open.shown_chart())
        };
        self.completion = caret.filter(|_| is_typed).map(complete).unwrap_or_default();
        // What is still being completed is unfinished, and not yet wrong.
        let is_unfinished =
            |it: &Fault| self.is_suggesting() && it.at.end == self.completion.typed.end;
        self.fault =
            Fault::first_in(text, TextKind::of(element), open.document(), &open.shown_chart())
                .filter(|it| !is_unfinished(it));
        self.chosen = None;
        self.seen = Some((text.to_owned(), caret));
    }

    fn underline(&self, ui: &Ui, text: &str, field: &TextEditOutput, theme: &Theme) {
        let Some(Fault { at, .. }) = &self.fault else { return };
        let [start, end] = [at.start, at.end].map(|it| text[..it].chars().count());
        let foot = |index: usize| {
            let caret = field.galley.pos_from_cursor(CCursor::new(index));
            // Centred text is laid out around zero, and shown from its left edge.
            field.galley_pos + caret.left_bottom().to_vec2() - vec2(field.galley.rect.left(), 0.0)
        };
        let letters = (start..end).map(|index| [foot(index), foot(index + 1)]);
        for line in letters.filter(|[from, to]| from.y == to.y) {
            ui.painter().line_segment(line, Stroke::new(1.5, theme.danger));
        }
    }

    /// Returns the suggestion that was clicked.
    fn rows(&self, ui: &mut Ui, theme: &Theme) -> Option<usize> {
        ui.set_width(WIDTH);
        ui.spacing_mut().item_spacing.y = 1.0;
        let mut clicked = None;
        let marked = self.chosen.or((!self.completion.typed.is_empty()).then_some(0));
        for (index, suggestion) in self.completion.suggestions.iter().enumerate() {
            let is_marked = marked == Some(index);
            let note = format!("{}{}", suggestion.noun, if is_marked { " · Tab" } else { "" });
            let note = RichText::new(note).size(theme::SMALL_TEXT).color(theme.muted);
            let row = Button::new(&suggestion.text).right_text(note).min_size(vec2(WIDTH, 24.0));
            let wash = if self.chosen.is_some() { theme.accent_wash } else { theme.hover };
            let row = if is_marked { row.fill(wash) } else { row };
            if ui.add(row.truncate()).clicked() {
                clicked = Some(index);
            }
        }
        if let Some(fault) = &self.fault {
            let message = RichText::new(widgets::plain_sentence(&fault.message))
                .size(theme::SMALL_TEXT)
                .color(theme.danger);
            egui::Frame::new().inner_margin(5).show(ui, |ui| ui.label(message));
        }
        clicked
    }
}
