//! Reads and writes the user's files.

mod batch;
mod world;

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use atomic_write_file::AtomicWriteFile;
use harelkit_import::{Imported, Options};
use harelkit_model::limits::{FILE_BYTES, FILE_MIB};
use harelkit_model::scenario::{self, ScenarioStep};
use harelkit_model::{Diagnostic, codes};

use batch::Batch;
pub(crate) use world::DiskWorld;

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
        Self::new(path, Diagnostic::error(codes::FILE, format!("cannot {doing}: {}", cause(error))))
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
    bytes.ok_or_else(|| FileError::new(path, Diagnostic::error(codes::LIMIT, too_large())))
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
    let world = DiskWorld::around(path);
    let mut options = Options::in_world(&world);
    (options.dialect, options.encoding) = (dialect, encoding);
    harelkit_import::read(&file_name(path), read(path)?, options)
        .map_err(|it| FileError::new(path, it))
}

pub fn read_scenario(path: &Path) -> Result<Vec<ScenarioStep>, FileError> {
    let text = harelkit_import::read_text(&read(path)?);
    text.and_then(|text| scenario::read(&text)).map_err(|problem| FileError::new(path, problem))
}

/// Replaces a file whole or not at all. A symbolic link stays, and its target is replaced.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), FileError> {
    let attempt = || {
        match path.metadata() {
            // A device or a pipe cannot be replaced, only written to.
            Ok(old) if !old.is_file() => return fs::write(path, bytes),
            // Replacing asks only for the folder's permission.
            Ok(old) if old.permissions().readonly() => return Err(read_only()),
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

fn read_only() -> io::Error {
    io::Error::other("it is read-only; make it writable, or choose another place")
}

/// Where a chain of symbolic links ends, even if no file is there yet.
fn behind_links(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 64;
    let target = |link: &PathBuf| Some(link.with_file_name("").join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), target);
    chain.take(MAX_LINKS).last().unwrap_or_default()
}

pub(crate) fn is_same_file(one: &Path, other: &Path) -> bool {
    fs::canonicalize(one).is_ok_and(|one| fs::canonicalize(other).is_ok_and(|other| one == other))
}

/// Copies a file to the first of `NAME.bak`, `NAME.2.bak` and so on that is free, and returns that.
pub(crate) fn back_up(path: &Path) -> Result<PathBuf, FileError> {
    let ending = |number| if number == 1 { "bak".to_owned() } else { format!("{number}.bak") };
    let mut names = (1..).map(|number| path.with_added_extension(ending(number)));
    let backup = names.find(|it| it.symlink_metadata().is_err()).unwrap_or_default();
    write(&backup, &read(path)?)?;
    Ok(backup)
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
            return Err(FileError::new(&path, Diagnostic::error(codes::FILE, message)));
        }
    }
    write_unchecked(folder, files)
}

/// Writes files into a folder, which it creates, over whatever is there: all of them, or none.
/// Returns their paths.
pub(crate) fn write_unchecked(
    folder: &Path,
    files: &[harelkit_export::File],
) -> Result<Vec<PathBuf>, FileError> {
    let paths: Vec<PathBuf> = files.iter().map(|file| folder.join(&file.name)).collect();
    let mut batch = Batch::default();
    paths.iter().zip(files).try_for_each(|(path, file)| batch.add(path, &file.bytes))?;
    batch.commit()?;
    Ok(paths)
}
