//! Exports the current document, as a one-off or with its saved exports, and reports where the
//! files were written.

use std::path::{Path, PathBuf};

use harelkit_export::{Category, Target};
use harelkit_model::{Document, SavedExport};

use super::Next;
use super::dialog::Question;
use crate::disk::FileError;
use crate::editor::shell::Editor;
use crate::editor::shell::desktop::{FileFilter, Wanted};
use crate::editor::views::exports::{title_of, usual_path};
use crate::editor::widgets;
use crate::editor::workspace::OpenDocument;
use crate::exports::{self, Doubt, Made};

type Make = fn(&Document, &Path, &SavedExport) -> Result<Made, FileError>;

pub(crate) fn filter(target: &Target) -> FileFilter {
    FileFilter { title: target.title, extensions: vec![target.extension] }
}

/// What a run of exports has to tell.
#[derive(Default)]
struct Outcome {
    written: Vec<String>,
    new_hooks: Vec<String>,
    warnings: Vec<String>,
    /// Each with the title of its export.
    refusals: Vec<(String, FileError)>,
    /// Whether some have been told already.
    had_refusals: bool,
}

impl Editor {
    /// What the export button does: the saved exports, or without any the target used last.
    pub(crate) fn export_again(&mut self) {
        match self.open().document().settings().exports.clone() {
            saved if saved.is_empty() => self.export(self.workspace.export_target),
            saved => self.export_beside_file(saved, None),
        }
    }

    /// Code goes into a folder of its own without a question. A single file is asked for, since
    /// its usual name may be that of the user's own diagram.
    pub(crate) fn export(&mut self, target: &'static Target) {
        self.workspace.export_target = target;
        let open = self.open();
        let name = usual_path(open, target);
        if target.category != Category::Code {
            let (title, wanted) =
                (format!("Export {}", target.title), Wanted::NewFile { suggested_name: name });
            return self.choose(title, wanted, vec![filter(target)], move |editor, path| {
                editor.export_once(target, path);
            });
        }
        match open.code_folder.as_deref().or(open.folder()).map(|parent| parent.join(name)) {
            Some(folder) => self.export_once(target, folder),
            None => self.choose_code_folder(Some(target)),
        }
    }

    /// Asks where the folders of code are to go, then exports to `target` if there is one.
    pub(crate) fn choose_code_folder(&mut self, target: Option<&'static Target>) {
        self.choose("Folder for code", Wanted::Folder, Vec::new(), move |editor, folder| {
            editor.open_mut().code_folder = Some(folder);
            if let Some(target) = target {
                editor.export(target);
            }
        });
    }

    fn export_once(&mut self, target: &Target, path: PathBuf) {
        let export = SavedExport {
            target: target.name.to_owned(),
            path: path.to_string_lossy().into_owned(),
            machine: self.open().machine_for(target),
            ..SavedExport::default()
        };
        let make: Make = |document, file, export| exports::make(document, file, export, None);
        self.make_and_write(vec![export], make, |editor, mut outcome| {
            let warnings = std::mem::take(&mut outcome.warnings);
            if !warnings.is_empty() {
                editor.ask(Question::new("Exported, with warnings", warnings.join("\n")));
            }
            editor.tell_outcome(outcome);
        });
    }

    /// For a document that has no file yet.
    pub(crate) fn save_for_exports(&mut self, next: impl FnOnce(&mut Self) + 'static) {
        let text = "The path of an export starts at the document's folder.";
        let question = Question::new("Save the document first", text);
        self.ask(question.answer("Save As…", |editor| editor.save_as(Some(Box::new(next)))));
    }

    /// For exports whose paths start at the document's folder. `next` runs if none was refused.
    pub(crate) fn export_beside_file(&mut self, all: Vec<SavedExport>, next: Option<Next>) {
        if self.open().path().is_none() {
            return self.save_for_exports(|editor| editor.export_beside_file(all, next));
        }
        self.make_and_write(all, exports::make_saved, |editor, outcome| {
            let next = next.filter(|_| outcome.is_whole());
            editor.tell_outcome(outcome);
            if let Some(next) = next {
                next(editor);
            }
        });
    }

