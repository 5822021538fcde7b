//! A drawing that is being read from a format whose arrows have no ids, and which keeps the
//! remainder in comments at its end.

use std::collections::HashMap;

use harelkit_model::remainder::{ArrowRemainder, NodeRemainder, decode};
use harelkit_model::{Arrow, ArrowId, Diagnostic, Document, Element, Node, NodeId, Settings};
use indexmap::IndexMap;

use crate::Reading;

/// The id of an arrow or a note: the `number`th of those with the same ends.
pub fn counted_id(one: &str, other: &str, number: usize) -> String {
    if number == 1 { format!("{one}>{other}") } else { format!("{one}>{other}>{number}") }
}

#[derive(Default)]
pub(crate) struct Parts {
    pub(crate) settings: Settings,
    pub(crate) nodes: IndexMap<NodeId, Node>,
    pub(crate) arrows: IndexMap<ArrowId, Arrow>,
    pub(crate) lines: HashMap<Element, u32>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    counts: HashMap<(NodeId, NodeId), usize>,
}

impl Parts {
    /// The id of the next thing with these ends.
    pub(crate) fn counted_id(&mut self, one: NodeId, other: NodeId) -> String {
        let count = self.counts.entry((one, other)).or_default();
        *count += 1;
        counted_id(one.as_str(), other.as_str(), *count)
    }

    /// `machine`, `node ID` or `arrow ID`, and the JSON after it.
    pub(crate) fn split_remainder(comment: &str) -> Option<(&str, &str)> {
        comment.find(" {").map(|end| comment.split_at(end))
    }

    /// One whose node or arrow has been removed by hand is of no use, and no harm.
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
            self.diagnostics.push(Diagnostic::warning("remainder", message).at_line(line));
        }
    }

    pub(crate) fn finish(self) -> Result<Reading, Diagnostic> {
        let document =
            Document::assemble(self.settings, self.nodes.into_values(), self.arrows.into_values())?;
        Ok(Reading { document, diagnostics: self.diagnostics, dialect: None, lines: self.lines })
    }
}
