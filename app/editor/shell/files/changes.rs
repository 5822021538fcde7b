//! Follows what other programs do to the open files.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::dialog::Question;
use crate::editor::shell::Editor;
use crate::editor::workspace::{Fingerprint, OnDisk, OpenDocument};
use crate::watch::Watcher;

/// The watch over the files of all tabs.
#[derive(Default)]
pub(crate) struct Changes {
    /// Started with the first file.
    watcher: Option<Watcher>,
    files: Vec<PathBuf>,
    is_due: Arc<AtomicBool>,
}

impl Changes {
    fn watch(&mut self, context: &egui::Context) -> notify::Result<()> {
        let watcher = match &mut self.watcher {
            Some(watcher) => watcher,
            None => {
                let (is_due, context) = (Arc::clone(&self.is_due), context.clone());
                self.watcher.insert(Watcher::new(move || {
                    is_due.store(true, Ordering::Relaxed);
                    context.request_repaint();
                })?)
            }
        };
        watcher.watch(&self.files)
    }
}

impl Editor {
    /// A change to the file of another tab waits until that is shown.
    pub(crate) fn follow_disk(&mut self) {
        let paths = || self.documents().iter().filter_map(OpenDocument::path);
        let is_new = !paths().eq(self.changes.files.iter().map(PathBuf::as_path));
        if is_new {
            self.changes.files = paths().map(Into::into).collect();
        }
        // Network drives send no events, so coming back to the window looks too.
        let focused = egui::Event::WindowFocused(true);
        let is_back = self.context.input(|input| input.events.contains(&focused));
        let is_due = self.changes.is_due.swap(false, Ordering::Relaxed);
        if is_new || ((is_due || is_back) && !self.changes.files.is_empty()) {
            if let (Err(error), true) = (self.changes.watch(&self.context), is_new) {
                self.tell(format!("Changes by other programs may be noticed late: {error}."));
            }
            self.look_at_files();
        }
        if !self.is_busy() {
            self.act_on_change();
        }
    }

    pub(crate) fn look_at_files(&mut self) {
        for file in self.documents_mut().iter_mut().filter_map(OpenDocument::file_mut) {
            file.look();
        }
    }

    fn act_on_change(&mut self) {
        let Some(file) = self.open_mut().file_mut().filter(|it| it.on_disk != it.handled) else {
            return;
        };
        file.handled = file.on_disk;
        let (on_disk, name) = (file.on_disk, self.open().title());
        match on_disk {
            OnDisk::Same => {}
            OnDisk::Missing => {
                self.tell(format!("{name} was deleted or moved. Save writes it again."));
            }
            OnDisk::Changed(_) if !self.open().has_edits() => self.reload(),
            OnDisk::Changed(found) => {
                let text = "Another program has changed it, and you have unsaved edits here. \
                    Reloading drops your edits. If you keep them, Save replaces the other version.";
                let question = Question::new(format!("{name} has changed on disk"), text)
                    .answer("Keep Mine", move |editor| editor.overrule(found))
                    .answer("Reload", Self::reload);
                self.ask(question);
            }
        }
    }

    fn overrule(&mut self, found: Fingerprint) {
        self.open_mut().mark_unsaved();
        if let Some(file) = self.open_mut().file_mut() {
            file.seen = found;
            file.look();
        }
    }

    fn reload(&mut self) {
        let Some(file) = self.open().file().cloned() else { return };
        let name = self.open().title();
        let before = self.open().document().clone();
        let read =
            move || OpenDocument::read(&file.path, file.dialect, file.encoding, Some(&before));
        self.in_background(format!("Reloading {name}"), read, move |editor, result| {
            let text = match result {
                Ok(document) => {
                    editor.open_mut().replace_keeping_view(document);
                    format!("Reloaded {name}, which changed on disk.")
                }
                Err(error) => {
                    format!("{name} changed on disk and cannot be read, so it stays as it was here.\n{error}")
                } };
editor.tell(text);
        });
    }
}
