//! What is carried over from a DOT source: attributes, comments and ranks.

use std::collections::{BTreeMap, HashMap, HashSet};

use harelkit_import::dot::{Attributes, Original, REMAINDER};
use harelkit_model::{Arrow, ArrowId, Document, Element, Node, NodeId};

use super::syntax::remove;

pub(super) struct DotSource<'a> {
    pub(super) original: Original,
    pub(super) as_read: &'a Document,
    clusters: HashSet<NodeId>,
    /// By the element that they stand before. `None` is the end of the graph.
    pub(super) comments: HashMap<Option<Element>, Vec<String>>,
}

impl<'a> DotSource<'a> {
    pub(super) fn of(document: &'a Document) -> Option<Self> {
        let source = document.source()?;
        let mut original = Original::of(source)?;
        // Where an edge brings new nodes with it, a comment on that line is about the edge.
        let nodes = document.nodes().rev().map(|it| Element::from(it.id));
        let elements = nodes.chain(document.arrows().rev().map(|it| it.id.into()));
        let by_line: BTreeMap<u32, Element> =
            elements.filter_map(|it| Some((*source.lines.get(&it)?, it))).collect();
        let mut comments: HashMap<_, Vec<_>> = HashMap::new();
        for (line, text) in std::mem::take(&mut original.comments) {
            let text = text.strip_prefix('#').map_or_else(|| text.clone(), |it| format!("//{it}"));
            comments.entry(by_line.range(line..).next().map(|it| *it.1)).or_default().push(text);
        }
        let clusters = source.as_read.nodes().filter_map(|it| it.parent).collect();
        Some(Self { original, as_read: &source.as_read, clusters, comments })
    }

    /// The node as it was read, unless it has gained its first child or lost its last.
    pub(super) fn node(&self, id: NodeId, is_cluster: bool) -> Option<(&'a Node, &Attributes)> {
        let attributes = self.original.attributes.get(&id.into());
        self.as_read.node(id).filter(|_| self.clusters.contains(&id) == is_cluster).zip(attributes)
    }

    pub(super) fn arrow(&self, id: ArrowId) -> Option<(&'a Arrow, &Attributes)> {
        self.as_read.arrow(id).zip(self.original.attributes.get(&id.into()))
    }
}

/// Drops what is written afresh from the document, and what an earlier layout has left.
pub(super) fn remove_derived(attributes: &mut Attributes) {
    let written = [REMAINDER, "pos", "bb", "lhead", "ltail", "key", "charset", "inputscale"];
    let laid_out = ["lp", "xlp", "head_lp", "tail_lp", "lwidth", "lheight", "rects", "xdotversion"];
    remove(attributes, &written);
    remove(attributes, &laid_out);
    attributes.0.retain(|name, _| !name.ends_with("draw_"));
}
