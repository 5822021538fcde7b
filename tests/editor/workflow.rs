//! The main job, from an empty window to code that runs.

use egui::Key;
use kurbo::Point;

use super::driver::User;

/// A lamp whose `dim` means nothing yet while it is `Low`.
fn draw_lamp() -> User {
    let mut user = User::with_states(&[("On", (0.0, -100.0))]);
    user.drag((44.0, -80.0), (340.0, 160.0));
    user.add_state("High", (80.0, 0.0));
    user.add_state("Low", (260.0, 100.0));
    user.add_state("Off", (-280.0, 20.0));
    user.press(Key::B);
    user.write("ignore dim");
    user.control(Key::Enter);
    user.start_at((-400.0, -100.0), user.centre("Off"));
    user.start_at((-10.0, 100.0), user.centre("High"));
    user.connect("Off", Point::new(200.0, -60.0), "switch / light up");
    user.connect("On", user.centre("Off"), "switch");
    user.connect("High", user.centre("Low"), "dim / fade");
    user
}

#[test]
fn a_machine_is_drawn_completed_saved_and_reopened() {
    let mut user = draw_lamp();
    assert!(user.sees("1 undefined cell") && user.sees("dim in On/Low: undefined"));
    user.connect("Low", user.centre("High"), "dim / brighten");
    assert!(user.sees("No undefined cells") && user.sees("dim in On/Low: handled"));
    assert!(user.sees("No problems"));

    let drawn = user.document().clone();
    let path = user.save_as("lamp.harel");
    user.control(Key::W);
    assert_eq!(user.document().nodes().len(), 0);
    user.open_file(&path);
    assert_eq!(*user.document(), drawn);
}
