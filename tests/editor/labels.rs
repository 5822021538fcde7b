//! Completion, faults and renaming, while labels and bodies are typed.

use egui::Key;

use super::arrows::connected;
use super::driver::User;

fn labels(user: &User) -> Vec<&str> {
    user.document().arrows().map(|it| it.label.as_str()).collect()
}

#[test]
fn names_are_completed_according_to_the_place() {
    let mut user = connected();
    user.connect("B", user.centre("C"), "start [stable] / stop motor");
    user.drag(user.handle(&user.node("C")), user.centre("A"));
    for typed in ["st", " [st", "] / mo"] {
        user.write(typed);
        user.press(Key::Tab);
    }
    user.press(Key::Enter);
    assert_eq!(user.last_arrow().label, "start [stable] / stop motor");
}

#[test]
fn enter_keeps_what_was_typed_unless_a_name_was_chosen() {
    let mut user = connected();
    user.connect("B", user.centre("C"), "g");
    user.click(user.centre("C"));
    user.press(Key::B);
    user.write("ignore g");
    user.press(Key::ArrowDown);
    user.press(Key::Enter);
    user.control(Key::Enter);
    assert_eq!((labels(&user), user.node("C").body.as_str()), (vec!["go", "g"], "ignore go"));
}

#[test]
fn faults_show_while_typing() {
    let mut user = connected();
    user.press(Key::Enter);
    user.write("go [1 + true");
    assert!(user.sees("is never closed"));
    user.write("]");
    assert!(user.sees("In “1 + true”"));
    user.press(Key::Escape);
    assert_eq!(labels(&user), ["go"]);
}

#[test]
fn a_changed_name_is_offered_to_its_other_uses() {
    let mut user = connected();
    user.connect("B", user.centre("C"), "go / beep");
    user.press(Key::Enter);
    user.enter("run / beep");
    assert_eq!(labels(&user), ["go", "run / beep"]);
    user.choose("Rename All");
    assert_eq!(labels(&user), ["run", "run / beep"]);
}

#[test]
fn an_event_or_a_state_is_renamed_everywhere_in_one_step() {
    let mut user = connected();
    user.connect("B", user.centre("C"), "go [in(A)]");
    user.in_one_step(|user| {
        user.control(Key::F2);
        user.enter("run");
    });
    user.in_one_step(|user| {
        user.double_click(user.centre("A"));
        user.enter("Z");
    });
    assert_eq!(labels(&user), ["run", "run [in(Z)]"]);
}

#[test]
fn a_suggestion_is_clicked_and_the_typing_goes_on() {
    let mut user = connected();
    user.drag(user.handle(&user.node("B")), user.centre("C"));
    user.choose("go event");
    user.enter(" / beep");
    assert_eq!(labels(&user), ["go", "go / beep"]);
}
