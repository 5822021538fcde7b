//! Cycle machines. A transition is first tried with the action hooks disabled, and is really taken
//! only if that leads to a resting state. So the lookahead needs no memory except the stack.

use super::terms::{
    EVENT, INDEX, OUTCOME, all, compare, count, get, give, not, outcome, plus, read, state, store,
    truth, when,
};
use super::{Head, Lowering};
use crate::Interned;
use crate::Stepping;
use crate::chart::{Effect, HookRole, TransitionId, Trigger, VertexId, VertexKind};
use crate::expression::Comparison::Greater;
use crate::program::{
    Block, Constant, Expr, Kind, Local, Name, Place, ProcedureId, Purpose, Role, Stmt,
};
use crate::simulator::{CHAIN_LIMIT, EventOutcome};

/// Transitions are numbered from 1, and 0 enters the machine.
const NUMBER: Local = Local { name: "transition", kind: Kind::Index };
const RESTS: Local = Local { name: "rests", kind: Kind::BOOL };
const WAS_SILENT: Local = Local { name: "was silent", kind: Kind::BOOL };

/// A procedure that returns whether the machine has come to rest.
fn search<'a>(words: &'a str, state: Option<VertexId>, comment: &'a str) -> Head<'a> {
    Head { words, state, comment, result: Some(Kind::BOOL), ..Head::default() }
}

