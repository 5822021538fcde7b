//! Saves the current document, in a format that can be opened again.

use std::cell::Cell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use harelkit_export::{Category, Output, TARGETS, Target};
use harelkit_import::FORMATS;
use harelkit_model::{Diagnostic, Severity, codes};

use super::Next;
use super::dialog::Question;
use crate::disk;
use crate::editor::shell::Editor;
use crate::editor::shell::desktop::Wanted;
use crate::editor::widgets;
use crate::editor::workspace::{DiskFile, OnDisk};

const TABLE_LOSSES: &str = "A table holds one machine, without positions, looks, notes or \
                            bindings. Whatever else was added to the file is not kept.";

/// The target that writes a format back, if Harelkit has one.
fn writer_of(format: &str) -> Option<&'static Target> {
    Target::named(format).filter(|target| FORMATS.iter().any(|it| it.name == target.name))
}

fn writer_back_to(file: &DiskFile) -> Option<&'static Target> {
    writer_of(&file.format).filter(|_| !file.is_import_only)
}

fn native() -> &'static Target {
    writer_of("harel").expect("Harelkit writes its own format")
}

fn writer_by_extension(path: &Path) -> Option<&'static Target> {
    let extension = path.extension()?.to_str()?.to_lowercase();
    let format = FORMATS.iter().find(|format| format.extensions.contains(&extension.as_str()))?;
    writer_of(format.name)
        .filter(|it| it.category == Category::Diagram || it.extension == extension)
}

/// Whichever answer is given takes it.
fn for_either_answer(next: Option<Next>) -> [Rc<Cell<Option<Next>>>; 2] {
    let shared = Rc::new(Cell::new(next));
    [Rc::clone(&shared), shared]
}

impl Editor {
    /// `next` runs only if the document was saved.
    pub(crate) fn save(&mut self, next: Option<Next>) {
        let file = self.open().file();
        match file.and_then(|file| Some((file.path.clone(), writer_back_to(file)?))) {
            Some((path, target)) => self.save_to(path, target, next),
            None => self.save_as(next),
        }
    }

    pub(crate) fn save_as(&mut self, next: Option<Next>) {
        self.save_elsewhere(
            self.open().file().and_then(writer_back_to).unwrap_or_else(native),
            next,
        );
    }

    /// `usual` is the format that is suggested.
    fn save_elsewhere(&mut self, usual: &'static Target, next: Option<Next>) {
        let others =
            TARGETS.iter().filter(|it| it.category == Category::Diagram && it.name != usual.name);
        let filters = std::iter::once(usual).chain(others).map(super::export::filter).collect();
        let suggested_name = format!("{}.{}", self.open().stem(), usual.extension);
        self.choose("Save as", Wanted::NewFile { suggested_name }, filters, |editor, path| {
            let is_like_own =
                editor.open().path().is_some_and(|it| it.extension() == path.extension());
            let own = editor.open().file().and_then(writer_back_to).filter(|_| is_like_own);
            match writer_by_extension(&path).or(own) {
                Some(target) => editor.save_to(path, target, next),
                None => {
                    let path = path.with_added_extension(native().extension);
                    editor.confirm_replacing(path, |it, path| it.save_to(path, native(), next));
                }
            }
        });
    }

    fn save_to(&mut self, path: PathBuf, target: &'static Target, next: Option<Next>) {
        let name = disk::file_name(&path);
        if self.open().file().is_some_and(|file| file.is_import_only && file.path == path) {
            let cause =
                "the tool that it was written for could no longer read it: choose another name";
            let error = disk::FileError::new(&path, Diagnostic::error(codes::FILE, cause));
            return self.report(format!("Cannot save over {name}"), &error);
        }
        // The paths of includes start at the file's own folder.
        let has_includes =
            self.open().document().source().is_some_and(|it| !it.included.is_empty());
        let rewrites = has_includes && self.open().folder() != path.parent();
        let output = match self.open().saved_as(target, &name, rewrites) {
            Ok(output) => output,
            Err(error) => {
                return self
                    .report(format!("Cannot save {name}"), &disk::FileError::new(&path, error));
            }
        };
        let losses = output.diagnostics.iter().filter(|it| it.severity != Severity::Note);
        let of_table = (target.category == Category::Table).then_some(TABLE_LOSSES);
        let losses: Vec<&str> = losses.map(|it| it.message.as_str()).chain(of_table).collect();
        if losses.is_empty() {
            return self.write_if_seen(path, target, output, next);
        }
        let title = match output.diagnostics.iter().any(|it| it.code == codes::REWRITTEN) {
            true => format!("Saving would rewrite all of {name}"),
            false => format!("{} cannot hold all of this drawing", target.title),
        };
        let sentences: Vec<String> = losses.into_iter().map(widgets::plain_sentence).collect();
        let [next, after_copy] = for_either_answer(next);
        let question = Question::new(title, sentences.join("\n"))
            .answer("Save as .harel…", move |it| it.save_elsewhere(native(), after_copy.take()))
            .answer("Save Anyway", move |it| it.write_if_seen(path, target, output, next.take()));
        self.ask(question);
    }

    /// Looks at the last moment, since a change may not have been reported yet.
    fn write_if_seen(
        &mut self,
        path: PathBuf,
        target: &'static Target,
        output: Output,
        next: Option<Next>,
    ) {
        let own = self.open_mut().file_mut().filter(|file| file.path == path);
        let on_disk = own.map(|file| {
            file.handled = file.look();
            file.handled
        });
        if !matches!(on_disk, Some(OnDisk::Changed(_))) {
            return self.write_saved(&path, target, &output, next);
        }
        let title = format!("{} has changed on disk", disk::file_name(&path));
        let text =
            "Another program has changed it since it was read. Overwriting loses those changes.";
        let [next, after_copy] = for_either_answer(next);
        let question = Question::new(title, text)
            .answer("Save As…", move |editor| editor.save_as(after_copy.take()))
            .answer("Overwrite", move |it| it.write_saved(&path, target, &output, next.take()));
        self.ask(question);
    }

    fn write_saved(&mut self, path: &Path, target: &Target, output: &Output, next: Option<Next>) {
        match output.files.iter().try_for_each(|file| self.desktop.write(path, &file.bytes)) {
            Ok(()) => {
                let bytes = output.files.last().map_or(&[][..], |file| &file.bytes);
                self.open_mut().mark_saved(DiskFile::new(path.to_owned(), target.name, bytes));
                self.remember_file(path);
                let settings = self.open().document().settings();
                if settings.export_on_save && !settings.exports.is_empty() {
                    self.export_beside_file(settings.exports.clone(), next);
                } else if let Some(next) = next {
                    next(self);
                }
            }
            Err(error) => {
                let title = format!("Cannot save {}", disk::file_name(path));
                let question = Question::new(title, error.to_string()).dismissed_by("OK");
                self.ask(question.answer("Save As…", |editor| editor.save_as(next)));
            }
        }
    }
}
