//! A simulator run in the editor, with its clock and the conditions and events that the user has
//! set for the next step.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use std::time::Duration;

use harelkit_model::chart::{DataType, TransitionId};
use harelkit_model::expression::Value;
use harelkit_model::scenario::{Input, ScenarioStep};
use harelkit_model::session::Session;
use harelkit_model::{ArrowId, Chart, NodeId, Stepping, coverage};

use super::OpenDocument;

/// How often a running timer's countdown is shown anew, in milliseconds.
const COUNTDOWN_STEP: u32 = 100;
/// After a longer pause of the window, the clock does not try to catch up.
const LONGEST_LAG: f64 = 1.0;

/// When the machine's time was last brought up to the window's.
#[derive(Clone, Copy, Default)]
struct Clock {
    seconds: Option<f64>,
    since_tick: u32,
}

/// A value that the user gives in place of the host.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Given {
    /// The event, and the parameter.
    Argument(String, String),
    /// The hook.
    Result(String),
}

pub(crate) struct Simulation {
    pub(crate) session: Session,
    pub(crate) is_shown: bool,
    pub(crate) conditions: Vec<String>,
    /// The conditions that are switched on.
    pub(crate) truths: BTreeSet<String>,
    /// The values that events are sent with, and that hooks give, as scenarios have them.
    values: BTreeMap<Given, Value>,
    /// The events of the next cycle.
    pub(crate) present: BTreeSet<String>,
    /// The milliseconds of a wait, and between the ticks of the clock.
    pub(crate) interval: u32,
    pub(crate) shows_coverage: bool,
    /// The position to which the trace has last scrolled.
    pub(crate) scrolled_to: usize,
    /// The first step that the trace lists.
    pub(crate) first_listed: usize,
    clock: Option<Clock>,
}

impl Simulation {
    pub(crate) fn new(chart: &Arc<Chart>) -> Self {
        let mut simulation = Self {
            session: Session::new(Arc::clone(chart)),
            is_shown: true,
            conditions: chart.conditions(),
            truths: BTreeSet::new(),
            values: BTreeMap::new(),
            present: BTreeSet::new(),
            interval: 100,
            shows_coverage: false,
            scrolled_to: 0,
            first_listed: 0,
            clock: None,
        };
        simulation.restart(None);
        simulation
    }

    pub(crate) fn follow(&mut self, chart: Arc<Chart>) {
        if !Arc::ptr_eq(&chart, self.session.chart()) {
            self.conditions = chart.conditions();
            self.truths.retain(|it| self.conditions.binary_search(it).is_ok());
            self.present.retain(|it| chart.event_named(it).is_some());
            self.session.change_chart(chart);
        }
    }

    /// Zero until the user gives one that the type has.
    pub(crate) fn value(&self, given: &Given, kind: DataType) -> Value {
        let chart = self.session.chart();
        let value = self.values.get(given).and_then(|&it| chart.accepted("", kind, it).ok());
        chart.shown(kind, value.unwrap_or(kind.zero()))
    }

    pub(crate) fn set_value(&mut self, given: Given, value: Value) {
        self.values.insert(given, value);
    }

    /// With the conditions and values that the user has set.
    fn step(&self, input: Input) -> ScenarioStep {
        let (chart, mut step) = (self.session.chart(), ScenarioStep::new(input));
        step.truths = self.truths.iter().cloned().collect();
        for (name, kind) in hooks_with_results(chart) {
            let value = self.value(&Given::Result(name.clone()), kind);
            step.results
                .extend((value != chart.shown(kind, kind.zero())).then(|| (name.clone(), value)));
        }
        if let Input::Send(event) = &step.input {
            for &id in chart.event_named(event).map_or(&[][..], |it| chart.parameters(it)) {
                let given = Given::Argument(event.clone(), chart[id].name.clone());
                step.arguments
                    .insert(chart[id].name.clone(), self.value(&given, chart.type_of(id)));
            }
        }
        step
    }

    pub(crate) fn give(&mut self, input: Input) {
        self.play(self.step(input));
    }

    fn play(&mut self, step: ScenarioStep) {
        self.session.play(step);
        if self.session.must_pause() {
            self.pause();
        }
    }

    /// Begins a new trace.
    pub(crate) fn restart(&mut self, at: Option<String>) {
        let input = at.map_or(Input::Start, Input::StartAt);
        self.session.replay(vec![self.step(input)]);
    }

    pub(crate) fn go_to(&mut self, position: usize) {
        self.pause();
        self.session.go_to(position);
    }

