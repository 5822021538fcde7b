//! Reads a folder of templates, and writes what was rendered from it.
//!
//! Rendered files have no Harelkit marker in their text, so a manifest in the output folder lists
//! them.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use harelkit_export::{File, Output, Request};
use harelkit_model::{Diagnostic, codes};

use super::manifest::{self, Manifest};
use crate::disk::{self, FileError};

/// A folder with more was not meant as one of templates.
const MAX_FILES: usize = 10_000;

fn refusal(path: &Path, message: &str) -> FileError {
    FileError::new(path, Diagnostic::error(codes::FILE, message))
}

/// The name and path of each file, but for those of Git and the output of earlier exports.
pub(crate) fn files(folder: &Path) -> Result<BTreeMap<String, PathBuf>, FileError> {
    let mut files = BTreeMap::new();
    let mut waiting = vec![(String::new(), folder.to_owned())];
    while let Some((prefix, inner)) = waiting.pop() {
        let unreadable = |error| FileError::io(&inner, "read the folder of templates", &error);
        for entry in fs::read_dir(&inner).map_err(unreadable)? {
            let path = entry.map_err(unreadable)?.path();
            let name = format!("{prefix}{}", disk::file_name(&path));
            if path.ends_with(".git") || path.ends_with(manifest::FILE) {
                continue;
            }
            if path.is_file() {
                files.insert(name, path);
            } else if path.is_dir() && !path.is_symlink() && !path.join(manifest::FILE).exists() {
                waiting.push((name + "/", path));
            }
        }
        if files.len() > MAX_FILES {
            return Err(refusal(
                folder,
                "this folder has over 10,000 files, too many for templates",
            ));
        }
    }
    Ok(files)
}

/// `file` is the document's.
pub(super) fn render(
    request: &Request<'_>,
    file: &Path,
    folder: &Path,
) -> Result<Output, FileError> {
    let read = |(name, path): (String, PathBuf)| Ok(File { name, bytes: disk::read(&path)? });
    let templates = files(folder)?.into_iter().map(read).collect::<Result<Vec<_>, FileError>>()?;
    let output = harelkit_export::render_templates(request, &templates).map_err(|error| {
        let path = error.file.map_or_else(|| file.to_owned(), |name| folder.join(name));
        FileError::new(&path, error.diagnostic)
    })?;
    if output.files.is_empty() {
        return Err(refusal(folder, "this folder has no template, or all are ignored"));
    }
    Ok(output)
}

/// Writes nothing if a file would replace one of the user's, or land outside the folder.
pub(super) fn write(
    folder: &Path,
    templates: &Path,
    files: &[File],
) -> Result<Vec<PathBuf>, FileError> {
    if folder
        .join(".")
        .canonicalize()
        .is_ok_and(|it| templates.canonicalize().is_ok_and(|other| it == other))
    {
        return Err(refusal(templates, "the output needs another folder than the templates"));
    }
    let mut manifest = Manifest::read(folder)?;
    for file in files {
        check_way(folder, &file.name)?;
        if let Some(cause) = manifest.objection(folder, &file.name, &file.bytes) {
            let message =
                format!("{cause}, so it is not replaced; move it, or export to another folder");
            return Err(refusal(&folder.join(&file.name), &message));
        }
    }
    files.iter().for_each(|file| manifest.note(&file.name, &file.bytes));
    let mut written = disk::write_unchecked(folder, &[files, &[manifest.file()]].concat())?;
    written.pop();
    Ok(written)
}

/// From the folder down to the file, there must be only folders of its own.
fn check_way(folder: &Path, name: &str) -> Result<(), FileError> {
    let whole = folder.join(name);
    for path in whole.ancestors().take(name.split('/').count()) {
        let Ok(found) = path.symlink_metadata() else { continue };
        if found.is_symlink() {
            return Err(refusal(path, "this is a link, which could lead out of the output folder"));
        }
        if !(if path == whole { found.is_file() } else { found.is_dir() }) {
            return Err(refusal(path, &format!("this is in the way of `{name}`")));
        }
    }
    Ok(())
}
