//! The document as the text that saving would write, and text that the user has typed in its place.

use harelkit_diagram::place_unplaced;
use harelkit_export::{Editing, Output, Request, Target, with_places_of};
use harelkit_import::{Envelope, Imported, Options, with_line_ends_of};
use harelkit_model::{Diagnostic, Document, codes};

use super::OpenDocument;
use crate::disk::{self, DiskWorld};

/// One reading of the document's text: the first, or one after typing.
pub(super) struct Reading {
    /// With every node placed.
    pub(super) as_shown: Document,
    pub(super) diagnostics: Vec<Diagnostic>,
}

impl Reading {
    pub(super) fn new(Imported { mut document, mut diagnostics }: Imported) -> Self {
        for edit in place_unplaced(&document) {
            diagnostics.extend(document.apply(edit).err().map(Diagnostic::from));
        }
        Self { as_shown: document, diagnostics }
    }
}

impl OpenDocument {
    /// The one that the document descends from, whatever has been undone.
    fn reading(&self) -> Option<&Reading> {
        let address = |it: &Document| it.source().map(std::ptr::from_ref);
        self.readings.iter().rfind(|it| address(&it.as_shown) == address(self.document()))
    }

    pub(super) fn follow_reading(&mut self) {
        if let Some(reading) = self.reading().filter(|_| self.readings.len() > 1) {
            self.import_diagnostics = reading.diagnostics.clone();
        }
    }

    /// The file that saving under a name would write. With `rewrites` it is written afresh.
    pub(crate) fn saved_as(
        &self,
        target: &Target,
        name: &str,
        rewrites: bool,
    ) -> Result<Output, Diagnostic> {
        let own_name = self.path().map_or(name.to_owned(), disk::file_name);
        let is_own_format = self.document().source().is_some_and(|it| it.format == target.name);
        let mut request =
            Request::new(self.document(), if is_own_format { &own_name } else { name });
        (request.destination, request.rewrites) = (Some(name), rewrites);
        request.editing = self
            .reading()
            .map(|it| Editing { as_shown: &it.as_shown, has_moved: self.history.has_moved() });
        target.export(&request)
    }

    /// The target and the name that Save would use. `None` if that gives no text that can be edited.
    pub(crate) fn text_format(&self) -> Option<(&'static Target, String)> {
        let Some(file) = self.file() else {
            return Some((Target::named("harel")?, format!("{}.harel", self.stem())));
        };
        let target = Target::named(&file.format)
            .filter(|it| it.category == harelkit_export::Category::Diagram);
        Some((target.filter(|_| !file.is_import_only)?, self.title()))
    }

    /// Reads a text as the document's file would be, if it had that text.
    pub(crate) fn read_text(&self, text: &str) -> Result<Imported, Diagnostic> {
        let unknown = || {
            Diagnostic::error(codes::UNKNOWN_FORMAT, "the text is in another format than the file")
        };
        let (target, name) = self.text_format().ok_or_else(unknown)?;
        let source = self.document().source().filter(|it| it.format == target.name);
        let mut bytes = text.as_bytes().to_vec();
        if let Some((written, envelope)) =
            source.and_then(|it| Envelope::open(&it.bytes, it.encoding.as_deref()).ok())
        {
            let envelope = envelope.widened_for(text).map_or(envelope, |it| it.0);
            bytes = envelope.seal(with_line_ends_of(&written, text.to_owned())).unwrap_or(bytes);
        }
        let path = self.path_or_title();
        let world = DiskWorld::around(&path);
        let mut options = Options::in_world(&world);
        options.dialect = self.file().and_then(|it| it.dialect.as_deref());
        options.encoding = source
            .and_then(|it| it.encoding.as_deref())
            .filter(|_| str::from_utf8(&bytes).is_err());
        let imported = harelkit_import::read(&name, bytes, options)?;
        imported.document.source().filter(|it| it.format == target.name).ok_or_else(unknown)?;
        Ok(imported)
    }

    /// Becomes what a text says, as an undo step. Whatever was on the canvas keeps its place.
    /// With `continues`, it joins the last step if that was typing too.
    pub(crate) fn replace_with_typed(&mut self, typed: Imported, continues: bool) {
        let document = with_places_of(self.document(), &typed.document);
        let reading = Reading::new(Imported { document, ..typed });
        let steps = (self.history.undo_title().map(str::to_owned), self.can_redo());
        if continues && steps == (Some(TYPING.to_owned()), false) && self.readings.len() > 1 {
            self.readings.pop();
        }
        self.history.replace(TYPING, reading.as_shown.clone(), continues);
        self.import_diagnostics = reading.diagnostics.clone();
        self.readings.push(reading);
        self.camera.hold();
        self.forget_missing();
    }
}

const TYPING: &str = "Type in the Source";
