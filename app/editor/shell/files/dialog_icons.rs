//! The symbols of the in-window file dialog. It writes them as text, and few fonts have them.

use egui::epaint::text::{FontPriority, GlyphBitmap, GlyphRasterizer, RasterizedGlyph};
use egui::{Color32, ColorImage, vec2};
use kurbo::{BezPath, ParamCurveNearest, Point};

/// The lines of a symbol, as SVG path data on a grid of 16 by 16.
fn lines(symbol: &str) -> Option<&'static str> {
    Some(match symbol {
        "📁" | "📂" | "🗀" => "M1.5 3.5H6L7.5 5.5H14.5V13.5H1.5Z",
        "🗋" | "💾" => "M3.5 1.5H9L12.5 5V14.5H3.5ZM9 1.5V5H12.5",
        "⬆" => "M8 14V3M3.5 7.5L8 3L12.5 7.5",
        "⟲" => "M3.5 5.5A5.2 5.2 0 1 1 3 9.5M3 2V6H7",
        _ => return None,
    })
}

pub(crate) fn rasterizer() -> GlyphRasterizer {
    let rasterizer = GlyphRasterizer::new("file dialog symbols", |request| {
        let path = BezPath::from_svg(lines(request.cluster)?).ok()?;
        let side = (request.font_size_px * 1.15).round().max(1.0);
        let (count, scale) = (side as usize, f64::from(side) / 16.0);
        let pixel = |index: usize| {
            let centre = [index % count, index / count].map(|it| (it as f64 + 0.5) / scale);
            let point = Point::new(centre[0], centre[1]);
            let squares = path.segments().map(|it| it.nearest(point, 0.01).distance_sq);
            let distance = squares.fold(f64::MAX, f64::min).sqrt();
            Color32::from_white_alpha(
                (((0.6 - distance) * scale + 0.5).clamp(0.0, 1.0) * 255.0) as u8,
            )
        };
        let image = ColorImage::new([count, count], (0..count * count).map(pixel).collect());
        let bitmap =
            GlyphBitmap { image, offset_px: vec2(0.0, (-0.82 * side).round()), is_color: false };
        Some(RasterizedGlyph { bitmap, advance_px: side + 2.0 })
    });
    rasterizer.with_priority(FontPriority::Highest)
}
