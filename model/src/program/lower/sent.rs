//! The queue for the events of `send` actions. They are handled only when no raised event is
//! waiting.

use super::terms::{INDEX, compare, count, fault, get, minus, plus, read, store, when};
use super::{Head, Lowering};
use crate::expression::Comparison::{self, Equal};
use crate::expression::Fault;
use crate::program::{Block, Expr, Kind, Name, Place, Purpose, Stmt};

impl Lowering<'_> {
    fn sent(&mut self, index: Expr) -> Place {
        let name = Name { words: "sent".to_owned(), state: None };
        let field =
            self.field_id(name, self.event().kind, Some(self.options.capacity), Purpose::Scratch);
        Place::Element(field, Box::new(index))
    }

    fn sent_count(&mut self) -> Place {
        self.scratch("sent count", Kind::Index)
    }

    /// Compares the number of sent events that wait.
    pub(super) fn sent_count_is(&mut self, comparison: Comparison, number: usize) -> Expr {
        compare(Kind::Index, read(&self.sent_count()), comparison, count(number))
    }

    pub(super) fn send(&mut self, message: Expr) -> Stmt {
        let event = self.event();
        let comment = "Makes an event wait behind all raised ones.";
        let head = Head { words: "send later", parameters: &[event], comment, ..Head::default() };
        let send = self.procedure(head, |this| {
            let length = this.sent_count();
            let append = vec![
                store(&this.sent(read(&length)), get(event)),
                store(&length, plus(read(&length), count(1))),
            ];
            let fail = this.fail(fault(Fault::QueueFull));
            vec![Stmt::If(this.sent_count_is(Equal, this.options.capacity), vec![fail], append)]
        });
        Stmt::Evaluate(Expr::Call(send, vec![message]))
    }

    /// For when no raised event waits: raises the first sent one, or else returns.
    pub(super) fn raise_sent_or_return(&mut self) -> Block {
        if !self.sends {
            return vec![Stmt::Return(None)];
        }
        let length = self.sent_count();
        let [first, next] = [count(0), plus(get(INDEX), count(1))].map(|index| {
            let place = self.sent(index);
            self.copy(self.event().kind, &place)
        });
        let shift = store(&self.sent(get(INDEX)), next);
        vec![
            when(self.sent_count_is(Equal, 0), vec![Stmt::Return(None)]),
            self.raise(first),
            store(&length, minus(read(&length), count(1))),
            Stmt::For(INDEX, read(&length), vec![shift]),
        ]
    }

    /// Before each step, since a hook may have thrown out of the last.
    pub(super) fn forget_sent(&mut self) -> Block {
        if self.sends { vec![store(&self.sent_count(), count(0))] } else { Block::new() }
    }
}
