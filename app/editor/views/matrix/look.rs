//! How a cell's status is shown: by a symbol as well as by colour.

use egui::Color32;
use harelkit_model::matrix::Status;

use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::Theme;

pub(super) struct Look {
    pub(super) icon: Icon,
    pub(super) color: Color32,
    /// Only what needs the user's attention has one.
    pub(super) fill: Color32,
}

impl Look {
    pub(super) fn of(status: Status, theme: &Theme) -> Self {
        let (icon, color) = match status {
            Status::Handled => (Icon::ArrowRight, theme.success),
            Status::Inherited => (Icon::ArrowUp, theme.accent),
            Status::Partial => (Icon::HalfCircle, theme.violet),
            Status::Conflict => (Icon::Warning, theme.danger),
            Status::Ignored => (Icon::Minus, theme.muted.gamma_multiply(0.7)),
            Status::Forbidden => (Icon::Barred, theme.danger),
            Status::OtherRegion => (Icon::Parallel, theme.muted),
            Status::Undefined => (Icon::Question, theme.warning),
        };
        let fill = match status {
            Status::Undefined => theme.warning_wash,
            Status::Partial | Status::Conflict => color.gamma_multiply(0.12),
            _ => Color32::TRANSPARENT,
        };
        Self { icon, color, fill }
    }
}

pub(super) fn name(status: Status) -> String {
    status.keyword().replace('-', " ")
}
