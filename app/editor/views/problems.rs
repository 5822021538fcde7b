//! The Problems panel, which lists the diagnostics of the importer and the checks.

use std::sync::Arc;

use egui::text::TextWrapping;
use egui::{Rect, Role, ScrollArea, Sense, Ui, WidgetInfo, vec2};
use harelkit_model::{Diagnostic, Element, Fix, Severity, check, codes};

use crate::editor::widgets;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::problem::{sentence, symbol};
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::{OpenDocument, ShellCommand, Workspace, findings};

const ROW_HEIGHT: f32 = 28.0;

pub(crate) fn show(ui: &mut Ui, workspace: &mut Workspace) {
    let (problems, silenced) = (workspace.open().problems(), silenced(ui, workspace.open()));
    ui.spacing_mut().item_spacing.y = 0.0;
    widgets::panel_heading(ui, "Problems", |ui| {
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            if widgets::icon_button(ui, Icon::Cross, "Hide Problems", 22.0, false).clicked() {
                workspace.send(ShellCommand::HideProblems);
            }
        });
    });
    if problems.is_empty() && silenced.is_empty() {
        return widgets::placeholder(ui, "Nothing to report.");
    }
    let (open, list) = (workspace.open_mut(), ScrollArea::vertical().auto_shrink(false));
    list.show_rows(ui, ROW_HEIGHT, problems.len() + silenced.len(), |ui, rows| {
        for index in rows {
            match problems.get(index) {
                Some(problem) => row(ui, open, problem, false),
                None => row(ui, open, &silenced[index - problems.len()], true),
            }
        }
    });
}

/// A note for each check that is silenced, kept in egui's memory until the next edit.
fn silenced(ui: &Ui, open: &OpenDocument) -> Arc<Vec<Diagnostic>> {
    let (id, key) = (egui::Id::unique("silenced"), (open.serial, open.behaviour_revision()));
    let held = ui.data(|data| data.get_temp::<((u64, u64), Arc<Vec<Diagnostic>>)>(id));
    if let Some((_, notes)) = held.filter(|it| it.0 == key) {
        return notes;
    }
    let note = |(element, code): (Option<Element>, &str)| {
        let name = element.and_then(|it| open.document().describe(it));
        let name = name.map_or("the machine".to_owned(), |it| format!("`{it}`"));
        let title = format!("Report {code}");
        let edits = check::set_silenced(open.document(), element, code, false);
        let mut note = Diagnostic::note(codes::SILENCED, format!("silenced for {name}: {code}"));
        note.place.element = element;
        note.with_fix(title, edits.into_iter().collect())
    };
    let notes = Arc::new(check::silenced(open.document()).map(note).collect::<Vec<_>>());
    ui.data_mut(|data| data.insert_temp(id, (key, Arc::clone(&notes))));
    notes
}

fn row(ui: &mut Ui, open: &mut OpenDocument, problem: &Diagnostic, is_silenced: bool) {
    let theme = Theme::of(ui);
    let size = vec2(ui.available_width(), ROW_HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::ListItem, true, &problem.message));
    let is_selected = problem.place.element.is_some_and(|it| open.selection.contains(it));
    let fill = if is_selected { theme.accent_wash } else { widgets::hover_fill(ui, &response) };
    ui.painter().rect_filled(rect.shrink2(vec2(6.0, 1.0)), theme::CORNER, fill);
    let (icon, color) = symbol(problem.severity, theme);
    let icon = if is_silenced { Icon::Barred } else { icon };
    icon.paint(ui.painter(), rect.left_center() + vec2(21.0, 0.0), 14.0, color);

    let end = details(ui, open, problem, is_silenced, rect.shrink2(vec2(14.0, 2.0)));
    let mut job = sentence(&problem.message, theme);
    job.wrap = TextWrapping::truncate_at_width((end - rect.left() - 48.0).max(1.0));
    let text = ui.painter().layout_job(job);
    let response = if text.elided { response.on_hover_text(&problem.message) } else { response };
    ui.painter().galley(rect.left_center() + vec2(36.0, -text.size().y / 2.0), text, theme.text);
    if let Some(element) = problem.place.element.filter(|_| response.clicked()) {
        open.reveal(element);
    }
}

/// Shows the buttons and the line at the right of a row. Returns where they start.
fn details(
    ui: &mut Ui,
    open: &mut OpenDocument,
    problem: &Diagnostic,
    is_silenced: bool,
    row: Rect,
) -> f32 {
    let layout = egui::Layout::right_to_left(egui::Align::Center);
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(row).layout(layout));
    let small = |text: String| egui::RichText::new(text).size(theme::SMALL_TEXT);
    if problem.severity != Severity::Error && !is_silenced {
        let Diagnostic { code, place, .. } = *problem;
        let scope = if place.element.is_some() { "here" } else { "for declarations and the file" };
        let button = ui.button(small("Silence".to_owned()).color(Theme::of(&ui).muted));
        if button.on_hover_text(format!("Stop reporting {code} {scope}")).clicked() {
            open.perform(
                "Silence",
                check::set_silenced(open.document(), place.element, code, true),
            );
        }
    }
    if let Some(line) = problem.place.line {
        ui.label(small(format!("line {line}")).weak());
    }
    if let Some(fix) = &problem.fix
        && ui.button(small(fix.title.clone()).color(Theme::of(&ui).accent)).clicked()
    {
        apply(open, fix);
    }
    ui.min_rect().left()
}

/// A node that the fix adds is placed in the same undo step.
fn apply(open: &mut OpenDocument, fix: &Fix) {
    open.apply_all(findings::edits_of(fix, open.document()));
    open.perform(&fix.title, harelkit_diagram::place_unplaced(open.document()));
}
