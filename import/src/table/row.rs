//! The cells of a table, whatever file they came from.

use harelkit_model::{Diagnostic, codes};

/// A row that has some text.
#[derive(Debug)]
pub(super) struct Row {
    /// Counted from 1, as a spreadsheet shows it.
    pub(super) number: u32,
    /// Where it starts in a text file, whose cells may have several lines. Else its number.
    pub(super) line: u32,
    /// Those that have text, trimmed, each with its column, from left to right.
    pub(super) cells: Vec<(usize, String)>,
}

impl Row {
    pub(super) fn new<Text: AsRef<str>>(
        number: u32,
        line: u32,
        cells: impl Iterator<Item = (usize, Text)>,
    ) -> Option<Self> {
        let cells = cells.map(|(column, text)| (column, text.as_ref().trim().to_owned()));
        let mut cells: Vec<_> = cells.filter(|it| !it.1.is_empty()).collect();
        cells.sort_by_key(|it| it.0);
        (!cells.is_empty()).then_some(Self { number, line, cells })
    }

    pub(super) fn text(&self, column: usize) -> &str {
        self.cells.binary_search_by_key(&column, |it| it.0).map_or("", |it| &self.cells[it].1)
    }

    pub(super) fn right_of(&self, column: usize) -> impl Iterator<Item = (usize, &str)> {
        self.cells.iter().filter(move |it| it.0 > column).map(|it| (it.0, it.1.as_str()))
    }

    /// Names the cell that a problem is in.
    pub(super) fn place(&self, column: usize, mut problem: Diagnostic) -> Diagnostic {
        problem.message = format!("cell {}{}: {problem}", letters(column), self.number);
        problem.at_line(self.line)
    }

    /// For text that is in no state's column or no event's row.
    pub(super) fn stray(&self, column: usize, missing: &str) -> Diagnostic {
        let message = format!("this is left out, since it has no {missing}");
        self.place(column, Diagnostic::warning(codes::STRAY_CELL, message))
    }
}

fn letters(column: usize) -> String {
    let before = (column / 26).checked_sub(1).map(letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (column % 26) as u8))
}
