//! Draws the labels of arrows.

use harelkit_model::{Align, Arrow, Color, TextStyle};
use kurbo::{Point, Rect, Shape as _, Size};

use super::node::disc;
use super::{Item, Layer, Mark, Scene, Stroke, TextBox};
use crate::outline::polyline;
use crate::theme::{over, with_alpha};
use crate::{Font, Plan, shown_label, text_size};

impl Scene {
    pub(super) fn draw_label(&self, arrow: &Arrow, plan: &Plan, line: &Item) -> (TextBox, Item) {
        let (style, center, mut marks) = (&arrow.style.text, plan.label.center(), Vec::new());
        let label =
            self.write(&shown_label(arrow, plan.has_narrow_label), center, style, &mut marks);
        if style.hidden {
            marks.clear();
        }
        for caption in &arrow.captions {
            self.write(&caption.text, plan.track.center_of(caption.place), style, &mut marks);
        }
        // A plate must not hide which way its arrow points.
        let is_hidden = |tip: &&Mark| marks.iter().any(|it| it.bounds().overlaps(tip.bounds()));
        marks.extend(Vec::from_iter(line.marks[1..].iter().filter(is_hidden).cloned()));
        if let Some(leader) = plan.leader {
            let stroke =
                Stroke { color: label.color, width: 0.8, dash: harelkit_model::Dash::Dotted };
            marks.push(Mark::figure(polyline(&[leader.p0, leader.p1]), None, Some(stroke)));
            marks.push(Mark::figure(disc(leader.p1, 2.2), Some(label.color), None));
        }
        let anchor = Rect::from_center_size(center, Size::ZERO);
        (label, Item::new(arrow.id.into(), Layer::Label, anchor, marks))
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
        let near = self.routes.nodes_at(point).filter_map(|it| self.slots.get(&it.into()).copied());
        let under = near.filter(|&it| self.nodes[it].geometry.outline.contains(point));
        under.max().map_or(self.theme.canvas, |slot| self.nodes[slot].geometry.surface)
    }
}

fn box_size(text: &str, style: &TextStyle) -> Size {
    let font = Font::of(style);
    text_size(text, font).max(Size::new(0.0, font.line_height()))
}
