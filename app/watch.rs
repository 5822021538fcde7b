//! Tells when files may have changed on disk.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, mpsc};
use std::time::Duration;

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

/// A save is often several writes, or a removal and a creation. They are reported as one.
const QUIET: Duration = Duration::from_millis(150);

/// Watches the folders of files, since an atomic save replaces the file itself.
pub struct Watcher {
    system: RecommendedWatcher,
    /// The files and their folders, without symbolic links.
    paths: Arc<Mutex<HashSet<PathBuf>>>,
    folders: HashSet<PathBuf>,
}

impl Watcher {
    /// `changed` is called on another thread, for the caller's own writes too.
    pub fn new(changed: impl Fn() + Send + 'static) -> notify::Result<Self> {
        let paths = Arc::new(Mutex::new(HashSet::new()));
        let watched = Arc::clone(&paths);
        let (sender, receiver) = mpsc::channel();
        let system = notify::recommended_watcher(move |event: notify::Result<Event>| {
            let watched = watched.lock().unwrap_or_else(PoisonError::into_inner);
            let matters = |event: Event| {
                let is_watched = event.paths.iter().any(|path| watched.contains(path));
                event.need_rescan() || (is_watched && !event.kind.is_access())
            };
            if event.map_or(true, matters) {
                sender.send(()).ok();
            }
        })?;
        std::thread::Builder::new().spawn(move || {
            while receiver.recv().is_ok() {
                while receiver.recv_timeout(QUIET).is_ok() {}
                changed();
            }
        })?;
        Ok(Self { system, paths, folders: HashSet::new() })
    }

    /// Watches these files from now on. A folder that cannot be watched does not stop the others.
    pub fn watch(&mut self, files: &[PathBuf]) -> notify::Result<()> {
        let files: Vec<PathBuf> = files.iter().flat_map(|file| places_of(file)).collect();
        let folders: HashSet<PathBuf> =
            files.iter().filter_map(|file| file.parent()).map(Path::to_owned).collect();
        *self.paths.lock().unwrap_or_else(PoisonError::into_inner) =
            files.into_iter().chain(folders.iter().cloned()).collect();
        for folder in self.folders.difference(&folders) {
            // A folder that was removed is no longer watched anyway.
            self.system.unwatch(folder).ok();
        }
        self.folders = folders;
        let watch = |folder: &PathBuf| self.system.watch(folder, RecursiveMode::NonRecursive);
        let results: Vec<_> = self.folders.iter().map(watch).collect();
        results.into_iter().collect()
    }
}

/// Where the file is named, and where it leads if it is a symbolic link.
fn places_of(file: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let named = || {
        let file = std::path::absolute(file).ok()?;
        Some(file.parent()?.canonicalize().ok()?.join(file.file_name()?))
    };
    [named(), file.canonicalize().ok()].into_iter().flatten()
}
