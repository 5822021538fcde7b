//! Each gesture of the canvas, judged by what it leaves in the document.

use egui::Key;
use harelkit_model::{ArrowKind, NodeKind};
use kurbo::{Point, Vec2};

use super::driver::User;

pub(super) fn two_states() -> User {
    User::with_states(&[("Idle", (-200.0, 0.0)), ("Busy", (150.0, 0.0))])
}

/// `Inner` in `Outer`, and `Other` beside them.
pub(super) fn nested_states() -> User {
    let states = [("Outer", (-200.0, 0.0)), ("Inner", (0.0, -200.0)), ("Other", (200.0, 0.0))];
    let mut user = User::with_states(&states);
    user.drag(user.centre("Inner"), user.centre("Outer"));
    user.press(Key::Escape);
    user
}

#[test]
fn a_double_click_makes_a_state_with_its_name_ready_to_type() {
    let mut user = User::new();
    user.in_one_step(|user| user.add_state("Idle", (41.0, -62.0)));
    assert_eq!(user.centre("Idle"), Point::new(40.0, -60.0));
}

#[test]
fn two_quick_clicks_apart_are_no_double_click() {
    let mut user = User::new();
    for at in [(0.0, 0.0), (200.0, 0.0)] {
        user.move_to(at);
        user.button(egui::PointerButton::Primary, true);
        user.button(egui::PointerButton::Primary, false);
    }
    assert_eq!(user.document().nodes().len(), 0);
}

#[test]
fn a_state_is_renamed_in_place_and_grows_to_fit() {
    let mut user = two_states();
    let (before, name) = (user.node("Idle"), "Waiting for the first packet");
    user.in_one_step(|user| {
        user.double_click(user.centre("Idle"));
        user.enter(name);
    });
    assert_eq!(user.node(name).id, before.id);
    assert!(user.node(name).bounds.width() > 150.0);
}

#[test]
fn a_click_outside_keeps_what_was_typed_and_escape_does_not() {
    let mut user = two_states();
    user.double_click(user.centre("Idle"));
    user.write("Ready");
    user.click((0.0, 200.0));
    user.double_click(user.centre("Ready"));
    user.write("Wrong");
    user.press(Key::Escape);
    assert_eq!(user.document().nodes().map(|it| &it.name).collect::<Vec<_>>(), ["Ready", "Busy"]);
}

#[test]
fn a_body_takes_several_lines() {
    let mut user = two_states();
    user.in_one_step(|user| {
        user.right_click(user.centre("Idle"));
        user.choose("Edit Body");
        user.enter("entry / beep");
        user.write("ignore stop");
        user.control(Key::Enter);
    });
    assert_eq!(user.node("Idle").body, "entry / beep\nignore stop");
    assert!(user.node("Idle").bounds.height() > user.node("Busy").bounds.height());
}

#[test]
fn a_drag_moves_a_state() {
    let mut user = two_states();
    user.in_one_step(|user| user.drag(user.centre("Idle"), (-120.0, 150.0)));
    assert_eq!(user.centre("Idle"), Point::new(-120.0, 150.0));
}

#[test]
fn a_drag_moves_the_whole_selection() {
    let mut user = two_states();
    user.control(Key::A);
    user.drag(user.centre("Idle"), (-200.0, 100.0));
    assert_eq!(user.centre("Busy"), Point::new(150.0, 100.0));
}

#[test]
fn a_corner_resizes_a_state_and_it_grows_back_around_a_child_that_it_cuts() {
    let mut user = nested_states();
    let before = user.node("Outer").bounds;
    let corner = Point::new(before.x1, before.y1);
    user.click(user.header("Outer"));
    user.in_one_step(|user| user.drag(corner, corner + Vec2::new(80.0, 60.0)));
    assert_eq!(user.node("Outer").bounds, before.union_pt(corner + Vec2::new(80.0, 60.0)));
    user.drag(corner + Vec2::new(80.0, 60.0), user.centre("Inner"));
    assert_eq!(user.node("Outer").bounds, before);
}

#[test]
fn a_state_is_dragged_into_another_and_out_again() {
    let mut user = two_states();
    user.in_one_step(|user| user.drag(user.centre("Busy"), user.centre("Idle")));
    assert_eq!(user.node("Busy").parent, Some(user.node("Idle").id));
    assert!(user.node("Idle").bounds.contains_rect(user.node("Busy").bounds.inset(10.0)));
    user.in_one_step(|user| user.drag(user.centre("Busy"), (150.0, 100.0)));
    assert_eq!(user.node("Busy").parent, None);
}

#[test]
fn a_group_carries_its_children_and_cannot_be_dropped_into_them() {
    let mut user = nested_states();
    let (inner, by) = (user.centre("Inner"), Vec2::new(40.0, 50.0));
    user.drag(user.header("Outer"), user.header("Outer") + by);
    assert_eq!(user.centre("Inner"), inner + by);
    assert_eq!(user.node("Outer").parent, None);
}

