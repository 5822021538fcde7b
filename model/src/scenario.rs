//! Scenarios: JSON Lines, with one input to the machine on each line and what is expected of it.

use std::fmt;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::chart::{VariableId, VertexId};
use crate::document::is_default;
use crate::expression::Value;
use crate::{Chart, Diagnostic, Type, codes, fold_space};

/// What the host does to a machine.
#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    /// Begins afresh.
    Start,
    /// Begins afresh in the state with this path, as if the initial arrow led there.
    StartAt(String),
    /// Gives variables new values, and then takes the automatic transitions that this enables.
    Set(IndexMap<String, Value>),
    Send(String),
    /// Lets milliseconds pass.
    Wait(u32),
    Tick,
    /// One cycle of a cycle machine, with the events that are present in it.
    Cycle(Vec<String>),
}

impl Input {
    pub fn is_start(&self) -> bool {
        matches!(self, Self::Start | Self::StartAt(_))
    }

    /// Why it cannot be given to this machine. An unknown event can: it changes nothing.
    pub fn problem(&self, chart: &Chart) -> Option<String> {
        match self {
            Self::StartAt(path) => state_named(chart, path).err(),
            Self::Set(values) => {
                values.iter().find_map(|(name, &value)| assignment(chart, name, value).err())
            }
            _ => None,
        }
    }
}

/// The first state that has this path, or else the only one whose path ends with it.
pub fn state_named(chart: &Chart, path: &str) -> Result<VertexId, String> {
    let path = fold_space(path);
    let named = chart.vertices().filter(|(_, it)| it.kind.is_state() && !it.name.is_empty());
    let found: Vec<VertexId> = named
        .filter(|(id, it)| path.ends_with(&it.name) && chart.path_ends_with(*id, &path))
        .map(|(id, _)| id)
        .collect();
    match (found.iter().find(|&&it| chart.path(it) == path), &found[..]) {
        (Some(&state), _) | (_, &[state]) => Ok(state),
        (_, &[one, other, ..]) => {
            Err(format!("`{path}` could be `{}` or `{}`", chart.path(one), chart.path(other)))
        }
        _ => Err(format!("there is no state `{path}`")),
    }
}

/// The variable of this name, and the value in its type.
pub(crate) fn assignment(
    chart: &Chart,
    name: &str,
    value: Value,
) -> Result<(VariableId, Value), String> {
    let found = chart.variables().find(|(_, it)| it.name == name && !it.is_temporary);
    let (id, variable) = found.ok_or_else(|| format!("there is no variable `{name}`"))?;
    match (variable.kind(), value) {
        (Type::Float, Value::Int(_)) => Ok((id, Value::Float(value.as_float()))),
        (kind, _) if kind == value.kind() => Ok((id, value)),
        (Type::Int, _) => Err(format!("`{name}` takes a whole number, not {value}")),
        (Type::Float, _) => Err(format!("`{name}` takes a number, not {value}")),
        (Type::Bool, _) => Err(format!("`{name}` takes `true` or `false`, not {value}")),
    }
}

/// A value as the user types it.
pub fn parse_value(text: &str) -> Result<Value, String> {
    let text = text.trim();
    let float = || text.parse().ok().filter(|it: &f64| it.is_finite()).map(Value::Float);
    let exact = text.parse().map(Value::Int).or_else(|_| text.parse().map(Value::Bool));
    exact.ok().or_else(float).ok_or_else(|| format!("`{text}` is no number, `true` or `false`"))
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
#[non_exhaustive]
pub struct Observation {
    /// The paths of the innermost active states.
    pub active: Vec<String>,
    pub actions: Vec<String>,
    /// How many further actions a long wait has called.
    #[serde(skip_serializing_if = "is_default")]
    pub more_actions: u64,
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
    at: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    set: Option<IndexMap<String, Value>>,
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

/// The text of a scenario.
pub fn write(steps: &[Step]) -> String {
    steps.iter().map(|step| step.to_json() + "\n").collect()
}

/// Exactly, in the largest unit that takes at most one decimal: `250 ms`, `1.5 s`, `10 min`.
#[doc(hidden)]
pub fn time_text(milliseconds: u32) -> String {
    let units = [(3_600_000, "h"), (60_000, "min"), (1000, "s")].into_iter();
    let mut fitting =
        units.filter(|it| milliseconds >= it.0 && milliseconds.is_multiple_of(it.0 / 10));
    let (size, unit) = fitting.next().unwrap_or((1, "ms"));
    format!("{} {unit}", f64::from(milliseconds) / f64::from(size))
}

/// As it is typed at the prompt, without its expectation.
impl fmt::Display for Step {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.input {
            Input::Start => write!(formatter, "start"),
            Input::StartAt(path) => write!(formatter, "start {path}"),
            Input::Set(values) => {
                let values: Vec<String> =
                    values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
                write!(formatter, "set {}", values.join(", "))
            }
            Input::Send(event) => write!(formatter, "{event}"),
            Input::Wait(milliseconds) => write!(formatter, "wait {}", time_text(*milliseconds)),
            Input::Tick => write!(formatter, "tick"),
            Input::Cycle(events) if events.is_empty() => write!(formatter, "cycle"),
            Input::Cycle(events) => write!(formatter, "cycle {}", events.join(", ")),
        }?;
        if self.truths.is_empty() {
            return Ok(());
        }
        write!(formatter, " [{}]", self.truths.join(", "))
    }
}

impl Step {
    pub fn new(input: Input) -> Self {
        Self { input, truths: Vec::new(), expect: None, line: 0 }
    }

    pub fn parse(text: &str, line: u32) -> Result<Self, Diagnostic> {
        let problem = |message: &str| Diagnostic::error(codes::SCENARIO, message).at_line(line);
        let Line { start, at, set, send, wait, tick, cycle, truths, expect } =
            serde_json::from_str(text).map_err(|error| {
                let mut diagnostic =
                    problem(error.to_string().split(" at line ").next().unwrap_or_default());
                diagnostic.place.column = u32::try_from(error.column().max(1)).ok();
                diagnostic
            })?;
        if at.is_some() && !start {
            return Err(problem("`at` goes with `\"start\": true`"));
        }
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
            (Some(input), None) => Ok(Self { input, truths, expect, line }),
            _ => Err(problem(
                "a step has exactly one of `start`, `send`, `wait`, `tick`, `cycle` and `set`",
            )),
        }
    }

    /// The step as a line of a scenario, without the line end.
    pub fn to_json(&self) -> String {
        let mut line =
            Line { truths: self.truths.clone(), expect: self.expect.clone(), ..Line::default() };
        match self.input.clone() {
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
        if self.actions.is_some() && seen.more_actions > 0 {
            misses.push("the wait calls too many actions to compare: split it".to_owned());
        } else if let Some(actions) = &self.actions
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
        let Observation { active, actions, more_actions, vars, done, error } = seen;
        Self {
            active: Some(active),
            actions: (more_actions == 0).then_some(actions),
            vars,
            done: Some(done),
            error: error.is_some(),
        }
    }
}
