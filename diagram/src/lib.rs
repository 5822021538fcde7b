//! The geometry of a drawing: text sizes, routes, automatic layout, editing rules, and the [`Scene`] that the
//! canvas and the picture exports both paint.
//!
//! This crate knows shapes and no widgets. It needs no display and reads no font from the system,
//! so a document has the same geometry on every machine.
//!
//! Only automatic layout is stable. The hidden items serve the other crates of Harelkit, and may
//! change in any release.

#[doc(hidden)]
pub mod axis;
#[doc(hidden)]
pub mod editing;
#[cfg(test)]
mod fixture;
mod grid;
mod layout;
mod lettering;
mod outline;
mod push_aside;
mod route;
mod scene;
mod size;
mod text;
mod theme;
mod tiling;
mod wrap;

pub use layout::{arrange, place_unplaced};
#[doc(hidden)]
pub use outline::Outline;
#[doc(hidden)]
pub use route::{Lanes, Plan, Routes, Track, automatic_route, finds_own_way, without_idle_points};
#[doc(hidden)]
pub use scene::{
    ArrowGeometry, Figure, Hit, Item, Layer, Mark, NodeGeometry, Scene, Silhouette, Stroke,
    TextBox, TextRun,
};
#[doc(hidden)]
pub use size::{PADDING, content_insets, folded_size, header_height, natural_size};
#[doc(hidden)]
pub use text::{FONT_BOLD, FONT_FAMILY, FONT_REGULAR, Font, text_size};
#[doc(hidden)]
pub use theme::Theme;
#[doc(hidden)]
pub use wrap::shown_label;
