//! The form for one node, or for several at once.

use egui::Ui;
use harelkit_diagram::editing::{self, nesting, start};
use harelkit_model::{Edit, Element, Node, NodeId, NodeKind, Shape, rename};

use crate::editor::widgets::field::{Field, Look};
use crate::editor::widgets::node_kinds::KINDS;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::widgets::{self, form};
use crate::editor::workspace::{OpenDocument, Workspace};

const SHAPES: [(Option<Shape>, &str); 13] = [
    (None, "Automatic"),
    (Some(Shape::Rectangle), "Rectangle"),
    (Some(Shape::RoundRectangle), "Rounded rectangle"),
    (Some(Shape::Pill), "Pill"),
    (Some(Shape::Ellipse), "Ellipse"),
    (Some(Shape::DoubleEllipse), "Double ellipse"),
    (Some(Shape::Diamond), "Diamond"),
    (Some(Shape::Hexagon), "Hexagon"),
    (Some(Shape::Octagon), "Octagon"),
    (Some(Shape::Triangle), "Triangle"),
    (Some(Shape::Parallelogram), "Parallelogram"),
    (Some(Shape::Trapezoid), "Trapezoid"),
    (Some(Shape::Note), "Sheet"),
];

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace, nodes: &[NodeId]) {
    let only =
        workspace.open().selection.only_node().map(|id| workspace.open().document()[id].clone());
    if let Some(&Node { id: node, ref name, .. }) = only.as_ref() {
        let field = Field::new("Name of the node", node, name).look(Look::Wrapped);
        let rename =
            move |it: &mut Workspace, name| set_text(it, node, Edit::Rename { node, name });
        form::row(ui, "Name", |ui| field.show(ui, workspace, rename));
    }
    meaning(ui, workspace.open_mut(), nodes);
    if let Some(Node { id: node, body, kind, .. }) = only {
        if kind.is_container() || !body.is_empty() {
            form::section(ui, "Body");
            Field::new("Body of the node", node, &body)
                .hint("entry / action\nexit / action\nignore event")
                .look(Look::Block)
                .show(ui, workspace, move |it, body| {
                    set_text(it, node, Edit::SetBody { node, body })
                });
        }
        problems_of(ui, workspace.open(), node.into());
    }
    form::section(ui, "Look");
    look(ui, workspace.open_mut(), nodes);
}

pub(super) fn problems_of(ui: &mut Ui, open: &OpenDocument, element: Element) {
    for problem in open.problems().iter().filter(|it| it.place.element == Some(element)).take(5) {
        form::remark(
            ui,
            &problem.message,
            widgets::problem::symbol(problem.severity, Theme::of(ui)).1,
        );
    }
}

fn set_text(workspace: &mut Workspace, node: NodeId, edit: Edit) {
    let open = workspace.open_mut();
    let Some(before) = open.document().node(node).cloned() else { return };
    if let Edit::Rename { name, .. } = &edit {
        open.apply_all(rename::following_state(open.document(), node, name));
    }
    open.apply(edit);
    nesting::fit_text(open, &before);
    open.commit("Edit Text");
}

fn shared<T: PartialEq>(open: &OpenDocument, nodes: &[NodeId], of: fn(&Node) -> T) -> Option<T> {
    form::shared(nodes.iter().map(|&id| of(&open.document()[id])))
}

fn change(open: &mut OpenDocument, nodes: &[NodeId], title: &str, change: impl Fn(&mut Node)) {
    let edit = |&id: &NodeId| {
        let mut node = Box::new(open.document()[id].clone());
        change(&mut node);
        Edit::SetNode(node)
    };
    let edits: Vec<Edit> = nodes.iter().map(edit).collect();
    open.perform(title, edits);
}

fn meaning(ui: &mut Ui, open: &mut OpenDocument, nodes: &[NodeId]) {
    let scene = open.scene();
    let is_group = |&id: &NodeId| {
        open.document()[id].folded.is_some() || scene.node(id).is_some_and(|it| it.is_open)
    };
    let holds_nodes = nodes.iter().any(is_group);
    drop(scene);
    let fits = |kind: NodeKind| !holds_nodes || kind.is_container() || kind == NodeKind::Note;
    let kinds: Vec<_> = KINDS.into_iter().filter(|it| fits(it.0)).collect();
    if let Some(kind) = form::choice(ui, "Kind", shared(open, nodes, |it| it.kind), &kinds) {
        change(open, nodes, "Change Kind", |node| editing::set_kind(node, kind));
    }
    let is_state = |it: &Node| matches!(it.kind, NodeKind::State | NodeKind::Parallel);
    if shared(open, nodes, is_state) == Some(true) {
        let options = [(false, "No"), (true, "Yes, as the initial state")];
        let is_initial =
            form::shared(nodes.iter().take(50).map(|&it| start::is_initial(open.document(), it)));
        if let Some(starts) = form::choice(ui, "Starts", is_initial, &options) {
            for &state in nodes {
                match (starts, start::is_initial(open.document(), state)) {
                    (true, false) => start::make_initial(open, state),
                    (false, true) => open.apply_all(start::unmake_initial(open.document(), state)),
                    _ => {}
                }
            }
            open.commit("Change Start");
        }
    }
}

/// A symbol and a box with text have nothing in common in size or shape.
fn look(ui: &mut Ui, open: &mut OpenDocument, nodes: &[NodeId]) {
    if let Some(shape) =
        form::choice(ui, "Shape", shared(open, nodes, |it| it.style.shape), &SHAPES)
    {
        change(open, nodes, "Change Shape", |node| node.style.shape = shape);
    }
    let fill = shared(open, nodes, |it| it.style.fill);
    if let Some(fill) = form::swatches(ui, "Fill", fill, &theme::FILLS) {
        change(open, nodes, "Change Colour", |node| node.style.fill = fill);
    }
    let border = shared(open, nodes, |it| it.style.border.color);
    if let Some(color) = form::swatches(ui, "Border", border, &theme::INKS) {
        change(open, nodes, "Change Colour", |node| node.style.border.color = color);
    }
    let text = shared(open, nodes, |it| it.style.text.color);
    if let Some(color) = form::swatches(ui, "Text", text, &theme::INKS) {
        change(open, nodes, "Change Colour", |node| node.style.text.color = color);
    }
}
