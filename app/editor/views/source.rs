//! The Source panel: the text that saving would write. Typing in it edits the document.

use std::collections::HashMap;
use std::ops::Range;

use egui::text::{CCursor, LayoutJob, TextFormat};
use egui::{
    FontId, Frame, Id, Key, Margin, Modifiers, ScrollArea, Stroke, TextBuffer, TextEdit, Ui,
};
use harelkit_export::counterparts;
use harelkit_import::locator::Locator;
use harelkit_model::source_map::{Role, Statement};
use harelkit_model::{Diagnostic, Document, Element, Place, Severity};

use crate::editor::widgets;
use crate::editor::widgets::highlight::Grammar;
use crate::editor::widgets::problem::sentence;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::{OpenDocument, Selection};

pub(crate) const TITLE: &str = "Source";

/// Beyond these, saving after each edit or laying out the text after each key would be felt.
const MAX_ELEMENTS: usize = 3000;
const MAX_BYTES: usize = 300_000;
/// After a pause of this many seconds, typing starts a new undo step.
const PAUSE: f64 = 1.5;

#[derive(Default)]
pub(crate) struct View {
    text: String,
    /// The version of the document and the name of its file, when the text was last in step.
    made_for: Option<(u64, String)>,
    /// What the text says. Empty while it cannot be read.
    read: Document,
    /// From its ids to those of the document.
    elements: HashMap<Element, Element>,
    /// Why the text is not what the canvas shows, or what saving it would lose.
    warning: Option<Diagnostic>,
    last_typed: f64,
    /// What the text was last scrolled to, or has selected itself.
    followed: Selection,
    caret: Option<usize>,
}

impl View {
    pub(crate) fn show(&mut self, ui: &mut Ui, open: &mut OpenDocument) {
        widgets::panel_heading(ui, TITLE, |_| {});
        let Some((_, name)) = open.text_format() else {
            return widgets::placeholder(ui, "Harelkit does not save this file as text.");
        };
        let id = Id::unique((TITLE, open.serial));
        if ui.memory(|it| it.has_focus(id)) {
            share_undo(ui, open);
        }
        let is_small =
            open.document().nodes().len() + open.document().arrows().len() <= MAX_ELEMENTS;
        if is_small && self.made_for != Some((open.version(), name.clone())) {
            self.refresh(open);
        }
        if !is_small || self.text.len() > MAX_BYTES {
            return widgets::placeholder(ui, "This file is too large to show here.");
        }
        if let Some(warning) = &self.warning {
            let line = warning.place.line.map(|it| format!("Line {it}: ")).unwrap_or_default();
            let frame = Frame::new()
                .fill(Theme::of(ui).warning_wash)
                .inner_margin(Margin::symmetric(12, 6));
            egui::Panel::bottom("source warning").frame(frame).show(ui, |ui| {
                ui.label(sentence(&format!("{line}{}", warning.message), Theme::of(ui)));
            });
        }
        ScrollArea::both()
            .auto_shrink(false)
            .show(ui, |ui| self.edit(ui, id, open, Grammar::of(&name)));
    }

    /// Shows what saving would write now.
    fn refresh(&mut self, open: &OpenDocument) {
        let Some((target, name)) = open.text_format() else { return };
        let saved = open.saved_as(target, &name, false).and_then(|output| {
            let encoding = open.document().source().and_then(|it| it.encoding.as_deref());
            let bytes = output.files.first().map_or(&[][..], |it| &it.bytes);
            let (text, _) = harelkit_import::Envelope::open(bytes, encoding)?;
            self.text = text.replace("\r\n", "\n").replace('\r', "\n");
            Ok(output.diagnostics.into_iter().find(|it| it.severity != Severity::Note))
        });
        self.warning = saved.unwrap_or_else(Some);
        self.read = open.read_text(&self.text).ok().map(|it| it.document).unwrap_or_default();
        self.elements = counterparts(&self.read, open.document());
        self.made_for = Some((open.version(), name));
    }

