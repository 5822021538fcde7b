//! The vocabulary of desktop yEd, in which a "realizer" says how each node and edge is drawn.

mod label;
mod paint;
pub mod parts;

use harelkit_diagram::{Font, text_size};
use harelkit_model::{Diagnostic, Node, Route, RouteShape, TextPlace, codes};
use kurbo::{Point, Rect, Vec2};

use super::elements::GraphElements;
use super::{number, rectangle};
use crate::drawing::{Drawing, Figure, Label, Line, Symbol};
use crate::xml::Element;
use parts::Realizers;

const BODY_MARGIN: f64 = 5.0;

pub(super) fn is_used(graph_elements: &GraphElements<'_>) -> bool {
    graph_elements.nodes.iter().any(|node| parts::realizer(node.element).is_some())
}

pub(super) fn read(graph_elements: &GraphElements<'_>, drawing: &mut Drawing) {
    for (node, figure) in graph_elements.nodes.iter().zip(&mut drawing.figures) {
        if let Some(realizers) = Realizers::of(node.element) {
            read_node(&realizers, figure);
            drawing.diagnostics.extend(shortfall(realizers.shown, figure));
        }
    }
    for (edge, line) in graph_elements.edges.iter().zip(&mut drawing.lines) {
        if let Some(realizer) = parts::realizer(edge.element) {
            read_edge(realizer, line);
        }
    }
}

fn bounds(realizer: Element<'_>) -> Rect {
    realizer.child("Geometry").and_then(rectangle).unwrap_or_default()
}

fn read_node(realizers: &Realizers<'_>, figure: &mut Figure) {
    let look = realizers.named();
    figure.node.bounds = bounds(realizers.shown);
    figure.node.folded = realizers.is_closed.then(|| bounds(realizers.open));
    figure.node.style = paint::node_style(look);
    figure.symbol = paint::symbol(look);
    let size = bounds(look).size();
    let members = look.child("UML").into_iter().flat_map(Element::children);
    figure.set_labels(
        (parts::labels(look).filter_map(|it| label::of_node(it, size)))
            .chain(members.filter_map(|it| Label::plain(it.text().value))),
    );
    let style = &mut figure.node.style;
    if parts::labels(look).next().is_some_and(label::is_title_bar) {
        style.header = style.text.background.take().or(style.header);
    }
    if figure.symbol == Some(Symbol::Entity) && style.name_place.is_none() {
        style.name_place = Some(TextPlace { anchor: Vec2::new(0.5, 0.0), offset: Vec2::ZERO });
    }
    put_body_under_title(&mut figure.node);
}

/// A second label that fills its node, or that a program put at the origin, would cover the title.
fn put_body_under_title(node: &mut Node) {
    let style = &node.style;
    let Some(title) = style.name_place.filter(|it| it.anchor.y == 0.0 && style.header.is_some())
    else {
        return;
    };
    let below = title.offset.y + text_size(&node.name, Font::of_name(node)).height;
    let is_clear = |place: TextPlace| place.anchor.y > 0.0 || place.offset.y >= below;
    if !node.body.is_empty() && !style.body_place.is_some_and(is_clear) {
        let offset = Vec2::new(BODY_MARGIN, below + BODY_MARGIN);
        node.style.body_place = Some(TextPlace { anchor: Vec2::ZERO, offset });
    }
}

/// What the user will miss in a node.
fn shortfall(realizer: Element<'_>, figure: &Figure) -> Option<Diagnostic> {
    let diagnostic = if realizer.child("Geometry").is_some_and(|it| rectangle(it).is_none()) {
        let message = "the position or size of this node is no number, so it is placed anew";
        Diagnostic::warning(codes::STRUCTURE, message)
    } else if realizer.child("Table").is_some() {
        Diagnostic::note(codes::NOT_DRAWN, "this table is drawn as a group, without its lanes")
    } else if figure.symbol == Some(Symbol::Picture) {
        Diagnostic::note(codes::NOT_DRAWN, "this picture is drawn as an empty frame")
    } else {
        return None;
    };
    Some(diagnostic.on(figure.node.id))
}

fn read_edge(realizer: Element<'_>, line: &mut Line) {
    line.arrow.route = route(realizer);
    line.arrow.style = paint::arrow_style(realizer);
    line.labels = parts::labels(realizer).filter_map(label::of_edge).collect();
}

fn route(realizer: Element<'_>) -> Route {
    let path = realizer.child("Path");
    let coordinate = |name| path.and_then(|path| number(path, name)).unwrap_or(0.0);
    let points = path.into_iter().flat_map(|path| path.children_named("Point"));
    let is_smoothed =
        realizer.child("BendStyle").and_then(|it| it.attribute("smoothed")) == Some("true");
    Route {
        shape: match realizer.name() {
            "ArcEdge" => RouteShape::Arc,
            "QuadCurveEdge" => RouteShape::Quadratic,
            "BezierEdge" => RouteShape::Cubic,
            "SplineEdge" => RouteShape::Spline,
            _ if is_smoothed => RouteShape::Smooth,
            _ => RouteShape::Straight,
        },
        bends: points
            .filter_map(|it| Some(Point::new(number(it, "x")?, number(it, "y")?)))
            .collect(),
        source_offset: Vec2::new(coordinate("sx"), coordinate("sy")),
        target_offset: Vec2::new(coordinate("tx"), coordinate("ty")),
    }
}
