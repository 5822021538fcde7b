//! Checks an edit and turns it into changes.

use kurbo::{Rect, Vec2};
use rustc_hash::FxHashSet;

use super::change::Change;
use super::{Edit, EditError};
use crate::{Arrow, ArrowId, Document, Element, NESTING_LIMIT, Node, NodeId};

type Plan = Result<Vec<Change>, EditError>;

pub(super) fn changes(document: &Document, edit: Edit) -> Plan {
    match edit {
        Edit::AddNode(node) => {
            check_absent(document, node.id.into())?;
            document.check_parent(node.id, node.parent)?;
            Ok(vec![Change::InsertNodes(vec![(document.nodes.len(), *node)])])
        }
        Edit::AddArrow(arrow) => {
            check_absent(document, arrow.id.into())?;
            document.check_ends(&arrow)?;
            Ok(vec![Change::InsertArrows(vec![(document.arrows.len(), *arrow)])])
        }
        Edit::Delete(elements) => delete(document, &elements),
        Edit::SetNode(new) => change_node(document, new.id, |node| *node = *new),
        Edit::SetArrow(new) => change_arrow(document, new.id, |arrow| *arrow = *new),
        Edit::SetSettings(settings) => Ok(vec![Change::Settings(settings)]),
        Edit::Rename { node, name } => change_node(document, node, |node| node.name = name),
        Edit::SetBody { node, body } => change_node(document, node, |node| node.body = body),
        Edit::SetKind { node, kind, starts } => {
            change_node(document, node, |node| (node.kind, node.starts) = (kind, starts))
        }
        Edit::Move { nodes, by } => {
            nodes.iter().try_for_each(|&id| check_present(document, id.into()))?;
            Ok(shift(document, &nodes.into_iter().collect(), by, None))
        }
        Edit::Resize { node, bounds } => change_node(document, node, |node| node.bounds = bounds),
        Edit::Reparent { node, parent } => change_node(document, node, |node| node.parent = parent),
        Edit::Nest { nodes, parent } => nest(document, &nodes, parent),
        Edit::Fold { node, size } => change_node(document, node, |node| {
            node.folded.get_or_insert(node.bounds);
            node.bounds = Rect::from_origin_size(node.bounds.origin(), size);
        }),
        Edit::Unfold(node) => unfold(document, node),
        Edit::Relabel { arrow, label } => change_arrow(document, arrow, |it| it.label = label),
        Edit::Reroute { arrow, route } => change_arrow(document, arrow, |it| it.route = route),
        Edit::Reorder { arrow, before } => reorder(document, arrow, before),
    }
}

fn check_absent(document: &Document, element: Element) -> Result<(), EditError> {
    if document.contains(element) { Err(EditError::Duplicate(element)) } else { Ok(()) }
}

fn check_present(document: &Document, element: Element) -> Result<(), EditError> {
    if document.contains(element) { Ok(()) } else { Err(EditError::Missing(element)) }
}

fn change_node(document: &Document, id: NodeId, change: impl FnOnce(&mut Node)) -> Plan {
    check_present(document, id.into())?;
    let mut node = document[id].clone();
    change(&mut node);
    if node.parent != document[id].parent {
        document.check_parent(id, node.parent)?;
        check_depth_inside(document, &node)?;
    }
    Ok(vec![Change::Node(Box::new(node))])
}

/// Whether the nodes inside `moved` stay within the nesting limit under its new parent.
fn check_depth_inside(document: &Document, moved: &Node) -> Result<(), EditError> {
    let depth = |id: NodeId| document.ancestors(id).count();
    let (old, new) = (depth(moved.id), moved.parent.map_or(0, |parent| depth(parent) + 1));
    let tree = document.tree();
    let too_deep =
        tree.descendants(Some(moved.id)).find(|it| depth(it.id) - old + new >= NESTING_LIMIT);
    too_deep.map_or(Ok(()), |node| Err(EditError::TooDeep(node.id)))
}

fn nest(document: &Document, nodes: &[NodeId], parent: Option<NodeId>) -> Plan {
    let tree = document.tree();
    let depth = |id: NodeId| document.ancestors(id).count();
    let new = parent.map_or(0, |parent| depth(parent) + 1);
    let change = |&id: &NodeId| {
        check_present(document, id.into())?;
        document.check_parent(id, parent)?;
        let old = depth(id);
        match tree.descendants(Some(id)).find(|it| depth(it.id) - old + new >= NESTING_LIMIT) {
            Some(node) => Err(EditError::TooDeep(node.id)),
            None => Ok(Change::Node(Box::new(Node { parent, ..document[id].clone() }))),
        }
    };
    nodes.iter().map(change).collect()
}

