//! Writes the comments that hold what a text would otherwise not give back: positions, looks, and
//! kinds that its format lacks.

use std::collections::{HashMap, HashSet};

use harelkit_import::stored::{self, EXTRAS, Entry, LAYOUT, SETTINGS};
use harelkit_import::{Options, plantuml, read_like};
use harelkit_model::remainder::{fields_of, tidy};
use harelkit_model::{
    Arrow, ArrowKind, Diagnostic, Document, Element, LabelPlace, Node, NodeId, NodeKind, Route,
    Source, codes,
};
use indexmap::IndexMap;
use kurbo::Rect;
use serde_json::{Map, Value as Json};

use super::pairs::Pairs;
use super::patch::Done;
use super::{Saved, Syntax, positions, source_of, written};
use crate::Request;
use crate::splices::Splices;

/// New entries are put on one line until it is this long.
const LINE_WIDTH: usize = 140;

/// By tag and key.
type Entries = IndexMap<(&'static str, String), Json>;

/// A new file with its positions in these comments. `None` if it does not read back as the document.
pub(super) fn write_afresh(syntax: &Syntax, request: &Request<'_>) -> Option<Saved> {
    let document = request.document;
    document.nodes().any(Node::is_placed).then_some(())?;
    let unplaced = positions::unplaced(document);
    let (text, diagnostics) =
        written(syntax.write, &Request { document: &unplaced, ..*request }).ok()?;
    let name = format!("new.{}", syntax.extension);
    let read = harelkit_import::read(&name, text.clone().into(), Options::default()).ok()?.document;
    let pairs = Pairs::of(document, &read, true);
    let source =
        read.source().filter(|it| pairs.is_complete(document, &read) && !is_bare_flohsm(it))?;
    let mut entries = entries(document, &read, &pairs);
    entries.retain(|key, _| key.0 == LAYOUT);
    Some((with_comments(source, &text, "", entries), diagnostics))
}

/// Replaces these comments in `patched`, which came from `original`, so that it gives `document`.
/// `read` is what `patched` gives as it is.
pub(super) fn complete(
    syntax: &Syntax,
    source: &Source,
    original: &str,
    (patched, read): (String, Document),
    document: &Document,
) -> Done<Saved> {
    let mut removals = Splices::default();
    stored::lines(source.format, &patched).into_iter().for_each(|it| removals.replace(it.span, ""));
    let mut text = removals.apply(&patched, 0..patched.len());
    let read_again = |text: &str| {
        read_like(source, text.to_owned(), None).map(|it| it.document).map_err(|it| it.message)
    };
    let mut read = if removals.is_empty() { read } else { read_again(&text)? };
    let mut entries = needed_entries(source, original, &read, document)?;
    // Release 0.1 had a comment for each element. They go once a position has changed.
    if let Some(start) =
        syntax.old_comment.filter(|it| text.contains(it) && entries.keys().any(|it| it.0 == LAYOUT))
    {
        let has_place = |line: &str| {
            ["\"box\":", "\"route\":", "\"label\":{"].iter().any(|it| line.contains(it))
        };
        let is_old = |line: &str| {
            line.starts_with(start) && has_place(line) || line == plantuml::names::HEADING
        };
        let stripped: String = text.split_inclusive('\n').filter(|it| !is_old(it.trim())).collect();
        if let Ok(without) = read_again(&stripped)
            && let Ok(needed) = needed_entries(source, original, &without, document)
        {
            (text, read, entries) = (stripped, without, needed);
        }
    }
    if is_bare_flohsm(source) && !entries.is_empty() {
        let message =
            "a FloHsm file has no place for positions, looks and settings, so they are left out";
        return Ok((text, vec![Diagnostic::warning(codes::NOT_KEPT, message)]));
    }
    Ok((with_comments(source_of(&read)?, &text, original, entries), Vec::new()))
}

fn is_bare_flohsm(source: &Source) -> bool {
    source.dialect == Some("flohsm") && source.map.top_level.start == 0
}

/// What has to be stored in a text that gives `read`, for it to give the document.
fn needed_entries(
    source: &Source,
    original: &str,
    read: &Document,
    document: &Document,
) -> Done<Entries> {
    let pairs = Pairs::of(document, read, false);
    if !pairs.is_complete(document, read) || source_of(read)?.dialect != source.dialect {
        return Err("the edits cannot be made in place".to_owned());
    }
    let mut entries = entries(document, read, &pairs);
    let mut own = fields_of(document.settings());
    let mut implied = fields_of(read.settings());
    // A reader lists the events that its file declares, and an edit may have used one up.
    if document.settings().events == source.as_read.settings().events
        && !original.contains("\"events\":")
    {
        [&mut own, &mut implied].into_iter().for_each(|it| drop(it.shift_remove("events")));
    }
    let dropped =
        implied.keys().filter(|it| !own.contains_key(*it)).map(|it| (it.clone(), Json::Null));
    let changed = own
        .iter()
        .filter(|it| implied.get(it.0) != Some(it.1))
        .map(|it| (it.0.clone(), it.1.clone()));
    let settings: Map<String, Json> = changed.chain(dropped).collect();
    entries
        .extend((!settings.is_empty()).then(|| ((EXTRAS, SETTINGS.to_owned()), settings.into())));
    Ok(entries)
}

fn entries(document: &Document, read: &Document, pairs: &Pairs) -> Entries {
    let keys: HashMap<Element, String> = stored::keys(read).into_iter().collect();
    let read_starts = implied_starts(read);
    let starts: HashSet<NodeId> = implied_starts(document)
        .into_iter()
        .filter(|it| !read_starts.contains(&pairs.nodes[it]))
        .collect();
    let of_node = |node: &Node| {
        let pair = pairs.nodes[&node.id];
        (Element::from(pair), node_entries(node, &read[pair], starts.contains(&node.id)))
    };
    let nodes: Vec<_> = document.nodes().map(of_node).collect();
    let has_boxes = nodes.iter().any(|it| it.1[0].bounds.is_some());
    let arrows = document.arrows().map(|arrow| {
        let pair = pairs.arrows[&arrow.id];
        (pair.into(), arrow_entries(arrow, &read[pair], has_boxes))
    });
    let mut entries = Entries::new();
    for (element, both) in nodes.into_iter().chain(arrows) {
        for (tag, entry) in
            [LAYOUT, EXTRAS].into_iter().zip(both).filter(|it| it.1 != Entry::default())
        {
            let mut json = entry.to_json();
            tidy(&mut json);
            entries.insert((tag, keys[&element].clone()), json);
        }
    }
    entries
}

/// The states that a machine or a region starts in only because they come first.
fn implied_starts(document: &Document) -> HashSet<NodeId> {
    let tree = document.tree();
    let entered: HashSet<NodeId> =
        document.arrows().filter(|it| it.kind != ArrowKind::Link).map(|it| it.target).collect();
    let is_whole = |it: &&Node| {
        matches!(it.kind, NodeKind::Region | NodeKind::Machine)
            || it.parent.is_some_and(|it| document[it].kind == NodeKind::Parallel)
    };
    let start = |parent| {
        let children = tree.children(parent);
        let states =
            || children.iter().filter(|it| matches!(it.kind, NodeKind::State | NodeKind::Parallel));
        let first = states().find(|it| !entered.contains(&it.id)).or(states().next());
        first
            .map(|it| it.id)
            .filter(|_| !children.iter().any(|it| it.starts || it.kind == NodeKind::Initial))
    };
    document
        .nodes()
        .filter(is_whole)
        .map(|it| Some(it.id))
        .chain([None])
        .filter_map(start)
        .collect()
}

fn if_other<T: Clone + PartialEq>(own: &T, read: &T) -> Option<T> {
    (own != read).then(|| own.clone())
}

/// Numbers are stored with two decimals.
fn is_near(one: &[f64], other: &[f64]) -> bool {
    one.len() == other.len() && one.iter().zip(other).all(|(one, other)| (one - other).abs() < 0.02)
}

/// Those of layout, and of the rest.
fn node_entries(node: &Node, read: &Node, is_implied_start: bool) -> [Entry; 2] {
    let numbers = |it: Rect| [it.x0, it.y0, it.width(), it.height()];
    let boxes = |it: &Node| {
        [Some(it.bounds), it.folded].into_iter().flatten().flat_map(numbers).collect::<Vec<_>>()
    };
    let mut layout = Entry { style: if_other(&node.style, &read.style), ..Entry::default() };
    if node.is_placed() && !is_near(&boxes(node), &boxes(read)) {
        (layout.bounds, layout.folded) = (Some(numbers(node.bounds)), node.folded.map(numbers));
    }
    let extras = Entry {
        kind: if_other(&node.kind, &read.kind),
        unnamed: (node.name.is_empty() && !read.name.is_empty()).then_some(true),
        starts: if_other(&(node.starts || is_implied_start), &read.starts),
        silenced: if_other(&node.silenced, &read.silenced),
        ..Entry::default()
    };
    [layout, extras]
}

fn arrow_entries(arrow: &Arrow, read: &Arrow, has_boxes: bool) -> [Entry; 2] {
    let path = |it: &Route| {
        let points = [it.source_offset].into_iter().chain(it.bends.iter().map(|it| it.to_vec2()));
        points.chain([it.target_offset]).flat_map(|it| [it.x, it.y]).collect::<Vec<_>>()
    };
    let label = |it: Option<LabelPlace>| {
        it.map_or(Vec::new(), |it| vec![it.along, it.offset.x, it.offset.y])
    };
    let mut layout = Entry {
        label: Some(label(arrow.label_place)).filter(|it| !is_near(it, &label(read.label_place))),
        captions: if_other(&arrow.captions, &read.captions),
        line: if_other(&arrow.style, &read.style),
        ..Entry::default()
    };
    let implied = stored::implied_route(read, has_boxes);
    if arrow.route.shape != implied.shape || !is_near(&path(&arrow.route), &path(&implied)) {
        (layout.shape, layout.path) =
            (if_other(&arrow.route.shape, &Default::default()), Some(path(&arrow.route)));
    }
    let extras = Entry {
        transition: if_other(&arrow.kind, &read.kind),
        silenced: if_other(&arrow.silenced, &read.silenced),
        ..Entry::default()
    };
    [layout, extras]
}

/// Each entry stays on the line that it has in `original`, so that a move changes few lines.
/// `source` is that of `text`.
fn with_comments(source: &Source, text: &str, original: &str, mut entries: Entries) -> String {
    let Some([open, close]) = stored::comment_marks(source.format) else { return text.to_owned() };
    let spell = |key: &str, value: &Json| format!("{}:{value}", Json::from(key));
    let mut lines: Vec<(&str, String)> = Vec::new();
    let mut kept = HashSet::new();
    for line in stored::lines(source.format, original) {
        let keys = serde_json::from_str::<Map<String, Json>>(line.json)
            .unwrap_or_default()
            .into_iter()
            .map(|it| (line.tag, it.0));
        let keys: Vec<_> =
            keys.filter(|it| entries.contains_key(it) && kept.insert(it.clone())).collect();
        lines.push((
            line.tag,
            keys.iter().map(|it| spell(&it.1, &entries[it])).collect::<Vec<_>>().join(","),
        ));
    }
    entries.retain(|key, _| !kept.contains(key));
    entries.sort_by_cached_key(|key, _| key.0);
    for ((tag, key), value) in &entries {
        let entry = spell(key, value);
        match lines
            .last_mut()
            .filter(|it| it.0 == *tag && !it.1.is_empty() && it.1.len() + entry.len() < LINE_WIDTH)
        {
            Some(line) => line.1.extend([",", &entry]),
            None => lines.push((tag, entry)),
        }
    }
    let place = source.map.comment_place;
    let indented = text[..place].trim_end_matches([' ', '\t']);
    let starts_line = indented.is_empty() || indented.ends_with('\n');
    let place = if starts_line { indented.len() } else { place };
    // Neither XML nor Mermaid takes these in a comment.
    let safe = |json: &str| json.replace("--", "-\\u002d").replace("%%", "%\\u0025");
    let lines = lines.iter().filter(|it| !it.1.is_empty());
    let first = source
        .map
        .statements
        .iter()
        .find(|it| !it.is_inline)
        .map_or("", |it| &text[..it.span.start]);
    let indentation =
        first.rsplit('\n').next().filter(|it| it.trim().is_empty()).unwrap_or_default();
    let comments: String = lines
        .map(|(tag, json)| format!("{indentation}{open} {tag} {{{}}}{close}\n", safe(json)))
        .collect();
    let line_break = if starts_line || comments.is_empty() { "" } else { "\n" };
    [&text[..place], line_break, &comments, &text[place..]].concat()
}
