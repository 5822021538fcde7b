//! The attributes that make Graphviz draw a node or an arrow as Harelkit does.

use harelkit_import::dot::{Attributes, SHAPES, TIPS, is_symbol, paint_arrow, paint_node};
use harelkit_model::{Arrow, ArrowStyle, Color, Dash, LineStyle, Node, NodeKind, NodeStyle, Shape};

use super::syntax::{add_word, number, remove};

/// The attributes that are derived from a style.
const LOOKS: &[&str] = &[
    "shape",
    "style",
    "peripheries",
    "color",
    "fillcolor",
    "bgcolor",
    "fontcolor",
    "penwidth",
    "arrowhead",
    "arrowtail",
    "dir",
];

pub(super) fn dress_node(attributes: &mut Attributes, node: &Node, is_cluster: bool) {
    remove(attributes, LOOKS);
    let (shape, style) = match (node.kind, node.style.shape) {
        (NodeKind::Region, _) => ("box", "dashed"),
        (NodeKind::Machine, _) => ("box", ""),
        (NodeKind::Note, _) => ("note", ""),
        _ if is_cluster => ("box", "rounded"),
        (NodeKind::Initial, _) => ("point", ""),
        (NodeKind::Final, _) => ("doublecircle", ""),
        (NodeKind::Choice, _) => ("diamond", ""),
        (NodeKind::Fork | NodeKind::Join, _) => ("box", "filled"),
        (kind, _) if is_symbol(kind) => ("circle", ""),
        (_, Some(Shape::DoubleEllipse)) => ("ellipse", ""),
        (_, shape) => {
            SHAPES.iter().find(|it| Some(it.1) == shape).map_or(("box", "rounded"), |it| (it.0, ""))
        }
    };
    if !is_cluster {
        attributes.set("shape", shape);
    }
    // A cluster would otherwise take the style of the one around it.
    if !style.is_empty() || is_cluster {
        attributes.set("style", if style.is_empty() { "solid" } else { style });
    }
    if shape == "ellipse" && node.style.shape == Some(Shape::DoubleEllipse) {
        attributes.set("peripheries", "2");
    }
    if matches!(node.kind, NodeKind::Fork | NodeKind::Join) {
        attributes.set("fillcolor", "black");
    }
    if is_symbol(node.kind) {
        return;
    }
    if node.style.fill.is_some() {
        add_word(attributes, "style", "filled");
    }
    set_color(attributes, "fillcolor", node.style.fill);
    set_color(attributes, "fontcolor", node.style.text.color);
    dress_line(attributes, node.style.border);
}

pub(super) fn dress_arrow(attributes: &mut Attributes, arrow: &Arrow) {
    remove(attributes, LOOKS);
    dress_line(attributes, arrow.style.line);
    set_color(attributes, "fontcolor", arrow.style.text.color);
    if let Some((name, _)) = TIPS.iter().find(|it| Some(it.1) == arrow.style.target_tip) {
        attributes.set("arrowhead", *name);
    }
}

fn dress_line(attributes: &mut Attributes, line: LineStyle) {
    set_color(attributes, "color", line.color);
    if let Some(width) = line.width {
        attributes.set("penwidth", number(width, 2));
    }
    match line.dash {
        Some(Dash::Dashed) => add_word(attributes, "style", "dashed"),
        Some(Dash::Dotted) => add_word(attributes, "style", "dotted"),
        _ => {}
    }
}

fn set_color(attributes: &mut Attributes, name: &str, color: Option<Color>) {
    if let Some(color) = color {
        attributes.set(name, color.to_string());
    }
}

/// The part of a node's style that its attributes do not say.
pub(super) fn unsaid_of_node(attributes: &Attributes, node: &Node) -> Option<NodeStyle> {
    let (mut said, mut style) = (NodeStyle::default(), node.style.clone());
    paint_node(attributes, node.kind, &mut said);
    forget(&mut style.shape, said.shape);
    forget(&mut style.fill, said.fill);
    forget(&mut style.text.color, said.text.color);
    forget_line(&mut style.border, said.border);
    (style != NodeStyle::default()).then_some(style)
}

/// The part of an arrow's style that its attributes do not say.
pub(super) fn unsaid_of_arrow(attributes: &Attributes, arrow: &Arrow) -> Option<ArrowStyle> {
    let (mut said, mut style) = (ArrowStyle::default(), arrow.style.clone());
    paint_arrow(attributes, &mut said);
    forget(&mut style.target_tip, said.target_tip);
    forget(&mut style.text.color, said.text.color);
    forget_line(&mut style.line, said.line);
    (style != ArrowStyle::default()).then_some(style)
}

fn forget_line(line: &mut LineStyle, said: LineStyle) {
    forget(&mut line.color, said.color);
    forget(&mut line.width, said.width);
    forget(&mut line.dash, said.dash);
}

fn forget<T>(value: &mut Option<T>, said: Option<T>) {
    value.take_if(|_| said.is_some());
}
