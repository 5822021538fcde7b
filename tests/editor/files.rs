//! Opening, saving and closing lose nothing.

use std::fs;

use egui::{Key, ViewportCommand, ViewportEvent};
use harelkit::editor::{Choice, Wanted};

use super::driver::User;
use super::panels::{YED_FILE, opened};

fn with_unsaved_work() -> User {
    User::with_states(&[("Idle", (0.0, 0.0))])
}

fn ask_window_to_close(user: &mut User) -> Vec<ViewportCommand> {
    let viewport = user.window.input_mut().viewports.entry(egui::ViewportId::ROOT).or_default();
    viewport.events.push(ViewportEvent::Close);
    user.window.step();
    let commands = user.window.output().viewport_output[&egui::ViewportId::ROOT].commands.clone();
    user.window.run();
    commands
}

#[test]
fn the_title_marks_unsaved_work_and_save_asks_only_once() {
    let mut user = with_unsaved_work();
    assert_eq!(user.window.state().window_title(), "*Untitled - Harelkit");
    user.will_pick(&user.path("door"));
    user.control(Key::S);
    assert_eq!(user.window.state().window_title(), "door.harel - Harelkit");
    user.add_state("Locked", (200.0, 0.0));
    user.control(Key::S);
    assert!(fs::read_to_string(user.path("door.harel")).unwrap().contains("Locked"));
    let wanted = Wanted::NewFile { suggested_name: "Untitled.harel".to_owned() };
    assert_eq!(
        user.script.borrow().requests.iter().map(|it| &it.wanted).collect::<Vec<_>>(),
        [&wanted]
    );
}

#[test]
fn saving_keeps_a_name_that_is_being_typed() {
    let mut user = User::new();
    user.double_click((0.0, 0.0));
    user.write("Half typed");
    let path = user.save_as("door.harel");
    assert!(fs::read_to_string(path).unwrap().contains("Half typed"));
}

#[test]
fn new_and_open_leave_unsaved_work_in_its_tab() {
    let mut user = with_unsaved_work();
    user.control(Key::N);
    user.choose("File");
    user.choose("Open Example");
    user.choose("Music Player");
    assert!(user.document().nodes().len() > 4);
    user.choose("Untitled");
    assert_eq!(user.node("Idle").name, "Idle");
}

#[test]
fn closing_asks_and_a_cancelled_save_does_not_close() {
    let mut user = with_unsaved_work();
    user.control(Key::W);
    user.choose("Cancel");
    user.control(Key::W);
    user.script.borrow_mut().answers.push_back(Choice::Cancelled);
    user.choose("Save");
    assert_eq!(user.document().nodes().len(), 1);
    user.control(Key::W);
    user.choose("Don't Save");
    assert_eq!(user.document().nodes().len(), 0);
}

#[test]
fn the_window_stays_open_until_unsaved_work_is_saved() {
    let mut user = with_unsaved_work();
    user.control(Key::N);
    assert!(ask_window_to_close(&mut user).contains(&ViewportCommand::CancelClose));
    user.will_pick(&user.path("door.harel"));
    user.choose("Save");
    assert!(fs::read_to_string(user.path("door.harel")).unwrap().contains("Idle"));
    assert!(!ask_window_to_close(&mut user).contains(&ViewportCommand::CancelClose));
}

#[test]
fn a_broken_file_is_named_with_its_place_and_the_work_stays() {
    let mut user = with_unsaved_work();
    let path = user.path("broken.harel");
    fs::write(&path, "format = 1\n\n[[node]\n").unwrap();
    user.open_file(&path);
    assert!(user.sees("broken.harel:3:"));
    user.choose("OK");
    assert_eq!((user.window.state().documents().len(), user.document().nodes().len()), (1, 1));
}

#[test]
fn a_failed_save_says_why_and_leaves_the_work_unsaved() {
    let mut user = with_unsaved_work();
    user.save_as("missing/door.harel");
    assert!(user.sees("does not exist"));
    assert!(user.open().is_modified());
}

#[test]
fn a_file_is_not_replaced_unasked_when_the_extension_is_added() {
    let mut user = with_unsaved_work();
    fs::write(user.path("door.harel"), "precious").unwrap();
    user.save_as("door");
    assert_eq!(fs::read_to_string(user.path("door.harel")).unwrap(), "precious");
    user.choose("Replace");
    assert!(fs::read_to_string(user.path("door.harel")).unwrap().contains("Idle"));
}

#[test]
fn the_window_has_its_own_dialog_where_the_desktop_has_none() {
    // That dialog does not name its fields.
    let window = egui_kittest::Harness::builder();
    let mut user = User::in_window(window.with_accessibility_check(false));
    let path = user.save_as("door.harel");
    user.add_state("Locked", (200.0, 0.0));
    user.script.borrow_mut().answers.push_back(Choice::Unavailable);
    user.key(egui::Modifiers::COMMAND | egui::Modifiers::SHIFT, Key::S);
    user.choose("Save");
    user.choose("Replace");
    assert!(fs::read_to_string(path).unwrap().contains("Locked"));
    user.script.borrow_mut().answers.push_back(Choice::Unavailable);
    user.key(egui::Modifiers::COMMAND | egui::Modifiers::SHIFT, Key::S);
    user.enter("gate.harel");
    assert!(user.path("gate.harel").exists());
}

#[test]
fn save_writes_a_yed_file_back() {
    let mut user = opened("door.graphml", YED_FILE);
    user.add_state("Locked", (100.0, 150.0));
    user.control(Key::S);
    assert!(fs::read_to_string(user.path("door.graphml")).unwrap().contains("Locked"));
    assert!(!user.open().is_modified());
}

#[test]
fn a_picture_is_exported_where_the_user_says_and_the_work_stays_unsaved() {
    let mut user = with_unsaved_work();
    let path = user.path("door.svg");
    user.will_pick(&path);
    user.choose("Export");
    user.choose(&format!("{}…", harelkit_export::Target::named("svg").unwrap().title));
    assert!(fs::read_to_string(&path).unwrap().contains("Idle"));
    assert!(user.sees(&path.display().to_string()) && user.open().is_modified());
}
