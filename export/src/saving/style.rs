//! The habits of a file's author, which new statements follow.

use std::collections::HashMap;

use harelkit_model::Element;
use harelkit_model::source_map::{MentionKind, Span, Statement};

use super::indexed::Indexed;

pub(super) struct Style<'a> {
    /// One level of indentation.
    pub(super) indent: Option<&'a str>,
    /// What stands between the ends of an arrow, such as ` --> `.
    pub(super) shaft: Option<&'a str>,
    /// What stands before its label, such as ` : `.
    pub(super) colon: Option<&'a str>,
    pub(super) ends_with_semicolon: bool,
    /// Whether every name and label is in quotes, even one word.
    pub(super) always_quotes: bool,
}

/// Where an arrow's shaft is, unless that has a direction or a look of its own.
pub(super) fn plain_shaft(text: &str, arrow: &Statement) -> Option<Span> {
    let end = |kind| arrow.mentions.iter().find(|it| it.kind == kind).map(|it| &it.span);
    let shaft = end(MentionKind::Source)?.end..end(MentionKind::Target)?.start;
    text.get(shaft.clone())
        .is_some_and(|it| it.contains('-') && it.chars().all(|it| " ->".contains(it)))
        .then_some(shaft)
}

/// Where the colon before an arrow's label is, with the spaces around it.
pub(super) fn colon(text: &str, arrow: &Statement) -> Option<Span> {
    let colon = arrow.tail.as_ref()?.start..arrow.text.as_ref()?.start;
    text.get(colon.clone()).is_some_and(|it| it.trim() == ":").then_some(colon)
}

fn most_usual<'a>(items: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    items.for_each(|it| *counts.entry(it).or_default() += 1);
    counts.into_iter().max_by_key(|&(text, count)| (count, text.len(), text)).map(|it| it.0)
}

impl<'a> Style<'a> {
    pub(super) fn of(file: &Indexed<'a>) -> Self {
        let (text, statements) = (file.text, &file.map.statements);
        let written =
            || (0..statements.len()).filter(|&it| !file[it].is_generated && !file[it].is_inline);
        let arrows = || {
            written().map(|it| &statements[it]).filter(|it| matches!(it.element, Element::Arrow(_)))
        };
        let step = |index| {
            let outer =
                file.holder(index).map_or("", |it| file.indentation(file.trimmed(it).start));
            file.indentation(file.trimmed(index).start)
                .strip_prefix(outer)
                .filter(|it| !it.is_empty())
        };
        let with_semicolon = arrows().filter(|it| text[it.span.clone()].ends_with(';')).count();
        Self {
            indent: most_usual(written().filter_map(step)),
            shaft: most_usual(arrows().filter_map(|it| Some(&text[plain_shaft(text, it)?]))),
            colon: most_usual(arrows().filter_map(|it| Some(&text[colon(text, it)?]))),
            ends_with_semicolon: 2 * with_semicolon >= arrows().count(),
            always_quotes: statements
                .iter()
                .filter_map(|it| it.text.clone())
                .all(|it| text[it].starts_with(['"', '<'])),
        }
    }
}

/// Puts an indentation before each line that is not empty, and a line end after it.
pub(super) fn indented(lines: &str, indentation: &str) -> String {
    let line = |it: &str| [if it.is_empty() { "" } else { indentation }, it, "\n"].concat();
    lines.lines().map(line).collect()
}

/// Takes an indentation off each line that has it.
pub(super) fn unindented(lines: &str, indentation: &str) -> String {
    lines
        .lines()
        .map(|it| it.strip_prefix(indentation).unwrap_or(it))
        .collect::<Vec<_>>()
        .join("\n")
}
