//! Holds the matrix of random machines with regions against every run of the simulator.

use std::collections::BTreeSet;
use std::fmt::Write;

use fastrand::Rng;
use harelkit_model::chart::VertexId;
use harelkit_model::matrix::{CellStatus, Combination};
use harelkit_model::scenario::{Input, ScenarioStep};
use harelkit_model::simulator::Outcome;
use harelkit_model::*;

use crate::random;

const EVENTS: [&str; 3] = ["go", "stop", "turn"];

/// Adds a state with regions to a `.harel` text. Its first states may have regions too.
fn regions(rng: &mut Rng, text: &mut String, name: &str, depth: usize) {
    for region in 0..rng.usize(2..4 - depth) {
        let region = format!("{name}r{region}");
        writeln!(text, "[[node]]\nid = '{region}'\nkind = 'region'\nparent = '{name}'").unwrap();
        let count = rng.usize(1..4);
        for number in 0..count {
            let state = format!("{region}s{number}");
            let is_parallel = depth == 0 && rng.usize(..8) == 0;
            let kind = if is_parallel { "parallel" } else { "state" };
            let body = match rng.usize(..6) {
                0 => format!("ignore {}", rng.choice(EVENTS).unwrap()),
                _ => String::new(),
            };
            writeln!(text, "[[node]]\nid = '{state}'\nname = '{state}'\nkind = '{kind}'").unwrap();
            writeln!(text, "parent = '{region}'\nbody = '{body}'\nstarts = {}", number == 0)
                .unwrap();
            if is_parallel {
                regions(rng, text, &state, depth + 1);
            }
            for event in EVENTS {
                let guard = rng.choice(["", "", "", " [warm]"]).unwrap();
                let target = format!("{region}s{}", rng.usize(..count));
                if rng.usize(..3) == 0 {
                    writeln!(text, "[[arrow]]\nid = '{state}{event}'\nfrom = '{state}'").unwrap();
                    writeln!(text, "to = '{target}'\nlabel = '{event}{guard}'").unwrap();
                }
            }
        }
    }
}

fn machine(seed: u64) -> Chart {
    let mut text =
        "format = 1\n[[node]]\nid = 'P'\nname = 'P'\nkind = 'parallel'\nstarts = true\n".to_owned();
    regions(&mut Rng::with_seed(seed), &mut text, "P", 0);
    Chart::new(&crate::samples::open("regions.harel", text).unwrap().document, None)
}

/// Each set of innermost states that a run reaches, with each event that can go unhandled there.
fn gaps(chart: &Chart) -> BTreeSet<(Vec<VertexId>, usize)> {
    let mut first = Simulator::new(chart);
    first.play(chart, &ScenarioStep::new(Input::Start));
    let (mut pending, mut seen, mut gaps) = (vec![first], BTreeSet::new(), BTreeSet::new());
    while let Some(simulator) = pending.pop() {
        let states = simulator.innermost(chart);
        if !seen.insert(states.clone()) {
            continue;
        }
        for (event, name) in chart.events() {
            for truths in [Vec::new(), vec!["warm".to_owned()]] {
                let mut next = simulator.clone();
                let step =
                    ScenarioStep::new(Input::Send(name.clone())).with(|it| it.truths = truths);
                if next.play(chart, &step).outcome == Some(Outcome::Undefined) {
                    gaps.insert((states.clone(), event.index()));
                }
                pending.push(next);
            }
        }
    }
    gaps
}

#[test]
fn every_unhandled_event_shows_in_a_cell_and_every_named_combination_is_real() {
    let mut named = 0;
    for seed in random::seeds(150) {
        let chart = machine(seed);
        let (matrix, gaps) = (Matrix::new(&chart), gaps(&chart));
        for (states, event) in &gaps {
            let shows = matrix.all_cells().any(|(state, other, status)| {
                other.index() == *event
                    && states.contains(&state)
                    && matches!(status, CellStatus::Undefined | CellStatus::Partial)
            });
            assert!(shows, "seed {seed}: event {event} in {states:?}");
        }
        for (row, event) in matrix.events().iter().enumerate() {
            for found in (0..matrix.states().len()).filter_map(|it| matrix.combination(row, it)) {
                if let Combination::Reached(states, _) = found {
                    assert!(gaps.contains(&(states.clone(), event.index())), "seed {seed}");
                    named += 1;
                }
            }
        }
    }
    assert!(named > 10, "{named}");
}
