//! Writes a machine as a flowchart, for the statements that saving puts into one.

use std::collections::{HashMap, HashSet};

use harelkit_import::mermaid::flowchart::BODY_MARK;
use harelkit_model::{ArrowKind, Diagnostic, Document, Node, NodeId, NodeKind, Tree};

use super::escape;
use crate::{Output, Request};

pub(super) fn write(request: &Request<'_>) -> Result<Output, Diagnostic> {
    let (document, mut text) = (request.document, "flowchart TD\n".to_owned());
    let ids = ids(document);
    write_nodes(&document.tree(), None, &ids, &mut text);
    for arrow in document.arrows() {
        let shaft = if arrow.kind == ArrowKind::Link { "---" } else { "-->" };
        let label = if arrow.label.is_empty() {
            String::new()
        } else {
            format!("|{}|", quoted(escape(&arrow.label)))
        };
        text += &format!("    {} {shaft}{label} {}\n", ids[&arrow.source], ids[&arrow.target]);
    }
    Ok(Output::single(request, "mmd", text))
}

/// A node keeps the id that it has in the file, and a new one gets it from its name.
fn ids(document: &Document) -> HashMap<NodeId, String> {
    let is_read =
        |it: &&Node| document.source().is_some_and(|source| source.as_read.node(it.id).is_some());
    let (read, new): (Vec<&Node>, Vec<&Node>) = document.nodes().partition(is_read);
    let mut ids: HashMap<NodeId, String> =
        read.iter().map(|it| (it.id, it.id.to_string())).collect();
    let mut taken: HashSet<String> = ids.values().cloned().chain(["end".to_owned()]).collect();
    for node in new {
        let stem = node.title().replace(|it: char| !it.is_alphanumeric(), "_");
        let mut candidates =
            [stem.clone()].into_iter().chain((2..).map(|it| format!("{stem}{it}")));
        ids.extend(candidates.find(|it| taken.insert(it.clone())).map(|it| (node.id, it)));
    }
    ids
}

fn write_nodes(
    tree: &Tree<'_>,
    parent: Option<NodeId>,
    ids: &HashMap<NodeId, String>,
    text: &mut String,
) {
    for node in tree.children(parent) {
        let (id, name) = (
            &ids[&node.id],
            if node.name.is_empty() { " ".to_owned() } else { escape(&node.name) },
        );
        let shown = quoted(if node.body.is_empty() {
            name
        } else {
            [&name, BODY_MARK, &escape(&node.body)].concat()
        });
        let [open, close] = match node.kind {
            NodeKind::Initial => ["((", "))"],
            NodeKind::Final => ["(((", ")))"],
            NodeKind::Choice => ["{", "}"],
            _ => ["[", "]"],
        };
        if tree.children(Some(node.id)).is_empty() {
            *text += &format!("    {id}{open}{shown}{close}\n");
            continue;
        }
        let mut inside = String::new();
        write_nodes(tree, Some(node.id), ids, &mut inside);
        let inside: String = inside.lines().map(|it| format!("    {it}\n")).collect();
        *text += &format!("    subgraph {id} [{shown}]\n{inside}    end\n");
    }
}

fn quoted(text: String) -> String {
    if text.chars().all(|it| it.is_alphanumeric() || " _,?".contains(it)) {
        text
    } else {
        format!("\"{text}\"")
    }
}
