//! Input that comes faster than frames, and commands on many groups at once.

use std::fmt::Write;

use eframe::App;
use egui::{Event, Key, Modifiers, PointerButton, Pos2, RawInput};
use harelkit_model::Node;

use super::driver::User;
use super::gestures::two_states;
use super::panels::opened;

/// Hands over all the events before one frame, and lets every frame take a second.
fn at_once(user: &mut User, events: Vec<Event>) {
    let (context, mut events) = (user.window.ctx.clone(), Some(events));
    let start = context.time();
    for second in 1..20 {
        let (events, time) = (events.take().unwrap_or_default(), Some(start + f64::from(second)));
        let mut input = RawInput { events, time, ..RawInput::default() };
        user.window.state_mut().raw_input_hook(&context, &mut input);
        user.window.input_mut().events = input.events;
        user.window.input_mut().time = input.time;
        user.window.step();
    }
}

fn button(pos: Pos2, pressed: bool) -> Event {
    let (button, modifiers) = (PointerButton::Primary, Modifiers::NONE);
    Event::PointerButton { pos, button, pressed, modifiers }
}

fn key(key: Key) -> Event {
    Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers: Modifiers::NONE }
}

#[test]
fn a_state_is_added_and_named_within_one_slow_frame() {
    let mut user = User::new();
    let at = user.on_screen((0.0, 0.0));
    let mut events = vec![Event::PointerMoved(at)];
    events.extend([true, false, true, false].map(|pressed| button(at, pressed)));
    events.extend([Event::Text("Idle".to_owned()), key(Key::Enter), key(Key::Escape)]);
    at_once(&mut user, events);
    assert_eq!(user.centre("Idle"), (0.0, 0.0).into());
}

#[test]
fn a_drag_within_one_slow_frame_is_a_drag() {
    let mut user = two_states();
    let goal = user.centre("Idle") + (0.0, 200.0);
    let (from, to) = (user.on_screen(user.centre("Idle")), user.on_screen(goal));
    let moved = Event::PointerMoved;
    at_once(&mut user, vec![moved(from), button(from, true), moved(to), button(to, false)]);
    assert_eq!(user.centre("Idle"), goal);
}

/// Twelve groups in a group, each with two states.
fn many_groups() -> User {
    let mut text = "@startuml\nstate All {\n".to_owned();
    for n in 0..12 {
        writeln!(text, "state G{n} {{\nA{n} --> B{n}\n}}").unwrap();
    }
    opened("many.puml", &(text + "}\n@enduml\n"))
}

fn select_each(user: &mut User, place: impl Fn(&User, usize) -> kurbo::Point) {
    user.press(Key::Escape);
    for n in 0..12 {
        user.holding(Modifiers::SHIFT, |user| user.click(place(user, n)));
    }
}

fn assert_tidy(user: &User) {
    let nodes: Vec<&Node> = user.document().nodes().collect();
    for node in &nodes {
        assert!(node.folded.is_none());
        let parent = node.parent.map(|id| &user.document()[id]);
        assert!(parent.is_none_or(|it| it.bounds.contains_rect(node.bounds)), "{}", node.name);
        let mut siblings = nodes.iter().filter(|it| it.parent == node.parent && it.id != node.id);
        assert!(siblings.all(|it| !it.bounds.overlaps(node.bounds)), "{}", node.name);
    }
}

#[test]
fn many_groups_unfold_where_they_were_or_make_room() {
    let mut user = many_groups();
    let before = user.document().clone();
    select_each(&mut user, |user, n| user.header(&format!("G{n}")));
    user.press(Key::OpenBracket);
    assert_eq!(user.document().nodes().filter(|it| it.folded.is_some()).count(), 12);
    user.press(Key::CloseBracket);
    assert_eq!(*user.document(), before);
    user.press(Key::OpenBracket);
    user.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::L);
    user.in_one_step(|user| user.press(Key::CloseBracket));
    assert_tidy(&user);
}

#[test]
fn many_parents_grow_without_covering_each_other() {
    let mut user = many_groups();
    let width = user.node("G0").bounds.width();
    select_each(&mut user, |user, n| user.centre(&format!("B{n}")));
    for _ in 0..15 {
        user.key(Modifiers::SHIFT, Key::ArrowRight);
    }
    assert!(user.node("G0").bounds.width() > width + 100.0);
    assert_tidy(&user);
}
