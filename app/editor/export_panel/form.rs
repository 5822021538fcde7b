//! The form for one export: its target, its path and its options.

use std::path::{Path, PathBuf};

use egui::{Align, Layout, Popup, ScrollArea, Ui};
use harelkit_export::{Category, TARGETS, Target};
use harelkit_model::{CodeOptions, SavedExport};

use super::options::{self, CodeOption, Value};
use super::{change, current, is_draft, path, title_of};
use crate::editor::chrome::menu;
use crate::editor::icon::Icon;
use crate::editor::inspector::field::{Field, Look};
use crate::editor::inspector::form;
use crate::editor::{Editor, Wanted, files, widget};

const CHOOSE_TEMPLATES: &str = "Choose the templates";

pub(super) fn show(ui: &mut Ui, editor: &mut Editor, export: &SavedExport) {
    form::row(ui, "Target", |ui| pick_target(ui, editor, export));
    if !export.template.is_empty() {
        templates(ui, editor, export);
    }
    let target = Target::named(&export.target);
    if target.is_none_or(|it| !it.category.shows_layout()) {
        machine(ui, editor, export);
    }
    destination(ui, editor, export, target.filter(|it| it.category != Category::Code));
    let taken = match target {
        Some(target) => editor.open().export_view.options_of(target),
        None if export.template.is_empty() => return,
        None => options::taken_by_templates().into(),
    };
    let mut values = export.options.clone();
    taken.iter().for_each(|option| text(ui, editor, option, &mut values));
    if taken.iter().any(|it| matches!(it.value, Value::Switch(_))) {
        form::row(ui, "Options", |ui| {
            ui.horizontal_wrapped(|ui| {
                taken.iter().for_each(|option| switch(ui, editor, option, &mut values));
            });
        });
    }
}

fn pick_target(ui: &mut Ui, editor: &mut Editor, export: &SavedExport) {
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
                        retarget(editor, target);
                    }
                }
                if group[0].category == Category::Code
                    && menu::item(ui, "Your templates…", "", !export.template.is_empty()).clicked()
                {
                    editor.choose(CHOOSE_TEMPLATES, Wanted::Folder, Vec::new(), use_templates);
                }
            }
        });
    });
}

fn templates(ui: &mut Ui, editor: &mut Editor, export: &SavedExport) {
    let field = Field::new("Folder of the templates", (), &export.template);
    path_row(ui, editor, ("Templates", CHOOSE_TEMPLATES), field, None, use_templates);
}

fn use_templates(editor: &mut Editor, folder: PathBuf) {
    if folder.as_os_str().is_empty() {
        return;
    }
    let (open, old) = (editor.open(), current(editor));
    let is_kept =
        |it: &Target| it.category == Category::Code && old.path != path::usual_path(open, it);
    let path = match Target::named(&old.target).is_none_or(is_kept) {
        true => old.path,
        false if is_draft(editor) => String::new(),
        false => path::usual_path_for_templates(open),
    };
    let template = path::from_document(open, &folder);
    change(editor, |export| {
        (export.target, export.template, export.path) = (String::new(), template, path);
        options::keep_only(&options::taken_by_templates(), &mut export.options);
    });
}

/// Keeps as much of the path and the options as fits the new target.
fn retarget(editor: &mut Editor, target: &'static Target) {
    let (open, old) = (editor.open(), current(editor));
    let is_code = |it: &Target| it.category == Category::Code;
    let is_kept =
        |it: &Target| is_code(it) == is_code(target) && old.path != path::usual_path(open, it);
    let path = match Target::named(&old.target).is_some_and(is_kept) {
        true if is_code(target) => old.path,
        true => Path::new(&old.path).with_extension(target.extension).to_string_lossy().into(),
        false if is_draft(editor) => String::new(),
        false => path::usual_path(open, target),
    };
    let taken = open.export_view.options_of(target);
    change(editor, |export| {
        (export.target, export.path) = (target.name.to_owned(), path);
        export.template.clear();
        options::keep_only(&taken, &mut export.options);
        if target.category.shows_layout() {
            export.machine.clear();
        }
    });
}

fn machine(ui: &mut Ui, editor: &mut Editor, export: &SavedExport) {
    let (document, frames) = (editor.open().document(), editor.open().machines());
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
        change(editor, |export| title.clone_into(&mut export.machine));
    }
}

/// `file_of` is the target, if it writes one file and not a folder.
fn destination(ui: &mut Ui, editor: &mut Editor, export: &SavedExport, file_of: Option<&Target>) {
    let noun = if file_of.is_some() { "File" } else { "Folder" };
    let (name, title) =
        (format!("{noun} of the export"), format!("Choose the {}", noun.to_lowercase()));
    path_row(ui, editor, (noun, &title), Field::new(&name, (), &export.path), file_of, set_path);
}

/// A field for a path, and a button with this title that chooses one.
fn path_row(
    ui: &mut Ui,
    editor: &mut Editor,
    (noun, title): (&str, &str),
    field: Field<'_>,
    file_of: Option<&Target>,
    set: fn(&mut Editor, PathBuf),
) {
    form::row(ui, noun, |ui| {
        let size = egui::vec2(ui.available_width(), form::ROW_HEIGHT);
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            let button = widget::icon_button(ui, Icon::Search, title, form::ROW_HEIGHT, false);
            if button.on_hover_text(title).clicked() {
                let wanted = file_of.map_or(Wanted::Folder, |target| Wanted::NewFile {
                    suggested_name: path::usual_path(editor.open(), target),
                });
                editor.choose(title, wanted, file_of.map(files::filter).into_iter().collect(), set);
            }
            let field = field.hint("From the document's folder");
            field.show(ui, editor, move |editor, text| set(editor, text.into()));
        });
    });
}

fn set_path(editor: &mut Editor, path: PathBuf) {
    let path = path::from_document(editor.open(), &path);
    change(editor, |export| export.path = path);
}

fn text(ui: &mut Ui, editor: &mut Editor, option: &CodeOption, values: &mut CodeOptions) {
    let (text, look) = match option.value {
        Value::Word(text) => (text, Look::Line),
        Value::StubEvent(text) if values.stub || !text(values).is_empty() => (text, Look::Line),
        Value::Lines(text) => (text, Look::Wrapped),
        Value::StubEvent(_) | Value::Switch(_) => return,
    };
    let name = format!("{} of the export", option.title);
    let field = Field::new(&name, (), text(values)).hint(option.help).look(look);
    form::row(ui, option.title, |ui| {
        field.show(ui, editor, move |editor, new| {
            change(editor, |export| *text(&mut export.options) = new);
        });
    });
}

fn switch(ui: &mut Ui, editor: &mut Editor, option: &CodeOption, values: &mut CodeOptions) {
    let Value::Switch(switch) = option.value else { return };
    let is_on = switch(values);
    if ui.checkbox(is_on, option.title).on_hover_text(option.help).changed() {
        change(editor, |export| *switch(&mut export.options) = *is_on);
    }
}
