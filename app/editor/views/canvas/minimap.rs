//! The minimap, which shows the whole drawing in a corner while part of it is out of view. A click
//! or a drag in it moves the view to that place.

use std::collections::HashSet;
use std::sync::Arc;

use egui::emath::GuiRounding;
use egui::{CursorIcon, Id, Mesh, Rect, Role, Sense, Shape, Stroke, StrokeKind, Ui, Vec2, vec2};
use harelkit_diagram::axis::around;
use harelkit_model::NodeId;

use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::OpenDocument;
use crate::editor::workspace::cached::Cached;

const SIZE: Vec2 = vec2(168.0, 112.0);
const INSET: f32 = 12.0;
const MARGIN: f32 = 8.0;
/// In a narrower canvas, the map stands above the toolbar instead of beside it.
const WIDE: f32 = 900.0;
const TOOLBAR_HEIGHT: f32 = 54.0;
/// Nothing is drawn smaller, and of nodes that fall on the same spot only one.
const GRAIN: f32 = 2.0;

/// By the document and its version, so a drag does not draw it again; and by group, theme and place.
pub(super) type Minimap = Cached<(u64, u64, Option<NodeId>, bool, Rect), Option<Picture>>;

pub(super) struct Picture {
    /// Of the drawing.
    bounds: kurbo::Rect,
    frame: Rect,
    scale: f64,
    mesh: Arc<Mesh>,
}

impl Picture {
    fn new(open: &OpenDocument, frame: Rect, theme: &Theme) -> Option<Self> {
        let scene = open.scene();
        let bounds = around(scene.nodes().map(|(_, shown)| shown.bounds))?;
        let room = frame.shrink(MARGIN).size();
        let across = f64::from(room.x) / bounds.width().max(1.0);
        let scale = across.min(f64::from(room.y) / bounds.height().max(1.0)).min(0.25);
        let picture = Self { bounds, frame, scale, mesh: Arc::default() };
        let (mut mesh, mut taken) = (Mesh::default(), HashSet::new());
        for (_, shown) in scene.nodes() {
            let rect = picture.project(shown.bounds);
            let spot = (rect.center().to_vec2() / GRAIN).round();
            if taken.insert((spot.x as i32, spot.y as i32, shown.is_open)) {
                let color = theme.muted.gamma_multiply(if shown.is_open { 0.14 } else { 0.6 });
                let size = rect.size().max(Vec2::splat(GRAIN * 0.75));
                mesh.add_colored_rect(Rect::from_center_size(rect.center(), size), color);
            }
        }
        Some(Self { mesh: Arc::new(mesh), ..picture })
    }

    fn project(&self, rect: kurbo::Rect) -> Rect {
        let offset = (rect.center() - self.bounds.center()) * self.scale;
        let size = rect.size() * self.scale;
        let centre = self.frame.center() + vec2(offset.x as f32, offset.y as f32);
        Rect::from_center_size(centre, vec2(size.width as f32, size.height as f32))
    }

    fn unproject(&self, at: egui::Pos2) -> kurbo::Point {
        let offset = self.frame.clamp(at) - self.frame.center();
        self.bounds.center() + kurbo::Vec2::new(offset.x.into(), offset.y.into()) / self.scale
    }
}

pub(super) fn show(ui: &Ui, minimap: &Minimap, open: &mut OpenDocument, theme: &Theme) {
    let canvas = open.camera.viewport();
    let lift = if canvas.width() < WIDE { TOOLBAR_HEIGHT } else { 0.0 };
    let frame = Rect::from_min_size(canvas.max - SIZE - vec2(INSET, INSET + lift), SIZE);
    let frame = frame.round_to_pixels(ui.pixels_per_point());
    let key = (open.serial, open.version(), open.entered(), open.palette.is_dark, frame);
    let picture = minimap.get(key, || Picture::new(open, frame, theme));
    let Some(picture) = &*picture else { return };
    let id = Id::unique("minimap");
    let is_needed = !open.camera.visible().contains_rect(picture.bounds) || ui.is_being_dragged(id);
    if !is_needed || canvas.size().min_elem() < 2.5 * SIZE.y {
        return;
    }
    let response = ui.interact(frame, id, Sense::CLICK | Sense::DRAG);
    let response = response.on_hover_cursor(CursorIcon::PointingHand);
    response.widget_info(|| egui::WidgetInfo::labeled(Role::Image, true, "Minimap"));
    let way = |at| canvas.center() - open.camera.project(picture.unproject(at));
    if let Some(by) = response.interact_pointer_pos().map(way).filter(|it| it.length() > 0.5) {
        open.camera.pan(by);
        ui.request_repaint();
    }
    ui.painter().add(theme.card().inner_margin(0).paint(frame.shrink(1.0)));
    ui.painter().add(Shape::Mesh(Arc::clone(&picture.mesh)));
    let (view, room) = (picture.project(open.camera.visible()), frame.shrink(4.0));
    let view = Rect::from_min_max(room.clamp(view.min), room.clamp(view.max)).expand(1.0);
    let stroke = Stroke::new(1.0, theme.accent);
    ui.painter().rect(view, 4, theme.accent_wash, stroke, StrokeKind::Inside);
}
