//! Scores a layout, so that the best of several can be kept.

use std::collections::HashMap;

use harelkit_model::Node;
use kurbo::{Line, Point, Rect, Size};

use super::SCREEN_ASPECT;
use super::job::Arrangement;
use crate::{header_height, natural_size};

/// Beyond this many lines, comparing all pairs would take longer than the layout.
const MAX_COMPARED: usize = 400;

pub(super) struct Score {
    /// Pairs of lines that cross, and lines through the text of a container.
    pub(super) flaws: usize,
    /// Lower is better. Sizes count by their logarithms, and so by ratio at any scale.
    pub(super) cost: f64,
}

impl Score {
    pub(super) fn of<'a>(
        arrangement: &Arrangement,
        paths: &[Vec<Point>],
        containers: impl Iterator<Item = &'a Node>,
    ) -> Self {
        let boxes: HashMap<_, _> = arrangement.boxes.iter().copied().collect();
        let headers = containers.filter(|it| !it.name.is_empty()).filter_map(|node| {
            let size = Size::new(natural_size(node).width, header_height(node));
            Some(Rect::from_origin_size(boxes.get(&node.id)?.origin(), size))
        });
        let compared = &paths[..paths.len().min(MAX_COMPARED)];
        let all_pieces = || compared.iter().flat_map(|path| pieces(path));
        let struck = headers.filter(|header| all_pieces().any(|it| header.overlaps(bounds(it))));
        let (struck, crossings) = (struck.count(), crossings(compared));
        let size = arrangement.extent().size();
        let length: f64 = paths.iter().flat_map(|path| pieces(path)).map(|it| it.length()).sum();
        let bends: usize = paths.iter().map(|path| path.len() - 2).sum();
        let count = paths.len().max(1) as f64;
        let cost = 0.7 * (size.width / SCREEN_ASPECT).max(size.height).ln()
            + 0.2 * size.area().ln()
            + 0.3 * (length + 1.0).ln()
            + 0.1 * bends as f64 / count
            + 1.2 * (2.0 + crossings as f64 + 0.6 * struck as f64).ln();
        Self { flaws: crossings + struck, cost }
    }
}

fn pieces(path: &[Point]) -> impl Iterator<Item = Line> {
    path.array_windows().map(|&[from, to]| Line::new(from, to))
}

fn bounds(line: Line) -> Rect {
    Rect::from_points(line.p0, line.p1)
}

/// The pairs of paths that cross. All pieces are level or upright, so their boxes tell.
fn crossings(paths: &[Vec<Point>]) -> usize {
    let boxes: Vec<Vec<Rect>> = paths.iter().map(|it| pieces(it).map(bounds).collect()).collect();
    let cross = |one: &[Rect], other: &[Rect]| {
        one.iter()
            .any(|a| other.iter().any(|b| a.x0 < b.x1 && b.x0 < a.x1 && a.y0 < b.y1 && b.y0 < a.y1))
    };
    let earlier = |(index, one): (usize, &Vec<Rect>)| {
        boxes[..index].iter().filter(|other| cross(one, other)).count()
    };
    boxes.iter().enumerate().map(earlier).sum()
}
