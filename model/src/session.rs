//! A run of a machine with its trace, for the editor and the prompt alike.
//!
//! A run consists only of its steps, so it can be saved as a scenario and replayed on another
//! machine.

use std::collections::BTreeSet;
use std::sync::Arc;

use crate::chart::{EventId, TransitionId, Trigger};
use crate::scenario::{Input, Observation, ScenarioStep};
use crate::simulator::{EventOutcome, Question, Report};
use crate::{Chart, Element, Simulator, label};

/// A step of the trace, and what came of it.
pub struct Record {
    pub step: ScenarioStep,
    pub report: Report,
    /// What was wrong with the step, or differed from its expectation.
    pub misses: Vec<String>,
    after: Simulator,
}

impl Record {
    pub fn observe(&self, chart: &Chart) -> Observation {
        self.after.observe(chart, &self.report)
    }

    /// The step as it is typed, with only those conditions and results that the machine has asked about.
    pub fn input(&self, chart: &Chart) -> String {
        let is_asked =
            |it: &&String| self.report.asked.contains(&Question::Holds(label::name_of(it)));
        let truths = self.step.truths.iter().filter(is_asked).cloned().collect();
        let mut step = ScenarioStep { truths, ..self.step.clone() };
        let question = |name: &str| chart.declared_hook(name).map(Question::Result);
        step.results.retain(|it, _| question(it).is_some_and(|it| self.report.asked.contains(&it)));
        step.to_string()
    }

    /// Whether time has passed, and nothing else has happened.
    fn is_idle(&self) -> bool {
        matches!(self.step.input, Input::Wait(_))
            && self.report.taken.is_empty()
            && self.report.error.is_none()
    }

    /// Where the step has led, or why it has led nowhere.
    pub fn result(&self, chart: &Chart) -> String {
        match (&self.step.input, self.report.event_outcome) {
            _ if !self.report.taken.is_empty() || self.step.input.is_start() => {
                let states = self.after.innermost(chart).into_iter();
                let names: Vec<&str> = states.map(|it| chart[it].name.as_str()).collect();
                names.join(", ")
            }
            (Input::Send(name), _) if chart.event_named(name).is_none() => "no such event".into(),
            (Input::Send(_), Some(EventOutcome::Undefined)) => "not handled".into(),
            (Input::Send(_), Some(EventOutcome::Ignored)) => "ignored".into(),
            (_, Some(EventOutcome::Deferred)) => "deferred".into(),
            (_, Some(EventOutcome::Forbidden)) => "forbidden".into(),
            _ => String::new(),
        }
    }
}

pub struct Session {
    chart: Arc<Chart>,
    unstarted: Simulator,
    /// Begins with a start.
    trace: Vec<Record>,
    /// How many steps of the trace lie behind. The others were gone back over, or are yet to come.
    position: usize,
    covered: BTreeSet<TransitionId>,
    /// States to stop at when they are entered, and arrows when they are taken.
    breakpoints: Vec<Element>,
}

impl Session {
    /// A run that has not started.
    pub fn new(chart: Arc<Chart>) -> Self {
        Self {
            unstarted: Simulator::new(&chart),
            chart,
            trace: Vec::new(),
            position: 0,
            covered: BTreeSet::new(),
            breakpoints: Vec::new(),
        }
    }

    pub fn chart(&self) -> &Arc<Chart> {
        &self.chart
    }

    pub fn trace(&self) -> &[Record] {
        &self.trace
    }

    pub fn position(&self) -> usize {
        self.position
    }

    /// The step that has led to where the machine is.
    pub fn current(&self) -> Option<&Record> {
        self.trace[..self.position].last()
    }

    pub fn simulator(&self) -> &Simulator {
        self.current().map_or(&self.unstarted, |record| &record.after)
    }

    /// How the machine stood before the last step, and the transitions that it took. A step that
    /// only let time pass does not count.
    pub fn last_move(&self) -> Option<(&Simulator, &[TransitionId])> {
        let last = self.trace[..self.position].iter().rposition(|record| !record.is_idle())?;
        let before = self.trace[..last].last().map_or(&self.unstarted, |record| &record.after);
        Some((before, &self.trace[last].report.taken))
    }

    /// The events for which an active state has a transition.
    pub fn awaited(&self) -> BTreeSet<EventId> {
        let transitions = self.simulator().active().flat_map(|it| &self.chart[it].transitions);
        let event = |&id: &TransitionId| match self.chart[id].trigger {
            Trigger::Event(event) => Some(event),
            _ => None,
        };
        transitions.filter_map(event).collect()
    }

    /// The transitions that have been taken up to here.
    pub fn covered(&self) -> &BTreeSet<TransitionId> {
        &self.covered
    }

