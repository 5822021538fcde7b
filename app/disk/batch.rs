//! Writes several files as a batch: none replaces its old version until all have been written.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{FileError, behind_links, file_name, read_only};

/// Dropping it takes back what has not been committed.
#[derive(Default)]
pub(super) struct Batch {
    /// Each temporary file, and the file that it is to replace.
    waiting: Vec<(PathBuf, PathBuf)>,
    /// Those that were not there before, outermost first.
    folders: Vec<PathBuf>,
}

impl Batch {
    pub(super) fn add(&mut self, path: &Path, bytes: &[u8]) -> Result<(), FileError> {
        let folder = path.with_file_name("");
        let missing =
            folder.ancestors().take_while(|it| !it.as_os_str().is_empty() && !it.exists());
        self.folders.extend(missing.map(Path::to_owned).collect::<Vec<_>>().into_iter().rev());
        fs::create_dir_all(&folder)
            .map_err(|it| FileError::io(&folder, "create the folder", &it))?;
        self.prepare(&behind_links(path), bytes)
            .map_err(|it| FileError::io(path, "write the file", &it))
    }

    /// What can be made again is not worth waiting for the disk.
    fn prepare(&mut self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let old = path.metadata().ok();
        match &old {
            // A device or a pipe cannot be replaced, only written to.
            Some(old) if !old.is_file() => return fs::write(path, bytes),
            // A file that has not changed keeps its date, so that nothing is rebuilt.
            Some(_) if fs::read(path).is_ok_and(|it| it == bytes) => return Ok(()),
            Some(old) if old.permissions().readonly() => return Err(read_only()),
            _ => {}
        }
        let temporary =
            path.with_file_name(format!(".{}.{}.new", file_name(path), std::process::id()));
        let mut file = fs::File::create_new(&temporary)?;
        self.waiting.push((temporary, path.to_owned()));
        file.write_all(bytes)?;
        old.map_or(Ok(()), |old| file.set_permissions(old.permissions()))
    }

    /// Renaming needs no room on the disk.
    pub(super) fn commit(mut self) -> Result<(), FileError> {
        for (temporary, path) in &self.waiting {
            fs::rename(temporary, path).map_err(|it| FileError::io(path, "write the file", &it))?;
        }
        self.waiting.clear();
        self.folders.clear();
        Ok(())
    }
}

impl Drop for Batch {
    fn drop(&mut self) {
        self.waiting.iter().for_each(|(temporary, _)| drop(fs::remove_file(temporary)));
        self.folders.iter().rev().for_each(|folder| drop(fs::remove_dir(folder)));
    }
}
