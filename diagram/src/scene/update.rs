//! Keeps a scene in step with its document.

use harelkit_model::{Arrow, Document, Element, Node};
use kurbo::Rect;

use super::{Scene, ShownArrow, ShownNode};
use crate::Routes;
use crate::route::finds_own_way;

/// When more nodes than this change at once, the arrows that only pass them hold still.
const MAX_DISTURBING: usize = 16;
/// An arrow that goes around a state passes it no further off.
const PASSING_DISTANCE: f64 = 60.0;

/// The places that nodes have come to or left.
#[derive(Default)]
pub(super) struct Disturbance(Vec<Rect>);

impl Disturbance {
    pub(super) fn add(&mut self, node: &ShownNode) {
        if self.0.len() <= 2 * MAX_DISTURBING {
            self.0.push(node.geometry.bounds);
        }
    }

    /// Whether the arrow might now take another way.
    pub(super) fn reaches(&self, arrow: &ShownArrow, document: &Document) -> bool {
        let is_near = |place: &Rect| place.inset(PASSING_DISTANCE).overlaps(arrow.line.bounds);
        self.0.len() <= 2 * MAX_DISTURBING
            && self.0.iter().any(is_near)
            && finds_own_way(&document[arrow.id])
    }
}

/// Copies of a document share what has not been edited, so the address mostly decides.
pub(super) fn is_same<T: PartialEq>(one: &T, other: &T) -> bool {
    std::ptr::eq(one, other) || one == other
}

/// The pairs that differ, as far as both sequences go.
fn changes<'a, 'b, T: PartialEq + 'a + 'b>(
    old: impl Iterator<Item = &'a T>,
    new: impl Iterator<Item = &'b T>,
) -> impl Iterator<Item = (&'a T, &'b T)> {
    old.zip(new).filter(|(old, new)| !is_same(*old, *new))
}

impl Scene {
    /// Catches up with any change to the document, and returns the elements that were drawn anew.
    ///
    /// The rest hold still, so a loop or label that placed itself may then stand elsewhere than
    /// in a new scene.
    pub fn update(&mut self, document: &Document) -> Vec<Element> {
        if self.drawn.settings().hide_decisions != document.settings().hide_decisions {
            *self =
                Self { root: self.root, ..Self::blank(&Document::default(), &self.theme, None) };
        }
        if !self.has_structure_of(document) {
            let blank = Self::blank(document, &self.theme, self.root);
            let earlier = std::mem::replace(self, blank);
            return self.fill(document, earlier);
        }
        let earlier = std::mem::replace(&mut self.drawn, document.clone());
        let (nodes, disturbance) = self.update_nodes(&earlier, document);
        let is_stale = |arrow: &ShownArrow| {
            arrow.end_slots.iter().any(|&it| nodes[it]) || disturbance.reaches(arrow, document)
        };
        let mut arrows: Vec<bool> = self.arrows.iter().map(is_stale).collect();
        self.mark_changed_arrows(&earlier, document, &mut arrows);
        let mut arrows: Vec<usize> = (0..arrows.len()).filter(|&slot| arrows[slot]).collect();
        for &slot in &arrows {
            let old = &self.arrows[slot];
            self.obstacles.remove_arrow(slot, old);
            let new = self.draw_line(document, &document[old.id], old.ends, old.end_slots);
            self.obstacles.add_line(slot, &new.geometry.track);
            self.arrows[slot] = new;
        }
        for arrow in document.arrows().skip(earlier.arrows().len()) {
            if let Some((ends, end_slots)) = self.ends_of(document, arrow) {
                arrows.push(self.arrows.len());
                self.push_arrow(self.draw_line(document, arrow, ends, end_slots));
            }
        }
        self.draw_labels(document, &arrows);
        let nodes = self.nodes.iter().zip(nodes).filter(|it| it.1).map(|it| it.0.id.into());
        nodes.chain(arrows.iter().map(|&slot| self.arrows[slot].id.into())).collect()
    }

    /// Whether all keep their slots: only arrows have come, and at the end; nothing has gone, or
    /// has other ends or nesting.
    fn has_structure_of(&self, document: &Document) -> bool {
        let node = |it: &Node| (it.id, it.kind, it.parent, it.folded.is_some());
        let arrow = |it: &Arrow| (it.id, it.source, it.target);
        self.drawn.nodes().len() == document.nodes().len()
            && self.drawn.arrows().len() <= document.arrows().len()
            && changes(self.drawn.nodes(), document.nodes()).all(|it| node(it.0) == node(it.1))
            && changes(self.drawn.arrows(), document.arrows()).all(|it| arrow(it.0) == arrow(it.1))
    }

    /// Says for each slot whether its node was drawn anew.
    fn update_nodes(
        &mut self,
        earlier: &Document,
        document: &Document,
    ) -> (Vec<bool>, Disturbance) {
        let (mut is_stale, mut disturbance) =
            (vec![false; self.nodes.len()], Disturbance::default());
        for (old, new) in changes(earlier.nodes(), document.nodes()) {
            self.routes.note_change(document, old, new);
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
                disturbance.add(&new);
                disturbance.add(&std::mem::replace(&mut self.nodes[slot], new));
            }
        }
        (is_stale, disturbance)
    }

    fn mark_changed_arrows(
        &mut self,
        earlier: &Document,
        document: &Document,
        is_stale: &mut [bool],
    ) {
        let mut changes_lanes = earlier.arrows().len() != document.arrows().len();
        for (old, new) in changes(earlier.arrows(), document.arrows()) {
            let has_lane = new.route.bends.is_empty() || old.route.bends.is_empty();
            changes_lanes |= has_lane && new.route != old.route;
            if let Some(&slot) = self.slots.get(&new.id.into()) {
                is_stale[slot] = true;
            }
        }
        if changes_lanes {
            let old = std::mem::replace(&mut self.routes, Routes::new(document));
            for (arrow, is_stale) in self.arrows.iter().zip(is_stale) {
                *is_stale |= old.lane(arrow.id) != self.routes.lane(arrow.id);
            }
        }
    }
}
