//! Makes lines of the edges of a page, also of those that are attached to nothing.

use harelkit_model::{
    Arrow, ArrowId, Color, Diagnostic, Node, NodeId, NodeKind, Route, RouteShape, codes,
};
use kurbo::{Point, Rect, Vec2};

use super::cells::{Cell, Page};
use super::figures::COMPARISON_LIMIT;
use crate::drawing::{Drawing, Figure, Label, Line, Spot, Symbol};

/// How far from a shape a loose end may be.
const END_REACH: f64 = 12.0;
const LABEL_SIZE: f64 = 11.0;

pub(super) fn add(page: &Page, owners: &[Option<usize>], drawing: &mut Drawing, is_freehand: bool) {
    let shapes = drawing.figures.len();
    let mut budget = COMPARISON_LIMIT;
    for cell in page.cells.iter().filter(|it| it.is_edge) {
        let id = ArrowId::new(&cell.id);
        let labels = labels(page, cell, is_freehand);
        let attached = [0, 1].map(|side| cell.ends[side].and_then(|it| owners[it]));
        let loose = [0, 1].map(|side| cell.end_points[side].filter(|_| cell.ends[side].is_none()));
        let ends = [0, 1].map(|side| {
            attached[side].or_else(|| end_beyond(page, owners, cell, side)).or_else(|| {
                budget = budget.checked_sub(shapes)?;
                touched(&drawing.figures[..shapes], loose[side]?)
            })
        });
        let is_start = ends[0].is_none()
            && ends[1].is_some()
            && labels.is_none()
            && is_freehand
            && cell.style.get("endArrow") != Some("none");
        let [source, target] = [0, 1].map(|side| {
            let point =
                loose[side].or(cell.points.first().copied()).unwrap_or(cell.bounds.origin());
            ends[side].unwrap_or_else(|| {
                add_stand_in(
                    drawing,
                    &format!("{} {side}", cell.id),
                    point,
                    ends[1].filter(|_| is_start),
                )
            })
        });
        let name = |it: usize| drawing.figures[it].node.title();
        let is_drawn_as_arrow = cell.style.get("endArrow") != Some("none")
            || cell.style.get("startArrow").is_some_and(|it| it != "none");
        drawing.diagnostics.extend(match ends {
            _ if attached == ends && ends.iter().all(Option::is_some) => None,
            [Some(_), Some(_)] => {
                let message = format!("this arrow is not attached, and is read as joining `{}` and `{}`, which it reaches", name(source), name(target));
                Some(Diagnostic::warning(codes::GUESSED, message).on(id))
            }
            _ if is_start => {
                let message = format!("this arrow comes from nowhere, and is read as marking `{}` as initial", name(target));
                Some(Diagnostic::note(codes::GUESSED_INITIAL, message).on(id))
            }
            [None, None] if !is_drawn_as_arrow && labels.is_none() => None,
            _ => Some(Diagnostic::warning(codes::GUESSED_LINK, "this arrow has an end that touches no shape, and is no transition").on(id)),
        });
        let nodes = [source, target].map(|it| &drawing.figures[it].node);
        let mut arrow = Arrow::new(id, nodes[0].id, nodes[1].id, "");
        (arrow.route, arrow.style) = (route(cell, nodes, loose), cell.style.of_edge());
        // Where the router finds the way, it also finds the label's place.
        let is_routed =
            arrow.route.shape == RouteShape::RightAngled && arrow.route.bends.is_empty();
        let labels = labels.map(|it| Label { place: it.place.filter(|_| !is_routed), ..it });
        drawing.lines.push(Line { arrow, source, target, labels: labels.into_iter().collect() });
    }
}

/// For an end that lies on another edge: the same end of that one.
fn end_beyond(page: &Page, owners: &[Option<usize>], edge: &Cell, side: usize) -> Option<usize> {
    const MOST_EDGES: usize = 8;
    let next = |&it: &usize| page.cells[it].ends[side];
    std::iter::successors(edge.ends[side], next).take(MOST_EDGES).find_map(|it| owners[it])
}

/// From a point to the outline of a box.
pub(super) fn gap(bounds: Rect, point: Point) -> f64 {
    let outside =
        [bounds.x0 - point.x, point.x - bounds.x1, bounds.y0 - point.y, point.y - bounds.y1];
    outside.into_iter().fold(f64::MIN, f64::max)
}

