//! SCXML files run as the W3C's recommendation says, or open with a warning.

use harelkit_import::Imported;

use crate::samples::open;
use crate::scxml::{without_drawing, write};
use crate::traces::assert_calls;

/// `{name}` stands for an action that calls the hook of that name.
fn read(attributes: &str, content: &str) -> Imported {
    let content = content.replace('{', "<script>hook(\"").replace('}', "\")</script>");
    let text =
        format!("<scxml xmlns='http://www.w3.org/2005/07/scxml' {attributes}>{content}</scxml>");
    open("machine.scxml", text).unwrap()
}

/// The file calls these hooks without a warning, and so does the SCXML that saving writes.
#[track_caller]
fn check(content: &str, inputs: &str, expected: &str) {
    let Imported { document, diagnostics } = read("", content);
    assert_eq!(diagnostics, []);
    assert_calls(&document, inputs, expected);
    let saved = open("machine.scxml", without_drawing(&write(&document).0)).unwrap();
    assert_calls(&saved.document, inputs, expected);
}

#[test]
fn a_sent_event_waits_behind_raised_ones() {
    check(
        "<state id='a'><transition event='go'><send event='sent'/><raise event='raised'/></transition>
         <transition event='sent'>{sent}</transition>
         <transition event='raised'>{raised}<raise event='later'/></transition>
         <transition event='later'>{later}</transition></state>",
        "go",
        "| raised later sent",
    );
}

#[test]
fn the_event_of_a_timer_is_an_event_for_the_host_and_for_other_states() {
    check(
        "<parallel id='both'>
         <state id='clock'><onentry><send id='t' event='bell' delay='1s'/></onentry>
           <onexit><cancel sendid='t'/></onexit></state>
         <state id='ear'><transition event='bell'>{heard}</transition></state></parallel>",
        "bell 999 1",
        "| heard | | heard",
    );
}

#[test]
fn timers_with_equal_delays_all_fire() {
    check(
        "<state id='a'>
         <onentry><send id='x' event='x' delay='5ms'/><send id='y' event='y' delay='5ms'/></onentry>
         <onexit><cancel sendid='x'/><cancel sendid='y'/></onexit>
         <transition event='y'>{y}</transition><transition event='x'>{x}</transition></state>",
        "5",
        "| x y",
    );
}

#[test]
fn eventless_transitions_come_before_the_done_event() {
    check(
        "<state id='job'><state id='a'><transition event='go' target='end'/></state><final id='end'/>
         <transition event='done.state.job' target='rest'>{done}</transition>
         <transition cond=\"In('end')\" target='rest'>{eventless}</transition></state>
         <state id='rest'/>",
        "go",
        "| eventless",
    );
}

#[test]
fn history_is_recorded_on_exit() {
    check(
        "<state id='job'><history id='h'><transition target='a'/></history>
         <state id='a'><onentry>{a}</onentry><transition event='next' target='b'/></state>
         <state id='b'><onentry>{b}</onentry><transition event='back' target='h'/></state></state>",
        "next back",
        "a | b | a",
    );
}

#[test]
fn the_last_state_runs_its_exit_actions() {
    check(
        "<state id='a'><transition event='go' target='end'/></state>
         <final id='end'><onentry>{in}</onentry><onexit>{out}</onexit></final>",
        "go",
        "| in out",
    );
}

#[test]
fn operators_have_the_precedence_of_ecmascript() {
    // The test is `n & (1 == 0)`, which is zero.
    let Imported { document, .. } = read(
        "",
        "<datamodel><data id='n' expr='2'/></datamodel><state id='a'>
         <transition event='go' cond='n &amp; 1 == 0'>{wrong}</transition>
         <transition event='go' cond='(n &amp; 1) == 0'>{right}</transition></state>",
    );
    assert_calls(&document, "go", "| right");
}

#[test]
fn what_is_not_run_gets_a_warning() {
    let state = |inside: &str| format!("<state id='a'>{inside}</state>");
    for (attributes, content, word) in [
        ("datamodel='xpath'", state(""), "xpath"),
        ("", state("<transition event='go' cond='_event.data'/>"), "_event"),
        ("", state("<transition event='door.*'/>"), "door.*"),
        ("", state("<transition event='error.execution'/>"), "error.execution"),
        ("", state("<transition event='go' priority='2'/>"), "priority"),
    ] {
        let found = read(attributes, &content).diagnostics;
        assert!(found.iter().any(|it| it.message.contains(word)), "{word}: {found:?}");
    }
}

#[test]
fn rewriting_keeps_a_send_and_names_an_attribute_that_it_drops() {
    let content =
        "<state id='a' xmlns:x='urn:x' x:owner='test'><transition event='go' cond='ready'>
                   <send event='next'/></transition></state>";
    let (text, losses) = write(&read("", content).document);
    assert!(text.contains("<send event=\"next\"") && text.contains("cond=\"ready\""), "{text}");
    assert!(losses.iter().any(|it| it.message.contains("x:owner")), "{losses:?}");
}

#[test]
fn exported_ids_are_ascii_where_the_names_are() {
    let resting = crate::samples::plantuml("[*] --> A\nstate A {\nstate B\n}\nA --> B : go");
    assert!(without_drawing(&write(&resting).0).is_ascii());
}
