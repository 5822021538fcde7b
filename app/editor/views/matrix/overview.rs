//! Paints cells that are too small for symbols as patches of colour, in one mesh.

use egui::{Mesh, Rect, Stroke, StrokeKind, Ui, Vec2};

use super::grid::Grid;
use super::look::Look;
use super::table::Spot;
use crate::editor::widgets::theme::Theme;

/// Where cells are smaller, one stands for its neighbours. Ranked cells are always shown.
const SMALLEST_PATCH: f32 = 3.0;
/// From this size on, cells are set apart by a line.
const WITH_GAPS: f32 = 6.0;

impl Grid<'_> {
    pub(super) fn paint_overview(&self, ui: &Ui) {
        let (table, geometry, theme) = (self.table, &self.geometry, Theme::of(ui));
        let (events, lanes) = geometry.visible(table);
        let [lane_step, event_step] =
            <[f32; 2]>::from(geometry.pitches()).map(|it| (SMALLEST_PATCH / it).ceil() as usize);
        let gap = if geometry.cell.min_elem() >= WITH_GAPS { 0.5 } else { 0.0 };
        let mut mesh = Mesh::default();
        for lane in lanes.clone().step_by(lane_step) {
            for event in events.clone().step_by(event_step) {
                let Some(status) = table.status(Spot { event, lane }) else { continue };
                let last = Spot {
                    event: (event + event_step).min(events.end) - 1,
                    lane: (lane + lane_step).min(lanes.end) - 1,
                };
                let rect = geometry.cell_at(Spot { event, lane }).union(geometry.cell_at(last));
                mesh.add_colored_rect(rect.shrink(gap), Look::of(status, theme).patch);
            }
        }
        let seen = |rect: Rect| {
            Rect::from_center_size(rect.center(), rect.size().max(Vec2::splat(WITH_GAPS)))
        };
        for &(spot, _) in &table.suspects {
            mesh.add_colored_rect(seen(geometry.cell_at(spot)), Look::of_suspect(theme).patch);
        }
        ui.painter().add(mesh);
        if self.view.has_cursor {
            let selected =
                geometry.cell_at(self.view.cursor).union(geometry.cell_at(self.view.anchor));
            ui.painter().rect_stroke(
                seen(selected),
                1,
                Stroke::new(2.0, theme.accent),
                StrokeKind::Outside,
            );
        }
    }
}
