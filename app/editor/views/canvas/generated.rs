//! Marks the nodes and arrows that come from an include or a macro.

use egui::{Id, Painter, Rect, Role, Sense, Stroke, Ui, WidgetInfo, vec2};
use harelkit_model::Element;

use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::OpenDocument;

/// From further away, the marks would hide the drawing.
const SMALLEST_ZOOM: f64 = 0.5;

pub(super) fn show(ui: &Ui, painter: &Painter, open: &OpenDocument, theme: &Theme) {
    let all = open.generated();
    if all.is_empty() || open.camera.zoom() < SMALLEST_ZOOM {
        return;
    }
    let scene = open.scene();
    let in_view: std::collections::BTreeSet<Element> =
        scene.items_in(open.camera.visible()).map(|it| it.element).collect();
    for element in in_view {
        let centre = match element {
            Element::Node(id) => scene
                .node(id)
                .map(|it| open.camera.project_rect(it.bounds).left_top() + vec2(14.0, 0.0)),
            Element::Arrow(id) => scene.arrow(id).map(|it| open.camera.project(it.track.at(0.2).0)),
        };
        let Some((centre, generated)) = centre.zip(all.get(&element)) else { continue };
        let area = Rect::from_center_size(centre, vec2(14.0, 14.0));
        painter.rect_filled(area, 3, theme.muted);
        // A padlock.
        painter.circle_stroke(centre - vec2(0.0, 1.5), 2.0, Stroke::new(1.0, theme.surface));
        painter.rect_filled(
            Rect::from_center_size(centre + vec2(0.0, 1.5), vec2(7.0, 5.0)),
            1,
            theme.surface,
        );
        let verb = if generated.is_declared { "Comes from" } else { "Is used by" };
        let remark = format!("{verb} the include or macro on line {}", generated.line);
        let response = ui.interact(area, Id::unique(("generated", element)), Sense::hover());
        response.widget_info(|| WidgetInfo::labeled(Role::Image, true, &remark));
        response.on_hover_text(remark);
    }
}
