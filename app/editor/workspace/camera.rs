//! Which part of the drawing the canvas shows.

use egui::{Pos2, pos2};
use kurbo::{Point, Rect, Vec2};

const SMALLEST_ZOOM: f64 = 0.002;
const LARGEST_ZOOM: f64 = 8.0;
/// At this zoom, a label is about 8 points high.
const READABLE_ZOOM: f64 = 0.65;
/// Fitting enlarges a small drawing no further than this.
const LARGEST_FIT: f64 = 1.25;
/// Kept clear on fitting, for the bars that float over the canvas.
const FIT_MARGIN: egui::Vec2 = egui::vec2(28.0, 64.0);

/// Maps drawing units (kurbo's types) to points on the screen (egui's).
#[derive(Clone, Copy, Debug)]
pub struct Camera {
    centre: Point,
    zoom: f64,
    viewport: egui::Rect,
    /// What was last fitted. It stays fitted as the viewport changes, until the user moves on.
    fitted: Option<Rect>,
    /// Whether a wheel or a pinch is changing the zoom from frame to frame.
    pub(crate) is_zooming: bool,
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            centre: Point::ZERO,
            zoom: 1.0,
            viewport: egui::Rect::ZERO,
            fitted: None,
            is_zooming: false,
        }
    }
}

impl Camera {
    /// Screen points for each drawing unit.
    pub fn zoom(&self) -> f64 {
        self.zoom
    }

    /// The canvas, on the screen.
    pub fn viewport(&self) -> egui::Rect {
        self.viewport
    }

    pub fn project(&self, point: Point) -> Pos2 {
        let offset = (point - self.centre) * self.zoom;
        let middle = self.viewport.center();
        pos2(middle.x + offset.x as f32, middle.y + offset.y as f32)
    }

    pub fn project_rect(&self, rect: Rect) -> egui::Rect {
        let far_corner = Point::new(rect.x1, rect.y1);
        egui::Rect::from_two_pos(self.project(rect.origin()), self.project(far_corner))
    }

    pub fn unproject(&self, position: Pos2) -> Point {
        self.centre + self.in_units(position - self.viewport.center())
    }

    /// The part of the drawing that is on the screen.
    pub(crate) fn visible(&self) -> Rect {
        Rect::from_points(self.unproject(self.viewport.min), self.unproject(self.viewport.max))
    }

    pub(crate) fn set_viewport(&mut self, viewport: egui::Rect) {
        if viewport == self.viewport {
            return;
        }
        if self.viewport.is_positive() {
            // The drawing stays where it is on the screen when a panel opens.
            self.centre += self.in_units(viewport.center() - self.viewport.center());
        }
        self.viewport = viewport;
        if let Some(bounds) = self.fitted {
            self.fit(bounds);
        }
    }

    /// Moves the drawing across the screen.
    pub(crate) fn pan(&mut self, by: egui::Vec2) {
        self.centre -= self.in_units(by);
        self.hold();
    }

    /// Zooms so that what is at `anchor` stays there.
    pub(crate) fn zoom_about(&mut self, anchor: Pos2, factor: f64) {
        let before = self.unproject(anchor);
        self.zoom = (self.zoom * factor).clamp(SMALLEST_ZOOM, LARGEST_ZOOM);
        self.centre += before - self.unproject(anchor);
        self.hold();
    }

    pub(crate) fn zoom_by(&mut self, factor: f64) {
        self.zoom_about(self.viewport.center(), factor);
    }

    pub(crate) fn fit(&mut self, bounds: Rect) {
        self.centre = bounds.center();
        self.zoom = self.zoom_to_fit(bounds).min(LARGEST_FIT);
        self.fitted = Some(bounds);
    }

    /// Brings `bounds` into view at a size that can be read, or if they are too large, their `text`.
    pub(crate) fn reveal(&mut self, bounds: Rect, text: Rect) {
        let whole = self.zoom_to_fit(bounds);
        let wanted = if whole >= READABLE_ZOOM { bounds } else { text };
        if self.zoom < READABLE_ZOOM || !self.visible().contains_rect(wanted) {
            self.centre = wanted.center();
            self.zoom = self.zoom.max(0.9).min(self.zoom_to_fit(wanted).max(READABLE_ZOOM));
            self.hold();
        }
    }

    /// Pans as little as will bring `bounds` into view, or of larger ones their top left.
    pub(crate) fn follow(&mut self, bounds: Rect) {
        let (room, rect) = (self.viewport.shrink2(FIT_MARGIN), self.project_rect(bounds));
        self.pan((room.max - rect.max).min(egui::Vec2::ZERO).max(room.min - rect.min));
    }

    pub(crate) fn is_fitted(&self) -> bool {
        self.fitted.is_some()
    }

    /// Stops following the viewport's size.
    pub(crate) fn hold(&mut self) {
        self.fitted = None;
    }

    fn zoom_to_fit(&self, bounds: Rect) -> f64 {
        let room = (self.viewport.size() - 2.0 * FIT_MARGIN).max(egui::Vec2::splat(50.0));
        let across = f64::from(room.x) / bounds.width().max(1.0);
        let down = f64::from(room.y) / bounds.height().max(1.0);
        across.min(down).clamp(SMALLEST_ZOOM, LARGEST_ZOOM)
    }

    fn in_units(&self, distance: egui::Vec2) -> Vec2 {
        Vec2::new(distance.x.into(), distance.y.into()) / self.zoom
    }
}
