//! Selecting, lining up, nesting and dividing states.

use egui::{Key, Modifiers};
use harelkit_model::{Node, NodeKind};
use kurbo::{Point, Rect, Vec2};

use super::driver::User;
use super::gestures::{nested_states, two_states};

fn three_states() -> User {
    User::with_states(&[("A", (-300.0, -100.0)), ("B", (-150.0, 0.0)), ("C", (200.0, 100.0))])
}

pub(super) fn selected(user: &User) -> Vec<String> {
    let nodes = user.document().nodes().filter(|it| user.open().selection.contains(it.id));
    nodes.map(Node::title).collect()
}

fn regions(user: &User) -> Vec<Node> {
    user.document().nodes().filter(|it| it.kind == NodeKind::Region).cloned().collect()
}

fn corner(user: &User, name: &str) -> Point {
    let bounds = user.node(name).bounds;
    Point::new(bounds.x1, bounds.y1)
}

#[test]
fn a_band_selects_what_it_touches_and_with_shift_adds() {
    let mut user = three_states();
    user.drag((-400.0, -200.0), (-150.0, 0.0));
    assert_eq!(selected(&user), ["A", "B"]);
    user.hold((300.0, 200.0), (200.0, 100.0));
    user.press(Key::Escape);
    user.release();
    assert_eq!(selected(&user), ["A", "B"]);
    user.holding(Modifiers::SHIFT, |user| user.drag((300.0, 200.0), (200.0, 100.0)));
    user.holding(Modifiers::SHIFT, |user| user.click(user.centre("A")));
    user.press(Key::Delete);
    assert_eq!(user.document().nodes().map(Node::title).collect::<Vec<_>>(), ["A"]);
}

#[test]
fn a_band_inside_a_group_selects_its_children() {
    let mut user = nested_states();
    let before = user.document().clone();
    user.drag(corner(&user, "Outer") - Vec2::new(9.0, 9.0), user.centre("Inner"));
    assert_eq!(selected(&user), ["Inner"]);
    assert_eq!(*user.document(), before);
}

#[test]
fn moves_and_resizes_snap_to_other_states_unless_control_is_down() {
    let mut user = two_states();
    user.holding(Modifiers::COMMAND, |user| user.drag(user.centre("Busy"), (153.0, 103.0)));
    assert_eq!(user.centre("Busy"), Point::new(153.0, 103.0));
    user.drag(user.centre("Idle"), (-200.0, 99.0));
    assert_eq!(user.centre("Idle"), Point::new(-200.0, 103.0));
    user.drag((-200.0, 103.0), (-200.0, -97.0));
    user.drag(corner(&user, "Idle"), (194.0, -20.0));
    assert_eq!(user.node("Idle").bounds.x1, user.node("Busy").bounds.x1);
}

#[test]
fn states_are_aligned_distributed_and_nudged() {
    let mut user = three_states();
    user.control(Key::A);
    user.in_one_step(|user| user.key(Modifiers::ALT, Key::V));
    user.in_one_step(|user| user.key(Modifiers::ALT | Modifiers::SHIFT, Key::H));
    user.in_one_step(|user| user.press(Key::ArrowDown));
    user.key(Modifiers::SHIFT, Key::ArrowRight);
    let centres = ["A", "B", "C"].map(|name| user.centre(name));
    assert_eq!(centres, [-290.0, -40.0, 210.0].map(|x| Point::new(x, 1.0)));
}

#[test]
fn a_border_takes_in_what_it_covers_and_lets_go_of_what_it_leaves() {
    let mut user = three_states();
    user.click(user.centre("A"));
    user.in_one_step(|user| user.drag(corner(user, "A"), (-50.0, 60.0)));
    assert_eq!((user.node("B").parent, user.node("C").parent), (Some(user.node("A").id), None));
    user.in_one_step(|user| user.drag(corner(user, "A"), (-240.0, -60.0)));
    assert_eq!(user.node("B").parent, None);
}

#[test]
fn a_large_state_dropped_around_a_small_one_takes_it_in() {
    let mut user = three_states();
    user.click(user.centre("A"));
    user.drag(corner(&user, "A"), (-220.0, 150.0));
    user.in_one_step(|user| user.drag((-280.0, -100.0), (200.0, -100.0)));
    assert_eq!(user.node("C").parent, Some(user.node("A").id));
}

