//! Paints the cells under their frozen headers, and handles the pointer on them. Only visible cells
//! are processed.

use egui::style::ScrollAnimation;
use egui::{
    EventFilter, Rect, Response, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, UiBuilder,
};
use egui::{WidgetInfo, vec2};

use super::action::{self, Action};
use super::cell::Cell;
use super::geometry::Geometry;
use super::table::{Spot, Table};
use super::view::{View, grid_id};
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::OpenDocument;

pub(super) struct Grid<'a> {
    pub(super) geometry: Geometry,
    pub(super) table: &'a Table,
    pub(super) view: &'a mut View,
    pub(super) open: &'a mut OpenDocument,
    action: Option<Action>,
}

/// Returns what the user asked for, and where the cursor's cell is.
pub(super) fn show(
    ui: &mut Ui,
    table: &Table,
    view: &mut View,
    open: &mut OpenDocument,
) -> (Option<Action>, Rect) {
    let (geometry, scroll_area) = zoomed(ui, table, view);
    let focus = ui.interact(ui.available_rect_before_wrap(), grid_id(), Sense::FOCUSABLE);
    focus.widget_info(|| WidgetInfo::labeled(Role::Grid, true, "Cells"));
    let filter = EventFilter {
        tab: true,
        horizontal_arrows: true,
        vertical_arrows: true,
        ..EventFilter::default()
    };
    ui.memory_mut(|memory| memory.set_focus_lock_filter(grid_id(), filter));
    view.has_cursor |= focus.has_focus();
    let mut grid = Grid { geometry, table, view, open, action: None };
    scroll_area.show_viewport(ui, |ui, viewport| {
        let top_left = ui.max_rect().min;
        ui.allocate_space(geometry.size(table));
        grid.geometry.origin = top_left + geometry.corner;
        grid.geometry.view = viewport.translate(top_left.to_vec2());
        let (events, states) = grid.geometry.margins();
        grid.view.geometry.iter_mut().for_each(|it| it.0 = grid.geometry);
        grid.cells(&clipped(ui, grid.geometry.body()));
        grid.event_headers(&clipped(ui, events));
        grid.state_headers(&clipped(ui, states));
        let mut cursor = grid.geometry.cell_at(grid.view.cursor);
        cursor.min -= geometry.corner;
        let active =
            grid.view.follow_run(table, grid.open).map(|it| grid.geometry.room_for_lane(it));
        if let Some(wanted) =
            std::mem::take(&mut grid.view.must_scroll).then_some(cursor).or(active)
        {
            ui.scroll_to_rect_animation(wanted, None, ScrollAnimation::none());
            ui.request_repaint();
        }
    });
    (grid.action, grid.geometry.cell_at(grid.view.cursor))
}

/// Follows Ctrl+wheel and a pinch. While the zoom changes, the cell under the pointer stays put, or
/// else the cursor's.
fn zoomed(ui: &Ui, table: &Table, view: &mut View) -> (Geometry, ScrollArea) {
    let area = ui.available_rect_before_wrap();
    let pointer = ui.input(|it| it.pointer.hover_pos()).filter(|_| ui.rect_contains_pointer(area));
    let factor = ui.input(|it| it.zoom_delta());
    if let Some((last, _)) = view.geometry.filter(|it| pointer.is_some() && it.0.zoom_range > 1.0) {
        view.zoom = (view.zoom + factor.ln() / last.zoom_range.ln()).clamp(0.0, 1.0);
    }
    let seconds = if factor == 1.0 { ui.style().animation_time } else { 0.0 };
    let zoom = ui.ctx().animate_value_with_time(grid_id().with("zoom"), view.zoom, seconds);
    let geometry = Geometry::new(ui, table, view.is_transposed, zoom);
    let mut scroll_area = ScrollArea::both().auto_shrink(false);
    if let Some((last, _)) = view.geometry.replace((geometry, zoom)).filter(|it| it.1 != zoom) {
        let at = pointer.filter(|_| factor != 1.0).unwrap_or(last.cell_at(view.cursor).center());
        scroll_area =
            scroll_area.scroll_offset(geometry.offset_keeping(&last, last.body().clamp(at)));
    }
    (geometry, scroll_area)
}

