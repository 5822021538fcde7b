//! The list of actions after a `/`.

use super::span::{self, Span};
use super::{Condition, SyntaxError, guard, mentions_consume_event};
use crate::{Notation, limits};

#[derive(Clone, Debug, PartialEq)]
pub enum Action<'a> {
    /// A hook, an assignment or a `raise`.
    Simple(&'a str),
    /// `if [condition] { ... } else { ... }`
    If { condition: Condition<'a>, then: Vec<Action<'a>>, otherwise: Vec<Action<'a>> },
}

type Actions<'a> = Result<Vec<Action<'a>>, SyntaxError<'a>>;

pub(super) fn list(text: &str, notation: Notation) -> Actions<'_> {
    let mask = span::mask(text, notation);
    let span = Span::new(text, &mask).trim();
    match (notation, span.inside('{', '}')) {
        (Notation::Prose, _) => Ok(prose(span)),
        (Notation::Standard, Some(inside)) => block(inside, 1),
        (Notation::Standard, None) => statements(span, 0),
        (_, inside) if notation.reads_consume_event() && sets_consume_event(span.text) => {
            branching_code(inside.unwrap_or(span.text), 0)
        }
        (_, Some(inside)) => Ok(code(Span::new(inside, &span::mask(inside, notation)).trim())),
        (_, None) => Ok(code(span)),
    }
}

fn prose<'a>(span: Span<'a, '_>) -> Vec<Action<'a>> {
    let without_comment = |part: Span<'a, '_>| match part.mask.rfind('(') {
        Some(open) if open > 0 && part.after(open).inside('(', ')').is_some() => {
            part.before(open).text
        }
        _ => part.text,
    };
    let parts = span.split(",").into_iter().filter(|part| !part.is_empty());
    parts.map(|part| Action::Simple(without_comment(part))).collect()
}

/// Each statement is a hook, unless they depend on each other through control flow or a
/// declaration: then they are one.
fn code<'a>(span: Span<'a, '_>) -> Vec<Action<'a>> {
    let mut parts = span.split(";");
    parts.retain(|part| !part.is_empty());
    let starts_with_two_words = |part: &Span<'_, '_>| {
        let end = part.mask.find(['=', '(']).unwrap_or(part.mask.len());
        part.mask[..end]
            .trim_end_matches(|it: char| !it.is_alphanumeric())
            .contains(char::is_whitespace)
    };
    let is_tied =
        |part: &Span<'_, '_>| part.after_word("if").is_some() || starts_with_two_words(part);
    if span.mask.contains('{') || parts.len() > 1 && parts.iter().any(is_tied) {
        return vec![Action::Simple(span.text)];
    }
    parts.iter().map(|part| Action::Simple(part.text)).collect()
}

/// Code with a loop or a `switch` cannot be taken apart.
fn sets_consume_event(code: &str) -> bool {
    let mut words = code.split(|it: char| !it.is_alphanumeric() && it != '_');
    mentions_consume_event(code) && !words.any(|it| matches!(it, "for" | "while" | "switch"))
}

/// Code whose `if` statements are the machine's, since it has to see what they assign.
fn branching_code(text: &str, depth: usize) -> Actions<'_> {
    let mask = span::mask(text, Notation::Code);
    let (mut rest, mut actions) = (Span::new(text, &mask).trim(), Vec::new());
    while !rest.is_empty() {
        let (first, after) = first_statement(rest, depth)?;
        actions.extend(first);
        rest = after;
    }
    Ok(actions)
}

/// The statement or block at the start of some code, and what follows it.
fn first_statement<'a, 'm>(
    code: Span<'a, 'm>,
    depth: usize,
) -> Result<(Vec<Action<'a>>, Span<'a, 'm>), SyntaxError<'a>> {
    if depth > limits::LABEL_DEPTH {
        return Err(code.error("the code is nested deeper than the limit of 64 levels"));
    } else if let Some((inside, rest)) = code.bracketed('{', '}') {
        return Ok((branching_code(inside, depth + 1)?, rest));
    }
    let Some((test, rest)) = code.after_word("if").and_then(|it| it.bracketed('(', ')')) else {
        let end = code.mask.find(';').unwrap_or(code.mask.len());
        let first = Some(code.before(end)).filter(|it| !it.is_empty());
        let actions = first.map(|it| Action::Simple(it.text)).into_iter().collect();
        return Ok((actions, code.after((end + 1).min(code.mask.len()))));
    };
    let (then, rest) = first_statement(rest, depth + 1)?;
    let (otherwise, rest) = match rest.after_word("else") {
        Some(after) => first_statement(after, depth + 1)?,
        None => (Vec::new(), rest),
    };
    let condition = guard::parse_condition(test, Notation::Code)?;
    Ok((vec![Action::If { condition, then, otherwise }], rest))
}

fn block(text: &str, depth: usize) -> Actions<'_> {
    let mask = span::mask(text, Notation::Standard);
    statements(Span::new(text, &mask).trim(), depth)
}

fn statements<'a>(mut rest: Span<'a, '_>, depth: usize) -> Actions<'a> {
    let mut actions = Vec::new();
    while !rest.is_empty() {
        if let Some((action, after)) = conditional(rest, depth)? {
            actions.push(action);
            rest = after;
            continue;
        }
        let end = statement_end(rest.mask, depth > 0);
        if !rest.before(end).is_empty() {
            actions.push(Action::Simple(rest.before(end).text));
        }
        rest = rest.after((end + 1).min(rest.mask.len()));
    }
    Ok(actions)
}

/// A line break ends a statement in a block, a call or an assignment. In a name it is a space.
fn statement_end(mask: &str, in_block: bool) -> usize {
    let is_end = |&(index, separator): &(usize, &str)| {
        let line = mask[..index].trim_end();
        let waits = line.ends_with(|it| "+-*/%=&|<>?:^".contains(it))
            && !line.ends_with("++")
            && !line.ends_with("--");
        separator != "\n"
            || !waits && (in_block || line.ends_with([')', '`', '+', '-']) || line.contains('='))
    };
    mask.match_indices([',', ';', '\n']).find(is_end).map_or(mask.len(), |(index, _)| index)
}

/// The `if` at the start and what follows it. Words that only start with "if" are a name.
fn conditional<'a, 'm>(
    span: Span<'a, 'm>,
    depth: usize,
) -> Result<Option<(Action<'a>, Span<'a, 'm>)>, SyntaxError<'a>> {
    let test =
        span.after_word("if").and_then(|it| it.bracketed('[', ']').or(it.bracketed('(', ')')));
    let Some((test, (then, mut rest))) =
        test.and_then(|(test, rest)| Some((test, rest.bracketed('{', '}')?)))
    else {
        return Ok(None);
    };
    if depth > limits::LABEL_DEPTH {
        return Err(span.error("`if` is nested deeper than the limit of 64 levels"));
    }
    let mut otherwise = Vec::new();
    if let Some(after) = rest.after_word("else") {
        (otherwise, rest) = match (after.bracketed('{', '}'), conditional(after, depth + 1)?) {
            (Some((inside, rest)), _) => (block(inside, depth + 1)?, rest),
            (None, Some((chained, rest))) => (vec![chained], rest),
            (None, None) => return Err(rest.error("`else` needs `{ ... }` or another `if`")),
        };
    }
    let condition = guard::parse_condition(test, Notation::Standard)?;
    Ok(Some((Action::If { condition, then: block(then, depth + 1)?, otherwise }, rest)))
}
