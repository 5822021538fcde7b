//! Colours, lines and fonts, with defaults for those that a document leaves to the theme.

use harelkit_diagram::Font;
use harelkit_import::xml::Element;
use harelkit_model::{Align, Color, Dash, LineStyle, Node, NodeKind, TextStyle};

use crate::graphml::splice::XmlEdits;

pub(super) const INK: Color = Color::rgb(0x33, 0x3a, 0x45);

pub(super) fn hex(color: Color) -> String {
    color.to_string().to_uppercase()
}

/// The fill and the colour of the outline.
pub(in crate::graphml) fn colors(node: &Node) -> [Color; 2] {
    let fill = match node.kind {
        NodeKind::Initial | NodeKind::Fork | NodeKind::Join if node.style.shape.is_none() => INK,
        NodeKind::Note => Color::rgb(0xff, 0xf6, 0xc8),
        NodeKind::State | NodeKind::Parallel => Color::rgb(0xf1, 0xf5, 0xfb),
        _ => Color::rgb(0xff, 0xff, 0xff),
    };
    [node.style.fill.unwrap_or(fill), node.style.border.color.unwrap_or(INK)]
}

pub(super) fn set_color(element: Element<'_>, color: Color, splices: &mut XmlEdits<'_>) {
    if color == Color::TRANSPARENT {
        splices.unset(element, "color");
        splices.set(element, "hasColor", "false");
    } else {
        splices.unset(element, "hasColor");
        splices.set(element, "color", &hex(color));
    }
}

pub(super) fn set_line(element: Element<'_>, line: LineStyle, splices: &mut XmlEdits<'_>) {
    set_color(element, line.color.unwrap_or(INK), splices);
    let dash = match line.dash.unwrap_or_default() {
        Dash::Solid => "line",
        Dash::Dashed => "dashed",
        Dash::Dotted => "dotted",
        Dash::DashDotted => "dashed_dotted",
    };
    splices.set(element, "type", dash);
    splices.set_numbers(element, &[("width", line.width.unwrap_or(1.0))]);
}

/// The attributes of a label that say how its text looks. `None` is one that it must not have.
pub(super) fn text_attributes(
    style: &TextStyle,
    font: Font,
) -> [(&'static str, Option<String>); 8] {
    let alignment = match style.align {
        Some(Align::Left) => "left",
        Some(Align::Right) => "right",
        Some(Align::Center) | None => "center",
    };
    let font_style = match (font.bold, style.italic) {
        (false, false) => "plain",
        (true, false) => "bold",
        (false, true) => "italic",
        (true, true) => "bolditalic",
    };
    [
        ("alignment", Some(alignment.to_owned())),
        ("backgroundColor", style.background.map(hex)),
        ("fontFamily", Some(if style.monospace { "Monospaced" } else { "Dialog" }.to_owned())),
        ("fontSize", Some(font.size.round().to_string())),
        ("fontStyle", Some(font_style.to_owned())),
        ("hasBackgroundColor", style.background.is_none().then(|| "false".to_owned())),
        ("textColor", Some(hex(style.color.unwrap_or(Color::rgb(0, 0, 0))))),
        ("visible", Some((!style.hidden).to_string())),
    ]
}

/// Changes those attributes of a label in which two styles differ.
pub(super) fn restyle_text(
    label: Element<'_>,
    old: &TextStyle,
    new: &TextStyle,
    splices: &mut XmlEdits<'_>,
) {
    let [old, new] = [old, new].map(|it| text_attributes(it, Font::of(it)));
    for (_, (name, value)) in old.into_iter().zip(new).filter(|(old, new)| old != new) {
        match value {
            Some(value) => splices.set(label, name, &value),
            None => splices.unset(label, name),
        }
    }
}