#[test]
fn ungrouping_hands_the_groups_transitions_to_its_states() {
    let mut user = three_states();
    user.drag((-400.0, -200.0), (-150.0, 0.0));
    user.in_one_step(|user| {
        user.control(Key::G);
        user.enter("Both");
    });
    let both = user.node("Both");
    assert_eq!([user.node("A").parent, user.node("B").parent], [Some(both.id); 2]);
    assert!(both.bounds.contains_rect(user.node("A").bounds.union(user.node("B").bounds)));
    user.connect("Both", user.centre("C"), "stop");
    user.connect("C", user.header("Both"), "go");
    user.click(user.header("Both"));
    user.in_one_step(|user| user.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::G));
    let document = user.document();
    let arrows: Vec<_> =
        document.arrows().filter_map(|it| document.describe(it.id.into())).collect();
    assert_eq!(arrows, ["C → A", "A → C", "B → C"]);
    assert!(document.nodes().all(|it| it.parent.is_none()));
}

#[test]
fn ungrouping_leaves_a_completion_transition_to_the_final_state() {
    let text = "@startuml\n[*] --> Job\nstate Job {\n[*] --> Cut\nCut --> [*] : cut\n}\n\
                Job --> Rest\nJob --> Rest : stop\n@enduml\n";
    let mut user = super::panels::opened("job.puml", text);
    user.click(user.header("Job"));
    user.in_one_step(|user| user.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::G));
    let document = user.document();
    let to_rest = document.arrows().filter(|it| document[it.target].name == "Rest");
    let mut found: Vec<_> = to_rest.map(|it| (&*document[it.source].name, &*it.label)).collect();
    found.sort();
    assert_eq!(found, [("Cut", "stop"), ("Job done", ""), ("Job done", "stop")]);
}

#[test]
fn a_point_stays_on_the_border_of_its_state() {
    let mut user = nested_states();
    let Rect { x1, y1, .. } = user.node("Outer").bounds;
    user.in_one_step(|user| {
        user.place("Exit Point", (x1 + 6.0, 0.0));
        user.enter("done");
    });
    assert_eq!(user.node("done").parent, Some(user.node("Outer").id));
    assert_eq!(user.centre("done"), Point::new(x1, 0.0));
    user.drag(user.centre("done"), (x1 + 90.0, -40.0));
    assert_eq!(user.centre("done").x, x1);
    user.click(user.header("Outer"));
    user.drag((x1, y1), (x1 + 80.0, y1 + 80.0));
    assert_eq!(user.centre("done").x, x1 + 80.0);
    user.place("Entry Point", (0.0, 250.0));
    assert_eq!(user.document().nodes().len(), 4, "there is no border there");
}

#[test]
fn regions_fill_their_state_as_they_come_and_go_and_it_is_resized() {
    let mut user = nested_states();
    let assert_tiled = |user: &User, count: usize| {
        let (state, regions) = (user.node("Outer").bounds, regions(user));
        assert_eq!(regions.len(), count);
        assert!(regions.iter().all(|it| (it.bounds.x0, it.bounds.x1) == (state.x0, state.x1)));
        assert!(regions.windows(2).all(|pair| pair[0].bounds.y1 == pair[1].bounds.y0));
        assert_eq!(regions[count - 1].bounds.y1, state.y1);
    };
    user.in_one_step(|user| user.place("Region", user.header("Outer")));
    assert_tiled(&user, 2);
    assert_eq!(user.node("Inner").parent, Some(regions(&user)[0].id));
    user.right_click(user.header("Outer"));
    user.choose("Add Region");
    user.drag(corner(&user, "Outer"), corner(&user, "Outer") - Vec2::new(50.0, 30.0));
    assert_tiled(&user, 3);
    let second = regions(&user)[1].clone();
    user.add_state("Low", (second.bounds.center().x, second.bounds.y1 - 12.0));
    assert_eq!(user.node("Low").parent, Some(second.id));
    assert!(regions(&user)[1].bounds.contains_rect(user.node("Low").bounds));
    assert_tiled(&user, 3);
    for left in [2, 0] {
        user.right_click(regions(&user)[1].bounds.origin() + Vec2::new(30.0, 20.0));
        user.in_one_step(|user| user.choose("Remove Region"));
        assert_eq!(regions(&user).len(), left);
    }
    assert_eq!(user.node("Inner").parent, Some(user.node("Outer").id));
}

#[test]
fn the_toolbar_and_the_context_menu_add_bars_and_notes() {
    let mut user = User::new();
    user.in_one_step(|user| user.place("Fork", (-100.0, 0.0)));
    user.place("Note", (0.0, -100.0));
    user.enter("Ask the hardware team");
    user.right_click((100.0, 0.0));
    user.choose("Add");
    user.in_one_step(|user| user.choose("Join Here"));
    assert_eq!(user.node_of_kind(NodeKind::Join).bounds.center(), Point::new(100.0, 0.0));
    assert_eq!(user.node("Ask the hardware team").kind, NodeKind::Note);
}
