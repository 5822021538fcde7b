//! The declarations of a machine's variables.

use egui::Ui;
use harelkit_model::rename::Symbol;
use harelkit_model::{Type, Variable};

use super::field::{Field, Look};
use super::{Symbols, form, machine};
use crate::editor::Editor;
use crate::editor::theme::Theme;

const TYPES: [(Type, &str); 3] = [(Type::Int, "int"), (Type::Float, "float"), (Type::Bool, "bool")];

pub(super) fn show(ui: &mut Ui, editor: &mut Editor, symbols: &Symbols) {
    let chart = editor.open().analysis().chart;
    let errors = chart.diagnostics().iter().filter(|it| it.code == "variable-declaration");
    let errors: Vec<&str> = errors.map(|it| it.message.as_str()).collect();
    let variables = editor.open().document().settings().variables.clone();
    for (index, variable) in variables.iter().enumerate() {
        let name = variable.name.trim();
        form::list_row(ui, |ui| {
            if machine::remove_button(ui, name) {
                machine::change(editor, "Remove Variable", |it| drop(it.variables.remove(index)));
            }
            let uses = symbols.uses(Symbol::Variable, name);
            machine::name_and_uses(ui, editor, Symbol::Variable, name, uses);
        });
        declaration(ui, editor, index, variable);
        // Each of these messages quotes its variable first.
        for error in errors.iter().filter(|it| it.split('`').nth(1) == Some(name)) {
            form::remark(ui, error, Theme::of(ui).danger);
        }
        ui.add_space(6.0);
    }
    let add = Field::new("New variable", (), "").hint("Add a variable…").look(Look::Quiet);
    add.show(ui, editor, declare);
}

fn declaration(ui: &mut Ui, editor: &mut Editor, index: usize, variable: &Variable) {
    let Variable { name, kind, initial } = variable;
    ui.horizontal(|ui| {
        ui.add_space(8.0);
        if let Some(kind) = form::pick(ui, (&format!("Type of {name}"), 68.0), Some(*kind), &TYPES)
        {
            change(editor, index, |variable| variable.kind = kind);
        }
        ui.weak("=");
        Field::new(&format!("Initial value of {name}"), index, initial)
            .hint(if *kind == Type::Bool { "false" } else { "0" })
            .show(ui, editor, move |editor, text| change(editor, index, |it| it.initial = text));
    });
}

fn change(editor: &mut Editor, index: usize, change: impl FnOnce(&mut Variable)) {
    machine::change(editor, "Change Variable", |it| _ = it.variables.get_mut(index).map(change));
}

fn declare(editor: &mut Editor, name: String) {
    if editor.open().document().settings().variables.iter().any(|it| it.name == name) {
        editor.tell(format!("There is a variable {name} already."));
    } else if !name.is_empty() {
        let variable = Variable { name, kind: Type::Int, initial: String::new() };
        machine::change(editor, "Add Variable", |settings| settings.variables.push(variable));
    }
}
