//! The file that a document was read from.

use std::collections::HashMap;

use super::source_map::{SourceMap, Span};
use super::{Document, Element, NodeId};

/// Kept so that saving to the same format can change only what was edited.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Source {
    /// The format's name on the command line: `graphml`.
    pub format: &'static str,
    /// The name of the dialect that it was read in, if the format has several.
    pub dialect: Option<&'static str>,
    /// Whether the user named that dialect.
    pub is_dialect_chosen: bool,
    pub authorship: Authorship,
    /// The file, byte for byte.
    pub bytes: Vec<u8>,
    /// The encoding that the user named for it.
    pub encoding: Option<String>,
    /// The document before any edit.
    pub as_read: Document,
    /// The line, counted from 1, on which each element is declared.
    pub lines: HashMap<Element, u32>,
    pub map: SourceMap,
    /// The files that it includes, by the paths that it names them by.
    pub included: HashMap<String, Vec<u8>>,
    /// The diagrams of a Markdown file.
    pub fences: Vec<Fence>,
}

impl Source {
    /// One that has nothing but its format and what was read.
    pub fn new(format: &'static str, as_read: Document) -> Self {
        let (bytes, lines, map, included, fences) = Default::default();
        let (dialect, encoding, authorship) = (None, None, Authorship::OtherTool);
        Self {
            format,
            dialect,
            is_dialect_chosen: false,
            authorship,
            bytes,
            encoding,
            as_read,
            lines,
            map,
            included,
            fences,
        }
    }
}

/// By whose rules a file's labels were written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Authorship {
    /// By none: they are for people to read.
    Freehand,
    Harelkit,
    /// By those of a tool that runs the file.
    OtherTool,
}

/// A diagram in a Markdown file, which is read and saved like a file of its own.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Fence {
    /// The lines between the fences.
    pub span: Span,
    /// The node around its machine, if the file has several.
    pub frame: Option<NodeId>,
    /// Follows each of its ids in the file's document.
    pub suffix: String,
    /// With its own [`Source`].
    pub document: Document,
}
