//! The trigger part of a label.

use super::span::{self, Span};
use super::{Delay, Length, SyntaxError, unquote};
use crate::Notation;
use crate::chart::Decision;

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
    /// The same, again and again.
    Every(u32),
    /// No trigger, and no waiting for the state's final state either.
    Always,
    /// Only in a state's body.
    Phase(Phase),
    /// Only in a state's body: one event of an `ignore`, `forbid` or `defer` line.
    Decided(Decision, &'a str),
}

impl<'a> Trigger<'a> {
    /// The event that it names, as written.
    pub fn event(self) -> Option<&'a str> {
        match self {
            Self::Event(name) | Self::Decided(_, name) => Some(name),
            _ => None,
        }
    }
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

/// The decision that a line starts with, and the list after it.
pub(super) fn decision<'a, 'm>(line: Span<'a, 'm>) -> Option<(Decision, Span<'a, 'm>)> {
    Decision::ALL.iter().find_map(|&it| Some((it, line.after_word(it.keyword())?)))
}

/// `ignore a, b`, `forbid a, b` or `defer a, b`.
pub(super) fn decisions<'a>(line: Span<'a, '_>) -> Option<Vec<Trigger<'a>>> {
    let (decision, events) = decision(line)?;
    let events = events.split(",");
    let is_name = |event: &Span<'_, '_>| !event.is_empty() && !event.mask.contains(['/', '[']);
    let triggers = || events.iter().map(|event| Trigger::Decided(decision, event.text)).collect();
    events.iter().all(is_name).then(triggers)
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
        Notation::Standard => match Delay::parse(text) {
            Some(Delay { repeats: false, length: Length::Fixed(it) }) => Some(Trigger::After(it?)),
            Some(Delay { repeats: true, length: Length::Fixed(it) }) => Some(Trigger::Every(it?)),
            _ => None,
        },
        _ => None,
    })
}
