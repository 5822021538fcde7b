//! Packs separately laid out parts of a drawing side by side.

use kurbo::{Point, Size};

use super::GAP;
use super::job::Arrangement;

/// In rows, as many as make the whole about this wide for a height of one.
pub(super) fn on_shelves(parts: Vec<Arrangement>, aspect: f64) -> Arrangement {
    let sizes = sizes(&parts);
    let area: f64 = sizes.iter().map(|&size| (size + Size::new(GAP, GAP)).area()).sum();
    let widest = sizes.iter().map(|it| it.width).fold(0.0, f64::max);
    let widths = [1.0, 0.8, 1.25, 1.6, 2.2].map(|it| (it * (area * aspect).sqrt()).max(widest));
    best(parts, &sizes, &widths, GAP, aspect)
}

/// In one row or one column, touching.
pub(super) fn in_line(parts: Vec<Arrangement>, aspect: f64) -> Arrangement {
    let sizes = sizes(&parts);
    best(parts, &sizes, &[f64::INFINITY, 0.0], 0.0, aspect)
}

fn sizes(parts: &[Arrangement]) -> Vec<Size> {
    parts.iter().map(|it| it.extent().size()).collect()
}

fn best(
    parts: Vec<Arrangement>,
    sizes: &[Size],
    widths: &[f64],
    gap: f64,
    aspect: f64,
) -> Arrangement {
    let cost = |size: Size| (size.width / aspect).max(size.height) * size.area().sqrt();
    let trials = widths.iter().map(|&width| shelve(sizes, width, gap));
    let (corners, _) = trials.min_by(|a, b| cost(a.1).total_cmp(&cost(b.1))).unwrap_or_default();
    let mut all = Arrangement::default();
    parts.into_iter().zip(corners).for_each(|(part, corner)| all.append(part.moved_to(corner)));
    all
}

/// The corner of each box, and the size of all.
fn shelve(sizes: &[Size], width: f64, gap: f64) -> (Vec<Point>, Size) {
    let (mut corners, mut extent, mut corner) = (Vec::new(), Size::ZERO, Point::ZERO);
    for &size in sizes {
        if corner.x > 0.0 && corner.x + size.width > width {
            corner = Point::new(0.0, extent.height + gap);
        }
        corners.push(corner);
        extent = extent.max(corner.to_vec2().to_size() + size);
        corner.x += size.width + gap;
    }
    (corners, extent)
}
