//! The open documents, and all that is derived from them. Nothing here draws.

pub(super) mod cached;
mod camera;
mod disk_file;
mod drawn_text;
mod entry;
pub(super) mod findings;
mod open_document;
pub(super) mod rename_offer;
mod selection;
mod shell_command;
pub(crate) mod simulation;
pub(super) mod symbols;

use harelkit_export::{Category, TARGETS, Target};
use harelkit_model::{Edit, Settings};

pub use camera::Camera;
pub(super) use disk_file::{DiskFile, Fingerprint, OnDisk};
pub(super) use drawn_text::DrawnText;
pub(super) use entry::Entry;
pub(crate) use open_document::Analysis;
pub use open_document::OpenDocument;
pub(super) use rename_offer::RenameOffer;
pub use selection::Selection;
pub(super) use shell_command::ShellCommand;
pub(super) use simulation::Simulation;

/// Workers get as much stack as the main thread, for the recursions over a deeply nested drawing.
pub(super) const WORKER_STACK_SIZE: usize = 8 << 20;

const UNTITLED: &str = "Untitled";

pub(crate) struct Workspace {
    /// Never empty.
    documents: Vec<OpenDocument>,
    current: usize,
    /// What the export button writes for a document without saved exports: the target last used.
    pub(crate) export_target: &'static Target,
    /// The text that is being typed into a panel.
    pub(crate) entry: Option<Entry>,
    /// What views have asked of the shell in this frame.
    commands: Vec<ShellCommand>,
}

impl Default for Workspace {
    fn default() -> Self {
        let first_language = TARGETS.iter().find(|target| target.category == Category::Code);
        Self {
            documents: vec![OpenDocument::blank(UNTITLED)],
            current: 0,
            export_target: first_language.unwrap_or(&TARGETS[0]),
            entry: None,
            commands: Vec::new(),
        }
    }
}

impl Workspace {
    /// The document that is shown.
    pub(crate) fn open(&self) -> &OpenDocument {
        &self.documents[self.current]
    }

    pub(crate) fn open_mut(&mut self) -> &mut OpenDocument {
        &mut self.documents[self.current]
    }

    pub(crate) fn documents(&self) -> &[OpenDocument] {
        &self.documents
    }

    pub(crate) fn documents_mut(&mut self) -> &mut [OpenDocument] {
        &mut self.documents
    }

    pub(crate) fn current(&self) -> usize {
        self.current
    }

    pub(crate) fn switch_to(&mut self, index: usize) {
        self.current = index;
    }

    /// Shows a document in a new tab, or in place of a blank one.
    pub(crate) fn add(&mut self, document: OpenDocument) {
        if self.open().is_blank() {
            *self.open_mut() = document;
        } else {
            self.documents.push(document);
            self.current = self.documents.len() - 1;
        }
    }

    /// A blank document with a title that no other has.
    pub(crate) fn untitled(&self) -> OpenDocument {
        let is_taken =
            |title: &String| self.documents.iter().any(|it| it.title() == *title && !it.is_blank());
        let numbered = (2..).map(|number| format!("{UNTITLED} {number}"));
        let title = [UNTITLED.to_owned()].into_iter().chain(numbered).find(|it| !is_taken(it));
        OpenDocument::blank(&title.unwrap_or_default())
    }

    pub(crate) fn remove_current(&mut self) {
        self.documents.remove(self.current);
        if self.documents.is_empty() {
            self.documents.push(OpenDocument::blank(UNTITLED));
        }
        self.current = self.current.min(self.documents.len() - 1);
    }

    /// Changes the settings of the current document, as one undo step.
    pub(crate) fn change_settings(&mut self, title: &str, change: impl FnOnce(&mut Settings)) {
        let mut settings = Box::new(self.open().document().settings().clone());
        change(&mut settings);
        self.open_mut().perform(title, [Edit::SetSettings(settings)]);
    }

    /// The shell carries the command out before the frame ends.
    pub(crate) fn send(&mut self, command: ShellCommand) {
        self.commands.push(command);
    }

    /// Says something that needs no answer.
    pub(crate) fn tell(&mut self, text: String) {
        self.send(ShellCommand::Tell(text));
    }

    pub(crate) fn take_commands(&mut self) -> Vec<ShellCommand> {
        std::mem::take(&mut self.commands)
    }
}
