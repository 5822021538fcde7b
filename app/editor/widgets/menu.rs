//! The items of menus.

use egui::{Atom, Button, Response, RichText, Ui, Vec2, vec2};

use super::icon::Icon;
use super::theme::{self, Theme};

/// Room at the start of every item, for a check mark.
const GUTTER: f32 = 12.0;

pub(crate) fn style_menu(ui: &mut Ui, width: f32) {
    ui.set_min_width(width);
    ui.spacing_mut().item_spacing.y = 1.0;
    ui.spacing_mut().button_padding = vec2(7.0, 5.0);
}

pub(crate) fn gutter() -> Atom<'static> {
    Atom { size: Some(Vec2::splat(GUTTER)), ..Atom::default() }
}

pub(crate) fn item(ui: &mut Ui, title: &str, shortcut: &str, is_checked: bool) -> Response {
    let theme = Theme::of(ui);
    let shortcut = RichText::new(shortcut).size(theme::SMALL_TEXT).color(theme.muted);
    let response = ui.add(Button::new((gutter(), title)).right_text(shortcut));
    if is_checked {
        let centre = response.rect.left_center() + vec2(7.0 + GUTTER / 2.0, 0.0);
        Icon::Check.paint(ui.painter(), centre, GUTTER, theme.accent);
    }
    response.accessible_name(title)
}
