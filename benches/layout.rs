//! Times automatic layout on generated machines, beside Graphviz `dot` on the same graphs.
//!
//! `cargo bench --bench layout [FILTER]`

use std::fmt::Write as _;
use std::io::{Seek as _, Write as _};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use harelkit_model::{Arrow, ArrowId, Document, Node, NodeId, NodeKind, Settings, Tree};

/// How long `dot` is given, and the most states that it is asked to lay out.
const PATIENCE: Duration = Duration::from_secs(20);
const MOST_FOR_DOT: usize = 1000;

#[derive(Clone, Copy, Debug)]
enum Family {
    /// Ten children to a state, in a ring with shortcuts. One arrow in ten leaves its parent.
    Nested,
    /// One level, with an arrow to each state and one more between any two.
    Tangled,
    /// Like `Nested`, but in a hundred levels, each inside the one before.
    Deep,
}

fn main() {
    let filter = std::env::args().skip(1).find(|it| !it.starts_with('-')).unwrap_or_default();
    println!("{:<16}{:>8}{:>12}{:>12}", "machine", "arrows", "harelkit", "dot");
    for states in [30, 300, 1000, 10_000, 50_000] {
        for family in [Family::Nested, Family::Tangled, Family::Deep] {
            let name = format!("{family:?} {states}").to_lowercase();
            if !format!("{name} ").contains(&filter) {
                continue;
            }
            let document = machine(family, states);
            let start = Instant::now();
            std::hint::black_box(harelkit_diagram::place_unplaced(&document));
            let ours = seconds(start.elapsed());
            let theirs = (states <= MOST_FOR_DOT).then(|| time_dot(&document).ok()).flatten();
            let (arrows, theirs) = (document.arrows().len(), theirs.unwrap_or("-".into()));
            println!("{name:<16}{arrows:>8}{ours:>12}{theirs:>12}");
        }
    }
}

fn seconds(time: Duration) -> String {
    format!("{:.2} s", time.as_secs_f64())
}

fn machine(family: Family, states: usize) -> Document {
    let mut random = fastrand::Rng::with_seed(1);
    let id = |index: usize| NodeId::new(&format!("s{index}"));
    let siblings = match family {
        Family::Nested => 10,
        Family::Tangled => states,
        Family::Deep => (states / 100).max(5),
    };
    let parent = |index: usize| match family {
        Family::Deep => (index / siblings).checked_sub(1).map(|level| level * siblings),
        _ => (index / siblings).checked_sub(1),
    };
    let nodes = (0..states).map(|index| Node {
        parent: parent(index).map(id),
        starts: index % siblings == 0,
        ..Node::new(id(index), NodeKind::State, format!("State {index}"))
    });
    let mut pairs = Vec::new();
    for index in 0..states {
        let first = index - index % siblings;
        let sibling = first + random.usize(..siblings);
        match family {
            Family::Tangled => {
                pairs.extend([(random.usize(..index.max(1)), index), (index, sibling)])
            }
            _ => {
                pairs.push((index, first + (index + 1) % siblings));
                match random.usize(..10) {
                    0 => pairs.push((index, sibling.saturating_sub(siblings))),
                    1..5 => pairs.push((index, sibling)),
                    _ => {}
                }
            }
        }
    }
    let arrows = pairs.into_iter().enumerate().map(|(index, (from, to))| {
        let label = format!("event{}", index % 40);
        Arrow::new(ArrowId::new(&format!("e{index}")), id(from), id(to), label)
    });
    Document::assemble(Settings::default(), nodes, arrows).expect("the machine is well formed")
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
