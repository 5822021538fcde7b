//! The tokens of DOT.

use winnow::ascii::{digit0, digit1, till_line_ending};
use winnow::combinator::{alt, opt, repeat};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::token::{any, one_of, rest, take_till, take_until, take_while};

use crate::size_precheck::{SizeCounter, Verdict};

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];

type Lexed<T> = Result<T, EmptyError>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name, a keyword or a number.
    Word,
    Quoted,
    Html,
    /// `->` or `--`.
    Edge,
    Comment,
    /// A string or a comment that never ends.
    Unclosed,
    /// Any other character.
    Sign(char),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    /// With its quotes or markers.
    pub(super) text: &'a str,
    pub(super) offset: usize,
    pub(super) starts_line: bool,
}

impl Token<'_> {
    pub(super) fn is_keyword(&self, keyword: &str) -> bool {
        self.kind == Kind::Word && self.text.eq_ignore_ascii_case(keyword)
    }

    pub(super) fn is_any_keyword(&self) -> bool {
        KEYWORDS.iter().any(|it| self.is_keyword(it))
    }
}

pub(super) struct Tokens<'a> {
    rest: &'a str,
    length: usize,
    /// Whether quoted and HTML strings may still go on past the end of their line.
    quotes_wrap: bool,
    html_wraps: bool,
}

impl<'a> Tokens<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { rest: text, length: text.len(), quotes_wrap: true, html_wraps: true }
    }

    /// A missing quote turns all later strings inside out. Ending strings with their lines then
    /// finds the faulty one, and saves the others.
    pub(super) fn all(text: &'a str) -> Vec<Token<'a>> {
        let tokens: Vec<_> = Self::new(text).collect();
        if tokens.iter().any(|it| it.kind == Kind::Unclosed && it.text.starts_with('"')) {
            return Self { quotes_wrap: false, ..Self::new(text) }.collect();
        }
        tokens
    }

    fn string(&mut self, kind: Kind) -> Kind {
        let (parser, wraps): (fn(&mut &str, bool) -> Lexed<()>, _) = match kind {
            Kind::Html => (html, &mut self.html_wraps),
            _ => (quoted, &mut self.quotes_wrap),
        };
        let start = self.rest;
        if parser(&mut self.rest, *wraps).is_ok() {
            return kind;
        }
        *wraps = false;
        self.rest = &start[start.find('\n').unwrap_or(start.len())..];
        Kind::Unclosed
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let start = self.rest.trim_start();
        let starts_line = self.rest[..self.rest.len() - start.len()].contains('\n');
        self.rest = start;
        let kind = match start.chars().next()? {
            '"' => self.string(Kind::Quoted),
            '<' => self.string(Kind::Html),
            _ => unquoted(&mut self.rest).ok()?,
        };
        let text = &start[..start.len() - self.rest.len()];
        Some(Token { kind, text, offset: self.length - start.len(), starts_line })
    }
}

fn unquoted(input: &mut &str) -> Lexed<Kind> {
    let is_letter =
        |it: char| it == '_' || it.is_ascii_alphabetic() || !(it.is_ascii() || it.is_whitespace());
    let name =
        (one_of(is_letter), take_while(0.., |it: char| is_letter(it) || it.is_ascii_digit()));
    let digits = alt(((digit1, opt(('.', digit0))).void(), ('.', digit1).void()));
    alt((
        name.value(Kind::Word),
        alt(("->", "--")).value(Kind::Edge),
        (opt('-'), digits).value(Kind::Word),
        (alt(("//", "#")), till_line_ending).value(Kind::Comment),
        ("/*", take_until(0.., "*/"), "*/").value(Kind::Comment),
        ("/*", rest).value(Kind::Unclosed),
        any.map(Kind::Sign),
    ))
    .parse_next(input)
}

fn quoted(input: &mut &str, wraps: bool) -> Lexed<()> {
    let plain = take_till(1.., |it| it == '"' || it == '\\' || (it == '\n' && !wraps));
    let content = repeat::<_, _, (), _, _>(0.., alt((plain.void(), ('\\', any).void())));
    ('"', content, '"').void().parse_next(input)
}

fn html(input: &mut &str, wraps: bool) -> Lexed<()> {
    let (mut depth, mut has_wrapped) = (0_usize, false);
    loop {
        // The `>` of a later edge would close a label whose own has been forgotten.
        if depth == 1 && has_wrapped && input.starts_with("-> ") {
            return Err(EmptyError);
        }
        match any::<_, EmptyError>(input)? {
            '<' => depth += 1,
            '>' if depth <= 1 => return Ok(()),
            '>' => depth -= 1,
            '\n' if !wraps => return Err(EmptyError),
            '\n' => has_wrapped = true,
            _ => {}
        }
    }
}

/// The content of a quoted string: `\"` is a quote, and a backslash joins two lines.
pub(super) fn unquote(token: &str) -> String {
    let mut text = String::with_capacity(token.len());
    let mut characters = token[1..token.len() - 1].chars();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => text.push(character),
            Some('"') => text.push('"'),
            Some('\n') => {}
            Some(escaped) => text.extend(['\\', escaped]),
        }
    }
    text
}

/// A node is a name outside brackets that is no keyword, attribute, value, port or subgraph.
pub(super) fn count<'a>(text: &'a str, counter: &mut SizeCounter<'a>) -> Verdict {
    let mut tokens = Tokens::new(text).filter(|it| it.kind != Kind::Comment).peekable();
    let (mut is_in_list, mut is_claimed) = (false, false);
    while let Some(token) = tokens.next() {
        let is_name = !is_in_list && !is_claimed && !token.is_any_keyword();
        match token.kind {
            Kind::Sign('[' | ']') => is_in_list = token.text == "[",
            Kind::Sign('{') => counter.open()?,
            Kind::Sign('}') => counter.close(),
            Kind::Edge => counter.arrows(1)?,
            Kind::Word | Kind::Quoted
                if is_name && tokens.peek().is_none_or(|it| it.text != "=") =>
            {
                counter.mention(token.text.trim_matches('"'))?;
            }
            _ => {}
        }
        is_claimed = matches!(token.kind, Kind::Sign('=' | ':')) || token.is_any_keyword();
    }
    Ok(())
}
