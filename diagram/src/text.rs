//! The size of text, worked out from the bundled font.

use std::sync::LazyLock;

use harelkit_model::TextStyle;
use kurbo::Size;
use ttf_parser::Face;
use unicode_width::UnicodeWidthChar;

/// The bundled family. It has the metrics of Arial, for which the boxes in yEd files are sized.
pub const FONT_FAMILY: &str = "Liberation Sans";
pub static FONT_REGULAR: &[u8] = include_bytes!("../fonts/LiberationSans-Regular.ttf");
pub static FONT_BOLD: &[u8] = include_bytes!("../fonts/LiberationSans-Bold.ttf");

/// In ems: the width of a column of monospaced text, and of a letter that the font lacks.
const COLUMN: f64 = 0.6;
const TAB: &str = "    ";

/// How a text is set.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Font {
    /// The height of an em, in drawing units.
    pub size: f64,
    pub bold: bool,
    /// Drawn by slanting the upright face, so it changes no width.
    pub italic: bool,
    pub monospace: bool,
}

impl Default for Font {
    fn default() -> Self {
        Self { size: 12.0, bold: false, italic: false, monospace: false }
    }
}

impl Font {
    /// The font of a label in this style.
    pub fn of(style: &TextStyle) -> Self {
        let size = style.size.filter(|size| size.is_finite());
        let size = size.map_or(Self::default().size, |size| size.clamp(1.0, 1000.0));
        Self { size, bold: style.bold, italic: style.italic, monospace: style.monospace }
    }

    /// From one baseline to the next.
    pub fn line_height(self) -> f64 {
        self.size * 1.225
    }

    /// From the top of a line to its baseline.
    pub fn ascent(self) -> f64 {
        self.size * 0.95
    }

    pub(crate) fn width(self, line: &str) -> f64 {
        let metrics = &METRICS[usize::from(self.bold)];
        let ems = line.chars().map(|letter| match letter {
            '\t' if self.monospace => COLUMN * TAB.len() as f64,
            '\t' => metrics.advance(' ') * TAB.len() as f64,
            _ if self.monospace => estimate(letter),
            _ => metrics.advance(letter),
        });
        ems.sum::<f64>() * self.size
    }
}

/// The box of a text, which breaks only where it has line breaks. An empty text has no size.
pub fn text_size(text: &str, font: Font) -> Size {
    text.lines().fold(Size::ZERO, |size, line| {
        Size::new(size.width.max(font.width(line)), size.height + font.line_height())
    })
}

/// A line as it is painted: tabs are spaces, and what has no glyph by definition is gone.
pub(crate) fn printable(line: &str) -> String {
    let mut text = line.replace('\t', TAB);
    text.retain(|letter| !letter.is_control() && !matches!(letter, '\u{fffe}' | '\u{ffff}'));
    text
}

static METRICS: LazyLock<[Metrics; 2]> =
    LazyLock::new(|| [FONT_REGULAR, FONT_BOLD].map(Metrics::new));

struct Metrics {
    face: Face<'static>,
    ascii: [f64; 128],
}

impl Metrics {
    fn new(bytes: &'static [u8]) -> Self {
        let face = Face::parse(bytes, 0).expect("the bundled font is valid");
        let ascii = std::array::from_fn(|code| look_up(&face, char::from(code as u8)));
        Self { face, ascii }
    }

    fn advance(&self, letter: char) -> f64 {
        self.ascii.get(letter as usize).copied().unwrap_or_else(|| look_up(&self.face, letter))
    }
}

fn look_up(face: &Face<'_>, letter: char) -> f64 {
    let units = face.glyph_index(letter).and_then(|glyph| face.glyph_hor_advance(glyph));
    units.map_or_else(|| estimate(letter), |it| f64::from(it) / f64::from(face.units_per_em()))
}

/// The width in ems of a letter that some font of the system will supply.
fn estimate(letter: char) -> f64 {
    match letter.width() {
        None | Some(0) => 0.0,
        Some(1) => COLUMN,
        Some(_) => 1.0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn widths_are_those_of_arial() {
        let font = Font { size: 1000.0, ..Font::default() };
        assert_eq!(text_size("W", font).width.round(), 944.0);
        assert_eq!(text_size("i", font).width.round(), 222.0);
        assert_eq!(text_size("i", Font { bold: true, ..font }).width.round(), 278.0);
    }

    #[test]
    fn wide_letters_take_an_em() {
        assert_eq!(text_size("待機中", Font::default()).width, 36.0);
    }

    #[test]
    fn the_longest_line_sets_the_width() {
        let font = Font::default();
        let expected = Size::new(font.width("longer"), 2.0 * font.line_height());
        assert_eq!(text_size("a\r\nlonger", font), expected);
        assert_eq!(text_size("", font), Size::ZERO);
    }
}
