//! The elements that commands act on, shared by all views.

use std::collections::BTreeSet;

use harelkit_model::{ArrowId, Document, Element, NodeId};

/// Holds only elements that exist in the document.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection(BTreeSet<Element>);

impl Selection {
    pub fn contains(&self, element: impl Into<Element>) -> bool {
        self.0.contains(&element.into())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn elements(&self) -> impl Iterator<Item = Element> {
        self.0.iter().copied()
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.elements().filter_map(|it| if let Element::Node(id) = it { Some(id) } else { None })
    }

    pub(crate) fn arrows(&self) -> impl Iterator<Item = ArrowId> {
        self.elements().filter_map(|it| if let Element::Arrow(id) = it { Some(id) } else { None })
    }

    /// The selected element, if there is exactly one.
    pub(crate) fn only(&self) -> Option<Element> {
        self.0.first().copied().filter(|_| self.0.len() == 1)
    }

    pub(crate) fn only_node(&self) -> Option<NodeId> {
        self.only().and(self.nodes().next())
    }

    /// The selected nodes that are not inside another selected node.
    pub(crate) fn outermost_nodes(&self, document: &Document) -> Vec<NodeId> {
        let is_carried = |id: NodeId| document.ancestors(id).any(|outer| self.contains(outer.id));
        self.nodes().filter(|&id| !is_carried(id)).collect()
    }

    pub(crate) fn set(&mut self, elements: impl IntoIterator<Item = impl Into<Element>>) {
        self.0 = elements.into_iter().map(Into::into).collect();
    }

    pub(crate) fn toggle(&mut self, element: Element) {
        if !self.0.remove(&element) {
            self.0.insert(element);
        }
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }

    pub(crate) fn forget_missing(&mut self, document: &Document) {
        self.0.retain(|&element| document.contains(element));
    }
}
