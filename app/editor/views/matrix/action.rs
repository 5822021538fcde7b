//! What can be done to the selected cells, from a key or a menu.

use egui::{Button, Context, Key, KeyboardShortcut, Modifiers, Ui};
use harelkit_model::chart::Decision;
use harelkit_model::matrix::{self, Entry, Targets};
use harelkit_model::{Edit, Matrix, NodeId};

use super::cell::Cell;
use super::table::Table;
use super::typing::{Subject, Typing};
use super::view::{View, grid_id};
use super::{change, clipboard};
use crate::editor::widgets;
use crate::editor::workspace::OpenDocument;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Action {
    Edit,
    Mark(Decision),
    Clear,
    Cut,
    Copy,
    Paste,
    AddState,
    AddInnerState,
    AddEvent,
    RenameState,
    RenameEvent,
    DeleteState,
    DeleteEvent,
    StartHere,
    NextGap,
    PreviousGap,
    Fold,
    Unfold,
    Transpose,
    /// Between the overview and full cells.
    SwitchZoom,
    ZoomIn,
    ZoomOut,
    FillWindow,
    FollowSelection,
    ListGaps,
    HideDecisions,
    IgnoreUndefined,
    IgnoreUnranked,
    /// Adds the likely transition of the cursor's cell.
    AddLikely,
    /// Loads the run that reaches the cursor's gap into the simulator.
    ShowRun,
    /// These hold a place among the suspects, or among the blocks.
    ShowSuspect(usize),
    FixSuspect(usize),
    IgnoreSuspect(usize),
    IgnoreBlock(usize),
}

