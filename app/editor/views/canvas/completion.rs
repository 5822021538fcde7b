//! Finds the known names to offer as completions at the caret.

use std::collections::BTreeSet;
use std::ops::Range;

use harelkit_model::chart::{HookRole, VariableId};
use harelkit_model::mention::TextKind;
use harelkit_model::{Chart, Document, Element, Notation, label};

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
    /// `text` is being typed as the label or body of `element`.
    pub(super) fn at(
        text: &str,
        caret: usize,
        element: Element,
        document: &Document,
        chart: &Chart,
    ) -> Self {
        let (kind, notation) = (TextKind::of(element), document.settings().notation);
        let (slot, typed) = slot_after(&text[..caret], kind);
        let is_blank_line = typed.is_empty() && slot == Slot::Trigger && kind == TextKind::Body;
        if is_blank_line || text[caret..].starts_with(char::is_alphanumeric) {
            return Self::default();
        }
        let start = typed.to_lowercase();
        let mut names = names(slot, kind, chart, notation);
        if matches!(slot, Slot::Condition | Slot::Operand) {
            let in_scope = parameters(&text[..caret], element, document, chart).into_iter();
            names.extend(in_scope.map(|it| (chart[it].name.as_str(), "parameter")));
        }
        let ranked = names.into_iter().filter_map(|(name, noun)| {
            let lower = name.to_lowercase();
            let starts_word = |(at, _): (usize, _)| at == 0 || lower[..at].ends_with([' ', '_']);
            let (at, _) = lower.match_indices(&start).find(|&it| starts_word(it))?;
            let is_quoted =
                notation == Notation::Standard && matches!(noun, "event" | "condition" | "action");
            let text = if is_quoted { label::quote(name) } else { name.to_owned() };
            Some((at > 0, (noun == "keyword", noun != "parameter"), Suggestion { text, noun }))
        });
        let ranked: BTreeSet<_> = ranked.filter(|it| it.2.text.trim() != typed).collect();
        let suggestions = ranked.into_iter().take(MAX_SUGGESTIONS).map(|it| it.2).collect();
        Self { typed: caret - typed.len()..caret, suggestions }
    }
}

/// Those that the transition at the end of a text can use.
fn parameters(text: &str, element: Element, document: &Document, chart: &Chart) -> Vec<VariableId> {
    let line = text.rsplit('\n').find_map(|it| it.split_once(['[', '/']));
    let head = line.map_or("", |it| it.0.trim_start_matches('|'));
    let behaviours = label::parse_arrow(head, document.settings().notation).unwrap_or_default();
    let of_trigger = |trigger: &label::Trigger<'_>| {
        let name = trigger.event().map(|it| label::split_call(it).map_or(it, |it| it.0));
        name.and_then(|it| chart.event_named(it))
            .map_or(Vec::new(), |it| chart.parameters(it).to_vec())
    };
    let each = behaviours.iter().flat_map(|it| &it.triggers).map(of_trigger);
    let common = each.reduce(|all, own| all.into_iter().filter(|it| own.contains(it)).collect());
    let after_choice = || {
        let Element::Arrow(arrow) = element else { return None };
        Some(chart.parameters_after(chart.vertex_of(document.arrow(arrow)?.source)?).to_vec())
    };
    common.or_else(after_choice).unwrap_or_default()
}

/// The slot at the end of a text, and what has been typed into it. The text is unfinished, so the
/// parser cannot say.
fn slot_after(text: &str, kind: TextKind) -> (Slot, &str) {
    let is_open = |open: char, close: char| text.rfind(open) > text.rfind(close);
    let line = text.rsplit('\n').next().unwrap_or(text);
    let goes_on = text[..text.len() - line.len()].trim_end().ends_with([',', '/']);
    let has_actions = line.contains('/') || kind == TextKind::Body && line.contains(':');
    let start = text.rfind(|it| "[](){}/,;:&|!=<>+*%?\n".contains(it)).map_or(0, |at| at + 1);
    // Without spaces, a minus may be part of a name.
    if let Some((_, operand)) = text[start..].rsplit_once(" - ") {
        return (Slot::Operand, operand.trim_start());
    }
    let (before, typed) = (&text[..start], text[start..].trim_start());
    for keyword in ["raise ", "ignore ", "forbid ", "defer "] {
        if let Some(event) = typed.strip_prefix(keyword) {
            return (Slot::Event, event.trim_start());
        }
    }
    if let Some(count) = ["after ", "every "].iter().find_map(|it| typed.strip_prefix(it)) {
        return (Slot::Operand, count.trim_start());
    }
    let slot = match before.chars().next_back() {
        Some('(') if before.ends_with("in(") => Slot::State,
        Some(']' | ')' | '}') => Slot::Punctuation,
        Some('=' | '<' | '>' | '+' | '*' | '%' | '?') => Slot::Operand,
        Some('/') if before.ends_with("//") => Slot::Operand,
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
    let constants = chart.constants().map(|it| (it.1.name.as_str(), "constant"));
    let values = chart.enums().flat_map(|it| &it.1.values).map(|it| (it.as_str(), "value"));
    let functions =
        chart.hooks().filter(|it| it.1.signature.as_ref().is_some_and(|it| it.result.is_some()));
    let functions = functions.map(|it| (it.1.name.as_str(), "hook"));
    let events = chart.events().filter(|it| Some(it.0) != chart.tick());
    let states = chart.vertices().filter(|it| it.1.kind.is_state() && !it.1.name.is_empty());
    let mut names: Vec<_> = match slot {
        Slot::Trigger | Slot::Event => events.map(|it| (it.1.as_str(), "event")).collect(),
        Slot::Condition => {
            hooks(HookRole::Condition, "condition").chain(variables).chain(constants).collect()
        }
        Slot::Action => hooks(HookRole::Action, "action").chain(variables).collect(),
        Slot::Operand => variables.chain(constants).chain(values).chain(functions).collect(),
        Slot::State => states.map(|it| (it.1.name.as_str(), "state")).collect(),
        Slot::Punctuation => Vec::new(),
    };
    let keywords: &[&str] = match (slot, kind) {
        (Slot::Trigger, TextKind::Body) => {
            &["entry / ", "exit / ", "during / ", "ignore ", "forbid ", "defer ", "every "]
        }
        _ if notation != Notation::Standard => &[],
        (Slot::Trigger, TextKind::Label) => &["after ", "every ", "always", "tick"],
        (Slot::Condition, _) => &["else", "in("],
        (Slot::Action, _) => &["raise "],
        _ => &[],
    };
    names.extend(keywords.iter().map(|&it| (it, "keyword")));
    names
}
