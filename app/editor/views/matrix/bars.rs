//! The bars around the matrix: counts, filter and buttons above it, and the legend below.

use egui::{
    Align, Align2, Button, FontId, Frame, Label, Layout, Margin, Popup, Rect, Response, RichText,
    Sense, TextEdit, Ui, vec2,
};
use harelkit_model::matrix::CellStatus;

use super::action::{self, Action};
use super::cell::Cell;
use super::gap_list;
use super::look::{self, Look};
use super::table::{Narrowing, Table};
use super::view::View;
use crate::editor::widgets;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::OpenDocument;

/// Fixed, so that the cells stay where they are while the cursor moves.
const DETAIL_HEIGHT: f32 = 56.0;
/// A narrower panel has no room to say the size of the matrix.
const WIDTH_FOR_SIZE: f32 = 420.0;

pub(super) fn top(
    ui: &mut Ui,
    table: &Table,
    view: &mut View,
    open: &OpenDocument,
) -> Option<Action> {
    let mut asked = None;
    widgets::panel_heading(ui, "Matrix", |ui| asked = summary(ui, table, open));
    Frame::new().inner_margin(Margin { left: 8, right: 12, top: 0, bottom: 8 }).show(ui, |ui| {
        ui.spacing_mut().item_spacing = vec2(2.0, 4.0);
        ui.horizontal_wrapped(|ui| asked = buttons(ui, view).or(asked));
        if !view.lists_gaps {
            ui.horizontal(|ui| asked = filters(ui, view).or(asked));
        }
    });
    asked
}

fn chip(ui: &mut Ui, icon: Icon, title: &str, is_on: bool) -> Response {
    let theme = Theme::of(ui);
    let chip = widgets::chip(
        ui,
        icon,
        if is_on { theme.accent } else { theme.muted },
        title,
        Sense::click(),
    );
    if is_on {
        ui.painter().rect_filled(chip.rect, theme::CORNER, theme.accent_wash);
    }
    chip
}

fn buttons(ui: &mut Ui, view: &View) -> Option<Action> {
    let mut asked = None;
    for (title, action) in [("State", Action::AddState), ("Event", Action::AddEvent)] {
        if chip(ui, Icon::Plus, title, false).accessible_name(format!("New {title}")).clicked() {
            asked = Some(action);
        }
    }
    let can_zoom = view.geometry.is_some_and(|it| it.0.zoom_range > 1.0) && !view.lists_gaps;
    let buttons = [
        Some((Icon::Check, "Decide", Action::ListGaps, view.lists_gaps)),
        (!view.lists_gaps).then_some((Icon::Transpose, "Transpose", Action::Transpose, false)),
        can_zoom.then_some((
            Icon::Cells,
            if view.zoom < 1.0 { "Full Cells" } else { "Overview" },
            Action::SwitchZoom,
            false,
        )),
        Some((Icon::Fit, "Expand", Action::FillWindow, view.fills_window)),
    ];
    for (icon, title, action, is_on) in buttons.into_iter().flatten() {
        asked = chip(ui, icon, title, is_on).clicked().then_some(action).or(asked);
    }
    Popup::menu(&chip(ui, Icon::ChevronDown, "More", false))
        .show(|ui| asked = action::menu(ui).or(asked));
    asked
}

fn filters(ui: &mut Ui, view: &mut View) -> Option<Action> {
    let follow = chip(ui, Icon::Pointer, "Selection", view.follows_selection);
    let width = (ui.available_width() - 12.0) / 2.0;
    let Narrowing { state_filter, event_filter, .. } = &mut view.narrowing;
    for (text, hint) in [(event_filter, "Filter events"), (state_filter, "Filter states")] {
        ui.add_space(2.0);
        ui.add_sized([width, 22.0], TextEdit::singleline(text).hint_text(hint))
            .accessible_name(hint);
    }
    follow
        .on_hover_text("Show only the states that are selected on the canvas")
        .clicked()
        .then_some(Action::FollowSelection)
}

fn summary(ui: &mut Ui, table: &Table, open: &OpenDocument) -> Option<Action> {
    let (theme, matrix) = (Theme::of(ui), &table.matrix);
    let (states, events) = (matrix.states().len(), matrix.events().len());
    let size = format!("{} × {}", widgets::count(events, "event"), widgets::count(states, "state"));
    let size = if ui.available_width() < WIDTH_FOR_SIZE && !table.gaps.suspects.is_empty() {
        ""
    } else {
        &size
    };
    ui.label(
        RichText::new(if open.is_analysing() { "Updating…" } else { size })
            .size(theme::SMALL_TEXT)
            .weak(),
    );
    let (color, fill, text) =
        match (matrix.cell_count(CellStatus::Undefined), matrix.cell_count(CellStatus::Partial)) {
            _ if states * events == 0 => return None,
            (0, 0) => {
                (theme.success, theme.success.gamma_multiply(0.14), "No undefined cells".to_owned())
            }
            (0, partial) => (
                theme.violet,
                theme.violet.gamma_multiply(0.14),
                format!("No undefined cells, {partial} partial"),
            ),
            (number, _) => {
                match (table.gaps.suspects.len(), widgets::count(number, "undefined cell")) {
                    (0, all) => (theme.muted, theme.hover, all),
                    (ranked, all) => (
                        theme.warning,
                        theme.warning_wash,
                        format!("{ranked} probably forgotten · {all}"),
                    ),
                }
            }
        };
    let text = RichText::new(text).font(theme::strong(theme::SMALL_TEXT)).color(color);
    let pill = Button::new(text).fill(fill).corner_radius(12).truncate();
    let pill = ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.add(pill)).inner;
    pill.on_hover_text("Go to the next (F8)").clicked().then_some(Action::NextGap)
}

