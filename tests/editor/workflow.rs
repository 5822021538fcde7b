//! The main job, from an empty window to code that runs.

use egui::Key;
use harelkit_export::{Category, TARGETS};
use kurbo::Point;

use super::driver::User;
use crate::toolchain::shell;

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
fn a_machine_is_drawn_completed_saved_reopened_exported_and_run() {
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

    user.choose("Export Rust");
    let folder = user.path("lamp-rust");
    assert!(user.sees(&format!("Exported Rust to {}", folder.display())));
    std::fs::write(folder.join("main.rs"), include_str!("../fixtures/editor/lamp_host.rs"))
        .unwrap();
    let printed = shell(&folder, "rustc --edition 2024 main.rs && ./main").unwrap();
    assert_eq!(printed, "light up\nHigh\nfade\nLow\nbrighten\nHigh\nOff\n");
}

#[test]
fn each_language_gets_a_folder_in_the_one_that_is_asked_for_once() {
    let mut user = draw_lamp();
    user.will_pick(&user.path(""));
    for target in TARGETS.iter().filter(|target| target.category == Category::Code) {
        user.choose("Other targets");
        user.choose(target.title);
        let folder = user.path(&format!("Untitled-{}", target.name));
        assert!(std::fs::read_dir(folder).unwrap().count() > 0, "{}", target.name);
    }
    assert_eq!(user.script.borrow().requests.len(), 1);
}
