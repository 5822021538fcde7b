//! The folders to which a document's saved exports may write without asking the user. They are
//! restricted because the document may come from somebody else.

use std::path::{self, Component, Path, PathBuf};

/// What marks the top folder of a working copy.
const REPOSITORIES: [&str; 4] = [".git", ".hg", ".jj", ".svn"];

/// All its paths are [`real`].
pub(super) struct Project {
    pub(super) document: PathBuf,
    /// That of the repository which holds the document, else the document's own.
    folder: PathBuf,
}

impl Project {
    pub(super) fn of(file: &Path) -> Self {
        let document = real(&file.with_file_name("")).join(file.file_name().unwrap_or_default());
        let own = document.parent().unwrap_or(&document);
        let is_top = |it: &&Path| REPOSITORIES.iter().any(|name| it.join(name).exists());
        Self { folder: own.ancestors().find(is_top).unwrap_or(own).to_owned(), document }
    }

    pub(super) fn contains(&self, path: &Path) -> bool {
        path.starts_with(&self.folder)
    }

    /// Hidden files and folders are where programs look for commands to run.
    pub(super) fn is_hidden(&self, path: &Path) -> bool {
        let shared = self.document.components().zip(path.components()).take_while(|(a, b)| a == b);
        path.iter().skip(shared.count()).any(|it| it.as_encoded_bytes().starts_with(b"."))
    }
}

/// Absolute, and without links or `..`, whether or not it exists.
pub(super) fn real(path: &Path) -> PathBuf {
    const MAX_LINKS: usize = 64;
    following(&path::absolute(Path::new(".").join(path)).unwrap_or_default(), &mut { MAX_LINKS })
}

fn following(path: &Path, links_left: &mut usize) -> PathBuf {
    let mut real = PathBuf::new();
    for part in path.components() {
        if part == Component::ParentDir {
            real.pop();
            continue;
        }
        real.push(part);
        if let Some(target) = real.read_link().ok().filter(|_| *links_left > 0) {
            *links_left -= 1;
            real = following(&real.with_file_name(target), links_left);
        }
    }
    real
}

/// From a folder to a path, with `/` on every system. `None` if they are on different drives.
pub(crate) fn way(from: &Path, to: &Path) -> Option<String> {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    let parts = up.chain(to.components().skip(shared));
    let parts: Vec<_> = parts.map(|it| it.as_os_str().to_string_lossy()).collect();
    (shared > 0).then(|| if parts.is_empty() { ".".to_owned() } else { parts.join("/") })
}
