//! What looks nested is nested, however it came to look so.

use std::collections::{BTreeMap, HashSet};

use harelkit_diagram::content_insets;
use harelkit_model::{Document, Edit, Node, NodeId, NodeKind};
use kurbo::Rect;

use super::{border, position, region};
use crate::editor::{OpenDocument, nesting};

/// The share of the smaller of two boxes that the other may cover.
const MOST_OVERLAP: f64 = 0.25;

/// Nests nodes that have moved in what now surrounds them, and in them what they now surround.
pub(crate) fn settle_moved(open: &mut OpenDocument, nodes: &[NodeId]) {
    open.apply_all(border::reseat(open.document(), nodes));
    let (document, scene) = (open.document(), open.scene());
    let roots: HashSet<NodeId> = nodes.iter().copied().collect();
    let is_carried = |node: &&Node| {
        roots.contains(&node.id) || document.ancestors(node.id).any(|it| roots.contains(&it.id))
    };
    let shown = scene.nodes().map(|(id, _)| &document[id]);
    let (carried, rest): (Vec<&Node>, Vec<&Node>) = shown.partition(is_carried);
    let moved = nodes.iter().map(|&id| &document[id]).collect();
    let mut parents = enclosures(document, &rest, moved);
    parents.extend(enclosures(document, &carried, rest));
    // What lies in a covered group goes along with that.
    let covered: HashSet<NodeId> = parents.keys().copied().collect();
    parents.retain(|&id, _| !document.ancestors(id).any(|it| covered.contains(&it.id)));
    let changed: Vec<NodeId> = nodes.iter().chain(parents.keys()).copied().collect();
    nest(open, parents);
    nesting::grow_parents(open, &changed);
}

/// Moves a state to the nearest free place if it and a group beside it cover much of each other,
/// since their content would look nested and not be.
pub(crate) fn slide_clear(open: &mut OpenDocument, id: NodeId) {
    let (document, scene) = (open.document(), open.scene());
    let Node { bounds, parent, .. } = document[id];
    let is_open = |id: NodeId| scene.node(id).is_some_and(|it| it.is_open);
    let siblings = document.nodes().filter(|it| it.parent == parent && it.id != id && is_free(it));
    let is_confused = |other: &Node| {
        other.bounds.intersect(bounds).area()
            > MOST_OVERLAP * other.bounds.area().min(bounds.area())
            && other.kind.is_container()
            && (is_open(id) || is_open(other.id))
    };
    if !document[id].kind.is_container() || !siblings.clone().any(is_confused) {
        return;
    }
    let boxes: Vec<Rect> = siblings.map(|it| it.bounds).collect();
    let ways = nesting::DIRECTIONS
        .map(|way| position::clearance_among(boxes.clone(), bounds, way, nesting::GAP));
    if let Some(by) = ways.into_iter().min_by(|a, b| a.length().total_cmp(&b.length())) {
        open.apply(Edit::Move { nodes: vec![id], by });
        nesting::grow_parents(open, &[id]);
    }
}

/// For each of `nodes`, the smallest of `containers` around it, if that is deeper than its parent.
fn enclosures(
    document: &Document,
    containers: &[&Node],
    mut nodes: Vec<&Node>,
) -> BTreeMap<NodeId, NodeId> {
    nodes.retain(|node| is_free(node));
    nodes.sort_by(|a, b| a.bounds.x0.total_cmp(&b.bounds.x0));
    let mut found: BTreeMap<NodeId, NodeId> = BTreeMap::new();
    for outer in containers.iter().filter(|it| takes_children(it)) {
        let first = nodes.partition_point(|it| it.bounds.x0 <= outer.bounds.x0);
        let within = nodes[first..].iter().take_while(|it| it.bounds.x0 < outer.bounds.x1);
        for node in within.filter(|it| outer.bounds.contains_rect(it.bounds)) {
            let is_deeper = node
                .parent
                .is_none_or(|parent| parent != outer.id && document.is_within(outer.id, parent));
            let is_smaller = |other: &NodeId| outer.bounds.area() < document[*other].bounds.area();
            if is_deeper && found.get(&node.id).is_none_or(is_smaller) {
                found.insert(node.id, outer.id);
            }
        }
    }
    found
}