fn change_arrow(document: &Document, id: ArrowId, change: impl FnOnce(&mut Arrow)) -> Plan {
    check_present(document, id.into())?;
    let mut arrow = document[id].clone();
    change(&mut arrow);
    document.check_ends(&arrow)?;
    Ok(vec![Change::Arrow(Box::new(arrow))])
}

fn delete(document: &Document, elements: &[Element]) -> Plan {
    elements.iter().try_for_each(|&element| check_present(document, element))?;
    let mut doomed: FxHashSet<Element> = elements.iter().copied().collect();
    let mut nodes = Vec::new();
    for node in document.tree().descendants(None) {
        let is_doomed = |id: NodeId| doomed.contains(&id.into());
        if is_doomed(node.id) || node.parent.is_some_and(is_doomed) {
            doomed.insert(node.id.into());
            nodes.push(node.id);
        }
    }
    let arrows = document.arrows().filter(|arrow| {
        [arrow.id.into(), arrow.source.into(), arrow.target.into()]
            .iter()
            .any(|it| doomed.contains(it))
    });
    Ok(vec![Change::RemoveArrows(arrows.map(|it| it.id).collect()), Change::RemoveNodes(nodes)])
}

/// Moves `roots` and what is drawn inside them. What a folded node hides stays, since it lives
/// in a frame of its own; `opening` is a folded node that is to count as open.
fn shift(
    document: &Document,
    roots: &FxHashSet<NodeId>,
    by: Vec2,
    opening: Option<NodeId>,
) -> Vec<Change> {
    let hides = |node: &Node| node.folded.is_some() && Some(node.id) != opening;
    let mut changes = Vec::new();
    let mut moved = FxHashSet::default();
    let mut carried = FxHashSet::default();
    for node in document.tree().descendants(None) {
        let follows = node.parent.is_some_and(|it| moved.contains(&it) && !hides(&document[it]));
        if follows || roots.contains(&node.id) {
            moved.insert(node.id);
            changes.push(Change::Node(Box::new(Node { bounds: node.bounds + by, ..node.clone() })));
        }
        if moved.contains(&node.id) || node.parent.is_some_and(|it| carried.contains(&it)) {
            carried.insert(node.id);
        }
    }
    for arrow in document.arrows().filter(|arrow| !arrow.route.bends.is_empty()) {
        if !carried.contains(&arrow.source) || !carried.contains(&arrow.target) {
            continue;
        }
        // An arrow's bends live in the frame of the innermost folded node around both its ends.
        let mut around = document.ancestors(arrow.source);
        let frame = around.find(|it| hides(it) && document.is_within(arrow.target, it.id));
        let stays = frame.is_some_and(|frame| carried.contains(&frame.id));
        let is_outside = opening.is_some_and(|it| arrow.source == it && arrow.target == it);
        if !stays && !is_outside {
            let mut arrow = arrow.clone();
            arrow.route.bends.iter_mut().for_each(|bend| *bend += by);
            changes.push(Change::Arrow(Box::new(arrow)));
        }
    }
    changes
}

fn unfold(document: &Document, id: NodeId) -> Plan {
    check_present(document, id.into())?;
    let node = &document[id];
    let Some(open) = node.folded else { return Ok(Vec::new()) };
    let by = node.bounds.origin() - open.origin();
    let mut changes = shift(document, &FxHashSet::from_iter([id]), by, Some(id));
    changes.push(Change::Node(Box::new(Node { bounds: open + by, folded: None, ..node.clone() })));
    Ok(changes)
}

fn reorder(document: &Document, id: ArrowId, before: Option<ArrowId>) -> Plan {
    let index =
        |id: ArrowId| document.arrows.get_index_of(&id).ok_or(EditError::Missing(id.into()));
    let from = index(id)?;
    let gap = before.map_or(Ok(document.arrows.len()), index)?;
    let to = if gap > from { gap - 1 } else { gap };
    if to == from {
        return Ok(Vec::new());
    }
    Ok(vec![Change::RemoveArrows(vec![id]), Change::InsertArrows(vec![(to, document[id].clone())])])
}
