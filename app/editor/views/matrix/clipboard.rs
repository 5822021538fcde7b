//! Cells as tab-separated text, which spreadsheets exchange too.

use harelkit_model::matrix::{self, Address, Entry, Targets};

use super::change;
use super::table::{Spot, Table};
use super::view::View;
use crate::editor::workspace::OpenDocument;

impl View {
    /// The cell that many rows and columns from the top left of the selection.
    fn offset(&self, down: usize, right: usize) -> Spot {
        let (lanes, events) = if self.is_transposed { (down, right) } else { (right, down) };
        Spot { event: self.events().start() + events, lane: self.lanes().start() + lanes }
    }

    /// The rows and columns of the selection.
    fn extent(&self) -> (usize, usize) {
        let (events, lanes) = (self.events().count(), self.lanes().count());
        if self.is_transposed { (lanes, events) } else { (events, lanes) }
    }
}

pub(super) fn copy(view: &View, table: &Table, open: &OpenDocument) -> String {
    let (rows, columns) = view.extent();
    let spots = (0..rows * columns).map(|it| view.offset(it / columns, it % columns));
    let cells: Vec<Address> = spots.filter_map(|spot| table.address(spot)).collect();
    let targets = Targets::new(open.document(), open.machine());
    let field = |entry: &Entry| match entry.text(&targets) {
        // An empty line would not count as a row.
        text if text.contains(['\n', '\t', '"']) || text.is_empty() && columns == 1 => {
            format!("\"{}\"", text.replace('"', "\"\""))
        }
        text => text,
    };
    let fields: Vec<String> = matrix::read(open.document(), &cells).iter().map(field).collect();
    fields.chunks(columns).map(|row| row.join("\t")).collect::<Vec<_>>().join("\n")
}

/// Repeats the text until it fills the selection. A block that is larger goes beyond it.
pub(super) fn paste(
    text: &str,
    view: &View,
    table: &Table,
    open: &mut OpenDocument,
) -> Result<(), String> {
    let (targets, notation) =
        (Targets::new(open.document(), open.machine()), open.document().settings().notation);
    let mut reader = csv::ReaderBuilder::new();
    let mut block: Vec<Vec<Entry>> = Vec::new();
    for record in reader
        .delimiter(b'\t')
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes())
        .records()
    {
        let record = record.map_err(|error| error.to_string())?;
        let entries = record.iter().map(|field| Entry::parse(field, &targets, notation));
        block.push(entries.collect::<Result<_, _>>().map_err(|error| error.to_string())?);
    }
    let (rows, columns) = view.extent();
    let mut cells = Vec::new();
    for (down, entries) in block.iter().cycle().take(rows.max(block.len())).enumerate() {
        for (right, entry) in entries.iter().cycle().take(columns.max(entries.len())).enumerate() {
            cells.extend(table.address(view.offset(down, right)).map(|cell| (cell, entry.clone())));
        }
    }
    change::write(open, &cells).map_err(|error| error.to_string())?;
    open.commit("Paste Cells");
    Ok(())
}
