//! The identifiers and paths of states and events in a `.fcstm` file.

use std::collections::{HashMap, HashSet};

use harelkit_model::{Arrow, Document, Edit, Node, NodeId, NodeKind, Tree};

const KEYWORDS: &str = "E abstract after and as before def during effect else enter event exit false False FALSE float if iff \
    implies import int named not or pi pseudo ref state tau true True TRUE xor";

/// As written if that is legal.
pub(super) fn identifier(text: &str) -> String {
    let ascii = deunicode::deunicode_with_tofu(text, " ");
    let words: Vec<&str> = ascii
        .split(|it: char| !it.is_ascii_alphanumeric() && it != '_')
        .filter(|it| !it.is_empty())
        .collect();
    let name = words.join("_");
    let is_reserved = KEYWORDS.split_whitespace().any(|it| it == name)
        || harelkit_model::expression::is_function(&name);
    match name.chars().next() {
        None | Some('0'..='9') => format!("_{name}"),
        _ if is_reserved => name + "_",
        _ => name,
    }
}

/// What pyfcstm has a `state` for.
pub(super) fn is_state(node: &Node) -> bool {
    node.kind.is_container() || node.kind == NodeKind::Choice
}

pub(super) struct Names {
    pub(super) top: String,
    paths: HashMap<NodeId, String>,
    taken: HashSet<String>,
    /// The path of each event, by its name in the labels.
    events: HashMap<String, String>,
    taken_events: HashSet<String>,
}

impl Names {
    /// `top` is the node for the top state, if there is one.
    pub(super) fn new(tree: &Tree<'_>, top: Option<NodeId>, title: &str) -> Self {
        let name = identifier(title);
        let paths = top.map(|id| (id, name.clone())).into_iter().collect();
        let mut names = Self {
            taken: HashSet::from([name.clone()]),
            top: name,
            paths,
            events: HashMap::new(),
            taken_events: HashSet::new(),
        };
        for node in tree.descendants(top).filter(|node| is_state(node)) {
            if node.parent == top || node.parent.is_some_and(|it| names.paths.contains_key(&it)) {
                let path = names.fresh(names.path_of(node.parent).to_owned(), &node.title());
                names.paths.insert(node.id, path);
            }
        }
        names
    }

    /// The path of a new state inside another.
    pub(super) fn fresh(&mut self, parent: String, title: &str) -> String {
        unused(&mut self.taken, format!("{parent}.{}", identifier(title)))
    }

    pub(super) fn path_of(&self, id: Option<NodeId>) -> &str {
        id.and_then(|id| self.paths.get(&id)).unwrap_or(&self.top)
    }

    /// The path of an event. One whose name is no path of states belongs to the top state.
    pub(super) fn event(&mut self, name: &str) -> String {
        if let Some(path) = self.events.get(name) {
            return path.clone();
        }
        let is_path = |path: &String| {
            path.rsplit_once('.')
                .is_some_and(|(state, own)| self.taken.contains(state) && identifier(own) == own)
        };
        let repeats_top = self.taken.contains(&format!("{0}.{0}", self.top));
        let whole = Some(name.to_owned()).filter(|_| repeats_top);
        let path = whole.into_iter().chain([format!("{}.{name}", self.top)]).find(is_path);
        let path = unused(
            &mut self.taken_events,
            path.unwrap_or_else(|| format!("{}.{}", self.top, identifier(name))),
        );
        self.events.insert(name.to_owned(), path.clone());
        path
    }
}

fn unused(taken: &mut HashSet<String>, stem: String) -> String {
    let numbered = (2..).map(|number| format!("{stem}_{number}"));
    let name = [stem.clone()]
        .into_iter()
        .chain(numbered)
        .find(|it| !taken.contains(it))
        .unwrap_or(stem.clone());
    taken.insert(name.clone());
    name
}

pub(super) fn last_name(path: &str) -> &str {
    path.rsplit('.').next().unwrap_or(path)
}

/// An event is named by the path of its state, so it is renamed with that state.
pub(super) fn rename_events([old, new]: [Document; 2]) -> [Document; 2] {
    // Paths start below the top state.
    let path = |document: &Document, id: NodeId| {
        let lineage = [&document[id]].into_iter().chain(document.ancestors(id));
        lineage
            .filter(|it| it.parent.is_some())
            .fold(String::new(), |path, it| format!("{}.{path}", it.name))
    };
    let is_plain =
        |path: &String| path.chars().all(|it| it.is_ascii_alphanumeric() || "_.".contains(it));
    let kept = old.nodes().filter(|it| is_state(it) && new.node(it.id).is_some());
    let paths = kept.map(|it| (path(&old, it.id), path(&new, it.id)));
    let paths: HashMap<String, String> =
        paths.filter(|it| it.0 != it.1 && is_plain(&it.1)).collect();
    let renamed = |label: &str| {
        let event = label.trim_start_matches(['!', ' ']).split([' ', '[', '/']).next()?;
        let state = &event[..=event.rfind('.')?];
        Some(label.replacen(state, paths.get(state)?, 1))
    };
    [&old, &new].map(|document| {
        let mut document = document
            .revised(|_| None, |it| Some(Arrow { label: renamed(&it.label)?, ..it.clone() }));
        let rename = |event: &mut String| *event = renamed(event).unwrap_or(event.clone());
        let settings = document.settings().clone().with(|it| it.events.iter_mut().for_each(rename));
        document.apply(Edit::SetSettings(Box::new(settings))).expect("any settings are allowed");
        document
    })
}
