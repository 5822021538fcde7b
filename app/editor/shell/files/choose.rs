//! Asks for a path: in the desktop's dialog, or in the window where there is none.

use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, TryRecvError};

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditState;
use egui::{Align2, Id, LayerId, Order, Sense, Stroke, Ui};
use egui_file::{FileDialog, State};

use super::dialog::{self, Dialog, Outcome, Question};
use crate::disk;
use crate::editor::shell::Editor;
use crate::editor::shell::desktop::{Choice, FileFilter, FileRequest, Wanted};
use crate::editor::widgets;
use crate::editor::widgets::theme::Theme;

type WithPath = Box<dyn FnOnce(&mut Editor, PathBuf)>;

/// A file dialog that is waiting for its answer.
pub(crate) struct Chooser {
    request: FileRequest,
    answer: Receiver<Choice>,
    in_window: Option<FileDialog>,
    has_focused: bool,
    next: Option<WithPath>,
}

impl Chooser {
    pub(super) fn show(&mut self, ui: &Ui) -> Outcome {
        if self.in_window.is_none() {
            match self.answer.try_recv() {
                Ok(Choice::Picked(path)) => return self.picked(path, false),
                Ok(Choice::Cancelled) => return Outcome::Dismissed,
                Ok(Choice::Unavailable) | Err(TryRecvError::Disconnected) => {}
                Err(TryRecvError::Empty) => return self.wait(ui),
            }
        }
        cover_window(ui);
        let dialog = self.in_window.get_or_insert_with(|| in_window_dialog(&self.request));
        show_with_outlined_buttons(ui, dialog);
        self.has_focused = self.has_focused || focus_name(ui, &self.request.wanted).is_some();
        match (dialog.state(), dialog.path().map(Path::to_owned)) {
            (State::Open, _) => Outcome::Waiting,
            (State::Selected, Some(path)) => self.picked(
                without_doubled_extension(path),
                matches!(self.request.wanted, Wanted::NewFile { .. }),
            ),
            _ => Outcome::Dismissed,
        }
    }

    fn wait(&self, ui: &Ui) -> Outcome {
        dialog::modal(ui, &self.request.title, |ui| {
            ui.weak("Choose in the file dialog.");
            ui.add_space(10.0);
            let is_cancelled = widgets::outlined_button(ui, "Cancel").clicked();
            if is_cancelled { Outcome::Dismissed } else { Outcome::Waiting }
        })
    }

    fn picked(&mut self, path: PathBuf, may_replace_unasked: bool) -> Outcome {
        let Some(next) = self.next.take() else { return Outcome::Dismissed };
        Outcome::Answered(Box::new(move |editor| {
            if may_replace_unasked {
                editor.confirm_replacing(path, next);
            } else {
                next(editor, path);
            }
        }))
    }
}

/// Dims the editor and takes its clicks, since egui_file's window is not modal.
fn cover_window(ui: &Ui) {
    let window = ui.content_rect();
    let area = egui::Area::new(Id::unique("cover")).order(Order::Middle).fixed_pos(window.min);
    let cover = area.show(ui, |ui| {
        ui.painter().rect_filled(window, 0, Theme::of(ui).backdrop);
        ui.allocate_rect(window, Sense::hover());
    });
    ui.move_to_top(cover.response.layer_id);
    ui.set_sublayer(cover.response.layer_id, dialog_layer());
}

/// The field keeps the suggested extension, and the user may type it as well.
fn without_doubled_extension(path: PathBuf) -> PathBuf {
    let shorter = path.with_extension("");
    let is_doubled = path.extension().is_some() && shorter.extension() == path.extension();
    if is_doubled && !path.exists() { shorter } else { path }
}

fn dialog_layer() -> LayerId {
    LayerId::new(Order::Middle, Id::unique("file dialog"))
}

