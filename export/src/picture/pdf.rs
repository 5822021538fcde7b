//! PDF, converted from the SVG: one page of the drawing's size, with text that can be searched.

use harelkit_model::Diagnostic;
use krilla::geom::Size;
use krilla::page::PageSettings;
use krilla_svg::{SurfaceExt, SvgSettings};

use super::vector::{self, failure};
use crate::{Category, Output, Request, Target};

pub(crate) const TARGET: Target = Target {
    name: "pdf",
    title: "PDF",
    category: Category::Picture,
    extension: "pdf",
    features: &[],
    write,
};

/// Points to a drawing unit, which is a CSS pixel.
const SCALE: f32 = 0.75;
/// The largest page that viewers open, in points.
const LONGEST_SIDE: f32 = 14_400.0;

fn write(request: &Request<'_>) -> Result<Output, Diagnostic> {
    let (tree, warning) = vector::tree(&super::scene(request), request.world)?;
    let (width, height) = (tree.size().width(), tree.size().height());
    let scale = SCALE.min(LONGEST_SIDE / width.max(height));
    let size =
        Size::from_wh(width * scale, height * scale).ok_or_else(|| failure("it has no area"))?;
    let mut pdf = krilla::Document::new();
    let mut page = pdf.start_page_with(PageSettings::new(size));
    let mut surface = page.surface();
    surface
        .draw_svg(&tree, size, SvgSettings::default())
        .ok_or_else(|| failure("its SVG could not be converted"))?;
    surface.finish();
    page.finish();
    let bytes = pdf.finish().map_err(|error| failure(format!("{error:?}")))?;
    Ok(Output {
        diagnostics: warning.into_iter().collect(),
        ..Output::single(request, "pdf", bytes)
    })
}
