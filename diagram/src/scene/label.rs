//! Places and draws the labels of arrows.

use harelkit_model::{Align, Arrow, Color, Document, TextStyle};
use kurbo::{Line, Point, Rect, Shape as _, Size, Vec2};

use super::grid::Grid;
use super::query::crosses;
use super::{Item, Layer, Mark, Scene, ShownArrow, ShownNode, TextBox};
use crate::theme::{over, with_alpha};
use crate::{Font, Track, text_size};

/// Between a label that places itself and its line.
const GAP: f64 = 4.0;
/// A label goes outside even so flat a curve, since the arrow back may run along its inside.
const MIN_BULGE: f64 = 0.1;
/// Where a label is tried, best first: a fraction of its track, and a further distance from that,
/// which lifts one that is longer than its arrow clear of the states.
const SPOTS: [(f64, f64); 9] = [
    (0.5, 0.0),
    (0.38, 0.0),
    (0.62, 0.0),
    (0.27, 0.0),
    (0.73, 0.0),
    (0.16, 0.0),
    (0.84, 0.0),
    (0.5, 19.0),
    (0.5, 32.0),
];

/// What a label should keep off, each thing with the slot of its node or arrow.
#[derive(Clone, Debug, Default)]
pub(super) struct Obstacles {
    nodes: Grid<usize>,
    lines: Grid<(usize, Line)>,
    labels: Grid<usize>,
}

impl Obstacles {
    pub(super) fn add_node(&mut self, slot: usize, node: &ShownNode) {
        self.nodes.insert(node.item.bounds, slot);
    }

    pub(super) fn remove_node(&mut self, slot: usize, node: &ShownNode) {
        self.nodes.remove(node.item.bounds, slot);
    }

    pub(super) fn add_line(&mut self, slot: usize, track: &Track) {
        chords(track).for_each(|it| self.lines.insert(it.bounding_box(), (slot, it)));
    }

    pub(super) fn add_label(&mut self, slot: usize, arrow: &Arrow, bounds: Rect) {
        if shows_label(arrow) {
            self.labels.insert(bounds, slot);
        }
    }

    pub(super) fn remove_arrow(&mut self, slot: usize, arrow: &ShownArrow) {
        chords(&arrow.geometry.track)
            .for_each(|it| self.lines.remove(it.bounding_box(), (slot, it)));
        self.labels.remove(arrow.geometry.label.bounds, slot);
    }
}

fn shows_label(arrow: &Arrow) -> bool {
    !arrow.style.text.hidden && !arrow.label.trim().is_empty()
}

/// A track in a few straight pieces.
fn chords(track: &Track) -> impl Iterator<Item = Line> {
    let points = track.points();
    let (last, step) = (points.len() - 1, points.len().div_ceil(8));
    (0..last).step_by(step).map(move |at| Line::new(points[at], points[last.min(at + step)]))
}

impl Scene {
    /// Labels with a place of their own come first, so that the others keep off them.
    pub(super) fn draw_labels(&mut self, document: &Document, slots: &[usize]) {
        let mut arrows: Vec<_> =
            slots.iter().map(|&it| (it, &document[self.arrows[it].id])).collect();
        arrows.sort_by_key(|(_, arrow)| arrow.label_place.is_none());
        for (slot, arrow) in arrows {
            let (track, style) = (&self.arrows[slot].geometry.track, &arrow.style.text);
            let size = box_size(&arrow.label, style);
            let center = match arrow.label_place {
                Some(place) => track.center_of(place),
                None if shows_label(arrow) => self.free_spot(track, size),
                None => track.at(0.5).0,
            };
            let mut marks = Vec::new();
            let label = self.write(&arrow.label, center, style, &mut marks);
            if style.hidden {
                marks.clear();
            }
            for caption in &arrow.captions {
                self.write(&caption.text, track.center_of(caption.place), style, &mut marks);
            }
            // A plate must not hide which way its arrow points.
            let is_hidden = |tip: &&Mark| marks.iter().any(|it| it.bounds().overlaps(tip.bounds()));
            let tips = self.arrows[slot].line.marks[1..].iter().filter(is_hidden);
            marks.extend(Vec::from_iter(tips.cloned()));
            self.obstacles.add_label(slot, arrow, label.bounds);
            let anchor = Rect::from_center_size(center, Size::ZERO);
            self.arrows[slot].label = Item::new(arrow.id.into(), Layer::Label, anchor, marks);
            self.arrows[slot].geometry.label = label;
        }
    }

