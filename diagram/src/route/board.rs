//! What arrows and labels have to keep clear of.

use harelkit_model::{ArrowId, Document, Node, NodeId, NodeKind};
use kurbo::{Line, Point, Rect};

use crate::grid::Grid;
use crate::size::as_drawn;
use crate::{Outline, lettering};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Obstacle {
    /// An open one has children drawn in it.
    Node {
        id: NodeId,
        is_open: bool,
    },
    /// The strip at the top of an open node.
    Header,
    /// A name or body that is in no closed box, or the mark of an initial state.
    Text,
    Line(ArrowId, Line),
    Label(ArrowId),
}

/// The obstacles of one frame: the top level, or the inside of a folded node.
pub(super) type Board = Grid<Obstacle>;

/// Obstacles with their boxes, and the frames that they are in.
pub(super) type Footprint = Vec<(Option<NodeId>, Rect, Obstacle)>;

pub(super) fn footprint(document: &Document, node: &Node, has_children: bool) -> Footprint {
    let frame = document.ancestors(node.id).find(|it| it.folded.is_some()).map(|it| it.id);
    let (node, mut all) = (as_drawn(node, document), Vec::with_capacity(1));
    let mut add = |frame, outline: Outline, is_open: bool| {
        let bounds = outline.bounds;
        all.push((frame, bounds, Obstacle::Node { id: node.id, is_open }));
        if node.starts {
            let mark = Rect::new(bounds.x0 - 18.0, bounds.y0 - 6.0, bounds.x0, bounds.y0 + 12.0);
            all.push((frame, mark, Obstacle::Text));
        }
        if node.style.text.hidden {
            return;
        }
        let lettering = lettering::arrange(&node, outline, is_open);
        let texts = [(&node.name, lettering.name.0), (&node.body, lettering.body.0)].into_iter();
        let texts = texts.filter(|it| !it.0.trim().is_empty()).map(|it| it.1);
        let texts = texts.filter(|it| is_open || !bounds.contains_rect(*it));
        all.extend(texts.map(|it| (frame, it, Obstacle::Text)));
        if is_open && lettering.is_ruled {
            all.push((frame, Rect { y1: bounds.y0 + lettering.band, ..bounds }, Obstacle::Header));
        }
    };
    let is_open = node.folded.is_none() && (has_children || node.kind == NodeKind::Region);
    add(frame, Outline::of(&node), is_open);
    if node.folded.is_some() {
        add(Some(node.id), Outline::open(&node), true);
    }
    all
}

pub(super) fn pieces(corners: &[Point]) -> impl Iterator<Item = Line> + Clone {
    corners.array_windows().map(|&[from, to]| Line::new(from, to))
}

/// A long line would be filed in a vast cell of the grid, where every search would meet it.
pub(super) fn in_stretches(line: Line) -> impl Iterator<Item = Line> {
    let is_square = bounds_of(line).size().min_side() < 2.0;
    let count = (line.length() / if is_square { 2000.0 } else { 500.0 }).ceil().clamp(1.0, 200.0);
    let at = move |step: u32| {
        if f64::from(step) < count {
            line.p0.lerp(line.p1, f64::from(step) / count)
        } else {
            line.p1
        }
    };
    (0..count as u32).map(move |step| Line::new(at(step), at(step + 1)))
}

pub(super) fn bounds_of(line: Line) -> Rect {
    Rect::from_points(line.p0, line.p1)
}

/// Whether any of a line is in a rectangle.
pub(crate) fn crosses(line: Line, area: Rect) -> bool {
    let way = line.p1 - line.p0;
    let reach = (way.x.abs() * area.height() + way.y.abs() * area.width()) / 2.0;
    bounds_of(line).overlaps(area) && way.cross(area.center() - line.p0).abs() <= reach
}
