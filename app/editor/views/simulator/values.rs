//! The values of a run: its variables, the parameters of events, and the results of hooks.

use std::sync::Arc;

use egui::{Align, Layout, Ui, vec2};
use harelkit_model::Chart;
use harelkit_model::chart::DataType;
use harelkit_model::expression::Value;
use harelkit_model::scenario::{self, Input};

use super::controls::{Look, MAX_EVENTS, MAX_PILLS, heading, pill};
use crate::editor::widgets::field::Field;
use crate::editor::widgets::form;
use crate::editor::workspace::simulation::{Given, hooks_with_results};
use crate::editor::workspace::{Simulation, Workspace};

const VALUE_WIDTH: f32 = 120.0;

/// One value, with its name at its left.
struct Row<'a> {
    name: &'a str,
    /// What a screen reader says.
    label: String,
    kind: DataType,
    value: Value,
}

fn chart_of(workspace: &Workspace) -> Option<Arc<Chart>> {
    workspace.open().session().map(|it| Arc::clone(it.chart()))
}

/// Those with parameters, each above the values that it is sent with.
pub(super) fn events(ui: &mut Ui, workspace: &mut Workspace) {
    let Some(session) = workspace.open().session() else { return };
    let (chart, awaited) = (Arc::clone(session.chart()), session.awaited());
    let events =
        chart.events().filter(|it| chart.events().len() <= MAX_EVENTS || awaited.contains(&it.0));
    for (id, event) in events.filter(|it| !chart.parameters(it.0).is_empty()).take(MAX_PILLS) {
        let look = if awaited.contains(&id) { Look::Awaited } else { Look::Quiet };
        let is_sent = pill(ui, event, &format!("Send {event}"), look).clicked();
        for &id in chart.parameters(id) {
            let (name, kind) = (&chart[id].name, chart.type_of(id));
            let given = Given::Argument(event.clone(), name.clone());
            given_value(ui, workspace, given, (name, kind), format!("{name} of {event}"));
        }
        if is_sent {
            // A value that is still being typed counts.
            workspace.accept_entry(ui.ctx());
            workspace
                .open_mut()
                .simulation_mut()
                .into_iter()
                .for_each(|it| it.give(Input::Send(event.clone())));
        }
    }
}

pub(super) fn results(ui: &mut Ui, workspace: &mut Workspace) {
    let Some(chart) = chart_of(workspace) else { return };
    for (index, (name, kind)) in hooks_with_results(&chart).enumerate() {
        if index == 0 {
            heading(ui, "Results of hooks");
        }
        given_value(
            ui,
            workspace,
            Given::Result(name.clone()),
            (name, kind),
            format!("Result of {name}"),
        );
    }
}

fn given_value(
    ui: &mut Ui,
    workspace: &mut Workspace,
    given: Given,
    (name, kind): (&str, DataType),
    label: String,
) {
    let Some(value) = workspace.open().simulation().map(|it| it.value(&given, kind)) else {
        return;
    };
    Row { name, label, kind, value }.show(ui, workspace, |it, value| it.set_value(given, value));
}

pub(super) fn variables(ui: &mut Ui, workspace: &mut Workspace) {
    let Some(session) = workspace.open().session() else { return };
    let (chart, simulator) = (Arc::clone(session.chart()), session.simulator().clone());
    for (id, variable) in chart.variables().filter(|it| !it.1.is_temporary) {
        if id.index() == 0 {
            heading(ui, "Variables");
        }
        let (name, kind) = (&variable.name, chart.type_of(id));
        let (label, value) = (format!("Value of {name}"), chart.shown(kind, simulator.value(id)));
        let owner = name.clone();
        Row { name, label, kind, value }
            .show(ui, workspace, |it, value| it.give(Input::Set([(owner, value)].into())));
    }
}

/// At the left of a list's row.
pub(super) fn name(ui: &mut Ui, text: &str) {
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        ui.add(egui::Label::new(text).truncate());
    });
}

impl Row<'_> {
    /// `set` gets only a value that the type has.
    fn show(
        self,
        ui: &mut Ui,
        workspace: &mut Workspace,
        set: impl FnOnce(&mut Simulation, Value) + 'static,
    ) {
        let Some(chart) = chart_of(workspace) else { return };
        let (kind, text, owner) = (self.kind, self.value.to_string(), self.name.to_owned());
        let accept = move |workspace: &mut Workspace, text: String| {
            let Some(simulation) = workspace.open_mut().simulation_mut() else { return };
            let chart = simulation.session.chart();
            let value = scenario::parse_value_or_name(&text);
            match value.and_then(|it| chart.accepted(&owner, kind, it).map(|_| it)) {
                Ok(value) => set(simulation, value),
                Err(problem) => workspace.tell(format!("{}.", problem.replace('`', ""))),
            }
        };
        form::list_row(ui, |ui| {
            match (kind, self.value) {
                (_, Value::Bool(is_on)) => {
                    if pill(ui, &text, &self.label, Look::Switch(is_on)).clicked() {
                        accept(workspace, (!is_on).to_string());
                    }
                }
                (DataType::Enum(id), _) => {
                    let options: Vec<_> =
                        chart[id].values.iter().map(|it| (&**it, &**it)).collect();
                    if let Some(it) =
                        form::pick(ui, (&self.label, VALUE_WIDTH), Some(&*text), &options)
                    {
                        accept(workspace, it.to_owned());
                    }
                }
                _ => {
                    ui.allocate_ui(vec2(VALUE_WIDTH, form::ROW_HEIGHT), |ui| {
                        Field::new(&self.label, "simulator", &text).show(ui, workspace, accept);
                    });
                    ui.weak(chart.type_name(kind));
                }
            }
            name(ui, self.name);
        });
    }
}
