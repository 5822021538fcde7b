//! The panels beside the canvas. Each place shows one at a time, so more of them take no more room.

mod welcome;

use std::collections::HashMap;

use egui::{Frame, Key, Modifiers, Panel, Ui};
use serde::{Deserialize, Serialize};

use super::Editor;
use crate::editor::views::{exports, inspector, matrix, review, simulator, source};
use crate::editor::widgets::theme::Theme;

/// The canvas keeps at least this width, as long as the window allows.
const CANVAS_WIDTH: f32 = 380.0;
const NARROWEST: f32 = 220.0;
const MATRIX: &str = "Matrix";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    /// Between that and the canvas.
    InnerLeft,
    Right,
}

/// A row of [`PANES`], from which its menu item, shortcut and switch in the top bar derive.
pub(crate) struct Pane {
    pub(crate) title: &'static str,
    pub(crate) side: Side,
    pub(crate) shortcut: (Modifiers, Key),
    /// Its first width, from that of the window.
    width: fn(f32) -> f32,
    show: fn(&mut Ui, &mut Editor),
}

const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

pub(crate) static PANES: &[Pane] = &[
    Pane {
        title: "Outline",
        side: Side::Left,
        shortcut: (CTRL_SHIFT, Key::O),
        width: |_| 240.0,
        show: |ui, editor| {
            let (views, workspace) = editor.views_and_workspace();
            views.outline.show(ui, workspace.open_mut());
        },
    },
    Pane {
        title: "Machine",
        side: Side::Left,
        shortcut: (CTRL_SHIFT, Key::M),
        width: |_| 300.0,
        show: |ui, editor| inspector::machine(ui, &mut editor.workspace),
    },
    Pane {
        title: simulator::TITLE,
        side: Side::Left,
        shortcut: (Modifiers::NONE, Key::F5),
        width: |_| 300.0,
        show: |ui, editor| simulator::show(ui, &mut editor.workspace),
    },
    Pane {
        title: "Inspector",
        side: Side::InnerLeft,
        shortcut: (Modifiers::COMMAND, Key::I),
        width: |_| 300.0,
        show: |ui, editor| inspector::selection(ui, &mut editor.workspace),
    },
    Pane {
        title: MATRIX,
        side: Side::Right,
        shortcut: (Modifiers::NONE, Key::M),
        width: |window| window * 0.36,
        show: matrix_or_welcome,
    },
    Pane {
        title: source::TITLE,
        side: Side::Right,
        shortcut: (Modifiers::COMMAND, Key::U),
        width: |window| window * 0.36,
        show: |ui, editor| {
            let (views, workspace) = editor.views_and_workspace();
            views.source.show(ui, workspace.open_mut());
        },
    },
    Pane {
        title: review::TITLE,
        side: Side::Right,
        shortcut: (CTRL_SHIFT, Key::U),
        width: |window| window * 0.36,
        show: |ui, editor| review::show(ui, editor.open_mut()),
    },
    Pane {
        title: exports::TITLE,
        side: Side::Right,
        shortcut: (CTRL_SHIFT, Key::E),
        width: |window| window * 0.42,
        show: |ui, editor| {
            let patience = editor.desktop.patience();
            let (views, workspace) = editor.views_and_workspace();
            exports::show(ui, workspace, &mut views.previewer, patience);
        },
    },
];

/// A blank document has no matrix, and its canvas stays free to draw on.
pub(crate) fn matrix_or_welcome(ui: &mut Ui, editor: &mut Editor) {
    let (views, workspace) = editor.views_and_workspace();
    if workspace.open().is_blank() && !views.matrix.is_wanted {
        welcome::show(ui, editor);
    } else {
        views.matrix.show(ui, workspace.open_mut());
        if let Some(steps) = views.matrix.wanted_run.take() {
            views.matrix.fills_window = false;
            editor.show_run(steps);
        }
    }
}

/// Whether the matrix takes the place of the canvas.
pub(crate) fn is_matrix_expanded(editor: &mut Editor) -> bool {
    editor.panels.shows_titled(MATRIX) && editor.views_and_workspace().0.matrix.fills_window
}

/// Shows the matrix, and gives it the keyboard.
pub(crate) fn work_in_matrix(editor: &mut Editor) {
    editor.panels.show_titled(MATRIX);
    let context = editor.context.clone();
    editor.views_and_workspace().0.matrix.focus(&context);
}

pub(crate) fn act_in_matrix(editor: &mut Editor, action: matrix::Action) {
    work_in_matrix(editor);
    let context = editor.context.clone();
    let (views, workspace) = editor.views_and_workspace();
    views.matrix.perform_now(action, &context, workspace.open_mut());
}

/// Which panels are open.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Panels {
    /// The title of the pane on each [`Side`].
    shown: [Option<String>; 3],
    /// By title.
    #[serde(default)]
    widths: HashMap<String, Width>,
    pub(crate) problems: bool,
}

/// Lets a panel that was squeezed widen again.
#[derive(Clone, Copy, Serialize, Deserialize)]
struct Width {
    wanted: f32,
    /// The most that it could have in the last frame.
    allowed: f32,
}

impl Default for Panels {
    fn default() -> Self {
        Self {
            shown: [None, None, Some(MATRIX.to_owned())],
            widths: HashMap::new(),
            problems: false,
        }
    }
}

impl Panels {
    pub(crate) fn shows(&self, pane: &Pane) -> bool {
        self.shown[pane.side as usize].as_deref() == Some(pane.title)
    }

    pub(crate) fn shows_titled(&self, title: &str) -> bool {
        self.shown.iter().flatten().any(|it| it == title)
    }

    pub(crate) fn show_titled(&mut self, title: &str) {
        if let Some(pane) = PANES.iter().find(|it| it.title == title && !self.shows(it)) {
            self.toggle(pane);
        }
    }

    pub(crate) fn toggle(&mut self, pane: &Pane) {
        self.shown[pane.side as usize] = (!self.shows(pane)).then(|| pane.title.to_owned());
    }
}

pub(crate) fn show(ui: &mut Ui, editor: &mut Editor) {
    let window = ui.available_width();
    for pane in PANES {
        if !editor.panels.shows(pane) || pane.title == MATRIX && is_matrix_expanded(editor) {
            continue;
        }
        let panel = match pane.side {
            Side::Left | Side::InnerLeft => Panel::left(pane.title),
            Side::Right => Panel::right(pane.title),
        };
        let widest = (ui.available_width() - CANVAS_WIDTH).max(NARROWEST);
        let panel = panel.frame(Frame::new().fill(Theme::of(ui).surface)).resizable(true);
        let usual = (pane.width)(window);
        let needed =
            (pane.title == MATRIX).then(|| editor.views_and_workspace().0.matrix.needed_width());
        let allowed = needed.flatten().map_or(widest, |it| it.clamp(NARROWEST, widest));
        let last = editor.panels.widths.get(pane.title).copied();
        let mut wanted = last.map_or(usual, |it| it.wanted);
        let widens = last.is_some_and(|it| it.wanted > it.allowed && allowed > it.allowed);
        let least = if widens { wanted.min(allowed) } else { NARROWEST };
        let before = ui.available_width();
        panel
            .default_size(usual)
            .size_range(least..=allowed)
            .show(ui, |ui| (pane.show)(ui, editor));
        let taken = before - ui.available_width();
        if taken < allowed - 2.0 || wanted < allowed {
            wanted = taken;
        }
        editor.panels.widths.insert(pane.title.to_owned(), Width { wanted, allowed });
    }
}
