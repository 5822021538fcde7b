//! The title and the icon of each kind of node.

use harelkit_model::NodeKind;

use super::icon::Icon;

pub(crate) const KINDS: [(NodeKind, &str); 15] = [
    (NodeKind::State, "State"),
    (NodeKind::Parallel, "Parallel state"),
    (NodeKind::Region, "Region"),
    (NodeKind::Initial, "Initial"),
    (NodeKind::Final, "Final"),
    (NodeKind::Choice, "Choice"),
    (NodeKind::ShallowHistory, "History"),
    (NodeKind::DeepHistory, "Deep history"),
    (NodeKind::Fork, "Fork"),
    (NodeKind::Join, "Join"),
    (NodeKind::EntryPoint, "Entry point"),
    (NodeKind::ExitPoint, "Exit point"),
    (NodeKind::ParentAlias, "Enclosing state"),
    (NodeKind::Machine, "Machine frame"),
    (NodeKind::Note, "Note"),
];

pub(crate) fn title_of(kind: NodeKind) -> &'static str {
    KINDS.iter().find(|it| it.0 == kind).map_or(kind.keyword(), |it| it.1)
}

pub(crate) fn icon_of(kind: NodeKind) -> Icon {
    match kind {
        NodeKind::State | NodeKind::Machine | NodeKind::ParentAlias => Icon::State,
        NodeKind::Parallel | NodeKind::Region | NodeKind::Fork | NodeKind::Join => Icon::Parallel,
        NodeKind::Initial => Icon::Initial,
        NodeKind::Final => Icon::Final,
        NodeKind::Choice => Icon::Choice,
        NodeKind::ShallowHistory => Icon::History,
        NodeKind::DeepHistory => Icon::DeepHistory,
        NodeKind::EntryPoint => Icon::ArrowRight,
        NodeKind::ExitPoint => Icon::Error,
        NodeKind::Note => Icon::Sheet,
    }
}
