//! Draws a node.

use harelkit_model::{Align, Color, Dash, Node, NodeKind, Shape, Tip};
use kurbo::{BezPath, Circle, Point, Rect, Shape as _, Vec2};

use super::arrow::{LINE_WIDTH, tip};
use super::mark::line_width;
use super::{Mark, NodeGeometry, Stroke, TextBox};
use crate::lettering::{self, Lettering};
use crate::outline::{CURVE_TOLERANCE, polyline};
use crate::size::{shown_body, symbol_size};
use crate::theme::{mix, over};
use crate::{Font, Outline, Theme};

/// Where a node is among the others.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Seat {
    /// The slot of its parent.
    pub(super) parent: Option<usize>,
    /// For a region, the slot of the region before it.
    pub(super) neighbour: Option<usize>,
    /// How many filled containers are around it.
    pub(super) depth: usize,
    pub(super) is_open: bool,
    pub(super) is_root: bool,
    /// Whether it only stands for a node beyond the root.
    pub(super) is_outside: bool,
    /// Whether its parent is a parallel state.
    pub(super) is_concurrent: bool,
}

/// A node that is being drawn.
struct Sketch<'a> {
    node: &'a Node,
    theme: &'a Theme,
    outline: Outline,
    border: Stroke,
    /// The opaque colours around it and inside it.
    backdrop: Color,
    surface: Color,
    marks: Vec<Mark>,
}

pub(super) fn draw(
    node: &Node,
    seat: Seat,
    neighbour: Option<Rect>,
    backdrop: Color,
    theme: &Theme,
) -> (NodeGeometry, Vec<Mark>) {
    let outline = if seat.is_root { Outline::open(node) } else { Outline::of(node) };
    let fill = fill(node, seat, backdrop, theme);
    let (border, surface) = (border(node, seat, backdrop, theme), over(fill, backdrop));
    let mut sketch = Sketch { node, theme, outline, border, backdrop, surface, marks: Vec::new() };
    let lettering = lettering::arrange(node, outline, seat.is_open);
    let is_bare_region = node.kind == NodeKind::Region && node.style.shape.is_none();
    let mut band = None;
    if is_bare_region && (seat.is_open || (node.parent.is_some() && node.folded.is_none())) {
        sketch.region(fill, neighbour);
    } else {
        band = sketch.shape(fill, &lettering, seat.is_open);
    }
    if symbol_size(node).is_some() {
        sketch.symbol();
    }
    if node.starts && !seat.is_root {
        sketch.start_mark();
    }
    let fold_mark = (node.folded.is_some() && !seat.is_root).then(|| sketch.fold_mark());
    let (name, body) = sketch.text(&lettering, band);
    let (bounds, is_open) = (outline.bounds, seat.is_open);
    (NodeGeometry { bounds, outline, name, body, is_open, fold_mark, surface }, sketch.marks)
}

fn is_solid(node: &Node) -> bool {
    matches!(node.kind, NodeKind::Initial | NodeKind::Fork | NodeKind::Join)
        && (node.style.shape.is_none() || node.style.text.hidden || node.name.trim().is_empty())
}

fn fill(node: &Node, seat: Seat, backdrop: Color, theme: &Theme) -> Color {
    match (node.style.fill, node.kind) {
        (own, _) if is_solid(node) => theme.ink(own, theme.text, backdrop),
        (Some(own), _) if seat.is_open => theme.area(own, backdrop),
        (Some(own), _) => own,
        (None, NodeKind::Region | NodeKind::ParentAlias) => Color::TRANSPARENT,
        (None, _) if seat.is_open => theme.containers[seat.depth % 2],
        (None, NodeKind::Note) => theme.note,
        (None, _) => theme.state,
    }
}

