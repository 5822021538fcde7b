//! Puts a new state around nodes, and takes one away from around its content.

use std::collections::{BTreeMap, HashMap, HashSet};

use harelkit_diagram::{content_insets, natural_size};
use harelkit_model::label::{self, Behaviour};
use harelkit_model::{
    Arrow, Edit, Element, Node, NodeId, NodeKind, NodeStyle, Notation, Route, Settings, Stepping,
    Tree,
};
use kurbo::Rect;

use super::{border, containment, position, route};
use crate::editor::{OpenDocument, nesting};

/// Each takes a pass over the document.
const MOST_ROUTED: usize = 200;

/// The selected nodes that a new state can be put around.
pub(crate) fn members(open: &OpenDocument) -> Vec<NodeId> {
    let mut nodes = position::movable(open);
    nodes.retain(|&id| {
        let node = &open.document()[id];
        !nesting::is_tied_to_parent(node) && node.kind != NodeKind::Machine
    });
    nodes
}

pub(crate) fn wrap(open: &mut OpenDocument, nodes: Vec<NodeId>, name: String) -> Option<NodeId> {
    let document = open.document();
    let content = position::bounds_of(document, &nodes)?;
    let holds_all = |outer: &NodeId| nodes.iter().all(|&id| document.is_within(id, *outer));
    let mut group = Node::new(document.fresh_node_id(), NodeKind::State, name);
    group.parent = document.ancestors(nodes[0]).map(|it| it.id).find(holds_all);
    let bounds = content + content_insets(&group);
    group.bounds = bounds.with_size(bounds.size().max(natural_size(&group)));
    let id = group.id;
    open.apply_all([Edit::AddNode(Box::new(group)), Edit::Nest { nodes, parent: Some(id) }]);
    open.document().node(id)?;
    containment::settle_resized(open, id, content);
    nesting::hold_arrows(open, id, |_| true);
    Some(id)
}

/// Takes groups away, none of which is inside another, and returns what was in them.
///
/// No transition is lost: one to a group goes to the state in which that began, one from it
/// leaves each of its states, and its points become junctions. Its final states become ordinary
/// ones, from which the arrows that waited for them lead on.
pub(crate) fn dissolve(open: &mut OpenDocument, groups: &[NodeId]) -> Vec<NodeId> {
    let document = open.document();
    let tree = document.tree();
    let contents: HashMap<NodeId, Vec<&Node>> =
        groups.iter().map(|&id| (id, content(&tree, id))).collect();
    let mut edits = hand_down_arrows(open, &contents);
    let starts = document.nodes().filter(|it| is_start(it));
    let started: HashSet<Option<NodeId>> = starts.map(|it| it.parent).collect();
    let mut doomed: Vec<Element> = groups.iter().map(|&id| id.into()).collect();
    let mut families: BTreeMap<Option<NodeId>, Vec<NodeId>> = BTreeMap::new();
    for group in groups.iter().map(|&id| &document[id]) {
        let has_other_start = started.contains(&group.parent) && !group.starts;
        for node in &contents[&group.id] {
            if node.kind == NodeKind::Initial && has_other_start {
                doomed.push(node.id.into());
                continue;
            }
            if node.kind == NodeKind::Final {
                edits.push(Edit::SetNode(Box::new(as_state(node, group))));
                families.entry(group.parent).or_default().push(node.id);
                continue;
            }
            let kind = if border::is_point(node.kind) { NodeKind::Choice } else { node.kind };
            let starts = node.starts && !has_other_start;
            edits.push(Edit::SetKind { node: node.id, kind, starts });
            families.entry(group.parent).or_default().push(node.id);
        }
    }
    let freed = families.values().flatten().copied().collect();
    edits.extend(families.into_iter().map(|(parent, nodes)| Edit::Nest { nodes, parent }));
    edits.push(Edit::Delete(doomed));
    open.apply_all(edits);
    freed
}

