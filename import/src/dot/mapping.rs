//! Tells where each node and edge is written, for the source map.

use std::collections::{HashMap, HashSet};

use harelkit_model::source_map::{Block, Mention, MentionKind, Role, SourceMap, Span, Statement};
use harelkit_model::{ArrowKind, NodeId};

use super::drawing::{Drawing, Line};
use super::graph::{Graph, Written};

/// With more names in a statement, each of its many edges would repeat them all.
const MAX_NAMES: usize = 16;

pub(super) fn map(graph: &Graph, drawing: &Drawing<'_>) -> SourceMap {
    let inside = graph.root().inside.clone();
    let mut map =
        SourceMap { comment_place: inside.end, top_level: inside, ..SourceMap::default() };
    let clusters = drawing.figures.values().filter(|it| it.is_cluster);
    let clusters: HashMap<usize, NodeId> =
        clusters.filter_map(|it| Some((it.declaration?, it.node.id))).collect();
    let mut heads = HashMap::new();
    for subgraph in &graph.subgraphs[1..] {
        if let Some(&id) = clusters.get(&subgraph.offset) {
            let statement = Statement::new(id, Role::Declaration, subgraph.span.clone());
            let block = Some(Block::written(subgraph.inside.clone()));
            heads.insert(id, map.statements.len());
            map.statements.push(Statement { block, text: subgraph.label.clone(), ..statement });
        }
    }
    for written in &graph.node_statements {
        for (index, (vertex, name)) in written.names.iter().enumerate() {
            let id = drawing.vertices[*vertex];
            let mentions = vec![Mention::new(id, name.clone(), MentionKind::Other)];
            let statement = match heads.get(&id) {
                // An anchor that starts its cluster counts as a part of the cluster's head.
                Some(&head) if is_leading(&map.statements[head], written) => {
                    let head = &mut map.statements[head];
                    head.block.iter_mut().for_each(|it| it.inside.start = written.span.end);
                    head.mentions.extend(mentions);
                    continue;
                }
                Some(_) => Statement {
                    is_inline: written.names.len() > 1,
                    ..Statement::new(id, Role::Reference, part(written, index))
                },
                None => declaration(id, written, index),
            };
            map.statements.push(Statement { mentions, ..statement });
        }
    }
    let mut drawn = HashSet::new();
    for line in &drawing.lines {
        let Some(written) = graph.edge_statements.get(&line.offset) else { continue };
        map.statements.push(edge(drawing, line, written, drawn.insert(line.offset)));
    }
    for (_, written) in graph.edge_statements.iter().filter(|it| !drawn.contains(it.0)) {
        let mentions = mentions(drawing, written);
        let statement = mentions
            .first()
            .map(|it| Statement::new(it.node, Role::Reference, written.span.clone()));
        map.statements.extend(statement.map(|it| Statement { mentions, ..it }));
    }
    map
}

fn is_leading(cluster: &Statement, written: &Written) -> bool {
    written.names.len() == 1 && cluster.inside().is_some_and(|it| it.start == written.after)
}

/// The text that goes if one name is taken out of a statement such as `a, b [shape=box]`.
fn part(written: &Written, index: usize) -> Span {
    let name = &written.names[index].1;
    match (index.checked_sub(1), written.names.get(index + 1)) {
        (_, Some(next)) => name.start..next.1.start,
        (Some(before), None) => written.names[before].1.end..name.end,
        (None, None) => written.span.clone(),
    }
}

fn declaration(id: NodeId, written: &Written, index: usize) -> Statement {
    let statement = Statement::new(id, Role::Declaration, part(written, index));
    match written.names.len() {
        1 => Statement { text: written.label.clone(), ..statement },
        _ => Statement { is_inline: true, ..statement },
    }
}

fn mentions(drawing: &Drawing<'_>, written: &Written) -> Vec<Mention> {
    let mention = |(vertex, name): &(usize, Span)| {
        Mention::new(drawing.vertices[*vertex], name.clone(), MentionKind::Other)
    };
    written.names.iter().map(mention).collect()
}

/// `is_first` tells that no earlier arrow comes from the same statement.
fn edge(drawing: &Drawing<'_>, line: &Line<'_>, written: &Written, is_first: bool) -> Statement {
    let mut statement = Statement::new(line.arrow.id, Role::Declaration, written.span.clone());
    if is_first || written.names.len() <= MAX_NAMES {
        statement.mentions = mentions(drawing, written);
    }
    let (source, target) = (line.arrow.source, line.arrow.target);
    if let [one, other] = &mut statement.mentions[..]
        && !written.has_subgraph
    {
        let is_back =
            super::direction(line.attributes) == "back" && line.arrow.kind != ArrowKind::Link;
        let [tail, head] = if is_back { [other, one] } else { [one, other] };
        if tail.node == source && line.attributes.text("ltail").is_empty() {
            tail.kind = MentionKind::Source;
        }
        if head.node == target && line.attributes.text("lhead").is_empty() {
            head.kind = MentionKind::Target;
        }
        (statement.text, statement.tail) = (written.label.clone(), Some(written.lists.clone()));
    }
    statement
}
