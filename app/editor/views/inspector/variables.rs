//! The declarations of a machine's variables.

use egui::Ui;
use harelkit_model::rename::Symbol;
use harelkit_model::{Part, Type, Variable};

use super::machine;
use crate::editor::widgets::field::{Field, Look};
use crate::editor::widgets::form;
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::Workspace;
use crate::editor::workspace::symbols::Symbols;

const TYPES: [(Type, &str); 3] = [(Type::Int, "int"), (Type::Float, "float"), (Type::Bool, "bool")];

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace, symbols: &Symbols) {
    let chart = workspace.open().analysis().chart;
    let variables = workspace.open().document().settings().variables.clone();
    for (index, variable) in variables.iter().enumerate() {
        let name = variable.name.trim();
        form::list_row(ui, |ui| {
            if machine::remove_button(ui, name) {
                workspace.change_settings("Remove Variable", |it| drop(it.variables.remove(index)));
            }
            let uses = symbols.uses(Symbol::Variable, name);
            machine::name_and_uses(ui, workspace, Symbol::Variable, name, uses);
        });
        declaration(ui, workspace, index, variable);
        let errors = chart
            .diagnostics()
            .iter()
            .filter(|it| it.part.as_deref() == Some(&Part::Variable(index)));
        for error in errors {
            form::remark(ui, &error.message, Theme::of(ui).danger);
        }
        ui.add_space(6.0);
    }
    let add = Field::new("New variable", (), "").hint("Add a variable…").look(Look::Quiet);
    add.show(ui, workspace, declare);
}

fn declaration(ui: &mut Ui, workspace: &mut Workspace, index: usize, variable: &Variable) {
    let Variable { name, kind, initial } = variable;
    ui.horizontal(|ui| {
        ui.add_space(8.0);
        if let Some(kind) = form::pick(ui, (&format!("Type of {name}"), 68.0), Some(*kind), &TYPES)
        {
            change(workspace, index, |variable| variable.kind = kind);
        }
        ui.weak("=");
        Field::new(&format!("Initial value of {name}"), index, initial)
            .hint(if *kind == Type::Bool { "false" } else { "0" })
            .show(ui, workspace, move |workspace, text| {
                change(workspace, index, |it| it.initial = text)
            });
    });
}

fn change(workspace: &mut Workspace, index: usize, change: impl FnOnce(&mut Variable)) {
    workspace.change_settings("Change Variable", |it| _ = it.variables.get_mut(index).map(change));
}

fn declare(workspace: &mut Workspace, name: String) {
    if workspace.open().document().settings().variables.iter().any(|it| it.name == name) {
        workspace.tell(format!("There is a variable {name} already."));
    } else if !name.is_empty() {
        let variable = Variable { name, kind: Type::Int, initial: String::new() };
        workspace.change_settings("Add Variable", |settings| settings.variables.push(variable));
    }
}
