//! Breaks long lines of labels and bodies for drawing. A break takes the place of a space, so each
//! part of a text keeps its offset.

use std::borrow::Cow;

use harelkit_model::{Arrow, RouteShape};
use kurbo::Size;

use crate::{Font, text_size};

const LABEL_WIDTH: f64 = 150.0;

pub(crate) fn shows_label(arrow: &Arrow) -> bool {
    !arrow.style.text.hidden && !arrow.label.trim().is_empty()
}

/// A label as it is drawn. One that a file has sized, or placed on a curve, stays as it is written.
/// A narrow one is broken once more, to fit a gap.
pub fn shown_label(arrow: &Arrow, is_narrow: bool) -> Cow<'_, str> {
    let is_on_curve = matches!(arrow.route.shape, RouteShape::Smooth | RouteShape::Cubic);
    match arrow.style.text.size.is_some() || is_on_curve && arrow.label_place.is_some() {
        true => Cow::Borrowed(&arrow.label),
        false if is_narrow => {
            wrapped(&arrow.label, Font::of(&arrow.style.text), 0.7 * label_size(arrow).width)
        }
        false => wrapped(&arrow.label, Font::of(&arrow.style.text), LABEL_WIDTH),
    }
}

/// At least one line high.
pub(crate) fn label_size(arrow: &Arrow) -> Size {
    let font = Font::of(&arrow.style.text);
    text_size(&shown_label(arrow, false), font).max(Size::new(0.0, font.line_height()))
}

/// `None` if that is hardly narrower.
pub(crate) fn narrow_label_size(arrow: &Arrow) -> Option<Size> {
    let size = text_size(&shown_label(arrow, true), Font::of(&arrow.style.text));
    (size.width < 0.85 * label_size(arrow).width).then_some(size)
}

pub(crate) fn wrapped(text: &str, font: Font, width: f64) -> Cow<'_, str> {
    if text_size(text, font).width <= width {
        return text.into();
    }
    text.split('\n').map(|it| wrapped_line(it, font, width)).collect::<Vec<_>>().join("\n").into()
}

/// Breaks before a guard or the actions if it can, and else before the first word that does not fit.
fn wrapped_line(line: &str, font: Font, width: f64) -> String {
    let mut lines: Vec<Vec<&str>> = vec![Vec::new()];
    let length =
        |words: &[&str]| words.iter().map(|it| font.width(it) + font.width(" ")).sum::<f64>();
    let mut taken = 0.0;
    for word in line.split(' ') {
        let last = lines.len() - 1;
        let current = &mut lines[last];
        let has_text = current.iter().any(|it| it.chars().any(char::is_alphanumeric));
        let is_sign = word.len() < 3 && word != "/";
        if taken + font.width(word) > width && has_text && !is_sign {
            let starts_part = |it: &&str| it.starts_with(['[', '/']);
            let part =
                current.iter().rposition(starts_part).filter(|&it| it > 0 && !starts_part(&word));
            let moved = current.split_off(part.unwrap_or(current.len()));
            taken = length(&moved);
            lines.push(moved);
        }
        taken += length(&[word]);
        let last = lines.len() - 1;
        lines[last].push(word);
    }
    lines.iter().map(|it| it.join(" ")).collect::<Vec<_>>().join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_breaks_between_its_parts_and_keeps_its_length() {
        let label = "start [door is shut] / lock the door and open the inlet valve";
        let shown = wrapped(label, Font::default(), LABEL_WIDTH);
        assert_eq!(shown, "start [door is shut]\n/ lock the door and open the\ninlet valve");
    }
}
