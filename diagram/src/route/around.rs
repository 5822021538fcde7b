//! Finds a right-angled route around the states between an arrow's ends.
//!
//! The search runs on a grid of lines that pass the boxes at a margin. It considers only a limited
//! number of boxes, those near the routes that it has tried, so its cost does not grow with the
//! drawing.

use harelkit_model::{Document, Node, NodeId, NodeKind};
use kurbo::{Point, Rect};
use petgraph::graph::{NodeIndex, UnGraph};

use super::Side;
use crate::scene::grid::Grid;

const MAX_BOXES: usize = 32;
const MAX_ROUNDS: usize = 8;
/// A long piece is looked along in at most `MAX_STRETCHES` of this length.
const STRETCH: f64 = 900.0;
const MAX_STRETCHES: f64 = 8.0;
/// The cost of one corner, as a length of line.
const CORNER_COST: f64 = 45.0;
/// How many times its length a piece costs near a box, and in one. Nothing is forbidden, so
/// there is always a way.
const NEAR_COST: f64 = 4.0;
const INSIDE_COST: f64 = 200.0;

/// The boxes of a document's nodes, each with the innermost folded node that hides it.
#[derive(Clone, Debug, Default)]
pub(super) struct Boxes(Grid<Option<NodeId>>);

impl Boxes {
    pub(super) fn of(document: &Document) -> Self {
        let mut boxes = Self::default();
        document.nodes().for_each(|node| boxes.add(document, node));
        boxes
    }

    pub(super) fn add(&mut self, document: &Document, node: &Node) {
        if node.kind != NodeKind::Region {
            self.0.insert(node.bounds, frame_of(document, node));
        }
    }

    pub(super) fn remove(&mut self, document: &Document, node: &Node) {
        if node.kind != NodeKind::Region {
            self.0.remove(node.bounds, frame_of(document, node));
        }
    }
}

fn frame_of(document: &Document, node: &Node) -> Option<NodeId> {
    document.ancestors(node.id).find(|it| it.folded.is_some()).map(|it| it.id)
}

/// What one arrow has to keep off.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    pub(super) boxes: Option<&'a Boxes>,
    pub(super) frame: Option<NodeId>,
}

impl Surroundings<'_> {
    /// The boxes that a line runs through, largest first. Those around or in its ends are no
    /// obstacles.
    pub(super) fn in_the_way(self, line: &[Point], ends: [Rect; 2]) -> Vec<Rect> {
        let Some(Boxes(grid)) = self.boxes else { return Vec::new() };
        let stretches = line.array_windows().flat_map(|&[from, to]| {
            let count = (from.distance(to) / STRETCH).ceil().clamp(1.0, MAX_STRETCHES);
            let at = move |step: u32| from.lerp(to, f64::from(step) / count);
            (0..count as u32).map(move |step| Rect::from_points(at(step), at(step + 1)))
        });
        let near = stretches.flat_map(|stretch| grid.near(stretch.inset(3.0)));
        let is_apart = |it: Rect| !ends.iter().any(|end| end.inset(-1.0).overlaps(it));
        let mut found: Vec<Rect> =
            near.filter(|it| it.1 == self.frame && is_apart(it.0)).map(|it| it.0).collect();
        found.sort_by(|one, other| other.area().total_cmp(&one.area()));
        found
    }

    /// The corners of a way from one aim to the other, with the aims.
    pub(super) fn way(self, ends: [Rect; 2], aims: [Point; 2], margin: f64) -> Option<Vec<Point>> {
        let mut search = Search { ends, aims, margin, boxes: Vec::new() };
        let mut way = search.run()?;
        for _ in 0..MAX_ROUNDS {
            let known = search.boxes.len();
            for found in self.in_the_way(&way, ends) {
                let is_new = !search.boxes.iter().any(|it| it.contains_rect(found));
                if is_new && search.boxes.len() < MAX_BOXES {
                    search.boxes.push(found);
                }
            }
            if search.boxes.len() == known {
                break;
            }
            way = search.run()?;
        }
        Some(way)
    }
}

