//! Turns the bytes of a file into a [`Document`], with a module for each format.
//!
//! An importer returns what it could read, plus diagnostics: whatever it drops or guesses is
//! reported. It never touches the disk or the network, and leaves nodes without a position
//! unplaced.
//!
//! What is documented here is stable. The hidden items are what the writers of `harelkit-export`
//! must agree on with the readers, and may change in any release.

mod conflict_markers;
mod document_builder;
#[doc(hidden)]
pub mod dot;
mod drawing;
mod drawio;
#[doc(hidden)]
pub mod fcstm;
mod format;
mod graphml;
mod harel;
mod html;
mod invisible_arrows;
mod limit_check;
mod line_index;
#[doc(hidden)]
pub mod locator;
mod looks_nested;
mod markdown;
#[doc(hidden)]
pub mod mermaid;
#[doc(hidden)]
pub mod plantuml;
#[doc(hidden)]
pub mod scxml;
mod size_precheck;
mod statecraft;
#[doc(hidden)]
pub mod statesmith;
#[doc(hidden)]
pub mod stored;
mod table;
mod text;
#[doc(hidden)]
pub mod xml;
mod yaml;

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::HashMap;
use std::io;

use harelkit_model::hints::Hints;
use harelkit_model::source_map::SourceMap;
use harelkit_model::{Diagnostic, Document, Element, Fence, Source, World};

pub use format::{Dialect, FORMATS, Format};
#[doc(hidden)]
pub use {
    document_builder::counted_id, graphml::saving as graphml_saving, text::Envelope,
    text::with_line_ends_of, yaml::read_yaml,
};

/// Reads the file at a path relative to the folder of the file being imported.
pub type ReadNeighbour<'a> = &'a dyn Fn(&str) -> io::Result<Vec<u8>>;

/// What the user has said about a file, and what it may reach.
#[derive(Clone, Copy, Default)]
#[non_exhaustive]
pub struct Options<'a> {
    /// The name of a [`Dialect`]. `None` detects it.
    pub dialect: Option<&'a str>,
    /// A WHATWG encoding label, such as `shift_jis`. `None` detects it.
    pub encoding: Option<&'a str>,
    /// Serves includes and side files. With `None`, they are reported as missing.
    pub world: Option<&'a dyn World>,
    /// Serves them in place of `world`.
    pub read_neighbour: Option<ReadNeighbour<'a>>,
}

impl<'a> Options<'a> {
    /// For a file that may include others. The default is for one that stands alone.
    pub fn in_world(world: &'a dyn World) -> Self {
        Self { world: Some(world), ..Self::default() }
    }

    /// Like [`in_world`](Self::in_world), with a function for [`World::read`].
    pub fn with_neighbours(read: ReadNeighbour<'a>) -> Self {
        Self { read_neighbour: Some(read), ..Self::default() }
    }
}

/// A document, and what its reader has to say about the file.
#[derive(Debug)]
pub struct Imported {
    pub document: Document,
    pub diagnostics: Vec<Diagnostic>,
}

/// What a format's reader is given.
pub(crate) struct Input<'a> {
    /// Decompressed and decoded, without a byte order mark, and with `\n` for every line end.
    /// Empty for a workbook.
    pub(crate) text: &'a str,
    pub(crate) bytes: &'a [u8],
    pub(crate) file_name: &'a str,
    /// Its dialect, if it has one, is one of the format's.
    pub(crate) options: Options<'a>,
}

/// What a format's reader returns.
#[derive(Default)]
pub(crate) struct Reading {
    pub(crate) document: Document,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) dialect: Option<&'static str>,
    pub(crate) lines: HashMap<Element, u32>,
    pub(crate) map: SourceMap,
    pub(crate) fences: Vec<Fence>,
    pub(crate) hints: Hints,
}

/// Reads a file of any known format. An error means that nothing of it could be read.
pub fn read(file_name: &str, bytes: Vec<u8>, options: Options<'_>) -> Result<Imported, Diagnostic> {
    read_as(None, file_name, bytes, options)
}

