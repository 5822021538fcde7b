//! What the writer of GraphML needs of the reader, so that the two cannot disagree.

use harelkit_model::{Arrow, Diagnostic, Node, Settings};

pub use super::desktop::parts;
pub use super::elements::{EdgeElement, GraphElements, NodeElement};
pub use super::plain::{ACTION_NAMES, EDGE_NAMES, GUARD_NAMES, NODE_NAMES};
pub use super::remainder::{ArrowProperty, GraphProperty, NodeProperty, PROPERTY};
pub use super::stored::Stored;
pub use super::vocabulary::Vocabulary;
pub use crate::drawing::dialect::OWN_DIALECT;
use crate::line_index::LineIndex;
use crate::xml::Tree;

/// Finds the nodes and edges.
pub fn graph_elements<'a>(tree: &'a Tree<'a>) -> Result<GraphElements<'a>, Diagnostic> {
    GraphElements::find(tree.root(), &LineIndex::new("")).map(|found| found.0)
}

/// For each edge, whether it is read from its target to its source.
pub fn reversed_edges(graph_elements: &GraphElements<'_>) -> Vec<bool> {
    super::read_drawing(graph_elements)
        .lines
        .iter()
        .map(|line| line.heads() == (true, false))
        .collect()
}

/// A file as it is read before its properties are laid over it, in file order.
pub struct BareReading {
    pub stored: Stored,
    /// The dialect that the drawing alone suggests.
    pub detected: &'static str,
    pub settings: Settings,
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
}

pub fn read_bare(
    graph_elements: &GraphElements<'_>,
    dialect: &str,
) -> Result<BareReading, Diagnostic> {
    let stored = Stored::find(graph_elements, &mut Vec::new());
    let (drawing, verdict) = super::read_meaning(graph_elements, &stored, Some(dialect))?;
    Ok(BareReading {
        stored,
        detected: verdict.detected,
        settings: drawing.settings,
        nodes: drawing.figures.into_iter().map(|it| it.node).collect(),
        arrows: drawing.lines.into_iter().map(|it| it.arrow).collect(),
    })
}
