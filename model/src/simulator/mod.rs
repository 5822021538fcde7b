//! Runs a chart by interpreting it. It shares no stepping logic with generated code, so that each
//! checks the other.

mod cycles;
mod events;
mod execution;
mod outcome;
#[cfg(test)]
mod tests;
mod time;

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};
use std::sync::Arc;

use indexmap::IndexSet;

use crate::chart::{EventId, HookId, TimerId, TransitionId, VariableId, VertexId};
use crate::expression::{Fault, Value};
use crate::scenario::{self, Input, Observation, ScenarioStep, Step};
use crate::{Chart, Element, Stepping};
use execution::{Answers, Execution};
pub use outcome::{EventOutcome, Outcome};

/// How many automatic transitions and raised events may follow from one input before the chain
/// counts as endless.
pub const CHAIN_LIMIT: u32 = 1_000;

/// How many raised events can wait at once. As many sent ones can wait behind them, and as many
/// can be deferred.
pub const QUEUE_CAPACITY: usize = 16;

/// An event, with the values of its parameters.
#[derive(Clone, Debug, PartialEq)]
struct Occurrence {
    event: EventId,
    arguments: Vec<Value>,
}

/// Something that the host decides, and on which a step has depended.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    Holds(String),
    IsInCycle(EventId),
    Argument(VariableId),
    Result(HookId),
}

/// What happened in one step.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Report {
    /// For a step that sends an event.
    pub event_outcome: Option<EventOutcome>,
    /// The nearest to that.
    pub outcome: Option<Outcome>,
    /// The action hooks that were called: as written, or a declared one with its arguments' values.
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
    /// The length of each running timer that repeats.
    periods: BTreeMap<TimerId, u32>,
    raised: VecDeque<Occurrence>,
    sent: VecDeque<Occurrence>,
    /// Oldest first.
    deferred: Vec<Occurrence>,
    /// So many of the last of them have not been offered since the machine moved.
    unoffered: usize,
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
            periods: BTreeMap::new(),
            deferred: Vec::new(),
            unoffered: 0,
            keeps_history,
        }
    }

    /// Runs one step to completion. A machine that has not started does so first, unreported.
    /// An event, state or variable that the machine does not know is passed over, and so is an event
    /// with a value that it cannot have.
    pub fn play(&mut self, chart: &Chart, step: &ScenarioStep) -> Report {
        self.step_until(chart, step, &[])
    }

    /// Like [`play`](Self::play), where all parameters and results are zero.
    pub fn step(&mut self, chart: &Chart, step: &Step) -> Report {
        self.play(chart, &step.clone().into())
    }

    /// Like [`play`](Self::play), but a wait ends at the instant at which it reaches a breakpoint.
    pub(crate) fn step_until(
        &mut self,
        chart: &Chart,
        step: &ScenarioStep,
        breakpoints: &[Element],
    ) -> Report {
        self.execute(chart, step, breakpoints, false)
    }

    /// Like [`play`](Self::play), but an endless chain ends as soon as it repeats itself.
    pub(crate) fn probe(&mut self, chart: &Chart, step: &ScenarioStep) -> Report {
        self.execute(chart, step, &[], true)
    }

    fn execute(
        &mut self,
        chart: &Chart,
        step: &ScenarioStep,
        breakpoints: &[Element],
        is_probe: bool,
    ) -> Report {
        if step.input.is_start() {
            *self = Self::unstarted(chart, Arc::clone(&self.keeps_history));
        } else if self.active.is_empty() {
            self.play(chart, &ScenarioStep { input: Input::Start, ..step.clone() });
        }
        let mut execution = Execution::new(chart, self, Answers::of(chart, step));
        let occurrence = |event: Option<EventId>| {
            Some(Occurrence { event: event?, arguments: step.values_for(chart, event?).ok()? })
        };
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
            Input::Send(name) => execution.send(occurrence(chart.event_named(name))),
            Input::Tick => execution.send(occurrence(tick)),
            Input::Wait(milliseconds) => execution.wait(*milliseconds, breakpoints),
            Input::Cycle(names) => {
                names.iter().for_each(|name| execution.send(occurrence(chart.event_named(name))))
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
        let deferred: Vec<String> = self.deferred.iter().map(|it| format!("{it:?}")).collect();
        (&self.remembered, &self.recorded, &self.timers, &self.periods, deferred)
    }

    /// The events that are deferred, oldest first, each with its values: `job(3)`.
    pub fn deferred(&self, chart: &Chart) -> Vec<String> {
        let text = |it: &Occurrence| {
            let kinds = chart.parameters(it.event).iter().map(|&id| chart.type_of(id));
            chart.call_text(&chart[it.event], kinds.zip(it.arguments.iter().copied()))
        };
        self.deferred.iter().map(text).collect()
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
        let world = execution::View {
            chart,
            state: self,
            answers: &Answers::default(),
            asked: &Default::default(),
        };
        chart.completion(VertexId::ROOT).is_some_and(|test| test.test(&world) == Ok(true))
    }

    /// What a scenario sees after the step that gave the report.
    pub fn observe(&self, chart: &Chart, report: &Report) -> Observation {
        let variables = chart.variables().filter(|(_, variable)| !variable.is_temporary);
        let shown = |id| chart.shown(chart.type_of(id), self.value(id));
        Observation {
            active: self.innermost(chart).into_iter().map(|id| chart.path(id)).collect(),
            actions: report.actions.clone(),
            more_actions: report.more_actions,
            vars: variables.map(|(id, it)| (it.name.clone(), shown(id))).collect(),
            deferred: self.deferred(chart),
            next: self.next_timer(),
            done: self.is_done(chart),
            error: report.error.as_ref().map(|(_, message)| message.clone()),
        }
    }
}
