//! What a DOT source holds besides its machine, for the exporter to write back.

use std::collections::HashMap;

use harelkit_model::{Diagnostic, Element, NodeId, Severity, Source, codes};
use indexmap::IndexMap;

use super::drawing::Drawing;
use super::graph::{Attributes, Graph};
use super::{machine, parse};
use crate::line_index::LineIndex;

#[derive(Debug, Default)]
pub struct Original {
    pub graph: Attributes,
    /// The defaults of the top level that every node or edge has some value for.
    pub node_defaults: Attributes,
    pub edge_defaults: Attributes,
    /// Whether any `node` statement gives a label, which a new node would get too.
    pub has_default_label: bool,
    /// With their defaults.
    pub attributes: HashMap<Element, Attributes>,
    /// The comments before the graph.
    pub preamble: Vec<String>,
    /// The other comments, each with its line.
    pub comments: Vec<(u32, String)>,
    /// The value of each `rank`, and the nodes that it holds for.
    pub ranks: Vec<(String, Vec<NodeId>)>,
    /// Warnings about the parts that cannot be written back.
    pub losses: Vec<Diagnostic>,
}

impl Original {
    /// `None` for a source in another format, or in a dialect whose attributes mean something else.
    pub fn of(source: &Source) -> Option<Self> {
        let text = (source.format == super::FORMAT.name && !crate::is_import_only(source))
            .then(|| crate::source_text(source))?;
        let index = LineIndex::new(&text);
        let (graph, faults) = parse::parse(&text, &index).ok()?;
        let drawing = machine::interpret(&graph, None);
        let nodes = drawing.figures.values().map(|it| (it.node.id.into(), it.attributes.clone()));
        let arrows = drawing.lines.iter().map(|it| (it.arrow.id.into(), it.attributes.clone()));
        let (before, after) = graph
            .comments
            .split_at(graph.comments.partition_point(|it| it.0 < graph.root().offset));
        let unread = faults
            .iter()
            .chain(&drawing.diagnostics)
            .filter(|it| it.severity != Severity::Note && it.code != codes::UNDIRECTED_GRAPH);
        let unread = unread.map(|it| {
            let mut loss = Diagnostic::warning(
                codes::NOT_KEPT,
                format!("text that was not read is not kept: {it}"),
            );
            loss.place = it.place;
            loss
        });
        let merged = drawing.merged.iter().map(|&id| {
            let message =
                format!("`{id}` becomes one cluster, and the look of its node is not kept");
            Diagnostic::warning(codes::NOT_KEPT, message).on(id)
        });
        let is_plain = graph.is_directed && !graph.is_strict;
        let header = (!is_plain)
            .then(|| Diagnostic::warning(codes::NOT_KEPT, "the graph becomes a plain `digraph`"));
        let unread = unread.chain(merged).chain(header).chain(rewritings(&graph, &drawing, &index));
        Some(Self {
            graph: graph.root().attributes.clone(),
            has_default_label: graph
                .subgraphs
                .iter()
                .any(|it| it.node_defaults.0.get("label").is_some_and(|it| it.text != "\\N")),
            node_defaults: shared(
                &graph.root().node_defaults,
                graph.vertices.values().map(|it| &it.attributes),
            ),
            edge_defaults: shared(
                &graph.root().edge_defaults,
                graph.edges.iter().map(|it| &it.attributes),
            ),
            attributes: nodes.chain(arrows).collect(),
            preamble: before.iter().map(|it| it.1.clone()).collect(),
            comments: after
                .iter()
                .filter(|it| crate::stored::lines(source.format, &it.1).is_empty())
                .map(|(offset, text)| (index.line_of(*offset), text.clone()))
                .collect(),
            ranks: ranks(&graph),
            losses: unread.chain(scaffolding_losses(&drawing.scaffolding, &index)).collect(),
        })
    }
}

fn shared<'a>(defaults: &Attributes, users: impl Iterator<Item = &'a Attributes>) -> Attributes {
    let mut shared = defaults.clone();
    for user in users {
        shared.0.retain(|name, _| user.0.contains_key(name));
    }
    shared
}

fn ranks(graph: &Graph) -> Vec<(String, Vec<NodeId>)> {
    let subgraphs = graph.subgraphs.iter().skip(1);
    let ranked = subgraphs.filter(|it| !it.is_cluster() && !it.attributes.text("rank").is_empty());
    let id = |&vertex: &usize| NodeId::new(graph.name_of(vertex));
    ranked
        .map(|it| (it.attributes.text("rank").to_owned(), it.members.iter().map(id).collect()))
        .collect()
}

/// What keeps its meaning but not its form, each sort at its first line.
fn rewritings(graph: &Graph, drawing: &Drawing<'_>, index: &LineIndex) -> Vec<Diagnostic> {
    let mut plain = graph.subgraphs.iter().skip(1).filter(|it| !it.is_cluster());
    let named =
        plain.find(|it| !it.name.is_empty() || it.attributes.0.keys().any(|it| it != "rank"));
    let edge = |is_it: fn(&Attributes) -> bool| {
        graph.edges.iter().find(|it| is_it(&it.attributes)).map(|it| it.offset)
    };
    let symbol = drawing.figures.values().find(|it| {
        super::is_symbol(it.node.kind) && it.attributes.text("shape") != "point" && !graph.is_ours()
    });
    let sorts = [
        (
            named.map(|it| it.offset),
            "subgraphs that are no clusters lose their names and attributes",
        ),
        (edge(|it| super::direction(it) == "both"), "an edge with two heads becomes two edges"),
        (edge(|it| !it.text("pos").is_empty()), "the `pos` of edges is kept for Harelkit alone"),
        (symbol.map(|it| it.offset), "initial nodes, history and bars get Harelkit's symbols"),
    ];
    let warn = |(offset, message): (Option<usize>, &str)| {
        Some(Diagnostic::warning(codes::NOT_KEPT, message).at_line(index.line_of(offset?)))
    };
    sorts.into_iter().filter_map(warn).collect()
}

/// One warning for each sort, at its first line.
fn scaffolding_losses(scaffolding: &[(usize, &'static str)], index: &LineIndex) -> Vec<Diagnostic> {
    let mut sorts = IndexMap::new();
    for &(offset, sort) in scaffolding {
        sorts.entry(sort).or_insert((offset, 0)).1 += 1;
    }
    let warn = |(sort, (offset, count))| {
        let message =
            format!("{sort}, which steer Graphviz's layout, are not kept ({count} in all)");
        Diagnostic::warning(codes::NOT_KEPT, message).at_line(index.line_of(offset))
    };
    sorts.into_iter().map(warn).collect()
}
