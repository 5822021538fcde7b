//! The colours that show how a label is read.

use std::ops::Range;

use egui::text::LayoutJob;
use egui::{Color32, TextFormat};
use harelkit_model::Settings;
use harelkit_model::label::{self, Role};

use super::theme::Theme;

/// Parts of a text, in their order, that have another colour than the rest.
pub(crate) type Tints = Vec<(Range<usize>, Color32)>;

/// Events keep the label's own colour.
pub(crate) fn tints(text: &str, settings: &Settings, theme: &Theme) -> Tints {
    let color = |role| match role {
        Role::Timer => theme.accent,
        Role::Guard => theme.violet,
        Role::Action => theme.success,
        Role::Remark => theme.muted.gamma_multiply(0.8),
    };
    label::roles(text, settings).into_iter().map(|(range, role)| (range, color(role))).collect()
}

/// Those of each line that is not blank.
pub(crate) fn by_line(text: &str, tints: &Tints) -> Vec<Tints> {
    let of_line = |line: &str| {
        let start = label::offset_in(text, line);
        let within = |it: usize| it.clamp(start, start + line.len()) - start;
        tints
            .iter()
            .map(|(range, color)| (within(range.start)..within(range.end), *color))
            .collect()
    };
    text.lines().filter(|it| !it.trim().is_empty()).map(of_line).collect()
}

pub(crate) fn tinted(
    text: &str,
    format: TextFormat,
    tints: &[(Range<usize>, Color32)],
) -> LayoutJob {
    let (mut job, mut done) = (LayoutJob::default(), 0);
    for (range, color) in tints.iter().filter(|it| !it.0.is_empty()) {
        if let Some((before, part)) = text.get(done..range.start).zip(text.get(range.clone())) {
            job.append(before, 0.0, format.clone());
            job.append(part, 0.0, TextFormat { color: *color, ..format.clone() });
            done = range.end;
        }
    }
    job.append(&text[done..], 0.0, format);
    job
}
