//! The steps of the run, and what they have covered.

use egui::{Align, Align2, FontId, Frame, Layout, Margin, Panel, Role, ScrollArea, Sense, Ui};
use egui::{Popup, WidgetInfo, vec2};
use harelkit_model::session::Session;

use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::widgets::{self, form, menu};
use crate::editor::workspace::{ShellCommand, Simulation, Workspace};

const ROW_HEIGHT: f32 = 36.0;
/// More actions than this fit neither in a row nor in its tooltip.
const MAX_ACTIONS: usize = 40;

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace) {
    ui.spacing_mut().item_spacing.y = 0.0;
    widgets::panel_heading(ui, "Trace", |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| scenario_menu(ui, workspace));
    });
    let Some(simulation) = workspace.open_mut().simulation_mut() else { return };
    let frame = Frame::new().inner_margin(Margin::symmetric(8, 4));
    Panel::bottom("coverage").frame(frame).resizable(false).show(ui, |ui| coverage(ui, simulation));
    let position = simulation.session.position();
    let mut area = ScrollArea::vertical().auto_shrink(false).animated(false);
    let has_moved = std::mem::replace(&mut simulation.scrolled_to, position) != position;
    if has_moved {
        let end = (simulation.session.trace().len().min(position + 1)) as f32 * ROW_HEIGHT;
        area = area.vertical_scroll_offset((end - ui.available_height()).max(0.0));
    }
    area.show_rows(ui, ROW_HEIGHT, simulation.session.trace().len(), |ui, rows| {
        for index in rows {
            if row(ui, &simulation.session, index).clicked() {
                simulation.go_to(index + 1);
                // The list stays still under the pointer.
                simulation.scrolled_to = index + 1;
            }
        }
    });
}

fn scenario_menu(ui: &mut Ui, workspace: &mut Workspace) {
    let items = [
        ("Save This Run…", ShellCommand::SaveRun),
        ("Replay a Scenario…", ShellCommand::ReplayScenario),
        ("Take Every Transition", ShellCommand::TakeEveryTransition),
    ];
    let button = form::dropdown(ui, "Menu", "Scenario", 92.0);
    Popup::menu(&button).show(|ui| {
        menu::style_menu(ui, 200.0);
        for (title, command) in items {
            if menu::item(ui, title, "", false).clicked() {
                workspace.send(command);
            }
        }
    });
}

fn coverage(ui: &mut Ui, simulation: &mut Simulation) {
    let (theme, session) = (Theme::of(ui), &simulation.session);
    let (taken, all) = (session.covered().len(), session.chart().transitions().len());
    let (icon, color) = match (taken == all, simulation.shows_coverage) {
        (true, _) => (Icon::Check, theme.success),
        (_, true) => (Icon::HalfCircle, theme.warning),
        _ => (Icon::HalfCircle, theme.muted),
    };
    let rest = match (taken == all, simulation.shows_coverage) {
        (true, _) => "",
        _ if ui.available_width() < 270.0 => "",
        (_, true) => " · hide the rest",
        _ => " · show the rest",
    };
    let text = format!("{taken} of {} taken{rest}", widgets::count(all, "transition"));
    let sense = if taken == all { Sense::hover() } else { Sense::click() };
    simulation.shows_coverage ^= widgets::chip(ui, icon, color, &text, sense).clicked();
}

/// The input and where it led, above the actions that it called.
fn row(ui: &mut Ui, session: &Session, index: usize) -> egui::Response {
    let (theme, record) = (Theme::of(ui), &session.trace()[index]);
    let (input, result) = (record.input(), record.result(session.chart()));
    let problem = record.report.error.as_ref().map(|it| &it.1).or(record.misses.first());
    let actions = &record.report.actions[..record.report.actions.len().min(MAX_ACTIONS)];
    let detail = problem.map_or_else(|| actions.join(", "), |it| it.replace('`', ""));
    let size = vec2(ui.available_width(), ROW_HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    let name = || format!("Step {}: {input}", index + 1);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name()));

    let (mut painter, is_current) = (ui.painter().clone(), index + 1 == session.position());
    let fill = if is_current { theme.accent_wash } else { widgets::hover_fill(ui, &response) };
    painter.rect_filled(rect.shrink2(vec2(6.0, 0.0)), theme::CORNER, fill);
    if index >= session.position() {
        painter.set_opacity(0.45);
    }
    let small = FontId::proportional(11.0);
    let room = rect.with_min_x(rect.left() + 44.0).with_max_x(rect.right() - 14.0);
    let middle = rect.center().y - if detail.is_empty() { 0.0 } else { 7.0 };
    let number = if session.breakpoint_in(record).is_some() { theme.danger } else { theme.muted };
    let at = egui::pos2(room.left() - 10.0, middle);
    painter.text(at, Align2::RIGHT_CENTER, index + 1, small.clone(), number);
    let has_moved = !record.report.taken.is_empty() || record.step.input.is_start();
    let color = if has_moved { theme.text } else { theme.muted };
    let font = FontId::proportional(theme::SMALL_TEXT);
    let font_of_result = if has_moved { theme::strong(theme::SMALL_TEXT) } else { font.clone() };
    let right = widgets::one_line(&painter, &result, font_of_result, color, room.width() * 0.45);
    let width = room.width() - right.size().x - 10.0;
    let left = widgets::one_line(&painter, &input, font, theme.text, width);
    let color_of_detail = if problem.is_some() { theme.danger } else { theme.muted };
    let below = widgets::one_line(&painter, &detail, small, color_of_detail, room.width());
    let is_cut = left.elided || right.elided || below.elided;
    let top = middle - left.size().y / 2.0;
    painter.galley(egui::pos2(room.left(), top), left, color);
    painter.galley(egui::pos2(room.right() - right.size().x, top), right, color);
    painter.galley(egui::pos2(room.left(), middle + 8.0), below, color);
    if is_cut { response.on_hover_text(format!("{input}\n{result}\n{detail}")) } else { response }
}
