//! The simulator's prompt, and generated scenarios.

use std::collections::HashSet;

use harelkit_model::scenario::ScenarioStep;
use harelkit_model::{Chart, Simulator, coverage};

use crate::cli::Shell;
use crate::{random, toolchain};

fn shell() -> Shell {
    let shell = Shell::new();
    shell.write("oven.puml", include_str!("fixtures/simulation/oven.puml"));
    shell.write("tally.harel", include_str!("fixtures/simulation/tally.harel"));
    shell.write("kettle.fcstm", include_str!("fixtures/fcstm/kettle.fcstm"));
    shell
}

fn lines(output: &str) -> Vec<serde_json::Value> {
    output.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn states(output: &str) -> Vec<String> {
    lines(output).iter().map(|line| line["active"][0].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_prompt_holds_conditions_stops_at_a_breakpoint_and_goes_back() {
    let shell = shell();
    let typed = "help\non door shut\n:start\nstart [has food]\nbreak High\nwait 1h\nback\ntrace\n\
                 run\nstop\ncoverage\nsave run.jsonl\nquit\nstart";
    let ran = shell.pipe("simulate oven.puml", typed);
    let (low, high) = ("Heating/Low", "Heating/High");
    assert_eq!(states(&ran.output), ["Idle", low, high, low, high, "Idle"]);
    for said in ["wait 200 ms [door shut]", "Stopped at a breakpoint", "5 of 8 transitions"] {
        assert!(ran.errors.contains(said), "{said}: {ran:?}");
    }
    let again = shell.run("simulate oven.puml --scenario run.jsonl");
    assert_eq!(states(&again.output), ["Idle", low, high, "Idle"]);
    assert_eq!(again.status, 0);
}

#[test]
fn a_run_with_a_chosen_state_and_value_replays_but_is_no_test() {
    let shell = shell();
    let typed = "start Full\nset m = 3\nset m = true\nstart Nowhere\nreset\nsave run.jsonl";
    let ran = shell.pipe("simulate tally.harel", typed);
    assert_eq!(states(&ran.output), ["Full", "Full", "Counting"]);
    assert!(ran.errors.contains(":3: error[command]: `m` takes a whole number"), "{ran:?}");
    assert!(ran.errors.contains(":4: error[command]: there is no state `Nowhere`"), "{ran:?}");
    let again = shell.run("simulate tally.harel --scenario run.jsonl");
    assert_eq!((again.status, again.output), (0, ran.output));
    let export = shell.run("export tally.harel --to c --test run.jsonl -o c");
    assert!(export.status == 1 && export.errors.contains("chosen state"), "{export:?}");
}

#[test]
fn a_wait_over_millions_of_timers_ends_where_it_should() {
    let ran = shell().pipe("simulate oven.puml", ":start Low\nwait 4000000300");
    let last = lines(&ran.output).pop().unwrap();
    let listed = last["actions"].as_array().unwrap().len() as u64;
    assert_eq!(last["active"][0], "Heating/High");
    assert_eq!(listed + last["more_actions"].as_u64().unwrap(), 8_000_000);
}

#[test]
fn generated_scenarios_count_up_and_name_what_they_miss() {
    let shell = shell();
    for (file, said) in [
        ("tally.harel", "4 of 4 transitions"),
        ("oven.puml", "`Lost: stop → Idle` is not taken: no run gets to where it starts\n7 of 8"),
        ("kettle.fcstm", "transitions taken"),
    ] {
        let ran = shell.run(&format!("scenarios {file} -o s.jsonl"));
        assert!(ran.status == 0 && ran.errors.contains(said), "{ran:?}");
        assert_eq!(shell.run(&format!("simulate {file} --scenario s.jsonl")).status, 0);
    }
}

fn taken(chart: &Chart, steps: &[ScenarioStep]) -> HashSet<harelkit_model::chart::TransitionId> {
    let mut simulator = Simulator::new(chart);
    steps.iter().flat_map(|step| simulator.play(chart, step).taken).collect()
}

#[test]
fn a_tour_plays_and_rules_out_nothing_that_a_random_walk_takes() {
    for seed in random::seeds(5) {
        let document =
            if seed % 4 == 2 { random::cycle_machine(seed) } else { random::machine(seed) };
        let chart = Chart::new(&document, None);
        let tour = coverage::tour_within(&chart, 4000);
        random::assert_plays(&chart, &tour.steps, &format!("seed {seed}"));
        let toured = taken(&chart, &tour.steps);
        assert_eq!(toured.len() + tour.unreached.len(), chart.transitions().len());
        let walked = taken(&chart, &random::scenario(&chart, seed, 100));
        for (transition, reason) in tour.unreached.iter().filter(|it| walked.contains(&it.0)) {
            assert_eq!(*reason, coverage::Reason::SearchLimit, "seed {seed}: {transition:?}");
        }
        if seed < 3 {
            toolchain::Language::named("c").play(&document, &tour.steps).unwrap();
        }
    }
}
