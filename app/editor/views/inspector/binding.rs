//! The forms that bind hooks to the user's code: one name for all languages, or code for one
//! language.

use std::collections::HashMap;

use egui::{Id, Ui};
use harelkit_export::{Feature, TARGETS, Target};
use harelkit_model::rename::Symbol;
use harelkit_model::{Binding, Settings, label};

use super::machine;
use crate::editor::widgets::field::{Field, Look};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::Theme;
use crate::editor::widgets::{self, form};
use crate::editor::workspace::Workspace;
use crate::editor::workspace::symbols::Symbols;

/// A longer title does not fit beside its field.
const LONGEST_TITLE: usize = 10;

pub(super) fn by_hook(settings: &Settings) -> HashMap<String, Binding> {
    settings.bindings.iter().map(|it| (label::name_of(&it.hook), it.clone())).collect()
}

/// What holds for all hooks and all languages.
pub(super) fn settings(ui: &mut Ui, workspace: &mut Workspace) {
    let settings = workspace.open().document().settings();
    let (package, mut labels_are_code) = (settings.package.clone(), settings.labels_are_code);
    let field = Field::new("Package of the machine", (), &package).hint("Or namespace, or prefix");
    form::row(ui, "Package", |ui| {
        field.show(ui, workspace, |workspace, package| {
            workspace.change_settings("Change Package", |settings| settings.package = package);
        });
    });
    let switch = form::row(ui, "", |ui| ui.checkbox(&mut labels_are_code, "Labels are code"));
    let help = "Each condition and action without a binding goes into the code as it is written.";
    if switch.on_hover_text(help).changed() {
        workspace.change_settings("Change Bindings", |it| it.labels_are_code = labels_are_code);
    }
}

fn open_flag(symbol: Symbol, hook: &str) -> Id {
    Id::unique(("binding", symbol as usize, hook))
}

/// Opens and closes the form of one hook.
pub(super) fn opener(ui: &mut Ui, symbol: Symbol, hook: &str) {
    let is_open = is_open(ui, symbol, hook);
    let icon = if is_open { Icon::ChevronDown } else { Icon::ChevronRight };
    let button = widgets::icon_button(ui, icon, &format!("Binding of {hook}"), 22.0, false);
    if button.on_hover_text("Bind it to your code").clicked() {
        ui.data_mut(|data| data.insert_temp(open_flag(symbol, hook), !is_open));
        ui.request_repaint();
    }
}

fn is_open(ui: &Ui, symbol: Symbol, hook: &str) -> bool {
    ui.data(|data| data.get_temp(open_flag(symbol, hook))).unwrap_or(false)
}

/// One line under a hook whose form is closed.
fn summary(ui: &mut Ui, binding: &Binding) {
    let title = |name: &String| Target::named(name).map_or(name.clone(), |it| it.title.into());
    let languages: Vec<String> = binding.code.keys().map(title).collect();
    let parts = [("Called", binding.identifier.clone()), ("Code in", languages.join(", "))];
    let parts = parts.iter().filter(|it| !it.1.is_empty());
    let parts: Vec<String> = parts.map(|(what, value)| format!("{what} {value}.")).collect();
    ui.horizontal(|ui| {
        ui.add_space(8.0);
        form::remark(ui, &parts.join(" "), Theme::of(ui).muted);
    });
}

/// The form of a hook or a type while that is open, and else what it says.
pub(super) fn below(
    ui: &mut Ui,
    workspace: &mut Workspace,
    owner: (Symbol, &str),
    binding: Option<&Binding>,
) {
    if is_open(ui, owner.0, owner.1) {
        show(ui, workspace, owner, binding);
    } else if let Some(binding) = binding {
        summary(ui, binding);
    }
}

fn show(
    ui: &mut Ui,
    workspace: &mut Workspace,
    (symbol, hook): (Symbol, &str),
    binding: Option<&Binding>,
) {
    let (name, owner) = (format!("Identifier of {hook}"), hook.to_owned());
    let identifier = binding.map_or("", |it| &it.identifier);
    let is_type = symbol == Symbol::Type;
    if !is_type {
        form::row(ui, "Identifier", |ui| {
            Field::new(&name, symbol as usize, identifier).hint("From its name").show(
                ui,
                workspace,
                |workspace, text| {
                    change(workspace, owner, |binding| binding.identifier = text);
                },
            );
        });
    }
    for target in TARGETS.iter().filter(|it| it.supports(Feature::BoundCode)) {
        let (name, owner) = (format!("{} for {hook}", target.title), hook.to_owned());
        let code = binding.and_then(|it| it.code.get(target.name)).map_or("", String::as_str);
        let field = Field::new(&name, symbol as usize, code)
            .hint(if is_type { "The type in this language" } else { "Code in its place" })
            .look(Look::Wrapped);
        let title = if target.title.len() > LONGEST_TITLE { target.name } else { target.title };
        form::row(ui, title, |ui| {
            field.show(ui, workspace, move |workspace, code| {
                change(workspace, owner, |it| drop(it.code.insert(target.name.to_owned(), code)));
            });
        });
    }
    if !is_type {
        form::remark(ui, "$1, $2 and so on stand for the arguments.", Theme::of(ui).muted);
    }
    ui.add_space(8.0);
}

/// Those whose hook is in no label of this machine. Renaming one ties it to another hook.
pub(super) fn unused(ui: &mut Ui, workspace: &mut Workspace, symbols: &Symbols) {
    let chart = workspace.open().analysis().chart;
    let is_used = |name: &str| {
        chart.host_types().any(|it| it.1 == name)
            || [Symbol::Condition, Symbol::Action]
                .iter()
                .any(|&it| !symbols.uses(it, name).is_empty())
    };
    let all = workspace.open().document().settings().bindings.iter().cloned().enumerate();
    let unused: Vec<_> = all.filter(|(_, it)| !is_used(&label::name_of(&it.hook))).collect();
    if !unused.is_empty() {
        form::section(ui, "Bindings without a hook");
    }
    for (index, binding) in unused {
        let name = format!("the binding of {}", binding.hook);
        form::list_row(ui, |ui| {
            if machine::remove_button(ui, &name) {
                workspace.change_settings("Remove Binding", |it| drop(it.bindings.remove(index)));
            }
            let (title, old) = (format!("Hook of {name}"), binding.hook.clone());
            let field = Field::new(&title, (), &binding.hook).look(Look::Quiet);
            field.show(ui, workspace, move |workspace, hook| retie(workspace, &old, hook));
        });
        summary(ui, &binding);
    }
}

fn retie(workspace: &mut Workspace, old: &str, hook: String) {
    if by_hook(workspace.open().document().settings()).contains_key(&label::name_of(&hook)) {
        workspace.tell(format!("{hook} has a binding already."));
    } else if !hook.is_empty() {
        change(workspace, label::name_of(old), |binding| binding.hook = hook);
    }
}

/// A binding that says nothing is not kept.
fn change(workspace: &mut Workspace, hook: String, change: impl FnOnce(&mut Binding)) {
    workspace.change_settings("Change Binding", |Settings { bindings, .. }| {
        let known = bindings.iter().rposition(|it| label::name_of(&it.hook) == hook);
        let index = known.unwrap_or_else(|| {
            bindings.push(Binding { hook, ..Binding::default() });
            bindings.len() - 1
        });
        let binding = &mut bindings[index];
        change(binding);
        binding.code.retain(|_, code| !code.is_empty());
        if binding.identifier.is_empty() && binding.code.is_empty() {
            bindings.remove(index);
        }
    });
}
