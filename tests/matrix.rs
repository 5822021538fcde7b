//! The matrix of random machines, against the simulator and through its edits.

use std::collections::HashSet;

use fastrand::Rng;
use harelkit_model::chart::Refusal;
use harelkit_model::matrix::{self, Address, Entry, Line, Status, Targets};
use harelkit_model::scenario::{Input, Step};
use harelkit_model::simulator::Outcome;
use harelkit_model::*;

use crate::random::{self, CONDITIONS};

/// What becomes of an event under each assignment of the conditions.
fn outcomes(chart: &Chart, simulator: &Simulator, event: &str) -> Vec<Outcome> {
    let outcome = |bits: usize| {
        let holding = CONDITIONS.iter().enumerate().filter(|it| bits >> it.0 & 1 == 1);
        let truths = holding.map(|it| (*it.1).to_owned()).collect();
        let step = Step { truths, ..Step::new(Input::Send(event.to_owned())) };
        let report = simulator.clone().step(chart, &step);
        report.outcome.filter(|_| report.error.is_none())
    };
    (0..1 << CONDITIONS.len()).filter_map(outcome).collect()
}

#[test]
fn each_status_agrees_with_the_simulator_for_every_guard_assignment() {
    let mut seen = HashSet::new();
    for seed in random::seeds(8) {
        let chart = Chart::new(&random::machine(seed), None);
        let (matrix, mut simulator) = (Matrix::new(&chart), Simulator::new(&chart));
        let mut visited = HashSet::new();
        for step in random::scenario(&chart, seed, 30) {
            let is_sound = simulator.play(&chart, &step).error.is_none();
            let leaves = simulator.leaves(&chart);
            let columns: Option<Vec<usize>> =
                leaves.iter().map(|it| matrix.states().binary_search(it).ok()).collect();
            let Some(columns) = columns.filter(|it| is_sound && visited.insert(it.clone())) else {
                continue;
            };
            // A tick is never reported as undefined, and its `during` actions change what guards see.
            let rows = matrix.events().iter().enumerate();
            for (row, &event) in rows.filter(|it| Some(*it.1) != chart.tick()) {
                let outcomes = outcomes(&chart, &simulator, &chart[event]);
                let cells = || columns.iter().map(|&column| possible(&chart, &matrix, row, column));
                // Where regions differ, the greatest outcome counts.
                let least = cells().map(|it| it[0]).max().unwrap();
                let agrees = |outcome| outcome >= least && cells().any(|it| it.contains(&outcome));
                let context = format!("seed {seed}, {} in {leaves:?}", chart[event]);
                assert!(outcomes.iter().copied().all(agrees), "{outcomes:?}, {context}");
                if let [column] = columns[..]
                    && matrix.status(row, column) == Status::Partial
                    && asks_only_hooks(&chart, &matrix, row, column)
                    && outcomes.len() == 1 << CONDITIONS.len()
                {
                    assert!(outcomes.contains(&Outcome::Undefined), "{context}");
                }
                seen.extend(columns.iter().map(|&column| matrix.status(row, column)));
            }
        }
    }
    assert!(seen.len() >= 7, "{seen:?}");
}

/// The outcomes that a cell allows, least first.
fn possible(chart: &Chart, matrix: &Matrix, row: usize, column: usize) -> Vec<Outcome> {
    let refusal = matrix.reaction(chart, row, column).refusal.map(|it| match it.1 {
        Refusal::Ignore => Outcome::Ignored,
        Refusal::Forbid => Outcome::Forbidden,
    });
    match matrix.status(row, column) {
        Status::Undefined | Status::OtherRegion => vec![Outcome::Undefined],
        Status::Ignored => vec![Outcome::Ignored],
        Status::Forbidden => vec![Outcome::Forbidden],
        Status::Partial => vec![Outcome::Undefined, Outcome::Handled],
        Status::Conflict => vec![refusal.unwrap_or(Outcome::Undefined), Outcome::Handled],
        Status::Handled | Status::Inherited => {
            refusal.into_iter().chain([Outcome::Handled]).collect()
        }
    }
}

