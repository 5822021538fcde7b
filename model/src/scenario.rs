//! Scenarios: JSON Lines, with one input to the machine on each line and what is expected of it.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::document::is_default;
use crate::expression::Value;
use crate::{Diagnostic, fold_space};

/// What the host does to a machine.
#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// Begins afresh.
    Start,
    Send(String),
    /// Lets milliseconds pass.
    Wait(u32),
    Tick,
    /// One cycle of a cycle machine, with the events that are present in it.
    Cycle(Vec<String>),
}

/// How a machine stands after a step. As an expectation, it has only the fields that matter.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Expectation {
    /// The innermost active states, each by any tail of its path.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub active: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub actions: Option<Vec<String>>,
    #[serde(default, skip_serializing_if = "IndexMap::is_empty")]
    pub vars: IndexMap<String, Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub done: Option<bool>,
    /// A step that does not expect an error must not have one.
    #[serde(default, skip_serializing_if = "is_default")]
    pub error: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub input: Input,
    /// The condition hooks that hold during this step. All others are false.
    pub truths: Vec<String>,
    pub expect: Option<Expectation>,
    /// In the scenario's file, counted from 1; 0 for a step that is from none.
    pub line: u32,
}

/// What is seen of a machine after a step.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Observation {
    /// The paths of the innermost active states.
    pub active: Vec<String>,
    pub actions: Vec<String>,
    pub vars: IndexMap<String, Value>,
    pub done: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Line {
    #[serde(skip_serializing_if = "is_default")]
    start: bool,
    #[serde(skip_serializing_if = "is_default")]
    send: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    wait: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    tick: bool,
    #[serde(skip_serializing_if = "is_default")]
    cycle: Option<Vec<String>>,
    #[serde(rename = "true", skip_serializing_if = "is_default")]
    truths: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    expect: Option<Expectation>,
}

/// The steps in the text of a scenario.
pub fn parse(text: &str) -> Result<Vec<Step>, Diagnostic> {
    let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines());
    lines
        .filter(|(_, text)| !text.trim().is_empty())
        .map(|(line, text)| Step::parse(text, line))
        .collect()
}

impl Step {
    pub fn new(input: Input) -> Self {
        Self { input, truths: Vec::new(), expect: None, line: 0 }
    }

    pub fn parse(text: &str, line: u32) -> Result<Self, Diagnostic> {
        let problem = |message: &str| Diagnostic::error("scenario", message).at_line(line);
        let Line { start, send, wait, tick, cycle, truths, expect } = serde_json::from_str(text)
            .map_err(|error| {
                let mut diagnostic =
                    problem(error.to_string().split(" at line ").next().unwrap_or_default());
                diagnostic.place.column = u32::try_from(error.column().max(1)).ok();
                diagnostic
            })?;
        let inputs = [
            start.then_some(Input::Start),
            send.map(Input::Send),
            wait.map(Input::Wait),
            tick.then_some(Input::Tick),
            cycle.map(Input::Cycle),
        ];
        let mut inputs = inputs.into_iter().flatten();
        match (inputs.next(), inputs.next()) {
            (Some(input), None) => Ok(Self { input, truths, expect, line }),
            _ => Err(problem(
                "a step has exactly one of `start`, `send`, `wait`, `tick` and `cycle`",
            )),
        }
    }

    /// The step as a line of a scenario, without the line end.
    pub fn to_json(&self) -> String {
        let mut line =
            Line { truths: self.truths.clone(), expect: self.expect.clone(), ..Line::default() };
        match self.input.clone() {
            Input::Start => line.start = true,
            Input::Send(event) => line.send = Some(event),
            Input::Wait(milliseconds) => line.wait = Some(milliseconds),
            Input::Tick => line.tick = true,
            Input::Cycle(events) => line.cycle = Some(events),
        }
        serde_json::to_string(&line).expect("JSON can hold any step")
    }
}

impl Expectation {
    /// How close a float must be to the one expected: this fraction of it, or of 0.001 if larger.
    pub const TOLERANCE: f64 = 1e-9;

    /// Each way in which what was seen differs.
    pub fn misses(&self, seen: &Observation) -> Vec<String> {
        let mut misses = Vec::new();
        let names = |path: &String, tail: &String| {
            path.strip_suffix(&fold_space(tail))
                .is_some_and(|start| start.is_empty() || start.ends_with('/'))
        };
        if let Some(active) = &self.active
            && (active.len() != seen.active.len()
                || !active.iter().all(|tail| seen.active.iter().any(|it| names(it, tail))))
        {
            misses.push(format!("the active states are {:?}, not {active:?}", seen.active));
        }
        if let Some(actions) = &self.actions
            && !actions
                .iter()
                .map(|it| crate::label::name_of(it))
                .eq(seen.actions.iter().map(|it| crate::label::name_of(it)))
        {
            misses.push(format!("the actions are {:?}, not {actions:?}", seen.actions));
        }
        for (name, &expected) in &self.vars {
            match seen.vars.get(name) {
                Some(&value) if is_close(value, expected) => {}
                Some(value) => misses.push(format!("`{name}` is {value}, not {expected}")),
                None => misses.push(format!("there is no variable `{name}`")),
            }
        }
        if self.done.is_some_and(|done| done != seen.done) {
            misses.push(format!("the machine is {}done", if seen.done { "" } else { "not " }));
        }
        if self.error != seen.error.is_some() {
            misses.push(seen.error.clone().unwrap_or_else(|| "there is no error".to_owned()));
        }
        misses
    }
}

fn is_close(value: Value, expected: Value) -> bool {
    match (value, expected) {
        (Value::Int(value), Value::Int(expected)) => value == expected,
        _ => {
            (value.as_float() - expected.as_float()).abs()
                <= Expectation::TOLERANCE * expected.as_float().abs().max(1e-3)
        }
    }
}

/// Expects all that was seen.
impl From<Observation> for Expectation {
    fn from(seen: Observation) -> Self {
        let Observation { active, actions, vars, done, error } = seen;
        Self {
            active: Some(active),
            actions: Some(actions),
            vars,
            done: Some(done),
            error: error.is_some(),
        }
    }
}
