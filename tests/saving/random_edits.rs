//! After random edits, a saved file opens as the edited document, and keeps its other lines.
//!
//! `HARELKIT_FILES` names a folder of further diagrams to try.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use fastrand::Rng;
use harelkit::disk;
use harelkit_export::{Request, Target};
use harelkit_import::{Options, source_text};
use harelkit_model::*;

use crate::samples::files;

const FORMATS: [&str; 6] = ["plantuml", "mermaid", "dot", "scxml", "fcstm", "harel"];

/// An edit that a user of the format could make, and the nodes that it touches.
fn random_edit(
    document: &Document,
    random: &mut Rng,
    number: usize,
) -> Option<(Edit, Vec<NodeId>)> {
    let format = document.source()?.format;
    let states: Vec<&Node> = document.nodes().filter(|it| it.kind == NodeKind::State).collect();
    let is_in_order = |it: &&Arrow| {
        it.kind != ArrowKind::Link
            && document[it.source].kind == NodeKind::State
            && (format != "fcstm" || document[it.source].parent.is_some())
    };
    let arrow = random.choice(document.arrows().filter(is_in_order).collect::<Vec<_>>());
    let (state, other) = (*random.choice(&states)?, *random.choice(&states)?);
    // pyfcstm has one top state, and arrows only between siblings.
    let is_free = format != "fcstm";
    let can_join = |one: &Node, other: &Node| {
        outermost(document, one.id) == outermost(document, other.id)
            && (is_free || one.parent == other.parent && one.parent.is_some())
    };
    let name = format!("New{number}");
    Some(match random.u8(..10) {
        0 => (Edit::Rename { node: state.id, name }, vec![state.id]),
        1 if is_free => {
            (Edit::Rename { node: state.id, name: format!("Two words {number}") }, vec![state.id])
        }
        2 => (
            Edit::SetArrow(Box::new(Arrow { label: format!("go{number}"), ..arrow?.clone() })),
            vec![arrow?.source],
        ),
        3 => {
            let parent = if random.bool() { Some(state.id) } else { state.parent };
            let node = Node {
                parent,
                ..Node::new(NodeId::new(&format!("n-{number}")), NodeKind::State, name)
            };
            (is_free || parent.is_some())
                .then_some((Edit::AddNode(Box::new(node)), vec![state.id]))?
        }
        4 if can_join(state, other) => {
            let arrow = Arrow::new(
                ArrowId::new(&format!("e-{number}")),
                state.id,
                other.id,
                format!("go{number}"),
            );
            (Edit::AddArrow(Box::new(arrow)), vec![state.id, other.id])
        }
        5 => (Edit::Delete(vec![arrow?.id.into()]), vec![arrow?.source]),
        6 if is_free || state.parent.is_some() => {
            (Edit::Delete(vec![state.id.into()]), vec![state.id])
        }
        7 if is_free && can_join(state, other) && !document.is_within(other.id, state.id) => {
            (Edit::Reparent { node: state.id, parent: Some(other.id) }, vec![state.id, other.id])
        }
        8 if can_join(&document[arrow?.source], other) => (
            Edit::SetArrow(Box::new(Arrow { target: other.id, ..arrow?.clone() })),
            vec![arrow?.source, other.id],
        ),
        9 => {
            let body = format!("{}\nexit / act{number}", state.body).trim_start().to_owned();
            (Edit::SetBody { node: state.id, body }, vec![state.id])
        }
        _ => return None,
    })
}

/// SCXML wants an initial arrow wherever there are states, and pyfcstm has no node without an arrow.
fn complete_starts(document: &mut Document, touched: &mut HashSet<NodeId>) {
    if !["scxml", "fcstm"].contains(&document.source().unwrap().format) {
        return;
    }
    let ends = |id| document.arrows().filter(move |it| it.source == id || it.target == id);
    let is_astray = |it: &Node| {
        it.kind == NodeKind::Initial
            && ends(it.id).any(|arrow| document[arrow.target].parent != it.parent)
    };
    let is_lone = |it: &Node| {
        matches!(it.kind, NodeKind::Initial | NodeKind::Final)
            && it.name.is_empty()
            && ends(it.id).count() == 0
    };
    let gone: Vec<NodeId> =
        document.nodes().filter(|it| is_lone(it) || is_astray(it)).map(|it| it.id).collect();
    touched.extend(&gone);
    document.apply(Edit::Delete(gone.into_iter().map(Element::from).collect())).unwrap();
    for state in document.clone().nodes().filter(|it| it.kind == NodeKind::State) {
        let is_parallel = state.parent.is_some_and(|it| document[it].kind == NodeKind::Parallel);
        if !is_parallel
            && !document.nodes().any(|it| it.parent == state.parent && it.kind == NodeKind::Initial)
        {
            let start = Node {
                parent: state.parent,
                ..Node::new(document.fresh_node_id(), NodeKind::Initial, "")
            };
            let arrow = Arrow::new(document.fresh_arrow_id(), start.id, state.id, "");
            document.apply(Edit::AddNode(Box::new(start))).unwrap();
            document.apply(Edit::AddArrow(Box::new(arrow))).unwrap();
        }
    }
}

fn outermost(document: &Document, id: NodeId) -> Option<NodeId> {
    document.ancestors(id).find(|it| it.kind == NodeKind::Machine).map(|it| it.id)
}

