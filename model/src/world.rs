//! The one way in which importers and exporters get files and fonts. None of them touches the disk.

use std::io;

/// A font that a picture needs besides the bundled one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FontRequest {
    /// One that has this letter, and looks as much like a plain sans-serif font as possible.
    WithLetter {
        letter: char,
        is_bold: bool,
    },
    Monospace {
        is_bold: bool,
    },
}

/// What lies around a document. By default there is nothing.
pub trait World: Sync {
    /// The file at a path that starts at the document's folder, such as an include.
    fn read(&self, _path: &str) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::NotFound.into())
    }

    /// The name and content of each file with this ending in the folder that an export goes to.
    fn output_files(&self, _ending: &str) -> Vec<(String, Vec<u8>)> {
        Vec::new()
    }

    /// The content of a TrueType or OpenType file.
    fn font(&self, _request: FontRequest) -> Option<Vec<u8>> {
        None
    }
}
