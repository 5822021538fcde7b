//! The form for one export: its target, its path and its options.

use std::path::{Path, PathBuf};

use egui::{Align, Layout, Popup, ScrollArea, Ui};
use harelkit_export::{Category, TARGETS, Target};
use harelkit_model::{CodeOptions, SavedExport};

use super::options::{self, CodeOption, Value};
use super::{change, current, is_draft, path, title_of};
use crate::editor::widgets::field::{Field, Look};
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::{self, form, menu};
use crate::editor::workspace::{ShellCommand, Workspace};

pub(crate) const CHOOSE_TEMPLATES: &str = "Choose the templates";

/// `file_of` is the target, if it writes one file and not a folder.
pub(crate) fn choose_path_title(file_of: Option<&Target>) -> &'static str {
    if file_of.is_some() { "Choose the file" } else { "Choose the folder" }
}

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace, export: &SavedExport) {
    form::row(ui, "Target", |ui| pick_target(ui, workspace, export));
    if !export.template.is_empty() {
        templates(ui, workspace, export);
    }
    let target = Target::named(&export.target);
    if target.is_none_or(|it| !it.category.shows_layout()) {
        machine(ui, workspace, export);
    }
    destination(ui, workspace, export, target.filter(|it| it.category != Category::Code));
    let taken = match target {
        Some(target) => options::taken_by(target),
        None if export.template.is_empty() => return,
        None => options::taken_by_templates(),
    };
    let mut values = export.options.clone();
    taken.iter().for_each(|option| text(ui, workspace, option, &mut values));
    if taken.iter().any(|it| matches!(it.value, Value::Switch(_))) {
        form::row(ui, "Options", |ui| {
            ui.horizontal_wrapped(|ui| {
                taken.iter().for_each(|option| switch(ui, workspace, option, &mut values));
            });
        });
    }
}

fn pick_target(ui: &mut Ui, workspace: &mut Workspace, export: &SavedExport) {
    let width = ui.available_width();
    Popup::menu(&form::dropdown(ui, "Target", &title_of(export), width)).show(|ui| {
        menu::style_menu(ui, 220.0);
        let height = ui.content_rect().height() * 0.75;
        ScrollArea::vertical().min_scrolled_height(height).max_height(height).show(ui, |ui| {
            for (index, group) in TARGETS.chunk_by(|a, b| a.category == b.category).enumerate() {
                if index > 0 {
                    ui.separator();
                }
                for target in group {
                    let is_current = target.name == export.target;
                    if menu::item(ui, target.title, "", is_current).clicked() && !is_current {
                        retarget(workspace, target);
                    }
                }
                if group[0].category == Category::Code
                    && menu::item(ui, "Your templates…", "", !export.template.is_empty()).clicked()
                {
                    workspace.send(ShellCommand::ChooseTemplates);
                }
            }
        });
    });
}

fn templates(ui: &mut Ui, workspace: &mut Workspace, export: &SavedExport) {
    let field = Field::new("Folder of the templates", (), &export.template);
    path_row(
        ui,
        workspace,
        ("Templates", CHOOSE_TEMPLATES),
        field,
        ShellCommand::ChooseTemplates,
        use_templates,
    );
}

pub(crate) fn use_templates(workspace: &mut Workspace, folder: PathBuf) {
    if folder.as_os_str().is_empty() {
        return;
    }
    let (open, old) = (workspace.open(), current(workspace));
    let is_kept =
        |it: &Target| it.category == Category::Code && old.path != path::usual_path(open, it);
    let path = match Target::named(&old.target).is_none_or(is_kept) {
        true => old.path,
        false if is_draft(workspace) => String::new(),
        false => path::usual_path_for_templates(open),
    };
    let template = path::from_document(open, &folder);
    change(workspace, |export| {
        (export.target, export.template, export.path) = (String::new(), template, path);
        options::keep_only(&options::taken_by_templates(), &mut export.options);
    });
}

/// Keeps as much of the path and the options as fits the new target.
fn retarget(workspace: &mut Workspace, target: &'static Target) {
    let (open, old) = (workspace.open(), current(workspace));
    let is_code = |it: &Target| it.category == Category::Code;
    let is_kept =
        |it: &Target| is_code(it) == is_code(target) && old.path != path::usual_path(open, it);
    let path = match Target::named(&old.target).is_some_and(is_kept) {
        true if is_code(target) => old.path,
        true => Path::new(&old.path).with_extension(target.extension).to_string_lossy().into(),
        false if is_draft(workspace) => String::new(),
        false => path::usual_path(open, target),
    };
    let taken = options::taken_by(target);
    change(workspace, |export| {
        (export.target, export.path) = (target.name.to_owned(), path);
        export.template.clear();
        options::keep_only(&taken, &mut export.options);
        if target.category.shows_layout() {
            export.machine.clear();
        }
    });
}

