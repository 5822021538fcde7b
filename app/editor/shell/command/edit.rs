//! The commands that act on the selection, each with the test of whether it applies.

use std::collections::BTreeSet;

use harelkit_diagram::editing::{nesting, region};
use harelkit_diagram::folded_size;
use harelkit_model::{Arrow, ArrowKind, Edit, Element, Node, NodeId, NodeKind};

use super::Command;
use crate::editor::shell::Editor;
use crate::editor::workspace::{DrawnText, OpenDocument};

/// A command that opens a text of the selected element for typing.
pub(super) fn type_into(title: &str, field: fn(&OpenDocument) -> Option<DrawnText>) -> Command {
    let start = move |editor: &mut Editor| {
        let (canvas, open) = editor.canvas_and_document();
        if let Some(field) = field(open) {
            canvas.type_into(open, field);
        }
    };
    Command::new(title, start).when(move |editor| field(editor.open()).is_some())
}

pub(super) fn name(open: &OpenDocument) -> Option<DrawnText> {
    open.selection.only_node().map(DrawnText::Name)
}

pub(super) fn body(open: &OpenDocument) -> Option<DrawnText> {
    let node = open.selection.only_node();
    node.filter(|&id| open.document()[id].kind.is_container()).map(DrawnText::Body)
}

pub(super) fn label(open: &OpenDocument) -> Option<DrawnText> {
    open.selection.only().and(open.selection.arrows().next()).map(DrawnText::Label)
}

pub(super) fn main_text(open: &OpenDocument) -> Option<DrawnText> {
    name(open).or_else(|| label(open))
}

/// The selected transitions between a state and its descendant, and those that claim to be.
fn nested_transitions(editor: &Editor) -> impl Iterator<Item = &Arrow> {
    let (document, selection) = (editor.open().document(), &editor.open().selection);
    selection.arrows().map(|id| &document[id]).filter(|&&Arrow { source, target, kind, .. }| {
        let is_nested = document.is_within(source, target) || document.is_within(target, source);
        kind == ArrowKind::Local || (kind == ArrowKind::External && is_nested)
    })
}

pub(super) fn can_be_local(editor: &Editor) -> bool {
    nested_transitions(editor).next().is_some()
}

pub(super) fn is_local(editor: &Editor) -> bool {
    can_be_local(editor) && nested_transitions(editor).all(|it| it.kind == ArrowKind::Local)
}

pub(super) fn toggle_local(editor: &mut Editor) {
    let kind = if is_local(editor) { ArrowKind::External } else { ArrowKind::Local };
    let change = |arrow: &Arrow| Edit::SetArrow(Box::new(Arrow { kind, ..arrow.clone() }));
    let edits: Vec<Edit> = nested_transitions(editor).map(change).collect();
    editor.open_mut().perform("Local Transition", edits);
}

fn selected_nodes(editor: &Editor) -> impl Iterator<Item = &Node> {
    editor.open().selection.nodes().map(|id| &editor.open().document()[id])
}

fn open_groups(editor: &Editor) -> impl Iterator<Item = &Node> {
    let scene = editor.open().scene();
    selected_nodes(editor).filter(move |node| scene.node(node.id).is_some_and(|it| it.is_open))
}

pub(super) fn can_fold(editor: &Editor) -> bool {
    open_groups(editor).next().is_some()
}

pub(super) fn fold(editor: &mut Editor) {
    let fold = |node: &Node| Edit::Fold { node: node.id, size: folded_size(node) };
    let edits: Vec<Edit> = open_groups(editor).map(fold).collect();
    editor.open_mut().perform("Fold", edits);
}

pub(super) fn can_unfold(editor: &Editor) -> bool {
    selected_nodes(editor).any(|node| node.folded.is_some())
}

pub(super) fn unfold(editor: &mut Editor) {
    let nodes: Vec<_> = selected_nodes(editor).map(|node| node.id).collect();
    nesting::unfold(editor.open_mut(), &nodes);
    editor.open_mut().commit("Unfold");
}

pub(super) fn can_enter(editor: &Editor) -> bool {
    editor.open().selection.only_node().is_some() && (can_fold(editor) || can_unfold(editor))
}

pub(super) fn enter(editor: &mut Editor) {
    let group = editor.open().selection.only_node();
    editor.open_mut().enter(group);
}

pub(super) fn select_all(editor: &mut Editor) {
    let scene = editor.open().scene();
    let nodes = scene.nodes().map(|it| it.0).filter(|&id| Some(id) != scene.root());
    let arrows = scene.arrows().map(|(id, _)| Element::from(id));
    editor.open_mut().selection.set(nodes.map(Element::from).chain(arrows));
}

pub(super) fn delete(editor: &mut Editor) {
    let open = editor.open_mut();
    let document = open.document();
    let regions = open.selection.nodes().map(|id| &document[id]);
    let regions = regions.filter(|it| it.kind == NodeKind::Region);
    let divided: BTreeSet<NodeId> = regions.filter_map(|it| it.parent).collect();
    open.apply(Edit::Delete(open.selection.elements().collect()));
    for state in divided {
        if open.document().node(state).is_some() {
            region::close_gap(open, state);
        }
    }
    open.commit("Delete");
}

/// "Everything" is what the canvas shows: inside an entered group, that group's content.
pub(super) fn lay_out(editor: &mut Editor, only_selection: bool) {
    let open = editor.open();
    let document = open.document().clone();
    let nodes = match open.entered() {
        _ if only_selection => open.selection.outermost_nodes(&document),
        Some(group) => vec![group],
        None => Vec::new(),
    };
    editor.in_background(
        "Laying out",
        move || harelkit_diagram::arrange(&document, &nodes),
        move |editor, edits| {
            editor.open_mut().perform("Lay Out", edits);
            if !only_selection {
                editor.open_mut().fit();
            }
        },
    );
}
