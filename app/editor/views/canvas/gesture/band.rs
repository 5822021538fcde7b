//! Rubber-band selection. The selection changes only when the button is released.

use egui::{Painter, Stroke, StrokeKind};
use harelkit_model::{Element, NodeId, NodeKind};
use kurbo::{Point, Rect};

use super::Pointer;
use crate::editor::views::canvas::{grip, overlay};
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::OpenDocument;

/// On the screen: how far inside a group its border can still be gripped.
const BORDER_REACH: f32 = 7.0;

pub(crate) struct Band {
    origin: Point,
    area: Rect,
    adds: bool,
}

impl Band {
    pub(super) fn start(origin: Pointer, adds: bool) -> Self {
        Self { origin: origin.point, area: Rect::from_points(origin.point, origin.point), adds }
    }

    /// The space between a group's children is free space too, until the group is selected.
    pub(super) fn starts_in(open: &OpenDocument, id: NodeId, origin: Pointer) -> bool {
        let node = &open.document()[id];
        let inner = node.bounds.inset(-grip::in_units(open, BORDER_REACH));
        let is_space = open.scene().node(id).is_some_and(|it| it.is_open)
            && inner.contains(origin.point)
            && !grip::is_on_header(node, origin.point);
        (is_space || node.kind == NodeKind::Region) && !open.is_in_selection(id)
    }

    pub(super) fn follow(&mut self, pointer: Pointer) {
        self.area = Rect::from_points(self.origin, pointer.point);
    }

    pub(super) fn finish(self, open: &mut OpenDocument) {
        let mut elements = self.catch(open);
        elements.extend(open.selection.elements().filter(|_| self.adds));
        open.selection.set(elements);
    }

    pub(super) fn paint(&self, painter: &Painter, open: &OpenDocument, theme: &Theme) {
        overlay::highlight(painter, open, self.catch(open), theme);
        let (area, stroke) = (open.camera.project_rect(self.area), Stroke::new(1.0, theme.accent));
        painter.rect(area, 2, theme.accent_wash, stroke, StrokeKind::Inside);
    }

    /// A touch takes a simple node. Groups and arrows must lie wholly inside.
    fn catch(&self, open: &OpenDocument) -> Vec<Element> {
        let scene = open.scene();
        let is_region = |element: &Element| matches!(*element, Element::Node(id) if open.document()[id].kind == NodeKind::Region);
        let touched = scene.nodes().filter(|(id, shown)| {
            !shown.is_open
                && Some(*id) != scene.root()
                && shown.bounds.overlaps(self.area)
                && !self.area.contains_rect(shown.bounds)
        });
        let caught = scene.enclosed_by(self.area).chain(touched.map(|(id, _)| id.into()));
        caught.filter(|it| !is_region(it)).collect()
    }
}
