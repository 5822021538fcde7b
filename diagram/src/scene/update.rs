//! Builds a scene, and keeps it in step with its document.

use harelkit_model::{Arrow, Document, Element, Node, NodeKind};

use super::node::{self, Seat};
use super::{ArrowGeometry, Item, Layer, Scene, ShownArrow, ShownNode, TextBox, arrow};
use crate::Routes;
use crate::route::Ends;

impl Scene {
    /// Catches up with any change to the document, and returns the elements that were drawn
    /// anew: all of them after a change to what exists, or to nesting, folding or arrows' ends.
    ///
    /// Otherwise it costs one comparison for each element, and the drawing of those that changed.
    /// The rest hold still, so a loop or label that placed itself may then stand elsewhere than
    /// in a new scene.
    pub fn update(&mut self, document: &Document) -> Vec<Element> {
        if !self.has_structure_of(document) {
            *self = Self::inside(document, &self.theme, self.root);
            let nodes = self.nodes.iter().map(|it| it.id.into());
            return nodes.chain(self.arrows.iter().map(|it| it.id.into())).collect();
        }
        let nodes = self.update_nodes(document);
        let arrows = self.stale_arrows(document, &nodes);
        for &slot in &arrows {
            let old = &self.arrows[slot];
            self.obstacles.remove_arrow(slot, old);
            let new = self.draw_line(document, &document[old.id], old.ends, old.end_slots);
            self.obstacles.add_line(slot, &new.geometry.track);
            self.arrows[slot] = new;
        }
        self.draw_labels(document, &arrows);
        let nodes = self.nodes.iter().zip(nodes).filter(|it| it.1).map(|it| it.0.id.into());
        nodes.chain(arrows.iter().map(|&slot| self.arrows[slot].id.into())).collect()
    }

    fn has_structure_of(&self, document: &Document) -> bool {
        let node = |it: &Node| (it.id, it.kind, it.parent, it.folded.is_some());
        let arrow = |it: &Arrow| (it.id, it.source, it.target);
        document.nodes().map(node).eq(self.drawn_nodes.iter().map(node))
            && document.arrows().map(arrow).eq(self.drawn_arrows.iter().map(arrow))
    }

    /// Says for each slot whether its node was drawn anew.
    fn update_nodes(&mut self, document: &Document) -> Vec<bool> {
        let mut is_stale = vec![false; self.nodes.len()];
        for (new, old) in document.nodes().zip(&mut self.drawn_nodes).filter(|(a, b)| *a != *b) {
            self.routes.note_change(document, old, new);
            old.clone_from(new);
            if let Some(&slot) = self.slots.get(&new.id.into()) {
                is_stale[slot] = true;
            }
        }
        for slot in 0..self.nodes.len() {
            let ShownNode { id, seat, .. } = self.nodes[slot];
            is_stale[slot] |= seat.parent.iter().chain(&seat.neighbour).any(|&it| is_stale[it]);
            if is_stale[slot] {
                let new = self.draw_node(&document[id], seat);
                self.obstacles.remove_node(slot, &self.nodes[slot]);
                self.obstacles.add_node(slot, &new);
                self.nodes[slot] = new;
            }
        }
        is_stale
    }

    fn stale_arrows(&mut self, document: &Document, stale_nodes: &[bool]) -> Vec<usize> {
        let at_stale_node = |arrow: &ShownArrow| arrow.end_slots.iter().any(|&it| stale_nodes[it]);
        let mut is_stale: Vec<bool> = self.arrows.iter().map(at_stale_node).collect();
        let mut changes_lanes = false;
        for (new, old) in document.arrows().zip(&mut self.drawn_arrows).filter(|(a, b)| *a != *b) {
            let has_lane = new.route.bends.is_empty() || old.route.bends.is_empty();
            changes_lanes |= has_lane && new.route != old.route;
            old.clone_from(new);
            if let Some(&slot) = self.slots.get(&new.id.into()) {
                is_stale[slot] = true;
            }
        }
        if changes_lanes {
            let old = std::mem::replace(&mut self.routes, Routes::new(document));
            for (arrow, is_stale) in self.arrows.iter().zip(&mut is_stale) {
                *is_stale |= old.lane(arrow.id) != self.routes.lane(arrow.id);
            }
        }
        (0..is_stale.len()).filter(|&slot| is_stale[slot]).collect()
    }

    pub(super) fn add_nodes(&mut self, document: &Document) {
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
            let shown = self.draw_node(node, seat);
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

    fn draw_node(&self, node: &Node, seat: Seat) -> ShownNode {
        let backdrop = seat.parent.map_or(self.theme.canvas, |it| self.nodes[it].geometry.surface);
        let neighbour = seat.neighbour.map(|slot| self.nodes[slot].geometry.bounds);
        let (geometry, marks) = node::draw(node, seat, neighbour, backdrop, &self.theme);
        let item = Item::new(node.id.into(), Layer::Node, geometry.bounds, marks);
        ShownNode { id: node.id, seat, geometry, item }
    }

    pub(super) fn add_arrows(&mut self, document: &Document) {
        for arrow in document.arrows() {
            let ends = Ends::of(document, arrow);
            let slots = [ends.source, ends.target].map(|id| self.slots.get(&id.into()).copied());
            let [Some(source), Some(target)] = slots else { continue };
            // A loop on the root runs outside it.
            if ends.source == ends.target && Some(ends.source) == self.root {
                continue;
            }
            let shown = self.draw_line(document, arrow, ends, [source, target]);
            self.obstacles.add_line(self.arrows.len(), &shown.geometry.track);
            self.slots.insert(arrow.id.into(), self.arrows.len());
            self.arrows.push(shown);
        }
        self.draw_labels(document, &Vec::from_iter(0..self.arrows.len()));
    }

    /// An arrow whose label is yet to be drawn, since that has to know of all the lines.
    fn draw_line(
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
