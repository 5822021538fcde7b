//! The desktop editor, in four layers. Each uses only those below it in this list.
//!
//! - `shell`: the window, its bars and panes, the command table, files and recovery.
//! - `views`: the canvas, the matrix and the other panels. No view uses another.
//! - `widgets`: the theme, icons, menu items and forms.
//! - `workspace`: the open documents, with their selections and analyses.

mod shell;
mod views;
mod widgets;
mod workspace;

pub use shell::{Choice, Desktop, Editor, FileFilter, FileRequest, Reply, Wanted, run};
pub use workspace::{Camera, OpenDocument, Selection};
