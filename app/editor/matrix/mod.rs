//! The transition matrix beside the canvas: events are rows, and states are columns.

mod cell;
mod grid;
mod look;

use egui::{Frame, Margin, Panel, RichText, Sense, Ui};
use harelkit_model::Matrix;
use harelkit_model::matrix::Status;

use super::theme::{self, Theme};
use super::{OpenDocument, widget};
use look::Look;

pub(crate) fn show(ui: &mut Ui, open: &mut OpenDocument) {
    let matrix = open.matrix();
    let has_cells = !matrix.states().is_empty() && !matrix.events().is_empty();
    ui.spacing_mut().item_spacing.y = 0.0;
    widget::panel_heading(ui, "Matrix", |ui| {
        if has_cells {
            summary(ui, &matrix);
        }
    });
    if !has_cells {
        let text = "Label a transition with an event,\nand see here which states do not handle it.";
        return widget::placeholder(ui, text);
    }
    let frame = Frame::new().inner_margin(Margin::symmetric(8, 8));
    Panel::bottom("legend").frame(frame).resizable(false).show(ui, |ui| legend(ui, &matrix));
    grid::show(ui, open);
}

fn summary(ui: &mut Ui, matrix: &Matrix) {
    let theme = Theme::of(ui);
    let (states, events) = (matrix.states().len(), matrix.events().len());
    let size = format!("{} × {}", widget::count(events, "event"), widget::count(states, "state"));
    ui.label(RichText::new(size).size(theme::SMALL_TEXT).weak());
    let (color, fill, text) = match matrix.count(Status::Undefined) {
        0 => (theme.success, theme.success.gamma_multiply(0.14), "No undefined cells".to_owned()),
        number => (theme.warning, theme.warning_wash, widget::count(number, "undefined cell")),
    };
    ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
        let pill = Frame::new().fill(fill).corner_radius(11);
        pill.inner_margin(Margin::symmetric(10, 0)).show(ui, |ui| {
            ui.label(RichText::new(text).font(theme::strong(theme::SMALL_TEXT)).color(color));
        });
    });
}

/// The statuses that occur, with their counts.
fn legend(ui: &mut Ui, matrix: &Matrix) {
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.horizontal_wrapped(|ui| {
        for status in Status::ALL.into_iter().filter(|&it| matrix.count(it) > 0) {
            let look = Look::of(status, Theme::of(ui));
            let text = format!("{} {}", matrix.count(status), look::name(status));
            let chip = widget::chip(ui, look.icon, look.color, &text, Sense::hover());
            chip.on_hover_text(status.meaning());
        }
    });
}
