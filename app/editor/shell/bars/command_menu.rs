//! Shows commands as menu items and as toolbar buttons.

use egui::Ui;

use crate::editor::shell::Editor;
use crate::editor::shell::command::{Command, Site};
use crate::editor::widgets;
use crate::editor::widgets::menu::{gutter, item, style_menu};

pub(super) fn items(ui: &mut Ui, editor: &mut Editor, site: Site) {
    style_menu(ui, 220.0);
    let mut is_first = true;
    for section in site.sections() {
        let is_shown = |it: &&Command| site != Site::ContextMenu || it.is_enabled(editor);
        let commands: Vec<&Command> = section.commands.iter().filter(is_shown).collect();
        if commands.is_empty() {
            continue;
        }
        if let Some(title) = section.submenu_at(site) {
            ui.menu_button((gutter(), title), |ui| {
                style_menu(ui, 180.0);
                commands.iter().for_each(|command| command_item(ui, editor, command));
            });
            continue;
        }
        if !std::mem::take(&mut is_first) {
            ui.separator();
        }
        commands.iter().for_each(|command| command_item(ui, editor, command));
    }
}

fn command_item(ui: &mut Ui, editor: &mut Editor, command: &Command) {
    let shortcut = command.shortcuts.first().map(|it| widgets::keys(ui, it)).unwrap_or_default();
    let is_checked = command.is_checked(editor);
    let show = |ui: &mut Ui| item(ui, &command.title, &shortcut, is_checked);
    if ui.add_enabled(command.is_enabled(editor), show).clicked() {
        editor.run(command);
    }
}

/// The commands of a site that have an icon, in a row.
pub(super) fn buttons(ui: &mut Ui, editor: &mut Editor, site: Site, side: f32) {
    for command in site.sections().flat_map(|section| &section.commands) {
        let Some(icon) = command.icon else { continue };
        let is_on = command.is_checked(editor);
        let show = |ui: &mut Ui| widgets::icon_button(ui, icon, &command.title, side, is_on);
        let response = ui.add_enabled(command.is_enabled(editor), show).on_hover_ui(|ui| {
            ui.horizontal(|ui| {
                ui.label(&command.title);
                if let Some(shortcut) = command.shortcuts.first() {
                    ui.weak(widgets::keys(ui, shortcut));
                }
            });
        });
        if response.clicked() {
            editor.run(command);
        }
    }
}
