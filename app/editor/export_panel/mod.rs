//! The panel of exports: those saved in the document, the options of one, and its preview.

mod form;
mod highlight;
mod listing;
mod options;
mod path;
mod preview;

use std::path::Path;
use std::sync::Arc;

use egui::{Align, Frame, Layout, Margin, ScrollArea, Ui};
use harelkit_export::{Category, TARGETS, Target};
use harelkit_model::SavedExport;

use super::cached::Cached;
use super::icon::Icon;
use super::inspector::change_settings;
use super::inspector::form::remark;
use super::theme::Theme;
use super::widget::{self, ListRow};
use super::{Editor, files};
use crate::exports;
use options::CodeOption;
pub(crate) use path::usual_path;
use preview::{Preview, Previewer};

pub(crate) const TITLE: &str = "Exports";
/// More would push the preview out of the panel.
const MOST_WARNINGS: usize = 5;

/// What the panel shows of one document.
#[derive(Default)]
pub(crate) struct View {
    /// An index into the saved exports. Past their end is the draft.
    chosen: usize,
    /// An export that is not saved. What is empty in it follows the document and the editor.
    draft: SavedExport,
    /// The name of the file that the preview shows.
    tab: String,
    previewer: Previewer,
    options: Cached<&'static str, Vec<&'static CodeOption>>,
}

impl View {
    /// For when the disk has changed, and with it what is out of date.
    pub(crate) fn look_again(&mut self) {
        self.previewer.outdate();
    }

    fn options_of(&self, target: &'static Target) -> Arc<Vec<&'static CodeOption>> {
        self.options.get(target.name, || options::taken_by(target))
    }
}

/// What an export is called in lists and messages.
pub(crate) fn title_of(export: &SavedExport) -> String {
    match Target::named(&export.target) {
        Some(target) => target.title.to_owned(),
        None if export.template.is_empty() => export.target.clone(),
        None => "Templates".to_owned(),
    }
}

fn saved(editor: &Editor) -> &[SavedExport] {
    &editor.open().document().settings().exports
}

fn is_draft(editor: &Editor) -> bool {
    editor.open().export_view.chosen >= saved(editor).len()
}

/// The export that the panel shows.
fn current(editor: &Editor) -> SavedExport {
    let open = editor.open();
    if let Some(export) = saved(editor).get(open.export_view.chosen) {
        return export.clone();
    }
    let mut draft = open.export_view.draft.clone();
    let target = Target::named(&draft.target).unwrap_or(editor.export_target);
    let (target, path) = if draft.template.is_empty() {
        target.name.clone_into(&mut draft.target);
        (target, usual_path(open, target))
    } else {
        // Templates, like all code, are for one machine.
        (&TARGETS[0], path::usual_path_for_templates(open))
    };
    if draft.path.is_empty() {
        draft.path = path;
    }
    if draft.machine.is_empty() {
        draft.machine = open.machine_for(target);
    }
    draft
}

/// A change to a saved export is an undo step.
fn change(editor: &mut Editor, change: impl FnOnce(&mut SavedExport)) {
    let chosen = editor.open().export_view.chosen;
    if is_draft(editor) {
        let target = current(editor).target;
        let draft = &mut editor.open_mut().export_view.draft;
        draft.target = target;
        change(draft);
        editor.context.request_repaint();
    } else {
        change_settings(editor, "Change Export", |it| change(&mut it.exports[chosen]));
    }
}

pub(crate) fn show(ui: &mut Ui, editor: &mut Editor) {
    widget::panel_heading(ui, TITLE, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| on_save_switch(ui, editor));
    });
    let preview = preview::latest(ui, editor, current(editor));
    let upper = ScrollArea::vertical().id_salt("options").auto_shrink([false, true]);
    upper.max_height(ui.available_height() * 0.62).show(ui, |ui| {
        Frame::new().inner_margin(Margin { left: 14, right: 14, top: 0, bottom: 6 }).show(
            ui,
            |ui| {
                list(ui, editor);
                form::show(ui, editor, &current(editor));
                buttons(ui, editor, preview.as_deref());
                if let Some(preview) = &preview {
                    remarks(ui, editor, preview);
                }
            },
        );
    });
    match preview.as_deref() {
        Some(preview) => listing::show(ui, &preview.files, &mut editor.open_mut().export_view.tab),
        None => widget::placeholder(ui, "Making the preview…"),
    }
}