    /// Only the making is in the background, so that nothing is written once it is cancelled.
    fn make_and_write(
        &mut self,
        all: Vec<SavedExport>,
        make: Make,
        done: impl FnOnce(&mut Self, Outcome) + 'static,
    ) {
        let (document, file) = (self.open().document().clone(), self.open().path_or_title());
        let is_incomplete = self.open().has_import_errors();
        let work = move || -> Vec<_> {
            let make = |export| match make(&document, &file, export)? {
                made if is_incomplete && made.category == Category::Code => {
                    Err(exports::incomplete(&file))
                }
                made => Ok((made.doubts()?, made)),
            };
            all.iter().map(|export| (title_of(export), make(export))).collect()
        };
        self.in_background("Exporting", work, |editor, all| {
            let (mut outcome, mut doubted, mut doubts) =
                (Outcome::default(), Vec::new(), Vec::new());
            for (title, made) in all {
                match made {
                    Ok((own, made)) if own.is_empty() => outcome.write(editor, title, &made),
                    Ok((own, made)) => {
                        doubts.extend(own);
                        doubted.push((title, made));
                    }
                    Err(error) => outcome.refusals.push((title, error)),
                }
            }
            if doubted.is_empty() {
                return done(editor, outcome);
            }
            let is_whole = outcome.is_whole();
            editor.tell_outcome(outcome);
            let (question, answer) = question_about(&doubts);
            editor.ask(question.answer(answer, move |editor| {
                let mut outcome = Outcome { had_refusals: !is_whole, ..Outcome::default() };
                doubted.into_iter().for_each(|(title, made)| outcome.write(editor, title, &made));
                done(editor, outcome);
            }));
        });
    }

    fn tell_outcome(&mut self, outcome: Outcome) {
        let Outcome { mut written, new_hooks, warnings, refusals, .. } = outcome;
        written.extend(new_hooks);
        // What is exported again and again is not worth a dialog each time.
        if !warnings.is_empty() {
            let count = widgets::count(warnings.len(), "warning");
            written.push(format!("{count}: see the Exports panel."));
        }
        if !written.is_empty() {
            self.tell(written.join("\n"));
        }
        if let Some(element) = refusals.iter().find_map(|it| it.1.diagnostic.place.element) {
            self.open_mut().reveal(element);
        }
        if !refusals.is_empty() {
            let (titles, causes): (Vec<_>, Vec<_>) =
                refusals.into_iter().map(|(title, error)| (title, error.to_string())).unzip();
            let title = format!("Cannot export {}", titles.join(", "));
            self.ask(Question::new(title, causes.join("\n\n")));
        }
    }
}

/// With the title of the button that goes on.
fn question_about(doubts: &[Doubt]) -> (Question, &'static str) {
    let line = |doubt: &Doubt| {
        let (path, cause) = doubt.cause();
        format!("{}: {cause}.", path.display())
    };
    let text = doubts.iter().map(line).collect::<Vec<_>>().join("\n\n");
    match doubts {
        [Doubt::Replaces(path, _)] => {
            (Question::new(format!("Replace {}?", crate::disk::file_name(path)), text), "Replace")
        }
        _ => (Question::new("Let this document write there?", text), "Export"),
    }
}

impl Outcome {
    fn is_whole(&self) -> bool {
        self.refusals.is_empty() && !self.had_refusals
    }

    fn write(&mut self, editor: &mut Editor, title: String, made: &Made) {
        if let Err(error) = self.try_to_write(editor.open(), &title, made) {
            self.refusals.push((title, error));
        }
        editor.open_mut().exports_written += 1;
    }

    fn try_to_write(
        &mut self,
        open: &OpenDocument,
        title: &str,
        made: &Made,
    ) -> Result<(), FileError> {
        let new_hooks = made.new_hooks();
        let paths = made.write()?;
        self.written.push(format!("Exported {title} to {}", made.path.display()));
        if made.category == Category::Code {
            let names: Vec<String> = paths.iter().map(|it| crate::disk::file_name(it)).collect();
            self.written.push(names.join(", "));
        }
        self.new_hooks.extend(new_hooks.map(|it| format!("{title}: {}", it.message)));
        self.warnings.extend(open.unlisted_warnings(&made.output.diagnostics));
        Ok(())
    }
}
