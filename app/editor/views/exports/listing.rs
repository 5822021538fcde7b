//! The files of a preview: a tab for each, and the lines that are in view.

use std::ops::Range;

use egui::text::{LayoutJob, TextFormat};
use egui::{Button, Color32, FontId, Frame, Label, Margin, RichText, ScrollArea, Ui};
use harelkit_export::File;

use crate::editor::widgets;
use crate::editor::widgets::highlight::Grammar;
use crate::editor::widgets::theme::{self, Theme};

const LINE_HEIGHT: f32 = 17.0;
/// In bytes. A picture can hold a whole font on one line.
const LONGEST_LINE: usize = 400;

/// A file, cut into lines.
pub(super) struct Listing {
    name: String,
    is_stub: bool,
    size: usize,
    /// `None` for a file that is not text.
    text: Option<String>,
    grammar: &'static Grammar,
    /// Each with whether it starts inside a comment.
    lines: Vec<(Range<usize>, bool)>,
}

impl Listing {
    pub(super) fn new(File { name, bytes }: File, is_stub: bool) -> Self {
        let (size, grammar) = (bytes.len(), Grammar::of(&name));
        let text = String::from_utf8(bytes).ok().filter(|text| !text.contains('\0'));
        let (mut lines, mut start, mut is_in_comment) = (Vec::new(), 0, false);
        for line in text.as_deref().unwrap_or_default().split_inclusive('\n') {
            lines.push((start..start + line.trim_end().len(), is_in_comment));
            is_in_comment = grammar.scan(line, is_in_comment, |_, _| {});
            start += line.len();
        }
        Self { name, is_stub, size, text, grammar, lines }
    }

    fn line(&self, text: &str, index: usize, theme: &Theme) -> LayoutJob {
        let (range, is_in_comment) = self.lines[index].clone();
        let whole = &text[range];
        let shown = &whole[..whole.floor_char_boundary(LONGEST_LINE)];
        let mut job = LayoutJob::default();
        let mut append = |text: &str, color: Color32| {
            let font = FontId::monospace(theme::SMALL_TEXT);
            let format = TextFormat::simple(font, color);
            job.append(text, 0.0, TextFormat { line_height: Some(LINE_HEIGHT), ..format });
        };
        let digits = self.lines.len().to_string().len();
        append(&format!("{:>digits$}  ", index + 1), theme.muted.gamma_multiply(0.6));
        self.grammar.scan(shown, is_in_comment, |piece, kind| {
            append(piece, self.grammar.color(piece, kind, theme));
        });
        if shown.len() < whole.len() {
            append("…", theme.muted);
        }
        job
    }
}

/// `tab` is the name of the file to show. The first stands in for one that is not there.
pub(super) fn show(ui: &mut Ui, files: &[Listing], tab: &mut String) {
    let Some(file) = files.iter().find(|it| it.name == *tab).or(files.first()) else { return };
    ui.separator();
    Frame::new().inner_margin(Margin::symmetric(14, 0)).show(ui, |ui| tabs(ui, files, file, tab));
    let Some(text) = &file.text else {
        let size = file.size.div_ceil(1000);
        return widgets::placeholder(ui, &format!("{size} kB, and not text."));
    };
    Frame::new().inner_margin(Margin { left: 14, right: 2, top: 2, bottom: 2 }).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = ScrollArea::both().id_salt(&file.name).auto_shrink(false);
        area.show_rows(ui, LINE_HEIGHT, file.lines.len(), |ui, rows| {
            for index in rows {
                ui.add(Label::new(file.line(text, index, Theme::of(ui))).extend());
            }
        });
    });
}

fn tabs(ui: &mut Ui, files: &[Listing], shown: &Listing, tab: &mut String) {
    let theme = Theme::of(ui);
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        for file in files {
            let title = format!("{}{}", file.name, if file.is_stub { " (stub)" } else { "" });
            let button = if file.name == shown.name {
                Button::new(title).fill(theme.hover)
            } else {
                Button::new(RichText::new(title).weak())
            };
            if ui.add(button).clicked() {
                tab.clone_from(&file.name);
                ui.request_repaint();
            }
        }
        if let Some(text) = &shown.text {
            let copy = ui.button(RichText::new("Copy").small().color(theme.accent));
            if copy.accessible_name(format!("Copy {}", shown.name)).clicked() {
                ui.copy_text(text.clone());
            }
        }
    });
}
