//! Text whose cells are divided by commas, semicolons, tabs or bars.

use harelkit_model::{Diagnostic, codes};

use super::row::Row;

const SEPARATORS: [u8; 4] = [b',', b';', b'\t', b'|'];

/// A last line that no text has. It is a row of its own unless a quote is still open.
const END: &str = "\0";

/// Enough of a text to find its header in.
pub(super) fn beginning(text: &str) -> &str {
    &text[..text.floor_char_boundary(64 << 10)]
}

/// The first separator that gives the first rows the best `fit`, and that fit.
pub(super) fn best_fit(text: &str, fit: fn(&[Row]) -> usize) -> (u8, usize) {
    let text = beginning(text);
    let used = SEPARATORS.into_iter().filter(|it| *it == b',' || text.as_bytes().contains(it));
    used.rev().map(|it| (it, fit(&split(text, it)))).max_by_key(|it| it.1).unwrap_or_default()
}

/// The rows, by the separator that fits best.
pub(super) fn rows(text: &str, fit: fn(&[Row]) -> usize) -> Result<Vec<Row>, Diagnostic> {
    let mut rows = split(text, best_fit(text, fit).0);
    match rows.pop() {
        Some(last) if last.text(0) != END => {
            let column = last.cells.last().map_or(0, |it| it.0);
            Err(last.place(column, Diagnostic::error(codes::SYNTAX, "its `\"` is never closed")))
        }
        _ => Ok(rows),
    }
}

fn split(text: &str, separator: u8) -> Vec<Row> {
    let text = without_padding(text, char::from(separator)) + "\n" + END;
    let mut builder = csv::ReaderBuilder::new();
    builder.has_headers(false).flexible(true).delimiter(separator);
    let (mut rows, mut number) = (Vec::new(), 0);
    let (mut reader, mut record) = (builder.from_reader(text.as_bytes()), csv::StringRecord::new());
    // Reading rows of any length from valid text cannot fail.
    while let Ok(true) = reader.read_record(&mut record) {
        let (offset, line) = record.position().map_or((0, 1), |it| (it.byte(), it.line()));
        let skipped = text.bytes().skip(offset as usize).take_while(|&it| it == b'\n').count();
        number += 1 + skipped as u32;
        // The fence around a table that was copied from Markdown.
        if record.len() == 1 && record[0].starts_with("```") {
            continue;
        }
        let cells = record.iter().map(without_apostrophe).enumerate();
        rows.extend(Row::new(number, line as u32 + skipped as u32, cells));
    }
    rows
}

/// People type a space after a separator, which would hide the quote that opens a cell.
fn without_padding(text: &str, separator: char) -> String {
    let mut plain = String::with_capacity(text.len());
    let (mut is_quoted, mut starts_cell, mut may_quote) = (false, true, true);
    for letter in text.chars() {
        if starts_cell && letter == ' ' {
            continue;
        }
        let is_quote = letter == '"' && (is_quoted || may_quote);
        is_quoted ^= is_quote;
        starts_cell = !is_quoted && (letter == separator || letter == '\n');
        may_quote = starts_cell || is_quote;
        plain.push(letter);
    }
    plain
}

/// The one that keeps a spreadsheet from taking the text for a formula.
fn without_apostrophe(cell: &str) -> &str {
    let is_risky = |rest: &&str| rest.trim_start().starts_with(['=', '+', '-', '@', '\'']);
    cell.strip_prefix('\'').filter(is_risky).unwrap_or(cell)
}
