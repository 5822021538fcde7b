//! The tokens of a `.fcstm` file, and a cursor over them.

use harelkit_model::Diagnostic;
use harelkit_model::codes;
use harelkit_model::label::offset_in;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    /// With its quotes.
    Text,
    /// `/* ... */`, which documents an abstract action.
    Documentation,
    Mark,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
}

const MARKS: &[&str] =
    &["[*]", "->", "::", "**", "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "=>"];

pub(super) fn scan(mut rest: &str) -> impl Iterator<Item = Token<'_>> {
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        while rest.starts_with("//") || rest.starts_with('#') {
            rest = rest.split_once('\n').map_or("", |it| it.1).trim_start();
        }
        let first = rest.chars().next()?;
        let word_end = |from: usize| {
            rest[from..]
                .find(|it: char| !it.is_alphanumeric() && it != '_')
                .map_or(rest.len(), |end| from + end)
        };
        let (kind, end) = match first {
            '/' if rest.starts_with("/*") => {
                (Kind::Documentation, rest[2..].find("*/").map_or(rest.len(), |end| end + 4))
            }
            '"' | '\'' => (Kind::Text, quoted_length(rest, first)),
            _ if rest
                .strip_prefix('.')
                .unwrap_or(rest)
                .starts_with(|it: char| it.is_ascii_digit()) =>
            {
                (Kind::Number, number_length(rest))
            }
            _ if first.is_alphabetic() || first == '_' => (Kind::Word, word_end(0)),
            _ => (
                Kind::Mark,
                MARKS
                    .iter()
                    .find(|mark| rest.starts_with(**mark))
                    .map_or(first.len_utf8(), |mark| mark.len()),
            ),
        };
        let text;
        (text, rest) = rest.split_at(end);
        Some(Token { kind, text })
    })
}

fn quoted_length(text: &str, quote: char) -> usize {
    let mut is_escaped = false;
    let is_end = |&(_, it): &(usize, char)| {
        let is_end = it == '\n' || it == quote && !is_escaped;
        is_escaped = it == '\\' && !is_escaped;
        is_end
    };
    text.char_indices().skip(1).find(is_end).map_or(text.len(), |(index, _)| index + 1)
}

fn number_length(text: &str) -> usize {
    let is_hex = text.starts_with("0x") || text.starts_with("0X");
    let goes_on = |&(index, it): &(usize, char)| {
        it.is_ascii_alphanumeric()
            || it == '.'
            || "+-".contains(it) && !is_hex && text[..index].ends_with(['e', 'E'])
    };
    text.char_indices().find(|it| !goes_on(it)).map_or(text.len(), |it| it.0)
}

pub(super) struct Cursor<'a> {
    pub(super) text: &'a str,
    tokens: Vec<Token<'a>>,
    next: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        let mut tokens: Vec<Token<'a>> = Vec::new();
        for token in scan(text) {
            let documents = |back: usize| {
                tokens.len().checked_sub(back).is_some_and(|it| tokens[it].text == "abstract")
            };
            if token.kind != Kind::Documentation || documents(1) || documents(2) {
                tokens.push(token);
            }
        }
        Self { text, tokens, next: 0 }
    }

    /// At the end, an empty mark.
    pub(super) fn peek(&self, ahead: usize) -> Token<'a> {
        self.tokens
            .get(self.next + ahead)
            .copied()
            .unwrap_or(Token { kind: Kind::Mark, text: &self.text[self.text.len()..] })
    }

    pub(super) fn advance(&mut self) -> Token<'a> {
        let token = self.peek(0);
        self.next += usize::from(!token.text.is_empty());
        token
    }

    pub(super) fn take(&mut self, text: &str) -> bool {
        self.peek(0).text == text && !self.advance().text.is_empty()
    }

    pub(super) fn take_kind(&mut self, kind: Kind) -> Option<&'a str> {
        (self.peek(0).kind == kind).then(|| self.advance().text)
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<(), Problem> {
        if self.take(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub(super) fn name(&mut self) -> Result<&'a str, Problem> {
        self.take_kind(Kind::Word).ok_or_else(|| self.expected("a name"))
    }

    pub(super) fn expected(&self, what: &str) -> Problem {
        let found = self.peek(0).text;
        let found = if found.is_empty() {
            "the end of the file".to_owned()
        } else {
            format!("`{}`", found.lines().next().unwrap_or_default())
        };
        self.problem(codes::SYNTAX, format!("{what} is expected here, not {found}"))
    }

    pub(super) fn problem(&self, code: &'static str, message: impl Into<String>) -> Problem {
        Problem {
            offset: offset_in(self.text, self.peek(0).text),
            diagnostic: Diagnostic::error(code, message),
        }
    }

    /// From the start of an earlier token to the end of the last one taken.
    pub(super) fn since(&self, first: Token<'a>) -> &'a str {
        let last = self.tokens[self.next - 1].text;
        &self.text[offset_in(self.text, first.text)..offset_in(self.text, last) + last.len()]
    }

    pub(super) fn position(&self) -> usize {
        self.next
    }

    /// Goes back to the start of a statement that did not parse, and on to its end.
    pub(super) fn skip_statement_from(&mut self, position: usize) {
        self.next = position;
        let mut depth = 0_usize;
        while !self.peek(0).text.is_empty() && (depth > 0 || self.peek(0).text != "}") {
            match self.advance().text {
                "{" => depth += 1,
                "}" if depth > 1 => depth -= 1,
                "}" => return,
                ";" if depth == 0 => return,
                _ => {}
            }
        }
    }
}

/// A diagnostic whose line is not worked out until it is reported.
pub(super) struct Problem {
    pub(super) offset: usize,
    pub(super) diagnostic: Diagnostic,
}
