//! Keeps routes in step with a document, moving only the arrows near a change.

use harelkit_model::{Arrow, ArrowId, Document, Node, NodeId};
use kurbo::{Rect, Vec2};
use rustc_hash::{FxHashMap, FxHashSet};

use super::board::{Obstacle, bounds_of, crosses, footprint, pieces};
use super::maze::MARGIN;
use super::planner::{Effort, Planner};
use super::{Ends, Lanes, Plan, Routes, finds_own_way, parents};

/// A line that goes round a state passes it no further off, unless other lines are between them.
const REACH: f64 = MARGIN + 4.0;

/// Copies of a document share what has not been edited, so the address mostly decides.
pub(crate) fn is_same<T: PartialEq>(one: &T, other: &T) -> bool {
    std::ptr::eq(one, other) || one == other
}

/// An element before and after a change.
type Change<'a, T> = (Option<&'a T>, Option<&'a T>);

/// `find` looks an element up in the old document, for 0, or in the new one.
fn changes<'a, T: PartialEq>(
    old: impl Iterator<Item = &'a T>,
    new: impl Iterator<Item = &'a T>,
    find: impl Fn(usize, &T) -> Option<&'a T>,
) -> Vec<Change<'a, T>> {
    let (mut old, mut found) = (old.peekable(), Vec::new());
    for element in new {
        while let Some(gone) =
            old.next_if(|&it| !std::ptr::eq(it, element) && find(1, it).is_none())
        {
            found.push((Some(gone), None));
        }
        if old.next_if(|&it| std::ptr::eq(it, element)).is_none() {
            let before = find(0, element);
            old.next_if(|&it| before.is_some_and(|before| std::ptr::eq(it, before)));
            found.extend((before != Some(element)).then_some((before, Some(element))));
        }
    }
    found.extend(old.filter(|it| find(1, it).is_none()).map(|it| (Some(it), None)));
    found
}

impl Routes {
    /// Returns the arrows whose line or label may now be different.
    ///
    /// A live update is quick, and leaves its arrows to be improved by the next that is not.
    pub(crate) fn update(
        &mut self,
        old: &Document,
        new: &Document,
        is_live: bool,
    ) -> FxHashSet<ArrowId> {
        let both = [old, new];
        let mut nodes = changes(old.nodes(), new.nodes(), |side, it| both[side].node(it.id));
        let arrows = changes(old.arrows(), new.arrows(), |side, it| both[side].arrow(it.id));
        let nesting = |it: Option<&Node>| it.map(|it| (it.parent, it.folded.is_some()));
        let is_nested_anew = nodes.iter().any(|it| nesting(it.0) != nesting(it.1));
        let old_parents =
            is_nested_anew.then(|| std::mem::replace(&mut self.parents, parents(new)));
        if let Some(old_parents) = &old_parents {
            self.add_nested_anew(both, old_parents, &mut nodes);
        }
        let mut stale = self.stale_arrows(both, &arrows, is_nested_anew);
        if !is_live {
            stale.extend(self.unfinished.drain());
        }
        let (moves, places) = self.move_nodes(both, &nodes, old_parents.as_ref());
        let mut carried = Vec::new();
        if !moves.is_empty() {
            for arrow in new.arrows() {
                let Some(Plan { ends, .. }) = self.plans.get(&arrow.id) else { continue };
                match [ends.source, ends.target].map(|it| moves.get(&it)) {
                    [None, None] => {}
                    [Some(&Some(by)), Some(&other)]
                        if Some(by) == other
                            && !stale.contains(&arrow.id)
                            && finds_own_way(arrow) =>
                    {
                        carried.push((arrow.id, by));
                    }
                    _ => _ = stale.insert(arrow.id),
                }
            }
        }
        let carried: Vec<_> = carried
            .into_iter()
            .filter_map(|(id, by)| Some((id, self.take(id)?.moved(by))))
            .collect();
        places.into_iter().for_each(|place| self.add_near(place, &mut stale));
        let mut earlier: FxHashMap<_, _> =
            stale.iter().filter_map(|&id| Some((id, self.take(id)?.way?))).collect();
        let mut changed = stale.clone();
        let (blocked, free): (Vec<_>, Vec<_>) =
            carried.into_iter().partition(|it| self.is_blocked(&it.1, &moves));
        stale.extend(blocked.iter().map(|it| it.0));
        changed.extend(blocked.iter().chain(&free).map(|it| it.0));
        free.into_iter().for_each(|(id, plan)| self.put(id, plan));
        earlier.extend(blocked.into_iter().filter_map(|(id, plan)| Some((id, plan.way?))));
        if is_live {
            self.unfinished.extend(&stale);
        }
        let mut stale: Vec<&Arrow> = stale.iter().filter_map(|&it| new.arrow(it)).collect();
        stale.sort_by_key(|it| it.id);
        match is_live {
            true => Planner::new(self, new).keeping_to(earlier).plan(stale, Effort::Live),
            false => Planner::new(self, new).plan(stale, Effort::Edit),
        };
        changed
    }

