//! The cells under their frozen headers, and the pointer on them. Only what is in view costs anything.

use egui::style::ScrollAnimation;
use egui::{
    EventFilter, Rect, Response, Role, ScrollArea, Sense, Stroke, StrokeKind, Ui, UiBuilder,
};
use egui::{WidgetInfo, vec2};
use harelkit_model::chart::VertexId;

use super::action::{self, Action};
use super::cell::Cell;
use super::geometry::Geometry;
use super::table::{Spot, Table};
use super::view::{View, grid_id};
use crate::editor::icon::Icon;
use crate::editor::theme::{self, Theme};
use crate::editor::{OpenDocument, widget};

struct Grid<'a> {
    geometry: Geometry,
    table: &'a Table,
    view: &'a mut View,
    open: &'a mut OpenDocument,
    action: Option<Action>,
}

/// Returns what the user asked for, and where the cursor's cell is.
pub(super) fn show(
    ui: &mut Ui,
    table: &Table,
    view: &mut View,
    open: &mut OpenDocument,
) -> (Option<Action>, Rect) {
    let geometry = Geometry::new(ui, table, view.is_transposed);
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
    ScrollArea::both().auto_shrink(false).show_viewport(ui, |ui, viewport| {
        let top_left = ui.max_rect().min;
        ui.allocate_space(geometry.size(table));
        grid.geometry.origin = top_left + geometry.corner;
        grid.geometry.view = viewport.translate(top_left.to_vec2());
        let (events, states) = grid.geometry.margins();
        grid.cells(&clipped(ui, grid.geometry.body()));
        grid.event_headers(&clipped(ui, events));
        grid.state_headers(&clipped(ui, states));
        if std::mem::take(&mut grid.view.must_scroll) {
            let mut wanted = grid.geometry.cell_at(grid.view.cursor);
            wanted.min -= geometry.corner;
            ui.scroll_to_rect_animation(wanted, None, ScrollAnimation::none());
            ui.request_repaint();
        }
    });
    (grid.action, grid.geometry.cell_at(grid.view.cursor))
}

fn clipped(ui: &mut Ui, area: Rect) -> Ui {
    let mut child = ui.new_child(UiBuilder::new().max_rect(area));
    child.shrink_clip_rect(area);
    child
}

fn outline(ui: &Ui, rect: Rect) {
    let stroke = Stroke::new(1.0, Theme::of(ui).line);
    ui.painter().rect_stroke(rect.translate(vec2(-0.5, -0.5)), 0, stroke, StrokeKind::Middle);
}

