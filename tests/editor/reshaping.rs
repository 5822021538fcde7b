//! Reshaping a machine that is drawn already.

use egui::{Key, Modifiers};
use harelkit_diagram::{Routes, finds_own_way};
use harelkit_model::NodeKind;

use super::driver::User;
use super::panels::opened;

const WASH: &str = "@startuml
[*] --> Run
state Run {
  [*] --> Fill
  Fill --> Wash : full
  Wash --> Spin : clean
}
Fill --> Idle : cancel
Wash --> Idle : cancel
@enduml";

fn arrows(user: &User) -> Vec<String> {
    let document = user.document();
    let line = |it: &harelkit_model::Arrow| {
        format!("{} {} {}", document[it.source].title(), it.label, document[it.target].title())
    };
    document.arrows().map(line).collect()
}

fn command(user: &mut User, title: &str) {
    user.control(Key::K);
    user.enter(title);
}

fn select_last_arrow(user: &mut User) {
    user.click(Routes::new(user.document())[user.last_arrow().id].label.center());
}

#[test]
fn a_state_is_dropped_into_an_arrow_and_taken_out_again() {
    let mut user =
        User::with_states(&[("A", (-250.0, 0.0)), ("B", (250.0, 0.0)), ("C", (0.0, 150.0))]);
    user.connect("A", user.centre("B"), "go");
    user.drag(user.centre("C"), (0.0, 0.0));
    user.enter("on");
    assert_eq!(arrows(&user), ["A go C", "C on B"]);
    user.click(user.centre("C"));
    user.in_one_step(|user| user.key(Modifiers::SHIFT, Key::Delete));
    assert_eq!(arrows(&user), ["A go B"]);
}

#[test]
fn after_t_the_letters_find_the_target() {
    let mut user = User::with_states(&[("Idle", (-250.0, 0.0)), ("Spin", (250.0, 0.0))]);
    user.click(user.centre("Idle"));
    user.press(Key::T);
    user.write("s");
    user.enter("pi");
    user.enter("start");
    assert_eq!(
        (arrows(&user), user.document().nodes().len()),
        (vec!["Idle start Spin".to_owned()], 2)
    );
}

#[test]
fn make_initial_moves_the_one_dot_and_the_inspector_agrees() {
    let mut user = opened("wash.puml", WASH);
    user.control(Key::I);
    user.click(user.centre("Wash"));
    assert!(!user.sees("Yes, as the initial state"));
    user.in_one_step(|user| user.key(Modifiers::SHIFT, Key::I));
    assert_eq!(arrows(&user)[1], "initial  Wash");
    assert_eq!(user.document().nodes().filter(|it| it.kind == NodeKind::Initial).count(), 2);
    assert!(user.sees("Yes, as the initial state"));
}

#[test]
fn a_lift_that_would_change_the_behaviour_asks_and_a_push_is_confirmed() {
    let mut user = opened("wash.puml", WASH);
    select_last_arrow(&mut user);
    command(&mut user, "lift to parent");
    assert!(user.sees("it would be in “Idle” instead of “Run/Spin”"));
    user.choose("Change It");
    assert_eq!(arrows(&user)[4..], ["Run cancel Idle"]);
    select_last_arrow(&mut user);
    command(&mut user, "push down");
    assert_eq!(arrows(&user)[4..], ["Fill cancel Idle", "Wash cancel Idle", "Spin cancel Idle"]);
    assert!(user.sees("The behaviour is the same in every run."));
}

#[test]
fn tidy_arrows_moves_no_state() {
    let mut user = User::with_states(&[("A", (-250.0, 0.0)), ("B", (250.0, 0.0))]);
    user.connect("A", user.centre("B"), "go");
    user.drag((120.0, 0.0), (120.0, 140.0));
    assert!(!finds_own_way(&user.last_arrow()));
    let nodes: Vec<_> = user.document().nodes().cloned().collect();
    user.press(Key::Escape);
    user.in_one_step(|user| user.key(Modifiers::SHIFT, Key::L));
    assert!(finds_own_way(&user.last_arrow()) && user.document().nodes().eq(&nodes));
}

#[test]
fn the_simulator_and_the_inspector_are_open_together() {
    let mut user = opened("wash.puml", WASH);
    user.click(user.centre("Idle"));
    user.control(Key::I);
    user.press(Key::F5);
    assert!(user.sees("Step 1: start") && user.has_field_with("Idle"));
}

#[test]
fn find_goes_to_the_label_of_a_long_arrow_at_a_readable_zoom() {
    let node = |name, x: i32| {
        format!(
            "[[node]]\nid = '{name}'\nname = '{name}'\n[layout.nodes.{name}]\nbox = [{x}, 0, {}, 40]\n",
            x + 90
        )
    };
    let text = format!(
        "format = 1\n{}{}[[arrow]]\nid = 'e'\nfrom = 'A'\nto = 'B'\nlabel = 'far'",
        node("A", 0),
        node("B", 9000)
    );
    let mut user = opened("far.harel", &text);
    user.control(Key::F);
    user.enter("far");
    let (camera, label) =
        (user.open().camera, Routes::new(user.document())[user.last_arrow().id].label);
    assert!(camera.zoom() > 0.6 && camera.viewport().contains_rect(camera.project_rect(label)));
}
