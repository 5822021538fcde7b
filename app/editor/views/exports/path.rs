//! The paths of exports. They are relative to the document's folder, so that the document and its
//! exports can be moved together.

use std::path::{self, Path};

use harelkit_export::{Category, Target};

use crate::editor::workspace::OpenDocument;
use crate::exports::project::way;

/// `player-rust` for code, and `player.svg` for one file.
pub(crate) fn usual_path(open: &OpenDocument, target: &Target) -> String {
    match target.category {
        Category::Code => format!("{}-{}", open.stem(), target.name),
        _ => format!("{}.{}", open.stem(), target.extension),
    }
}

pub(super) fn usual_path_for_templates(open: &OpenDocument) -> String {
    format!("{}-generated", open.stem())
}

/// With `/` on every system. It stays as it is if the document has no file, or on another drive.
pub(super) fn from_document(open: &OpenDocument, path: &Path) -> String {
    let file = open.path().and_then(|file| path::absolute(file).ok());
    let folder = file.as_deref().and_then(Path::parent).filter(|_| path.is_absolute());
    let relative = folder.and_then(|folder| {
        if path.starts_with(folder) {
            return way(folder, path);
        }
        // `..` leads out of the folder that a link points to, not out of the link.
        way(&folder.canonicalize().ok()?, &path.canonicalize().unwrap_or_else(|_| path.to_owned()))
    });
    relative.unwrap_or_else(|| path.to_string_lossy().into_owned())
}
