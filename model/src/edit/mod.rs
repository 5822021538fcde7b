//! Every change to a document, and how it is undone.

mod change;
mod history;
mod plan;
#[cfg(test)]
mod tests;

use kurbo::{Rect, Size, Vec2};

pub use history::History;

use crate::{
    Arrow, ArrowId, Document, Element, NESTING_LIMIT, Node, NodeId, NodeKind, Route, Settings,
    codes,
};

/// A change that a view asks for. It is applied whole or not at all.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Edit {
    AddNode(Box<Node>),
    AddArrow(Box<Arrow>),
    /// Also deletes what is inside the nodes, and the arrows that end there.
    Delete(Vec<Element>),
    /// Replaces the node of the same id, and moves nothing else.
    SetNode(Box<Node>),
    /// Replaces the arrow of the same id.
    SetArrow(Box<Arrow>),
    SetSettings(Box<Settings>),
    Rename {
        node: NodeId,
        name: String,
    },
    SetBody {
        node: NodeId,
        body: String,
    },
    /// Changes what a node stands for, and whether its parent starts in it.
    SetKind {
        node: NodeId,
        kind: NodeKind,
        starts: bool,
    },
    /// Also moves what is drawn inside the nodes, and the bends of arrows between them.
    Move {
        nodes: Vec<NodeId>,
        by: Vec2,
    },
    Resize {
        node: NodeId,
        bounds: Rect,
    },
    Reparent {
        node: NodeId,
        parent: Option<NodeId>,
    },
    /// Gives many nodes one parent, in one pass over the document.
    Nest {
        nodes: Vec<NodeId>,
        parent: Option<NodeId>,
    },
    /// Hides the node's children, and shrinks it about its top-left corner.
    Fold {
        node: NodeId,
        size: Size,
    },
    /// Shows the node's children again, at wherever the folded box is now.
    Unfold(NodeId),
    Relabel {
        arrow: ArrowId,
        label: String,
    },
    Reroute {
        arrow: ArrowId,
        route: Route,
    },
    /// Puts an arrow before another, or last, in the order in which transitions are tried.
    Reorder {
        arrow: ArrowId,
        before: Option<ArrowId>,
    },
}

/// Why an edit would break a document.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EditError {
    #[error("there is no {}", describe(*.0))]
    Missing(Element),
    #[error("there is more than one {}", describe(*.0))]
    Duplicate(Element),
    #[error("the node `{0}` would be inside itself")]
    InsideItself(NodeId),
    #[error("the node `{0}` is nested deeper than the limit of {NESTING_LIMIT} levels")]
    TooDeep(NodeId),
}

fn describe(element: Element) -> String {
    match element {
        Element::Node(id) => format!("node with the id `{id}`"),
        Element::Arrow(id) => format!("arrow with the id `{id}`"),
    }
}

impl Document {
    /// Applies an edit that need not be undone. [`History`] applies those that do.
    pub fn apply(&mut self, edit: Edit) -> Result<(), EditError> {
        for change in plan::changes(self, edit)? {
            change.apply(self);
        }
        Ok(())
    }
}

impl From<EditError> for crate::Diagnostic {
    fn from(error: EditError) -> Self {
        let code =
            if matches!(error, EditError::TooDeep(_)) { codes::LIMIT } else { codes::STRUCTURE };
        Self::error(code, error.to_string())
    }
}
