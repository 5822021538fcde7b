//! The text, font and place of a label.
//!
//! yEd stores both a label's placement model and the box computed from it. Only the box is read,
//! since it is what the user saw, whichever of the many models produced it.

use harelkit_model::{Align, TextPlace, TextStyle};
use kurbo::{Rect, Size, Vec2};

use super::{paint, parts};
use crate::drawing::{Label, Spot};
use crate::graphml::{number, rectangle};
use crate::html;
use crate::xml::Element;

/// The room that yEd leaves between a label's box and its text.
const PADDING: f64 = 2.0;

const USUAL_FONT_SIZE: f64 = 12.0;
const USUAL_LINE_SPACING: f64 = 1.22;

const MONOSPACE_FAMILIES: &[&str] = &["mono", "courier", "consol", "dialoginput", "menlo", " code"];

pub(super) fn of_edge(label: Element<'_>) -> Option<Label<Spot>> {
    let spot = text_box(label).map(|it| Spot::FromStart(it.center().to_vec2()));
    Label::new(&text(label), style(label), spot)
}

pub(super) fn of_node(label: Element<'_>, node: Size) -> Option<Label<TextPlace>> {
    Label::new(&text(label), style(label), node_place(label, node))
}

/// Whether its background runs across the top of its node.
pub(super) fn is_title_bar(label: Element<'_>) -> bool {
    let is_wide = label.attribute("autoSizePolicy") == Some("node_width")
        || label.attribute("configuration").is_some_and(|it| it.ends_with("label.name"));
    is_wide && label.attribute("modelPosition") == Some("t")
}

fn alignment(label: Element<'_>) -> Option<Align> {
    match label.attribute("alignment")? {
        "left" => Some(Align::Left),
        "right" => Some(Align::Right),
        _ => Some(Align::Center),
    }
}

fn is_html(text: &str) -> bool {
    text.trim_start().get(..5).is_some_and(|it| it.eq_ignore_ascii_case("<html"))
}

fn text(label: Element<'_>) -> String {
    let text = parts::text(label);
    if is_html(text) { html::to_text(text) } else { text.to_owned() }
}

fn style(label: Element<'_>) -> TextStyle {
    let font_style = label.attribute("fontStyle").unwrap_or_default();
    let family = label.attribute("fontFamily").unwrap_or_default().to_ascii_lowercase();
    TextStyle {
        color: paint::color(label, "textColor"),
        background: paint::color(label, "backgroundColor"),
        size: number(label, "fontSize").map(|size| size.clamp(1.0, 1000.0)),
        align: alignment(label),
        bold: font_style.contains("bold"),
        italic: font_style.contains("italic"),
        monospace: MONOSPACE_FAMILIES.iter().any(|it| family.contains(it)),
        hidden: parts::is_hidden(label),
    }
}

/// The label's box, less the blank lines with which people nudge their text up or down.
fn text_box(label: Element<'_>) -> Option<Rect> {
    let (mut bounds, text) = (rectangle(label)?, parts::text(label));
    let breaks = |text: &str| text.matches('\n').count() as f64;
    let spacing = |text: &str| (bounds.height() - 2.0 * PADDING).max(0.0) / (breaks(text) + 1.0);
    let usual = number(label, "fontSize").unwrap_or(USUAL_FONT_SIZE) * USUAL_LINE_SPACING;
    // The height tells whether the box has room for those lines, or they only indent the XML.
    let line = spacing(text);
    if !is_html(text) && (line - usual).abs() < (spacing(text.trim()) - usual).abs() {
        bounds.y0 += line * (breaks(text) - breaks(text.trim_start()));
        bounds.y1 -= line * (breaks(text) - breaks(text.trim_end()));
    }
    Some(bounds)
}

fn node_place(label: Element<'_>, node: Size) -> Option<TextPlace> {
    let policy = label.attribute("autoSizePolicy");
    if policy == Some("node_size") && !parts::is_compartment(label) {
        return None;
    }
    let bounds = text_box(label)?;
    let is_centred = |middle: f64, length: f64| (middle - length / 2.0).abs() < 1.0;
    // Another font makes the text wider or narrower, so it hangs on the side that it is aligned to.
    let across = match alignment(label) {
        _ if policy != Some("node_width") && is_centred(bounds.center().x, node.width) => 0.5,
        Some(Align::Left) => 0.0,
        Some(Align::Right) => 1.0,
        Some(Align::Center) | None => 0.5,
    };
    let down = match bounds.center().y {
        _ if parts::is_compartment(label) || is_title_bar(label) => 0.0,
        middle if is_centred(middle, node.height) => 0.5,
        _ if bounds.y0 < node.height / 2.0 => 0.0,
        _ => 1.0,
    };
    let offset = |anchor: f64, start: f64, end: f64, length: f64| {
        let (start, end) = (start + PADDING, end - PADDING);
        ((start + (end - start - length) * anchor) * 10.0).round() / 10.0
    };
    Some(TextPlace {
        anchor: Vec2::new(across, down),
        offset: Vec2::new(
            offset(across, bounds.x0, bounds.x1, node.width),
            offset(down, bounds.y0, bounds.y1, node.height),
        ),
    })
}
