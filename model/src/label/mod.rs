//! The grammar of labels and state bodies: `trigger [guard] / action, action`.
//!
//! Every name in the result is a slice of the text that was parsed, so [`offset_in`] finds it
//! again. Whether a name is a variable, an event or a hook is for the chart to say.

mod abridge;
mod action;
mod activity;
mod behaviour;
mod delay;
mod guard;
mod lines;
mod roles;
mod scope;
mod span;
mod statement;
#[cfg(test)]
mod tests;
mod trigger;

pub use abridge::{abridge, without_decisions};
pub use action::Action;
pub use activity::ActivityLine;
pub use delay::{Delay, Length, MAX_DELAY};
pub(crate) use guard::parse_condition;
pub use guard::{Condition, Guard, Logic};
pub use roles::{Role, roles};
pub(crate) use scope::unscoped;
pub use scope::{scope_line, scoped_events};
pub use statement::{
    Assignment, CONSUME_EVENT, Queue, literal_call, mentions_consume_event, queued, split_call,
};
pub use trigger::{Phase, Trigger};

use crate::{Notation, Settings, Stepping, fold_space};
use span::Span;

/// One transition, or one line of behaviour in a state's body.
#[derive(Clone, Debug, PartialEq)]
pub struct Behaviour<'a> {
    /// All of it, as written.
    pub text: &'a str,
    /// From a prefix such as `2.`. Lower goes first, and before those without one.
    pub priority: Option<f64>,
    /// Any one of them sets it off. Empty for an automatic transition.
    pub triggers: Vec<Trigger<'a>>,
    pub guard: Option<Guard<'a>>,
    pub actions: Vec<Action<'a>>,
    /// All actions, as written.
    pub action_text: &'a str,
    /// The entry point of the target by which it arrives.
    pub via_entry: Option<&'a str>,
    /// The exit point of the source by which it leaves.
    pub via_exit: Option<&'a str>,
}

impl<'a> Behaviour<'a> {
    /// With neither trigger, guard nor action.
    pub(crate) fn empty(text: &'a str) -> Self {
        let (triggers, actions) = (Vec::new(), Vec::new());
        Self {
            text,
            priority: None,
            triggers,
            guard: None,
            actions,
            action_text: "",
            via_entry: None,
            via_exit: None,
        }
    }

    /// What stands between the brackets of its guard.
    pub fn guard_text(&self, notation: Notation) -> Option<&'a str> {
        if *self.guard.as_ref()? == Guard::Else {
            return Some("else");
        }
        let start = span::mask(self.text, notation).find('[')?;
        take_guard(&self.text[start..], notation).map(|(guard, _)| guard)
    }
}

/// Why a text is no label.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause}")]
pub struct SyntaxError<'a> {
    /// The part of the text that is at fault.
    pub at: &'a str,
    pub cause: &'static str,
}

/// A part of a state's body.
#[derive(Clone, Debug, PartialEq)]
pub enum BodyLine<'a> {
    Behaviour(Behaviour<'a>),
    Description(&'a str),
    /// It starts like behaviour, and does not parse.
    Broken(&'a str, SyntaxError<'a>),
}

/// Where some words stand, and not as a part of a longer word.
pub fn find_words(text: &str, words: &str) -> Option<usize> {
    let is_letter = |it: char| it.is_alphanumeric() || it == '_';
    let mut starts = text.match_indices(words).map(|it| it.0);
    starts.find(|&it| {
        !text[..it].ends_with(is_letter) && !text[it + words.len()..].starts_with(is_letter)
    })
}

/// The transitions on an arrow: at least one, as an empty label is an automatic transition.
pub fn parse_arrow(text: &str, notation: Notation) -> Result<Vec<Behaviour<'_>>, SyntaxError<'_>> {
    let mut mask = span::mask(text, notation);
    if let Some(remark) = remark(text, notation) {
        let mut blanked = text.to_owned();
        blanked.replace_range(remark.clone(), &" ".repeat(remark.len()));
        mask = span::mask(&blanked, notation);
    }
    let parts = lines::of_arrow(Span::new(text, &mask), notation);
    parts.into_iter().map(|part| behaviour::parse(part, notation, false)).collect()
}

/// Where a label has `/* a remark */`. It stands before any action, whose text may be code.
pub fn remark(text: &str, notation: Notation) -> Option<std::ops::Range<usize>> {
    let mask = (notation == Notation::Standard && text.contains("/* ")).then(|| top_level(text))?;
    let start = mask.find('/').filter(|&it| text[it..].starts_with("/* "))?;
    Some(start..start + 2 + text[start + 2..].find("*/")? + 2)
}

/// A copy of the same length, with `_` for all that is inside brackets and quotes.
pub(crate) fn top_level(text: &str) -> String {
    span::mask(text, Notation::Standard)
}

/// The transitions that an arrow has in the chart, where a label that does not parse is an event.
pub fn of_arrow<'a>(text: &'a str, settings: &Settings) -> Vec<Behaviour<'a>> {
    let forced =
        text.trim_start().strip_prefix('!').filter(|_| settings.stepping == Stepping::Cycles);
    parse_arrow(forced.unwrap_or(text), settings.notation).unwrap_or_else(|_| {
        vec![Behaviour { triggers: vec![Trigger::Event(text)], ..Behaviour::empty(text) }]
    })
}

