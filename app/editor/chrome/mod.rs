//! The bars around and over the canvas.

mod floating;
mod menu;
mod status_bar;
mod top_bar;

pub(crate) use floating::{Notice, over_canvas};
pub(crate) use status_bar::status_bar;
pub(crate) use top_bar::top_bar;
