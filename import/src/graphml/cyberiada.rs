//! The vocabulary of CyberiadaML, which has keys with fixed ids and no graphics of yEd's.

use harelkit_model::{Color, Diagnostic, NodeKind, TextStyle, codes};
use kurbo::{Point, Rect, Size, Vec2};

use super::elements::GraphElements;
use super::{number, rectangle};
use crate::drawing::{Drawing, Figure, Label, Spot};
use crate::xml::Element;

/// For nodes that the file gives only a point.
const PSEUDOSTATE_SIZE: Size = Size::new(24.0, 24.0);
const BOX_SIZE: Size = Size::new(300.0, 80.0);

fn data<'a>(owner: Element<'a>, key: &str) -> Option<Element<'a>> {
    owner.children_named("data").find(|data| data.attribute("key") == Some(key))
}

fn text<'a>(owner: Element<'a>, key: &str) -> &'a str {
    data(owner, key).map_or("", |data| data.text().value.trim())
}

fn point(element: Element<'_>) -> Option<Point> {
    Some(Point::new(number(element, "x")?, number(element, "y")?))
}

pub(super) fn is_used(graph_elements: &GraphElements<'_>) -> bool {
    text(graph_elements.root, "gFormat").starts_with("Cyberiada")
}

pub(super) fn read(graph_elements: &GraphElements<'_>, drawing: &mut Drawing) {
    drawing.is_cyberiada_ml = true;
    drawing.settings.name =
        graph_elements.root.child("graph").map_or("", |it| text(it, "dName")).to_owned();
    let origin = |figures: &[Figure], parent: Option<usize>| {
        parent.map_or(Vec2::ZERO, |it| figures[it].node.bounds.origin().to_vec2())
    };
    for (index, node) in graph_elements.nodes.iter().enumerate() {
        let origin = origin(&drawing.figures, node.parent);
        let figure = &mut drawing.figures[index];
        match kind(node.element) {
            Ok(kind) => figure.node.kind = kind,
            Err(warning) => drawing.diagnostics.push(warning.on(node.id)),
        }
        read_node(node.element, origin, figure);
    }
    for (edge, line) in graph_elements.edges.iter().zip(&mut drawing.lines) {
        let origin = origin(&drawing.figures, drawing.figures[edge.source].parent);
        let bends = data(edge.element, "dGeometry").into_iter().flat_map(Element::children);
        line.arrow.route.bends = bends.filter_map(point).map(|bend| bend + origin).collect();
        line.arrow.style.line.color = color(edge.element);
        // A bare point is the corner of a box whose size only its editor knows.
        let place =
            data(edge.element, "dLabelGeometry").and_then(|it| rectangle(it.child("rect")?));
        let place = place.map(|it| Spot::At(it.center() + origin));
        line.labels.extend(Label::new(text(edge.element, "dData"), TextStyle::default(), place));
    }
}

/// White is what an editor with a dark canvas writes for "no colour".
fn color(owner: Element<'_>) -> Option<Color> {
    Color::from_hex(text(owner, "dColor")).filter(|color| color.0 != [255; 4])
}

fn kind(node: Element<'_>) -> Result<NodeKind, Diagnostic> {
    Ok(match text(node, "dVertex") {
        "" if data(node, "dInitial").is_some() => NodeKind::Initial,
        "" if data(node, "dNote").is_some() => NodeKind::Note,
        "" => NodeKind::State,
        "initial" => NodeKind::Initial,
        "final" | "terminate" => NodeKind::Final,
        "choice" | "junction" => NodeKind::Choice,
        "shallowHistory" => NodeKind::ShallowHistory,
        "deepHistory" => NodeKind::DeepHistory,
        "fork" => NodeKind::Fork,
        "join" => NodeKind::Join,
        "entryPoint" => NodeKind::EntryPoint,
        "exitPoint" => NodeKind::ExitPoint,
        other => {
            let message = format!("`{other}` is no known kind of vertex, and is read as a state");
            return Err(Diagnostic::warning(codes::APPROXIMATED, message));
        }
    })
}

fn read_node(element: Element<'_>, origin: Vec2, figure: &mut Figure) {
    let node = &mut figure.node;
    let label = |key| Label::<()>::plain(text(element, key)).map_or(String::new(), |it| it.text);
    (node.name, node.body) = (label("dName"), label("dData"));
    node.style.border.color = color(element);
    let Some(geometry) = data(element, "dGeometry") else { return };
    // Version 1.0 has a child element, relative to the parent. The draft has absolute attributes.
    let (holder, origin) =
        geometry.children().next().map_or((geometry, Vec2::ZERO), |it| (it, origin));
    let is_box = matches!(node.kind, NodeKind::State | NodeKind::Note);
    let usual = if is_box { BOX_SIZE } else { PSEUDOSTATE_SIZE };
    let length = |name| number(holder, name).filter(|&it| it > 0.0);
    let size = length("width").zip(length("height")).map_or(usual, Size::from);
    if let Some(corner) = point(holder) {
        node.bounds = Rect::from_origin_size(corner + origin, size);
    }
}
