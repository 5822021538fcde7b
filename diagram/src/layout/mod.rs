//! Gives places to nodes that have none.

mod effort;
mod elk;
mod rows;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};

use harelkit_model::{Arrow, Document, Edit, Node, NodeId, Route, Tree};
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
    let mut placer = Placer::new(document);
    // Children come before their parents, which are sized around them.
    let nodes: Vec<&Node> = placer.tree.descendants(None).collect();
    for node in nodes.into_iter().rev() {
        if !placer.loose.contains(&node.id) || node.folded.is_some() {
            placer.complete(node);
        }
    }
    placer.place_children(None);
    placer.edits()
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
}

impl<'a> Placer<'a> {
    fn new(document: &'a Document) -> Self {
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
        Self { document, tree, loose, arrows, draft: document.clone(), labels: Vec::new() }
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

    /// Lays out the loose children below the others, and returns the box around all of them.
    fn place_children(&mut self, parent: Option<NodeId>) -> Option<Rect> {
        let children = self.tree.children(parent).iter().copied();
        let (roots, fixed): (Vec<_>, Vec<_>) = children.partition(|it| self.loose.contains(&it.id));
        let taken = union(fixed.iter().map(|it| self.draft[it.id].bounds));
        if roots.is_empty() {
            return taken;
        }
        let corner = match (taken, parent.map(|id| &self.document[id])) {
            (Some(taken), _) => Point::new(taken.x0, taken.y1 + GAP),
            (None, Some(it)) => (it.folded.unwrap_or(it.bounds) - content_insets(it)).origin(),
            (None, None) => Point::new(GAP, GAP),
        };
        let arrows = self.arrows.get(&parent).map_or(&[][..], Vec::as_slice);
        let job = Job { tree: &self.tree, roots, arrows };
        let arrangement = elk::arrange(self.document, &job).unwrap_or_else(|| rows::arrange(&job));
        let bends = arrangement.routes.iter().flat_map(|it| &it.1.bends);
        let bends = bends.map(|&bend| Rect::from_points(bend, bend));
        let extent = union(arrangement.boxes.iter().map(|it| it.1).chain(bends))?;
        let by = (corner - extent.origin()).round();
        self.adopt(arrangement, by);
        union(taken.into_iter().chain([extent + by]))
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

    fn edits(self) -> Vec<Edit> {
        let Self { document, draft, labels, .. } = self;
        let (routes, labels) = (Routes::new(&draft), HashMap::<_, _>::from_iter(labels));
        let nodes = draft.nodes().filter(|node| **node != document[node.id]);
        let arrows = draft.arrows().filter_map(|arrow| {
            let place = labels.get(&arrow.id).map(|&it| routes.track(&draft, arrow).place_of(it));
            let arrow = Arrow { label_place: place.or(arrow.label_place), ..arrow.clone() };
            (arrow != document[arrow.id]).then(|| Edit::SetArrow(Box::new(arrow)))
        });
        nodes.map(|node| Edit::SetNode(Box::new(node.clone()))).chain(arrows).collect()
    }
}

fn union(boxes: impl Iterator<Item = Rect>) -> Option<Rect> {
    boxes.reduce(|all, one| all.union(one))
}
