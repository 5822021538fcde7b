//! The window around the views: bars, panes, the command table, files and recovery.
//!
//! Each command is a row of the table in `command`, from which menus, toolbars and shortcuts are
//! derived. Everything outside the window is reached through a [`Desktop`].

mod app;
mod bars;
mod command;
mod desktop;
mod examples;
mod files;
mod overlays;
mod pacing;
mod panes;
mod preferences;
mod recovery;
mod view_commands;
mod window;

pub use app::Editor;
use app::Overlay;
pub use desktop::{Choice, Desktop, FileFilter, FileRequest, Reply, Wanted};
pub use window::run;
