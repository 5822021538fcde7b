//! Long work on another thread, behind a dialog that can cancel it.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use egui::{Align, Layout, Ui};

use super::Next;
use super::dialog::{Dialog, Outcome, Question, modal};
use crate::editor::shell::Editor;
use crate::editor::widgets;
use crate::editor::workspace::WORKER_STACK_SIZE;

/// While it is shown the document cannot change, so the result still fits it.
pub(crate) struct Work {
    title: String,
    /// Waits that long for the work to end, and gives what is to follow.
    finish: Box<dyn FnMut(Duration) -> Option<Next>>,
}

impl Work {
    /// Cancelled work runs on unseen, and its result is dropped.
    pub(super) fn show(&mut self, ui: &Ui) -> Outcome {
        if let Some(next) = (self.finish)(Duration::ZERO) {
            return Outcome::Answered(next);
        }
        modal(ui, &self.title, |ui| {
            let row = |ui: &mut Ui| {
                ui.spinner();
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    widgets::outlined_button(ui, "Cancel")
                })
                .inner
            };
            if ui.horizontal(row).inner.clicked() { Outcome::Dismissed } else { Outcome::Waiting }
        })
    }
}

impl Editor {
    /// Runs `work` on another thread, and then `done`. Quick work shows no dialog.
    pub(crate) fn in_background<T: Send + 'static>(
        &mut self,
        title: impl Into<String>,
        work: impl FnOnce() -> T + Send + 'static,
        done: impl FnOnce(&mut Self, T) + 'static,
    ) {
        let title = title.into();
        let (sender, receiver) = mpsc::channel();
        // If the thread cannot start or panics, the sender is dropped, and that is reported.
        drop(
            std::thread::Builder::new()
                .stack_size(WORKER_STACK_SIZE)
                .spawn(move || drop(sender.send(work()))),
        );
        let mut work = Work { finish: finisher(title.clone(), receiver, done), title };
        match (work.finish)(self.desktop.patience()) {
            Some(next) => next(self),
            None => {
                self.dialogs.push_back(Dialog::Work(work));
                self.context.request_repaint();
            }
        }
    }
}

fn finisher<T: 'static>(
    title: String,
    receiver: Receiver<T>,
    done: impl FnOnce(&mut Editor, T) + 'static,
) -> Box<dyn FnMut(Duration) -> Option<Next>> {
    let mut done = Some(done);
    Box::new(move |patience| match receiver.recv_timeout(patience) {
        Ok(result) => done
            .take()
            .map(|done| Box::new(move |editor: &mut Editor| done(editor, result)) as Next),
        Err(RecvTimeoutError::Timeout) => None,
        Err(RecvTimeoutError::Disconnected) => {
            let failure = Question::new(
                format!("{title} has failed"),
                "This is a fault in Harelkit. Nothing was changed.",
            );
            Some(Box::new(|editor: &mut Editor| editor.ask(failure)))
        }
    })
}
