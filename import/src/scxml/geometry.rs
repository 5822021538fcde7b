//! The places that Qt Creator gives to states, initial nodes and transitions.

use harelkit_model::{Route, RouteShape};
use kurbo::{Point, Rect, Vec2};

use super::QT_NAMESPACE;
use crate::xml::Element;

/// Qt Creator's box for an initial node has a margin around the dot.
const DOT_SIZE: f64 = 20.0;

pub(super) fn is_editor_info(element: Element<'_>) -> bool {
    (element.namespace(), element.name()) == (QT_NAMESPACE, "editorinfo")
}

fn numbers(element: Element<'_>, attribute: &str) -> Option<Vec<f64>> {
    let list = element.children().find(|it| is_editor_info(*it))?.attribute(attribute)?;
    list.split(';').map(|it| it.trim().parse().ok().filter(|it: &f64| it.abs() < 1e9)).collect()
}

/// Qt Creator gives a point in the parent, and a box from that point. Its `scenegeometry`
/// repeats both in absolute terms, but is not renewed when a parent moves.
pub(super) fn place(element: Element<'_>, around: Point) -> Option<(Point, Rect)> {
    let [x, y, left, top, width, height] = numbers(element, "geometry")?[..] else { return None };
    let origin = if element.name() == "scxml" { around } else { around + (x, y) };
    Some((origin, Rect::from_origin_size(origin + (left, top), (width, height))))
}

/// That of the dot for a state's `initial` attribute. `origin` is the state's own.
pub(super) fn initial_place(state: Element<'_>, origin: Point) -> Option<Rect> {
    let [x, y, ..] = numbers(state, "initialGeometry")?[..] else { return None };
    Some(Rect::from_center_size(origin + (x, y), (DOT_SIZE, DOT_SIZE)))
}

/// Each end is given in percent of its state's box, and the bends from the first end.
pub(super) fn route(transition: Element<'_>, [source, target]: [Rect; 2]) -> Option<Route> {
    let offset = |attribute, bounds: Rect| match numbers(transition, attribute).as_deref() {
        Some(&[x, y]) if (x, y) != (0.0, 0.0) => {
            Vec2::new((x / 100.0 - 0.5) * bounds.width(), (y / 100.0 - 0.5) * bounds.height())
        }
        _ => Vec2::ZERO,
    };
    let (source_offset, target_offset) =
        (offset("startTargetFactors", source), offset("endTargetFactors", target));
    let local =
        numbers(transition, "localGeometry").map(|it| (it, source.center() + source_offset));
    let (points, origin) =
        local.or_else(|| Some((numbers(transition, "geometry")?, Point::ZERO))).unwrap_or_default();
    let bends = points.chunks_exact(2).map(|it| origin + (it[0], it[1])).collect();
    let route = Route { shape: RouteShape::Straight, bends, source_offset, target_offset };
    (source.area() > 0.0 && target.area() > 0.0).then_some(route)
}
