//! The welcome view: recent files, examples, and the main keyboard shortcuts.

use egui::{Frame, Key, KeyboardShortcut, Margin, Modifiers, RichText, ScrollArea, Ui};

use crate::disk;
use crate::editor::shell::examples::EXAMPLES;
use crate::editor::shell::{Editor, Overlay};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::{self, ListRow, theme};

pub(super) fn show(ui: &mut Ui, editor: &mut Editor) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        Frame::new().inner_margin(Margin::symmetric(26, 36)).show(ui, |ui| {
            Frame::new().inner_margin(Margin::symmetric(10, 0)).show(ui, |ui| {
                ui.label(RichText::new("Welcome to Harelkit").font(theme::strong(22.0)));
                ui.weak("Draw on the canvas, or open a yEd, DOT or PlantUML diagram.");
                ui.add_space(10.0);
                ui.horizontal_wrapped(|ui| {
                    if widgets::outlined_button(ui, "Open a Diagram…").clicked() {
                        editor.choose_file_to_open();
                    }
                    if widgets::outlined_button(ui, "Start from the Matrix").clicked() {
                        super::work_in_matrix(editor);
                    }
                });
            });
            ui.spacing_mut().item_spacing.y = 0.0;
            recent(ui, editor);
            heading(ui, "Examples");
            for example in EXAMPLES {
                let row = ListRow::new(example.title, "").icon(Icon::State);
                if row.show(ui).accessible_name(format!("Example: {}", example.title)).clicked() {
                    editor.open_example(example);
                }
            }
            help(ui, editor);
        });
    });
}

fn recent(ui: &mut Ui, editor: &mut Editor) {
    if !editor.recent_files.is_empty() {
        heading(ui, "Recent");
    }
    for path in editor.recent_files.clone() {
        let folder = path.parent().unwrap_or(&path).display().to_string();
        if ListRow::new(&disk::file_name(&path), &folder).icon(Icon::Sheet).show(ui).clicked() {
            editor.open_file(&path, None, None);
        }
    }
}

fn help(ui: &mut Ui, editor: &mut Editor) {
    heading(ui, "Finding your way");
    let keys = ui.format_shortcut(&KeyboardShortcut::new(Modifiers::COMMAND, Key::K));
    if ListRow::new("Search all commands", &keys).icon(Icon::Search).show(ui).clicked() {
        editor.show_overlay(Overlay::Commands);
    }
    if ListRow::new("See keys and gestures", "F1").icon(Icon::Question).show(ui).clicked() {
        editor.show_overlay(Overlay::Shortcuts);
    }
}

fn heading(ui: &mut Ui, title: &str) {
    let margin = Margin { left: 10, right: 0, top: 28, bottom: 6 };
    Frame::new().inner_margin(margin).show(ui, |ui| widgets::caption(ui, title));
}
