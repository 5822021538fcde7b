//! Puts a state that has no transitions into the arrow that it is dropped on.

use egui::{Painter, Stroke};
use harelkit_diagram::Track;
use harelkit_diagram::editing::route;
use harelkit_model::{ArrowId, ArrowKind, NodeId, rewrite};
use kurbo::Rect;

use crate::editor::views::canvas::paint;
use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::OpenDocument;

/// The arrows in some area, as they were before they began to give way to the state.
#[derive(Default)]
pub(super) struct Splitting(Vec<(ArrowId, Track)>);

impl Splitting {
    /// `state` is `None` for one that is not there yet.
    pub(super) fn new(open: &OpenDocument, state: Option<NodeId>, view: Rect) -> Self {
        let (document, scene) = (open.document(), open.scene());
        if state.is_some_and(|it| !rewrite::is_loose(document, it)) {
            return Self::default();
        }
        let is_apart = |end: NodeId| state.is_none_or(|it| !document.is_within(end, it));
        let arrows = scene.arrows().filter(|&(id, shown)| {
            scene.bounds_of(id.into()).is_some_and(|it| it.overlaps(view))
                && document[id].kind != ArrowKind::Link
                && is_apart(shown.source)
                && is_apart(shown.target)
        });
        Self(arrows.map(|(id, shown)| (id, shown.track.clone())).collect())
    }

    /// The arrow that runs through the middle of a box.
    fn under(&self, bounds: Rect) -> Option<&(ArrowId, Track)> {
        let distance = |it: &(ArrowId, Track)| it.1.distance(bounds.center());
        let near =
            self.0.iter().filter(|it| distance(it) <= (bounds.size().min_side() / 3.0).min(14.0));
        near.min_by(|one, other| distance(one).total_cmp(&distance(other)))
    }

    pub(super) fn paint(
        &self,
        painter: &Painter,
        open: &OpenDocument,
        bounds: Rect,
        theme: &Theme,
    ) {
        if let Some((_, track)) = self.under(bounds) {
            painter.line(
                paint::flatten(track.path(), &open.camera).0,
                Stroke::new(4.0, theme.accent.gamma_multiply(0.55)),
            );
        }
    }

    /// Adds the edits to the open gesture, and returns the arrow that leads on from the state.
    pub(super) fn finish(&self, open: &mut OpenDocument, state: NodeId) -> Option<ArrowId> {
        let arrow = self.under(open.document().node(state)?.bounds)?.0;
        let (edits, onward) = rewrite::split(open.document(), arrow, state);
        open.apply_all(route::left_to_router(edits));
        Some(onward)
    }
}
