//! Edits a name, a body or a label in place on the canvas.

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::{TextEditOutput, TextEditState};
use egui::{Align, FontId, Id, Key, KeyboardShortcut, Margin, Modifiers, Rect, Stroke, TextEdit};
use egui::{Ui, UiBuilder, vec2};
use harelkit_diagram::TextBox;
use harelkit_diagram::editing::{label, nesting};
use harelkit_model::Edit;
use harelkit_model::mention::Symbol;
use harelkit_model::rename;

use super::completion_popup::Assistance;
use super::paint;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::{DrawnText, OpenDocument, RenameOffer, rename_offer};

const PADDING: Margin = Margin::symmetric(7, 4);

/// How the canvas shows a text that is being typed.
impl DrawnText {
    /// What a screen reader calls it, and what it shows while empty.
    fn name_and_example(self) -> (&'static str, &'static str) {
        match self {
            Self::Name(_) => ("Name", "Name"),
            Self::Body(_) => ("Body", "entry / action\nexit / action\nignore event"),
            Self::Label(_) => ("Label", "event [guard] / action"),
        }
    }

    pub(super) fn place(self, open: &OpenDocument) -> Option<TextBox> {
        let scene = open.scene();
        match self {
            Self::Name(node) => scene.node(node).map(|it| it.name),
            Self::Body(node) if open.document()[node].body.is_empty() => {
                let shown = scene.node(node)?;
                let corner = (shown.bounds.x0 + 12.0, shown.name.bounds.y1 + 10.0);
                Some(TextBox { bounds: shown.body.bounds.with_origin(corner), ..shown.body })
            }
            Self::Body(node) => scene.node(node).map(|it| it.body),
            Self::Label(arrow) => scene.arrow(arrow).map(|it| it.label),
        }
    }
}

/// An open text field. The document changes only when the text is accepted.
pub(super) struct Typing {
    field: DrawnText,
    text: String,
    /// Of the undo step, which also holds whatever the open gesture has done so far.
    title: &'static str,
    /// Opens when this field is ended with Enter.
    next: Option<DrawnText>,
    is_fresh: bool,
    /// Set if the text is the new name of this symbol, and the field only says where it is typed.
    renamed: Option<(Symbol, String)>,
    assistance: Assistance,
}

impl Typing {
    pub(super) fn new(open: &mut OpenDocument, field: DrawnText) -> Self {
        open.selection.set([field.element()]);
        let text = field.text(open.document()).to_owned();
        open.rename_offer = None;
        let assistance = Assistance::default();
        Self {
            field,
            text,
            title: "Edit Text",
            next: None,
            is_fresh: true,
            renamed: None,
            assistance,
        }
    }

    pub(super) fn renaming(self, symbol: Symbol, old: String) -> Self {
        Self { text: old.clone(), renamed: Some((symbol, old)), title: "Rename Everywhere", ..self }
    }

    /// Makes this the end of the open gesture, so that both are one step, kept or cancelled.
    pub(super) fn completing(self, title: &'static str) -> Self {
        Self { title, ..self }
    }

    pub(super) fn followed_by(self, next: Option<DrawnText>) -> Self {
        Self { next, ..self }
    }

