//! What a view can ask of the shell: whatever needs a dialog, the disk or another pane.

use harelkit_export::Target;
use harelkit_import::Dialect;

#[derive(Debug)]
pub(crate) enum ShellCommand {
    /// Shows a message that needs no answer.
    Tell(String),
    HideProblems,
    /// Reads the current document's file again, in this dialect.
    ReadAgainAs(&'static Dialect),
    /// Saves the simulator's run as a scenario.
    SaveRun,
    ReplayScenario,
    /// Searches for a run that takes every transition, and plays it.
    TakeEveryTransition,
    /// Asks for the folder of the templates that the chosen export renders.
    ChooseTemplates,
    /// Asks where the chosen export goes: to a file of this target, or else to a folder.
    ChooseExportPath(Option<&'static Target>),
    /// Saves the chosen export in the document.
    AddExport,
    RunExport,
}
