//! Spreads input that piled up during a slow frame over the frames that follow.
//!
//! A view sees a frame's input all at once, without its order. Enter followed by Escape would
//! cancel the text, and a drag that starts and ends in one frame would be missed. So a frame gets
//! at most one decisive event (a command key, a pointer button or a clipboard action), and the rest
//! wait.

use std::collections::VecDeque;

use egui::{Event, Key, RawInput};

#[derive(Default)]
pub(crate) struct Pacing {
    /// Each with the time at which it came, so that a double click stays one.
    waiting: VecDeque<(Event, Option<f64>)>,
}

impl Pacing {
    /// Leaves in `input` what this frame is to see, and tells whether more is waiting.
    pub(crate) fn admit(&mut self, input: &mut RawInput, is_typing: bool) -> bool {
        let now = input.time;
        self.waiting.extend(input.events.drain(..).map(|event| (event, now)));
        let count = share(self.waiting.iter().map(|it| &it.0), is_typing);
        for (event, time) in self.waiting.drain(..count) {
            input.events.push(event);
            input.time = time;
        }
        !self.waiting.is_empty()
    }
}

/// How many of the events belong in one frame. At least one, if there are any.
fn share<'a>(events: impl Iterator<Item = &'a Event>, is_typing: bool) -> usize {
    let (mut has_moved, mut has_typed) = (false, false);
    let mut decisive: Option<&Event> = None;
    let belongs = |&event: &&'a Event| {
        if let Some(first) = decisive {
            let is_part = continues(first, event);
            if matches!(event, Event::PointerButton { .. }) {
                decisive = Some(event);
            }
            return is_part;
        }
        if decides(event, is_typing) {
            decisive = Some(event);
            let ends_drag =
                has_moved && matches!(event, Event::PointerButton { pressed: false, .. });
            return !has_typed && !ends_drag;
        }
        has_moved |= matches!(event, Event::PointerMoved(_));
        has_typed |= matches!(event, Event::Text(_));
        true
    };
    events.take_while(belongs).count()
}

fn decides(event: &Event, is_typing: bool) -> bool {
    match event {
        Event::Key { key, pressed: true, modifiers, .. } => {
            !is_typing || modifiers.command || matches!(key, Key::Enter | Key::Escape | Key::Tab)
        }
        Event::PointerButton { .. } | Event::Cut | Event::Copy | Event::Paste(_) => true,
        _ => false,
    }
}

/// Whether `next` belongs in the same frame as `first`: a key's text and repeats, which must not
/// queue up, or the release of a pressed button.
fn continues(first: &Event, next: &Event) -> bool {
    match (first, next) {
        (Event::Key { .. }, Event::Text(_)) => true,
        (Event::Key { key, .. }, Event::Key { key: again, pressed: true, .. }) => key == again,
        (Event::PointerButton { pressed: true, .. }, Event::PointerButton { pressed, .. }) => {
            !pressed
        }
        _ => false,
    }
}
