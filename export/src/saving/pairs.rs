//! Finds each node and arrow of a document in another reading of the same machine, whose ids may
//! differ.

use std::collections::{HashMap, HashSet, VecDeque};
use std::hash::Hash;

use harelkit_model::{Arrow, ArrowId, Document, Element, Node, NodeId, NodeKind};

#[derive(Default)]
pub(super) struct Pairs {
    pub(super) nodes: HashMap<NodeId, NodeId>,
    pub(super) arrows: HashMap<ArrowId, ArrowId>,
}

/// Pairs items that have the same key, in their order, and takes them out of both lists.
fn pair_by<'a, T, K: Hash + Eq>(
    [ones, others]: [&mut Vec<&'a T>; 2],
    keys: [&dyn Fn(&'a T) -> Option<K>; 2],
    mut found: impl FnMut(&T, &T),
) {
    if ones.is_empty() || others.is_empty() {
        return;
    }
    let mut waiting: HashMap<K, VecDeque<usize>> = HashMap::new();
    for (index, other) in others.iter().enumerate() {
        keys[1](other).into_iter().for_each(|key| waiting.entry(key).or_default().push_back(index));
    }
    let mut taken = HashSet::new();
    ones.retain(|one| {
        let index = keys[0](one).and_then(|key| waiting.get_mut(&key)?.pop_front());
        index.inspect(|&it| found(one, others[it])).is_none_or(|it| !taken.insert(it))
    });
    let mut indices = 0..;
    others.retain(|_| indices.next().is_some_and(|it| !taken.contains(&it)));
}

/// An id that a reader has made up by counting says nothing about which node it is.
fn chosen_id(node: &Node) -> Option<NodeId> {
    let is_counted =
        matches!(node.kind, NodeKind::Region | NodeKind::Note) || node.id.as_str().starts_with('#');
    (!is_counted).then_some(node.id)
}

impl Pairs {
    /// With `is_lenient`, names and labels may differ, since a writer may have to reword them.
    pub(super) fn of(document: &Document, other: &Document, is_lenient: bool) -> Self {
        let mut pairs = Self::default();
        let (tree, other_tree) = (document.tree(), other.tree());
        let mut parents = vec![(None, None)];
        while let Some((parent, other_parent)) = parents.pop() {
            let mut ones = tree.children(parent).to_vec();
            let mut others = other_tree.children(other_parent).to_vec();
            type Key<'a> = Option<(Option<&'a str>, Option<NodeId>, Option<NodeKind>)>;
            let keys: [fn(&Node) -> Key<'_>; 5] = [
                |it| chosen_id(it).map(|id| (Some(&it.name[..]), Some(id), None)),
                |it| Some((Some(&it.name), None, Some(it.kind))),
                |it| Some((Some(&it.name), None, None)),
                |it| chosen_id(it).map(|id| (None, Some(id), None)),
                |it| Some((None, None, Some(it.kind))),
            ];
            let mut found = |one: &Node, other: &Node| {
                pairs.nodes.insert(one.id, other.id);
                parents.push((Some(one.id), Some(other.id)));
            };
            for key in &keys[..if is_lenient { 5 } else { 3 }] {
                pair_by([&mut ones, &mut others], [key, key], &mut found);
            }
            // A pseudostate that a format lacks comes back as a state or a note, with some name.
            let is_symbol =
                |it: &Node| (it.name.is_empty() && !it.kind.is_container()).then_some(());
            let is_stand_in = |it: &Node| {
                (!it.name.is_empty() && other_tree.children(Some(it.id)).is_empty()).then_some(())
            };
            pair_by([&mut ones, &mut others], [&is_symbol, &is_stand_in], &mut found);
        }
        let (mut ones, mut others): (Vec<&Arrow>, Vec<&Arrow>) =
            (document.arrows().collect(), other.arrows().collect());
        for has_label in [true, false].into_iter().take(1 + usize::from(is_lenient)) {
            let label = |it: &Arrow| has_label.then(|| it.label.clone());
            let own = |it: &Arrow| {
                Some((*pairs.nodes.get(&it.source)?, *pairs.nodes.get(&it.target)?, label(it)))
            };
            let others_key = |it: &Arrow| Some((it.source, it.target, label(it)));
            pair_by([&mut ones, &mut others], [&own, &others_key], |one, other| {
                pairs.arrows.insert(one.id, other.id);
            });
        }
        pairs
    }

    pub(super) fn get(&self, element: Element) -> Option<Element> {
        match element {
            Element::Node(id) => self.nodes.get(&id).map(|&it| it.into()),
            Element::Arrow(id) => self.arrows.get(&id).map(|&it| it.into()),
        }
    }

    /// Whether each element of both documents has its partner.
    pub(super) fn is_complete(&self, document: &Document, other: &Document) -> bool {
        let counts = |it: &Document| (it.nodes().len(), it.arrows().len());
        [counts(document), counts(other)] == [(self.nodes.len(), self.arrows.len()); 2]
    }
}