#[derive(Clone, Copy)]
pub(super) enum Binding {
    Keys(Modifiers, Key),
    /// Whichever keys give this character.
    Typed(&'static str),
    /// The desktop reports these keys as an event of their own.
    Shown(Modifiers, Key),
    Unbound,
}

use Binding::{Keys, Shown, Typed, Unbound};

const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

const ZOOM_STEP: f32 = 0.25;

/// The sections of the menu.
pub(super) const ACTIONS: &[&[(Action, &str, Binding)]] = &[
    &[
        (Action::Edit, "Edit Cell", Keys(Modifiers::NONE, Key::Enter)),
        (Action::Mark(Decision::Ignore), "Mark Ignored", Typed("-")),
        (Action::Mark(Decision::Forbid), "Mark Forbidden", Typed("!")),
        (Action::Mark(Decision::Defer), "Mark Deferred", Typed("~")),
        (Action::Clear, "Clear", Keys(Modifiers::NONE, Key::Delete)),
        (Action::Cut, "Cut Cells", Shown(CTRL, Key::X)),
        (Action::Copy, "Copy Cells", Shown(CTRL, Key::C)),
        (Action::Paste, "Paste Cells", Shown(CTRL, Key::V)),
    ],
    &[
        (Action::AddState, "Add State", Keys(CTRL, Key::Enter)),
        (Action::AddInnerState, "Add State Inside", Keys(Modifiers::ALT, Key::Enter)),
        (Action::AddEvent, "Add Event", Keys(CTRL_SHIFT, Key::Enter)),
        (Action::RenameState, "Rename State", Keys(Modifiers::SHIFT, Key::F2)),
        (Action::RenameEvent, "Rename Event", Keys(CTRL, Key::F2)),
        (Action::DeleteState, "Delete State", Unbound),
        (Action::DeleteEvent, "Delete Event", Unbound),
        (Action::StartHere, "Make Initial", Unbound),
    ],
    &[
        (Action::NextGap, "Next Undefined Cell", Keys(Modifiers::NONE, Key::F8)),
        (Action::PreviousGap, "Previous Undefined Cell", Keys(Modifiers::SHIFT, Key::F8)),
        (Action::AddLikely, "Add the Likely Transition", Typed("+")),
        (Action::ListGaps, "List What to Decide", Keys(CTRL, Key::F8)),
        (Action::IgnoreUnranked, "Ignore All Unranked Cells", Unbound),
        (Action::IgnoreUndefined, "Ignore All Undefined Cells", Unbound),
        (Action::HideDecisions, "Hide or Show Decisions in the Drawing", Unbound),
    ],
    &[
        (Action::Fold, "Fold Enclosing State", Keys(Modifiers::ALT, Key::ArrowLeft)),
        (Action::Unfold, "Unfold State", Keys(Modifiers::ALT, Key::ArrowRight)),
        (Action::Transpose, "Transpose", Keys(CTRL, Key::T)),
        (Action::SwitchZoom, "Overview or Full Cells", Keys(CTRL_SHIFT, Key::T)),
        (Action::ZoomIn, "Larger Cells", Keys(CTRL, Key::Equals)),
        (Action::ZoomOut, "Smaller Cells", Keys(CTRL, Key::Minus)),
        (Action::FollowSelection, "Narrow to the Selection", Unbound),
        (Action::FillWindow, "Matrix in the Whole Window", Unbound),
    ],
];

impl Binding {
    fn text(self, ui: &Ui) -> String {
        match self {
            Keys(modifiers, key) | Shown(modifiers, key) => {
                widgets::keys(ui, &KeyboardShortcut::new(modifiers, key))
            }
            Typed(text) => text.to_owned(),
            Unbound => String::new(),
        }
    }
}

/// The actions that need no selected cell, with their titles.
pub(crate) fn without_cursor() -> impl Iterator<Item = (Action, &'static str)> {
    use Action::*;
    let all = ACTIONS.iter().copied().flatten().map(|it| (it.0, it.1));
    all.filter(|it| {
        matches!(
            it.0,
            AddEvent
                | IgnoreUndefined
                | IgnoreUnranked
                | HideDecisions
                | Transpose
                | SwitchZoom
                | FollowSelection
                | FillWindow
        )
    })
}

/// Each action that has keys, with those.
pub(crate) fn keys(ui: &Ui) -> impl Iterator<Item = (&'static str, String)> {
    ACTIONS.iter().copied().flatten().map(|it| (it.1, it.2.text(ui))).filter(|it| !it.1.is_empty())
}

pub(super) fn menu(ui: &mut Ui) -> Option<Action> {
    let mut chosen = None;
    for (index, section) in ACTIONS.iter().enumerate() {
        if index > 0 {
            ui.separator();
        }
        for &(action, title, binding) in *section {
            let keys = binding.text(ui);
            if ui.add(Button::new(title).shortcut_text(keys)).accessible_name(title).clicked() {
                chosen = Some(action);
                ui.close();
            }
        }
    }
    chosen
}

impl View {
    pub(super) fn perform(
        &mut self,
        action: Action,
        context: &Context,
        table: &Table,
        open: &mut OpenDocument,
    ) {
        context.memory_mut(|memory| memory.request_focus(grid_id()));
        context.request_repaint();
        self.complaint = None;
        let state = self.composite.or(table.node(self.cursor.lane));
        let state = state.filter(|&it| open.document().node(it).is_some());
        match action {
            Action::Edit => self.start_editing(None, table, open),
            Action::Mark(_) | Action::Clear | Action::IgnoreUndefined => {
                self.decide(action, table, open)
            }
            Action::Copy => context.copy_text(clipboard::copy(self, table, open)),
            Action::Cut => {
                self.perform(Action::Copy, context, table, open);
                self.decide(Action::Clear, table, open);
            }
            Action::Paste => context.send_viewport_cmd(egui::ViewportCommand::RequestPaste),
            Action::DeleteState | Action::DeleteEvent if !self.has_cursor => {
                self.complaint = Some("Click a cell or a header first.".to_owned());
            }
            Action::DeleteState => state.into_iter().for_each(|it| change::delete_state(open, it)),
            Action::DeleteEvent if self.cursor.event < table.rows.len() => {
                let result = change::delete_event(open, table.event(self.cursor.event));
                self.complaint = result.err().map(|error| format!("Not changed: {error}."));
            }
            Action::SwitchZoom => self.zoom = f32::from(self.zoom < 1.0),
            Action::ZoomIn => self.zoom = (self.zoom + ZOOM_STEP).min(1.0),
            Action::ZoomOut => self.zoom = (self.zoom - ZOOM_STEP).max(0.0),
            Action::FillWindow => self.fills_window ^= true,
            Action::ListGaps => self.lists_gaps ^= true,
            Action::FollowSelection => {
                self.follows_selection ^= true;
                self.narrow_to_selection(open);
            }
            Action::HideDecisions => change::switch_decisions(open),
            Action::ShowSuspect(index) => self.show_suspect(index, open),
            Action::AddLikely => match table.suspect_at(self.cursor) {
                Some(index) => self.decide_gap(Action::FixSuspect(index), table, open),
                None => {
                    self.complaint = Some("Only a ranked cell has a likely transition.".to_owned())
                }
            },
            Action::FixSuspect(_)
            | Action::IgnoreSuspect(_)
            | Action::IgnoreBlock(_)
            | Action::IgnoreUnranked => self.decide_gap(action, table, open),
            Action::ShowRun => {
                self.wanted_run = Cell::new(table, self.cursor)
                    .combination()
                    .and_then(|it| it.run())
                    .map(<[_]>::to_vec)
            }
            Action::AddState => {
                let beside = state.filter(|_| self.has_cursor).map(|it| open.document()[it].parent);
                self.ask(Subject::NewState(beside.unwrap_or(open.machine())), "");
            }
            Action::AddInnerState => self.ask(Subject::NewState(state.or(open.machine())), ""),
            Action::AddEvent => self.ask(Subject::NewEvent, ""),
            Action::RenameState => {
                state
                    .into_iter()
                    .for_each(|it| self.ask(Subject::State(it), &open.document()[it].title()));
            }
            Action::RenameEvent if self.cursor.event < table.rows.len() => {
                let name = table.event(self.cursor.event);
                self.ask(Subject::Event(name.to_owned()), name);
            }
            Action::StartHere => state.into_iter().for_each(|it| change::start_in(open, it)),
            Action::NextGap | Action::PreviousGap => {
                self.jump(action == Action::PreviousGap, table, open)
            }
            Action::Fold => {
                let around = table
                    .lanes
                    .get(self.cursor.lane)
                    .into_iter()
                    .flat_map(|it| table.chart.lineage(it.state).skip(1));
                self.narrowing.folded.extend(
                    around
                        .map(|it| &table.chart[it])
                        .find(|it| !it.name.is_empty())
                        .and_then(|it| it.node),
                );
            }
            Action::Unfold => self.narrowing.folded.retain(|&it: &NodeId| Some(it) != state),
            Action::Transpose => {
                (self.is_transposed, self.must_scroll) = (!self.is_transposed, true)
            }
            Action::RenameEvent | Action::DeleteEvent => {}
        }
    }

