//! Makes room for many nodes that grow at once, in one pass for each level of nesting.

use std::collections::{BTreeMap, HashSet};

use harelkit_model::{Document, Edit, Node, NodeId, NodeKind};
use kurbo::Rect;

use super::{Editable, border, nesting, position};
use crate::axis::around;
use crate::content_insets;
use crate::push_aside::{self, Sibling};

/// A box for each of some nodes.
pub(super) type Boxes = BTreeMap<NodeId, Rect>;

/// Unfolds nodes, none of which is hidden in another.
pub(super) fn unfold(drawing: &mut dyn Editable, before: Boxes) {
    let (mut edits, mut moves) = (Vec::new(), Vec::new());
    for node in before.keys().map(|&id| &drawing.document()[id]) {
        let bounds = node.folded.unwrap_or(node.bounds);
        moves.push((node.id, node.bounds.origin() - bounds.origin()));
        edits.push(Edit::SetNode(Box::new(Node { bounds, folded: None, ..node.clone() })));
    }
    drawing.apply_all(edits);
    let document = drawing.document();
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
    drawing.apply_all(edits);
    spread(drawing, before, Boxes::new());
}

/// Parts the nodes that have `grown` from the given boxes from their siblings, and grows each
/// parent around its `contents`, up to the top.
pub(super) fn spread(drawing: &mut dyn Editable, mut grown: Boxes, mut contents: Boxes) {
    let depth = |document: &Document, id: NodeId| document.ancestors(id).count();
    let deepest =
        grown.keys().chain(contents.keys()).map(|&id| depth(drawing.document(), id)).max();
    let mut in_regions = Vec::new();
    for level in (0..=deepest.unwrap_or(0)).rev() {
        let document = drawing.document();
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
        drawing.apply_all(edits);
        let here = grown.extract_if(.., |&id, _| depth(drawing.document(), id) == level).collect();
        part_families(drawing, &here, &mut contents);
    }
    for id in in_regions {
        if let Some(content) = nesting::content_of(drawing.document(), id) {
            let node = &drawing.document()[id];
            let bounds = node.bounds.union(content + content_insets(node));
            nesting::enlarge(drawing, id, bounds);
        }
    }
}

/// For nodes of one level. Adds to `contents` what their parents must now hold.
fn part_families(drawing: &mut dyn Editable, grown: &Boxes, contents: &mut Boxes) {
    let document = drawing.document();
    let tree = document.tree();
    let parents: HashSet<Option<NodeId>> = grown.keys().map(|&id| document[id].parent).collect();
    let mut moves = Vec::new();
    for parent in parents {
        let free = tree.children(parent).iter().filter(|it| !nesting::is_tied_to_parent(it));
        let sibling = |node: &&Node| Sibling {
            before: grown.get(&node.id).copied().unwrap_or(node.bounds),
            after: node.bounds,
        };
        let siblings: Vec<Sibling> = free.clone().map(sibling).collect();
        let pushes = push_aside::push_aside(&siblings);
        let moved = siblings.iter().zip(&pushes).map(|(it, &by)| (it.before, it.after + by));
        let changed = moved.filter(|it| it.0 != it.1).map(|it| it.1);
        if let Some((parent, content)) = parent.zip(around(changed)) {
            contents.entry(parent).and_modify(|it| *it = it.union(content)).or_insert(content);
        }
        moves.extend(free.map(|it| it.id).zip(pushes));
    }
    drawing.apply_all(position::move_each(document, moves));
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::sheet::Sheet;
    use crate::fixture::id;

    #[test]
    fn parents_that_grow_together_keep_their_row() {
        let mut sheet = Sheet::of(
            &[("P", [0, 0, 200, 120]), ("Q", [240, 0, 440, 120]), ("R", [480, 0, 580, 40])],
            &[],
        );
        let contents = [("P", 280.0), ("Q", 520.0)]
            .map(|(name, right)| (id(name), Rect::new(right - 100.0, 50.0, right, 90.0)));
        spread(&mut sheet, Boxes::new(), contents.into());
        assert_eq!(sheet.boxes(), ["P 0 0 300 120", "Q 340 0 640 120", "R 680 0 780 40"]);
    }
}
