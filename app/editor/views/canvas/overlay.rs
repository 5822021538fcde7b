//! What the canvas paints over the drawing: the selection, handles and drop targets.

use egui::{Align2, Color32, CursorIcon, FontId, Painter, Rect, Shape, Stroke, StrokeKind};
use egui::{Vec2, vec2};
use harelkit_diagram::{Hit, Outline};
use harelkit_model::{Element, NodeId, fold_space};

use super::gesture::Pointer;
use super::grip::{self, Grip};
use super::{overview, paint};
use crate::editor::widgets;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::{Camera, OpenDocument};

/// The least size on the screen at which text can be read.
const LEGIBLE_TEXT: f64 = 6.5;
/// With more selected elements in view than this, they are marked without detail.
const MAX_TRACED: usize = 400;

pub(super) fn empty_drawing(painter: &Painter, open: &OpenDocument, theme: &Theme) {
    if open.document().nodes().len() > 0 {
        return;
    }
    let centre = open.camera.viewport().center();
    let title = "Double-click to add a state";
    painter.text(
        centre - vec2(0.0, 6.0),
        Align2::CENTER_BOTTOM,
        title,
        theme::strong(17.0),
        theme.muted,
    );
    let other = "or open a diagram or an example from the File menu";
    let font = FontId::proportional(theme::TEXT);
    painter.text(centre + vec2(0.0, 4.0), Align2::CENTER_TOP, other, font, theme.muted);
}

/// Writes the names of groups above them when the view is too far out for their own text, outermost first.
pub(super) fn group_names(painter: &Painter, open: &OpenDocument, theme: &Theme) {
    let (scene, camera) = (open.scene(), &open.camera);
    let mut taken: Vec<Rect> = Vec::new();
    for (id, shown) in scene.nodes().filter(|(_, shown)| shown.is_open) {
        let room = camera.project_rect(shown.bounds).intersect(camera.viewport());
        let is_legible = shown.name.font.size * camera.zoom() >= LEGIBLE_TEXT;
        if is_legible || room.width() < 44.0 || room.height() < 30.0 {
            continue;
        }
        let name = fold_space(&open.document()[id].name);
        // In steps, so that zooming does not set every name anew in each frame.
        let width = ((room.width() - 8.0) / 16.0).floor() * 16.0;
        let text = widgets::one_line(painter, &name, theme::strong(11.0), theme.text, width);
        let size = text.size() + vec2(8.0, 2.0);
        let corner = (room.min - vec2(0.0, size.y + 1.0)).max(camera.viewport().min);
        let plate = Rect::from_min_size(corner, size);
        if !name.is_empty() && !taken.iter().any(|other| other.intersects(plate)) {
            painter.rect_filled(plate, 4, theme.raised.gamma_multiply(0.9));
            painter.galley(plate.min + vec2(4.0, 1.0), text, theme.text);
            taken.push(plate);
        }
    }
}

pub(super) fn selection(painter: &Painter, open: &OpenDocument, theme: &Theme) {
    highlight(painter, open, open.selection.elements().collect(), theme);
    let Some((_, rect)) = grip::resizable(open) else { return };
    for corner in [rect.left_top(), rect.right_top(), rect.right_bottom(), rect.left_bottom()] {
        let square = Rect::from_center_size(corner, Vec2::splat(8.0));
        painter.rect(square, 2, theme.raised, Stroke::new(1.5, theme.accent), StrokeKind::Inside);
    }
}

pub(super) fn highlight(
    painter: &Painter,
    open: &OpenDocument,
    mut elements: Vec<Element>,
    theme: &Theme,
) {
    let (scene, view) = (open.scene(), open.camera.visible());
    elements.retain(|&it| scene.bounds_of(it).is_some_and(|bounds| bounds.overlaps(view)));
    if elements.len() > MAX_TRACED {
        painter.add(overview::highlight(&scene, &open.camera, &elements, theme.accent));
        return;
    }
    for element in elements {
        trace(painter, open, element, Stroke::new(2.0, theme.accent));
    }
}

