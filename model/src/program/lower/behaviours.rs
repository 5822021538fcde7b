//! Tries the transitions of one state for one trigger. Under the rule that all matching behaviours
//! run, those in the state's body run during the search, which then continues.

use super::Lowering;
use super::terms::{give, outcome, read, store, truth, when};
use crate::Chart;
use crate::chart::{TransitionId, Trigger, VertexId, VertexKind};
use crate::expression::{Expression, Value};
use crate::program::{Block, Kind, Name, Place, Purpose, Stmt};
use crate::simulator::EventOutcome;

/// The states with events that are or contain a parallel state, where all behaviours run.
pub(super) fn shared_states(chart: &Chart) -> Vec<VertexId> {
    let parallels = chart.vertices().filter(|it| it.1.kind == VertexKind::Parallel);
    let parallels = parallels.filter(|_| chart.rules().all_behaviours);
    let mut shared: Vec<VertexId> = parallels.flat_map(|(id, _)| chart.lineage(id)).collect();
    shared.sort_unstable();
    shared.dedup();
    shared.retain(|&id| chart.events_at(id).next().is_some());
    shared
}

fn give_handled() -> Stmt {
    give(outcome(EventOutcome::Handled))
}

impl Lowering<'_> {
    /// Tries a state's transitions in turn, and returns from the procedure if the search ends here.
    pub(super) fn attempts(&mut self, id: VertexId, trigger: Trigger) -> Block {
        let chart = self.chart;
        let candidates: Vec<TransitionId> = chart.candidates(id, trigger).collect();
        let ends_surely = candidates
            .iter()
            .any(|&it| chart[it].guard.always_holds() && !chart[it].may_pass_event_on());
        let (mut block, mut may_be_consumed) = (Block::new(), false);
        for &transition in &candidates {
            let mut then = vec![self.describe(transition)];
            then.extend(self.choose(transition).unwrap_or_else(|| self.take(transition)));
            let is_last = Some(&transition) == candidates.last();
            match &chart[transition].consumes {
                None => then.push(give_handled()),
                Some(_) if ends_surely => {}
                Some(_) if is_last && !chart[transition].may_pass_event_on() => {
                    then.push(give_handled());
                }
                Some(consumes) => {
                    if chart[transition].may_pass_event_on() {
                        then.push(store(&self.has_reacted(), truth(true)));
                    }
                    if *consumes != Expression::Literal(Value::Bool(false)) {
                        let consume = store(&self.is_consumed(), truth(true));
                        then.push(when(self.expression(consumes), vec![consume]));
                        may_be_consumed = true;
                    }
                }
            }
            block.push(when(self.guard(&chart[transition].guard), then));
        }
        if ends_surely {
            block.push(give_handled());
        } else if may_be_consumed {
            block.insert(0, store(&self.is_consumed(), truth(false)));
            block.push(when(read(&self.is_consumed()), vec![give_handled()]));
        }
        let Trigger::Event(event) = trigger else { return block };
        block.extend(chart[id].decision(event).map(|it| give(outcome(it.into()))));
        if self.options.is_keyed() {
            block.push(store(&self.scratch("guards failed", Kind::BOOL), truth(true)));
        }
        block
    }

    fn is_consumed(&mut self) -> Place {
        self.scratch("is consumed", Kind::BOOL)
    }

    /// Whether a behaviour has run that let the event go on to the ancestors.
    pub(super) fn has_reacted(&mut self) -> Place {
        self.scratch("has reacted", Kind::BOOL)
    }

    fn is_offered(&mut self, state: VertexId) -> Place {
        let name = Name { words: "is offered to".to_owned(), state: Some(state) };
        Place::Field(self.field_id(name, Kind::BOOL, None, Purpose::Scratch))
    }

    /// Returns from a shared state's procedure if another region has offered it the event.
    pub(super) fn offer_once(&mut self, state: VertexId) -> Block {
        if self.shared_states.binary_search(&state).is_err() {
            return Block::new();
        }
        let is_offered = self.is_offered(state);
        vec![
            when(read(&is_offered), vec![give(outcome(EventOutcome::Undefined))]),
            store(&is_offered, truth(true)),
        ]
    }

    pub(super) fn forget_offers(&mut self) -> Block {
        let states = self.shared_states.clone().into_iter();
        states.map(|state| store(&self.is_offered(state), truth(false))).collect()
    }
}
