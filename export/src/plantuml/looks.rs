//! Writes the parts of a style that PlantUML can express, and removes those parts from the style.

use harelkit_import::plantuml::Shaft;
use harelkit_model::{Color, Dash, LineStyle, NodeStyle};

fn take_color(color: &mut Option<Color>) -> Option<String> {
    color.take_if(|it| it.0[3] == u8::MAX).map(|it| it.to_string()[1..].to_owned())
}

fn take_dash(line: &mut LineStyle) -> Option<&'static str> {
    let dash = line.dash.take_if(|it| matches!(it, Dash::Dashed | Dash::Dotted))?;
    Some(if dash == Dash::Dashed { "dashed" } else { "dotted" })
}

/// With a space before it, unless it is empty.
pub(super) fn take_fill(style: &mut NodeStyle) -> String {
    take_color(&mut style.fill).map(|it| format!(" #{it}")).unwrap_or_default()
}

/// With a space before it, unless it is empty.
pub(super) fn take_paint(style: &mut NodeStyle) -> String {
    let parts = [
        take_color(&mut style.fill),
        take_color(&mut style.border.color).map(|it| format!("line:{it}")),
        take_dash(&mut style.border).map(|it| format!("line.{it}")),
        take_color(&mut style.text.color).map(|it| format!("text:{it}")),
    ];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    if parts.is_empty() { String::new() } else { format!(" #{}", parts.join(";")) }
}

/// As [`take_paint`], for a state with a block, where PlantUML knows only the older spelling.
pub(super) fn take_block_paint(style: &mut NodeStyle) -> String {
    let dash = take_dash(&mut style.border).map(|it| format!("[{it}]")).unwrap_or_default();
    let border = dash + &take_color(&mut style.border.color).unwrap_or_default();
    take_fill(style) + if border.is_empty() { "" } else { " ##" } + &border
}

/// What stands in an arrow's brackets.
pub(super) fn take_line(line: &mut LineStyle) -> String {
    let parts = [
        take_color(&mut line.color).map(|it| format!("#{it}")),
        take_dash(line).map(str::to_owned),
        line.width.take_if(|it| *it == 2.0).map(|_| "bold".to_owned()),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(",")
}

pub(super) fn arrow(shaft: Option<Shaft>, style: &str) -> String {
    let Shaft { direction, length } = shaft.unwrap_or(Shaft { direction: "", length: 2 });
    let style = if style.is_empty() { String::new() } else { format!("[{style}]") };
    let length = if direction.is_empty() { length } else { length.max(2) };
    format!("-{direction}{style}{}>", "-".repeat(length.saturating_sub(1)))
}
