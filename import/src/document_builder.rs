//! Collects nodes and arrows during import, for formats whose arrows have no ids and which store
//! the remainder (the data that they have no syntax for) in comments at the end of the file.

use std::collections::HashMap;

use harelkit_model::hints::Hints;
use harelkit_model::remainder::{ArrowRemainder, NodeRemainder, decode};
use harelkit_model::source_map::SourceMap;
use harelkit_model::{
    Arrow, ArrowId, Diagnostic, Document, Element, Node, NodeId, NodeKind, Settings, codes,
    fold_space,
};
use indexmap::IndexMap;
use indexmap::map::Entry;

use crate::Reading;

/// The id of an arrow or a note: the `number`th of those with the same ends.
pub fn counted_id(one: &str, other: &str, number: usize) -> String {
    if number == 1 { format!("{one}>{other}") } else { format!("{one}>{other}>{number}") }
}

#[derive(Default)]
pub(crate) struct DocumentBuilder {
    pub(crate) settings: Settings,
    pub(crate) nodes: IndexMap<NodeId, Node>,
    pub(crate) arrows: IndexMap<ArrowId, Arrow>,
    pub(crate) lines: HashMap<Element, u32>,
    pub(crate) map: SourceMap,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) hints: Hints,
    counts: HashMap<(NodeId, NodeId), usize>,
}

impl DocumentBuilder {
    /// The id of the next thing with these ends.
    pub(crate) fn counted_id(&mut self, one: NodeId, other: NodeId) -> String {
        let count = self.counts.entry((one, other)).or_default();
        *count += 1;
        counted_id(one.as_str(), other.as_str(), *count)
    }

    pub(crate) fn add_node(&mut self, node: Node, line: u32) -> Result<&mut Node, Diagnostic> {
        let Entry::Vacant(place) = self.nodes.entry(node.id) else {
            let message = format!("the state `{}` is declared twice", node.id);
            return Err(Diagnostic::error(codes::SYNTAX, message));
        };
        self.lines.insert(node.id.into(), line);
        Ok(place.insert(node))
    }

    /// For a machine without nesting, which knows its states by name and starts in the first.
    pub(crate) fn add_flat_state(
        &mut self,
        name: &str,
        line: u32,
    ) -> Result<&mut Node, Diagnostic> {
        let name = fold_space(name);
        if name.is_empty() {
            return Err(Diagnostic::error(codes::SYNTAX, "this state has no name"));
        }
        let node = Node::new(NodeId::new(&name), NodeKind::State, name);
        self.add_node(Node { starts: self.nodes.is_empty(), ..node }, line)
    }

    pub(crate) fn declared_state(&self, name: &str) -> Result<NodeId, Diagnostic> {
        let id = NodeId::new(&fold_space(name));
        self.nodes.contains_key(&id).then_some(id).ok_or_else(|| {
            Diagnostic::error(codes::UNDECLARED_NAME, format!("no state `{id}` is declared"))
        })
    }

    /// Adds to the note of declarations, which a format without notes only implies.
    pub(crate) fn declare(&mut self, declaration: &str, line: u32) {
        let (id, heading) = (NodeId::new("(declarations)"), harelkit_model::declaration::HEADING);
        let note = self
            .nodes
            .entry(id)
            .or_insert_with(|| Node::new(id, harelkit_model::NodeKind::Note, heading));
        note.name.extend(["\n", declaration]);
        self.lines.entry(id.into()).or_insert(line);
    }

    pub(crate) fn add_to_body(&mut self, id: NodeId, line: &str) {
        let body = &mut self.nodes[&id].body;
        body.extend([if body.is_empty() { "" } else { "\n" }, line]);
    }

    pub(crate) fn add_transition(
        &mut self,
        source: NodeId,
        target: NodeId,
        label: String,
        line: u32,
    ) -> &mut Arrow {
        let mut id = ArrowId::new(&self.counted_id(source, target));
        // Names with `>` in them can spell another arrow's id.
        while self.arrows.contains_key(&id) {
            id = ArrowId::new(&self.counted_id(source, target));
        }
        self.lines.insert(id.into(), line);
        self.arrows.entry(id).or_insert(Arrow::new(id, source, target, label))
    }

    /// `machine`, `node ID` or `arrow ID`, and the JSON after it.
    pub(crate) fn split_remainder(comment: &str) -> Option<(&str, &str)> {
        comment.find(" {").map(|end| comment.split_at(end))
    }

    /// A remainder whose node or arrow has been removed by hand is ignored.
    pub(crate) fn apply_remainder(&mut self, key: &str, json: &str, line: u32) {
        let applied = match key.split_once(' ') {
            Some(("node", id)) => decode(json).map(|it: NodeRemainder| {
                self.nodes.get_mut(&NodeId::new(id)).map(|node| it.apply(node))
            }),
            Some(("arrow", id)) => decode(json).map(|it: ArrowRemainder| {
                self.arrows.get_mut(&ArrowId::new(id)).map(|arrow| it.apply(arrow))
            }),
            _ => decode(json).map(|settings| self.settings = settings).map(Some),
        };
        if let Err(cause) = applied {
            let message =
                format!("this comment of Harelkit's is damaged, and was skipped: {cause}");
            self.diagnostics.push(Diagnostic::warning(codes::REMAINDER, message).at_line(line));
        }
    }

    pub(crate) fn finish(self) -> Result<Reading, Diagnostic> {
        let document =
            Document::assemble(self.settings, self.nodes.into_values(), self.arrows.into_values())?;
        let (diagnostics, lines, map) = (self.diagnostics, self.lines, self.map);
        Ok(Reading { document, diagnostics, lines, map, hints: self.hints, ..Reading::default() })
    }
}
