use super::*;
use crate::sketch;

/// Each step is `input [truths] => active states: actions`. The first starts the machine.
#[track_caller]
fn check(machine: &str, steps: &[&str]) {
    let chart = sketch::chart(machine);
    let mut simulator = Simulator::new(&chart);
    for line in steps {
        let (given, expected) = line.split_once(" => ").unwrap();
        let (input, truths) = given.trim_end_matches(']').split_once(" [").unwrap_or((given, ""));
        let input = match (input, input.parse()) {
            ("start", _) => Input::Start,
            (_, Ok(milliseconds)) => Input::Wait(milliseconds),
            _ => Input::Send(input.to_owned()),
        };
        let report = simulator.play(
            &chart,
            &ScenarioStep {
                truths: truths.split(' ').map(str::to_owned).collect(),
                ..ScenarioStep::new(input)
            },
        );
        let seen = simulator.observe(&chart, &report);
        let mut words = vec![format!("{}:", seen.active.join(" "))];
        match seen.error {
            Some(error) => words.push(error),
            None => words.extend(seen.actions),
        }
        words.extend(seen.vars.iter().map(|(name, value)| format!("{name}={value}")));
        words.extend(seen.done.then(|| "DONE".to_owned()));
        assert_eq!(words.join(" "), expected, "at `{given}`");
    }
}

#[test]
fn exits_come_before_actions_and_entries() {
    check(
        "[*] --> P
         state P {\n [*] --> A : / first\n A : entry / +a\n A : exit / -a\n A : poke [mine] / inner\n }
         P : entry / +p\n P : exit / -p\n P : poke / outer
         P --> P : again / between\n P ..> A : reset / locally",
        &[
            "start => P/A: +p first +a",
            "poke [mine] => P/A: inner",
            "poke => P/A: outer",
            "again => P/A: -a -p between +p first +a",
            "reset => P/A: -a locally +a",
        ],
    );
}

#[test]
fn else_goes_last_and_a_choice_sees_the_actions_before_it() {
    check(
        "int n\n [*] --> A\n state C <<choice>>\n A --> C : go / n++\n C --> A : [else]\n C --> [*] : [n == 2] / bye",
        &["start => A: n=0", "go => A: n=1", "go => final: bye n=2 DONE"],
    );
}

#[test]
fn history_is_the_child_most_recently_active() {
    check(
        "[*] --> Out
         state P {\n [*] --> A\n state Q {\n [*] --> B\n B --> C : next\n }\n }
         P[H] --> Q\n C --> P[H*] : inside
         Out --> P[H] : shallow\n Out --> P[H*] : deep\n P --> Out : leave",
        &[
            "start => Out:",
            "deep => P/A:",
            "start => Out:",
            "shallow => P/Q/B:",
            "next => P/Q/C:",
            "inside => P/Q/C:",
            "leave => Out:",
            "deep => P/Q/C:",
            "leave => Out:",
            "shallow => P/Q/B:",
        ],
    );
}

#[test]
fn an_initial_node_waits_for_its_event_and_a_state_for_its_final_state() {
    check(
        "[*] --> P : boot\n state P {\n [*] --> A : [ready]\n A --> [*] : end\n }\n P --> Q : / onward",
        &["start => :", "boot => P:", "end [ready] => P/A:", "end => Q: onward"],
    );
}

#[test]
fn regions_exit_together_and_the_inner_transition_wins() {
    check(
        "[*] --> P
         state P {\n [*] --> A\n A --> B : both / ab\n A : exit / -a\n B : entry / +b
           --\n [*] --> C\n C --> D : both / cd\n C : exit / -c\n D --> C : back [in(B)]\n }
         P --> Q : back",
        &[
            "start => P/A P/C:",
            "both => P/B P/D: -c -a ab cd +b",
            "back => P/B P/C:",
            "back => Q: -c",
        ],
    );
}

#[test]
fn a_fork_enters_regions_and_a_join_waits_for_them() {
    check(
        "[*] --> S\n state F <<fork>>\n state J <<join>>
         state P {\n [*] --> A0\n A1 --> A2 : a\n --\n [*] --> B0\n state B1\n }
         S --> F : go\n F --> A1 : / one\n F --> B1 : / two\n A2 --> J\n B1 --> J : b\n J --> T : / joined",
        &["start => S:", "go => P/A1 P/B1: one two", "b => P/A1 P/B1 at J:", "a => T: joined"],
    );
}

#[test]
fn timers_restart_on_entry_and_fire_in_order() {
    check(
        "[*] --> A\n A --> B : after 100ms / one\n B --> A : after 1s / two\n A --> A : again",
        &["start => A:", "99 => A:", "again => A:", "99 => A:", "1201 => B: one two one"],
    );
}

#[test]
fn raised_events_wait_for_automatic_transitions() {
    check(
        "[*] --> A\n A --> B : go / raise next, raise the flag\n B --> C\n B --> A : next\n C --> D : next\n D : during / hum",
        &["start => A:", "go => D: raise the flag", "tick => D: hum"],
    );
}

#[test]
fn a_failed_assignment_is_not_made() {
    check(
        "int n = 3\n [*] --> A\n A : halve / n = n / 2\n A : grow / let t = 1; t = t / 2; n = n / t",
        &[
            "start => A: n=3",
            "halve => A: a float that is not whole is used as an int: assigning `n` at `A` n=3",
            "grow => A: n=6",
        ],
    );
}

#[test]
fn an_endless_chain_is_an_error_that_names_the_loop() {
    check(
        "[*] --> S\n S --> A\n A --> B\n B --> A",
        &[
            "start => B: endless chain of automatic transitions or raised events: it goes round `A`, `B`",
        ],
    );
}

#[test]
fn a_cycle_takes_only_a_transition_that_leads_to_rest() {
    check(
        "cycles\n int n\n [*] --> A\n state P <<choice>>\n P : entry / n++, probe
         A : during / hum\n A --> P : go\n P --> B : [open]\n A --> C : go [other]\n C : entry / oops, n = 1 / n",
        &["start => : n=0", "go => A: hum n=0", "go => A: hum n=0", "go [other] => A: division by zero: assigning `n` at `C` n=0", "go [open] => B: probe n=1"],
    );
}

#[test]
fn a_forced_transition_leaves_through_every_level() {
    check(
        "cycles\n [*] --> P\n state P {\n [*] --> A\n A --> B : go\n }\n P --> Q : ! go
         P : during before / before\n P : during after / after\n P : >> during after / aspect\n P : exit / -p\n A : exit / -a",
        &["start => :", "go => P/A: before aspect", "go => Q: -a after -p"],
    );
}
