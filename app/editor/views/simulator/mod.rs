//! The simulator's panel. While it is open, the machine runs, and the run is highlighted on the
//! canvas and in the matrix.

mod controls;
mod trace;
mod values;

use egui::{Align, Frame, Layout, Margin, Panel, RichText, Ui};
use harelkit_model::Element;

use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::widgets::{self, form};
use crate::editor::workspace::{OpenDocument, Simulation, Workspace};

pub(crate) const TITLE: &str = "Simulator";
/// Of the active states. More would push the controls out of view.
const MAX_NAMED: usize = 12;

/// Runs before any view: keeps the run on the machine as it is now, and lets time pass.
/// `is_held_up` says that a dialog is open.
pub(crate) fn follow(ui: &Ui, workspace: &mut Workspace, is_shown: bool, is_held_up: bool) {
    let current = workspace.current();
    for (index, open) in workspace.documents_mut().iter_mut().enumerate() {
        if is_shown && index == current && !open.is_blank() {
            if open.simulation.is_none() && open.is_analysing() {
                continue;
            }
            let chart = open.analysis().chart;
            let simulation = open.simulation.get_or_insert_with(|| Simulation::new(&chart));
            simulation.is_shown = true;
            simulation.follow(chart);
            if is_held_up {
                simulation.pause();
            }
            if let Some(delay) = simulation.keep_time(ui.input(|input| input.time)) {
                ui.request_repaint_after(delay);
            }
        } else if let Some(simulation) = &mut open.simulation {
            simulation.is_shown = false;
            simulation.pause();
        }
    }
}

pub(crate) fn show(ui: &mut Ui, workspace: &mut Workspace) {
    let is_blank = workspace.open().is_blank();
    let Some(simulation) = workspace.open_mut().simulation_mut() else {
        widgets::panel_heading(ui, TITLE, |_| {});
        if !is_blank {
            // The panel was opened in this very frame.
            return ui.request_repaint();
        }
        return widgets::placeholder(ui, "Draw a state, and try the machine here.");
    };
    widgets::panel_heading(ui, TITLE, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| transport(ui, simulation));
    });
    let height = ui.available_height();
    let panel = Panel::bottom("trace").frame(Frame::new()).resizable(true);
    let panel = panel.default_size(height * 0.33).size_range(120.0..=(height - 120.0).max(120.0));
    panel.show(ui, |ui| trace::show(ui, workspace));
    form::page(ui, |ui| {
        status(ui, workspace.open());
        controls::show(ui, workspace);
    });
}

/// From the right.
fn transport(ui: &mut Ui, simulation: &mut Simulation) {
    ui.spacing_mut().item_spacing.x = 2.0;
    let position = simulation.session.position();
    let has_ahead = position < simulation.session.trace().len();
    let mut button = |icon, name: &str, is_enabled, is_on| {
        let show = |ui: &mut Ui| widgets::icon_button(ui, icon, name, 26.0, is_on);
        ui.add_enabled(is_enabled, show).on_hover_text(name).clicked()
    };
    if simulation.is_running() {
        if button(Icon::Pause, "Pause", true, true) {
            simulation.pause();
        }
    } else if has_ahead {
        if button(Icon::Play, "Go on through the trace", true, false) {
            simulation.session.resume();
        }
    } else if button(Icon::Play, "Let time run", simulation.knows_time(), false) {
        simulation.run();
    }
    if button(Icon::ChevronRight, "Step forward", has_ahead, false) {
        simulation.go_to(position + 1);
    }
    if button(Icon::ChevronLeft, "Step back", position > 1, false) {
        simulation.go_to(position - 1);
    }
    if button(Icon::Restart, "Restart", true, false) {
        simulation.restart(None);
    }
}

/// Where the machine is, and what calls for attention.
fn status(ui: &mut Ui, open: &OpenDocument) {
    let (Some(session), theme) = (open.session(), Theme::of(ui)) else { return };
    let Some(record) = session.current() else { return };
    let seen = record.observe(session.chart());
    let states = match (seen.active.is_empty(), seen.done) {
        (_, true) => "Done".to_owned(),
        (true, _) => "Not in a state yet".to_owned(),
        _ => seen.active[..seen.active.len().min(MAX_NAMED)].join("\n").replace('/', " › "),
    };
    let card = Frame::new().fill(theme.success.gamma_multiply(0.12)).corner_radius(theme::CORNER);
    card.inner_margin(Margin::symmetric(10, 7)).show(ui, |ui| {
        ui.set_width(ui.available_width());
        let text = RichText::new(states).font(theme::strong(theme::TEXT)).color(theme.success);
        ui.add(egui::Label::new(text).wrap());
    });
    for problem in seen.error.iter().chain(&record.misses) {
        form::remark(ui, problem, theme.danger);
    }
    if let Some(element) = session.breakpoint_hit() {
        let text = format!("Stopped at the breakpoint on {}.", name_of(open, element));
        form::remark(ui, &text, theme.danger);
    }
}

fn name_of(open: &OpenDocument, element: Element) -> String {
    open.document().describe(element).unwrap_or_default().replace('`', "")
}
