//! The text that is being typed into a panel's field. It becomes one edit when the typing ends.

use egui::{Context, Id, Key, Modifiers, Rect};

use super::Workspace;

type Accept = Box<dyn FnOnce(&mut Workspace, String)>;

/// It outlives its field, which a change of selection may take away.
pub(crate) struct Entry {
    pub(crate) id: Id,
    /// A press outside this ends the typing.
    pub(crate) area: Rect,
    pub(crate) original: String,
    pub(crate) text: String,
    pub(crate) accept: Accept,
}

impl Workspace {
    pub(crate) fn accept_entry(&mut self, context: &Context) {
        let Some(entry) = self.entry.take() else { return };
        context.memory_mut(|memory| memory.surrender_focus(entry.id));
        if entry.text != entry.original {
            (entry.accept)(self, entry.text.trim().to_owned());
        }
    }

    /// Runs before any view, so that the edit is made before a click elsewhere acts.
    pub(crate) fn end_entry(&mut self, context: &Context) {
        let Some(&Entry { id, area, .. }) = self.entry.as_ref() else { return };
        let is_left = context.input(|input| {
            input.pointer.any_pressed()
                && input.pointer.interact_pos().is_some_and(|at| !area.contains(at))
        });
        if context.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape)) {
            self.entry = None;
            context.memory_mut(|memory| memory.surrender_focus(id));
        } else if is_left || !context.memory(|memory| memory.has_focus(id)) {
            self.accept_entry(context);
        }
    }
}
