//! The few reversible steps of which all edits are made.

use std::hash::Hash;
use std::mem::replace;
use std::sync::Arc;

use crate::document::Elements;
use crate::{Arrow, ArrowId, Document, Element, Node, NodeId, Settings};

/// A step that was checked against the document when it was planned.
#[derive(Clone, Debug)]
pub(super) enum Change {
    /// Each with the index that it will have, in rising order.
    InsertNodes(Vec<(usize, Node)>),
    InsertArrows(Vec<(usize, Arrow)>),
    RemoveNodes(Vec<NodeId>),
    RemoveArrows(Vec<ArrowId>),
    Node(Box<Node>),
    Arrow(Box<Arrow>),
    Settings(Box<Settings>),
    /// Another document, with its own source.
    Whole(Box<Document>),
}

impl Change {
    /// Makes the change, and returns the one that takes it back.
    pub(super) fn apply(self, document: &mut Document) -> Self {
        match self {
            Self::InsertNodes(nodes) => {
                document.node_ids = Default::default();
                Self::RemoveNodes(insert(&mut document.nodes, nodes, |node| node.id))
            }
            Self::InsertArrows(arrows) => {
                document.arrow_ids = Default::default();
                Self::RemoveArrows(insert(&mut document.arrows, arrows, |arrow| arrow.id))
            }
            Self::RemoveNodes(ids) => Self::InsertNodes(remove(&mut document.nodes, &ids)),
            Self::RemoveArrows(ids) => Self::InsertArrows(remove(&mut document.arrows, &ids)),
            Self::Node(node) => Self::Node(exchange(&mut document.nodes[&node.id], node)),
            Self::Arrow(arrow) => Self::Arrow(exchange(&mut document.arrows[&arrow.id], arrow)),
            Self::Settings(settings) => {
                Self::Settings(Box::new(replace(&mut document.settings, *settings)))
            }
            Self::Whole(other) => Self::Whole(Box::new(replace(document, *other))),
        }
    }

    /// The element that this change replaces as a whole.
    pub(super) fn replaced(&self) -> Option<Element> {
        match self {
            Self::Node(node) => Some(node.id.into()),
            Self::Arrow(arrow) => Some(arrow.id.into()),
            _ => None,
        }
    }

    pub(super) fn is_idle(&self, document: &Document) -> bool {
        match self {
            Self::InsertNodes(nodes) => nodes.is_empty(),
            Self::InsertArrows(arrows) => arrows.is_empty(),
            Self::RemoveNodes(ids) => ids.is_empty(),
            Self::RemoveArrows(ids) => ids.is_empty(),
            Self::Node(node) => document.node(node.id) == Some(node),
            Self::Arrow(arrow) => document.arrow(arrow.id) == Some(arrow),
            Self::Settings(settings) => document.settings == **settings,
            Self::Whole(_) => false,
        }
    }

    pub(super) fn changes_place(&self, document: &Document) -> bool {
        match self {
            Self::Node(node) => document
                .node(node.id)
                .is_some_and(|it| (it.bounds, it.folded) != (node.bounds, node.folded)),
            Self::Arrow(arrow) => document
                .arrow(arrow.id)
                .is_some_and(|it| it.route != arrow.route || it.label_place != arrow.label_place),
            _ => false,
        }
    }

    pub(super) fn is_only_looks(&self, document: &Document) -> bool {
        match self {
            Self::Node(node) => document.node(node.id).is_some_and(|it| it.behaves_like(node)),
            Self::Arrow(arrow) => document.arrow(arrow.id).is_some_and(|it| it.behaves_like(arrow)),
            _ => false,
        }
    }
}

fn exchange<V: Clone>(place: &mut Arc<V>, new: Box<V>) -> Box<V> {
    Box::new(Arc::unwrap_or_clone(replace(place, new.into())))
}

/// Takes one pass over the items after the first new one, however many are new.
fn insert<K: Copy + Eq + Hash, V>(
    map: &mut Elements<K, V>,
    items: Vec<(usize, V)>,
    key: impl Fn(&V) -> K,
) -> Vec<K> {
    let first = items.first().map_or(map.len(), |(index, _)| *index);
    let mut rest = map.split_off(first).into_iter();
    let mut keys = Vec::with_capacity(items.len());
    for (index, item) in items {
        map.extend(rest.by_ref().take(index - map.len()));
        keys.push(key(&item));
        map.insert(key(&item), Arc::new(item));
    }
    map.extend(rest);
    keys
}

fn remove<K: Eq + Hash, V: Clone>(map: &mut Elements<K, V>, keys: &[K]) -> Vec<(usize, V)> {
    let mut indices: Vec<usize> = keys.iter().filter_map(|key| map.get_index_of(key)).collect();
    indices.sort_unstable();
    let first = indices.first().copied().unwrap_or(map.len());
    let mut removed = Vec::with_capacity(indices.len());
    for (index, (key, item)) in (first..).zip(map.split_off(first)) {
        if indices.binary_search(&index).is_ok() {
            removed.push((index, Arc::unwrap_or_clone(item)));
        } else {
            map.insert(key, item);
        }
    }
    removed
}