fn show_with_outlined_buttons(ui: &Ui, dialog: &mut FileDialog) {
    let (context, line) = (ui.ctx(), Stroke::new(1.0, Theme::of(ui).line));
    let usual = context.global_style();
    context.global_style_mut(|style| style.visuals.widgets.inactive.bg_stroke = line);
    dialog.show(context);
    context.set_global_style(usual);
}

/// Gives the keyboard to the field for the name, with a suggested one ready to be typed over.
/// egui_file does not tell that field's id, but it is the lowest one.
fn focus_name(ui: &Ui, wanted: &Wanted) -> Option<()> {
    let widgets: Vec<_> =
        ui.ctx().viewport(|it| it.prev_pass.widgets.get_layer(dialog_layer()).copied().collect());
    let fields = widgets.iter().filter(|it| it.enabled && TextEditState::load(ui, it.id).is_some());
    let field = fields.max_by(|one, other| one.rect.top().total_cmp(&other.rect.top()))?.id;
    if let Wanted::NewFile { suggested_name } = wanted {
        let stem = suggested_name.split('.').next()?.chars().count();
        let mut state = TextEditState::default();
        state.cursor.set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(stem))));
        state.store(ui, field);
    }
    ui.memory_mut(|memory| memory.request_focus(field));
    Some(())
}

fn in_window_dialog(request: &FileRequest) -> FileDialog {
    let dialog = match &request.wanted {
        Wanted::ExistingFile => FileDialog::open_file(),
        Wanted::NewFile { .. } => FileDialog::save_file(),
        Wanted::Folder => FileDialog::select_folder(),
    };
    let endings: Vec<String> =
        request.filters.iter().flat_map(|it| &it.extensions).map(|it| format!(".{it}")).collect();
    let is_offered = move |path: &Path| {
        let name = disk::file_name(path).to_lowercase();
        endings.iter().any(|ending| name.ends_with(ending))
    };
    let mut dialog = dialog
        .id(dialog_layer().id)
        .title(&request.title)
        .initial_path(&request.folder)
        .show_files_filter(Box::new(is_offered))
        .show_rename(false)
        .show_new_folder(request.wanted != Wanted::ExistingFile)
        .anchor(Align2::CENTER_CENTER, egui::Vec2::ZERO)
        .default_size([620.0, 400.0]);
    if let Wanted::NewFile { suggested_name } = &request.wanted {
        dialog = dialog.default_filename(suggested_name);
    }
    dialog.open();
    dialog
}

impl Editor {
    /// Asks for a path, starting in the folder of the current document.
    pub(crate) fn choose(
        &mut self,
        title: impl Into<String>,
        wanted: Wanted,
        filters: Vec<FileFilter>,
        next: impl FnOnce(&mut Self, PathBuf) + 'static,
    ) {
        let folder = self.open().folder().map(Path::to_owned);
        let folder = folder.or_else(|| std::env::current_dir().ok()).unwrap_or_default();
        let request = FileRequest { title: title.into(), wanted, folder, filters };
        let (sender, answer) = mpsc::channel();
        let context = self.context.clone();
        let reply = move |choice| {
            // Nobody listens if the user has cancelled in the window meanwhile.
            sender.send(choice).ok();
            context.request_repaint();
        };
        self.desktop.choose(request.clone(), Box::new(reply));
        let chooser = Chooser {
            request,
            answer,
            in_window: None,
            has_focused: false,
            next: Some(Box::new(next)),
        };
        self.dialogs.push_back(Dialog::File(Box::new(chooser)));
    }

    /// Goes on at once if nothing is at `path`, else if the user agrees.
    pub(crate) fn confirm_replacing(
        &mut self,
        path: PathBuf,
        next: impl FnOnce(&mut Self, PathBuf) + 'static,
    ) {
        if !self.desktop.exists(&path) {
            return next(self, path);
        }
        let title = format!("Replace {}?", disk::file_name(&path));
        let question = Question::new(title, format!("{} exists already.", path.display()));
        self.ask(question.answer("Replace", |editor| next(editor, path)));
    }
}
