//! Turns a [`Document`] into files: diagram formats, pictures, tables and code.
//!
//! An exporter never touches the disk, gives the same bytes for the same document, and says what
//! its format cannot hold.
//!
//! What is documented here is stable. Hidden items serve the `harelkit` binary, and may change in
//! any release.

mod code;
mod dot;
mod fcstm;
mod graphml;
mod harel;
mod mermaid;
mod picture;
mod plantuml;
mod saving;
mod scxml;
mod splices;
mod table;
mod target;
mod template;

use harelkit_model::scenario::{ScenarioStep, Step};
use harelkit_model::{CodeOptions, Diagnostic, Document, World};

#[doc(hidden)]
pub use code::{Feature, is_generated};
#[doc(hidden)]
pub use saving::{Editing, counterparts, with_places_of};
pub use target::{Category, TARGETS, Target};
pub use template::{TemplateError, render_templates};

/// What is to be exported. Make one with [`Request::new`], and set the fields that differ.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct Request<'a> {
    /// With every node placed, if the target's [`Category::shows_layout`].
    pub document: &'a Document,
    /// The name of the document's file, without its folder: `player.graphml`.
    pub file_name: &'a str,
    /// The name of the file that will be written, where that is known.
    pub destination: Option<&'a str>,
    /// The machine to take from a drawing that holds several.
    pub machine: Option<&'a str>,
    /// For code. `None` takes the usual ones.
    pub options: Option<&'a CodeOptions>,
    /// For code: also write a test that plays these steps against it.
    pub steps: Option<&'a [ScenarioStep]>,
    /// The same with steps that have no data. It counts only without `steps`.
    pub scenario: Option<&'a [Step]>,
    /// Serves the fonts for letters that the bundled one lacks, and for Go the files of the package
    /// that the machine joins. With `None`, a picture warns of such letters.
    pub world: Option<&'a dyn World>,
    /// Writes the file afresh, even if the document was read from one in the same format. Otherwise
    /// that file is kept, and only what was edited changes.
    pub rewrites: bool,
    #[doc(hidden)]
    pub editing: Option<Editing<'a>>,
}

impl<'a> Request<'a> {
    pub fn new(document: &'a Document, file_name: &'a str) -> Self {
        Self {
            document,
            file_name,
            destination: None,
            machine: None,
            options: None,
            steps: None,
            scenario: None,
            world: None,
            rewrites: false,
            editing: None,
        }
    }

    /// The file's name without its extension, which for draw.io's pictures has two parts.
    pub fn stem(&self) -> &'a str {
        let of_picture =
            [".drawio.svg", ".drawio.png"].iter().find_map(|it| self.file_name.strip_suffix(it));
        of_picture.or(self.file_name.rsplit_once('.').map(|it| it.0)).unwrap_or(self.file_name)
    }
}

/// A file to be written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct File {
    /// Relative to the output folder, with `/` between its parts.
    pub name: String,
    pub bytes: Vec<u8>,
}

/// What an export made.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Output {
    /// Exactly one, unless the target is code.
    pub files: Vec<File>,
    /// Files for the user to fill in, which must never replace one that is there.
    pub stubs: Vec<File>,
    /// The identifier of each hook that the user must supply.
    pub hooks: Vec<String>,
    /// Each warning names something that the files do not hold.
    pub diagnostics: Vec<Diagnostic>,
}

impl Output {
    /// One file, named after the document's.
    pub(crate) fn single(
        request: &Request<'_>,
        extension: &str,
        bytes: impl Into<Vec<u8>>,
    ) -> Self {
        let file = File { name: format!("{}.{extension}", request.stem()), bytes: bytes.into() };
        Self { files: vec![file], ..Self::default() }
    }
}
