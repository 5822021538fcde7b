//! The events that states have deferred, oldest first. Each time that the machine moves, all of
//! them are offered again, from the first.

use super::terms::{
    INDEX, OUTCOME, compare, count, fault, get, give, minus, outcome, plus, read, store, when,
};
use super::{Head, Lowering};
use crate::expression::Comparison::{Equal, Greater, GreaterOrEqual, NotEqual};
use crate::expression::Fault;
use crate::program::{Block, Expr, Kind, Local, Name, Place, Purpose, Stmt};
use crate::simulator::EventOutcome;

const SLOT: Local = Local { name: "slot", kind: Kind::Index };

impl Lowering<'_> {
    fn deferred(&mut self, index: Expr) -> Place {
        let name = Name { words: "deferred".to_owned(), state: None };
        let field = self.field_id(
            name,
            self.event().kind,
            Some(self.options.capacity),
            Purpose::Persistent,
        );
        Place::Element(field, Box::new(index))
    }

    fn deferred_count(&mut self) -> Place {
        let name = Name { words: "deferred count".to_owned(), state: None };
        Place::Field(self.field_id(name, Kind::Index, None, Purpose::Persistent))
    }

    /// So many of the last deferred events have not been offered since the machine moved.
    fn unoffered(&mut self) -> Place {
        Place::Field(self.runtime_field("unoffered", Kind::Index, None))
    }

    /// For a transition that leaves or enters a state.
    pub(super) fn note_move(&mut self) -> Option<Stmt> {
        self.program.defers.then(|| store(&self.unoffered(), read(&self.deferred_count())))
    }

    /// For a step that is cut short.
    pub(super) fn stop_offering(&mut self) -> Option<Stmt> {
        self.program.defers.then(|| store(&self.unoffered(), count(0)))
    }

    pub(super) fn has_unoffered(&mut self) -> Expr {
        compare(Kind::Index, read(&self.unoffered()), NotEqual, count(0))
    }

    /// Offers the local `event` for the first time, and gives its outcome.
    pub(super) fn deliver(&mut self) -> Expr {
        let event = self.event();
        if !self.program.defers {
            return self.receive(get(event));
        }
        let comment = "Takes the transitions for one event, or keeps it if it is deferred.";
        let result = Some(Kind::Outcome);
        let head =
            Head { words: "deliver", parameters: &[event], result, comment, ..Head::default() };
        let deliver = self.procedure(head, |this| {
            let length = this.deferred_count();
            let keep = vec![
                store(&this.deferred(read(&length)), get(event)),
                store(&length, plus(read(&length), count(1))),
            ];
            let is_full =
                compare(Kind::Index, read(&length), GreaterOrEqual, count(this.options.capacity));
            let keep = Stmt::If(is_full, vec![this.fail(fault(Fault::QueueFull))], keep);
            vec![
                Stmt::Declare(OUTCOME, this.receive(this.copy(event.kind, &Place::Local(event)))),
                when(
                    compare(Kind::Outcome, get(OUTCOME), Equal, outcome(EventOutcome::Deferred)),
                    vec![keep],
                ),
                give(get(OUTCOME)),
            ]
        });
        Expr::Call(deliver, vec![get(event)])
    }

    pub(super) fn offer_deferred(&mut self) -> Stmt {
        let comment =
            "Offers the next deferred event, which keeps its place if it is deferred again.";
        self.run(Head { words: "offer deferred", comment, ..Head::default() }, |this| {
            let (length, unoffered, event) =
                (this.deferred_count(), this.unoffered(), this.event());
            let offered = this.deferred(get(SLOT));
            let result = this.receive(get(event));
            vec![
                Stmt::Declare(SLOT, minus(read(&length), read(&unoffered))),
                Stmt::Declare(event, this.copy(event.kind, &offered)),
                store(&unoffered, minus(read(&unoffered), count(1))),
                when(
                    compare(Kind::Outcome, result, NotEqual, outcome(EventOutcome::Deferred)),
                    this.remove_deferred(),
                ),
            ]
        })
    }

    /// Removes the one at the local `slot`.
    fn remove_deferred(&mut self) -> Block {
        let (length, unoffered, kind) =
            (self.deferred_count(), self.unoffered(), self.event().kind);
        let [here, next] = [get(INDEX), plus(get(INDEX), count(1))].map(|it| self.deferred(it));
        let is_behind = compare(Kind::Index, get(INDEX), GreaterOrEqual, get(SLOT));
        let has_moved = compare(Kind::Index, read(&unoffered), Greater, read(&length));
        let mut block = vec![
            store(&length, minus(read(&length), count(1))),
            Stmt::For(
                INDEX,
                read(&length),
                vec![when(is_behind, vec![store(&here, self.copy(kind, &next))])],
            ),
            when(has_moved, vec![store(&unoffered, read(&length))]),
        ];
        let freed = self.deferred(read(&length));
        block.extend(self.release(kind, &freed));
        block
    }
}
