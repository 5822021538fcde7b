//! Updates the drawing after an edit in the matrix: places new states and routes new arrows.

use std::collections::HashSet;

use harelkit_diagram::editing::{nesting, position, region, start};
use harelkit_diagram::{automatic_route, content_insets, natural_size};
use harelkit_model::matrix::{self, Address, Entry, EntryError};
use harelkit_model::{Document, Edit, Node, NodeId, NodeKind};
use harelkit_model::{label, rename, rewrite};
use kurbo::{Point, Rect, Vec2};

use crate::editor::workspace::OpenDocument;

/// Between new states, with room for labels.
const GAP: Vec2 = Vec2::new(130.0, 90.0);
const STATES_IN_A_ROW: usize = 3;
/// Growing a state takes a pass over the document, so a vast edit grows none.
const MAX_WORK: usize = 2_000_000;

/// Gives cells their entries, in the open gesture. An event keeps its row when its last use goes.
pub(super) fn write(
    open: &mut OpenDocument,
    cells: &[(Address, Entry)],
) -> Result<bool, EntryError> {
    let edits = matrix::write(open.document(), cells)?;
    let has_changed = !edits.is_empty();
    apply(open, edits);
    let emptied = cells.iter().filter(|it| it.1 == Entry::default());
    let events: HashSet<&str> = emptied.map(|it| it.0.event.as_str()).collect();
    keep_rows(open, events.into_iter());
    Ok(has_changed)
}

/// Declares all rows, so that they keep their order, if one of these events has gone.
fn keep_rows<'a>(open: &mut OpenDocument, mut events: impl Iterator<Item = &'a str>) {
    if events.any(|event| !matrix::has_event(open.document(), open.machine(), event)) {
        open.apply(matrix::declare(open.document(), &shown_events(open)));
    }
}

pub(super) fn shown_events(open: &OpenDocument) -> Vec<String> {
    open.shown_chart().events().map(|it| it.1.clone()).collect()
}

/// Adds edits to the open gesture.
pub(super) fn apply(open: &mut OpenDocument, edits: Vec<Edit>) {
    let is_tidied = edits.len() * open.document().nodes().len() <= MAX_WORK;
    let mut grown = Vec::new();
    let prepare = |mut edit: Edit| {
        match &mut edit {
            Edit::SetBody { node, .. } if is_tidied => grown.push(open.document()[*node].clone()),
            Edit::AddArrow(arrow) => arrow.route = automatic_route(),
            Edit::SetArrow(arrow) if open.document()[arrow.id].target != arrow.target => {
                arrow.route = automatic_route();
            }
            _ => {}
        }
        edit
    };
    let edits: Vec<Edit> = edits.into_iter().map(prepare).collect();
    open.apply_all(edits);
    for node in grown {
        nesting::fit_text(open, &node);
    }
}

/// Adds a state to the open gesture, after its siblings in rows of three. The first is the initial one.
pub(super) fn add_state(open: &mut OpenDocument, parent: Option<NodeId>, name: &str) -> NodeId {
    let parent =
        parent.map(|it| region::regions_of(open.document(), it).next().map_or(it, |it| it.id));
    nesting::prepare_parent(open, parent);
    let document = open.document();
    let mut node = Node { parent, ..Node::new(document.fresh_node_id(), NodeKind::State, name) };
    let siblings: Vec<&Node> =
        document.nodes().filter(|it| it.parent == parent && it.kind.is_container()).collect();
    let corner = match siblings.last() {
        None => first_corner(document, parent),
        Some(last) if !siblings.len().is_multiple_of(STATES_IN_A_ROW) => {
            Point::new(last.bounds.x1 + GAP.x, last.bounds.y0)
        }
        Some(last) => {
            let all = siblings.iter().fold(last.bounds, |all, it| all.union(it.bounds));
            Point::new(all.x0, all.y1 + GAP.y)
        }
    };
    let bounds = Rect::from_origin_size(corner, natural_size(&node));
    node.bounds =
        bounds + position::clearance(document, parent, bounds, Vec2::new(0.0, 1.0), GAP.y);
    let is_first = siblings.is_empty()
        && !document.nodes().any(|it| it.parent == parent && it.kind == NodeKind::Initial);
    let id = node.id;
    open.apply(Edit::AddNode(Box::new(node)));
    if open.document().node(id).is_some() {
        nesting::grow_parents(open, &[id]);
        if is_first {
            start::make_initial(open, id);
        }
    }
    id
}

/// Leaves room for an initial node at the left.
fn first_corner(document: &Document, parent: Option<NodeId>) -> Point {
    let Some(parent) = parent.map(|it| &document[it]) else { return Point::ZERO };
    let insets = content_insets(parent);
    parent.folded.unwrap_or(parent.bounds).origin() + Vec2::new(insets.x0 + 60.0, insets.y0)
}

/// Makes a state the one that its parent starts in, as one undo step.
pub(super) fn start_in(open: &mut OpenDocument, state: NodeId) {
    start::make_initial(open, state);
    open.commit("Make Initial");
}

/// Deletes a state with all that is in it, and keeps the rows of its events.
pub(super) fn delete_state(open: &mut OpenDocument, state: NodeId) {
    let events = shown_events(open);
    open.apply(Edit::Delete(vec![state.into()]));
    keep_rows(open, events.iter().map(String::as_str));
    open.commit("Delete State");
}

/// Takes an event out of every label, and out of the declarations.
pub(super) fn delete_event(open: &mut OpenDocument, event: &str) -> Result<(), EntryError> {
    let edits = rewrite::delete_event(open.document(), open.machine(), event)?;
    open.perform("Delete Event", edits);
    Ok(())
}

pub(super) fn rename_state(open: &mut OpenDocument, node: NodeId, name: String) {
    let Some(before) = open.document().node(node).cloned() else { return };
    open.apply_all(rename::following_state(open.document(), node, &name));
    open.apply(Edit::Rename { node, name });
    nesting::fit_text(open, &before);
    open.commit("Rename State");
}

/// Hides the `ignore` and `forbid` lines in the drawing, or shows them and makes room for them.
pub(super) fn switch_decisions(open: &mut OpenDocument) {
    let settings = open.document().settings().clone().with(|it| it.hide_decisions ^= true);
    let title = if settings.hide_decisions { "Hide Decisions" } else { "Show Decisions" };
    let hidden =
        |node: &Node| Some(Node { body: label::without_decisions(&node.body)?, ..node.clone() });
    let grown: Vec<Node> =
        open.document().nodes().filter(|_| !settings.hide_decisions).filter_map(hidden).collect();
    open.apply(Edit::SetSettings(Box::new(settings)));
    if grown.len() * open.document().nodes().len() <= MAX_WORK {
        grown.iter().for_each(|it| nesting::fit_text(open, it));
    }
    open.commit(title);
}
