//! Everything outside the window: file dialogs and the disk.

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use crate::disk::{self, FileError};

/// What a file dialog is to choose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Wanted {
    ExistingFile,
    NewFile { suggested_name: String },
    Folder,
}

/// A kind of file that a dialog shows.
#[derive(Clone, Debug)]
pub struct FileFilter {
    pub title: &'static str,
    /// In lower case, without the dot.
    pub extensions: Vec<&'static str>,
}

/// The contents of a file dialog.
#[derive(Clone, Debug)]
pub struct FileRequest {
    pub title: String,
    pub wanted: Wanted,
    /// Where the dialog starts.
    pub folder: PathBuf,
    pub filters: Vec<FileFilter>,
}

/// How a file dialog ended.
#[derive(Clone, Debug)]
pub enum Choice {
    /// For a new file, the user has agreed to replace whatever is there.
    Picked(PathBuf),
    Cancelled,
    /// This desktop cannot show the dialog, so the editor shows its own.
    Unavailable,
}

/// Takes the answer of a file dialog, from any thread.
pub type Reply = Box<dyn FnOnce(Choice) + Send>;

/// The editor's only way out of its window. Tests put their own in its place.
pub trait Desktop {
    /// Shows a file dialog, and replies at once or later.
    fn choose(&self, request: FileRequest, reply: Reply);

    /// How long the window may stand still for work, before it shows a dialog for it.
    fn patience(&self) -> Duration {
        Duration::from_millis(150)
    }

    /// Where unsaved work is kept for recovery. With `None`, it is not.
    fn state_folder(&self) -> Option<PathBuf> {
        None
    }

    fn exists(&self, path: &Path) -> bool {
        path.exists()
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<(), FileError> {
        disk::write(path, bytes)
    }
}

/// The user's own desktop.
pub(crate) struct NativeDesktop;

/// rfd answers `None` both for Cancel and where it has no dialog. Nobody cancels this fast.
const FASTEST_CANCEL: Duration = Duration::from_millis(400);

impl Desktop for NativeDesktop {
    fn state_folder(&self) -> Option<PathBuf> {
        if cfg!(any(windows, target_os = "macos")) {
            return eframe::storage_dir("harelkit");
        }
        let named = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from);
        let usual = || Some(std::env::home_dir()?.join(".local/state"));
        Some(named.filter(|it| it.is_absolute()).or_else(usual)?.join("harelkit"))
    }

    fn choose(&self, request: FileRequest, reply: Reply) {
        // On the window's thread, the desktop would take the waiting editor for a hung one.
        std::thread::spawn(move || {
            let started = Instant::now();
            reply(match show_dialog(request) {
                Some(path) => Choice::Picked(path),
                None if started.elapsed() < FASTEST_CANCEL => Choice::Unavailable,
                None => Choice::Cancelled,
            });
        });
    }
}

fn show_dialog(request: FileRequest) -> Option<PathBuf> {
    let mut dialog = rfd::FileDialog::new().set_title(request.title).set_directory(request.folder);
    for filter in &request.filters {
        dialog = dialog.add_filter(filter.title, &filter.extensions);
    }
    match request.wanted {
        Wanted::ExistingFile => dialog.add_filter("All files", &["*"]).pick_file(),
        Wanted::NewFile { suggested_name } => dialog.set_file_name(suggested_name).save_file(),
        Wanted::Folder => dialog.pick_folder(),
    }
}
