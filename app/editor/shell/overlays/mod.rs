//! Shows the command palette, the search in the drawing, and the list of keyboard shortcuts.

mod picker;
mod shortcuts;

use egui::{Align2, Id, Key, Modal, Modifiers, Ui, vec2};

use super::{Editor, Overlay};
use crate::editor::widgets::theme::Theme;
pub(super) use picker::Picker;
use picker::Scope;

pub(super) fn show(ui: &Ui, editor: &mut Editor) {
    let Some(overlay) = editor.overlay.take() else { return };
    let mut picker = std::mem::take(&mut editor.picker);
    let theme = Theme::of(ui);
    let id = Id::unique(("overlay", matches!(overlay, Overlay::Shortcuts)));
    let area = Modal::default_area(id).anchor(Align2::CENTER_TOP, vec2(0.0, 64.0));
    let modal = Modal::new(id).area(area).frame(theme.card().inner_margin(8));
    let shown =
        modal.backdrop_color(theme.backdrop.gamma_multiply(0.6)).show(ui, |ui| match overlay {
            Overlay::Commands => picker.show(ui, editor, Scope::Commands),
            Overlay::Search => picker.show(ui, editor, Scope::Drawing),
            Overlay::Target => picker.show(ui, editor, Scope::Targets),
            Overlay::Shortcuts => {
                shortcuts::sheet(ui);
                None
            }
        });
    let is_left = ui.input_mut(|input| {
        input.consume_key(Modifiers::NONE, Key::Escape)
            || input.consume_key(Modifiers::NONE, Key::F1)
    });
    match shown.inner {
        Some(picked) => picked.carry_out(editor),
        None if is_left || shown.backdrop_response.clicked() => {}
        None => return (editor.overlay, editor.picker) = (Some(overlay), picker),
    }
    ui.memory_mut(egui::Memory::stop_text_input);
    ui.request_repaint();
}
