//! A document with its undo and redo steps.

use std::collections::HashSet;

use super::change::Change;
use super::{Edit, EditError, plan};
use crate::{Document, Element};

/// What takes back one gesture, last change first.
#[derive(Debug, Default)]
struct Step {
    title: String,
    changes: Vec<Change>,
    /// The [`History::version`] that it leads back to.
    version: u64,
    /// Whether it changed places, and nothing of the machine.
    is_arrangement: bool,
}

impl Step {
    fn is_replacement(&self) -> bool {
        matches!(self.changes[..], [Change::Whole(_)])
    }
}

#[derive(Debug, Default)]
struct Gesture {
    changes: Vec<Change>,
    /// Elements whose first state is in `changes`, so that a long drag costs no more than a short.
    remembered: HashSet<Element>,
}

/// Owns a document and applies its edits, so that each gesture can be undone.
///
/// Edits gather in the open gesture until [`commit`](Self::commit) makes them one undo step, or
/// [`abort`](Self::abort) takes them back. A step holds only what it changed.
#[derive(Debug, Default)]
pub struct History {
    document: Document,
    gesture: Gesture,
    undo: Vec<Step>,
    redo: Vec<Step>,
    version: u64,
    revision: u64,
    behaviour_revision: u64,
}

impl History {
    pub fn new(document: Document) -> Self {
        Self { document, ..Self::default() }
    }

    pub fn document(&self) -> &Document {
        &self.document
    }

    /// Grows with every change. What is derived from the drawing is cached by it.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    /// Grows with every change to more than places and looks.
    pub fn behaviour_revision(&self) -> u64 {
        self.behaviour_revision
    }

    /// Names the last committed state, and comes back with it on undo and redo. The document is
    /// unsaved when this differs from what it was on saving.
    pub fn version(&self) -> u64 {
        self.version
    }

    /// Applies an edit as part of the open gesture.
    pub fn apply(&mut self, edit: Edit) -> Result<(), EditError> {
        for change in plan::changes(&self.document, edit)? {
            if change.is_idle(&self.document) {
                continue;
            }
            let back = self.make(change);
            if back.replaced().is_none_or(|element| self.gesture.remembered.insert(element)) {
                self.gesture.changes.push(back);
            }
        }
        Ok(())
    }

    /// Applies edits and commits the gesture. If one fails, the gesture is aborted.
    pub fn perform(
        &mut self,
        title: &str,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Result<(), EditError> {
        let result = edits.into_iter().try_for_each(|edit| self.apply(edit));
        match result {
            Ok(()) => self.commit(title),
            Err(_) => self.abort(),
        }
        result
    }

    /// Ends the open gesture as an undo step, unless it changed nothing.
    pub fn commit(&mut self, title: &str) {
        let changes = std::mem::take(&mut self.gesture).changes;
        if changes.iter().all(|back| back.is_idle(&self.document)) {
            return;
        }
        let is_arrangement = changes.iter().all(|it| it.is_only_looks(&self.document))
            && changes.iter().any(|it| it.changes_place(&self.document));
        self.undo.push(Step {
            title: title.to_owned(),
            changes,
            version: self.version,
            is_arrangement,
        });
        self.redo.clear();
        self.version = self.revision;
    }

    /// Aborts the open gesture, and puts another document in place as an undo step. With
    /// `continues`, that is the same step as the last, if the last has done so too.
    #[doc(hidden)]
    pub fn replace(&mut self, title: &str, document: Document, continues: bool) {
        self.abort();
        let back = self.make(Change::Whole(Box::new(document)));
        if continues && self.redo.is_empty() && self.undo.last().is_some_and(Step::is_replacement) {
            self.version = self.revision;
        } else {
            self.gesture.changes.push(back);
            self.commit(title);
        }
    }

    /// Whether the user has moved, resized or rerouted anything since the document was read.
    #[doc(hidden)]
    pub fn has_moved(&self) -> bool {
        self.undo.iter().rev().take_while(|it| !it.is_replacement()).any(|it| it.is_arrangement)
    }

    #[doc(hidden)]
    pub fn has_open_gesture(&self) -> bool {
        !self.gesture.changes.is_empty()
    }

    /// Takes back the open gesture.
    pub fn abort(&mut self) {
        let changes = std::mem::take(&mut self.gesture).changes;
        self.make_all(changes);
    }

    /// The title of the step that [`undo`](Self::undo) would take back.
    pub fn undo_title(&self) -> Option<&str> {
        self.undo.last().map(|step| step.title.as_str())
    }

    pub fn redo_title(&self) -> Option<&str> {
        self.redo.last().map(|step| step.title.as_str())
    }

    /// Aborts the open gesture, and takes back the last step if there is one.
    pub fn undo(&mut self) {
        self.abort();
        if let Some(step) = self.undo.pop() {
            let step = self.reverse(step);
            self.redo.push(step);
        }
    }

    pub fn redo(&mut self) {
        self.abort();
        if let Some(step) = self.redo.pop() {
            let step = self.reverse(step);
            self.undo.push(step);
        }
    }

    fn reverse(&mut self, step: Step) -> Step {
        let version = std::mem::replace(&mut self.version, step.version);
        Step { changes: self.make_all(step.changes), version, ..step }
    }

    fn make_all(&mut self, changes: Vec<Change>) -> Vec<Change> {
        changes.into_iter().rev().map(|change| self.make(change)).collect()
    }

    fn make(&mut self, change: Change) -> Change {
        self.revision += 1;
        if !change.is_only_looks(&self.document) {
            self.behaviour_revision += 1;
        }
        change.apply(&mut self.document)
    }
}
