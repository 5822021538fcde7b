//! Guesses what the shapes of a graph mean, when the graph follows no known tool's convention.

use std::collections::{HashMap, HashSet};

use harelkit_model::{ArrowKind, Caption, LabelPlace, NodeId, NodeKind};
use kurbo::Vec2;

use super::drawing::{Drawing, Figure, guess};
use super::graph::Attributes;
use super::{edges, look};

/// The transitions at a node.
#[derive(Clone, Copy, Default)]
struct Degree {
    incoming: usize,
    outgoing: usize,
    /// Outgoing ones that have a trigger.
    triggered: usize,
}

pub(super) fn interpret(drawing: &mut Drawing<'_>) {
    link_notes(drawing);
    edges::join_at_waypoints(drawing);
    read_kinds(drawing);
    read_start_edges(drawing);
    read_frames(drawing);
    mark_start(drawing);
}

fn link_notes(drawing: &mut Drawing<'_>) {
    for line in &mut drawing.lines {
        let is_note = |id| drawing.figures[&id].attributes.text("shape") == "note";
        let is_plain = line.arrow.label.is_empty()
            && (line.attributes.text("arrowhead") == "none"
                || !line.attributes.text("style").is_empty());
        if is_plain && (is_note(line.arrow.source) || is_note(line.arrow.target)) {
            line.arrow.kind = ArrowKind::Link;
        }
    }
}

fn degrees(drawing: &Drawing<'_>) -> HashMap<NodeId, Degree> {
    let mut degrees: HashMap<_, _> =
        drawing.figures.keys().map(|&id| (id, Degree::default())).collect();
    for arrow in drawing.lines.iter().map(|it| &it.arrow).filter(|it| it.kind != ArrowKind::Link) {
        degrees.entry(arrow.target).or_default().incoming += 1;
        let source = degrees.entry(arrow.source).or_default();
        source.outgoing += 1;
        source.triggered +=
            usize::from(!arrow.label.is_empty() && !arrow.label.starts_with(['[', '/']));
    }
    degrees
}

fn read_kinds(drawing: &mut Drawing<'_>) {
    let degrees = degrees(drawing);
    let vertices = || drawing.figures.values().filter(|it| !it.is_cluster);
    // Where most states have no outline, the lack of one says nothing.
    let outlines_matter =
        vertices().filter(|it| is_bare(it.attributes)).count() * 2 <= vertices().count();
    let mut kinds: Vec<_> = vertices()
        .filter_map(|it| Some((it.node.id, kind_of(it, degrees[&it.node.id], outlines_matter)?)))
        .collect();
    // Of several starts in one state, those that show some other word are labels of the drawing.
    let is_plain_start = |figure: &Figure| is_mark(figure) || is_start_word(&figure.node.name);
    let starts =
        kinds.iter().filter(|it| it.1.0 == NodeKind::Initial).map(|it| &drawing.figures[&it.0]);
    let mut started: HashSet<_> =
        starts.filter(|it| is_plain_start(it)).map(|it| it.node.parent).collect();
    kinds.retain(|(id, (kind, _))| {
        let figure = &drawing.figures[id];
        *kind != NodeKind::Initial || is_plain_start(figure) || started.insert(figure.node.parent)
    });
    for (id, (kind, reason)) in kinds {
        let figure = &mut drawing.figures[&id];
        if kind.is_history() || (is_mark(figure) && kind != NodeKind::Note) {
            figure.node.name.clear();
        }
        if kind == NodeKind::Note && !figure.node.body.is_empty() {
            figure.node.name += &format!("\n{}", std::mem::take(&mut figure.node.body));
        }
        figure.node.kind = kind;
        drawing.diagnostics.push(guess(id, format!("`{id}` is read as {reason}")));
    }
}

