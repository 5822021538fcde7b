//! Keeps what is nested looking nested: parents grow around their children, and push their
//! neighbours aside rather than cover them.
//!
//! Everything here adds edits to the open gesture, and leaves the commit to its caller.

use std::collections::{BTreeMap, HashSet};

use harelkit_diagram::{PADDING, Scene, content_insets, natural_size};
use harelkit_model::{Arrow, Document, Edit, Node, NodeId, NodeKind, Shape};
use kurbo::{Point, Rect, Vec2};

use super::OpenDocument;
use super::axis::around;
use super::structure::{self, border, growth, region};

/// Left between a node that has grown and the neighbours that it pushed.
pub(crate) const GAP: f64 = 2.0 * PADDING;
/// Up to this many nodes grow one by one, which disturbs least but takes a pass for each.
const FEW: usize = 8;
pub(crate) const DIRECTIONS: [Vec2; 4] =
    [Vec2::new(1.0, 0.0), Vec2::new(0.0, 1.0), Vec2::new(-1.0, 0.0), Vec2::new(0.0, -1.0)];

/// The parent that a node put at `point` gets. Nodes for which `is_carried` holds are in the hand.
pub(crate) fn parent_at(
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
pub(crate) fn is_tied_to_parent(node: &Node) -> bool {
    matches!(node.kind, NodeKind::EntryPoint | NodeKind::ExitPoint | NodeKind::Region)
}

/// Moves the name of a state that is about to get its first child out of that child's way.
pub(crate) fn prepare_parent(open: &mut OpenDocument, parent: Option<NodeId>) {
    let document = open.document();
    let Some(parent) = parent.filter(|&id| document.nodes().all(|it| it.parent != Some(id))) else {
        return;
    };
    let mut node = document[parent].clone();
    (node.style.name_place, node.style.body_place) = (None, None);
    node.style.shape =
        node.style.shape.map(|it| if it == Shape::Rectangle { it } else { Shape::RoundRectangle });
    open.apply(Edit::SetNode(Box::new(node)));
}

/// Grows the ancestors of `nodes` until they hold them.
pub(crate) fn grow_parents(open: &mut OpenDocument, nodes: &[NodeId]) {
    let mut contents: BTreeMap<NodeId, Rect> = BTreeMap::new();
    for node in nodes.iter().filter_map(|&id| open.document().node(id)) {
        if let Some(parent) = node.parent.filter(|_| !is_tied_to_parent(node)) {
            let content = contents.entry(parent).or_insert(node.bounds);
            *content = content.union(node.bounds);
        }
    }
    if contents.len() > FEW {
        return growth::spread(open, BTreeMap::new(), contents);
    }
    for (parent, content) in contents {
        let node = &open.document()[parent];
        let needed = content + content_insets(node);
        match node.folded {
            // What a folded node hides has a frame of its own, and the folded box stays as it is.
            Some(frame) => {
                let node = Node { folded: Some(frame.union(needed)), ..node.clone() };
                open.apply(Edit::SetNode(Box::new(node)));
            }
            None => enlarge(open, parent, node.bounds.union(needed)),
        }
    }
}

/// Grows a node whose text has changed, if the text now needs more room than it did `before`.
pub(crate) fn fit_text(open: &mut OpenDocument, before: &Node) {
    let node = &open.document()[before.id];
    let (old, new, size) = (natural_size(before), natural_size(node), node.bounds.size());
    let width = if new.width > old.width { new.width.max(size.width) } else { size.width };
    let height = if new.height > old.height { new.height.max(size.height) } else { size.height };
    let mut bounds = node.bounds.inflate((width - size.width) / 2.0, (height - size.height) / 2.0);
    if let Some(content) = content_of(open.document(), node.id).filter(|_| new.height > old.height)
    {
        bounds.y0 = node.bounds.y0.min(content.y0 - content_insets(node).y0);
        bounds.y1 = node.bounds.y1;
    }
    enlarge(open, before.id, bounds);
    if new.height != old.height {
        region::refit(open, before.id, None);
    }
}

/// Grows a state around the lines and labels of those arrows between its children that are wanted.
pub(crate) fn hold_arrows(open: &mut OpenDocument, id: NodeId, is_wanted: impl Fn(&Arrow) -> bool) {
    let (document, scene) = (open.document(), open.scene());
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
        enlarge(open, id, node.bounds.union(needed.expand()));
    }
}

