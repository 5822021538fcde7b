//! Opening, saving, closing and exporting, with the questions that they ask on the way.
//!
//! A step that needs an answer queues a [`Dialog`] that holds what comes next. Dialogs are modal,
//! so the current document is the same when the answer arrives.

mod changes;
mod choose;
mod dialog;
pub(super) mod dialog_icons;
mod export;
mod open;
mod save;
mod scenarios;
mod work;

pub(crate) use changes::Changes;
pub(crate) use dialog::{Dialog, Question};
pub(crate) use export::filter;

use super::Editor;

/// What is to happen once a question has been answered.
pub(crate) type Next = Box<dyn FnOnce(&mut Editor)>;
