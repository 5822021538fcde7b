//! `harelkit table`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;
use harelkit_model::chart::{EventId, VertexId};
use harelkit_model::matrix::{CellStatus, Gaps};
use harelkit_model::{Chart, Matrix};
use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::opened::Opened;
use super::{Failure, ReadOptions, progress, report, write_json};

#[derive(Args)]
pub(super) struct Table {
    file: PathBuf,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reading: ReadOptions,
}

#[derive(Serialize)]
struct Json<'a> {
    cells: Vec<Cell<'a>>,
}

#[derive(Serialize)]
struct Cell<'a> {
    state: &'a str,
    event: &'a str,
    status: CellStatus,
    #[serde(skip_serializing_if = "Option::is_none")]
    rank: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reason: Option<&'a str>,
}

impl Table {
    pub(super) fn run(&self, output: &mut dyn Write) -> Result<(), Failure> {
        let chart = Opened::new(&self.file, &self.reading)?.chart();
        let matrix = progress::during("Filling the matrix", || Matrix::new(&chart));
        let gaps = progress::during("Ranking the gaps", || Gaps::new(&chart, &matrix));
        let paths: Vec<String> = chart.vertices().map(|(id, _)| chart.path(id)).collect();
        if self.json {
            let cell = |(state, event, status): (VertexId, EventId, CellStatus)| Cell {
                state: &paths[state.index()],
                event: &chart[event],
                status,
                rank: None,
                reason: None,
            };
            let mut cells: Vec<Cell<'_>> = matrix.all_cells().map(cell).collect();
            for (index, suspect) in gaps.suspects.iter().enumerate() {
                let cell = &mut cells[suspect.column * matrix.events().len() + suspect.row];
                (cell.rank, cell.reason) = (Some(index + 1), Some(suspect.reason.as_str()));
            }
            return Ok(write_json(output, &Json { cells })?);
        }
        let headers: Vec<&str> =
            matrix.states().iter().map(|state| paths[state.index()].as_str()).collect();
        write_text(output, &chart, &matrix, &headers)?;
        for line in suspect_lines(&chart, &matrix, &gaps) {
            writeln!(output, "{}", report::harmless(&line))?;
        }
        Ok(())
    }
}

/// The ranked cells, the likeliest first.
pub(super) fn suspect_lines(chart: &Chart, matrix: &Matrix, gaps: &Gaps) -> Vec<String> {
    let line = |it| format!("probably forgotten: {}: {}", gaps.place(it, chart, matrix), it.reason);
    gaps.suspects.iter().map(line).collect()
}

/// Undefined cells are in capitals, to stand out without colour.
fn write_text(
    output: &mut dyn Write,
    chart: &Chart,
    matrix: &Matrix,
    headers: &[&str],
) -> io::Result<()> {
    let word = |row: usize, column: usize| match row.checked_sub(matrix.events().len()) {
        None if matrix.cell_status(row, column) == CellStatus::Undefined => "UNDEFINED",
        None => matrix.cell_status(row, column).keyword(),
        Some(index)
            if matrix
                .eventless_transitions(chart, matrix.eventless()[index], column)
                .is_empty() =>
        {
            ""
        }
        Some(_) => "transition",
    };
    let events = matrix.events().iter().map(|&event| chart[event].clone());
    let events: Vec<String> =
        events.chain(matrix.eventless().iter().map(|it| it.title())).collect();
    let width_of = |column: usize| {
        (0..events.len())
            .map(|row| word(row, column).len())
            .fold(headers[column].width(), usize::max)
    };
    let first = events.iter().map(|event| event.width()).max().unwrap_or(0);
    let widths: Vec<usize> =
        std::iter::once(first).chain((0..headers.len()).map(width_of)).collect();
    let mut write_row = |title: &str, cells: &mut dyn Iterator<Item = &str>| {
        let padded = |(text, width): (&str, &usize)| {
            format!("{text}{}", " ".repeat(width + 2 - text.width()))
        };
        let line: String = std::iter::once(title)
            .chain(cells.map(|cell| cell as &str))
            .zip(&widths)
            .map(padded)
            .collect();
        writeln!(output, "{}", line.trim_end().replace(char::is_control, " "))
    };
    write_row("", &mut headers.iter().copied())?;
    for (row, event) in events.iter().enumerate() {
        write_row(event, &mut (0..headers.len()).map(|column| word(row, column)))?;
    }
    writeln!(
        output,
        "\n{} of {} cells undefined",
        matrix.cell_count(CellStatus::Undefined),
        matrix.events().len() * headers.len()
    )
}
