//! Builds a scene, reusing the unchanged parts of the previous one.

use harelkit_model::{Arrow, ArrowId, Document, Element, Node, NodeKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::node::{self, Seat};
use super::{ArrowGeometry, Item, Layer, Scene, ShownArrow, ShownNode, arrow};
use crate::route::is_same;
use crate::size::as_drawn;

/// What is left of the scene before, while its parts are being taken over.
struct Earlier<'a> {
    drawn: &'a Document,
    slots: FxHashMap<Element, usize>,
    nodes: Vec<Option<ShownNode>>,
    /// For each slot of the new scene, the earlier slot of a node that was taken over.
    origins: Vec<Option<usize>>,
}

impl Earlier<'_> {
    /// To be called for each slot in turn.
    fn take_node(&mut self, node: &Node, seat: Seat) -> Option<ShownNode> {
        let origin = self.origin(node, seat);
        self.origins.push(origin);
        Some(ShownNode { seat, ..self.nodes[origin?].take()? })
    }

    fn origin(&self, node: &Node, seat: Seat) -> Option<usize> {
        let former = |slot: Option<usize>| slot.map_or(Some(None), |it| self.origins[it].map(Some));
        let seat =
            Seat { parent: former(seat.parent)?, neighbour: former(seat.neighbour)?, ..seat };
        let slot = *self.slots.get(&node.id.into())?;
        (self.nodes[slot].as_ref()?.seat == seat && is_same(&self.drawn[node.id], node))
            .then_some(slot)
    }
}

impl Scene {
    /// Gives all its slot anew, and returns the elements that had to be drawn anew too: what was not
    /// the same `before`, and the `changed` arrows.
    pub(super) fn fill(&mut self, before: &Document, changed: &FxHashSet<ArrowId>) -> Vec<Element> {
        let document = self.drawn.clone();
        let slots = FxHashMap::with_capacity_and_hasher(
            document.nodes().len() + document.arrows().len(),
            Default::default(),
        );
        let mut earlier = Earlier {
            drawn: before,
            slots: std::mem::replace(&mut self.slots, slots),
            nodes: self.nodes.drain(..).map(Some).collect(),
            origins: Vec::new(),
        };
        let mut arrows: Vec<_> = self.arrows.drain(..).map(Some).collect();
        self.add_nodes(&document, &mut earlier);
        let new_nodes = self.nodes.iter().zip(&earlier.origins).filter(|it| it.1.is_none());
        let mut drawn: Vec<Element> = new_nodes.map(|it| it.0.id.into()).collect();
        for arrow in document.arrows() {
            let slot = earlier.slots.get(&arrow.id.into()).filter(|_| !changed.contains(&arrow.id));
            let kept = slot.and_then(|&it| arrows[it].take());
            let is_new = kept.is_none();
            if let Some(shown) = kept.or_else(|| self.draw_arrow(arrow)) {
                drawn.extend(is_new.then_some(Element::from(arrow.id)));
                self.push_arrow(shown);
            }
        }
        drawn
    }

    fn add_nodes(&mut self, document: &Document, earlier: &mut Earlier<'_>) {
        let tree = document.tree();
        let top = tree.children(None);
        // For each level that is being walked: the nodes to come, and the seat of the next.
        let mut levels = vec![(top.iter(), Seat::default())];
        while let Some((siblings, next)) = levels.last_mut() {
            let Some(&node) = siblings.next() else {
                levels.pop();
                continue;
            };
            let slot = self.nodes.len();
            let is_root = Some(node.id) == self.root;
            let children = tree.children(Some(node.id));
            let is_open = is_root || (node.folded.is_none() && !children.is_empty());
            let is_outside = self.root.is_some() && !is_root && node.parent.is_none();
            let mut seat = Seat { is_open, is_root, is_outside, neighbour: None, ..*next };
            if node.kind == NodeKind::Region {
                seat.neighbour = next.neighbour.replace(slot);
            }
            let shown = earlier.take_node(node, seat).unwrap_or_else(|| self.draw_node(node, seat));
            self.nodes.push(shown);
            self.slots.insert(node.id.into(), slot);
            if is_open {
                let depth = seat.depth + usize::from(node.kind != NodeKind::Region);
                let is_concurrent = node.kind == NodeKind::Parallel;
                let inside = Seat { parent: Some(slot), depth, is_concurrent, ..Seat::default() };
                levels.push((children.iter(), inside));
            }
        }
    }

    pub(super) fn draw_node(&self, node: &Node, seat: Seat) -> ShownNode {
        let backdrop = seat.parent.map_or(self.theme.canvas, |it| self.nodes[it].geometry.surface);
        let neighbour = seat.neighbour.map(|slot| self.nodes[slot].geometry.bounds);
        let (geometry, marks) =
            node::draw(&as_drawn(node, &self.drawn), seat, neighbour, backdrop, &self.theme);
        let item = Item::new(node.id.into(), Layer::Node, geometry.bounds, marks);
        ShownNode { id: node.id, seat, geometry, item }
    }

    pub(super) fn push_arrow(&mut self, shown: ShownArrow) {
        self.slots.insert(shown.id.into(), self.arrows.len());
        self.arrows.push(shown);
    }

    /// `None` for an arrow that a folded state hides.
    pub(super) fn draw_arrow(&self, arrow: &Arrow) -> Option<ShownArrow> {
        let plan = Some(&self.routes[arrow.id]).filter(|it| it.ends.frame.is_none())?;
        let (source, target, track) = (plan.ends.source, plan.ends.target, plan.track.clone());
        let around = self.nodes[*self.slots.get(&source.into())?].seat.parent;
        let backdrop = around.map_or(self.theme.canvas, |it| self.nodes[it].geometry.surface);
        let middle = kurbo::Rect::from_origin_size(track.at(0.5).0, (0.0, 0.0));
        let marks = arrow::draw(arrow, &track, backdrop, &self.theme);
        let line = Item::new(arrow.id.into(), Layer::Line, middle, marks);
        let (text, label) = self.draw_label(arrow, plan, &line);
        let geometry = ArrowGeometry {
            source,
            target,
            track,
            label: text,
            has_narrow_label: plan.has_narrow_label,
        };
        Some(ShownArrow { id: arrow.id, geometry, line, label })
    }
}
