//! The menus, the open documents and the export button.

use egui::{Align, FontId, Layout, MenuBar, Popup, Rect, Role, ScrollArea, Sense, Ui, Vec2};
use egui::{WidgetInfo, vec2};

use super::command_menu;
use crate::editor::shell::Editor;
use crate::editor::shell::command::Site;
use crate::editor::shell::panes::PANES;
use crate::editor::widgets;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};

const CONTROL_HEIGHT: f32 = 28.0;
const WIDEST_TITLE: f32 = 260.0;
/// In a narrower window the tabs need the room, and the View menu has to do.
const WIDTH_FOR_SWITCHES: f32 = 1200.0;

pub(crate) fn top_bar(ui: &mut Ui, editor: &mut Editor) {
    ui.add_space((theme::TOP_BAR_HEIGHT - CONTROL_HEIGHT) / 2.0);
    ui.spacing_mut().interact_size.y = CONTROL_HEIGHT;
    MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding = vec2(9.0, 4.0);
        ui.spacing_mut().item_spacing.x = 2.0;
        for (site, title) in Site::MENU_BAR {
            ui.menu_button(title, |ui| command_menu::items(ui, editor, site));
        }
        ui.add_space(18.0);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            export_button(ui, editor);
            ui.add_space(12.0);
            if ui.content_rect().width() >= WIDTH_FOR_SWITCHES {
                pane_switches(ui, editor);
                ui.add_space(12.0);
            }
            ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
                let room = ui.available_width();
                ui.style_mut().always_scroll_the_only_direction = true;
                ScrollArea::horizontal().show(ui, |ui| tabs(ui, editor, room));
            });
        });
    });
}

fn export_button(ui: &mut Ui, editor: &mut Editor) {
    let more = widgets::icon_button(ui, Icon::ChevronDown, "Other targets", CONTROL_HEIGHT, false);
    Popup::menu(&more).show(|ui| command_menu::items(ui, editor, Site::ExportMenu));
    let has_saved = !editor.open().document().settings().exports.is_empty();
    let what = if has_saved { "All" } else { editor.workspace.export_target.title };
    if widgets::primary_button(ui, &format!("Export {what}")).clicked() {
        editor.settle();
        editor.export_again();
    }
}

fn pane_switches(ui: &mut Ui, editor: &mut Editor) {
    let theme = Theme::of(ui);
    for pane in PANES.iter().rev() {
        let is_shown = editor.panels.shows(pane);
        if pane.title == crate::editor::views::review::TITLE
            && !is_shown
            && editor.open().analysis().readings.is_empty()
        {
            continue;
        }
        let color = if is_shown { theme.accent } else { theme.muted };
        let button = egui::Button::new(egui::RichText::new(pane.title).color(color));
        let keys =
            ui.format_shortcut(&egui::KeyboardShortcut::new(pane.shortcut.0, pane.shortcut.1));
        let name =
            format!("{} {}", if is_shown { "Hide" } else { "Show" }, pane.title.to_lowercase());
        if ui.add(button).accessible_name(name).on_hover_text(keys).clicked() {
            editor.settle();
            editor.panels.toggle(pane);
        }
    }
}

/// Tabs shrink to share the room, and then scroll to keep the current one in view.
fn tabs(ui: &mut Ui, editor: &mut Editor, room: f32) {
    let widest = (room / editor.documents().len() as f32 - 42.0).clamp(120.0, WIDEST_TITLE);
    let (id, serial) = (ui.make_persistent_id("shown tab"), editor.open().serial);
    let is_switched = ui.data(|data| data.get_temp(id)) != Some(serial);
    ui.data_mut(|data| data.insert_temp(id, serial));
    let mut closing = None;
    for index in 0..editor.documents().len() {
        let (tab, close) = tab(ui, editor, index, widest);
        if is_switched && index == editor.current() {
            tab.scroll_to_me(None);
        }
        if close.clicked() || tab.middle_clicked() {
            closing = Some(index);
        } else if tab.clicked() {
            editor.switch_to(index);
        }
    }
    if let Some(index) = closing {
        editor.switch_to(index);
        editor.close_document();
    }
}

/// Returns the tab, and its close button.
fn tab(
    ui: &mut Ui,
    editor: &Editor,
    index: usize,
    widest: f32,
) -> (egui::Response, egui::Response) {
    let theme = Theme::of(ui);
    let (open, is_current) = (&editor.documents()[index], index == editor.current());
    let title = open.title();
    let color = if is_current { theme.text } else { theme.muted };
    let widest = if is_current { WIDEST_TITLE } else { widest };
    let font = FontId::proportional(theme::TEXT);
    let galley = widgets::one_line(ui.painter(), &title, font, color, widest);
    let size = vec2(galley.size().x + 40.0, CONTROL_HEIGHT);
    let (rect, mut response) = ui.allocate_exact_size(size, Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, is_current, &title));
    if let Some(path) = open.path() {
        response = response.on_hover_text(path.display().to_string());
    }
    let fill = if is_current { theme.hover } else { widgets::hover_fill(ui, &response) };
    ui.painter().rect_filled(rect, theme::CORNER, fill);
    ui.painter().galley(rect.left_center() + vec2(11.0, -galley.size().y / 2.0), galley, color);

    let mark = rect.right_center() - vec2(14.0, 0.0);
    let area = Rect::from_center_size(mark, Vec2::splat(18.0));
    let close = ui.interact(area, response.id.with("close"), Sense::click());
    close.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Close {title}")));
    if open.is_modified() && !close.hovered() {
        ui.painter().circle_filled(mark, 3.5, theme.accent);
    } else if is_current || response.contains_pointer() {
        let color = if close.hovered() { theme.text } else { theme.muted };
        Icon::Cross.paint(ui.painter(), mark, 13.0, color);
    }
    (response, close)
}
