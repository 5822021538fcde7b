//! Each gesture and command that shapes an arrow, judged by what it leaves in the document.

use egui::{Key, Modifiers};
use harelkit_diagram::{Routes, Scene, Theme, Track};
use harelkit_model::RouteShape;
use kurbo::{Point, Vec2};

use super::driver::User;

/// An arrow `go` from `A` to `B`, selected, and `C` below them.
pub(super) fn connected() -> User {
    let states = [("A", (-200.0, 0.0)), ("B", (160.0, 0.0)), ("C", (160.0, 200.0))];
    let mut user = User::with_states(&states);
    user.connect("A", user.centre("B"), "go");
    user
}

fn track(user: &User) -> Track {
    Routes::new(user.document())[user.last_arrow().id].track.clone()
}

fn choose_for_arrow(user: &mut User, command: &str) {
    user.right_click(track(user).at(0.3).0);
    user.choose(command);
}

#[test]
fn either_end_is_dragged_to_another_state() {
    let mut user = connected();
    user.in_one_step(|user| user.drag(track(user).end(), user.centre("C")));
    user.in_one_step(|user| user.drag(track(user).start(), user.centre("B")));
    let arrow = user.last_arrow();
    assert_eq!((arrow.source, arrow.target), (user.node("B").id, user.node("C").id));
    assert_eq!(arrow.route, harelkit_diagram::automatic_route());
}

#[test]
fn an_end_stays_where_it_is_dropped_on_the_border() {
    let mut user = connected();
    let at = user.node("B").bounds.origin() + Vec2::new(0.0, 10.0);
    user.in_one_step(|user| user.drag(track(user).end(), at));
    assert!(track(&user).end().distance(at) < 2.0, "{:?}", user.last_arrow());
}

#[test]
fn escape_and_a_drop_on_nothing_change_nothing() {
    let mut user = connected();
    let before = user.document().clone();
    user.drag(track(&user).end(), (0.0, -150.0));
    for from in [track(&user).end(), track(&user).at(0.3).0] {
        user.hold(from, user.centre("C"));
        assert_ne!(*user.document(), before);
        user.press(Key::Escape);
        user.release();
    }
    assert_eq!(*user.document(), before);
}

#[test]
fn bends_are_added_moved_and_removed() {
    let mut user = connected();
    choose_for_arrow(&mut user, "Straight");
    user.in_one_step(|user| user.drag((60.0, 0.0), (60.0, -100.0)));
    user.drag(track(&user).at(0.2).0, (-120.0, -140.0));
    user.in_one_step(|user| user.drag((60.0, -100.0), (80.0, -80.0)));
    assert_eq!(
        user.last_arrow().route.bends,
        [Point::new(-120.0, -140.0), Point::new(80.0, -80.0)]
    );
    user.in_one_step(|user| user.double_click((-120.0, -140.0)));
    user.drag((80.0, -80.0), (40.0, 2.0));
    assert_eq!(user.last_arrow().route.bends, []);
}

#[test]
fn a_label_is_dragged() {
    let mut user = connected();
    let centre = |user: &User| {
        let scene = Scene::new(user.document(), &Theme::LIGHT);
        scene.arrow(user.last_arrow().id).unwrap().label.bounds.center()
    };
    user.in_one_step(|user| user.drag(centre(user), (70.0, 50.0)));
    assert!(centre(&user).distance(Point::new(70.0, 50.0)) < 1.0);
}

#[test]
fn an_arrow_is_reversed_and_new_ones_take_the_last_shape() {
    let mut user = connected();
    user.in_one_step(|user| choose_for_arrow(user, "Reverse"));
    assert_eq!(user.last_arrow().target, user.node("A").id);
    choose_for_arrow(&mut user, "Curved");
    assert!(track(&user).at(0.5).0.y.abs() > 20.0);
    user.connect("C", user.centre("A"), "back");
    assert_eq!(user.last_arrow().route.shape, RouteShape::Arc);
}

#[test]
fn a_piece_of_a_right_angled_arrow_slides_sideways() {
    let mut user = connected();
    user.in_one_step(|user| user.drag((-90.0, 0.0), (-90.0, -100.0)));
    let bends = [Point::new(-200.0, -100.0), Point::new(160.0, -100.0)];
    assert_eq!(user.last_arrow().route.bends, bends);
    choose_for_arrow(&mut user, "Reset Route");
    assert_eq!(track(&user).corners().len(), 2);
}

#[test]
fn guards_are_reordered() {
    let mut user = connected();
    user.connect("A", user.centre("C"), "go [ready]");
    user.in_one_step(|user| choose_for_arrow(user, "Try Earlier"));
    assert_eq!(user.last_arrow().label, "go");
    user.key(Modifiers::ALT, Key::Period);
    assert_eq!(user.last_arrow().label, "go [ready]");
}

#[test]
fn a_curved_loop_is_pulled_to_another_side() {
    let mut user = connected();
    choose_for_arrow(&mut user, "Curved");
    user.connect("C", user.centre("C"), "again");
    user.in_one_step(|user| user.drag(track(user).at(0.5).0, (160.0, 290.0)));
    assert_eq!(user.last_arrow().route.bends, [Point::new(176.0, 290.0), Point::new(144.0, 290.0)]);
}
