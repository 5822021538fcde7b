//! The controls that float over the canvas: tools, zoom, the breadcrumb bar and notices.

use std::time::Duration;

use egui::{Align2, Area, Id, Rect, Response, RichText, Sense, Ui, Vec2, vec2};
use harelkit_model::informal::Likelihood;

use super::{breadcrumb, command_menu};
use crate::editor::shell::Editor;
use crate::editor::shell::command::Site;
use crate::editor::views::{canvas, review};
use crate::editor::widgets;
use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::{self, Theme};

const INSET: f32 = 12.0;
const NOTICE_SECONDS: f64 = 12.0;

/// A message that needs no answer, and goes away by itself.
pub(crate) struct Notice {
    text: String,
    /// On egui's clock, from when it is first shown.
    expires: Option<f64>,
}

impl Notice {
    pub(crate) fn new(text: String) -> Self {
        Self { text, expires: None }
    }
}

pub(crate) fn over_canvas(canvas: &Response, editor: &mut Editor) {
    canvas.context_menu(|ui| command_menu::items(ui, editor, Site::ContextMenu));
    let is_narrow = canvas.rect.width() < 840.0;
    float(canvas, "Tools", Align2::CENTER_BOTTOM, Vec2::ZERO, |ui| {
        let count: usize = Site::ToolBar.sections().map(|it| it.commands.len()).sum();
        let side = (canvas.rect.width() - 2.0 * INSET) / count as f32 - 2.0;
        command_menu::buttons(ui, editor, Site::ToolBar, side.floor().clamp(18.0, 34.0));
    });
    let corner = if is_narrow { Align2::RIGHT_TOP } else { Align2::LEFT_BOTTOM };
    float(canvas, "Zoom", corner, Vec2::ZERO, |ui| {
        command_menu::buttons(ui, editor, Site::ZoomBar, 26.0);
        let percent = format!("{:.0}%", editor.open().camera.zoom() * 100.0);
        let label = egui::Label::new(RichText::new(percent).size(theme::SMALL_TEXT).weak());
        ui.add_sized([42.0, 26.0], label);
    });
    if let Some(group) = editor.open().entered() {
        float(canvas, "Path", Align2::LEFT_TOP, Vec2::ZERO, |ui| {
            breadcrumb::show(ui, editor, group)
        });
    }
    review_offer(canvas, editor, is_narrow);
    notice(canvas, editor);
    canvas::name_elements(canvas, editor.open());
}

fn float(canvas: &Response, name: &str, at: Align2, shift: Vec2, content: impl FnOnce(&mut Ui)) {
    let room: Rect = canvas.rect.shrink(INSET);
    let area = Area::new(Id::unique(("floating", name))).accessible_name(name).fade_in(false);
    let area = area.sense(Sense::CLICK).constrain_to(canvas.rect).pivot(at);
    area.fixed_pos(at.pos_in_rect(&room) + shift).show(&canvas.ctx, |ui| {
        Theme::of(ui).card().inner_margin(4).show(ui, |ui| {
            ui.spacing_mut().item_spacing.x = 2.0;
            ui.horizontal(content);
        });
    });
}

/// One line for all that is probably meant otherwise, until the user has looked or sent it away.
fn review_offer(canvas: &Response, editor: &mut Editor, is_narrow: bool) {
    let readings = editor.open().analysis().readings;
    let probable = readings.iter().filter(|it| it.likelihood >= Likelihood::Probable);
    let count: usize = probable.map(|it| it.elements.len()).sum();
    let is_reviewing = editor.panels.shows_titled(review::TITLE);
    let is_dismissed = &mut editor.views_and_workspace().0.is_review_dismissed;
    *is_dismissed |= is_reviewing;
    if count == 0 || *is_dismissed {
        return;
    }
    let shift = vec2(0.0, if is_narrow || editor.open().entered().is_some() { 44.0 } else { 0.0 });
    float(canvas, "Review offer", Align2::CENTER_TOP, shift, |ui| {
        let subject =
            if count == 1 { "1 label is".to_owned() } else { format!("{count} labels are") };
        ui.add_space(8.0);
        ui.label(format!("{subject} probably meant otherwise"));
        ui.add_space(8.0);
        if ui.button(RichText::new("Review…").color(Theme::of(ui).accent)).clicked() {
            editor.panels.show_titled(review::TITLE);
        }
        editor.views_and_workspace().0.is_review_dismissed |=
            widgets::icon_button(ui, Icon::Cross, "Not Now", 24.0, false).clicked();
    });
}

fn notice(canvas: &Response, editor: &mut Editor) {
    let Some(notice) = &mut editor.notice else { return };
    let now = canvas.ctx.time();
    let left = *notice.expires.get_or_insert(now + NOTICE_SECONDS) - now;
    let mut is_over = left <= 0.0;
    float(canvas, "Notice", Align2::CENTER_BOTTOM, vec2(0.0, -54.0), |ui| {
        let font = egui::FontId::proportional(theme::TEXT);
        let width = (canvas.rect.width() - 100.0).clamp(120.0, 640.0);
        let text = ui.painter().layout(notice.text.clone(), font, Theme::of(ui).text, width);
        egui::Frame::new().inner_margin(egui::Margin::symmetric(10, 5)).show(ui, |ui| {
            ui.add(egui::Label::new(text).selectable(true));
        });
        is_over |= widgets::icon_button(ui, Icon::Cross, "Dismiss", 24.0, false).clicked();
    });
    if is_over {
        editor.notice = None;
    }
    canvas.ctx.request_repaint_after(Duration::from_secs_f64(if is_over { 0.0 } else { left }));
}
