//! Timers. Each holds the milliseconds that are left plus one, and zero while it is stopped.

use super::terms::{
    INDEX, MILLISECONDS, compare, count, get, give, minus, native, no_data, plus, read, set, store,
    when,
};
use super::{Head, Lowering};
use crate::chart::{DataType, TimerId, Trigger};
use crate::expression::Comparison::{Equal, Greater, Less, LessOrEqual, NotEqual};
use crate::expression::{Expression, Operation, Value};
use crate::program::{
    Block, Constant, Expr, Kind, Local, Name, Native, Place, Purpose, Role, Stmt,
};
use crate::simulator::CHAIN_LIMIT;

const PASSED: Local = Local { name: "passed", kind: Kind::Milliseconds };
const NEXT: Local = Local { name: "due", kind: Kind::Index };
const AT_ONCE: Local = Local { name: "at once", kind: Kind::Index };

impl Lowering<'_> {
    fn timer(&mut self, index: Expr) -> Place {
        let name = Name { words: "timers".to_owned(), state: None };
        Place::Element(
            self.field_id(
                name,
                Kind::Milliseconds,
                Some(self.chart.timers().len()),
                Purpose::Persistent,
            ),
            Box::new(index),
        )
    }

    pub(super) fn start_timer(&mut self, id: TimerId) -> Block {
        let timing = self.chart.timing(id);
        let Some(length) = &timing.computed else { return vec![self.restart_timer(id)] };
        let one = Expression::Literal(Value::Int(1));
        let held = self.value(&Expression::Apply(Operation::Add, vec![length.clone(), one]));
        let held = self.unless_failed(&held, self.options.held(DataType::U32), count(0));
        match timing.repeats {
            true => vec![store(&self.period(id), held), self.restart_timer(id)],
            false => vec![store(&self.timer(count(id.index())), held)],
        }
    }

    /// For one that is fixed or repeats.
    fn restart_timer(&mut self, id: TimerId) -> Stmt {
        let held = match self.chart.timing(id).computed {
            Some(_) => read(&self.period(id)),
            None => count(self.chart[id].milliseconds as usize + 1),
        };
        store(&self.timer(count(id.index())), held)
    }

    /// What a computed timer that repeats was started with.
    fn period(&mut self, id: TimerId) -> Place {
        let name = Name { words: format!("period {}", id.index()), state: None };
        Place::Field(self.field_id(name, Kind::Milliseconds, None, Purpose::Persistent))
    }

    /// The body of the method that tells when the next timer fires.
    pub(super) fn next_timer(&mut self) -> Block {
        let first = Local { name: "first", kind: Kind::Milliseconds };
        let time = |left, comparison, right| compare(Kind::Milliseconds, left, comparison, right);
        let (timer, has_none) = (read(&self.timer(get(INDEX))), time(get(first), Equal, count(0)));
        let is_earlier = Expr::Any(vec![has_none.clone(), time(timer.clone(), Less, get(first))]);
        let is_first = Expr::All(vec![time(timer.clone(), NotEqual, count(0)), is_earlier]);
        vec![
            Stmt::Declare(first, read(&self.timer(count(0)))),
            Stmt::For(
                INDEX,
                count(self.chart.timers().len()),
                vec![when(is_first, vec![set(first, timer)])],
            ),
            when(has_none, vec![give(native(Native::NoTimer, []))]),
            give(native(Native::Timer, [minus(get(first), count(1))])),
        ]
    }

    pub(super) fn stop_timer(&mut self, id: TimerId) -> Stmt {
        store(&self.timer(count(id.index())), count(0))
    }

    pub(super) fn add_timers(&mut self) {
        if self.chart.timers().len() == 0 {
            return;
        }
        let comment =
            "Fires the timers that come due, in order. Each holds what is left plus one, or zero.";
        self.procedure(
            Head {
                words: "run timers",
                parameters: &[MILLISECONDS],
                comment,
                role: Role::Step,
                ..Head::default()
            },
            |this| {
                let mut round = this.pass_time();
                let is_instant = compare(Kind::Milliseconds, get(PASSED), Equal, count(0));
                let endless = [this.fail_as_endless(), vec![Stmt::Return(None)]].concat();
                round.extend([
                    Stmt::If(
                        is_instant,
                        vec![set(AT_ONCE, plus(get(AT_ONCE), count(1)))],
                        vec![set(AT_ONCE, count(0))],
                    ),
                    when(
                        compare(Kind::Index, get(AT_ONCE), Greater, count(CHAIN_LIMIT as usize)),
                        endless,
                    ),
                    store(&this.timer(get(NEXT)), count(0)),
                    this.fire(),
                    this.settle(),
                    when(this.has_failed_as_endless(), vec![Stmt::Return(None)]),
                ]);
                if this.program.has_queue && this.program.has_data {
                    // A hook may have sent an event with data, which is not the next timer's.
                    round.push(store(&Place::Data, no_data()));
                }
                [this.forget_sent(), vec![Stmt::Declare(AT_ONCE, count(0)), Stmt::Loop(round)]]
                    .concat()
            },
        );
    }

    /// Goes on to when the next timer is due, or returns at the end of the wait.
    fn pass_time(&mut self) -> Block {
        let none = count(self.chart.timers().len());
        let timer = self.timer(get(INDEX));
        let time = |left, comparison, right| compare(Kind::Milliseconds, left, comparison, right);
        let (is_running, left) =
            (time(read(&timer), NotEqual, count(0)), minus(read(&timer), count(1)));
        let is_none = compare(Kind::Index, get(NEXT), Equal, none.clone());
        let is_first = Expr::Any(vec![is_none.clone(), time(left.clone(), Less, get(PASSED))]);
        let is_next = Expr::All(vec![
            is_running.clone(),
            time(left.clone(), LessOrEqual, get(PASSED)),
            is_first,
        ]);
        vec![
            Stmt::Declare(NEXT, none.clone()),
            Stmt::Declare(PASSED, get(MILLISECONDS)),
            Stmt::For(
                INDEX,
                none.clone(),
                vec![when(is_next, vec![set(NEXT, get(INDEX)), set(PASSED, left)])],
            ),
            Stmt::For(
                INDEX,
                none,
                vec![when(is_running, vec![store(&timer, minus(read(&timer), get(PASSED)))])],
            ),
            when(is_none, vec![Stmt::Return(None)]),
            set(MILLISECONDS, minus(get(MILLISECONDS), get(PASSED))),
        ]
    }

    fn fire(&mut self) -> Stmt {
        let head = Head { words: "fire timer", parameters: &[NEXT], ..Head::default() };
        let fire = self.procedure(head, |this| {
            let timers =
                this.chart.timers().filter(|(_, timer)| super::is_value(this.chart, timer.state));
            let timers: Vec<_> = timers.collect();
            let arm = |(id, timer): (TimerId, &crate::chart::Timer)| {
                let mut block =
                    Block::from_iter(this.chart.timing(id).repeats.then(|| this.restart_timer(id)));
                block.extend(this.first_enabled(timer.state, Trigger::Timer(id), Block::new()));
                (vec![Constant::Count(id.index())], block)
            };
            vec![Stmt::Switch(
                Kind::Index,
                get(NEXT),
                timers.into_iter().map(arm).collect(),
                Block::new(),
            )]
        });
        Stmt::Evaluate(Expr::Call(fire, vec![get(NEXT)]))
    }
}
