//! Builds a scene, reusing the unchanged parts of the previous one.

use harelkit_model::{Arrow, Document, Element, Node, NodeId, NodeKind};
use rustc_hash::FxHashMap;

use super::label::Obstacles;
use super::node::{self, Seat};
use super::update::{Disturbance, is_same};
use super::{ArrowGeometry, Item, Layer, Scene, ShownArrow, ShownNode, TextBox, arrow};
use crate::route::Ends;
use crate::size::as_drawn;
use crate::{Routes, Theme};

/// What is left of the scene before, while its parts are being taken over.
struct Earlier {
    drawn: Document,
    routes: Routes,
    slots: FxHashMap<Element, usize>,
    nodes: Vec<Option<ShownNode>>,
    arrows: Vec<Option<ShownArrow>>,
    /// For each slot of the new scene, the earlier slot of a node that was taken over.
    origins: Vec<Option<usize>>,
    disturbance: Disturbance,
}

impl Earlier {
    fn new(scene: Scene) -> Self {
        let Scene { drawn, routes, slots, nodes, arrows, .. } = scene;
        Self {
            drawn,
            routes,
            slots,
            nodes: nodes.into_iter().map(Some).collect(),
            arrows: arrows.into_iter().map(Some).collect(),
            origins: Vec::new(),
            disturbance: Disturbance::default(),
        }
    }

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

    fn take_arrow(
        &mut self,
        arrow: &Arrow,
        ends: Ends,
        end_slots: [usize; 2],
        routes: &Routes,
    ) -> Option<ShownArrow> {
        let old = self.arrows[*self.slots.get(&arrow.id.into())?].take()?;
        let holds_still = old.ends == ends
            && end_slots.iter().all(|&slot| self.origins[slot].is_some())
            && is_same(&self.drawn[arrow.id], arrow)
            && self.routes.lane(arrow.id) == routes.lane(arrow.id)
            && !self.disturbance.reaches(&old, &self.drawn);
        holds_still.then_some(ShownArrow { end_slots, ..old })
    }
}

impl Scene {
    pub(super) fn blank(document: &Document, theme: &Theme, root: Option<NodeId>) -> Self {
        let (nodes, arrows) = (document.nodes().len(), document.arrows().len());
        Self {
            theme: *theme,
            root: root.filter(|&id| document.node(id).is_some()),
            nodes: Vec::with_capacity(nodes),
            arrows: Vec::with_capacity(arrows),
            slots: FxHashMap::with_capacity_and_hasher(nodes + arrows, Default::default()),
            routes: Routes::new(document),
            obstacles: Obstacles::default(),
            drawn: document.clone(),
        }
    }

    /// Fills a blank scene, and returns the elements that were drawn anew.
    pub(super) fn fill(&mut self, document: &Document, earlier: Self) -> Vec<Element> {
        let mut earlier = Earlier::new(earlier);
        self.add_nodes(document, &mut earlier);
        let new_nodes = self.nodes.iter().zip(&earlier.origins).filter(|it| it.1.is_none());
        let mut drawn: Vec<Element> = new_nodes.clone().map(|it| it.0.id.into()).collect();
        for node in new_nodes.map(|it| it.0).chain(earlier.nodes.iter().flatten()) {
            earlier.disturbance.add(node);
        }
        let new_arrows = self.add_arrows(document, &mut earlier);
        self.draw_labels(document, &new_arrows);
        drawn.extend(new_arrows.iter().map(|&slot| Element::from(self.arrows[slot].id)));
        drawn
    }

    fn add_nodes(&mut self, document: &Document, earlier: &mut Earlier) {
        let tree = document.tree();
        let root = self.root.map(|id| [&document[id]]);
        let top = root.as_ref().map_or(tree.children(None), |root| root);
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
            let mut seat = Seat { is_open, is_root, neighbour: None, ..*next };
            if node.kind == NodeKind::Region {
                seat.neighbour = next.neighbour.replace(slot);
            }
            let shown = earlier.take_node(node, seat).unwrap_or_else(|| self.draw_node(node, seat));
            self.obstacles.add_node(slot, &shown);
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

    /// Returns the slots of those whose labels are yet to be drawn.
    fn add_arrows(&mut self, document: &Document, earlier: &mut Earlier) -> Vec<usize> {
        let mut new = Vec::new();
        for arrow in document.arrows() {
            let Some((ends, end_slots)) = self.ends_of(document, arrow) else { continue };
            let slot = self.arrows.len();
            if let Some(old) = earlier.take_arrow(arrow, ends, end_slots, &self.routes) {
                self.obstacles.add_label(slot, arrow, old.geometry.label.bounds);
                self.push_arrow(old);
            } else {
                self.push_arrow(self.draw_line(document, arrow, ends, end_slots));
                new.push(slot);
            }
        }
        new
    }

    /// With their slots. `None` for an arrow that is not shown.
    pub(super) fn ends_of(&self, document: &Document, arrow: &Arrow) -> Option<(Ends, [usize; 2])> {
        let ends = Ends::of(document, arrow);
        let [source, target] =
            [ends.source, ends.target].map(|id| self.slots.get(&id.into()).copied());
        // A loop on the root runs outside it.
        let is_outside = ends.source == ends.target && Some(ends.source) == self.root;
        (!is_outside).then_some((ends, [source?, target?]))
    }

    pub(super) fn push_arrow(&mut self, shown: ShownArrow) {
        self.obstacles.add_line(self.arrows.len(), &shown.geometry.track);
        self.slots.insert(shown.id.into(), self.arrows.len());
        self.arrows.push(shown);
    }

    /// An arrow whose label is yet to be drawn, since that has to know of all the lines.
    pub(super) fn draw_line(
        &self,
        document: &Document,
        arrow: &Arrow,
        ends: Ends,
        end_slots: [usize; 2],
    ) -> ShownArrow {
        let track = self.routes.track_between(document, arrow, ends);
        let middle = kurbo::Rect::from_origin_size(track.at(0.5).0, (0.0, 0.0));
        let around = self.nodes[end_slots[0]].seat.parent;
        let backdrop = around.map_or(self.theme.canvas, |it| self.nodes[it].geometry.surface);
        let marks = arrow::draw(arrow, &track, backdrop, &self.theme);
        let label = TextBox {
            bounds: middle,
            font: crate::Font::default(),
            align: harelkit_model::Align::Center,
            color: self.theme.label,
        };
        ShownArrow {
            id: arrow.id,
            ends,
            end_slots,
            line: Item::new(arrow.id.into(), Layer::Line, middle, marks),
            label: Item::new(arrow.id.into(), Layer::Label, middle, Vec::new()),
            geometry: ArrowGeometry { source: ends.source, target: ends.target, track, label },
        }
    }
}
