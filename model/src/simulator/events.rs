//! Run to completion, after the algorithm of the W3C's SCXML recommendation.

use std::collections::BTreeSet;

use super::execution::Execution;
use super::{CHAIN_LIMIT, EventOutcome, Occurrence, QUEUE_CAPACITY};
use crate::chart::{TimerId, TransitionId, Trigger};
use crate::chart::{VariableId, VertexId, VertexKind};
use crate::expression::{Fault, Value};
use crate::{HistoryRule, Stepping};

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

    pub(super) fn send(&mut self, occurrence: Option<Occurrence>) {
        self.report.event_outcome = Some(EventOutcome::Undefined);
        if let Some(occurrence) = occurrence {
            self.report.event_outcome = Some(self.deliver(occurrence));
            self.settle();
        }
    }

    pub(super) fn fire(&mut self, timer: TimerId) {
        match self.state.periods.get(&timer) {
            Some(&period) => self.state.timers.insert(timer, period),
            None => self.state.timers.remove(&timer),
        };
        let enabled = self.first_enabled(self.chart[timer].state, Trigger::Timer(timer));
        self.take(enabled.as_slice());
        self.settle();
    }

    /// Takes automatic transitions, then deferred events, and then waiting ones, until none is left.
    fn settle(&mut self) {
        let mut landmark = None;
        for count in 0..CHAIN_LIMIT {
            if landmark.as_ref() == Some(&*self.state) {
                break;
            }
            if self.is_probe && count >= 4 && count.is_power_of_two() {
                landmark = Some(self.state.clone());
            }
            if self.react(Trigger::Automatic) == EventOutcome::Handled {
                continue;
            } else if self.state.unoffered > 0 {
                self.offer_deferred();
                continue;
            }
            let waiting = self.state.raised.pop_front().or_else(|| self.state.sent.pop_front());
            let Some(occurrence) = waiting else { return };
            self.deliver(occurrence);
        }
        self.state.unoffered = 0;
        self.state.raised.clear();
        self.state.sent.clear();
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

    /// Offers an event for the first time.
    fn deliver(&mut self, occurrence: Occurrence) -> EventOutcome {
        let (chart, outcome) = (self.chart, self.dispatch(&occurrence));
        if outcome == EventOutcome::Deferred && self.state.deferred.len() == QUEUE_CAPACITY {
            self.fail(Fault::QueueFull, || format!("deferring `{}`", chart[occurrence.event]));
        } else if outcome == EventOutcome::Deferred {
            self.state.deferred.push(occurrence);
        }
        outcome
    }

    fn offer_deferred(&mut self) {
        let index = self.state.deferred.len() - self.state.unoffered;
        self.state.unoffered -= 1;
        if self.dispatch(&self.state.deferred[index].clone()) != EventOutcome::Deferred {
            self.state.deferred.remove(index);
            self.state.unoffered = self.state.unoffered.min(self.state.deferred.len());
        }
    }

    fn dispatch(&mut self, &Occurrence { event, ref arguments }: &Occurrence) -> EventOutcome {
        for (id, &value) in self.chart.parameters(event).iter().zip(arguments) {
            self.state.values[id.index()] = value;
        }
        let mut outcome = EventOutcome::Undefined;
        if Some(event) == self.chart.tick() {
            for state in self.state.active.clone() {
                self.run(&self.chart[state].effects.during, state);
            }
            outcome = EventOutcome::Ignored;
        }
        outcome.max(self.react(Trigger::Event(event)))
    }

    /// Each innermost state offers the trigger to itself and then its ancestors.
    fn react(&mut self, trigger: Trigger) -> EventOutcome {
        let chart = self.chart;
        let mut outcome = EventOutcome::Undefined;
        let (mut chosen, mut offered) = (Vec::new(), BTreeSet::new());
        // Behaviours that run during the search must not run once for each region.
        let offers_once = chart.rules().all_behaviours && trigger != Trigger::Automatic;
        for leaf in self.state.leaves(chart) {
            for state in chart.lineage(leaf).take_while(|&it| !offers_once || offered.insert(it)) {
                let (found, goes_on) = self.offer(state, trigger, &mut chosen);
                outcome = outcome.max(found);
                if !goes_on {
                    break;
                }
            }
        }
        self.take(&chosen);
        outcome
    }

    /// What a state makes of a trigger, and whether its parent is offered it next.
    fn offer(
        &mut self,
        state: VertexId,
        trigger: Trigger,
        chosen: &mut Vec<TransitionId>,
    ) -> (EventOutcome, bool) {
        let chart = self.chart;
        let (mut outcome, mut is_consumed) = (EventOutcome::Undefined, false);
        for id in chart.candidates(state, trigger) {
            if self.is_enabled(id) {
                let Some(consumes) = &chart[id].consumes else {
                    self.choose(chosen, id);
                    return (EventOutcome::Handled, false);
                };
                self.take(&[id]);
                outcome = EventOutcome::Handled;
                is_consumed |= self.holds(consumes);
            }
        }
        let Trigger::Event(event) = trigger else { return (outcome, true) };
        match chart[state].decision(event) {
            Some(decision) => (outcome.max(decision.into()), false),
            None => (outcome, !is_consumed),
        }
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
            self.run(&chart[id].effects, chart[id].source);
        }
        for transition in moving() {
            self.state.unoffered = self.state.deferred.len();
            self.enter_inside(transition.domain, &transition.targets);
        }
    }

    fn exit(&mut self, id: VertexId) {
        self.run(&self.chart[id].effects.exit, id);
        for timer in &self.chart[id].timers {
            self.state.timers.remove(timer);
            self.state.periods.remove(timer);
        }
        for inner in self.chart.recorded_on_exit(id) {
            match self.state.remembered.get(&inner) {
                Some(&child) => self.state.recorded.insert((id, inner), child),
                None => self.state.recorded.remove(&(id, inner)),
            };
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
        self.state.remembered.extend(vertex.tracked_by.iter().map(|&history| (history, id)));
        self.run(&vertex.effects.entry, id);
        vertex.timers.iter().for_each(|&timer| self.start_timer(timer));
        if self.chart.exits_when_done(id) {
            self.run(&vertex.effects.exit, id);
        }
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
        if self.chart.is_marked_history(history) {
            if let Some(&last) = self.state.remembered.get(&history) {
                return self.enter_inside(state, &[last]);
            }
        } else if self.last_child(state, state).is_some() {
            let deep = self.chart[history].kind == VertexKind::History { deep: true };
            return self.restore(state, state, deep);
        }
        match self.first_enabled(history, Trigger::Automatic) {
            Some(default) => self.take(&[default]),
            None => self.enter_inside(state, &[]),
        }
    }

    /// As the histories of `owner` know it.
    fn last_child(&self, owner: VertexId, state: VertexId) -> Option<VertexId> {
        match self.chart.rules().history {
            HistoryRule::OnExit => self.state.recorded.get(&(owner, state)).copied(),
            _ => self.state.remembered.get(&state).copied(),
        }
    }

    fn restore(&mut self, owner: VertexId, state: VertexId, deep: bool) {
        let chart = self.chart;
        let children: Vec<VertexId> = match self.last_child(owner, state) {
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
            if deep { self.restore(owner, child, true) } else { self.enter_inside(child, &[]) }
        }
    }
}
