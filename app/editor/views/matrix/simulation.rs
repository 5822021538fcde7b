//! How the run shows in the matrix.

use egui::{Rect, Stroke, StrokeKind, Ui};
use harelkit_model::Chart;
use harelkit_model::chart::{EventId, TransitionId, VertexId};
use harelkit_model::session::Session;

use crate::editor::widgets::theme::Theme;
use crate::editor::workspace::OpenDocument;

/// The ids of one chart mean nothing in another.
fn session_on<'a>(open: &'a OpenDocument, chart: &Chart) -> Option<&'a Session> {
    open.session().filter(|it| std::ptr::eq(&**it.chart(), chart))
}

pub(super) fn light_header(
    ui: &Ui,
    rect: Rect,
    open: &OpenDocument,
    chart: &Chart,
    state: VertexId,
) {
    if session_on(open, chart).is_some_and(|it| it.simulator().is_active(state)) {
        let green = Theme::of(ui).success;
        ui.painter().rect_filled(rect.shrink(0.5), 0, green.gamma_multiply(0.18));
        ui.painter().hline(rect.x_range(), rect.bottom() - 1.0, Stroke::new(2.0, green));
    }
}

/// Edges the cells of the active states, and frames those whose transition has just been taken.
pub(super) fn light_cell(
    ui: &Ui,
    rect: Rect,
    open: &OpenDocument,
    chart: &Chart,
    (state, event): (VertexId, EventId),
) {
    let Some(session) = session_on(open, chart) else { return };
    let (green, inside) = (Theme::of(ui).success, rect.shrink(0.5));
    if session.simulator().is_active(state) {
        for x in [inside.left(), inside.right()] {
            ui.painter().vline(x, rect.y_range(), Stroke::new(1.0, green));
        }
    }
    let Some((before, taken)) = session.last_move() else { return };
    let is_here = |&id: &TransitionId| {
        chart[id].trigger == harelkit_model::chart::Trigger::Event(event)
            && chart.is_within(state, chart[id].source)
    };
    if before.is_active(state) && taken.iter().any(is_here) {
        ui.painter().rect_stroke(inside, 2, Stroke::new(2.0, green), StrokeKind::Inside);
    }
}
