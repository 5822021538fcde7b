//! The Problems panel, which lists the diagnostics of the importer and the checks.

use std::sync::Arc;

use egui::{
    CollapsingHeader, FontId, Frame, Margin, Rect, RichText, Role, ScrollArea, Sense, TextFormat,
    Ui, WidgetInfo, vec2,
};
use harelkit_model::{Diagnostic, Document, Element, Severity, check, codes};

use crate::editor::widgets;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::problem::{sentence, symbol};
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::{OpenDocument, ShellCommand, Workspace, findings};

const ROW_HEIGHT: f32 = 28.0;
/// Of one cause. More would not be read, and would slow each frame.
const MAX_ROWS: usize = 50;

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
    list.show(ui, |ui| {
        for group in by_cause(problems.iter().chain(silenced.iter())) {
            if group.len() == 1 || heading(ui, &group) {
                group.iter().take(MAX_ROWS).for_each(|it| row(ui, open, it));
            }
        }
    });
}

/// Those with the same code and severity, the worst first.
fn by_cause<'a>(problems: impl Iterator<Item = &'a Diagnostic>) -> Vec<Vec<&'a Diagnostic>> {
    let mut groups: Vec<Vec<&Diagnostic>> = Vec::new();
    for problem in problems {
        match groups
            .iter_mut()
            .rfind(|it| (it[0].code, it[0].severity) == (problem.code, problem.severity))
        {
            Some(group) => group.push(problem),
            None => groups.push(vec![problem]),
        }
    }
    // A row without a heading must not look like a part of the group above it.
    groups.sort_by_key(|it| (it[0].severity, it.len() > 1));
    groups
}

/// Returns whether the group is open. A click opens or closes it.
fn heading(ui: &mut Ui, group: &[&Diagnostic]) -> bool {
    let Diagnostic { code, severity, .. } = *group[0];
    let shown = if group.len() > MAX_ROWS {
        format!(", the first {MAX_ROWS} shown")
    } else {
        String::new()
    };
    let title =
        format!("{} ({}{shown})", widgets::capitalised(&code.replace('-', " ")), group.len());
    let title = RichText::new(title)
        .font(theme::strong(theme::SMALL_TEXT))
        .color(symbol(severity, Theme::of(ui)).1);
    let header = CollapsingHeader::new(title)
        .id_salt((code, severity))
        .default_open(severity != Severity::Note || group.len() < 4);
    let frame = Frame::new().inner_margin(Margin::symmetric(12, 2));
    !frame.show(ui, |ui| header.show_unindented(ui, |_| {}).fully_closed()).inner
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

fn row(ui: &mut Ui, open: &mut OpenDocument, problem: &Diagnostic) {
    let (theme, is_silenced) = (Theme::of(ui), problem.code == codes::SILENCED);
    let first_line = Rect::from_min_size(ui.cursor().min, vec2(ui.available_width(), ROW_HEIGHT));
    let background = ui.painter().add(egui::Shape::Noop);
    // The row's own response comes first, so that its buttons lie on top of it.
    let id = ui.next_auto_id();
    let height = ui.data(|it| it.get_temp(id)).unwrap_or(ROW_HEIGHT);
    let response =
        ui.interact(first_line.with_max_y(first_line.top() + height), id, Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::ListItem, true, &problem.message));
    let end = details(ui, open, problem, is_silenced, first_line.shrink2(vec2(14.0, 2.0)));

    let mut job = sentence(&problem.message, theme);
    if let Some(path) = problem.place.element.and_then(|it| path(open.document(), it)) {
        job.append(
            &path,
            10.0,
            TextFormat::simple(FontId::proportional(theme::SMALL_TEXT), theme.muted),
        );
    }
    job.wrap.max_width = (end - first_line.left() - 48.0).max(120.0);
    let text = ui.painter().layout_job(job);
    let (_, rect) =
        ui.allocate_space(vec2(first_line.width(), (text.size().y + 12.0).max(ROW_HEIGHT)));
    ui.data_mut(|it| it.insert_temp(id, rect.height()));
    let is_selected = problem.place.element.is_some_and(|it| open.selection.contains(it));
    let fill = if is_selected { theme.accent_wash } else { widgets::hover_fill(ui, &response) };
    ui.painter().set(
        background,
        egui::Shape::rect_filled(rect.shrink2(vec2(6.0, 1.0)), theme::CORNER, fill),
    );
    let (icon, color) = symbol(problem.severity, theme);
    let icon = if is_silenced { Icon::Barred } else { icon };
    icon.paint(ui.painter(), first_line.left_center() + vec2(21.0, 0.0), 14.0, color);
    ui.painter().galley(rect.left_center() + vec2(36.0, -text.size().y / 2.0), text, theme.text);
    if let Some(element) = problem.place.element.filter(|_| response.clicked()) {
        open.reveal(element);
    }
}

/// `On/Playing`, or `On/Playing → Off` for an arrow.
fn path(document: &Document, element: Element) -> Option<String> {
    let of_node = |id| {
        let named = document.ancestors(id).filter(|it| !it.name.is_empty());
        Some(named.fold(document.node(id)?.title(), |path, it| format!("{}/{path}", it.title())))
    };
    match element {
        Element::Node(id) => document.node(id).and_then(|_| of_node(id)),
        Element::Arrow(id) => document
            .arrow(id)
            .and_then(|it| Some(format!("{} → {}", of_node(it.source)?, of_node(it.target)?))),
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
        findings::apply_fix(open, &fix.title, &fix.edits);
    }
    ui.min_rect().left()
}
