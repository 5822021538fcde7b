//! Regions, which fill their state below its name, side by side or one above the other.

use harelkit_model::{Document, Edit, Node, NodeId, NodeKind};
use kurbo::{Point, Rect, Vec2};

use super::{Editable, border, nesting, position};
use crate::axis::{Axis, Line, around};
use crate::tiling::{self, Strip};
use crate::{content_insets, header_height};

const NARROWEST: f64 = 40.0;
/// The room that a new region has, enough for an initial node and two states.
const NEW_WIDTH: f64 = 360.0;
const NEW_HEIGHT: f64 = 100.0;

pub fn regions_of(document: &Document, state: NodeId) -> impl Iterator<Item = &Node> {
    document.nodes().filter(move |it| it.parent == Some(state) && it.kind == NodeKind::Region)
}

/// The state that a region is part of. Any other node stands for itself.
pub fn owner(node: &Node) -> NodeId {
    node.parent.filter(|_| node.kind == NodeKind::Region).unwrap_or(node.id)
}

/// What takes a child at `point`: the container's nearest region, or without regions itself.
pub fn seat(document: &Document, container: NodeId, point: Point) -> NodeId {
    let distance = |region: &Node| match region.bounds.contains(point) {
        true => 0.0,
        false => border::nearest(region.bounds, point).distance(point),
    };
    let regions = regions_of(document, container);
    regions.min_by(|a, b| distance(a).total_cmp(&distance(b))).map_or(container, |it| it.id)
}

pub fn can_divide(node: &Node) -> bool {
    node.kind == NodeKind::State && node.folded.is_none()
}

/// Adds an empty region, in spare room of the last if that has enough.
/// In a state without any, what is there already becomes the first.
pub fn add(drawing: &mut dyn Editable, state: NodeId) {
    nesting::prepare_parent(drawing, Some(state));
    if regions_of(drawing.document(), state).next().is_none() {
        let children = drawing.document().nodes().filter(|it| it.parent == Some(state));
        let nodes = children.filter(|it| !border::is_point(it.kind)).map(|it| it.id).collect();
        let area = inside(&drawing.document()[state]);
        let size = (area.width().max(NEW_WIDTH), area.height().max(NEW_HEIGHT));
        let first = add_at(drawing, state, area.with_size(size));
        drawing.apply(Edit::Nest { nodes, parent: Some(first) });
    }
    let regions: Vec<&Node> = regions_of(drawing.document(), state).collect();
    let Some(taken) = around(regions.iter().map(|it| it.bounds)) else { return };
    let axis = direction(&regions);
    let (_, end) = axis.span(taken);
    let length = if axis == Axis::Down { NEW_HEIGHT } else { NEW_WIDTH / 2.0 };
    let last =
        regions.iter().max_by(|a, b| axis.span(a.bounds).1.total_cmp(&axis.span(b.bounds).1));
    let split = last.map_or(end, |it| end_of_need(drawing.document(), it, axis));
    let bounds = match last.filter(|_| end - split >= length).map(|it| (it.id, it.bounds)) {
        Some((node, whole)) => {
            drawing.apply(Edit::Resize {
                node,
                bounds: axis.with_span(whole, axis.span(whole).0, split),
            });
            axis.with_span(taken, split, end)
        }
        None => axis.with_span(taken, end, end + length),
    };
    add_at(drawing, state, bounds);
    let bounds = drawing.document()[state].bounds.union(bounds);
    nesting::enlarge(drawing, state, bounds);
}

/// How far a region reaches once it has given away up to half of its room.
fn end_of_need(document: &Document, region: &Node, axis: Axis) -> f64 {
    let content = nesting::content_of(document, region.id).map(|it| it + content_insets(region));
    let middle = axis.position(region.bounds, Line::Middle).round();
    content.map_or(middle, |it| axis.span(it).1.max(middle))
}

fn add_at(drawing: &mut dyn Editable, state: NodeId, bounds: Rect) -> NodeId {
    let id = drawing.document().fresh_node_id();
    let region = Node { parent: Some(state), bounds, ..Node::new(id, NodeKind::Region, "") };
    drawing.apply(Edit::AddNode(Box::new(region)));
    id
}

