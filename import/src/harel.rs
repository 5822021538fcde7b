//! Harelkit's own file, whose grammar lives with the model.

use harelkit_model::source_map::{Role, SourceMap, Statement};
use harelkit_model::{Diagnostic, Element, native};

use crate::line_index::LineIndex;
use crate::size_precheck::{SizeCounter, Verdict};
use crate::{Format, Input, Reading};

pub(crate) const FORMAT: Format = Format {
    name: "harel",
    title: "Harelkit",
    extensions: &["harel"],
    dialects: &[],
    recognises,
    count,
    read,
};

fn recognises(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('#'));
    let after_key = lines.next().and_then(|line| line.strip_prefix("format"));
    after_key.is_some_and(|rest| rest.trim_start().starts_with('='))
}

/// An element is a table of its own, or in a list one in braces that starts with its id.
fn count(text: &str, counter: &mut SizeCounter<'_>) -> Verdict {
    let mut list = "";
    for line in text.lines().map(str::trim) {
        let is_header = line.starts_with("[[");
        let key = line.trim_start_matches(['[', ' ']).split([' ', '=', ']']).next();
        let key = key.filter(|it| matches!(*it, "node" | "arrow"));
        list = key.unwrap_or(if line.starts_with('[') { "" } else { list });
        let inline = || line.split('{').skip(1).filter(|it| it.trim_start().starts_with("id"));
        match list {
            "node" => counter.nodes(usize::from(is_header) + inline().count())?,
            "arrow" => counter.arrows(usize::from(is_header) + inline().count())?,
            _ => {}
        }
    }
    Ok(())
}

fn read(input: &Input<'_>) -> Result<Reading, Diagnostic> {
    let (document, offsets) = native::read(input.text)?;
    let index = LineIndex::new(input.text);
    let map = SourceMap { statements: tables(input.text, &offsets), ..SourceMap::default() };
    let lines = offsets.into_iter().map(|(element, at)| (element, index.line_of(at))).collect();
    Ok(Reading { document, lines, map, ..Reading::default() })
}

/// The text from each id, up to a table's header, an empty line or the next id.
fn tables(text: &str, ids: &[(Element, usize)]) -> Vec<Statement> {
    let mut ids = ids.to_vec();
    ids.sort_by_key(|it| it.1);
    let table = |(index, &(element, id)): (usize, &(Element, usize))| {
        let next = ids.get(index + 1).map_or(text.len(), |it| it.1);
        let rest = &text[id..next];
        let length =
            ["\n[", "\n\n"].iter().filter_map(|it| rest.find(it)).min().unwrap_or(rest.len());
        Statement::new(element, Role::Declaration, id..id + length)
    };
    ids.iter().enumerate().map(table).collect()
}
