//! What is seen of a machine after a step, and what a scenario expects of that.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::document::is_default;
use crate::expression::Value;
use crate::fold_space;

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
    /// The events that are deferred, oldest first, each with its values.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub deferred: Vec<String>,
    /// The milliseconds until the next timer fires.
    pub next: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<String>,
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
        (Value::Int(_), Value::Int(_)) | (Value::Name(_), _) => value == expected,
        _ => {
            (value.as_float() - expected.as_float()).abs()
                <= Expectation::TOLERANCE * expected.as_float().abs().max(1e-3)
        }
    }
}

/// Expects all that was seen.
impl From<Observation> for Expectation {
    fn from(seen: Observation) -> Self {
        let Observation { active, actions, more_actions, vars, done, error, .. } = seen;
        Self {
            active: Some(active),
            actions: (more_actions == 0).then_some(actions),
            vars,
            done: Some(done),
            error: error.is_some(),
        }
    }
}