pub(super) fn bottom(ui: &mut Ui, table: &Table, view: &mut View) -> Option<Action> {
    let height = if view.lists_gaps && view.complaint.is_none() { 0.0 } else { DETAIL_HEIGHT };
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let asked = detail(
        &mut ui.new_child(egui::UiBuilder::new().max_rect(rect.shrink2(vec2(6.0, 0.0)))),
        table,
        view,
    );
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.horizontal_wrapped(|ui| {
        let chosen = view.narrowing.status;
        for status in CellStatus::ALL
            .iter()
            .copied()
            .filter(|&it| table.matrix.cell_count(it) > 0 || chosen == Some(it))
        {
            let look = Look::of(status, Theme::of(ui));
            let text = format!("{} {}", table.matrix.cell_count(status), look::name(status));
            let chip = widgets::chip(ui, look.icon, look.color, &text, Sense::click());
            if chosen == Some(status) {
                ui.painter().rect_filled(chip.rect, theme::CORNER, Theme::of(ui).accent_wash);
            }
            if chip
                .on_hover_text(format!("{}. Click to show only these.", status.meaning()))
                .clicked()
            {
                view.narrowing.status = Some(status).filter(|_| chosen != Some(status));
            }
        }
    });
    asked
}

/// A few lines about the cursor's cell, since the keyboard brings up no tooltip. Before there is a
/// cursor, they are about the likeliest gap.
fn detail(ui: &mut Ui, table: &Table, view: &View) -> Option<Action> {
    const KEYS: &str =
        "Type a target, - to ignore, ! to forbid, ~ to defer. F8 finds the next gap.";
    if view.lists_gaps && view.complaint.is_none() {
        return None;
    }
    let spot =
        if view.has_cursor { Some(view.cursor) } else { table.suspects.first().map(|it| it.0) };
    let is_range = view.has_cursor && view.cursor != view.anchor;
    let spot = spot.filter(|_| !table.is_empty() && !is_range && !view.lists_gaps);
    let cell = spot.map(|it| Cell::new(table, it));
    let suspect = spot.and_then(|it| table.suspect_at(it));
    let (first, second) = match cell.as_ref().zip(spot) {
        None if table.is_empty() || view.lists_gaps => (String::new(), String::new()),
        None if is_range => {
            (widgets::count(view.events().count() * view.lanes().count(), "cell"), KEYS.to_owned())
        }
        None => ("Click a cell or a header.".to_owned(), KEYS.to_owned()),
        Some((cell, spot)) => {
            let (mut lines, status) = (cell.explanation(), table.status(spot));
            lines.rotate_right(usize::from(status == Some(CellStatus::Partial)));
            let is_bare = status == Some(CellStatus::Undefined)
                && suspect.is_none()
                && cell.combination().is_none();
            let title = suspect
                .map(|it| table.gaps.place(&table.gaps.suspects[it], &table.chart, &table.matrix));
            (
                title.map_or(format!("{}.", cell.title()), |it| widgets::plain_sentence(&it)),
                if is_bare { KEYS.to_owned() } else { lines.join("   ") },
            )
        }
    };
    let has_run = view.has_cursor && cell.and_then(|it| it.combination()?.run()).is_some();
    let buttons = |ui: &mut Ui| {
        let asked = suspect.and_then(|it| gap_list::suspect_buttons(ui, table, it));
        (has_run && widgets::text_button(ui, "Simulate", true).clicked())
            .then_some(Action::ShowRun)
            .or(asked)
    };
    let theme = Theme::of(ui);
    let (asked, _) = gap_list::with_buttons(
        ui,
        buttons,
        Label::new(RichText::new(first).size(theme::SMALL_TEXT).color(theme.text)).truncate(),
    );
    let (second, color) =
        view.complaint.clone().map_or((second, theme.muted), |it| (it, theme.danger));
    let mut job = egui::text::LayoutJob::simple(
        second,
        FontId::proportional(theme::SMALL_TEXT),
        color,
        ui.available_width(),
    );
    job.wrap.max_rows = 2;
    ui.add(Label::new(ui.painter().layout_job(job)));
    asked
}

/// What to do about a table without cells.
pub(super) fn guidance(ui: &Ui, area: Rect, table: &Table, open: &OpenDocument) {
    let text = match (table.matrix.states().is_empty(), table.matrix.events().is_empty()) {
        _ if open.is_analysing() => return,
        (true, _)
            if open.document().nodes().any(|it| it.kind == harelkit_model::NodeKind::State) =>
        {
            "Each state is left at once, since its arrows have no events.\nLabel them, and the matrix fills in."
        }
        (true, _) => "Add a state to begin (Ctrl+Enter).",
        (_, true) => {
            "Add an event (Ctrl+Shift+Enter),\nand decide here what it does in each state."
        }
        _ => "The filter leaves no cell.",
    };
    let font = FontId::proportional(theme::TEXT);
    ui.painter().text(area.center(), Align2::CENTER_CENTER, text, font, Theme::of(ui).muted);
}
