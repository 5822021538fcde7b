//! What opens over the window for a moment, and takes all input while it does.

use egui::{Align2, Id, Key, Modal, Modifiers, Ui, vec2};

use super::picker::{Picker, Scope};
use super::shortcuts;
use crate::editor::Editor;
use crate::editor::theme::Theme;

pub(crate) enum Overlay {
    Picker(Picker),
    Shortcuts,
}

impl Overlay {
    pub(crate) fn commands() -> Self {
        Self::Picker(Picker::new(Scope::Commands))
    }

    pub(crate) fn search() -> Self {
        Self::Picker(Picker::new(Scope::Drawing))
    }
}

pub(crate) fn overlay(ui: &Ui, editor: &mut Editor) {
    let Some(mut overlay) = editor.overlay.take() else { return };
    let theme = Theme::of(ui);
    let id = Id::unique(("overlay", matches!(overlay, Overlay::Shortcuts)));
    let area = Modal::default_area(id).anchor(Align2::CENTER_TOP, vec2(0.0, 64.0));
    let modal = Modal::new(id).area(area).frame(theme.card().inner_margin(8));
    let shown =
        modal.backdrop_color(theme.backdrop.gamma_multiply(0.6)).show(
            ui,
            |ui| match &mut overlay {
                Overlay::Picker(picker) => picker.show(ui, editor),
                Overlay::Shortcuts => {
                    shortcuts::sheet(ui);
                    None
                }
            },
        );
    let is_left = ui.input_mut(|input| {
        input.consume_key(Modifiers::NONE, Key::Escape)
            || input.consume_key(Modifiers::NONE, Key::F1)
    });
    match shown.inner {
        Some(picked) => picked.carry_out(editor),
        None if is_left || shown.backdrop_response.clicked() => {}
        None => return editor.overlay = Some(overlay),
    }
    ui.memory_mut(egui::Memory::stop_text_input);
    ui.request_repaint();
}
