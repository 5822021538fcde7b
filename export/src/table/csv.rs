//! The sheet as comma-separated values.

use harelkit_model::{Diagnostic, codes};

use super::sheet::{self, Cell};
use crate::{Category, Output, Request, Target};

pub(crate) const TARGET: Target = Target {
    name: "csv",
    title: "CSV",
    category: Category::Table,
    extension: "csv",
    features: &[],
    write,
};

/// Without it, Excel reads the file in a legacy encoding.
const BYTE_ORDER_MARK: &str = "\u{feff}";

fn write(request: &Request<'_>) -> Result<Output, Diagnostic> {
    let failure =
        |cause: String| Diagnostic::error(codes::EXPORT, format!("no CSV is written: {cause}"));
    let mut writer = csv::Writer::from_writer(Vec::from(BYTE_ORDER_MARK));
    for row in sheet::rows(request.document, &super::chart(request)?) {
        writer.write_record(row.into_iter().map(as_text)).map_err(|it| failure(it.to_string()))?;
    }
    let bytes = writer.into_inner().map_err(|it| failure(it.to_string()))?;
    Ok(Output::single(request, "csv", bytes))
}

/// An apostrophe keeps a spreadsheet from taking the text for a formula.
fn as_text(cell: Cell) -> String {
    let is_risky = cell.text.trim_start().starts_with(['=', '+', '-', '@', '\'']);
    if is_risky { format!("'{}", cell.text) } else { cell.text }
}
