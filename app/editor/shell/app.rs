//! The editor's state, and the order of the steps in one frame.

use std::collections::{HashMap, VecDeque};
use std::path::PathBuf;

use egui::{CentralPanel, Frame, Panel, Ui, ViewportCommand};

use super::bars::{self, Notice};
use super::command::{self, Command};
use super::desktop::Desktop;
use super::files::{Changes, Dialog, dialog_icons};
use super::overlays::{self, Picker};
use super::pacing::Pacing;
use super::panes::{self, Panels};
use super::recovery::Recovery;
use crate::editor::views::canvas::Canvas;
use crate::editor::views::outline::OutlineView;
use crate::editor::views::{exports, matrix, problems, simulator};
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::{OpenDocument, Workspace};

/// What opens over the window for a moment, and takes all input while it does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Overlay {
    Commands,
    Search,
    /// The search for the target of a transition.
    Target,
    Shortcuts,
}

/// What the views remember about one document.
#[derive(Default)]
pub(crate) struct DocumentViews {
    pub(crate) outline: OutlineView,
    pub(crate) matrix: matrix::View,
    pub(crate) source: crate::editor::views::source::View,
    pub(crate) previewer: exports::Previewer,
    pub(crate) is_review_dismissed: bool,
}

/// The whole application. It draws into any egui context, with or without a window.
pub struct Editor {
    pub(crate) context: egui::Context,
    pub(crate) desktop: Box<dyn Desktop>,
    pub(crate) workspace: Workspace,
    /// By the serial number of each open document.
    views: HashMap<u64, DocumentViews>,
    pub(crate) canvas: Canvas,
    pub(crate) panels: Panels,
    /// The first is shown, and keeps all input from the rest of the window.
    pub(crate) dialogs: VecDeque<Dialog>,
    pub(crate) overlay: Option<Overlay>,
    /// The list of the overlay.
    pub(crate) picker: Picker,
    pub(crate) changes: Changes,
    pub(crate) recovery: Recovery,
    /// The newest first.
    pub(crate) recent_files: Vec<PathBuf>,
    pub(crate) notice: Option<Notice>,
    window_title: String,
    pacing: Pacing,
}

impl Editor {
    /// An editor with one empty document.
    pub fn new(context: &egui::Context, desktop: Box<dyn Desktop>) -> Self {
        theme::install(context);
        context.add_glyph_rasterizer(dialog_icons::rasterizer());
        Self {
            context: context.clone(),
            desktop,
            workspace: Workspace::default(),
            views: HashMap::new(),
            canvas: Canvas::default(),
            panels: Panels::default(),
            overlay: None,
            picker: Picker::default(),
            changes: Changes::default(),
            recovery: Recovery::default(),
            recent_files: Vec::new(),
            dialogs: VecDeque::new(),
            notice: None,

            window_title: String::new(),
            pacing: Pacing::default(),
        }
    }

    /// The document that is shown.
    pub fn open(&self) -> &OpenDocument {
        self.workspace.open()
    }

    pub fn documents(&self) -> &[OpenDocument] {
        self.workspace.documents()
    }

    pub fn window_title(&self) -> &str {
        &self.window_title
    }

    pub(crate) fn open_mut(&mut self) -> &mut OpenDocument {
        self.workspace.open_mut()
    }

    pub(crate) fn documents_mut(&mut self) -> &mut [OpenDocument] {
        self.workspace.documents_mut()
    }

    /// Says something that needs no answer.
    pub(crate) fn tell(&mut self, text: String) {
        self.notice = Some(Notice::new(text));
        self.context.request_repaint();
    }

    /// A field that has just opened has no focus yet, but the keys are meant for it.
    pub(crate) fn is_typing(&self) -> bool {
        let views = self.views.get(&self.open().serial);
        self.canvas.is_typing() || views.is_some_and(|it| it.matrix.is_typing())
    }

    /// Whether the user is in the middle of something that must not be interrupted.
    pub(crate) fn is_busy(&self) -> bool {
        let is_editing =
            self.canvas.is_dragging() || self.is_typing() || self.workspace.entry.is_some();
        is_editing || self.overlay.is_some() || !self.dialogs.is_empty()
    }

    /// Goes that many tabs to the right, and round at the ends.
    pub(crate) fn cycle_tabs(&mut self, step: isize) {
        let count = self.documents().len().cast_signed();
        self.switch_to((self.current().cast_signed() + step).rem_euclid(count).cast_unsigned());
    }

