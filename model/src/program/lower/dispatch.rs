//! Finds the transitions for an event, and runs each step to completion.

use indexmap::IndexMap;

use super::terms::{
    EVENT, OUTCOME, compare, count, get, give, outcome, read, set, store, truth, when,
};
use super::{Head, Lowering};
use crate::chart::{EventId, Trigger, VertexId, VertexKind};
use crate::expression::Comparison::{Equal, Greater, NotEqual};
use crate::program::{
    Block, Constant, Expr, Frequency, Kind, Local, Native, ProcedureId, Role, Stmt,
};
use crate::simulator::{CHAIN_LIMIT, EventOutcome};

/// What a family of procedures looks for. Both families have the same shape.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Search {
    Event,
    Automatic,
}

impl Search {
    fn parameters(self) -> &'static [Local] {
        if self == Self::Event { &[EVENT] } else { &[] }
    }

    fn call(self, id: ProcedureId) -> Expr {
        Expr::Call(id, self.parameters().iter().copied().map(get).collect())
    }

    fn head(
        self,
        words: [&'static str; 2],
        comment: [&'static str; 2],
        state: Option<VertexId>,
    ) -> Head<'static> {
        let (words, comment) = (words[self as usize], comment[self as usize]);
        Head {
            words,
            comment,
            state,
            parameters: self.parameters(),
            result: Some(Kind::Outcome),
            frequency: if self == Self::Event { Frequency::Hot } else { Frequency::Usual },
            ..Head::default()
        }
    }
}

