//! The form for one arrow, or for several at once.

use egui::{Popup, ScrollArea, Ui};
use harelkit_model::{Arrow, ArrowId, ArrowKind, Dash, Edit, NodeId, Route};

use super::nodes;
use crate::editor::widgets::field::{Field, Look};
use crate::editor::widgets::{ListRow, form, node_kinds, theme};
use crate::editor::workspace::{OpenDocument, Workspace};

const KINDS: [(ArrowKind, &str); 3] = [
    (ArrowKind::External, "External"),
    (ArrowKind::Local, "Local"),
    (ArrowKind::Link, "Link, without behaviour"),
];

const DASHES: [(Option<Dash>, &str); 5] = [
    (None, "Automatic"),
    (Some(Dash::Solid), "Solid"),
    (Some(Dash::Dashed), "Dashed"),
    (Some(Dash::Dotted), "Dotted"),
    (Some(Dash::DashDotted), "Dashes and dots"),
];

pub(super) fn show(ui: &mut Ui, workspace: &mut Workspace, arrows: &[ArrowId]) {
    let only = workspace.open().selection.only().and(arrows.first().copied());
    if let Some(arrow) = only {
        let label = workspace.open().document()[arrow].label.clone();
        let field = Field::new("Label of the arrow", arrow, &label).look(Look::Wrapped);
        form::row(ui, "Label", |ui| {
            field.hint("event [guard] / action").show(ui, workspace, move |workspace, label| {
                workspace.open_mut().perform("Edit Text", [Edit::Relabel { arrow, label }]);
            });
        });
    }
    let open = workspace.open_mut();
    if let Some(kind) = form::choice(ui, "Kind", shared(open, arrows, |it| it.kind), &KINDS) {
        change(open, arrows, "Change Kind", |arrow| arrow.kind = kind);
    }
    if let Some(node) = end(ui, open, "From", shared(open, arrows, |it| it.source)) {
        change(open, arrows, "Reconnect", |arrow| reconnect(arrow, node, arrow.target));
    }
    if let Some(node) = end(ui, open, "To", shared(open, arrows, |it| it.target)) {
        change(open, arrows, "Reconnect", |arrow| reconnect(arrow, arrow.source, node));
    }
    if let Some(arrow) = only {
        nodes::problems_of(ui, open, arrow.into());
        form::section(ui, "Look");
    }
    let dash = shared(open, arrows, |it| it.style.line.dash);
    if let Some(dash) = form::choice(ui, "Line", dash, &DASHES) {
        change(open, arrows, "Change Line", |arrow| arrow.style.line.dash = dash);
    }
    let color = shared(open, arrows, |it| it.style.line.color);
    if let Some(color) = form::swatches(ui, "Colour", color, &theme::INKS) {
        change(open, arrows, "Change Colour", |arrow| arrow.style.line.color = color);
    }
}

/// The bends of the old way would lead nowhere.
fn reconnect(arrow: &mut Arrow, source: NodeId, target: NodeId) {
    if (arrow.source, arrow.target) != (source, target) {
        (arrow.source, arrow.target, arrow.label_place) = (source, target, None);
        arrow.route = Route { shape: arrow.route.shape, ..Route::default() };
    }
}

/// A menu of all nodes, of which only those in view are laid out.
fn end(ui: &mut Ui, open: &OpenDocument, name: &str, current: Option<NodeId>) -> Option<NodeId> {
    let document = open.document();
    let value = current.map_or_else(|| "Mixed".to_owned(), |node| document[node].title());
    let button = form::row(ui, name, |ui| form::dropdown(ui, name, &value, ui.available_width()));
    let mut chosen = None;
    Popup::menu(&button).show(|ui| {
        ui.set_width(240.0);
        ui.spacing_mut().item_spacing.y = 0.0;
        let list = ScrollArea::vertical().max_height(360.0);
        list.show_rows(ui, ListRow::HEIGHT, document.nodes().len(), |ui, rows| {
            for node in document.nodes().skip(rows.start).take(rows.len()) {
                let parent = node.parent.map(|it| document[it].title()).unwrap_or_default();
                let title = node.title();
                let mut row = ListRow::new(&title, &parent).icon(node_kinds::icon_of(node.kind));
                row.is_current = current == Some(node.id);
                if row.show(ui).clicked() {
                    chosen = Some(node.id);
                }
            }
        });
    });
    chosen
}

fn shared<T: PartialEq>(open: &OpenDocument, arrows: &[ArrowId], of: fn(&Arrow) -> T) -> Option<T> {
    form::shared(arrows.iter().map(|&id| of(&open.document()[id])))
}

fn change(open: &mut OpenDocument, arrows: &[ArrowId], title: &str, change: impl Fn(&mut Arrow)) {
    let mut changed: Vec<Arrow> = arrows.iter().map(|&id| open.document()[id].clone()).collect();
    changed.iter_mut().for_each(change);
    open.perform(title, changed.into_iter().map(Box::new).map(Edit::SetArrow));
}
