//! Paints the frozen headers of the matrix, and handles the pointer on them.

use std::f32::consts::FRAC_PI_2;
use std::ops::Range;

use egui::epaint::TextShape;
use egui::{FontId, Rect, Response, Role, Sense, Ui, WidgetInfo, vec2};
use harelkit_model::chart::VertexId;

use super::action::Action;
use super::geometry::WITH_NAME;
use super::grid::{Grid, outline};
use super::table::Spot;
use super::view::grid_id;
use crate::editor::widgets;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};

impl Grid<'_> {
    /// Rows that are too thin for their names share that of the group that uses their events.
    pub(super) fn event_headers(&mut self, ui: &Ui) {
        let (table, visible) = (self.table, self.geometry.visible(self.table).0);
        let has_names = self.geometry.pitches().1 >= WITH_NAME;
        let mut next = visible.start;
        while next < visible.end {
            let is_same =
                |&it: &usize| it == next || !has_names && table.home(it) == table.home(next);
            let events = next..next + (next..visible.end).take_while(is_same).count();
            let name = match table.home(next) {
                _ if has_names => table.row_title(next),
                None => "(no event)".to_owned(),
                Some(VertexId::ROOT) => widgets::count(events.len(), "event"),
                Some(group) => table.gaps.titles.get(group),
            };
            next = events.end;
            self.event_header(ui, events, &name);
        }
    }

    fn event_header(&mut self, ui: &Ui, events: Range<usize>, name: &str) {
        let rect = self.geometry.event_header(&events).intersect(ui.clip_rect().expand(40.0));
        let response = ui.interact(rect, grid_id().with(("event", events.start)), Sense::CLICK);
        let role = if self.view.is_transposed { Role::ColumnHeader } else { Role::RowHeader };
        response.widget_info(|| WidgetInfo::labeled(role, true, name));
        if response.clicked() || response.secondary_clicked() {
            let from = if ui.input(|it| it.modifiers.shift) {
                self.view.anchor.event
            } else {
                events.end - 1
            };
            self.view.select(
                Spot { event: events.start, lane: 0 },
                Spot { event: from, ..self.table.last() },
            );
        }
        self.serve(ui, &response, Action::RenameEvent);
        let is_lit = self.view.has_cursor && self.view.events().contains(&events.start);
        let is_upright = self.view.is_transposed && self.geometry.is_upright;
        Header { name, number: None, has_chevron: false, is_lit, is_upright }.paint(ui, &response);
        response.on_hover_text(name);
    }

    pub(super) fn state_headers(&mut self, ui: &Ui) {
        let (table, visible) = (self.table, self.geometry.visible(self.table).1);
        let pitch = self.geometry.pitches().0;
        for index in visible.clone() {
            let lane = &table.lanes[index];
            if pitch >= WITH_NAME {
                let rect = self.geometry.lane_header(index, lane.bands.len());
                let chevron = lane.is_folded.then_some(Icon::ChevronRight);
                self.state_header(ui, rect, lane.state, index..index + 1, chevron);
            }
            for (level, &state) in lane.bands.iter().enumerate() {
                if index > visible.start && table.lanes[index - 1].bands.get(level) == Some(&state)
                {
                    continue;
                }
                let lanes = table.lanes_within(state);
                let inner = index..lanes.end.min(visible.end);
                if inner.len() as f32 * pitch >= WITH_NAME {
                    let rect = self.geometry.band(&inner, level).intersect(ui.clip_rect());
                    self.state_header(ui, rect, state, lanes, Some(Icon::ChevronDown));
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
        lanes: Range<usize>,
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
        let is_band = chevron == Some(Icon::ChevronDown);
        let name = if is_band {
            chart[state].name.clone()
        } else {
            self.table.lane_title(&self.table.lanes[lanes.start])
        };
        let is_upright = match self.view.is_transposed {
            true => is_band && rect.width() < 60.0 && rect.height() > 60.0,
            false => !is_band && self.geometry.is_upright,
        };
        let has_chevron =
            chevron.is_some() && rect.size().min_elem() >= 15.0 && rect.size().max_elem() >= 70.0;
        let header = Header {
            name: &name,
            number: self.table.gaps.titles.number(state),
            has_chevron,
            is_lit,
            is_upright,
        };
        header.paint(ui, &response);
        super::simulation::light_header(ui, rect, self.open, chart, state);
        response.on_hover_ui(|ui| drop(ui.label(chart.path(state))));
        let Some((icon, node)) = chevron.zip(node).filter(|_| has_chevron) else { return };
        let across = if is_upright { rect.width() / 2.0 } else { 12.0 };
        let handle =
            Rect::from_center_size(header.start(rect) + vec2(across, 0.0), vec2(20.0, 20.0));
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

struct Header<'a> {
    name: &'a str,
    /// Tells it from others of its name, and so is never cut off.
    number: Option<usize>,
    has_chevron: bool,
    is_lit: bool,
    /// Whether its name runs upwards.
    is_upright: bool,
}

impl Header<'_> {
    /// Where its text starts. One that spans several rows has its name in the first.
    fn start(&self, rect: Rect) -> egui::Pos2 {
        rect.min + vec2(0.0, rect.height().min(if self.is_upright { 24.0 } else { 40.0 }) / 2.0)
    }

    fn paint(&self, ui: &Ui, response: &Response) {
        let (theme, rect) = (Theme::of(ui), response.rect);
        let (fill, color) = if self.is_lit {
            (theme.accent_wash, theme.accent)
        } else {
            (widgets::hover_fill(ui, response), theme.text)
        };
        ui.painter().rect_filled(rect.shrink(0.5), 0, fill);
        outline(ui, rect);
        let (length, thickness) = if self.is_upright {
            (rect.height(), rect.width())
        } else {
            (rect.width(), rect.height())
        };
        let indent = if self.has_chevron {
            22.0
        } else if length < 70.0 {
            3.0
        } else {
            8.0
        };
        if length - indent < 16.0 || thickness < WITH_NAME {
            return;
        }
        let font = match thickness < 15.0 || length < 60.0 && self.name.len() > 6 {
            true => FontId::proportional((thickness - 1.0).floor().clamp(WITH_NAME, 10.0)),
            false => theme::strong(theme::SMALL_TEXT),
        };
        let number = self.number.map(|it| format!("#{it} ")).unwrap_or_default();
        let set = |name: &str| {
            widgets::one_line(
                ui.painter(),
                &format!("{number}{name}"),
                font.clone(),
                color,
                length - indent - 3.0,
            )
        };
        // The end of a path is what tells it from the others.
        let tails = self
            .name
            .match_indices(['.', '/'])
            .take(8)
            .map(|(at, _)| set(&format!("…{}", &self.name[at + 1..])));
        let text = [set(self.name)]
            .into_iter()
            .chain(tails)
            .find(|it| !it.elided)
            .unwrap_or_else(|| set(self.name));
        if !self.is_upright {
            return ui.painter().galley(
                self.start(rect) + vec2(indent, -text.size().y / 2.0),
                text,
                color,
            );
        }
        // Under a chevron it hangs from the top, and otherwise it stands on its cells.
        let foot = if self.has_chevron {
            rect.top() + indent + text.size().x
        } else {
            rect.bottom() - 5.0
        };
        let corner = egui::pos2(rect.center().x - text.size().y / 2.0, foot);
        ui.painter().add(TextShape::new(corner.round(), text, color).with_angle(-FRAC_PI_2));
    }
}
