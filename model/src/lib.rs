//! What a statechart is and what it means.
//!
//! A [`Document`] is what the user drew, and changes only through an [`Edit`]. A [`Chart`] is what
//! it means, from which the [`Matrix`] is derived and which the [`Simulator`] runs. A `Program`
//! is the chart lowered to plain procedures, for the printers of code.
//! This crate does no I/O and knows no widget and no other tool's file format.
//!
//! Hidden items serve the other crates of Harelkit, and may change in any release.

mod cases;
pub mod chart;
pub mod check;
#[doc(hidden)]
pub mod codes;
#[doc(hidden)]
pub mod coverage;
#[doc(hidden)]
pub mod declaration;
mod diagnostic;
mod document;
mod edit;
#[doc(hidden)]
pub mod expression;
#[doc(hidden)]
pub mod informal;
#[doc(hidden)]
pub mod label;
pub mod limits;
pub mod matrix;
#[doc(hidden)]
pub mod mention;
pub mod native;
#[doc(hidden)]
pub mod program;
#[doc(hidden)]
pub mod remainder;
#[doc(hidden)]
pub mod rename;
mod resting_states;
#[doc(hidden)]
pub mod rewrite;
pub mod scenario;
#[doc(hidden)]
pub mod session;
pub mod simulator;
#[cfg(test)]
mod sketch;
mod world;

#[doc(hidden)]
pub use cases::Case;
pub use chart::Chart;
#[doc(hidden)]
pub use diagnostic::Part;
pub use diagnostic::{Diagnostic, Fix, Place, Severity};
pub use document::*;
pub use edit::{Edit, EditError, History};
pub use matrix::Matrix;
#[doc(hidden)]
pub use program::Program;
pub use simulator::Simulator;
pub use world::{FontRequest, World};
