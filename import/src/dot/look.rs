//! Reads shapes and styles from DOT attributes. The exporter uses this too, to find out what the
//! attributes do not express yet.

use harelkit_model::{ArrowStyle, Color, Dash, LineStyle, NodeKind, NodeStyle, Shape, Tip};

use super::drawing::Drawing;
use super::graph::Attributes;

/// Graphviz's names of shapes. The first for each is the one that is written.
pub const SHAPES: &[(&str, Shape)] = &[
    ("box", Shape::Rectangle),
    ("rect", Shape::Rectangle),
    ("rectangle", Shape::Rectangle),
    ("square", Shape::Rectangle),
    ("ellipse", Shape::Ellipse),
    ("oval", Shape::Ellipse),
    ("circle", Shape::Ellipse),
    ("doublecircle", Shape::DoubleEllipse),
    ("diamond", Shape::Diamond),
    ("hexagon", Shape::Hexagon),
    ("octagon", Shape::Octagon),
    ("triangle", Shape::Triangle),
    ("parallelogram", Shape::Parallelogram),
    ("trapezium", Shape::Trapezoid),
    ("note", Shape::Note),
];

/// Graphviz's names of arrowheads, besides `normal`. The first for each is the one that is written.
pub const TIPS: &[(&str, Tip)] = &[
    ("none", Tip::None),
    ("empty", Tip::Hollow),
    ("onormal", Tip::Hollow),
    ("vee", Tip::Open),
    ("open", Tip::Open),
    ("diamond", Tip::Diamond),
    ("dot", Tip::Circle),
];

/// The kind that a vertex has by its `class`, else by its shape alone.
pub fn kind_shown(attributes: &Attributes) -> NodeKind {
    stated_kind(attributes).unwrap_or(match (attributes.text("shape"), attributes.text("label")) {
        _ if attributes.lists("class", "state") => NodeKind::State,
        ("point", _) => NodeKind::Initial,
        ("doublecircle", _) => NodeKind::Final,
        ("diamond", _) => NodeKind::Choice,
        ("note", _) => NodeKind::Note,
        ("circle", "H") => NodeKind::ShallowHistory,
        ("circle", "H*") => NodeKind::DeepHistory,
        _ => NodeKind::State,
    })
}

/// A kind other than state that the `class` names.
pub fn stated_kind(attributes: &Attributes) -> Option<NodeKind> {
    use serde::de::{Deserialize, IntoDeserializer, value::Error};
    let kind =
        |word| NodeKind::deserialize(IntoDeserializer::<Error>::into_deserializer(word)).ok();
    let mut kinds = attributes.text("class").split_whitespace().filter_map(kind);
    kinds.find(|&kind| kind != NodeKind::State)
}

/// Whether the kind is drawn as a symbol, with its name beside it in `xlabel`.
pub fn is_symbol(kind: NodeKind) -> bool {
    use NodeKind::*;
    matches!(kind, Initial | ShallowHistory | DeepHistory | Fork | Join | EntryPoint | ExitPoint)
}

/// The kind whose look a node has: the clusters in a parallel state are drawn as regions.
pub fn kind_drawn(kind: NodeKind, is_cluster: bool, parent: Option<NodeKind>) -> NodeKind {
    if is_cluster && parent == Some(NodeKind::Parallel) { NodeKind::Region } else { kind }
}

/// Sets those parts of a style about which the attributes say something.
pub fn paint_node(attributes: &Attributes, kind: NodeKind, style: &mut NodeStyle) {
    // A filled circle without colours is an attempt at our own symbol.
    let is_plain = ["color", "fillcolor"].iter().all(|it| attributes.text(it).is_empty());
    if is_symbol(kind) || (kind == NodeKind::Final && is_plain) {
        return;
    }
    let named = SHAPES.iter().find(|it| it.0.eq_ignore_ascii_case(attributes.text("shape")));
    let shape = match named.map(|it| it.1) {
        _ if kind != NodeKind::State => None,
        Some(Shape::Rectangle) if attributes.lists("style", "rounded") => None,
        Some(Shape::Ellipse) | None if attributes.text("peripheries") == "2" => {
            Some(Shape::DoubleEllipse)
        }
        shape => shape,
    };
    style.shape = shape.or(style.shape);
    let color_of = |name| color(attributes.text(name));
    let filled = attributes.lists("style", "filled").then(|| {
        color_of("fillcolor")
            .or(color_of("color"))
            .or(is_plain.then_some(Color::rgb(211, 211, 211)))
    });
    style.fill = filled.flatten().or(color_of("bgcolor")).or(style.fill);
    let dash = style.border.dash;
    paint_line(attributes, &mut style.border);
    // Dashes are the usual look of a region.
    if kind == NodeKind::Region && style.border.dash == Some(Dash::Dashed) {
        style.border.dash = dash;
    }
    style.text.color = color_of("fontcolor").or(style.text.color);
}

