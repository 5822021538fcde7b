//! Finds where one behaviour ends and the next begins. A line break alone does not say, since
//! people wrap labels wherever they fit.

use super::span::Span;
use super::{Assignment, trigger};
use crate::Notation;
use crate::expression::syntax;

pub(super) fn of_arrow<'a, 'm>(label: Span<'a, 'm>, notation: Notation) -> Vec<Span<'a, 'm>> {
    let label = label.trim();
    let mut parts = if label.mask.starts_with('|') {
        barred(label, notation)
    } else if notation == Notation::Prose {
        Vec::from([label])
    } else {
        let mut parts: Vec<Span<'a, 'm>> = Vec::new();
        for line in label.split("\n").into_iter().filter(|line| !line.is_empty()) {
            match parts.last_mut() {
                _ if notation == Notation::Code && is_annotation(line) => {}
                Some(last) if !starts_transition(*last, line, notation) => {
                    *last = label.join(*last, line)
                }
                _ => parts.push(line),
            }
        }
        parts
    };
    if parts.is_empty() {
        parts.push(label.before(0));
    }
    parts
}

/// `| a / b | c / d`. Where bars start lines, others are left to expressions.
fn barred<'a, 'm>(label: Span<'a, 'm>, notation: Notation) -> Vec<Span<'a, 'm>> {
    let rest = label.after(1);
    let by_line = notation != Notation::Prose && rest.mask.contains("\n|");
    let mut parts = rest.split(if by_line { "\n|" } else { "|" });
    parts.retain(|part| !part.is_empty());
    parts
}

/// GraphWalker's hints to its test generator, which say nothing about behaviour.
fn is_annotation(line: Span<'_, '_>) -> bool {
    let is_setting =
        |key: &&str| line.after_word(key).is_some_and(|it| it.mask.starts_with(['=', ':']));
    line.mask == "BLOCKED" || ["weight", "dependency", "REQTAG"].iter().any(is_setting)
}

fn starts_transition(last: Span<'_, '_>, line: Span<'_, '_>, notation: Notation) -> bool {
    if is_unfinished(last) && notation == Notation::Standard || line.after_word("via").is_some() {
        return false;
    }
    let has_action = last.mask.contains('/');
    let has_guard = last.mask.contains('[');
    match line.mask.chars().next() {
        Some('/') => has_action,
        Some('[') => has_action || has_guard,
        Some('{') => false,
        _ if notation.has_bare_triggers() => {
            !has_action || !last.mask.ends_with('/') && names_triggers(line)
        }
        _ => (has_action || has_guard) && has_header(line),
    }
}

/// Whether a line of polled code starts a behaviour, and is no further statement of the one before:
/// it has at most an order, triggers and a guard before any `/`.
fn names_triggers(line: Span<'_, '_>) -> bool {
    let is_name = |it: char| it.is_alphanumeric() || "_$".contains(it);
    let order = line.mask.find(|it: char| !it.is_ascii_digit() && it != '.').unwrap_or(0);
    let mut rest = if line.mask[..order].ends_with('.') { line.after(order) } else { line };
    rest = rest.bracketed('(', ')').map_or(rest, |it| it.1);
    loop {
        rest = rest.after(rest.mask.find(|it| !is_name(it)).unwrap_or(rest.mask.len()));
        if !rest.mask.starts_with(',') {
            break;
        }
        rest = rest.after(1);
    }
    rest = rest.bracketed('[', ']').map_or(rest, |it| it.1);
    rest.is_empty()
        || rest.mask.starts_with('/') && !rest.mask.starts_with("/=")
        || rest.after_word("via").is_some()
}

