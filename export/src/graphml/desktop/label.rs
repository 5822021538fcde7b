//! The labels of nodes and edges.

use harelkit_diagram::{Font, text_size};
use harelkit_import::xml::Element;
use harelkit_model::TextStyle;
use kurbo::{Rect, Size, Vec2};

use super::paint::text_attributes;
use crate::graphml::splice::{XmlEdits, box_attributes, escape, read_number, spell};

/// The room that yEd leaves between a label's box and its text.
pub(super) const PADDING: f64 = 2.0;

/// The model of a label that stands where its box says.
pub(super) const FREE: &str = "modelName=\"free\" modelPosition=\"anywhere\"";

pub(super) fn size(text: &str, font: Font) -> Size {
    text_size(text, font) + Size::new(2.0 * PADDING, 2.0 * PADDING)
}

/// yEd takes a text that begins with `<html>` for markup, unless something unseen comes first.
fn literal(text: &str) -> String {
    let is_markup = text.trim_start().get(..5).is_some_and(|it| it.eq_ignore_ascii_case("<html"));
    if is_markup { format!("\u{200b}{text}") } else { text.to_owned() }
}

pub(super) fn markup(
    tag: &str,
    text: &str,
    (style, font): (&TextStyle, Font),
    model: &str,
    bounds: Option<Rect>,
) -> String {
    let look = text_attributes(style, font).into_iter();
    let look: String =
        look.filter_map(|(name, value)| Some(format!(" {name}=\"{}\"", value?))).collect();
    let bounds = bounds.map(|it| spell(&box_attributes(it))).unwrap_or_default();
    format!(
        "<y:{tag}{look} hasLineColor=\"false\" {model}{bounds} xml:space=\"preserve\">{}</y:{tag}>",
        escape(&literal(text))
    )
}

pub(super) fn retype(label: Element<'_>, text: &str, splices: &mut XmlEdits<'_>) {
    if text.is_empty() {
        splices.remove(label);
    } else {
        splices.set_text(label, &literal(text));
    }
}

/// Adds to those of a label's numbers that it has.
pub(super) fn shift(label: Element<'_>, names: [&str; 2], by: Vec2, splices: &mut XmlEdits<'_>) {
    for (name, by) in names.into_iter().zip([by.x, by.y]) {
        if let Some(value) = read_number(label, name) {
            splices.set_numbers(label, &[(name, value + by)]);
        }
    }
}

/// Adds a label after the others, where yEd's schema has it.
pub(super) fn add<'a>(realizer: Element<'a>, markup: &str, splices: &mut XmlEdits<'a>) {
    let comes_before = |it: &Element<'_>| {
        matches!(it.name(), "BorderStyle" | "NodeLabel" | "Arrows" | "EdgeLabel")
    };
    match realizer.children().filter(comes_before).last() {
        Some(sibling) => splices.insert_after(sibling, markup),
        None => splices.append(realizer, markup),
    }
}
