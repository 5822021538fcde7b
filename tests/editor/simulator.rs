//! Running the machine in the editor.

use egui::Key;
use harelkit_model::session::Session;

use super::driver::User;

fn simulating(fixture: &str) -> User {
    let mut user = User::new();
    let fixtures = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    user.open_file(&fixtures.join(fixture));
    user.press(Key::F5);
    user.control(Key::Num0);
    user
}

fn session(user: &User) -> &Session {
    user.open().session().unwrap()
}

fn active(user: &User) -> String {
    session(user).current().unwrap().observe(session(user).chart()).active.join(" ")
}

fn from_menu(user: &mut User, item: &str) {
    user.choose("Menu: Scenario");
    user.choose(item);
}

#[test]
fn events_conditions_and_time_move_the_machine_and_the_trace_leads_back() {
    let mut user = simulating("simulation/oven.puml");
    user.choose("Send start");
    assert_eq!(active(&user), "Idle");
    for control in ["Condition door shut", "Condition has food", "Send start", "Wait", "Wait"] {
        user.choose(control);
    }
    assert_eq!(active(&user), "Heating/High");
    user.choose("Step 2: start");
    assert_eq!((active(&user).as_str(), session(&user).trace().len()), ("Idle", 5));
    user.choose("Send stop");
    assert_eq!(session(&user).trace().len(), 3);
    assert!(!user.open().is_modified());
}

#[test]
fn a_click_takes_an_arrow_and_an_edit_replays_the_run() {
    let mut user = User::with_states(&[("Idle", (-100.0, 0.0)), ("Busy", (150.0, 0.0))]);
    user.connect("Idle", user.centre("Busy"), "go [ready]");
    user.press(Key::F5);
    user.control(Key::Num0);
    user.click(user.centre("Idle").lerp(user.centre("Busy"), 0.5));
    assert_eq!(active(&user), "Busy");
    assert!(user.sees("Step 2: go [ready]"));
    user.control(Key::Z);
    assert_eq!(active(&user), "Idle");
    user.control(Key::Y);
    assert_eq!(active(&user), "Busy");
}

#[test]
fn running_time_stops_at_a_breakpoint_and_the_window_goes_idle() {
    let mut user = simulating("simulation/oven.puml");
    user.click(user.centre("Low"));
    user.choose("Start here");
    user.click(user.centre("High"));
    user.choose("Breakpoint");
    user.choose("Let time run");
    user.window.run_steps(30);
    assert_eq!(active(&user), "Heating/High");
    assert!(user.sees("Step 2: wait 200 ms") && user.sees("Stopped at the breakpoint"));
    user.window.run();
    assert!(!user.window.ctx.has_requested_repaint());
}

#[test]
fn a_run_that_set_a_variable_is_saved_and_replayed() {
    let mut user = simulating("simulation/tally.harel");
    user.choose("Value of n");
    user.control(Key::A);
    user.enter("39");
    user.choose("Send up");
    assert_eq!(active(&user), "Full");
    user.will_pick(&user.path("run.jsonl"));
    from_menu(&mut user, "Save This Run…");
    user.choose("Restart");
    assert_eq!(active(&user), "Counting");
    user.will_pick(&user.path("run.jsonl"));
    from_menu(&mut user, "Replay a Scenario…");
    assert_eq!(active(&user), "Full");
    assert!(user.sees("2 of 4 transitions"));
    from_menu(&mut user, "Take Every Transition");
    assert!(user.sees("4 of 4 transitions"));
}

#[test]
fn a_cycle_has_the_events_that_are_switched_on() {
    let mut user = simulating("fcstm/kettle.fcstm");
    let event = session(&user).chart().events().next().unwrap().1.clone();
    user.choose("Cycle");
    user.choose(&format!("Include {event}"));
    user.choose("Cycle");
    assert!(user.sees(&format!("Step 3: cycle {event}")) && !active(&user).is_empty());
}

#[test]
fn an_event_is_sent_with_its_values_and_listed_while_it_is_deferred() {
    let mut user = simulating("../../assets/examples/reconnecting-client.harel");
    user.choose("Send open");
    super::inspector::fill(&mut user, "id of request", "7");
    user.choose("Send request");
    assert!(user.sees("Deferred, oldest first") && user.sees("request(7, false)"));
    user.choose("Send connected");
    assert_eq!(active(&user), "Online/Connected");
    assert!(!user.sees("Deferred, oldest first"));
}
