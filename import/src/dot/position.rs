//! Boxes and curves from `pos` and `bb`, whose y axis points up.

use std::collections::HashMap;

use harelkit_diagram::natural_size;
use harelkit_model::{Diagnostic, NodeId, Route, RouteShape, codes};
use kurbo::{Point, Rect, Size};

use super::drawing::{Drawing, Figure};
use super::graph::{Graph, number};

/// Points in an inch. A point is one unit of the drawing.
pub const INCH: f64 = 72.0;
/// Positions that all lie closer than this to the origin cannot be points.
const LARGEST_IN_INCHES: f64 = 50.0;

fn numbers(text: &str) -> Option<Vec<f64>> {
    text.trim().trim_end_matches('!').split(',').map(number).collect()
}

fn point(text: &str) -> Option<Point> {
    let [x, y, ..] = numbers(text)?[..] else { return None };
    Some(Point::new(x, -y))
}

pub(super) fn read(graph: &Graph, drawing: &mut Drawing<'_>) {
    let vertices = drawing.figures.values().filter(|it| !it.is_cluster);
    let spots: Vec<(NodeId, Point, Size)> = vertices
        .filter_map(|it| Some((it.node.id, point(it.attributes.text("pos"))?, size(it, graph))))
        .collect();
    let is_laid_out = !graph.root().attributes.text("bb").is_empty();
    let scale = if is_laid_out || graph.is_ours() { 1.0 } else { hand_scale(&spots, drawing) };
    for (id, centre, size) in spots {
        let exact = Rect::from_center_size((centre.to_vec2() * scale).to_point(), size);
        let [x0, y0, x1, y1] =
            [exact.x0, exact.y0, exact.x1, exact.y1].map(|it| (it * 100.0).round() / 100.0);
        drawing.figures[&id].node.bounds = Rect::new(x0, y0, x1, y1);
    }
    for figure in drawing.figures.values_mut().filter(|it| it.is_cluster) {
        if let Some(&[left, bottom, right, top]) = numbers(figure.attributes.text("bb")).as_deref()
        {
            figure.node.bounds = Rect::new(left, 0.0 - top, right, 0.0 - bottom).abs();
        }
    }
    for line in drawing.lines.iter_mut().filter(|_| is_laid_out) {
        // The entries `s,x,y` and `e,x,y` are the tips, and are no numbers.
        let points: Vec<Point> =
            line.attributes.text("pos").split_whitespace().filter_map(point).collect();
        let is_forward = matches!(line.attributes.text("dir"), "" | "forward" | "none");
        if let ([_, bends @ .., _], true) = (&points[..], is_forward) {
            line.arrow.route =
                Route { shape: RouteShape::Cubic, bends: bends.to_vec(), ..Route::default() };
            line.arrow.label_place = None;
        }
    }
}

fn size(figure: &Figure<'_>, graph: &Graph) -> Size {
    if figure.node.is_placed() {
        return figure.node.bounds.size();
    }
    let natural = natural_size(&figure.node);
    let is_exact = graph.is_ours() || !graph.root().attributes.text("bb").is_empty();
    let side = |name, natural: f64| match figure.attributes.number(name).map(|it| it * INCH) {
        Some(given) if is_exact && given >= 1.0 => given,
        given => given.unwrap_or_default().max(natural),
    };
    Size::new(side("width", natural.width), side("height", natural.height))
}

/// The factor for positions that a person typed: their unit, and room for our sizes of boxes.
fn hand_scale(spots: &[(NodeId, Point, Size)], drawing: &mut Drawing<'_>) -> f64 {
    let reach = spots.iter().map(|it| it.1.x.abs().max(it.1.y.abs())).fold(0.0, f64::max);
    let unit = if reach > 0.0 && reach < LARGEST_IN_INCHES { INCH } else { 1.0 };
    if unit == INCH {
        drawing.diagnostics.push(Diagnostic::note(
            codes::GUESSED,
            "positions are read as inches, since all are small",
        ));
    }
    let mut scales = [1.0, 1.25, 1.5, 2.0, 3.0].into_iter().map(|it| it * unit);
    scales.find(|&scale| !overlaps(spots, scale)).unwrap_or(unit)
}

fn overlaps(spots: &[(NodeId, Point, Size)], scale: f64) -> bool {
    let cell = spots.iter().map(|it| it.2.max_side()).fold(1.0, f64::max);
    let mut grid: HashMap<(i64, i64), Vec<Rect>> = HashMap::new();
    spots.iter().any(|&(_, centre, size)| {
        let centre = (centre.to_vec2() * scale).to_point();
        let bounds = Rect::from_center_size(centre, size);
        let (column, row) = ((centre.x / cell).floor() as i64, (centre.y / cell).floor() as i64);
        let around = (-1..=1).flat_map(|x| (-1..=1).map(move |y| (column + x, row + y)));
        let is_hit = around.filter_map(|it| grid.get(&it)).flatten().any(|it| it.overlaps(bounds));
        grid.entry((column, row)).or_default().push(bounds);
        is_hit
    })
}
