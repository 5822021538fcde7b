//! The trigger part of a label.

use super::span::{self, Span};
use super::{SyntaxError, unquote};
use crate::Notation;

/// A moment in the life of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    Entry,
    Exit,
    During,
    /// This and the following are for composite states of cycle machines: see
    /// [`Aspects`](crate::chart::Aspects).
    BeforeEntering,
    AfterLeaving,
    BeforeDuring,
    AfterDuring,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trigger<'a> {
    Event(&'a str),
    Tick,
    /// In milliseconds since the state was entered.
    After(u32),
    /// No trigger, and no waiting for the state's final state either.
    Always,
    /// Only in a state's body.
    Phase(Phase),
    /// Only in a state's body.
    Ignore(&'a str),
    /// Only in a state's body.
    Forbid(&'a str),
}

const PHASES: &[(&str, Phase)] = &[
    ("entry", Phase::Entry),
    ("enter", Phase::Entry),
    ("on entry", Phase::Entry),
    ("onentry", Phase::Entry),
    ("en", Phase::Entry),
    ("exit", Phase::Exit),
    ("on exit", Phase::Exit),
    ("onexit", Phase::Exit),
    ("during", Phase::During),
    ("do", Phase::During),
    ("during before", Phase::BeforeEntering),
    ("during after", Phase::AfterLeaving),
    (">> during before", Phase::BeforeDuring),
    (">> during after", Phase::AfterDuring),
];

/// The phase that a body line starts with, and the rest from its `/`, `:` or `[`.
pub(super) fn phase<'a, 'm>(line: Span<'a, 'm>) -> Option<(Phase, Span<'a, 'm>)> {
    PHASES.iter().find_map(|&(word, phase)| {
        let rest = line.after_word(word)?;
        rest.mask.starts_with(['/', ':', '[']).then_some((phase, rest))
    })
}

/// `ignore a, b` or `forbid a, b`.
pub(super) fn refusal<'a>(line: Span<'a, '_>) -> Option<Vec<Trigger<'a>>> {
    let (events, make): (_, fn(&'a str) -> Trigger<'a>) = match line.after_word("ignore") {
        Some(events) => (events, Trigger::Ignore),
        None => (line.after_word("forbid")?, Trigger::Forbid),
    };
    let events = events.split(",");
    let is_name = |event: &Span<'_, '_>| !event.is_empty() && !event.mask.contains(['/', '[']);
    events.iter().all(is_name).then(|| events.iter().map(|event| make(event.text)).collect())
}

pub(super) fn is_keyword(name: &str) -> bool {
    let is_phase = PHASES.iter().any(|(word, _)| word.eq_ignore_ascii_case(name));
    is_phase || !matches!(keyword(name, Notation::Standard), Ok(None))
}

/// Everything before a behaviour's guard and actions.
pub(super) fn list<'a>(
    head: Span<'a, '_>,
    notation: Notation,
    in_body: bool,
) -> Result<Vec<Trigger<'a>>, SyntaxError<'a>> {
    if head.is_empty() {
        return Ok(Vec::new());
    }
    if notation == Notation::Prose {
        return Ok(vec![Trigger::Event(head.text)]);
    }
    let text = head.inside('(', ')').unwrap_or(head.text);
    let mask = span::mask(text, notation);
    let parts = Span::new(text, &mask).split(",");
    let trigger = |part: &Span<'a, '_>| {
        let phase = PHASES.iter().find(|(word, _)| in_body && word.eq_ignore_ascii_case(part.text));
        match phase {
            Some(&(_, phase)) => Ok(Trigger::Phase(phase)),
            None => match keyword(part.text, notation) {
                Ok(keyword) => Ok(keyword.unwrap_or(Trigger::Event(part.text))),
                Err(cause) => Err(part.error(cause)),
            },
        }
    };
    let is_name = |part: &&Span<'_, '_>| !unquote(part.text).unwrap_or(part.text).trim().is_empty();
    let triggers: Vec<_> = parts.iter().filter(is_name).map(trigger).collect::<Result<_, _>>()?;
    // A label such as `,` or `()` names a key or a character.
    Ok(if triggers.is_empty() { vec![Trigger::Event(head.text)] } else { triggers })
}

fn keyword(text: &str, notation: Notation) -> Result<Option<Trigger<'static>>, &'static str> {
    Ok(match notation {
        _ if notation.is_do(text) => Some(Trigger::Tick),
        Notation::Standard if text == "tick" => Some(Trigger::Tick),
        Notation::Standard if text == "always" => Some(Trigger::Always),
        Notation::Standard => match delay(text) {
            Some(delay) if delay > f64::from(i32::MAX) => {
                return Err("a timer runs for at most 24 days");
            }
            Some(delay) if (delay - delay.round()).abs() > 1e-6 => {
                return Err("timers count whole milliseconds");
            }
            delay => delay.map(|delay| Trigger::After(delay.round() as u32)),
        },
        _ => None,
    })
}

/// The milliseconds in `after 200ms`, `after(1.5 s)` or `after 1min 30s`.
fn delay(text: &str) -> Option<f64> {
    let rest = Span::new(text, text).after_word("after")?.text;
    let rest = rest.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(rest).trim();
    let (mut rest, mut sum) = (rest, 0.0);
    loop {
        let (number, after) =
            rest.split_at(rest.find(|it: char| !it.is_ascii_digit() && it != '.')?);
        let after = after.trim_start();
        let (unit, after) =
            after.split_at(after.find(|it: char| !it.is_alphabetic()).unwrap_or(after.len()));
        sum += number.parse::<f64>().ok()? * milliseconds_in(unit)?;
        rest = after.trim_start();
        if rest.is_empty() {
            return Some(sum);
        }
    }
}

fn milliseconds_in(unit: &str) -> Option<f64> {
    Some(match unit.to_lowercase().as_str() {
        "ms" | "msec" | "millisecond" | "milliseconds" => 1.0,
        "s" | "sec" | "secs" | "second" | "seconds" => 1e3,
        "min" | "mins" | "minute" | "minutes" => 60e3,
        "h" | "hour" | "hours" => 3600e3,
        _ => return None,
    })
}
