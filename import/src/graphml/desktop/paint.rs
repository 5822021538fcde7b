//! Maps yEd's shapes, colours, lines and arrowheads to the closest ones that a document supports.

use harelkit_model::{ArrowStyle, Color, Dash, LineStyle, NodeStyle, Shape, Tip};

use super::parts::style_property;
use crate::drawing::Symbol;
use crate::graphml::number;
use crate::xml::Element;

/// What stands in for a picture.
const FRAME: LineStyle = LineStyle {
    color: Some(Color::rgb(160, 160, 160)),
    width: Some(1.0),
    dash: Some(Dash::Dotted),
};

pub(super) fn color(element: Element<'_>, attribute: &str) -> Option<Color> {
    Color::from_hex(element.attribute(attribute)?)
}

fn paint(element: Element<'_>) -> Option<Color> {
    let is_clear = element.attribute("hasColor") == Some("false")
        || element.attribute("transparent") == Some("true");
    if is_clear { Some(Color::TRANSPARENT) } else { color(element, "color") }
}

fn line_style(element: Element<'_>) -> LineStyle {
    let dash = match element.attribute("type") {
        Some("dashed") => Dash::Dashed,
        Some("dotted") => Dash::Dotted,
        Some("dashed_dotted") => Dash::DashDotted,
        _ => Dash::Solid,
    };
    let width = number(element, "width").map(|it| it.clamp(0.0, 100.0));
    LineStyle { color: paint(element), width, dash: Some(dash) }
}

pub(super) fn node_style(realizer: Element<'_>) -> NodeStyle {
    let mut style = NodeStyle {
        shape: Some(shape(realizer)),
        fill: realizer.child("Fill").and_then(paint),
        header: style_property(realizer, "headerBackground").and_then(Color::from_hex),
        border: realizer.child("BorderStyle").map(line_style).unwrap_or_default(),
        ..NodeStyle::default()
    };
    if symbol(realizer) == Some(Symbol::Picture) {
        (style.fill, style.border) = (Some(Color::TRANSPARENT), FRAME);
    }
    style
}

/// The name of a generic node's template, such as `flowchart.decision`.
fn template(realizer: Element<'_>) -> &str {
    let name = realizer.attribute("configuration").unwrap_or_default();
    name.trim_start_matches("com.yworks.").trim_end_matches(".withShadow")
}

pub(super) fn symbol(realizer: Element<'_>) -> Option<Symbol> {
    let property = |name| style_property(realizer, name).unwrap_or_default();
    match (realizer.name(), template(realizer)) {
        ("UMLNoteNode", _) | (_, "flowchart.annotation") => Some(Symbol::Comment),
        (_, "bpmn.Artifact") if property("com.yworks.bpmn.type").ends_with("ANNOTATION") => {
            Some(Symbol::Comment)
        }
        ("ImageNode" | "SVGNode", _) => Some(Symbol::Picture),
        ("UMLClassNode", _) | (_, "entityRelationship.big_entity") => Some(Symbol::Entity),
        // Programs that imitate yEd write the compartments, and leave out the template.
        ("GenericNode", "") => Some(Symbol::Entity),
        (_, "bpmn.Event") => match property("com.yworks.bpmn.characteristic") {
            "" | "EVENT_CHARACTERISTIC_START" => Some(Symbol::Start),
            "EVENT_CHARACTERISTIC_END" => Some(Symbol::End),
            _ => None,
        },
        _ => None,
    }
}

fn shape(realizer: Element<'_>) -> Shape {
    let written = realizer.child("Shape").and_then(|it| it.attribute("type"));
    match symbol(realizer) {
        Some(Symbol::Comment) => Shape::Note,
        Some(Symbol::End) => Shape::DoubleEllipse,
        Some(Symbol::Picture) => Shape::Rectangle,
        _ => shape_named(written.unwrap_or_else(|| template(realizer))),
    }
}

fn shape_named(name: &str) -> Shape {
    match name.rsplit('.').next().unwrap_or_default() {
        "ellipse" | "start1" | "start2" | "onPageReference" | "cloud" | "sequentialData"
        | "Event" | "attribute" => Shape::Ellipse,
        "diamond" | "decision" | "Gateway" | "relationship" => Shape::Diamond,
        "terminator" | "delay" | "display" => Shape::Pill,
        "hexagon" | "preparation" | "Conversation" | "fatarrow" | "fatarrow2" => Shape::Hexagon,
        "octagon" | "star5" | "star6" | "star8" => Shape::Octagon,
        "triangle" | "triangle2" => Shape::Triangle,
        "parallelogram" | "parallelogram2" | "data" => Shape::Parallelogram,
        "trapezoid" | "trapezoid2" | "manualOperation" => Shape::Trapezoid,
        "document" | "card" | "Artifact" => Shape::Note,
        "rectangle" | "rectangle3d" | "process" | "predefinedProcess" | "internalStorage"
        | "YED_TABLE_NODE" => Shape::Rectangle,
        _ => Shape::RoundRectangle,
    }
}

pub(super) fn arrow_style(realizer: Element<'_>) -> ArrowStyle {
    let tip = |end| realizer.child("Arrows")?.attribute(end).map(tip_named);
    ArrowStyle {
        line: realizer.child("LineStyle").map(line_style).unwrap_or_default(),
        source_tip: tip("source").filter(|&tip| tip != Tip::None),
        target_tip: tip("target"),
        ..ArrowStyle::default()
    }
}

fn tip_named(name: &str) -> Tip {
    match name {
        "none" => Tip::None,
        "white_delta" | "white_delta_bar" => Tip::Hollow,
        "plain" | "concave" | "convex" => Tip::Open,
        "diamond" | "white_diamond" => Tip::Diamond,
        "circle" | "white_circle" | "transparent_circle" => Tip::Circle,
        _ => Tip::Filled,
    }
}
