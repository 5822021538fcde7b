//! What the user drew.

mod arrow;
mod exports;
#[doc(hidden)]
pub mod hints;
mod id;
mod interned;
mod node;
mod notation;
mod rules;
mod settings;
mod source;
#[doc(hidden)]
pub mod source_map;
mod style;
mod tree;

use std::sync::Arc;

pub use arrow::{Arrow, ArrowKind, Caption, LabelPlace, Route, RouteShape};
pub use exports::{Binding, CodeOptions, HostCode, Identifiers, SavedExport};
pub use id::{ArrowId, Element, NodeId};
#[doc(hidden)]
pub use interned::Interned;
pub use node::{Node, NodeKind};
pub use notation::Notation;
pub use rules::{HISTORY_MARK, HistoryRule, Rules};
pub use settings::{Property, Settings, Stepping, Type, Variable};
pub use source::{Authorship, Fence, Source};
pub use style::{
    Align, ArrowStyle, Color, Dash, LineStyle, NodeStyle, Shape, TextPlace, TextStyle, Tip,
};
pub use tree::Tree;

pub use crate::limits::NESTING as NESTING_LIMIT;
use crate::{Diagnostic, EditError, Place, codes};

/// Copies of a document share the elements that neither has changed.
pub(crate) type Elements<Id, Item> = indexmap::IndexMap<Id, Arc<Item>, rustc_hash::FxBuildHasher>;

/// A drawing, which may be unfinished or wrong as a machine.
///
/// Ids are unique, every parent and arrow end exists, and nesting has no cycle. The order of
/// nodes is that of siblings and of stacking; a child may come before its parent. The order of
/// arrows is that in which their transitions are tried.
#[derive(Clone, Debug, Default)]
pub struct Document {
    pub(crate) settings: Settings,
    pub(crate) nodes: Elements<NodeId, Node>,
    pub(crate) arrows: Elements<ArrowId, Arrow>,
    source: Option<Arc<Source>>,
    hints: Arc<hints::Hints>,
    /// Each is renewed when an element of its kind is added, and gives the same ids until then.
    pub(crate) node_ids: id::RandomIds,
    pub(crate) arrow_ids: id::RandomIds,
}

/// Equal drawings, wherever they were read from.
impl PartialEq for Document {
    fn eq(&self, other: &Self) -> bool {
        self.settings == other.settings
            && self.nodes().eq(other.nodes())
            && self.arrows().eq(other.arrows())
    }
}

impl Document {
    /// Puts together what an importer has read.
    pub fn assemble(
        settings: Settings,
        nodes: impl IntoIterator<Item = Node>,
        arrows: impl IntoIterator<Item = Arrow>,
    ) -> Result<Self, EditError> {
        let mut document = Self { settings, ..Self::default() };
        for node in nodes {
            if let Some(first) = document.nodes.insert(node.id, Arc::new(node)) {
                return Err(EditError::Duplicate(first.id.into()));
            }
        }
        for node in document.nodes() {
            document.check_parent(node.id, node.parent)?;
        }
        for arrow in arrows {
            document.check_ends(&arrow)?;
            if let Some(first) = document.arrows.insert(arrow.id, Arc::new(arrow)) {
                return Err(EditError::Duplicate(first.id.into()));
            }
        }
        Ok(document)
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn source(&self) -> Option<&Source> {
        self.source.as_deref()
    }

    #[must_use]
    pub fn with_source(mut self, source: Source) -> Self {
        self.source = Some(Arc::new(source));
        self
    }

    #[doc(hidden)]
    pub fn hints(&self) -> &hints::Hints {
        &self.hints
    }

    #[doc(hidden)]
    #[must_use]
    pub fn with_hints(self, hints: hints::Hints) -> Self {
        Self { hints: Arc::new(hints), ..self }
    }

    /// With the source of another document, or with none if that has none.
    #[doc(hidden)]
    #[must_use]
    pub fn with_source_of(self, other: &Self) -> Self {
        Self { source: other.source.clone(), hints: other.hints.clone(), ..self }
    }

    /// A copy in which each node and arrow is replaced, if a function gives another for it. Their
    /// ids, parents and ends must stay.
    #[doc(hidden)]
    #[must_use]
    pub fn revised(
        &self,
        node: impl Fn(&Node) -> Option<Node>,
        arrow: impl Fn(&Arrow) -> Option<Arrow>,
    ) -> Self {
        let mut copy = self.clone();
        for old in copy.nodes.values_mut() {
            node(old).into_iter().for_each(|new| *old = Arc::new(new));
        }
        for old in copy.arrows.values_mut() {
            arrow(old).into_iter().for_each(|new| *old = Arc::new(new));
        }
        copy
    }

    pub fn nodes(&self) -> impl ExactSizeIterator<Item = &Node> + DoubleEndedIterator + Clone {
        self.nodes.values().map(Arc::as_ref)
    }

    pub fn arrows(&self) -> impl ExactSizeIterator<Item = &Arrow> + DoubleEndedIterator + Clone {
        self.arrows.values().map(Arc::as_ref)
    }

    pub fn node(&self, id: NodeId) -> Option<&Node> {
        self.nodes.get(&id).map(Arc::as_ref)
    }

    pub fn arrow(&self, id: ArrowId) -> Option<&Arrow> {
        self.arrows.get(&id).map(Arc::as_ref)
    }

    pub fn contains(&self, element: Element) -> bool {
        match element {
            Element::Node(id) => self.nodes.contains_key(&id),
            Element::Arrow(id) => self.arrows.contains_key(&id),
        }
    }

    /// The node's parent, then that one's parent, and so on.
    pub fn ancestors(&self, id: NodeId) -> impl Iterator<Item = &Node> {
        let parent = |node: &Node| self.node(node.parent?);
        std::iter::successors(self.node(id).and_then(parent), move |node| parent(node))
    }

    /// Whether `inner` is `outer` or lies inside it.
    pub fn is_within(&self, inner: NodeId, outer: NodeId) -> bool {
        inner == outer || self.ancestors(inner).any(|node| node.id == outer)
    }

    /// The node that is drawn for `id`: the outermost folded one around it, else itself.
    pub fn shown_for(&self, id: NodeId) -> NodeId {
        self.ancestors(id).filter(|node| node.folded.is_some()).last().map_or(id, |node| node.id)
    }

    /// An index of the nesting. Making it takes a pass over all nodes.
    pub fn tree(&self) -> Tree<'_> {
        Tree::new(self)
    }

