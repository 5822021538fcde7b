//! Opens and closes documents.

use std::path::Path;
use std::rc::Rc;

use egui::ViewportCommand;
use harelkit_import::{Dialect, FORMATS, Options};

use super::dialog::Question;
use crate::disk::{self, FileError};
use crate::editor::shell::Editor;
use crate::editor::shell::desktop::{FileFilter, Wanted};
use crate::editor::shell::examples::Example;
use crate::editor::workspace::OpenDocument;

impl Editor {
    /// Shows a file in a tab of its own, or says why it cannot.
    pub fn open_file(&mut self, path: &Path, dialect: Option<&str>, encoding: Option<&str>) {
        let path = &std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        if let Some(index) = self.documents().iter().position(|it| it.path() == Some(path)) {
            self.switch_to(index);
        } else {
            self.read(path, dialect, encoding, Self::add_document);
        }
    }

    pub(crate) fn choose_file_to_open(&mut self) {
        let all = FORMATS.iter().flat_map(|format| format.extensions).copied().collect();
        let each = FORMATS
            .iter()
            .map(|format| FileFilter { title: format.title, extensions: format.extensions.into() });
        let filters = [FileFilter { title: "Diagrams", extensions: all }].into_iter().chain(each);
        self.choose("Open a diagram", Wanted::ExistingFile, filters.collect(), |editor, path| {
            editor.open_file(&path, None, None);
        });
    }

    pub(crate) fn open_example(&mut self, example: &Example) {
        let name = example.file_name;
        match harelkit_import::read(name, example.text.into(), Options::default()) {
            Ok(imported) => self.add_document(OpenDocument::unsaved(name, imported)),
            Err(error) => {
                self.report("Cannot open the example", &FileError::new(Path::new(name), error));
            }
        }
    }

    /// Reads the current document's file again. A dialect is resolved during import, so edits are
    /// lost.
    pub(crate) fn read_again_as(&mut self, dialect: &'static Dialect) {
        let Some(file) = self.open().file().cloned() else { return };
        self.after_securing_work(move |editor| {
            let encoding = file.encoding.as_deref();
            editor.read(&file.path, Some(dialect.name), encoding, |it, document| {
                *it.open_mut() = document
            });
        });
    }

    pub(crate) fn close_document(&mut self) {
        self.after_securing_work(Self::remove_document);
    }

    /// Asks about each unsaved document in turn, then closes the window.
    pub(crate) fn quit(&mut self) {
        let Some(index) = self.documents().iter().position(OpenDocument::is_modified) else {
            return self.context.send_viewport_cmd(ViewportCommand::Close);
        };
        self.switch_to(index);
        self.after_securing_work(|editor| {
            editor.remove_document();
            editor.quit();
        });
    }

    fn read(
        &mut self,
        path: &Path,
        dialect: Option<&str>,
        encoding: Option<&str>,
        show: fn(&mut Self, OpenDocument),
    ) {
        let (path, dialect, encoding) =
            (path.to_owned(), dialect.map(str::to_owned), encoding.map(str::to_owned));
        let name = disk::file_name(&path);
        let read = move || OpenDocument::read(&path, dialect, encoding, None);
        self.in_background(format!("Opening {name}"), read, move |editor, result| match result {
            Ok(document) => {
                if let Some(path) = document.path() {
                    editor.remember_file(path);
                }
                editor.panels.problems |= document.has_import_warnings();
                show(editor, document);
            }
            Err(error) => editor.report(format!("Cannot open {name}"), &error),
        });
    }

    /// Goes on once the current document is saved, or the user has given up its changes.
    fn after_securing_work(&mut self, next: impl Fn(&mut Self) + 'static) {
        self.settle();
        self.look_at_files();
        if !self.open().is_modified() {
            return next(self);
        }
        let title = format!("Save the changes to {}?", self.open().title());
        let (after_saving, unsaved) = {
            let next = Rc::new(next);
            (Rc::clone(&next), next)
        };
        let question = Question::new(title, "If you do not save them, they are lost.")
            .answer("Save", |editor| editor.save(Some(Box::new(move |it| after_saving(it)))))
            .answer("Don't Save", move |editor| unsaved(editor));
        self.ask(question);
    }
}
