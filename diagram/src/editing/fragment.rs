//! A piece of a drawing, as a document of its own: what is copied, pasted and duplicated.

use std::collections::{HashMap, HashSet};

use harelkit_model::{Arrow, Document, Edit, Node, NodeId, NodeKind, Settings};
use kurbo::{Rect, Vec2};

use super::Editable;
use crate::axis::around;

/// These nodes with all that is in them, and the arrows between any of those. Ids are kept.
pub fn extract(document: &Document, roots: &[NodeId]) -> Option<Document> {
    let tree = document.tree();
    let inside = roots.iter().flat_map(|&id| tree.descendants(Some(id))).map(|it| it.id);
    let taken: HashSet<NodeId> = roots.iter().copied().chain(inside).collect();
    let nodes = document.nodes().filter(|it| taken.contains(&it.id));
    let nodes =
        nodes.map(|it| Node { parent: it.parent.filter(|id| taken.contains(id)), ..it.clone() });
    let arrows =
        document.arrows().filter(|it| taken.contains(&it.source) && taken.contains(&it.target));
    let fragment = Document::assemble(document.settings().clone(), nodes, arrows.cloned());
    fragment.ok().filter(|_| !roots.is_empty())
}

fn roots(fragment: &Document) -> impl Iterator<Item = &Node> {
    fragment.nodes().filter(|node| node.parent.is_none())
}

pub fn bounds(fragment: &Document) -> Option<Rect> {
    around(roots(fragment).map(|node| node.bounds))
}

/// Adds a copy of nodes beside them, each in the parent of its original. Returns the copies.
pub fn duplicate(drawing: &mut dyn Editable, nodes: &[NodeId], by: Vec2) -> Vec<NodeId> {
    let Some(fragment) = extract(drawing.document(), nodes) else { return Vec::new() };
    let parents: HashMap<_, _> =
        nodes.iter().map(|&id| (id, drawing.document()[id].parent)).collect();
    insert(drawing, fragment, by, |id| parents[&id])
}

/// Adds a fragment under fresh ids. Returns its outermost nodes.
pub fn insert(
    drawing: &mut dyn Editable,
    mut fragment: Document,
    by: Vec2,
    parent_for: impl Fn(NodeId) -> Option<NodeId>,
) -> Vec<NodeId> {
    let outermost: Vec<NodeId> = roots(&fragment).map(|node| node.id).collect();
    let moved = fragment.apply(Edit::Move { nodes: outermost.clone(), by });
    moved.expect("the nodes are the fragment's own");
    let document = drawing.document();
    let ids: HashMap<NodeId, NodeId> =
        fragment.nodes().map(|it| it.id).zip(document.fresh_node_ids()).collect();
    let mut neighbours = Neighbours::of(document);
    let mut edits = vec![Edit::SetSettings(Box::new(merged(document, fragment.settings())))];
    for node in fragment.tree().descendants(None) {
        let parent = node.parent.map_or_else(|| parent_for(node.id), |it| Some(ids[&it]));
        let mut copy = Node { id: ids[&node.id], parent, ..node.clone() };
        if node.parent.is_none() {
            neighbours.admit(&mut copy);
        }
        edits.push(Edit::AddNode(Box::new(copy)));
    }
    for (arrow, id) in fragment.arrows().zip(document.fresh_arrow_ids()) {
        let (source, target) = (ids[&arrow.source], ids[&arrow.target]);
        edits.push(Edit::AddArrow(Box::new(Arrow { id, source, target, ..arrow.clone() })));
    }
    drawing.apply_all(edits);
    let mut added: Vec<NodeId> = outermost.iter().map(|id| ids[id]).collect();
    added.retain(|&id| drawing.document().node(id).is_some());
    added
}

/// An empty drawing reads labels as the fragment did. Any other gains the variables that it lacks.
fn merged(document: &Document, incoming: &Settings) -> Settings {
    let mut settings = document.settings().clone();
    if document.nodes().len() == 0 {
        (settings.notation, settings.stepping) = (incoming.notation, incoming.stepping);
    }
    let known: HashSet<&str> = document.settings().variables.iter().map(|it| &*it.name).collect();
    let lacking = incoming.variables.iter().filter(|it| !known.contains(&*it.name));
    settings.variables.extend(lacking.cloned());
    settings
}

/// What is taken in each parent: names, and the role of being first.
struct Neighbours {
    /// With the last number that was tried after each.
    names: HashMap<(Option<NodeId>, String), usize>,
    started: HashSet<Option<NodeId>>,
}

impl Neighbours {
    fn of(document: &Document) -> Self {
        let starts = document.nodes().filter(|it| it.starts || it.kind == NodeKind::Initial);
        Self {
            names: document.nodes().map(|it| ((it.parent, it.name.clone()), 1)).collect(),
            started: starts.map(|it| it.parent).collect(),
        }
    }

    /// A second `Idle` becomes `Idle 2`, and a second `Idle 2` becomes `Idle 3`.
    fn admit(&mut self, node: &mut Node) {
        node.starts &= !self.started.contains(&node.parent);
        if !node.kind.is_container() || node.name.is_empty() {
            return;
        }
        let numbered = node.name.rsplit_once(' ').filter(|(_, end)| end.parse::<u32>().is_ok());
        let stem = numbered.map_or(&*node.name, |(stem, _)| stem).to_owned();
        while self.names.contains_key(&(node.parent, node.name.clone())) {
            let number = self.names.entry((node.parent, stem.clone())).or_insert(1);
            *number += 1;
            node.name = format!("{stem} {number}");
        }
        self.names.insert((node.parent, node.name.clone()), 1);
        let width = crate::natural_size(node).width;
        if node.style.shape.is_none() && width > node.bounds.width() {
            node.bounds.x1 = node.bounds.x0 + width;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::sheet::Sheet;
    use crate::fixture::id;

    #[test]
    fn a_copy_gets_a_number_and_the_arrows_inside_it() {
        let mut sheet = Sheet::of(
            &[("P", [0, 0, 300, 200]), ("P/A", [50, 80, 150, 120]), ("B", [400, 0, 500, 40])],
            &["A A stay", "A B go"],
        );
        duplicate(&mut sheet, &[id("P")], Vec2::new(0.0, 300.0));
        assert_eq!(sheet.boxes()[3..], ["P 2 0 300 300 500", "P 2/A 50 380 150 420"]);
        assert_eq!(
            sheet.0.arrows().map(|it| &*it.label).collect::<Vec<_>>(),
            ["stay", "go", "stay"]
        );
    }
}
