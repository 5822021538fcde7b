//! The text field for a cell's content or a name, with completions for target states.

use std::ops::Range;

use egui::text::{CCursor, CCursorRange};
use egui::{
    Area, Context, Event, Id, Key, KeyboardShortcut, Modifiers, Order, Pos2, RichText, TextEdit, Ui,
};
use harelkit_model::matrix::{self, Address, Entry, EntryError, Targets};
use harelkit_model::rename::{self, Symbol};
use harelkit_model::{NodeId, NodeKind, fold_space};

use super::change;
use super::table::Table;
use super::view::{Awaited, View, grid_id};
use crate::editor::widgets::ListRow;
use crate::editor::widgets::theme::{self, Theme};
use crate::editor::workspace::OpenDocument;

const WIDTH: f32 = 280.0;
const MAX_OFFERS: usize = 7;

pub(super) enum Subject {
    Cells(Vec<Address>, Targets),
    /// With its parent.
    NewState(Option<NodeId>),
    NewEvent,
    State(NodeId),
    Event(String),
}

pub(super) struct Typing {
    subject: Subject,
    text: String,
    /// The offer that the arrow keys have picked.
    picked: Option<usize>,
    must_place_caret: bool,
    error: Option<String>,
}

/// The keys that end the typing or pick an offer, and that the field does not see.
pub(super) fn is_own_key(event: &Event) -> bool {
    let Event::Key { key, modifiers, .. } = event else { return false };
    matches!(key, Key::Escape | Key::Tab | Key::ArrowUp | Key::ArrowDown)
        || *key == Key::Enter && !modifiers.shift
}

impl Typing {
    pub(super) fn new(subject: Subject, text: String) -> Self {
        Self { subject, text, picked: None, must_place_caret: true, error: None }
    }

    /// The name of the target on the last line, unless that has gone on to its actions.
    fn target_span(&self) -> Option<Range<usize>> {
        let line = self.text.rsplit('\n').next()?.trim_start();
        let rest = if line.starts_with('[') {
            line.split_once("] ").or(line.rsplit_once(']'))?.1
        } else {
            line
        };
        let name = rest.trim_start_matches([' ', '→', '-', '>']);
        (!name.starts_with('/') && !name.contains(" /"))
            .then(|| self.text.len() - name.len()..self.text.len())
    }

    fn offers(&self, open: &OpenDocument) -> Vec<String> {
        let (Subject::Cells(_, targets), Some(span)) = (&self.subject, self.target_span()) else {
            return Vec::new();
        };
        let typed = self.text[span].trim().to_lowercase();
        let can_be_entered = |id: NodeId| {
            open.document()
                .node(id)
                .is_some_and(|it| !matches!(it.kind, NodeKind::Initial | NodeKind::Region))
        };
        let names = targets.all().filter(|it| can_be_entered(it.0)).map(|it| it.1);
        let mut fitting: Vec<_> =
            names.filter_map(|it| Some((it.to_lowercase().find(&typed)?, it))).collect();
        fitting.sort_by_key(|(at, name)| (*at > 0, name.len() != typed.len()));
        fitting.iter().take(MAX_OFFERS).map(|it| it.1.to_owned()).collect()
    }

    fn complete(&mut self, name: &str) {
        if let Some(span) = self.target_span() {
            self.text.replace_range(span, name);
            (self.picked, self.must_place_caret) = (None, true);
        }
    }

