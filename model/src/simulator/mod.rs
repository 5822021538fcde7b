//! Runs a chart by interpreting it. It shares no stepping logic with generated code, so that each
//! checks the other.

mod cycles;
mod events;
mod execution;
#[cfg(test)]
mod tests;

use std::collections::{BTreeSet, VecDeque};

use crate::chart::{EventId, TransitionId, VariableId, VertexId};
use crate::expression::{Fault, Value};
use crate::scenario::{Input, Observation, Step};
use crate::{Chart, Stepping, label};
use execution::Execution;

/// How many automatic transitions and raised events may follow from one input before the chain
/// counts as endless.
pub const CHAIN_LIMIT: u32 = 1_000;

/// How many raised events can wait at once.
pub const QUEUE_CAPACITY: usize = 16;

/// What became of an event. Where regions differ, the one listed last counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Outcome {
    Undefined,
    Ignored,
    Forbidden,
    Handled,
    /// Only in generated code, where hooks can send events.
    Queued,
}

impl Outcome {
    pub const ALL: [Self; 5] =
        [Self::Undefined, Self::Ignored, Self::Forbidden, Self::Handled, Self::Queued];

    pub fn meaning(self) -> &'static str {
        match self {
            Self::Undefined => {
                "No transition applied, and the drawing does not say that none should"
            }
            Self::Ignored => "The drawing says that it does nothing here",
            Self::Forbidden => "The drawing says that it must not happen here",
            Self::Handled => "A transition was taken",
            Self::Queued => "A hook sent it, and it waits until the current event is done",
        }
    }
}

/// What happened in one step.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    /// For a step that sends an event.
    pub outcome: Option<Outcome>,
    /// The action hooks that were called, as written.
    pub actions: Vec<String>,
    pub taken: Vec<TransitionId>,
    /// The first thing that went wrong, and a message that says where.
    pub error: Option<(Fault, String)>,
}

/// The state of a running machine. Every method takes the chart that it was made for; a clone is
/// a point to go back to.
#[derive(Clone, Debug, PartialEq)]
pub struct Simulator {
    /// With their ancestors. Empty until the machine has started.
    active: BTreeSet<VertexId>,
    /// For each vertex, the child state that was entered last.
    remembered: Vec<Option<VertexId>>,
    values: Vec<Value>,
    /// The milliseconds left on each running timer.
    timers: Vec<Option<u32>>,
    queue: VecDeque<EventId>,
}

impl Simulator {
    /// A machine that has not started.
    pub fn new(chart: &Chart) -> Self {
        Self {
            active: BTreeSet::new(),
            remembered: vec![None; chart.vertices().len()],
            values: chart.variables().map(|(_, variable)| variable.initial).collect(),
            timers: vec![None; chart.timers().len()],
            queue: VecDeque::new(),
        }
    }

    /// Runs one step to completion. A machine that has not started does so first, unreported.
    /// An event that the machine does not know changes nothing.
    pub fn step(&mut self, chart: &Chart, step: &Step) -> Report {
        if step.input == Input::Start {
            *self = Self::new(chart);
        } else if self.active.is_empty() {
            self.step(chart, &Step { input: Input::Start, ..step.clone() });
        }
        let truths = step.truths.iter().map(|truth| label::name_of(truth)).collect();
        let mut execution = Execution::new(chart, self, truths);
        let tick = chart.tick().or_else(|| chart.event_named("tick"));
        let named = |names: &[String]| {
            names.iter().filter_map(|name| chart.event_named(name)).collect::<Vec<_>>()
        };
        let is_cyclic = chart.stepping() == Stepping::Cycles;
        match &step.input {
            // A cycle machine is entered by its first cycle.
            Input::Start if is_cyclic => execution.state.active = BTreeSet::from([VertexId::ROOT]),
            Input::Cycle(names) if is_cyclic => execution.cycle(&named(names)),
            Input::Send(name) if is_cyclic => {
                chart.event_named(name).into_iter().for_each(|it| execution.cycle(&[it]))
            }
            Input::Tick if is_cyclic => execution.cycle(&[]),
            Input::Start => execution.start(),
            Input::Send(name) => execution.send(chart.event_named(name)),
            Input::Tick => execution.send(tick),
            Input::Wait(milliseconds) => execution.wait(*milliseconds),
            Input::Cycle(names) => {
                names.iter().for_each(|name| execution.send(chart.event_named(name)))
            }
        }
        execution.report
    }

    pub fn is_active(&self, id: VertexId) -> bool {
        self.active.contains(&id)
    }

    /// The active vertices that have no active child, in document order.
    pub fn leaves(&self, chart: &Chart) -> Vec<VertexId> {
        let next_of = |id: VertexId| self.active.range(id..).nth(1).copied();
        let is_leaf = |id: &VertexId| next_of(*id).is_none_or(|next| !chart.is_within(next, *id));
        self.active.iter().copied().filter(is_leaf).collect()
    }

    /// The innermost active states that have a name, in document order.
    pub fn innermost(&self, chart: &Chart) -> Vec<VertexId> {
        let shown: BTreeSet<VertexId> =
            self.leaves(chart).into_iter().filter_map(|it| chart.shown_as(it)).collect();
        let is_innermost = |id: &VertexId| shown.range(*id..=chart[*id].last).count() == 1;
        shown.iter().copied().filter(is_innermost).collect()
    }

    pub fn value(&self, id: VariableId) -> Value {
        self.values[id.index()]
    }

    /// Whether the machine has reached its final state.
    pub fn is_done(&self, chart: &Chart) -> bool {
        let world = execution::View { state: self, truths: &BTreeSet::new() };
        chart.completion(VertexId::ROOT).is_some_and(|test| test.test(&world) == Ok(true))
    }

    /// What a scenario sees after the step that gave the report.
    pub fn observe(&self, chart: &Chart, report: &Report) -> Observation {
        let variables = chart.variables().filter(|(_, variable)| !variable.is_temporary);
        Observation {
            active: self.innermost(chart).into_iter().map(|id| chart.path(id)).collect(),
            actions: report.actions.clone(),
            vars: variables.map(|(id, variable)| (variable.name.clone(), self.value(id))).collect(),
            done: self.is_done(chart),
            error: report.error.as_ref().map(|(_, message)| message.clone()),
        }
    }
}
