//! Text in which punctuation is searched only outside brackets, quotes and comments.

use std::ops::Range;

use super::{SyntaxError, offset_in};
use crate::{Notation, limits};

/// A copy of `text` of the same length, with `_` for each byte inside closed brackets and quotes,
/// and a space for each byte of a comment. A bracket or quote that is never closed hides nothing.
pub(super) fn mask(text: &str, notation: Notation) -> String {
    let is_code = notation.is_code();
    let mut bytes = text.as_bytes().to_vec();
    let mut open: Vec<(usize, u8)> = Vec::new();
    let mut hidden: Vec<Range<usize>> = Vec::new();
    let mut index = 0;
    while let Some(&byte) = bytes.get(index) {
        let mut next = index + 1;
        match byte {
            b'(' => open.push((index, b')')),
            b'[' => open.push((index, b']')),
            b'{' => open.push((index, b'}')),
            b')' | b']' | b'}' => {
                let near = open.iter().rev().take(limits::LABEL_DEPTH).position(|it| it.1 == byte);
                if let Some(level) = near.map(|back| open.len() - 1 - back) {
                    let start = open[level].0;
                    open.truncate(level);
                    hidden.truncate(hidden.partition_point(|inner| inner.start <= start));
                    hidden.push(start + 1..index);
                }
            }
            b'"' | b'`' | b'\'' if notation != Notation::Prose && (byte != b'\'' || is_code) => {
                if let Some(length) = quoted_length(&bytes[next..], byte) {
                    hidden.push(next..next + length);
                    next += length + 1;
                }
            }
            b'/' if is_code => {
                if let Some(length) = comment_length(&text[index..]) {
                    next = index + length;
                    bytes[index..next].fill(b' ');
                }
            }
            _ => {}
        }
        index = next;
    }
    for range in hidden {
        bytes[range].fill(b'_');
    }
    String::from_utf8(bytes).expect("only whole characters are replaced")
}

fn quoted_length(rest: &[u8], quote: u8) -> Option<usize> {
    let mut index = 0;
    loop {
        match *rest.get(index)? {
            b'\n' => return None,
            b'\\' if quote != b'`' => index += 2,
            byte if byte == quote => return Some(index),
            _ => index += 1,
        }
    }
}

fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    let inside = text.strip_prefix("/*")?;
    Some(inside.find("*/").map_or(text.len(), |end| end + 4))
}

/// A piece of text beside the same piece of its [`mask`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Span<'a, 'm> {
    pub(super) text: &'a str,
    pub(super) mask: &'m str,
}

impl<'a, 'm> Span<'a, 'm> {
    pub(super) fn new(text: &'a str, mask: &'m str) -> Self {
        Self { text, mask }
    }

    pub(super) fn slice(self, range: Range<usize>) -> Self {
        Self { text: &self.text[range.clone()], mask: &self.mask[range] }
    }

    pub(super) fn before(self, end: usize) -> Self {
        self.slice(0..end).trim()
    }

    pub(super) fn after(self, start: usize) -> Self {
        self.slice(start..self.mask.len()).trim()
    }

    /// The piece whose mask is `part`, a slice of this one's mask.
    pub(super) fn at(self, part: &str) -> Self {
        let start = offset_in(self.mask, part);
        self.slice(start..start + part.len())
    }

    /// From the start of one part of this span to the end of a later one.
    pub(super) fn join(self, first: Self, last: Self) -> Self {
        let end = offset_in(self.mask, last.mask) + last.mask.len();
        self.slice(offset_in(self.mask, first.mask)..end)
    }

    pub(super) fn trim(self) -> Self {
        self.at(self.mask.trim())
    }

    pub(super) fn is_empty(self) -> bool {
        self.mask.is_empty()
    }

    pub(super) fn split(self, separator: &str) -> Vec<Self> {
        self.mask.split(separator).map(|part| self.at(part).trim()).collect()
    }

    /// What follows a word at the start, in any letter case.
    pub(super) fn after_word(self, word: &str) -> Option<Self> {
        let start = self.mask.get(..word.len())?;
        let goes_on =
            self.mask[word.len()..].starts_with(|it: char| it.is_alphanumeric() || it == '_');
        (start.eq_ignore_ascii_case(word) && !goes_on).then(|| self.after(word.len()))
    }

    /// The inside of the brackets at the start, and what follows them.
    pub(super) fn bracketed(self, open: char, close: char) -> Option<(&'a str, Self)> {
        let inside = self.mask.strip_prefix(open)?;
        let end = 1 + inside.find(|it| it != '_')?;
        self.mask[end..].starts_with(close).then(|| (&self.text[1..end], self.after(end + 1)))
    }

    /// The inside, if the whole span is one pair of brackets.
    pub(super) fn inside(self, open: char, close: char) -> Option<&'a str> {
        self.bracketed(open, close).filter(|(_, rest)| rest.is_empty()).map(|(inside, _)| inside)
    }

    pub(super) fn error(self, cause: &'static str) -> SyntaxError<'a> {
        SyntaxError { at: self.text, cause }
    }
}
