//! `harelkit check`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::Args;
use harelkit_import::Envelope;
use harelkit_import::locator::Locator;
use harelkit_model::matrix::{CellStatus, Gaps};
use harelkit_model::{Chart, Diagnostic, Document, Element, Matrix, Severity, check, codes};
use serde::Serialize;

use super::opened::Opened;
use super::{Failure, ReadOptions, progress, report, table, write_json};

/// Of each status, `--strict` names so many cells.
const MAX_CELLS_NAMED: usize = 10;

#[derive(Args)]
pub(super) struct Check {
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Also fail on warnings and undefined cells, and list undefined and partial cells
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
    /// Empty if there is nothing to show of it.
    text: String,
    diagnostics: Vec<Diagnostic>,
    undefined_cells: usize,
    suspects: Vec<SuspectJson>,
    /// A line for each ranked cell, and those that `--strict` adds.
    open_cells: Vec<String>,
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
    ranked_cells: &'a [SuspectJson],
}

#[derive(Serialize)]
struct SuspectJson {
    state: String,
    event: String,
    rank: usize,
    reason: String,
}

#[derive(Serialize)]
struct DiagnosticJson<'a> {
    code: &'a str,
    severity: Severity,
    message: &'a str,
    #[serde(flatten)]
    location: report::Location,
    node: Option<&'a str>,
    arrow: Option<&'a str>,
    fix: Option<&'a str>,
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
                // A pipe cannot be read a second time.
                let has_line = error.diagnostic.place.line.is_some() && path.is_file();
                let is_shown = has_line && error.diagnostic.code != codes::LIMIT;
                let bytes = is_shown.then(|| std::fs::read(path).ok()).flatten();
                return Findings {
                    path,
                    document: None,
                    text: bytes.map(|it| self.text_of(&it)).unwrap_or_default(),
                    diagnostics: vec![error.diagnostic],
                    undefined_cells: 0,
                    suspects: Vec::new(),
                    open_cells: Vec::new(),
                };
            }
        };
        opened.tell_choice();
        let Opened { document, mut diagnostics, machine, .. } = opened;
        diagnostics.retain(|it| !check::is_silenced(&document, it));
        let (gaps, matrix, chart) = progress::during("Checking", || {
            let chart = Chart::new(&document, machine);
            diagnostics.extend(check::run(&document, &chart));
            let matrix = Matrix::new(&chart);
            (Gaps::new(&chart, &matrix), matrix, chart)
        });
        let suspects = gaps.suspects.iter().zip(1..).map(|(it, rank)| SuspectJson {
            state: chart.path(it.state),
            event: chart[matrix.events()[it.row]].clone(),
            rank,
            reason: it.reason.clone(),
        });
        let ranked = table::suspect_lines(&chart, &matrix, &gaps)
            .into_iter()
            .map(|it| format!("{}: {it}", path.display()));
        let listed =
            [CellStatus::Undefined, CellStatus::Partial].into_iter().filter(|_| self.strict);
        let source = document.source().filter(|_| !diagnostics.is_empty());
        Findings {
            path,
            text: source.map(|it| self.text_of(&it.bytes)).unwrap_or_default(),
            diagnostics,
            undefined_cells: matrix.cell_count(CellStatus::Undefined),
            suspects: suspects.collect(),
            open_cells: ranked
                .chain(listed.flat_map(|it| name_cells(path, &chart, &matrix, it)))
                .collect(),
            document: Some(document),
        }
    }

    fn text_of(&self, bytes: &[u8]) -> String {
        let opened = (!self.json).then(|| Envelope::open(bytes, self.reading.encoding()).ok());
        opened.flatten().map(|it| it.0.into_owned()).unwrap_or_default()
    }
}

fn name_cells(path: &Path, chart: &Chart, matrix: &Matrix, status: CellStatus) -> Vec<String> {
    let (start, rows) =
        (format!("{}: {}", path.display(), status.keyword()), matrix.events().len());
    let cells = matrix.all_cells().enumerate().filter(|it| it.1.2 == status);
    let named = cells.take(MAX_CELLS_NAMED).map(|(index, (state, event, _))| {
        let case = matrix.missing_case(chart, index % rows, index / rows);
        let case = case.map(|it| format!(" does nothing {it}")).unwrap_or_default();
        let combination = matrix.combination(index % rows, index / rows);
        let case = combination.map_or(case, |it| format!(": {}", it.words(chart)));
        format!("{start}: `{}` in `{}`{case}", chart[event], chart.path(state))
    });
    let others = matrix.cell_count(status).saturating_sub(MAX_CELLS_NAMED);
    named
        .chain((others > 0).then(|| format!("{start}: {others} more, which `table` shows")))
        .collect()
}

impl Findings<'_> {
    fn count(&self, severity: Severity) -> usize {
        self.diagnostics.iter().filter(|it| it.severity == severity).count()
    }

    /// Diagnostics go to standard error, and the verdict to the output.
    fn write(&self, output: &mut dyn Write) -> std::io::Result<()> {
        let lines: Vec<&str> = self.text.lines().collect();
        let locator = self.locator();
        for diagnostic in &self.diagnostics {
            report::tell(&report::excerpt(self.path, locator.as_ref(), &lines, diagnostic));
        }
        self.open_cells.iter().for_each(|line| report::tell(&report::harmless(line)));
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

    fn locator(&self) -> Option<Locator<'_>> {
        self.document.as_ref().filter(|_| !self.diagnostics.is_empty()).map(Locator::new)
    }

    fn json(&self) -> FileJson<'_> {
        let locator = self.locator();
        let diagnostics = self.diagnostics.iter().map(|it| DiagnosticJson {
            code: it.code,
            severity: it.severity,
            message: &it.message,
            location: report::Location::of(locator.as_ref(), it),
            fix: it.fix.as_ref().map(|fix| fix.title.as_str()),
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
        FileJson {
            file,
            diagnostics: diagnostics.collect(),
            undefined_cells: self.undefined_cells,
            ranked_cells: &self.suspects,
        }
    }
}
