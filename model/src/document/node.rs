//! States, pseudostates and notes, as drawn.

use kurbo::Rect;
use serde::{Deserialize, Serialize};

use super::{NodeId, NodeStyle};
use crate::fold_space;

/// What a [`Node`] stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum NodeKind {
    /// Simple or composite. One whose children are regions is parallel.
    #[default]
    State,
    /// A state whose child states are its regions, all active at once.
    Parallel,
    /// An unnamed region. Regions without a parent belong to the machine itself.
    Region,
    Initial,
    Final,
    Choice,
    ShallowHistory,
    DeepHistory,
    Fork,
    Join,
    /// A child of the state on whose border it is drawn.
    EntryPoint,
    /// A child of the state on whose border it is drawn.
    ExitPoint,
    /// Stands for the enclosing state, so that its arrows can be drawn inside it.
    ParentAlias,
    /// A frame around one machine, in a drawing that may hold several.
    Machine,
    /// Text or decoration. Neither it, its children nor its arrows have behaviour.
    Note,
}

impl NodeKind {
    /// The name used in files and in JSON output.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::State => "state",
            Self::Parallel => "parallel",
            Self::Region => "region",
            Self::Initial => "initial",
            Self::Final => "final",
            Self::Choice => "choice",
            Self::ShallowHistory => "shallow-history",
            Self::DeepHistory => "deep-history",
            Self::Fork => "fork",
            Self::Join => "join",
            Self::EntryPoint => "entry-point",
            Self::ExitPoint => "exit-point",
            Self::ParentAlias => "parent-alias",
            Self::Machine => "machine",
            Self::Note => "note",
        }
    }

    /// Whether states can be nested in it.
    pub fn is_container(self) -> bool {
        matches!(self, Self::State | Self::Parallel | Self::Region | Self::Machine)
    }

    pub fn is_history(self) -> bool {
        matches!(self, Self::ShallowHistory | Self::DeepHistory)
    }
}

/// A box in the drawing.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub id: NodeId,
    pub kind: NodeKind,
    pub parent: Option<NodeId>,
    /// As written, line breaks included. A note's text is its name.
    pub name: String,
    /// Lines of behaviour (`entry / beep`) and of description, as written.
    pub body: String,
    /// Marks its parent's initial state in a drawing that has no initial node for it.
    pub starts: bool,
    /// The box drawn now, in absolute coordinates. Empty until the node has been placed.
    pub bounds: Rect,
    /// Set while the node is folded: the box that it has when open. Its children keep their
    /// coordinates relative to that box, wherever the folded box is moved.
    pub folded: Option<Rect>,
    pub style: NodeStyle,
    /// Codes of the checks that stay quiet about this node.
    pub silenced: Vec<String>,
}

impl Node {
    /// An unplaced, unstyled node at the top level.
    pub fn new(id: NodeId, kind: NodeKind, name: impl Into<String>) -> Self {
        Self {
            id,
            kind,
            parent: None,
            name: name.into(),
            body: String::new(),
            starts: false,
            bounds: Rect::ZERO,
            folded: None,
            style: NodeStyle::default(),
            silenced: Vec::new(),
        }
    }

    pub fn is_placed(&self) -> bool {
        self.bounds.width() > 0.0 && self.bounds.height() > 0.0
    }

    /// The name on one line, or for a node without one its kind: `initial`.
    pub fn title(&self) -> String {
        match fold_space(&self.name) {
            name if !name.is_empty() => name,
            _ if self.kind == NodeKind::State => format!("state {}", self.id),
            _ => self.kind.keyword().replace('-', " "),
        }
    }

    /// Whether it is the note that makes a marked history continue into its state.
    #[doc(hidden)]
    pub fn is_history_mark(&self) -> bool {
        self.kind == NodeKind::Note && self.name.trim().eq_ignore_ascii_case(crate::HISTORY_MARK)
    }

    /// Whether the two differ at most in place and looks.
    pub fn behaves_like(&self, other: &Self) -> bool {
        (self.kind, self.parent, self.starts) == (other.kind, other.parent, other.starts)
            && (&self.name, &self.body, &self.silenced)
                == (&other.name, &other.body, &other.silenced)
    }
}
