//! A text field whose text becomes one edit when the typing ends.

use egui::{Frame, Id, Key, KeyboardShortcut, Margin, Modifiers, Stroke, TextEdit, Ui};

use super::theme::{self, Theme};
use crate::editor::workspace::{Entry, Workspace};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Look {
    Line,
    /// Plain text until the pointer is over it, for the rows of a list.
    Quiet,
    /// Enter ends it, and Shift+Enter breaks the line.
    Wrapped,
    /// Both of these.
    QuietWrapped,
    /// Enter breaks the line, and Ctrl+Enter ends it.
    Block,
}

pub(crate) struct Field<'a> {
    id: Id,
    /// What a screen reader says.
    name: &'a str,
    value: &'a str,
    hint: &'a str,
    look: Look,
}

impl<'a> Field<'a> {
    /// `owner` tells it from the fields of the same name that other things have.
    pub(crate) fn new(
        name: &'a str,
        owner: impl std::hash::Hash + std::fmt::Debug,
        value: &'a str,
    ) -> Self {
        Self { id: Id::unique(("field", name, owner)), name, value, hint: "", look: Look::Line }
    }

    pub(crate) fn hint(self, hint: &'a str) -> Self {
        Self { hint, ..self }
    }

    pub(crate) fn look(self, look: Look) -> Self {
        Self { look, ..self }
    }

    pub(crate) fn show(
        self,
        ui: &mut Ui,
        workspace: &mut Workspace,
        accept: impl FnOnce(&mut Workspace, String) + 'static,
    ) {
        let own = workspace.entry.take_if(|entry| entry.id == self.id);
        let was_typing = own.is_some();
        let mut text = own.map_or_else(|| self.value.to_owned(), |entry| entry.text);
        let response = ui.add(self.text_edit(ui, &mut text)).accessible_name(self.name);
        if !(was_typing || response.has_focus()) {
            return;
        }
        workspace.accept_entry(ui.ctx());
        let (original, accept) = (self.value.to_owned(), Box::new(accept));
        let area = response.rect.expand(6.0);
        workspace.entry = Some(Entry { id: self.id, area, original, text, accept });
        let is_ended = ui.input(|input| {
            let keys = input.modifiers;
            input.key_pressed(Key::Enter)
                && if self.look == Look::Block { keys.command } else { !keys.shift }
        });
        if is_ended || !response.has_focus() {
            // The rest of this frame still shows the document as it was.
            response.surrender_focus();
            ui.request_repaint();
        }
    }

    fn text_edit<'t>(&self, ui: &Ui, text: &'t mut String) -> TextEdit<'t> {
        let theme = Theme::of(ui);
        let is_hovered = ui.read_response(self.id).is_some_and(|it| it.hovered());
        let (fill, border) = match self.look {
            _ if ui.memory(|memory| memory.has_focus(self.id)) => (theme.surface, theme.accent),
            Look::Quiet | Look::QuietWrapped if !is_hovered => (theme.surface, theme.surface),
            _ => (theme.hover, theme.hover),
        };
        let frame = Frame::new().fill(fill).stroke(Stroke::new(1.0, border));
        let line_break = KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter);
        let edit = match self.look {
            Look::Line | Look::Quiet => TextEdit::singleline(text),
            Look::Wrapped | Look::QuietWrapped => {
                TextEdit::multiline(text).desired_rows(1).return_key(line_break)
            }
            Look::Block => TextEdit::multiline(text).desired_rows(4),
        };
        edit.id(self.id)
            .frame(frame.corner_radius(theme::CORNER).inner_margin(Margin::symmetric(7, 4)))
            .hint_text(self.hint.to_owned())
            .desired_width(ui.available_width())
    }
}
