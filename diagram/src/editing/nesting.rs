//! Keeps children inside their parents: a parent grows around its children, and pushes its
//! neighbours aside rather than cover them.

use std::collections::{BTreeMap, HashSet};

use harelkit_model::{Arrow, Document, Edit, Node, NodeId, NodeKind, Shape};
use kurbo::{Point, Rect, Vec2};

use super::{Editable, border, growth, region};
use crate::axis::around;
use crate::push_aside::{self, Sibling};
use crate::{PADDING, Scene, content_insets, natural_size};

/// Up to this many nodes grow one by one, which disturbs least but takes a pass for each.
const FEW: usize = 8;
/// The parent that a node put at `point` gets. Nodes for which `is_carried` holds are being dragged.
pub fn parent_at(
    document: &Document,
    scene: &Scene,
    point: Point,
    is_carried: impl Fn(NodeId) -> bool,
) -> Option<NodeId> {
    let takes_children = |&id: &NodeId| {
        let node = &document[id];
        node.kind.is_container() && node.folded.is_none() && node.bounds.contains(point)
    };
    let under = scene.nodes_at(point, 0.0).filter(takes_children).find(|&id| !is_carried(id));
    under.or(scene.root()).map(|id| region::seat(document, id, point))
}

/// Whether the node's place on its parent is what gives it meaning.
pub fn is_tied_to_parent(node: &Node) -> bool {
    matches!(node.kind, NodeKind::EntryPoint | NodeKind::ExitPoint | NodeKind::Region)
}

/// Moves the name of a state that is about to get its first child out of that child's way.
pub fn prepare_parent(drawing: &mut dyn Editable, parent: Option<NodeId>) {
    let document = drawing.document();
    let Some(parent) = parent.filter(|&id| document.nodes().all(|it| it.parent != Some(id))) else {
        return;
    };
    let mut node = document[parent].clone();
    (node.style.name_place, node.style.body_place) = (None, None);
    node.style.shape =
        node.style.shape.map(|it| if it == Shape::Rectangle { it } else { Shape::RoundRectangle });
    drawing.apply(Edit::SetNode(Box::new(node)));
}

/// Grows the ancestors of `nodes` until they hold them.
pub fn grow_parents(drawing: &mut dyn Editable, nodes: &[NodeId]) {
    let mut contents: BTreeMap<NodeId, Rect> = BTreeMap::new();
    for node in nodes.iter().filter_map(|&id| drawing.document().node(id)) {
        if let Some(parent) = node.parent.filter(|_| !is_tied_to_parent(node)) {
            let content = contents.entry(parent).or_insert(node.bounds);
            *content = content.union(node.bounds);
        }
    }
    if contents.len() > FEW {
        return growth::spread(drawing, BTreeMap::new(), contents);
    }
    for (parent, content) in contents {
        let node = &drawing.document()[parent];
        let needed = content + content_insets(node);
        match node.folded {
            // What a folded node hides has a frame of its own, and the folded box stays as it is.
            Some(frame) => {
                let node = Node { folded: Some(frame.union(needed)), ..node.clone() };
                drawing.apply(Edit::SetNode(Box::new(node)));
            }
            None => {
                let bounds = node.bounds.union(needed);
                enlarge(drawing, parent, bounds);
            }
        }
    }
}

/// Grows a node whose text has changed, if the text now needs more room than it did `before`.
pub fn fit_text(drawing: &mut dyn Editable, before: &Node) {
    let node = &drawing.document()[before.id];
    let [old, new] =
        [before, node].map(|it| natural_size(&crate::size::as_drawn(it, drawing.document())));
    let size = node.bounds.size();
    let width = if new.width > old.width { new.width.max(size.width) } else { size.width };
    let height = if new.height > old.height { new.height.max(size.height) } else { size.height };
    let mut bounds = node.bounds.inflate((width - size.width) / 2.0, (height - size.height) / 2.0);
    if let Some(content) =
        content_of(drawing.document(), node.id).filter(|_| new.height > old.height)
    {
        bounds.y0 = node.bounds.y0.min(content.y0 - content_insets(node).y0);
        bounds.y1 = node.bounds.y1;
    }
    enlarge(drawing, before.id, bounds);
    if new.height != old.height {
        region::refit(drawing, before.id, None);
    }
}

/// Grows a state around the lines and labels of those arrows between its children that are wanted.
pub fn hold_arrows(drawing: &mut dyn Editable, id: NodeId, is_wanted: impl Fn(&Arrow) -> bool) {
    let (document, scene) = (drawing.document(), drawing.scene());
    let is_inside = |end: NodeId| end != id && document.is_within(end, id);
    let arrows = document
        .arrows()
        .filter(|it| is_wanted(it) && is_inside(it.source) && is_inside(it.target));
    let Some(content) = around(arrows.filter_map(|it| scene.bounds_of(it.id.into()))) else {
        return;
    };
    let node = &document[id];
    if node.folded.is_none() && node.kind != NodeKind::Region {
        let needed = (content + content_insets(node)).inset(-PADDING / 2.0);
        let bounds = node.bounds.union(needed.expand());
        enlarge(drawing, id, bounds);
    }
}

/// The box around what is drawn in a node or its regions, leaving its points aside.
pub fn content_of(document: &Document, id: NodeId) -> Option<Rect> {
    let is_home = |parent: NodeId| parent == id || region::owner(&document[parent]) == id;
    let children = document.nodes().filter(|it| it.parent.is_some_and(is_home));
    let content = around(children.filter(|it| !is_tied_to_parent(it)).map(|it| it.bounds));
    content.filter(|_| document[id].folded.is_none())
}

