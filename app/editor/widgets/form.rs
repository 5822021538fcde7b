//! The rows and controls that forms are made of.

use egui::{Align, Color32, FontId, Frame, Layout, Margin, Popup, Role, ScrollArea, Sense, Stroke};
use egui::{Ui, Vec2, WidgetInfo, vec2};
use harelkit_model::Color;

use super::icon::Icon;
use super::menu;
use super::theme::{self, Theme};
use crate::editor::widgets;

pub(crate) const ROW_HEIGHT: f32 = 26.0;
const LABEL_WIDTH: f32 = 64.0;

pub(crate) fn page(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        Frame::new()
            .inner_margin(Margin { left: 14, right: 14, top: 0, bottom: 14 })
            .show(ui, content);
    });
}

pub(crate) fn section(ui: &mut Ui, title: &str) {
    // The same gaps, however close the rows around it stand.
    let gap = ui.spacing().item_spacing.y;
    ui.add_space(12.0 - gap);
    ui.separator();
    ui.add_space(10.0 - gap);
    widgets::caption(ui, title);
    ui.add_space(6.0 - gap);
}

/// A control with its name at its left.
pub(crate) fn row<T>(ui: &mut Ui, name: &str, control: impl FnOnce(&mut Ui) -> T) -> T {
    let content = |ui: &mut Ui| {
        let (_, rect) = ui.allocate_space(vec2(LABEL_WIDTH, ROW_HEIGHT));
        let (font, color) = (FontId::proportional(theme::SMALL_TEXT), Theme::of(ui).muted);
        ui.painter().text(rect.left_center(), egui::Align2::LEFT_CENTER, name, font, color);
        control(ui)
    };
    ui.horizontal_top(content).inner
}

/// A line of a list, filled from the right. One that is out of view is not laid out.
pub(crate) fn list_row(ui: &mut Ui, content: impl FnOnce(&mut Ui)) {
    let (id, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
    if ui.is_rect_visible(rect) {
        let builder = egui::UiBuilder::new().id_salt(id).max_rect(rect);
        let mut ui = ui.new_child(builder.layout(Layout::right_to_left(Align::Center)));
        ui.spacing_mut().item_spacing.x = 4.0;
        content(&mut ui);
    }
}

/// The value that all have, if they agree.
pub(crate) fn shared<T: PartialEq>(mut values: impl Iterator<Item = T>) -> Option<T> {
    values.next().filter(|first| values.all(|other| other == *first))
}

/// A button that shows a value and opens a menu.
pub(crate) fn dropdown(ui: &mut Ui, name: &str, value: &str, width: f32) -> egui::Response {
    let theme = Theme::of(ui);
    let (rect, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, format!("{name}: {value}")));
    let (fill, border) = (widgets::hover_fill(ui, &response), Stroke::new(1.0, theme.line));
    let painter = ui.painter();
    painter.rect(rect, theme::CORNER, fill, border, egui::StrokeKind::Inside);
    let font = FontId::proportional(theme::TEXT);
    let text = widgets::one_line(painter, value, font, theme.text, width - 28.0);
    painter.galley(rect.left_center() + vec2(8.0, -text.size().y / 2.0), text, theme.text);
    Icon::ChevronDown.paint(painter, rect.right_center() - vec2(12.0, 0.0), 12.0, theme.muted);
    response
}

/// Returns an option other than `current`, which is `None` where several things differ.
pub(crate) fn pick<T: Copy + PartialEq>(
    ui: &mut Ui,
    (name, width): (&str, f32),
    current: Option<T>,
    options: &[(T, &str)],
) -> Option<T> {
    let value = options.iter().find(|it| Some(it.0) == current).map_or("Mixed", |it| it.1);
    let mut chosen = None;
    Popup::menu(&dropdown(ui, name, value, width)).show(|ui| {
        menu::style_menu(ui, (width - 14.0).max(100.0));
        for &(option, title) in options {
            if menu::item(ui, title, "", Some(option) == current).clicked() {
                chosen = Some(option);
            }
        }
    });
    chosen.filter(|_| chosen != current)
}

/// A row with a menu of options.
pub(crate) fn choice<T: Copy + PartialEq>(
    ui: &mut Ui,
    name: &str,
    current: Option<T>,
    options: &[(T, &str)],
) -> Option<T> {
    row(ui, name, |ui| pick(ui, (name, ui.available_width()), current, options))
}

/// A row of colours. The inner `None` leaves the colour to the theme.
pub(crate) fn swatches(
    ui: &mut Ui,
    name: &str,
    current: Option<Option<Color>>,
    colors: &[(Color, &str)],
) -> Option<Option<Color>> {
    let theme = Theme::of(ui);
    let options =
        [(None, "automatic")].into_iter().chain(colors.iter().map(|it| (Some(it.0), it.1)));
    row(ui, name, |ui| {
        ui.spacing_mut().item_spacing.x = 0.0;
        let width = (ui.available_width() / (colors.len() + 1) as f32).floor().min(ROW_HEIGHT);
        let mut chosen = None;
        for (color, title) in options {
            let (rect, response) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT), Sense::click());
            let (is_current, radius) = (current == Some(color), width / 2.0 - 4.5);
            let label = || format!("{name}: {title}");
            response
                .widget_info(|| WidgetInfo::selected(Role::RadioButton, true, is_current, label()));
            let (painter, centre) = (ui.painter(), rect.center());
            let border = Stroke::new(1.0, theme.muted.gamma_multiply(0.5));
            painter.circle(
                centre,
                radius,
                color.map_or(Color32::TRANSPARENT, theme::color),
                border,
            );
            if color.is_none() {
                let slant = Vec2::new(0.7, -0.7) * radius;
                painter.line_segment([centre - slant, centre + slant], border);
            }
            if is_current || response.hovered() || response.has_focus() {
                let ring = if is_current { theme.accent } else { theme.line };
                painter.circle_stroke(centre, radius + 2.5, Stroke::new(1.5, ring));
            }
            if response.clicked() {
                chosen = Some(color);
            }
        }
        chosen
    })
}

/// A remark under a control, in the user's terms.
pub(crate) fn remark(ui: &mut Ui, message: &str, color: Color32) {
    ui.add(
        egui::Label::new(egui::RichText::new(message.replace('`', "")).small().color(color)).wrap(),
    );
}
