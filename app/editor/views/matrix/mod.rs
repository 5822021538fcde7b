//! The transition matrix beside the canvas, which is edited like a spreadsheet.
//!
//! What it shows may be a moment older than the document. So it names a cell by node and event,
//! and every edit is worked out from the document as it is.

mod action;
mod bars;
mod cell;
mod change;
mod clipboard;
mod deciding;
mod gap_list;
mod geometry;
mod grid;
mod header;
mod keyboard;
mod look;
mod next_gap;
mod overview;
mod simulation;
mod table;
mod typing;
mod view;

use egui::{Context, Frame, Margin, Panel, Ui, vec2};

use crate::editor::workspace::OpenDocument;
pub(crate) use action::{Action, keys, without_cursor};
pub(crate) use view::View;

impl View {
    /// Gives the keyboard to the cells.
    pub(crate) fn focus(&mut self, context: &Context) {
        self.is_wanted = true;
        context.memory_mut(|memory| memory.request_focus(view::grid_id()));
    }

    /// Performs an action on the table of the latest analysis.
    pub(crate) fn perform_now(
        &mut self,
        action: Action,
        context: &Context,
        open: &mut OpenDocument,
    ) {
        let table = self.table(open);
        self.perform(action, context, &table, open);
    }

    /// The most that its panel has a use for. `None` while a filter hides what it would need.
    pub(crate) fn needed_width(&self) -> Option<f32> {
        const WIDTH_OF_BARS: f32 = 500.0;
        let (geometry, _) = self.geometry.filter(|_| self.narrowing == Default::default())?;
        Some(geometry.needed_width.max(WIDTH_OF_BARS))
    }

    pub(crate) fn show(&mut self, ui: &mut Ui, open: &mut OpenDocument) {
        let table = self.table(open);
        self.follow_canvas(&table, open, ui.memory(|memory| memory.has_focus(view::grid_id())));
        ui.spacing_mut().item_spacing.y = 0.0;
        let asked = bars::top(ui, &table, self, open);
        let footer =
            Panel::bottom("legend").frame(Frame::new().inner_margin(Margin::symmetric(8, 6)));
        let asked =
            footer.resizable(false).show(ui, |ui| bars::bottom(ui, &table, self)).inner.or(asked);
        let area = ui.available_rect_before_wrap();
        let (chosen, cursor) = if self.lists_gaps {
            (gap_list::show(ui, &table), area)
        } else {
            grid::show(ui, &table, self, open)
        };
        if table.is_empty() && !self.lists_gaps {
            bars::guidance(ui, area, &table, open);
        }
        self.show_typing(ui, area.shrink2(vec2(0.0, 20.0)).clamp(cursor.left_bottom()), open);
        if let Some(action) = asked.or(chosen) {
            self.perform(action, ui.ctx(), &table, open);
        }
        if table.narrowing != self.narrowing || self.awaited.is_some() {
            ui.request_repaint();
        }
    }
}
