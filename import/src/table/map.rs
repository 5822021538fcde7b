//! The map beside a cushion table, which gives the D code for each line of a cell.

use std::collections::{BTreeMap, HashMap};
use std::io::ErrorKind;

use harelkit_model::{Binding, Diagnostic, codes, fold_space};

use super::row::Row;
use super::separated;
use crate::{Input, text};

/// Code by the line that it replaces. Empty if there is no map.
pub(super) fn read(input: &Input<'_>, problems: &mut Vec<Diagnostic>) -> HashMap<String, String> {
    let stem = input.file_name.rsplit_once('.').map_or(input.file_name, |it| it.0);
    let stem =
        stem.rsplit_once('.').filter(|it| it.1.eq_ignore_ascii_case("stm")).map_or(stem, |it| it.0);
    let name = format!("{stem}.map.csv");
    let mut faults = Vec::new();
    let rows = match input.options.read_neighbour.map(|read| read(&name)) {
        None => Ok(Vec::new()),
        Some(Err(cause)) if cause.kind() == ErrorKind::NotFound => Ok(Vec::new()),
        Some(Err(cause)) => Err(Diagnostic::error(codes::FILE, cause.to_string())),
        Some(Ok(bytes)) => rows(&bytes, input.options.encoding, &mut faults),
    };
    let mut map = HashMap::new();
    for row in rows.map_err(|fault| faults.push(fault)).unwrap_or_default() {
        match &row.cells[..] {
            [_] => {}
            [(_, line), (_, code)] => drop(map.insert(fold_space(line), code.clone())),
            cells => {
                let message = "this row is left out: code with a comma needs quotes around it";
                faults.push(row.place(cells[2].0, Diagnostic::warning(codes::STRAY_CELL, message)));
            }
        }
    }
    problems.extend(faults.into_iter().map(|fault| {
        let line = fault.place.line.map(|it| format!(", line {it}")).unwrap_or_default();
        Diagnostic::new(fault.severity, fault.code, format!("{name}{line}: {fault}"))
    }));
    map
}

fn rows(
    bytes: &[u8],
    encoding: Option<&str>,
    faults: &mut Vec<Diagnostic>,
) -> Result<Vec<Row>, Diagnostic> {
    if bytes.trim_ascii().is_empty() {
        return Ok(Vec::new());
    }
    let (text, warnings) =
        text::decode(bytes, encoding.filter(|_| str::from_utf8(bytes).is_err()))?;
    faults.extend(warnings);
    separated::rows(&text, |rows| rows.iter().filter(|it| it.cells.len() == 2).count())
}

pub(super) fn binding(hook: &str, code: &str) -> Binding {
    let hook = hook.to_owned();
    match plain_call(code) {
        Some(name) => Binding { hook, identifier: name.to_owned(), ..Binding::default() },
        None => {
            let code = BTreeMap::from([("d".to_owned(), code.to_owned())]);
            Binding { hook, code, ..Binding::default() }
        }
    }
}

/// The function in `startMusic();`.
pub(super) fn plain_call(code: &str) -> Option<&str> {
    let call = code.trim_end_matches(';').trim_end().strip_suffix(')')?;
    let name = call.trim_end().strip_suffix('(')?.trim_end();
    let is_name = name.starts_with(|it: char| !it.is_ascii_digit())
        && name.chars().all(|it| it.is_alphanumeric() || it == '_');
    is_name.then_some(name)
}
