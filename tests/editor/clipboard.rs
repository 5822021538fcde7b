//! Copies: through the clipboard, by command and by dragging.

use egui::{Event, Key, Modifiers, OutputCommand};
use kurbo::Point;

use super::driver::User;
use super::gestures::{nested_states, two_states};

/// What an event puts on the clipboard.
pub(super) fn copied(user: &mut User, event: Event) -> String {
    user.window.event(event);
    user.window.step();
    let mut commands = user.window.output().platform_output.commands.iter();
    let text = |it: &OutputCommand| match it {
        OutputCommand::CopyText(text) => Some(text.clone()),
        _ => None,
    };
    commands.find_map(text).unwrap()
}

fn paste(user: &mut User, text: &str, at: impl Into<Point>) {
    user.move_to(at);
    user.window.event(Event::Paste(text.to_owned()));
    user.window.run();
}

#[test]
fn states_are_cut_and_pasted_into_another_document_with_the_arrows_between_them() {
    let mut user = nested_states();
    user.connect("Other", user.centre("Inner"), "go");
    user.control(Key::A);
    let text = copied(&mut user, Event::Cut);
    assert_eq!(user.document().nodes().len(), 0);
    user.control(Key::N);
    user.in_one_step(|user| paste(user, &text, (0.0, 100.0)));
    let arrow = user.last_arrow();
    assert_eq!((arrow.source, arrow.target), (user.node("Other").id, user.node("Inner").id));
    assert_eq!(user.node("Inner").parent, Some(user.node("Outer").id));
}

#[test]
fn a_paste_goes_beside_a_simple_state_and_into_a_group() {
    let mut user = nested_states();
    user.click(user.centre("Other"));
    let text = copied(&mut user, Event::Copy);
    let (on_original, in_group) = (user.centre("Other"), user.centre("Inner"));
    paste(&mut user, &text, on_original);
    let copy = user.node("Other 2");
    assert!(copy.parent.is_none() && !copy.bounds.overlaps(user.node("Other").bounds));
    paste(&mut user, &text, in_group);
    let (copy, outer) = (user.document().nodes().next_back().unwrap(), user.node("Outer"));
    assert!(copy.parent == Some(outer.id) && outer.bounds.contains_rect(copy.bounds));
}

#[test]
fn pasted_diagram_text_becomes_states() {
    let texts = [
        "@startuml\nRed --> Green : go\n@enduml",
        "Red --> Green : go",
        "digraph { Red -> Green [label=go] }",
        "stateDiagram-v2\n  Red --> Green : go",
    ];
    for text in texts {
        let mut user = User::new();
        user.in_one_step(|user| paste(user, text, (0.0, 0.0)));
        let (red, green) = (user.node("Red"), user.node("Green"));
        assert!(red.is_placed() && !red.bounds.overlaps(green.bounds), "{text}");
        assert_eq!(user.last_arrow().label, "go");
    }
}

#[test]
fn other_text_changes_nothing_and_is_remarked_on() {
    let mut user = User::new();
    paste(&mut user, "milk, eggs", (0.0, 0.0));
    assert!(user.sees("the clipboard holds no diagram") && !user.open().is_modified());
}

#[test]
fn a_state_is_duplicated_by_command_and_by_dragging_with_alt() {
    let mut user = two_states();
    user.in_one_step(|user| user.control(Key::D));
    assert!(user.node("Busy 2").bounds.x0 > user.node("Busy").bounds.x1);
    let before = user.document().clone();
    user.holding(Modifiers::ALT, |user| user.hold(user.centre("Idle"), (-200.0, 100.0)));
    user.press(Key::Escape);
    user.release();
    assert_eq!(*user.document(), before);
    user.in_one_step(|user| {
        user.holding(Modifiers::ALT, |user| user.drag(user.centre("Idle"), (-200.0, 100.0)));
    });
    assert_eq!((user.centre("Idle").y, user.centre("Idle 2").y), (0.0, 100.0));
}

#[test]
fn shapes_that_were_copied_in_drawio_are_pasted() {
    let file = include_str!("../fixtures/drawio/kettle.drawio");
    let model = &file[file.find("<mxGraphModel").unwrap()..file.find("</diagram>").unwrap()];
    let mut user = User::new();
    paste(&mut user, &model.replace('<', "%3C").replace(' ', "%20"), (0.0, 0.0));
    assert_eq!(user.node("Heating").body, "entry / heater on\nexit / heater off");
    assert_eq!(user.last_arrow().label, "boiled / beep");
}
