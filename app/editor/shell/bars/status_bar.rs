//! The status bar: the number of problems, hints for the pointer, and how the file was imported.

use egui::{Align, Label, Layout, Popup, RichText, Sense, Ui};
use harelkit_model::Severity;

use crate::editor::shell::Editor;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::widgets::{self, menu};

pub(crate) fn status_bar(ui: &mut Ui, editor: &mut Editor) {
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        problem_count(ui, editor);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            dialect(ui, editor);
            machine(ui, editor);
            let hint =
                RichText::new(editor.canvas.hint(editor.open())).size(theme::SMALL_TEXT).weak();
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                ui.add_space(8.0);
                ui.add(Label::new(hint).truncate());
            });
        });
    });
}

fn problem_count(ui: &mut Ui, editor: &mut Editor) {
    let (theme, all) = (Theme::of(ui), editor.open().problems());
    let counts = [Severity::Error, Severity::Warning, Severity::Note].map(|severity| {
        let number = all.iter().filter(|it| it.severity == severity).count();
        (number > 0).then(|| widgets::count(number, &severity.to_string()))
    });
    let ((icon, color), text) = match all.first() {
        Some(worst) => {
            let counts: Vec<String> = counts.into_iter().flatten().collect();
            (widgets::problem::symbol(worst.severity, theme), counts.join(", "))
        }
        None => ((Icon::Check, theme.success), "No problems".to_owned()),
    };
    editor.panels.problems ^= widgets::chip(ui, icon, color, &text, Sense::click()).clicked();
}

fn dialect(ui: &mut Ui, editor: &mut Editor) {
    let Some(format) = editor.open().format() else { return };
    let Some(current) = editor.open().dialect() else {
        ui.add_space(6.0);
        ui.label(RichText::new(format.title).size(theme::SMALL_TEXT).weak());
        return;
    };
    let text = match current.title == format.title {
        true => format.title.to_owned(),
        false => format!("{}, read as {}", format.title, current.title),
    };
    let options =
        format.dialects.iter().map(|it| (it, it.title.to_owned(), it.name == current.name));
    if let Some(chosen) = choice(ui, &text, options) {
        editor.read_again_as(chosen);
    }
}

fn machine(ui: &mut Ui, editor: &mut Editor) {
    let open = editor.open();
    let machines = open.machines();
    let Some(current) = open.machine().filter(|_| machines.len() > 1) else { return };
    let text = format!("Machine: {}", open.document()[current].title());
    let options = machines.iter().map(|&it| (it, open.document()[it].title(), it == current));
    if let Some(chosen) = choice(ui, &text, options) {
        editor.settle();
        editor.open_mut().choose_machine(chosen);
    }
}

/// A menu of values, each with its title and whether it is the current one. Returns a new one.
fn choice<T>(
    ui: &mut Ui,
    text: &str,
    options: impl Iterator<Item = (T, String, bool)>,
) -> Option<T> {
    let button = widgets::chip(ui, Icon::ChevronDown, Theme::of(ui).muted, text, Sense::click());
    let mut chosen = None;
    Popup::menu(&button).show(|ui| {
        menu::style_menu(ui, 180.0);
        for (value, title, is_current) in options {
            if menu::item(ui, &title, "", is_current).clicked() && !is_current {
                chosen = Some(value);
            }
        }
    });
    chosen
}
