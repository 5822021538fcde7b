use harelkit_model::{ArrowKind, Notation};

use super::*;

fn kingly_machine() -> Vec<String> {
    let inside =
        [state("h", "H"), state("d", "H*"), state("e", "end"), state("f", "load /\nsave (it)")];
    vec![
        state("i", "INit"),
        group("g", "Busy", &inside),
        edge("i", "g", ""),
        edge("f", "e", "| a | b"),
    ]
}

#[test]
fn kingly_knows_only_init_and_history() {
    let read = open(&kingly_machine());
    assert_eq!((read.dialect(), read.document.settings().notation), ("kingly", Notation::Prose));
    assert_eq!(read.kinds(), "initial state shallow-history deep-history state state");
    assert_eq!(
        (read.node("i").name.as_str(), read.node("f").name.as_str()),
        ("INit", "load /\nsave (it)")
    );
    assert_eq!((read.arrow("f-e").label.as_str(), read.codes()), ("| a | b", vec![]));
}

#[test]
fn an_init_arrow_into_a_group_marks_kingly_and_an_entry_action_does_not() {
    assert_eq!(
        open(&[group("g", "G", &[state("a", "A")]), edge("g", "a", "INIT")]).dialect(),
        "kingly"
    );
    let read = open(&[state("i", "init"), state("a", "A\nentry / beep"), edge("i", "a", "")]);
    assert_eq!((read.dialect(), read.kinds().as_str()), ("freehand", "initial state"));
}

#[test]
fn a_dialect_can_be_chosen_among_the_known_ones() {
    let text = file(&kingly_machine());
    assert_eq!(try_open(&text, Some("Freehand")).unwrap().dialect(), "freehand");
    let error = try_open(&text, Some("uml")).unwrap_err();
    assert!(error.message.contains("`uml`") && error.message.contains("kingly, statesmith"));
}

#[test]
fn statesmith_reads_the_first_line() {
    let labels = [
        "$initial_state",
        "OFF\nenter / {\n  dim();\n}",
        "$choice : a",
        "$H",
        "entry : warm",
        "exit:cold",
        "$PARENT_ALIAS",
        "$NOTES\nsee\nhere",
    ];
    let inside: Vec<_> =
        labels.iter().enumerate().map(|(n, it)| state(&format!("n{n}"), it)).collect();
    let read = open(&[
        group("m", "  $STATEMACHINE: Lamp", &inside),
        state("c", "$CONFIG: HFileTop\n#pragma once"),
        edge("n6", "n1", "1. PRESS"),
        edge("n1", "n1", "TAP"),
        edge("n7", "n1", ""),
    ]);
    assert_eq!(read.document.settings().notation, Notation::PolledCode);
    assert_eq!(
        read.kinds(),
        "machine initial state choice shallow-history entry-point exit-point parent-alias note note"
    );
    assert_eq!(
        ["m", "n1", "n4", "n5"].map(|id| read.node(id).name.as_str()),
        ["Lamp", "OFF", "warm", "cold"]
    );
    assert_eq!(read.node("n1").body, "enter / {\n  dim();\n}");
    let kinds = ["n6-n1", "n1-n1", "n7-n1"].map(|id| read.arrow(id).kind);
    assert_eq!(kinds, [ArrowKind::Local, ArrowKind::External, ArrowKind::Link]);
}

#[test]
fn statesmith_applies_its_rules_and_its_config() {
    let inside = [
        state("c", "$CONFIG: TriggerMap\nKEY => UP, DOWN"),
        state("v", "$CONFIG: AutoExpandedVars\nint count;"),
        group("g", "Outer", &[state("a", "Inner")]),
        edge("g", "a", "KEY"),
    ];
    let read = open(&[group("m", "$STATEMACHINE: Lamp", &inside)]);
    let settings = read.document.settings();
    assert!(settings.rules.all_behaviours && settings.rules.during_as_event);
    assert_eq!(settings.event_groups["KEY"], ["UP", "DOWN"]);
    assert_eq!(settings.host_code["c"].expansions["count"], "machine->vars.count");
    assert_eq!(read.arrow("g-a").kind, harelkit_model::ArrowKind::Local);
}

#[test]
fn statesmith_says_what_it_approximates() {
    let inside = [
        state("h", "$H"),
        group("g", "G", &[state("c", "$HC")]),
        state("r", "$STATEMACHINE: Other"),
        group("p", "$STATEMACHINE: Part", &[state("a", "A")]),
    ];
    let read = open(&[group("m", "$STATEMACHINE: Main", &inside)]);
    assert_eq!(read.kinds(), "machine shallow-history state note state state state");
    assert_eq!(read.codes(), ["approximated"]);
}

#[test]
fn graphwalker_keywords_are_no_part_of_a_name() {
    let read = open(&[
        state("s", "START"),
        state("a", "v_Cart\nSHARED:cart"),
        edge("s", "a", "e_Open / n=0;"),
    ]);
    assert_eq!((read.dialect(), read.kinds().as_str()), ("graphwalker", "initial state"));
    assert_eq!(
        (read.node("a").name.as_str(), read.node("a").body.as_str()),
        ("v_Cart", "SHARED:cart")
    );
    assert_eq!(read.codes(), ["approximated"]);
}

#[test]
fn cyberiada_in_yed_has_compartments_and_bpmn_symbols() {
    let generic = |id, template, labels| {
        realized(
            id,
            &format!(
                "<y:GenericNode configuration='com.yworks.{template}'>{labels}</y:GenericNode>"
            ),
        )
    };
    let labels = "<y:NodeLabel configuration='com.yworks.entityRelationship.label.attributes'>entry/\n  \
                  hum();</y:NodeLabel><y:NodeLabel>Idle</y:NodeLabel>";
    let read = open(&[
        generic("", "bpmn.Event.withShadow", ""),
        generic("a", "entityRelationship.big_entity", labels),
        generic("c", "bpmn.Gateway", ""),
        edge("", "a", ""),
        edge("a", "c", "POKE/"),
    ]);
    assert_eq!((read.dialect(), read.kinds().as_str()), ("cyberiada", "initial state choice"));
    assert_eq!(
        (read.node("a").name.as_str(), read.node("a").body.as_str()),
        ("Idle", "entry/\n  hum();")
    );
}
