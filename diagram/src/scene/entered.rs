//! The drawing that is seen inside an entered group.

use harelkit_model::{Arrow, Dash, Document, Node, NodeId, NodeKind};
use kurbo::{Point, Rect};

use crate::{Outline, automatic_route, natural_size};

/// Between the group and a node that stands for one beyond it, with room for labels.
const DISTANCE: f64 = 170.0;
const ROW_HEIGHT: f64 = 70.0;

/// The group, open, with all in it. Each node that is joined to those from beyond has a stand-in
/// with the same id beside the group: on the left or right, as that node is.
pub(super) fn view(document: &Document, root: Option<NodeId>) -> Document {
    let Some(root) = root.map(|id| &document[id]) else { return document.clone() };
    let bounds = Outline::open(root).bounds;
    let is_inside = |id: NodeId| document.is_within(id, root.id);
    let inner = document.nodes().filter(|it| it.id != root.id && is_inside(it.id)).cloned();
    let open = Node { parent: None, bounds, folded: None, ..root.clone() };
    let mut nodes: Vec<Node> = [open].into_iter().chain(inner).collect();
    let (mut arrows, mut beyond) = (Vec::new(), Vec::new());
    for arrow in document.arrows() {
        let (far, near) = match [arrow.source, arrow.target].map(is_inside) {
            [true, true] if arrow.source != root.id || arrow.target != root.id => {
                arrows.push(arrow.clone());
                continue;
            }
            [true, false] => (arrow.target, arrow.source),
            [false, true] => (arrow.source, arrow.target),
            _ => continue,
        };
        let height = if near == root.id { bounds } else { document[near].bounds }.center().y;
        let is_right = document[document.shown_for(far)].bounds.center().x > root.bounds.center().x;
        beyond.push((far, is_right, height));
        arrows.push(Arrow {
            route: automatic_route(),
            label_place: None,
            captions: Vec::new(),
            ..arrow.clone()
        });
    }
    beyond.sort_by_key(|it| it.0);
    beyond.dedup_by_key(|it| it.0);
    beyond.sort_by(|one, other| one.2.total_cmp(&other.2));
    let mut free = [f64::MIN; 2];
    for (id, is_right, height) in beyond {
        let y = height.max(free[usize::from(is_right)]);
        free[usize::from(is_right)] = y + ROW_HEIGHT;
        nodes.push(stand_in(&document[id], bounds, is_right, y));
    }
    Document::assemble(document.settings().clone(), nodes, arrows).unwrap_or_default()
}

fn stand_in(real: &Node, group: Rect, is_right: bool, y: f64) -> Node {
    let kind = if real.kind.is_container() { NodeKind::State } else { real.kind };
    let mut node = Node::new(real.id, kind, real.name.clone());
    node.style.border.dash = Some(Dash::Dashed);
    let size = natural_size(&node);
    let reach = DISTANCE + size.width / 2.0;
    let x = if is_right { group.x1 + reach } else { group.x0 - reach };
    Node { bounds: Rect::from_center_size(Point::new(x, y), size), ..node }
}
