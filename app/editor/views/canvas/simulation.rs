//! How the simulator's run shows on the canvas.

use std::collections::HashSet;

use egui::{Painter, Rect, Shape, Stroke, vec2};
use harelkit_model::chart::VertexId;
use harelkit_model::session::Session;
use harelkit_model::{Element, NodeId, NodeKind};

use super::{overlay, paint};
use crate::editor::widgets;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::OpenDocument;

/// More would take too long to paint, and say nothing.
const MAX_MARKED: usize = 2000;

/// Pans to a state that has become active, unless one that is can be seen.
pub(super) fn follow(open: &mut OpenDocument, followed: &mut Vec<NodeId>) {
    let active = open.active_nodes();
    if active == *followed {
        return;
    }
    let scene = open.scene();
    let mut places = active.iter().filter_map(|&it| scene.bounds_of(shown(open, it.into())));
    let first = places.clone().next();
    if let Some(first) = first.filter(|_| !places.any(|it| open.camera.visible().contains_rect(it)))
    {
        open.camera.follow(first);
    }
    *followed = active;
}

pub(super) fn paint(painter: &Painter, open: &OpenDocument, theme: &Theme) {
    let Some(simulation) = open.simulation() else { return };
    let (session, chart) = (&simulation.session, simulation.session.chart());
    if simulation.shows_coverage {
        let open_ones = chart.transitions().filter(|(id, _)| !session.covered().contains(id));
        let elements = open_ones.map(|(_, it)| shown(open, it.element));
        for element in elements.take(MAX_MARKED).collect::<HashSet<_>>() {
            overlay::trace(painter, open, element, Stroke::new(2.5, theme.warning));
        }
    }
    for node in session.simulator().active().filter_map(|it| chart[it].node).take(MAX_MARKED) {
        active_state(painter, open, session, node, theme);
    }
    let taken =
        session.last_move().map_or(&[][..], |(_, taken)| taken).iter().map(|&it| &chart[it]);
    // A region that waits at a join is in no drawn state, so the arrow that led there stays lit.
    let is_waiting = |it: &VertexId| chart[*it].node.is_none() && !chart[*it].name.is_empty();
    let waiting: Vec<VertexId> = session.simulator().active().filter(is_waiting).collect();
    let all = chart.transitions().map(|it| it.1).take_while(|_| !waiting.is_empty());
    let halfway = all.filter(|it| it.targets.iter().any(|target| waiting.contains(target)));
    let arrows = taken.chain(halfway).map(|it| it.element);
    for arrow in arrows.filter(|it| matches!(it, Element::Arrow(_))).collect::<HashSet<_>>() {
        overlay::trace(painter, open, arrow, Stroke::new(2.5, theme.success));
    }
    for &element in session.breakpoints() {
        breakpoint(painter, open, shown(open, element), theme);
    }
}

/// The element, or the folded group that hides it.
fn shown(open: &OpenDocument, element: Element) -> Element {
    let (scene, document) = (open.scene(), open.document());
    let node = match element {
        _ if scene.bounds_of(element).is_some() || !document.contains(element) => return element,
        Element::Node(node) => node,
        Element::Arrow(arrow) => document[arrow].source,
    };
    let mut around = document.ancestors(node).map(|it| Element::Node(it.id));
    around.find(|&it| scene.bounds_of(it).is_some()).unwrap_or(element)
}

fn active_state(
    painter: &Painter,
    open: &OpenDocument,
    session: &Session,
    node: NodeId,
    theme: &Theme,
) {
    let scene = open.scene();
    let is_in_view =
        scene.bounds_of(node.into()).is_some_and(|it| it.overlaps(open.camera.visible()));
    let Some(geometry) = scene.node(node).filter(|_| is_in_view) else { return };
    let (points, _) = paint::flatten(&geometry.outline.path(), &open.camera);
    let (wash, width) = if geometry.is_open { (0.0, 1.5) } else { (0.16, 2.5) };
    if points.len() > 2 && open.document()[node].kind != NodeKind::Region {
        let stroke = Stroke::new(width, theme.success);
        painter.add(Shape::convex_polygon(points, theme.success.gamma_multiply(wash), stroke));
    }
    let is_folded = open.document().node(node).is_some_and(|it| it.folded.is_some());
    if is_folded && !geometry.is_open {
        name_hidden_states(
            painter,
            open.camera.project_rect(geometry.bounds),
            session,
            node,
            theme,
        );
    }
}

/// A tag under a folded group says where the machine is inside it.
fn name_hidden_states(
    painter: &Painter,
    group: Rect,
    session: &Session,
    node: NodeId,
    theme: &Theme,
) {
    let chart = session.chart();
    let Some(outer) = chart.vertex_of(node) else { return };
    let inside = session.simulator().innermost(chart).into_iter();
    let inside = inside.filter(|&it| it != outer && chart.is_within(it, outer));
    let names: Vec<&str> = inside.map(|it| chart[it].name.as_str()).collect();
    if names.is_empty() {
        return;
    }
    let (font, width) = (theme::strong(11.0), group.width().max(120.0));
    let text = widgets::one_line(painter, &names.join(", "), font, theme.surface, width);
    let tag = Rect::from_center_size(group.center_bottom(), text.size() + vec2(14.0, 4.0));
    painter.rect_filled(tag, 9, theme.success);
    painter.galley(tag.min + vec2(7.0, 2.0), text, theme.surface);
}

fn breakpoint(painter: &Painter, open: &OpenDocument, element: Element, theme: &Theme) {
    let (scene, camera) = (open.scene(), &open.camera);
    let place = match element {
        Element::Node(_) => {
            scene.bounds_of(element).map(|it| camera.project(it.origin()) + vec2(3.0, 3.0))
        }
        Element::Arrow(id) => scene
            .arrow(id)
            .and_then(|it| paint::flatten(it.track.path(), camera).0.first().copied()),
    };
    if let Some(place) = place {
        painter.circle(place, 6.0, theme.danger, Stroke::new(1.5, theme.surface));
    }
}
