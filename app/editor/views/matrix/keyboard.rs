//! Spreadsheet-style keyboard handling. While the matrix has the focus, it gets these keys before
//! any command does.

use egui::{Context, Event, FocusDirection, Key, Modifiers};

use super::action::{ACTIONS, Action, Binding};
use super::clipboard;
use super::table::{Spot, Table};
use super::view::{View, grid_id};
use crate::editor::workspace::OpenDocument;

const PAGE: isize = 10;

impl View {
    /// Acts on one key a frame, so that each finds the table that the one before has left.
    pub(crate) fn take_keys(&mut self, context: &Context, open: &mut OpenDocument) {
        let is_ours = self.is_typing() || context.memory(|memory| memory.has_focus(grid_id()));
        let mut events = std::mem::take(&mut self.deferred);
        let Some(table) = self.shown().filter(|_| is_ours && !egui::Popup::is_any_open(context))
        else {
            return;
        };
        events.append(&mut context.input_mut(|input| std::mem::take(&mut input.events)));
        context.memory_mut(|memory| memory.move_focus(FocusDirection::None));
        // A mark needs the chart, and waits for it unless a click is about to move the cursor.
        let is_clicking = events.iter().any(|it| matches!(it, Event::PointerButton { .. }));
        let marks_wait = open.is_analysing() && !is_clicking && !self.is_typing();
        let is_early = |event: &Event| {
            marks_wait && matches!(action_of(event), Some(Action::Mark(_) | Action::AddLikely))
        };
        let (mut passed, mut must_wait, mut has_typed) = (Vec::new(), false, false);
        for event in events {
            let is_key = matches!(
                event,
                Event::Key { pressed: true, .. }
                    | Event::Text(_)
                    | Event::Copy
                    | Event::Cut
                    | Event::Paste(_)
            );
            if !is_key {
                passed.push(event);
            } else if must_wait
                || is_early(&event)
                || has_typed && super::typing::is_own_key(&event)
            {
                must_wait = true;
                self.deferred.push(event);
            } else if self.is_typing() && super::typing::is_own_key(&event) {
                self.steer_typing(&event, context, &table, open);
                must_wait = true;
            } else if !self.is_typing() && self.take(&event, context, &table, open) {
                must_wait = true;
            } else {
                has_typed = self.is_typing();
                passed.push(event);
            }
        }
        context.input_mut(|input| input.events = passed);
        if must_wait {
            context.request_repaint();
        }
    }

    fn take(
        &mut self,
        event: &Event,
        context: &Context,
        table: &Table,
        open: &mut OpenDocument,
    ) -> bool {
        if let Some(action) = action_of(event) {
            self.perform(action, context, table, open);
            return true;
        }
        match event {
            Event::Paste(text) => {
                self.complaint = clipboard::paste(text, self, table, open)
                    .err()
                    .map(|it| format!("Not pasted: {it}."));
            }
            Event::Text(text) if text.trim().is_empty() => {}
            Event::Text(text) => self.start_editing(Some(text), table, open),
            &Event::Key { key, modifiers, .. } => {
                return self.navigate(key, modifiers, table, open);
            }
            _ => return false,
        }
        true
    }

    fn navigate(
        &mut self,
        key: Key,
        modifiers: Modifiers,
        table: &Table,
        open: &mut OpenDocument,
    ) -> bool {
        let (far, last) = (isize::MAX, table.last());
        let stride = if modifiers.command { far } else { 1 };
        let (right, down) = match key {
            Key::ArrowLeft => (-stride, 0),
            Key::ArrowRight => (stride, 0),
            Key::ArrowUp => (0, -stride),
            Key::ArrowDown => (0, stride),
            Key::Tab if !modifiers.command => (if modifiers.shift { -1 } else { 1 }, 0),
            Key::PageUp => (0, -PAGE),
            Key::PageDown => (0, PAGE),
            Key::Home => (-far, if modifiers.command { -far } else { 0 }),
            Key::End => (far, if modifiers.command { far } else { 0 }),
            Key::A if modifiers.command => {
                self.select(Spot::default(), last);
                return true;
            }
            Key::Space if modifiers.command || modifiers.shift => {
                if modifiers.command == self.is_transposed {
                    self.select(
                        Spot { lane: 0, ..self.cursor },
                        Spot { lane: last.lane, ..self.anchor },
                    );
                } else {
                    self.select(
                        Spot { event: 0, ..self.cursor },
                        Spot { event: last.event, ..self.anchor },
                    );
                }
                return true;
            }
            _ => return false,
        };
        self.step(right, down, modifiers.shift && key != Key::Tab, table);
        self.reveal(table, open);
        true
    }

    pub(super) fn step(&mut self, right: isize, down: isize, extends: bool, table: &Table) {
        let (lanes, events) = if self.is_transposed { (down, right) } else { (right, down) };
        let event = self.cursor.event.saturating_add_signed(events).min(table.last().event);
        let lane = self.cursor.lane.saturating_add_signed(lanes).min(table.last().lane);
        self.go_to(Spot { event, lane }, extends);
    }
}

fn action_of(event: &Event) -> Option<Action> {
    let is_bound = |binding: Binding| match (binding, event) {
        (Binding::Keys(wanted, bound), Event::Key { key, modifiers, .. }) => {
            *key == bound && modifiers.matches_exact(wanted)
        }
        (Binding::Typed(bound), Event::Text(text)) => bound == text,
        _ => false,
    };
    let listed = ACTIONS.iter().copied().flatten().find(|it| is_bound(it.2)).map(|it| it.0);
    listed.or(match event {
        Event::Key { key: Key::Plus, modifiers, .. } if modifiers.command => Some(Action::ZoomIn),
        Event::Cut => Some(Action::Cut),
        Event::Copy => Some(Action::Copy),
        Event::Key { key: Key::F2, .. } => Some(Action::Edit),
        Event::Key { key: Key::Backspace, .. } => Some(Action::Clear),
        _ => None,
    })
}
