//! The handles of the selected arrow, and its priority number among arrows with the same trigger.

use egui::{Align2, Painter, Rect, Stroke, StrokeKind, vec2};
use harelkit_model::rewrite::priority;
use harelkit_model::{ArrowId, Edit, RouteShape};
use kurbo::Point;

use super::gesture::Pointer;
use super::grip;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::OpenDocument;

const REACH: f32 = 6.5;
/// On the screen, from the start of an arrow to its number.
const NUMBER_DISTANCE: f32 = 40.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Source,
    Target,
    Bend(usize),
}

fn selected(open: &OpenDocument) -> Option<ArrowId> {
    open.selection.only().and(open.selection.arrows().next()).filter(|&it| !leaves_view(open, it))
}

/// A right-angled arrow is shaped by its pieces, so its bends have no handles.
fn parts(open: &OpenDocument, id: ArrowId) -> Vec<(Part, Point)> {
    let (scene, route) = (open.scene(), &open.document()[id].route);
    let Some(shown) = scene.arrow(id) else { return Vec::new() };
    let bends = route.bends.iter().enumerate().filter(|_| route.shape != RouteShape::RightAngled);
    let ends = [(Part::Target, shown.track.end()), (Part::Source, shown.track.start())];
    ends.into_iter().chain(bends.map(|(index, &at)| (Part::Bend(index), at))).collect()
}

pub(super) fn at(open: &OpenDocument, pointer: Pointer) -> Option<(ArrowId, Part)> {
    let id = selected(open)?;
    Some((id, near(open, id, pointer, REACH)?))
}

pub(super) fn near(open: &OpenDocument, id: ArrowId, pointer: Pointer, reach: f32) -> Option<Part> {
    let distance = |it: &(Part, Point)| open.camera.project(it.1).distance(pointer.screen);
    let near = parts(open, id).into_iter().filter(|it| distance(it) <= reach);
    near.min_by(|one, other| distance(one).total_cmp(&distance(other))).map(|it| it.0)
}

pub(super) fn remove_bend(open: &mut OpenDocument, arrow: ArrowId, index: usize) {
    let mut route = open.document()[arrow].route.clone();
    route.bends.remove(index);
    open.perform("Remove Bend", [Edit::Reroute { arrow, route }]);
}

pub(super) fn paint(painter: &Painter, open: &OpenDocument, theme: &Theme) {
    let (Some(id), scene) = (selected(open), open.scene()) else { return };
    let Some(shown) = scene.arrow(id) else { return };
    let stroke = Stroke::new(1.5, theme.accent);
    if open.document()[id].route.shape == RouteShape::RightAngled {
        for &[from, to] in shown.track.corners().array_windows() {
            let piece = Rect::from_two_pos(open.camera.project(from), open.camera.project(to));
            let size = if piece.aspect_ratio() > 1.0 { vec2(16.0, 7.0) } else { vec2(7.0, 16.0) };
            if piece.size().max_elem() > 36.0 {
                let grip = Rect::from_center_size(piece.center(), size);
                painter.rect(grip, 4, theme.raised, stroke, StrokeKind::Inside);
            }
        }
    }
    for (part, at) in parts(open, id) {
        let fill = if matches!(part, Part::Bend(_)) { theme.accent } else { theme.raised };
        painter.circle(open.camera.project(at), 3.5, fill, stroke);
    }
    numbers(painter, open, id, theme);
}

fn numbers(painter: &Painter, open: &OpenDocument, selected: ArrowId, theme: &Theme) {
    let (scene, mut taken) = (open.scene(), Vec::<egui::Pos2>::new());
    let competing = priority::competing(open.document(), &open.analysis().chart, selected);
    for (index, id) in competing.into_iter().enumerate() {
        let Some(track) = scene.arrow(id).map(|it| &it.track) else { continue };
        let first = (grip::in_units(open, NUMBER_DISTANCE) / track.length()).min(0.35);
        let spots = [1.0, 1.7, 2.4].map(|times| open.camera.project(track.at(first * times).0));
        let is_free =
            |spot: &egui::Pos2| taken.iter().rev().take(8).all(|it| it.distance(*spot) > 22.0);
        let centre = spots.into_iter().find(is_free).unwrap_or(spots[0]);
        taken.push(centre);
        let (fill, ink) = match id == selected {
            true => (theme.accent, theme.on_accent),
            false => (theme.raised, theme.accent),
        };
        painter.circle(centre, 8.0, fill, Stroke::new(1.0, theme.accent));
        painter.text(centre, Align2::CENTER_CENTER, index + 1, theme::strong(11.0), ink);
    }
}

/// Whether it crosses the border of the entered group, and so is not drawn as it runs.
pub(super) fn leaves_view(open: &OpenDocument, id: ArrowId) -> bool {
    let scene = open.scene();
    scene.arrow(id).is_some_and(|it| scene.leaves_root(it))
}
