//! The content of one cell: a state's own reaction to one event, without what it inherits, and its
//! syntax as typed text.

use std::collections::HashMap;

use crate::chart::Decision;
use crate::label::{self, Behaviour};
use crate::{Document, Node, NodeId, NodeKind, Notation, fold_space};

/// A cell, by names that outlast the chart in which it was seen.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub state: NodeId,
    pub event: String,
}

/// One transition of a cell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line {
    /// Without its brackets.
    pub guard: String,
    /// `None` for an internal transition.
    pub target: Option<NodeId>,
    pub actions: String,
}

/// The content of a cell, without what it inherits.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Entry {
    pub lines: Vec<Line>,
    pub refusal: Option<Decision>,
}

/// Why a cell cannot take a text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum EntryError {
    #[error("there is no state `{0}`")]
    UnknownTarget(String),
    #[error("several states are named `{0}`; write its path")]
    AmbiguousTarget(String),
    #[error("{0}")]
    Syntax(&'static str),
    #[error("this document's notation cannot write `{0}` there")]
    Unwritable(String),
}

impl Line {
    pub(super) fn of(
        behaviour: &Behaviour<'_>,
        target: Option<NodeId>,
        notation: Notation,
    ) -> Self {
        let guard = behaviour.guard_text(notation).unwrap_or_default().to_owned();
        Self { guard, target, actions: behaviour.action_text.to_owned() }
    }

    /// What follows the trigger in a label.
    pub(super) fn tail(&self) -> String {
        let guard =
            if self.guard.is_empty() { String::new() } else { format!(" [{}]", self.guard) };
        // Only a slash tells a line of a body from description.
        let has_slash = !self.actions.is_empty() || self.target.is_none();
        let actions = if has_slash { format!(" / {}", self.actions) } else { String::new() };
        format!("{guard}{}", actions.trim_end())
    }

    fn parse(text: &str, targets: &Targets, notation: Notation) -> Result<Self, EntryError> {
        let (guard, rest) = match label::take_guard(text, notation) {
            Some(parts) => parts,
            None if text.starts_with('[') => {
                return Err(EntryError::Syntax("a `[` is never closed"));
            }
            None => ("", text),
        };
        let pointed = ["→", "->"].iter().find_map(|sign| rest.strip_prefix(sign));
        let rest = pointed.unwrap_or(rest).trim();
        let line = |target: Option<NodeId>, end: usize| {
            let actions = rest.get(end + 1..).unwrap_or_default().trim().to_owned();
            Self { guard: guard.to_owned(), target, actions }
        };
        if pointed.is_none() && (rest.is_empty() || rest == "stays" || rest.starts_with('/')) {
            return Ok(line(None, rest.find('/').unwrap_or(rest.len())));
        }
        // A slash may be part of a name or a path, so the longest known one counts.
        for end in [rest.len()].into_iter().chain(rest.rmatch_indices('/').map(|it| it.0)) {
            if let Some(target) = targets.find(&rest[..end])? {
                return Ok(line(Some(target), end));
            }
        }
        match fold_space(rest.split('/').next().unwrap_or_default()) {
            name if name.is_empty() => Err(EntryError::Syntax("name a state after the arrow")),
            name if name.contains(['[', ']']) => {
                Err(EntryError::Syntax("the guard goes first: [guard] Target / actions"))
            }
            name => Err(EntryError::UnknownTarget(name)),
        }
    }

    fn text(&self, targets: &Targets) -> String {
        let parts = [
            ("[", self.guard.as_str(), "]"),
            ("→ ", self.target.map_or("", |it| targets.name(it)), ""),
            ("/ ", &self.actions, ""),
        ];
        let parts = parts.iter().filter(|it| !it.1.is_empty());
        let parts: Vec<_> =
            parts.map(|(open, text, close)| format!("{open}{text}{close}")).collect();
        if parts.is_empty() { "stays".to_owned() } else { parts.join(" ").replace('\n', "\n  ") }
    }
}