/// Reads another text as a source was read: in its format, and with the files that it included.
#[doc(hidden)]
pub fn read_like(
    source: &Source,
    text: String,
    dialect: Option<&str>,
) -> Result<Imported, Diagnostic> {
    let included =
        |path: &str| source.included.get(path).cloned().ok_or(io::ErrorKind::NotFound.into());
    let dialect = dialect.or(source.dialect.filter(|_| source.is_dialect_chosen));
    let options = Options { dialect, ..Options::with_neighbours(&included) };
    read_as(FORMATS.iter().find(|it| it.name == source.format), "", text.into_bytes(), options)
}

fn read_as(
    format: Option<&'static Format>,
    file_name: &str,
    bytes: Vec<u8>,
    options: Options<'_>,
) -> Result<Imported, Diagnostic> {
    let (format, text, mut diagnostics) = if table::is_workbook(&bytes) {
        (&table::XLSX, Cow::default(), Vec::new())
    } else if let Some(text) = drawio::in_png(&bytes) {
        (&drawio::FORMAT, text?.into(), Vec::new())
    } else {
        let (text, diagnostics) = text::decode(&bytes, options.encoding)?;
        let format = format.map_or_else(|| format::recognise(file_name, &text), Ok);
        (format.map_err(|it| conflict_markers::in_file(&text).unwrap_or(it))?, text, diagnostics)
    };
    let dialect = options.dialect.map(|name| format.dialect_named(name)).transpose()?;
    let included = RefCell::new(HashMap::new());
    let read_and_keep = |path: &str| {
        let from_world =
            || options.world.map_or(Err(io::ErrorKind::NotFound.into()), |it| it.read(path));
        let bytes = options.read_neighbour.map_or_else(from_world, |read| read(path))?;
        included.borrow_mut().insert(path.to_owned(), bytes.clone());
        Ok(bytes)
    };
    let has_neighbours = options.read_neighbour.is_some() || options.world.is_some();
    let read_neighbour = has_neighbours.then_some(&read_and_keep as ReadNeighbour<'_>);
    let options = Options { dialect, read_neighbour, ..options };
    size_precheck::run(&text, format.count)?;
    let input = Input { text: &text, bytes: &bytes, file_name, options };
    let reading = markdown::read(format, &input).unwrap_or_else(|| {
        (format.read)(&input).and_then(|reading| stored::apply(format.name, &text, reading))
    });
    let mut reading = limit_check::enforce(conflict_markers::check(&text, reading)?)?;
    let authorship = format.authorship(reading.dialect, &text);
    drop(text);
    diagnostics.extend(reading.diagnostics);
    diagnostics.extend(looks_nested::check(&reading.document));
    diagnostics.extend(invisible_arrows::check(&reading.document));
    limit_check::abridge(&mut diagnostics);
    reading.map.statements.retain(|it| reading.document.contains(it.element));
    reading.map.statements.sort_by_key(|it| (it.span.start, std::cmp::Reverse(it.span.end)));
    reading.document = reading.document.with_hints(reading.hints);
    let source = Source {
        format: format.name,
        dialect: reading.dialect,
        is_dialect_chosen: dialect.is_some(),
        authorship,
        bytes,
        encoding: options.encoding.map(str::to_owned),
        as_read: reading.document.clone(),
        lines: reading.lines,
        map: reading.map,
        included: included.take(),
        fences: reading.fences,
    };
    Ok(Imported { document: reading.document.with_source(source), diagnostics })
}

/// Whether a file is in a dialect that Harelkit does not write, although it writes the format.
/// Writing over it would leave a file that its own tool cannot read.
pub fn is_import_only(source: &Source) -> bool {
    source.dialect.is_some_and(|it| [table::CUSHION, dot::GV_FSM, dot::GRAPH2STRAT].contains(&it))
}

/// The text of a file that goes with a diagram, such as a scenario, in whatever encoding.
pub fn read_text(bytes: &[u8]) -> Result<String, Diagnostic> {
    text::decode(bytes, None).map(|(text, _)| text.into_owned())
}

/// The text that a document was read from. Empty for a workbook.
#[doc(hidden)]
pub fn source_text(source: &Source) -> Cow<'_, str> {
    text::decode(&source.bytes, source.encoding.as_deref()).unwrap_or_default().0
}
