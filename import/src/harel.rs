//! Harelkit's own file, whose grammar lives with the model.

use harelkit_model::{Diagnostic, native};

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
    let lines = offsets.into_iter().map(|(element, at)| (element, index.line_of(at))).collect();
    Ok(Reading { document, diagnostics: Vec::new(), dialect: None, lines })
}
