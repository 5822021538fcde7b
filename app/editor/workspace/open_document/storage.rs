//! The link between a document and its file: its path, its format, and whether it has unsaved
//! changes.

use std::path::{Path, PathBuf};

use harelkit_import::{Dialect, FORMATS, Format, Imported};
use harelkit_model::{Document, Severity};

use super::OpenDocument;
use crate::disk::{self, FileError};
use crate::editor::workspace::{DiskFile, OnDisk};

impl OpenDocument {
    /// If only arrows differ from how the file was shown `before`, its states keep their places.
    pub(crate) fn read(
        path: &Path,
        dialect: Option<String>,
        encoding: Option<String>,
        before: Option<&Document>,
    ) -> Result<Self, FileError> {
        let mut imported = disk::open(path, dialect.as_deref(), encoding.as_deref())?;
        if let Some(before) = before.filter(|it| has_same_nodes(it, &imported.document)) {
            imported.document = harelkit_export::with_places_of(before, &imported.document);
        }
        let file = imported.document.source().map(|source| DiskFile {
            is_import_only: harelkit_import::is_import_only(source),
            dialect,
            encoding,
            ..DiskFile::new(path.to_owned(), source.format, &source.bytes)
        });
        Ok(Self { file, ..Self::unsaved("", imported) })
    }

    pub(crate) fn recovered(title: &str, file: Option<DiskFile>, imported: Imported) -> Self {
        Self { file, saved_version: None, readings: Vec::new(), ..Self::unsaved(title, imported) }
    }

    /// Becomes another reading of the same file, in which the user stays where they were.
    pub(crate) fn replace_keeping_view(&mut self, new: Self) {
        let old = std::mem::replace(self, new);
        (self.camera, self.selection, self.entered) = (old.camera, old.selection, old.entered);
        (self.machine, self.code_folder, self.palette) =
            (old.machine, old.code_folder, old.palette);
        (self.simulation, self.export_choice) = (old.simulation, old.export_choice);
        self.camera.hold();
        self.forget_missing();
    }

    pub(crate) fn mark_saved(&mut self, mut file: DiskFile) {
        let same = self.file.take().filter(|old| old.format == file.format && !old.is_import_only);
        file.dialect = same.and_then(|old| old.dialect);
        // What could not be read is no longer in the file.
        if file.format == "harel" {
            self.import_diagnostics.retain(|it| it.severity != Severity::Error);
        }
        self.file = Some(file);
        self.saved_version = Some(self.version());
    }

    /// Until the next save, whatever is undone.
    pub(crate) fn mark_unsaved(&mut self) {
        self.saved_version = None;
    }

    /// Names the last committed state.
    pub(crate) fn version(&self) -> u64 {
        self.history.version()
    }

    pub(crate) fn has_edits(&self) -> bool {
        Some(self.version()) != self.saved_version
    }

    /// Whether closing it would lose anything.
    pub fn is_modified(&self) -> bool {
        self.has_edits() || self.file().is_some_and(|file| file.on_disk == OnDisk::Missing)
    }

    pub(crate) fn has_import_warnings(&self) -> bool {
        self.import_diagnostics.iter().any(|it| it.severity != Severity::Note)
    }

    pub(crate) fn has_import_errors(&self) -> bool {
        self.import_diagnostics.iter().any(|it| it.severity == Severity::Error)
    }

    pub(crate) fn file_mut(&mut self) -> Option<&mut DiskFile> {
        self.file.as_mut()
    }

    /// Whether it is new and untouched, so that nothing is lost by replacing it.
    pub(crate) fn is_blank(&self) -> bool {
        self.file.is_none()
            && !self.has_edits()
            && self.history.revision() == 0
            && self.document().nodes().len() == 0
    }

    pub(crate) fn file(&self) -> Option<&DiskFile> {
        self.file.as_ref()
    }

    pub(crate) fn path(&self) -> Option<&Path> {
        Some(&self.file()?.path)
    }

    /// What an export takes its names from.
    pub(crate) fn path_or_title(&self) -> PathBuf {
        self.path().map_or_else(|| self.title().into(), Path::to_owned)
    }

    pub(crate) fn folder(&self) -> Option<&Path> {
        self.path()?.parent()
    }

    pub(crate) fn title(&self) -> String {
        self.path().map_or_else(|| self.working_title.clone(), disk::file_name)
    }

    /// The title without its extension.
    pub(crate) fn stem(&self) -> String {
        harelkit_export::Request::new(self.document(), &self.title()).stem().to_owned()
    }

    pub(crate) fn format(&self) -> Option<&'static Format> {
        FORMATS.iter().find(|format| self.file().is_some_and(|file| file.format == format.name))
    }

    pub(crate) fn dialect(&self) -> Option<&'static Dialect> {
        let name = self.document().source()?.dialect?;
        self.format()?.dialects.iter().find(|dialect| dialect.name == name)
    }
}

fn has_same_nodes(one: &Document, other: &Document) -> bool {
    one.nodes().len() == other.nodes().len()
        && one.nodes().all(|node| other.node(node.id).is_some_and(|it| it.behaves_like(node)))
}
