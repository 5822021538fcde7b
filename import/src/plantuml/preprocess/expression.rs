//! The values of expressions, and of the variables and calls in a line. All values are text, and
//! lists and records are JSON. `0` and the empty text are false.

use serde_json::Value as Json;

use super::{Preprocessor, builtin, scan};
use crate::plantuml::lines::Line;

/// Loosest first.
const OPERATORS: &[&[&str]] =
    &[&["||"], &["&&"], &["==", "!="], &["<=", ">=", "<", ">"], &["+", "-"], &["*", "/"]];

pub(super) fn is_true(value: &str) -> bool {
    !matches!(value, "" | "0")
}

pub(super) fn truth(holds: bool) -> String {
    u8::from(holds).to_string()
}

impl Preprocessor<'_> {
    /// Warns of an expression that uses more of the language than is understood here.
    pub(super) fn evaluate(&mut self, expression: &str, line: &Line) -> Option<String> {
        let value = self.value(expression, line);
        if value.is_none() {
            self.skip(line);
        }
        value
    }

    pub(super) fn value(&mut self, text: &str, line: &Line) -> Option<String> {
        let text = text.trim();
        self.nested(text.len(), line, |this| match last_operator(text) {
            Some((left, operator, right)) => {
                apply(operator, &this.value(left, line)?, &this.value(right, line)?)
            }
            None => this.operand(text, line),
        })
    }

    fn operand(&mut self, text: &str, line: &Line) -> Option<String> {
        if let Some(literal) = scan::literal(text) {
            Some(literal.to_owned())
        } else if let Some((inside, "")) = scan::bracketed(text, '(') {
            self.value(inside, line)
        } else if text.starts_with(['[', '{']) {
            serde_json::from_str::<Json>(text).ok().map(|it| it.to_string())
        } else if let Some((value, rest)) = self.reference(text, line) {
            rest.is_empty().then_some(value)
        } else {
            let is_word = text.chars().all(|it| it.is_alphanumeric() || "$_#.-".contains(it));
            is_word.then(|| text.to_owned())
        }
    }

    /// Puts the values of variables and calls in their places. `##` joins one to a word.
    pub(super) fn substitute(&mut self, text: &str, line: &Line) -> String {
        let (mut result, mut rest) = (String::new(), text);
        while let Some(first) = rest.chars().next() {
            if let Some((value, after)) = self.reference(rest, line) {
                result.truncate(result.strip_suffix("##").unwrap_or(&result).len());
                result += &value;
                rest = after.strip_prefix("##").unwrap_or(after);
                continue;
            }
            let word = scan::word(rest).len().max(first.len_utf8());
            let (plain, after) = rest.split_at(if rest.starts_with("\\n") { 2 } else { word });
            result += plain;
            rest = after;
        }
        result
    }

    /// The value of the variable or call that a text starts with, and the rest.
    fn reference<'t>(&mut self, text: &'t str, line: &Line) -> Option<(String, &'t str)> {
        // An empty name would be found everywhere, without ever getting on.
        let (name, rest) =
            Some(text.split_at(scan::word(text).len())).filter(|it| !it.0.is_empty())?;
        let (mut value, mut rest) = match self.call(name, rest, line) {
            Some(called) => called,
            None => {
                self.spend(self.variable(name)?.len(), line)?;
                (self.variable(name)?.clone(), rest)
            }
        };
        while let Some(part) = self.part(&value, rest, line) {
            (value, rest) = part;
        }
        Some((value, rest))
    }

    /// What the `.field` or `[index]` at the start of a text picks from a value.
    fn part<'t>(&mut self, value: &str, text: &'t str, line: &Line) -> Option<(String, &'t str)> {
        (value.starts_with(['[', '{']) && text.starts_with(['.', '['])).then_some(())?;
        self.spend(value.len() + text.len(), line)?;
        let (key, rest) = match text.strip_prefix('.') {
            Some(after) => (scan::word(after).to_owned(), &after[scan::word(after).len()..]),
            None => {
                let (index, rest) = scan::bracketed(text, '[')?;
                (self.value(index, line)?, rest)
            }
        };
        let whole: Json = serde_json::from_str(value).ok()?;
        let part = whole.get(&key).or_else(|| whole.get(key.parse::<usize>().ok()?))?;
        Some((builtin::text_of(part), rest))
    }
}

fn last_operator(text: &str) -> Option<(&str, &'static str, &str)> {
    let follows_operand =
        |at: usize| text[..at].trim_end().ends_with(|it| !"|&=!<>+-*/".contains(it));
    OPERATORS.iter().find_map(|group| {
        let found = scan::outermost(text).filter_map(|at| {
            let operator = group.iter().find(|it| text[at..].starts_with(**it))?;
            follows_operand(at).then(|| (&text[..at], *operator, &text[at + operator.len()..]))
        });
        found.last()
    })
}

fn apply(operator: &str, left: &str, right: &str) -> Option<String> {
    let numbers = left.parse::<i64>().ok().zip(right.parse::<i64>().ok());
    let order = numbers.map_or_else(|| left.cmp(right), |(left, right)| left.cmp(&right));
    Some(match (operator, numbers) {
        ("||", _) => truth(is_true(left) || is_true(right)),
        ("&&", _) => truth(is_true(left) && is_true(right)),
        ("==", _) => truth(order.is_eq()),
        ("!=", _) => truth(order.is_ne()),
        ("<=", _) => truth(order.is_le()),
        (">=", _) => truth(order.is_ge()),
        ("<", _) => truth(order.is_lt()),
        (">", _) => truth(order.is_gt()),
        ("+", None) => format!("{left}{right}"),
        ("+", Some((left, right))) => left.checked_add(right)?.to_string(),
        ("-", Some((left, right))) => left.checked_sub(right)?.to_string(),
        ("*", Some((left, right))) => left.checked_mul(right)?.to_string(),
        ("/", Some((left, right))) => left.checked_div(right)?.to_string(),
        _ => return None,
    })
}