impl Lowering<'_> {
    pub(super) fn add_steps(&mut self) {
        self.procedure(Head { words: "run start", role: Role::Step, ..Head::default() }, |this| {
            let mut block = this.forget_sent();
            block.extend([this.enter(VertexId::ROOT), this.enter_inside(VertexId::ROOT, &[])]);
            block.push(this.settle());
            block
        });
        let head = Head {
            words: "run event",
            parameters: &[self.event()],
            result: Some(Kind::Outcome),
            role: Role::Step,
            frequency: Frequency::Hot,
            ..Head::default()
        };
        self.procedure(head, |this| match this.needs_settling() {
            true => {
                let step =
                    [Stmt::Declare(OUTCOME, this.deliver()), this.settle(), give(get(OUTCOME))];
                [this.forget_sent(), step.into()].concat()
            }
            false if this.chart.has_parameters() => vec![give(this.deliver())],
            false => this.dispatch_body(),
        });
    }

    fn needs_settling(&self) -> bool {
        self.program.has_queue || self.has_automatic
    }

    pub(super) fn settle(&mut self) -> Stmt {
        let head = Head { words: "settle", ..Head::default() };
        match (self.has_automatic, self.program.has_queue) {
            (false, false) => self.run(head, |_| Block::new()),
            (true, false) => {
                let comment = "Takes automatic transitions until none is left.";
                self.run(Head { comment, ..head }, Self::settle_body)
            }
            (true, true) => {
                let comment = "Takes automatic transitions, and when there are none waiting events, until neither is left.";
                self.run(Head { comment, ..head }, Self::settle_body)
            }
            // The queue is nearly always empty, and then the test saves a call.
            (false, true) => {
                let (comment, frequency) = ("Runs the events that are waiting.", Frequency::Cold);
                let settle = self.run(Head { comment, frequency, ..head }, Self::settle_body);
                let mut waits = self.queue_length_is(NotEqual, 0);
                if self.sends {
                    waits = Expr::Any(vec![waits, self.sent_count_is(NotEqual, 0)]);
                }
                if self.program.defers {
                    waits = Expr::Any(vec![waits, self.has_unoffered()]);
                }
                when(waits, vec![settle])
            }
        }
    }

    fn settle_body(&mut self) -> Block {
        let (mut step, mut give_up) = (vec![Stmt::Return(None)], Block::new());
        if self.program.has_queue {
            step = vec![
                when(self.queue_length_is(Equal, 0), self.raise_sent_or_return()),
                Stmt::Declare(self.event(), self.dequeue()),
                Stmt::Evaluate(self.deliver()),
            ];
            give_up.push(self.clear_queue());
        }
        if self.program.defers {
            step = vec![Stmt::If(self.has_unoffered(), vec![self.offer_deferred()], step)];
            give_up.extend(self.stop_offering());
        }
        if self.has_automatic {
            let comments = ["", "Takes the automatic transitions that are enabled."];
            let head = Search::Automatic.head(["", "advance"], comments, None);
            let advance = self.procedure(head, |this| this.react(Search::Automatic));
            let advance = Search::Automatic.call(advance);
            step = vec![when(
                compare(Kind::Outcome, advance, NotEqual, outcome(EventOutcome::Handled)),
                step,
            )];
        }
        give_up.extend(self.fail_as_endless());
        let round = Local { name: "round", kind: Kind::Index };
        [vec![Stmt::For(round, count(CHAIN_LIMIT as usize), step)], give_up].concat()
    }

    /// Takes the transitions for an event as it is queued, and gives its outcome.
    pub(super) fn receive(&mut self, event: Expr) -> Expr {
        let head = Search::Event.head(
            ["dispatch", ""],
            ["Takes the transitions for one event.", ""],
            None,
        );
        let dispatch = self.procedure(head, Self::dispatch_body);
        if !self.chart.has_parameters() {
            return Expr::Call(dispatch, vec![event]);
        }
        let (message, kind) = (self.event(), Local { name: "kind", ..EVENT });
        let comment = "Shows an event's parameters to the guards and actions, and dispatches it.";
        let receive = self.procedure(
            Head { words: "receive", parameters: &[message], comment, ..head },
            |_| {
                vec![
                    Stmt::Declare(kind, Expr::Native(Native::Unpack, vec![get(message)])),
                    give(Expr::Call(dispatch, vec![get(kind)])),
                ]
            },
        );
        Expr::Call(receive, vec![event])
    }

    /// The only event of a machine that has one. It is tested for once, and not in each state.
    fn sole_event(&self) -> Option<EventId> {
        let first = self.chart.events().next().map(|it| it.0);
        first.filter(|_| self.chart.events().len() == 1 && !self.options.is_keyed())
    }

    /// The outcome of a search that finds nothing. A tick is never undefined.
    fn unanswered(&self, search: Search) -> Expr {
        let is_tick = search == Search::Event
            && self.sole_event().is_some_and(|it| Some(it) == self.chart.tick());
        outcome(if is_tick { EventOutcome::Ignored } else { EventOutcome::Undefined })
    }

    fn dispatch_body(&mut self) -> Block {
        let refuse = |it| {
            let is_other = compare(Kind::Event, get(EVENT), NotEqual, Constant::Event(it).into());
            when(is_other, vec![give(outcome(EventOutcome::Undefined))])
        };
        let refusal = self.sole_event().filter(|_| self.options.unknown_events).map(refuse);
        refusal.into_iter().chain(self.reaction()).collect()
    }

    fn reaction(&mut self) -> Block {
        let chart = self.chart;
        let passes_events_on = chart.transitions().any(|it| it.1.may_pass_event_on());
        if !passes_events_on && (chart.tick().is_none() || chart.tick() == self.sole_event()) {
            let during = chart.tick().map(|_| self.during(VertexId::ROOT));
            return during.into_iter().chain(self.react(Search::Event)).collect();
        }
        let react = self.procedure(Search::Event.head(["react", ""], ["", ""], None), |this| {
            this.react(Search::Event)
        });
        let mut block = vec![Stmt::Declare(OUTCOME, Search::Event.call(react))];
        if passes_events_on {
            block.insert(0, store(&self.has_reacted(), truth(false)));
            block.push(when(read(&self.has_reacted()), vec![give(outcome(EventOutcome::Handled))]));
        }
        if let Some(tick) = chart.tick() {
            let is_tick = compare(Kind::Event, get(EVENT), Equal, Constant::Event(tick).into());
            let is_undefined =
                compare(Kind::Outcome, get(OUTCOME), Equal, outcome(EventOutcome::Undefined));
            block.insert(0, when(is_tick.clone(), vec![self.during(VertexId::ROOT)]));
            let ignore = vec![give(outcome(EventOutcome::Ignored))];
            block.push(when(Expr::All(vec![is_tick, is_undefined]), ignore));
        }
        block.push(give(get(OUTCOME)));
        block
    }

    fn during(&mut self, id: VertexId) -> Stmt {
        let comment = "Runs the `during` actions of {} and of what is active inside.";
        self.run(Head { words: "during", state: Some(id), comment, ..Head::default() }, |this| {
            let mut block = this.statements(&this.chart[id].effects.during);
            if this.chart[id].kind == VertexKind::Parallel {
                block.extend(this.children(id).into_iter().map(|region| this.during(region)));
            } else {
                block.extend(this.for_active_child(id, |this, child| vec![this.during(child)]));
            }
            block
        })
    }

    fn react(&mut self, search: Search) -> Block {
        let mut block = if search == Search::Event { self.forget_offers() } else { Block::new() };
        if self.contested.is_empty() {
            return [block, self.offer(search, VertexId::ROOT)].concat();
        }
        let offer = self.offer_call(search, VertexId::ROOT);
        block.extend(self.forget_chosen());
        block.extend([Stmt::Declare(OUTCOME, offer), self.take_chosen(), give(get(OUTCOME))]);
        block
    }

    fn offer_call(&mut self, search: Search, id: VertexId) -> Expr {
        let comments = [
            "Offers an event to the innermost active states of {}.",
            "Looks for automatic transitions in {}.",
        ];
        let head = search.head(["offer to", "look in"], comments, Some(id));
        search.call(self.procedure(head, |this| match this.chart[id].kind {
            VertexKind::Parallel => this.offer_to_regions(search, id),
            _ => this.offer(search, id),
        }))
    }

    /// Passes the search on to whatever the field of a region, or of the machine, holds.
    fn offer(&mut self, search: Search, holder: VertexId) -> Block {
        let chart = self.chart;
        if chart[holder].kind == VertexKind::Parallel {
            return self.offer_to_regions(search, holder);
        }
        let mut arms: IndexMap<ProcedureId, Vec<Constant>> = IndexMap::new();
        let mut pending = vec![holder];
        while let Some(id) = pending.pop() {
            let handler = if chart[id].kind == VertexKind::Parallel {
                Some(self.offer_call(search, id))
            } else {
                pending.extend(self.children(id).into_iter().rev());
                let can_be_innermost = chart[id].initial.is_none();
                can_be_innermost.then(|| self.handler(search, id)).flatten()
            };
            if let Some(Expr::Call(handler, _)) = handler {
                arms.entry(handler).or_default().push(Constant::State(id));
            }
        }
        let arms =
            arms.into_iter().map(|(handler, states)| (states, vec![give(search.call(handler))]));
        vec![Stmt::Switch(
            Kind::State,
            read(&self.slot(holder)),
            arms.collect(),
            vec![give(self.unanswered(search))],
        )]
    }

    fn offer_to_regions(&mut self, search: Search, id: VertexId) -> Block {
        let other = Local { name: "other", kind: Kind::Outcome };
        let mut block = Block::new();
        for (index, region) in self.children(id).into_iter().enumerate() {
            let offer = self.offer_call(search, region);
            block.push(match index {
                0 => Stmt::Declare(OUTCOME, offer),
                1 => Stmt::Declare(other, offer),
                _ => set(other, offer),
            });
            if index > 0 {
                block.push(when(
                    compare(Kind::Outcome, get(other), Greater, get(OUTCOME)),
                    vec![set(OUTCOME, get(other))],
                ));
            }
        }
        block.push(give(get(OUTCOME)));
        block
    }

    /// A call of the innermost state, from this one outwards, that has something for the search.
    fn handler(&mut self, search: Search, from: VertexId) -> Option<Expr> {
        let chart = self.chart;
        let has_some = |&id: &VertexId| match search {
            Search::Event => !events_of(chart, id).is_empty(),
            Search::Automatic => chart.candidates(id, Trigger::Automatic).next().is_some(),
        };
        let id = chart.lineage(from).find(has_some)?;
        let head = search.head(
            ["on", "auto"],
            ["The events of {}.", "The automatic transitions of {}."],
            Some(id),
        );
        Some(search.call(self.procedure(head, |this| {
            let mut block = match search {
                Search::Automatic => this.attempts(id, Trigger::Automatic),
                Search::Event if let Some(event) = this.sole_event() => {
                    [this.offer_once(id), this.attempts(id, Trigger::Event(event))].concat()
                }
                Search::Event => {
                    let arms = events_of(chart, id).into_iter().map(|it| {
                        (vec![Constant::Event(it)], this.attempts(id, Trigger::Event(it)))
                    });
                    let switch =
                        Stmt::Switch(Kind::Event, get(EVENT), arms.collect(), Block::new());
                    [this.offer_once(id), vec![switch]].concat()
                }
            };
            let above = chart[id].parent.and_then(|parent| this.handler(search, parent));
            block.push(give(above.unwrap_or(this.unanswered(search))));
            block
        })))
    }
}

fn events_of(chart: &crate::Chart, id: VertexId) -> Vec<EventId> {
    let mut events: Vec<EventId> = chart.events_at(id).collect();
    events.sort_unstable();
    events.dedup();
    events
}