fn clipped(ui: &mut Ui, area: Rect) -> Ui {
    let mut child = ui.new_child(UiBuilder::new().max_rect(area));
    child.shrink_clip_rect(area);
    child
}

pub(super) fn outline(ui: &Ui, rect: Rect) {
    let stroke = Stroke::new(1.0, Theme::of(ui).line);
    ui.painter().rect_stroke(rect.translate(vec2(-0.5, -0.5)), 0, stroke, StrokeKind::Middle);
}

impl Grid<'_> {
    fn cells(&mut self, ui: &Ui) {
        if self.table.is_empty() {
            return;
        }
        if self.geometry.has_symbols() {
            self.large_cells(ui)
        } else {
            self.small_cells(ui)
        }
        // The cell on which the drag began may have scrolled out of view.
        let pointer =
            ui.input(|it| it.pointer.interact_pos().filter(|_| it.pointer.primary_down()));
        self.view.is_sweeping &= pointer.is_some();
        if let Some(at) = pointer.filter(|_| self.view.is_sweeping) {
            self.view.go_to(self.geometry.spot_at(at, self.table), true);
        }
    }

    fn large_cells(&mut self, ui: &Ui) {
        let (events, lanes) = self.geometry.visible(self.table);
        for spot in events.flat_map(|event| lanes.clone().map(move |lane| Spot { event, lane })) {
            let (cell, rect) = (Cell::new(self.table, spot), self.geometry.cell_at(spot));
            let response = ui.interact(rect, grid_id().with(spot), Sense::CLICK | Sense::DRAG);
            response.widget_info(|| WidgetInfo::labeled(Role::Cell, true, cell.title()));
            self.point_at_cell(ui, &response, spot);
            outline(ui, rect);
            cell.paint(ui, &response, self.view, self.open);
            if !self.view.is_typing() {
                response.on_hover_ui(|ui| cell.explain(ui));
            }
        }
    }

    /// One widget stands for them all.
    fn small_cells(&mut self, ui: &Ui) {
        self.paint_overview(ui);
        let all =
            self.geometry.cell_at(Spot::default()).union(self.geometry.cell_at(self.table.last()));
        let response = ui.interact(all, grid_id().with("overview"), Sense::CLICK | Sense::DRAG);
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, "Overview of the cells"));
        let pressed = ui.input(|it| it.pointer.press_origin()).filter(|_| response.drag_started());
        let at = pressed.or(response.interact_pointer_pos()).or(response.hover_pos());
        let spot = at.map_or(self.view.cursor, |it| self.geometry.spot_at(it, self.table));
        self.point_at_cell(ui, &response, spot);
        if !self.view.is_typing() {
            response.on_hover_ui_at_pointer(|ui| Cell::new(self.table, spot).explain(ui));
        }
    }

    fn point_at_cell(&mut self, ui: &Ui, response: &Response, spot: Spot) {
        let is_aside = response.secondary_clicked() && !self.view.contains(spot);
        self.view.is_sweeping |= response.drag_started_by(egui::PointerButton::Primary);
        if response.clicked() || response.drag_started() || is_aside {
            self.view.go_to(spot, ui.input(|input| input.modifiers.shift));
            self.view.reveal(self.table, self.open);
        }
        self.serve(ui, response, Action::Edit);
    }

    /// What cells and headers have in common: the focus, a double click and the context menu.
    pub(super) fn serve(&mut self, ui: &Ui, response: &Response, on_double_click: Action) {
        if response.clicked()
            || response.dragged()
            || response.drag_stopped()
            || response.secondary_clicked()
        {
            ui.memory_mut(|memory| memory.request_focus(grid_id()));
        }
        if response.double_clicked() {
            self.action = Some(on_double_click);
        }
        response.context_menu(|ui| self.action = action::menu(ui).or(self.action));
    }
}