/// Whether a line is a call or an assignment that goes on from the code before it.
fn continues_code(last: Span<'_, '_>, line: Span<'_, '_>) -> bool {
    let is_statement = |it: Span<'_, '_>| {
        let code = it.slice(0..it.mask.trim_end_matches(';').len());
        let is_name = |it: char| it.is_alphanumeric() || "_.:->".contains(it);
        let open = code.mask.find(|it| !is_name(it)).filter(|&it| it > 0);
        let is_call =
            open.is_some_and(|it| code.mask[it..].starts_with('(') && code.mask.ends_with(')'));
        is_call || Assignment::parse(code.text).is_some_and(|it| syntax::parse(it.value).is_some())
    };
    let Some(divider) = last.mask.find(['/', ':']) else { return false };
    let actions = last.after(divider + 1);
    let start = actions.mask.trim_end_matches(';').rfind([';', ',', '\n']).map_or(0, |it| it + 1);
    last.mask.ends_with(';') && line.mask.ends_with(';')
        || is_statement(actions.after(start))
            && is_statement(line.before(line.mask.find([';', ',']).unwrap_or(line.mask.len())))
}

fn is_unfinished(part: Span<'_, '_>) -> bool {
    part.mask.ends_with([',', '/', '+', '*', '=', '&', '|']) && !part.mask.ends_with("++")
}

/// Whether the line starts `trigger [` or `trigger /`, and not with a statement that divides.
fn has_header(line: Span<'_, '_>) -> bool {
    let Some(end) = line.mask.find(['/', '[']) else { return false };
    let (head, rest) = (line.before(end), line.after(end));
    let after_guard = rest.bracketed('[', ']').map_or(rest, |(_, after)| after);
    let is_statement = head.mask.contains(['=', ';', '{']) || head.after_word("if").is_some();
    let is_divider =
        after_guard.mask.starts_with('/') && !after_guard.mask[1..].starts_with(['/', '=']);
    !is_statement && (after_guard.is_empty() || is_divider)
}

/// Each part of a body, and whether it is meant as behaviour.
pub(super) fn of_body<'a, 'm>(body: Span<'a, 'm>, notation: Notation) -> Vec<(Span<'a, 'm>, bool)> {
    let is_code = notation.is_code();
    let mut parts: Vec<(Span<'a, 'm>, bool)> = Vec::new();
    // After a header with nothing behind it, the lines up to an empty one are its actions.
    let mut takes_lines = false;
    for line in body.split("\n") {
        if line.is_empty() {
            takes_lines &= is_code;
            continue;
        }

        let is_mod_line = notation.has_mod_lines() && line.after_word("$mod").is_some();
        let is_activity =
            notation == Notation::Standard && super::ActivityLine::parse(line.text).is_some();
        if is_mod_line || is_activity || super::scoped_events(line.text).is_some() {
            parts.push((line, false));
            continue;
        }
        let is_behaviour = is_behaviour(line, is_code)
            || notation.has_bare_triggers() && !takes_lines && names_triggers(line);
        let goes_on = |last: Span<'_, '_>| {
            let is_rest = line.mask.starts_with(['/', '[']) && !last.mask.contains('/');
            is_rest
                || last.mask.ends_with(',')
                || !is_behaviour && (takes_lines || is_code || continues_code(last, line))
        };
        match parts.last_mut() {
            Some((last, true)) if goes_on(*last) => *last = body.join(*last, line),
            _ => {
                takes_lines = is_behaviour && line.mask.ends_with(['/', ':']);
                parts.push((line, is_behaviour));
            }
        }
    }
    parts
}

fn is_behaviour(line: Span<'_, '_>, is_code: bool) -> bool {
    if trigger::phase(line).is_some() || trigger::decisions(line).is_some() {
        return true;
    }
    if !has_header(line) || line.mask.starts_with(['/', '[']) && !is_code {
        return false;
    }
    let Some((head, actions)) = line.mask.split_once('/') else {
        // `event [guard]`, but not `see [1]` in a sentence or `values[3]`.
        return line.mask.split_whitespace().count() == 2;
    };
    let is_spaced = head.ends_with([' ', ']']) || actions.is_empty() || actions.starts_with(' ');
    // In `input/output errors are logged`, the slash means "or".
    let is_terse = !head.contains(' ') && (!actions.contains(' ') || actions.ends_with([')', ';']));
    is_code || is_spaced || is_terse
}
