//! The form for the machine: its settings, declarations, events and hooks.

use egui::{Button, RichText, Ui};
use harelkit_model::rename::{self, Symbol};
use harelkit_model::{Binding, Element, Notation, Settings, Stepping, fold_space, matrix};

use super::{binding, declarations, rules, variables};
use crate::editor::widgets::field::{Field, Look};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::{self, form};
use crate::editor::workspace::symbols::Named;
use crate::editor::workspace::{ShellCommand, Workspace};

const NOTATIONS: [(Notation, &str); 4] = [
    (Notation::Standard, "Standard"),
    (Notation::Prose, "Prose"),
    (Notation::Code, "Code"),
    (Notation::PolledCode, "Polled code"),
];

const STEPPINGS: [(Stepping, &str); 2] =
    [(Stepping::Events, "One event at a time"), (Stepping::Cycles, "Cycles")];

pub(crate) fn machine(ui: &mut Ui, workspace: &mut Workspace) {
    widgets::panel_heading(ui, "Machine", |_| {});
    form::page(ui, |ui| {
        settings(ui, workspace);
        binding::settings(ui, workspace);
        ui.spacing_mut().item_spacing.y = 2.0;
        let symbols = workspace.open().symbols();
        form::section(ui, "Declarations");
        declarations::show(ui, workspace, &symbols);
        form::section(ui, "Events");
        symbols.all(Symbol::Event).iter().for_each(|it| event(ui, workspace, it));
        let add = Field::new("New event", (), "").hint("Add an event…").look(Look::Quiet);
        add.show(ui, workspace, add_event);
        let bindings = binding::by_hook(workspace.open().document().settings());
        for (symbol, title) in [(Symbol::Condition, "Conditions"), (Symbol::Action, "Actions")] {
            if !symbols.all(symbol).is_empty() {
                form::section(ui, title);
            }
            for named in symbols.all(symbol) {
                hook(ui, workspace, symbol, named, bindings.get(&named.name));
            }
        }
        binding::unused(ui, workspace, &symbols);
        form::section(ui, "Variables");
        variables::show(ui, workspace, &symbols);
        rules::show(ui, workspace);
    });
}

fn settings(ui: &mut Ui, workspace: &mut Workspace) {
    let Settings { ref name, notation, stepping, .. } = *workspace.open().document().settings();
    let (name, stem) = (name.clone(), workspace.open().stem());
    form::row(ui, "Name", |ui| {
        Field::new("Name of the machine", (), &name).hint(&stem).show(
            ui,
            workspace,
            |workspace, name| {
                workspace.change_settings("Rename Machine", |settings| settings.name = name);
            },
        );
    });
    if let (Some(format), Some(current)) = (workspace.open().format(), workspace.open().dialect()) {
        let options: Vec<_> = format.dialects.iter().map(|it| it.title).enumerate().collect();
        let current = format.dialects.iter().position(|it| it.name == current.name);
        if let Some(index) = form::choice(ui, "Dialect", current, &options) {
            workspace.send(ShellCommand::ReadAgainAs(&format.dialects[index]));
        }
    }
    if let Some(notation) = form::choice(ui, "Notation", Some(notation), &NOTATIONS) {
        workspace.change_settings("Change Notation", |settings| settings.notation = notation);
    }
    if let Some(stepping) = form::choice(ui, "Stepping", Some(stepping), &STEPPINGS) {
        workspace.change_settings("Change Stepping", |settings| settings.stepping = stepping);
    }
}

fn add_event(workspace: &mut Workspace, name: String) {
    let name = fold_space(&name);
    if matrix::has_event(workspace.open().document(), workspace.open().machine(), &name) {
        workspace.tell(format!("There is an event {name} already."));
    } else if !name.is_empty() {
        workspace.change_settings("Add Event", |settings| settings.events.push(name));
    }
}

fn event(ui: &mut Ui, workspace: &mut Workspace, Named { name, uses }: &Named) {
    form::list_row(ui, |ui| {
        let is_listed =
            workspace.open().document().settings().events.iter().any(|it| fold_space(it) == *name);
        if uses.is_empty() && is_listed && remove_button(ui, name) {
            workspace.change_settings("Remove Event", |it| {
                it.events.retain(|it| fold_space(it) != *name)
            });
        }
        name_and_uses(ui, workspace, Symbol::Event, name, uses);
    });
}

fn hook(
    ui: &mut Ui,
    workspace: &mut Workspace,
    symbol: Symbol,
    named: &Named,
    bound: Option<&Binding>,
) {
    let Named { name, uses } = named;
    form::list_row(ui, |ui| {
        binding::opener(ui, symbol, name);
        name_and_uses(ui, workspace, symbol, name, uses);
    });
    binding::below(ui, workspace, (symbol, name), bound);
}

pub(super) fn remove_button(ui: &mut Ui, name: &str) -> bool {
    widgets::icon_button(ui, Icon::Cross, &format!("Remove {name}"), 22.0, false).clicked()
}

/// A click on the number of uses selects them.
pub(super) fn uses_button(ui: &mut Ui, workspace: &mut Workspace, name: &str, uses: &[Element]) {
    let count =
        if uses.is_empty() { "unused".to_owned() } else { widgets::count(uses.len(), "use") };
    let button =
        ui.add_enabled(!uses.is_empty(), Button::new(RichText::new(&count).small().weak()));
    if button.accessible_name(format!("{name}: {count}")).clicked() {
        let open = workspace.open_mut();
        // In a large document, the uses may be those of a moment ago.
        let uses: Vec<_> =
            uses.iter().copied().filter(|&it| open.document().contains(it)).collect();
        uses.first().into_iter().for_each(|&first| open.reveal(first));
        open.selection.set(uses);
    }
}

/// Editing the name renames every use.
pub(super) fn name_and_uses(
    ui: &mut Ui,
    workspace: &mut Workspace,
    symbol: Symbol,
    name: &str,
    uses: &[Element],
) {
    uses_button(ui, workspace, name, uses);
    let noun = format!("{symbol:?}");
    let (label, old) = (format!("{noun} {name}"), name.to_owned());
    Field::new(&label, (), name).look(Look::Quiet).show(ui, workspace, move |workspace, new| {
        let document = workspace.open().document();
        let variables = &document.settings().variables;
        if symbol == Symbol::Variable && variables.iter().any(|it| it.name == new) {
            return workspace.tell(format!("There is a variable {new} already."));
        }
        let edits =
            if new.is_empty() { Vec::new() } else { rename::edits(document, symbol, &old, &new) };
        if edits.is_empty() && new != old {
            workspace.tell(format!("{old} cannot be renamed to “{new}”."));
        }
        workspace.open_mut().perform(&format!("Rename {noun}"), edits);
    });
}
