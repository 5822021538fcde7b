//! The editor, driven by pointer and keyboard without a display.

mod arrows;
mod clipboard;
mod driver;
mod exports;
mod files;
mod formats;
mod gaps;
mod gestures;
mod groups;
mod input_bursts;
mod inspector;
mod keyboard;
mod labels;
mod matrix;
mod navigation;
mod nodes;
mod panels;
mod problems;
mod random_gestures;
mod review;
mod safety;
mod simulator;
mod source;
mod tidiness;
mod view;
mod workflow;
