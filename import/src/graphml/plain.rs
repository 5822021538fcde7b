//! GraphML without graphics, as graph libraries write it, and the user's own properties.

use harelkit_model::{Diagnostic, NodeKind, codes};
use kurbo::Rect;

use super::elements::GraphElements;
use super::parse_number;
use crate::drawing::{Drawing, Label};
use crate::xml::Element;

pub const NODE_NAMES: &[&str] = &["label", "name", "title", "text", "state"];
pub const GUARD_NAMES: &[&str] = &["guard", "condition"];
pub const ACTION_NAMES: &[&str] = &["action", "effect", "output"];
pub const EDGE_NAMES: &[&str] = &["label", "event", "trigger", "name", "text", "input", "symbol"];

pub(super) fn read(graph_elements: &GraphElements<'_>, drawing: &mut Drawing) {
    for (node, figure) in graph_elements.nodes.iter().zip(&mut drawing.figures) {
        let name = first_of(graph_elements, node.element, NODE_NAMES).unwrap_or(node.id.as_str());
        figure.set_labels(Label::plain(name));
        figure.node.bounds = bounds(graph_elements, node.element).unwrap_or_default();
    }
    for (edge, line) in graph_elements.edges.iter().zip(&mut drawing.lines) {
        let part = |names| first_of(graph_elements, edge.element, names);
        let parts = [
            part(EDGE_NAMES).map(str::to_owned),
            part(GUARD_NAMES).map(|guard| format!("[{guard}]")),
            part(ACTION_NAMES).map(|action| format!("/ {action}")),
        ];
        line.labels
            .extend(Label::plain(&parts.into_iter().flatten().collect::<Vec<_>>().join(" ")));
    }
    let default =
        graph_elements.root.child("graph").and_then(|graph| graph.attribute("edgedefault"));
    let is_undirected = |edge: Element<'_>| match edge.attribute("directed") {
        Some(directed) => directed == "false",
        None => default == Some("undirected"),
    };
    if let Some(edge) = graph_elements.edges.iter().find(|edge| is_undirected(edge.element)) {
        let message = "the graph has undirected edges: each is read from its source to its target";
        drawing
            .diagnostics
            .push(Diagnostic::warning(codes::GUESSED_DIRECTION, message).on(edge.id));
    }
}

/// The first of these properties that is not blank. An XML attribute serves as well.
fn first_of<'a>(
    graph_elements: &GraphElements<'a>,
    owner: Element<'a>,
    names: &[&str],
) -> Option<&'a str> {
    let value = |name: &&str| {
        graph_elements
            .property(owner, name)
            .map(|it| it.text().value)
            .or_else(|| owner.attribute(name))
    };
    names.iter().filter_map(value).map(str::trim).find(|text| !text.is_empty())
}

/// Positions without sizes are in no known unit, and are left to automatic layout.
fn bounds<'a>(graph_elements: &GraphElements<'a>, node: Element<'a>) -> Option<Rect> {
    let [x, y, width, height] = ["x", "y", "width", "height"]
        .map(|name| parse_number(first_of(graph_elements, node, &[name])?));
    Some(Rect::from_origin_size((x?, y?), (width?, height?)))
}

/// Finds properties such as `IsInitialState = 1` and `type = final`.
pub(super) fn read_flags(graph_elements: &GraphElements<'_>, drawing: &mut Drawing) {
    for (node, figure) in graph_elements.nodes.iter().zip(&mut drawing.figures) {
        figure.flag = graph_elements.properties(node.element).find_map(|(name, data)| {
            let value = data.text().value.trim();
            let is_any = |text: &str, words: &[&str]| {
                words.iter().any(|word| word.eq_ignore_ascii_case(text))
            };
            let kind = if is_any(value, &["true", "1", "yes"]) {
                flagged_kind(name)
            } else {
                is_any(name, &["type", "kind"]).then(|| flagged_kind(value))?
            };
            Some((kind?, name.to_owned()))
        });
    }
}

fn flagged_kind(word: &str) -> Option<NodeKind> {
    let letters = word.to_ascii_lowercase().replace(['_', '-', ' '], "");
    match letters.trim_start_matches("is").trim_end_matches("state") {
        "initial" | "init" | "start" => Some(NodeKind::Initial),
        "final" | "end" | "terminal" | "accept" | "accepting" => Some(NodeKind::Final),
        _ => None,
    }
}