    /// What would take this arrow now.
    pub(crate) fn step_along(&self, arrow: ArrowId) -> Option<ScenarioStep> {
        let (chart, simulator) = (self.session.chart(), self.session.simulator());
        let is_wanted = |id: TransitionId| chart[id].element == arrow.into();
        coverage::step_taking(chart, simulator, &self.step(Input::Start), is_wanted)
    }

    /// Takes an arrow if one step can, and sets conditions and values as its guard needs them.
    pub(crate) fn take_arrow(&mut self, arrow: ArrowId) -> bool {
        let Some(step) = self.step_along(arrow) else { return false };
        self.truths = step.truths.iter().cloned().collect();
        self.values.extend(step.results.iter().map(|it| (Given::Result(it.0.clone()), *it.1)));
        if let Input::Send(event) = &step.input {
            let given = |name: &String| Given::Argument(event.clone(), name.clone());
            self.values.extend(step.arguments.iter().map(|it| (given(it.0), *it.1)));
        }
        self.play(step);
        true
    }

    pub(crate) fn is_cyclic(&self) -> bool {
        self.session.chart().stepping() == Stepping::Cycles
    }

    pub(crate) fn ticks(&self) -> bool {
        self.is_cyclic() || self.session.chart().tick().is_some()
    }

    pub(crate) fn knows_time(&self) -> bool {
        self.ticks() || self.session.chart().timers().len() > 0
    }

    pub(crate) fn tick(&mut self) {
        let cycle = || Input::Cycle(self.present.iter().cloned().collect());
        self.give(if self.is_cyclic() { cycle() } else { Input::Tick });
    }

    pub(crate) fn is_running(&self) -> bool {
        self.clock.is_some()
    }

    pub(crate) fn run(&mut self) {
        self.clock = Some(Clock::default());
    }

    pub(crate) fn pause(&mut self) {
        self.clock = None;
    }

    /// Brings a running machine up to `now`, and says when that is next needed.
    pub(crate) fn keep_time(&mut self, now: f64) -> Option<Duration> {
        let Clock { seconds, mut since_tick } = self.clock?;
        let then = seconds.unwrap_or(now).max(now - LONGEST_LAG);
        let passed = ((now - then) * 1000.0) as u32;
        if passed > 0 && self.session.simulator().next_timer().is_some() {
            self.session.pass_time(passed, &self.step(Input::Start));
            if self.session.must_pause() {
                self.pause();
            }
        }
        since_tick = since_tick.saturating_add(passed);
        if self.ticks() && self.is_running() && since_tick >= self.interval {
            since_tick %= self.interval;
            self.tick();
        }
        if self.session.simulator().is_done(self.session.chart()) {
            self.pause();
        }
        let timer = self.session.simulator().next_timer().map(|it| it.min(COUNTDOWN_STEP));
        let tick = self.ticks().then(|| self.interval.saturating_sub(since_tick));
        let next = timer.into_iter().chain(tick).min();
        // Time in which nothing waits for it must not count against a timer that starts later.
        let seconds = next.map(|_| then + f64::from(passed) / 1000.0);
        *self.clock.as_mut()? = Clock { seconds, since_tick };
        next.map(|it| Duration::from_millis(it.into()))
    }

    /// Differs whenever views must show the run again.
    pub(crate) fn stamp(&self) -> impl PartialEq + use<> {
        let place = (self.session.position(), self.session.trace().len());
        let switches = (self.is_running(), self.shows_coverage, self.truths.len());
        let chart = Arc::as_ptr(self.session.chart());
        (place, switches, chart, self.session.breakpoints().len(), self.session.simulator().clone())
    }
}

pub(crate) fn hooks_with_results(chart: &Chart) -> impl Iterator<Item = (&String, DataType)> {
    chart.hooks().filter_map(|(_, it)| Some((&it.name, it.signature.as_ref()?.result?)))
}

impl OpenDocument {
    /// The run, while its panel is open.
    pub(crate) fn simulation(&self) -> Option<&Simulation> {
        self.simulation.as_ref().filter(|it| it.is_shown)
    }

    pub(crate) fn simulation_mut(&mut self) -> Option<&mut Simulation> {
        self.simulation.as_mut().filter(|it| it.is_shown)
    }

    /// The innermost active states, while the simulator's panel is open.
    pub(crate) fn active_nodes(&self) -> Vec<NodeId> {
        let Some(session) = self.session() else { return Vec::new() };
        let states = session.simulator().innermost(session.chart());
        states.into_iter().filter_map(|it| session.chart()[it].node).collect()
    }

    pub fn session(&self) -> Option<&Session> {
        self.simulation().map(|it| &it.session)
    }
}
