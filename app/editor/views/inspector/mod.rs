//! The properties of the selection and of the machine, as forms.

mod arrows;
mod binding;
mod declarations;
mod machine;
mod nodes;
mod rules;
mod variables;

use egui::Ui;

use crate::editor::widgets::{self, form};
use crate::editor::workspace::Workspace;
pub(crate) use machine::machine;

pub(crate) fn selection(ui: &mut Ui, workspace: &mut Workspace) {
    let selection = &workspace.open().selection;
    let nodes: Vec<_> = selection.nodes().collect();
    let arrows: Vec<_> = selection.arrows().collect();
    let count = nodes.len() + arrows.len();
    widgets::panel_heading(ui, "Inspector", |ui| {
        if count > 1 {
            ui.weak(format!("{count} selected"));
        }
    });
    if count == 0 {
        return widgets::placeholder(ui, "Select a state or a transition.");
    }
    form::page(ui, |ui| {
        if !nodes.is_empty() {
            nodes::show(ui, workspace, &nodes);
        }
        if !arrows.is_empty() {
            if !nodes.is_empty() {
                form::section(ui, "Arrows");
            }
            ui.push_id("arrows", |ui| arrows::show(ui, workspace, &arrows));
        }
    });
}
