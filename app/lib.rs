//! The Harelkit editor and command line: the only code that knows widgets, dialogs or the disk.

pub mod cli;
pub mod disk;
#[cfg(feature = "editor")]
pub mod editor;
pub mod exports;
mod templates;
pub mod watch;