#[test]
fn a_growing_parent_pushes_its_neighbour_aside() {
    let states = [("Outer", (0.0, 0.0)), ("Near", (110.0, 0.0)), ("Inner", (0.0, -200.0))];
    let mut user = User::with_states(&states);
    user.drag(user.centre("Inner"), (30.0, 0.0));
    assert!(user.node("Outer").bounds.x1 < user.node("Near").bounds.x0);
}

#[test]
fn a_double_click_in_a_roomy_state_nests_the_new_one() {
    let mut user = User::with_states(&[("Outer", (0.0, 0.0))]);
    user.drag((44.0, 20.0), (300.0, 200.0));
    user.add_state("Inner", (60.0, 150.0));
    assert_eq!(user.node("Inner").parent, Some(user.node("Outer").id));
}

#[test]
fn deleting_a_group_takes_its_children_and_their_arrows() {
    let mut user = nested_states();
    user.connect("Other", user.centre("Inner"), "go");
    user.click(user.header("Outer"));
    user.in_one_step(|user| user.press(Key::Delete));
    assert_eq!((user.document().nodes().len(), user.document().arrows().len()), (1, 0));
}

#[test]
fn the_toolbar_places_each_pseudostate() {
    let mut user = User::new();
    let tools = [
        ("Initial", NodeKind::Initial, -200.0),
        ("Final", NodeKind::Final, -100.0),
        ("Choice", NodeKind::Choice, 0.0),
        ("History", NodeKind::ShallowHistory, 100.0),
        ("Deep History", NodeKind::DeepHistory, 200.0),
    ];
    for (tool, kind, x) in tools {
        user.in_one_step(|user| user.place(tool, (x, 0.0)));
        assert_eq!(user.node_of_kind(kind).bounds.center(), Point::new(x, 0.0));
    }
    user.click((0.0, 200.0));
    assert_eq!(user.document().nodes().len(), tools.len(), "a tool places one node");
}

#[test]
fn a_handle_drags_out_a_transition_with_its_label_ready_to_type() {
    let mut user = two_states();
    user.in_one_step(|user| user.connect("Idle", user.centre("Busy"), "go [ready] / beep"));
    let arrow = user.last_arrow();
    assert_eq!((arrow.source, arrow.target), (user.node("Idle").id, user.node("Busy").id));
    assert_eq!(arrow.label, "go [ready] / beep");
    user.in_one_step(|user| {
        user.double_click((-120.0, 0.0));
        user.enter("start");
    });
    assert_eq!(user.last_arrow().label, "start");
}

#[test]
fn a_transition_dropped_on_its_source_is_a_loop() {
    let mut user = two_states();
    user.connect("Idle", user.centre("Idle"), "poke");
    assert_eq!(user.last_arrow().source, user.last_arrow().target);
}

#[test]
fn a_transition_dropped_on_free_space_makes_its_target() {
    let mut user = two_states();
    user.in_one_step(|user| {
        user.connect("Idle", Point::new(0.0, 200.0), "Asleep");
        user.enter("sleep");
    });
    let arrow = user.last_arrow();
    assert_eq!((arrow.target, arrow.label.as_str()), (user.node("Asleep").id, "sleep"));
}

#[test]
fn a_transition_to_a_child_can_be_made_local() {
    let mut user = nested_states();
    user.connect("Outer", user.centre("Inner"), "reset");
    user.in_one_step(|user| {
        user.choose("Edit");
        user.choose("Local Transition");
    });
    assert_eq!(user.last_arrow().kind, ArrowKind::Local);
}

#[test]
fn escape_leaves_nothing_of_a_gesture() {
    let mut user = two_states();
    let before = user.document().clone();
    let drags = [
        (Point::new(194.0, 20.0), Point::new(300.0, 100.0)),
        (user.centre("Idle"), user.centre("Busy")),
        (user.handle(&user.node("Idle")), user.centre("Busy")),
    ];
    for (from, to) in drags {
        user.hold(from, to);
        user.press(Key::Escape);
        user.move_to(to + Vec2::new(10.0, 0.0));
        user.release();
        assert_eq!(*user.document(), before);
    }
    user.double_click((0.0, 200.0));
    user.press(Key::Escape);
    user.choose("Final");
    user.press(Key::Escape);
    user.click((0.0, 200.0));
    assert_eq!(*user.document(), before);
    user.control(Key::Z);
    assert_eq!(user.document().nodes().len(), 1, "the last step is still the second state");
}

#[test]
fn an_idle_editor_asks_for_no_repaint() {
    let mut user = two_states();
    user.move_to(user.centre("Idle"));
    user.window.run_steps(100);
    let output = user.window.output().viewport_output.values().next().unwrap();
    assert_eq!(output.repaint_delay, std::time::Duration::MAX);
}
