//! The bars around and over the canvas.

mod breadcrumb;
mod floating;
pub(crate) mod menu;
mod overlay;
mod picker;
mod shortcuts;
mod spoken;
mod status_bar;
mod top_bar;

pub(crate) use floating::{Notice, over_canvas};
pub(crate) use overlay::{Overlay, overlay};
pub(crate) use status_bar::status_bar;
pub(crate) use top_bar::top_bar;