    fn title(&self) -> &'static str {
        match self.subject {
            Subject::Cells(..) => "[guard] Target / actions",
            Subject::NewState(_) => "Name of the new state",
            Subject::NewEvent => "Name of the new event",
            Subject::State(_) => "New name of the state",
            Subject::Event(_) => "New name of the event",
        }
    }

    fn advice(&self, open: &OpenDocument) -> String {
        let Subject::Cells(_, targets) = &self.subject else { return format!("{}.", self.title()) };
        match Entry::parse(&self.text, targets, open.document().settings().notation) {
            _ if self.picked.is_some() => {
                "Enter takes this target. Tab takes it and goes on.".to_owned()
            }
            Err(EntryError::UnknownTarget(name)) if self.offers(open).is_empty() => {
                format!("Enter adds the state {name}.")
            }
            Err(EntryError::UnknownTarget(name)) => {
                format!("Tab completes. Enter adds the state {name}.")
            }
            _ => format!("{}. Shift+Enter adds a case.", self.title()),
        }
    }

    /// Makes the edit as one undo step, and says what the cursor is to go to.
    fn accept(&self, open: &mut OpenDocument) -> Result<Option<Awaited>, String> {
        let name = fold_space(&self.text);
        let is_event = |name: &str| matrix::has_event(open.document(), open.machine(), name);
        match &self.subject {
            Subject::Cells(cells, targets) => {
                fill(open, cells, targets, &self.text).map_err(|error| {
                    open.abort();
                    format!("Not changed: {error}.")
                })?
            }
            _ if name.is_empty() => {}
            Subject::Event(old) if *old == name => {}
            Subject::NewEvent | Subject::Event(_) if is_event(&name) => {
                return Err(format!("There is an event {name} already."));
            }
            Subject::NewState(parent) => {
                let state = change::add_state(
                    open,
                    parent.filter(|&it| open.document().node(it).is_some()),
                    &name,
                );
                open.commit("Add State");
                open.reveal(state.into());
                return Ok(Some(Awaited::State(state)));
            }
            Subject::NewEvent => {
                // Declared events come first, so the others are declared too and keep their rows.
                let events = [change::shown_events(open), vec![name.clone()]].concat();
                open.perform("Add Event", [matrix::declare(open.document(), &events)]);
                return Ok(Some(Awaited::Event(name)));
            }
            Subject::State(node) => change::rename_state(open, *node, name),
            Subject::Event(old) => open
                .perform("Rename Event", rename::edits(open.document(), Symbol::Event, old, &name)),
        }
        Ok(None)
    }
}

/// Gives cells a text. A target that does not exist is added beside the first cell's state.
fn fill(
    open: &mut OpenDocument,
    cells: &[Address],
    targets: &Targets,
    text: &str,
) -> Result<(), EntryError> {
    let notation = open.document().settings().notation;
    let parent =
        cells.iter().find_map(|it| open.document().node(it.state)).and_then(|it| it.parent);
    let (mut added, mut parsed) = (Vec::new(), Entry::parse(text, targets, notation));
    while let Err(EntryError::UnknownTarget(name)) = &parsed
        && !added.contains(name)
    {
        change::add_state(open, parent, name);
        added.push(name.clone());
        parsed = Entry::parse(text, &Targets::new(open.document(), open.machine()), notation);
    }
    let entry = parsed?;
    let cells: Vec<_> = cells.iter().map(|cell| (cell.clone(), entry.clone())).collect();
    change::write(open, &cells)?;
    open.commit("Edit Cells");
    if !added.is_empty() {
        open.fit();
    }
    Ok(())
}

impl View {
    /// Keeps what has been typed. If that fails, the field stays open and says why.
    pub(super) fn accept_typing(&mut self, open: &mut OpenDocument) -> bool {
        let Some(mut typing) = self.typing.take() else { return true };
        match typing.accept(open) {
            Ok(awaited) => self.awaited = awaited,
            Err(error) => {
                typing.error = Some(error);
                self.typing = Some(typing);
            }
        }
        self.agree(open);
        !self.is_typing()
    }

    /// Ends the typing, whether or not its text can be kept.
    pub(crate) fn settle(&mut self, open: &mut OpenDocument) {
        if !self.accept_typing(open) {
            self.complaint = self.typing.take().and_then(|typing| typing.error);
        }
    }

