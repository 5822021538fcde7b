//! Colours and line styles.

use harelkit_model::{Color, Dash, LineStyle, NodeStyle};

/// Of a gradient, the first colour.
fn color(written: &str) -> Option<Color> {
    let name = written.trim_start_matches('#').split(['/', '|', '\\', '-']).next()?.to_lowercase();
    let parsed = name.parse::<svgtypes::Color>().or_else(|_| format!("#{name}").parse()).ok()?;
    Some(Color([parsed.red, parsed.green, parsed.blue, parsed.alpha]))
}

pub(super) fn is_gradient(paint: &str) -> bool {
    paint.contains(['/', '|', '\\', '-'])
}

/// Whether a word in an arrow's brackets is written back.
pub(super) fn is_kept(word: &str) -> bool {
    let mut style = LineStyle::default();
    line(&mut style, word);
    word.eq_ignore_ascii_case("hidden")
        || style != LineStyle { width: style.width.filter(|it| *it != 2.0), ..LineStyle::default() }
}

/// Applies one word of those in an arrow's brackets.
pub(super) fn line(style: &mut LineStyle, word: &str) {
    match word.to_lowercase().as_str() {
        "dashed" => style.dash = Some(Dash::Dashed),
        "dotted" => style.dash = Some(Dash::Dotted),
        "bold" => style.width = Some(2.0),
        word => match word.strip_prefix("thickness=") {
            Some(width) => style.width = width.parse::<u8>().ok().map(f64::from),
            None => style.color = color(word).or(style.color),
        },
    }
}

/// Applies `#fill;line:red;line.dashed;text:blue` or `##[dashed]red`.
pub(super) fn node(style: &mut NodeStyle, paint: &str) {
    if let Some(border) = paint.strip_prefix("##") {
        return border.split(['[', ']']).for_each(|word| line(&mut style.border, word));
    }
    for part in paint.trim_start_matches('#').split(';') {
        match part.split_once([':', '.']) {
            Some(("line", rest)) => rest.split(':').for_each(|word| line(&mut style.border, word)),
            Some(("text", name)) => style.text.color = color(name),
            Some(("header", name)) => style.header = color(name),
            Some((_, name)) => style.fill = color(name),
            None => style.fill = color(part).or(style.fill),
        }
    }
}
