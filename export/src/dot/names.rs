//! The DOT name of each node: its name in the imported DOT file, or else a readable one derived
//! from the node.

use std::collections::{HashMap, HashSet};

use harelkit_model::{Document, Node, NodeId, fold_space};

/// `as_read` is the document of a DOT source.
pub(super) fn choose(document: &Document, as_read: Option<&Document>) -> HashMap<NodeId, String> {
    // A node that shows its DOT name, and is given another, gets that as its DOT name too.
    let is_old = |node: &&Node| {
        let old = as_read.and_then(|it| it.node(node.id));
        old.is_some_and(|old| old.name == node.name || old.name != node.id.as_str())
    };
    let mut names: HashMap<_, _> =
        document.nodes().filter(is_old).map(|it| (it.id, it.id.to_string())).collect();
    let mut taken: HashSet<String> = names.values().cloned().collect();
    let mut counts: HashMap<String, usize> = HashMap::new();
    for node in document.nodes().filter(|it| !is_old(it)) {
        let wish = wish(document, node);
        let count = counts.entry(wish.clone()).or_insert(1);
        let mut name = wish.clone();
        while !taken.insert(name.clone()) {
            *count += 1;
            name = format!("{wish}_{count}");
        }
        names.insert(node.id, name);
    }
    names
}

fn wish(document: &Document, node: &Node) -> String {
    let own = plain(&node.name);
    if !own.is_empty() {
        return own;
    }
    let kind = node.kind.keyword().replace('-', "_");
    match document.ancestors(node.id).map(|it| plain(&it.name)).find(|it| !it.is_empty()) {
        Some(outer) => format!("{}_{kind}", outer.replace(' ', "_")),
        None => kind,
    }
}

/// Short, and without the characters that mean something to Graphviz in a name.
fn plain(name: &str) -> String {
    let harmless = |it: char| if it.is_control() || "\\&%\"".contains(it) { ' ' } else { it };
    fold_space(&name.chars().map(harmless).take(40).collect::<String>())
}
