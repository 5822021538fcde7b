//! A wheel and a pinch zoom about the pointer. Two fingers, and the wheel with Shift, pan.

use egui::{Event, InputState, MouseWheelUnit, Response, Ui, Vec2};

use crate::editor::Camera;

/// How much one point of wheel travel zooms, as an exponent.
const WHEEL_ZOOM: f32 = 0.004;

#[derive(Default)]
pub(super) struct Scrolling {
    /// Holds until the scrolling stops, since egui spreads an event over several frames.
    is_by_fingers: bool,
}

impl Scrolling {
    pub(super) fn read(&mut self, ui: &Ui, canvas: &Response, camera: &mut Camera) {
        let (scroll, pinch) = ui.input(|input| {
            self.is_by_fingers = input.is_scrolling() && (self.is_by_fingers || has_fingers(input));
            (input.smooth_scroll_delta(), input.zoom_delta())
        });
        let Some(anchor) = canvas.hover_pos() else { return };
        if pinch != 1.0 {
            camera.zoom_about(anchor, pinch.into());
        } else if !self.is_by_fingers && scroll.x == 0.0 && scroll.y != 0.0 {
            camera.zoom_about(anchor, (scroll.y * WHEEL_ZOOM).exp().into());
        } else if scroll != Vec2::ZERO {
            camera.pan(scroll);
        }
    }
}

/// Only macOS names the device. Elsewhere, a wheel is known by turning in whole lines.
fn has_fingers(input: &InputState) -> bool {
    input.events.iter().any(|event| match event {
        Event::MouseWheel { source: egui::MouseWheelSource::Wheel, .. } => false,
        Event::MouseWheel { unit, delta, .. } => {
            *unit == MouseWheelUnit::Point || *delta != delta.round()
        }
        _ => false,
    })
}
