//! The bars around the matrix: counts, filter and buttons above it, and the legend below.

use egui::{
    Align, Align2, Button, FontId, Frame, Label, Layout, Margin, Popup, Rect, RichText, Sense,
    TextEdit, Ui, vec2,
};
use harelkit_model::matrix::Status;

use super::action::{self, Action};
use super::cell::Cell;
use super::look::{self, Look};
use super::table::Table;
use super::view::View;
use crate::editor::widgets;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::OpenDocument;

/// Fixed, so that the cells stay where they are while the cursor moves.
const DETAIL_HEIGHT: f32 = 36.0;
/// With less room beside the buttons, the filter gets a line of its own.
const NARROWEST_FILTER: f32 = 70.0;

pub(super) fn top(
    ui: &mut Ui,
    table: &Table,
    view: &mut View,
    open: &OpenDocument,
) -> Option<Action> {
    let mut asked = None;
    widgets::panel_heading(ui, "Matrix", |ui| asked = summary(ui, table, open));
    Frame::new().inner_margin(Margin { left: 8, right: 12, top: 0, bottom: 8 }).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(2.0, 4.0);
            let color = Theme::of(ui).muted;
            for (title, action) in [("State", Action::AddState), ("Event", Action::AddEvent)] {
                let button = widgets::chip(ui, Icon::Plus, color, title, Sense::click());
                if button.accessible_name(format!("New {title}")).clicked() {
                    asked = Some(action);
                }
            }
            let size = if view.is_compact { "Detailed" } else { "Compact" };
            for (icon, title, action) in [
                (Icon::Transpose, "Transpose", Action::Transpose),
                (Icon::Cells, size, Action::Compact),
            ] {
                if widgets::chip(ui, icon, color, title, Sense::click()).clicked() {
                    asked = Some(action);
                }
            }
            let more = widgets::chip(ui, Icon::ChevronDown, color, "More", Sense::click());
            Popup::menu(&more).show(|ui| asked = action::menu(ui).or(asked));
            let room = ui.available_size_before_wrap().x - 12.0;
            let width = if room < NARROWEST_FILTER { ui.max_rect().width() - 12.0 } else { room };
            let filter = TextEdit::singleline(&mut view.narrowing.filter).hint_text("Filter");
            ui.add_sized([width, 22.0], filter).accessible_name("Filter the matrix");
        });
    });
    asked
}

fn summary(ui: &mut Ui, table: &Table, open: &OpenDocument) -> Option<Action> {
    let (theme, matrix) = (Theme::of(ui), &table.matrix);
    let (states, events) = (matrix.states().len(), matrix.events().len());
    let size = format!("{} × {}", widgets::count(events, "event"), widgets::count(states, "state"));
    ui.label(
        RichText::new(if open.is_analysing() { "Updating…" } else { &size })
            .size(theme::SMALL_TEXT)
            .weak(),
    );
    let (color, fill, text) = match (matrix.count(Status::Undefined), matrix.count(Status::Partial))
    {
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
            (theme.warning, theme.warning_wash, widgets::count(number, "undefined cell"))
        }
    };
    let text = RichText::new(text).font(theme::strong(theme::SMALL_TEXT)).color(color);
    let pill = Button::new(text).fill(fill).corner_radius(12);
    let pill = ui.with_layout(Layout::right_to_left(Align::Center), |ui| ui.add(pill)).inner;
    pill.on_hover_text("Go to the next (F8)").clicked().then_some(Action::NextGap)
}

pub(super) fn bottom(ui: &mut Ui, table: &Table, view: &mut View) {
    let (rect, _) =
        ui.allocate_exact_size(vec2(ui.available_width(), DETAIL_HEIGHT), Sense::hover());
    detail(
        &mut ui.new_child(egui::UiBuilder::new().max_rect(rect.shrink2(vec2(6.0, 0.0)))),
        table,
        view,
    );
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.horizontal_wrapped(|ui| {
        let chosen = view.narrowing.status;
        for status in
            Status::ALL.into_iter().filter(|&it| table.matrix.count(it) > 0 || chosen == Some(it))
        {
            let look = Look::of(status, Theme::of(ui));
            let text = format!("{} {}", table.matrix.count(status), look::name(status));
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
}

/// Two lines about the cursor's cell, since the keyboard brings up no tooltip.
fn detail(ui: &mut Ui, table: &Table, view: &View) {
    const KEYS: &str = "Type a target, - to ignore, ! to forbid. F8 finds the next gap.";
    let theme = Theme::of(ui);
    let (first, second) = if table.is_empty() {
        return;
    } else if !view.has_cursor {
        ("Click a cell or a header.".to_owned(), KEYS.to_owned())
    } else if view.cursor != view.anchor {
        (widgets::count(view.events().count() * view.lanes().count(), "cell"), KEYS.to_owned())
    } else {
        let cell = Cell::new(table, view.cursor);
        let is_open = table.statuses(view.cursor).all(|it| it == Status::Undefined);
        let mut lines = cell.explanation();
        if table.statuses(view.cursor).all(|it| it == Status::Partial) {
            lines.rotate_right(1);
        }
        (format!("{}.", cell.title()), if is_open { KEYS.to_owned() } else { lines.join("   ") })
    };
    let second = view.complaint.clone().map_or((second, theme.muted), |it| (it, theme.danger));
    for (text, color) in [(first, theme.text), second] {
        ui.add(Label::new(RichText::new(text).size(theme::SMALL_TEXT).color(color)).truncate());
        ui.add_space(2.0);
    }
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
