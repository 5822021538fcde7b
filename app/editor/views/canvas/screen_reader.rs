//! Names the states and arrows in view for a screen reader.

use std::collections::HashSet;

use egui::{Response, Role, accesskit};
use harelkit_model::{Document, Element, fold_space};

use crate::editor::widgets::node_kinds;
use crate::editor::workspace::OpenDocument;

/// More than anyone listens to. The outline and the search reach the rest.
const MAX_ELEMENTS: usize = 500;

/// Costs nothing while no screen reader is listening.
pub(crate) fn name_elements(canvas: &Response, open: &OpenDocument) {
    if canvas.ctx.accesskit_node_builder(canvas.id, |_| ()).is_none() {
        return;
    }
    let (scene, mut named) = (open.scene(), HashSet::new());
    let items = scene.items_in(open.camera.visible()).filter(|item| named.insert(item.element));
    for item in items.take(MAX_ELEMENTS) {
        let area = open.camera.project_rect(item.bounds).intersect(canvas.rect);
        let [x0, y0, x1, y1] = [area.min.x, area.min.y, area.max.x, area.max.y].map(f64::from);
        let name = name_of(open.document(), item.element);
        canvas.ctx.accesskit_node_builder(canvas.id.with(item.element), |node| {
            node.set_role(Role::GraphicsObject);
            node.set_label(name);
            node.set_bounds(accesskit::Rect { x0, y0, x1, y1 });
            node.set_selected(open.selection.contains(item.element));
        });
    }
}

fn name_of(document: &Document, element: Element) -> String {
    fold_space(&match element {
        Element::Node(id) => {
            let node = &document[id];
            let place = node.parent.map(|it| format!("in {}", document[it].title()));
            let name = if node.name.trim().is_empty() { "node" } else { &node.name };
            format!("{} {name} {}", node_kinds::title_of(node.kind), place.unwrap_or_default())
        }
        Element::Arrow(id) => {
            let arrow = &document[id];
            let [source, target] = [arrow.source, arrow.target].map(|it| document[it].title());
            format!("Arrow {} from {source} to {target}", arrow.label)
        }
    })
}