fn kind_of(
    figure: &Figure<'_>,
    degree: Degree,
    outlines_matter: bool,
) -> Option<(NodeKind, &'static str)> {
    let (attributes, name) = (figure.attributes, figure.node.name.as_str());
    let shape = attributes.text("shape");
    let is_text = is_bare(attributes) && outlines_matter;
    let is_double = shape.starts_with("double") || attributes.number("peripheries") >= Some(2.0);
    let is_legend = matches!(figure.node.id.as_str().to_lowercase().as_str(), "title" | "legend");
    let is_bar = is_mark(figure) && matches!(shape, "box" | "rect" | "rectangle");
    if let Some(kind) = look::stated_kind(attributes) {
        return Some((kind, "what its class names"));
    }
    Some(match (degree.incoming, degree.outgoing) {
        (0, 0) if is_text || is_legend || shape == "note" || is_mark(figure) => {
            (NodeKind::Note, "a note, since no transition touches it")
        }
        (0, 1..) if is_mark(figure) => {
            (NodeKind::Initial, "the start, since it is a mark that edges only leave")
        }
        (0, 1) if is_text && (degree.triggered == 0 || is_start_word(name)) => {
            (NodeKind::Initial, "the start, since it is bare text that one edge leaves")
        }
        (_, 0 | 1) if name == "H*" => (NodeKind::DeepHistory, "deep history, by its label"),
        (_, 0 | 1) if name == "H" && figure.node.parent.is_some() && degree.triggered == 0 => {
            (NodeKind::ShallowHistory, "history, by its label")
        }
        (1.., 0) if is_double || shape == "Msquare" || is_mark(figure) => {
            (NodeKind::Final, "a final state, by its shape and since nothing leaves it")
        }
        _ if degree.triggered > 0 => return None,
        (1, 2..) if is_bar => {
            (NodeKind::Fork, "a fork, since it is a bar that several edges leave")
        }
        (2.., 1) if is_bar => {
            (NodeKind::Join, "a join, since it is a bar that several edges enter")
        }
        (1.., 1..) if shape == "diamond" || is_mark(figure) => {
            (NodeKind::Choice, "a choice, by its shape and since no event leaves it")
        }
        _ => return None,
    })
}

/// Without an outline, not even that of a table.
fn is_bare(attributes: &Attributes) -> bool {
    let is_table = attributes
        .0
        .get("label")
        .is_some_and(|it| it.is_html && it.text.to_lowercase().contains("<table"));
    !is_table && matches!(attributes.text("shape"), "none" | "plaintext" | "plain")
}

/// Whether it shows no text: a dot, a bar, or nothing at all.
fn is_mark(figure: &Figure<'_>) -> bool {
    let attributes = figure.attributes;
    let is_black = attributes.lists("style", "filled")
        && ["fillcolor", "color"]
            .map(|it| attributes.text(it))
            .into_iter()
            .find(|it| !it.is_empty())
            .is_some_and(|it| matches!(it, "black" | "#000000"));
    let is_small =
        ["width", "height"].iter().any(|it| attributes.number(it).is_some_and(|size| size <= 0.3));
    attributes.is_invisible()
        || attributes.text("shape") == "point"
        || (figure.node.name.is_empty()
            && (is_bare(attributes)
                || is_black
                || is_small
                || figure.node.id.as_str().trim().is_empty()))
        || (is_black && is_small && attributes.text("fontcolor").is_empty())
}

fn is_start_word(text: &str) -> bool {
    let word = text.trim_matches(|it: char| !it.is_alphabetic()).to_lowercase();
    matches!(word.as_str(), "start" | "init" | "initial" | "begin" | "entry" | "in")
}

/// A bare edge from a cluster's anchor points at its first state; "start" on a start is no event.
fn read_start_edges(drawing: &mut Drawing<'_>) {
    for mut line in std::mem::take(&mut drawing.lines) {
        let arrow = &mut line.arrow;
        let source = drawing.figures[&arrow.source].node.kind;
        let target = &mut drawing.figures[&arrow.target].node;
        let is_bare = arrow.label.is_empty() && arrow.kind == ArrowKind::External;
        if is_bare && target.parent == Some(arrow.source) && target.kind == NodeKind::State {
            target.starts = true;
            let message = "this is read as the initial state, since a bare edge from its cluster points at it";
            drawing.diagnostics.push(guess(target.id, message));
            continue;
        }
        if source == NodeKind::Initial && is_start_word(&arrow.label) {
            let place = LabelPlace { along: 0.5, offset: Vec2::new(0.0, -10.0) };
            arrow.captions.push(Caption { text: std::mem::take(&mut arrow.label), place });
            drawing.diagnostics.push(guess(
                arrow.id,
                "the word on this start arrow is read as a caption, not as an event",
            ));
        }
        drawing.lines.push(line);
    }
}

