//! The queue of the events that are raised, or sent by hooks, while a step runs. It is a ring
//! buffer, with one array for the events and one for their data.

use super::terms::{
    DATA, INDEX, call, compare, count, fault, get, give, minus, no_data, plus, read, remainder,
    store, when,
};
use super::{Head, Lowering};
use crate::expression::Comparison::{self, Equal};
use crate::expression::Fault;
use crate::program::{
    DataPassing, Expr, FieldId, Frequency, Kind, Local, Name, Native, Place, Purpose, Stmt,
};

const SLOT: Local = Local { name: "slot", kind: Kind::Index };

impl Lowering<'_> {
    /// The slot for an index below twice the capacity. Small processors cannot divide.
    fn wrapped(&self, index: Expr) -> Expr {
        let capacity = count(self.options.capacity);
        if self.options.capacity.is_power_of_two() {
            return remainder(index, capacity);
        }
        let fits = compare(Kind::Index, index.clone(), Comparison::Less, capacity.clone());
        Expr::Conditional(Kind::Index, Box::new([fits, index.clone(), minus(index, capacity)]))
    }

    /// Fixes the order of these fields. Beside each other, `error` and `is busy` are set by one
    /// store, and with the arrays last, all other fields have short offsets.
    pub(super) fn declare_runtime_fields(&mut self) {
        self.error();
        self.is_busy();
        self.queue_start();
        self.queue_length();
    }

    pub(super) fn runtime_field(
        &mut self,
        words: &str,
        kind: Kind,
        length: Option<usize>,
    ) -> FieldId {
        self.field_id(Name { words: words.to_owned(), state: None }, kind, length, Purpose::Runtime)
    }

    /// Whether a step is running, so that an event that is sent must wait.
    pub(super) fn is_busy(&mut self) -> Place {
        Place::Field(self.runtime_field("is busy", Kind::BOOL, None))
    }

    fn queue_start(&mut self) -> Place {
        Place::Field(self.runtime_field("queue start", Kind::Index, None))
    }

    fn queue_length(&mut self) -> Place {
        Place::Field(self.runtime_field("queue length", Kind::Index, None))
    }

    fn queued(&mut self, kind: Kind, slot: Expr) -> Place {
        let words = if kind == Kind::Data { "queued data" } else { "queued events" };
        Place::Element(self.runtime_field(words, kind, Some(self.options.capacity)), Box::new(slot))
    }

    /// Compares the number of events that wait.
    pub(super) fn queue_length_is(&mut self, comparison: Comparison, number: usize) -> Expr {
        compare(Kind::Index, read(&self.queue_length()), comparison, count(number))
    }

    /// Appends an event without data.
    pub(super) fn raise(&mut self, event: Expr) -> Stmt {
        self.enqueue(event, no_data())
    }

    /// `data` is left out where events have none.
    pub(super) fn enqueue(&mut self, event: Expr, data: Expr) -> Stmt {
        let parameters = &[self.event(), DATA][..1 + usize::from(self.program.has_data)];
        let head = Head {
            words: "enqueue",
            parameters,
            comment: "Makes an event wait until the current one is done.",
            frequency: Frequency::Cold,
            ..Head::default()
        };
        let enqueue = self.procedure(head, |this| {
            let (start, length) = (this.queue_start(), this.queue_length());
            let refuse = vec![this.fail(fault(Fault::QueueFull)), Stmt::Return(None)];
            let mut block = vec![
                when(this.queue_length_is(Equal, this.options.capacity), refuse),
                Stmt::Declare(SLOT, this.wrapped(plus(read(&start), read(&length)))),
            ];
            block.extend(
                parameters.iter().map(|&it| store(&this.queued(it.kind, get(SLOT)), get(it))),
            );
            block.push(store(&length, plus(read(&length), count(1))));
            block
        });
        call(enqueue, [event, data].into_iter().take(parameters.len()).collect())
    }

    pub(super) fn dequeue(&mut self) -> Expr {
        let comment = "Takes the first waiting event, and shows its data to the hooks.";
        let event = self.event();
        let head = Head { words: "dequeue", result: Some(event.kind), comment, ..Head::default() };
        let dequeue = self.procedure(head, |this| {
            let (start, length) = (this.queue_start(), this.queue_length());
            let mut block = vec![
                // Wrapping it where it is read shows compilers that the slot is in bounds.
                Stmt::Declare(SLOT, this.wrapped(read(&start))),
                store(&start, this.wrapped(plus(get(SLOT), count(1)))),
                store(&length, minus(read(&length), count(1))),
            ];
            if this.program.has_data {
                let queued = this.queued(Kind::Data, get(SLOT));
                block.extend(match this.options.conventions.data {
                    DataPassing::Borrowed => vec![store(&Place::Data, read(&queued))],
                    DataPassing::Moved => {
                        vec![store(&Place::Data, Expr::Native(Native::Take, vec![read(&queued)]))]
                    }
                    DataPassing::Shared => {
                        vec![store(&Place::Data, read(&queued)), store(&queued, no_data())]
                    }
                });
            }
            let queued = this.queued(event.kind, get(SLOT));
            block.extend(match this.release(event.kind, &queued) {
                Some(release) => {
                    vec![
                        Stmt::Declare(event, this.copy(event.kind, &queued)),
                        release,
                        give(get(event)),
                    ]
                }
                None => vec![give(read(&queued))],
            });
            block
        });
        Expr::Call(dequeue, Vec::new())
    }

    pub(super) fn clear_queue(&mut self) -> Stmt {
        let comment = "Drops the events that are waiting.";
        self.run(Head { words: "clear queue", comment, ..Head::default() }, |this| {
            let (start, length) = (this.queue_start(), this.queue_length());
            let mut block = Vec::new();
            let owns_data =
                this.program.has_data && this.options.conventions.data != DataPassing::Borrowed;
            let kind = if owns_data { Kind::Data } else { this.event().kind };
            if owns_data || this.holds_host_value(kind) {
                let release = vec![
                    Stmt::Declare(SLOT, this.wrapped(plus(read(&start), get(INDEX)))),
                    store(&this.queued(kind, get(SLOT)), kind.zero().into()),
                ];
                block.push(Stmt::For(INDEX, read(&length), release));
            }
            block.push(store(&length, count(0)));
            block
        })
    }
}