    fn edit(&mut self, ui: &mut Ui, id: Id, open: &mut OpenDocument, grammar: &Grammar) {
        let selected = self.selected(open);
        let faulty = self.faulty(open);
        let length = self.text.len();
        let mut layouter = |ui: &Ui, text: &dyn TextBuffer, _: f32| {
            // The marks are outdated in the frame in which a key arrives.
            let marks = if text.as_str().len() == length {
                [&selected[..], &faulty[..]]
            } else {
                [&[][..]; 2]
            };
            ui.painter().layout_job(highlighted(text.as_str(), grammar, marks, Theme::of(ui)))
        };
        let field =
            TextEdit::multiline(&mut self.text).id(id).code_editor().layouter(&mut layouter);
        let field = field.frame(Frame::new().inner_margin(Margin::symmetric(12, 4)));
        let output = field.desired_width(f32::INFINITY).min_size(ui.available_size()).show(ui);
        if output.response.response.clone().accessible_name("Source text").changed() {
            self.take_typed(open, ui.input(|it| it.time));
        }
        let caret = output.cursor_range.filter(|_| output.response.has_focus());
        let caret = caret
            .map(|it| self.text.chars().take(it.primary.index.into()).map(char::len_utf8).sum());
        if std::mem::replace(&mut self.caret, caret) != caret
            && let Some(offset) = caret
        {
            let element = self
                .read
                .source()
                .and_then(|it| it.map.element_at(offset))
                .and_then(|it| self.elements.get(&it));
            open.selection.set(element.copied().filter(|&it| open.document().contains(it)));
        } else if self.followed != open.selection
            && let Some(first) = selected.first()
        {
            let before = self.text.get(..first.start).map_or(0, |it| it.chars().count());
            let place = output.galley.pos_from_cursor(CCursor::new(before));
            ui.scroll_to_rect(place.translate(output.galley_pos.to_vec2()).expand(30.0), None);
        }
        self.followed.clone_from(&open.selection);
    }

    fn take_typed(&mut self, open: &mut OpenDocument, now: f64) {
        let typed = match open.read_text(&self.text) {
            Ok(typed) => typed,
            Err(mut error) => {
                error.message += ". Until that is mended, the canvas and saving have the last text that could be read";
                (self.warning, self.read) = (Some(error), Document::default());
                return;
            }
        };
        self.warning = typed.diagnostics.iter().find(|it| it.severity == Severity::Error).cloned();
        self.read = typed.document.clone();
        self.elements = counterparts(&self.read, &self.read);
        open.replace_with_typed(typed, now - std::mem::replace(&mut self.last_typed, now) < PAUSE);
        self.made_for.iter_mut().for_each(|it| it.0 = open.version());
    }

    /// The statements of what is selected, or the mentions of a state that has none.
    fn selected(&self, open: &OpenDocument) -> Vec<Range<usize>> {
        let is_selected =
            |it: Element| self.elements.get(&it).is_some_and(|&it| open.selection.contains(it));
        let statements = || self.read.source().into_iter().flat_map(|it| &it.map.statements);
        let own = statements().filter(|it| it.role != Role::Reference && is_selected(it.element));
        let own: Vec<_> = own.map(Statement::head).collect();
        let mentions =
            statements().flat_map(|it| &it.mentions).filter(|it| is_selected(it.node.into()));
        if own.is_empty() { mentions.map(|it| it.span.clone()).collect() } else { own }
    }

    /// What the errors and warnings are about.
    fn faulty(&self, open: &OpenDocument) -> Vec<Range<usize>> {
        let problems = open.problems();
        let read_ids: HashMap<_, _> =
            self.elements.iter().map(|(&read, &own)| (own, read)).collect();
        let locator = Locator::new(&self.read);
        let span = |problem: &Diagnostic| {
            let mut in_text = problem.clone();
            in_text.place = Place {
                element: Some(*read_ids.get(&problem.place.element?)?),
                ..Place::default()
            };
            locator.span(&in_text)
        };
        problems.iter().filter(|it| it.severity != Severity::Note).filter_map(span).collect()
    }
}

/// Takes the keys of undo and redo before the text field does, which has a history of its own.
fn share_undo(ui: &Ui, open: &mut OpenDocument) {
    let pressed = |modifiers, key| ui.input_mut(|it| it.consume_key(modifiers, key));
    if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || pressed(Modifiers::COMMAND, Key::Y)
    {
        open.redo();
    } else if pressed(Modifiers::COMMAND, Key::Z) {
        open.undo();
    }
}

/// `marks` are the ranges that are selected, and those that have a problem.
fn highlighted(
    text: &str,
    grammar: &Grammar,
    marks: [&[Range<usize>]; 2],
    theme: &Theme,
) -> LayoutJob {
    let (mut job, mut is_in_comment) = (LayoutJob::default(), false);
    for line in text.split_inclusive('\n') {
        let (start, end) = (job.text.len(), job.text.len() + line.len());
        let [selected, faulty] = marks.map(|all| {
            all.iter().filter(|it| it.start < end && start < it.end).collect::<Vec<_>>()
        });
        is_in_comment = grammar.scan(line, is_in_comment, |piece, kind| {
            let mut format = TextFormat::simple(
                FontId::monospace(theme::SMALL_TEXT),
                grammar.color(piece, kind, theme),
            );
            let is_in =
                |ranges: &[&Range<usize>]| ranges.iter().any(|it| it.contains(&job.text.len()));
            if is_in(&selected) {
                format.background = theme.accent_wash;
            }
            if is_in(&faulty) {
                format.underline = Stroke::new(1.0, theme.warning);
            }
            job.append(piece, 0.0, format);
        });
    }
    job
}
