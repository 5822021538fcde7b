//! State transition tables, with states across and events down.
//!
//! `separated` and `workbook` turn a file into rows. `sheet` reads those that Harelkit exports, and
//! `cushion` those of the D library.

mod cushion;
mod map;
mod row;
mod separated;
mod sheet;
mod workbook;

use harelkit_model::Diagnostic;

use crate::{Dialect, Format, Input, Reading};
use row::Row;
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
        let has_mark = cushion::MARKERS.iter().chain([&sheet::CORNER]).any(|it| text.contains(it));
        has_mark && separated::rows(text, header_width).is_ok_and(|it| header_width(&it) > 0)
    },
    read: |input| interpret(&separated::rows(input.text, header_width)?, input),
};

/// Recognised by [`is_workbook`], since it is no text.
pub(crate) const XLSX: Format = Format {
    name: "xlsx",
    title: "Excel table",
    extensions: &["xlsx"],
    dialects: DIALECTS,
    recognises: |_| false,
    read: read_workbook,
};

/// Takes the first worksheet that holds a table.
fn read_workbook(input: &Input<'_>) -> Result<Reading, Diagnostic> {
    let mut sheets =
        workbook::sheets(input.bytes)?.into_iter().filter(|it| header_width(&it.1) > 0);
    let (first, rows) = sheets.next().ok_or_else(no_header)?;
    let mut reading = interpret(&rows, input)?;
    reading.diagnostics.extend(sheets.map(|(name, _)| {
        let message =
            format!("the table on the sheet `{name}` is left out: only `{first}` is read");
        Diagnostic::warning("further-table", message)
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
    let parts = if dialect == OURS {
        sheet::read(&rows[sheet::header(rows).ok_or_else(no_header)?..])?
    } else {
        cushion::read(&rows[cushion::header(rows).ok_or_else(no_header)?..], input)?
    };
    Ok(Reading { dialect: Some(dialect), ..parts.finish()? })
}

fn no_header() -> Diagnostic {
    let message = format!(
        "no row of states was found: in cushion's tables a title is followed by states that start \
         with `#>` or `▽`, and Harelkit's own start with `{}`",
        sheet::CORNER
    );
    Diagnostic::error("syntax", message)
}
