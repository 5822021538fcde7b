//! State transition tables, with states across and events down.
//!
//! `separated` and `workbook` turn a file into rows. `sheet` reads those that Harelkit exports, and
//! `cushion` those of the D library.

mod columns;
mod cushion;
mod map;
mod row;
mod separated;
mod sheet;
mod workbook;

use harelkit_model::{Diagnostic, codes};

use crate::size_precheck::{SizeCounter, Verdict};
use crate::{Dialect, Format, Input, Reading};
use row::Row;
pub(crate) use sheet::CORNER;
pub(crate) use workbook::is_workbook;

const OURS: &str = "harelkit";
pub(crate) const CUSHION: &str = "cushion";

const DIALECTS: &[Dialect] =
    &[Dialect { name: OURS, title: "Harelkit" }, Dialect { name: CUSHION, title: "cushion" }];

pub(crate) const CSV: Format = Format {
    name: "csv",
    title: "CSV table",
    extensions: &["csv", "tsv"],
    dialects: DIALECTS,
    recognises: |text| {
        let marks = cushion::MARKERS.iter().chain([&CORNER]);
        let beginning = separated::beginning(text).to_lowercase();
        marks.into_iter().any(|it| beginning.contains(it))
            && separated::best_fit(text, header_width).1 > 0
    },
    count,
    read: |input| interpret(&separated::rows(input.text, header_width)?, input),
};

/// Recognised by [`is_workbook`], since it is no text.
pub(crate) const XLSX: Format = Format {
    name: "xlsx",
    title: "Excel table",
    extensions: &["xlsx"],
    dialects: DIALECTS,
    recognises: |_| false,
    count: |_, _| Ok(()),
    read: read_workbook,
};

/// The first line with a mark is the header.
fn count(text: &str, counter: &mut SizeCounter<'_>) -> Verdict {
    let has_mark = |line: &&str| arrows_in(line) > 0 || line.contains(CORNER);
    let mut lines = text.lines().skip_while(|it| !has_mark(it));
    let separator = char::from(separated::best_fit(text, header_width).0);
    let header = lines.next().unwrap_or_default().split(separator);
    header.filter(|it| !it.trim().is_empty()).skip(1).try_for_each(|_| counter.nodes(1))?;
    lines.try_for_each(|line| counter.arrows(arrows_in(line)))
}

fn arrows_in(text: &str) -> usize {
    let ends_sign =
        |&(at, _): &(usize, &str)| !text[at..].starts_with('>') || text[..at].ends_with(['#', '-']);
    text.match_indices(['>', '▽', '→', '↳']).filter(ends_sign).count()
}

/// Each arrow and line of a body repeats the title of its row.
fn count_cells(rows: &[Row]) -> Verdict {
    let mut counter = SizeCounter::default();
    counter.nodes(rows[0].cells.len() - 1)?;
    for row in &rows[1..] {
        counter.arrows(row.cells.iter().map(|it| arrows_in(&it.1)).sum())?;
        counter
            .copies(row.cells.iter().map(|it| it.1.lines().count()).sum(), row.cells[0].1.len())?;
    }
    Ok(())
}

/// Takes the first worksheet that holds a table.
fn read_workbook(input: &Input<'_>) -> Result<Reading, Diagnostic> {
    let mut sheets =
        workbook::sheets(input.bytes)?.into_iter().filter(|it| header_width(&it.1) > 0);
    let (first, rows) = sheets.next().ok_or_else(no_header)?;
    let mut reading = interpret(&rows, input)?;
    reading.diagnostics.extend(sheets.map(|(name, _)| {
        let message =
            format!("the table on the sheet `{name}` is left out: only `{first}` is read");
        Diagnostic::warning(codes::FURTHER_TABLE, message)
    }));
    Ok(reading)
}

/// The number of cells in the header, which is 0 if there is none.
fn header_width(rows: &[Row]) -> usize {
    let header = sheet::header(rows).or_else(|| cushion::header(rows));
    header.map_or(0, |index| rows[index].cells.len())
}

fn interpret(rows: &[Row], input: &Input<'_>) -> Result<Reading, Diagnostic> {
    let detected = if sheet::header(rows).is_some() { OURS } else { CUSHION };
    let dialect = input.options.dialect.map_or(Ok(detected), |name| CSV.dialect_named(name))?;
    let header = if dialect == OURS { sheet::header(rows) } else { cushion::header(rows) };
    let rows = &rows[header.ok_or_else(no_header)?..];
    count_cells(rows)?;
    let parts = if dialect == OURS { sheet::read(rows)? } else { cushion::read(rows, input)? };
    Ok(Reading { dialect: Some(dialect), ..parts.finish()? })
}

fn no_header() -> Diagnostic {
    let message = format!(
        "no row of states was found: in cushion's tables a title is followed by states that start \
         with `#>` or `▽`, and Harelkit's own start with `{}`",
        CORNER
    );
    Diagnostic::error(codes::SYNTAX, message)
}
