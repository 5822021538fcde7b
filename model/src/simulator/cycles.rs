//! Cycle machines: a transition is taken only if it leads to a resting state. The simulator finds
//! that out by trying the transition and rolling it back.

use super::execution::Execution;
use super::{CHAIN_LIMIT, EventOutcome, Question, Report, Simulator};
use crate::chart::{EventId, Trigger, VertexId, VertexKind};

struct Cycle<'a, 'b> {
    run: &'a mut Execution<'b>,
    events: &'a [EventId],
    attempts: u32,
}

impl Execution<'_> {
    /// Without a state to start at, the machine is left for its first cycle to enter.
    pub(super) fn start_cycles(&mut self, at: Option<VertexId>) {
        self.state.active = [VertexId::ROOT].into();
        let Some(state) = at else { return };
        let (chart, before) = (self.chart, self.state.clone());
        let around: Vec<VertexId> = chart.lineage(state).skip(1).collect();
        Cycle { run: self, events: &[], attempts: 0 }.attempt(|cycle| {
            around.iter().rev().for_each(|&it| cycle.run.run(&chart[it].effects.entry, it));
            cycle.arrive(state, true)
        });
        self.end_cycle(before);
    }

    pub(super) fn cycle(&mut self, events: &[EventId]) {
        let before = self.state.clone();
        let resting = self.state.active.last().copied().unwrap_or(VertexId::ROOT);
        let is_done = self.chart[resting].kind == VertexKind::Final;
        let mut cycle = Cycle { run: self, events, attempts: 0 };
        let has_moved = match resting {
            VertexId::ROOT => cycle.attempt(|cycle| cycle.arrive(VertexId::ROOT, false)),
            _ => cycle.leave(resting, false),
        };
        if !has_moved && !is_done && resting != VertexId::ROOT {
            cycle.stay(resting);
        }
        self.report.event_outcome =
            Some(if has_moved { EventOutcome::Handled } else { EventOutcome::Undefined });
        self.end_cycle(before);
    }

    fn end_cycle(&mut self, before: Simulator) {
        let chart = self.chart;
        for id in self.report.taken.clone() {
            self.note_arrow(id);
            chart[id].targets.iter().for_each(|&target| self.note_entry(target));
        }
        if let Some(error) = self.report.error.take() {
            *self.state = before;
            self.report = Report { error: Some(error), ..Report::default() };
        }
    }
}

/// The methods that go on from a vertex return whether the machine has come to rest. `is_entering`
/// tells them that the state around the vertex has yet to run its `during before` actions.
impl Cycle<'_, '_> {
    fn attempt(&mut self, go_on: impl FnOnce(&mut Self) -> bool) -> bool {
        self.attempts += 1;
        if self.attempts > CHAIN_LIMIT {
            self.run.fail_as_endless();
            return true;
        }
        let Execution { state, report, .. } = &self.run;
        let (values, actions, taken) =
            (state.values.clone(), report.actions.len(), report.taken.len());
        let rests = go_on(self);
        if !rests {
            self.run.state.values = values;
            self.run.report.actions.truncate(actions);
            self.run.report.taken.truncate(taken);
        }
        rests
    }

    fn leave(&mut self, id: VertexId, is_entering: bool) -> bool {
        let chart = self.run.chart;
        chart[id].transitions.iter().any(|&it| {
            let transition = &chart[it];
            let is_triggered = if let Trigger::Event(event) = transition.trigger {
                self.run.asked.get_mut().insert(Question::IsInCycle(event));
                self.events.contains(&event)
            } else {
                true
            };
            is_triggered
                && self.run.is_enabled(it)
                && self.attempt(|cycle| {
                    cycle.run.report.taken.push(it);
                    cycle.run.run(&chart[id].effects.exit, id);
                    cycle.run.run(&transition.effects, id);
                    cycle.arrive(transition.targets[0], is_entering)
                })
        })
    }

    fn arrive(&mut self, id: VertexId, is_entering: bool) -> bool {
        let chart = self.run.chart;
        let (vertex, parent) = (&chart[id], chart[id].parent.unwrap_or(VertexId::ROOT));
        if vertex.kind == VertexKind::Final && parent != VertexId::ROOT {
            self.run.run(&chart[parent].effects.after_leaving, parent);
            return self.leave(parent, false);
        }
        if !vertex.kind.is_state() {
            self.run.run(&vertex.effects.entry, id);
            self.run.run(&vertex.effects.during, id);
            return self.leave(id, is_entering);
        }
        if is_entering && vertex.kind == VertexKind::State {
            self.run.run(&chart[parent].effects.before_entering, parent);
        }
        if vertex.initial.is_none() {
            self.run.state.active = chart.lineage(id).collect();
        }
        self.run.run(&vertex.effects.entry, id);
        match vertex.initial {
            Some(child) => return self.arrive(child, true),
            None if vertex.kind == VertexKind::State => self.stay(id),
            None => {}
        }
        true
    }

    /// The `during` actions of a resting state, inside the aspects of all states around it.
    fn stay(&mut self, id: VertexId) {
        let chart = self.run.chart;
        let around: Vec<VertexId> = chart.lineage(id).skip(1).collect();
        around
            .iter()
            .rev()
            .for_each(|&state| self.run.run(&chart[state].effects.before_during, state));
        self.run.run(&chart[id].effects.during, id);
        around.iter().for_each(|&state| self.run.run(&chart[state].effects.after_during, state));
    }
}
