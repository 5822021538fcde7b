//! A cell's style, and how it makes a shape or an edge look.

use harelkit_model::{
    Align, ArrowStyle, Color, Dash, LineStyle, NodeStyle, Shape, TextPlace, TextStyle, Tip,
};
use kurbo::Vec2;

/// `name;key=value;...`
#[derive(Default)]
pub(super) struct Style(String);

const SHAPES: [(&str, Shape); 12] = [
    ("doubleEllipse", Shape::DoubleEllipse),
    ("endState", Shape::DoubleEllipse),
    ("ellipse", Shape::Ellipse),
    ("sumEllipse", Shape::Ellipse),
    ("mxgraph.flowchart.start_2", Shape::Ellipse),
    ("rhombus", Shape::Diamond),
    ("mxgraph.flowchart.decision", Shape::Diamond),
    ("mxgraph.flowchart.terminator", Shape::Pill),
    ("hexagon", Shape::Hexagon),
    ("triangle", Shape::Triangle),
    ("parallelogram", Shape::Parallelogram),
    ("trapezoid", Shape::Trapezoid),
];

impl Style {
    pub(super) fn new(text: &str) -> Self {
        Self(text.to_owned())
    }

    /// The last value of a key.
    pub(super) fn get(&self, key: &str) -> Option<&str> {
        self.0.rsplit(';').find_map(|it| it.strip_prefix(key)?.strip_prefix('='))
    }

    pub(super) fn has(&self, key: &str) -> bool {
        self.get(key) == Some("1")
    }

    pub(super) fn number(&self, key: &str) -> Option<f64> {
        self.get(key)?.parse().ok().filter(|it: &f64| it.abs() < 1e4)
    }

    /// Whether it has this shape or named style.
    pub(super) fn is(&self, name: &str) -> bool {
        self.get("shape") == Some(name) || self.0.split(';').any(|it| it == name)
    }

    /// Whether it is only text, without an outline or a fill.
    pub(super) fn is_text(&self) -> bool {
        let is_clear = |key| self.get(key) == Some("none");
        let has_outline = self.get("strokeColor").is_some_and(|it| it != "none");
        (self.is("text") || self.is("edgeLabel")) && !has_outline
            || is_clear("fillColor") && is_clear("strokeColor") && self.get("shape").is_none()
    }

    /// Whether it is a shape that people use in place of an edge.
    pub(super) fn looks_like_arrow(&self) -> bool {
        let is_arrow = |it: &str| {
            it.ends_with(".arc") || it.ends_with("Arrow") || it.starts_with("mxgraph.arrows")
        };
        self.get("shape").is_some_and(is_arrow)
    }

    pub(super) fn is_note(&self) -> bool {
        ["note", "note2", "mxgraph.mockup.text.stickyNote2"].iter().any(|it| self.is(it))
    }

    /// `None` is draw.io's default, which follows the theme.
    fn color(&self, key: &str) -> Option<Color> {
        let written = self.get(key)?;
        let light = written.strip_prefix("light-dark(#").and_then(|it| it.split(',').next());
        match light.map_or(written.to_owned(), |it| format!("#{it}")).as_str() {
            "none" => Some(Color::TRANSPARENT),
            "strokeColor" if key != "strokeColor" => {
                self.color("strokeColor").or(Some(Color::rgb(0, 0, 0)))
            }
            other => other
                .parse()
                .ok()
                .map(|it: svgtypes::Color| Color([it.red, it.green, it.blue, it.alpha])),
        }
    }

    fn line(&self) -> LineStyle {
        let width = self.number("strokeWidth").map(|it| it.clamp(0.0, 20.0));
        LineStyle {
            color: self.color("strokeColor"),
            width,
            dash: self.has("dashed").then_some(Dash::Dashed),
        }
    }

    pub(super) fn text(&self, usual_size: f64) -> TextStyle {
        let face = self.number("fontStyle").unwrap_or(0.0) as u8;
        TextStyle {
            color: self.color("fontColor"),
            size: Some(self.number("fontSize").unwrap_or(usual_size).clamp(1.0, 200.0)),
            align: Some(match self.get("align") {
                Some("left") => Align::Left,
                Some("right") => Align::Right,
                _ => Align::Center,
            }),
            bold: face & 1 != 0,
            italic: face & 2 != 0,
            hidden: self.has("noLabel"),
            ..TextStyle::default()
        }
    }

    pub(super) fn text_place(&self) -> TextPlace {
        const MARGIN: f64 = 5.0;
        let side = |key, [start, end]: [&str; 2], usual| match self.get(key) {
            Some(it) if it == start => 0.0,
            Some(it) if it == end => 1.0,
            Some(_) => 0.5,
            None => usual,
        };
        let height =
            if self.is("swimlane") { 0.0 } else { side("verticalAlign", ["top", "bottom"], 0.5) };
        let anchor = Vec2::new(side("align", ["left", "right"], 0.5), height);
        TextPlace { anchor, offset: (Vec2::new(0.5, 0.5) - anchor) * 2.0 * MARGIN }
    }

    pub(super) fn of_shape(&self) -> NodeStyle {
        let plain = if self.has("rounded") || self.is("umlState") {
            Shape::RoundRectangle
        } else {
            Shape::Rectangle
        };
        let shape = SHAPES.iter().find(|it| self.is(it.0)).map_or(plain, |it| it.1);
        let mut style = NodeStyle {
            shape: Some(if self.is_note() { Shape::Note } else { shape }),
            fill: self.color("fillColor"),
            border: self.line(),
            ..NodeStyle::default()
        };
        if self.is("swimlane") {
            style.header = std::mem::replace(&mut style.fill, self.color("swimlaneFillColor"));
        } else if self.is("line") {
            style.fill = style.border.color.or(Some(Color::rgb(0, 0, 0)));
        } else if self.is_text() || self.is("image") || self.looks_like_arrow() {
            (style.fill, style.border.color) = (Some(Color::TRANSPARENT), Some(Color::TRANSPARENT));
        }
        style
    }

    pub(super) fn of_edge(&self) -> ArrowStyle {
        let tip = |key, fill| match self.get(key)? {
            "none" => Some(Tip::None),
            "oval" | "circle" => Some(Tip::Circle),
            it if it.starts_with("diamond") => Some(Tip::Diamond),
            it if it.starts_with("open") => Some(Tip::Open),
            _ => Some(if self.get(fill) == Some("0") { Tip::Hollow } else { Tip::Filled }),
        };
        ArrowStyle {
            line: self.line(),
            text: TextStyle::default(),
            source_tip: tip("startArrow", "startFill").filter(|&it| it != Tip::None),
            target_tip: tip("endArrow", "endFill"),
        }
    }
}