/// The inside of the square brackets that a text starts with, and what follows them.
pub fn take_guard(text: &str, notation: Notation) -> Option<(&str, &str)> {
    let mask = span::mask(text, notation);
    let (guard, rest) = Span::new(text, &mask).bracketed('[', ']')?;
    Some((guard.trim(), rest.text))
}

/// Each trigger of a behaviour that has several, as written.
pub(crate) fn trigger_texts<'a>(behaviour: &Behaviour<'a>, notation: Notation) -> Vec<&'a str> {
    let mask = span::mask(behaviour.text, notation);
    let mut head = Span::new(behaviour.text, &mask);
    if matches!(behaviour.triggers[..], [Trigger::Decided(..), ..]) {
        head = trigger::decision(head).map_or(head, |it| it.1);
    } else if behaviour.priority.is_some() {
        head =
            head.after(head.mask.find(|it: char| !it.is_ascii_digit() && it != '.').unwrap_or(0));
    }
    let points = behaviour.via_entry.or(behaviour.via_exit).and(head.mask.find(" via "));
    let head = head.before(head.mask.find(['[', '/']).or(points).unwrap_or(head.mask.len()));
    let list = head.inside('(', ')').unwrap_or(head.text);
    let mask = span::mask(list, notation);
    let parts = Span::new(list, &mask).split(",");
    parts.iter().filter(|part| !part.is_empty()).map(|part| part.text).collect()
}

pub fn parse_body(text: &str, notation: Notation) -> Vec<BodyLine<'_>> {
    let mask = span::mask(text, notation);
    let parts = lines::of_body(Span::new(text, &mask), notation).into_iter();
    parts
        .map(|(part, is_behaviour)| {
            if !is_behaviour {
                return BodyLine::Description(part.text);
            }
            match behaviour::parse(part, notation, true) {
                Ok(behaviour) => BodyLine::Behaviour(behaviour),
                Err(error) => BodyLine::Broken(part.text, error),
            }
        })
        .collect()
}

/// The byte offset of `part`, which is a slice of `text`.
pub fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

/// The name that a written event or hook goes by: on one line, without backticks around it or an
/// empty `()` after it.
pub fn name_of(written: &str) -> String {
    let written = written.trim();
    if let Some(quoted) = unquote(written) {
        return fold_space(quoted);
    }
    let without_call = written.strip_suffix(')').and_then(|it| it.trim_end().strip_suffix('('));
    fold_space(without_call.filter(|it| !it.is_empty()).unwrap_or(written))
}

pub(crate) fn unquote(written: &str) -> Option<&str> {
    written.strip_prefix('`')?.strip_suffix('`').filter(|inner| !inner.contains('`'))
}

/// How to write a name so that it is read as that one event or hook wherever it stands: as it
/// is, or between backticks if it has punctuation of the grammar or is a keyword.
pub fn quote(name: &str) -> String {
    let name = fold_space(name);
    let first_word = name.split(' ').next().unwrap_or_default().to_lowercase();
    let is_keyword = trigger::is_keyword(&name)
        || guard::is_fallback(&name)
        || matches!(first_word.as_str(), "raise" | "let" | "if" | "ignore" | "forbid" | "defer");
    if is_keyword || name.starts_with('!') || name.contains(|it| "[](){}/,;|&=\"`".contains(it)) {
        format!("`{}`", name.replace('`', "'"))
    } else {
        name
    }
}
