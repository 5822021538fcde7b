//! How much room nodes need.

use std::borrow::Cow;

use harelkit_model::{Document, Node, NodeKind, Shape, TextStyle, label};
use kurbo::{Insets, Size};

use crate::wrap::wrapped;
use crate::{Font, text_size};

/// Between the border of a container and its children.
pub const PADDING: f64 = 20.0;
/// Between the border of a node and its text, sideways.
pub(crate) const TEXT_MARGIN: f64 = 12.0;
/// Above and below a name in a header, and a body.
pub(crate) const TEXT_GAP: f64 = 7.0;

const SMALLEST_STATE: Size = Size::new(88.0, 40.0);

impl Font {
    /// The font of a node's name.
    pub fn of_name(node: &Node) -> Self {
        let font = Self::of(&node.style.text);
        if has_themed_text(node) { Self { size: 13.0, bold: true, ..font } } else { font }
    }

    /// The font of a node's body.
    pub fn of_body(node: &Node) -> Self {
        let font = Self::of(&TextStyle {
            bold: false,
            size: node.style.body_size.or(node.style.text.size),
            ..node.style.text
        });
        if has_themed_text(node) { Self { size: 11.0, ..font } } else { font }
    }
}

fn has_themed_text(node: &Node) -> bool {
    let is_state = matches!(node.kind, NodeKind::State | NodeKind::Parallel | NodeKind::Machine);
    is_state && node.style.shape.is_none() && node.style.text.size.is_none()
}

/// The body as it is drawn: long lists of decisions are counted, and in a state of our own look, long
/// lines are wrapped. A box that is wider than that anyway keeps its width for them.
pub(crate) fn shown_body(node: &Node) -> Cow<'_, str> {
    const BODY_WIDTH: f64 = 260.0;
    if node.kind == NodeKind::Note {
        return Cow::Borrowed(&node.body);
    }
    let body = label::abridge(&node.body);
    if !has_themed_text(node) {
        return body;
    }
    let width = BODY_WIDTH.max(node.bounds.width() - 2.0 * TEXT_MARGIN + 1.0);
    match wrapped(&body, Font::of_body(node), width) {
        Cow::Owned(text) => text.into(),
        Cow::Borrowed(_) => body,
    }
}

/// The node without the lines that the document hides.
pub(crate) fn as_drawn<'a>(node: &'a Node, document: &Document) -> Cow<'a, Node> {
    let hides = document.settings().hide_decisions && node.kind != NodeKind::Note;
    match Some(&node.body).filter(|_| hides).and_then(|it| label::without_decisions(it)) {
        Some(body) => Cow::Owned(Node { body, ..node.clone() }),
        None => Cow::Borrowed(node),
    }
}

/// The size of the node's symbol, if it is drawn as one. Its name then stands outside.
pub(crate) fn symbol_size(node: &Node) -> Option<Size> {
    let (width, height) = match node.kind {
        _ if node.style.shape.is_some() => return None,
        NodeKind::Initial | NodeKind::EntryPoint | NodeKind::ExitPoint => (16.0, 16.0),
        NodeKind::Final => (24.0, 24.0),
        NodeKind::Choice | NodeKind::ShallowHistory | NodeKind::DeepHistory => (28.0, 28.0),
        NodeKind::Fork | NodeKind::Join => (64.0, 6.0),
        _ => return None,
    };
    Some(Size::new(width, height))
}

/// The size that fits a node's kind, shape, name and body, leaving its children aside.
pub fn natural_size(node: &Node) -> Size {
    if let Some(size) = symbol_size(node) {
        return size;
    }
    let name = text_size(&node.name, Font::of_name(node));
    let body = text_size(&shown_body(node), Font::of_body(node));
    let width = name.width.max(body.width) + 2.0 * TEXT_MARGIN;
    let height = header_height(node).max(name.height + 2.0 * TEXT_GAP);
    let (wider, taller) = match node.style.shape {
        Some(Shape::Diamond | Shape::Triangle) => (1.6, 1.8),
        Some(Shape::Ellipse | Shape::DoubleEllipse) => (1.25, 1.3),
        Some(Shape::Hexagon | Shape::Parallelogram | Shape::Trapezoid | Shape::Pill) => (1.2, 1.0),
        _ => (1.0, 1.0),
    };
    let is_box = node.kind.is_container() || node.kind == NodeKind::Note;
    let smallest = if is_box { SMALLEST_STATE } else { Size::new(28.0, 28.0) };
    // Even sizes keep centres, and so straight arrows, on whole units.
    let even = |length: f64| (length / 2.0).ceil() * 2.0;
    Size::new(even(width * wider), even(height * taller)).max(smallest)
}

/// The size to give a container on folding it: its text, and the mark that there is more inside.
pub fn folded_size(node: &Node) -> Size {
    natural_size(node) + Size::new(16.0, 12.0)
}

/// The height of the name alone, with the space around it.
pub(crate) fn band_height(node: &Node) -> f64 {
    let font = Font::of_name(node);
    if node.kind == NodeKind::Region && node.name.is_empty() {
        return 0.0;
    }
    (text_size(&node.name, font).height.max(font.line_height()) + 2.0 * TEXT_GAP).round()
}

/// The height that a container's name and body take at its top.
pub fn header_height(node: &Node) -> f64 {
    let body = text_size(&shown_body(node), Font::of_body(node)).height;
    band_height(node) + if body > 0.0 { (body + 2.0 * TEXT_GAP).round() } else { 0.0 }
}

/// From the box around a container's children out to its own: `children + insets`.
pub fn content_insets(node: &Node) -> Insets {
    Insets::new(PADDING, header_height(node) + PADDING, PADDING, PADDING)
}