/// The siblings that a node's border has been dragged over.
pub(crate) fn covered(document: &Document, id: NodeId, before: Rect) -> Vec<NodeId> {
    let outer = &document[id];
    let is_covered = |node: &&Node| {
        let centre = node.bounds.center();
        let is_new = outer.bounds.contains_rect(node.bounds) || !before.contains(centre);
        (node.parent == outer.parent && node.id != id && is_free(node))
            && (outer.bounds.contains(centre) && is_new)
            && node.bounds.area() < outer.bounds.area()
    };
    document.nodes().filter(is_covered).filter(|_| takes_children(outer)).map(|it| it.id).collect()
}

/// The children that a node's border has been dragged clear of.
pub(crate) fn uncovered(document: &Document, id: NodeId, before: Rect) -> Vec<NodeId> {
    let outer = &document[id];
    let is_out = |node: &&Node| {
        (node.parent == Some(id) && is_free(node))
            && (before.overlaps(node.bounds) && !outer.bounds.overlaps(node.bounds))
    };
    document.nodes().filter(is_out).filter(|_| takes_children(outer)).map(|it| it.id).collect()
}

/// Takes in what a resized node covers, lets go of what it has left, and clears what it cuts.
pub(crate) fn settle_resized(open: &mut OpenDocument, id: NodeId, before: Rect) {
    let document = open.document();
    let (taken, left) = (covered(document, id, before), uncovered(document, id, before));
    let has_taken = !taken.is_empty();
    open.apply(Edit::Nest { nodes: left, parent: document[id].parent });
    nest(open, taken.into_iter().map(|node| (node, id)).collect());
    let node = &open.document()[id];
    let content = nesting::content_of(open.document(), id);
    let is_cut = content.filter(|it| !inside(node).contains_rect(*it));
    let bounds = is_cut.map_or(node.bounds, |it| node.bounds.union(it + content_insets(node)));
    // Another tool's group may hold its content more tightly than ours, so an untouched side stays.
    let side = |of: fn(Rect) -> f64| {
        if has_taken || of(node.bounds) != of(before) { of(bounds) } else { of(node.bounds) }
    };
    let bounds = Rect::new(side(|it| it.x0), side(|it| it.y0), side(|it| it.x1), side(|it| it.y1));
    super::resize(open, id, bounds);
    nesting::make_room(open, id, before.intersect(bounds));
}

fn inside(node: &Node) -> Rect {
    Rect { y0: node.bounds.y0 + harelkit_diagram::header_height(node), ..node.bounds }
}

/// Gives each node its new parent, or the nearest region of that.
fn nest(open: &mut OpenDocument, parents: BTreeMap<NodeId, NodeId>) {
    let document = open.document();
    let regions = document.nodes().filter(|it| it.kind == NodeKind::Region);
    let divided: HashSet<NodeId> = regions.filter_map(|it| it.parent).collect();
    let mut families: BTreeMap<NodeId, Vec<NodeId>> = BTreeMap::new();
    for (node, mut parent) in parents {
        if divided.contains(&parent) {
            parent = region::seat(document, parent, document[node].bounds.center());
        }
        families.entry(parent).or_default().push(node);
    }
    for (parent, nodes) in families {
        nesting::prepare_parent(open, Some(parent));
        open.apply(Edit::Nest { nodes, parent: Some(parent) });
    }
}

fn takes_children(node: &Node) -> bool {
    node.kind.is_container() && node.folded.is_none()
}

fn is_free(node: &Node) -> bool {
    !nesting::is_tied_to_parent(node) && node.kind != NodeKind::Machine
}
