//! Times automatic layout on generated machines, beside Graphviz `dot` on the same graphs.

use std::fmt::Write as _;
use std::io::{Seek as _, Write as _};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use harelkit_model::{Arrow, Document, Node, NodeId, Tree};

use crate::machines::{Family, machine};

/// How long `dot` is given, and the most states that it is asked to lay out.
const PATIENCE: Duration = Duration::from_secs(20);
const MAX_FOR_DOT: usize = 1000;

pub(crate) fn run(filter: &str) {
    println!("{:<16}{:>8}{:>12}{:>12}", "machine", "arrows", "harelkit", "dot");
    for states in [30, 300, 1000, 10_000, 50_000] {
        for family in [Family::Nested, Family::Tangled, Family::Deep] {
            let name = format!("{family:?} {states}").to_lowercase();
            if !format!("{name} ").contains(filter) {
                continue;
            }
            let document = machine(family, states);
            let start = Instant::now();
            std::hint::black_box(harelkit_diagram::place_unplaced(&document));
            let ours = seconds(start.elapsed());
            let theirs = (states <= MAX_FOR_DOT).then(|| time_dot(&document).ok()).flatten();
            let (arrows, theirs) = (document.arrows().len(), theirs.unwrap_or("-".into()));
            println!("{name:<16}{arrows:>8}{ours:>12}{theirs:>12}");
        }
    }
}

fn seconds(time: Duration) -> String {
    format!("{:.2} s", time.as_secs_f64())
}

/// An error if `dot` is not installed.
fn time_dot(document: &Document) -> std::io::Result<String> {
    let mut text = String::from("digraph {\nnode [shape=box]\n");
    write_level(&document.tree(), None, &mut text);
    for Arrow { source, target, label, .. } in document.arrows() {
        let _ = writeln!(text, "{source} -> {target} [label={label}]");
    }
    let mut input = tempfile::tempfile()?;
    writeln!(input, "{text}}}")?;
    input.rewind()?;
    let start = Instant::now();
    let mut command = Command::new("dot");
    let mut dot = command.stdin(input).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
    while start.elapsed() < PATIENCE {
        if let Some(status) = dot.try_wait()? {
            return Ok(if status.success() { seconds(start.elapsed()) } else { "failed".into() });
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    dot.kill()?;
    dot.wait()?;
    Ok(format!("> {} s", PATIENCE.as_secs()))
}

/// A composite state is a cluster, with a node in it at which its arrows end.
fn write_level(tree: &Tree<'_>, parent: Option<NodeId>, text: &mut String) {
    for Node { id, name, .. } in tree.children(parent) {
        if tree.children(Some(*id)).is_empty() {
            let _ = writeln!(text, "{id} [label=\"{name}\"]");
        } else {
            let _ = writeln!(text, "subgraph cluster_{id} {{ label=\"{name}\" {id} [shape=point]");
            write_level(tree, Some(*id), text);
            text.push_str("}\n");
        }
    }
}
