//! How a diagnostic looks, wherever it is shown.

use egui::text::LayoutJob;
use egui::{Color32, FontId, TextFormat};
use harelkit_model::Severity;

use super::capitalised;
use super::icon::Icon;
use super::theme::{self, Theme};

pub(crate) fn symbol(severity: Severity, theme: &Theme) -> (Icon, Color32) {
    match severity {
        Severity::Error => (Icon::Error, theme.danger),
        Severity::Warning => (Icon::Warning, theme.warning),
        Severity::Note => (Icon::Information, theme.muted),
    }
}

/// A message with a capital, and bold for its backticks.
pub(crate) fn sentence(message: &str, theme: &Theme) -> LayoutJob {
    let text = capitalised(message);
    let fonts = [FontId::proportional(theme::TEXT), theme::strong(theme::TEXT)];
    let mut job = LayoutJob { break_on_newline: false, ..LayoutJob::default() };
    for (part, font) in text.split('`').zip(fonts.into_iter().cycle()) {
        job.append(part, 0.0, TextFormat::simple(font, theme.text));
    }
    job
}