/// The box around what is drawn in a node or its regions, leaving its points aside.
pub(crate) fn content_of(document: &Document, id: NodeId) -> Option<Rect> {
    let is_home = |parent: NodeId| parent == id || region::owner(&document[parent]) == id;
    let children = document.nodes().filter(|it| it.parent.is_some_and(is_home));
    let content = around(children.filter(|it| !is_tied_to_parent(it)).map(|it| it.bounds));
    content.filter(|_| document[id].folded.is_none())
}

pub(crate) fn unfold(open: &mut OpenDocument, nodes: &[NodeId]) {
    let document = open.document();
    let is_shown = |node: &&Node| document.ancestors(node.id).all(|it| it.folded.is_none());
    let folded = nodes.iter().map(|&id| &document[id]).filter(|it| it.folded.is_some());
    let shown: growth::Boxes = folded.filter(is_shown).map(|it| (it.id, it.bounds)).collect();
    if shown.len() > FEW {
        growth::unfold(open, shown);
    }
    for &id in nodes {
        let Node { bounds, folded: Some(_), .. } = open.document()[id] else { continue };
        open.apply(Edit::Unfold(id));
        make_room(open, id, bounds);
    }
}

pub(crate) fn enlarge(open: &mut OpenDocument, node: NodeId, bounds: Rect) {
    let before = open.document()[node].bounds;
    if bounds == before {
        return;
    }
    let state = region::owner(&open.document()[node]);
    if state == node {
        structure::resize(open, node, bounds);
        make_room(open, node, before);
    } else {
        region::refit(open, state, None);
    }
}

/// Pushes aside the siblings that a node has grown over or too near, then grows its ancestors.
pub(crate) fn make_room(open: &mut OpenDocument, id: NodeId, before: Rect) {
    let Node { bounds, parent, .. } = open.document()[id];
    let siblings = open.document().nodes().filter(|it| it.parent == parent && it.id != id);
    let siblings = siblings.filter(|it| !border::is_point(it.kind));
    let siblings: Vec<(NodeId, Rect)> = siblings.map(|it| (it.id, it.bounds)).collect();
    let is_beyond = |rect: Rect, way: Vec2| -reach(rect, -way) >= reach(before, way);
    let mut pushes = [0.0_f64; 4];
    for &(_, rect) in siblings.iter().filter(|(_, rect)| rect.overlaps(bounds.inset(PADDING))) {
        let ways = DIRECTIONS.into_iter().enumerate().filter(|&(_, way)| is_beyond(rect, way));
        let gap = |node: Rect, way: Vec2| -reach(rect, -way) - reach(node, way);
        let wanted = |way| if rect.overlaps(bounds) { GAP } else { gap(before, way).min(GAP) };
        let needs = ways.map(|(index, way)| (index, wanted(way) - gap(bounds, way)));
        if let Some((index, push)) = needs.min_by(|one, other| one.1.total_cmp(&other.1)) {
            pushes[index] = pushes[index].max(push);
        }
    }
    let mut changed = vec![id];
    // All that lies on one side moves together, so that it keeps its arrangement.
    for (way, push) in DIRECTIONS.into_iter().zip(pushes).filter(|&(_, push)| push > 0.0) {
        let nodes: Vec<NodeId> =
            siblings.iter().filter(|it| is_beyond(it.1, way)).map(|it| it.0).collect();
        changed.extend(&nodes);
        let by = way * push.ceil();
        open.apply_all(stretch_arrows(open.document(), &nodes, by));
        open.apply(Edit::Move { nodes, by });
    }
    grow_parents(open, &changed);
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

/// How far a box extends in a direction.
pub(crate) fn reach(rect: Rect, way: Vec2) -> f64 {
    Vec2::new(rect.x0, rect.y0).dot(way).max(Vec2::new(rect.x1, rect.y1).dot(way))
}
