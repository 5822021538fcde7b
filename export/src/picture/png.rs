//! PNG, rendered from the SVG.

use harelkit_model::{Diagnostic, codes};
use resvg::tiny_skia::{Pixmap, Transform};

use super::vector::{self, failure};
use crate::{Category, Output, Request, Target};

pub(crate) const TARGET: Target = Target {
    name: "png",
    title: "PNG",
    category: Category::Picture,
    extension: "png",
    features: &[],
    write,
};

/// Pixels to a drawing unit, which is sharp on a dense screen.
const SCALE: f64 = 2.0;
/// What most viewers can open.
const LONGEST_SIDE: f64 = 16_384.0;
const MAX_PIXELS: f64 = 64e6;

fn write(request: &Request<'_>) -> Result<Output, Diagnostic> {
    let scene = super::scene(request);
    let size = super::page(&scene).size();
    let scale = SCALE.min(LONGEST_SIDE / size.max_side()).min((MAX_PIXELS / size.area()).sqrt());
    let pixels = (size * scale).ceil();
    let mut pixmap = Pixmap::new(pixels.width as u32, pixels.height as u32)
        .ok_or_else(|| failure("it has no area"))?;
    let (tree, warning) = vector::tree(&scene, request.world)?;
    resvg::render(&tree, Transform::from_scale(scale as f32, scale as f32), &mut pixmap.as_mut());
    let mut output = Output::single(request, "png", pixmap.encode_png().map_err(failure)?);
    output.diagnostics.extend(warning);
    if scale < 1.0 {
        let message = format!(
            "the drawing is too large for a PNG, and was shrunk to {} by {} pixels: \
             export it to SVG to keep its text readable",
            pixels.width, pixels.height
        );
        output.diagnostics.push(Diagnostic::warning(codes::LIMIT, message));
    }
    Ok(output)
}
