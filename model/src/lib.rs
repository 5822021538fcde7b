//! What a statechart is and what it means.
//!
//! A [`Document`] is what the user drew, and changes only through an [`Edit`].
//! This crate does no I/O and knows no widget and no other tool's file format.

mod diagnostic;
mod document;
mod edit;
pub mod native;

pub use diagnostic::{Diagnostic, Fix, Place, Severity};
pub use document::*;
pub use edit::{Edit, EditError, History};
