//! The exit and entry sequences of transitions.

use super::terms::{no_state, read, state, store, truth, when};
use super::{Head, Lowering, deep_entry, is_value};
use crate::Stepping;
use crate::chart::{TimerId, TransitionId, Trigger, VertexId, VertexKind};
use crate::program::{Block, Constant, Kind, Stmt};

/// A transition that leaves more levels than this shares one procedure with others that do.
const WRITTEN_OUT_LEVELS: usize = 4;

impl Lowering<'_> {
    /// All of a transition, once its guard has held.
    pub(super) fn take(&mut self, id: TransitionId) -> Block {
        [self.note_ends(id), self.exits(id), self.actions(id), self.entries(id)].concat()
    }

    pub(super) fn actions(&mut self, id: TransitionId) -> Block {
        let transition = &self.chart[id];
        let is_told = self.options.listener
            && (is_value(self.chart, transition.source)
                || self.chart.stepping() == Stepping::Cycles);
        let notify = is_told.then(|| {
            let (source, target) = self.ends(id);
            self.unless_silent(Stmt::Notify(source, target, transition.text.clone()))
        });
        let before = self.known.facts();
        self.assume_chosen(id);
        let statements = self.statements(&transition.effects);
        self.known.replace(before);
        notify.into_iter().chain(statements).collect()
    }

    /// As values of the state type.
    fn ends(&self, id: TransitionId) -> (VertexId, VertexId) {
        let (chart, transition) = (self.chart, &self.chart[id]);
        let value = |id: VertexId| {
            chart.lineage(id).find(|&it| is_value(chart, it)).unwrap_or(VertexId::ROOT)
        };
        (
            value(transition.source),
            value(transition.targets.first().copied().unwrap_or(transition.source)),
        )
    }

    /// Beyond a pseudostate, the previous state is still the one before that.
    pub(super) fn note_ends(&mut self, id: TransitionId) -> Block {
        let (from, (source, target)) = (self.chart[self.chart[id].source].kind, self.ends(id));
        if !self.notes_ends
            || self.chart[id].is_internal()
            || !from.is_state() && from != VertexKind::Junction
        {
            return Block::new();
        }
        let is_alone =
            self.contested.binary_search(&id).is_err() && !self.chart[source].children.is_empty();
        let previous = if is_alone { read(&self.slot(source)) } else { state(source) };
        let previous =
            from.is_state().then(|| store(&self.scratch("previous", Kind::State), previous));
        previous
            .into_iter()
            .chain([store(&self.scratch("next", Kind::State), state(target))])
            .collect()
    }

    pub(super) fn describe(&self, id: TransitionId) -> Stmt {
        let transition = &self.chart[id];
        let targets: Vec<String> = transition.targets.iter().map(|&it| self.title(it)).collect();
        let arrow =
            if targets.is_empty() { String::new() } else { format!(" -> {}", targets.join(", ")) };
        let label = if transition.text.is_empty() {
            String::new()
        } else {
            format!(": {}", transition.text)
        };
        Stmt::Comment(format!("{}{arrow}{label}", self.title(transition.source)))
    }

    pub(super) fn exits(&mut self, id: TransitionId) -> Block {
        let (chart, transition) = (self.chart, &self.chart[id]);
        if transition.is_internal() || chart[transition.source].kind.is_history() {
            return Block::new();
        }
        let mut left: Vec<VertexId> =
            chart.lineage(transition.source).take_while(|&it| it != transition.domain).collect();
        // Inside a parallel state, more is active than the source.
        left.drain(
            ..left.iter().rposition(|&it| chart[it].kind == VertexKind::Parallel).unwrap_or(0),
        );
        if left.is_empty()
            || left.len() > WRITTEN_OUT_LEVELS
            || chart[transition.domain].kind == VertexKind::Parallel
        {
            return vec![self.exit_inside(transition.domain)];
        }
        let mut block = vec![self.exit_inside(left[0])];
        block.extend(left.into_iter().map(|it| self.exit(it)));
        block
    }

    pub(super) fn entries(&mut self, id: TransitionId) -> Block {
        let transition = &self.chart[id];
        if transition.is_internal() {
            return Block::new();
        }
        let enter = match deep_entry::target(self.chart, transition) {
            Some(target) => self.enter_far(transition.domain, target),
            None => self.enter_inside(transition.domain, &transition.targets),
        };
        self.note_move().into_iter().chain([enter]).collect()
    }

    fn exit(&mut self, id: VertexId) -> Stmt {
        self.run(
            Head { words: "exit", state: Some(id), comment: "Leaves {}.", ..Head::default() },
            |this| {
                let vertex = &this.chart[id];
                let mut block = this.statements(&vertex.effects.exit);
                block.extend(vertex.timers.iter().map(|&timer| this.stop_timer(timer)));
                block.extend(this.record_exit(id));
                if this.holders[id.index()] == id {
                    block.push(store(&this.slot(id), no_state()));
                } else if this.tracks_exits && is_value(this.chart, id) {
                    block.push(store(&this.slot(id), state(vertex.parent.unwrap_or(id))));
                }
                block
            },
        )
    }

    fn exit_inside(&mut self, id: VertexId) -> Stmt {
        let comment = "Leaves whatever is active inside {}.";
        self.run(
            Head { words: "exit inside", state: Some(id), comment, ..Head::default() },
            |this| {
                let leave =
                    |this: &mut Self, child| vec![this.exit_inside(child), this.exit(child)];
                if this.chart[id].kind == VertexKind::Parallel {
                    return this
                        .children(id)
                        .into_iter()
                        .rev()
                        .flat_map(|region| leave(this, region))
                        .collect();
                }
                this.for_active_child(id, leave)
            },
        )
    }

    /// Does something with whichever child of a state is active.
    pub(super) fn for_active_child(
        &mut self,
        id: VertexId,
        act: impl Fn(&mut Self, VertexId) -> Block,
    ) -> Block {
        let (mut arms, mut ranges) = (Vec::new(), Block::new());
        for child in self.children(id) {
            let block = act(self, child);
            if self.last_value(child) == child || self.chart[child].kind == VertexKind::Parallel {
                arms.push((vec![Constant::State(child)], block));
            } else {
                ranges.push(when(self.is_in(child), block));
            }
        }
        [vec![Stmt::Switch(Kind::State, read(&self.slot(id)), arms, Block::new())], ranges].concat()
    }

    pub(super) fn enter(&mut self, id: VertexId) -> Stmt {
        self.run(
            Head { words: "enter", state: Some(id), comment: "Enters {}.", ..Head::default() },
            |this| {
                let vertex = &this.chart[id];
                let mut block = Block::new();
                if vertex.parent.is_some() && is_value(this.chart, id) {
                    block.push(store(&this.slot(id), state(id)));
                    block.extend(this.remember_entry(id));
                }
                let (fixed, computed): (Vec<TimerId>, _) =
                    vertex.timers.iter().partition(|&&it| this.chart.timing(it).computed.is_none());
                block.extend(fixed.into_iter().flat_map(|timer| this.start_timer(timer)));
                block.extend(this.statements(&vertex.effects.entry));
                block.extend(this.flag_activities(id));
                block.extend(computed.into_iter().flat_map(|timer| this.start_timer(timer)));
                if this.chart.exits_when_done(id) {
                    block.extend(this.statements(&vertex.effects.exit));
                }
                block
            },
        )
    }

    /// Goes on from an active vertex towards those of the targets that it contains, and by
    /// default where there are none.
    pub(super) fn enter_inside(&mut self, id: VertexId, targets: &[VertexId]) -> Stmt {
        let chart = self.chart;
        let targets: Vec<VertexId> =
            targets.iter().copied().filter(|&it| it != id && chart.is_within(it, id)).collect();
        if let Some(&history) =
            targets.iter().find(|&&it| chart[it].parent == Some(id) && chart[it].kind.is_history())
        {
            return self.resume(id, history);
        }
        let head = match targets[..] {
            [] => Head {
                words: "start",
                comment: "Goes on from {} to where it starts.",
                ..Head::default()
            },
            _ => Head {
                words: "descend",
                comment: "Goes on from {} towards a state inside it.",
                ..Head::default()
            },
        };
        self.run(Head { state: Some(id), targets: &targets, ..head }, |this| {
            let step = |this: &mut Self, child| {
                vec![this.enter(child), this.enter_towards(child, &targets)]
            };
            if chart[id].kind == VertexKind::Parallel {
                return this
                    .children(id)
                    .into_iter()
                    .flat_map(|region| step(this, region))
                    .collect();
            }
            let towards = targets
                .first()
                .and_then(|&target| chart.lineage(target).find(|&it| chart[it].parent == Some(id)));
            match towards.or(chart[id].initial) {
                Some(child) => step(this, child),
                None if chart[id].is_immediate => {
                    this.first_enabled(id, Trigger::Automatic, Block::new())
                }
                None => {
                    let forget = this.memory(id).map(|memory| store(&memory, no_state()));
                    forget.into_iter().chain([store(&this.slot(id), state(id))]).collect()
                }
            }
        })
    }

    /// [`enter_inside`](Self::enter_inside), right after the vertex was entered.
    pub(super) fn enter_towards(&mut self, id: VertexId, targets: &[VertexId]) -> Stmt {
        if self.chart[id].children.is_empty() && !self.chart[id].is_immediate {
            return when(truth(false), Block::new());
        }
        self.enter_inside(id, targets)
    }

    /// Takes the first of a vertex's transitions whose guard holds, where no other can compete.
    pub(super) fn first_enabled(
        &mut self,
        id: VertexId,
        trigger: Trigger,
        otherwise: Block,
    ) -> Block {
        let mut candidates: Vec<TransitionId> = self.chart.candidates(id, trigger).collect();
        let last = candidates.iter().position(|&it| self.chart[it].guard.always_holds());
        candidates.truncate(last.map_or(usize::MAX, |last| last + 1));
        candidates.into_iter().rev().fold(otherwise, |rest, it| {
            let (test, mut then) = (self.guard(&self.chart[it].guard), self.take(it));
            if !self.chart[it].text.is_empty() {
                then.insert(0, self.describe(it));
            }
            vec![Stmt::If(test, then, rest)]
        })
    }
}