/// Highlights what a press would grab.
pub(super) fn hover(painter: &Painter, open: &OpenDocument, pointer: Pointer, theme: &Theme) {
    let grip = Grip::at(open, pointer);
    let faint = Stroke::new(1.5, theme.accent.gamma_multiply(0.6));
    match grip {
        Grip::Handle(_) => painter.ctx().set_cursor_icon(CursorIcon::Crosshair),
        Grip::Border(_, edges) => painter.ctx().set_cursor_icon(edges.cursor()),
        Grip::Arrow(..) => return painter.ctx().set_cursor_icon(CursorIcon::Move),
        Grip::FoldMark(_) => painter.ctx().set_cursor_icon(CursorIcon::PointingHand),
        Grip::Element(hit) => trace(painter, open, hit.element(), faint),
        Grip::Nothing => {}
    }
    if matches!(grip, Grip::Element(Hit::Label(_))) {
        return;
    }
    let Some(node) = grip::hovered(open, pointer) else { return };
    for handle in grip::handles(open, node) {
        if grip == Grip::Handle(node) && handle.distance(pointer.screen) < 10.0 {
            painter.circle_filled(handle, 8.0, theme.accent);
            Icon::Plus.paint(painter, handle, 12.0, theme.on_accent);
        } else {
            painter.circle(handle, 4.0, theme.raised, Stroke::new(1.5, theme.accent));
        }
    }
}

/// Lights up the node that a drop would nest in, or end at.
pub(super) fn aim(painter: &Painter, open: &OpenDocument, node: NodeId, theme: &Theme) {
    if let Some(shown) = open.scene().node(node) {
        let stroke = Stroke::new(2.0, theme.accent);
        // A little larger, so that it shows around a dragged state of the same size.
        let bounds = shown.bounds.inset(grip::in_units(open, 5.0));
        outline(
            painter,
            &open.camera,
            Outline { bounds, ..shown.outline },
            theme.accent_wash,
            stroke,
        );
    }
}

/// A node that is not there yet.
pub(super) fn ghost(painter: &Painter, camera: &Camera, shape: Outline, theme: &Theme) {
    let stroke = Stroke::new(1.5, theme.accent.gamma_multiply(0.7));
    outline(painter, camera, shape, theme.accent_wash, stroke);
}

/// Paints the selected nodes again, with all that is in them, above everything else.
pub(super) fn lift_selection(painter: &Painter, open: &OpenDocument) {
    let scene = open.scene();
    let lifted = scene.items_in(open.camera.visible()).filter(|item| match item.element {
        Element::Node(id) => open.is_in_selection(id),
        Element::Arrow(id) => {
            let arrow = &open.document()[id];
            open.is_in_selection(arrow.source) || open.is_in_selection(arrow.target)
        }
    });
    paint::items(painter, lifted, open);
}

pub(super) fn trace(painter: &Painter, open: &OpenDocument, element: Element, stroke: Stroke) {
    let (scene, camera) = (open.scene(), &open.camera);
    if !scene.bounds_of(element).is_some_and(|it| it.overlaps(camera.visible())) {
        return;
    }
    match element {
        Element::Node(id) => {
            let Some(shown) = scene.node(id) else { return };
            outline(painter, camera, shown.outline, Color32::TRANSPARENT, stroke);
        }
        Element::Arrow(id) => {
            let Some(shown) = scene.arrow(id) else { return };
            painter.line(paint::flatten(shown.track.path(), camera).0, stroke);
            if shown.label.bounds.width() > 0.0 {
                paint::items(painter, scene.items_of(element).skip(1), open);
                let label = camera.project_rect(shown.label.bounds).expand2(vec2(3.0, 1.0));
                painter.rect_stroke(label, 4, Stroke::new(1.0, stroke.color), StrokeKind::Outside);
            }
        }
    }
}

fn outline(painter: &Painter, camera: &Camera, shape: Outline, fill: Color32, stroke: Stroke) {
    let (points, _) = paint::flatten(&shape.path(), camera);
    if points.len() > 2 {
        painter.add(Shape::convex_polygon(points, fill, stroke));
    }
}
