//! Scores a layout, so that the best of several can be kept.

use std::collections::HashSet;

use harelkit_model::{Arrow, Document, Node, NodeId};
use kurbo::{Line, Point, Rect, Size};

use super::job::{Arrangement, Job, Link};
use crate::{Routes, automatic_route};

/// What a drawing should fit without being shrunk.
pub(super) const SCREEN: Size = Size::new(1580.0, 980.0);
/// Beyond this many lines, comparing all pairs would take longer than the layout.
const MAX_COMPARED: usize = 400;

#[derive(Clone, Copy)]
pub(super) struct Score {
    /// Pairs of lines that cross, and labels that have no room.
    pub(super) flaws: usize,
    /// Lower is better. Sizes count by their logarithms, and so by ratio at any scale.
    pub(super) cost: f64,
}

impl Score {
    /// `aspect` is the best width for a height of one.
    pub(super) fn of(size: Size, paths: &[Vec<Point>], aspect: f64) -> Self {
        let crossings = crossings(&paths[..paths.len().min(MAX_COMPARED)]);
        let length: f64 = paths.iter().flat_map(|path| pieces(path)).map(|it| it.length()).sum();
        let bends: usize = paths.iter().map(|path| path.len().saturating_sub(2)).sum();
        let cost = 0.6 * (size.width / aspect).max(size.height).ln()
            + 2.0 * overflow(size).max(1.0).ln()
            + 0.2 * size.area().ln()
            + 0.3 * (length + 1.0).ln()
            + 0.15 * bends as f64 / paths.len().max(1) as f64
            + 0.9 * (2.0 + crossings as f64).ln();
        Self { flaws: crossings, cost }
    }

    /// Scores boxes with the lines that the router gives them, and reserves the room that those take.
    pub(super) fn routed(
        job: &Job<'_>,
        arrangement: &mut Arrangement,
        links: &[Link<'_>],
        aspect: f64,
    ) -> Self {
        let document = trial(job.document, arrangement, links);
        let routes = Routes::rough(&document);
        job.routing_work.set(job.routing_work.get() + routes.work);
        let plans = || document.arrows().map(|it| &routes[it.id]);
        let paths: Vec<Vec<Point>> = plans().map(|it| it.track.corners()).collect();
        let points = paths.iter().flatten().map(|&it| Rect::from_points(it, it));
        let labels = plans().map(|it| it.label).filter(|it| it.width() > 0.0);
        arrangement.reserved.extend(crate::axis::around(points.chain(labels)));
        arrangement.lines.clear();
        let score = Self::of(arrangement.extent().size(), &paths, aspect);
        let unclear = plans().filter(|it| !it.has_clear_label()).count();
        let cramped = plans().filter(|it| it.is_cramped()).count();
        Self {
            flaws: score.flaws + unclear,
            cost: score.cost + 0.3 * unclear as f64 + 0.08 * cramped as f64,
        }
    }
}

/// How many times too large a drawing is for the screen.
pub(super) fn overflow(size: Size) -> f64 {
    (size.width / SCREEN.width).max(size.height / SCREEN.height)
}

/// A document of just these boxes and links.
fn trial(document: &Document, arrangement: &Arrangement, links: &[Link<'_>]) -> Document {
    let ids: HashSet<NodeId> = arrangement.boxes.iter().map(|it| it.0).collect();
    let nodes = arrangement.boxes.iter().map(|&(id, bounds)| {
        let parent = document[id].parent.filter(|it| ids.contains(it));
        Node { parent, bounds, folded: None, ..document[id].clone() }
    });
    let arrows = links.iter().filter(|it| it.ends.iter().all(|it| ids.contains(it))).map(|link| {
        let [source, target] = link.ends;
        Arrow { source, target, route: automatic_route(), label_place: None, ..link.arrow.clone() }
    });
    Document::assemble(document.settings().clone(), nodes, arrows).unwrap_or_default()
}

fn pieces(path: &[Point]) -> impl Iterator<Item = Line> {
    path.array_windows().map(|&[from, to]| Line::new(from, to))
}

/// The pairs of paths that cross. All pieces are level or upright, so their boxes tell.
fn crossings(paths: &[Vec<Point>]) -> usize {
    let bounds = |line: Line| Rect::from_points(line.p0, line.p1);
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
