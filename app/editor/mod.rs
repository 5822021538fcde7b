//! The desktop editor.
//!
//! An [`OpenDocument`] owns a drawing and all that is derived from it. Views (`canvas`, `matrix`,
//! `problems`) read it and hand it edits; they keep no copy of the machine and know nothing of each
//! other. Whatever the user can ask for by name is a row of the table in `command`, from which
//! menus, toolbars and shortcuts derive. Colours and sizes come from `theme`, and everything
//! outside the window is reached through a [`Desktop`].

mod app;
mod axis;
mod cached;
mod camera;
mod canvas;
mod chrome;
mod command;
mod desktop;
mod examples;
mod export_panel;
mod files;
mod findings;
mod icon;
mod inspector;
mod matrix;
mod nesting;
mod open_document;
mod pacing;
mod panes;
mod preferences;
mod problems;
mod recovery;
mod rivals;
mod selection;
mod simulator;
mod structure;
mod theme;
mod trial;
mod widget;
mod window;

pub use app::Editor;
pub use camera::Camera;
pub use desktop::{Choice, Desktop, FileFilter, FileRequest, Reply, Wanted};
pub use open_document::OpenDocument;
pub use selection::Selection;
pub use window::run;