    /// The frames of the machines in the drawing. Without any, the whole drawing is one machine.
    pub fn machines(&self) -> Vec<&Node> {
        let hides = |node: &Node| matches!(node.kind, NodeKind::Machine | NodeKind::Note);
        let frames = self.nodes().filter(|node| node.kind == NodeKind::Machine);
        frames.filter(|frame| !self.ancestors(frame.id).any(hides)).collect()
    }

    /// The frame of the machine of this name, or without a name the first.
    pub fn machine_named(&self, name: Option<&str>) -> Result<Option<NodeId>, Diagnostic> {
        let machines = self.machines();
        let found = machines.iter().find(|frame| name.is_none_or(|name| frame.title() == name));
        let by_number = || machines.get(name?.parse::<usize>().ok()?.checked_sub(1)?);
        let found = found.or_else(by_number);
        match (found, name) {
            (None, Some("1")) => Ok(None),
            (None, Some(name)) if !machines.is_empty() || name != self.settings.name => {
                let names: Vec<String> =
                    machines.iter().map(|it| format!("`{}`", it.title())).collect();
                let known = if names.is_empty() { "just one".to_owned() } else { names.join(", ") };
                let message = format!("there is no machine `{name}`: the file holds {known}");
                Err(Diagnostic::error(codes::UNKNOWN_MACHINE, message))
            }
            _ => Ok(found.map(|frame| frame.id)),
        }
    }

    /// The line of the source file on which a place is.
    pub fn line_of(&self, place: Place) -> Option<u32> {
        place.line.or_else(|| self.source()?.lines.get(&place.element?).copied())
    }

    /// The label of an arrow, or the body of a node.
    #[doc(hidden)]
    pub fn text_of(&self, element: Element) -> Option<&str> {
        Some(match element {
            Element::Node(id) => &self.node(id)?.body,
            Element::Arrow(id) => &self.arrow(id)?.label,
        })
    }

    /// An element in the user's terms: `Idle`, or `Idle → Busy`.
    pub fn describe(&self, element: Element) -> Option<String> {
        Some(match element {
            Element::Node(id) => self.node(id)?.title(),
            Element::Arrow(id) => {
                let arrow = self.arrow(id)?;
                format!("{} → {}", self[arrow.source].title(), self[arrow.target].title())
            }
        })
    }

    /// Ids that no node has, or has had here or in any other copy of the file.
    pub fn fresh_node_ids(&self) -> impl Iterator<Item = NodeId> {
        self.node_ids
            .starting_with('n')
            .map(|it| NodeId::new(&it))
            .filter(|&id| !self.contains(id.into()))
    }

    /// Ids that no arrow has, or has had here or in any other copy of the file.
    pub fn fresh_arrow_ids(&self) -> impl Iterator<Item = ArrowId> {
        self.arrow_ids
            .starting_with('e')
            .map(|it| ArrowId::new(&it))
            .filter(|&id| !self.contains(id.into()))
    }

    pub fn fresh_node_id(&self) -> NodeId {
        self.fresh_node_ids().next().expect("the ids never end")
    }

    pub fn fresh_arrow_id(&self) -> ArrowId {
        self.fresh_arrow_ids().next().expect("the ids never end")
    }

    pub(crate) fn check_parent(&self, id: NodeId, parent: Option<NodeId>) -> Result<(), EditError> {
        let mut above = parent;
        for _ in 0..NESTING_LIMIT {
            match above {
                None => return Ok(()),
                Some(outer) if outer == id => return Err(EditError::InsideItself(id)),
                Some(outer) => {
                    above = self.node(outer).ok_or(EditError::Missing(outer.into()))?.parent
                }
            }
        }
        Err(EditError::TooDeep(id))
    }

    pub(crate) fn check_ends(&self, arrow: &Arrow) -> Result<(), EditError> {
        let missing =
            [arrow.source, arrow.target].into_iter().find(|&end| self.node(end).is_none());
        missing.map_or(Ok(()), |end| Err(EditError::Missing(end.into())))
    }
}

impl std::ops::Index<NodeId> for Document {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[&id]
    }
}

impl std::ops::Index<ArrowId> for Document {
    type Output = Arrow;

    fn index(&self, id: ArrowId) -> &Arrow {
        &self.arrows[&id]
    }
}

/// The text on one line, with each run of white space as one space. Names are compared so.
pub fn fold_space(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for word in text.split_whitespace() {
        if !folded.is_empty() {
            folded.push(' ');
        }
        folded.push_str(word);
    }
    folded
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
