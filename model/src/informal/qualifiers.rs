//! `qualified-event`: one event with words after it that tell its cases apart, or with a remark.

use std::collections::{HashMap, HashSet};

use super::labels::{Context, Proposal};
use super::parts::Parts;
use super::{Kind, Likelihood, conditions, words};
use crate::{Arrow, ArrowId, NodeId, codes};

pub(super) const KIND: Kind = Kind {
    code: codes::QUALIFIED_EVENT,
    title: "One event, with guards or remarks",
    meaning: "an event with a guard or a remark",
};

/// What may divide an event from the words that qualify it.
const DIVIDERS: [&str; 4] = ["\n", ",", " - ", ": "];

#[derive(Default)]
pub(super) struct Index {
    /// For each event, what follows it in parentheses anywhere.
    in_parentheses: HashMap<String, HashSet<String>>,
    /// For each source and start of a head, how the heads go on.
    endings: HashMap<(NodeId, String), HashSet<String>>,
    /// For each source and event, the last arrow that has parentheses after it.
    last_qualified: HashMap<(NodeId, String), ArrowId>,
    /// The arrows that come before that one with the bare event, and would keep it from being taken.
    hiding: HashSet<ArrowId>,
}

impl Index {
    pub(super) fn of(arrows: &[(&Arrow, Parts)]) -> Self {
        let mut index = Self::default();
        for (arrow, parts) in arrows.iter().rev() {
            if let Some((event, words)) = words::ending_in(&parts.head, ['(', ')']) {
                index
                    .in_parentheses
                    .entry(words::key(event))
                    .or_default()
                    .insert(words::key(words));
                index.last_qualified.entry((arrow.source, words::key(event))).or_insert(arrow.id);
            } else if let Some((start, ending)) = words::split_once(&parts.head, &DIVIDERS) {
                index
                    .endings
                    .entry((arrow.source, words::key(start)))
                    .or_default()
                    .insert(words::key(ending));
            } else if parts.guard.is_empty()
                && index.last_qualified.contains_key(&(arrow.source, words::key(&parts.head)))
            {
                index.hiding.insert(arrow.id);
            }
        }
        index
    }
}

pub(super) fn read_parentheses(parts: &Parts, context: Context<'_>) -> Option<Proposal> {
    let Context { arrow, drawing } = context;
    if drawing.qualifiers.hiding.contains(&arrow.id) && parts.guard.is_empty() {
        return Some(Proposal::new(Likelihood::Likely, parts.clone().and("else")));
    }
    let (event, text) = words::ending_in(&parts.head, ['(', ')'])?;
    let is_operand = event.ends_with(['&', '|', '!', '=', '<', '>', '∧', '∨', ','])
        || words::pieces(event)
            .last()
            .is_some_and(|it| words::is_among(it, "if and or not after when"));
    if is_operand
        || words::split(event, &[",", "("]).len() > 1 && !event.ends_with("()")
        || !words::has_letters(event)
    {
        return None;
    }
    let has_cases =
        drawing.qualifiers.in_parentheses.get(&words::key(event)).is_some_and(|it| it.len() > 1);
    let has_rival = drawing.uses(event).iter().any(|it| it.1.source == arrow.source);
    let is_condition = conditions::is_only_guard(text, context)
        || words::after_any(text, "when while unless only no not").is_some();
    let bare = parts.with_head(event);
    Some(match words::after_any(text, "or") {
        Some(other) => Proposal::several(Likelihood::Likely, vec![bare, parts.with_head(other)]),
        None if conditions::is_only_guard(event, context) => {
            Proposal::new(Likelihood::Likely, bare.remarking(text))
        }
        // Numbers tell events apart, as those of message types do.
        None if has_cases && !is_condition && text.starts_with(char::is_numeric) => return None,
        None if has_cases || has_rival || is_condition => {
            let condition = words::after_any(text, "when while").unwrap_or(text);
            Proposal::new(Likelihood::Likely, bare.and(&conditions::as_guard(condition)))
        }
        None => Proposal::new(Likelihood::Likely, bare.remarking(text)),
    })
}

/// Arrows from one state whose heads start alike, and go on with conditions.
pub(super) fn read_shared_start(parts: &Parts, context: Context<'_>) -> Option<Proposal> {
    let (event, ending) = words::split_once(&parts.head, &DIVIDERS)?;
    let endings =
        context.drawing.qualifiers.endings.get(&(context.arrow.source, words::key(event)))?;
    if conditions::is_comparison(event)
        || event.ends_with(['&', '|'])
        || ending.starts_with(['&', '|'])
    {
        return None;
    }
    // With commas the event would be on both arrows, and the second never taken. A wrapped name, such as
    // "Motor / started", has no condition in its second line.
    let has_comma = parts.head[event.len()..].trim_start().starts_with(',')
        && words::count(ending) > 1
        && !ending.contains(',')
        && !context.drawing.is_event(ending, context.arrow);
    let is_condition = |it: &String| {
        conditions::is_comparison(it)
            || words::count(it) > 1
                && words::pieces(it).iter().any(|it| words::is_among(it, "is not no has"))
    };
    let is_case = endings.len() > 1
        && (has_comma
            || event.ends_with("()") && words::is_call(event) && !words::is_identifier(ending)
            || endings.iter().any(is_condition)
                && (words::count(event) > 1
                    || words::is_identifier(event)
                    || words::names_happening(event)));
    is_case.then(|| {
        Proposal::new(Likelihood::Likely, parts.with_head(event).and(&conditions::as_guard(ending)))
    })
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{leaves, reads, rewords};

    #[test]
    fn the_cases_of_one_event_become_guards() {
        reads("A --> B : Pay (card)\nA --> C : Pay (cash)", &["Pay [card]", "Pay [cash]"]);
        reads("A --> B : Pay\nA --> C : Pay (late)", &["Pay [else]", "Pay [late]"]);
        reads(
            "A --> B : Pay, in time\nA --> C : Pay, too late",
            &["Pay [in time]", "Pay [too late]"],
        );
        reads(
            "A --> B : Lid shut\\nlock is set\nA --> C : Lid shut\\nlock not set",
            &["Lid shut\\n[lock is set]", "Lid shut\\n[lock not set]"],
        );
    }

    #[test]
    fn other_parentheses_are_a_condition_or_a_remark() {
        rewords(&[
            ("Pay (sum > 0)", "Pay [sum > 0]"),
            ("Pay (if open)", "Pay [open]"),
            ("Pay (at the desk) / thank", "Pay /* at the desk */ / thank"),
            ("Pay (or Leave)", "Pay, Leave"),
        ]);
    }

    #[test]
    fn arguments_and_wrapped_names_are_left_alone() {
        leaves(&["Key(Esc)", "(9)"]);
        reads("A --> B : Motor\\nstarted\nA --> C : Motor\\nfailed", &[]);
    }
}
