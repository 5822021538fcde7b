//! The Source panel, and what comes from includes and macros.

use std::fs;

use egui::Key;

use super::driver::User;
use super::formats::opened;

const DOOR: &str = "@startuml\n' A door.\nShut --> Open : push\n@enduml\n";

fn with_panel() -> User {
    let mut user = opened("door.puml", DOOR);
    user.control(Key::U);
    user
}

/// Puts the caret at the end of the line with the arrow.
fn enter_panel(user: &mut User) {
    user.click_field_with("Shut -->");
    [Key::ArrowUp, Key::ArrowUp, Key::End].into_iter().for_each(|it| user.press(it));
}

#[test]
fn typing_changes_the_canvas_and_moves_no_state() {
    let mut user = with_panel();
    let before = ["Shut", "Open"].map(|it| user.node(it).bounds);
    enter_panel(&mut user);
    assert!(user.open().selection.contains(user.last_arrow().id));
    user.press(Key::Enter);
    user.write("Open --> Ajar : pull");
    assert_eq!(user.last_arrow().label, "pull");
    assert_eq!(["Shut", "Open"].map(|it| user.node(it).bounds), before);
    user.control(Key::S);
    let saved = fs::read_to_string(user.path("door.puml")).unwrap();
    assert_eq!(saved, DOOR.replace("push\n", "push\nOpen --> Ajar : pull\n"));
}

#[test]
fn drawing_shows_in_the_text_and_both_share_one_undo_history() {
    let mut user = with_panel();
    user.click(user.centre("Open"));
    user.press(Key::F2);
    user.enter("Ajar");
    enter_panel(&mut user);
    user.write("ed");
    assert!(user.has_field_with("Shut --> Ajar : pushed"));
    user.control(Key::Z);
    assert!(user.has_field_with("Shut --> Ajar : push\n"));
    user.control(Key::Z);
    assert!(user.has_field_with(DOOR));
}

#[test]
fn an_edit_to_what_a_macro_makes_is_refused_with_the_reason() {
    let mut user = opened("door.puml", "@startuml\n!define GO(a) a --> Open\nGO(Shut)\n@enduml\n");
    user.click(user.centre("Open"));
    user.press(Key::Delete);
    assert!(user.sees("the include or macro on line 3"));
    assert_eq!(user.document().nodes().len(), 2);
}
