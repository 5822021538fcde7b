//! Automatic layout: positions the nodes that have no position, and lays out others again on
//! request.

mod border;
mod columns;
mod elk;
mod fold;
mod job;
mod layers;
mod level;
mod order;
mod pack;
mod placer;
mod rows;
mod score;
mod search;
#[cfg(test)]
mod tests;

use std::collections::{HashMap, HashSet};

use harelkit_model::{Arrow, Document, Edit, Node, NodeId, NodeKind};
use kurbo::Rect;

use crate::automatic_route;
use placer::Placer;

/// Between parts that were laid out apart.
const GAP: f64 = 40.0;
/// The width, for a height of one, of the space in which a drawing is seen.
const SCREEN_ASPECT: f64 = 1.6;

/// Edits that give each unplaced node a box, and leave the arrows between such nodes to the router.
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
        // Text that is placed by its distance from a corner would be astray in a box of another size.
        let mut style = node.style.clone();
        if node.kind.is_container()
            && style.name_place.is_some_and(|it| it.offset.length() > GAP / 2.0)
        {
            (style.name_place, style.body_place) = (None, None);
        }
        set_node(&mut blank, Node { bounds: Rect::ZERO, folded, style, ..node.clone() });
    }
    for arrow in document.arrows() {
        if cleared.contains(&arrow.source) || cleared.contains(&arrow.target) {
            set_arrow(&mut blank, left_to_router(arrow));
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

fn left_to_router(arrow: &Arrow) -> Arrow {
    Arrow { route: automatic_route(), label_place: None, ..arrow.clone() }
}

/// Whether the node is drawn on the border of its parent.
fn is_point(node: &Node) -> bool {
    matches!(node.kind, NodeKind::EntryPoint | NodeKind::ExitPoint) && node.parent.is_some()
}

fn is_start(node: &Node) -> bool {
    node.kind == NodeKind::Initial || node.starts
}