    /// Adds the nodes that are the same, but have their first child, none any more, or another frame.
    fn add_nested_anew<'a>(
        &self,
        [old, new]: [&'a Document; 2],
        old_parents: &FxHashSet<NodeId>,
        nodes: &mut Vec<Change<'a, Node>>,
    ) {
        let frame = |document: &Document, id| {
            document.ancestors(id).find(|it| it.folded.is_some()).map(|it| it.id)
        };
        let has_frames = old.nodes().chain(new.nodes()).any(|it| it.folded.is_some());
        for node in new.nodes() {
            let is_different = old_parents.contains(&node.id) != self.parents.contains(&node.id)
                || has_frames
                    && old.node(node.id).is_some()
                    && frame(old, node.id) != frame(new, node.id);
            if is_different && old.node(node.id) == Some(node) {
                nodes.push((Some(node), Some(node)));
            }
        }
    }

    /// Those that have changed themselves, or in their ends, or in their place among their like.
    fn stale_arrows(
        &mut self,
        [_, new]: [&Document; 2],
        arrows: &[Change<'_, Arrow>],
        is_nested_anew: bool,
    ) -> FxHashSet<ArrowId> {
        let versions = || arrows.iter().flat_map(|it| it.0.into_iter().chain(it.1));
        let mut stale: FxHashSet<ArrowId> = versions().map(|it| it.id).collect();
        if is_nested_anew {
            let has_other_ends = |it: &&Arrow| {
                self.plans.get(&it.id).is_some_and(|plan| plan.ends != Ends::of(new, it))
            };
            stale.extend(new.arrows().filter(has_other_ends).map(|it| it.id));
        }
        for id in Vec::from_iter(stale.iter().copied()) {
            let before = self.plans.get(&id).map(|it| it.ends.pair());
            let before =
                before.filter(|it| self.bundles.get(it).is_some_and(|it| it.contains(&id)));
            let after =
                new.arrow(id).filter(|it| finds_own_way(it)).map(|it| Ends::of(new, it).pair());
            for pair in before.into_iter().chain(after).filter(|_| before != after) {
                let bundle = self.bundles.entry(pair).or_default();
                bundle.retain(|&it| it != id);
                bundle.extend((Some(pair) == after).then_some(id));
                stale.extend(bundle.iter().copied());
            }
        }
        let has_lane = |it: &Arrow| it.route.bends.is_empty() && !finds_own_way(it);
        let shape = |it: Option<&Arrow>| it.map(|it| (it.source, it.target, it.route.clone()));
        let changes_lanes = |&(old, new): &Change<'_, Arrow>| {
            old.into_iter().chain(new).any(has_lane) && shape(old) != shape(new)
        };
        if arrows.iter().any(changes_lanes) || is_nested_anew && new.arrows().any(has_lane) {
            let lanes = std::mem::replace(&mut self.lanes, Lanes::new(new));
            stale.extend(self.lanes.differences(&lanes));
        }
        stale
    }

