//! The form for the machine: its settings, events and hooks.

use egui::{Button, RichText, Ui};
use harelkit_model::rename::{self, Symbol};
use harelkit_model::{Binding, Edit, Element, Notation, Settings, Stepping, fold_space, matrix};

use super::field::{Field, Look};
use super::symbols::Named;
use super::{binding, form, rules, variables};
use crate::editor::icon::Icon;
use crate::editor::{Editor, widget};

const NOTATIONS: [(Notation, &str); 4] = [
    (Notation::Standard, "Standard"),
    (Notation::Prose, "Prose"),
    (Notation::Code, "Code"),
    (Notation::PolledCode, "Polled code"),
];

const STEPPINGS: [(Stepping, &str); 2] =
    [(Stepping::Events, "One event at a time"), (Stepping::Cycles, "Cycles")];

pub(crate) fn machine(ui: &mut Ui, editor: &mut Editor) {
    widget::panel_heading(ui, "Machine", |_| {});
    form::page(ui, |ui| {
        settings(ui, editor);
        binding::settings(ui, editor);
        ui.spacing_mut().item_spacing.y = 2.0;
        let symbols = editor.open().symbols();
        form::section(ui, "Events");
        symbols.all(Symbol::Event).iter().for_each(|it| event(ui, editor, it));
        let add = Field::new("New event", (), "").hint("Add an event…").look(Look::Quiet);
        add.show(ui, editor, add_event);
        let bindings = binding::by_hook(editor.open().document().settings());
        for (symbol, title) in [(Symbol::Condition, "Conditions"), (Symbol::Action, "Actions")] {
            if !symbols.all(symbol).is_empty() {
                form::section(ui, title);
            }
            for named in symbols.all(symbol) {
                hook(ui, editor, symbol, named, bindings.get(&named.name));
            }
        }
        binding::unused(ui, editor, &symbols);
        form::section(ui, "Variables");
        variables::show(ui, editor, &symbols);
        rules::show(ui, editor);
    });
}

pub(crate) fn change(editor: &mut Editor, title: &str, change: impl FnOnce(&mut Settings)) {
    let mut settings = Box::new(editor.open().document().settings().clone());
    change(&mut settings);
    editor.open_mut().perform(title, [Edit::SetSettings(settings)]);
}

fn settings(ui: &mut Ui, editor: &mut Editor) {
    let Settings { ref name, notation, stepping, .. } = *editor.open().document().settings();
    let (name, stem) = (name.clone(), editor.open().stem());
    form::row(ui, "Name", |ui| {
        Field::new("Name of the machine", (), &name).hint(&stem).show(
            ui,
            editor,
            |editor, name| {
                change(editor, "Rename Machine", |settings| settings.name = name);
            },
        );
    });
    if let (Some(format), Some(current)) = (editor.open().format(), editor.open().dialect()) {
        let options: Vec<_> = format.dialects.iter().map(|it| it.title).enumerate().collect();
        let current = format.dialects.iter().position(|it| it.name == current.name);
        if let Some(index) = form::choice(ui, "Dialect", current, &options) {
            editor.read_again_as(&format.dialects[index]);
        }
    }
    if let Some(notation) = form::choice(ui, "Notation", Some(notation), &NOTATIONS) {
        change(editor, "Change Notation", |settings| settings.notation = notation);
    }
    if let Some(stepping) = form::choice(ui, "Stepping", Some(stepping), &STEPPINGS) {
        change(editor, "Change Stepping", |settings| settings.stepping = stepping);
    }
}

fn add_event(editor: &mut Editor, name: String) {
    let name = fold_space(&name);
    if matrix::has_event(editor.open().document(), editor.open().machine(), &name) {
        editor.tell(format!("There is an event {name} already."));
    } else if !name.is_empty() {
        change(editor, "Add Event", |settings| settings.events.push(name));
    }
}

fn event(ui: &mut Ui, editor: &mut Editor, Named { name, uses }: &Named) {
    form::list_row(ui, |ui| {
        if uses.is_empty() && remove_button(ui, name) {
            change(editor, "Remove Event", |it| it.events.retain(|it| fold_space(it) != *name));
        }
        name_and_uses(ui, editor, Symbol::Event, name, uses);
    });
}

fn hook(ui: &mut Ui, editor: &mut Editor, symbol: Symbol, named: &Named, bound: Option<&Binding>) {
    let Named { name, uses } = named;
    form::list_row(ui, |ui| {
        binding::opener(ui, symbol, name);
        name_and_uses(ui, editor, symbol, name, uses);
    });
    if binding::is_open(ui, symbol, name) {
        binding::show(ui, editor, (symbol, name), bound);
    } else if let Some(bound) = bound {
        binding::summary(ui, bound);
    }
}

pub(super) fn remove_button(ui: &mut Ui, name: &str) -> bool {
    widget::icon_button(ui, Icon::Cross, &format!("Remove {name}"), 22.0, false).clicked()
}

/// Editing the name renames every use, and a click on their number selects them.
pub(super) fn name_and_uses(
    ui: &mut Ui,
    editor: &mut Editor,
    symbol: Symbol,
    name: &str,
    uses: &[Element],
) {
    let count =
        if uses.is_empty() { "unused".to_owned() } else { widget::count(uses.len(), "use") };
    let button =
        ui.add_enabled(!uses.is_empty(), Button::new(RichText::new(&count).small().weak()));
    if button.accessible_name(format!("{name}: {count}")).clicked() {
        let open = editor.open_mut();
        // In a large document, the uses may be those of a moment ago.
        let uses: Vec<_> =
            uses.iter().copied().filter(|&it| open.document().contains(it)).collect();
        uses.first().into_iter().for_each(|&first| open.reveal(first));
        open.selection.set(uses);
    }
    let noun = format!("{symbol:?}");
    let (label, old) = (format!("{noun} {name}"), name.to_owned());
    Field::new(&label, (), name).look(Look::Quiet).show(ui, editor, move |editor, new| {
        let document = editor.open().document();
        let variables = &document.settings().variables;
        if symbol == Symbol::Variable && variables.iter().any(|it| it.name == new) {
            return editor.tell(format!("There is a variable {new} already."));
        }
        let edits =
            if new.is_empty() { Vec::new() } else { rename::edits(document, symbol, &old, &new) };
        if edits.is_empty() && new != old {
            editor.tell(format!("{old} cannot be renamed to “{new}”."));
        }
        editor.open_mut().perform(&format!("Rename {noun}"), edits);
    });
}
