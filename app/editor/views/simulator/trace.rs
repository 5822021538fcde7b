//! The steps of the run, and what they have covered.

use egui::{Align, Align2, FontId, Frame, Layout, Margin, Panel, Role, ScrollArea, Sense, Ui};
use egui::{Popup, WidgetInfo, vec2};
use harelkit_model::session::Session;

use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::widgets::{self, form, menu};
use crate::editor::workspace::{ShellCommand, Simulation, Workspace};

/// Rows differ in height, so all that are listed have to be laid out.
const PAGE: usize = 100;
/// Further actions of a step are only counted.
const MAX_ACTIONS: usize = 40;

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace) {
    ui.spacing_mut().item_spacing.y = 0.0;
    widgets::panel_heading(ui, "Trace", |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| scenario_menu(ui, workspace));
    });
    let Some(simulation) = workspace.open_mut().simulation_mut() else { return };
    let frame = Frame::new().inner_margin(Margin::symmetric(8, 4));
    Panel::bottom("coverage").frame(frame).resizable(false).show(ui, |ui| coverage(ui, simulation));
    let (position, count) = (simulation.session.position(), simulation.session.trace().len());
    let has_moved = std::mem::replace(&mut simulation.scrolled_to, position) != position;
    if has_moved
        && !(simulation.first_listed..simulation.first_listed + 2 * PAGE)
            .contains(&position.saturating_sub(1))
    {
        simulation.first_listed = position.saturating_sub(PAGE);
    }
    let first = simulation.first_listed.min(count.saturating_sub(PAGE));
    let end = count.min(first + 2 * PAGE);
    ScrollArea::vertical().auto_shrink(false).animated(false).show(ui, |ui| {
        if first > 0 && widgets::text_button(ui, "Earlier Steps", true).clicked() {
            simulation.first_listed = first.saturating_sub(PAGE);
        }
        for index in first..end {
            let response = row(ui, &simulation.session, index);
            if response.clicked() {
                simulation.go_to(index + 1);
                // The list stays still under the pointer.
                simulation.scrolled_to = index + 1;
            } else if has_moved && index + 1 == position {
                response.scroll_to_me_animation(None, egui::style::ScrollAnimation::none());
            }
        }
        if end < count && widgets::text_button(ui, "Later Steps", true).clicked() {
            simulation.first_listed = first + PAGE;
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
    let (input, result) = (record.input(session.chart()), record.result(session.chart()));
    let problem = record.report.error.as_ref().map(|it| &it.1).or(record.misses.first());
    let actions = &record.report.actions[..record.report.actions.len().min(MAX_ACTIONS)];
    let more = (record.report.actions.len() - actions.len()) as u64 + record.report.more_actions;
    let more = if more > 0 { format!(", and {more} more") } else { String::new() };
    let detail = problem.map_or_else(|| actions.join(", ") + &more, |it| it.replace('`', ""));
    let has_moved = !record.report.taken.is_empty() || record.step.input.is_start();
    let (font, small) = (FontId::proportional(theme::SMALL_TEXT), FontId::proportional(11.0));
    let width = ui.available_width() - 58.0;
    let set = |text: &str, font, color| ui.painter().layout(text.to_owned(), font, color, width);
    let left = set(&input, font.clone(), theme.text);
    let right = match has_moved {
        true => set(&result, theme::strong(theme::SMALL_TEXT), theme.text),
        false => set(&result, font, theme.muted),
    };
    let below =
        set(&detail, small.clone(), if problem.is_some() { theme.danger } else { theme.muted });
    // The result has a line of its own if it does not fit beside the input.
    let drop = if left.size().x + right.size().x + 10.0 > width { left.size().y } else { 0.0 };
    let upper = left.size().y.max(drop + right.size().y);
    let height = upper + if detail.is_empty() { 0.0 } else { below.size().y } + 10.0;
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::click());
    let name = || format!("Step {}: {input}", index + 1);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name()));

    let (mut painter, is_current) = (ui.painter().clone(), index + 1 == session.position());
    let fill = if is_current { theme.accent_wash } else { widgets::hover_fill(ui, &response) };
    painter.rect_filled(rect.shrink2(vec2(6.0, 0.0)), theme::CORNER, fill);
    if index >= session.position() {
        painter.set_opacity(0.45);
    }
    let corner = rect.min + vec2(44.0, 5.0);
    let number = if session.breakpoint_in(record).is_some() { theme.danger } else { theme.muted };
    painter.text(corner + vec2(-10.0, 1.0), Align2::RIGHT_TOP, index + 1, small, number);
    painter.galley(corner, left, theme.text);
    painter.galley(corner + vec2(width - right.size().x, drop), right, theme.text);
    painter.galley(corner + vec2(0.0, upper), below, theme.text);
    response
}
