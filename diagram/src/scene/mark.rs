//! The plain shapes of which a scene is made.

use harelkit_model::{Align, Color, Dash, Element};
use kurbo::{BezPath, Point, Rect, Shape as _};

use crate::Font;
use crate::text::printable;

/// What is painted for one element in one layer.
#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub element: Element,
    pub layer: Layer,
    /// Around all the marks, with the width of their strokes.
    pub bounds: Rect,
    /// Bottom first.
    pub marks: Vec<Mark>,
    /// The colour of the first line, so that a silhouette need not visit the marks.
    pub(super) ink: Option<Color>,
}

/// The layers, bottom first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Layer {
    Node,
    Line,
    Label,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    Figure(Figure),
    Text(TextRun),
}

/// A path in one piece. One that is filled is closed and convex.
#[derive(Clone, Debug, PartialEq)]
pub struct Figure {
    pub path: BezPath,
    pub fill: Option<Color>,
    pub stroke: Option<Stroke>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub color: Color,
    pub width: f64,
    pub dash: Dash,
}

/// One line of text.
#[derive(Clone, Debug, PartialEq)]
pub struct TextRun {
    pub text: String,
    pub font: Font,
    pub color: Color,
    /// As measured: the width of the text, and the height of a line.
    pub bounds: Rect,
    /// The edge of `bounds` to hold to, if a painter's font sets the text wider or narrower.
    pub align: Align,
}

/// Where a text stands and how it is set, for editing it in place.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TextBox {
    /// For an empty text, without width and one line high.
    pub bounds: Rect,
    pub font: Font,
    pub align: Align,
    pub color: Color,
}

impl Item {
    /// `anchor` is where an item without marks counts as being.
    pub(super) fn new(element: Element, layer: Layer, anchor: Rect, marks: Vec<Mark>) -> Self {
        let bounds = marks.iter().fold(anchor, |bounds, mark| bounds.union(mark.bounds()));
        let ink = marks.iter().find_map(|mark| match mark {
            Mark::Figure(figure) => figure.stroke.map(|stroke| stroke.color),
            Mark::Text(_) => None,
        });
        Self { element, layer, bounds, marks, ink }
    }
}

impl Mark {
    pub(super) fn figure(path: BezPath, fill: Option<Color>, stroke: Option<Stroke>) -> Self {
        let fill = fill.filter(|color| color.0[3] > 0);
        let stroke = stroke.filter(|stroke| stroke.color.0[3] > 0 && stroke.width > 0.0);
        Self::Figure(Figure { path, fill, stroke })
    }

    pub(super) fn bounds(&self) -> Rect {
        match self {
            Self::Figure(it) => it.path.bounding_box().inset(it.stroke.map_or(0.0, |it| it.width)),
            Self::Text(run) => run.bounds,
        }
    }
}

impl Stroke {
    pub(super) fn solid(color: Color, width: f64) -> Self {
        Self { color, width, dash: Dash::Solid }
    }

    /// The lengths of dashes and gaps in turn; none for a solid line.
    pub fn dashes(&self) -> Vec<f64> {
        let pattern: &[f64] = match self.dash {
            Dash::Solid => &[],
            Dash::Dashed => &[5.0, 3.5],
            Dash::Dotted => &[1.2, 2.5],
            Dash::DashDotted => &[6.0, 2.5, 1.2, 2.5],
        };
        pattern.iter().map(|length| length * self.width.max(1.0)).collect()
    }
}

/// A width from a file, within what can be drawn.
pub(super) fn line_width(own: Option<f64>, usual: f64) -> f64 {
    own.filter(|width| width.is_finite()).map_or(usual, |width| width.clamp(0.0, 100.0))
}

impl TextRun {
    /// The point of the baseline at the edge, or the middle, that `align` names.
    pub fn anchor(&self) -> Point {
        let x = self.bounds.x0 + self.bounds.width() * share(self.align);
        Point::new(x, self.bounds.y0 + self.font.ascent())
    }
}

impl TextBox {
    /// The lines of a text that show anything.
    pub(super) fn runs(self, text: &str) -> impl Iterator<Item = TextRun> {
        let Self { bounds, font, align, color } = self;
        let lines = text.lines().enumerate().filter(|(_, line)| !line.trim().is_empty());
        lines.map(move |(index, line)| {
            let size = (font.width(line), font.line_height());
            let x = bounds.x0 + (bounds.width() - size.0) * share(align);
            let bounds = Rect::from_origin_size((x, bounds.y0 + index as f64 * size.1), size);
            TextRun { text: printable(line), font, color, bounds, align }
        })
    }
}

fn share(align: Align) -> f64 {
    match align {
        Align::Left => 0.0,
        Align::Center => 0.5,
        Align::Right => 1.0,
    }
}