/// Left as it is, a group's final state would end the state around the group.
fn as_state(end: &Node, group: &Node) -> Node {
    let name =
        if end.name.is_empty() { format!("{} done", group.title()) } else { end.name.clone() };
    let mut state =
        Node { kind: NodeKind::State, name, style: NodeStyle::default(), ..end.clone() };
    state.bounds = Rect::from_center_size(end.bounds.center(), natural_size(&state));
    state
}

/// The label that an arrow from a group has on the group's states other than final ones. `None` if
/// all of its transitions wait for a final state.
fn without_completion(label: &str, settings: &Settings) -> Option<String> {
    if settings.stepping == Stepping::Cycles {
        return label.trim_start().starts_with('!').then(|| label.to_owned());
    }
    let all = label::of_arrow(label, settings);
    let waits =
        |it: &Behaviour<'_>| it.triggers.is_empty() && settings.notation != Notation::PolledCode;
    let others: Vec<&str> = all.iter().filter(|it| !waits(it)).map(|it| it.text).collect();
    match others[..] {
        [] => None,
        _ if others.len() == all.len() => Some(label.to_owned()),
        [only] => Some(only.to_owned()),
        _ => Some(format!("| {}", others.join("\n| "))),
    }
}

/// The children of a group, with the content of its regions in place of those.
fn content<'a>(tree: &Tree<'a>, group: NodeId) -> Vec<&'a Node> {
    let opened = |&node: &&'a Node| match node.kind {
        NodeKind::Region => tree.children(Some(node.id)).to_vec(),
        _ => vec![node],
    };
    tree.children(Some(group)).iter().flat_map(opened).collect()
}

fn hand_down_arrows(open: &OpenDocument, contents: &HashMap<NodeId, Vec<&Node>>) -> Vec<Edit> {
    let document = open.document();
    let initial =
        document.arrows().rev().filter(|it| document[it.source].kind == NodeKind::Initial);
    let first_steps: HashMap<NodeId, NodeId> = initial.map(|it| (it.source, it.target)).collect();
    let states = |id: NodeId| match contents.get(&id) {
        Some(nodes) => nodes.iter().filter(|it| it.kind.is_container()).map(|it| it.id).collect(),
        None => vec![id],
    };
    let beginning = |(&group, nodes): (&NodeId, &Vec<&Node>)| {
        let start = nodes.iter().find(|it| is_start(it));
        let start = start.map(|it| first_steps.get(&it.id).copied().unwrap_or(it.id));
        Some((group, start.or_else(|| states(group).first().copied())?))
    };
    let beginnings: HashMap<NodeId, NodeId> = contents.iter().filter_map(beginning).collect();
    let mut ids = document.fresh_arrow_ids();
    let mut edits = Vec::new();
    let is_attached =
        |it: &&Arrow| [it.source, it.target].iter().any(|id| contents.contains_key(id));
    for arrow in document.arrows().filter(is_attached) {
        let target = beginnings.get(&arrow.target).copied().unwrap_or(arrow.target);
        let copy = Arrow { target, route: Route::default(), label_place: None, ..arrow.clone() };
        if !contents.contains_key(&arrow.source) {
            edits.push(Edit::SetArrow(Box::new(copy)));
            continue;
        }
        // They come last, since a state's own transitions were tried before its group's.
        let finals = contents[&arrow.source].iter().filter(|it| it.kind == NodeKind::Final);
        let finals: Vec<_> = finals.map(|it| (it.id, arrow.label.clone())).collect();
        let label = match finals[..] {
            [] => Some(arrow.label.clone()),
            _ => without_completion(&arrow.label, document.settings()),
        };
        let others = states(arrow.source).into_iter().filter_map(|id| Some((id, label.clone()?)));
        for ((source, label), id) in others.chain(finals).zip(&mut ids) {
            edits.push(Edit::AddArrow(Box::new(Arrow { id, source, label, ..copy.clone() })));
        }
    }
    for edit in edits.iter_mut().take(MOST_ROUTED) {
        if let Edit::SetArrow(arrow) | Edit::AddArrow(arrow) = edit {
            arrow.route = route::around_states(open, arrow);
        }
    }
    edits
}

fn is_start(node: &Node) -> bool {
    node.starts || node.kind == NodeKind::Initial
}
