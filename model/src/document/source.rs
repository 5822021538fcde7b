//! The file that a document was read from.

use std::collections::HashMap;

use super::{Document, Element};

/// Kept so that saving to the same format can change only what was edited.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Source {
    /// The format's name on the command line: `graphml`.
    pub format: &'static str,
    /// The name of the dialect that it was read in, if the format has several.
    pub dialect: Option<&'static str>,
    /// The file, byte for byte.
    pub bytes: Vec<u8>,
    /// The encoding that the user named for it.
    pub encoding: Option<String>,
    /// The document before any edit.
    pub as_read: Document,
    /// The line, counted from 1, on which each element is declared.
    pub lines: HashMap<Element, u32>,
}
