//! The breadcrumb bar for leaving a group that the user has entered.

use egui::{RichText, Ui, Vec2};
use harelkit_model::NodeId;

use crate::editor::shell::Editor;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};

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
}
