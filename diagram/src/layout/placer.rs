//! Fits newly laid out nodes in among the nodes that already have a position.

use std::collections::{HashMap, HashSet};

use harelkit_model::{Arrow, ArrowId, Document, Edit, Node, NodeId, Route, Tree};
use kurbo::{Point, Rect, Vec2};

use super::job::{Arrangement, Job, Line};
use super::{GAP, border, is_point, left_to_router, level, set_arrow, set_node};
use crate::axis::around;
use crate::push_aside::{self, Sibling};
use crate::route::Ends;
use crate::{Lanes, content_insets, natural_size};

pub(super) struct Placer<'a> {
    document: &'a Document,
    tree: Tree<'a>,
    /// The unplaced nodes in which nothing placed is shown.
    loose: HashSet<NodeId>,
    /// The arrows within each job, by the parent of its roots.
    arrows: HashMap<Option<NodeId>, Vec<(&'a Arrow, Ends)>>,
    /// How many nodes and arrows are laid out.
    workload: usize,
    /// The document, with the places given so far.
    draft: Document,
    labels: Vec<(ArrowId, Point)>,
    /// Where the roots of each job were before.
    vacated: HashMap<Option<NodeId>, Rect>,
    /// How far nodes have to give way. They are moved at the end, with what is inside them.
    pushes: HashMap<NodeId, Vec2>,
}

impl<'a> Placer<'a> {
    pub(super) fn new(document: &'a Document, vacated: HashMap<Option<NodeId>, Rect>) -> Self {
        let tree = document.tree();
        let nodes: Vec<&Node> = tree.descendants(None).collect();
        let mut loose = HashSet::new();
        for node in nodes.iter().rev().filter(|node| !node.is_placed()) {
            let mut children = tree.children(Some(node.id)).iter();
            if node.folded.is_some() || children.all(|child| loose.contains(&child.id)) {
                loose.insert(node.id);
            }
        }
        let mut jobs: HashMap<NodeId, Option<NodeId>> = HashMap::new();
        for node in nodes.iter().filter(|node| loose.contains(&node.id)) {
            let open_parent = node.parent.filter(|&id| document[id].folded.is_none());
            let job = open_parent.and_then(|id| jobs.get(&id).copied()).unwrap_or(node.parent);
            jobs.insert(node.id, job);
        }
        let mut arrows: HashMap<_, Vec<_>> = HashMap::new();
        for arrow in document.arrows() {
            let ends = Ends::of(document, arrow);
            let job = jobs.get(&ends.source).filter(|&job| jobs.get(&ends.target) == Some(job));
            if let Some(&job) = job {
                arrows.entry(job).or_default().push((arrow, ends));
            }
        }
        let workload = loose.len() + arrows.values().map(Vec::len).sum::<usize>();
        let (draft, labels, pushes) = (document.clone(), Vec::new(), HashMap::new());
        Self { document, tree, loose, arrows, workload, draft, labels, vacated, pushes }
    }

    pub(super) fn place(mut self) -> Document {
        // Children come before their parents, which are sized around them.
        let nodes: Vec<&Node> = self.tree.descendants(None).collect();
        for node in nodes.into_iter().rev() {
            if !self.loose.contains(&node.id) || node.folded.is_some() {
                self.complete(node);
            }
        }
        self.place_children(None);
        self.route_joining_arrows();
        self.tie_labels();
        self.give_way();
        self.draft
    }

    fn apply(&mut self, edit: Edit) {
        self.draft.apply(edit).expect("only the geometry of existing elements is changed");
    }

    /// Places the loose children of a node, and makes its box hold them.
    fn complete(&mut self, node: &Node) {
        let content = self.place_children(Some(node.id));
        let children = self.tree.children(Some(node.id));
        let has_grown = children.iter().any(|it| self.draft[it.id].bounds != it.bounds);
        let own = Some(node.folded.unwrap_or(node.bounds)).filter(|it| it.area() > 0.0);
        let bounds = match content.filter(|_| has_grown || own.is_none()) {
            Some(content) => {
                let needed = content + content_insets(node);
                let needed = needed.with_size(needed.size().max(natural_size(node)));
                own.map_or(needed, |own| own.union(needed))
            }
            None if children.is_empty() => return,
            None => own.unwrap_or_else(|| {
                let first = children.iter().find(|it| it.is_placed());
                natural_size(node).to_rect().with_origin(first.unwrap_or(&node).bounds.center())
            }),
        };
        let points = children.iter().copied().filter(|it| is_point(it));
        let (new, old): (Vec<_>, Vec<_>) = points.partition(|it| !it.is_placed());
        let bounds =
            bounds.with_size(bounds.size().max((0.0, border::height_for(node, &new)).into()));
        let carried = old.iter().filter_map(|point| {
            let before = own.filter(|&own| own != bounds)?;
            Some((point.id, border::carried(point.bounds, before, bounds)))
        });
        let boxes = carried.chain(border::spread(node, bounds, &new)).collect();
        self.adopt(Arrangement { boxes, ..Arrangement::default() });
        let mut node = node.clone();
        *node.folded.as_mut().unwrap_or(&mut node.bounds) = bounds;
        set_node(&mut self.draft, node);
    }