/// Sibling clusters that no transition connects are machines at the top, and regions if dashed
/// or dotted.
fn read_frames(drawing: &mut Drawing<'_>) {
    let mut connected = HashSet::new();
    for arrow in drawing.lines.iter().map(|it| &it.arrow).filter(|it| it.kind != ArrowKind::Link) {
        let [from, to] =
            [arrow.source, arrow.target].map(|end| drawing.lineage(end).collect::<Vec<_>>());
        if let Some((outer, _)) =
            from.iter().rev().zip(to.iter().rev()).find(|(one, other)| one != other)
        {
            connected.insert(drawing.figures[outer].node.parent);
        } else if from.len().min(to.len()) == 1 {
            connected.insert(None);
        }
    }
    let mut families: indexmap::IndexMap<_, Vec<&Figure>> = indexmap::IndexMap::new();
    for figure in drawing.figures.values().filter(|it| it.node.kind != NodeKind::Note) {
        families.entry(figure.node.parent).or_default().push(figure);
    }
    families.retain(|parent, children| {
        children.len() > 1 && !connected.contains(parent) && children.iter().all(|it| it.is_cluster)
    });
    let mut kinds = Vec::new();
    for (parent, children) in families {
        match parent {
            None => kinds.extend(children.iter().map(|it| {
                (it.node.id, NodeKind::Machine, "a machine of its own, since no edge leaves it")
            })),
            Some(parent) if children.iter().all(|it| it.attributes.is_dashed_or_dotted()) => {
                kinds.push((
                    parent,
                    NodeKind::Parallel,
                    "parallel, since it holds only dashed or dotted clusters",
                ));
            }
            Some(_) => {}
        }
    }
    let clusters = drawing.figures.values().filter(|it| it.is_cluster);
    kinds.extend(clusters.filter_map(|it| {
        let kind = look::stated_kind(it.attributes).filter(|&kind| kind == NodeKind::Parallel)?;
        Some((it.node.id, kind, "parallel, by its class"))
    }));
    for (id, kind, reason) in kinds {
        if std::mem::replace(&mut drawing.figures[&id].node.kind, kind) != kind {
            drawing.diagnostics.push(guess(id, format!("this cluster is read as {reason}")));
        }
    }
}

/// Without a start node, the one state that is named or drawn unlike the others is the first.
fn mark_start(drawing: &mut Drawing<'_>) {
    let has_start = |it: &Figure| {
        it.node.kind == NodeKind::Machine
            || (it.node.kind == NodeKind::Initial && it.node.parent.is_none())
    };
    if drawing.figures.values().any(has_start) {
        return;
    }
    type Sign = (fn(&Figure<'_>) -> bool, &'static str);
    let signs: [Sign; 5] = [
        (|it| matches!(it.attributes.text("shape"), "Mdiamond" | "Mcircle"), "its shape"),
        (|it| is_start_word(&it.node.name), "its name"),
        (|it| it.attributes.lists("style", "filled"), "being the only filled one"),
        (|it| it.attributes.lists("style", "bold"), "being the only bold one"),
        (|it| it.attributes.text("shape") == "doublecircle", "being the only double circle"),
    ];
    let degrees = degrees(drawing);
    let states =
        || drawing.figures.values().filter(|it| it.node.kind == NodeKind::State && !it.is_cluster);
    let transitions =
        drawing.lines.iter().map(|it| &it.arrow).filter(|it| it.kind != ArrowKind::Link);
    let entered: HashSet<NodeId> =
        transitions.filter(|it| it.source != it.target).map(|it| it.target).collect();
    let is_entrance =
        |it: &&Figure| !entered.contains(&it.node.id) && degrees[&it.node.id].outgoing > 0;
    let has_entrance = states().any(|it| is_entrance(&it));
    let found = signs.iter().enumerate().find_map(|(rank, (shows, reason))| {
        let [only] = states().filter(|it| shows(it)).collect::<Vec<_>>()[..] else { return None };
        let degree = degrees[&only.node.id];
        // A name or paint has many meanings, and counts for less than a state that nothing else enters.
        let is_likely = rank < 1 || !entered.contains(&only.node.id) || !has_entrance;
        (degree.outgoing > 0 && is_likely).then_some((only.node.id, *reason))
    });
    // The chart would take the first of the top level, which may be a cluster with no start inside.
    let first = states()
        .find(is_entrance)
        .or_else(|| states().find(|it| degrees[&it.node.id].outgoing > 0));
    let is_plain = |it: &&Figure| {
        drawing.figures.values().all(|it| {
            !it.node.starts
                && it.node.kind != NodeKind::Initial
                && it.node.kind != NodeKind::Parallel
        }) && (it.node.parent.is_some() || is_entrance(it))
    };
    let reason =
        if has_entrance { "being the first that no edge enters" } else { "being the first" };
    if let Some((id, reason)) = found.or(first.filter(is_plain).map(|it| (it.node.id, reason))) {
        for outer in drawing.lineage(id).collect::<Vec<_>>() {
            drawing.figures[&outer].node.starts = true;
        }
        drawing
            .diagnostics
            .push(guess(id, format!("`{id}` is read as the initial state, by {reason}")));
    }
}
