//! Identifies one of the texts in a drawing.

use harelkit_model::{ArrowId, Document, Element, NodeId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DrawnText {
    Name(NodeId),
    Body(NodeId),
    Label(ArrowId),
}

impl DrawnText {
    pub(crate) fn element(self) -> Element {
        match self {
            Self::Name(node) | Self::Body(node) => node.into(),
            Self::Label(arrow) => arrow.into(),
        }
    }

    pub(crate) fn text(self, document: &Document) -> &str {
        match self {
            Self::Name(node) => &document[node].name,
            Self::Body(node) => &document[node].body,
            Self::Label(arrow) => &document[arrow].label,
        }
    }
}