/// A gap that needs other values of variables cannot be shown from one run.
fn asks_only_hooks(chart: &Chart, matrix: &Matrix, row: usize, column: usize) -> bool {
    let transitions = matrix.reaction(chart, row, column).transitions;
    transitions.iter().flat_map(|&it| &chart[it].guard.parts).all(|(text, _)| {
        let rest = CONDITIONS.iter().fold(text.clone(), |text, name| text.replace(name, ""));
        !rest.replace("not", "").contains(char::is_alphanumeric)
    })
}

fn addresses(chart: &Chart) -> Vec<Address> {
    let address = |(state, event, _): (chart::VertexId, chart::EventId, Status)| {
        Some(Address { state: chart[state].node?, event: chart[event].clone() })
    };
    Matrix::new(chart).cells().filter_map(address).collect()
}

#[test]
fn writing_a_cell_changes_no_other() {
    for seed in random::seeds(6) {
        let (mut document, mut rng) = (random::machine(seed), Rng::with_seed(seed));
        let cells = addresses(&Chart::new(&document, None));
        let targets = Targets::new(&document, None);
        for _ in 0..cells.len().min(6) {
            let mut expected = matrix::read(&document, &cells);
            let [to, from, other] = [(); 3].map(|()| rng.usize(..cells.len()));
            let mut entry = expected[from].clone();
            if rng.bool() && entry.lines.iter().all(|it| it.guard != "else") {
                let target = Some(cells[other].state);
                entry.lines.push(Line {
                    guard: "ready".to_owned(),
                    target,
                    actions: String::new(),
                });
            }
            let typed = Entry::parse(&entry.text(&targets), &targets, Notation::Standard);
            assert_eq!(typed.as_ref(), Ok(&entry), "seed {seed}");
            for edit in matrix::write(&document, &[(cells[to].clone(), entry.clone())]).unwrap() {
                document.apply(edit).unwrap();
            }
            expected[to] = entry;
            for (found, expected) in matrix::read(&document, &cells).iter().zip(&expected) {
                assert_eq!(found, expected, "seed {seed}");
            }
        }
    }
}

#[test]
fn ignoring_the_undefined_cells_changes_no_other() {
    for seed in random::seeds(30) {
        let mut document = random::machine(seed);
        let chart = Chart::new(&document, None);
        let before = Matrix::new(&chart);
        for edit in matrix::ignore_undefined(&document, &chart, &before).unwrap() {
            document.apply(edit).unwrap();
        }
        let later = Chart::new(&document, None);
        let after = Matrix::new(&later);
        let gaps: HashSet<_> = before
            .cells()
            .filter(|it| it.2 == Status::Undefined)
            .map(|it| (chart.node_for(it.0), it.1))
            .collect();
        for (state, event, was) in before.cells() {
            // A state that the machine can rest in cannot be marked apart from its inside.
            if was != Status::Undefined
                && chart
                    .lineage(state)
                    .any(|it| chart[it].node.is_some() && gaps.contains(&(chart[it].node, event)))
            {
                continue;
            }
            // A join between the machine's own regions may have no body around it to write in.
            if chart.node_for(state).is_none() {
                continue;
            }
            let row = after.events().iter().position(|&it| later[it] == chart[event]).unwrap();
            let is = after.status(row, after.states().binary_search(&state).unwrap());
            assert_eq!(
                is,
                if was == Status::Undefined { Status::Ignored } else { was },
                "seed {seed}"
            );
        }
    }
}

#[test]
fn a_state_with_only_empty_regions_has_a_column() {
    let node = |id, kind, name| Node::new(NodeId::new(id), kind, name);
    let region = |id| Node { parent: Some(NodeId::new("p")), ..node(id, NodeKind::Region, "") };
    let nodes = [node("p", NodeKind::State, "Both"), region("a"), region("b")];
    let chart = Chart::new(&Document::assemble(Settings::default(), nodes, []).unwrap(), None);
    let paths: Vec<_> = Matrix::new(&chart).states().iter().map(|&it| chart.path(it)).collect();
    assert_eq!(paths, ["Both"]);
}
