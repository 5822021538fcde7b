//! What an importer records so that a diagram runs as in its own tool: rules of behaviour, event
//! groups and host code.

use egui::Ui;
use harelkit_export::Target;
use harelkit_model::{HistoryRule, HostCode, Rules, Stepping};

use super::machine;
use crate::editor::widgets::field::{Field, Look};
use crate::editor::widgets::form;
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::Workspace;

/// A rule's title, its help, and its place among the rules.
type Switch = (&'static str, &'static str, fn(&mut Rules) -> &mut bool);

const SWITCHES: [Switch; 5] = [
    (
        "All behaviours run",
        "A state runs every line of its body for an event, and then tries its arrows.",
        |it| &mut it.all_behaviours,
    ),
    (
        "During is an event",
        "The tick goes to the innermost state first, and a transition stops it.",
        |it| &mut it.during_as_event,
    ),
    (
        "Send queues an event",
        "The action “send EVENT” makes the event wait behind all raised ones.",
        |it| &mut it.send_queue,
    ),
    (
        "Timers fire in order",
        "Timers that are due together all fire, in the order in which they were started.",
        |it| &mut it.timers_in_order,
    ),
    (
        "The final state exits",
        "The machine's final state runs its exit actions once it has been entered.",
        |it| &mut it.exit_when_done,
    ),
];

const HISTORY_RULES: [(HistoryRule, &str); 3] = [
    (HistoryRule::Latest, "Latest child"),
    (HistoryRule::OnExit, "Recorded on exit"),
    (HistoryRule::Marked, "Continued by $HC"),
];

/// A part of host code: its title, and its place.
type Part = (&'static str, fn(&mut HostCode) -> &mut String);

const PARTS: [Part; 7] = [
    ("Header", |it| &mut it.header),
    ("Prelude", |it| &mut it.prelude),
    ("Base", |it| &mut it.base),
    ("Members", |it| &mut it.members),
    ("Variables", |it| &mut it.variables),
    ("Names", |it| &mut it.other_variables),
    ("Calls", |it| &mut it.other_functions),
];

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace) {
    event_groups(ui, workspace);
    host_code(ui, workspace);
    if workspace.open().document().settings().stepping == Stepping::Events {
        rules(ui, workspace);
    }
}

fn rules(ui: &mut Ui, workspace: &mut Workspace) {
    let before = workspace.open().document().settings().rules;
    let mut rules = before;
    form::section(ui, "Rules");
    for (title, help, place) in SWITCHES {
        ui.checkbox(place(&mut rules), title).on_hover_text(help);
    }
    ui.add_space(4.0);
    let history = form::choice(ui, "History", Some(rules.history), &HISTORY_RULES);
    rules.history = history.unwrap_or(rules.history);
    if rules != before {
        workspace.change_settings("Change Rules", |settings| settings.rules = rules);
    }
}

fn event_groups(ui: &mut Ui, workspace: &mut Workspace) {
    let groups = workspace.open().document().settings().event_groups.clone();
    if !groups.is_empty() {
        form::section(ui, "Event groups");
    }
    for (name, members) in groups {
        form::list_row(ui, |ui| {
            if machine::remove_button(ui, &format!("the group {name}")) {
                workspace.change_settings("Remove Event Group", |it| {
                    drop(it.event_groups.remove(&name))
                });
            }
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| ui.label(&name));
        });
        let (title, text) = (format!("Members of {name}"), members.join("\n"));
        Field::new(&title, (), &text).look(Look::Block).show(
            ui,
            workspace,
            move |workspace, text| {
                let members =
                    text.lines().map(str::trim).filter(|it| !it.is_empty()).map(str::to_owned);
                let members = members.collect();
                workspace.change_settings("Change Event Group", |it| {
                    drop(it.event_groups.insert(name, members))
                });
            },
        );
    }
}

fn host_code(ui: &mut Ui, workspace: &mut Workspace) {
    for (target, mut code) in workspace.open().document().settings().host_code.clone() {
        let language = Target::named(&target).map_or(target.as_str(), |it| it.title);
        form::section(ui, &format!("Host code in {language}"));
        form::remark(
            ui,
            "Conditions and actions go into the code as they are written.",
            Theme::of(ui).muted,
        );
        for (title, place) in PARTS {
            let text = place(&mut code).clone();
            if text.is_empty() {
                continue;
            }
            let (name, target) =
                (format!("{title} of the host code in {language}"), target.clone());
            form::remark(ui, title, Theme::of(ui).muted);
            Field::new(&name, (), &text).look(Look::Block).show(
                ui,
                workspace,
                move |workspace, text| {
                    workspace.change_settings("Change Host Code", |settings| {
                        *place(settings.host_code.entry(target).or_default()) = text;
                    });
                },
            );
        }
        ui.add_space(4.0);
        if ui.button(format!("Use hooks in {language} instead")).clicked() {
            workspace.change_settings("Remove Host Code", |it| drop(it.host_code.remove(&target)));
        }
    }
}
