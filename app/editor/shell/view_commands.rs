//! Carries out the commands that views send.

use harelkit_export::Target;
use harelkit_model::SavedExport;

use super::{Editor, Wanted, files};
use crate::editor::views::exports;
use crate::editor::workspace::ShellCommand;

impl Editor {
    pub(super) fn carry_out_commands(&mut self) {
        for command in self.workspace.take_commands() {
            self.context.request_repaint();
            match command {
                ShellCommand::Tell(text) => self.tell(text),
                ShellCommand::HideProblems => self.panels.problems = false,
                ShellCommand::ReadAgainAs(dialect) => self.read_again_as(dialect),
                ShellCommand::SaveRun => self.save_run(),
                ShellCommand::ReplayScenario => self.replay_scenario(),
                ShellCommand::TakeEveryTransition => self.tour(),
                ShellCommand::ChooseTemplates => self.choose_templates(),
                ShellCommand::ChooseExportPath(file_of) => self.choose_export_path(file_of),
                ShellCommand::AddExport => {
                    self.once_saved(|editor, export| exports::add(&mut editor.workspace, export));
                }
                ShellCommand::RunExport => {
                    self.once_saved(|editor, export| editor.export_beside_file(vec![export], None));
                }
            }
        }
    }

    fn choose_templates(&mut self) {
        self.choose(exports::CHOOSE_TEMPLATES, Wanted::Folder, Vec::new(), |editor, folder| {
            exports::use_templates(&mut editor.workspace, folder);
        });
    }

    fn choose_export_path(&mut self, file_of: Option<&Target>) {
        let wanted = file_of.map_or(Wanted::Folder, |target| Wanted::NewFile {
            suggested_name: exports::usual_path(self.open(), target),
        });
        let filters = file_of.map(files::filter).into_iter().collect();
        self.choose(exports::choose_path_title(file_of), wanted, filters, |editor, path| {
            exports::set_path(&mut editor.workspace, path);
        });
    }

    /// The usual path of an export takes the name of the document's file.
    fn once_saved(&mut self, next: fn(&mut Self, SavedExport)) {
        if self.open().path().is_none() {
            return self.save_for_exports(move |editor| editor.once_saved(next));
        }
        next(self, exports::current(&self.workspace));
    }
}
