//! Records and restores the states that history nodes remember.

use super::terms::{compare, no_state, read, state, store};
use super::{Head, Lowering};
use crate::HistoryRule;
use crate::chart::{Trigger, VertexId, VertexKind};
use crate::expression::Comparison::NotEqual;
use crate::program::{Block, Constant, Kind, Name, Place, Purpose, Stmt};

impl Lowering<'_> {
    fn history_field(&mut self, words: String, state: VertexId) -> Place {
        let name = Name { words, state: Some(state).filter(|&it| it != VertexId::ROOT) };
        Place::Field(self.field_id(name, Kind::State, None, Purpose::Persistent))
    }

    /// The field that holds the state's most recent child, if a history needs that.
    pub(super) fn memory(&mut self, state: VertexId) -> Option<Place> {
        self.remembers[state.index()].then(|| self.history_field("history".to_owned(), state))
    }

    /// The field in which the histories of `owner` find the last child of a state within it.
    fn record(&mut self, owner: VertexId, state: VertexId) -> Option<Place> {
        let memory = self.memory(state)?;
        Some(match self.chart.rules().history {
            HistoryRule::OnExit if owner == state => self.history_field("record".to_owned(), state),
            HistoryRule::OnExit => self.history_field(format!("record {}", owner.index()), state),
            _ => memory,
        })
    }

    /// The field that holds the last of a marked history's tracked states.
    fn last_tracked(&mut self, history: VertexId) -> Place {
        let owner = self.chart[history].parent.unwrap_or(VertexId::ROOT);
        self.history_field("marked history".to_owned(), owner)
    }

    /// What histories note when a state is entered.
    pub(super) fn remember_entry(&mut self, id: VertexId) -> Block {
        let vertex = &self.chart[id];
        let memory =
            vertex.parent.filter(|_| vertex.kind.is_state()).and_then(|it| self.memory(it));
        let tracked = vertex.tracked_by.iter().map(|&history| self.last_tracked(history));
        memory.into_iter().chain(tracked).map(|place| store(&place, state(id))).collect()
    }

    /// What they note when it is left.
    pub(super) fn record_exit(&mut self, id: VertexId) -> Block {
        let states = self.chart.recorded_on_exit(id);
        states
            .filter_map(|it| Some(store(&self.record(id, it)?, read(&self.memory(it)?))))
            .collect()
    }

    pub(super) fn resume(&mut self, id: VertexId, history: VertexId) -> Stmt {
        let comment = "Goes back to where {} was.";
        let targets = &[history];
        let head = Head { words: "resume", state: Some(id), targets, comment, ..Head::default() };
        self.run(head, |this| {
            // The initial arrow may lead here, so it is lowered only if it can be reached.
            let chart = this.chart;
            let mut defaults = chart.candidates(history, Trigger::Automatic);
            let has_default = defaults.any(|it| chart[it].guard.always_holds());
            let by_default =
                if has_default { Block::new() } else { vec![this.enter_inside(id, &[])] };
            let first_time = this.first_enabled(history, Trigger::Automatic, by_default);
            if !chart.is_marked_history(history) {
                let deep = chart[history].kind == VertexKind::History { deep: true };
                return this.restore(id, id, deep, first_time);
            }
            let arm = |&last| (vec![Constant::State(last)], vec![this.enter_inside(id, &[last])]);
            let arms = chart[history].tracked.iter().map(arm).collect();
            vec![Stmt::Switch(Kind::State, read(&this.last_tracked(history)), arms, first_time)]
        })
    }

    fn restore(&mut self, owner: VertexId, id: VertexId, deep: bool, first_time: Block) -> Block {
        let Some(record) = self.record(owner, id) else { return first_time };
        let mut children = self.children(id);
        children.retain(|&child| self.chart[child].kind.is_state());
        let mut reenter = |child: VertexId| {
            let inside = if deep && self.remembers[child.index()] {
                self.restore_deeply(owner, child)
            } else {
                self.enter_towards(child, &[])
            };
            (vec![Constant::State(child)], vec![self.enter(child), inside])
        };
        let arms: Vec<_> = children.into_iter().map(&mut reenter).collect();
        if self.chart[id].kind == VertexKind::Parallel {
            let was_active = compare(Kind::State, read(&record), NotEqual, no_state());
            let regions = arms.into_iter().flat_map(|arm| arm.1).collect();
            return vec![Stmt::If(was_active, regions, first_time)];
        }
        vec![Stmt::Switch(Kind::State, read(&record), arms, first_time)]
    }

    fn restore_deeply(&mut self, owner: VertexId, id: VertexId) -> Stmt {
        let comment = "Goes back to where {} was, at every level.";
        let has_own_records = self.chart.rules().history == HistoryRule::OnExit;
        let targets = &[owner][..usize::from(has_own_records)];
        let head = Head { words: "restore", state: Some(id), targets, comment, ..Head::default() };
        self.run(head, |this| {
            let by_default = vec![this.enter_inside(id, &[])];
            this.restore(owner, id, true, by_default)
        })
    }
}
