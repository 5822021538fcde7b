//! Works out each cell's status from nothing but runs of the simulator, and compares the matrix.
//!
//! The guards use so few values that every assignment can be tried.

use std::collections::HashSet;

use fastrand::Rng;
use harelkit_model::chart::{EventId, TransitionId, Trigger, VertexId};
use harelkit_model::expression::Value;
use harelkit_model::matrix::CellStatus;
use harelkit_model::scenario::{Input, ScenarioStep};
use harelkit_model::simulator::EventOutcome;
use harelkit_model::*;

use crate::random;

const EVENTS: [&str; 3] = ["go", "stop", "tick"];

/// Name, parent, and whether it gets behaviour. The region `Aside` only gives `in()` something to
/// test, so an event's outcome there is always that of `Main`.
const STATES: [(&str, Option<&str>, bool); 11] = [
    ("Plain", None, true),
    ("Outer", None, true),
    ("Middle", Some("Outer"), true),
    ("Inner", Some("Middle"), true),
    ("Beside", Some("Outer"), true),
    ("Both", None, false),
    ("Main", Some("Both"), true),
    ("Busy", Some("Main"), true),
    ("Aside", Some("Both"), false),
    ("Left", Some("Aside"), false),
    ("Right", Some("Aside"), false),
];

fn guard(rng: &mut Rng, depth: usize) -> String {
    let sign = rng.choice(["<", "<=", "==", "!=", ">=", ">"]).unwrap();
    match rng.usize(..if depth == 0 { 5 } else { 9 }) {
        0 => rng.choice(["warm", "full"]).unwrap().to_owned(),
        1 => "armed".to_owned(),
        2 => format!("n {sign} {}", rng.usize(0..2)),
        3 => format!("x {sign} 0.5"),
        4 => format!("in({})", rng.choice(["Left", "Right", "Outer"]).unwrap()),
        5 => format!("!({})", guard(rng, depth - 1)),
        6 => format!("({} && {})", guard(rng, depth - 1), guard(rng, depth - 1)),
        _ => format!("({} || {})", guard(rng, depth - 1), guard(rng, depth - 1)),
    }
}

/// Each transition has a twin on an event of its own, which shows whether its guard can hold.
fn body(rng: &mut Rng, state: &str) -> String {
    let mut lines = Vec::new();
    for event in EVENTS {
        let mut last = guard(rng, 2);
        for _ in 0..rng.usize(..5).saturating_sub(1) {
            last = match rng.usize(..6) {
                0 => "else".to_owned(),
                1 | 2 if last != "else" => format!("!({last})"),
                _ => guard(rng, 2),
            };
            let twin = format!("{state}{}", lines.len());
            lines.push(format!("{event} [{last}] / {twin}\n{twin} [{last}] / note"));
        }
        if event != "tick" && rng.usize(..4) == 0 {
            lines.push(format!("{} {event}", rng.choice(["ignore", "forbid", "defer"]).unwrap()));
        }
    }
    lines.join("\n")
}

fn machine(rng: &mut Rng) -> Chart {
    let node = |(name, parent, acts): (&str, Option<&str>, bool)| {
        let kind = if name == "Both" { NodeKind::Parallel } else { NodeKind::State };
        Node {
            parent: parent.map(NodeId::new),
            body: if acts { body(rng, name) } else { String::new() },
            ..Node::new(NodeId::new(name), kind, name)
        }
    };
    let variable = |(name, kind): (&str, Type)| Variable {
        name: name.to_owned(),
        kind,
        initial: String::new(),
    };
    let variables = [("armed", Type::Bool), ("n", Type::Int), ("x", Type::Float)].map(variable);
    let settings = Settings::default().with(|it| it.variables = variables.into());
    Chart::new(&Document::assemble(settings, STATES.map(node), []).unwrap(), None)
}

