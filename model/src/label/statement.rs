//! The forms of a simple action, such as an assignment, a `raise` or a call.

use super::span::{self, Span};
use crate::chart::Argument;
use crate::expression::syntax;
use crate::{Notation, Settings};

/// `count = 0`, `count += 2`, `count++` or `let half = count / 2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Assignment<'a> {
    /// Starts with `let`.
    pub declares: bool,
    pub variable: &'a str,
    /// The `+` of `+=` and `++`.
    pub operator: Option<&'a str>,
    pub value: &'a str,
}

impl<'a> Assignment<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let after_let = text.strip_prefix("let").filter(|it| it.starts_with(char::is_whitespace));
        let (variable, rest) = syntax::split_identifier(after_let.unwrap_or(text).trim_start())?;
        let (declares, rest) = (after_let.is_some(), rest.trim());
        if (rest == "++" || rest == "--") && !declares {
            return Some(Self { declares, variable, operator: Some(&rest[..1]), value: "1" });
        }
        let (operator, value) =
            rest.split_once('=').filter(|(_, value)| !value.starts_with('='))?;
        let operator = match operator {
            "" | ":" => None,
            "+" | "-" | "*" | "/" | "//" | "%" | "&" | "|" | "^" | "<<" | ">>" if !declares => {
                Some(operator)
            }
            _ => return None,
        };
        Some(Self { declares, variable, operator, value: value.trim() })
    }

    /// What the variable becomes, with a compound assignment written out.
    pub fn whole_value(&self) -> String {
        match self.operator {
            Some(operator) => format!("{} {operator} ({})", self.variable, self.value),
            None => self.value.to_owned(),
        }
    }
}

/// The queue into which an action puts an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Queue {
    Raised,
    Sent,
}

/// The event in `raise EVENT`, or where the document has that rule in `send EVENT`.
pub fn queued<'a>(text: &'a str, settings: &Settings) -> Option<(Queue, &'a str)> {
    let (word, event) = text.split_once(char::is_whitespace)?;
    match word {
        _ if settings.notation != Notation::Standard => None,
        "raise" => Some((Queue::Raised, event.trim())),
        "send" if settings.rules.send_queue => Some((Queue::Sent, event.trim())),
        _ => None,
    }
}

/// The variable that tells whether an event is kept from a state's ancestors.
pub const CONSUME_EVENT: &str = "consume_event";

pub fn mentions_consume_event(code: &str) -> bool {
    code.contains(CONSUME_EVENT)
        && code.split(|it: char| !it.is_alphanumeric() && it != '_').any(|it| it == CONSUME_EVENT)
}

/// What stands before the parentheses at the end of a text, and each item between them.
pub fn split_call(text: &str) -> Option<(&str, Vec<&str>)> {
    if !text.trim_end().ends_with(')') {
        return None;
    }
    let mask = span::mask(text, Notation::Standard);
    let call = Span::new(text, &mask).trim();
    let open = call.mask.find('(').filter(|&open| open > 0)?;
    let inside = call.after(open).inside('(', ')')?;
    let mask = span::mask(inside, Notation::Standard);
    let items = Span::new(inside, &mask).split(",").into_iter().map(|it| it.text);
    Some((call.before(open).text, items.filter(|_| !inside.trim().is_empty()).collect()))
}

/// The name and arguments of `beep(3, "long")`, if it has some and all are literals.
pub fn literal_call(text: &str) -> Option<(&str, Vec<Argument>)> {
    let (name, arguments) = split_call(text).filter(|it| !it.1.is_empty())?;
    let argument = |text: &str| {
        let mask = span::mask(text, Notation::Standard);
        match Span::new(text, &mask).inside('"', '"') {
            Some(text) => Some(Argument::Text(unescape(text))),
            None => syntax::literal(text).map(Argument::Value),
        }
    };
    Some((name, arguments.into_iter().map(argument).collect::<Option<_>>()?))
}

fn unescape(text: &str) -> String {
    let mut plain = String::new();
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            Some('n') => plain.push('\n'),
            Some('t') => plain.push('\t'),
            Some('r') => plain.push('\r'),
            Some(itself @ ('"' | '\\')) => plain.push(itself),
            other => plain.extend(std::iter::once(character).chain(other)),
        }
    }
    plain
}
