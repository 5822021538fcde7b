//! Edits keep the drawing readable: arrows, labels and neighbouring states adjust as needed.

use egui::Key;
use harelkit_diagram::{Routes, Scene, Theme};
use harelkit_model::NodeKind;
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
    Routes::new(document)[document.arrows().nth(index).unwrap().id].track.points().to_vec()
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
fn a_long_label_stands_clear_of_its_states() {
    let mut user = User::with_states(&[("Idle", (0.0, 0.0)), ("Busy", (-200.0, 0.0))]);
    user.connect("Idle", user.centre("Idle"), "again");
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

#[test]
fn laid_out_arrows_find_new_ways_after_a_long_move() {
    let text = "@startuml\n[*] --> Idle\nIdle --> Work : start\nWork --> Idle : stop\n\
                Idle --> Fast : rush\nFast --> Idle : stop\nWork --> Work : again\n@enduml";
    let mut user = opened("laid.puml", text);
    user.drag(user.centre("Work"), user.centre("Work") + Vec2::new(170.0, 110.0));
    let [there, back] = [1, 2].map(|index| {
        Routes::new(user.document())[user.document().arrows().nth(index).unwrap().id].track.clone()
    });
    assert!([0.25, 0.5, 0.75].iter().all(|&it| back.distance(there.at(it).0) > 5.0));
}

#[test]
fn a_placed_label_grows_away_from_its_line() {
    let mut user =
        drawn(&arrow("Upper", "Lower", "label = { along = 0.5, offset = { x = 12, y = 0 } }"));
    user.double_click((62.0, 170.0));
    user.enter("go on and on");
    let scene = Scene::new(user.document(), &Theme::LIGHT);
    assert!(scene.arrow(user.last_arrow().id).unwrap().label.bounds.x0 > 52.0);
}

#[test]
fn a_bar_turns_across_its_first_arrow_and_on_demand() {
    let mut user = drawn("");
    user.place("Fork", (200.0, 240.0));
    let is_upright = |user: &User| user.node_of_kind(NodeKind::Fork).bounds.height() > 50.0;
    user.connect("Lower", Point::new(200.0, 240.0), "go");
    assert!(is_upright(&user));
    user.click((200.0, 220.0));
    user.in_one_step(|user| user.key(egui::Modifiers::SHIFT, Key::R));
    assert!(!is_upright(&user));
}

#[test]
fn a_new_region_takes_spare_room() {
    let mut user = drawn("");
    user.place("Region", (450.0, 250.0));
    assert_eq!(user.node("Group").bounds.height(), 300.0);
    assert!(user.node_of_kind(NodeKind::Region).bounds.height() > 120.0);
}

#[test]
fn a_state_that_is_dropped_on_a_smaller_one_goes_inside_it() {
    let mut user =
        User::with_states(&[("A", (0.0, 0.0)), ("A state with a much longer name", (0.0, 200.0))]);
    let (small, large) = (user.node("A").id, "A state with a much longer name");
    user.drag(user.centre(large), user.centre("A"));
    assert_eq!(user.node(large).parent, Some(small));
}
