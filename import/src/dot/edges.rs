//! Converts edges to arrows: finds the nodes that they connect, their direction and their text.

use std::collections::HashMap;

use harelkit_model::{Arrow, ArrowId, ArrowKind, Caption, Diagnostic, LabelPlace, NodeId, codes};
use kurbo::Vec2;

use super::drawing::{Drawing, Line, guess};
use super::graph::{Attributes, Edge, Graph, Value};
use super::label;
use super::nesting::Nesting;

pub(super) fn read<'a>(graph: &'a Graph, nesting: &Nesting<'_>, drawing: &mut Drawing<'a>) {
    if !graph.is_directed && !graph.edges.is_empty() {
        let message = "this graph has no directions: each edge is read from left to right";
        drawing.diagnostics.push(Diagnostic::warning(codes::UNDIRECTED_GRAPH, message));
    }
    for (index, edge) in graph.edges.iter().enumerate() {
        let (attributes, offset) = (&edge.attributes, edge.offset);
        if attributes.is_invisible() {
            drawing.scaffolding.push((offset, "invisible edges"));
            continue;
        }
        let (mut source, mut target) = ends(edge, nesting, drawing);
        let direction = direction(attributes);
        if direction == "back" {
            (source, target) = (target, source);
        }
        let mut arrow = Arrow::new(ArrowId::new(&format!("e{}", index + 1)), source, target, "");
        read_text(graph, edge, &mut arrow, drawing);
        if direction == "none" && graph.is_directed {
            arrow.kind = ArrowKind::Link;
        } else if attributes.lists("class", "local") {
            arrow.kind = ArrowKind::Local;
        }
        drawing.lines.push(Line { arrow: arrow.clone(), attributes, offset });
        if direction == "both" && source != target {
            let id = ArrowId::new(&format!("{}-back", arrow.id));
            drawing
                .diagnostics
                .push(guess(id, "an edge with two heads is read as an arrow each way"));
            let arrow = Arrow { id, source: target, target: source, ..arrow };
            drawing.lines.push(Line { arrow, attributes, offset });
        }
    }
}

/// An edge's `dir`, where an end that shows no arrowhead does not count.
pub fn direction(attributes: &Attributes) -> &str {
    match attributes.text("dir") {
        "both" if attributes.text("arrowhead") == "none" => "back",
        "both" if !matches!(attributes.text("arrowtail"), "" | "normal") => "forward",
        direction => direction,
    }
}

/// As in Graphviz, an edge stops at a cluster only if it crosses that cluster's border.
fn ends(edge: &Edge, nesting: &Nesting<'_>, drawing: &Drawing<'_>) -> (NodeId, NodeId) {
    let (tail, head) = (nesting.vertices[edge.tail], nesting.vertices[edge.head]);
    let is_loop = edge.attributes.text("ltail") == edge.attributes.text("lhead");
    let clip = |name, end, other| {
        let cluster = nesting.clusters.get(edge.attributes.text(name)).copied();
        let cluster = cluster.filter(|&it| drawing.is_within(end, it));
        cluster.filter(|&it| is_loop || !drawing.is_within(other, it)).unwrap_or(end)
    };
    (clip("ltail", tail, head), clip("lhead", head, tail))
}

/// The first of an edge's texts is its label, and the others are captions.
fn read_text(graph: &Graph, edge: &Edge, arrow: &mut Arrow, drawing: &mut Drawing<'_>) {
    let (tail, head) = (graph.name_of(edge.tail), graph.name_of(edge.head));
    let whole = format!("{tail}->{head}");
    let names = [('T', tail), ('H', head), ('E', &whole), ('G', &graph.root().name)];
    let read: fn(&Value, label::Names<'_>) -> String =
        if graph.is_ours() { label::exact } else { label::trimmed };
    for (name, along) in [("label", 0.5), ("xlabel", 0.5), ("taillabel", 0.1), ("headlabel", 0.9)] {
        let text = edge.attributes.0.get(name).map(|it| read(it, &names)).unwrap_or_default();
        if text.is_empty() {
            continue;
        }
        if !arrow.label.is_empty() {
            let place = LabelPlace { along, offset: Vec2::new(0.0, 14.0) };
            arrow.captions.push(Caption { text, place });
            continue;
        }
        arrow.label = text;
        if name != "label" {
            drawing.diagnostics.push(guess(arrow.id, format!("the `{name}` is read as the label")));
        }
    }
    if !graph.is_ours() && label::lists_events(&arrow.label) {
        arrow.label = arrow.label.replace('\n', ",\n");
        drawing.diagnostics.push(guess(arrow.id, "each line of this label is read as an event"));
    }
}

/// Joins two edges that meet in an unseen vertex, as loops on clusters are drawn.
pub(super) fn join_at_waypoints(drawing: &mut Drawing<'_>) {
    let mut meetings: HashMap<NodeId, (Vec<usize>, Vec<usize>)> = HashMap::new();
    for (index, line) in
        drawing.lines.iter().enumerate().filter(|it| it.1.arrow.kind != ArrowKind::Link)
    {
        meetings.entry(line.arrow.target).or_default().0.push(index);
        meetings.entry(line.arrow.source).or_default().1.push(index);
    }
    let unseen =
        drawing.figures.values().filter(|it| !it.is_cluster && it.attributes.is_invisible());
    let unseen: Vec<NodeId> = unseen.map(|it| it.node.id).collect();
    // The line that each second half has become part of, and the one that each waypoint was on.
    let (mut joined, mut removed) = (HashMap::new(), HashMap::new());
    for id in unseen {
        let Some((incoming, outgoing)) = meetings.get(&id) else { continue };
        let (&[mut first], &[second]) = (&incoming[..], &outgoing[..]) else { continue };
        while let Some(&earlier) = joined.get(&first) {
            first = earlier;
        }
        if first == second {
            continue;
        }
        let Line { arrow: rest, attributes, .. } = drawing.lines[second].clone();
        let line = &mut drawing.lines[first];
        (line.arrow.target, line.attributes) = (rest.target, attributes);
        line.arrow.label = format!("{}\n{}", line.arrow.label, rest.label).trim().to_owned();
        let message = format!("two edges that meet in the invisible node `{id}` are read as one");
        drawing.diagnostics.push(guess(line.arrow.id, message));
        drawing.scaffolding.push((line.offset, "invisible nodes"));
        joined.insert(second, first);
        removed.insert(id, first);
    }
    let stand_in = |mut line: usize| {
        while let Some(&earlier) = joined.get(&line) {
            line = earlier;
        }
        drawing.lines[line].arrow.source
    };
    let removed: HashMap<NodeId, NodeId> =
        removed.into_iter().map(|(id, line)| (id, stand_in(line))).collect();
    let lines = std::mem::take(&mut drawing.lines).into_iter().enumerate();
    drawing.lines = lines.filter(|it| !joined.contains_key(&it.0)).map(|it| it.1).collect();
    for line in &mut drawing.lines {
        for end in [&mut line.arrow.source, &mut line.arrow.target] {
            *end = removed.get(end).copied().unwrap_or(*end);
        }
    }
    drawing.figures.retain(|id, _| !removed.contains_key(id));
}
