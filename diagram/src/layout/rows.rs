//! The layout of last resort: nodes in rows, in document order. It takes linear time.

use harelkit_model::Node;
use kurbo::{Point, Rect, Size, Vec2};

use super::{Arrangement, Job, own_size};
use crate::content_insets;

const SPACING: Vec2 = Vec2::new(90.0, 60.0);

pub(super) fn arrange(job: &Job<'_>) -> Arrangement {
    pack(job, &job.roots).0
}

/// Fills a block that is about as wide as a screen is for its height, starting at the origin.
fn pack(job: &Job<'_>, nodes: &[&Node]) -> (Arrangement, Size) {
    let blocks: Vec<_> = nodes.iter().map(|node| block(job, node)).collect();
    let area: f64 = blocks.iter().map(|(_, size)| (*size + SPACING.to_size()).area()).sum();
    let width = (area * 1.6).sqrt();
    let (mut all, mut extent, mut corner) = (Arrangement::default(), Size::ZERO, Vec2::ZERO);
    for (block, size) in blocks {
        if corner.x > 0.0 && corner.x + size.width > width {
            corner = Vec2::new(0.0, extent.height + SPACING.y);
        }
        all.boxes.extend(block.boxes.into_iter().map(|(id, bounds)| (id, bounds + corner)));
        extent = extent.max(corner.to_size() + size);
        corner.x += size.width + SPACING.x;
    }
    (all, extent)
}

/// A node at the origin, with what is inside it.
fn block(job: &Job<'_>, node: &Node) -> (Arrangement, Size) {
    let (mut inside, content) = pack(job, job.children(node));
    let mut size = own_size(node);
    if !inside.boxes.is_empty() {
        let insets = content_insets(node);
        inside.boxes.iter_mut().for_each(|it| it.1 = it.1 + Vec2::new(insets.x0, insets.y0));
        size = size.max(content + insets.size());
    }
    inside.boxes.push((node.id, Rect::from_origin_size(Point::ZERO, size)));
    (inside, size)
}
