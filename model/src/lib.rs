//! What a statechart is and what it means.
//!
//! A [`Document`] is what the user drew, and changes only through an [`Edit`]. A [`Chart`] is what
//! it means, from which the [`Matrix`] is derived and which the [`Simulator`] runs. A [`Program`]
//! is the chart lowered to plain procedures, for the printers of code.
//! This crate does no I/O and knows no widget and no other tool's file format.

mod cases;
pub mod chart;
pub mod check;
pub mod coverage;
mod diagnostic;
mod document;
mod edit;
pub mod expression;
pub mod label;
pub mod limits;
pub mod matrix;
pub mod mention;
pub mod native;
pub mod program;
pub mod remainder;
pub mod rename;
mod rest;
pub mod scenario;
pub mod session;
pub mod simulator;
#[cfg(test)]
mod sketch;

pub use cases::Case;
pub use chart::Chart;
pub use diagnostic::{Diagnostic, Fix, Place, Severity};
pub use document::*;
pub use edit::{Edit, EditError, History};
pub use matrix::Matrix;
pub use program::Program;
pub use simulator::Simulator;
