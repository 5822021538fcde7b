//! Lays out the matrix under frozen headers. Only what is in view costs anything.

use std::ops::Range;

use egui::{FontId, Pos2, Rect, Role, ScrollArea, Sense, Stroke, Ui, UiBuilder, Vec2, WidgetInfo};
use egui::{pos2, vec2};
use harelkit_model::Chart;
use harelkit_model::chart::VertexId;

use super::cell::Cell;
use crate::editor::theme::{self, Theme};
use crate::editor::{OpenDocument, widget};

const ROW_HEIGHT: f32 = 40.0;
const HEADER_HEIGHT: f32 = 42.0;
const COLUMN_WIDTHS: egui::Rangef = egui::Rangef { min: 92.0, max: 170.0 };
/// Long names widen the columns no further than this.
const WIDTH_FOR_NAMES: f32 = 136.0;
const EVENT_WIDTHS: egui::Rangef = egui::Rangef { min: 64.0, max: 190.0 };
const MARGIN: f32 = 14.0;

/// Where the cells are on the screen.
struct Grid {
    /// The top left of the first cell, wherever that has been scrolled to.
    origin: Pos2,
    cell: Vec2,
    /// What the headers leave of the view.
    body: Rect,
    rows: Range<usize>,
    columns: Range<usize>,
}

impl Grid {
    fn cell_at(&self, row: usize, column: usize) -> Rect {
        Rect::from_min_size(self.origin + vec2(column as f32, row as f32) * self.cell, self.cell)
    }
}

pub(super) fn show(ui: &mut Ui, open: &mut OpenDocument) {
    let (chart, matrix) = (open.chart(), open.matrix());
    let (rows, columns) = (matrix.events().len(), matrix.states().len());
    let events = matrix.events().iter().map(|&event| &chart[event]);
    let event_width = EVENT_WIDTHS.clamp(widest(ui, events)).min(ui.available_width() * 0.4);
    let corner = vec2(event_width, HEADER_HEIGHT);
    let spare = ui.available_width() - corner.x - ui.spacing().scroll.allocated_width() - 2.0;
    let names = matrix.states().iter().map(|&state| &chart[state].name);
    let width = (spare / columns as f32).floor().max(widest(ui, names).min(WIDTH_FOR_NAMES));
    let cell = vec2(COLUMN_WIDTHS.clamp(width), ROW_HEIGHT);
    ScrollArea::both().auto_shrink(false).show_viewport(ui, |ui, viewport| {
        let top_left = ui.max_rect().min;
        ui.allocate_space(corner + vec2(columns as f32, rows as f32) * cell);
        let view = viewport.translate(top_left.to_vec2());
        let (first, last) =
            (viewport.min.to_vec2() / cell, (viewport.max.to_vec2() - corner) / cell);
        let grid = Grid {
            origin: top_left + corner,
            cell,
            body: Rect::from_min_max(view.min + corner, view.max),
            rows: first.y as usize..rows.min(last.y.ceil() as usize),
            columns: first.x as usize..columns.min(last.x.ceil() as usize),
        };
        lines(ui, &grid, view);
        let body = clipped(ui, grid.body);
        for row in grid.rows.clone() {
            for column in grid.columns.clone() {
                Cell::new(&chart, &matrix, row, column).show(
                    &body,
                    grid.cell_at(row, column),
                    open,
                );
            }
        }
        let left = clipped(ui, view.with_min_y(grid.body.top()).with_max_x(grid.body.left()));
        for row in grid.rows.clone() {
            let rect = Rect::from_x_y_ranges(
                view.left()..=grid.body.left(),
                grid.cell_at(row, 0).y_range(),
            );
            event_header(&left, rect, row, &chart[matrix.events()[row]]);
        }
        let top = clipped(ui, view.with_min_x(grid.body.left()).with_max_y(grid.body.top()));
        for column in grid.columns.clone() {
            let rect = Rect::from_x_y_ranges(
                grid.cell_at(0, column).x_range(),
                view.top()..=grid.body.top(),
            );
            state_header(&top, rect, open, &chart, matrix.states()[column]);
        }
    });
}

fn clipped(ui: &mut Ui, area: Rect) -> Ui {
    let mut child = ui.new_child(UiBuilder::new().max_rect(area));
    child.shrink_clip_rect(area);
    child
}

/// The width of a header for the longest of these names.
fn widest<'a>(ui: &Ui, names: impl Iterator<Item = &'a String>) -> f32 {
    let longest = names.max_by_key(|name| name.len()).cloned().unwrap_or_default();
    let font = theme::strong(theme::SMALL_TEXT);
    let width = ui.painter().layout_no_wrap(longest, font, Theme::of(ui).text).size().x;
    (width + 2.0 * MARGIN).ceil()
}

fn lines(ui: &Ui, grid: &Grid, view: Rect) {
    let stroke = Stroke::new(1.0, Theme::of(ui).line);
    let end = grid.cell_at(grid.rows.end, grid.columns.end).min;
    let rows = grid.rows.clone().map(|row| grid.cell_at(row, 0).bottom());
    for y in rows.filter(|&y| y > grid.body.top()).chain([view.top() + 0.5, grid.body.top()]) {
        ui.painter().hline(view.left()..=end.x, y, stroke);
    }
    let columns = grid.columns.clone().map(|column| grid.cell_at(0, column).right());
    for x in columns.filter(|&x| x > grid.body.left()).chain([grid.body.left()]) {
        ui.painter().vline(x, view.top()..=end.y, stroke);
    }
}

fn event_header(ui: &Ui, rect: Rect, row: usize, name: &str) {
    let (font, color) = (theme::strong(theme::SMALL_TEXT), Theme::of(ui).text);
    let text = widget::one_line(ui.painter(), name, font, color, rect.width() - MARGIN - 4.0);
    let response = ui.interact(rect, ui.unique_id().with(row), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::RowHeader, true, name));
    if text.elided {
        response.on_hover_text(name);
    }
    ui.painter().galley(rect.left_center() + vec2(MARGIN, -text.size().y / 2.0), text, color);
}

/// The state's name, under that of its parent.
fn state_header(ui: &Ui, rect: Rect, open: &mut OpenDocument, chart: &Chart, state: VertexId) {
    let theme = Theme::of(ui);
    let response = ui.interact(rect, ui.unique_id().with(state), Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(Role::ColumnHeader, true, chart.path(state)));
    let node = chart[state].node;
    let is_selected = node.is_some_and(|it| open.is_in_selection(it));
    let fill = if is_selected { theme.accent_wash } else { widget::hover_fill(ui, &response) };
    ui.painter().rect_filled(rect.shrink(0.5), 0, fill);
    crate::editor::simulator::light_header(ui, rect, open, chart, state);
    let parent = chart[state].parent.and_then(|it| chart.shown_as(it));
    let color = if is_selected { theme.accent } else { theme.text };
    let lines = [
        (parent.map_or("", |it| &chart[it].name), FontId::proportional(11.0), theme.muted, 7.0),
        (&chart[state].name, theme::strong(theme::SMALL_TEXT), color, 21.0),
    ];
    for (text, font, color, down) in lines {
        let text = widget::one_line(ui.painter(), text, font, color, rect.width() - 12.0);
        ui.painter().galley(pos2(rect.left() + 8.0, rect.top() + down), text, color);
    }
    let response = response.on_hover_ui(|ui| drop(ui.label(chart.path(state))));
    if let Some(node) = node.filter(|_| response.clicked()) {
        open.reveal(node.into());
    }
}
