//! Reads an expression, before names and types are known.

use std::collections::HashMap;

use super::Value;
use crate::limits;

#[derive(Clone, Debug, PartialEq)]
pub enum Syntax<'a> {
    /// With its text.
    Literal(Value, &'a str),
    Name(&'a str),
    /// `in(...)`, with the text between the parentheses.
    In(&'a str),
    Call(&'a str, Vec<Syntax<'a>>),
    Unary(&'static str, Box<Syntax<'a>>),
    Binary(&'static str, Box<[Syntax<'a>; 2]>),
    Conditional(Box<[Syntax<'a>; 3]>),
}

/// Whose order of operators applies.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Precedence {
    /// As in Python, bit operators bind tighter than comparisons. Comparisons do not chain.
    Labels,
    /// As in C, `a & b == c` compares first.
    EcmaScript,
}

const COMPARISON: u8 = 4;
const UNARY: u8 = 11;

/// How it is written, what it means, and how tightly it binds under each [`Precedence`]. Longer
/// spellings come first.
const BINARY: &[(&str, &str, [u8; 2])] = &[
    ("**", "**", [12, 12]),
    ("//", "//", [10, 10]),
    ("<<", "<<", [8, 8]),
    (">>", ">>", [8, 8]),
    ("<=", "<=", [COMPARISON, 7]),
    (">=", ">=", [COMPARISON, 7]),
    ("==", "==", [COMPARISON, 6]),
    ("!=", "!=", [COMPARISON, 6]),
    ("&&", "&&", [2, 2]),
    ("||", "||", [1, 1]),
    ("and", "&&", [2, 2]),
    ("or", "||", [1, 1]),
    ("<", "<", [COMPARISON, 7]),
    (">", ">", [COMPARISON, 7]),
    ("|", "|", [5, 3]),
    ("^", "^", [6, 4]),
    ("&", "&", [7, 5]),
    ("+", "+", [9, 9]),
    ("-", "-", [9, 9]),
    ("*", "*", [10, 10]),
    ("/", "/", [10, 10]),
    ("%", "%", [10, 10]),
];

/// `None` if the text is no expression. It may then still be the name of a hook.
pub fn parse(text: &str) -> Option<Syntax<'_>> {
    parse_with(text, Precedence::Labels)
}

pub fn parse_with(text: &str, precedence: Precedence) -> Option<Syntax<'_>> {
    Reader::new(text, precedence, &Phrases::default()).whole()
}

/// Like [`parse`], where these names are declared.
pub fn parse_declared<'a>(text: &'a str, phrases: &Phrases) -> Option<Syntax<'a>> {
    Reader::new(text, Precedence::Labels, phrases).whole()
}

/// Whether the text reads as an expression until that reaches the limit of depth.
pub(crate) fn is_too_deep(text: &str) -> bool {
    let phrases = Phrases::default();
    let mut reader = Reader::new(text, Precedence::Labels, &phrases);
    reader.expression(0).is_none() && reader.is_too_deep
}

/// The declared names that are read whole although they may not be identifiers: those of hooks, and
/// those of enums' values with their enum.
#[derive(Clone, Debug, Default)]
pub struct Phrases {
    by_first_word: HashMap<String, Vec<String>>,
}

impl Phrases {
    pub fn add(&mut self, name: &str) {
        let first = split_identifier(name).map_or("", |it| it.0);
        self.by_first_word.entry(first.to_owned()).or_default().push(name.to_owned());
    }

    /// The longest one at the start of a text, as it is written there, and the rest.
    fn split<'a>(&self, text: &'a str) -> Option<(&'a str, &'a str)> {
        let quoted = text.strip_prefix('`').and_then(|it| it.split_once('`'));
        let name = quoted.map_or(text, |it| it.0);
        let phrases = self.by_first_word.get(split_identifier(name).map_or("", |it| it.0))?;
        if quoted.is_some() {
            return quoted.filter(|_| phrases.contains(&crate::fold_space(name)));
        }
        let rest_after = |phrase: &String| {
            let mut words = phrase.split(' ');
            words.try_fold(text, |rest, word| {
                rest.trim_start().strip_prefix(word).filter(|it| !it.starts_with(is_word))
            })
        };
        let rest = phrases.iter().filter_map(rest_after).min_by_key(|it| it.len())?;
        Some(text.split_at(text.len() - rest.len()))
    }
}

/// The identifier at the start of a text, and the rest.
pub(crate) fn split_identifier(text: &str) -> Option<(&str, &str)> {
    let end = text.find(|it| !is_word(it)).unwrap_or(text.len());
    (end > 0 && !text.starts_with(|it: char| it.is_ascii_digit())).then(|| text.split_at(end))
}

/// A decimal, hexadecimal or binary int, a float, or a truth value in any letter case.
pub fn literal(text: &str) -> Option<Value> {
    let lower = text.to_ascii_lowercase();
    let digits = lower.strip_prefix(['+', '-']).unwrap_or(&lower);
    let sign = if lower.starts_with('-') { "-" } else { "" };
    let int = |digits: &str, radix| i64::from_str_radix(&format!("{sign}{digits}"), radix).ok();
    match digits.split_at_checked(2) {
        _ if lower == "true" || lower == "false" => Some(Value::Bool(lower == "true")),
        _ if !digits.starts_with(|it: char| it.is_ascii_digit() || it == '.') => None,
        Some(("0x", digits)) => int(digits, 16).map(Value::Int),
        Some(("0b", digits)) => int(digits, 2).map(Value::Int),
        _ => int(digits, 10)
            .map(Value::Int)
            .or_else(|| lower.parse().ok().filter(|it: &f64| it.is_finite()).map(Value::Float)),
    }
}