    pub(super) fn steer_typing(
        &mut self,
        event: &Event,
        context: &Context,
        table: &Table,
        open: &mut OpenDocument,
    ) {
        let (Some(typing), &Event::Key { key, .. }) = (&mut self.typing, event) else { return };
        let (offers, is_cell) = (typing.offers(open), matches!(typing.subject, Subject::Cells(..)));
        let is_unfinished = |name: &&String| {
            !typing.text.trim().is_empty() && !typing.text.ends_with(name.as_str())
        };
        let picked = typing.picked.and_then(|it| offers.get(it));
        match key {
            Key::Escape => self.typing = None,
            Key::ArrowDown => {
                typing.picked =
                    Some(typing.picked.map_or(0, |it| it + 1)).filter(|&it| it < offers.len())
            }
            Key::ArrowUp => typing.picked = typing.picked.unwrap_or(offers.len()).checked_sub(1),
            Key::Tab if let Some(name) = picked.or(offers.first().filter(is_unfinished)) => {
                typing.complete(name)
            }
            _ => {
                picked.into_iter().for_each(|name| typing.complete(name));
                if self.accept_typing(open) && is_cell {
                    self.step(
                        isize::from(key == Key::Tab),
                        isize::from(key == Key::Enter),
                        false,
                        table,
                    );
                }
            }
        }
        if !self.is_typing() {
            context.memory_mut(|memory| memory.request_focus(grid_id()));
        }
    }

    /// Shows the field with its top left at `at`.
    pub(super) fn show_typing(&mut self, ui: &Ui, at: Pos2, open: &mut OpenDocument) {
        let Some(typing) = &mut self.typing else { return };
        let (theme, is_new) = (Theme::of(ui), typing.must_place_caret);
        let area = Area::new(Id::unique("matrix field"))
            .order(Order::Foreground)
            .fixed_pos(at)
            .fade_in(false);
        let card = area.show(ui.ctx(), |ui| {
            theme.card().inner_margin(6).show(ui, |ui| {
                ui.set_width(WIDTH);
                field(ui, typing);
                let (text, color) = typing
                    .error
                    .clone()
                    .map_or_else(|| (typing.advice(open), theme.muted), |it| (it, theme.danger));
                ui.label(RichText::new(text).size(theme::SMALL_TEXT).color(color));
                ui.spacing_mut().item_spacing.y = 0.0;
                let offer = |(index, name): (usize, &String)| {
                    let mut row = ListRow::new(name, "");
                    row.is_current = typing.picked == Some(index);
                    row.show(ui).clicked().then(|| name.clone())
                };
                typing
                    .offers(open)
                    .iter()
                    .enumerate()
                    .filter_map(offer)
                    .fold(None, |_, it| Some(it))
            })
        });
        let pressed = ui.input(|it| it.pointer.interact_pos().filter(|_| it.pointer.any_pressed()));
        if let Some(name) = card.inner.inner {
            typing.complete(&name);
            self.accept_typing(open);
            ui.memory_mut(|memory| memory.request_focus(grid_id()));
        } else if !is_new && pressed.is_some_and(|at| !card.response.rect.contains(at)) {
            self.settle(open);
        }
    }
}

fn field(ui: &mut Ui, typing: &mut Typing) {
    let (id, title) = (grid_id().with("field"), typing.title());
    if typing.must_place_caret {
        // A name is replaced by what is typed, and a cell's text is added to.
        let end = typing.text.chars().count();
        let start = if matches!(typing.subject, Subject::Cells(..)) { end } else { 0 };
        let mut state = egui::text_edit::TextEditState::default();
        state
            .cursor
            .set_char_range(Some(CCursorRange::two(CCursor::new(start), CCursor::new(end))));
        state.store(ui.ctx(), id);
        typing.must_place_caret = false;
    }
    if !ui.memory(|memory| memory.has_focus(id)) {
        ui.memory_mut(|memory| memory.request_focus(id));
    }
    let edit = TextEdit::multiline(&mut typing.text)
        .id(id)
        .desired_rows(1)
        .desired_width(WIDTH)
        .lock_focus(true);
    let edit = edit.return_key(KeyboardShortcut::new(Modifiers::SHIFT, Key::Enter));
    if ui.add(edit).accessible_name(title).changed() {
        (typing.picked, typing.error) = (None, None);
    }
}
