//! Finds the parts of a directive or an expression.

use crate::plantuml::lines::Line;

/// The word after the `!`, and the rest.
pub(super) fn directive(line: &Line) -> Option<(&str, &str)> {
    let (word, rest) = split_word(line.text.trim().strip_prefix('!')?.trim_start());
    (!word.is_empty()).then_some((word, rest))
}

/// The name that a text starts with, which may have a `$` or a `%` before it.
pub(super) fn word(text: &str) -> &str {
    let name = text.strip_prefix(['$', '%']).unwrap_or(text);
    let rest = name.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
    &text[..text.len() - rest.len()]
}

/// That name, and what follows the white space after it.
pub(super) fn split_word(text: &str) -> (&str, &str) {
    let word = word(text);
    (word, text[word.len()..].trim_start())
}

/// The offsets of the characters that are in no quotes or brackets. A bracket that closes is one,
/// and a bracket that opens is not.
pub(super) fn outermost(text: &str) -> impl Iterator<Item = usize> {
    let (mut depth, mut quote) = (0_usize, None);
    text.char_indices().filter_map(move |(at, letter)| {
        match letter {
            _ if quote == Some(letter) => quote = None,
            _ if quote.is_some() => {}
            '\'' if text[..at].ends_with(char::is_alphanumeric) => {}
            '"' | '\'' => quote = Some(letter),
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        (depth == 0 && quote.is_none()).then_some(at)
    })
}

/// What is in the brackets that a text starts with, and what follows them.
pub(super) fn bracketed(text: &str, open: char) -> Option<(&str, &str)> {
    let close = outermost(text.starts_with(open).then_some(text)?).next()?;
    Some((&text[1..close], &text[close + 1..]))
}

/// The trimmed items between commas.
pub(super) fn list(text: &str) -> Vec<&str> {
    let ends = outermost(text).filter(|&at| text[at..].starts_with(',')).chain([text.len()]);
    let mut start = 0;
    let items = ends.map(|end| text[std::mem::replace(&mut start, end + 1)..end].trim());
    items.filter(|_| !text.trim().is_empty()).collect()
}

/// What is between the quotes, if the text is one string.
pub(super) fn literal(text: &str) -> Option<&str> {
    let between =
        |quote| text.strip_prefix(quote)?.strip_suffix(quote).filter(|it| !it.contains(quote));
    between('"').or_else(|| between('\''))
}