    fn ask(&mut self, subject: Subject, text: &str) {
        self.typing = Some(Typing::new(subject, text.to_owned()));
    }

    /// Opens the selected cells with the first letters typed, or else with what the cursor's holds.
    pub(super) fn start_editing(
        &mut self,
        typed: Option<&str>,
        table: &Table,
        open: &OpenDocument,
    ) {
        let cells = self.addresses(table, Table::node);
        let Some(first) = cells.first() else {
            let hint = match table.eventless_at(self.cursor.event) {
                Some(_) => "Timers and automatic transitions are edited on the canvas.",
                None => "This state only waits at a join. Its cells can be marked with - or !.",
            };
            return self.complaint = (!table.is_empty()).then(|| hint.to_owned());
        };
        let shown =
            table.address(self.cursor).filter(|it| cells.contains(it)).unwrap_or(first.clone());
        let targets = Targets::new(open.document(), open.machine());
        let written = || matrix::read(open.document(), &[shown])[0].text(&targets);
        let text = typed.map_or_else(written, str::to_owned);
        self.ask(Subject::Cells(cells, targets), &text);
        self.must_scroll = true;
    }

    /// The table only says which cells are meant. What they hold is read from the document.
    fn decide(&mut self, action: Action, table: &Table, open: &mut OpenDocument) {
        let node = if action == Action::Clear { Table::node } else { Table::node_to_mark };
        let cells = self.addresses(table, node);
        let apply = |open: &mut OpenDocument, edits: Vec<Edit>| {
            let has_changed = !edits.is_empty();
            change::apply(open, edits);
            has_changed
        };
        let (title, has_changed, otherwise) = match action {
            Action::Mark(refusal) => (
                "Mark Cells",
                matrix::mark(open.document(), &open.chart(), &cells, refusal)
                    .map(|it| apply(open, it)),
                "Nothing is open here. Clear a cell first to replace its transitions.",
            ),
            Action::IgnoreUndefined => {
                let chart = open.chart();
                let edits = matrix::ignore_undefined(open.document(), &chart, &Matrix::new(&chart));
                ("Ignore Undefined Cells", edits.map(|it| apply(open, it)), "No cell is undefined.")
            }
            _ => {
                let cells: Vec<_> = cells.into_iter().map(|it| (it, Entry::default())).collect();
                let hint =
                    "Nothing is written here. What a cell inherits is cleared where it comes from.";
                ("Clear Cells", change::write(open, &cells), hint)
            }
        };
        open.commit(title);
        self.complaint = match has_changed {
            Ok(has_changed) => (!has_changed).then(|| otherwise.to_owned()),
            Err(error) => Some(format!("Not changed: {error}.")),
        };
        self.agree(open);
    }

    fn jump(&mut self, is_backwards: bool, table: &Table, open: &mut OpenDocument) {
        self.lists_gaps = false;
        match self.next_gap(table, is_backwards) {
            Some(spot) => {
                self.go_to(spot, false);
                self.reveal(table, open);
            }
            None => self.complaint = Some("Every cell in view is decided.".to_owned()),
        }
    }
}
