//! Run to completion, after the algorithm of the W3C's SCXML recommendation.

use std::collections::BTreeSet;

use super::execution::Execution;
use super::{CHAIN_LIMIT, Outcome};
use crate::Stepping;
use crate::chart::{EventId, Refusal, TimerId, TransitionId, Trigger};
use crate::chart::{VariableId, VertexId, VertexKind};
use crate::expression::{Fault, Value};

impl Execution<'_> {
    pub(super) fn start(&mut self, at: Option<VertexId>) {
        if self.chart.stepping() == Stepping::Cycles {
            return self.start_cycles(at);
        }
        self.enter(VertexId::ROOT);
        self.enter_inside(VertexId::ROOT, at.as_slice());
        self.settle();
    }

    pub(super) fn set(&mut self, values: impl Iterator<Item = (VariableId, Value)>) {
        values.for_each(|(id, value)| self.state.values[id.index()] = value);
        if self.chart.stepping() != Stepping::Cycles {
            self.settle();
        }
    }

    pub(super) fn send(&mut self, event: Option<EventId>) {
        self.report.outcome = Some(event.map_or(Outcome::Undefined, |event| self.dispatch(event)));
        if event.is_some() {
            self.settle();
        }
    }

    pub(super) fn fire(&mut self, timer: TimerId) {
        self.state.timers.remove(&timer);
        let enabled = self.first_enabled(self.chart[timer].state, Trigger::Timer(timer));
        self.take(enabled.as_slice());
        self.settle();
    }

    /// Takes automatic transitions, and when there are none raised events, until neither is left.
    fn settle(&mut self) {
        let mut landmark = None;
        for count in 0..CHAIN_LIMIT {
            if landmark.as_ref() == Some(&*self.state) {
                break;
            }
            if self.is_probe && count >= 4 && count.is_power_of_two() {
                landmark = Some(self.state.clone());
            }
            if self.react(Trigger::Automatic) != Outcome::Handled {
                let Some(event) = self.state.queue.pop_front() else { return };
                self.dispatch(event);
            }
        }
        self.state.queue.clear();
        self.fail_as_endless();
    }

    /// It ends the step, so it is reported in place of any earlier fault.
    pub(super) fn fail_as_endless(&mut self) {
        self.report.error = None;
        let recent = self.report.taken.iter().rev().take(CHAIN_LIMIT as usize / 2);
        let sources: BTreeSet<VertexId> = recent.map(|&it| self.chart[it].source).collect();
        let names: Vec<String> =
            sources.iter().map(|&it| format!("`{}`", self.chart.path(it))).collect();
        self.fail(Fault::EndlessLoop, || format!("it goes round {}", names.join(", ")));
    }

    fn dispatch(&mut self, event: EventId) -> Outcome {
        let mut outcome = Outcome::Undefined;
        if Some(event) == self.chart.tick() {
            for state in self.state.active.clone() {
                self.run(&self.chart[state].during, state);
            }
            outcome = Outcome::Ignored;
        }
        outcome.max(self.react(Trigger::Event(event)))
    }

    /// Each innermost state offers the trigger to itself and then its ancestors.
    fn react(&mut self, trigger: Trigger) -> Outcome {
        let chart = self.chart;
        let mut outcome = Outcome::Undefined;
        let mut chosen = Vec::new();
        for leaf in self.state.leaves(chart) {
            for state in chart.lineage(leaf) {
                let refusal = if let Trigger::Event(event) = trigger {
                    chart[state].refusal(event)
                } else {
                    None
                };
                let found = match (self.first_enabled(state, trigger), refusal) {
                    (Some(transition), _) => {
                        self.choose(&mut chosen, transition);
                        Outcome::Handled
                    }
                    (None, Some(Refusal::Ignore)) => Outcome::Ignored,
                    (None, Some(Refusal::Forbid)) => Outcome::Forbidden,
                    (None, None) => continue,
                };
                outcome = outcome.max(found);
                break;
            }
        }
        self.take(&chosen);
        outcome
    }

    fn first_enabled(&mut self, state: VertexId, trigger: Trigger) -> Option<TransitionId> {
        self.chart.candidates(state, trigger).find(|&it| self.is_enabled(it))
    }

    /// Of two transitions that would leave the same state, the one from further in is taken, and
    /// otherwise the one found first.
    fn choose(&self, chosen: &mut Vec<TransitionId>, id: TransitionId) {
        let (chart, new) = (self.chart, &self.chart[id]);
        let conflicts = |other: &TransitionId| {
            let old = &chart[*other];
            let nest =
                chart.is_within(new.domain, old.domain) || chart.is_within(old.domain, new.domain);
            nest && !new.is_internal() && !old.is_internal()
        };
        let yields = |other: &TransitionId| {
            new.source != chart[*other].source && chart.is_within(new.source, chart[*other].source)
        };
        if !chosen.contains(&id) && chosen.iter().filter(|it| conflicts(it)).all(yields) {
            chosen.retain(|it| !conflicts(it));
            chosen.push(id);
        }
    }

    fn take(&mut self, transitions: &[TransitionId]) {
        let chart = self.chart;
        let moving = || transitions.iter().map(|&it| &chart[it]).filter(|it| !it.is_internal());
        let inside =
            |domain: VertexId| self.state.active.range(domain..=chart[domain].last).skip(1);
        let left: BTreeSet<VertexId> = moving().flat_map(|it| inside(it.domain)).copied().collect();
        left.into_iter().rev().for_each(|state| self.exit(state));
        for &id in transitions {
            self.report.taken.push(id);
            self.note_arrow(id);
            self.run(&chart[id].actions, chart[id].source);
        }
        moving().for_each(|it| self.enter_inside(it.domain, &it.targets));
    }

    fn exit(&mut self, id: VertexId) {
        self.run(&self.chart[id].exit, id);
        for timer in &self.chart[id].timers {
            self.state.timers.remove(timer);
        }
        self.state.active.remove(&id);
    }

    fn enter(&mut self, id: VertexId) {
        let vertex = &self.chart[id];
        self.state.active.insert(id);
        self.note_entry(id);
        if let Some(parent) = vertex.parent.filter(|_| vertex.kind.is_state())
            && self.state.keeps_history[parent.index()]
        {
            self.state.remembered.insert(parent, id);
        }
        for timer in &vertex.timers {
            self.state.timers.insert(*timer, self.chart[*timer].milliseconds);
        }
        self.run(&vertex.entry, id);
    }

    /// Goes on from an active vertex towards those of the targets that it contains, and by
    /// default where there are none.
    fn enter_inside(&mut self, id: VertexId, targets: &[VertexId]) {
        let chart = self.chart;
        let history =
            targets.iter().find(|&&it| chart[it].parent == Some(id) && chart[it].kind.is_history());
        if let Some(&history) = history {
            return self.resume(id, history);
        }
        if chart[id].kind == VertexKind::Parallel {
            for &region in chart[id].children.iter().filter(|&&it| chart[it].kind.is_state()) {
                self.enter(region);
                self.enter_inside(region, targets);
            }
            return;
        }
        let towards = targets
            .iter()
            .find_map(|&target| chart.lineage(target).find(|&it| chart[it].parent == Some(id)));
        if let Some(child) = towards.or(chart[id].initial) {
            self.enter(child);
            self.enter_inside(child, targets);
        } else if chart[id].is_immediate {
            let enabled = self.first_enabled(id, Trigger::Automatic);
            self.take(enabled.as_slice());
        } else {
            self.state.remembered.remove(&id);
        }
    }

    fn resume(&mut self, state: VertexId, history: VertexId) {
        if self.state.remembered.contains_key(&state) {
            return self
                .restore(state, self.chart[history].kind == VertexKind::History { deep: true });
        }
        match self.first_enabled(history, Trigger::Automatic) {
            Some(default) => self.take(&[default]),
            None => self.enter_inside(state, &[]),
        }
    }

    fn restore(&mut self, state: VertexId, deep: bool) {
        let chart = self.chart;
        let children: Vec<VertexId> = match self.state.remembered.get(&state).copied() {
            None => return self.enter_inside(state, &[]),
            Some(_) if chart[state].kind == VertexKind::Parallel => chart[state]
                .children
                .iter()
                .copied()
                .filter(|&it| chart[it].kind.is_state())
                .collect(),
            Some(child) => vec![child],
        };
        for child in children {
            self.enter(child);
            if deep { self.restore(child, true) } else { self.enter_inside(child, &[]) }
        }
    }
}
