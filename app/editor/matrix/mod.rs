//! The transition matrix beside the canvas, which is edited like a spreadsheet.
//!
//! What it shows may be a moment older than the document. So it names a cell by node and event,
//! and every edit is worked out from the document as it is.

mod action;
mod bars;
mod cell;
mod change;
mod clipboard;
mod geometry;
mod grid;
mod header;
mod keyboard;
mod look;
mod table;
mod typing;
mod view;

use egui::{Context, Frame, Margin, Panel, Ui, vec2};

use super::OpenDocument;
pub(crate) use action::{Action, keys, without_cursor};
pub(crate) use view::View;

/// Lends out a document's view beside the document.
fn with_view(open: &mut OpenDocument, work: impl FnOnce(&mut View, &mut OpenDocument)) {
    let mut view = std::mem::take(&mut open.matrix_view);
    work(&mut view, open);
    open.matrix_view = view;
}

pub(crate) fn take_keys(context: &Context, open: &mut OpenDocument) {
    with_view(open, |view, open| view.take_keys(context, open));
}

/// Keeps what is being typed.
pub(crate) fn settle(open: &mut OpenDocument) {
    with_view(open, View::settle);
}

/// Gives the keyboard to the cells.
pub(crate) fn focus(context: &Context, open: &mut OpenDocument) {
    open.matrix_view.is_wanted = true;
    context.memory_mut(|memory| memory.request_focus(view::grid_id()));
}

pub(crate) fn perform(action: Action, context: &Context, open: &mut OpenDocument) {
    with_view(open, |view, open| {
        let table = view.table(open);
        view.perform(action, context, &table, open);
    });
}

pub(crate) fn show(ui: &mut Ui, open: &mut OpenDocument) {
    with_view(open, |view, open| {
        let table = view.table(open);
        view.follow_canvas(&table, open, ui.memory(|memory| memory.has_focus(view::grid_id())));
        ui.spacing_mut().item_spacing.y = 0.0;
        let asked = bars::top(ui, &table, view, open);
        let footer =
            Panel::bottom("legend").frame(Frame::new().inner_margin(Margin::symmetric(8, 6)));
        footer.resizable(false).show(ui, |ui| bars::bottom(ui, &table, view));
        let area = ui.available_rect_before_wrap();
        let (chosen, cursor) = grid::show(ui, &table, view, open);
        if table.is_empty() {
            bars::guidance(ui, area, &table, open);
        }
        view.show_typing(ui, area.shrink2(vec2(0.0, 20.0)).clamp(cursor.left_bottom()), open);
        if let Some(action) = asked.or(chosen) {
            view.perform(action, ui.ctx(), &table, open);
        }
        if table.narrowing != view.narrowing || view.awaited.is_some() {
            ui.request_repaint();
        }
    });
}
