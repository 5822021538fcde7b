//! Runs a chart by interpreting it. It shares no stepping logic with generated code, so that each
//! checks the other.

mod cycles;
mod events;
mod execution;
#[cfg(test)]
mod tests;
mod time;

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};
use std::sync::Arc;

use indexmap::IndexSet;

use crate::chart::{EventId, TimerId, TransitionId, VariableId, VertexId};
use crate::expression::{Fault, Value};
use crate::scenario::{self, Input, Observation, Step};
use crate::{Chart, Element, Stepping};
use execution::Execution;

/// How many automatic transitions and raised events may follow from one input before the chain
/// counts as endless.
pub const CHAIN_LIMIT: u32 = 1_000;

/// How many raised events can wait at once. As many sent ones can wait behind them.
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

/// Something that the host decides, and on which a step has depended.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    Holds(String),
    IsInCycle(EventId),
}

/// What happened in one step.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    /// For a step that sends an event.
    pub outcome: Option<Outcome>,
    /// The action hooks that were called, as written.
    pub actions: Vec<String>,
    /// How many further actions a long wait has called.
    pub more_actions: u64,
    /// In order. A long wait leaves out repetitions.
    pub taken: Vec<TransitionId>,
    /// The nodes that were entered and the arrows that were followed.
    pub(crate) reached: HashSet<Element>,
    pub(crate) asked: IndexSet<Question>,
    /// The milliseconds that a wait had left when it stopped at a breakpoint.
    pub(crate) unspent: u32,
    /// The first thing that went wrong, and a message that says where.
    pub error: Option<(Fault, String)>,
}

/// The state of a running machine. Every method takes the chart that it was made for; a clone is
/// a point to go back to.
#[derive(Clone, Debug, PartialEq)]
pub struct Simulator {
    /// With their ancestors. Empty until the machine has started.
    active: BTreeSet<VertexId>,
    /// For each state that keeps a history, its child that was entered last. For a marked history,
    /// the last of its tracked states.
    remembered: BTreeMap<VertexId, VertexId>,
    /// By a state and one within it: the last child of the second when the first was left.
    recorded: BTreeMap<(VertexId, VertexId), VertexId>,
    values: Vec<Value>,
    /// The milliseconds left on each running timer.
    timers: BTreeMap<TimerId, u32>,
    raised: VecDeque<EventId>,
    sent: VecDeque<EventId>,
    /// For each vertex, whether a history node can ask for its last child.
    keeps_history: Arc<[bool]>,
}

impl Simulator {
    /// A machine that has not started.
    pub fn new(chart: &Chart) -> Self {
        Self::unstarted(chart, chart.remembering_states().into())
    }

    fn unstarted(chart: &Chart, keeps_history: Arc<[bool]>) -> Self {
        Self {
            active: BTreeSet::new(),
            remembered: BTreeMap::new(),
            values: chart.variables().map(|(_, variable)| variable.initial).collect(),
            timers: BTreeMap::new(),
            recorded: BTreeMap::new(),
            raised: VecDeque::new(),
            sent: VecDeque::new(),
            keeps_history,
        }
    }

    /// Runs one step to completion. A machine that has not started does so first, unreported.
    /// An event, state or variable that the machine does not know is passed over.
    pub fn step(&mut self, chart: &Chart, step: &Step) -> Report {
        self.step_until(chart, step, &[])
    }

    /// Like [`step`](Self::step), but a wait ends at the instant at which it reaches a breakpoint.
    pub(crate) fn step_until(
        &mut self,
        chart: &Chart,
        step: &Step,
        breakpoints: &[Element],
    ) -> Report {
        self.execute(chart, step, breakpoints, false)
    }

    /// Like [`step`](Self::step), but an endless chain ends as soon as it repeats itself.
    pub(crate) fn probe(&mut self, chart: &Chart, step: &Step) -> Report {
        self.execute(chart, step, &[], true)
    }

    fn execute(
        &mut self,
        chart: &Chart,
        step: &Step,
        breakpoints: &[Element],
        is_probe: bool,
    ) -> Report {
        if step.input.is_start() {
            *self = Self::unstarted(chart, Arc::clone(&self.keeps_history));
        } else if self.active.is_empty() {
            self.step(chart, &Step { input: Input::Start, ..step.clone() });
        }
        let truths = step.truths.iter().map(|truth| chart.condition_named(truth)).collect();
        let mut execution = Execution::new(chart, self, truths);
        execution.is_probe = is_probe;
        let tick = chart.tick().or_else(|| chart.event_named("tick"));
        let named = |names: &[String]| {
            names.iter().filter_map(|name| chart.event_named(name)).collect::<Vec<_>>()
        };
        let is_cyclic = chart.stepping() == Stepping::Cycles;
        match &step.input {
            Input::Start => execution.start(None),
            Input::StartAt(path) => execution.start(scenario::state_named(chart, path).ok()),
            Input::Set(values) => execution.set(
                values.iter().filter_map(|(name, &it)| scenario::assignment(chart, name, it).ok()),
            ),
            Input::Cycle(names) if is_cyclic => execution.cycle(&named(names)),
            Input::Send(name) if is_cyclic => {
                chart.event_named(name).into_iter().for_each(|it| execution.cycle(&[it]))
            }
            Input::Tick if is_cyclic => execution.cycle(&[]),
            Input::Send(name) => execution.send(chart.event_named(name)),
            Input::Tick => execution.send(tick),
            Input::Wait(milliseconds) => execution.wait(*milliseconds, breakpoints),
            Input::Cycle(names) => {
                names.iter().for_each(|name| execution.send(chart.event_named(name)))
            }
        }
        execution.finish()
    }

    /// With their ancestors, in document order.
    pub fn active(&self) -> impl Iterator<Item = VertexId> + Clone {
        self.active.iter().copied()
    }

    /// The running timers, with the milliseconds that each has left.
    pub fn timers(&self) -> impl ExactSizeIterator<Item = (TimerId, u32)> {
        self.timers.iter().map(|(&timer, &left)| (timer, left))
    }

    /// The milliseconds until the next timer fires.
    pub fn next_timer(&self) -> Option<u32> {
        self.timers.values().min().copied()
    }

    /// All that it carries from step to step, apart from active states and variables.
    pub(crate) fn memory(&self) -> impl std::hash::Hash {
        (&self.remembered, &self.recorded, &self.timers)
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
        let world =
            execution::View { state: self, truths: &BTreeSet::new(), asked: &Default::default() };
        chart.completion(VertexId::ROOT).is_some_and(|test| test.test(&world) == Ok(true))
    }

    /// What a scenario sees after the step that gave the report.
    pub fn observe(&self, chart: &Chart, report: &Report) -> Observation {
        let variables = chart.variables().filter(|(_, variable)| !variable.is_temporary);
        Observation {
            active: self.innermost(chart).into_iter().map(|id| chart.path(id)).collect(),
            actions: report.actions.clone(),
            more_actions: report.more_actions,
            vars: variables.map(|(id, variable)| (variable.name.clone(), self.value(id))).collect(),
            done: self.is_done(chart),
            error: report.error.as_ref().map(|(_, message)| message.clone()),
        }
    }
}
