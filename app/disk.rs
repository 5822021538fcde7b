//! Reads and writes the user's files.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use atomic_write_file::AtomicWriteFile;
use harelkit_import::{Imported, Options};
use harelkit_model::Diagnostic;
use harelkit_model::limits::{FILE_BYTES, FILE_MIB};
use harelkit_model::scenario::{self, Step};

/// A problem that stopped the work on a file.
#[derive(Debug, thiserror::Error)]
pub struct FileError {
    pub path: PathBuf,
    pub diagnostic: Diagnostic,
}

impl FileError {
    pub fn new(path: &Path, diagnostic: Diagnostic) -> Self {
        Self { path: path.to_owned(), diagnostic }
    }

    pub(crate) fn io(path: &Path, doing: &str, error: &io::Error) -> Self {
        Self::new(path, Diagnostic::error("file", format!("cannot {doing}: {}", cause(error))))
    }
}

/// Why reading or writing failed, and what to do about it.
pub(crate) fn cause(error: &io::Error) -> String {
    let known = match error.kind() {
        io::ErrorKind::NotFound => "it does not exist",
        io::ErrorKind::IsADirectory => "it is a folder",
        io::ErrorKind::PermissionDenied => {
            "permission is denied; change the permissions, or choose another place"
        }
        io::ErrorKind::ReadOnlyFilesystem => "the disk is read-only; choose another place",
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
            "the disk is full; free some space, or choose another place"
        }
        io::ErrorKind::FileTooLarge => "it is larger than is allowed here; choose another place",
        _ => return error.to_string(),
    };
    known.to_owned()
}

impl fmt::Display for FileError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}", self.path.display())?;
        let place = self.diagnostic.place;
        for number in [place.line, place.column].into_iter().flatten() {
            write!(formatter, ":{number}")?;
        }
        write!(formatter, ": {}", self.diagnostic)
    }
}

/// The last part of a path, as importers and exporters are told it.
pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
}

pub fn read(path: &Path) -> Result<Vec<u8>, FileError> {
    let bytes =
        read_within_limit(path).map_err(|error| FileError::io(path, "read the file", &error))?;
    bytes.ok_or_else(|| FileError::new(path, Diagnostic::error("limit", too_large())))
}

/// Reads what `file` includes or has beside it. A pipe or a device there might never end.
pub(crate) fn read_neighbour(file: &Path, name: &str) -> io::Result<Vec<u8>> {
    let path = file.with_file_name("").join(name);
    if !fs::metadata(&path)?.is_file() {
        return Err(io::Error::other("it is no ordinary file"));
    }
    read_within_limit(&path)?.ok_or_else(|| io::Error::other(too_large()))
}

/// `None` for a file beyond the limit. A pipe has no length until it has been read.
fn read_within_limit(path: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = fs::File::open(path)?;
    let length = file.metadata()?.len();
    if length > FILE_BYTES {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(length as usize);
    file.take(FILE_BYTES + 1).read_to_end(&mut bytes)?;
    Ok((bytes.len() as u64 <= FILE_BYTES).then_some(bytes))
}

fn too_large() -> String {
    format!("the file is larger than the limit of {FILE_MIB} MiB")
}

/// Imports a file of any known format. Nodes that have no position in it stay unplaced.
pub fn open(
    path: &Path,
    dialect: Option<&str>,
    encoding: Option<&str>,
) -> Result<Imported, FileError> {
    let neighbour = |name: &str| read_neighbour(path, name);
    let mut options = Options::with_neighbours(&neighbour);
    (options.dialect, options.encoding) = (dialect, encoding);
    harelkit_import::read(&file_name(path), read(path)?, options)
        .map_err(|it| FileError::new(path, it))
}

pub fn read_scenario(path: &Path) -> Result<Vec<Step>, FileError> {
    let text = harelkit_import::read_text(&read(path)?);
    text.and_then(|text| scenario::parse(&text)).map_err(|problem| FileError::new(path, problem))
}

/// Replaces a file whole or not at all. A symbolic link stays, and its target is replaced.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let attempt = || {
        match path.metadata() {
            // A device or a pipe cannot be replaced, only written to.
            Ok(old) if !old.is_file() => return fs::write(path, bytes),
            // Replacing asks only for the folder's permission.
            Ok(old) if old.permissions().readonly() => {
                let cause = "it is read-only; make it writable, or choose another place";
                return Err(io::Error::other(cause));
            }
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ => {}
        }
        let mut file = AtomicWriteFile::open(behind_links(path))?;
        file.write_all(bytes)?;
        file.commit()
    };
    attempt().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => FileError::io(path, "write into its folder", &error),
        _ => FileError::io(path, "write the file", &error),
    })
}

/// Where a chain of symbolic links ends, even if no file is there yet.
fn behind_links(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 64;
    let target = |link: &PathBuf| Some(link.with_file_name("").join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), target);
    chain.take(MOST_LINKS).last().unwrap_or_default()
}

/// Half a file would pass for the user's own, and never be written again.
fn write_or_remove(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let written = fs::File::create(path)?.write_all(bytes);
    if written.is_err() && path.is_file() {
        drop(fs::remove_file(behind_links(path)));
    }
    written
}

/// Writes the files of a code export into a folder, which it creates. Returns their paths.
/// Nothing is written if one of them would replace a file of the user's.
pub fn write_folder(
    folder: &Path,
    files: &[harelkit_export::File],
) -> Result<Vec<PathBuf>, FileError> {
    for path in files.iter().map(|file| folder.join(&file.name)) {
        if fs::read(&path).is_ok_and(|old| !old.is_empty() && !harelkit_export::is_generated(&old))
        {
            let message = "this file was not generated by Harelkit, so it is not replaced; move it, or export to another folder";
            return Err(FileError::new(&path, Diagnostic::error("file", message)));
        }
    }
    write_unchecked(folder, files)
}

/// Writes files into a folder, which it creates, over whatever is there. Returns their paths.
pub(crate) fn write_unchecked(
    folder: &Path,
    files: &[harelkit_export::File],
) -> Result<Vec<PathBuf>, FileError> {
    let write_one = |file: &harelkit_export::File| {
        let path = folder.join(&file.name);
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(|it| FileError::io(parent, "create the folder", &it))?;
        // A file that has not changed keeps its date, so that nothing is rebuilt. What can be made
        // again is not worth waiting for the disk.
        if fs::read(&path).is_ok_and(|old| old == file.bytes) {
            return Ok(path);
        }
        write_or_remove(&path, &file.bytes)
            .map_err(|it| FileError::io(&path, "write the file", &it))
            .map(|()| path)
    };
    files.iter().map(write_one).collect()
}
