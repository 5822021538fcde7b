//! The canvas and the panels.
//!
//! A view reads the workspace and keeps no copy of the machine. It changes a document by handing it
//! edits, and asks for anything else with a [`ShellCommand`](super::workspace::ShellCommand). Both
//! are plain data.

pub(super) mod canvas;
pub(super) mod exports;
pub(super) mod inspector;
pub(super) mod matrix;
pub(super) mod outline;
pub(super) mod problems;
pub(super) mod review;
pub(super) mod simulator;
pub(super) mod source;
