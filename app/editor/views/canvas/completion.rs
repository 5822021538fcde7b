//! Finds the known names to offer as completions at the caret.

use std::collections::BTreeSet;
use std::ops::Range;

use harelkit_model::chart::HookRole;
use harelkit_model::mention::TextKind;
use harelkit_model::{Chart, Notation, label};

const MAX_SUGGESTIONS: usize = 7;

/// What the grammar expects at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Slot {
    Trigger,
    Event,
    Condition,
    Action,
    Operand,
    State,
    /// Just after a guard or a call.
    Punctuation,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Suggestion {
    pub(super) text: String,
    pub(super) noun: &'static str,
}

#[derive(Default)]
pub(super) struct Completion {
    /// The bytes that a suggestion replaces: what has been typed of the name.
    pub(super) typed: Range<usize>,
    pub(super) suggestions: Vec<Suggestion>,
}

impl Completion {
    pub(super) fn at(
        text: &str,
        caret: usize,
        kind: TextKind,
        chart: &Chart,
        notation: Notation,
    ) -> Self {
        let (slot, typed) = slot_after(&text[..caret], kind);
        let is_blank_line = typed.is_empty() && slot == Slot::Trigger && kind == TextKind::Body;
        if is_blank_line || text[caret..].starts_with(char::is_alphanumeric) {
            return Self::default();
        }
        let start = typed.to_lowercase();
        let ranked = names(slot, kind, chart, notation).into_iter().filter_map(|(name, noun)| {
            let lower = name.to_lowercase();
            let starts_word = |(at, _): (usize, _)| at == 0 || lower[..at].ends_with([' ', '_']);
            let (at, _) = lower.match_indices(&start).find(|&it| starts_word(it))?;
            let is_quoted =
                notation == Notation::Standard && matches!(noun, "event" | "condition" | "action");
            let text = if is_quoted { label::quote(name) } else { name.to_owned() };
            Some((at > 0, noun == "keyword", Suggestion { text, noun }))
        });
        let ranked: BTreeSet<_> = ranked.filter(|it| it.2.text.trim() != typed).collect();
        let suggestions = ranked.into_iter().take(MAX_SUGGESTIONS).map(|it| it.2).collect();
        Self { typed: caret - typed.len()..caret, suggestions }
    }
}

/// The slot at the end of a text, and what has been typed into it. The text is unfinished, so the
/// parser cannot say.
fn slot_after(text: &str, kind: TextKind) -> (Slot, &str) {
    let is_open = |open: char, close: char| text.rfind(open) > text.rfind(close);
    let line = text.rsplit('\n').next().unwrap_or(text);
    let goes_on = text[..text.len() - line.len()].trim_end().ends_with([',', '/']);
    let has_actions = line.contains('/') || kind == TextKind::Body && line.contains(':');
    let start = text.rfind(|it| "[](){}/,;:&|!=<>+*%?\n".contains(it)).map_or(0, |at| at + 1);
    let (before, typed) = (&text[..start], text[start..].trim_start());
    for keyword in ["raise ", "ignore ", "forbid "] {
        if let Some(event) = typed.strip_prefix(keyword) {
            return (Slot::Event, event.trim_start());
        }
    }
    let slot = match before.chars().next_back() {
        Some('(') if before.ends_with("in(") => Slot::State,
        Some(']' | ')' | '}') => Slot::Punctuation,
        Some('=' | '<' | '>' | '+' | '*' | '%' | '?') => Slot::Operand,
        _ if is_open('[', ']') => Slot::Condition,
        _ if is_open('(', ')') => Slot::Operand,
        _ if has_actions || goes_on || is_open('{', '}') => Slot::Action,
        Some(',') => Slot::Event,
        _ => Slot::Trigger,
    };
    (slot, typed)
}

fn names(
    slot: Slot,
    kind: TextKind,
    chart: &Chart,
    notation: Notation,
) -> Vec<(&str, &'static str)> {
    let hooks = |role: HookRole, noun: &'static str| {
        let hooks = chart.hooks().filter(move |it| it.1.role == role);
        hooks.map(move |it| (it.1.name.as_str(), noun))
    };
    let variables = chart.variables().filter(|it| !it.1.is_temporary);
    let variables = variables.map(|it| (it.1.name.as_str(), "variable"));
    let events = chart.events().filter(|it| Some(it.0) != chart.tick());
    let states = chart.vertices().filter(|it| it.1.kind.is_state() && !it.1.name.is_empty());
    let mut names: Vec<_> = match slot {
        Slot::Trigger | Slot::Event => events.map(|it| (it.1.as_str(), "event")).collect(),
        Slot::Condition => hooks(HookRole::Condition, "condition").chain(variables).collect(),
        Slot::Action => hooks(HookRole::Action, "action").chain(variables).collect(),
        Slot::Operand => variables.collect(),
        Slot::State => states.map(|it| (it.1.name.as_str(), "state")).collect(),
        Slot::Punctuation => Vec::new(),
    };
    let keywords: &[&str] = match (slot, kind) {
        (Slot::Trigger, TextKind::Body) => {
            &["entry / ", "exit / ", "during / ", "ignore ", "forbid "]
        }
        _ if notation != Notation::Standard => &[],
        (Slot::Trigger, TextKind::Label) => &["after ", "always", "tick"],
        (Slot::Condition, _) => &["else", "in("],
        (Slot::Action, _) => &["raise "],
        _ => &[],
    };
    names.extend(keywords.iter().map(|&it| (it, "keyword")));
    names
}
