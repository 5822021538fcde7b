//! Editing a machine in the matrix.

use std::fmt::Write;

use egui::{Event, Key, Modifiers, PointerButton, Role};
use egui_kittest::kittest::Queryable;
use harelkit_diagram::natural_size;
use harelkit_model::matrix::CellStatus;

use super::clipboard::copied;
use super::driver::User;
use super::panels::opened;

const LAMP: &str = "@startuml
[*] --> Off
state On {
  [*] --> Dim
  Dim --> Bright : up, down [warm] / glow
}
Off --> On : push
@enduml";

/// Each arrow that has a label, as `Source label Target`.
fn arrows(user: &User) -> Vec<String> {
    let document = user.document();
    let labelled = document.arrows().filter(|it| !it.label.is_empty());
    labelled
        .map(|it| format!("{} {} {}", document[it.source].name, it.label, document[it.target].name))
        .collect()
}

fn choose_header(user: &mut User, role: Role, name: &str) {
    user.window.get_by_role_and_label(role, name).click();
    user.window.run();
}

fn locked_in_matrix() -> User {
    let mut user = User::new();
    user.control(Key::M);
    user.control(Key::Enter);
    user.enter("Locked");
    user
}

#[test]
fn f8_goes_from_the_canvas_to_a_gap() {
    let mut user = locked_in_matrix();
    user.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::Enter);
    user.enter("coin");
    user.press(Key::Escape);
    user.press(Key::F8);
    user.write("!");
    assert_eq!(user.node("Locked").body, "forbid coin");
}

#[test]
fn a_machine_is_built_by_keyboard_from_a_blank_document() {
    let mut user = locked_in_matrix();
    for event in ["coin", "push"] {
        user.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::Enter);
        user.enter(event);
    }
    user.write("!");
    user.press(Key::ArrowUp);
    user.in_one_step(|user| user.enter("Open / unlock"));
    user.press(Key::F8);
    user.write("-");
    user.press(Key::F8);
    user.write("lo");
    user.press(Key::Tab);
    user.press(Key::Enter);
    assert_eq!(arrows(&user), ["Locked coin / unlock Open", "Open push Locked"]);
    assert_eq!([user.node("Locked").body, user.node("Open").body], ["forbid push", "ignore coin"]);
    assert!(user.sees("No undefined cells"));
    assert!(!user.node("Locked").bounds.overlaps(user.node("Open").bounds));
    assert!(user.node("Open").bounds.height() >= natural_size(&user.node("Open")).height);
}

#[test]
fn one_transition_of_a_shared_arrow_changes_alone() {
    let mut user = opened("lamp.puml", LAMP);
    user.choose("down in On/Dim: partial");
    assert!(user.sees("when “warm” is false"));
    user.write("O");
    user.choose("Off");
    assert_eq!(arrows(&user), ["Dim up [warm] / glow Bright", "Off push On", "Dim down Off"]);
}

#[test]
fn a_composite_header_marks_the_composite_once() {
    let mut user = opened("lamp.puml", LAMP);
    choose_header(&mut user, Role::ColumnHeader, "On");
    user.in_one_step(|user| user.write("-"));
    assert_eq!(user.node("On").body, "ignore push, up, down");
    assert_eq!(user.node("Bright").body, "");
    user.choose("Fold On in the matrix");
    assert!(user.sees("up in On: 1 handled, 1 ignored"));
}

#[test]
fn a_row_is_marked_around_its_transitions_and_outlasts_being_cleared() {
    let mut user = opened("lamp.puml", LAMP);
    choose_header(&mut user, Role::RowHeader, "push");
    user.write("!");
    assert_eq!([user.node("Off").body, user.node("Dim").body], ["", "forbid push"]);
    user.press(Key::Delete);
    assert_eq!(arrows(&user), ["Dim up, down [warm] / glow Bright"]);
    assert!(user.sees("push in Off: undefined"));
}

#[test]
fn a_paste_fills_a_range_and_bad_text_changes_nothing() {
    let mut user = opened("lamp.puml", LAMP);
    user.choose("up in Off: undefined");
    user.key(Modifiers::SHIFT, Key::ArrowDown);
    let before = user.document().clone();
    user.enter("[cold On");
    assert!(user.sees("never closed"));
    user.press(Key::Escape);
    assert_eq!(*user.document(), before);
    user.window.event(Event::Paste("[cold] → Dim\n".to_owned()));
    user.window.run();
    assert_eq!(arrows(&user)[2..], ["Off up [cold] Dim", "Off down [cold] Dim"]);
}