/// Sets those parts of a style about which the attributes say something.
pub fn paint_arrow(attributes: &Attributes, style: &mut ArrowStyle) {
    paint_line(attributes, &mut style.line);
    style.text.color = color(attributes.text("fontcolor")).or(style.text.color);
    let end = if super::direction(attributes) == "back" { "arrowtail" } else { "arrowhead" };
    let tip = TIPS.iter().find(|it| it.0 == attributes.text(end));
    style.target_tip = tip.map(|it| it.1).or(style.target_tip);
}

fn paint_line(attributes: &Attributes, line: &mut LineStyle) {
    line.color = color(attributes.text("color")).or(line.color);
    let width = attributes.number("penwidth").filter(|it| (0.0..=100.0).contains(it));
    line.width = width.or(attributes.lists("style", "bold").then_some(2.0)).or(line.width);
    let dashes = [("dashed", Dash::Dashed), ("dotted", Dash::Dotted)];
    line.dash =
        dashes.iter().find(|it| attributes.lists("style", it.0)).map(|it| it.1).or(line.dash);
}

/// Harelkit has its own background, on which colours that were chosen for a dark one would vanish.
pub(super) fn suit_light_background(graph: &Attributes, drawing: &mut Drawing<'_>) {
    let brightness =
        |Color([red, green, blue, _]): Color| u32::from(red) + u32::from(green) + u32::from(blue);
    if color(graph.text("bgcolor")).is_none_or(|it| it.0[3] < 128 || brightness(it) > 300) {
        return;
    }
    let nodes =
        drawing.figures.values_mut().map(|it| &mut it.node.style).filter(|it| it.fill.is_none());
    let nodes = nodes.flat_map(|it| [&mut it.border.color, &mut it.text.color]);
    let arrows = drawing.lines.iter_mut().map(|it| &mut it.arrow.style);
    for ink in nodes.chain(arrows.flat_map(|it| [&mut it.line.color, &mut it.text.color])) {
        ink.take_if(|it| brightness(*it) > 560);
    }
}

/// The first colour of a list. X11's numbered shades are taken as darker forms of the plain name.
fn color(text: &str) -> Option<Color> {
    let text = text.split([':', ';']).next()?.rsplit('/').next()?.trim().to_ascii_lowercase();
    if let Some(color) = Color::from_hex(&text).or_else(|| from_hsv(&text)) {
        return Some(color);
    }
    let name = text.trim_end_matches(|it: char| it.is_ascii_digit());
    let number: Option<u8> = text[name.len()..].parse().ok();
    let (name, brightness) = match (name, number) {
        ("none" | "invis" | "transparent", _) => return Some(Color::TRANSPARENT),
        ("gray" | "grey", Some(percent)) => ("white", f64::from(percent) / 100.0),
        ("gray" | "grey", None) => ("silver", 1.0),
        ("green", _) => ("lime", shade(number)),
        _ => (name, shade(number)),
    };
    let named: svgtypes::Color = name.replace(' ', "").parse().ok()?;
    let [red, green, blue] =
        [named.red, named.green, named.blue].map(|it| (f64::from(it) * brightness).round() as u8);
    Some(Color::rgb(red, green, blue))
}

fn shade(number: Option<u8>) -> f64 {
    match number {
        Some(2) => 0.932,
        Some(3) => 0.804,
        Some(4) => 0.548,
        _ => 1.0,
    }
}

fn from_hsv(text: &str) -> Option<Color> {
    let numbers = text.split([',', ' ']).filter(|it| !it.is_empty()).map(super::graph::number);
    let [hue, saturation, value] = numbers.collect::<Option<Vec<_>>>()?[..] else { return None };
    let [red, green, blue] = [5.0, 3.0, 1.0].map(|start| {
        let sector = (start + hue * 6.0) % 6.0;
        let share = sector.min(4.0 - sector).clamp(0.0, 1.0);
        (value * (1.0 - saturation * share) * 255.0).round() as u8
    });
    Some(Color::rgb(red, green, blue))
}