fn machine(ui: &mut Ui, workspace: &mut Workspace, export: &SavedExport) {
    let (document, frames) = (workspace.open().document(), workspace.open().machines());
    if frames.len() < 2 && export.machine.is_empty() {
        return;
    }
    let titles: Vec<String> = frames.iter().map(|&frame| document[frame].title()).collect();
    let mut choices: Vec<(&str, &str)> = titles.iter().map(|it| (&**it, &**it)).collect();
    choices.insert(0, ("", "The first"));
    if choices.iter().all(|it| it.0 != export.machine) {
        choices.push((&export.machine, &export.machine));
    }
    if let Some(title) = form::choice(ui, "Machine", Some(export.machine.as_str()), &choices) {
        change(workspace, |export| title.clone_into(&mut export.machine));
    }
}

fn destination(
    ui: &mut Ui,
    workspace: &mut Workspace,
    export: &SavedExport,
    file_of: Option<&'static Target>,
) {
    let noun = if file_of.is_some() { "File" } else { "Folder" };
    let (name, choose) = (format!("{noun} of the export"), ShellCommand::ChooseExportPath(file_of));
    let field = Field::new(&name, (), &export.path);
    path_row(ui, workspace, (noun, choose_path_title(file_of)), field, choose, set_path);
}

/// A field for a path, and a button with this title that chooses one.
fn path_row(
    ui: &mut Ui,
    workspace: &mut Workspace,
    (noun, title): (&str, &str),
    field: Field<'_>,
    choose: ShellCommand,
    set: fn(&mut Workspace, PathBuf),
) {
    form::row(ui, noun, |ui| {
        let size = egui::vec2(ui.available_width(), form::ROW_HEIGHT);
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            let button = widgets::icon_button(ui, Icon::Search, title, form::ROW_HEIGHT, false);
            if button.on_hover_text(title).clicked() {
                workspace.send(choose);
            }
            let field = field.hint("From the document's folder");
            field.show(ui, workspace, move |workspace, text| set(workspace, text.into()));
        });
    });
}

pub(crate) fn set_path(workspace: &mut Workspace, path: PathBuf) {
    let path = path::from_document(workspace.open(), &path);
    change(workspace, |export| export.path = path);
}

fn text(ui: &mut Ui, workspace: &mut Workspace, option: &CodeOption, values: &mut CodeOptions) {
    let (text, look) = match option.value {
        Value::Word(text) => (text, Look::Line),
        Value::StubEvent(text) if values.stub || !text(values).is_empty() => (text, Look::Line),
        Value::Lines(text) => (text, Look::Wrapped),
        Value::Count(_) => return count(ui, workspace, option, values),
        Value::StubEvent(_) | Value::Switch(_) => return,
    };
    let name = format!("{} of the export", option.title);
    let field = Field::new(&name, (), text(values)).hint(option.help).look(look);
    form::row(ui, option.title, |ui| {
        field.show(ui, workspace, move |workspace, new| {
            change(workspace, |export| *text(&mut export.options) = new);
        });
    });
}

fn count(ui: &mut Ui, workspace: &mut Workspace, option: &CodeOption, values: &mut CodeOptions) {
    let Value::Count(count) = option.value else { return };
    let (name, text) =
        (format!("{} of the export", option.title), count(values).map(|it| it.to_string()));
    let field = Field::new(&name, (), text.as_deref().unwrap_or_default()).hint(option.help);
    form::row(ui, option.title, |ui| {
        field.show(ui, workspace, move |workspace, new| match new.trim().parse().ok() {
            None if !new.trim().is_empty() => {
                workspace.tell(format!("“{new}” is no number from 1 to 255"))
            }
            number => change(workspace, |export| *count(&mut export.options) = number),
        });
    });
}

fn switch(ui: &mut Ui, workspace: &mut Workspace, option: &CodeOption, values: &mut CodeOptions) {
    let Value::Switch(switch) = option.value else { return };
    let is_on = switch(values);
    if ui.checkbox(is_on, option.title).on_hover_text(option.help).changed() {
        change(workspace, |export| *switch(&mut export.options) = *is_on);
    }
}