/// The machine in a state, in every way that a guard can tell apart, with the conditions that hold.
fn situations(chart: &Chart, state: VertexId) -> Vec<(Simulator, Vec<String>)> {
    let name = chart[state].name.as_str();
    let starts = if name == "Busy" { vec!["Left", "Right"] } else { vec![name] };
    let mut all = Vec::new();
    for (start, case) in starts.into_iter().flat_map(|it| (0..24).map(move |case| (it, case))) {
        let values = [
            ("armed".to_owned(), Value::Bool(case % 2 == 1)),
            ("n".to_owned(), Value::Int(case / 2 % 4 - 1)),
            ("x".to_owned(), Value::Float((case / 8) as f64 / 2.0)),
        ];
        let mut simulator = Simulator::new(chart);
        for input in [Input::StartAt(start.to_owned()), Input::Set(values.into())] {
            simulator.play(chart, &ScenarioStep::new(input));
        }
        assert!(simulator.is_active(state));
        for truths in [&[][..], &["warm"], &["full"], &["warm", "full"]] {
            all.push((simulator.clone(), truths.iter().map(|&it| it.to_owned()).collect()));
        }
    }
    all
}

/// What becomes of an event in all of them, and the transitions that it ever takes.
fn send(
    chart: &Chart,
    situations: &[(Simulator, Vec<String>)],
    event: &str,
) -> (Vec<EventOutcome>, HashSet<TransitionId>) {
    let (mut outcomes, mut taken) = (Vec::new(), HashSet::new());
    for (simulator, truths) in situations {
        let step =
            ScenarioStep::new(Input::Send(event.to_owned())).with(|it| it.truths = truths.clone());
        let report = simulator.clone().play(chart, &step);
        // The simulator never calls a tick undefined, since most pass unused.
        let is_idle_tick = event == "tick" && report.taken.is_empty();
        outcomes.push(if is_idle_tick {
            EventOutcome::Undefined
        } else {
            report.event_outcome.unwrap()
        });
        taken.extend(report.taken);
    }
    (outcomes, taken)
}

fn observed(chart: &Chart, state: VertexId, event: EventId) -> CellStatus {
    if chart[chart[state].parent.unwrap()].name == "Aside" {
        let mut main = chart.vertices().filter(|it| ["Main", "Busy"].contains(&&*it.1.name));
        let is_dealt_with = main.any(|(id, _)| chart.events_at(id).any(|it| it == event));
        return if is_dealt_with { CellStatus::OtherRegion } else { CellStatus::Undefined };
    }
    let situations = situations(chart, state);
    let (outcomes, taken) = send(chart, &situations, &chart[event]);
    let own = |id: VertexId| chart.candidates(id, Trigger::Event(event));
    let can_hold =
        |id: TransitionId| !send(chart, &situations, &chart[id].action_text).1.is_empty();
    let first = chart.lineage(state).find(|&id| chart.events_at(id).any(|it| it == event));
    if first.is_none_or(|id| own(id).next().is_none()) {
        assert!(outcomes.iter().all(|it| *it == outcomes[0]));
        return match outcomes[0] {
            EventOutcome::Ignored => CellStatus::Ignored,
            EventOutcome::Forbidden => CellStatus::Forbidden,
            EventOutcome::Deferred => CellStatus::Deferred,
            EventOutcome::Undefined => CellStatus::Undefined,
            other => panic!("{other:?} without a transition"),
        };
    }
    match first == Some(state) {
        _ if own(state).any(|id| !taken.contains(&id) && can_hold(id)) => CellStatus::Conflict,
        _ if outcomes.contains(&EventOutcome::Undefined) => CellStatus::Partial,
        true => CellStatus::Handled,
        false => CellStatus::Inherited,
    }
}

#[test]
fn each_status_is_what_the_simulator_shows_over_every_assignment() {
    let mut seen = HashSet::new();
    for seed in random::seeds(25) {
        let chart = machine(&mut Rng::with_seed(seed));
        let matrix = Matrix::new(&chart);
        for (state, event, status) in
            matrix.all_cells().filter(|it| EVENTS.contains(&&*chart[it.1]))
        {
            let place = format!("seed {seed}, {} in {}", chart[event], chart[state].name);
            assert_eq!(status, observed(&chart, state, event), "{place}");
            seen.insert(status);
        }
    }
    assert_eq!(seen.len(), CellStatus::ALL.len(), "{seen:?}");
}
