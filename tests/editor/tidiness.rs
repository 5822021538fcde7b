//! A drawing stays readable through edits that are about something else.

use egui::Key;
use harelkit_diagram::{Routes, Scene, Theme};
use kurbo::{Point, Vec2};

use super::driver::User;
use super::panels::opened;

/// A group with a state in it, and two states at its left.
fn drawn(arrows: &str) -> User {
    let node = |id: &str, bounds: &str| format!("[[node]]\nid = '{id}'\nname = '{id}'\n{bounds}\n");
    let nodes = [
        node("Group", ""),
        node("Inner", "parent = 'Group'"),
        node("Upper", ""),
        node("Lower", ""),
    ];
    let layout = "[layout.nodes]\nGroup.box = [300, 0, 600, 300]\nInner.box = [400, 80, 500, 120]\n\
                  Upper.box = [0, 80, 100, 120]\nLower.box = [0, 220, 100, 260]\n";
    opened("drawn.harel", &format!("format = 1\n{}{arrows}\n{layout}", nodes.concat()))
}

fn arrow(source: &str, target: &str, route: &str) -> String {
    format!(
        "[[arrow]]\nid = 'e'\nfrom = '{source}'\nto = '{target}'\nlabel = 'go'\n[layout.arrows.e]\n{route}"
    )
}

fn track(user: &User, index: usize) -> Vec<Point> {
    let document = user.document();
    Routes::new(document).track(document, document.arrows().nth(index).unwrap()).points().to_vec()
}

#[test]
fn a_level_arrow_stays_level_when_its_group_grows() {
    let mut user = drawn(&arrow("Upper", "Group", "route.target-offset = { x = 0, y = -50 }"));
    let before = track(&user, 0);
    user.click(user.header("Group"));
    user.drag((520.0, 300.0), (520.0, 400.0));
    assert_eq!(user.node("Group").bounds.y1, 400.0);
    assert_eq!(track(&user, 0), before);
}

#[test]
fn a_right_angle_follows_its_state() {
    let mut user = drawn(&arrow("Lower", "Inner", "route.bends = [{ x = 450, y = 240 }]"));
    user.drag(user.centre("Lower"), user.centre("Lower") + Vec2::new(-40.0, 30.0));
    assert_eq!(user.last_arrow().route.bends, [Point::new(450.0, user.centre("Lower").y)]);
    assert_ne!(user.centre("Lower").y, 240.0);
}

#[test]
fn an_arrow_from_a_group_keeps_off_one_into_it() {
    let mut user = drawn("");
    user.connect("Upper", user.centre("Inner"), "in");
    user.connect("Group", user.centre("Upper"), "out");
    assert!((track(&user, 0)[0].y - track(&user, 1)[0].y).abs() > 10.0);
}

#[test]
fn a_group_that_is_dropped_half_over_a_state_slides_clear() {
    let mut user = drawn("");
    user.drag(user.header("Group"), user.header("Group") + Vec2::new(-250.0, 0.0));
    let group = user.node("Group").bounds;
    assert!(group.x0 < 200.0 && !group.overlaps(user.node("Upper").bounds));
    assert_eq!(user.node("Upper").parent, None);
}

#[test]
fn a_loop_stands_at_its_handle_and_a_long_label_clear_of_its_states() {
    let mut user = User::with_states(&[("Idle", (0.0, 0.0)), ("Busy", (-200.0, 0.0))]);
    user.connect("Idle", user.centre("Idle"), "again");
    assert!(track(&user, 0).iter().all(|it| it.x >= user.node("Idle").bounds.x1 - 1.0));
    user.connect("Busy", user.centre("Idle"), "stop [the work is done and saved] / go to sleep");
    let scene = Scene::new(user.document(), &Theme::LIGHT);
    let label = scene.arrow(user.last_arrow().id).unwrap().label.bounds;
    assert!(user.document().nodes().all(|it| !it.bounds.overlaps(label)));
}

#[test]
fn the_view_follows_an_undone_layout_and_a_run() {
    let mut user = drawn(&arrow("Upper", "Inner", ""));
    user.key(egui::Modifiers::COMMAND | egui::Modifiers::SHIFT, Key::L);
    user.control(Key::Z);
    let is_seen = |user: &User, name| {
        user.open().camera.viewport().contains(user.on_screen(user.centre(name)))
    };
    assert!(["Upper", "Lower", "Inner"].iter().all(|it| is_seen(&user, it)));
    (0..6).for_each(|_| user.control(Key::Plus));
    user.press(Key::F5);
    assert!(is_seen(&user, "Upper") && !is_seen(&user, "Inner"));
    user.choose("Send go");
    assert!(is_seen(&user, "Inner"));
}
