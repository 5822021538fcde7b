//! Decides how each node and arrow is written, and the id that it will have when read again.

use std::collections::{HashMap, HashSet};

use harelkit_import::counted_id;
use harelkit_import::mermaid::syntax::{region_id, star_id};
use harelkit_model::{Arrow, ArrowId, ArrowKind, Document, Node, NodeId, NodeKind, Tree};

/// Words that Mermaid does not take for an id, in lower case.
const KEYWORDS: &[&str] = &[
    "state",
    "note",
    "class",
    "classdef",
    "style",
    "direction",
    "default",
    "end",
    "as",
    "scale",
    "click",
    "href",
    "hide",
    "root",
    "statediagram",
    "acctitle",
    "accdescr",
];

/// Mermaid names each `[*]` after its block with one of the first two, and finds the third anywhere.
const RESERVED_ENDINGS: [&str; 3] = ["_start", "_end", "direction"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    /// Declared by its id. A kind that Mermaid lacks is in the remainder.
    State,
    /// `[*]`
    Star,
    /// Between `--` lines.
    Region,
    NoteOn(NodeId),
}

pub(super) struct Plan<'a> {
    pub(super) document: &'a Document,
    pub(super) tree: Tree<'a>,
    nodes: HashMap<NodeId, (Form, String)>,
    pub(super) arrow_ids: HashMap<ArrowId, String>,
    /// The arrows to write in each block.
    pub(super) arrows_in: HashMap<Option<NodeId>, Vec<&'a Arrow>>,
}

impl<'a> Plan<'a> {
    pub(super) fn new(document: &'a Document) -> Self {
        let mut plan = Self {
            document,
            tree: document.tree(),
            nodes: HashMap::new(),
            arrow_ids: HashMap::new(),
            arrows_in: HashMap::new(),
        };
        let mut ends: HashMap<NodeId, Vec<&Arrow>> = HashMap::new();
        let mut leaving = HashSet::new();
        for arrow in document.arrows() {
            [arrow.source, arrow.target]
                .into_iter()
                .for_each(|end| ends.entry(end).or_default().push(arrow));
            leaving.extend(
                (document[arrow.source].parent != document[arrow.target].parent)
                    .then_some(arrow.source),
            );
        }
        let mut taken: HashMap<String, usize> = HashMap::new();
        for node in document.tree().descendants(None) {
            let form = plan.form_of(node, &ends, &leaving, &taken);
            let id = plan.name(node, form, &mut taken);
            plan.nodes.insert(node.id, (form, id));
        }
        let mut counts: HashMap<(NodeId, NodeId), usize> = HashMap::new();
        for arrow in document.arrows() {
            let count =
                counts.entry((arrow.source, arrow.target)).and_modify(|it| *it += 1).or_insert(1);
            plan.arrow_ids
                .insert(arrow.id, counted_id(plan.id(arrow.source), plan.id(arrow.target), *count));
            if !matches!(plan.form(arrow.source), Form::NoteOn(_)) {
                let block =
                    document[arrow.source].parent.filter(|_| !leaving.contains(&arrow.source));
                plan.arrows_in.entry(block).or_default().push(arrow);
            }
        }
        plan
    }

    pub(super) fn form(&self, id: NodeId) -> Form {
        self.nodes[&id].0
    }

    pub(super) fn id(&self, id: NodeId) -> &str {
        &self.nodes[&id].1
    }

    fn star(&self, node: &Node) -> String {
        star_id(node.parent.map(|parent| self.id(parent)), node.kind == NodeKind::Initial)
    }

    fn form_of(
        &self,
        node: &Node,
        ends: &HashMap<NodeId, Vec<&Arrow>>,
        leaving: &HashSet<NodeId>,
        taken: &HashMap<String, usize>,
    ) -> Form {
        let arrows = ends.get(&node.id).map_or(&[][..], Vec::as_slice);
        let is_bare = node.body.is_empty() && self.tree.children(Some(node.id)).is_empty();
        let is_unnamed = node.name.trim().is_empty() || node.kind == NodeKind::Initial;
        let is_written_here =
            |arrow: &&Arrow| node.parent.is_none() || !leaving.contains(&arrow.source);
        let points_away = |arrow: &&Arrow| {
            (arrow.source == node.id) == (node.kind == NodeKind::Initial)
                && arrow.source != arrow.target
        };
        let is_plain_region = |it: &&Node| {
            it.kind == NodeKind::Region
                && it.name.is_empty()
                && it.body.is_empty()
                && !ends.contains_key(&it.id)
        };
        match (node.kind, arrows) {
            (NodeKind::Initial | NodeKind::Final, [_, ..])
                if is_bare
                    && is_unnamed
                    && arrows.iter().all(is_written_here)
                    && arrows.iter().all(points_away)
                    && !taken.contains_key(&self.star(node)) =>
            {
                Form::Star
            }
            (NodeKind::Region, _) if node.parent.is_some_and(|it| self.form(it) == Form::State) => {
                let siblings = self.tree.children(node.parent);
                // The first decides for all, so that they are looked at only once.
                let is_divided = || siblings.len() > 1 && siblings.iter().all(is_plain_region);
                let first = self.nodes.get(&siblings[0].id).map(|it| it.0 == Form::Region);
                if first.unwrap_or_else(is_divided) { Form::Region } else { Form::State }
            }
            (NodeKind::Note, [link])
                if is_bare
                    && link.kind == ArrowKind::Link
                    && link.source == node.id
                    && link.label.is_empty() =>
            {
                let state = &self.document[link.target];
                let is_simple = state.kind == NodeKind::State && state.parent == node.parent;
                if is_simple && self.nodes.contains_key(&state.id) {
                    Form::NoteOn(state.id)
                } else {
                    Form::State
                }
            }
            _ => Form::State,
        }
    }

    /// `taken` counts the uses of each id, or of its stem.
    fn name(&self, node: &Node, form: Form, taken: &mut HashMap<String, usize>) -> String {
        let mut count = |key: String| *taken.entry(key).and_modify(|it| *it += 1).or_insert(1);
        let stem = match form {
            Form::Star => self.star(node),
            Form::Region => {
                let state = node.parent.map_or("", |parent| self.id(parent));
                return region_id(state, count(region_id(state, 0)));
            }
            Form::NoteOn(state) => {
                return counted_id(":note", self.id(state), count(format!(":note {state}")));
            }
            Form::State => self.readable_id(node),
        };
        let mut id = stem.clone();
        while count(id.clone()) > 1 {
            id = format!("{stem}_{}", count(format!("{stem} ")) + 1);
        }
        id
    }

    /// A Mermaid source keeps its ids, since its styling goes by them, unless one is a name that changes.
    fn readable_id(&self, node: &Node) -> String {
        let source = self.document.source().filter(|it| it.format == super::TARGET.name);
        let keeps_id = |old: &Node| old.name == node.name || old.name != node.id.as_str();
        if source.and_then(|it| it.as_read.node(node.id)).is_some_and(keeps_id)
            && !node.id.as_str().contains(':')
        {
            return node.id.to_string();
        }
        let title = node.title();
        let words: Vec<&str> = title
            .split(|it: char| !it.is_alphanumeric())
            .filter(|it| !it.is_empty())
            .take(4)
            .collect();
        match words.join("_") {
            id if id.is_empty() => "unnamed".to_owned(),
            id if KEYWORDS.contains(&id.to_lowercase().as_str()) => id + "_",
            id if RESERVED_ENDINGS.iter().any(|it| id.to_lowercase().ends_with(it)) => id + "_",
            id => id,
        }
    }
}
