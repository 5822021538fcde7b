//! A step as a line of JSON.

use indexmap::IndexMap;
use serde::{Deserialize, Deserializer, Serialize};

use super::{Expectation, Input, ScenarioStep};
use crate::document::is_default;
use crate::expression::Value;
use crate::{Diagnostic, codes};

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Line {
    #[serde(skip_serializing_if = "is_default")]
    start: bool,
    #[serde(skip_serializing_if = "is_default")]
    at: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    set: Option<IndexMap<String, Value>>,
    #[serde(skip_serializing_if = "is_default")]
    send: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    with: IndexMap<String, Value>,
    #[serde(skip_serializing_if = "is_default")]
    wait: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    tick: bool,
    #[serde(skip_serializing_if = "is_default")]
    cycle: Option<Vec<String>>,
    #[serde(rename = "true", skip_serializing_if = "is_default")]
    truths: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    returns: IndexMap<String, Value>,
    #[serde(skip_serializing_if = "is_default")]
    expect: Option<Expected>,
}

/// An [`Expectation`], and the next timer.
#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Expected {
    #[serde(skip_serializing_if = "is_default")]
    active: Option<Vec<String>>,
    #[serde(skip_serializing_if = "is_default")]
    actions: Option<Vec<String>>,
    #[serde(skip_serializing_if = "is_default")]
    vars: IndexMap<String, Value>,
    #[serde(skip_serializing_if = "is_default")]
    done: Option<bool>,
    #[serde(skip_serializing_if = "is_default", deserialize_with = "present")]
    next: Option<Option<u32>>,
    #[serde(skip_serializing_if = "is_default")]
    error: bool,
}

/// Tells a `null` from a key that is missing.
fn present<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<Option<u32>>, D::Error> {
    Option::deserialize(deserializer).map(Some)
}

impl ScenarioStep {
    pub fn parse(text: &str, line: u32) -> Result<Self, Diagnostic> {
        let problem = |message: &str| Diagnostic::error(codes::SCENARIO, message).at_line(line);
        let Line { start, at, set, send, with, wait, tick, cycle, truths, returns, expect } =
            serde_json::from_str(text).map_err(|error| {
                let mut diagnostic =
                    problem(error.to_string().split(" at line ").next().unwrap_or_default());
                diagnostic.place.column = u32::try_from(error.column().max(1)).ok();
                diagnostic
            })?;
        if at.is_some() && !start {
            return Err(problem("`at` goes with `\"start\": true`"));
        }
        if !with.is_empty() && send.is_none() {
            return Err(problem("`with` goes with `send`"));
        }
        let next = expect.as_ref().and_then(|it| it.next);
        let expect = expect.map(|Expected { active, actions, vars, done, error, .. }| {
            Expectation { active, actions, vars, done, error }
        });
        let inputs = [
            start.then(|| at.map_or(Input::Start, Input::StartAt)),
            set.map(Input::Set),
            send.map(Input::Send),
            wait.map(Input::Wait),
            tick.then_some(Input::Tick),
            cycle.map(Input::Cycle),
        ];
        let mut inputs = inputs.into_iter().flatten();
        match (inputs.next(), inputs.next()) {
            (Some(input), None) => {
                Ok(Self { input, arguments: with, truths, results: returns, expect, next, line })
            }
            _ => Err(problem(
                "a step has exactly one of `start`, `send`, `wait`, `tick`, `cycle` and `set`",
            )),
        }
    }

    /// The step as a line of a scenario, without the line end.
    pub fn to_json(&self) -> String {
        let Self { input, arguments: with, truths, results: returns, expect, next, .. } =
            self.clone();
        let expect = expect.map(|Expectation { active, actions, vars, done, error }| Expected {
            active,
            actions,
            vars,
            done,
            next,
            error,
        });
        let mut line = Line { with, truths, returns, expect, ..Line::default() };
        match input {
            Input::Start => line.start = true,
            Input::StartAt(path) => (line.start, line.at) = (true, Some(path)),
            Input::Set(values) => line.set = Some(values),
            Input::Send(event) => line.send = Some(event),
            Input::Wait(milliseconds) => line.wait = Some(milliseconds),
            Input::Tick => line.tick = true,
            Input::Cycle(events) => line.cycle = Some(events),
        }
        serde_json::to_string(&line).expect("JSON can hold any step")
    }
}
