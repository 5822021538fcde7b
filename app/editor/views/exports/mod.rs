//! The panel of exports: those saved in the document, the options of one, and its preview.

mod form;
mod listing;
mod options;
mod path;
mod preview;

use std::path::Path;
use std::time::Duration;

use egui::{Align, Frame, Layout, Margin, ScrollArea, Ui};
use harelkit_export::{Category, TARGETS, Target};
use harelkit_model::SavedExport;

use crate::editor::widgets::form::remark;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::Theme;
use crate::editor::widgets::{self, ListRow};
use crate::editor::workspace::{ShellCommand, Workspace};
use crate::exports;
pub(crate) use form::{CHOOSE_TEMPLATES, choose_path_title, set_path, use_templates};
pub(crate) use path::usual_path;
use preview::Preview;
pub(crate) use preview::Previewer;

pub(crate) const TITLE: &str = "Exports";
/// More would push the preview out of the panel.
const MAX_WARNINGS: usize = 5;

/// What an export is called in lists and messages.
pub(crate) fn title_of(export: &SavedExport) -> String {
    match Target::named(&export.target) {
        Some(target) => target.title.to_owned(),
        None if export.template.is_empty() => export.target.clone(),
        None => "Templates".to_owned(),
    }
}

fn saved(workspace: &Workspace) -> &[SavedExport] {
    &workspace.open().document().settings().exports
}

fn is_draft(workspace: &Workspace) -> bool {
    workspace.open().export_choice.chosen >= saved(workspace).len()
}

/// The export that the panel shows.
pub(crate) fn current(workspace: &Workspace) -> SavedExport {
    let open = workspace.open();
    if let Some(export) = saved(workspace).get(open.export_choice.chosen) {
        return export.clone();
    }
    let mut draft = open.export_choice.draft.clone();
    let target = Target::named(&draft.target).unwrap_or(workspace.export_target);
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
fn change(workspace: &mut Workspace, change: impl FnOnce(&mut SavedExport)) {
    let chosen = workspace.open().export_choice.chosen;
    if is_draft(workspace) {
        let target = current(workspace).target;
        let draft = &mut workspace.open_mut().export_choice.draft;
        draft.target = target;
        change(draft);
    } else {
        workspace.change_settings("Change Export", |it| change(&mut it.exports[chosen]));
    }
}

/// `patience` is how long the window may stand still for work.
pub(crate) fn show(
    ui: &mut Ui,
    workspace: &mut Workspace,
    previewer: &mut Previewer,
    patience: Duration,
) {
    widgets::panel_heading(ui, TITLE, |ui| {
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| on_save_switch(ui, workspace));
    });
    let preview = previewer.latest(ui, workspace.open(), current(workspace), patience);
    let upper = ScrollArea::vertical().id_salt("options").auto_shrink([false, true]);
    upper.max_height(ui.available_height() * 0.62).show(ui, |ui| {
        Frame::new().inner_margin(Margin { left: 14, right: 14, top: 0, bottom: 6 }).show(
            ui,
            |ui| {
                list(ui, workspace);
                form::show(ui, workspace, &current(workspace));
                buttons(ui, workspace, preview.as_deref(), previewer.is_working());
                if let Some(preview) = &preview {
                    remarks(ui, workspace, preview);
                }
            },
        );
    });
    match preview.as_deref() {
        Some(preview) => {
            listing::show(ui, &preview.files, &mut workspace.open_mut().export_choice.tab)
        }
        None => widgets::placeholder(ui, "Making the preview…"),
    }
}

fn on_save_switch(ui: &mut Ui, workspace: &mut Workspace) {
    let mut is_on = workspace.open().document().settings().export_on_save;
    if !saved(workspace).is_empty() && ui.checkbox(&mut is_on, "Export on save").changed() {
        workspace.change_settings("Change Export on Save", |it| it.export_on_save = is_on);
    }
}

fn list(ui: &mut Ui, workspace: &mut Workspace) {
    let all = saved(workspace).to_vec();
    if all.is_empty() {
        return;
    }
    let chosen = workspace.open().export_choice.chosen.min(all.len());
    let choose = |ui: &mut Ui, workspace: &mut Workspace, mut row: ListRow<'_>, index: usize| {
        row.is_current = index == chosen;
        if row.show(ui).clicked() {
            workspace.open_mut().export_choice.chosen = index;
            ui.request_repaint();
        }
    };
    let gap = std::mem::replace(&mut ui.spacing_mut().item_spacing.y, 1.0);
    for (index, export) in all.iter().enumerate() {
        let title = title_of(export);
        let size = egui::vec2(ui.available_width(), ListRow::HEIGHT);
        ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
            let name = format!("Remove the export to {}", export.path);
            if widgets::icon_button(ui, Icon::Cross, &name, 22.0, false).clicked() {
                workspace.change_settings("Remove Export", |it| drop(it.exports.remove(index)));
                workspace.open_mut().export_choice.chosen = chosen - usize::from(index < chosen);
            }
            choose(ui, workspace, ListRow::new(&title, &export.path).icon(Icon::Sheet), index);
        });
    }
    ui.spacing_mut().item_spacing.y = gap;
    choose(ui, workspace, ListRow::new("New export", "").icon(Icon::Plus), all.len());
    ui.separator();
}

fn buttons(ui: &mut Ui, workspace: &mut Workspace, preview: Option<&Preview>, is_working: bool) {
    ui.add_space(2.0);
    ui.horizontal(|ui| {
        if is_draft(workspace) {
            let button = widgets::primary_button(ui, "Add to Document");
            if button
                .on_hover_text("From then on, the export button and Ctrl+E do it again.")
                .clicked()
            {
                workspace.send(ShellCommand::AddExport);
            }
        }
        if widgets::outlined_button(ui, "Export Now").clicked() {
            workspace.send(ShellCommand::RunExport);
        }
        match preview.and_then(|it| it.is_stale) {
            _ if is_working => _ = ui.spinner(),
            Some(true) => _ = ui.weak("Not up to date"),
            Some(false) => _ = ui.weak("Up to date"),
            None => {}
        }
    });
}

pub(crate) fn add(workspace: &mut Workspace, export: SavedExport) {
    let is_same = |it: &SavedExport| *it == export;
    let (known, count) = (saved(workspace).iter().position(is_same), saved(workspace).len());
    if known.is_none() {
        workspace.change_settings("Add Export", |settings| settings.exports.push(export));
    }
    let view = &mut workspace.open_mut().export_choice;
    (view.chosen, view.draft) = (known.unwrap_or(count), SavedExport::default());
}

fn remarks(ui: &mut Ui, workspace: &Workspace, preview: &Preview) {
    let theme = Theme::of(ui);
    let is_incomplete = preview.category == Category::Code && workspace.open().has_import_errors();
    let incomplete = is_incomplete.then(|| exports::incomplete(Path::new("")).diagnostic.message);
    if let Some(refusal) = preview.refusal.as_ref().or(incomplete.as_ref()) {
        remark(ui, &format!("Cannot export: {refusal}"), theme.danger);
    }
    let warnings =
        preview.warnings.get_or_init(|| workspace.open().unlisted_warnings(&preview.diagnostics));
    for warning in preview.new_hooks.iter().chain(warnings.iter().take(MAX_WARNINGS)) {
        remark(ui, warning, theme.warning);
    }
    if warnings.len() > MAX_WARNINGS {
        remark(ui, &format!("and {} more", warnings.len() - MAX_WARNINGS), theme.warning);
    }
}
