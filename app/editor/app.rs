//! The editor's state, and the order of one frame.

use std::collections::VecDeque;
use std::path::PathBuf;

use egui::{CentralPanel, Frame, Panel, Ui, ViewportCommand};
use harelkit_export::{Category, TARGETS, Target};

use super::canvas::Canvas;
use super::chrome::{self, Notice, Overlay};
use super::command::{self, Command};
use super::files::{Changes, Dialog, symbols};
use super::inspector::Entry;
use super::pacing::Pacing;
use super::panes::{self, Panels};
use super::recovery::Recovery;
use super::theme::{self, Theme};
use super::{Desktop, OpenDocument, matrix, problems};

const UNTITLED: &str = "Untitled";

/// The whole application. It draws into any egui context, with or without a window.
pub struct Editor {
    pub(crate) context: egui::Context,
    pub(crate) desktop: Box<dyn Desktop>,
    /// Never empty.
    documents: Vec<OpenDocument>,
    current: usize,
    pub(crate) canvas: Canvas,
    pub(crate) panels: Panels,
    /// The first is shown, and keeps all input from the rest of the window.
    pub(crate) dialogs: VecDeque<Dialog>,
    pub(crate) overlay: Option<Overlay>,
    /// The text being typed into a panel.
    pub(crate) entry: Option<Entry>,
    pub(crate) changes: Changes,
    pub(crate) recovery: Recovery,
    /// The newest first.
    pub(crate) recent_files: Vec<PathBuf>,
    pub(crate) notice: Option<Notice>,
    /// What the export button writes for a document without saved exports: the target last used.
    pub(crate) export_target: &'static Target,
    window_title: String,
    pacing: Pacing,
}

impl Editor {
    /// An editor with one empty document.
    pub fn new(context: &egui::Context, desktop: Box<dyn Desktop>) -> Self {
        theme::install(context);
        context.add_glyph_rasterizer(symbols::rasterizer());
        let first_language = TARGETS.iter().find(|target| target.category == Category::Code);
        Self {
            context: context.clone(),
            desktop,
            documents: vec![OpenDocument::blank(UNTITLED)],
            current: 0,
            canvas: Canvas::default(),
            panels: Panels::default(),
            overlay: None,
            entry: None,
            changes: Changes::default(),
            recovery: Recovery::default(),
            recent_files: Vec::new(),
            dialogs: VecDeque::new(),
            notice: None,
            export_target: first_language.unwrap_or(&TARGETS[0]),
            window_title: String::new(),
            pacing: Pacing::default(),
        }
    }

    /// The document that is shown.
    pub fn open(&self) -> &OpenDocument {
        &self.documents[self.current]
    }

    pub fn documents(&self) -> &[OpenDocument] {
        &self.documents
    }

    pub fn window_title(&self) -> &str {
        &self.window_title
    }

    pub(crate) fn open_mut(&mut self) -> &mut OpenDocument {
        &mut self.documents[self.current]
    }

    pub(crate) fn documents_mut(&mut self) -> &mut [OpenDocument] {
        &mut self.documents
    }

    /// Says something that needs no answer.
    pub(crate) fn tell(&mut self, text: String) {
        self.notice = Some(Notice::new(text));
        self.context.request_repaint();
    }

    /// A field that has just opened has no focus yet, but the keys are meant for it.
    pub(crate) fn is_typing(&self) -> bool {
        self.canvas.is_typing() || self.open().matrix_view.is_typing()
    }

    /// Whether the user is in the middle of something that must not be interrupted.
    pub(crate) fn is_busy(&self) -> bool {
        let is_editing = self.canvas.is_dragging() || self.is_typing() || self.entry.is_some();
        is_editing || self.overlay.is_some() || !self.dialogs.is_empty()
    }

    /// Goes that many tabs to the right, and round at the ends.
    pub(crate) fn cycle_tabs(&mut self, step: isize) {
        let count = self.documents.len().cast_signed();
        self.switch_to((self.current.cast_signed() + step).rem_euclid(count).cast_unsigned());
    }

    pub(crate) fn canvas_and_document(&mut self) -> (&mut Canvas, &mut OpenDocument) {
        (&mut self.canvas, &mut self.documents[self.current])
    }

    pub(crate) fn current(&self) -> usize {
        self.current
    }

    pub(crate) fn switch_to(&mut self, index: usize) {
        self.settle();
        self.current = index;
    }

    /// Shows a document in a new tab, or in place of a blank one.
    pub(crate) fn add_document(&mut self, document: OpenDocument) {
        self.settle();
        if self.open().is_blank() {
            *self.open_mut() = document;
        } else {
            self.documents.push(document);
            self.current = self.documents.len() - 1;
        }
    }