/// Each node by its path, with its kind, its body and its arrows in order. SCXML and pyfcstm sort
/// the lines of a body.
fn meaning(document: &Document) -> Vec<String> {
    let path = |id: NodeId| {
        // A note on a state goes wherever that does.
        document
            .ancestors(id)
            .filter(|_| document[id].kind != NodeKind::Note)
            .fold(document[id].title(), |path, it| format!("{}/{path}", it.title()))
    };
    // An event of pyfcstm's has the path of its state, and is renamed with that.
    let has_paths = document.source().unwrap().format == "fcstm";
    let label = |it: &Arrow| {
        it.label.rsplit('.').next().filter(|_| has_paths).unwrap_or(&it.label).to_owned()
    };
    let node = |node: &Node| {
        let arrows = document.arrows().filter(|it| it.source == node.id);
        let arrows: Vec<_> = arrows.map(|it| (path(it.target), it.kind, label(it))).collect();
        let mut body: Vec<&str> = node.body.lines().collect();
        body.sort_unstable();
        format!("{} {:?} {body:?} {arrows:?}", path(node.id), node.kind)
    };
    let mut nodes: Vec<String> = document.nodes().map(node).collect();
    nodes.sort();
    nodes
}

/// The text of each arrow that no edit has come near, and each comment that is in no deleted state.
fn untouched<'a>(text: &'a str, edited: &Document, touched: &HashSet<NodeId>) -> Vec<&'a str> {
    let source = edited.source().unwrap();
    let is_near = |id: NodeId| {
        edited.node(id).is_none() || touched.iter().any(|&it| source.as_read.is_within(id, it))
    };
    let statements = &source.map.statements;
    let is_alone = |span| statements.iter().filter(|it| it.span == span).count() == 1;
    let arrows = statements.iter().filter(|it| match it.element {
        Element::Arrow(id) => {
            !is_near(source.as_read[id].source)
                && !is_near(source.as_read[id].target)
                && !it.is_inline
                && is_alone(it.span.clone())
        }
        Element::Node(_) => false,
    });
    let is_comment = |line: &&str| {
        ["'", "%%", "//", "<!--", "# "].iter().any(|it| line.starts_with(it))
            && !line.contains("arelkit")
    };
    let has_deleted = source.as_read.nodes().any(|it| edited.node(it.id).is_none());
    let comments = text.lines().map(str::trim).filter(is_comment).filter(|_| !has_deleted);
    arrows.flat_map(|it| text[it.span.clone()].lines().map(str::trim)).chain(comments).collect()
}

/// False if Harelkit has warned that it writes the whole file anew, or leaves something out.
fn check(path: &Path, read: &Document, seed: u64) -> Result<bool, String> {
    let (mut document, mut random) = (read.clone(), Rng::with_seed(seed));
    let (mut touched, mut log, count) = (HashSet::new(), String::new(), 1 + seed % 4);
    let mut made = 0;
    for number in 0..40 {
        let Some((edit, nodes)) =
            random_edit(&document, &mut random, number).filter(|_| made < count)
        else {
            continue;
        };
        log += &format!("{:.150}\n", format!("{edit:?}"));
        made += u64::from(document.apply(edit).is_ok());
        touched.extend(nodes);
    }
    complete_starts(&mut document, &mut touched);
    let (source, name) = (read.source().unwrap(), disk::file_name(path));
    let mut request = Request::new(&document, &name);
    request.destination = Some(&name);
    let Ok(output) = Target::named(source.format).unwrap().export(&request) else {
        return Ok(false);
    };
    if let Some(warning) = output.diagnostics.iter().find(|it| it.code == codes::REWRITTEN) {
        println!("REWRITTEN {} {seed}: {}\n{log}", path.display(), warning.message);
        return Ok(false);
    }
    let include = |name: &str| std::fs::read(path.with_file_name(name));
    let saved = harelkit_import::read(
        &name,
        output.files[0].bytes.clone(),
        Options::with_neighbours(&include),
    );
    let saved = saved.map_err(|it| format!("{log}{it}"))?.document;
    let (before, after) = (source_text(source), source_text(saved.source().unwrap()));
    let (wanted, found) = (meaning(&document), meaning(&saved));
    if wanted != found && output.diagnostics.iter().any(|it| it.code == codes::NOT_KEPT) {
        return Ok(false);
    } else if wanted != found {
        return Err(format!(
            "{log}{:?}\nis missing from\n{after}",
            wanted.iter().find(|it| !found.contains(it))
        ));
    }
    match untouched(&before, &document, &touched).into_iter().find(|it| !after.contains(it)) {
        Some(line) if output.diagnostics.is_empty() => {
            Err(format!("{log}`{line}` is gone from\n{after}"))
        }
        _ => Ok(true),
    }
}

#[test]
fn a_saved_file_opens_as_edited_and_keeps_its_other_lines() {
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/saving");
    let folder = std::env::var_os("HARELKIT_FILES").map_or(own, PathBuf::from);
    let (mut counts, mut faults) = (BTreeMap::<&str, [usize; 2]>::new(), Vec::new());
    for path in files(&folder) {
        let Ok(read) = disk::open(&path, None, None).map(|it| it.document) else { continue };
        let source = read.source().unwrap();
        if !FORMATS.contains(&source.format)
            || harelkit_import::is_import_only(source)
            || read.nodes().len() > 300
        {
            continue;
        }
        for seed in crate::random::seeds(120) {
            match check(&path, &read, seed) {
                Ok(is_patched) => {
                    counts.entry(source.format).or_default()[usize::from(is_patched)] += 1
                }
                Err(fault) => faults.push(format!("FAULT {} {seed}:\n{fault}", path.display())),
            }
        }
    }
    println!("warned of, and patched: {counts:?}");
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(counts.len() == FORMATS.len() || std::env::var_os("HARELKIT_FILES").is_some());
    assert!(counts.values().all(|[rewritten, patched]| rewritten * 10 < *patched), "{counts:?}");
}
