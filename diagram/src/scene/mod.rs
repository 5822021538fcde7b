//! A document as plain shapes in paint order.

mod arrow;
mod build;
mod entered;
mod label;
mod mark;
mod node;
mod query;
mod silhouette;
#[cfg(test)]
mod tests;
mod titles;
mod update;

use harelkit_model::{ArrowId, Color, Document, Element, NodeId};
use kurbo::Rect;
use rustc_hash::FxHashMap;

use crate::{Outline, Routes, Theme, Track};
pub use mark::{Figure, Item, Layer, Mark, Stroke, TextBox, TextRun};
pub use query::Hit;
pub use silhouette::Silhouette;

/// What is seen of a document: shapes to paint, and the geometry to point at and edit them.
///
/// A painter needs to know nothing of statecharts. What folded states hide is not in the scene.
#[derive(Clone, Debug)]
pub struct Scene {
    theme: Theme,
    root: Option<NodeId>,
    /// Each after its parent.
    nodes: Vec<ShownNode>,
    arrows: Vec<ShownArrow>,
    /// Indices into `nodes` and `arrows`.
    slots: FxHashMap<Element, usize>,
    routes: Routes,
    titles: Vec<Mark>,
    /// The document as it was drawn, to tell what has changed since.
    drawn: Document,
}

#[derive(Clone, Debug, PartialEq)]
pub struct NodeGeometry {
    pub bounds: Rect,
    pub outline: Outline,
    pub name: TextBox,
    pub body: TextBox,
    /// Whether children are drawn in it.
    pub is_open: bool,
    /// The mark on a folded node that there is more inside.
    pub fold_mark: Option<Rect>,
    /// The opaque colour that is seen inside it.
    pub surface: Color,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ArrowGeometry {
    /// The node at which it is drawn to start: its source, or the folded state that hides that.
    pub source: NodeId,
    pub target: NodeId,
    pub track: Track,
    pub label: TextBox,
    /// See [`shown_label`](crate::shown_label).
    pub has_narrow_label: bool,
}

#[derive(Clone, Debug)]
struct ShownNode {
    id: NodeId,
    seat: node::Seat,
    geometry: NodeGeometry,
    item: Item,
}

#[derive(Clone, Debug)]
struct ShownArrow {
    id: ArrowId,
    geometry: ArrowGeometry,
    line: Item,
    label: Item,
}

impl Scene {
    /// The whole drawing.
    pub fn new(document: &Document, theme: &Theme) -> Self {
        Self::inside(document, theme, None)
    }

    /// Only what is inside `root`, which is drawn open around it and cannot be hit, and the arrows
    /// that cross its border. For `None`, or a node that does not exist, the whole drawing.
    pub fn inside(document: &Document, theme: &Theme, root: Option<NodeId>) -> Self {
        let root = root.filter(|&id| document.node(id).is_some());
        let drawn = entered::view(document, root);
        let routes = Routes::new(&drawn);
        let (nodes, arrows, slots, titles) = Default::default();
        let mut scene = Self { theme: *theme, root, nodes, arrows, slots, routes, titles, drawn };
        scene.fill(&Document::default(), &Default::default());
        scene.draw_titles();
        scene
    }

    /// Paints it anew in other colours.
    pub fn set_theme(&mut self, theme: &Theme) {
        (self.theme, self.slots) = (*theme, FxHashMap::default());
        self.fill(&Document::default(), &Default::default());
        self.draw_titles();
    }

    pub fn theme(&self) -> &Theme {
        &self.theme
    }

    /// The node whose inside is shown.
    pub fn root(&self) -> Option<NodeId> {
        self.root
    }

    /// Everything to paint, bottom first: nodes, then lines, then labels.
    pub fn items(&self) -> impl DoubleEndedIterator<Item = &Item> {
        let nodes = self.nodes.iter().map(|node| &node.item);
        let lines = self.arrows.iter().map(|arrow| &arrow.line);
        let labels = self.arrows.iter().map(|arrow| &arrow.label);
        nodes.chain(lines).chain(labels.filter(|label| !label.marks.is_empty()))
    }

    /// The items that may show in `view`, bottom first.
    pub fn items_in(&self, view: Rect) -> impl DoubleEndedIterator<Item = &Item> {
        self.items().filter(move |item| item.bounds.overlaps(view))
    }

    /// The items of one element: none if it is not shown.
    pub fn items_of(&self, element: Element) -> impl Iterator<Item = &Item> {
        let items = self.slots.get(&element).map(|&slot| match element {
            Element::Node(_) => [Some(&self.nodes[slot].item), None],
            Element::Arrow(_) => [Some(&self.arrows[slot].line), Some(&self.arrows[slot].label)],
        });
        items.into_iter().flatten().flatten()
    }

    /// Around everything that is painted; `None` for an empty drawing.
    pub fn bounds(&self) -> Option<Rect> {
        let titles = self.titles.iter().map(Mark::bounds);
        self.items().map(|item| item.bounds).chain(titles).reduce(|all, one| all.union(one))
    }

    /// Around everything that is painted for one element.
    pub fn bounds_of(&self, element: Element) -> Option<Rect> {
        let is_outside = matches!(element, Element::Node(id) if self.node(id).is_none());
        self.items_of(element)
            .filter(|_| !is_outside)
            .map(|item| item.bounds)
            .reduce(|all, one| all.union(one))
    }

    /// `None` for a node that is not shown.
    pub fn node(&self, id: NodeId) -> Option<&NodeGeometry> {
        let shown = &self.nodes[*self.slots.get(&id.into())?];
        (!shown.seat.is_outside).then_some(&shown.geometry)
    }

    /// Whether an arrow leads out of the root, so that its line here is not the one that it has.
    pub fn leaves_root(&self, arrow: &ArrowGeometry) -> bool {
        [arrow.source, arrow.target].iter().any(|&it| self.node(it).is_none())
    }

    /// `None` for an arrow that is not shown. [`Routes`] has the track of any arrow.
    pub fn arrow(&self, id: ArrowId) -> Option<&ArrowGeometry> {
        self.slots.get(&id.into()).map(|&slot| &self.arrows[slot].geometry)
    }

    /// The nodes that are shown, bottom first.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = (NodeId, &NodeGeometry)> {
        self.nodes.iter().filter(|it| !it.seat.is_outside).map(|node| (node.id, &node.geometry))
    }

    /// The arrows that are shown, bottom first.
    pub fn arrows(&self) -> impl DoubleEndedIterator<Item = (ArrowId, &ArrowGeometry)> {
        self.arrows.iter().map(|arrow| (arrow.id, &arrow.geometry))
    }
}