    pub(crate) fn add_untitled(&mut self) {
        let is_taken =
            |title: &String| self.documents.iter().any(|it| it.title() == *title && !it.is_blank());
        let numbered = (2..).map(|number| format!("{UNTITLED} {number}"));
        let title = [UNTITLED.to_owned()].into_iter().chain(numbered).find(|it| !is_taken(it));
        self.add_document(OpenDocument::blank(&title.unwrap_or_default()));
    }

    /// Drops the current document without asking.
    pub(crate) fn remove_document(&mut self) {
        self.settle();
        self.documents.remove(self.current);
        if self.documents.is_empty() {
            self.documents.push(OpenDocument::blank(UNTITLED));
        }
        self.current = self.current.min(self.documents.len() - 1);
    }

    /// Ends whatever is half done, so that the document has no open gesture.
    pub(crate) fn settle(&mut self) {
        self.accept_entry();
        let (canvas, open) = self.canvas_and_document();
        canvas.settle(open);
        matrix::settle(open);
    }

    pub(crate) fn run(&mut self, command: &Command) {
        self.settle();
        if command.is_enabled(self) {
            command.run(self);
        }
        self.context.request_repaint();
    }

    fn show_panels(&mut self, ui: &mut Ui) {
        let theme = Theme::of(ui);
        let plain = Frame::new().fill(theme.surface);
        let bar = plain.inner_margin(egui::Margin::symmetric(8, 0));
        let top = Panel::top("top bar").frame(bar).exact_size(theme::TOP_BAR_HEIGHT);
        top.show(ui, |ui| chrome::top_bar(ui, self));
        let bottom = Panel::bottom("status bar").frame(bar).exact_size(theme::STATUS_BAR_HEIGHT);
        bottom.show(ui, |ui| chrome::status_bar(ui, self));
        panes::show(ui, self);
        if self.panels.problems {
            let panel = Panel::bottom("problems").frame(plain).resizable(true);
            let panel = panel
                .default_size(154.0)
                .size_range(90.0..=(ui.available_height() * 0.7).max(90.0));
            let open = &mut self.documents[self.current];
            panel.show(ui, |ui| problems::show(ui, open, &mut self.panels.problems));
        }
        CentralPanel::no_frame().show(ui, |ui| {
            let (canvas, open) = self.canvas_and_document();
            let response = canvas.show(ui, open);
            chrome::over_canvas(&response, self);
        });
    }

    fn update_window_title(&mut self) {
        let mark = if self.open().is_modified() { "*" } else { "" };
        let title = format!("{mark}{} - Harelkit", self.open().title());
        if title != self.window_title {
            self.context.send_viewport_cmd(ViewportCommand::Title(title.clone()));
            self.window_title = title;
        }
    }
}

impl eframe::App for Editor {
    /// Runs even while the window is hidden, from where it can be closed too.
    fn logic(&mut self, context: &egui::Context, _frame: &mut eframe::Frame) {
        if context.input(|input| input.viewport().close_requested()) {
            self.settle();
            self.overlay = None;
            self.look_at_files();
            if self.documents.iter().any(OpenDocument::is_modified) {
                context.send_viewport_cmd(ViewportCommand::CancelClose);
                self.dialogs.clear();
                self.quit();
            }
        }
    }

    fn raw_input_hook(&mut self, context: &egui::Context, input: &mut egui::RawInput) {
        if self.pacing.admit(input, self.is_typing() || context.text_edit_focused()) {
            context.request_repaint();
        }
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        self.store_preferences(storage);
    }

    fn auto_save_interval(&self) -> std::time::Duration {
        std::time::Duration::from_secs(5)
    }

    fn on_exit(&mut self, _graphics: Option<&eframe::glow::Context>) {
        self.update_drafts(true);
        // Waits for the last draft to be written or removed.
        self.recovery = Recovery::default();
    }

    fn ui(&mut self, ui: &mut Ui, _frame: &mut eframe::Frame) {
        let before = (self.current, self.open().stamp());
        self.end_entry(ui);
        if self.dialogs.is_empty() && self.overlay.is_none() {
            for file in ui.input(|input| input.raw.dropped_files.clone()) {
                self.open_file(file.path(), None, None);
            }
            matrix::take_keys(ui.ctx(), self.open_mut());
            command::read_events(ui, self);
            if let Some(command) = command::pressed(ui, self) {
                self.run(command);
            }
        }
        super::simulator::follow(ui, self);
        self.show_panels(ui);
        chrome::overlay(ui, self);
        self.show_dialog(ui);
        self.follow_disk();
        self.keep_drafts();
        if let Some(error) = self.open_mut().take_refusal() {
            self.notice = Some(Notice::new(format!("That edit was not made: {error}.")));
        }
        self.update_window_title();
        if self.open().is_analysing() {
            ui.request_repaint_after(std::time::Duration::from_millis(20));
        }
        if before != (self.current, self.open().stamp()) {
            // Views that came earlier in this frame have shown what is now out of date.
            ui.request_repaint();
        }
    }
}
