//! What the user can do to the running machine.

use std::collections::BTreeSet;

use egui::{DragValue, FontId, Response, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use harelkit_model::Element;
use harelkit_model::scenario::{Input, time_text};

use super::values;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::widgets::{self, form};
use crate::editor::workspace::{OpenDocument, Simulation, Workspace};

/// Of a machine with more events, only those that can do something now are offered.
pub(super) const MAX_EVENTS: usize = 60;
pub(super) const MAX_PILLS: usize = 300;
const MAX_TIMERS: usize = 12;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Look {
    Button,
    /// An event for which the active states have a transition.
    Awaited,
    Quiet,
    Switch(bool),
}

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace) {
    let Some(simulation) = workspace.open_mut().simulation_mut() else { return };
    events(ui, simulation);
    values::events(ui, workspace);
    values::results(ui, workspace);
    let Some(simulation) = workspace.open_mut().simulation_mut() else { return };
    conditions(ui, simulation);
    time(ui, simulation);
    waiting(ui, simulation);
    values::variables(ui, workspace);
    selection(ui, workspace.open_mut());
}

fn group(ui: &mut Ui, title: &str, content: impl FnOnce(&mut Ui)) {
    heading(ui, title);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(5.0, 5.0);
        content(ui);
    });
}

pub(super) fn heading(ui: &mut Ui, title: &str) {
    ui.add_space(8.0);
    widgets::caption(ui, title);
}

/// `name` is what a screen reader says.
pub(super) fn pill(ui: &mut Ui, text: &str, name: &str, look: Look) -> Response {
    let theme = Theme::of(ui);
    let (color, fill, border) = match look {
        Look::Awaited | Look::Switch(true) => (theme.accent, theme.accent_wash, theme.accent_wash),
        Look::Button | Look::Switch(false) => (theme.text, theme.surface, theme.line),
        Look::Quiet => (theme.muted, theme.surface, theme.line),
    };
    let indent = if matches!(look, Look::Switch(_)) { 26.0 } else { 10.0 };
    let (font, room) = (FontId::proportional(theme::TEXT), ui.max_rect().width() - indent - 12.0);
    let galley = widgets::one_line(ui.painter(), text, font, color, room);
    let size = vec2(galley.size().x + indent + 10.0, form::ROW_HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| match look {
        Look::Switch(is_on) => WidgetInfo::selected(Role::CheckBox, true, is_on, name),
        _ => WidgetInfo::labeled(Role::Button, true, name),
    });
    let border = if response.hovered() || response.has_focus() { theme.accent } else { border };
    let painter = ui.painter();
    painter.rect(rect, theme::CORNER, fill, Stroke::new(1.0, border), StrokeKind::Inside);
    let mark = egui::Rect::from_center_size(rect.left_center() + vec2(14.0, 0.0), vec2(13.0, 13.0));
    if look == Look::Switch(true) {
        painter.rect_filled(mark, 3, theme.accent);
        Icon::Check.paint(painter, mark.center(), 10.0, theme.on_accent);
    } else if look == Look::Switch(false) {
        painter.rect_stroke(mark, 3, Stroke::new(1.0, theme.muted), StrokeKind::Inside);
    }
    let is_cut = galley.elided;
    painter.galley(rect.left_center() + vec2(indent, -galley.size().y / 2.0), galley, color);
    if is_cut { response.on_hover_text(text) } else { response }
}

fn button(ui: &mut Ui, text: &str) -> Response {
    pill(ui, text, text, Look::Button)
}

fn switch(ui: &mut Ui, text: &str, name: &str, on: &mut BTreeSet<String>) {
    if pill(ui, text, name, Look::Switch(on.contains(text))).clicked() && !on.remove(text) {
        on.insert(text.to_owned());
    }
}

fn events(ui: &mut Ui, simulation: &mut Simulation) {
    let (chart, awaited) = (simulation.session.chart().clone(), simulation.session.awaited());
    let shows_all = chart.events().len() <= MAX_EVENTS || simulation.is_cyclic();
    let events = chart.events().filter(|(id, _)| shows_all || awaited.contains(id));
    let events = events.filter(|&(id, _)| Some(id) != chart.tick()).take(MAX_PILLS);
    if events.clone().next().is_none() {
        return;
    }
    let events = events.filter(|it| chart.parameters(it.0).is_empty());
    group(ui, if simulation.is_cyclic() { "Events in the next cycle" } else { "Events" }, |ui| {
        for (id, event) in events {
            let look = if awaited.contains(&id) { Look::Awaited } else { Look::Quiet };
            if simulation.is_cyclic() {
                switch(ui, event, &format!("Include {event}"), &mut simulation.present);
            } else if pill(ui, event, &format!("Send {event}"), look).clicked() {
                simulation.give(Input::Send(event.clone()));
            }
        }
    });
}

