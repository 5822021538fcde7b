//! What has changed between the file and the document, element by element.

use std::collections::{HashMap, HashSet};

use harelkit_import::graphml_saving::Vocabulary;
use harelkit_import::xml::Element;
use harelkit_model::{Arrow, ArrowId, Document, Node, NodeId, Route};
use kurbo::Rect;

use super::lines::Lines;

/// One saving of a document.
pub(super) struct Job<'a> {
    pub(super) old: &'a Document,
    pub(super) new: &'a Document,
    pub(super) old_lines: Lines<'a>,
    pub(super) new_lines: Lines<'a>,
    pub(super) dialect: &'static str,
    pub(super) is_unicode: bool,
    /// The box around each node's children.
    pub(super) contents: HashMap<NodeId, Rect>,
    /// The nodes in which something has come, gone or moved.
    pub(super) stirred: HashSet<NodeId>,
    pub(super) top_level_count: usize,
}

/// The elements of the new file, in its order. Their ids in the file may be others.
pub(super) struct Written {
    pub(super) vocabulary: Vocabulary,
    pub(super) nodes: Vec<WrittenNode>,
    pub(super) edges: Vec<WrittenEdge>,
}

pub(super) struct WrittenNode {
    pub(super) id: NodeId,
    /// Its element has yet to be given a text, a box and a look.
    pub(super) is_blank: bool,
}

pub(super) struct WrittenEdge {
    pub(super) id: ArrowId,
    pub(super) is_blank: bool,
    /// It is stored from its target to its source, with the arrowhead at the start.
    pub(super) is_reversed: bool,
}

/// A node or an arrow, and its element.
pub(super) struct Change<'a, T> {
    pub(super) element: Element<'a>,
    /// What the element says now. `None` if it is blank.
    pub(super) old: Option<&'a T>,
    pub(super) new: &'a T,
    pub(super) is_reversed: bool,
}

impl<'a, T> Change<'a, T> {
    /// Whether a part has to be written.
    pub(super) fn touches<Part: PartialEq>(&self, part: impl Fn(&'a T) -> Part) -> bool {
        self.old.is_none_or(|old| part(old) != part(self.new))
    }
}

impl Change<'_, Arrow> {
    /// A route in the direction in which the edge is stored.
    pub(super) fn as_stored(&self, mut route: Route) -> Route {
        if self.is_reversed {
            route.bends.reverse();
            std::mem::swap(&mut route.source_offset, &mut route.target_offset);
        }
        route
    }
}

pub(super) fn open_box(node: &Node) -> Rect {
    node.folded.unwrap_or(node.bounds)
}

impl<'a> Job<'a> {
    pub(super) fn new(
        old: &'a Document,
        new: &'a Document,
        dialect: &'static str,
        is_unicode: bool,
    ) -> Self {
        let mut contents: HashMap<NodeId, Rect> = HashMap::new();
        for (parent, bounds) in new.nodes().filter_map(|it| Some((it.parent?, it.bounds))) {
            contents.entry(parent).and_modify(|it| *it = it.union(bounds)).or_insert(bounds);
        }
        let mut stirred = HashSet::new();
        for (one, other) in [(old, new), (new, old)] {
            let place = |node: &Node| (node.parent, node.bounds);
            let moved = one.nodes().filter(|&it| other.node(it.id).map(place) != Some(place(it)));
            stirred.extend(moved.filter_map(|it| it.parent));
        }
        Self {
            old,
            new,
            old_lines: Lines::of(old),
            new_lines: Lines::of(new),
            dialect,
            is_unicode,
            contents,
            stirred,
            top_level_count: new.nodes().filter(|it| it.parent.is_none()).count(),
        }
    }

    pub(super) fn node_change<'b>(
        &'b self,
        element: Element<'b>,
        entry: &WrittenNode,
    ) -> Change<'b, Node> {
        let old = self.old.node(entry.id).filter(|_| !entry.is_blank);
        Change { element, old, new: &self.new[entry.id], is_reversed: false }
    }

    pub(super) fn arrow_change<'b>(
        &'b self,
        element: Element<'b>,
        entry: &WrittenEdge,
    ) -> Change<'b, Arrow> {
        let old = self.old.arrow(entry.id).filter(|_| !entry.is_blank);
        Change { element, old, new: &self.new[entry.id], is_reversed: entry.is_reversed }
    }
}
