//! Scenarios: JSON Lines, with one input to the machine on each line and what is expected of it.

mod expectation;
mod json;
mod plain;

use std::fmt;

use indexmap::IndexMap;

use crate::chart::{EventId, HookId, VariableId, VertexId};
use crate::expression::Value;
use crate::expression::syntax::{self, Syntax};
use crate::{Chart, Diagnostic, Interned, fold_space};
pub use expectation::{Expectation, Observation};
pub use plain::{Step, parse, write};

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
    let (id, _) = found.ok_or_else(|| format!("there is no variable `{name}`"))?;
    Ok((id, chart.accepted(name, chart.type_of(id), value)?))
}

/// A number, `true` or `false` as the user types it.
pub fn parse_value(text: &str) -> Result<Value, String> {
    let text = text.trim();
    syntax::literal(text).ok_or_else(|| format!("`{text}` is no number, `true` or `false`"))
}

/// The same, or the name of an enum's value.
#[doc(hidden)]
pub fn parse_value_or_name(text: &str) -> Result<Value, String> {
    let is_name =
        text.trim().split('.').all(|it| matches!(syntax::parse(it), Some(Syntax::Name(_))));
    if is_name { Ok(Value::Name(Interned::new(text.trim()))) } else { parse_value(text) }
}

/// One line of a scenario.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ScenarioStep {
    pub input: Input,
    /// The parameters of the event that is sent, by name. All others are zero.
    pub arguments: IndexMap<String, Value>,
    /// The condition hooks that hold during this step. All others are false.
    pub truths: Vec<String>,
    /// What declared hooks give during this step, by name. All others give zero.
    pub results: IndexMap<String, Value>,
    pub expect: Option<Expectation>,
    /// Goes with `expect`: the milliseconds until the next timer, or that none runs.
    pub next: Option<Option<u32>>,
    /// In the scenario's file, counted from 1; 0 for a step that is from none.
    pub line: u32,
}

impl ScenarioStep {
    pub fn new(input: Input) -> Self {
        let (arguments, truths, results) = Default::default();
        Self { input, arguments, truths, results, expect: None, next: None, line: 0 }
    }

    /// Returns this value with some fields changed. Use it instead of a struct literal, since a
    /// later release may add fields.
    #[must_use]
    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    /// The same step, expecting all that was seen.
    #[must_use]
    pub fn expecting(self, chart: &Chart, seen: Observation) -> Self {
        let next = (chart.timers().len() > 0).then_some(seen.next);
        Self { next, expect: Some(seen.into()), ..self }
    }

    /// Another input, while the hooks answer as in this step.
    #[must_use]
    pub fn instead(&self, input: Input) -> Self {
        Self { truths: self.truths.clone(), results: self.results.clone(), ..Self::new(input) }
    }

    /// Why it cannot be given to this machine. An unknown event can: it changes nothing.
    pub fn problem(&self, chart: &Chart) -> Option<String> {
        let event =
            if let Input::Send(name) = &self.input { chart.event_named(name) } else { None };
        let argument = event.and_then(|it| self.values_for(chart, it).err());
        let result = || results(chart, self).find_map(Result::err);
        self.input.problem(chart).or(argument).or_else(result)
    }

    /// Each way in which what was seen differs from what it expects.
    pub fn misses(&self, seen: &Observation) -> Vec<String> {
        let mut misses = self.expect.as_ref().map(|it| it.misses(seen)).unwrap_or_default();
        let due = |next: Option<u32>| next.map_or("never".to_owned(), |it| format!("in {it} ms"));
        let next = self.next.filter(|&it| it != seen.next);
        misses.extend(
            next.map(|it| format!("the next timer fires {}, not {}", due(seen.next), due(it))),
        );
        misses
    }

    /// The value of each of an event's parameters.
    #[doc(hidden)]
    pub fn values_for(&self, chart: &Chart, event: EventId) -> Result<Vec<Value>, String> {
        let parameters = chart.parameters(event);
        let is_known = |name: &&String| parameters.iter().any(|&it| chart[it].name == **name);
        if let Some(name) = self.arguments.keys().find(|it| !is_known(it)) {
            return Err(format!("`{}` has no parameter `{name}`", chart[event]));
        }
        let value = |&id: &VariableId| {
            let (name, kind) = (&chart[id].name, chart.type_of(id));
            self.arguments.get(name).map_or(Ok(kind.zero()), |&it| chart.accepted(name, kind, it))
        };
        parameters.iter().map(value).collect()
    }
}

/// What a step has declared hooks give. One that gives a bool may be named among its truths.
#[doc(hidden)]
pub fn results(
    chart: &Chart,
    step: &ScenarioStep,
) -> impl Iterator<Item = Result<(HookId, Value), String>> {
    let with_result = |name: &str| {
        let hook = chart.declared_hook(name)?;
        Some((hook, chart[hook].signature.as_ref()?.result?))
    };
    let truths = step.truths.iter().filter(move |it| with_result(it).is_some());
    let results = step.results.iter().map(|(name, &value)| (name, value));
    truths.map(|it| (it, Value::Bool(true))).chain(results).map(move |(name, value)| {
        let unknown = || format!("no hook `{name}` is declared with a result");
        let (hook, kind) = with_result(name).ok_or_else(unknown)?;
        Ok((hook, chart.accepted(name, kind, value)?))
    })
}

/// The steps in the text of a scenario.
pub fn read(text: &str) -> Result<Vec<ScenarioStep>, Diagnostic> {
    let lines = (1..).zip(text.trim_start_matches('\u{feff}').lines());
    lines
        .filter(|(_, text)| !text.trim().is_empty())
        .map(|(line, text)| ScenarioStep::parse(text, line))
        .collect()
}

/// The text of a scenario.
pub fn text(steps: &[ScenarioStep]) -> String {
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
impl fmt::Display for ScenarioStep {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pairs = |values: &IndexMap<String, Value>| -> Vec<String> {
            values.iter().map(|(name, value)| format!("{name} = {value}")).collect()
        };
        match &self.input {
            Input::Start => write!(formatter, "start"),
            Input::StartAt(path) => write!(formatter, "start {path}"),
            Input::Set(values) => write!(formatter, "set {}", pairs(values).join(", ")),
            Input::Send(event) if self.arguments.is_empty() => write!(formatter, "{event}"),
            Input::Send(event) => {
                write!(formatter, "{event}({})", pairs(&self.arguments).join(", "))
            }
            Input::Wait(milliseconds) => write!(formatter, "wait {}", time_text(*milliseconds)),
            Input::Tick => write!(formatter, "tick"),
            Input::Cycle(events) if events.is_empty() => write!(formatter, "cycle"),
            Input::Cycle(events) => write!(formatter, "cycle {}", events.join(", ")),
        }?;
        let answers = [self.truths.clone(), pairs(&self.results)].concat();
        if answers.is_empty() {
            return Ok(());
        }
        write!(formatter, " [{}]", answers.join(", "))
    }
}
