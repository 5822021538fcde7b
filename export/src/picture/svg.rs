//! SVG, with text kept as text.

use std::fmt::{self, Display, Formatter};

use harelkit_diagram::{FONT_FAMILY, Figure, Mark, Scene, TextRun};
use harelkit_model::{Align, Color};
use kurbo::{BezPath, PathEl, Point};
use quick_xml::escape::partial_escape;

use crate::{Category, Output, Target};

pub(crate) const TARGET: Target = Target {
    name: "svg",
    title: "SVG",
    category: Category::Picture,
    extension: "svg",
    features: &[],
    write: |request| Ok(Output::single(request, "svg", Svg(&super::scene(request)).to_string())),
};

/// Displays as the text of an SVG file.
pub(super) struct Svg<'a>(pub(super) &'a Scene);

impl Display for Svg<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let page = super::page(self.0);
        let (x, y) = (page.x0, page.y0);
        let size = format!(r#"width="{}" height="{}""#, page.width(), page.height());
        write!(out, r#"<svg xmlns="http://www.w3.org/2000/svg" {size}"#)?;
        write!(out, r#" viewBox="{x} {y} {} {}""#, page.width(), page.height())?;
        // All of these have the same widths.
        write!(out, r#" font-family="'{FONT_FAMILY}', Arimo, Arial, Helvetica, sans-serif""#)?;
        writeln!(out, r#" stroke-linejoin="round" xml:space="preserve">"#)?;
        writeln!(out, r#"<rect x="{x}" y="{y}" {size}{}/>"#, Paint("fill", self.0.theme().canvas))?;
        let titles = Some(self.0.titles()).filter(|it| !it.is_empty());
        for marks in self.0.items().map(|it| &it.marks[..]).chain(titles) {
            writeln!(out, "<g>")?;
            for mark in marks {
                match mark {
                    Mark::Figure(figure) => write_figure(out, figure)?,
                    Mark::Text(run) => write_text(out, run)?,
                }
            }
            writeln!(out, "</g>")?;
        }
        writeln!(out, "</svg>")
    }
}

fn write_figure(out: &mut Formatter<'_>, figure: &Figure) -> fmt::Result {
    write!(out, r#"<path d="{}""#, PathData(&figure.path))?;
    match figure.fill {
        Some(color) => write!(out, "{}", Paint("fill", color))?,
        None => write!(out, r#" fill="none""#)?,
    }
    if let Some(stroke) = figure.stroke {
        write!(out, r#"{} stroke-width="{}""#, Paint("stroke", stroke.color), short(stroke.width))?;
        let dashes: Vec<_> = stroke.dashes().into_iter().map(|it| short(it).to_string()).collect();
        if !dashes.is_empty() {
            write!(out, r#" stroke-dasharray="{}""#, dashes.join(" "))?;
        }
    }
    writeln!(out, "/>")
}

fn write_text(out: &mut Formatter<'_>, run: &TextRun) -> fmt::Result {
    let (x, y) = (short(run.anchor().x), short(run.anchor().y));
    if run.font.italic {
        write!(out, r#"<text transform="translate({x} {y}) skewX(-12)""#)?;
    } else {
        write!(out, r#"<text x="{x}" y="{y}""#)?;
    }
    write!(out, r#" font-size="{}"{}"#, short(run.font.size), Paint("fill", run.color))?;
    let attributes = [
        (run.align == Align::Center, r#" text-anchor="middle""#),
        (run.align == Align::Right, r#" text-anchor="end""#),
        (run.font.bold, r#" font-weight="bold""#),
        (run.font.monospace, r#" font-family="'Liberation Mono', 'DejaVu Sans Mono', monospace""#),
    ];
    attributes.iter().filter(|it| it.0).try_for_each(|it| out.write_str(it.1))?;
    writeln!(out, ">{}</text>", partial_escape(run.text.as_str()))
}

/// An attribute with a colour, whose alpha stands apart since SVG 1.1 has no `#rrggbbaa`.
struct Paint(&'static str, Color);

impl Display for Paint {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let Self(name, Color([red, green, blue, alpha])) = *self;
        write!(out, r#" {name}="{}""#, Color::rgb(red, green, blue))?;
        if alpha < u8::MAX {
            write!(out, r#" {name}-opacity="{}""#, short(f64::from(alpha) / 255.0))?;
        }
        Ok(())
    }
}

struct PathData<'a>(&'a BezPath);

impl Display for PathData<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for element in self.0 {
            let (command, points): (_, &[Point]) = match element {
                PathEl::MoveTo(to) => ("M", &[to]),
                PathEl::LineTo(to) => ("L", &[to]),
                PathEl::QuadTo(control, to) => ("Q", &[control, to]),
                PathEl::CurveTo(one, other, to) => ("C", &[one, other, to]),
                PathEl::ClosePath => ("Z", &[]),
            };
            out.write_str(command)?;
            for (index, point) in points.iter().enumerate() {
                let gap = if index > 0 { " " } else { "" };
                write!(out, "{gap}{},{}", short(point.x), short(point.y))?;
            }
        }
        Ok(())
    }
}

/// To two decimals, and without the sign of a zero.
fn short(number: f64) -> f64 {
    (number * 100.0).round() / 100.0 + 0.0
}