#[test]
fn a_drag_selects_cells_that_are_cut_and_pasted_back() {
    let mut user = opened("lamp.puml", LAMP);
    let corners = ["up in Off: undefined", "down in On/Dim: partial"];
    let [from, to] = corners.map(|it| user.window.get_by_label(it).rect().center());
    user.window.hover_at(from);
    user.window.step();
    user.button(PointerButton::Primary, true);
    for share in [0.3, 1.0] {
        user.window.hover_at(from.lerp(to, share));
        user.window.step();
    }
    user.release();
    let text = copied(&mut user, Event::Cut);
    assert_eq!(text, "\t[warm] → Bright / glow\n\t[warm] → Bright / glow");
    assert_eq!(arrows(&user), ["Off push On"]);
    user.window.event(Event::Paste(text));
    user.window.run();
    assert_eq!(
        arrows(&user)[1..],
        ["Dim up [warm] / glow Bright", "Dim down [warm] / glow Bright"]
    );
}

#[test]
fn letters_that_follow_the_first_at_once_are_no_shortcuts() {
    let mut user = opened("lamp.puml", LAMP);
    user.choose("up in Off: undefined");
    user.window.event(Event::Text("N".to_owned()));
    user.window.step();
    let (key, modifiers) = (Key::E, Modifiers::NONE);
    let press = Event::Key { key, physical_key: None, pressed: true, repeat: false, modifiers };
    user.window.input_mut().events.extend([press, Event::Text("e".to_owned())]);
    user.window.step();
    user.enter("w");
    assert_eq!(arrows(&user)[2], "Off up New");
    user.press(Key::F5);
    assert!(user.open().session().is_some());
}

#[test]
fn a_mark_on_many_cells_fills_the_gaps_first_and_is_drawn_as_a_count() {
    let mut user = opened("lamp.puml", LAMP);
    user.choose("up in Off: undefined");
    user.write("!");
    choose_header(&mut user, Role::ColumnHeader, "Off");
    user.write("-");
    assert_eq!(user.node("Off").body, "forbid up\nignore down");
    user.write("-");
    assert_eq!(user.node("Off").body, "ignore down, up");
    choose_header(&mut user, Role::ColumnHeader, "On/Bright");
    user.write("-");
    assert_eq!(user.node("Bright").body, "ignore push, up, down");
    assert_eq!(user.node("Bright").bounds.width(), 88.0);
}

#[test]
fn a_state_is_deleted_without_its_rows_and_an_event_with_its_transitions() {
    let mut user = opened("lamp.puml", LAMP);
    user.choose("down in Off: undefined");
    user.choose("More");
    user.in_one_step(|user| user.choose("Delete Event"));
    assert_eq!(arrows(&user), ["Dim up [warm] / glow Bright", "Off push On"]);
    choose_header(&mut user, Role::ColumnHeader, "Off");
    user.choose("More");
    user.in_one_step(|user| user.choose("Delete State"));
    assert!(user.sees("push in On/Dim") && !user.sees("in Off") && !user.sees("down in"));
}

#[test]
fn the_palette_closes_all_gaps_even_where_a_region_waits_at_a_join() {
    let text = "@startuml\nstate meet <<join>>\n[*] --> Run\nstate Run {\n[*] --> A\n--\n[*] --> B\n}\n\
                A --> meet : left\nB --> meet : right\nmeet --> Done\n@enduml";
    let mut user = opened("join.puml", text);
    user.choose("left in Run/A at meet: undefined");
    user.write("!");
    assert_eq!(user.node("Run").body, "forbid left");
    user.control(Key::K);
    user.enter("ignore all");
    assert!(user.sees("No undefined cells"));
}

#[test]
fn the_cursor_follows_the_canvas_when_transposed_and_filtered() {
    let mut user = opened("lamp.puml", LAMP);
    user.choose("Transpose");
    user.choose("Filter events");
    user.write("push");
    assert!(user.sees("push in Off") && !user.sees("up in Off"));
    user.click(user.centre("Bright"));
    user.control(Key::M);
    user.enter("Off");
    assert_eq!(arrows(&user)[2], "Bright push Off");
    user.key(Modifiers::SHIFT, Key::F2);
    user.enter("Glaring");
    assert_eq!(arrows(&user)[2], "Glaring push Off");
}

#[test]
fn a_large_document_is_edited_rightly_while_it_is_analysed() {
    let mut text = "format = 1\n[machine]\nevents = ['go', 'halt']\n".to_owned();
    for number in 0..3001 {
        writeln!(text, "[[node]]\nid = 's{number}'\nname = 'S{number}'").unwrap();
    }
    let mut user = opened("large.harel", &text);
    let settle = |user: &mut User| {
        while user.open().is_analysing() {
            user.window.step();
        }
        user.window.run();
    };
    settle(&mut user);
    user.choose("Full Cells");
    user.choose("go in S1: undefined");
    user.window.event(Event::Text("-".to_owned()));
    user.window.key_press(Key::ArrowDown);
    user.window.event(Event::Text("!".to_owned()));
    user.window.step();
    while !user.node("S1").body.contains("forbid") {
        assert!(user.window.ctx.has_requested_repaint() || user.open().is_analysing());
        user.window.step();
    }
    settle(&mut user);
    assert_eq!(user.node("S1").body, "ignore go\nforbid halt");
    assert_eq!(user.open().matrix().cell_count(CellStatus::Undefined), 6000);
}
