//! Gives places to nodes that have none.

mod effort;
mod elk;
mod room;
mod rows;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};

use harelkit_model::{Arrow, Document, Edit, Node, NodeId, NodeKind, Route, Tree};
use kurbo::{Point, Rect, Size, Vec2};

use crate::route::Ends;
use crate::{Routes, content_insets, folded_size, natural_size};

/// Between new nodes and those that had a place.
const GAP: f64 = 40.0;

/// Edits that give each unplaced node a box, and the arrows between such nodes a route.
///
/// Placed nodes stay where they are, though a container grows to hold new children. The result
/// depends on the document alone. This may take seconds for thousands of nodes.
pub fn place_unplaced(document: &Document) -> Vec<Edit> {
    if document.nodes().all(Node::is_placed) {
        return Vec::new();
    }
    difference(document, &Placer::new(document, HashMap::new()).place())
}

/// Edits that lay out these nodes afresh with all that is inside them, or for none everything.
///
/// Siblings are laid out together, from the corner of the place that they had. Their neighbours
/// make room and their parents grow. Like [`place_unplaced`], this may take seconds.
pub fn arrange(document: &Document, nodes: &[NodeId]) -> Vec<Edit> {
    let chosen = nodes.iter().filter_map(|&id| document.node(id));
    // A region or a point has no place but the one that its parent gives it.
    let is_tied = |node: &Node| node.kind == NodeKind::Region || is_point(node);
    let chosen: HashSet<NodeId> =
        chosen.map(|it| it.parent.filter(|_| is_tied(it)).unwrap_or(it.id)).collect();
    let (mut cleared, mut vacated) = (HashSet::new(), HashMap::new());
    let mut blank = document.clone();
    for node in document.tree().descendants(None) {
        let is_inside = node.parent.is_some_and(|it| cleared.contains(&it));
        if !is_inside && !nodes.is_empty() && !chosen.contains(&node.id) {
            continue;
        }
        if !is_inside && node.is_placed() {
            let place = vacated.entry(node.parent).or_insert(node.bounds);
            *place = place.union(node.bounds);
        }
        cleared.insert(node.id);
        let folded = node.folded.map(|_| Rect::ZERO);
        set_node(&mut blank, Node { bounds: Rect::ZERO, folded, ..node.clone() });
    }
    for arrow in document.arrows() {
        if cleared.contains(&arrow.source) || cleared.contains(&arrow.target) {
            set_arrow(&mut blank, straightened(arrow));
        }
    }
    difference(document, &Placer::new(&blank, vacated).place())
}

fn difference(before: &Document, after: &Document) -> Vec<Edit> {
    let nodes = after.nodes().filter(|node| **node != before[node.id]);
    let arrows = after.arrows().filter(|arrow| **arrow != before[arrow.id]);
    let nodes = nodes.map(|node| Edit::SetNode(Box::new(node.clone())));
    nodes.chain(arrows.map(|arrow| Edit::SetArrow(Box::new(arrow.clone())))).collect()
}

fn set_node(document: &mut Document, node: Node) {
    document.apply(Edit::SetNode(Box::new(node))).expect("only geometry is changed");
}

fn set_arrow(document: &mut Document, arrow: Arrow) {
    document.apply(Edit::SetArrow(Box::new(arrow))).expect("only geometry is changed");
}

fn straightened(arrow: &Arrow) -> Arrow {
    Arrow { route: Route::default(), label_place: None, ..arrow.clone() }
}

/// Whether the node is drawn on the border of its parent.
fn is_point(node: &Node) -> bool {
    matches!(node.kind, NodeKind::EntryPoint | NodeKind::ExitPoint) && node.parent.is_some()
}

/// Sibling nodes to be laid out together with all that is shown inside them.
struct Job<'a> {
    tree: &'a Tree<'a>,
    roots: Vec<&'a Node>,
    arrows: &'a [(&'a Arrow, Ends)],
}

impl<'a> Job<'a> {
    fn children(&self, node: &Node) -> &'a [&'a Node] {
        if node.folded.is_some() { &[] } else { self.tree.children(Some(node.id)) }
    }
}

/// The size of a node whose children are not shown, and the least of one whose are.
fn own_size(node: &Node) -> Size {
    if node.folded.is_some() { folded_size(node) } else { natural_size(node) }
}

/// The outcome of a [`Job`], in coordinates of its own.
#[derive(Default)]
struct Arrangement {
    boxes: Vec<(NodeId, Rect)>,
    /// Each with the centre of its label.
    routes: Vec<(harelkit_model::ArrowId, Route, Option<Point>)>,
}