impl Entry {
    /// Reads a line for each transition, `[guard] Target / actions`, and `ignore`, `forbid` or `defer`.
    /// A line that starts with two spaces goes on with the one before.
    pub fn parse(text: &str, targets: &Targets, notation: Notation) -> Result<Self, EntryError> {
        let mut entry = Self::default();
        let joined = text.replace('\r', "").replace("\n  ", "\r");
        for line in joined.split('\n').map(|it| it.trim().replace('\r', "\n")) {
            match line.as_str() {
                "" => {}
                "ignore" | "-" => entry.refusal = Some(Decision::Ignore),
                "defer" | "~" => entry.refusal = Some(Decision::Defer),
                "forbid" | "!" => entry.refusal = Some(Decision::Forbid),
                _ => {
                    let mut line = Line::parse(&line, targets, notation)?;
                    // The body is tried before the arrows, so only `else` keeps it last.
                    let follows_arrow = entry.lines.iter().any(|it| it.target.is_some());
                    if line.target.is_none() && line.guard.is_empty() && follows_arrow {
                        line.guard = "else".to_owned();
                    }
                    entry.lines.push(line);
                }
            }
        }
        Ok(entry)
    }

    /// As [`parse`](Self::parse) reads it.
    pub fn text(&self, targets: &Targets) -> String {
        let lines = self.lines.iter().map(|line| line.text(targets));
        lines.chain(self.refusal.map(|it| it.keyword().to_owned())).collect::<Vec<_>>().join("\n")
    }
}

/// The nodes of a machine, each with the shortest name that tells it from the others.
#[derive(Debug, Default)]
pub struct Targets {
    names: indexmap::IndexMap<NodeId, String>,
    by_name: HashMap<String, Vec<NodeId>>,
}

impl Targets {
    pub fn new(document: &Document, machine: Option<NodeId>) -> Self {
        let spellings = |node: &Node| {
            let around = document.ancestors(node.id).take_while(|it| Some(it.id) != machine);
            let mut steps: Vec<String> =
                around.filter(|it| !it.name.is_empty()).map(Node::title).collect();
            let short = match (node.kind, steps.first()) {
                (NodeKind::ShallowHistory, Some(state)) => format!("{state}[H]"),
                (NodeKind::DeepHistory, Some(state)) => format!("{state}[H*]"),
                _ => node.title(),
            };
            steps.reverse();
            steps.push(node.title());
            let by_id = format!("{short} #{}", node.id);
            [short, steps.join("/"), by_id]
        };
        let tree = document.tree();
        let nodes = tree.descendants(machine).filter(|it| it.kind != NodeKind::Note);
        let nodes: Vec<_> = nodes.map(|node| (node.id, spellings(node))).collect();
        let mut by_name: HashMap<String, Vec<NodeId>> = HashMap::new();
        for (id, spelling) in nodes.iter().flat_map(|(id, all)| all.iter().map(move |it| (id, it)))
        {
            let named = by_name.entry(spelling.clone()).or_default();
            if named.last() != Some(id) {
                named.push(*id);
            }
        }
        let unique = |all: [String; 3]| all.into_iter().find(|it| by_name[it].len() == 1);
        let names = nodes.into_iter().filter_map(|(id, all)| Some((id, unique(all)?))).collect();
        Self { names, by_name }
    }

    /// In document order.
    pub fn all(&self) -> impl Iterator<Item = (NodeId, &str)> {
        self.names.iter().map(|(&id, name)| (id, name.as_str()))
    }

    fn name(&self, id: NodeId) -> &str {
        self.names.get(&id).map_or(id.as_str(), String::as_str)
    }

    fn find(&self, name: &str) -> Result<Option<NodeId>, EntryError> {
        let name = fold_space(name);
        match self.by_name.get(&name).map(Vec::as_slice) {
            None => Ok(None),
            Some(&[only]) => Ok(Some(only)),
            Some(_) => Err(EntryError::AmbiguousTarget(name)),
        }
    }
}