impl Grid<'_> {
    fn cells(&mut self, ui: &Ui) {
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
        // The cell on which the drag began may have scrolled out of view.
        let pointer =
            ui.input(|it| it.pointer.interact_pos().filter(|_| it.pointer.primary_down()));
        self.view.is_sweeping &= pointer.is_some();
        if let Some(at) = pointer.filter(|_| self.view.is_sweeping) {
            self.view.go_to(self.geometry.spot_at(at, self.table), true);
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
    fn serve(&mut self, ui: &Ui, response: &Response, on_double_click: Action) {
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

    fn event_headers(&mut self, ui: &Ui) {
        for event in self.geometry.visible(self.table).0 {
            let (rect, name) = (self.geometry.event_header(event), self.table.event(event));
            let response = ui.interact(rect, grid_id().with(("event", event)), Sense::CLICK);
            let role = if self.view.is_transposed { Role::ColumnHeader } else { Role::RowHeader };
            response.widget_info(|| WidgetInfo::labeled(role, true, name));
            if response.clicked() || response.secondary_clicked() {
                let from =
                    if ui.input(|it| it.modifiers.shift) { self.view.anchor.event } else { event };
                self.view
                    .select(Spot { event, lane: 0 }, Spot { event: from, ..self.table.last() });
            }
            self.serve(ui, &response, Action::RenameEvent);
            let is_lit = self.view.has_cursor && self.view.events().contains(&event);
            paint_header(ui, &response, name, 12.0, is_lit);
            response.on_hover_text(name);
        }
    }

    fn state_headers(&mut self, ui: &Ui) {
        let (table, lanes) = (self.table, self.geometry.visible(self.table).1);
        for index in lanes.clone() {
            let lane = &table.lanes[index];
            let rect = self.geometry.lane_header(index, lane.bands.len());
            self.state_header(
                ui,
                rect,
                lane.state,
                index..index + 1,
                lane.is_folded.then_some(Icon::ChevronRight),
            );
            for (level, &state) in lane.bands.iter().enumerate() {
                let is_under = |it: &usize| table.lanes[*it].bands.get(level) == Some(&state);
                if index == lanes.start || !is_under(&(index - 1)) {
                    let end = (index..lanes.end).take_while(is_under).count() + index;
                    let rect = self.geometry.band(&(index..end), level).intersect(ui.clip_rect());
                    self.state_header(
                        ui,
                        rect,
                        state,
                        table.lanes_within(state),
                        Some(Icon::ChevronDown),
                    );
                }
            }
        }
    }

    /// A composite state has a chevron, which folds or unfolds it.
    fn state_header(
        &mut self,
        ui: &Ui,
        rect: Rect,
        state: VertexId,
        lanes: std::ops::Range<usize>,
        chevron: Option<Icon>,
    ) {
        let chart = &self.table.chart;
        let Some(node) = chart[state].node else { return };
        let id = grid_id().with((state, chevron.is_some(), rect.min.x as i32, rect.min.y as i32));
        let response = ui.interact(rect, id, Sense::CLICK);
        let role = if self.view.is_transposed { Role::RowHeader } else { Role::ColumnHeader };
        response.widget_info(|| WidgetInfo::labeled(role, true, chart.path(state)));
        if response.clicked() || response.secondary_clicked() {
            let extends = ui.input(|it| it.modifiers.shift);
            let far = if extends { self.view.anchor.lane } else { lanes.end - 1 };
            self.view.select(
                Spot { event: 0, lane: lanes.start },
                Spot { lane: far, ..self.table.last() },
            );
            self.view.composite = chevron.filter(|_| !extends).map(|_| node);
            self.view.reveal_elements(&[node.into()], self.open);
        }
        self.serve(ui, &response, Action::RenameState);
        let is_lit = self.open.selection.contains(node)
            || self.view.has_cursor
                && chevron != Some(Icon::ChevronDown)
                && self.view.lanes().contains(&lanes.start);
        paint_header(
            ui,
            &response,
            &chart[state].name,
            if chevron.is_some() { 22.0 } else { 8.0 },
            is_lit,
        );
        crate::editor::simulator::light_header(ui, rect, self.open, chart, state);
        response.on_hover_ui(|ui| drop(ui.label(chart.path(state))));
        let Some(icon) = chevron else { return };
        let handle = Rect::from_center_size(text_start(rect) + vec2(12.0, 0.0), vec2(20.0, 20.0));
        let toggle = ui.interact(handle, id.with("fold"), Sense::CLICK);
        let verb = if icon == Icon::ChevronDown { "Fold" } else { "Unfold" };
        toggle.widget_info(|| {
            WidgetInfo::labeled(
                Role::Button,
                true,
                format!("{verb} {} in the matrix", chart[state].name),
            )
        });
        let theme = Theme::of(ui);
        icon.paint(
            ui.painter(),
            handle.center(),
            11.0,
            if toggle.hovered() { theme.accent } else { theme.muted },
        );
        if toggle.clicked() && !self.view.narrowing.folded.remove(&node) {
            self.view.narrowing.folded.insert(node);
        }
    }
}

/// A header that spans several rows has its name in the first.
fn text_start(header: Rect) -> egui::Pos2 {
    header.min + vec2(0.0, header.height().min(40.0) / 2.0)
}

fn paint_header(ui: &Ui, response: &Response, name: &str, indent: f32, is_lit: bool) {
    let (theme, rect) = (Theme::of(ui), response.rect);
    let (fill, color) = if is_lit {
        (theme.accent_wash, theme.accent)
    } else {
        (widget::hover_fill(ui, response), theme.text)
    };
    ui.painter().rect_filled(rect.shrink(0.5), 0, fill);
    outline(ui, rect);
    let font = theme::strong(theme::SMALL_TEXT);
    let text = widget::one_line(ui.painter(), name, font, color, rect.width() - indent - 4.0);
    ui.painter().galley(text_start(rect) + vec2(indent, -text.size().y / 2.0), text, color);
}
