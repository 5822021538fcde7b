//! The file format for unsaved work: a line of JSON, then the bytes that the document was read
//! from.

use std::path::Path;

use harelkit_import::{FORMATS, Imported, Options};
use harelkit_model::{Diagnostic, Document, Source, codes, native};
use serde::{Deserialize, Serialize};

use crate::disk::{self, FileError};
use crate::editor::workspace::{DiskFile, OpenDocument};

#[derive(Serialize, Deserialize)]
struct Header {
    title: String,
    file: Option<DiskFile>,
    origin: Option<Origin>,
    /// As in a `.harel` file.
    drawing: String,
}

/// How to read the bytes again, so that saving still changes only what was edited.
#[derive(Serialize, Deserialize)]
struct Origin {
    format: String,
    dialect: Option<String>,
    encoding: Option<String>,
}

/// A copy of a document, for another thread to write.
pub(super) struct Draft {
    title: String,
    file: Option<DiskFile>,
    document: Document,
}

impl Draft {
    pub(super) fn of(open: &OpenDocument) -> Self {
        Self { title: open.title(), file: open.file().cloned(), document: open.document().clone() }
    }

    pub(super) fn write(self, path: &Path) -> Result<(), FileError> {
        let source = self.document.source();
        let origin = source.map(|source| Origin {
            format: source.format.to_owned(),
            dialect: source.dialect.map(str::to_owned),
            encoding: source.encoding.clone(),
        });
        let drawing = native::write(&self.document);
        let header = Header { title: self.title, file: self.file, origin, drawing };
        let mut bytes = serde_json::to_vec(&header).map_err(|it| damaged(path, &it))?;
        bytes.push(b'\n');
        bytes.extend(source.map_or(&[][..], |source| &source.bytes));
        disk::write(path, &bytes)
    }
}

/// What to call a draft when offering it.
pub(super) fn describe(path: &Path) -> String {
    match split(path) {
        Ok((Header { file: Some(file), .. }, _)) => file.path.display().to_string(),
        Ok((header, _)) => header.title,
        Err(_) => path.display().to_string(),
    }
}

pub(super) fn read(path: &Path) -> Result<OpenDocument, FileError> {
    let (Header { title, file, origin, drawing }, bytes) = split(path)?;
    let (mut document, _) = native::read(&drawing).map_err(|it| FileError::new(path, it))?;
    let mut diagnostics = Vec::new();
    if let Some(origin) = origin {
        match origin.source(bytes, file.as_ref().map_or(path, |file| &file.path)) {
            Some(source) => document = document.with_source(source),
            None => diagnostics.push(Diagnostic::warning(
                codes::FILE,
                "the drawing was recovered without its original file, so saving writes that anew",
            )),
        }
    }
    Ok(OpenDocument::recovered(&title, file, Imported { document, diagnostics }))
}

impl Origin {
    fn source(self, bytes: Vec<u8>, beside: &Path) -> Option<Source> {
        let format = FORMATS.iter().find(|format| format.name == self.format)?;
        let is_markdown = beside.extension().is_some_and(|it| it.eq_ignore_ascii_case("md"));
        let name =
            format!("recovered.{}", if is_markdown { "md" } else { format.extensions.first()? });
        let world = disk::DiskWorld::around(beside);
        let mut options = Options::in_world(&world);
        (options.dialect, options.encoding) = (self.dialect.as_deref(), self.encoding.as_deref());
        harelkit_import::read(&name, bytes, options).ok()?.document.source().cloned()
    }
}

fn split(path: &Path) -> Result<(Header, Vec<u8>), FileError> {
    let bytes = disk::read(path)?;
    let mut parts = bytes.splitn(2, |&byte| byte == b'\n');
    let header = serde_json::from_slice(parts.next().unwrap_or_default());
    Ok((header.map_err(|it| damaged(path, &it))?, parts.next().unwrap_or_default().to_vec()))
}

fn damaged(path: &Path, error: &serde_json::Error) -> FileError {
    FileError::new(path, Diagnostic::error(codes::FILE, format!("the draft is damaged: {error}")))
}
