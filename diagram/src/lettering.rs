//! The positions of a node's name and body text.

use harelkit_model::{Align, Node, NodeKind, Shape, TextPlace};
use kurbo::{Point, Rect, Size, Vec2};

use crate::outline::tame;
use crate::size::{TEXT_GAP, TEXT_MARGIN, band_height, shown_body, symbol_size};
use crate::{Font, Outline, text_size};

pub(crate) struct Lettering {
    pub(crate) name: (Rect, Align),
    pub(crate) body: (Rect, Align),
    /// The height of the strip at the top that holds the name.
    pub(crate) band: f64,
    /// Whether a rule parts that strip from the rest.
    pub(crate) is_ruled: bool,
}

pub(crate) fn arrange(node: &Node, outline: Outline, is_open: bool) -> Lettering {
    let (style, bounds) = (&node.style, outline.bounds);
    let font = Font::of_name(node);
    let name = text_size(&node.name, font).max(Size::new(0.0, font.line_height()));
    let body = text_size(&shown_body(node), Font::of_body(node));
    let is_box = matches!(outline.shape, Shape::Rectangle | Shape::RoundRectangle);
    let has_header = is_open || style.header.is_some() || (is_box && body.height > 0.0);
    let mut lettering = if let Some(place) = style.name_place {
        stacked(bounds, place, [name, body], Align::Center)
    } else if symbol_size(node).is_some() {
        stacked(
            bounds,
            beside_symbol(node.kind, bounds, name.height + body.height),
            [name, body],
            Align::Center,
        )
    } else if node.kind == NodeKind::Note && style.shape.is_none() && !is_open {
        stacked(bounds, place(0.0, 0.5, TEXT_MARGIN, 0.0), [name, body], Align::Left)
    } else if has_header {
        headed(node, bounds, [name, body], is_open)
    } else {
        stacked(bounds, place(0.5, 0.5, 0.0, 0.0), [name, body], Align::Center)
    };
    if let Some(place) = style.body_place {
        lettering.body = (placed(bounds, place, body), Align::Left);
    }
    if let Some(align) = style.text.align {
        lettering.name.1 = align;
        // A body that is stacked under the name is one text with it.
        if lettering.body.1 == Align::Center {
            lettering.body.1 = align;
        }
    }
    lettering.body.0.y1 =
        lettering.body.0.y1.max(lettering.body.0.y0 + Font::of_body(node).line_height());
    lettering
}

fn place(across: f64, down: f64, x: f64, y: f64) -> TextPlace {
    TextPlace { anchor: Vec2::new(across, down), offset: Vec2::new(x, y) }
}

/// Arrows mostly meet a bar or a diamond from above and below, and a dot from the side.
/// A point has a border through it one way and arrows the other, which leaves only the corners.
fn beside_symbol(kind: NodeKind, bounds: Rect, height: f64) -> TextPlace {
    match kind {
        NodeKind::EntryPoint => place(1.0, 1.0, -bounds.width() - 2.0, -bounds.height() * 0.75),
        NodeKind::ExitPoint => place(0.0, 1.0, bounds.width() + 2.0, -bounds.height() * 0.75),
        NodeKind::Fork | NodeKind::Join | NodeKind::Choice => {
            place(0.0, 1.0, bounds.width() + 2.0, 4.0 - bounds.height() * 0.75)
        }
        _ => place(0.5, 1.0, 0.0, height + 3.0),
    }
}

fn placed(bounds: Rect, TextPlace { anchor, offset }: TextPlace, size: Size) -> Rect {
    let spare = bounds.size() - size;
    let origin = bounds.origin() + Vec2::new(spare.width * anchor.x, spare.height * anchor.y);
    Rect::from_origin_size(tame(origin + offset), size)
}

/// The body straight under the name, both placed as one text.
fn stacked(bounds: Rect, place: TextPlace, [name, body]: [Size; 2], align: Align) -> Lettering {
    let size = Size::new(name.width.max(body.width), name.height + body.height);
    let block = placed(bounds, place, size);
    let split = block.y0 + name.height;
    Lettering {
        name: (Rect { y1: split, ..block }, align),
        body: (Rect { y0: split, ..block }, align),
        band: (split + 2.0 - bounds.y0).clamp(name.height, name.height + 2.0 * TEXT_GAP),
        is_ruled: false,
    }
}

/// The name in a strip at the top, and the body under it from the left.
fn headed(node: &Node, bounds: Rect, [name, body]: [Size; 2], is_open: bool) -> Lettering {
    // A box sized for another tool's tighter text gives up its margins before its text.
    let gap = ((bounds.height() - name.height - body.height) / 4.0).clamp(0.0, TEXT_GAP);
    let band = band_height(node).min((name.height + 2.0 * gap).round());
    let left = bounds.x0 + ((bounds.width() - body.width) / 2.0).clamp(2.0, TEXT_MARGIN);
    let (x, align) = match is_open {
        true => (bounds.x0 + TEXT_MARGIN, Align::Left),
        false => (bounds.center().x - name.width / 2.0, Align::Center),
    };
    Lettering {
        name: (Rect::from_origin_size(Point::new(x, bounds.y0 + gap), name), align),
        body: (Rect::from_origin_size(Point::new(left, bounds.y0 + band + gap), body), Align::Left),
        band,
        is_ruled: !matches!(node.kind, NodeKind::Region | NodeKind::Note),
    }
}
