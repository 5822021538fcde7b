//! How nodes and arrows look. Whatever is `None` is left to the theme.

use std::fmt;

use kurbo::Vec2;
use serde::{Deserialize, Serialize};

use super::is_default;

/// sRGB with straight alpha, written `#rrggbb` or `#rrggbbaa`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Color(pub [u8; 4]);

impl Color {
    pub const TRANSPARENT: Self = Self([0; 4]);

    pub const fn rgb(red: u8, green: u8, blue: u8) -> Self {
        Self([red, green, blue, 255])
    }

    /// Reads `#rrggbb` or `#rrggbbaa`.
    pub fn from_hex(text: &str) -> Option<Self> {
        let digits = text.strip_prefix('#').filter(|d| d.bytes().all(|b| b.is_ascii_hexdigit()))?;
        let value = u32::from_str_radix(digits, 16).ok()?;
        match digits.len() {
            6 => Some(Self((value << 8 | 0xff).to_be_bytes())),
            8 => Some(Self(value.to_be_bytes())),
            _ => None,
        }
    }
}

impl fmt::Display for Color {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            [red, green, blue, 255] => write!(formatter, "#{red:02x}{green:02x}{blue:02x}"),
            channels => write!(formatter, "#{:08x}", u32::from_be_bytes(channels)),
        }
    }
}

impl From<Color> for String {
    fn from(color: Color) -> Self {
        color.to_string()
    }
}

impl TryFrom<String> for Color {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Self::from_hex(&text).ok_or_else(|| format!("`{text}` is no colour: write `#rrggbb`"))
    }
}

/// The outline of a node that does not use its kind's usual symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Shape {
    Rectangle,
    RoundRectangle,
    /// A rectangle with half circles for ends.
    Pill,
    Ellipse,
    /// An ellipse with a second outline inside the first.
    DoubleEllipse,
    Diamond,
    Hexagon,
    Octagon,
    Triangle,
    Parallelogram,
    Trapezoid,
    /// A sheet with a folded corner.
    Note,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Dash {
    #[default]
    Solid,
    Dashed,
    Dotted,
    DashDotted,
}

/// An outline or the line of an arrow.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct LineStyle {
    pub color: Option<Color>,
    pub width: Option<f64>,
    pub dash: Option<Dash>,
}

/// How the lines of a text line up with each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Align {
    Left,
    Center,
    Right,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct TextStyle {
    pub color: Option<Color>,
    pub background: Option<Color>,
    /// The height of an em, in drawing units.
    pub size: Option<f64>,
    pub align: Option<Align>,
    #[serde(skip_serializing_if = "is_default")]
    pub bold: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub italic: bool,
    #[serde(skip_serializing_if = "is_default")]
    pub monospace: bool,
    /// The text has its meaning, but is not drawn.
    #[serde(skip_serializing_if = "is_default")]
    pub hidden: bool,
}

/// Where a node's text stands, in terms that follow the node when it is resized.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct TextPlace {
    /// A point of the node's box and the same point of the text's box, as fractions of their
    /// sizes: (0, 0) joins the top-left corners, (0.5, 0.5) the centres.
    pub anchor: Vec2,
    /// From the node's point to the text's.
    #[serde(default, skip_serializing_if = "is_default")]
    pub offset: Vec2,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct NodeStyle {
    /// `None` draws the usual symbol of the node's kind.
    pub shape: Option<Shape>,
    pub fill: Option<Color>,
    /// The colour of a band behind the name, across the top of the node.
    pub header: Option<Color>,
    #[serde(skip_serializing_if = "is_default")]
    pub border: LineStyle,
    #[serde(skip_serializing_if = "is_default")]
    pub text: TextStyle,
    /// Of the name, and of the body under it unless that has a place of its own.
    pub name_place: Option<TextPlace>,
    pub body_place: Option<TextPlace>,
    /// The height of an em in the body, where it is not that of `text`.
    pub body_size: Option<f64>,
}

/// The mark at the end of an arrow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Tip {
    None,
    Filled,
    Hollow,
    Open,
    Diamond,
    Circle,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub struct ArrowStyle {
    #[serde(skip_serializing_if = "is_default")]
    pub line: LineStyle,
    #[serde(skip_serializing_if = "is_default")]
    pub text: TextStyle,
    pub source_tip: Option<Tip>,
    pub target_tip: Option<Tip>,
}