    /// Returns the nodes with another outline, each with its move if that is all, and the places that
    /// something has come to or left.
    fn move_nodes(
        &mut self,
        [old, new]: [&Document; 2],
        nodes: &[Change<'_, Node>],
        old_parents: Option<&FxHashSet<NodeId>>,
    ) -> (FxHashMap<NodeId, Option<Vec2>>, Vec<Place>) {
        let (mut moves, mut places) = (FxHashMap::default(), Vec::new());
        for &(before, after) in nodes {
            let old_parents = old_parents.unwrap_or(&self.parents);
            let gone = before
                .map(|it| footprint(old, it, old_parents.contains(&it.id)))
                .unwrap_or_default();
            let come = after
                .map(|it| footprint(new, it, self.parents.contains(&it.id)))
                .unwrap_or_default();
            let looks = |it: Option<&Node>| it.map(|it| (it.kind, it.style.clone()));
            let is_alike = looks(before) == looks(after);
            if gone == come && is_alike {
                continue;
            }
            if let Some((before, after)) = before.zip(after) {
                let is_moved = is_alike
                    && before.folded.is_none()
                    && before.bounds != after.bounds
                    && (before.bounds.size() - after.bounds.size()).to_vec2().length() < 1e-6;
                moves.insert(
                    after.id,
                    is_moved
                        .then(|| after.bounds.origin() - before.bounds.origin())
                        .map(|it| (it * 1e3).round() / 1e3),
                );
            }
            gone.iter().for_each(|&(frame, bounds, it)| self.board_mut(frame).remove(bounds, it));
            come.iter().for_each(|&(frame, bounds, it)| self.board_mut(frame).insert(bounds, it));
            places.extend(gone.into_iter().chain(come));
        }
        (moves, places)
    }

    /// Adds the arrows that an obstacle may be, or may have been, in the way of.
    fn add_near(&self, (frame, place, obstacle): Place, stale: &mut FxHashSet<ArrowId>) {
        let is_open = matches!(obstacle, Obstacle::Node { is_open: true, .. });
        for (bounds, other) in self.board(frame).near(place.inset(REACH)) {
            let id = match other {
                Obstacle::Line(id, _) if self.plans[&id].way.is_some() => id,
                Obstacle::Label(id) if bounds.overlaps(place.inset(2.0)) => id,
                _ => continue,
            };
            let track = &self.plans[&id].track;
            let is_at_home = is_open
                && place.inset(-REACH).contains_rect(bounds)
                && [track.start(), track.end()].iter().any(|&it| place.contains(it));
            stale.extend((!is_at_home).then_some(id));
        }
    }

    /// Whether an arrow that is carried along with both its ends meets something that has stayed.
    fn is_blocked(&self, plan: &Plan, moves: &FxHashMap<NodeId, Option<Vec2>>) -> bool {
        let (board, corners) = (self.board(plan.ends.frame), plan.corners());
        let has_stayed = |&(bounds, obstacle): &(Rect, Obstacle)| match obstacle {
            Obstacle::Node { id, is_open } => {
                let is_around = is_open && bounds.contains(plan.track.start());
                !is_around && !moves.contains_key(&id)
            }
            Obstacle::Line(..) | Obstacle::Label(_) => true,
            Obstacle::Header | Obstacle::Text => false,
        };
        let meets = |area: Rect| {
            board
                .near(area)
                .filter(has_stayed)
                .any(|it| !matches!(it.1, Obstacle::Line(_, line) if !crosses(line, area)))
        };
        pieces(&corners)
            .map(bounds_of)
            .chain(plan.has_label.then_some(plan.label))
            .any(|it| meets(it.inset(4.0)))
    }
}

type Place = (Option<NodeId>, Rect, Obstacle);

impl Plan {
    fn moved(mut self, by: Vec2) -> Self {
        self.way.iter_mut().flat_map(|it| &mut it.corners).for_each(|it| *it += by);
        let (label, leader) = (self.label + by, self.leader.map(|it| it + by));
        Self { track: self.track.moved(by), label, leader, ..self }
    }
}
