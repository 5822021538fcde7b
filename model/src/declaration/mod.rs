//! The notes that declare a machine's data, and the grammar of their lines.
//!
//! Every name in a parsed declaration is a slice of the note's text.

mod editing;
mod grammar;
mod vocabulary;

pub use editing::{add, change, replace};
pub use grammar::{Declaration, Form, Parameter, parse};
pub use vocabulary::Vocabulary;

use crate::{Document, Node, NodeId, NodeKind, label};

/// The first line of such a note.
pub const HEADING: &str = "declarations";

/// What follows the heading, if the node is a note with declarations.
fn text_of(node: &Node) -> Option<&str> {
    let text = node.name.trim_start();
    let (first, rest) = text.split_at(text.find('\n').unwrap_or(text.len()));
    let is_heading = || first.trim_end().trim_end_matches(':').eq_ignore_ascii_case(HEADING);
    (node.kind == NodeKind::Note && is_heading()).then_some(rest)
}

pub fn is_note(node: &Node) -> bool {
    text_of(node).is_some()
}

/// The notes that apply to the machine in a frame: those inside it, and those outside all frames.
/// Without a frame, all of them.
pub fn notes(document: &Document, frame: Option<NodeId>) -> impl Iterator<Item = &Node> {
    document.nodes().filter(|it| is_note(it)).filter(move |note| {
        let own = document.ancestors(note.id).filter(|it| it.kind == NodeKind::Machine).last();
        frame.is_none() || own.is_none_or(|own| Some(own.id) == frame)
    })
}

/// The text of each declaration in a note, without remarks. One goes on over several lines while a
/// bracket is open.
pub fn lines(note: &Node) -> Vec<&str> {
    let text = text_of(note).unwrap_or_default();
    let mask = label::top_level(text);
    let line = |masked: &str| {
        let end = ["#", "/*"].iter().filter_map(|it| masked.find(it)).min();
        let start = label::offset_in(&mask, masked);
        text[start..start + end.unwrap_or(masked.len())].trim().trim_end_matches(';').trim_end()
    };
    mask.split('\n').map(line).filter(|it| !it.is_empty() && !it.starts_with("//")).collect()
}
