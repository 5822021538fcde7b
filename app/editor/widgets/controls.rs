//! The few controls that have the editor's own style.

use std::sync::Arc;

use egui::text::{LayoutJob, TextWrapping};
use egui::{Button, Color32, FontId, Galley, Painter, Response, RichText, Role, Sense, Stroke};
use egui::{Ui, Vec2, WidgetInfo, vec2};

use super::icon::Icon;
use super::theme::{self, Theme};

const BUTTON_SIZE: Vec2 = vec2(64.0, 28.0);

pub(crate) fn primary_button(ui: &mut Ui, title: &str) -> Response {
    let theme = Theme::of(ui);
    let text = RichText::new(title).font(theme::strong(theme::TEXT)).color(theme.on_accent);
    padded(ui, Button::new(text).fill(theme.accent))
}

pub(crate) fn outlined_button(ui: &mut Ui, title: &str) -> Response {
    padded(ui, Button::new(title).stroke(Stroke::new(1.0, Theme::of(ui).line)))
}

/// A small button in a list.
pub(crate) fn text_button(ui: &mut Ui, title: &str, is_main: bool) -> Response {
    let color = if is_main { Theme::of(ui).accent } else { Theme::of(ui).muted };
    ui.button(RichText::new(title).size(theme::SMALL_TEXT).color(color))
}

fn padded(ui: &mut Ui, button: Button<'_>) -> Response {
    let padding = std::mem::replace(&mut ui.spacing_mut().button_padding, vec2(13.0, 4.0));
    let response = ui.add(button.min_size(BUTTON_SIZE));
    ui.spacing_mut().button_padding = padding;
    response
}

/// A square button. `name` is what a screen reader says.
pub(crate) fn icon_button(ui: &mut Ui, icon: Icon, name: &str, side: f32, is_on: bool) -> Response {
    let theme = Theme::of(ui);
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(side), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, ui.is_enabled(), is_on, name));
    let (fill, color) = if is_on {
        (theme.accent, theme.on_accent)
    } else {
        (hover_fill(ui, &response), theme.text)
    };
    ui.painter().rect_filled(rect, theme::CORNER, fill);
    icon.paint(ui.painter(), rect.center(), (side * 0.53).round(), color);
    response
}

/// An icon and a few words, as a quiet button.
pub(crate) fn chip(ui: &mut Ui, icon: Icon, color: Color32, text: &str, sense: Sense) -> Response {
    let font = FontId::proportional(theme::SMALL_TEXT);
    let galley = one_line(ui.painter(), text, font, Theme::of(ui).muted, 320.0);
    let (rect, response) = ui.allocate_exact_size(vec2(galley.size().x + 30.0, 22.0), sense);
    let role = if sense.senses_click() { Role::Button } else { Role::Label };
    response.widget_info(|| WidgetInfo::labeled(role, true, text));
    if sense.senses_click() {
        ui.painter().rect_filled(rect, theme::CORNER, hover_fill(ui, &response));
    }
    icon.paint(ui.painter(), rect.left_center() + vec2(12.0, 0.0), 13.0, color);
    let text_at = rect.left_center() + vec2(23.0, -galley.size().y / 2.0);
    ui.painter().galley(text_at, galley, color);
    response
}

pub(crate) fn hover_fill(ui: &Ui, response: &Response) -> Color32 {
    let is_lit = response.hovered() || response.has_focus();
    if is_lit { Theme::of(ui).hover } else { Color32::TRANSPARENT }
}

/// Text on one line, cut short with an ellipsis at `width`.
pub(crate) fn one_line(
    painter: &Painter,
    text: &str,
    font: FontId,
    color: Color32,
    width: f32,
) -> Arc<Galley> {
    let mut job = LayoutJob::simple_singleline(text.to_owned(), font, color);
    job.wrap = TextWrapping::truncate_at_width(width.max(1.0));
    painter.layout_job(job)
}

/// The title row of a panel, with further content to its right.
pub(crate) fn panel_heading(ui: &mut Ui, title: &str, content: impl FnOnce(&mut Ui)) {
    egui::Frame::new().inner_margin(egui::Margin::symmetric(14, 8)).show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.label(RichText::new(title).font(theme::strong(theme::TEXT)));
            content(ui);
        });
    });
}

/// What a panel says while it has nothing to list.
pub(crate) fn placeholder(ui: &mut Ui, text: &str) {
    egui::Frame::new().inner_margin(24).show(ui, |ui| {
        ui.centered_and_justified(|ui| ui.weak(text));
    });
}

/// `3 warnings`, `1 error`.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A message is written for a terminal, and starts without a capital.
pub(crate) fn capitalised(message: &str) -> String {
    let mut letters = message.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A message with a capital and a full stop, and quotation marks for its backticks.
pub(crate) fn plain_sentence(message: &str) -> String {
    let text = capitalised(message.trim_end_matches('.'));
    let parts = text.split('`').enumerate();
    let quote = |(index, part): (usize, &str)| {
        if index % 2 == 1 { format!("“{part}”") } else { part.to_owned() }
    };
    parts.map(quote).chain([".".to_owned()]).collect()
}

/// The title of a part of a panel.
pub(crate) fn caption(ui: &mut Ui, title: &str) {
    ui.label(RichText::new(title).font(theme::strong(theme::SMALL_TEXT)).weak());
}

/// A line of a list, with a quieter detail at its right.
pub(crate) struct ListRow<'a> {
    title: &'a str,
    detail: &'a str,
    icon: Option<Icon>,
    pub(crate) is_current: bool,
}

impl<'a> ListRow<'a> {
    pub(crate) const HEIGHT: f32 = 30.0;

    pub(crate) fn new(title: &'a str, detail: &'a str) -> Self {
        Self { title, detail, icon: None, is_current: false }
    }

    pub(crate) fn icon(self, icon: impl Into<Option<Icon>>) -> Self {
        Self { icon: icon.into(), ..self }
    }

    pub(crate) fn show(self, ui: &mut Ui) -> Response {
        let (theme, size) = (Theme::of(ui), vec2(ui.available_width(), Self::HEIGHT));
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, self.title));
        let fill = if self.is_current { theme.accent_wash } else { hover_fill(ui, &response) };
        let (painter, mut room) = (ui.painter(), rect.shrink2(vec2(10.0, 0.0)));
        painter.rect_filled(rect, theme::CORNER, fill);
        if let Some(icon) = self.icon {
            icon.paint(painter, room.left_center() + vec2(7.0, 0.0), 14.0, theme.muted);
            room.min.x += 24.0;
        }
        let font = FontId::proportional(theme::SMALL_TEXT);
        let detail = one_line(painter, self.detail, font, theme.muted, room.width() * 0.5);
        let width = room.width() - detail.size().x - 12.0;
        let title =
            one_line(painter, self.title, FontId::proportional(theme::TEXT), theme.text, width);
        painter.galley(room.left_center() - vec2(0.0, title.size().y / 2.0), title, theme.text);
        painter.galley(room.right_center() - detail.size() * vec2(1.0, 0.5), detail, theme.muted);
        response
    }
}

/// A shortcut as it stands on the keys: `[`, where egui says `OpenBracket`.
pub(crate) fn keys(ui: &Ui, shortcut: &egui::KeyboardShortcut) -> String {
    let (text, key) = (ui.format_shortcut(shortcut), shortcut.logical_key);
    match key {
        egui::Key::OpenBracket | egui::Key::CloseBracket => {
            text.replace(key.name(), key.symbol_or_name())
        }
        _ => text,
    }
}
