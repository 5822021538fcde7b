//! GraphML, as yEd, yEd Live, CyberiadaML and graph libraries write it.
//!
//! A file is read in three stages, and only the last knows of statecharts:
//! 1. [`elements`] finds the elements that hold the nodes, the edges and their data.
//! 2. A module for each vocabulary reads how they look, into a [`Drawing`].
//! 3. A [`dialect`] decides what they mean.
//!
//! If Harelkit saved the file, [`stored`] then applies the extra properties that it holds.
//!
//! Each `<node>` becomes one node and each `<edge>` one arrow, in file order and with the file's
//! ids. Coordinates stay those of the file, also inside closed groups.

mod cyberiada;
mod desktop;
mod elements;
mod groups;
mod live;
mod plain;
mod remainder;
pub mod saving;
mod stored;
#[cfg(test)]
mod tests;
mod vocabulary;

use std::collections::HashMap;

use harelkit_model::{Arrow, Diagnostic, Document, Element, Node, NodeKind, limits};
use kurbo::Rect;

use crate::drawing::{Drawing, Figure, Line, dialect, placement};
use crate::line_index::LineIndex;
use crate::{Format, Input, Reading, xml};
use elements::{EdgeElement, GraphElements, NodeElement};
use stored::Stored;
use vocabulary::Vocabulary;

pub(crate) const FORMAT: Format = Format {
    name: "graphml",
    title: "yEd GraphML",
    extensions: &["graphml", "graphmlz", "graphml.gz"],
    dialects: dialect::DIALECTS,
    recognises: |text| xml::root_name(text).is_some_and(|name| name == "graphml"),
    count: |text, counter| counter.tags(text, &["node"], &["edge"]),
    read,
};

fn read(input: &Input<'_>) -> Result<Reading, Diagnostic> {
    let tree = xml::Tree::parse(input.text)?;
    let index = LineIndex::new(input.text);
    let (graph_elements, mut diagnostics) = GraphElements::find(tree.root(), &index)?;
    let stored = Stored::find(&graph_elements, &mut diagnostics);
    let dialect = input.options.dialect.or(stored.graph.dialect.as_deref());
    let (mut drawing, verdict) = read_meaning(&graph_elements, &stored, dialect)?;
    stored.apply(&mut drawing);

    let lines = lines_of(&graph_elements, &index);
    diagnostics.append(&mut drawing.diagnostics);
    for place in diagnostics.iter_mut().map(|it| &mut it.place) {
        place.line = place.line.or_else(|| lines.get(&place.element?).copied());
    }
    let document = Document::assemble(
        stored.settings(drawing.settings, &mut diagnostics),
        drawing.figures.into_iter().map(|figure| figure.node),
        stored.in_turn(drawing.lines.into_iter().map(|line| line.arrow).collect()),
    )?;
    Ok(Reading {
        document,
        diagnostics,
        dialect: Some(verdict.dialect),
        lines,
        ..Reading::default()
    })
}

fn read_meaning(
    graph_elements: &GraphElements<'_>,
    stored: &Stored,
    dialect: Option<&str>,
) -> Result<(Drawing, dialect::Verdict), Diagnostic> {
    let mut drawing = read_drawing(graph_elements);
    groups::fit(&mut drawing);
    placement::place_labels(&mut drawing)?;
    stored.settle(&mut drawing);
    let verdict = dialect::interpret(&mut drawing, dialect);
    Ok((drawing, verdict))
}

fn read_drawing(graph_elements: &GraphElements<'_>) -> Drawing {
    let figure =
        |it: &NodeElement<'_>| Figure::new(Node::new(it.id, NodeKind::State, ""), it.parent);
    let line = |&EdgeElement { id, source, target, .. }: &EdgeElement<'_>| {
        let arrow =
            Arrow::new(id, graph_elements.nodes[source].id, graph_elements.nodes[target].id, "");
        Line { arrow, source, target, labels: Vec::new() }
    };
    let mut drawing = Drawing {
        figures: graph_elements.nodes.iter().map(figure).collect(),
        lines: graph_elements.edges.iter().map(line).collect(),
        ..Drawing::default()
    };
    match Vocabulary::of(graph_elements) {
        Vocabulary::Cyberiada => cyberiada::read(graph_elements, &mut drawing),
        Vocabulary::Desktop => desktop::read(graph_elements, &mut drawing),
        Vocabulary::Live => live::read(graph_elements, &mut drawing),
        Vocabulary::Plain => plain::read(graph_elements, &mut drawing),
    }
    plain::read_flags(graph_elements, &mut drawing);
    drawing.connect();
    drawing
}

fn lines_of(graph_elements: &GraphElements<'_>, index: &LineIndex) -> HashMap<Element, u32> {
    let nodes = graph_elements.nodes.iter().map(|node| (node.id.into(), node.element));
    let edges = graph_elements.edges.iter().map(|edge| (edge.id.into(), edge.element));
    nodes.chain(edges).map(|(id, element)| (id, index.line_of(element.span().start))).collect()
}

fn parse_number(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|value: &f64| value.abs() <= limits::COORDINATE)
}

fn number(element: xml::Element<'_>, attribute: &str) -> Option<f64> {
    parse_number(element.attribute(attribute)?)
}

/// The box in an element's `x`, `y`, `width` and `height`.
fn rectangle(element: xml::Element<'_>) -> Option<Rect> {
    let [x, y, width, height] = ["x", "y", "width", "height"].map(|name| number(element, name));
    Some(Rect::from_origin_size((x?, y?), (width?.max(1.0), height?.max(1.0))))
}
