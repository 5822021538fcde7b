//! Draws the title above a drawing, and the legend below it.

use harelkit_model::Align;
use kurbo::{Rect, Shape as _};

use super::{Mark, Scene, Stroke, TextBox};
use crate::{Font, text_size};

const GAP: f64 = 22.0;

impl Scene {
    /// They belong to no element, and cannot be selected.
    pub fn titles(&self) -> &[Mark] {
        &self.titles
    }

    pub(super) fn draw_titles(&mut self) {
        self.titles.clear();
        let hints = self.drawn.hints();
        let has_any = !hints.title.is_empty() || !hints.legend.is_empty();
        let Some(drawing) = has_any.then(|| self.bounds()).flatten() else { return };
        let font = Font { size: 17.0, bold: true, ..Font::default() };
        let size = text_size(&hints.title, font);
        let bounds = Rect::from_center_size(
            (drawing.center().x, drawing.y0 - GAP - size.height / 2.0),
            size,
        );
        let title = TextBox { bounds, font, align: Align::Center, color: self.theme.text };
        self.titles.extend(title.runs(&hints.title).map(Mark::Text));
        if !hints.legend.trim().is_empty() {
            let (font, size) = (Font::default(), text_size(&hints.legend, Font::default()));
            let centre = (drawing.center().x, drawing.y1 + 1.5 * GAP + size.height / 2.0);
            let bounds = Rect::from_center_size(centre, size);
            let border = Stroke::solid(self.theme.faint_border, 1.0);
            self.titles.push(Mark::figure(bounds.inset(8.0).to_path(0.0), None, Some(border)));
            let legend = TextBox { bounds, font, align: Align::Left, color: self.theme.text };
            self.titles.extend(legend.runs(&hints.legend).map(Mark::Text));
        }
    }
}
