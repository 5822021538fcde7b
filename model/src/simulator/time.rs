//! Advances simulated time. The work and memory that this takes are bounded, however long the wait.

use std::collections::HashSet;

use super::execution::Execution;
use super::{CHAIN_LIMIT, Simulator};
use crate::Element;
use crate::chart::TimerId;
use crate::expression::{Fault, Value};

/// How many actions of one wait are listed. Further ones are counted.
const MAX_LISTED: usize = 10_000;
/// How many transitions one wait may take, not counting rounds that are skipped.
const MAX_TRANSITIONS: usize = 4_000_000;

/// A point in a wait. If the machine gets there again, it will go on doing so.
struct Landmark {
    state: Simulator,
    milliseconds: u32,
    actions: u64,
}

impl Execution<'_> {
    pub(super) fn start_timer(&mut self, id: TimerId) {
        let (chart, timing) = (self.chart, self.chart.timing(id));
        let place = || format!("`{}` at `{}`", chart.timer_text(id), chart.path(chart[id].state));
        let length = match timing.computed.as_ref().map(|it| self.evaluate(it, place)) {
            None => chart[id].milliseconds,
            Some(Some(Value::Int(milliseconds))) => milliseconds as u32,
            Some(_) => return,
        };
        self.state.timers.insert(id, length);
        self.state.periods.extend(timing.repeats.then_some((id, length)));
    }

    pub(super) fn wait(&mut self, mut milliseconds: u32, breakpoints: &[Element]) {
        let (mut fired, mut transitions, mut at_this_instant) = (0_usize, 0, 0);
        let mut landmark = None;
        loop {
            let due = self.state.timers().map(|(timer, left)| (left, timer)).min();
            let due = due.filter(|&(left, _)| left <= milliseconds);
            let passed = due.map_or(milliseconds, |(left, _)| left);
            self.state.timers.values_mut().for_each(|left| *left -= passed);
            milliseconds -= passed;
            let Some((_, timer)) = due else { return };
            at_this_instant = if passed == 0 { at_this_instant + 1 } else { 0 };
            if at_this_instant > CHAIN_LIMIT {
                return self.fail_as_endless();
            }
            let taken = self.report.taken.len();
            self.fire(timer);
            transitions += (self.report.taken.len() - taken).max(1);
            fired += 1;
            self.shorten_report();
            if matches!(self.report.error, Some((Fault::EndlessLoop, _))) {
                return;
            }
            if breakpoints.iter().any(|it| self.report.reached.contains(it)) {
                self.report.unspent += std::mem::take(&mut milliseconds);
            }
            if transitions > MAX_TRANSITIONS {
                return self.give_up(milliseconds);
            }
            if let Some(landmark) = &landmark {
                milliseconds = self.skip_rounds(landmark, milliseconds);
            }
            // Ever longer gaps between landmarks find a round of any length, as in Brent's method.
            if fired > MAX_LISTED && fired.is_power_of_two() {
                let (state, actions) = (self.state.clone(), self.action_count());
                landmark = Some(Landmark { state, milliseconds, actions });
            }
        }
    }

    fn action_count(&self) -> u64 {
        self.report.actions.len() as u64 + self.report.more_actions
    }

    /// Returns the milliseconds that are left.
    fn skip_rounds(&mut self, landmark: &Landmark, milliseconds: u32) -> u32 {
        let round = landmark.milliseconds - milliseconds;
        if round == 0 || *self.state != landmark.state {
            return milliseconds;
        }
        let actions = self.action_count() - landmark.actions;
        self.report.more_actions += actions * u64::from(milliseconds / round);
        milliseconds % round
    }

    fn shorten_report(&mut self) {
        let report = &mut self.report;
        if report.actions.len() > MAX_LISTED {
            report.more_actions += report.actions.drain(MAX_LISTED..).len() as u64;
        }
        if report.taken.len() > MAX_LISTED + 2 * self.chart.transitions().len() {
            let mut seen = HashSet::new();
            report.taken.retain(|&it| seen.insert(it));
        }
    }

    fn give_up(&mut self, milliseconds: u32) {
        let message = format!(
            "the wait was stopped after {MAX_TRANSITIONS} transitions, with {milliseconds} ms \
             left: split it into shorter ones"
        );
        self.report.error = Some((Fault::EndlessLoop, message));
    }
}
