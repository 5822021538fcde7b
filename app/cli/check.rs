//! `harelkit check`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use harelkit_model::matrix::Status;
use harelkit_model::{Chart, Diagnostic, Document, Element, Matrix, Severity};
use serde::Serialize;

use super::opened::Opened;
use super::{Failure, ReadOptions, report, write_json};

#[derive(Args)]
pub(super) struct Check {
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Also fail on warnings and undefined cells
    #[arg(long)]
    strict: bool,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ReadOptions,
}

/// What was found in one file.
struct Findings<'a> {
    path: &'a Path,
    document: Option<Document>,
    diagnostics: Vec<Diagnostic>,
    undefined_cells: usize,
}

#[derive(Serialize)]
struct Json<'a> {
    files: Vec<FileJson<'a>>,
}

#[derive(Serialize)]
struct FileJson<'a> {
    file: String,
    diagnostics: Vec<DiagnosticJson<'a>>,
    undefined_cells: usize,
}

#[derive(Serialize)]
struct DiagnosticJson<'a> {
    code: &'a str,
    severity: Severity,
    message: &'a str,
    line: Option<u32>,
    column: Option<u32>,
    node: Option<&'a str>,
    arrow: Option<&'a str>,
}

impl Check {
    pub(super) fn run(&self, output: &mut dyn Write) -> Result<(), Failure> {
        let all: Vec<Findings<'_>> = self.files.iter().map(|path| self.examine(path)).collect();
        let written = if self.json {
            write_json(output, &Json { files: all.iter().map(Findings::json).collect() })
        } else {
            all.iter().try_for_each(|findings| findings.write(output))
        };
        let fails = |it: &Findings<'_>| {
            it.count(Severity::Error) > 0
                || self.strict && it.count(Severity::Warning) + it.undefined_cells > 0
        };
        if all.iter().any(fails) { Err(Failure::Reported) } else { Ok(written?) }
    }

    fn examine<'a>(&self, path: &'a Path) -> Findings<'a> {
        let opened = match Opened::quietly(path, &self.reading) {
            Ok(opened) => opened,
            Err(error) => {
                return Findings {
                    path,
                    document: None,
                    diagnostics: vec![error.diagnostic],
                    undefined_cells: 0,
                };
            }
        };
        opened.tell_choice();
        let chart = Chart::new(&opened.document, opened.machine);
        let mut diagnostics = opened.diagnostics;
        diagnostics.extend_from_slice(chart.diagnostics());
        let undefined_cells = Matrix::new(&chart).count(Status::Undefined);
        Findings { path, document: Some(opened.document), diagnostics, undefined_cells }
    }
}

impl Findings<'_> {
    fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|it| it.severity == severity).count()
    }

    /// Diagnostics go to standard error, and the verdict to the output.
    fn write(&self, output: &mut dyn Write) -> std::io::Result<()> {
        for diagnostic in &self.diagnostics {
            report::tell(&report::line(self.path, self.document.as_ref(), diagnostic));
        }
        let counts = [
            (self.count(Severity::Error), "error"),
            (self.count(Severity::Warning), "warning"),
            (self.undefined_cells, "undefined cell"),
        ];
        let counts = counts
            .map(|(count, noun)| format!("{count} {noun}{}", if count == 1 { "" } else { "s" }));
        writeln!(output, "{}: {}", self.path.display(), counts.join(", "))?;
        output.flush()
    }

    fn json(&self) -> FileJson<'_> {
        let diagnostics = self.diagnostics.iter().map(|it| DiagnosticJson {
            code: it.code,
            severity: it.severity,
            message: &it.message,
            line: self
                .document
                .as_ref()
                .and_then(|document| document.line_of(it.place))
                .or(it.place.line),
            column: it.place.column,
            node: if let Some(Element::Node(id)) = it.place.element {
                Some(id.as_str())
            } else {
                None
            },
            arrow: if let Some(Element::Arrow(id)) = it.place.element {
                Some(id.as_str())
            } else {
                None
            },
        });
        let file = self.path.display().to_string();
        FileJson { file, diagnostics: diagnostics.collect(), undefined_cells: self.undefined_cells }
    }
}
