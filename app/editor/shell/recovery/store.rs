//! The folders that hold drafts, one for each run of the editor.
//!
//! A run locks its folder, and the operating system releases the lock when the process ends, even
//! in a crash. So the drafts in an unlocked folder belong to no running editor.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::SystemTime;

use super::draft::Draft;

const EXTENSION: &str = "draft";

/// A folder that this process has locked. It is removed with its last draft.
pub(super) struct Folder {
    path: PathBuf,
    lock: Option<File>,
}

impl Folder {
    fn lock(path: PathBuf) -> io::Result<Self> {
        let lock = File::options().append(true).create(true).open(path.join("lock"))?;
        lock.try_lock()?;
        Ok(Self { path, lock: Some(lock) })
    }

    pub(super) fn all_in(root: &Path) -> Vec<PathBuf> {
        entries(root)
    }

    /// Of the folders with drafts, those whose editor is gone, and the paths of the others.
    pub(super) fn claim(paths: Vec<PathBuf>) -> (Vec<Self>, Vec<PathBuf>) {
        let (mut abandoned, mut held) = (Vec::new(), Vec::new());
        for path in paths.into_iter().filter(|it| !drafts_in(it).is_empty()) {
            match Self::lock(path.clone()) {
                Ok(folder) => abandoned.push(folder),
                Err(_) => held.push(path),
            }
        }
        (abandoned, held)
    }

    pub(super) fn drafts(&self) -> Vec<PathBuf> {
        drafts_in(&self.path)
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        self.lock = None;
        if self.drafts().is_empty() {
            fs::remove_dir_all(&self.path).ok();
        }
    }
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn drafts_in(folder: &Path) -> Vec<PathBuf> {
    let is_draft = |path: &PathBuf| path.extension().is_some_and(|it| it == EXTENSION);
    entries(folder).into_iter().filter(is_draft).collect()
}

#[derive(Default)]
struct Queue {
    /// The newest wish for each file. `None` removes it.
    drafts: HashMap<PathBuf, Option<Draft>>,
    failure: Option<String>,
}

/// Writes this run's drafts on another thread. Dropping it waits for the last of them.
pub(super) struct Store {
    queue: Arc<Mutex<Queue>>,
    writer: Option<(SyncSender<()>, JoinHandle<()>)>,
    folder: Folder,
}

impl Store {
    pub(super) fn create(root: &Path, context: egui::Context) -> io::Result<Self> {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let path = root.join(format!("{now}-{}", std::process::id()));
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(&path)?;
        let folder = Folder::lock(path)?;
        let queue = Arc::new(Mutex::default());
        let (shared, (wake, woken)) = (Arc::clone(&queue), mpsc::sync_channel(1));
        let thread = std::thread::Builder::new().spawn(move || write(&shared, &woken, &context))?;
        Ok(Self { queue, writer: Some((wake, thread)), folder })
    }

    pub(super) fn path_of(&self, serial: u64) -> PathBuf {
        self.folder.path.join(format!("{serial:06}.{EXTENSION}"))
    }

    pub(super) fn put(&self, serial: u64, draft: Option<Draft>) {
        locked(&self.queue).drafts.insert(self.path_of(serial), draft);
        if let Some((wake, _)) = &self.writer {
            // If the channel is full, the thread is about to look anyway.
            wake.try_send(()).ok();
        }
    }

    pub(super) fn take_failure(&self) -> Option<String> {
        locked(&self.queue).failure.take()
    }
}

impl Drop for Store {
    fn drop(&mut self) {
        if let Some((wake, thread)) = self.writer.take() {
            drop(wake);
            thread.join().ok();
        }
    }
}

fn write(queue: &Mutex<Queue>, woken: &Receiver<()>, context: &egui::Context) {
    while woken.recv().is_ok() {
        let drafts = std::mem::take(&mut locked(queue).drafts);
        for (path, draft) in drafts {
            match draft.map(|draft| draft.write(&path)) {
                None => drop(fs::remove_file(&path)),
                Some(Ok(())) => {}
                Some(Err(error)) => {
                    locked(queue).failure = Some(error.to_string());
                    context.request_repaint();
                }
            }
        }
    }
}

fn locked(queue: &Mutex<Queue>) -> MutexGuard<'_, Queue> {
    queue.lock().unwrap_or_else(PoisonError::into_inner)
}
