//! Reparents nodes after a move or a resize, so that a node drawn inside a state is its child.

use std::collections::{BTreeMap, HashSet};

use harelkit_model::{Document, Edit, Node, NodeId, NodeKind};
use kurbo::Rect;

use super::group::can_be_member;
use super::{Editable, border, nesting, position, region};
use crate::{content_insets, push_aside};

/// The share of the smaller of two boxes that the other may cover.
const MAX_OVERLAP: f64 = 0.25;

/// Nests nodes that have moved in what now surrounds them, and in them what they now surround.
pub fn settle_moved(drawing: &mut dyn Editable, nodes: &[NodeId]) {
    drawing.apply_all(border::reseat(drawing.document(), nodes));
    let (document, scene) = (drawing.document(), drawing.scene());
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
    nest(drawing, parents);
    nesting::grow_parents(drawing, &changed);
}

/// Moves a state to the nearest free place if it and a group beside it cover much of each other,
/// since their content would look nested and not be.
pub fn slide_clear(drawing: &mut dyn Editable, id: NodeId) {
    let (document, scene) = (drawing.document(), drawing.scene());
    let Node { bounds, parent, .. } = document[id];
    let is_open = |id: NodeId| scene.node(id).is_some_and(|it| it.is_open);
    let siblings =
        document.nodes().filter(|it| it.parent == parent && it.id != id && can_be_member(it));
    let is_confused = |other: &Node| {
        other.bounds.intersect(bounds).area() > MAX_OVERLAP * other.bounds.area().min(bounds.area())
            && other.kind.is_container()
            && (is_open(id) || is_open(other.id))
    };
    if !document[id].kind.is_container() || !siblings.clone().any(is_confused) {
        return;
    }
    let boxes: Vec<Rect> = siblings.map(|it| it.bounds).collect();
    let ways = push_aside::DIRECTIONS
        .map(|way| position::clearance_among(boxes.clone(), bounds, way, push_aside::GAP));
    if let Some(by) = ways.into_iter().min_by(|a, b| a.length().total_cmp(&b.length())) {
        drawing.apply(Edit::Move { nodes: vec![id], by });
        nesting::grow_parents(drawing, &[id]);
    }
}

/// For each of `nodes`, the smallest of `containers` around it, if that is deeper than its parent.
fn enclosures(
    document: &Document,
    containers: &[&Node],
    mut nodes: Vec<&Node>,
) -> BTreeMap<NodeId, NodeId> {
    nodes.retain(|node| can_be_member(node));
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
            if is_deeper
                && !document.is_within(outer.id, node.id)
                && found.get(&node.id).is_none_or(is_smaller)
            {
                found.insert(node.id, outer.id);
            }
        }
    }
    found
}

/// The siblings that a node's border has been dragged over.
pub fn covered(document: &Document, id: NodeId, before: Rect) -> Vec<NodeId> {
    let outer = &document[id];
    let is_covered = |node: &&Node| {
        let centre = node.bounds.center();
        let is_new = outer.bounds.contains_rect(node.bounds) || !before.contains(centre);
        (node.parent == outer.parent && node.id != id && can_be_member(node))
            && (outer.bounds.contains(centre) && is_new)
            && node.bounds.area() < outer.bounds.area()
    };
    document.nodes().filter(is_covered).filter(|_| takes_children(outer)).map(|it| it.id).collect()
}

/// The children that a node's border has been dragged clear of.
pub fn uncovered(document: &Document, id: NodeId, before: Rect) -> Vec<NodeId> {
    let outer = &document[id];
    let is_out = |node: &&Node| {
        (node.parent == Some(id) && can_be_member(node))
            && (before.overlaps(node.bounds) && !outer.bounds.overlaps(node.bounds))
    };
    document.nodes().filter(is_out).filter(|_| takes_children(outer)).map(|it| it.id).collect()
}

/// Takes in what a resized node covers, lets go of what it has left, and clears what it cuts.
pub fn settle_resized(drawing: &mut dyn Editable, id: NodeId, before: Rect) {
    let document = drawing.document();
    let (taken, left) = (covered(document, id, before), uncovered(document, id, before));
    let has_taken = !taken.is_empty();
    drawing.apply(Edit::Nest { nodes: left, parent: document[id].parent });
    nest(drawing, taken.into_iter().map(|node| (node, id)).collect());
    let node = &drawing.document()[id];
    let content = nesting::content_of(drawing.document(), id);
    let is_cut = content.filter(|it| !inside(node).contains_rect(*it));
    let bounds = is_cut.map_or(node.bounds, |it| node.bounds.union(it + content_insets(node)));
    // Another tool's group may hold its content more tightly than ours, so an untouched side stays.
    let side = |of: fn(Rect) -> f64| {
        if has_taken || of(node.bounds) != of(before) { of(bounds) } else { of(node.bounds) }
    };
    let bounds = Rect::new(side(|it| it.x0), side(|it| it.y0), side(|it| it.x1), side(|it| it.y1));
    super::resize(drawing, id, bounds);
    nesting::make_room(drawing, id, before.intersect(bounds));
}

fn inside(node: &Node) -> Rect {
    Rect { y0: node.bounds.y0 + crate::header_height(node), ..node.bounds }
}

/// Gives each node its new parent, or the nearest region of that.
fn nest(drawing: &mut dyn Editable, parents: BTreeMap<NodeId, NodeId>) {
    let document = drawing.document();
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
        nesting::prepare_parent(drawing, Some(parent));
        drawing.apply(Edit::Nest { nodes, parent: Some(parent) });
    }
}

fn takes_children(node: &Node) -> bool {
    node.kind.is_container() && node.folded.is_none()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::sheet::Sheet;
    use crate::fixture::id;

    #[test]
    fn a_state_that_is_dropped_into_another_is_nested() {
        let mut sheet = Sheet::of(&[("P", [0, 0, 300, 200]), ("A", [50, 80, 150, 120])], &[]);
        settle_moved(&mut sheet, &[id("A")]);
        assert_eq!(sheet.boxes(), ["P 0 0 300 200", "P/A 50 80 150 120"]);
    }

    #[test]
    fn a_state_that_shrinks_lets_go_of_the_child_that_it_has_left() {
        let mut sheet = Sheet::of(&[("P", [0, 0, 150, 200]), ("P/A", [250, 80, 350, 120])], &[]);
        settle_resized(&mut sheet, id("P"), Rect::new(0.0, 0.0, 400.0, 200.0));
        assert_eq!(sheet.boxes(), ["P 0 0 150 200", "A 250 80 350 120"]);
    }
}