fn conditions(ui: &mut Ui, Simulation { conditions, truths, .. }: &mut Simulation) {
    if !conditions.is_empty() {
        group(ui, "Conditions", |ui| {
            for condition in conditions.iter().take(MAX_PILLS) {
                switch(ui, condition, &format!("Condition {condition}"), truths);
            }
        });
    }
}

fn time(ui: &mut Ui, simulation: &mut Simulation) {
    if !simulation.knows_time() {
        return;
    }
    let chart = simulation.session.chart().clone();
    group(ui, "Time", |ui| {
        let tick = if simulation.is_cyclic() { "Cycle" } else { "Tick" };
        if simulation.ticks() && pill(ui, tick, tick, Look::Awaited).clicked() {
            simulation.tick();
        }
        if chart.timers().len() == 0 {
            ui.weak("or run, every");
        } else if button(ui, "Wait").clicked() {
            simulation.give(Input::Wait(simulation.interval));
        }
        ui.spacing_mut().interact_size.y = form::ROW_HEIGHT;
        ui.visuals_mut().widgets.inactive.weak_bg_fill = Theme::of(ui).hover;
        let interval = DragValue::new(&mut simulation.interval).range(1..=86_400_000);
        ui.add(interval.speed(5).suffix(" ms"))
            .accessible_name("Interval")
            .on_hover_text("The length of a wait, and the time between ticks while time runs");
        if let Some(left) = simulation.session.simulator().next_timer() {
            let next = pill(
                ui,
                &format!("Skip {}", time_text(left)),
                "Skip to the next timer",
                Look::Awaited,
            );
            if next.on_hover_text("Wait until the next timer fires").clicked() {
                simulation.give(Input::Wait(left));
            }
        }
    });
}

/// The timers and activities that run, and the events that are deferred.
fn waiting(ui: &mut Ui, Simulation { session, .. }: &Simulation) {
    let (chart, simulator) = (session.chart(), session.simulator());
    let mut timers: Vec<_> = simulator.timers().collect();
    timers.sort_by_key(|it| it.1);
    for (id, left) in timers.into_iter().take(MAX_TIMERS) {
        form::list_row(ui, |ui| {
            ui.weak(format!("in {}", time_text(left)));
            let state = chart.target_name(chart[id].state);
            values::name(ui, &format!("{state}: {}", chart.timer_text(id)));
        });
    }
    let running = chart.activities().iter().filter(|it| simulator.is_active(it.state));
    for activity in running.take(MAX_TIMERS) {
        let events: Vec<&str> = activity.events().map(|it| chart[it].as_str()).collect();
        heading(ui, &format!("Running: {}", activity.name));
        ui.add(egui::Label::new(format!("Send {} to end it.", events.join(" or "))).wrap());
    }
    let deferred = simulator.deferred(chart);
    if !deferred.is_empty() {
        heading(ui, "Deferred, oldest first");
        ui.add(egui::Label::new(deferred.join(", ")).wrap());
    }
}

fn selection(ui: &mut Ui, open: &mut OpenDocument) {
    let Some(element) = open.selection.only() else {
        ui.add_space(8.0);
        let hint = "Click an arrow to take it. Select a state to start or stop there, \
                    or Shift+click an arrow to stop at it.";
        return form::remark(ui, hint, Theme::of(ui).muted);
    };
    let title = format!("Selected: {}", super::name_of(open, element));
    let Some(simulation) = open.simulation_mut() else { return };
    let chart = simulation.session.chart().clone();
    let vertex = match element {
        Element::Node(node) => match chart.vertex_of(node) {
            Some(vertex) if !chart[vertex].kind.is_history() => Some(vertex),
            _ => return,
        },
        Element::Arrow(_) => None,
    };
    group(ui, &title, |ui| {
        let state = vertex.filter(|&it| chart.shown_as(it) == Some(it));
        if let Some(state) = state.filter(|_| button(ui, "Start here").clicked()) {
            simulation.restart(Some(chart.path(state)));
        }
        let look = Look::Switch(simulation.session.breakpoints().contains(&element));
        if pill(ui, "Breakpoint", "Breakpoint", look).clicked() {
            simulation.session.toggle_breakpoint(element);
        }
    });
}
