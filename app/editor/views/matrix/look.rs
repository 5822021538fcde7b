//! How a cell's status is shown: by a symbol as well as by colour.

use egui::Color32;
use harelkit_model::matrix::CellStatus;

use crate::editor::widgets::icon::Icon;
use crate::editor::widgets::theme::Theme;

pub(super) struct Look {
    pub(super) icon: Icon,
    pub(super) color: Color32,
    /// Only what needs the user's attention has one.
    pub(super) fill: Color32,
    /// The one colour of a cell that is too small for a symbol.
    pub(super) patch: Color32,
}

impl Look {
    pub(super) fn of(status: CellStatus, theme: &Theme) -> Self {
        let (icon, color) = match status {
            CellStatus::Handled => (Icon::ArrowRight, theme.success),
            CellStatus::Inherited => (Icon::ArrowUp, theme.accent),
            CellStatus::Partial => (Icon::HalfCircle, theme.violet),
            CellStatus::Conflict => (Icon::Warning, theme.danger),
            CellStatus::Ignored => (Icon::Minus, theme.muted.gamma_multiply(0.7)),
            CellStatus::Forbidden => (Icon::Barred, theme.danger),
            CellStatus::OtherRegion => (Icon::Parallel, theme.muted),
            CellStatus::Deferred => (Icon::Hourglass, theme.accent),
            _ => (Icon::Question, theme.muted.gamma_multiply(0.7)),
        };
        let fill = match status {
            CellStatus::Undefined => theme.warning.gamma_multiply(0.05),
            CellStatus::Partial | CellStatus::Conflict => color.gamma_multiply(0.12),
            _ => Color32::TRANSPARENT,
        };
        let patch = match status {
            CellStatus::Undefined => theme.warning.gamma_multiply(0.13),
            CellStatus::Ignored => color.gamma_multiply(0.22),
            CellStatus::Inherited | CellStatus::OtherRegion => color.gamma_multiply(0.55),
            _ => color,
        };
        Self { icon, color, fill, patch }
    }

    /// That of a ranked cell.
    pub(super) fn of_suspect(theme: &Theme) -> Self {
        Self {
            icon: Icon::Question,
            color: theme.warning,
            fill: theme.warning.gamma_multiply(0.28),
            patch: theme.warning,
        }
    }
}

pub(super) fn name(status: CellStatus) -> String {
    status.keyword().replace('-', " ")
}
