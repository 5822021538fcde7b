//! Removes a composite state, but keeps its children and its transitions.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::label::{self, Behaviour};
use crate::{
    Arrow, Document, Edit, Element, Node, NodeId, NodeKind, NodeStyle, Route, Settings, Stepping,
    Tree,
};

/// The edits that take groups away, none of which is inside another, and the nodes that were in them.
///
/// No transition is lost: one to a group goes to the state in which that began, one from it
/// leaves each of its states, and its points become junctions. Its final states become ordinary
/// ones, from which the arrows that waited for them lead on.
pub fn ungroup(document: &Document, groups: &[NodeId]) -> (Vec<Edit>, Vec<NodeId>) {
    let tree = document.tree();
    let contents: HashMap<NodeId, Vec<&Node>> =
        groups.iter().map(|&id| (id, content(&tree, id))).collect();
    let mut edits = hand_down_arrows(document, &contents);
    let starts = document.nodes().filter(|it| is_start(it));
    let started: HashSet<Option<NodeId>> = starts.map(|it| it.parent).collect();
    let mut deleted: Vec<Element> = groups.iter().map(|&id| id.into()).collect();
    let mut families: BTreeMap<Option<NodeId>, Vec<NodeId>> = BTreeMap::new();
    for group in groups.iter().map(|&id| &document[id]) {
        let has_other_start = started.contains(&group.parent) && !group.starts;
        for node in &contents[&group.id] {
            if node.kind == NodeKind::Initial && has_other_start {
                deleted.push(node.id.into());
                continue;
            }
            if node.kind == NodeKind::Final {
                edits.push(Edit::SetNode(Box::new(as_state(node, group))));
                families.entry(group.parent).or_default().push(node.id);
                continue;
            }
            let is_point = matches!(node.kind, NodeKind::EntryPoint | NodeKind::ExitPoint);
            let kind = if is_point { NodeKind::Choice } else { node.kind };
            let starts = node.starts && !has_other_start;
            edits.push(Edit::SetKind { node: node.id, kind, starts });
            families.entry(group.parent).or_default().push(node.id);
        }
    }
    let freed = families.values().flatten().copied().collect();
    edits.extend(families.into_iter().map(|(parent, nodes)| Edit::Nest { nodes, parent }));
    edits.push(Edit::Delete(deleted));
    (edits, freed)
}

/// Left as it is, a group's final state would end the state around the group.
fn as_state(end: &Node, group: &Node) -> Node {
    let name =
        if end.name.is_empty() { format!("{} done", group.title()) } else { end.name.clone() };
    Node { kind: NodeKind::State, name, style: NodeStyle::default(), ..end.clone() }
}

/// The label that an arrow from a group has on the group's states other than final ones. `None` if
/// all of its transitions wait for a final state.
fn without_completion(label: &str, settings: &Settings) -> Option<String> {
    if settings.stepping == Stepping::Cycles {
        return label.trim_start().starts_with('!').then(|| label.to_owned());
    }
    let all = label::of_arrow(label, settings);
    let waits = |it: &Behaviour<'_>| it.triggers.is_empty() && !settings.notation.waits_for_tick();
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

fn hand_down_arrows(document: &Document, contents: &HashMap<NodeId, Vec<&Node>>) -> Vec<Edit> {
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
    edits
}

fn is_start(node: &Node) -> bool {
    node.starts || node.kind == NodeKind::Initial
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rewrite::arrows_after;
    use crate::sketch;

    fn without_job(inside: &str, around: &str) -> Vec<String> {
        let text = format!("[*] --> Rest\nstate Job {{\n[*] --> Cut\n{inside}\n}}\n{around}");
        let document = sketch::document(&text);
        arrows_after(&document, ungroup(&document, &[NodeId::new("Job")]).0).split_off(1)
    }

    #[test]
    fn arrows_lead_to_the_first_state_and_leave_each_state() {
        let after = without_job("state Sand", "Rest --> Job : go\nJob --> Rest : stop");
        assert_eq!(after, ["Rest -> Cut : go", "Cut -> Rest : stop", "Sand -> Rest : stop"]);
    }

    #[test]
    fn a_completion_transition_leaves_only_what_was_the_final_state() {
        let after = without_job("Cut --> [*] : cut", "Job --> Rest");
        assert_eq!(after, ["Cut -> Job done : cut", "Job done -> Rest"]);
    }
}
