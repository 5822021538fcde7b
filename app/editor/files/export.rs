//! Writes the current document to an export target, and says where the files went.

use std::path::Path;

use harelkit_export::{Category, Output, Request, Target};
use harelkit_model::Severity;

use super::dialog::Question;
use crate::disk::FileError;
use crate::editor::chrome::Notice;
use crate::editor::{Editor, FileFilter, Wanted};

pub(super) fn filter(target: &Target) -> FileFilter {
    FileFilter { title: target.title, extensions: vec![target.extension] }
}

impl Editor {
    /// Code goes into a folder of its own without a question. A single file is asked for, since
    /// its usual name may be that of the user's own diagram.
    pub(crate) fn export(&mut self, target: &'static Target) {
        self.export_target = target;
        let Some(output) = self.generate(target) else { return };
        let open = self.open();
        if target.category != Category::Code {
            let suggested_name = format!("{}.{}", open.stem(), target.extension);
            let (title, wanted) =
                (format!("Export {}", target.title), Wanted::NewFile { suggested_name });
            return self.choose(title, wanted, vec![filter(target)], move |editor, path| {
                let written =
                    output.files.iter().try_for_each(|it| editor.desktop.write(&path, &it.bytes));
                editor.tell_outcome(target, &path, &output, written);
            });
        }
        let Some(parent) = open.code_folder.as_deref().or(open.folder()) else {
            return self.choose_code_folder(Some(target));
        };
        let folder = parent.join(format!("{}-{}", open.stem(), target.name));
        let written = self.desktop.write_folder(&folder, &output.files).map(drop);
        self.tell_outcome(target, &folder, &output, written);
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

    fn generate(&mut self, target: &Target) -> Option<Output> {
        let open = self.open();
        let name = open.title();
        let machine = open.machine().map(|frame| open.document()[frame].title());
        let mut request = Request::new(open.document(), &name);
        request.machine = machine.as_deref().filter(|_| !target.category.shows_layout());
        let error = match target.export(&request) {
            Ok(output) => return Some(output),
            Err(error) => error,
        };
        if let Some(element) = error.place.element {
            self.open_mut().reveal(element);
        }
        let error = FileError::new(Path::new(&name), error);
        self.report(format!("Cannot export {}", target.title), &error);
        None
    }

    fn tell_outcome(
        &mut self,
        target: &Target,
        path: &Path,
        output: &Output,
        written: Result<(), FileError>,
    ) {
        if let Err(error) = written {
            return self.report(format!("Cannot export {}", target.title), &error);
        }
        let mut text = format!("Exported {} to {}", target.title, path.display());
        if target.category == Category::Code {
            let names: Vec<&str> = output.files.iter().map(|file| file.name.as_str()).collect();
            text = format!("{text}\n{}", names.join(", "));
        }
        // What the problems panel lists already is not worth a dialog on every export.
        let known = self.open().problems();
        let is_known = |message: &str| known.iter().any(|it| it.message == message);
        let warnings = output.diagnostics.iter().filter(|it| it.severity != Severity::Note);
        let warnings: Vec<&str> =
            warnings.map(|it| it.message.as_str()).filter(|it| !is_known(it)).collect();
        if !warnings.is_empty() {
            self.ask(Question::new("Exported, with warnings", warnings.join("\n")));
        }
        self.notice = Some(Notice::new(text));
    }
}
