//! Harelkit's own file, whose grammar lives with the model.

use harelkit_model::{Diagnostic, native};

use crate::text::LineIndex;
use crate::{Format, Input, Reading};

pub(crate) const FORMAT: Format = Format {
    name: "harel",
    title: "Harelkit",
    extensions: &["harel"],
    dialects: &[],
    recognises,
    read,
};

fn recognises(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim).filter(|it| !it.is_empty() && !it.starts_with('#'));
    let after_key = lines.next().and_then(|line| line.strip_prefix("format"));
    after_key.is_some_and(|rest| rest.trim_start().starts_with('='))
}

fn read(input: &Input<'_>) -> Result<Reading, Diagnostic> {
    let (document, offsets) = native::read(input.text)?;
    let index = LineIndex::new(input.text);
    let lines = offsets.into_iter().map(|(element, at)| (element, index.line_of(at))).collect();
    Ok(Reading { document, diagnostics: Vec::new(), dialect: None, lines })
}