fn on_save_switch(ui: &mut Ui, editor: &mut Editor) {
    let mut is_on = editor.open().document().settings().export_on_save;
    if !saved(editor).is_empty() && ui.checkbox(&mut is_on, "Export on save").changed() {
        change_settings(editor, "Change Export on Save", |it| it.export_on_save = is_on);
    }
}

fn list(ui: &mut Ui, editor: &mut Editor) {
    let all = saved(editor).to_vec();
    if all.is_empty() {
        return;
    }
    let chosen = editor.open().export_view.chosen.min(all.len());
    let choose = |ui: &mut Ui, editor: &mut Editor, mut row: ListRow<'_>, index: usize| {
        row.is_current = index == chosen;
        if row.show(ui).clicked() {
            editor.open_mut().export_view.chosen = index;
            ui.request_repaint();
        }
    };
    let gap = std::mem::replace(&mut ui.spacing_mut().item_spacing.y, 1.0);
    for (index, export) in all.iter().enumerate() {
        let title = title_of(export);
        let size = egui::vec2(ui.available_width(), ListRow::HEIGHT);
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            let name = format!("Remove the export to {}", export.path);
            if widget::icon_button(ui, Icon::Cross, &name, 22.0, false).clicked() {
                change_settings(editor, "Remove Export", |it| drop(it.exports.remove(index)));
                editor.open_mut().export_view.chosen = chosen - usize::from(index < chosen);
            }
            choose(ui, editor, ListRow::new(&title, &export.path).icon(Icon::Sheet), index);
        });
    }
    ui.spacing_mut().item_spacing.y = gap;
    choose(ui, editor, ListRow::new("New export", "").icon(Icon::Plus), all.len());
    ui.separator();
}

fn buttons(ui: &mut Ui, editor: &mut Editor, preview: Option<&Preview>) {
    ui.add_space(2.0);
    ui.horizontal(|ui| {
        if is_draft(editor) {
            let button = widget::primary_button(ui, "Add to Document");
            if button
                .on_hover_text("From then on, the export button and Ctrl+E do it again.")
                .clicked()
            {
                once_saved(editor, add);
            }
        }
        if widget::outlined_button(ui, "Export Now").clicked() {
            once_saved(editor, |it, export| it.export_beside_file(vec![export], None));
        }
        match preview.and_then(|it| it.is_stale) {
            _ if editor.open().export_view.previewer.is_working() => _ = ui.spinner(),
            Some(true) => _ = ui.weak("Not up to date"),
            Some(false) => _ = ui.weak("Up to date"),
            None => {}
        }
    });
}

/// The usual path takes the name of the document's file.
fn once_saved(editor: &mut Editor, next: fn(&mut Editor, SavedExport)) {
    if editor.open().path().is_none() {
        return editor.save_for_exports(move |editor| once_saved(editor, next));
    }
    next(editor, current(editor));
}

fn add(editor: &mut Editor, export: SavedExport) {
    let is_same = |it: &SavedExport| *it == export;
    let (known, count) = (saved(editor).iter().position(is_same), saved(editor).len());
    if known.is_none() {
        change_settings(editor, "Add Export", |settings| settings.exports.push(export));
    }
    let view = &mut editor.open_mut().export_view;
    (view.chosen, view.draft) = (known.unwrap_or(count), SavedExport::default());
}

fn remarks(ui: &mut Ui, editor: &Editor, preview: &Preview) {
    let theme = Theme::of(ui);
    let is_incomplete = preview.category == Category::Code && editor.open().has_import_errors();
    let incomplete = is_incomplete.then(|| exports::incomplete(Path::new("")).diagnostic.message);
    if let Some(refusal) = preview.refusal.as_ref().or(incomplete.as_ref()) {
        remark(ui, &format!("Cannot export: {refusal}"), theme.danger);
    }
    let warnings = preview
        .warnings
        .get_or_init(|| files::unlisted_warnings(editor.open(), &preview.diagnostics));
    for warning in preview.new_hooks.iter().chain(warnings.iter().take(MOST_WARNINGS)) {
        remark(ui, warning, theme.warning);
    }
    if warnings.len() > MOST_WARNINGS {
        remark(ui, &format!("and {} more", warnings.len() - MOST_WARNINGS), theme.warning);
    }
}
