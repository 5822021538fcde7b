//! The boolean structure of a guard.

use super::SyntaxError;
use super::span::{self, Span};
use crate::{Notation, limits};

#[derive(Clone, Debug, PartialEq)]
pub enum Guard<'a> {
    /// Holds when no other transition for the trigger does.
    Else,
    /// The parts between commas, which must all hold.
    When(Vec<Condition<'a>>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Condition<'a> {
    pub text: &'a str,
    pub logic: Logic<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Logic<'a> {
    /// A hook or an expression: the condition's whole text.
    Atom,
    Not(Box<Condition<'a>>),
    All(Vec<Condition<'a>>),
    Any(Vec<Condition<'a>>),
}

impl<'a> Condition<'a> {
    /// The text of each condition that has no further structure.
    pub fn atoms(&self) -> Vec<&'a str> {
        match &self.logic {
            Logic::Atom => vec![self.text],
            Logic::Not(inner) => inner.atoms(),
            Logic::All(parts) | Logic::Any(parts) => parts.iter().flat_map(Self::atoms).collect(),
        }
    }
}

pub(super) fn is_fallback(text: &str) -> bool {
    text.eq_ignore_ascii_case("else") || text.eq_ignore_ascii_case("otherwise")
}

/// The inside of a guard's brackets. `None` if that is empty.
pub(super) fn parse(text: &str, notation: Notation) -> Result<Option<Guard<'_>>, SyntaxError<'_>> {
    let mask = span::mask(text, notation);
    let whole = Span::new(text, &mask).trim();
    if whole.is_empty() || is_fallback(whole.text) {
        return Ok((!whole.is_empty()).then_some(Guard::Else));
    }
    let mut parts = whole.split(",");
    parts.retain(|part| !part.is_empty());
    let parts =
        parts.into_iter().map(|part| Reader { notation, whole: whole.text }.condition(part, 0));
    let parts: Vec<_> = parts.collect::<Result<_, _>>()?;
    if parts.iter().map(|it| it.atoms().len()).sum::<usize>() > limits::CONDITIONS {
        return Err(whole.error("the guard has more than the limit of 1000 conditions"));
    }
    Ok(Some(Guard::When(parts)))
}

pub(crate) fn parse_condition(
    text: &str,
    notation: Notation,
) -> Result<Condition<'_>, SyntaxError<'_>> {
    Reader { notation, whole: text }.nested(text, 0)
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    notation: Notation,
    whole: &'a str,
}

impl<'a> Reader<'a> {
    fn nested(self, text: &'a str, depth: usize) -> Result<Condition<'a>, SyntaxError<'a>> {
        let mask = span::mask(text, self.notation);
        self.condition(Span::new(text, &mask).trim(), depth)
    }

    fn condition(self, span: Span<'a, '_>, depth: usize) -> Result<Condition<'a>, SyntaxError<'a>> {
        if span.is_empty() {
            return Err(SyntaxError {
                at: self.whole,
                cause: "a condition is missing beside `!`, `&` or `|`",
            });
        } else if depth > limits::LABEL_DEPTH {
            return Err(span.error("the guard is nested deeper than the limit of 64 levels"));
        }
        Ok(Condition { text: span.text, logic: self.logic(span, depth + 1)? })
    }

    fn logic(self, span: Span<'a, '_>, depth: usize) -> Result<Logic<'a>, SyntaxError<'a>> {
        let is_code = self.notation.is_code();
        if is_code && span.mask.contains('?') {
            return Ok(Logic::Atom);
        }
        let separators: &[&str] =
            if is_code { &["||", "&&"] } else { &[",", "||", "|", "&&", "&"] };
        if let Some(separator) = separators.iter().find(|it| span.mask.contains(**it)) {
            let parts = span.split(separator).into_iter().map(|part| self.condition(part, depth));
            let parts = parts.collect::<Result<_, _>>()?;
            return Ok(if separator.starts_with('|') {
                Logic::Any(parts)
            } else {
                Logic::All(parts)
            });
        }
        // In code, `!a == b` negates only `a`.
        let binds_all =
            !is_code || !span.mask.replace("->", "").contains(|it| "=<>+-*/%&|^".contains(it));
        if span.mask.starts_with('!') && !span.mask.starts_with("!=") && binds_all {
            return Ok(Logic::Not(Box::new(self.condition(span.after(1), depth)?)));
        }
        if let Some(inside) = span.after_word("not").and_then(|rest| rest.inside('(', ')')) {
            return Ok(Logic::Not(Box::new(self.nested(inside, depth)?)));
        }
        match span.inside('(', ')') {
            Some(inside) => Ok(Logic::All(vec![self.nested(inside, depth)?])),
            None => Ok(Logic::Atom),
        }
    }
}
