//! Reads and writes the user's files.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::{fmt, fs};

use atomic_write_file::AtomicWriteFile;
use harelkit_import::{Imported, Options};
use harelkit_model::Diagnostic;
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

    fn io(path: &Path, doing: &str, error: &io::Error) -> Self {
        let cause = match error.kind() {
            io::ErrorKind::NotFound => "it does not exist".to_owned(),
            io::ErrorKind::IsADirectory => "it is a folder".to_owned(),
            io::ErrorKind::PermissionDenied | io::ErrorKind::ReadOnlyFilesystem => {
                "permission is denied; change the permissions, or choose another place".to_owned()
            }
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
                "the disk is full; free some space, or choose another place".to_owned()
            }
            _ => error.to_string(),
        };
        Self::new(path, Diagnostic::error("file", format!("cannot {doing}: {cause}")))
    }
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
    fs::read(path).map_err(|error| FileError::io(path, "read the file", &error))
}

/// Imports a file of any known format. Nodes that have no position in it stay unplaced.
pub fn open(
    path: &Path,
    dialect: Option<&str>,
    encoding: Option<&str>,
) -> Result<Imported, FileError> {
    let read_neighbour = |name: &str| fs::read(path.with_file_name("").join(name));
    let options = Options { dialect, encoding, read_neighbour: Some(&read_neighbour) };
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
        let real = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        if real.metadata().is_ok_and(|it| !it.is_file()) {
            // A device or a pipe cannot be replaced, only written to.
            return fs::write(real, bytes);
        }
        let mut file = AtomicWriteFile::open(real)?;
        file.write_all(bytes)?;
        file.commit()
    };
    attempt().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => FileError::io(path, "write into its folder", &error),
        _ => FileError::io(path, "write the file", &error),
    })
}

/// Writes the files of a code export into a folder, which it creates. Returns their paths.
pub fn write_folder(
    folder: &Path,
    files: &[harelkit_export::File],
) -> Result<Vec<PathBuf>, FileError> {
    let write_one = |file: &harelkit_export::File| {
        let path = folder.join(&file.name);
        let parent = path.parent().unwrap_or(folder);
        fs::create_dir_all(parent).map_err(|it| FileError::io(parent, "create the folder", &it))?;
        write(&path, &file.bytes).map(|()| path)
    };
    files.iter().map(write_one).collect()
}
