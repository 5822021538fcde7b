//! What a document knows of its file.

use std::hash::{DefaultHasher, Hasher};
use std::path::PathBuf;
use std::{fs, io};

use serde::{Deserialize, Serialize};

/// Stands for the contents of a file. Times and sizes would miss a change, or invent one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fingerprint(u64);

impl Fingerprint {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        let mut hasher = DefaultHasher::new();
        hasher.write(bytes);
        Self(hasher.finish())
    }
}

/// How a file compares with what the editor last saw in it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum OnDisk {
    #[default]
    Same,
    Changed(Fingerprint),
    Missing,
}

/// The file that a document was read from, or last saved to.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct DiskFile {
    #[serde(with = "any_path")]
    pub(crate) path: PathBuf,
    /// The name of a format.
    pub(crate) format: String,
    /// It is in another tool's dialect, and must never be written over.
    #[serde(default)]
    pub(crate) is_import_only: bool,
    /// As the user gave it.
    pub(crate) dialect: Option<String>,
    /// As the user gave it.
    pub(crate) encoding: Option<String>,
    /// What was read or written, or what the user has agreed to overwrite.
    pub(crate) seen: Fingerprint,
    /// As of the last look.
    #[serde(skip)]
    pub(crate) on_disk: OnDisk,
    /// The change that was last acted on, so that it is brought up once.
    #[serde(skip)]
    pub(crate) handled: OnDisk,
}

impl DiskFile {
    pub(crate) fn new(path: PathBuf, format: &str, bytes: &[u8]) -> Self {
        Self {
            path,
            format: format.to_owned(),
            is_import_only: false,
            dialect: None,
            encoding: None,
            seen: Fingerprint::of(bytes),
            on_disk: OnDisk::Same,
            handled: OnDisk::Same,
        }
    }

    /// Reads the file, and brings `on_disk` up to date.
    pub(crate) fn look(&mut self) -> OnDisk {
        self.on_disk = match fs::metadata(&self.path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => OnDisk::Missing,
            // Reading a pipe again would wait for ever.
            Ok(found) if !found.is_file() => OnDisk::Same,
            _ => match Fingerprint::of(&fs::read(&self.path).unwrap_or_default()) {
                found if found == self.seen => OnDisk::Same,
                found => OnDisk::Changed(found),
            },
        };
        self.on_disk
    }
}

/// serde refuses a path that is no Unicode, but takes any `OsString`.
mod any_path {
    use std::ffi::OsString;
    use std::path::{Path, PathBuf};

    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    pub(super) fn serialize<S: Serializer>(path: &Path, to: S) -> Result<S::Ok, S::Error> {
        path.as_os_str().serialize(to)
    }

    pub(super) fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<PathBuf, D::Error> {
        OsString::deserialize(from).map(PathBuf::from)
    }
}
