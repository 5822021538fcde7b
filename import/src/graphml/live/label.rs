//! The text, font and place of a label in yEd Live, which stores the model and not the box.

use harelkit_model::{Align, TextPlace, TextStyle};
use kurbo::Vec2;

use super::paint::member;
use super::pair;
use super::shared::{Shared, Value};
use crate::drawing::{Label, Spot};
use crate::graphml::number;
use crate::html;
use crate::xml::Element;

/// Between a node's outline and a label at one of its sides.
const GAP: f64 = 4.0;

pub(super) fn of_node<'a>(shared: &Shared<'a>, label: Element<'a>) -> Option<Label<TextPlace>> {
    let mut read = unplaced(shared, label)?;
    read.place = parameter(shared, label).and_then(|it| node_place(it, &read));
    Some(read)
}

pub(super) fn of_edge<'a>(shared: &Shared<'a>, label: Element<'a>) -> Option<Label<Spot>> {
    let place = match parameter(shared, label) {
        Some(Value::Object(it)) if it.name() != "EdgePathLabelModelParameter" => {
            Some(Spot::OnSegment {
                index: number(it, "SegmentIndex").unwrap_or(0.0) as usize,
                ratio: number(it, "SegmentRatio").unwrap_or(0.5),
                from_target: it.attribute("Location").is_some_and(|it| member(it) == "fromtarget"),
                gap: number(it, "Distance").unwrap_or(0.0),
            })
        }
        _ => None,
    };
    Some(Label { place, ..unplaced(shared, label)? })
}

fn unplaced<'a, Place>(shared: &Shared<'a>, label: Element<'a>) -> Option<Label<Place>> {
    let text = shared.text(label, "Text")?;
    let Some(style) = shared.object(label, "Style") else { return Label::plain(text) };
    let font = shared.object(style, "font");
    let font_has =
        |name, value| font.and_then(|it| it.attribute(name)).map(member).as_deref() == Some(value);
    let text_style = TextStyle {
        color: shared.color(style, "textFill"),
        background: shared.color(style, "backgroundFill"),
        size: font.and_then(|it| number(it, "fontSize")).map(|size| size.clamp(1.0, 1000.0)),
        align: style.attribute("horizontalTextAlignment").map(|it| match member(it).as_str() {
            "left" => Align::Left,
            "right" => Align::Right,
            _ => Align::Center,
        }),
        bold: font_has("fontWeight", "bold"),
        italic: font_has("fontStyle", "italic"),
        ..TextStyle::default()
    };
    match style.name() {
        "MarkupLabelStyle" | "HtmlLabelStyle" => Label::new(&html::to_text(text), text_style, None),
        _ => Label::new(text, text_style, None),
    }
}

fn parameter<'a>(shared: &Shared<'a>, label: Element<'a>) -> Option<Value<'a>> {
    match shared.value(label, "LayoutParameter")? {
        Value::Object(outer) if outer.name().starts_with("Composite") => {
            shared.value(outer, "Parameter")
        }
        value => Some(value),
    }
}

fn node_place(parameter: Value<'_>, label: &Label<TextPlace>) -> Option<TextPlace> {
    let (model, position) = match parameter {
        Value::Text(constant) => (constant, member(constant)),
        Value::Object(object) => match object.attribute("LayoutRatio").and_then(pair) {
            Some(ratio) => {
                let offset = object.attribute("LayoutOffset").and_then(pair).unwrap_or_default();
                return Some(TextPlace { anchor: ratio.to_vec2(), offset: offset.to_vec2() });
            }
            None => (object.name(), member(object.attribute("Position")?)),
        },
    };
    let side = |before: [&str; 2], after: [&str; 2]| {
        let has = |words: [&str; 2]| f64::from(words.iter().any(|word| position.contains(word)));
        has(after) - has(before)
    };
    let outwards = Vec2::new(
        side(["west", "left"], ["east", "right"]),
        side(["north", "top"], ["south", "bottom"]),
    );
    let offset = if model.contains("Exterior") {
        let size = label.size();
        Vec2::new(outwards.x * (size.width + GAP), outwards.y * (size.height + GAP))
    } else {
        outwards * -GAP
    };
    Some(TextPlace { anchor: Vec2::new(0.5, 0.5) + outwards / 2.0, offset })
}