impl Lowering<'_> {
    pub(super) fn add_cycles(&mut self) {
        let comment =
            "Takes a transition if it leads on to a resting state, and else changes nothing.";
        let attempt = self
            .procedure(Head { parameters: &[NUMBER], ..search("attempt", None, comment) }, |_| {
                Block::new()
            });
        let take = self
            .procedure(Head { parameters: &[NUMBER], ..search("take", None, "") }, |this| {
                this.take_numbered(attempt)
            });
        self.program.procedures[attempt.index()].body = self.attempt(take);
        let step = Head { result: Some(Kind::Outcome), role: Role::Step, ..Head::default() };
        let mark = self.procedure(
            Head {
                words: "mark event",
                parameters: &[EVENT],
                result: None,
                role: Role::Named,
                ..step
            },
            |this| {
                let arms = this.chart.events().map(|(id, _)| {
                    (
                        vec![Constant::Event(id)],
                        vec![store(&this.present(count(id.index())), truth(true))],
                    )
                });
                vec![Stmt::Switch(Kind::Event, get(EVENT), arms.collect(), Block::new())]
            },
        );
        let comment =
            "One cycle with the events that are marked. If it fails, nothing has happened.";
        let cycle = self
            .procedure(Head { words: "run cycle", comment, ..step }, |this| this.cycle(attempt));
        self.procedure(Head { words: "run event", parameters: &[EVENT], ..step }, |_| {
            vec![
                Stmt::Evaluate(Expr::Call(mark, vec![get(EVENT)])),
                give(Expr::Call(cycle, Vec::new())),
            ]
        });
        self.procedure(Head { words: "run start", result: None, ..step }, |_| Block::new());
    }

    /// The field that silences action hooks and the listener, if the machine has any.
    fn silence(&mut self) -> Option<Place> {
        let has_actions = || {
            self.options.listener
                || self
                    .chart
                    .hooks()
                    .any(|(_, it)| it.role == HookRole::Action || it.signature.is_some())
        };
        (self.chart.stepping() == Stepping::Cycles && has_actions())
            .then(|| self.scratch("is silent", Kind::BOOL))
    }

    pub(super) fn unless_silent(&mut self, statement: Stmt) -> Stmt {
        match self.silence() {
            Some(silent) => when(not(read(&silent)), vec![statement]),
            None => statement,
        }
    }

    /// The field that tells that a state has yet to run its `during before` actions.
    fn entering(&mut self) -> Option<Place> {
        self.has_before_actions.then(|| self.scratch("is entering", Kind::BOOL))
    }

    fn set_entering(&mut self, value: bool) -> Block {
        self.entering().map(|field| store(&field, truth(value))).into_iter().collect()
    }

    fn present(&mut self, index: Expr) -> Place {
        let name = Name { words: "present".to_owned(), state: None };
        Place::Element(
            self.field_id(name, Kind::BOOL, Some(self.chart.events().len()), Purpose::Scratch),
            Box::new(index),
        )
    }

    /// Makes all events absent again. Nothing for a machine that does not run in cycles.
    pub(super) fn unmark_events(&mut self) -> Option<Stmt> {
        let events = self.chart.events().len();
        (events > 0 && self.chart.stepping() == Stepping::Cycles).then(|| {
            Stmt::For(INDEX, count(events), vec![store(&self.present(get(INDEX)), truth(false))])
        })
    }

    /// Statements that copy all that an attempt can change to locals, and those that copy it back.
    fn save(&mut self) -> (Block, Block) {
        let variables = self.chart.variables().filter(|(_, it)| !it.is_temporary);
        let mut places: Vec<(Place, Kind)> =
            variables.map(|(id, _)| (Place::Variable(id), Kind::Value(self.storage(id)))).collect();
        places.push((self.slot(VertexId::ROOT), Kind::State));
        places.extend(self.entering().map(|field| (field, Kind::BOOL)));
        let copies = |(number, (place, kind)): (usize, (Place, Kind))| {
            let local = Local { name: Interned::new(&format!("saved{number}")).as_str(), kind };
            (Stmt::Declare(local, self.copy(kind, &place)), store(&place, get(local)))
        };
        (1..).zip(places).map(copies).unzip()
    }

    fn attempt(&mut self, take: ProcedureId) -> Block {
        let (attempts, take) =
            (self.scratch("attempts", Kind::Index), Expr::Call(take, vec![get(NUMBER)]));
        let is_endless =
            compare(Kind::Index, read(&attempts), Greater, count(CHAIN_LIMIT as usize));
        let give_up = [self.fail_as_endless(), vec![give(truth(true))]].concat();
        let counting =
            vec![store(&attempts, plus(read(&attempts), count(1))), when(is_endless, give_up)];
        let (save, restore) = self.save();
        let Some(silent) = self.silence() else {
            return [
                counting,
                save,
                vec![when(take, vec![give(truth(true))])],
                restore,
                vec![give(truth(false))],
            ]
            .concat();
        };
        let probe = vec![
            Stmt::Declare(WAS_SILENT, read(&silent)),
            store(&silent, truth(true)),
            Stmt::Declare(RESTS, take.clone()),
            store(&silent, get(WAS_SILENT)),
            when(Expr::All(vec![get(RESTS), get(WAS_SILENT)]), vec![give(truth(true))]),
        ];
        let afresh = vec![when(not(read(&silent)), vec![store(&attempts, count(0))])];
        [afresh, counting, save, probe, restore, vec![give(Expr::All(vec![get(RESTS), take]))]]
            .concat()
    }

    fn cycle(&mut self, attempt: ProcedureId) -> Block {
        let comment =
            "Leaves the resting state if it can, and else stays in it for one more cycle.";
        let advance = Expr::Call(
            self.procedure(search("advance", None, comment), |this| this.advance(attempt)),
            Vec::new(),
        );
        let (mut block, restore) = self.save();
        block.push(store(&self.scratch("attempts", Kind::Index), count(0)));
        let (moved, has_failed) = (Local { name: "moved", kind: Kind::BOOL }, self.has_failed());
        if let Some(silent) = self.silence() {
            block.extend([
                store(&silent, truth(true)),
                Stmt::Evaluate(advance.clone()),
                store(&silent, truth(false)),
            ]);
            block.extend(restore);
            block.push(Stmt::Declare(moved, Expr::All(vec![not(has_failed), advance])));
        } else {
            block.extend([Stmt::Declare(moved, advance), when(has_failed, restore)]);
        }
        block.extend(self.unmark_events());
        let outcomes =
            [get(moved), outcome(EventOutcome::Handled), outcome(EventOutcome::Undefined)];
        block.push(give(Expr::Conditional(OUTCOME.kind, Box::new(outcomes))));
        block
    }

    fn advance(&mut self, attempt: ProcedureId) -> Block {
        let chart = self.chart;
        let mut arms = vec![(
            vec![Constant::State(VertexId::ROOT)],
            vec![give(Expr::Call(attempt, vec![count(0)]))],
        )];
        let mut resting = self.program.states[1..].to_vec();
        resting.retain(|&id| chart[id].initial.is_none());
        for id in resting {
            let mut block = vec![when(self.leave(id, attempt), vec![give(truth(true))])];
            block.extend((chart[id].kind != VertexKind::Final).then(|| self.stay(id)));
            arms.push((vec![Constant::State(id)], block));
        }
        vec![
            Stmt::Switch(Kind::State, read(&self.slot(VertexId::ROOT)), arms, Block::new()),
            give(truth(false)),
        ]
    }

    fn take_numbered(&mut self, attempt: ProcedureId) -> Block {
        let chart = self.chart;
        let mut arms = Vec::new();
        for (id, transition) in chart.transitions() {
            let source = &chart[transition.source];
            let exit = self.shared("exit", transition.source, &source.effects.exit);
            let mut block =
                [vec![self.describe(id)], self.note_ends(id), vec![exit], self.actions(id)]
                    .concat();
            block.push(give(self.arrive(transition.targets[0], attempt)));
            arms.push((vec![Constant::Count(id.index() + 1)], block));
        }
        vec![Stmt::Switch(
            Kind::Index,
            get(NUMBER),
            arms,
            vec![give(self.arrive(VertexId::ROOT, attempt))],
        )]
    }

    /// A call of one list of a state's actions.
    fn shared(&mut self, words: &str, id: VertexId, statements: &[Effect]) -> Stmt {
        self.run(Head { words, state: Some(id), ..Head::default() }, |this| {
            this.statements(statements)
        })
    }

    fn leave(&mut self, id: VertexId, attempt: ProcedureId) -> Expr {
        if self.chart[id].transitions.is_empty() {
            return truth(false);
        }
        let leave = self.procedure(
            search("leave", Some(id), "Tries the transitions of {} in turn."),
            |this| {
                let chart = this.chart;
                let try_one = |&transition: &TransitionId| {
                    let mut tests = Vec::new();
                    if let Trigger::Event(event) = chart[transition].trigger {
                        tests.push(read(&this.present(count(event.index()))));
                    }
                    tests.extend([
                        this.guard(&chart[transition].guard),
                        Expr::Call(attempt, vec![count(transition.index() + 1)]),
                    ]);
                    [this.describe(transition), when(all(tests), vec![give(truth(true))])]
                };
                chart[id].transitions.iter().flat_map(try_one).chain([give(truth(false))]).collect()
            },
        );
        Expr::Call(leave, Vec::new())
    }

    fn arrive(&mut self, id: VertexId, attempt: ProcedureId) -> Expr {
        let chart = self.chart;
        let (vertex, parent) = (&chart[id], chart[id].parent.unwrap_or(VertexId::ROOT));
        let is_way_out = vertex.kind == VertexKind::Final && parent != VertexId::ROOT;
        let head = if is_way_out {
            search("finish", Some(parent), "Goes on from the final state of {}.")
        } else {
            search("enter", Some(id), "Enters {}, and goes on from there.")
        };
        let arrive = self.procedure(head, |this| {
            if is_way_out {
                return [
                    this.statements(&chart[parent].effects.after_leaving),
                    this.set_entering(false),
                    vec![give(this.leave(parent, attempt))],
                ]
                .concat();
            } else if !vertex.kind.is_state() {
                return [
                    this.statements(&vertex.effects.entry),
                    this.statements(&vertex.effects.during),
                    vec![give(this.leave(id, attempt))],
                ]
                .concat();
            }
            let mut block = Block::new();
            if let Some(entering) =
                this.entering().filter(|_| vertex.kind == VertexKind::State && id != VertexId::ROOT)
            {
                block.push(when(
                    read(&entering),
                    vec![this.shared(
                        "before entering",
                        parent,
                        &chart[parent].effects.before_entering,
                    )],
                ));
            }
            block.extend(vertex.initial.is_none().then(|| store(&this.slot(id), state(id))));
            block.extend(
                [
                    this.statements(&vertex.effects.entry),
                    this.set_entering(vertex.initial.is_some()),
                ]
                .concat(),
            );
            block.extend(
                (vertex.initial.is_none() && vertex.kind == VertexKind::State)
                    .then(|| this.stay(id)),
            );
            block.push(give(
                vertex.initial.map_or(truth(true), |child| this.arrive(child, attempt)),
            ));
            block
        });
        Expr::Call(arrive, Vec::new())
    }

    fn stay(&mut self, id: VertexId) -> Stmt {
        let comment = "The `during` actions of {}, inside the aspects of the states around it.";
        self.run(Head { words: "during", state: Some(id), comment, ..Head::default() }, |this| {
            let parent = this.chart[id].parent;
            [
                this.aspects(parent, true),
                this.statements(&this.chart[id].effects.during),
                this.aspects(parent, false),
            ]
            .concat()
        })
    }

    /// Those of a state and its ancestors: before, from the outside in; after, from the inside out.
    fn aspects(&mut self, id: Option<VertexId>, before: bool) -> Block {
        let Some(vertex) = id.map(|id| &self.chart[id]) else { return Block::new() };
        let words = if before { "aspects before" } else { "aspects after" };
        vec![self.run(Head { words, state: id, ..Head::default() }, |this| {
            match before {
                true => [
                    this.aspects(vertex.parent, true),
                    this.statements(&vertex.effects.before_during),
                ]
                .concat(),
                false => [
                    this.statements(&vertex.effects.after_during),
                    this.aspects(vertex.parent, false),
                ]
                .concat(),
            }
        })]
    }
}
