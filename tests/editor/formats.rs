//! Other tools' files are laid out, edited and saved back.

use std::fs;

use egui::{Key, Modifiers};

use super::driver::User;

pub(super) fn opened(name: &str, text: &str) -> User {
    let mut user = User::new();
    fs::write(user.path(name), text).unwrap();
    user.open_file(&user.path(name));
    user
}

#[test]
fn laying_out_is_one_undo_step() {
    let mut user =
        User::with_states(&[("A", (0.0, 0.0)), ("B", (300.0, 250.0)), ("C", (-300.0, -200.0))]);
    user.connect("A", user.centre("B"), "go");
    let far_apart = user.centre("A").distance(user.centre("B"));
    user.in_one_step(|user| user.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::L));
    assert!(user.centre("A").distance(user.centre("B")) < far_apart);
}

#[test]
fn a_text_file_is_saved_in_its_own_format_with_its_comments() {
    let mut user = opened("door.mmd", "stateDiagram-v2\n%% the way in\nShut --> Open : push\n");
    user.click(user.centre("Open"));
    user.press(Key::F2);
    user.enter("Ajar");
    user.control(Key::S);
    let saved = fs::read_to_string(user.path("door.mmd")).unwrap();
    assert_eq!(saved, "stateDiagram-v2\n%% the way in\nShut --> Ajar : push\n");
}

#[test]
fn save_says_what_it_would_lose_before_it_overwrites() {
    let text = "state Door {\n  [*] -> Shut;\n  state Shut;\n  state Open;\n}\n";
    let mut user = opened("door.fcstm", text);
    user.connect("Shut", user.centre("Open"), "after 2s");
    user.control(Key::S);
    assert!(user.sees("door.fcstm") && user.sees("Save Anyway"));
    user.choose("Cancel");
    user.will_pick(&user.path("door.harel"));
    user.control(Key::S);
    user.press(Key::Enter);
    assert_eq!(fs::read_to_string(user.path("door.fcstm")).unwrap(), text);
    assert!(fs::read_to_string(user.path("door.harel")).unwrap().contains("after 2s"));
}

#[test]
fn save_never_writes_over_the_file_of_a_tool_that_is_only_read() {
    let sources = [
        ("door.dot", "#init Shut\ndigraph Door { Shut -> Open }"),
        ("door.csv", "Door,#>Shut,#>Open\npush,#>Open,x"),
    ];
    for (name, text) in sources {
        let mut user = opened(name, text);
        user.will_pick(&user.path("door.harel"));
        user.control(Key::S);
        assert!(fs::read_to_string(user.path("door.harel")).unwrap().contains("Shut"));
        assert_eq!(fs::read_to_string(user.path(name)).unwrap(), text);

        let mut user = opened(name, text);
        user.will_pick(&user.path(name));
        user.control(Key::S);
        assert!(user.sees("could no longer read it"));
        assert_eq!(fs::read_to_string(user.path(name)).unwrap(), text);
    }
}

#[test]
fn our_own_table_is_saved_as_a_table() {
    let mut user = opened("door.csv", "event \\ state,Shut,Open\npush,→ Open,");
    user.click(user.centre("Open"));
    user.press(Key::F2);
    user.enter("Ajar");
    user.control(Key::S);
    user.choose("Save Anyway");
    assert!(fs::read_to_string(user.path("door.csv")).unwrap().contains("push,→ Ajar"));
}
