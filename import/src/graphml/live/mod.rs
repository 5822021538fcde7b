//! The vocabulary of yEd Live and of the yFiles libraries, in which data are serialised objects.

mod label;
mod paint;
mod shared;

use std::collections::HashMap;

use kurbo::{Point, Rect, Vec2};

use super::elements::GraphElements;
use super::{number, parse_number};
use crate::drawing::{Drawing, Figure};
use crate::xml::Element;
use shared::Shared;

pub(super) fn is_used(graph_elements: &GraphElements<'_>) -> bool {
    graph_elements
        .nodes
        .iter()
        .any(|node| graph_elements.property(node.element, "NodeGeometry").is_some())
}

pub(super) fn read(graph_elements: &GraphElements<'_>, drawing: &mut Drawing) {
    let reader = Reader { graph_elements, shared: Shared::find(graph_elements.root) };
    let mut ports = HashMap::new();
    for (index, (node, figure)) in graph_elements.nodes.iter().zip(&mut drawing.figures).enumerate()
    {
        reader.read_node(node.element, figure);
        for port in node.element.children_named("port") {
            let offset = reader.port_offset(port, figure.node.bounds).unwrap_or_default();
            ports.insert((index, port.attribute("name")), offset);
        }
    }
    for (edge, line) in graph_elements.edges.iter().zip(&mut drawing.lines) {
        let offset = |end, port| ports.get(&(end, edge.element.attribute(port))).copied();
        let route = &mut line.arrow.route;
        route.source_offset = offset(edge.source, "sourceport").unwrap_or_default();
        route.target_offset = offset(edge.target, "targetport").unwrap_or_default();
        let bends = reader.list(edge.element, "EdgeGeometry");
        route.bends = bends.filter_map(|bend| pair(bend.attribute("Location")?)).collect();
        if let Some(style) = reader.object(edge.element, "EdgeStyle") {
            route.shape = paint::route_shape(style);
            line.arrow.style = paint::arrow_style(&reader.shared, style);
        }
        let labels = reader.list(edge.element, "EdgeLabels");
        line.labels = labels.filter_map(|it| label::of_edge(&reader.shared, it)).collect();
    }
}

struct Reader<'a, 'b> {
    graph_elements: &'b GraphElements<'a>,
    shared: Shared<'a>,
}

impl<'a> Reader<'a, '_> {
    fn object(&self, owner: Element<'a>, key: &str) -> Option<Element<'a>> {
        self.shared.content(self.graph_elements.property(owner, key)?)
    }

    fn list(&self, owner: Element<'a>, key: &str) -> impl Iterator<Item = Element<'a>> {
        let items = self.object(owner, key).into_iter().flat_map(Element::children);
        items.filter_map(|item| self.shared.resolve(item))
    }

    fn read_node(&self, node: Element<'a>, figure: &mut Figure) {
        figure.node.bounds =
            self.object(node, "NodeGeometry").and_then(rectangle).unwrap_or_default();
        if let Some(style) = self.object(node, "NodeStyle") {
            (figure.node.style, figure.symbol) = paint::node_style(&self.shared, style);
        }
        let labels = self.list(node, "NodeLabels");
        figure.set_labels(labels.filter_map(|it| label::of_node(&self.shared, it)));
        let expanded =
            self.graph_elements.property(node, "Expanded").map(|it| it.text().value.trim());
        if expanded.is_some_and(|it| it.eq_ignore_ascii_case("false"))
            && node.child("graph").is_some()
        {
            let open = figure.node.bounds;
            figure.node.folded = Some(open);
            figure.node.bounds = self.closed_bounds(node).unwrap_or(open);
        }
    }

    fn closed_bounds(&self, node: Element<'a>) -> Option<Rect> {
        let state = self.object(node, "NodeViewState")?;
        let Some(layout) = state.attribute("Layout") else {
            return state.descendants().find_map(rectangle);
        };
        let numbers: Vec<f64> = layout.split(',').filter_map(parse_number).collect();
        let [x, y, width, height] = numbers.try_into().ok()?;
        Some(Rect::from_origin_size((x, y), (width, height)))
    }

    fn port_offset(&self, port: Element<'a>, node: Rect) -> Option<Vec2> {
        let parameter = self.object(port, "PortLocationParameter")?;
        let ratio = pair(parameter.attribute("Ratio")?)?;
        let shift = parameter.attribute("Offset").and_then(pair).unwrap_or_default().to_vec2();
        Some(Vec2::new((ratio.x - 0.5) * node.width(), (ratio.y - 0.5) * node.height()) + shift)
    }
}

fn rectangle(element: Element<'_>) -> Option<Rect> {
    let [x, y, width, height] = ["X", "Y", "Width", "Height"].map(|name| number(element, name));
    Some(Rect::from_origin_size((x.unwrap_or(0.0), y.unwrap_or(0.0)), (width?, height?)))
}

/// Reads `12.5,40`.
fn pair(text: &str) -> Option<Point> {
    let (x, y) = text.split_once(',')?;
    Some(Point::new(parse_number(x)?, parse_number(y)?))
}
