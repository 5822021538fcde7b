//! Keeps a scene in step with its document.

use harelkit_model::{Arrow, ArrowId, Document, Element, Node};
use rustc_hash::FxHashSet;

use super::{Scene, ShownNode, entered};
use crate::route::{MAX_ARROWS_UNTANGLED, is_same};

/// Of the router: about a tenth of a second.
const MAX_WORK_REPEATED: usize = 700_000;

/// The pairs that differ, as far as both sequences go.
fn changes<'a, 'b, T: PartialEq + 'a + 'b>(
    old: impl Iterator<Item = &'a T>,
    new: impl Iterator<Item = &'b T>,
) -> impl Iterator<Item = (&'a T, &'b T)> {
    old.zip(new).filter(|(old, new)| !is_same(*old, *new))
}

impl Scene {
    /// Catches up with a change that is still going on, and returns the elements that were drawn anew.
    ///
    /// The rest hold still, so an arrow or label that placed itself may then stand elsewhere than
    /// in a new scene.
    pub fn update(&mut self, document: &Document) -> Vec<Element> {
        self.follow(document, true)
    }

    /// Catches up with a change that has ended. A drawing in which that would not be felt as a pause
    /// is made anew, so that it is just as its exported picture.
    pub fn settle(&mut self, document: &Document) {
        if document.arrows().len() <= MAX_ARROWS_UNTANGLED && self.routes.work <= MAX_WORK_REPEATED
        {
            *self = Self::inside(document, &self.theme, self.root);
        } else {
            self.follow(document, false);
        }
    }

    fn follow(&mut self, document: &Document, is_live: bool) -> Vec<Element> {
        if self.drawn.settings().hide_decisions != document.settings().hide_decisions
            || self.root.is_some_and(|it| document.node(it).is_none())
        {
            *self = Self::inside(document, &self.theme, self.root);
            return self.slots.keys().copied().collect();
        }
        let before = std::mem::replace(&mut self.drawn, entered::view(document, self.root));
        let changed = self.routes.update(&before, &self.drawn, is_live);
        let drawn = match self.has_structure_of(&before) {
            true => self.update_in_place(&before, &changed),
            false => self.fill(&before, &changed),
        };
        self.draw_titles();
        drawn
    }

    fn update_in_place(&mut self, before: &Document, changed: &FxHashSet<ArrowId>) -> Vec<Element> {
        let mut drawn = self.update_nodes(before);
        let mut slots: Vec<usize> =
            changed.iter().filter_map(|&it| self.slots.get(&it.into())).copied().collect();
        slots.sort_unstable();
        for slot in slots {
            if let Some(shown) = self.draw_arrow(&self.drawn[self.arrows[slot].id]) {
                drawn.push(shown.id.into());
                self.arrows[slot] = shown;
            }
        }
        let added = self.drawn.arrows().skip(before.arrows().len());
        for shown in Vec::from_iter(added.filter_map(|it| self.draw_arrow(it))) {
            drawn.push(shown.id.into());
            self.push_arrow(shown);
        }
        drawn
    }

    /// Whether all keep their slots: only arrows have come, and at the end; nothing has gone, or
    /// has other ends or nesting.
    fn has_structure_of(&self, before: &Document) -> bool {
        let node = |it: &Node| (it.id, it.kind, it.parent, it.folded.is_some());
        let arrow = |it: &Arrow| (it.id, it.source, it.target);
        before.nodes().len() == self.drawn.nodes().len()
            && before.arrows().len() <= self.drawn.arrows().len()
            && changes(before.nodes(), self.drawn.nodes()).all(|it| node(it.0) == node(it.1))
            && changes(before.arrows(), self.drawn.arrows()).all(|it| arrow(it.0) == arrow(it.1))
    }

    /// Returns those that were drawn anew.
    fn update_nodes(&mut self, before: &Document) -> Vec<Element> {
        let mut is_stale = vec![false; self.nodes.len()];
        let changed = changes(before.nodes(), self.drawn.nodes());
        let slots: Vec<usize> =
            changed.filter_map(|it| self.slots.get(&it.1.id.into())).copied().collect();
        slots.iter().for_each(|&it| is_stale[it] = true);
        let mut drawn = Vec::new();
        for slot in slots.into_iter().min().unwrap_or(self.nodes.len())..self.nodes.len() {
            let ShownNode { id, seat, .. } = self.nodes[slot];
            is_stale[slot] |= seat.parent.iter().chain(&seat.neighbour).any(|&it| is_stale[it]);
            if is_stale[slot] {
                self.nodes[slot] = self.draw_node(&self.drawn[id], seat);
                drawn.push(id.into());
            }
        }
        drawn
    }
}
