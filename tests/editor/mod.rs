//! The editor, driven by pointer and keyboard without a display.

mod driver;
mod files;
mod formats;
mod fumbling;
mod gestures;
mod groups;
mod panels;
mod workflow;
