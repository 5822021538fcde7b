//! The review of labels that are probably meant otherwise.

use std::fs;

use egui::Key;

use super::driver::User;
use super::formats::opened;

const FAN: &str = "@startuml\n[*] --> Off : plugged in\nOff --> On : heat > 30\nOn --> Off : 5s timeout\n@enduml\n";

fn labels(user: &User) -> Vec<String> {
    user.document().arrows().map(|it| it.label.clone()).collect()
}

fn reviewing(text: &str) -> User {
    let mut user = opened("fan.puml", text);
    assert!(user.sees("probably meant otherwise"));
    user.choose("Review…");
    user
}

#[test]
fn all_readings_are_accepted_as_one_undo_step() {
    let mut user = reviewing(FAN);
    user.in_one_step(|user| user.choose("Accept All"));
    assert_eq!(labels(&user), ["/* plugged in */", "[heat > 30]", "after 5s"]);
    assert!(user.sees("There is nothing to review."));
}

#[test]
fn a_reading_is_shown_on_the_canvas_and_accepted_alone() {
    let mut user = reviewing(FAN);
    user.choose("Show 5s timeout");
    assert!(user.open().selection.contains(user.last_arrow().id));
    user.choose("Accept");
    assert_eq!(labels(&user), ["plugged in", "heat > 30", "after 5s"]);
}

#[test]
fn a_declined_reading_stays_declined_in_the_saved_file() {
    let mut user = reviewing(
        "@startuml\n[*] --> Off\nOff --> On : now or never\nOn --> Off : stop\n@enduml\n",
    );
    user.choose("Decline");
    user.control(Key::S);
    let again = opened("fan.puml", &fs::read_to_string(user.path("fan.puml")).unwrap());
    assert!(again.sees("No problems") && !again.sees("probably meant otherwise"));
}

#[test]
fn a_missing_unit_is_chosen() {
    let mut user = reviewing("@startuml\n[*] --> Off\nOff --> On : after(2)\n@enduml\n");
    user.choose("Use after 2ms");
    assert_eq!(user.last_arrow().label, "after 2ms");
}

#[test]
fn a_sketch_without_labels_has_one_warning() {
    let user =
        opened("fan.puml", "@startuml\n[*] --> A\nA --> B\nA --> C\nB --> A\nC --> A\n@enduml\n");
    assert!(user.sees("1 warning") && user.sees("4 labels are probably meant otherwise"));
}