    pub(super) fn hint(&self) -> &'static str {
        match self.field {
            _ if self.renamed.is_some() => "Enter renames every use. Escape cancels.",
            _ if self.assistance.is_suggesting() => {
                "Tab completes the name, and the arrow keys choose another."
            }
            DrawnText::Body(_) => "Ctrl+Enter or a click outside keeps the text. Escape cancels.",
            _ => "Enter keeps the text, and Shift+Enter breaks the line. Escape cancels.",
        }
    }

    pub(super) fn accept(self, open: &mut OpenDocument) {
        self.apply(open);
        open.commit(self.title);
    }

    fn apply(&self, open: &mut OpenDocument) {
        let document = open.document();
        if let Some((symbol, old)) = &self.renamed {
            let edits = rename::edits(document, *symbol, old, &self.text);
            return rename_offer::apply(open, edits);
        }
        if !document.contains(self.field.element()) || self.text == self.field.text(document) {
            return;
        }
        let text = self.text.trim().to_owned();
        let old_text = self.field.text(document).to_owned();
        let edit = match self.field {
            DrawnText::Name(node) => {
                let (before, uses) =
                    (document[node].clone(), rename::following_state(document, node, &text));
                open.apply(Edit::Rename { node, name: text });
                nesting::fit_text(open, &before);
                return rename_offer::apply(open, uses);
            }
            DrawnText::Body(node) => Edit::SetBody { node, body: text },
            DrawnText::Label(arrow) => label::retyped(&document[arrow], text),
        };
        rename_offer::apply(open, vec![edit]);
        if let DrawnText::Label(arrow) = self.field {
            label::make_room(open, arrow);
        }
        open.rename_offer = RenameOffer::after(open, self.field, &old_text);
    }

    /// Returns the typing that goes on in the next frame.
    pub(super) fn show(mut self, ui: &mut Ui, open: &mut OpenDocument) -> Option<Self> {
        let was_fresh = self.is_fresh;
        let Some(place) = self.field.place(open) else {
            self.accept(open);
            return None;
        };
        self.assistance.read_keys(ui, field_id(), &mut self.text);
        let output = self.text_field(ui, open, place);
        let areas = [Some(output.response.rect), self.assistance.area];
        if !matches!(self.field, DrawnText::Name(_)) && self.renamed.is_none() {
            self.assistance.show(ui, open, self.field.element(), &mut self.text, &output);
        }
        let (escape, enter, outside) = ui.input(|input| {
            let pressed_at = input.pointer.interact_pos().filter(|_| input.pointer.any_pressed());
            let outside = !was_fresh
                && pressed_at.is_some_and(|at| !areas.iter().flatten().any(|it| it.contains(at)));
            let enter = input.events.iter().any(|event| self.is_ended_by(event));
            (input.key_pressed(Key::Escape), enter, outside)
        });
        if !(escape || enter || outside) {
            return Some(self);
        }
        ui.memory_mut(|memory| memory.surrender_focus(field_id()));
        ui.request_repaint();
        match self.next {
            _ if escape => open.abort(),
            Some(next) if enter => {
                self.apply(open);
                return Some(Self::new(open, next).completing(self.title));
            }
            _ => self.accept(open),
        }
        None
    }

    fn is_ended_by(&self, event: &egui::Event) -> bool {
        match *event {
            egui::Event::Key { key: Key::Enter, pressed: true, modifiers, .. } => {
                if self.is_body() { modifiers.command } else { !modifiers.shift }
            }
            egui::Event::Key { key: Key::Tab, pressed: true, .. } => true,
            _ => false,
        }
    }

    fn is_body(&self) -> bool {
        matches!(self.field, DrawnText::Body(_)) && self.renamed.is_none()
    }

    fn text_field(&mut self, ui: &mut Ui, open: &OpenDocument, place: TextBox) -> TextEditOutput {
        let theme = Theme::of(ui);
        let size = (place.font.size * open.camera.zoom()) as f32;
        let font = paint::font_id(place.font, size.clamp(theme::TEXT, 32.0));
        let area = self.area(ui, open, place, &font);
        if std::mem::take(&mut self.is_fresh) {
            self.set_cursor(ui);
        }
        ui.memory_mut(|memory| {
            if !memory.has_focus(field_id()) {
                memory.request_focus(field_id());
            }
        });
        let (name, example) = self.field.name_and_example();
        let (line_break, align) = if self.is_body() {
            (Modifiers::NONE, Align::Min)
        } else {
            (Modifiers::SHIFT, Align::Center)
        };
        let frame =
            theme.card().corner_radius(theme::CORNER).stroke(Stroke::new(1.5, theme.accent));
        let edit = TextEdit::multiline(&mut self.text)
            .id(field_id())
            .hint_text(egui::RichText::new(example).font(font.clone()))
            .font(font)
            .frame(frame.inner_margin(PADDING))
            .align(egui::Align2([align, Align::Min]))
            .desired_rows(1)
            .desired_width(area.width())
            .return_key(KeyboardShortcut::new(line_break, Key::Enter));
        let mut ui = ui.new_child(UiBuilder::new().max_rect(area));
        let output = edit.show(&mut ui);
        egui::Response::clone(&output.response).accessible_name(name);
        output
    }

    /// Wide enough for the next letter, over the text that it replaces, and inside the canvas.
    fn area(&self, ui: &Ui, open: &OpenDocument, place: TextBox, font: &FontId) -> Rect {
        let shown = if self.text.is_empty() { self.field.name_and_example().1 } else { &self.text };
        let text =
            ui.painter().layout_no_wrap(shown.to_owned(), font.clone(), egui::Color32::BLACK);
        let old = open.camera.project_rect(place.bounds);
        let room = open.camera.viewport().shrink(4.0);
        let size = (text.size() + vec2(font.size, 0.0)).max(old.size()).max(vec2(56.0, 0.0));
        let size = (size + PADDING.sum() + vec2(3.0, 3.0)).min(room.size());
        let corner = match self.field {
            DrawnText::Body(_) => old.min - PADDING.left_top(),
            _ => old.center() - size / 2.0,
        };
        Rect::from_min_size(corner.min(room.max - size).max(room.min), size)
    }

    /// A name or label is selected, to be typed over. A body is there to be added to.
    fn set_cursor(&self, ui: &Ui) {
        let end = CCursor::new(self.text.chars().count());
        let start = if self.is_body() { end } else { CCursor::new(0) };
        let mut state = TextEditState::default();
        state.cursor.set_char_range(Some(CCursorRange::two(start, end)));
        state.store(ui, field_id());
    }
}

fn field_id() -> Id {
    Id::unique("canvas text")
}