    /// The run up to here, expecting all that was seen.
    pub fn scenario(&self) -> Vec<ScenarioStep> {
        let expecting = |record: &Record| {
            record.step.clone().expecting(&self.chart, record.observe(&self.chart))
        };
        self.trace[..self.position].iter().map(expecting).collect()
    }

    /// Takes a step from here, in place of any that lay ahead. A wait that expects nothing is cut
    /// short at a breakpoint.
    pub fn play(&mut self, step: ScenarioStep) -> &Record {
        self.trace.truncate(self.position);
        self.append(step, true);
        &self.trace[self.position - 1]
    }

    /// Like [`play`](Self::play) for a wait, but one in which nothing happened is made longer, so
    /// that a running clock does not flood the trace. The hooks answer as in `answers`.
    pub fn pass_time(&mut self, milliseconds: u32, answers: &ScenarioStep) {
        let last = self.current().filter(|it| it.is_idle() && it.step.expect.is_none());
        let total = last.and_then(|it| match it.step.input {
            Input::Wait(earlier) if it.step == answers.instead(Input::Wait(earlier)) => {
                earlier.checked_add(milliseconds)
            }
            _ => None,
        });
        self.position -= usize::from(total.is_some());
        self.play(answers.instead(Input::Wait(total.unwrap_or(milliseconds))));
    }

    fn append(&mut self, mut step: ScenarioStep, may_stop: bool) {
        if self.trace.is_empty() && !step.input.is_start() {
            self.append(step.instead(Input::Start), false);
        }
        let stops = if may_stop && step.expect.is_none() { &self.breakpoints[..] } else { &[] };
        let mut after = self.simulator().clone();
        let report = after.step_until(&self.chart, &step, stops);
        if let Input::Wait(milliseconds) = &mut step.input {
            *milliseconds -= report.unspent;
        }
        let mut misses = Vec::from_iter(step.problem(&self.chart));
        if step.expect.is_some() {
            misses.extend(step.misses(&after.observe(&self.chart, &report)));
        }
        self.covered.extend(&report.taken);
        self.trace.push(Record { step, report, misses, after });
        self.position = self.trace.len();
    }

    /// Goes back or forward to just after that many steps, but never to before the start.
    pub fn go_to(&mut self, position: usize) {
        self.position = position.max(1).min(self.trace.len());
        let behind = &self.trace[..self.position];
        self.covered = behind.iter().flat_map(|record| &record.report.taken).copied().collect();
    }

    /// Goes forward through the trace, to its end or the first breakpoint or miss.
    pub fn resume(&mut self) {
        let stops = |it: &Record| !it.misses.is_empty() || self.breakpoint_in(it).is_some();
        let ahead = self.trace[self.position..].iter().position(stops);
        self.go_to(ahead.map_or(self.trace.len(), |steps| self.position + steps + 1));
    }

    /// Replaces the run by a scenario, and goes through it as [`resume`](Self::resume) does.
    pub fn replay(&mut self, steps: Vec<ScenarioStep>) {
        self.load(steps);
        self.position = 0;
        self.resume();
    }

    /// Plays the same steps on another machine.
    pub fn change_chart(&mut self, chart: Arc<Chart>) {
        let position = self.position;
        let steps = self.trace.drain(..).map(|record| record.step).collect();
        (self.unstarted, self.chart) = (Simulator::new(&chart), chart);
        self.load(steps);
        self.go_to(position);
    }

    fn load(&mut self, steps: Vec<ScenarioStep>) {
        self.trace.clear();
        self.position = 0;
        steps.into_iter().for_each(|step| self.append(step, false));
    }

    pub fn breakpoints(&self) -> &[Element] {
        &self.breakpoints
    }

    /// Returns whether there is one now.
    pub fn toggle_breakpoint(&mut self, element: Element) -> bool {
        let is_new = !self.breakpoints.contains(&element);
        self.breakpoints.retain(|&it| it != element);
        self.breakpoints.extend(is_new.then_some(element));
        is_new
    }

    pub fn breakpoint_in(&self, record: &Record) -> Option<Element> {
        self.breakpoints.iter().copied().find(|it| record.report.reached.contains(it))
    }

    /// Whether the last step calls for a look: it has reached a breakpoint, or gone wrong.
    pub fn must_pause(&self) -> bool {
        let has_failed = |it: &Record| it.report.error.is_some() || !it.misses.is_empty();
        self.breakpoint_hit().is_some() || self.current().is_some_and(has_failed)
    }

    /// The breakpoint that the last step has reached.
    pub fn breakpoint_hit(&self) -> Option<Element> {
        self.breakpoint_in(self.current()?)
    }
}
