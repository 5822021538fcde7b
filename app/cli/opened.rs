//! The file that a command works on.

use std::cell::LazyCell;
use std::path::{Path, PathBuf};

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser};
use harelkit_import::locator::Locator;
use harelkit_import::{FORMATS, Imported};
use harelkit_model::{Chart, Diagnostic, Document, NodeId, Severity, check, codes};

use super::{progress, report};
use crate::disk::{self, FileError};

#[derive(Args)]
pub(super) struct Decoding {
    /// Read the file as this tool writes it, instead of detecting that
    #[arg(long, value_name = "NAME", value_parser = dialects(), ignore_case = true)]
    pub(super) dialect: Option<String>,
    /// The file's text encoding, such as shift_jis, instead of detecting that
    #[arg(long, value_name = "NAME")]
    pub(super) encoding: Option<String>,
}

#[derive(Args)]
pub(super) struct ReadOptions {
    #[command(flatten)]
    decoding: Decoding,
    /// The machine to take from a file that holds several, by its name or its number
    #[arg(long, value_name = "NAME")]
    pub(super) machine: Option<String>,
}

impl ReadOptions {
    pub(super) fn encoding(&self) -> Option<&str> {
        self.decoding.encoding.as_deref()
    }
}

fn dialects() -> PossibleValuesParser {
    let mut names: Vec<&str> =
        FORMATS.iter().flat_map(|format| format.dialects).map(|it| it.name).collect();
    names.sort_unstable();
    names.dedup();
    PossibleValuesParser::new(names.into_iter().map(PossibleValue::new))
}

pub(super) struct Opened {
    pub(super) path: PathBuf,
    pub(super) document: Document,
    /// What the importer has to say.
    pub(super) diagnostics: Vec<Diagnostic>,
    /// The machine that the user has asked for by name.
    pub(super) machine: Option<NodeId>,
}

impl Opened {
    /// Opens a file, and says nothing about it yet.
    pub(super) fn quietly(path: &Path, options: &ReadOptions) -> Result<Self, FileError> {
        let Decoding { dialect, encoding } = &options.decoding;
        let dialect = dialect.as_deref().map(str::to_lowercase);
        let title = format!("Reading {}", disk::file_name(path));
        let Imported { document, diagnostics } =
            progress::during(&title, || disk::open(path, dialect.as_deref(), encoding.as_deref()))?;
        let machine = document
            .machine_named(options.machine.as_deref())
            .map_err(|it| FileError::new(path, it))?;
        let machine = machine.filter(|_| options.machine.is_some());
        Ok(Self { path: path.to_owned(), document, diagnostics, machine })
    }

    /// Opens a file, and passes on the importer's warnings.
    pub(super) fn new(path: &Path, options: &ReadOptions) -> Result<Self, FileError> {
        let opened = Self::quietly(path, options)?;
        opened.tell(&opened.diagnostics);
        Ok(opened)
    }

    /// Notes are left to `check`.
    pub(super) fn tell(&self, diagnostics: &[Diagnostic]) {
        let heard = diagnostics.iter().filter(|it| !check::is_silenced(&self.document, it));
        let locator = LazyCell::new(|| Locator::new(&self.document));
        for diagnostic in heard.filter(|it| it.severity < Severity::Note) {
            report::tell(&report::line(&self.path, Some(&locator), diagnostic));
        }
    }

    /// Says so if the first of several machines is taken.
    pub(super) fn tell_choice(&self) {
        if let (None, [first, others @ ..]) = (self.machine, &self.document.machines()[..])
            && !others.is_empty()
        {
            let others: Vec<String> = others.iter().map(|it| format!("`{}`", it.title())).collect();
            let message = format!(
                "taking the machine `{}`; --machine chooses among {}",
                first.title(),
                others.join(", ")
            );
            report::tell(&report::line(
                &self.path,
                None,
                &Diagnostic::note(codes::SEVERAL_MACHINES, message),
            ));
        }
    }

    /// The machine to work on. Passes on the warnings about it.
    pub(super) fn chart(&self) -> Chart {
        self.tell_choice();
        let chart = progress::during("Analysing", || Chart::new(&self.document, self.machine));
        self.tell(chart.diagnostics());
        chart
    }

    /// Those of the machine that was asked for, or else of every machine.
    pub(super) fn behaviour_warnings(&self) -> Vec<Diagnostic> {
        let mut machines: Vec<_> = self.document.machines().iter().map(|it| Some(it.id)).collect();
        if self.machine.is_some() || machines.is_empty() {
            machines = vec![self.machine];
        }
        let warnings = |it| check::of_behaviour(&self.document, &Chart::new(&self.document, it));
        progress::during("Analysing", || machines.into_iter().flat_map(warnings).collect())
    }

    /// Cuts the drawing down to the machine that was asked for, if any.
    pub(super) fn keep_chosen_machine(&mut self) -> Result<(), FileError> {
        let problem = |error: harelkit_model::EditError| FileError::new(&self.path, error.into());
        if let Some(frame) = self.machine {
            let is_kept = |id: NodeId| {
                self.document.is_within(id, frame) || self.document.is_within(frame, id)
            };
            let others =
                self.document.nodes().filter(|node| !is_kept(node.id)).map(|node| node.id.into());
            self.document.apply(harelkit_model::Edit::Delete(others.collect())).map_err(problem)?;
        }
        Ok(())
    }

    /// Does that, and gives every node a place.
    pub(super) fn lay_out(&mut self) -> Result<(), FileError> {
        self.keep_chosen_machine()?;
        let problem = |error: harelkit_model::EditError| FileError::new(&self.path, error.into());
        let edits =
            progress::during("Laying out", || harelkit_diagram::place_unplaced(&self.document));
        edits.into_iter().try_for_each(|edit| self.document.apply(edit)).map_err(problem)
    }
}
