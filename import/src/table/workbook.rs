//! The text in the cells of an xlsx workbook.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{Cursor, Read};

use harelkit_model::{Diagnostic, codes};
use zip::ZipArchive;

use super::row::Row;
use crate::size_precheck;
use crate::text::{self, UNPACKED_LIMIT};
use crate::xml::{Element, Tree};

const WORKBOOK: &str = "xl/workbook.xml";
const RELATIONS: &str = "xl/_rels/workbook.xml.rels";

/// Also true for one that is cut short, so that it is reported as damaged.
pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04")
        && bytes.windows(WORKBOOK.len()).any(|it| it == WORKBOOK.as_bytes())
}

/// The name and the rows of each worksheet.
pub(super) fn sheets(bytes: &[u8]) -> Result<Vec<(String, Vec<Row>)>, Diagnostic> {
    let archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut package = Package { archive, room: UNPACKED_LIMIT << 20, strings: Vec::new() };
    let (workbook, relations) = (package.part(WORKBOOK)?, package.part(RELATIONS)?);
    let (workbook, relations) = (parse(&workbook)?, parse(&relations)?);
    let mut worksheets = HashMap::new();
    for relation in relations.root().children() {
        let [id, kind, target] =
            ["Id", "Type", "Target"].map(|it| relation.attribute(it).unwrap_or_default());
        let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
        if kind.ends_with("/worksheet") {
            worksheets.insert(id, path);
        } else if kind.ends_with("/sharedStrings") {
            let part = package.part(&path)?;
            package.strings = parse(&part)?.root().children_named("si").map(string).collect();
        }
    }
    let mut sheets = Vec::new();
    for sheet in workbook.root().descendants().filter(|it| it.name() == "sheet") {
        if let Some(path) = sheet.prefixed_attribute("id").and_then(|it| worksheets.get(it)) {
            let name = sheet.attribute("name").unwrap_or_default().to_owned();
            sheets.push((name, package.rows(path)?));
        }
    }
    Ok(sheets)
}

struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    /// How many more bytes may be unpacked. A shared string counts each time that it is used.
    room: u64,
    strings: Vec<String>,
}

impl Package<'_> {
    fn spend(&mut self, length: usize) -> Result<(), Diagnostic> {
        self.room = self.room.checked_sub(length as u64).ok_or_else(|| {
            let message =
                format!("the file unpacks to more than the limit of {UNPACKED_LIMIT} MiB");
            Diagnostic::error(codes::LIMIT, message)
        })?;
        Ok(())
    }

    fn part(&mut self, path: &str) -> Result<String, Diagnostic> {
        let missing = |cause| damaged(format!("{path}: {cause}"));
        let stated = self.archive.by_name(path).map_err(missing)?.size();
        self.spend(usize::try_from(stated).unwrap_or(usize::MAX))?;
        let mut bytes = Vec::new();
        let file = self.archive.by_name(path).map_err(missing)?;
        if file.take(stated + 1).read_to_end(&mut bytes).map_err(damaged)? as u64 > stated {
            return Err(damaged(format!("{path} is longer than it says")));
        }
        let (text, _) = text::decode(&bytes, None).map_err(damaged)?;
        self.spend(text.len().saturating_sub(bytes.len()))?;
        size_precheck::run(&text, |text, counter| counter.tags(text, &[], &[]))?;
        Ok(text.into_owned())
    }

    fn rows(&mut self, path: &str) -> Result<Vec<Row>, Diagnostic> {
        let part = self.part(path)?;
        let tree = parse(&part)?;
        let (mut rows, mut number) = (Vec::new(), 0_u32);
        for row in tree.root().children_named("sheetData").flat_map(Element::children) {
            let stated = row.attribute("r").and_then(|it| it.parse().ok());
            number = stated.unwrap_or(number.saturating_add(1));
            let mut cells: Vec<(usize, String)> = Vec::new();
            for cell in row.children_named("c") {
                let next = cells.last().map_or(0, |it| it.0 + 1);
                let text = self.value(cell)?;
                self.spend(text.len())?;
                cells.push((cell.attribute("r").and_then(column_of).unwrap_or(next), text));
            }
            rows.extend(Row::new(number, number, cells.into_iter()));
        }
        Ok(rows)
    }

    /// A formula gives the value that was last worked out for it.
    fn value(&self, cell: Element<'_>) -> Result<String, Diagnostic> {
        let value = cell.child("v").map_or("", |it| it.text().value);
        Ok(match cell.attribute("t") {
            Some("inlineStr") => cell.child("is").map(string).unwrap_or_default(),
            _ if value.is_empty() => String::new(),
            Some("s") => {
                let shared = value.trim().parse().ok().and_then(|it: usize| self.strings.get(it));
                shared.cloned().ok_or_else(|| damaged(format!("it has no string {value}")))?
            }
            Some("b") => (value == "1").to_string(),
            _ => unescape(value),
        })
    }
}

fn parse(part: &str) -> Result<Tree<'_>, Diagnostic> {
    Tree::parse(part).map_err(damaged)
}

fn damaged(cause: impl Display) -> Diagnostic {
    Diagnostic::error(codes::SYNTAX, format!("the workbook is damaged: {cause}"))
}

/// The column of a cell such as `AB7`, counted from 0.
fn column_of(reference: &str) -> Option<usize> {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(3);
    letters.fold(0_usize, |sum, it| sum * 26 + usize::from(it - b'A') + 1).checked_sub(1)
}

/// The runs of a text, without the readings that Excel keeps for Japanese.
fn string(item: Element<'_>) -> String {
    let runs = item.children_named("r").filter_map(|it| it.child("t"));
    let text: String = item.children_named("t").chain(runs).map(|it| it.text().value).collect();
    unescape(&text)
}

/// `_x000D_` stands for a character that XML cannot hold.
fn unescape(mut text: &str) -> String {
    let mut plain = String::new();
    while let Some((before, after)) = text.split_once("_x") {
        let digits = after.get(..5).and_then(|it| it.strip_suffix('_'));
        let letter = digits.and_then(|it| char::from_u32(u32::from_str_radix(it, 16).ok()?));
        plain += before;
        plain += &letter.map_or_else(|| "_x".to_owned(), String::from);
        text = if letter.is_some() { &after[5..] } else { after };
    }
    (plain + text).replace("\r\n", "\n").replace('\r', "\n")
}
