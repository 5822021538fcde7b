//! Saves a document into the text that it was read from, and changes only what was edited.
//!
//! 1. The format's writer writes the edited machine afresh. That text is the *donor*.
//! 2. [`patch`] copies the statements of what has changed from the donor into the file.
//! 3. The result is read back and compared with the document. Whatever differs is written more
//!    thoroughly in another round.
//! 4. [`stored`] adds comments for what the format has no syntax for.
//!
//! If no round gives the document back, the file is written afresh, with a warning.

mod arrows;
mod bodies;
mod fences;
mod indexed;
mod nodes;
mod pairs;
mod patch;
mod positions;
mod rounds;
mod stored;
mod style;
mod typed;

use std::path::Path;

use harelkit_import::{Envelope, is_import_only, source_text, with_line_ends_of};
use harelkit_model::{Diagnostic, Document, Source, codes};

use crate::{Output, Request};
pub use positions::Editing;
pub use typed::{counterparts, with_places_of};

type Write = fn(&Request<'_>) -> Result<Output, Diagnostic>;

/// A text, and warnings of what it does not hold.
pub(crate) type Saved = (String, Vec<Diagnostic>);

/// What saving must know of a format, besides what its source map tells.
pub(crate) struct Syntax {
    /// Those of the format's target.
    pub(crate) name: &'static str,
    pub(crate) extension: &'static str,
    /// Writes a whole file.
    pub(crate) write: Write,
    /// Writes the donor, if that differs from a whole file.
    pub(crate) write_donor: Option<Write>,
    /// Changes a text so that it holds a document. The error says why that cannot be done.
    pub(crate) patch: fn(&Self, &str, &Request<'_>) -> Result<Saved, String>,
    /// A text that only those files have in which [`write`](Self::write) has put positions in the
    /// format's own syntax. Without one, positions always go into comments.
    pub(crate) own_mark: Option<&'static str>,
    /// Starts the comments in which release 0.1 stored positions, one element to a line.
    pub(crate) old_comment: Option<&'static str>,
    /// Whether statements can give colours and line styles.
    pub(crate) holds_looks: bool,
    /// Whether one text holds both a node's name and its body.
    pub(crate) has_body_in_name: bool,
    /// Whether an arrow means the same at the top level as in the block of its ends.
    pub(crate) has_free_arrows: bool,
    /// Whether semicolons, and the quotes around one word, can be left out.
    pub(crate) has_optional_punctuation: bool,
    /// A comment that keeps a file in a dialect.
    pub(crate) dialect_mark: fn(&str) -> Option<String>,
    /// Makes the changes that follow from renames, in the document as read and in the edited one.
    pub(crate) follow_renames: fn([Document; 2]) -> [Document; 2],
    /// Gives the donor's statement of an arrow what the file's own says besides.
    pub(crate) carry_over: fn(&str, &str) -> Option<String>,
    /// Adds to a patched text whatever the copied statements rely on.
    pub(crate) finish: fn(String, &Document) -> String,
}

impl Syntax {
    pub(crate) const fn new(name: &'static str, extension: &'static str, write: Write) -> Self {
        Self {
            name,
            extension,
            write,
            write_donor: None,
            patch: rounds::patch,
            own_mark: None,
            old_comment: None,
            holds_looks: false,
            has_body_in_name: false,
            has_free_arrows: false,
            has_optional_punctuation: false,
            dialect_mark: |_| None,
            follow_renames: |both| both,
            carry_over: |_, _| None,
            finish: |text, _| text,
        }
    }

    /// Patches the document's source if that is in this format, and else writes a new file.
    pub(crate) fn export(&self, request: &Request<'_>) -> Result<Output, Diagnostic> {
        let single = |bytes: Vec<u8>| Output::single(request, self.extension, bytes);
        let Some(source) = request.document.source().filter(|it| self.can_patch(it, request))
        else {
            let document = fences::without_markdown(request.document);
            let (text, diagnostics) =
                self.write_afresh(&Request { document: &document, ..*request })?;
            return Ok(Output { diagnostics, ..single(text.into()) });
        };
        let document = &positions::to_save(request, source);
        if *document == source.as_read {
            return Ok(single(source.bytes.clone()));
        }
        let (request, text) = (&Request { document, ..*request }, source_text(source));
        let (text, mut diagnostics) = match source.fences.is_empty() {
            true => self.save(&text, request)?,
            false => fences::save(&text, source, request)?,
        };
        let (written, mut envelope) = Envelope::open(&source.bytes, source.encoding.as_deref())?;
        // XML has numbered characters for those that an encoding lacks.
        if let Some((wider, name)) =
            envelope.widened_for(&text).filter(|_| !text.starts_with("<?xml"))
        {
            let message =
                format!("{name} lacks a character of the new text, so the file becomes UTF-8");
            diagnostics.push(Diagnostic::warning(codes::NOT_KEPT, message));
            envelope = wider;
        }
        let bytes = envelope.seal(with_line_ends_of(&written, text)).map_err(|cause| {
            Diagnostic::error(codes::NOT_SAVED, format!("the file cannot be compressed: {cause}"))
        })?;
        Ok(Output { diagnostics, ..single(bytes) })
    }

    fn can_patch(&self, source: &Source, request: &Request<'_>) -> bool {
        let extension = |name| Path::new(name).extension().map(|it| it.to_ascii_lowercase());
        let written_as = request.destination.map_or(Some(self.extension.into()), extension);
        // Markdown, and PlantUML without its markers, are no files of the format by another name.
        let is_bare = source.format == "plantuml"
            && source.map.top_level.start == 0
            && source.as_read.machines().is_empty();
        let depends_on_name = is_bare || !source.fences.is_empty();
        source.format == self.name
            && !is_import_only(source)
            && !request.rewrites
            && request.machine.is_none()
            && (!depends_on_name || written_as == extension(request.file_name))
    }

    /// `text` is that of the source of the request's document.
    fn save(&self, text: &str, request: &Request<'_>) -> Result<Saved, Diagnostic> {
        if self.is_as_written(text, request) {
            return self.write_afresh(request);
        }
        (self.patch)(self, text, request).or_else(|cause| {
            let (text, mut diagnostics) = self.write_afresh(request)?;
            let message = format!("{cause}, so the whole file is written anew");
            diagnostics.insert(0, Diagnostic::warning(codes::REWRITTEN, message));
            Ok((text, diagnostics))
        })
    }

    /// Whether Harelkit has written the file and nobody has changed it, so that writing it afresh
    /// changes as little as a patch would.
    fn is_as_written(&self, text: &str, request: &Request<'_>) -> bool {
        let Some(source) = request.document.source() else { return false };
        // SCXML is read from the drawing inside it only while the rest is as Harelkit wrote it.
        if source.map.statements.is_empty() && source.as_read.nodes().len() > 0 {
            return true;
        }
        let document = &source.as_read.clone().with_source_of(request.document);
        self.own_mark.is_some_and(|mark| text.contains(mark))
            && written(self.write, &Request { document, ..*request }).is_ok_and(|it| it.0 == text)
    }

    fn write_afresh(&self, request: &Request<'_>) -> Result<Saved, Diagnostic> {
        let with_comments = self.own_mark.is_none().then(|| stored::write_afresh(self, request));
        with_comments.flatten().map_or_else(|| written(self.write, request), Ok)
    }
}

fn written(write: Write, request: &Request<'_>) -> Result<Saved, Diagnostic> {
    let Output { files, diagnostics, .. } = write(request)?;
    let text = files.iter().map(|it| String::from_utf8_lossy(&it.bytes)).collect();
    Ok((text, diagnostics))
}

/// The source of a document that is being patched.
fn source_of(document: &Document) -> Result<&Source, String> {
    document.source().ok_or_else(|| "the document has no file".to_owned())
}