    /// Adds a text on plates of the colour behind it, which fade the lines that cross it.
    fn write(
        &self,
        text: &str,
        center: Point,
        style: &TextStyle,
        marks: &mut Vec<Mark>,
    ) -> TextBox {
        let bounds = Rect::from_center_size(center, box_size(text, style));
        let behind = self.surface_at(center);
        let own = style.background.filter(|it| it.0[3] > 0).map(|it| self.theme.area(it, behind));
        let backdrop = own.map_or(behind, |own| over(own, behind));
        let color = self.theme.ink(style.color, self.theme.label, backdrop);
        let align = style.align.unwrap_or(Align::Center);
        let label = TextBox { bounds, font: Font::of(style), align, color };
        let runs: Vec<_> = label.runs(text).collect();
        let plate = |bounds: Rect, color| Mark::figure(bounds.to_path(0.0), Some(color), None);
        match own {
            Some(own) if !runs.is_empty() => marks.push(plate(bounds.inset(2.0), own)),
            _ => marks.extend(
                runs.iter()
                    .map(|run| plate(run.bounds.inflate(1.0, -0.5), with_alpha(behind, 216))),
            ),
        }
        marks.extend(runs.into_iter().map(Mark::Text));
        label
    }

    fn surface_at(&self, point: Point) -> Color {
        let near = self.obstacles.nodes.near(Rect::from_center_size(point, Size::ZERO));
        let under =
            near.map(|it| it.1).filter(|&it| self.nodes[it].geometry.outline.contains(point));
        under.max().map_or(self.theme.canvas, |slot| self.nodes[slot].geometry.surface)
    }

    /// The centre of the first box beside the track that is clear, or of the least crowded.
    fn free_spot(&self, track: &Track, size: Size) -> Point {
        let bulge = track.at(0.5).0 - track.start().midpoint(track.end());
        let favoured = if bulge.length() > MIN_BULGE { bulge } else { Vec2::new(0.6, -1.0) };
        let mut best = (f64::INFINITY, track.start());
        let is_long = size.width > track.length();
        for (rank, (along, lift)) in
            SPOTS.into_iter().filter(|it| is_long || it.1 == 0.0).enumerate()
        {
            let (point, direction) = track.at(along);
            let normal = direction.turn_90() * direction.turn_90().dot(favoured).signum();
            let reach =
                (normal.x.abs() * size.width + normal.y.abs() * size.height) / 2.0 + GAP + lift;
            for center in [point + normal * reach, point - normal * reach] {
                let crowding = self.crowding(Rect::from_center_size(center, size));
                if crowding == 0.0 {
                    return center;
                }
                let cost = crowding + rank as f64 * 8.0;
                if cost < best.0 {
                    best = (cost, center);
                }
            }
        }
        best.1
    }

    /// Roughly the area that a label here would hide or have hidden.
    fn crowding(&self, label: Rect) -> f64 {
        let shared = |other: Rect| other.intersect(label.inset(2.0)).area();
        let Obstacles { nodes, lines, labels } = &self.obstacles;
        let nodes = nodes.near(label).map(|(bounds, slot)| {
            let node = &self.nodes[slot].geometry;
            if !node.is_open {
                return 2.0 * shared(bounds);
            }
            let is_on_border = node.bounds.overlaps(label) && !node.bounds.contains_rect(label);
            let text = shared(node.name.bounds) + shared(node.body.bounds);
            3.0 * text + if is_on_border { 50.0 } else { 0.0 }
        });
        let labels = labels.near(label.inset(2.0)).map(|(other, _)| 100.0 + 4.0 * shared(other));
        let lines = lines.near(label).filter(|(_, (_, line))| crosses(*line, label));
        nodes.chain(labels).sum::<f64>() + 80.0 * lines.count() as f64
    }
}

fn box_size(text: &str, style: &TextStyle) -> Size {
    let font = Font::of(style);
    text_size(text, font).max(Size::new(0.0, font.line_height()))
}
