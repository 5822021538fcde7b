//! The line `activity fetch user -> loaded, missing else failed` in a body.

use super::span::{self, Span};
use crate::Notation;

/// Its names are as written.
#[derive(Debug, PartialEq, Eq)]
pub struct ActivityLine<'a> {
    pub name: &'a str,
    /// The events that it can end with.
    pub results: Vec<&'a str>,
    /// The one that is sent if it fails.
    pub failure: Option<&'a str>,
}

impl<'a> ActivityLine<'a> {
    /// Any other line is behaviour or a description.
    pub fn parse(line: &'a str) -> Option<Self> {
        let text = line.trim().strip_prefix("activity ")?;
        let mask = span::mask(text, Notation::Standard);
        let arrow = mask.find("->").filter(|_| !mask.contains(['/', '[', '(']))?;
        let end = mask[arrow..].find(" else ").map(|it| arrow + it);
        let list = arrow + "->".len()..end.unwrap_or(text.len());
        let results = Span::new(&text[list.clone()], &mask[list]).split(",");
        let line = Self {
            name: text[..arrow].trim(),
            results: results.iter().map(|it| it.text).collect(),
            failure: end.map(|it| text[it + " else ".len()..].trim()),
        };
        (!line.name.is_empty() && line.events().all(|it| !it.is_empty())).then_some(line)
    }

    pub fn events(&self) -> impl Iterator<Item = &'a str> {
        self.results.iter().copied().chain(self.failure)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_line_counts() {
        let line =
            ActivityLine::parse("activity fetch user -> loaded, `a, b` else gave up").unwrap();
        assert_eq!(line.name, "fetch user");
        assert_eq!(line.events().collect::<Vec<_>>(), ["loaded", "`a, b`", "gave up"]);
        for other in ["activity is low", "activity -> x", "activity x ->", "activity seen / a->b()"]
        {
            assert_eq!(ActivityLine::parse(other), None, "{other}");
        }
    }
}
