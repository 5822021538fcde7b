//! Makes room for many nodes that grow at once, in one pass for each level of nesting.

use std::collections::{BTreeMap, HashSet};

use harelkit_diagram::content_insets;
use harelkit_model::{Document, Edit, Node, NodeId, NodeKind, Tree};
use kurbo::{Rect, Vec2};

use super::{border, position};
use crate::editor::axis::{Axis, around};
use crate::editor::{OpenDocument, nesting};

/// A box for each of some nodes.
pub(crate) type Boxes = BTreeMap<NodeId, Rect>;

/// Unfolds nodes, none of which is hidden in another.
pub(crate) fn unfold(open: &mut OpenDocument, before: Boxes) {
    let (mut edits, mut moves) = (Vec::new(), Vec::new());
    for node in before.keys().map(|&id| &open.document()[id]) {
        let bounds = node.folded.unwrap_or(node.bounds);
        moves.push((node.id, node.bounds.origin() - bounds.origin()));
        edits.push(Edit::SetNode(Box::new(Node { bounds, folded: None, ..node.clone() })));
    }
    open.apply_all(edits);
    let document = open.document();
    let group = |id: NodeId| {
        let mut lineage = std::iter::once(id).chain(document.ancestors(id).map(|it| it.id));
        lineage.find(|it| before.contains_key(it))
    };
    // An arrow that was shown has its bends where they belong already.
    let was_hidden = |edit: &Edit| {
        let Edit::Reroute { arrow, .. } = *edit else { return true };
        let (source, target) = (document[arrow].source, document[arrow].target);
        group(source) == group(target) && (source != target || !before.contains_key(&source))
    };
    let mut edits = position::move_each(document, moves);
    edits.retain(was_hidden);
    open.apply_all(edits);
    spread(open, before, Boxes::new());
}

/// Parts the nodes that have `grown` from the given boxes from their siblings, and grows each
/// parent around its `contents`, up to the top.
pub(crate) fn spread(open: &mut OpenDocument, mut grown: Boxes, mut contents: Boxes) {
    let depth = |document: &Document, id: NodeId| document.ancestors(id).count();
    let deepest = grown.keys().chain(contents.keys()).map(|&id| depth(open.document(), id)).max();
    let mut in_regions = Vec::new();
    for level in (0..=deepest.unwrap_or(0)).rev() {
        let document = open.document();
        let tree = document.tree();
        let mut edits = Vec::new();
        for (id, content) in contents.extract_if(.., |&id, _| depth(document, id) == level) {
            let node = &document[id];
            let children = tree.children(Some(id));
            let needed = content + content_insets(node);
            if let Some(frame) = node.folded {
                let folded = Some(frame.union(needed));
                edits.push(Edit::SetNode(Box::new(Node { folded, ..node.clone() })));
            } else if node.bounds.contains_rect(needed) {
                continue;
            } else if children.iter().chain([&node]).any(|it| it.kind == NodeKind::Region) {
                in_regions.push(id);
            } else {
                let bounds = node.bounds.union(needed);
                grown.entry(id).or_insert(node.bounds);
                edits.push(Edit::Resize { node: id, bounds });
                edits.extend(border::carry(children.iter().copied(), node.bounds, bounds));
            }
        }
        open.apply_all(edits);
        let here = grown.extract_if(.., |&id, _| depth(open.document(), id) == level).collect();
        part_families(open, &here, &mut contents);
    }
    for id in in_regions {
        if let Some(content) = nesting::content_of(open.document(), id) {
            let node = &open.document()[id];
            nesting::enlarge(open, id, node.bounds.union(content + content_insets(node)));
        }
    }
}

/// For nodes of one level. Adds to `contents` what their parents must now hold.
fn part_families(open: &mut OpenDocument, grown: &Boxes, contents: &mut Boxes) {
    let document = open.document();
    let tree = document.tree();
    let parents: HashSet<Option<NodeId>> = grown.keys().map(|&id| document[id].parent).collect();
    let mut moves = Vec::new();
    for parent in parents {
        let mut family = family(&tree, parent, grown);
        if collides(&mut family) {
            stretch(&mut family, Axis::Across);
            stretch(&mut family, Axis::Down);
        }
        let changed = family.iter().filter(|it| it.after + it.by != it.before);
        if let Some((parent, content)) = parent.zip(around(changed.map(|it| it.after + it.by))) {
            contents.entry(parent).and_modify(|it| *it = it.union(content)).or_insert(content);
        }
        moves.extend(family.iter().map(|it| (it.id, it.by)));
    }
    open.apply_all(position::move_each(document, moves));
}

struct Sibling {
    id: NodeId,
    before: Rect,
    after: Rect,
    by: Vec2,
}

fn family(tree: &Tree<'_>, parent: Option<NodeId>, grown: &Boxes) -> Vec<Sibling> {
    let sibling = |node: &&Node| {
        let before = grown.get(&node.id).copied().unwrap_or(node.bounds);
        Sibling { id: node.id, before, after: node.bounds, by: Vec2::ZERO }
    };
    tree.children(parent).iter().filter(|it| !nesting::is_tied_to_parent(it)).map(sibling).collect()
}

/// Whether two meet that did not overlap before.
fn collides(family: &mut [Sibling]) -> bool {
    let all = around(family.iter().map(|it| it.after)).unwrap_or_default();
    let axis = if all.width() > all.height() { Axis::Across } else { Axis::Down };
    family.sort_by(|a, b| axis.span(a.after).0.total_cmp(&axis.span(b.after).0));
    family.iter().enumerate().any(|(index, one)| {
        let is_near = |other: &&Sibling| axis.span(other.after).0 <= axis.span(one.after).1;
        let mut near = family[index + 1..].iter().take_while(is_near);
        near.any(|other| {
            one.after.overlaps(other.after) && one.before.intersect(other.before).area() == 0.0
        })
    })
}

/// Moves each sibling past all that lay wholly before it, so rows and columns keep their order.
fn stretch(family: &mut [Sibling], axis: Axis) {
    family.sort_by(|a, b| axis.span(a.before).0.total_cmp(&axis.span(b.before).0));
    let mut ends: Vec<(f64, usize)> =
        family.iter().enumerate().map(|(index, it)| (axis.span(it.before).1, index)).collect();
    ends.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut ends = ends.into_iter().peekable();
    let (mut front, mut shift) = (f64::NEG_INFINITY, 0.0_f64);
    for index in 0..family.len() {
        let start = axis.span(family[index].before).0;
        while let Some((end, passed)) = ends.next_if(|it| it.0 <= start && it.1 < index) {
            let Sibling { after, by, .. } = family[passed];
            front = front.max(axis.span(after + by).1 + (start - end).min(nesting::GAP));
        }
        shift = shift.max((front - axis.span(family[index].after).0).ceil());
        family[index].by += axis.unit() * shift;
    }
}