struct Search {
    ends: [Rect; 2],
    aims: [Point; 2],
    margin: f64,
    boxes: Vec<Rect>,
}

impl Search {
    fn run(&self) -> Option<Vec<Point>> {
        let (xs, ys) = (self.lines(|it| it.x), self.lines(|it| it.y));
        let points: Vec<Point> =
            ys.iter().flat_map(|&y| xs.iter().map(move |&x| Point::new(x, y))).collect();
        // Each crossing is two nodes, one for level travel and one for upright.
        let node = |crossing: usize, axis: usize| NodeIndex::new(2 * crossing + axis);
        let mut graph = UnGraph::<(), f64>::with_capacity(2 * points.len(), 3 * points.len());
        (0..2 * points.len()).for_each(|_| _ = graph.add_node(()));
        for (crossing, &point) in points.iter().enumerate() {
            let corner = if self.aims.contains(&point) { 0.0 } else { CORNER_COST };
            graph.add_edge(node(crossing, 0), node(crossing, 1), corner);
            let right = Some(crossing + 1).filter(|next| next % xs.len() > 0);
            let below = Some(crossing + xs.len()).filter(|&next| next < points.len());
            for (axis, next) in [right, below].into_iter().enumerate() {
                let Some(next) = next else { continue };
                let cost = self.cost(point, points[next]);
                graph.add_edge(node(crossing, axis), node(next, axis), cost);
            }
        }
        let at = |node: NodeIndex| points[node.index() / 2];
        let [from, to] = self.aims;
        let (_, nodes) = petgraph::algo::astar(
            &graph,
            node(points.iter().position(|&it| it == from)?, 0),
            |it| at(it) == to,
            |edge| *edge.weight(),
            |it| (at(it).x - to.x).abs() + (at(it).y - to.y).abs(),
        )?;
        Some(without_idle_points(nodes.into_iter().map(at))).filter(|it| it.len() > 1)
    }

    fn lines(&self, axis: fn(Point) -> f64) -> Vec<f64> {
        let around = self.boxes.iter().chain(&self.ends).map(|it| it.inset(self.margin));
        let corners = around.flat_map(|it| [it.origin(), Point::new(it.x1, it.y1)]);
        let mut lines: Vec<f64> = corners.chain(self.aims).map(axis).collect();
        lines.sort_by(f64::total_cmp);
        lines.dedup();
        lines
    }

    fn cost(&self, from: Point, to: Point) -> f64 {
        let piece = Rect::from_points(from, to);
        let weight = |bounds: &Rect| match bounds {
            _ if bounds.overlaps(piece) => INSIDE_COST,
            _ if bounds.inset(self.margin - 0.5).overlaps(piece) => NEAR_COST,
            _ => 1.0,
        };
        let is_way_out = |&(bounds, aim): &(&Rect, Point)| {
            let is_level = from.y == to.y;
            let is_in_line = if is_level { from.y == aim.y } else { from.x == aim.x };
            // An aim on the border is left straight outwards.
            let side = Side::ALL.into_iter().find(|side| side.distance(*bounds, aim) < 3.0);
            is_in_line && side.is_none_or(|side| side.outward().dot(piece.center() - aim) > 0.0)
        };
        let ends = self.ends.iter().zip(self.aims).filter(|it| !is_way_out(it)).map(|it| it.0);
        from.distance(to) * self.boxes.iter().chain(ends).map(weight).fold(1.0, f64::max)
    }
}

/// The points at which a line of level and upright pieces starts, turns or ends.
pub fn without_idle_points(points: impl IntoIterator<Item = Point>) -> Vec<Point> {
    let mut corners: Vec<Point> = Vec::new();
    for point in points {
        while let [.., before, last] = corners[..]
            && Rect::from_points(before, last).union_pt(point).size().min_side() < 0.5
        {
            corners.pop();
        }
        if corners.last().is_none_or(|last| last.distance(point) >= 0.5) {
            corners.push(point);
        }
    }
    corners
}
