//! Opening, saving, closing and exporting, with the questions that they ask on the way.
//!
//! A step that needs an answer queues a [`Dialog`] that holds what comes next. Dialogs are modal,
//! so the current document is the same when the answer arrives.

mod choose;
mod dialog;
mod export;
mod open;
mod save;
pub(crate) mod symbols;
mod work;

pub(crate) use dialog::Dialog;

use super::Editor;

/// What is to happen once a question has been answered.
pub(crate) type Next = Box<dyn FnOnce(&mut Editor)>;
