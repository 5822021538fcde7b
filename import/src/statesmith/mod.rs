//! What StateSmith's diagrams mean, whichever format they are drawn in.

mod config;
mod host_code;
mod trigger_map;
mod variables;

use harelkit_model::{HistoryRule, NodeKind, Notation, Settings};

pub(crate) use config::Config;

pub const DIALECT: &str = "statesmith";

/// The settings of a diagram that has no `$CONFIG`.
fn usual_settings() -> Settings {
    Settings::default().with(|it| {
        it.notation = Notation::PolledCode;
        it.rules.all_behaviours = true;
        it.rules.during_as_event = true;
        it.rules.history = HistoryRule::Marked;
    })
}

/// The kind of node that a name such as `$choice` marks.
pub(crate) fn kind_marked_by(word: &str) -> Option<NodeKind> {
    Some(match word.to_ascii_lowercase().as_str() {
        "$notes" | "$config" | "$renderconfig" | "$hc" => NodeKind::Note,
        "$initial_state" => NodeKind::Initial,
        "$choice" => NodeKind::Choice,
        "$h" => NodeKind::ShallowHistory,
        "$parent_alias" => NodeKind::ParentAlias,
        _ => return None,
    })
}

/// Whether an arrow between a node of this kind and a state around it is local. StateSmith never
/// leaves a state on the way to or from something inside it, but a point is on its border.
pub fn is_reached_locally(inner: NodeKind) -> bool {
    !matches!(inner, NodeKind::EntryPoint | NodeKind::ExitPoint)
}

/// The text with a space in place of each comment of a C-like language.
fn without_comments(code: &str) -> String {
    let (mut kept, mut rest) = (String::new(), code);
    while let Some(start) = rest.find(['/', '"']) {
        kept.push_str(&rest[..start]);
        rest = &rest[start..];
        let end = |close: &str, from: usize| {
            rest[from..].find(close).map_or(rest.len(), |at| from + at + close.len())
        };
        let (length, is_comment) = match rest.as_bytes() {
            [b'/', b'/', ..] => (rest.find('\n').unwrap_or(rest.len()), true),
            [b'/', b'*', ..] => (end("*/", 2), true),
            [b'"', ..] => (end("\"", 1), false),
            _ => (1, false),
        };
        kept.push_str(if is_comment { " " } else { &rest[..length] });
        rest = &rest[length..];
    }
    kept + rest
}
