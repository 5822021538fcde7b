//! Makes an export without writing it, on a worker, and only when what it depends on changes.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use egui::Ui;
use harelkit_export::Category;
use harelkit_model::{Diagnostic, Document, SavedExport};

use super::listing::Listing;
use crate::editor::workspace::{OpenDocument, WORKER_STACK_SIZE};
use crate::exports;

/// What an export would write, and what it would say.
pub(super) struct Preview {
    pub(super) files: Vec<Listing>,
    pub(super) category: Category,
    pub(super) refusal: Option<String>,
    pub(super) new_hooks: Option<String>,
    /// `None` where there is no disk to compare with.
    pub(super) is_stale: Option<bool>,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// Those of the diagnostics that the panel shows.
    pub(super) warnings: OnceLock<Vec<String>>,
}

impl Preview {
    fn new(document: &Document, file: &Path, has_file: bool, export: &SavedExport) -> Self {
        let made = match exports::make_saved(document, file, export) {
            Ok(made) => made,
            Err(error) if error.path == file => return Self::refused(error.diagnostic.message),
            Err(error) => return Self::refused(error.to_string()),
        };
        let new_hooks = has_file.then(|| made.new_hooks()).flatten().map(|it| it.message);
        let is_stale = has_file.then(|| !made.stale().is_empty());
        let files = made.output.files.into_iter().map(|file| Listing::new(file, false));
        let stubs = made.output.stubs.into_iter().map(|file| Listing::new(file, true));
        Self {
            files: files.chain(stubs).collect(),
            category: made.category,
            refusal: None,
            new_hooks,
            is_stale,
            diagnostics: made.output.diagnostics,
            warnings: OnceLock::new(),
        }
    }

    fn refused(cause: String) -> Self {
        Self {
            files: Vec::new(),
            category: Category::Diagram,
            refusal: Some(cause),
            new_hooks: None,
            is_stale: None,
            diagnostics: Vec::new(),
            warnings: OnceLock::new(),
        }
    }
}

#[derive(Clone, PartialEq)]
struct Key {
    /// Changes when a gesture ends, not while it lasts.
    version: u64,
    exports_written: u64,
    file: PathBuf,
    export: SavedExport,
    /// The user may come back from editing a stub.
    is_focused: bool,
}

/// Runs one worker at most, so a burst of edits costs two previews.
#[derive(Default)]
pub(crate) struct Previewer {
    latest: Option<Arc<Preview>>,
    /// What the worker was last started on.
    asked_for: Option<Key>,
    worker: Option<Receiver<Preview>>,
}

impl Previewer {
    pub(super) fn is_working(&self) -> bool {
        self.worker.is_some()
    }

    fn wait(&mut self, patience: Duration) {
        let preview = match self.worker.as_ref().map(|worker| worker.recv_timeout(patience)) {
            None | Some(Err(RecvTimeoutError::Timeout)) => return,
            Some(Ok(preview)) => preview,
            Some(Err(RecvTimeoutError::Disconnected)) => {
                Preview::refused("this is a fault in Harelkit".to_owned())
            }
        };
        (self.latest, self.worker) = (Some(Arc::new(preview)), None);
    }

    /// While the worker runs, that is the preview of an earlier document or export.
    pub(super) fn latest(
        &mut self,
        ui: &Ui,
        open: &OpenDocument,
        export: SavedExport,
        patience: Duration,
    ) -> Option<Arc<Preview>> {
        let key = Key {
            version: open.version(),
            exports_written: open.exports_written,
            file: open.path_or_title(),
            export,
            is_focused: ui.input(|input| input.focused),
        };
        self.wait(Duration::ZERO);
        if !self.is_working() && self.asked_for.as_ref() != Some(&key) {
            self.asked_for = Some(key.clone());
            let (document, has_file) = (open.document().clone(), open.path().is_some());
            let (sender, receiver) = mpsc::channel();
            // If the thread cannot start or panics, the sender is dropped, and that is reported.
            drop(std::thread::Builder::new().stack_size(WORKER_STACK_SIZE).spawn(move || {
                sender.send(Preview::new(&document, &key.file, has_file, &key.export)).ok();
            }));
            self.worker = Some(receiver);
            // A quick preview is there in the same frame, and so does not flicker.
            self.wait(patience / 15);
        }
        if self.is_working() {
            ui.request_repaint_after(Duration::from_millis(20));
        }
        self.latest.clone()
    }
}