fn border(node: &Node, seat: Seat, backdrop: Color, theme: &Theme) -> Stroke {
    let own = node.style.border;
    let usual = match node.kind {
        NodeKind::Note => theme.note_border,
        NodeKind::Region => theme.border,
        _ if is_solid(node) => Color::TRANSPARENT,
        NodeKind::Final => theme.text,
        _ if seat.is_open && !seat.is_concurrent => mix(theme.faint_border, theme.border, 0.3),
        _ => theme.border,
    };
    let is_dashed = matches!(node.kind, NodeKind::Region | NodeKind::ParentAlias)
        || (seat.is_concurrent && node.kind.is_container());
    Stroke {
        color: own.color.map_or(usual, |own| theme.ink(Some(own), usual, backdrop)),
        width: line_width(own.width, if node.style.shape.is_some() { 1.0 } else { LINE_WIDTH }),
        dash: own.dash.unwrap_or(if is_dashed { Dash::Dashed } else { Dash::Solid }),
    }
}

pub(super) fn disc(center: Point, radius: f64) -> BezPath {
    Circle::new(center, radius).to_path(CURVE_TOLERANCE)
}

impl Sketch<'_> {
    fn line(&mut self, points: &[Point], stroke: Stroke) {
        self.marks.push(Mark::figure(polyline(points), None, Some(stroke)));
    }

    /// Returns the colour of the header band, if there is one.
    fn shape(&mut self, fill: Color, lettering: &Lettering, is_open: bool) -> Option<Color> {
        let Outline { bounds, shape } = self.outline;
        let is_box = matches!(shape, Shape::Rectangle | Shape::RoundRectangle);
        let strip = Rect { y1: bounds.y1.min(bounds.y0 + lettering.band), ..bounds };
        let header = self.node.style.header.filter(|_| is_box);
        let header = header.map(|it| if is_open { self.theme.area(it, self.surface) } else { it });
        let has_rule = lettering.is_ruled && is_box && header.is_none() && strip.y1 < bounds.y1;
        if header.is_some() {
            let radius = self.outline.radius();
            let band = strip.to_rounded_rect((radius, radius, 0.0, 0.0)).to_path(CURVE_TOLERANCE);
            self.marks.push(Mark::figure(self.outline.path(), Some(fill), None));
            self.marks.push(Mark::figure(band, header, None));
        }
        let fill = header.is_none().then_some(fill);
        self.marks.push(Mark::figure(self.outline.path(), fill, Some(self.border)));
        if has_rule {
            let faint = mix(self.surface, over(self.border.color, self.surface), 0.45);
            let ends = [Point::new(strip.x0 + 0.6, strip.y1), Point::new(strip.x1 - 0.6, strip.y1)];
            self.line(&ends, Stroke::solid(faint, 1.0));
        }
        if shape == Shape::DoubleEllipse {
            let inner =
                Outline { bounds: bounds.inset(-(bounds.size().min_side() / 6.0).min(4.0)), shape };
            self.marks.push(Mark::figure(inner.path(), None, Some(self.border)));
        } else if shape == Shape::Note {
            let ear = self.outline.dog_ear();
            let (x, y) = (bounds.x1 - ear, bounds.y0 + ear);
            self.line(&[(x, bounds.y0), (x, y), (bounds.x1, y)].map(Point::from), self.border);
        }
        header.map(|header| over(header, self.surface))
    }

    /// A region has no border but the line that parts it from the one before.
    fn region(&mut self, fill: Color, neighbour: Option<Rect>) {
        if fill.0[3] > 0 {
            self.marks.push(Mark::figure(self.outline.path(), Some(fill), None));
        }
        let Some(other) = neighbour else { return };
        let own = self.outline.bounds;
        let both = own.union(other);
        let (left, right) = (own.x1.min(other.x1), own.x0.max(other.x0));
        let (top, bottom) = (own.y1.min(other.y1), own.y0.max(other.y0));
        let (x, y) = (left.midpoint(right), top.midpoint(bottom));
        let ends = match right - left > bottom - top {
            true => [(x, both.y0), (x, both.y1)],
            false => [(both.x0, y), (both.x1, y)],
        };
        self.line(&ends.map(Point::from), self.border);
    }

    /// What is drawn inside the outline of a pseudostate.
    fn symbol(&mut self) {
        let bounds = self.outline.bounds;
        let (center, radius) = (bounds.center(), bounds.size().min_side() / 2.0);
        let color = self.theme.ink(None, self.theme.text, self.surface);
        match self.node.kind {
            NodeKind::Final => {
                self.marks.push(Mark::figure(disc(center, radius * 0.6), Some(color), None))
            }
            NodeKind::ExitPoint => {
                for arm in [Vec2::new(0.7, 0.7), Vec2::new(0.7, -0.7)] {
                    self.line(&[center - arm * radius, center + arm * radius], self.border);
                }
            }
            NodeKind::ShallowHistory | NodeKind::DeepHistory => {
                let font = Font { size: (radius * 0.95).max(1.0), bold: true, ..Font::default() };
                let bounds = Rect::from_center_size(center, (0.0, font.line_height()));
                let letter = if self.node.kind == NodeKind::DeepHistory { "H*" } else { "H" };
                let text = TextBox { bounds, font, align: Align::Center, color };
                self.marks.extend(text.runs(letter).map(Mark::Text));
            }
            _ => {}
        }
    }

    /// A dot with a short arrow, at the top left, where other arrows seldom are.
    fn start_mark(&mut self) {
        let bounds = self.outline.bounds;
        let y = bounds.y0 + (bounds.height() * 0.25).min(14.0);
        let point = self.outline.toward(Point::new(bounds.x0, y));
        let dot = point + Vec2::new(-15.0, -12.0);
        let stroke =
            Stroke::solid(self.theme.ink(None, self.theme.text, self.backdrop), LINE_WIDTH);
        let mut path = polyline(&[dot]);
        path.quad_to((dot.x, point.y), (point.x - 5.0, point.y));
        self.marks.push(Mark::figure(path, None, Some(stroke)));
        self.marks.push(Mark::figure(disc(dot, 4.0), Some(stroke.color), None));
        self.marks.extend(tip(Tip::Filled, point, Vec2::new(-7.5, 0.0), stroke, self.backdrop));
    }

    /// UML's sign of a hidden decomposition: two small states, joined.
    fn fold_mark(&mut self) -> Rect {
        let Rect { x1, y1, .. } = self.outline.bounds;
        let mark = Rect::new(x1 - 27.0, y1 - 11.0, x1 - 7.0, y1 - 5.0);
        let stroke = Stroke::solid(self.theme.ink(None, self.theme.muted_text, self.surface), 1.0);
        let states = [Rect { x1: mark.x0 + 8.0, ..mark }, Rect { x0: mark.x1 - 8.0, ..mark }];
        for state in states {
            let path = state.to_rounded_rect(2.0).to_path(CURVE_TOLERANCE);
            self.marks.push(Mark::figure(path, None, Some(stroke)));
        }
        let y = mark.center().y;
        self.line(&[Point::new(states[0].x1, y), Point::new(states[1].x0, y)], stroke);
        mark.inset(4.0)
    }

    fn text(&mut self, lettering: &Lettering, band: Option<Color>) -> (TextBox, TextBox) {
        let (node, theme) = (self.node, self.theme);
        let style = &node.style.text;
        let plate = style.background.filter(|it| it.0[3] > 0 && band.is_none());
        let set = |(bounds, align): (Rect, Align), font, usual, own_backdrop: Option<Color>| {
            let is_inside = self.outline.contains(bounds.center());
            let behind = if is_inside { self.surface } else { self.backdrop };
            let behind = own_backdrop.map_or(behind, |own| over(own, behind));
            TextBox { bounds, font, align, color: theme.ink(style.color, usual, behind) }
        };
        let name = set(lettering.name, Font::of_name(node), theme.text, band.or(plate));
        let body = set(lettering.body, Font::of_body(node), theme.muted_text, None);
        if style.hidden {
            return (name, body);
        }
        let title = match node.name.trim() {
            "H" | "H*" if node.kind.is_history() && node.style.shape.is_none() => "",
            "" if node.kind == NodeKind::ParentAlias => "\u{2191}",
            _ => &node.name,
        };
        if plate.is_some() && !title.trim().is_empty() {
            self.marks.push(Mark::figure(name.bounds.inset(2.0).to_path(0.0), plate, None));
        }
        self.marks.extend(name.runs(title).chain(body.runs(&shown_body(node))).map(Mark::Text));
        (name, body)
    }
}
