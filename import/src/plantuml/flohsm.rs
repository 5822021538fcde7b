//! FloHsm's labels, to and from Harelkit's.
//!
//! It writes `<<entry>>` and `<<exit>>` in a state, `<<choice>>` on the arrows that leave a choice,
//! and only an action on an initial arrow. An arrow between a state and its descendant is local.

use harelkit_model::NodeKind;

const PHASES: [(&str, &str); 2] = [("<<entry>>", "entry"), ("<<exit>>", "exit")];
const CHOICE: &str = "<<choice>>";

pub(super) fn has_keyword(text: &str) -> bool {
    text.starts_with(CHOICE) || PHASES.iter().any(|it| text.starts_with(it.0))
}

pub(super) fn read_body_line(line: &str) -> String {
    let translated =
        PHASES.iter().find_map(|it| Some(format!("{}{}", it.1, line.strip_prefix(it.0)?)));
    translated.unwrap_or_else(|| line.to_owned())
}

pub(super) fn read_label(label: &str, is_initial: bool) -> String {
    match label.strip_prefix(CHOICE) {
        Some(rest) => rest.trim_start().to_owned(),
        None if is_initial && is_action(label) => format!("/ {label}"),
        None => label.to_owned(),
    }
}

/// `None` if FloHsm cannot say it.
pub fn write_body_line(line: &str) -> Option<String> {
    let (event, rest) = split_name(line);
    let event = PHASES.iter().find(|it| it.1 == event).map_or(event, |it| it.0);
    is_transition(line).then(|| format!("{event}{rest}"))
}

/// The label of an arrow that leaves a node of this kind, or `None` if FloHsm cannot say it.
pub fn write_label(label: &str, source: NodeKind) -> Option<String> {
    match source {
        NodeKind::Initial if label.is_empty() => Some(String::new()),
        NodeKind::Initial => {
            label.strip_prefix('/').map(str::trim).filter(|it| is_action(it)).map(str::to_owned)
        }
        NodeKind::Choice => (label.starts_with('[') && is_guard_and_action(label))
            .then(|| format!("{CHOICE} {label}")),
        _ => is_transition(label).then(|| label.to_owned()),
    }
}

pub fn is_name(text: &str) -> bool {
    matches!(split_name(text), (name, "") if !name.is_empty())
}

fn split_name(text: &str) -> (&str, &str) {
    text.split_at(
        text.find(|it: char| !it.is_ascii_alphanumeric() && it != '_').unwrap_or(text.len()),
    )
}

/// `Event [Guard] / Action`, where only the event is needed.
pub(super) fn is_transition(text: &str) -> bool {
    let (event, rest) = split_name(text);
    !event.is_empty() && is_guard_and_action(rest.trim_start())
}

fn is_guard_and_action(text: &str) -> bool {
    let (guard, rest) =
        text.strip_prefix('[').and_then(|it| it.split_once(']')).unwrap_or(("", text));
    guard.chars().all(|it| it.is_ascii_alphanumeric() || "_ !&|()".contains(it))
        && (rest.is_empty() || rest.trim().strip_prefix('/').is_some_and(|it| is_action(it.trim())))
}

/// A name, and at most one argument, in which PlantUML finds no comment or call of its own.
pub(super) fn is_action(text: &str) -> bool {
    let (name, rest) = split_name(text);
    let argument = rest.strip_prefix('(').and_then(|it| it.strip_suffix(')'));
    let is_literal = |it: &str| {
        let has_call = it.split('%').skip(1).any(|it| split_name(it).1.starts_with('('));
        let is_string = it.starts_with('"') && it.ends_with('"');
        let is_plain = !has_call && !it.contains("/'") && !it.contains(['\n', '\r', '<']);
        is_plain && (is_string || !it.contains([',', ' ', '(']))
    };
    !name.is_empty() && (rest.is_empty() || argument.is_some_and(is_literal))
}
