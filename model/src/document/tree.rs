//! An index of a document's nesting, from each parent to its children.

use rustc_hash::FxHashMap;

use super::{Document, Node, NodeId};

/// The children of each node, in document order.
pub struct Tree<'a> {
    children: FxHashMap<Option<NodeId>, Vec<&'a Node>>,
}

impl<'a> Tree<'a> {
    pub(super) fn new(document: &'a Document) -> Self {
        let mut children: FxHashMap<_, Vec<_>> = FxHashMap::default();
        for node in document.nodes() {
            children.entry(node.parent).or_default().push(node);
        }
        Self { children }
    }

    /// The children of a node, or for `None` the top level.
    pub fn children(&self, parent: Option<NodeId>) -> &[&'a Node] {
        self.children.get(&parent).map_or(&[], Vec::as_slice)
    }

    /// Everything inside a node, or for `None` all nodes, each before its own children.
    pub fn descendants(&self, parent: Option<NodeId>) -> impl Iterator<Item = &'a Node> {
        let mut pending: Vec<&Node> = self.children(parent).iter().rev().copied().collect();
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(self.children(Some(node.id)).iter().rev());
            Some(node)
        })
    }
}
