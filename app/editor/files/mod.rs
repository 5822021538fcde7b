//! Opening, saving, closing and exporting, with the questions that they ask on the way.
//!
//! A step that needs an answer queues a [`Dialog`] that holds what comes next. Dialogs are modal,
//! so the current document is the same when the answer arrives.

mod changes;
mod choose;
mod dialog;
mod disk_file;
mod export;
mod open;
mod save;
pub(crate) mod symbols;
mod work;

pub(crate) use changes::Changes;
pub(crate) use dialog::{Dialog, Question};
pub(crate) use disk_file::{DiskFile, Fingerprint, OnDisk};
pub(crate) use export::{filter, unlisted_warnings};
pub(crate) use work::STACK_SIZE;

use super::Editor;

/// What is to happen once a question has been answered.
pub(crate) type Next = Box<dyn FnOnce(&mut Editor)>;
