//! Makes a state the initial one, which is drawn as a dot with an arrow to it.

use harelkit_model::{Arrow, Document, Edit, Element, Node, NodeId, NodeKind, rewrite};
use kurbo::{Rect, Vec2};

use super::{Editable, nesting};
use crate::route::crosses;
use crate::{automatic_route, natural_size};

/// From the state to the centre of the dot.
const DISTANCE: f64 = 46.0;

fn initial_arrows(document: &Document, state: NodeId) -> impl Iterator<Item = &Arrow> {
    document.arrows().filter(move |it| {
        let source = &document[it.source];
        it.target == state
            && source.kind == NodeKind::Initial
            && source.parent == document[state].parent
    })
}

/// Whether its parent starts in it, by its own mark or by an initial node.
pub fn is_initial(document: &Document, state: NodeId) -> bool {
    document[state].starts || initial_arrows(document, state).next().is_some()
}

/// An initial node that leads nowhere else moves to the state's side.
pub fn make_initial(drawing: &mut dyn Editable, state: NodeId) {
    let bounds = free_side(drawing, state);
    let (edits, needs_initial) = rewrite::start_in(drawing.document(), state);
    drawing.apply_all(super::route::left_to_router(edits));
    let (document, parent) = (drawing.document(), drawing.document()[state].parent);
    let is_lone = |&id: &NodeId| document.arrows().filter(|it| it.source == id).count() <= 1;
    let unused = document.nodes().find(|it| it.kind == NodeKind::Initial && it.parent == parent);
    let existing =
        initial_arrows(document, state).last().map(|it| it.source).or(unused.map(|it| it.id));
    let id = existing.unwrap_or_else(|| document.fresh_node_id());
    let mut edits = match existing {
        Some(node) => Vec::from_iter(is_lone(&node).then(|| Edit::Resize {
            node,
            bounds: Rect::from_center_size(bounds.center(), document[node].bounds.size()),
        })),
        None => vec![Edit::AddNode(Box::new(Node {
            parent,
            bounds,
            ..Node::new(id, NodeKind::Initial, "")
        }))],
    };
    let arrow =
        Arrow { route: automatic_route(), ..Arrow::new(document.fresh_arrow_id(), id, state, "") };
    edits.extend(needs_initial.then(|| Edit::AddArrow(Box::new(arrow))));
    drawing.apply_all(edits);
    nesting::grow_parents(drawing, &[id]);
}

/// Edits after which the state is not initial. An initial node that leads nowhere else goes too.
pub fn unmake_initial(document: &Document, state: NodeId) -> Vec<Edit> {
    let part = |arrow: &Arrow| match document
        .arrows()
        .all(|it| it.source != arrow.source || it.target == state)
    {
        true => Element::from(arrow.source),
        false => arrow.id.into(),
    };
    let unmark = Edit::SetKind { node: state, kind: document[state].kind, starts: false };
    vec![unmark, Edit::Delete(initial_arrows(document, state).map(part).collect())]
}

/// The box for a dot on the first side that has no node, and if it can be no arrow either.
fn free_side(drawing: &dyn Editable, state: NodeId) -> Rect {
    let (document, scene) = (drawing.document(), drawing.scene());
    let Node { parent, bounds, .. } = document[state];
    let size = natural_size(&Node::new(state, NodeKind::Initial, ""));
    let sides = [(-1.0, 0.0), (0.0, -1.0), (0.0, 1.0), (1.0, 0.0)].map(Vec2::from).map(|way| {
        let reach = bounds.size().to_vec2().dot(way).abs() / 2.0 + DISTANCE;
        Rect::from_center_size((bounds.center() + way * reach).round(), size)
    });
    let crowding = |dot: &Rect| {
        let is_in_the_way = |it: &Node| {
            it.parent == parent
                && it.kind != NodeKind::Initial
                && it.bounds.overlaps(dot.inset(12.0))
        };
        let arrows = scene.arrows().filter(|it| document[it.1.source].kind != NodeKind::Initial);
        let lines =
            arrows.filter(|it| it.1.track.pieces().any(|piece| crosses(piece, dot.inset(8.0))));
        let is_outside = parent.is_some_and(|it| !document[it].bounds.contains_rect(*dot));
        (document.nodes().any(is_in_the_way), lines.count() + usize::from(is_outside))
    };
    sides.into_iter().min_by_key(crowding).unwrap_or(sides[0])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::sheet::Sheet;
    use crate::fixture::id;

    #[test]
    fn the_one_dot_goes_to_the_new_initial_state() {
        let mut sheet = Sheet::of(&[("A", [0, 0, 100, 40]), ("B", [200, 0, 300, 40])], &["A B"]);
        make_initial(&mut sheet, id("A"));
        assert_eq!(sheet.boxes()[2..], ["initial -54 12 -38 28"]);
        make_initial(&mut sheet, id("B"));
        assert_eq!(sheet.boxes()[2..], ["initial 242 -54 258 -38"]);
        assert!(is_initial(&sheet.0, id("B")) && !is_initial(&sheet.0, id("A")));
        sheet.apply_all(unmake_initial(&sheet.0, id("B")));
        assert_eq!((sheet.0.nodes().len(), sheet.0.arrows().len()), (2, 1));
    }
}
