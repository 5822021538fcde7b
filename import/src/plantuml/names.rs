//! The ids of elements that have no name in PlantUML, and the keys of Harelkit's own comments.
//!
//! Each has brackets, which no alias can have. `owner` is empty for the top level.

use harelkit_model::NodeKind;

/// Starts each comment that holds a remainder.
pub const TAG: &str = "harelkit";
/// The key of the machine's settings.
pub const SETTINGS: &str = "[settings]";
/// The key of the frame around one of several diagrams.
pub const FRAME: &str = "[machine]";
/// The key that says that the diagram is in FloHsm's dialect.
pub const FLOHSM: &str = "[flohsm]";
/// The key that says that it is in StateSmith's.
pub const STATESMITH: &str = "[statesmith]";
/// The key that keeps it from being taken for one of those.
pub const PLAIN: &str = "[plantuml]";
/// The comment above the positions.
pub const HEADING: &str = "' Layout, kept by Harelkit. These lines are safe to delete.";

const STEREOTYPES: &[(NodeKind, &str)] = &[
    (NodeKind::Initial, "start"),
    (NodeKind::Final, "end"),
    (NodeKind::Choice, "choice"),
    (NodeKind::Fork, "fork"),
    (NodeKind::Join, "join"),
    (NodeKind::ShallowHistory, "history"),
    (NodeKind::DeepHistory, "history*"),
    (NodeKind::EntryPoint, "entryPoint"),
    (NodeKind::ExitPoint, "exitPoint"),
    (NodeKind::EntryPoint, "inputPin"),
    (NodeKind::ExitPoint, "outputPin"),
    (NodeKind::EntryPoint, "expansionInput"),
    (NodeKind::ExitPoint, "expansionOutput"),
];

pub fn stereotype(kind: NodeKind) -> Option<&'static str> {
    STEREOTYPES.iter().find(|it| it.0 == kind).map(|it| it.1)
}

pub(super) fn kind_of(stereotype: &str) -> Option<NodeKind> {
    STEREOTYPES.iter().find(|it| it.1.eq_ignore_ascii_case(stereotype)).map(|it| it.0)
}

/// Whether an alias such as `choice2` only says what kind the node is, and so is not its name.
pub fn is_placeholder(alias: &str, kind: NodeKind) -> bool {
    let word = alias.trim_end_matches(|it: char| it.is_ascii_digit());
    !matches!(kind, NodeKind::EntryPoint | NodeKind::ExitPoint)
        && stereotype(kind).is_some_and(|it| it.trim_end_matches('*') == word)
}

/// The id of `[*]`, `[H]` or `[H*]`.
pub fn symbol(owner: &str, kind: NodeKind) -> String {
    format!("{owner}[{}]", stereotype(kind).unwrap_or_default())
}

/// `number` is counted from 1.
pub fn region(owner: &str, number: usize) -> String {
    format!("{owner}[{number}]")
}

/// The id of the `number`th note beside a state.
pub fn note(owner: &str, number: usize) -> String {
    format!("{owner}[note{number}]")
}

/// The key of the `number`th arrow between two nodes.
pub fn arrow(source: &str, target: &str, number: usize) -> String {
    match number {
        1 => format!("{source}>{target}"),
        _ => format!("{source}>{target}#{number}"),
    }
}
