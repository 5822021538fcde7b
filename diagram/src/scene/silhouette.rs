//! A scene with little detail, for when the view is zoomed far out.

use harelkit_model::Color;
use kurbo::{Point, Rect};

use super::Scene;

/// The simplified shape of an element, for when thousands are in view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Silhouette<'a> {
    Box { bounds: Rect, fill: Color, border: Color },
    Line { points: &'a [Point], color: Color },
}

impl Scene {
    /// The nodes and lines that may show in `view`, bottom first.
    pub fn silhouettes_in(&self, view: Rect) -> impl Iterator<Item = Silhouette<'_>> {
        let nodes = self.nodes.iter().filter(move |it| it.item.bounds.overlaps(view));
        let boxes = nodes.map(|node| {
            let fill = node.geometry.surface;
            Silhouette::Box {
                bounds: node.geometry.bounds,
                fill,
                border: node.item.ink.unwrap_or(fill),
            }
        });
        let arrows = self.arrows.iter().filter(move |it| it.line.bounds.overlaps(view));
        boxes.chain(arrows.filter_map(|it| {
            Some(Silhouette::Line { points: it.geometry.track.points(), color: it.line.ink? })
        }))
    }
}
