//! Modal questions and messages.

use egui::{Align, Id, Key, Layout, Modal, Modifiers, RichText, ScrollArea, Ui};

use super::Next;
use super::choose::Chooser;
use super::work::Work;
use crate::disk::FileError;
use crate::editor::shell::Editor;
use crate::editor::widgets;
use crate::editor::widgets::theme::{self, Theme};

pub(crate) enum Dialog {
    Question(Question),
    File(Box<Chooser>),
    Work(Work),
}

/// Escape, and the button that every question has, leave things as they are.
pub(crate) struct Question {
    title: String,
    text: String,
    /// The first is the one that Enter gives.
    answers: Vec<(&'static str, Next)>,
    dismissal: &'static str,
}

impl Question {
    pub(crate) fn new(title: impl Into<String>, text: impl Into<String>) -> Self {
        Self { title: title.into(), text: text.into(), answers: Vec::new(), dismissal: "Cancel" }
    }

    pub(crate) fn dismissed_by(self, dismissal: &'static str) -> Self {
        Self { dismissal, ..self }
    }

    pub(crate) fn answer(
        mut self,
        title: &'static str,
        next: impl FnOnce(&mut Editor) + 'static,
    ) -> Self {
        self.answers.push((title, Box::new(next)));
        self
    }

    fn show(&mut self, ui: &Ui) -> Outcome {
        modal(ui, &self.title.clone(), |ui| {
            ScrollArea::vertical().max_height(320.0).show(ui, |ui| {
                let text = RichText::new(&self.text).color(Theme::of(ui).muted);
                ui.add(egui::Label::new(text).selectable(true));
            });
            ui.add_space(14.0);
            let buttons = Layout::right_to_left(Align::Center);
            ui.horizontal(|ui| ui.with_layout(buttons, |ui| self.buttons(ui)).inner).inner
        })
    }

    fn buttons(&mut self, ui: &mut Ui) -> Outcome {
        let has_focus = ui.memory(|memory| memory.focused().is_some());
        let enter = !has_focus && ui.input_mut(|it| it.consume_key(Modifiers::NONE, Key::Enter));
        if self.answers.is_empty() {
            let is_read = widgets::primary_button(ui, "OK").clicked() || enter;
            return if is_read { Outcome::Dismissed } else { Outcome::Waiting };
        }
        let mut given = enter.then_some(0);
        for (index, (title, _)) in self.answers.iter().enumerate() {
            let button =
                if index == 0 { widgets::primary_button } else { widgets::outlined_button };
            if button(ui, title).clicked() {
                given = Some(index);
            }
        }
        let is_cancelled = widgets::outlined_button(ui, self.dismissal).clicked();
        match given {
            Some(index) => Outcome::Answered(self.answers.swap_remove(index).1),
            None if is_cancelled => Outcome::Dismissed,
            None => Outcome::Waiting,
        }
    }
}

/// How a dialog stands after a frame.
pub(super) enum Outcome {
    Waiting,
    Dismissed,
    Answered(Next),
}

pub(super) fn modal(ui: &Ui, title: &str, content: impl FnOnce(&mut Ui) -> Outcome) -> Outcome {
    let theme = Theme::of(ui);
    let modal = Modal::new(Id::unique("dialog")).frame(theme.card().inner_margin(22));
    let shown = modal.backdrop_color(theme.backdrop).show(ui, |ui| {
        ui.set_width(440.0);
        ui.label(RichText::new(title).font(theme::strong(15.0)));
        ui.add_space(4.0);
        content(ui)
    });
    let escape = ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::Escape));
    if escape { Outcome::Dismissed } else { shown.inner }
}

impl Editor {
    pub(crate) fn ask(&mut self, question: Question) {
        self.dialogs.push_back(Dialog::Question(question));
        self.context.request_repaint();
    }

    /// Says what failed, with the file, the place in it and the cause.
    pub(crate) fn report(&mut self, title: impl Into<String>, error: &FileError) {
        self.ask(Question::new(title, error.to_string()));
    }

    pub(crate) fn show_dialog(&mut self, ui: &Ui) {
        let outcome = match self.dialogs.front_mut() {
            Some(Dialog::Question(question)) => question.show(ui),
            Some(Dialog::File(chooser)) => chooser.show(ui),
            Some(Dialog::Work(work)) => work.show(ui),
            None => Outcome::Waiting,
        };
        if !matches!(outcome, Outcome::Waiting) {
            self.dialogs.pop_front();
            ui.request_repaint();
        }
        if let Outcome::Answered(next) = outcome {
            next(self);
        }
    }
}
