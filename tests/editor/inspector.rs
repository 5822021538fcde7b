//! The forms for the selection and for the machine.

use egui::{Key, Modifiers};
use harelkit_model::{ArrowKind, NodeKind, Shape, Stepping, Type};

use super::driver::User;

fn with_transition(label: &str) -> User {
    let mut user = User::with_states(&[("Idle", (-200.0, 0.0)), ("Busy", (150.0, 0.0))]);
    user.connect("Idle", user.centre("Busy"), label);
    user
}

fn with_machine_panel(label: &str) -> User {
    let mut user = with_transition(label);
    user.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::M);
    user
}

fn type_over(user: &mut User, field: &str, text: &str) {
    user.choose(field);
    user.control(Key::A);
    user.write(text);
}

pub(super) fn fill(user: &mut User, field: &str, text: &str) {
    type_over(user, field, text);
    user.press(Key::Enter);
}

pub(super) fn pick(user: &mut User, menu: &str, option: &str) {
    user.choose(menu);
    user.choose(option);
}

#[test]
fn a_state_is_edited_a_step_at_a_time() {
    let mut user = with_transition("go");
    user.click(user.centre("Idle"));
    user.control(Key::I);
    user.in_one_step(|user| fill(user, "Name of the node", "Ожидание"));
    pick(&mut user, "Starts: No", "Yes, as the initial state");
    pick(&mut user, "Shape: Automatic", "Pill");
    let node = user.node("Ожидание");
    assert_eq!((user.last_arrow().target, node.style.shape), (node.id, Some(Shape::Pill)));
    assert_eq!(user.document()[user.last_arrow().source].kind, NodeKind::Initial);
    pick(&mut user, "Kind: State", "Machine frame");
    assert_eq!(user.document()[node.id].kind, NodeKind::Machine);
}

#[test]
fn typing_is_kept_by_a_click_elsewhere_or_a_save_and_dropped_by_escape() {
    let mut user = with_transition("go");
    user.click(user.centre("Idle"));
    user.control(Key::I);
    type_over(&mut user, "Body of the node", "entry / rest");
    user.click(user.centre("Busy"));
    assert_eq!((&*user.node("Idle").body, &*user.node("Busy").body), ("entry / rest", ""));
    type_over(&mut user, "Name of the node", "Never");
    user.press(Key::Escape);
    assert!(user.open().selection.contains(user.node("Busy").id));
    type_over(&mut user, "Name of the node", "Working");
    assert!(std::fs::read_to_string(user.save_as("a.harel")).unwrap().contains("Working"));
}

#[test]
fn an_arrow_gets_a_label_a_kind_and_another_end() {
    let mut user = with_transition("go");
    // The matrix has a header of the same name as the choice below.
    user.press(Key::M);
    user.control(Key::I);
    fill(&mut user, "Label of the arrow", "again");
    pick(&mut user, "To: Busy", "Idle");
    pick(&mut user, "Kind: External", "Local");
    let arrow = user.last_arrow();
    assert_eq!((&*arrow.label, arrow.kind), ("again", ArrowKind::Local));
    assert_eq!(arrow.target, user.node("Idle").id);
}

#[test]
fn several_elements_change_at_once() {
    let mut user = with_transition("go");
    user.control(Key::A);
    user.control(Key::I);
    user.in_one_step(|user| user.choose("Fill: green"));
    assert!(user.document().nodes().all(|node| node.style.fill.is_some()));
}

#[test]
fn events_and_hooks_are_counted_and_renamed_everywhere() {
    let mut user = with_machine_panel("go [ready] / beep, beep");
    assert!(user.sees("beep: 2 uses"));
    fill(&mut user, "Event go", "start");
    fill(&mut user, "Condition ready", "is warm");
    user.in_one_step(|user| fill(user, "Action beep", "ring"));
    assert_eq!(user.last_arrow().label, "start [is warm] / ring, ring");
}

#[test]
fn the_machine_gets_a_name_a_stepping_and_an_event() {
    let mut user = with_machine_panel("go");
    fill(&mut user, "Name of the machine", "Oven");
    fill(&mut user, "New event", "halt");
    pick(&mut user, "Stepping: One event at a time", "Cycles");
    let settings = user.document().settings();
    assert_eq!((&*settings.name, settings.stepping), ("Oven", Stepping::Cycles));
    assert_eq!(settings.events, ["halt"]);
    user.choose("Remove halt");
    assert!(user.document().settings().events.is_empty());
}

#[test]
fn a_variable_is_declared_retyped_renamed_and_removed() {
    let mut user = with_machine_panel("go [heat > 2]");
    fill(&mut user, "New variable", "heat");
    fill(&mut user, "Initial value of heat", "cold");
    assert!(user.sees("heat cannot start as cold"));
    pick(&mut user, "Type of heat: int", "float");
    fill(&mut user, "Initial value of heat", "1.5");
    fill(&mut user, "Variable heat", "warmth");
    let variable = &user.document().settings().variables[0];
    assert_eq!(
        (&*variable.name, variable.kind, &*variable.initial),
        ("warmth", Type::Float, "1.5")
    );
    assert_eq!(user.last_arrow().label, "go [warmth > 2]");
    user.choose("Remove warmth");
    assert!(user.document().settings().variables.is_empty());
}

#[test]
fn a_declaration_is_added_renamed_and_removed() {
    let mut user = with_machine_panel("sample [mv > 2]");
    fill(&mut user, "New declaration", "event sample(mv: u9)");
    assert!(user.sees("u9"));
    fill(&mut user, "Declaration event sample(mv: u9)", "event sample(mv: u8)");
    fill(&mut user, "Declaration event sample(mv: u8)", "event sample(volts: u8)");
    assert_eq!(user.last_arrow().label, "sample [volts > 2]");
    assert_eq!(user.node_of_kind(NodeKind::Note).name, "declarations\nevent sample(volts: u8)");
    user.choose("Remove event sample(volts: u8)");
    assert!(user.document().nodes().all(|it| !it.name.contains("volts")));
}

#[test]
fn completion_offers_the_parameters_of_the_trigger() {
    let mut user = with_machine_panel("stop");
    fill(&mut user, "New declaration", "event sample(millivolts: u16)");
    user.control(Key::Num0);
    user.move_to(user.centre("Busy"));
    user.drag(user.handle(&user.node("Busy")), user.centre("Idle"));
    user.write("sample [mil");
    user.press(Key::Tab);
    user.enter(" > 2]");
    assert_eq!(user.last_arrow().label, "sample [millivolts > 2]");
}
