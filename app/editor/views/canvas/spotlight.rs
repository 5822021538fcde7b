//! Lights the arrows of the state under the pointer, and dims the rest once the pointer rests.

use std::time::Duration;

use egui::{Painter, Stroke, Ui};
use harelkit_diagram::Hit;
use harelkit_model::{Element, NodeId};

use super::gesture::Pointer;
use super::grip::{self, Grip};
use super::{overlay, paint};
use crate::editor::widgets::theme::{Theme, color};
use crate::editor::workspace::OpenDocument;

/// In seconds. Without it, the drawing would flicker as the pointer crosses it.
const DELAY: f32 = 0.45;
const MAX_ARROWS: usize = 200;

/// `dimmed_for` is the state for which the rest is dimmed already.
pub(super) fn show(
    ui: &Ui,
    painter: &Painter,
    open: &OpenDocument,
    pointer: Option<Pointer>,
    dimmed_for: &mut Option<NodeId>,
) {
    let (scene, theme) = (open.scene(), Theme::of(ui));
    let state = pointer.and_then(|pointer| match Grip::at(open, pointer) {
        Grip::Element(Hit::Node(id)) => {
            let is_open = scene.node(id).is_some_and(|it| it.is_open);
            (!is_open || grip::is_on_header(&open.document()[id], pointer.point)).then_some(id)
        }
        _ => None,
    });
    dimmed_for.take_if(|it| Some(*it) != state);
    let Some(state) = state else { return };
    let arrows: Vec<_> = scene
        .arrows()
        .filter(|it| it.1.source == state || it.1.target == state)
        .take(MAX_ARROWS)
        .collect();
    let rested = ui
        .input(|it| it.pointer.time_since_last_movement().min(it.pointer.time_since_last_click()));
    if arrows.is_empty() {
        return;
    } else if rested >= DELAY {
        *dimmed_for = Some(state);
    } else if dimmed_for.is_none() {
        ui.request_repaint_after(Duration::from_secs_f32(DELAY - rested));
    }
    if dimmed_for.is_some() {
        painter.rect_filled(
            open.camera.viewport(),
            0,
            color(scene.theme().canvas).gamma_multiply(0.68),
        );
        let ends = arrows.iter().flat_map(|it| [it.1.source, it.1.target]);
        // An open state would cover what is in it.
        let (groups, states): (Vec<_>, Vec<_>) =
            ends.partition(|&it| scene.node(it).is_some_and(|it| it.is_open));
        groups
            .into_iter()
            .for_each(|it| overlay::trace(painter, open, it.into(), Stroke::new(1.2, theme.muted)));
        let elements =
            states.into_iter().map(Element::from).chain(arrows.iter().map(|it| it.0.into()));
        paint::items(painter, elements.flat_map(|it| scene.items_of(it)), open);
    }
    for (_, shown) in arrows {
        painter.line(
            paint::flatten(shown.track.path(), &open.camera).0,
            Stroke::new(1.6, theme.accent.gamma_multiply(0.8)),
        );
    }
}
