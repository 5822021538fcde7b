//! Drawing without the pointer.

use egui::{Key, Modifiers};
use harelkit_model::NodeKind;

use super::driver::User;
use super::gestures::two_states;
use super::nodes::selected;

#[test]
fn a_nested_machine_is_drawn_by_keyboard_alone() {
    let mut user = User::new();
    user.press(Key::S);
    user.press(Key::Enter);
    user.enter("Off");
    for (key, name, label) in [(Key::ArrowRight, "On", "push"), (Key::ArrowDown, "Broken", "pop")] {
        user.control(key);
        user.enter(name);
        user.enter(label);
    }
    user.press(Key::T);
    user.key(Modifiers::ALT, Key::ArrowLeft);
    user.press(Key::Enter);
    user.enter("mend");
    user.press(Key::I);
    user.press(Key::Enter);
    user.key(Modifiers::ALT, Key::ArrowRight);
    assert_eq!(selected(&user), ["On"]);
    user.press(Key::S);
    user.key(Modifiers::SHIFT, Key::Enter);
    user.enter("Bright");

    let document = user.document();
    let arrows: Vec<_> =
        document.arrows().filter_map(|it| document.describe(it.id.into())).collect();
    assert_eq!(arrows, ["Off → On", "On → Broken", "Broken → Off", "initial → Off"]);
    assert_eq!(user.node("Bright").parent, Some(user.node("On").id));
    assert_eq!(user.node_of_kind(NodeKind::Initial).bounds.center().y, user.centre("Off").y);
}

#[test]
fn a_connected_state_avoids_a_taken_place_and_escape_takes_it_back() {
    let mut user = User::with_states(&[("Taken", (200.0, 0.0)), ("Idle", (0.0, 0.0))]);
    let before = user.document().clone();
    user.control(Key::ArrowRight);
    assert!(!user.node("State 1").bounds.overlaps(user.node("Taken").bounds));
    user.press(Key::Escape);
    assert_eq!(*user.document(), before);
}

#[test]
fn the_transitions_of_a_state_are_selected_in_turn() {
    let mut user = two_states();
    user.connect("Idle", user.centre("Busy"), "go");
    user.connect("Idle", user.centre("Idle"), "poke");
    user.click(user.centre("Idle"));
    user.key(Modifiers::SHIFT, Key::T);
    user.key(Modifiers::SHIFT, Key::T);
    user.press(Key::Delete);
    assert_eq!(user.last_arrow().label, "go");
}
