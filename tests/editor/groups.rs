//! Folding groups, and working inside them.

use egui::Key;
use kurbo::Vec2;

use super::driver::User;
use super::gestures::nested_states;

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
