//! The intermediate result of a DOT import: nodes and arrows, each with the DOT attributes that it
//! came from.

use harelkit_model::{Arrow, Diagnostic, Element, Node, NodeId, Settings, codes};
use indexmap::IndexMap;

use super::graph::Attributes;

/// A vertex or a cluster.
pub(super) struct Figure<'a> {
    pub(super) node: Node,
    pub(super) attributes: &'a Attributes,
    pub(super) is_cluster: bool,
    /// Where the file declares it, if not just in an edge.
    pub(super) declaration: Option<usize>,
    /// Where the file first mentions it.
    pub(super) offset: usize,
}

/// An edge.
#[derive(Clone)]
pub(super) struct Line<'a> {
    pub(super) arrow: Arrow,
    pub(super) attributes: &'a Attributes,
    pub(super) offset: usize,
}

#[derive(Default)]
pub(super) struct Drawing<'a> {
    pub(super) settings: Settings,
    pub(super) figures: IndexMap<NodeId, Figure<'a>>,
    pub(super) lines: Vec<Line<'a>>,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// States that are a cluster and also a declared vertex, whose own look is not read.
    pub(super) merged: Vec<NodeId>,
    /// The node that each vertex has become, or stands in for.
    pub(super) vertices: Vec<NodeId>,
    /// What only steers Graphviz's layout and has no place in a document, with its offset.
    pub(super) scaffolding: Vec<(usize, &'static str)>,
}

impl Drawing<'_> {
    /// The node, then its parent, and so on.
    pub(super) fn lineage(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(Some(id), |id| self.figures.get(id)?.node.parent)
    }

    /// Marks a state, and each cluster around it, as the one that its parent starts in.
    pub(super) fn start_in(&mut self, id: NodeId) {
        let mut next = Some(id);
        while let Some(figure) = next.and_then(|id| self.figures.get_mut(&id)) {
            figure.node.starts = true;
            next = figure.node.parent;
        }
    }

    pub(super) fn is_within(&self, inner: NodeId, outer: NodeId) -> bool {
        self.lineage(inner).any(|it| it == outer)
    }
}

/// Tells the user of a reading that the file does not spell out.
pub(super) fn guess(element: impl Into<Element>, message: impl Into<String>) -> Diagnostic {
    Diagnostic::note(codes::GUESSED, message).on(element)
}