/// The shape whose outline is nearest to a point, or else the simple one that it is in.
fn touched(figures: &[Figure], point: Point) -> Option<usize> {
    let shapes = figures.iter().enumerate().filter(|it| !it.1.is_frameless());
    let gaps = shapes.map(|(index, it)| (index, gap(it.node.bounds, point), it.node.bounds.area()));
    let near = gaps
        .clone()
        .filter(|it| it.1.abs() <= END_REACH)
        .min_by(|one, other| one.1.abs().total_cmp(&other.1.abs()));
    let is_simple = |it: &(usize, f64, f64)| {
        let bounds = figures[it.0].node.bounds;
        figures.iter().all(|other| {
            other.is_frameless()
                || other.node.bounds == bounds
                || !bounds.contains_rect(other.node.bounds)
        })
    };
    let around = || {
        gaps.filter(|it| it.1 < 0.0)
            .min_by(|one, other| one.2.total_cmp(&other.2))
            .filter(is_simple)
    };
    near.or_else(around).map(|it| it.0)
}

/// A figure for a loose end: an initial marker for `starts`, or else a note that cannot be seen.
fn add_stand_in(drawing: &mut Drawing, id: &str, point: Point, starts: Option<usize>) -> usize {
    let (kind, size) =
        if starts.is_some() { (NodeKind::Initial, 10.0) } else { (NodeKind::Note, 1.0) };
    let mut node = Node {
        bounds: Rect::from_center_size(point, (size, size)),
        ..Node::new(NodeId::new(id), kind, "")
    };
    if starts.is_none() {
        (node.style.fill, node.style.border.color) =
            (Some(Color::TRANSPARENT), Some(Color::TRANSPARENT));
    }
    let figure = Figure::new(node, starts.and_then(|it| drawing.figures[it].parent));
    let symbol = if starts.is_some() { Symbol::Start } else { Symbol::Comment };
    drawing.figures.push(Figure { is_settled: true, symbol: Some(symbol), ..figure });
    drawing.figures.len() - 1
}

/// The edge's own text and those of its children, at the place of the first.
fn labels(page: &Page, edge: &Cell, is_freehand: bool) -> Option<Label<Spot>> {
    let all = std::iter::once(edge).chain(edge.children.iter().map(|&it| &page.cells[it]));
    let all: Vec<&Cell> = all.filter(|it| !it.text.trim().is_empty()).collect();
    let text = all.iter().map(|it| it.text.as_str()).collect::<Vec<_>>().join(if is_freehand {
        "\n"
    } else {
        ""
    });
    let Cell { position, shift, style, .. } = all.first()?;
    let spot = Spot::Along {
        along: (position.x.clamp(-1.0, 1.0) + 1.0) / 2.0,
        left: position.y,
        shift: *shift,
    };
    Label::new(&text, style.text(LABEL_SIZE), Some(spot))
}

fn route(cell: &Cell, nodes: [&Node; 2], loose: [Option<Point>; 2]) -> Route {
    let style = &cell.style;
    let [source_offset, target_offset] =
        [(0, ["exitX", "exitY"]), (1, ["entryX", "entryY"])].map(|(side, keys)| {
            let bounds = nodes[side].bounds;
            let fraction = |key| Some(style.number(key)?.clamp(0.0, 1.0) - 0.5);
            let fixed = || {
                Some(Vec2::new(
                    fraction(keys[0])? * bounds.width(),
                    fraction(keys[1])? * bounds.height(),
                ))
            };
            let touching = loose[side].map(|it| {
                Point::new(it.x.clamp(bounds.x0, bounds.x1), it.y.clamp(bounds.y0, bounds.y1))
            });
            touching.map(|it| it - bounds.center()).or_else(fixed).unwrap_or_default()
        });
    let has_corners = style.get("edgeStyle").is_some_and(|it| it != "none");
    let shape = match (style.has("curved"), cell.points.is_empty()) {
        (true, false) => RouteShape::Quadratic,
        (_, is_bare) if has_corners || is_bare && nodes[0].id == nodes[1].id => {
            RouteShape::RightAngled
        }
        _ => RouteShape::Straight,
    };
    Route { shape, bends: cell.points.clone(), source_offset, target_offset }
}
