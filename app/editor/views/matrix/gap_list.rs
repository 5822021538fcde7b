//! The list of what there is to decide: the ranked cells, and the blocks of all the others.

use egui::{Align, Frame, Label, Layout, Margin, RichText, ScrollArea, Sense, Ui};
use harelkit_model::matrix::{Block, BlockKind};

use super::action::Action;
use super::table::Table;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::widgets::{self, problem};

/// More are shown once these have been dealt with.
const MAX_BLOCKS: usize = 40;
const MAX_EVENTS_NAMED: usize = 30;

pub(super) fn show(ui: &mut Ui, table: &Table) -> Option<Action> {
    let (gaps, mut asked) = (&table.gaps, None);
    if gaps.suspects.is_empty() && gaps.blocks.is_empty() {
        widgets::placeholder(ui, "Every cell is decided.");
        return None;
    }
    ScrollArea::vertical().id_salt("gaps").auto_shrink(false).show(ui, |ui| {
        Frame::new().inner_margin(Margin::symmetric(10, 4)).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 4.0;
            if !gaps.suspects.is_empty() {
                widgets::caption(ui, "Probably forgotten");
            }
            for index in 0..gaps.suspects.len() {
                asked = card(ui, |ui| suspect(ui, table, index)).or(asked);
            }
            if !gaps.blocks.is_empty() {
                ui.add_space(8.0);
                widgets::caption(ui, "Probably nothing to do");
            }
            for (index, it) in gaps.blocks.iter().enumerate().take(MAX_BLOCKS) {
                asked = card(ui, |ui| block(ui, table, it))
                    .then_some(Action::IgnoreBlock(index))
                    .or(asked);
            }
        });
    });
    asked
}

fn card<T>(ui: &mut Ui, content: impl FnOnce(&mut Ui) -> T) -> T {
    let frame =
        Frame::new().fill(Theme::of(ui).hover.gamma_multiply(0.5)).corner_radius(theme::CORNER);
    frame.inner_margin(Margin::symmetric(8, 5)).show(ui, content).inner
}

/// A line of text, with buttons at its right that are added from the right.
pub(super) fn with_buttons<T>(
    ui: &mut Ui,
    buttons: impl FnOnce(&mut Ui) -> T,
    text: Label,
) -> (T, egui::Response) {
    let row = |ui: &mut Ui| {
        (buttons(ui), ui.with_layout(Layout::left_to_right(Align::Center), |ui| ui.add(text)).inner)
    };
    ui.horizontal(|ui| ui.with_layout(Layout::right_to_left(Align::Center), row).inner).inner
}

fn note(ui: &mut Ui, text: &str) {
    ui.add(Label::new(RichText::new(text).size(theme::SMALL_TEXT).weak()).wrap());
}

fn suspect(ui: &mut Ui, table: &Table, index: usize) -> Option<Action> {
    let suspect = &table.gaps.suspects[index];
    let place = table.gaps.place(suspect, &table.chart, &table.matrix);
    let title = Label::new(problem::sentence(&place, Theme::of(ui))).wrap().sense(Sense::click());
    let (asked, title) = with_buttons(ui, |ui| suspect_buttons(ui, table, index), title);
    note(ui, &widgets::plain_sentence(&suspect.reason));
    title
        .on_hover_cursor(egui::CursorIcon::PointingHand)
        .clicked()
        .then_some(Action::ShowSuspect(index))
        .or(asked)
}

/// From the right.
pub(super) fn suspect_buttons(ui: &mut Ui, table: &Table, index: usize) -> Option<Action> {
    const LONGEST_NAME: usize = 18;
    let suspect = &table.gaps.suspects[index];
    let target = suspect.target.map(|it| table.gaps.titles.get(it));
    let short = |name: &String| match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => format!("Add → {}…", &name[..end]),
        None => format!("Add → {name}"),
    };
    let ignores = widgets::text_button(ui, "Ignore", false).clicked();
    let add = widgets::text_button(ui, &target.as_ref().map_or("Add".to_owned(), short), true);
    let kind =
        target.map_or("an internal transition".to_owned(), |it| format!("a transition to {it}"));
    let actions =
        if suspect.actions.is_empty() { String::new() } else { format!(" / {}", suspect.actions) };
    let adds = add.on_hover_text(format!("Adds {kind}{actions}")).clicked();
    adds.then_some(Action::FixSuspect(index)).or(ignores.then_some(Action::IgnoreSuspect(index)))
}

/// Whether it is to be ignored.
fn block(ui: &mut Ui, table: &Table, block: &Block) -> bool {
    let (chart, matrix) = (&table.chart, &table.matrix);
    let title =
        Label::new(problem::sentence(&table.gaps.describe(block, chart, matrix), Theme::of(ui)))
            .wrap();
    let verb = match block.kind {
        BlockKind::Elsewhere => "Ignore Elsewhere",
        BlockKind::Inside => "Ignore There",
    };
    let (is_chosen, _) =
        with_buttons(ui, |ui| widgets::text_button(ui, verb, true).clicked(), title);
    let mut events: Vec<&str> = block
        .rows
        .iter()
        .take(MAX_EVENTS_NAMED)
        .map(|&it| chart[matrix.events()[it]].as_str())
        .collect();
    events.extend((block.rows.len() > MAX_EVENTS_NAMED).then_some("…"));
    note(ui, &format!("{}: {}", widgets::count(block.cell_count, "cell"), events.join(", ")));
    is_chosen
}
