//! Drawing and folding groups, and working inside them.

use egui::Key;
use harelkit_diagram::{Scene, Theme};
use harelkit_model::NodeKind;
use kurbo::{Point, Rect, Vec2};

use super::driver::User;
use super::gestures::{nested_states, two_states};

fn folded_group() -> User {
    let mut user = nested_states();
    user.right_click(user.header("Outer"));
    user.in_one_step(|user| user.choose("Fold"));
    user
}

#[test]
fn a_folded_group_unfolds_where_it_has_been_moved_to() {
    let mut user = folded_group();
    let (inner, by) = (user.centre("Inner"), Vec2::new(0.0, 150.0));
    assert!(user.node("Outer").folded.is_some());
    user.drag(user.centre("Outer"), user.centre("Outer") + by);
    let bounds = user.node("Outer").bounds;
    user.in_one_step(|user| user.click((bounds.x1 - 17.0, bounds.y1 - 8.0)));
    assert_eq!((user.node("Outer").folded, user.centre("Inner")), (None, inner + by));
}

#[test]
fn a_folded_group_is_entered_edited_and_left() {
    let mut user = folded_group();
    let outer = user.node("Outer");
    user.double_click(outer.bounds.center());
    assert_eq!(user.open().entered(), Some(outer.id));
    user.add_state("Second", user.centre("Inner") + Vec2::new(200.0, 0.0));
    assert_eq!(user.node("Second").parent, Some(outer.id));
    assert!(user.node("Outer").folded.unwrap().contains_rect(user.node("Second").bounds));
    assert_eq!(user.node("Outer").bounds, outer.bounds);
    user.choose("Whole drawing");
    assert_eq!(user.open().entered(), None);
}

#[test]
fn undoing_the_entered_group_away_shows_the_whole_drawing() {
    let mut user = folded_group();
    user.double_click(user.centre("Outer"));
    while user.document().nodes().len() > 0 {
        user.control(Key::Z);
    }
    assert_eq!(user.open().entered(), None);
}

#[test]
fn the_state_tool_draws_a_box_around_states() {
    let mut user = two_states();
    let area = user.node("Idle").bounds.inflate(56.0, 60.0);
    user.choose("State");
    user.in_one_step(|user| {
        user.drag(area.origin(), (area.x1, area.y1));
        user.enter("Outer");
    });
    assert_eq!(user.node("Idle").parent, Some(user.node("Outer").id));
    assert_eq!(user.node("Busy").parent, None);
    assert!((user.node("Outer").bounds.width() - area.width()).abs() <= 10.0);
}

#[test]
fn the_line_between_regions_is_dragged_without_selecting_one() {
    let mut user = User::new();
    user.place("Region", (-200.0, -100.0));
    user.enter("Both");
    user.press(Key::Escape);
    let lower = user.node_of_kind(NodeKind::Region).bounds;
    let line = Point::new(lower.x0 + 60.0, lower.y0);
    user.in_one_step(|user| user.drag(line, line + Vec2::new(0.0, 40.0)));
    let moved = user.node_of_kind(NodeKind::Region).bounds;
    assert_eq!(moved, Rect { y0: lower.y0 + 40.0, ..lower });
}

#[test]
fn a_group_makes_room_for_the_loops_and_labels_in_it() {
    let mut user = User::with_states(&[("Alone", (0.0, 0.0))]);
    user.connect("Alone", user.centre("Alone"), "a rather long event [and its guard]");
    user.click(user.centre("Alone"));
    user.control(Key::G);
    user.enter("Outer");
    let holds_last_label = |user: &User| {
        let scene = Scene::new(user.document(), &Theme::LIGHT);
        user.node("Outer")
            .bounds
            .contains_rect(scene.bounds_of(user.last_arrow().id.into()).unwrap())
    };
    assert!(holds_last_label(&user));
    let longer = "an event whose name goes on and on / and an action that does so too";
    user.connect("Alone", user.centre("Alone"), longer);
    assert!(holds_last_label(&user));
}

#[test]
fn an_entered_group_draws_the_transitions_that_cross_its_border() {
    let mut user = nested_states();
    user.connect("Inner", user.centre("Inner") + Vec2::new(0.0, 220.0), "Far");
    user.enter("leave");
    user.click(user.header("Outer"));
    user.press(Key::PageDown);
    let scene = Scene::inside(user.document(), &Theme::LIGHT, user.open().entered());
    let shown = scene.arrow(user.last_arrow().id).unwrap();
    assert!(!user.node("Outer").bounds.contains(shown.track.end()));
    user.double_click(shown.label.bounds.center());
    user.enter("go away");
    assert_eq!(
        (user.last_arrow().label.as_str(), user.open().entered()),
        ("go away", Some(user.node("Outer").id))
    );
}