fn is_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

struct Reader<'a, 'p> {
    rest: &'a str,
    phrases: &'p Phrases,
    precedence: Precedence,
    is_too_deep: bool,
}

impl<'a, 'p> Reader<'a, 'p> {
    fn new(text: &'a str, precedence: Precedence, phrases: &'p Phrases) -> Self {
        Self { rest: text, phrases, precedence, is_too_deep: false }
    }

    fn whole(mut self) -> Option<Syntax<'a>> {
        self.expression(0).filter(|_| self.rest.trim().is_empty())
    }

    fn sees(&mut self, token: &str) -> bool {
        self.rest = self.rest.trim_start();
        let after = self.rest.strip_prefix(token);
        after.is_some_and(|after| !(token.ends_with(is_word) && after.starts_with(is_word)))
    }

    fn take(&mut self, token: &str) -> bool {
        let is_there = self.sees(token);
        if is_there {
            self.rest = &self.rest[token.len()..];
        }
        is_there
    }

    fn expression(&mut self, height: usize) -> Option<Syntax<'a>> {
        let test = self.binary(0, height + 1)?;
        if !self.take("?") {
            return Some(test);
        }
        let then = self.expression(height + 1)?;
        self.take(":").then_some(())?;
        Some(Syntax::Conditional(Box::new([test, then, self.expression(height + 1)?])))
    }

    fn binary(&mut self, weakest: u8, mut height: usize) -> Option<Syntax<'a>> {
        let mut left = self.unary(height)?;
        let mut has_compared = false;
        while let Some(&(written, operator, strengths)) = BINARY.iter().find(|it| self.sees(it.0)) {
            let strength = strengths[self.precedence as usize];
            if operator == "//" && self.precedence == Precedence::EcmaScript {
                return None;
            }
            if strength < weakest {
                break;
            }
            // `a < b < c` means something else in each language.
            let compares = strength == COMPARISON && self.precedence == Precedence::Labels;
            if compares && std::mem::replace(&mut has_compared, true) {
                return None;
            }
            self.take(written);
            height += 1;
            let right = self.binary(if operator == "**" { UNARY } else { strength + 1 }, height)?;
            left = Syntax::Binary(operator, Box::new([left, right]));
        }
        Some(left)
    }

    fn unary(&mut self, height: usize) -> Option<Syntax<'a>> {
        if height > limits::EXPRESSION_DEPTH {
            self.is_too_deep = true;
            return None;
        }
        let prefixes = [
            ("!", "!", UNARY),
            ("not", "!", 3),
            ("-", "-", UNARY),
            ("+", "+", UNARY),
            ("~", "~", UNARY),
        ];
        match prefixes.into_iter().find(|prefix| self.take(prefix.0)) {
            Some((_, operator, strength)) => {
                Some(Syntax::Unary(operator, Box::new(self.binary(strength, height + 1)?)))
            }
            None => self.primary(height),
        }
    }

    fn primary(&mut self, height: usize) -> Option<Syntax<'a>> {
        if self.take("(") {
            let inner = self.expression(height)?;
            return self.take(")").then_some(inner);
        }
        let phrase = self.phrases.split(self.rest);
        let Some((name, rest)) = phrase.or_else(|| split_identifier(self.rest)) else {
            return self.number();
        };
        self.rest = rest;
        if !self.take("(") {
            return Some(literal(name).map_or(Syntax::Name(name), |it| Syntax::Literal(it, name)));
        }
        if name.eq_ignore_ascii_case("in") {
            let start = self.rest.trim_start().strip_prefix('`').and_then(|it| it.find('`'));
            let skipped = start
                .map_or(0, |length| self.rest.len() - self.rest.trim_start().len() + length + 2);
            let (state, rest) = self.rest.split_at(skipped + self.rest[skipped..].find(')')?);
            self.rest = &rest[1..];
            return Some(Syntax::In(state.trim().trim_matches(['`', '"', '\''])));
        }
        if phrase.is_some() && self.take(")") {
            return Some(Syntax::Call(name, Vec::new()));
        }
        let mut arguments = vec![self.expression(height + 1)?];
        while self.take(",") {
            arguments.push(self.expression(height + 1)?);
        }
        self.take(")").then_some(Syntax::Call(name, arguments))
    }

    fn number(&mut self) -> Option<Syntax<'a>> {
        let is_hex = self.rest.starts_with("0x") || self.rest.starts_with("0X");
        let is_part = |&(index, character): &(usize, char)| {
            let is_exponent_sign =
                "+-".contains(character) && self.rest[..index].ends_with(['e', 'E']);
            is_word(character) || character == '.' || is_exponent_sign && !is_hex
        };
        let end =
            self.rest.char_indices().find(|it| !is_part(it)).map_or(self.rest.len(), |it| it.0);
        let (number, rest) = self.rest.split_at(end);
        self.rest = rest;
        literal(number).map(|value| Syntax::Literal(value, number))
    }
}
