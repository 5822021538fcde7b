//! The Harelkit editor and command line: the only code that knows widgets, dialogs or the disk.
//!
//! This library exists for the binary, its tests and its benchmarks. None of it is stable.
#![doc(hidden)]

pub mod cli;
pub mod disk;
#[cfg(feature = "editor")]
pub mod editor;
mod exports;
pub mod watch;
