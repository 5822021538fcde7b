//! Drags an end of an arrow to another node, or along the border of its current node.

use harelkit_model::{Arrow, ArrowKind, NodeKind, Route};
use kurbo::Vec2;

use super::{ArrowDrag, Pointer};
use crate::editor::views::canvas::gesture::connect;
use crate::editor::views::canvas::grip;
use crate::editor::workspace::OpenDocument;

/// On the screen: an end that is dropped this near the border stays at that place.
const BORDER_REACH: f32 = 8.0;

impl ArrowDrag {
    /// `None` if nothing under the pointer can take the end.
    pub(super) fn with_end_at(
        &self,
        open: &OpenDocument,
        is_source: bool,
        pointer: Pointer,
    ) -> Option<Arrow> {
        let (document, scene, mut arrow) = (open.document(), open.scene(), self.arrow.clone());
        let (shown, other, end, offset, unfit) = if is_source {
            let offset = &mut arrow.route.source_offset;
            (self.shown.source, arrow.target, &mut arrow.source, offset, NodeKind::Final)
        } else {
            let offset = &mut arrow.route.target_offset;
            (self.shown.target, arrow.source, &mut arrow.target, offset, NodeKind::Initial)
        };
        let node = connect::end_at(open, other, pointer)?;
        // On the folded state that stands for it, an end stays with what is inside.
        if node.id != shown {
            let is_note = node.kind == NodeKind::Note && arrow.kind != ArrowKind::Link;
            if node.kind == unfit || is_note || node.id == other && !node.kind.is_container() {
                return None;
            }
            *end = node.id;
        }
        let (outline, centre) = (scene.node(node.id)?.outline, node.bounds.center());
        let reach = grip::in_units(open, BORDER_REACH).min(node.bounds.size().min_side() / 4.0);
        let is_pinned =
            node.kind.is_container() && !node.bounds.inset(-reach).contains(pointer.point);
        *offset = Vec2::ZERO;
        if is_pinned {
            // Just inside, so that the line is cut off at the outline.
            let inner = harelkit_diagram::Outline { bounds: node.bounds.inset(-1.0), ..outline };
            *offset = (inner.toward(pointer.point) - centre).round();
        }
        let Arrow { source, target, .. } = arrow;
        if (source == target) != (self.arrow.source == self.arrow.target) {
            arrow.route = Route { shape: arrow.route.shape, ..Route::default() };
            arrow.label_place = None;
        }
        let is_nested = document.is_within(source, target) || document.is_within(target, source);
        if arrow.kind == ArrowKind::Local && !is_nested {
            arrow.kind = ArrowKind::External;
        }
        Some(arrow)
    }
}
