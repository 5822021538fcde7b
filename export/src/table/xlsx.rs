//! The sheet as an Excel workbook, coloured by status and with frozen headers.

use harelkit_model::matrix::CellStatus;
use harelkit_model::{Diagnostic, codes};
use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError,
};

use super::sheet::{self, Cell};
use crate::{Category, Output, Request, Target};

pub(crate) const TARGET: Target = Target {
    name: "xlsx",
    title: "Excel",
    category: Category::Table,
    extension: "xlsx",
    features: &[],
    write,
};

const MAX_COLUMNS: usize = 16_384;
/// In points.
const LINE_HEIGHT: f64 = 15.0;
const TALLEST_ROW: f64 = 409.0;

fn write(request: &Request<'_>) -> Result<Output, Diagnostic> {
    let chart = super::chart(request)?;
    let refusal = |cause: String| {
        Diagnostic::error(
            codes::LIMIT,
            format!("a workbook cannot hold this machine, but CSV can: {cause}"),
        )
    };
    let rows = sheet::rows(request.document, &chart);
    if rows[0].len() > MAX_COLUMNS {
        return Err(refusal(format!("it needs {} columns of {MAX_COLUMNS}", rows[0].len())));
    }
    let bytes = workbook(&rows).map_err(|error| refusal(error.to_string()))?;
    Ok(Output::single(request, "xlsx", bytes))
}

fn workbook(rows: &[Vec<Cell>]) -> Result<Vec<u8>, XlsxError> {
    let mut workbook = Workbook::new();
    // The same document must give the same bytes.
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&created));
    matrix(workbook.add_worksheet().set_name("Matrix")?, rows)?;
    let legend = workbook.add_worksheet().set_name("Legend")?;
    for (row, &status) in (0..).zip(CellStatus::ALL) {
        legend.write_string_with_format(row, 0, status.keyword(), &format(fill(status)))?;
        legend.write_string(row, 1, status.meaning())?;
    }
    legend.set_column_width(0, 16)?.set_column_width(1, 60)?;
    workbook.save_to_buffer()
}

fn matrix(sheet: &mut Worksheet, rows: &[Vec<Cell>]) -> Result<(), XlsxError> {
    let (header, plain) = (format(0xe4_e7ec).set_bold(), format(0xff_ffff));
    let coloured: Vec<_> = CellStatus::ALL.iter().map(|&status| format(fill(status))).collect();
    let mut widths = vec![12; rows[0].len()];
    for (row, cells) in (0..).zip(rows) {
        // LibreOffice does not fit a row to its lines by itself.
        let lines = cells.iter().map(|cell| cell.text.lines().count()).max().unwrap_or(0);
        if lines > 1 {
            sheet.set_row_height(row, (LINE_HEIGHT * lines as f64).min(TALLEST_ROW))?;
        }
        for ((column, cell), width) in (0..).zip(cells).zip(&mut widths) {
            let format = match cell.status {
                _ if row == 0 || column == 0 => &header,
                Some(status) => &coloured[status as usize],
                None => &plain,
            };
            sheet.write_string_with_format(row, column, &cell.text, format)?;
            *width =
                cell.text.lines().map(|line| line.chars().count() + 2).fold(*width, usize::max);
        }
    }
    for (column, width) in (0..).zip(widths) {
        sheet.set_column_width(column, width.min(44) as f64)?;
    }
    sheet.set_freeze_panes(1, 1).map(drop)
}

/// The number format `@` keeps a cell text even after it has been edited.
fn format(fill: u32) -> Format {
    let text = Format::new().set_num_format("@").set_text_wrap().set_align(FormatAlign::Top);
    text.set_background_color(fill).set_border(FormatBorder::Thin).set_border_color(0xd0_d5dd)
}

fn fill(status: CellStatus) -> u32 {
    match status {
        CellStatus::Handled => 0xd3_f0dc,
        CellStatus::Inherited => 0xd6_e4fd,
        CellStatus::Partial => 0xe6_dcfb,
        CellStatus::Conflict => 0xf8_a9a3,
        CellStatus::Ignored => 0xf2_f4f7,
        CellStatus::Forbidden => 0xfd_d9d7,
        CellStatus::OtherRegion => 0xcd_eef0,
        CellStatus::Deferred => 0xe9_e4d4,
        _ => 0xfd_ecc0,
    }
}
