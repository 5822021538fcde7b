//! Aligns nodes, spaces them evenly, or moves them to the nearest free place.

use std::collections::{HashMap, HashSet};

use harelkit_model::{Document, Edit, Node, NodeId};
use kurbo::{Rect, Vec2};

use super::border;
use crate::axis::{Axis, Line, around};
use crate::push_aside;

pub fn bounds_of(document: &Document, nodes: &[NodeId]) -> Option<Rect> {
    around(nodes.iter().map(|&id| document[id].bounds))
}

/// Like an [`Edit::Move`] for each node, in one pass. None of them may be inside another.
pub fn move_each(document: &Document, moves: Vec<(NodeId, Vec2)>) -> Vec<Edit> {
    let mut carried: HashMap<NodeId, Vec2> =
        moves.into_iter().filter(|&(_, by)| by != Vec2::ZERO).collect();
    // What a folded node hides has a frame of its own, and stays.
    let mut hidden = HashSet::new();
    let mut edits = Vec::new();
    for node in document.tree().descendants(None) {
        if let Some((parent, &by)) = node.parent.and_then(|it| Some((it, carried.get(&it)?))) {
            carried.insert(node.id, by);
            if hidden.contains(&parent) || document[parent].folded.is_some() {
                hidden.insert(node.id);
            }
        }
        if let Some(&by) = carried.get(&node.id).filter(|_| !hidden.contains(&node.id)) {
            edits.push(Edit::Resize { node: node.id, bounds: node.bounds + by });
        }
    }
    for arrow in document.arrows().filter(|arrow| !arrow.route.bends.is_empty()) {
        let Some(&by) = carried.get(&arrow.source) else { continue };
        let hides_it = |outer: &Node| {
            outer.folded.is_some()
                && carried.contains_key(&outer.id)
                && document.is_within(arrow.target, outer.id)
        };
        if carried.get(&arrow.target) == Some(&by)
            && !document.ancestors(arrow.source).any(hides_it)
        {
            let mut route = arrow.route.clone();
            route.bends.iter_mut().for_each(|bend| *bend += by);
            edits.push(Edit::Reroute { arrow: arrow.id, route });
        }
    }
    edits
}

pub fn aligned(
    document: &Document,
    nodes: &[NodeId],
    axis: Axis,
    line: Line,
) -> Vec<(NodeId, Vec2)> {
    let Some(all) = bounds_of(document, nodes) else { return Vec::new() };
    let distance = |id: NodeId| axis.position(all, line) - axis.position(document[id].bounds, line);
    nodes.iter().map(|&id| (id, axis.unit() * distance(id))).collect()
}

/// Makes the gaps equal. The outer two stay, unless the others do not fit between them.
pub fn distributed(document: &Document, nodes: &[NodeId], axis: Axis) -> Vec<(NodeId, Vec2)> {
    let Some(all) = bounds_of(document, nodes) else { return Vec::new() };
    let mut nodes: Vec<&Node> = nodes.iter().map(|&id| &document[id]).collect();
    let middle = |node: &Node| axis.position(node.bounds, Line::Middle);
    nodes.sort_by(|a, b| middle(a).total_cmp(&middle(b)));
    let taken: f64 = nodes.iter().map(|it| axis.length(it.bounds)).sum();
    let gap = (axis.length(all) - taken) / (nodes.len() - 1).max(1) as f64;
    let gap = if gap > 0.0 { gap } else { crate::PADDING };
    let mut cursor = axis.span(all).0;
    let place = |node: &Node| {
        let by = (cursor - axis.span(node.bounds).0).round();
        cursor += axis.length(node.bounds) + gap;
        (node.id, axis.unit() * by)
    };
    nodes.into_iter().map(place).collect()
}

/// How far `bounds` must go along `way` to keep `gap` from the children of `parent`.
pub fn clearance(
    document: &Document,
    parent: Option<NodeId>,
    bounds: Rect,
    way: Vec2,
    gap: f64,
) -> Vec2 {
    let siblings = document.nodes().filter(|it| it.parent == parent && !border::is_point(it.kind));
    clearance_among(siblings.map(|it| it.bounds).collect(), bounds, way, gap)
}

pub(super) fn clearance_among(mut boxes: Vec<Rect>, bounds: Rect, way: Vec2, gap: f64) -> Vec2 {
    let near_side = |rect: Rect| -push_aside::reach(rect, -way);
    boxes.sort_by(|a, b| near_side(*a).total_cmp(&near_side(*b)));
    let mut by = Vec2::ZERO;
    for other in boxes {
        if other.inset(crate::PADDING / 2.0).overlaps(bounds + by) {
            by = way * (push_aside::reach(other, way) + gap - near_side(bounds)).ceil();
        }
    }
    by
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::Editable;
    use crate::editing::sheet::Sheet;
    use crate::fixture::id;

    #[test]
    fn states_are_lined_up_and_given_equal_gaps() {
        let mut sheet = Sheet::of(
            &[("A", [0, 0, 100, 40]), ("B", [120, 30, 220, 70]), ("C", [400, 60, 500, 100])],
            &[],
        );
        let nodes = ["A", "B", "C"].map(id);
        sheet.apply_all(move_each(&sheet.0, aligned(&sheet.0, &nodes, Axis::Down, Line::Start)));
        sheet.apply_all(move_each(&sheet.0, distributed(&sheet.0, &nodes, Axis::Across)));
        assert_eq!(sheet.boxes(), ["A 0 0 100 40", "B 200 0 300 40", "C 400 0 500 40"]);
    }
}