struct Placer<'a> {
    document: &'a Document,
    tree: Tree<'a>,
    /// The unplaced nodes in which nothing placed is shown.
    loose: HashSet<NodeId>,
    /// The arrows within each job, by the parent of its roots.
    arrows: HashMap<Option<NodeId>, Vec<(&'a Arrow, Ends)>>,
    /// The document, with the places given so far.
    draft: Document,
    labels: Vec<(harelkit_model::ArrowId, Point)>,
    /// Where the roots of each job were before.
    vacated: HashMap<Option<NodeId>, Rect>,
    /// How far nodes have to give way. They are moved at the end, with what is inside them.
    pushes: HashMap<NodeId, Vec2>,
}

impl<'a> Placer<'a> {
    fn new(document: &'a Document, vacated: HashMap<Option<NodeId>, Rect>) -> Self {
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
        let (draft, labels, pushes) = (document.clone(), Vec::new(), HashMap::new());
        Self { document, tree, loose, arrows, draft, labels, vacated, pushes }
    }

    fn place(mut self) -> Document {
        // Children come before their parents, which are sized around them.
        let nodes: Vec<&Node> = self.tree.descendants(None).collect();
        for node in nodes.into_iter().rev() {
            if !self.loose.contains(&node.id) || node.folded.is_some() {
                self.complete(node);
            }
        }
        self.place_children(None);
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
        let Some(content) = content.filter(|_| has_grown || own.is_none()) else { return };
        let needed = content + content_insets(node);
        let needed = needed.with_size(needed.size().max(natural_size(node)));
        let bounds = own.map_or(needed, |own| own.union(needed));
        let mut node = node.clone();
        *node.folded.as_mut().unwrap_or(&mut node.bounds) = bounds;
        self.apply(Edit::SetNode(Box::new(node)));
    }

    /// Lays out the loose children, makes room for them and for those that have grown, and
    /// returns the box around all of them.
    fn place_children(&mut self, parent: Option<NodeId>) -> Option<Rect> {
        let children = self.tree.children(parent).iter().copied();
        let (roots, mut fixed): (Vec<_>, Vec<_>) =
            children.partition(|it| self.loose.contains(&it.id));
        fixed.retain(|it| !is_point(it));
        let mut boxes: Vec<Rect> = fixed.iter().map(|it| self.draft[it.id].bounds).collect();
        for (index, node) in fixed.iter().enumerate() {
            if node.is_placed() && self.draft[node.id].bounds != node.bounds {
                room::clear(&mut boxes, index);
            }
        }
        if let Some(extent) = self.place_roots(parent, roots, union(boxes.iter().copied())) {
            boxes.push(extent);
            room::clear(&mut boxes, fixed.len());
        }
        for (node, bounds) in fixed.iter().zip(&boxes) {
            let by = bounds.origin() - self.draft[node.id].bounds.origin();
            self.pushes.extend((by != Vec2::ZERO).then_some((node.id, by)));
        }
        union(boxes.into_iter())
    }

    /// Puts them where they were, else below what is `taken`, and returns the box around them.
    fn place_roots(
        &mut self,
        parent: Option<NodeId>,
        roots: Vec<&Node>,
        taken: Option<Rect>,
    ) -> Option<Rect> {
        roots.first()?;
        let corner = match (self.vacated.get(&parent), taken, parent.map(|id| &self.document[id])) {
            (Some(vacated), ..) => vacated.origin(),
            (_, Some(taken), _) => Point::new(taken.x0, taken.y1 + GAP),
            (.., Some(it)) => (it.folded.unwrap_or(it.bounds) - content_insets(it)).origin(),
            (.., None) => Point::new(GAP, GAP),
        };
        let arrows = self.arrows.get(&parent).map_or(&[][..], Vec::as_slice);
        let job = Job { tree: &self.tree, roots, arrows };
        let arrangement = elk::arrange(self.document, &job).unwrap_or_else(|| rows::arrange(&job));
        let bends = arrangement.routes.iter().flat_map(|it| &it.1.bends);
        let bends = bends.map(|&bend| Rect::from_points(bend, bend));
        let extent = union(arrangement.boxes.iter().map(|it| it.1).chain(bends))?;
        let by = (corner - extent.origin()).round();
        self.adopt(arrangement, by);
        Some(extent + by)
    }

    fn adopt(&mut self, arrangement: Arrangement, by: Vec2) {
        for (node, bounds) in arrangement.boxes {
            self.apply(Edit::Resize { node, bounds: bounds + by });
        }
        for (arrow, mut route, label) in arrangement.routes {
            route.bends.iter_mut().for_each(|bend| *bend += by);
            self.apply(Edit::Reroute { arrow, route });
            self.labels.extend(label.map(|center| (arrow, center + by)));
        }
    }

    fn tie_labels(&mut self) {
        let routes = Routes::new(&self.draft);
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
            set_arrow(&mut self.draft, if by == other { arrow } else { straightened(&arrow) });
        }
    }
}

fn union(boxes: impl Iterator<Item = Rect>) -> Option<Rect> {
    boxes.reduce(|all, one| all.union(one))
}