    /// Lays out the loose children, makes room for them and for those that have grown, and
    /// returns the box around all of them.
    fn place_children(&mut self, parent: Option<NodeId>) -> Option<Rect> {
        let children = self.tree.children(parent).iter().copied().filter(|it| !is_point(it));
        let (roots, fixed): (Vec<_>, Vec<_>) = children.partition(|it| self.loose.contains(&it.id));
        let sibling = |node: &&Node| {
            let after = self.draft[node.id].bounds;
            Sibling { before: if node.is_placed() { node.bounds } else { after }, after }
        };
        let mut siblings: Vec<Sibling> = fixed.iter().map(sibling).collect();
        let mut pushes = push_aside::push_aside(&siblings);
        let boxes = siblings.iter().zip(&pushes).map(|(it, &by)| it.after + by);
        let mut boxes: Vec<Rect> = boxes.collect();
        if let Some(extent) = self.place_roots(parent, roots, &boxes) {
            siblings = boxes.iter().map(|&it| Sibling { before: it, after: it }).collect();
            let vacated =
                self.vacated.get(&parent).filter(|it| it.origin().round() == extent.origin());
            let vacated = vacated.filter(|it| !boxes.iter().any(|other| other.overlaps(**it)));
            let before = vacated.map_or(extent.with_size((0.0, 0.0)), |it| it.intersect(extent));
            siblings.push(Sibling { before, after: extent });
            for (index, by) in
                push_aside::push_aside(&siblings).into_iter().take(fixed.len()).enumerate()
            {
                (boxes[index], pushes[index]) = (boxes[index] + by, pushes[index] + by);
            }
            boxes.push(extent);
        }
        self.pushes
            .extend(fixed.iter().map(|it| it.id).zip(pushes).filter(|it| it.1 != Vec2::ZERO));
        around(boxes)
    }

    /// Puts them where they were, unless that corner is taken now, else below what is `taken`.
    /// Returns the box around them.
    fn place_roots(
        &mut self,
        parent: Option<NodeId>,
        roots: Vec<&Node>,
        taken: &[Rect],
    ) -> Option<Rect> {
        roots.first()?;
        let vacated = self
            .vacated
            .get(&parent)
            .filter(|it| !taken.iter().any(|other| other.contains(it.origin())));
        let corner =
            match (vacated, around(taken.iter().copied()), parent.map(|id| &self.document[id])) {
                (Some(vacated), ..) => vacated.origin(),
                (_, Some(taken), _) => Point::new(taken.x0, taken.y1 + GAP),
                (.., Some(it)) => (it.folded.unwrap_or(it.bounds) - content_insets(it)).origin(),
                (.., None) => Point::new(GAP, GAP),
            };
        let arrows = self.arrows.get(&parent).map_or(&[][..], Vec::as_slice);
        let job = Job::new(self.document, &self.tree, arrows, self.workload);
        let arrangement = level::arrange(job, parent, &roots).moved_to(corner);
        arrows.iter().for_each(|it| set_arrow(&mut self.draft, left_to_router(it.0)));
        let extent = arrangement.extent();
        self.adopt(arrangement);
        Some(extent)
    }

    fn adopt(&mut self, arrangement: Arrangement) {
        for (node, bounds) in arrangement.boxes {
            self.apply(Edit::Resize { node, bounds });
        }
        for Line { arrow, route, label } in arrangement.lines {
            self.apply(Edit::Reroute { arrow, route });
            self.labels.extend(label.map(|label| (arrow, label.center())));
        }
    }

    /// Those between a node that had a place and one that has got one now.
    fn route_joining_arrows(&mut self) {
        for arrow in self.document.arrows().filter(|it| it.route == Route::default()) {
            if self.loose.contains(&arrow.source) != self.loose.contains(&arrow.target) {
                set_arrow(&mut self.draft, left_to_router(arrow));
            }
        }
    }

    fn tie_labels(&mut self) {
        let routes = Lanes::new(&self.draft);
        for (id, center) in std::mem::take(&mut self.labels) {
            let label_place = Some(routes.track(&self.draft, &self.draft[id]).place_of(center));
            let arrow = Arrow { label_place, ..self.draft[id].clone() };
            set_arrow(&mut self.draft, arrow);
        }
    }

    /// Carries out the pushes. An arrow keeps its route only if both its ends move alike.
    fn give_way(&mut self) {
        if self.pushes.is_empty() {
            return;
        }
        let mut moves: HashMap<NodeId, Vec2> = HashMap::new();
        for node in self.tree.descendants(None) {
            let open_parent = node.parent.filter(|&id| self.document[id].folded.is_none());
            let by = open_parent.map_or(Vec2::ZERO, |id| moves[&id])
                + self.pushes.get(&node.id).copied().unwrap_or_default();
            moves.insert(node.id, by);
            let node = self.draft[node.id].clone();
            set_node(&mut self.draft, Node { bounds: node.bounds + by, ..node });
        }
        for arrow in self.document.arrows() {
            let ends = Ends::of(self.document, arrow);
            let [by, other] = [ends.source, ends.target]
                .map(|id| if ends.frame == Some(id) { Vec2::ZERO } else { moves[&id] });
            let mut arrow = self.draft[arrow.id].clone();
            arrow.route.bends.iter_mut().for_each(|bend| *bend += by);
            set_arrow(&mut self.draft, if by == other { arrow } else { left_to_router(&arrow) });
        }
    }
}
