//! The properties of the selection and of the machine, as forms.

mod arrows;
mod binding;
pub(super) mod field;
pub(super) mod form;
mod machine;
mod nodes;
mod rules;
mod symbols;
mod variables;

use egui::Ui;

use super::{Editor, widget};
pub(crate) use field::Entry;
pub(crate) use machine::{change as change_settings, machine};
pub(crate) use nodes::{icon_of, title_of};
pub(crate) use symbols::Symbols;

pub(crate) fn selection(ui: &mut Ui, editor: &mut Editor) {
    let selection = &editor.open().selection;
    let nodes: Vec<_> = selection.nodes().collect();
    let arrows: Vec<_> = selection.arrows().collect();
    let count = nodes.len() + arrows.len();
    widget::panel_heading(ui, "Inspector", |ui| {
        if count > 1 {
            ui.weak(format!("{count} selected"));
        }
    });
    if count == 0 {
        return widget::placeholder(ui, "Select a state or a transition.");
    }
    form::page(ui, |ui| {
        if !nodes.is_empty() {
            nodes::show(ui, editor, &nodes);
        }
        if !arrows.is_empty() {
            if !nodes.is_empty() {
                form::section(ui, "Arrows");
            }
            ui.push_id("arrows", |ui| arrows::show(ui, editor, &arrows));
        }
    });
}
