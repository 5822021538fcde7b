//! The breadcrumb bar for leaving a group that the user has entered. It also lists the transitions
//! that cross the group's border.

use egui::{Popup, RichText, ScrollArea, Sense, Ui, Vec2};
use harelkit_model::{Arrow, ArrowId, NodeId, fold_space};

use crate::editor::shell::Editor;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::widgets::{self, menu};

const MAX_LISTED: usize = 200;

pub(super) fn show(ui: &mut Ui, editor: &mut Editor, group: NodeId) {
    let document = editor.open().document();
    let mut steps: Vec<_> = document.ancestors(group).map(|it| (Some(it.id), it.title())).collect();
    steps.push((None, "Whole drawing".to_owned()));
    let here = document[group].title();
    for (outer, title) in steps.into_iter().rev() {
        if ui.button(RichText::new(title).weak()).clicked() {
            editor.settle();
            editor.open_mut().enter(outer);
        }
        let (_, rect) = ui.allocate_space(Vec2::splat(12.0));
        Icon::ChevronRight.paint(ui.painter(), rect.center(), 12.0, Theme::of(ui).muted);
    }
    ui.add_space(6.0);
    ui.label(RichText::new(here).font(theme::strong(theme::TEXT)));
    ui.add_space(8.0);
    outer_transitions(ui, editor, group);
}

/// The canvas cannot draw them, since their other ends are out of sight.
fn outer_transitions(ui: &mut Ui, editor: &mut Editor, group: NodeId) {
    let document = editor.open().document();
    let crosses =
        |it: &&Arrow| document.is_within(it.source, group) != document.is_within(it.target, group);
    let arrows: Vec<&Arrow> = document.arrows().filter(crosses).collect();
    if arrows.is_empty() {
        return;
    }
    let title = format!("{} in or out", widgets::count(arrows.len(), "transition"));
    let button = widgets::chip(ui, Icon::ChevronDown, Theme::of(ui).muted, &title, Sense::click());
    let mut chosen: Option<ArrowId> = None;
    Popup::menu(&button).show(|ui| {
        menu::style_menu(ui, 260.0);
        ScrollArea::vertical().show(ui, |ui| {
            for arrow in arrows.iter().take(MAX_LISTED) {
                let ends = document.describe(arrow.id.into()).unwrap_or_default();
                let label: String = fold_space(&arrow.label).chars().take(48).collect();
                if menu::item(ui, &ends, &label, false).clicked() {
                    chosen = Some(arrow.id);
                }
            }
        });
    });
    if let Some(arrow) = chosen {
        editor.settle();
        editor.open_mut().reveal(arrow.into());
    }
}
