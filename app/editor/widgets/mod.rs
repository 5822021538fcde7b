//! What several views draw alike: the theme, icons, buttons, menu items and forms.

mod controls;
pub(super) mod field;
pub(super) mod form;
pub(super) mod highlight;
pub(super) mod icon;
pub(super) mod label_colors;
pub(super) mod menu;
pub(super) mod node_kinds;
pub(super) mod problem;
pub(super) mod theme;

pub(super) use controls::{
    ListRow, capitalised, caption, chip, count, hover_fill, icon_button, keys, one_line,
    outlined_button, panel_heading, placeholder, plain_sentence, primary_button, text_button,
};
