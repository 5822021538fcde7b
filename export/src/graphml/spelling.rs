//! How each dialect writes the kind of a node in its label.

use harelkit_model::{Node, NodeKind};

use super::change::{Change, Job};

/// The first line or lines of a node's label: its name, with the dialect's mark of its kind.
pub(super) fn heading(dialect: &str, node: &Node) -> String {
    let name = node.name.as_str();
    let word = |word: &str| if name.eq_ignore_ascii_case(word) { name } else { word }.to_owned();
    let marked = |mark: &str| match name {
        _ if name.to_lowercase().starts_with(&mark.to_lowercase()) => name.to_owned(),
        _ if name.is_empty() || name.starts_with('$') || mark != "$choice" => mark.to_owned(),
        _ => format!("{mark} : {name}"),
    };
    match (dialect, node.kind) {
        ("kingly", NodeKind::Initial) => word("init"),
        ("kingly", NodeKind::ShallowHistory) => "H".to_owned(),
        ("kingly", NodeKind::DeepHistory) => "H*".to_owned(),
        ("graphwalker", NodeKind::Initial) => word("Start"),
        ("statesmith", NodeKind::Initial) => marked("$initial_state"),
        ("statesmith", NodeKind::Choice) => marked("$choice"),
        ("statesmith", NodeKind::ShallowHistory | NodeKind::DeepHistory) => marked("$H"),
        ("statesmith", NodeKind::ParentAlias) => marked("$PARENT_ALIAS"),
        ("statesmith", NodeKind::Machine) => format!("$STATEMACHINE: {name}"),
        ("statesmith", NodeKind::EntryPoint) => format!("entry:{name}"),
        ("statesmith", NodeKind::ExitPoint) => format!("exit:{name}"),
        ("statesmith", NodeKind::Note) if !name.starts_with('$') => join("$NOTES", name),
        (_, NodeKind::ShallowHistory) if name.is_empty() => "H".to_owned(),
        (_, NodeKind::DeepHistory) if name.is_empty() => "H*".to_owned(),
        _ => name.to_owned(),
    }
}

pub(super) fn join(first: &str, second: &str) -> String {
    if first.is_empty() || second.is_empty() {
        [first, second].concat()
    } else {
        format!("{first}\n{second}")
    }
}

/// Whether the dialect's tool reads name and body from one label.
pub(super) fn has_one_label(dialect: &str) -> bool {
    matches!(dialect, "statesmith" | "graphwalker")
}

pub(super) fn is_retyped(job: &Job<'_>, change: &Change<'_, Node>) -> bool {
    change.touches(|it| (heading(job.dialect, it), &it.body))
}

/// The heading, which keeps what the first label now has before the name, such as `entry : `.
pub(super) fn kept_heading(job: &Job<'_>, change: &Change<'_, Node>, label: &str) -> String {
    let line = label.trim().lines().next().unwrap_or_default().trim_end();
    let old = change.old.filter(|it| job.dialect == "statesmith" && it.kind == change.new.kind);
    match old.and_then(|it| line.strip_suffix(&it.name)).filter(|it| it.trim_end().ends_with(':')) {
        Some(prefix) => format!("{prefix}{}", change.new.name),
        None => heading(job.dialect, change.new),
    }
}