/// After a region has gone, the others share its room. A last one hands its content to the state.
pub fn close_gap(drawing: &mut dyn Editable, state: NodeId) {
    let document = drawing.document();
    let regions: Vec<NodeId> = regions_of(document, state).map(|it| it.id).collect();
    let [last] = regions[..] else { return refit(drawing, state, None) };
    let nodes = document.nodes().filter(|it| it.parent == Some(last)).map(|it| it.id).collect();
    drawing.apply_all(vec![
        Edit::Nest { nodes, parent: Some(state) },
        Edit::Delete(vec![last.into()]),
    ]);
}

/// Tiles a state again after its regions or their content changed, and makes room if it grows.
pub fn refit(drawing: &mut dyn Editable, state: NodeId, resized: Option<NodeId>) {
    let before = drawing.document()[state].bounds;
    drawing.apply_all(tile(drawing.document(), state, resized));
    if drawing.document()[state].bounds != before {
        super::carry_attached(drawing, state, before);
        nesting::make_room(drawing, state, before);
    }
}

/// Edits that make the regions fill their state, which grows if their content needs it.
/// The lines between them stay where they can; those of a `resized` region go where it says.
pub fn tile(document: &Document, state: NodeId, resized: Option<NodeId>) -> Vec<Edit> {
    let mut regions: Vec<&Node> = regions_of(document, state).collect();
    if regions.is_empty() {
        return Vec::new();
    }
    let axis = direction(&regions);
    let rank = |region: &Node| axis.span(region.bounds);
    regions.sort_by(|a, b| rank(a).0.total_cmp(&rank(b).0));
    let tree = document.tree();
    let children = |region: &Node| tree.children(Some(region.id));
    let need = |region: &Node| {
        around(children(region).iter().map(|it| it.bounds)).map(|it| it + content_insets(region))
    };
    let wanted = regions.iter().filter_map(|it| need(it));
    let wanted = wanted.chain(resized.map(|id| document[id].bounds));
    let area = wanted.fold(inside(&document[state]), |all, one| all.union(one));
    let strip = |(index, region): (usize, &&Node)| {
        let next = regions.get(index + 1).filter(|it| Some(it.id) == resized);
        let wished_end = next.map_or(rank(region).1, |next| rank(next).0);
        Strip { content: need(region).map(|it| axis.span(it)), wished_end }
    };
    let strips: Vec<Strip> = regions.iter().enumerate().map(strip).collect();
    let (mut edits, mut moves, mut filled) = (Vec::new(), Vec::<(NodeId, Vec2)>::new(), area);
    for (region, (bounds, shift)) in
        regions.iter().zip(tiling::tile(area, axis, &strips, NARROWEST))
    {
        moves.extend(children(region).iter().map(|it| (it.id, axis.unit() * shift)));
        edits.push(Edit::Resize { node: region.id, bounds });
        filled = filled.union(bounds);
    }
    let node = &document[state];
    let outer = Rect { y0: filled.y0 - header_height(node), ..filled };
    edits.push(match node.folded {
        Some(_) => Edit::SetNode(Box::new(Node { folded: Some(outer), ..node.clone() })),
        None => Edit::Resize { node: state, bounds: outer },
    });
    edits.extend(position::move_each(document, moves));
    edits
}

fn inside(state: &Node) -> Rect {
    let bounds = state.folded.unwrap_or(state.bounds);
    Rect { y0: bounds.y0 + header_height(state), ..bounds }
}

fn direction(regions: &[&Node]) -> Axis {
    let [first, second, ..] = regions else { return Axis::Down };
    let apart = second.bounds.center() - first.bounds.center();
    if apart.x.abs() > apart.y.abs() { Axis::Across } else { Axis::Down }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::editing::sheet::Sheet;
    use crate::fixture::id;

    #[test]
    fn regions_fill_their_state_and_a_last_one_gives_its_content_back() {
        let mut sheet = Sheet::of(&[("P", [0, 0, 400, 150]), ("P/A", [50, 80, 150, 120])], &[]);
        add(&mut sheet, id("P"));
        let [upper, lower] =
            regions_of(&sheet.0, id("P")).cloned().collect::<Vec<_>>().try_into().unwrap();
        assert_eq!((sheet.0[id("A")].parent, upper.bounds.y1), (Some(upper.id), lower.bounds.y0));
        assert_eq!(upper.bounds.union(lower.bounds), inside(&sheet.0[id("P")]));
        sheet.apply(Edit::Delete(vec![lower.id.into()]));
        close_gap(&mut sheet, id("P"));
        assert_eq!(sheet.boxes()[1..], ["P/A 50 80 150 120"]);
    }
}