    pub(crate) fn canvas_and_document(&mut self) -> (&mut Canvas, &mut OpenDocument) {
        (&mut self.canvas, self.workspace.open_mut())
    }

    /// The views of the current document.
    pub(crate) fn views_and_workspace(&mut self) -> (&mut DocumentViews, &mut Workspace) {
        (self.views.entry(self.workspace.open().serial).or_default(), &mut self.workspace)
    }

    pub(crate) fn current(&self) -> usize {
        self.workspace.current()
    }

    pub(crate) fn switch_to(&mut self, index: usize) {
        self.settle();
        self.workspace.switch_to(index);
    }

    /// Shows a document in a new tab, or in place of a blank one.
    pub(crate) fn add_document(&mut self, document: OpenDocument) {
        self.settle();
        self.workspace.add(document);
    }

    pub(crate) fn add_untitled(&mut self) {
        self.add_document(self.workspace.untitled());
    }

    /// Drops the current document without asking.
    pub(crate) fn remove_document(&mut self) {
        self.settle();
        self.workspace.remove_current();
    }

    pub(crate) fn show_overlay(&mut self, overlay: Overlay) {
        (self.overlay, self.picker) = (Some(overlay), Picker::default());
    }

    /// Opens the search for the target of a transition, with the first letters of its name.
    pub(crate) fn ask_for_target(&mut self, letters: String) {
        (self.overlay, self.picker) =
            (Some(Overlay::Target), Picker::with_query(&self.context, letters));
    }

    /// Ends whatever is half done, so that the document has no open gesture.
    pub(crate) fn settle(&mut self) {
        self.workspace.accept_entry(&self.context);
        let (canvas, open) = self.canvas_and_document();
        canvas.settle(open);
        let (views, workspace) = self.views_and_workspace();
        views.matrix.settle(workspace.open_mut());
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
        top.show(ui, |ui| bars::top_bar(ui, self));
        let bottom = Panel::bottom("status bar").frame(bar).exact_size(theme::STATUS_BAR_HEIGHT);
        bottom.show(ui, |ui| bars::status_bar(ui, self));
        panes::show(ui, self);
        if self.panels.problems {
            let panel = Panel::bottom("problems").frame(plain).resizable(true);
            let panel = panel
                .default_size(154.0)
                .size_range(90.0..=(ui.available_height() * 0.7).max(90.0));
            panel.show(ui, |ui| problems::show(ui, &mut self.workspace));
        }
        self.carry_out_commands();
        if panes::is_matrix_expanded(self) {
            CentralPanel::default().frame(plain).show(ui, |ui| panes::matrix_or_welcome(ui, self));
            return;
        }
        CentralPanel::no_frame().show(ui, |ui| {
            let (canvas, open) = self.canvas_and_document();
            let response = canvas.show(ui, open);
            bars::over_canvas(&response, self);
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
            if self.documents().iter().any(OpenDocument::is_modified) {
                context.send_viewport_cmd(ViewportCommand::CancelClose);
                self.dialogs.clear();
                self.quit();
            }
        }
    }

    fn raw_input_hook(&mut self, context: &egui::Context, input: &mut egui::RawInput) {
        if self
            .pacing
            .admit(input, self.is_typing() || self.overlay.is_some() || context.text_edit_focused())
        {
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
        let before = (self.current(), self.open().stamp());
        let documents = self.workspace.documents();
        self.views.retain(|&serial, _| documents.iter().any(|it| it.serial == serial));
        self.workspace.end_entry(ui.ctx());
        if self.dialogs.is_empty() && self.overlay.is_none() {
            for file in ui.input(|input| input.raw.dropped_files.clone()) {
                self.open_file(file.path(), None, None);
            }
            let (views, workspace) = self.views_and_workspace();
            views.matrix.take_keys(ui.ctx(), workspace.open_mut());
            command::read_events(ui, self);
            if let Some(command) = command::pressed(ui, self) {
                self.run(command);
            }
        }
        let is_simulating = self.panels.shows_titled(simulator::TITLE);
        simulator::follow(ui, &mut self.workspace, is_simulating, !self.dialogs.is_empty());
        self.show_panels(ui);
        overlays::show(ui, self);
        self.carry_out_commands();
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
        if before != (self.current(), self.open().stamp()) {
            // Views that came earlier in this frame have shown what is now out of date.
            ui.request_repaint();
        }
    }
}
