//! Shows commands as menu items and as toolbar buttons.

use egui::{Atom, Button, Response, RichText, Ui, Vec2, vec2};

use crate::editor::command::{Command, Site};
use crate::editor::icon::Icon;
use crate::editor::theme::{self, Theme};
use crate::editor::{Editor, widget};

/// Room at the start of every item, for a check mark.
const GUTTER: f32 = 12.0;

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

pub(crate) fn style_menu(ui: &mut Ui, width: f32) {
    ui.set_min_width(width);
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().button_padding = vec2(7.0, 5.0);
}

fn gutter() -> Atom<'static> {
    Atom { size: Some(Vec2::splat(GUTTER)), ..Atom::default() }
}

fn command_item(ui: &mut Ui, editor: &mut Editor, command: &Command) {
    let shortcut = command.shortcuts.first().map(|it| widget::keys(ui, it)).unwrap_or_default();
    let is_checked = command.is_checked(editor);
    let show = |ui: &mut Ui| item(ui, &command.title, &shortcut, is_checked);
    if ui.add_enabled(command.is_enabled(editor), show).clicked() {
        editor.run(command);
    }
}

pub(crate) fn item(ui: &mut Ui, title: &str, shortcut: &str, is_checked: bool) -> Response {
    let theme = Theme::of(ui);
    let shortcut = RichText::new(shortcut).size(theme::SMALL_TEXT).color(theme.muted);
    let response = ui.add(Button::new((gutter(), title)).right_text(shortcut));
    if is_checked {
        let centre = response.rect.left_center() + vec2(7.0 + GUTTER / 2.0, 0.0);
        Icon::Check.paint(ui.painter(), centre, GUTTER, theme.accent);
    }
    response.accessible_name(title)
}

/// The commands of a site that have an icon, in a row.
pub(super) fn buttons(ui: &mut Ui, editor: &mut Editor, site: Site, side: f32) {
    for command in site.sections().flat_map(|section| &section.commands) {
        let Some(icon) = command.icon else { continue };
        let is_on = command.is_checked(editor);
        let show = |ui: &mut Ui| widget::icon_button(ui, icon, &command.title, side, is_on);
        let response = ui.add_enabled(command.is_enabled(editor), show).on_hover_ui(|ui| {
            ui.horizontal(|ui| {
                ui.label(&command.title);
                if let Some(shortcut) = command.shortcuts.first() {
                    ui.weak(widget::keys(ui, shortcut));
                }
            });
        });
        if response.clicked() {
            editor.run(command);
        }
    }
}
