//! Runs a machine on a line of inputs, and compares the hooks that it calls.

use harelkit_model::scenario::{Input, ScenarioStep};
use harelkit_model::{Chart, Document, Simulator};

use crate::{random, toolchain};

/// A word is an event, a number is a wait, and `tick` is the tick. Conditions that hold follow a
/// `+`. The machine is started first.
fn steps(inputs: &str) -> Vec<ScenarioStep> {
    let step = |word: &str| {
        let mut parts = word.split('+');
        let input = match parts.next().unwrap() {
            "tick" => Input::Tick,
            name => name.parse().map_or_else(|_| Input::Send(name.to_owned()), Input::Wait),
        };
        ScenarioStep::new(input).with(|it| it.truths = parts.map(str::to_owned).collect())
    };
    std::iter::once(ScenarioStep::new(Input::Start))
        .chain(inputs.split_whitespace().map(step))
        .collect()
}

/// `expected` has the action hooks of each step, from the start on, with `|` between steps. Generated
/// Python must call the same.
#[track_caller]
pub(crate) fn assert_calls(document: &Document, inputs: &str, expected: &str) {
    let (chart, steps) = (Chart::new(document, None), steps(inputs));
    let mut simulator = Simulator::new(&chart);
    let calls = steps.iter().map(|step| simulator.play(&chart, step).actions.join(" "));
    let expected: Vec<&str> = expected.split('|').map(str::trim).collect();
    assert_eq!(calls.collect::<Vec<_>>(), expected);
    let steps = random::with_expectations(&chart, steps);
    toolchain::Language::named("python").play(document, &steps).unwrap();
}
