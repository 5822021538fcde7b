//! The Review panel: the labels that are probably meant otherwise, each before and after its fix.

use egui::{FontId, Frame, Label, Layout, Margin, RichText, ScrollArea, Sense, TextFormat, Ui};
use harelkit_model::informal::{Kind, Reading, Wording};
use harelkit_model::{Edit, Element};

use crate::editor::widgets;
use crate::editor::widgets::label_colors;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::{OpenDocument, findings};

pub(crate) const TITLE: &str = "Review";

/// More of one kind are shown once these have been dealt with.
const MAX_ROWS: usize = 60;

pub(crate) fn show(ui: &mut Ui, open: &mut OpenDocument) {
    let readings = open.analysis().readings;
    widgets::panel_heading(ui, TITLE, |ui| {
        let likely: Vec<&Reading> = readings.iter().filter(|it| it.is_very_likely()).collect();
        ui.with_layout(Layout::right_to_left(egui::Align::Center), |ui| {
            let title = if likely.len() == readings.len() {
                "Accept All".to_owned()
            } else {
                format!("Accept the {} Very Likely", likely.len())
            };
            if !likely.is_empty() && widgets::primary_button(ui, &title).clicked() {
                accept(open, likely.iter().map(|it| &it.after));
            }
        });
    });
    if readings.is_empty() {
        return widgets::placeholder(
            ui,
            if open.is_analysing() { "" } else { "There is nothing to review." },
        );
    }
    let mut kinds: Vec<Kind> = Vec::new();
    readings.iter().for_each(|it| kinds.extend((!kinds.contains(&it.kind)).then_some(it.kind)));
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        Frame::new().inner_margin(Margin::symmetric(8, 0)).show(ui, |ui| {
            legend(ui, open);
            for kind in kinds {
                group(
                    ui,
                    open,
                    kind,
                    &readings.iter().filter(|it| it.kind == kind).collect::<Vec<_>>(),
                );
            }
        });
    });
}

fn legend(ui: &mut Ui, open: &OpenDocument) {
    Frame::new().inner_margin(Margin::symmetric(6, 0)).show(ui, |ui| {
        ui.add(label(ui, open, "event, after 1s [guard] /* remark */ / action", true));
    });
}

fn group(ui: &mut Ui, open: &mut OpenDocument, kind: Kind, readings: &[&Reading]) {
    ui.add_space(10.0);
    ui.horizontal(|ui| {
        ui.add_space(6.0);
        ui.label(RichText::new(kind.title).font(theme::strong(theme::TEXT)));
        ui.with_layout(Layout::right_to_left(egui::Align::Center), |ui| {
            ui.add_space(6.0);
            if readings.len() > 1
                && widgets::text_button(ui, &format!("Accept These {}", readings.len()), true)
                    .clicked()
            {
                accept(open, readings.iter().map(|it| &it.after));
            }
        });
    });
    readings.iter().take(MAX_ROWS).for_each(|it| row(ui, open, it));
    if readings.len() > MAX_ROWS {
        ui.weak(format!("and {} more", readings.len() - MAX_ROWS));
    }
}

fn row(ui: &mut Ui, open: &mut OpenDocument, reading: &Reading) {
    let (theme, first) = (Theme::of(ui), reading.elements[0]);
    let is_selected = reading.elements.iter().all(|&it| open.selection.contains(it));
    let fill = if is_selected { theme.accent_wash } else { theme.hover.gamma_multiply(0.5) };
    let frame =
        Frame::new().fill(fill).corner_radius(theme::CORNER).inner_margin(Margin::symmetric(8, 6));
    let card = frame.show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(egui::Align::Center), |ui| {
                heading(ui, open, reading)
            })
        });
        let is_label = matches!(first, Element::Arrow(_));
        let texts = ui.vertical(|ui| {
            for (title, text) in [("Now", &reading.before), ("Meant", &reading.after.text)] {
                ui.horizontal_top(|ui| {
                    ui.add_sized(
                        [38.0, 15.0],
                        Label::new(RichText::new(title).size(theme::SMALL_TEXT).weak()),
                    );
                    ui.add(label(ui, open, text, is_label));
                });
            }
        });
        let area = texts.response.rect.with_max_x(ui.max_rect().right());
        ui.interact(area, texts.response.id.with("show"), Sense::click())
    });
    let name = format!("Show {}", harelkit_model::fold_space(&reading.before));
    if card.inner.accessible_name(name).on_hover_cursor(egui::CursorIcon::PointingHand).clicked() {
        open.reveal(first);
        open.selection.set(reading.elements.iter().copied());
    }
}

/// The buttons of a row, from the right, and where its reading is.
fn heading(ui: &mut Ui, open: &mut OpenDocument, reading: &Reading) {
    if widgets::text_button(ui, "Decline", false).clicked() {
        open.perform("Decline Reading", reading.declining(open.document()));
    }
    if let Some(other) = &reading.alternative
        && widgets::text_button(ui, &format!("Use {}", other.text), true).clicked()
    {
        accept(open, [other]);
    }
    if widgets::text_button(ui, "Accept", true).clicked() {
        accept(open, [&reading.after]);
    }
    let place = match reading.elements[..] {
        [only] => open.document().describe(only).unwrap_or_default(),
        _ => "The whole drawing".to_owned(),
    };
    let doubt = if reading.is_very_likely() { "" } else { "Unsure · " };
    ui.with_layout(Layout::left_to_right(egui::Align::Center), |ui| {
        ui.add(
            Label::new(RichText::new(format!("{doubt}{place}")).size(theme::SMALL_TEXT).weak())
                .truncate(),
        );
    });
}

/// With `is_label`, in the colours of the canvas.
fn label(ui: &Ui, open: &OpenDocument, text: &str, is_label: bool) -> Label {
    let theme = Theme::of(ui);
    let tints = if is_label {
        label_colors::tints(text, open.document().settings(), theme)
    } else {
        Vec::new()
    };
    let format = TextFormat::simple(FontId::proportional(theme::TEXT), theme.text);
    Label::new(label_colors::tinted(text, format, &tints)).wrap()
}

fn accept<'a>(open: &mut OpenDocument, wordings: impl IntoIterator<Item = &'a Wording>) {
    let edits: Vec<Edit> = wordings.into_iter().flat_map(|it| it.edits.clone()).collect();
    findings::apply_fix(open, "Accept Readings", &edits);
}
