//! The matrix as a spreadsheet, and the whole machine as a page of documentation.

mod asciidoc;
mod csv;
mod markdown;
mod page;
mod sheet;
mod xlsx;

use harelkit_model::{Chart, Diagnostic};

pub(crate) use self::csv::TARGET as CSV;
use crate::Request;
pub(crate) use asciidoc::TARGET as ASCIIDOC;
pub(crate) use markdown::TARGET as MARKDOWN;
pub(crate) use xlsx::TARGET as XLSX;

fn chart(request: &Request<'_>) -> Result<Chart, Diagnostic> {
    Ok(Chart::new(request.document, request.document.machine_named(request.machine)?))
}
