//! The editor, driven by pointer and keyboard without a display.

mod arrows;
mod driver;
mod files;
mod formats;
mod fumbling;
mod gestures;
mod groups;
mod inspector;
mod labels;
mod navigation;
mod panels;
mod safety;
mod workflow;
