//! A cursor over the tokens of a DOT file, with methods that read single tokens.

use harelkit_model::{Diagnostic, codes};

use super::graph::Value;
use super::token::{Kind, Token, unquote};
use crate::line_index::LineIndex;

pub(super) struct Cursor<'a> {
    /// Without comments.
    pub(super) tokens: Vec<Token<'a>>,
    pub(super) next: usize,
    pub(super) index: &'a LineIndex,
}

impl<'a> Cursor<'a> {
    pub(super) fn identifier(&mut self) -> Option<Value> {
        let token = self.peek()?;
        let mut value = match token.kind {
            Kind::Word if !token.is_any_keyword() => Value::plain(token.text),
            Kind::Quoted => Value::plain(unquote(token.text)),
            Kind::Html => Value { text: token.text[1..token.text.len() - 1].into(), is_html: true },
            _ => return None,
        };
        self.next += 1;
        while let [plus, more, ..] = self.tokens[self.next..]
            && (token.kind, plus.kind, more.kind) == (Kind::Quoted, Kind::Sign('+'), Kind::Quoted)
        {
            value.text += &unquote(more.text);
            self.next += 2;
        }
        Some(value)
    }

    /// Stops at braces, so that nesting stays in step.
    pub(super) fn skip_line(&mut self) {
        let stops = |it: Token| it.starts_line || matches!(it.kind, Kind::Sign('{' | '}' | ';'));
        while self.peek().is_some_and(|it| !stops(it)) {
            self.next += 1;
        }
    }

    pub(super) fn peek(&self) -> Option<Token<'a>> {
        self.tokens.get(self.next).copied()
    }

    pub(super) fn offset(&self) -> usize {
        self.peek().or(self.tokens.last().copied()).map_or(0, |it| it.offset)
    }

    /// Where the last token that was read ends.
    pub(super) fn end(&self) -> usize {
        self.tokens[..self.next].last().map_or(0, |it| it.offset + it.text.len())
    }

    pub(super) fn is_at(&self, kind: Kind) -> bool {
        self.peek().is_some_and(|it| it.kind == kind)
    }

    pub(super) fn is_at_subgraph(&self) -> bool {
        self.is_at(Kind::Sign('{')) || self.peek().is_some_and(|it| it.is_keyword("subgraph"))
    }

    pub(super) fn sign(&mut self, sign: char) -> bool {
        let found = self.is_at(Kind::Sign(sign));
        self.next += usize::from(found);
        found
    }

    pub(super) fn keyword(&mut self, keyword: &str) -> bool {
        let found = self.peek().is_some_and(|it| it.is_keyword(keyword));
        self.next += usize::from(found);
        found
    }

    pub(super) fn here(&self, diagnostic: Diagnostic) -> Diagnostic {
        diagnostic.at_line(self.index.line_of(self.offset()))
    }

    pub(super) fn expected(&self, wanted: &str) -> Diagnostic {
        let start = |token: Token| {
            token.text.chars().take_while(|&it| it != '\n').take(30).collect::<String>()
        };
        let message = match self.peek() {
            None => format!("expected {wanted}, but the file ends"),
            Some(token) if token.kind == Kind::Unclosed => {
                format!("`{}` is never closed", start(token))
            }
            Some(token) => format!("expected {wanted}, but found `{}`", start(token)),
        };
        self.here(Diagnostic::error(codes::SYNTAX, message))
    }
}
