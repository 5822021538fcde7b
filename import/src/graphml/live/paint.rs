//! Maps yEd Live's styles to the closest ones that a document supports.

use harelkit_model::{ArrowStyle, Color, Dash, LineStyle, NodeStyle, RouteShape, Shape, Tip};

use super::shared::{Shared, Value};
use crate::drawing::Symbol;
use crate::graphml::number;
use crate::xml::Element;

/// A name of an enumeration's member, whether written `ROUND_RECTANGLE` or `roundRectangle`.
pub(super) fn member(text: &str) -> String {
    let last = text.trim_end_matches('}').rsplit('.').next().unwrap_or_default();
    last.to_ascii_lowercase().replace(['_', '-'], "")
}

pub(super) fn node_style<'a>(
    shared: &Shared<'a>,
    style: Element<'a>,
) -> (NodeStyle, Option<Symbol>) {
    let style = shared.object(style, "wrapped").unwrap_or(style);
    let written = |name| shared.text(style, name).map(member);
    let (shape, symbol) = match style.name() {
        "EventNodeStyle" => match written("characteristic").as_deref() {
            Some("end") => (Shape::DoubleEllipse, Some(Symbol::End)),
            Some("start") | None => (Shape::Ellipse, Some(Symbol::Start)),
            Some(_) => (Shape::Ellipse, None),
        },
        "GatewayNodeStyle" => (Shape::Diamond, None),
        "AnnotationNodeStyle" => (Shape::Note, Some(Symbol::Comment)),
        "ImageNodeStyle" => (Shape::Rectangle, Some(Symbol::Picture)),
        "ShapeNodeStyle" | "FlowchartNodeStyle" => {
            let shape =
                shape_named(&written("shape").or_else(|| written("type")).unwrap_or_default());
            (shape, (shape == Shape::Note).then_some(Symbol::Comment))
        }
        _ => (Shape::RoundRectangle, None),
    };
    let color = |name| shared.color(style, name);
    let node_style = NodeStyle {
        shape: Some(shape),
        fill: ["fill", "color", "contentAreaFill"].into_iter().find_map(color),
        header: color("tabFill").or_else(|| color("labelInsetsColor")),
        border: line_style(shared, style),
        ..NodeStyle::default()
    };
    (node_style, symbol)
}

fn shape_named(name: &str) -> Shape {
    match name {
        "roundrectangle" | "squircle" => Shape::RoundRectangle,
        "ellipse" | "start1" | "start2" | "onpagereference" | "cloud" => Shape::Ellipse,
        "diamond" | "decision" => Shape::Diamond,
        "pill" | "terminator" | "delay" => Shape::Pill,
        "hexagon" | "hexagon2" | "preparation" => Shape::Hexagon,
        "octagon" | "star5" | "star6" | "star8" => Shape::Octagon,
        "triangle" | "triangle2" => Shape::Triangle,
        "shearedrectangle" | "shearedrectangle2" | "data" => Shape::Parallelogram,
        "trapez" | "trapez2" | "manualoperation" => Shape::Trapezoid,
        "annotation" => Shape::Note,
        _ => Shape::Rectangle,
    }
}

fn line_style<'a>(shared: &Shared<'a>, style: Element<'a>) -> LineStyle {
    let stroke = shared.object(style, "stroke");
    let dash = stroke.and_then(|it| shared.text(it, "dashStyle")).map(member);
    LineStyle {
        color: shared.color(style, "stroke"),
        width: stroke.and_then(|it| number(it, "thickness")).map(|it| it.clamp(0.0, 100.0)),
        dash: dash.and_then(|name| match name.as_str() {
            "dash" => Some(Dash::Dashed),
            "dot" => Some(Dash::Dotted),
            "dashdot" | "dashdotdot" => Some(Dash::DashDotted),
            _ => None,
        }),
    }
}

pub(super) fn route_shape(style: Element<'_>) -> RouteShape {
    match style.name() {
        "BezierEdgeStyle" => RouteShape::Cubic,
        _ if number(style, "smoothingLength").is_some_and(|it| it > 0.0) => RouteShape::Smooth,
        _ => RouteShape::Straight,
    }
}

pub(super) fn arrow_style<'a>(shared: &Shared<'a>, style: Element<'a>) -> ArrowStyle {
    let tip = |end| {
        let name = match shared.value(style, end)? {
            Value::Text(name) => name,
            Value::Object(arrow) => arrow.attribute("type").unwrap_or_default(),
        };
        Some(match member(name).as_str() {
            "none" => Tip::None,
            "simple" | "open" => Tip::Open,
            "diamond" => Tip::Diamond,
            "circle" | "ellipse" => Tip::Circle,
            _ => Tip::Filled,
        })
    };
    // Only these styles name their arrowheads. The others, such as BPMN's, imply them.
    let is_explicit =
        matches!(style.name(), "PolylineEdgeStyle" | "ArcEdgeStyle" | "BezierEdgeStyle");
    let mut line = line_style(shared, style);
    line.color = line.color.filter(|&color| color != Color::TRANSPARENT);
    ArrowStyle {
        line,
        source_tip: tip("sourceArrow").filter(|&tip| tip != Tip::None),
        target_tip: tip("targetArrow").or(is_explicit.then_some(Tip::None)),
        ..ArrowStyle::default()
    }
}
