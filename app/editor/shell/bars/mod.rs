//! The bars around and over the canvas.

mod breadcrumb;
mod command_menu;
mod floating;
mod status_bar;
mod top_bar;

pub(super) use floating::{Notice, over_canvas};
pub(super) use status_bar::status_bar;
pub(super) use top_bar::top_bar;
