//! Moves the view by mouse wheel, by touch gestures, and when something is dragged to the edge.

use egui::{Pos2, Response, Ui, Vec2};

use crate::editor::workspace::Camera;

const ZOOM_PAUSE: std::time::Duration = std::time::Duration::from_millis(150);

/// How near the edge of the canvas a drag starts to scroll.
const EDGE: f32 = 24.0;
/// Screen points a second, for each point that the pointer is into the edge or beyond it.
const EDGE_SPEED: f32 = 18.0;
const DEEPEST: f32 = 80.0;

/// Scrolling pans. egui reports a pinch, and scrolling with Ctrl, as zoom.
pub(super) fn read(ui: &Ui, canvas: &Response, camera: &mut Camera) {
    let (scroll, pinch) = ui.input(|input| (input.smooth_scroll_delta(), input.zoom_delta()));
    let Some(anchor) = canvas.hover_pos() else { return };
    if pinch != 1.0 {
        camera.zoom_about(anchor, pinch.into());
    } else if scroll != Vec2::ZERO {
        camera.pan(scroll);
    }
}

/// A drag that begins at the edge scrolls only once it goes further out.
pub(super) fn at_edge(ui: &Ui, camera: &mut Camera, origin: Pos2, pointer: Pos2) {
    let mut calm = camera.viewport().shrink(EDGE);
    calm.extend_with(origin);
    let depth = (pointer - calm.clamp(pointer)).clamp(Vec2::splat(-DEEPEST), Vec2::splat(DEEPEST));
    if depth != Vec2::ZERO {
        camera.pan(-depth * EDGE_SPEED * ui.input(|input| input.stable_dt).min(0.05));
        ui.request_repaint();
    }
}

/// Keeps [`Camera::is_zooming`] set over the gaps between a wheel's steps.
pub(super) fn note_zooming(ui: &Ui, camera: &mut Camera, until: &mut f64) {
    let (now, factor) = ui.input(|input| (input.time, input.zoom_delta()));
    if factor != 1.0 {
        *until = now + ZOOM_PAUSE.as_secs_f64();
    }
    camera.is_zooming = now < *until;
    if camera.is_zooming {
        ui.request_repaint_after(ZOOM_PAUSE);
    }
}
