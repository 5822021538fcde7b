//! Keeps a draft of each unsaved document, and offers those that a killed editor left behind.

mod draft;
mod store;

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::{Duration, Instant};

use super::Editor;
use super::files::Question;
use crate::editor::workspace::{Fingerprint, OpenDocument};
use draft::Draft;
use store::{Folder, Store};

/// A draft is a copy, made on the thread that draws. With more elements than this it would be
/// felt after each edit, so it waits for a [`PAUSE`] in the editing, but [`LONGEST_WAIT`] at most.
const MAX_COPIED_AT_ONCE: usize = 2000;
const PAUSE: Duration = Duration::from_secs(1);
const LONGEST_WAIT: Duration = Duration::from_secs(10);
/// How long a killed editor may take to let go of its folder.
const DYING: Duration = Duration::from_secs(3);

/// A document's version, and what it has seen of its file.
type Stand = (u64, Option<Fingerprint>);

#[derive(Default)]
pub(crate) struct Recovery {
    /// Created with the first draft.
    store: Option<Store>,
    /// What the draft of each document holds, by its serial number.
    kept: HashMap<u64, Stand>,
    has_warned: bool,
    wait: Option<Wait>,
    /// The folders that were locked at the start, and when to try them once more.
    second_look: Option<(Instant, Vec<PathBuf>)>,
}

/// Edits of a large document that are in no draft yet.
struct Wait {
    wanted: HashMap<u64, Stand>,
    first_edit: Instant,
    last_edit: Instant,
}

impl Editor {
    /// For each frame.
    pub(crate) fn keep_drafts(&mut self) {
        self.update_drafts(false);
        let Some((due, _)) = self.recovery.second_look else { return };
        if due > Instant::now() {
            self.context.request_repaint_after(due - Instant::now());
        } else if !self.is_busy()
            && let Some((_, paths)) = self.recovery.second_look.take()
        {
            self.offer(Folder::claim(paths).0);
        }
    }

    /// Brings the drafts in line with the tabs.
    pub(crate) fn update_drafts(&mut self, is_urgent: bool) {
        let stand = |open: &OpenDocument| (open.version(), open.file().map(|file| file.seen));
        let unsaved = self.documents().iter().filter(|open| open.is_modified());
        let wanted: HashMap<u64, Stand> = unsaved.map(|it| (it.serial, stand(it))).collect();
        if wanted == self.recovery.kept {
            self.recovery.wait = None;
        } else if is_urgent || !self.waits_for_pause(&wanted) {
            self.recovery.wait = None;
            self.create_store();
            if let Some(store) = &self.recovery.store {
                let kept = &self.recovery.kept;
                for open in self.documents() {
                    if wanted.get(&open.serial).is_some_and(|it| kept.get(&open.serial) != Some(it))
                    {
                        store.put(open.serial, Some(Draft::of(open)));
                    }
                }
                for &serial in kept.keys().filter(|serial| !wanted.contains_key(serial)) {
                    store.put(serial, None);
                }
            }
            self.recovery.kept = wanted;
        }
        if let Some(failure) = self.recovery.store.as_ref().and_then(Store::take_failure) {
            self.warn_of_no_drafts(&failure);
        }
    }

    /// Only a newer draft can wait: not the first, nor the removal of one.
    fn waits_for_pause(&mut self, wanted: &HashMap<u64, Stand>) -> bool {
        let (document, kept) = (self.open().document(), &self.recovery.kept);
        let is_large = document.nodes().len() + document.arrows().len() > MAX_COPIED_AT_ONCE;
        if !is_large || wanted.len() != kept.len() || !wanted.keys().all(|it| kept.contains_key(it))
        {
            return false;
        }
        let now = Instant::now();
        let fresh = || Wait { wanted: wanted.clone(), first_edit: now, last_edit: now };
        let wait = self.recovery.wait.get_or_insert_with(fresh);
        if wait.wanted != *wanted {
            *wait = Wait { first_edit: wait.first_edit, ..fresh() };
        }
        let due = (wait.last_edit + PAUSE).min(wait.first_edit + LONGEST_WAIT);
        self.context.request_repaint_after(due.saturating_duration_since(now));
        now < due
    }

    /// Asks what is to become of abandoned drafts. Without an answer they stay for the next start.
    pub fn offer_recovery(&mut self) {
        let paths = self.drafts_folder().map(|it| Folder::all_in(&it)).unwrap_or_default();
        let (abandoned, held) = Folder::claim(paths);
        self.recovery.second_look = (!held.is_empty()).then(|| (Instant::now() + DYING, held));
        self.offer(abandoned);
    }

    fn offer(&mut self, folders: Vec<Folder>) {
        let drafts: Vec<PathBuf> = folders.iter().flat_map(Folder::drafts).collect();
        if drafts.is_empty() {
            return;
        }
        let names: Vec<String> = drafts.iter().map(|path| draft::describe(path)).collect();
        let text = format!("Harelkit ended before this was saved:\n\n{}", names.join("\n"));
        // The answers hold the locks, so that no other editor offers the same drafts.
        let folders = Rc::new(folders);
        let (held, unwanted) = (Rc::clone(&folders), drafts.clone());
        let question = Question::new("Recover unsaved work?", text)
            .dismissed_by("Later")
            .answer("Recover", move |editor| editor.recover(drafts, folders))
            .answer("Discard", move |_| {
                unwanted.iter().for_each(|path| drop(fs::remove_file(path)));
                drop(held);
            });
        self.ask(question);
    }

    fn recover(&mut self, drafts: Vec<PathBuf>, folders: Rc<Vec<Folder>>) {
        let read = move || drafts.into_iter().map(|it| (draft::read(&it), it)).collect::<Vec<_>>();
        self.in_background("Recovering", read, move |editor, results| {
            for (result, path) in results {
                match result {
                    Ok(document) => editor.adopt(document, &path),
                    Err(error) => editor.report("Cannot recover a document", &error),
                }
            }
            drop(folders);
            editor.look_at_files();
        });
    }

    /// The draft moves into this run's folder, so that there is no moment without one.
    fn adopt(&mut self, document: OpenDocument, draft: &Path) {
        self.create_store();
        if let Some(store) = &self.recovery.store {
            fs::rename(draft, store.path_of(document.serial)).ok();
        }
        let is_superseded = |open: &OpenDocument| {
            open.path().is_some() && open.path() == document.path() && !open.is_modified()
        };
        match self.documents().iter().position(is_superseded) {
            Some(index) => {
                self.switch_to(index);
                *self.open_mut() = document;
            }
            None => self.add_document(document),
        }
    }

    fn drafts_folder(&self) -> Option<PathBuf> {
        Some(self.desktop.state_folder()?.join("recovery"))
    }

    fn create_store(&mut self) {
        let Some(root) = self.drafts_folder().filter(|_| self.recovery.store.is_none()) else {
            return;
        };
        match Store::create(&root, self.context.clone()) {
            Ok(store) => self.recovery.store = Some(store),
            Err(error) => self.warn_of_no_drafts(&format!("{}: {error}", root.display())),
        }
    }

    fn warn_of_no_drafts(&mut self, cause: &str) {
        if !std::mem::replace(&mut self.recovery.has_warned, true) {
            self.tell(format!("Unsaved work cannot be kept for recovery, so save often.\n{cause}"));
        }
    }
}