pub fn unfold(drawing: &mut dyn Editable, nodes: &[NodeId]) {
    let document = drawing.document();
    let is_shown = |node: &&Node| document.ancestors(node.id).all(|it| it.folded.is_none());
    let folded = nodes.iter().map(|&id| &document[id]).filter(|it| it.folded.is_some());
    let shown: growth::Boxes = folded.filter(is_shown).map(|it| (it.id, it.bounds)).collect();
    if shown.len() > FEW {
        growth::unfold(drawing, shown);
    }
    for &id in nodes {
        let Node { bounds, folded: Some(_), .. } = drawing.document()[id] else { continue };
        drawing.apply(Edit::Unfold(id));
        make_room(drawing, id, bounds);
    }
}

pub fn enlarge(drawing: &mut dyn Editable, node: NodeId, bounds: Rect) {
    let before = drawing.document()[node].bounds;
    if bounds == before {
        return;
    }
    let state = region::owner(&drawing.document()[node]);
    if state == node {
        super::resize(drawing, node, bounds);
        make_room(drawing, node, before);
    } else {
        region::refit(drawing, state, None);
    }
}

/// Pushes aside the siblings that a node has grown over or too near, then grows its ancestors.
pub fn make_room(drawing: &mut dyn Editable, id: NodeId, before: Rect) {
    let Node { bounds, parent, .. } = drawing.document()[id];
    let siblings = drawing.document().nodes().filter(|it| it.parent == parent && it.id != id);
    let siblings = siblings.filter(|it| !border::is_point(it.kind));
    let sibling = |it: &Node| (it.id, Sibling { before: it.bounds, after: it.bounds });
    let (ids, siblings): (Vec<NodeId>, Vec<Sibling>) =
        siblings.map(sibling).chain([(id, Sibling { before, after: bounds })]).unzip();
    let moves = push_aside::push_aside(&siblings);
    let mut changed = vec![id];
    for way in push_aside::DIRECTIONS {
        let pushed = || ids.iter().zip(&moves).filter(|it| it.1.dot(way) > 0.0);
        let Some(by) = pushed().next().map(|it| way * it.1.dot(way)) else { continue };
        let nodes: Vec<NodeId> = pushed().map(|it| *it.0).collect();
        changed.extend(&nodes);
        push(drawing, nodes, by);
    }
    grow_parents(drawing, &changed);
}

/// Moves siblings along an axis, and keeps the right angles of the arrows to the rest.
pub(super) fn push(drawing: &mut dyn Editable, nodes: Vec<NodeId>, by: Vec2) {
    drawing.apply_all(stretch_arrows(drawing.document(), &nodes, by));
    drawing.apply(Edit::Move { nodes, by });
}

/// Stretches each arrow between `nodes` and the rest at a piece that runs along `by`, so that its
/// right angles survive the move.
fn stretch_arrows(document: &Document, nodes: &[NodeId], by: Vec2) -> Vec<Edit> {
    let moving: HashSet<NodeId> = nodes.iter().copied().collect();
    let lineage = |id: NodeId| std::iter::once(&document[id]).chain(document.ancestors(id));
    let moves = |id: NodeId| lineage(id).any(|it| moving.contains(&it.id));
    // The bends of an arrow that leaves a folded node are not in the frame of what that hides.
    let frame = nodes.first().and_then(|&id| document.ancestors(id).find(|it| it.folded.is_some()));
    let is_in_frame = |id: NodeId| frame.is_none_or(|frame| document.is_within(id, frame.id));
    let crossing = document.arrows().filter(|arrow| {
        moves(arrow.source) != moves(arrow.target)
            && is_in_frame(arrow.source)
            && is_in_frame(arrow.target)
    });
    let stretch = |arrow: &Arrow| {
        let mut route = arrow.route.clone();
        let is_along = |piece: &[Point]| (piece[1] - piece[0]).cross(by).abs() < by.length();
        let mut pieces = route.bends.windows(2);
        let carried = match moves(arrow.source) {
            true => 0..pieces.position(is_along)? + 1,
            false => pieces.rposition(is_along)? + 1..route.bends.len(),
        };
        route.bends[carried].iter_mut().for_each(|bend| *bend += by);
        Some(Edit::Reroute { arrow: arrow.id, route })
    };
    crossing.filter_map(stretch).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::sheet::Sheet;
    use crate::fixture::id;

    #[test]
    fn a_parent_grows_around_its_child_and_pushes_its_neighbour_aside() {
        let mut sheet = Sheet::of(
            &[("P", [0, 0, 200, 120]), ("P/A", [180, 50, 280, 90]), ("B", [250, 0, 350, 40])],
            &[],
        );
        grow_parents(&mut sheet, &[id("A")]);
        assert_eq!(sheet.boxes(), ["P 0 0 300 120", "P/A 180 50 280 90", "B 340 0 440 40"]);
    }

    #[test]
    fn a_state_grows_about_its_centre_for_a_longer_name() {
        let mut sheet = Sheet::of(&[("A", [0, 0, 100, 44])], &[]);
        let before = sheet.0[id("A")].clone();
        sheet.apply(Edit::Rename { node: id("A"), name: "Waiting for a long time".to_owned() });
        fit_text(&mut sheet, &before);
        let after = &sheet.0[id("A")];
        assert_eq!(
            (after.bounds.center(), after.bounds.width()),
            (before.bounds.center(), natural_size(after).width)
        );
    }
}
