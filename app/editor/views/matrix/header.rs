//! Paints the frozen headers of the matrix, and handles the pointer on them.

use std::f32::consts::FRAC_PI_2;

use egui::epaint::TextShape;
use egui::{Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};
use harelkit_model::chart::VertexId;

use super::action::Action;
use super::grid::{Grid, outline};
use super::table::Spot;
use super::view::grid_id;
use crate::editor::widgets;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};

impl Grid<'_> {
    pub(super) fn event_headers(&mut self, ui: &Ui) {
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

    pub(super) fn state_headers(&mut self, ui: &Ui) {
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
        let node = chart[state].node;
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
            self.view.composite = node.filter(|_| chevron.is_some() && !extends);
            self.view.reveal_elements(node.map(Into::into).as_slice(), self.open);
        }
        self.serve(ui, &response, Action::RenameState);
        let is_lit = node.is_some_and(|it| self.open.selection.contains(it))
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
        super::simulation::light_header(ui, rect, self.open, chart, state);
        response.on_hover_ui(|ui| drop(ui.label(chart.path(state))));
        let Some((icon, node)) = chevron.zip(node) else { return };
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

/// Where a header's text starts. One that spans several rows has its name in the first.
fn text_start(header: Rect) -> egui::Pos2 {
    header.min + vec2(0.0, header.height().min(if is_upright(header) { 24.0 } else { 40.0 }) / 2.0)
}

/// Whether its name runs upwards.
fn is_upright(header: Rect) -> bool {
    header.width() < 60.0 && header.height() > 60.0
}

fn paint_header(ui: &Ui, response: &Response, name: &str, indent: f32, is_lit: bool) {
    let (theme, rect) = (Theme::of(ui), response.rect);
    let (fill, color) = if is_lit {
        (theme.accent_wash, theme.accent)
    } else {
        (widgets::hover_fill(ui, response), theme.text)
    };
    ui.painter().rect_filled(rect.shrink(0.5), 0, fill);
    outline(ui, rect);
    let font = theme::strong(theme::SMALL_TEXT);
    let room = if is_upright(rect) { rect.height() } else { rect.width() } - indent - 4.0;
    if room < 14.0 {
        return;
    }
    let set = |name: &str| widgets::one_line(ui.painter(), name, font.clone(), color, room);
    // The end of a dotted path is what tells it from the others.
    let tails =
        name.match_indices('.').take(8).map(|(at, _)| set(&format!("…{}", &name[at + 1..])));
    let text =
        [set(name)].into_iter().chain(tails).find(|it| !it.elided).unwrap_or_else(|| set(name));
    if !is_upright(rect) {
        return ui.painter().galley(
            text_start(rect) + vec2(indent, -text.size().y / 2.0),
            text,
            color,
        );
    }
    // Under a chevron it hangs from the top, and otherwise it stands on its cells.
    let foot =
        if indent > 12.0 { rect.top() + indent + text.size().x } else { rect.bottom() - 6.0 };
    let corner = egui::pos2(rect.left() + 12.0 - text.size().y / 2.0, foot);
    ui.painter().add(TextShape::new(corner.round(), text, color).with_angle(-FRAC_PI_2));
}
