//! Detects a diagram that was written for StateSmith, and reads its `$CONFIG` comments.

use std::collections::HashSet;

use harelkit_model::label::{self, Behaviour, BodyLine, Phase, Trigger};
use harelkit_model::{Diagnostic, NodeKind, Notation, Place, Settings, codes};

use super::parse::{Content, Diagram};
use super::statement::{End, Statement};
use super::{lines, markup, names};
use crate::statesmith::{self, Config};

pub(super) fn settings(diagrams: &[Diagram], diagnostics: &mut Vec<Diagnostic>) -> Settings {
    let mut config = Config::default();
    for (comment, line) in comments(diagrams) {
        if let Some(block) = comment.strip_prefix("/'!").and_then(|it| it.strip_suffix("'/")) {
            config.add(block, Place { line: Some(line), ..Place::default() });
        }
    }
    config.settings(diagnostics)
}

fn comments(diagrams: &[Diagram]) -> impl Iterator<Item = (&str, u32)> {
    diagrams.iter().flat_map(|it| &it.items).filter_map(|item| match &item.content {
        Content::Comment(text) => Some((text.as_str(), item.position.line)),
        _ => None,
    })
}

/// Whether a comment leaves no doubt.
pub(super) fn is_declared(diagrams: &[Diagram]) -> bool {
    diagrams.iter().any(|it| it.has_annotation(names::STATESMITH))
        || comments(diagrams).any(|it| it.0.contains("$CONFIG") || lines::starts_ignored(it.0))
}

/// A note that names the mark by which a diagram without such a comment is StateSmith's. All of the
/// diagram must then be in StateSmith's syntax.
pub(super) fn guess(diagrams: &[Diagram]) -> Option<Diagnostic> {
    let items = || diagrams.iter().flat_map(|it| &it.items);
    // Harelkit names the dialect of each file that it writes.
    if items().any(|it| it.remark.is_some() || matches!(it.content, Content::Annotation { .. })) {
        return None;
    }
    let named = comments(diagrams).find(|it| it.0.contains("StateSmith"));
    let mut first = named.map(|(_, line)| ("a comment that names it", line));
    let mut numbered = HashSet::new();
    for (statement, item) in diagrams.iter().flat_map(Diagram::statements) {
        first = first.or(mark_in(statement, &mut numbered)?.map(|it| (it, item.position.line)));
    }
    let (mark, line) = first?;
    let message = format!(
        "this is read as a diagram for StateSmith, since it has {mark}; `--dialect plantuml` reads \
         it as plain PlantUML"
    );
    Some(Diagnostic::note(codes::GUESSED_DIALECT, message).at_line(line))
}

/// The outer `None` says that StateSmith would refuse the statement. `numbered` gathers the states
/// that have a behaviour with an order number.
fn mark_in<'a>(
    statement: &'a Statement,
    numbered: &mut HashSet<&'a str>,
) -> Option<Option<&'static str>> {
    let (state, written, is_arrow) = match statement {
        Statement::State(state) => {
            let mut kinds = state.stereotypes.iter().filter_map(|it| names::kind_of(it));
            let is_foreign = |kind| {
                matches!(
                    kind,
                    NodeKind::Fork | NodeKind::Join | NodeKind::Final | NodeKind::DeepHistory
                )
            };
            let kind = state.display.as_deref().and_then(statesmith::kind_marked_by);
            return (!kinds.any(is_foreign)).then_some(kind.map(|_| "a name that starts with `$`"));
        }
        Statement::Description { name, text, .. } => (name.as_str(), text, false),
        Statement::Arrow(arrow) => match (&arrow.source, &arrow.target) {
            (_, End::Star | End::Bar(_) | End::History { deep: true, .. }) => return None,
            (End::Named(name), _) => (name.as_str(), &arrow.label, true),
            _ => ("", &arrow.label, true),
        },
        Statement::Divider => return None,
        Statement::Note(_) | Statement::Close => return Some(None),
    };
    let (text, mut mark) = (markup::to_code(written), None);
    for behaviour in behaviours(&text, is_arrow)? {
        // Numbers that never compete may only count the steps of a story.
        let competes = behaviour.priority.is_some()
            && (!numbered.insert(state)
                || behaviour.guard.is_some()
                || !behaviour.actions.is_empty());
        mark = mark.or(competes.then_some("order numbers")).or(mark_of(&behaviour));
    }
    Some(mark)
}

/// `None` unless each trigger is an identifier, and all actions are code.
fn behaviours(text: &str, is_arrow: bool) -> Option<Vec<Behaviour<'_>>> {
    let all = match is_arrow {
        true => label::parse_arrow(text, Notation::PolledCode).ok()?,
        false => (label::parse_body(text, Notation::PolledCode).into_iter())
            .filter(|it| !matches!(it, BodyLine::Description(text) if text.starts_with("$mod")))
            .map(|it| if let BodyLine::Behaviour(it) = it { Some(it) } else { None })
            .collect::<Option<_>>()?,
    };
    let is_identifier = |trigger: &Trigger<'_>| match trigger {
        Trigger::Event(name) => {
            name.chars().all(|it| it.is_ascii_alphanumeric() || "_$".contains(it))
        }
        Trigger::Decided(..) => false,
        _ => true,
    };
    let is_code =
        |it: &str| it.is_empty() || it.contains([';', '(', '=', '{']) || it.contains("++");
    let fits =
        |it: &Behaviour<'_>| it.triggers.iter().all(is_identifier) && is_code(it.action_text);
    all.iter().all(fits).then_some(all)
}

fn mark_of(behaviour: &Behaviour<'_>) -> Option<&'static str> {
    let says_enter = behaviour.triggers == [Trigger::Phase(Phase::Entry)]
        && behaviour.text.to_ascii_lowercase().starts_with("enter");
    if behaviour.via_entry.or(behaviour.via_exit).is_some() {
        Some("`via entry` or `via exit`")
    } else if label::mentions_consume_event(behaviour.action_text) {
        Some("`consume_event`")
    } else if says_enter && behaviour.action_text.ends_with([';', '}']) {
        Some("`enter /` before statements of code")
    } else {
        None
    }
}
