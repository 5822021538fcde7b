//! The public methods that run a step, and those that save and restore the machine.
//!
//! Every step is framed in the same way: the machine is busy while it runs, the event's data is
//! dropped when it ends, and then its first fault is reported.

use super::terms::{
    CAUSE, DATA, EVENT, MILLISECONDS, OUTCOME, fault, get, give, no_data, no_fault, outcome, read,
    store, truth, when,
};
use super::{Head, Lowering};
use crate::chart::VertexId;
use crate::expression::Comparison::Equal;
use crate::expression::Fault;
use crate::program::{
    Block, DataPassing, ErrorReporting, Expr, Frequency, Local, Native, Place, ProcedureId, Role,
    Stmt,
};
use crate::simulator::EventOutcome;

impl Lowering<'_> {
    pub(super) fn add_methods(&mut self) {
        // Every step must know whether the machine can fail, and a full queue is one way to.
        let event = get(self.event());
        let raising = self.program.has_queue.then(|| self.enqueue(event.clone(), get(DATA)));
        let comment = "Begins afresh, and enters the initial state. Not for hooks to call.";
        self.step_method("start", comment, "run start", &[]);
        self.add_senders();
        if let Some(raise_with) = raising {
            let comment = "Sends an event from a hook. It waits until the current one is done.";
            let raise = self.raise(event);
            self.method("raise", comment, vec![raise]);
            if self.program.has_data {
                self.method(
                    "raise with",
                    "Sends an event with data from a hook.",
                    vec![raise_with],
                );
            }
        }
        let comment = "Runs one cycle in which these events are present. If it fails, nothing \
                       has happened. Not for hooks to call.";
        self.step_method("cycle", comment, "run cycle", &[]);
        if let Some(tick) = self.chart.tick() {
            let comment =
                "Runs the `during` actions of the active states, and then acts as an event.";
            self.method("tick", comment, vec![send(self.message(tick, Vec::new()))]);
        }
        let comment = "Lets time pass, and fires the timers that come due. Not for hooks to call.";
        self.step_method("elapse", comment, "run timers", &[MILLISECONDS]);
        self.add_queries();
        let comment = "Saves all that the machine remembers between steps.";
        self.method("snapshot", comment, vec![Stmt::Save]);
        let comment = "Goes back to a snapshot, without calling any hook. The machine need not \
                       have started. Not for hooks to call.";
        // Activities start afresh, since their results may be for other variables.
        let flags =
            self.program.activity_flags.iter().map(|&it| store(&Place::Field(it), truth(true)));
        self.method("restore", comment, [Stmt::Restore].into_iter().chain(flags).collect());
    }

    pub(super) fn method(&mut self, words: &str, comment: &str, body: Block) {
        self.procedure(Head { words, comment, role: Role::Method, ..Head::default() }, |_| body);
    }

    pub(super) fn can_fail(&self) -> bool {
        self.existing("fail").is_some()
    }

    /// A method that does nothing but run a step, if the machine has that step.
    fn step_method(&mut self, words: &str, comment: &str, step: &str, arguments: &[Local]) {
        let body = self.existing(step).map(|step| self.framed(step, arguments));
        body.into_iter().for_each(|body| self.method(words, comment, body));
    }

    fn add_senders(&mut self) {
        let Some(step) = self.existing("run event") else { return };
        let (conventions, has_data) = (self.options.conventions, self.program.has_data);
        let mut comment = "Runs an event to completion.".to_owned();
        if self.program.has_queue {
            comment += " From a hook, it waits until the current one is done.";
        }
        let loan = match conventions.data {
            DataPassing::Borrowed => " The data must last until the event has been run.",
            DataPassing::Moved | DataPassing::Shared => "",
        };
        let step = self.framed(step, &[self.event()]);
        let with_data =
            [self.wait_if_busy(get(DATA)), vec![store(&Place::Data, get(DATA))]].concat();
        if has_data && conventions.has_optional_arguments {
            return self.method("send", &(comment + loan), [with_data, step].concat());
        }
        let body = [self.wait_if_busy(no_data()), step].concat();
        self.method("send", &comment, body);
        if has_data {
            let comment = format!("Sends an event with data for its hooks.{loan}");
            self.method("send with", &comment, [with_data, vec![send(get(EVENT))]].concat());
        }
    }

    /// Queues the local `event` and returns, if a step is running.
    fn wait_if_busy(&mut self, data: Expr) -> Block {
        if !self.program.has_queue {
            return Block::new();
        }
        let queued = outcome(EventOutcome::Queued);
        let mut wait = Block::new();
        if self.options.conventions.tells_sender_of_full_queue {
            let failure =
                vec![fault(Fault::QueueFull), read(&self.slot(VertexId::ROOT)), queued.clone()];
            let refuse = vec![
                self.fail(fault(Fault::QueueFull)),
                give(Expr::Native(Native::FailureWith, failure)),
            ];
            wait.push(when(self.queue_length_is(Equal, self.options.capacity), refuse));
        }
        wait.push(self.enqueue(get(self.event()), data));
        wait.extend(self.succeed(Some(queued)));
        vec![when(read(&self.is_busy()), wait)]
    }

    /// Calls a step, and returns its outcome if it has one.
    fn framed(&mut self, step: ProcedureId, arguments: &[Local]) -> Block {
        let call = Expr::Call(step, arguments.iter().copied().map(get).collect());
        let result = self.program.procedures[step.index()].result.map(|_| get(OUTCOME));
        let mut block = Block::new();
        if self.can_fail() && self.options.conventions.errors == ErrorReporting::Kept {
            block.push(store(&self.error(), no_fault()));
        }
        block.extend(self.program.has_queue.then(|| store(&self.is_busy(), truth(true))));
        let end = [self.end_step(), self.report_error(result.clone()), self.publish()].concat();
        match (self.add_cleanup(), &result) {
            (true, _) => block.push(Stmt::Guarded(call)),
            (false, Some(_)) if end.is_empty() => {
                block.extend(self.succeed(Some(call)));
                return block;
            }
            (false, Some(_)) => block.push(Stmt::Declare(OUTCOME, call)),
            (false, None) => block.push(Stmt::Evaluate(call)),
        }
        block.extend(end);
        block.extend(self.succeed(result));
        block
    }

    fn end_step(&mut self) -> Block {
        let is_idle = self.program.has_queue.then(|| store(&self.is_busy(), truth(false)));
        let has_no_data = self.program.has_data.then(|| store(&Place::Data, no_data()));
        is_idle.into_iter().chain(has_no_data).chain(self.release_scratch()).collect()
    }

    /// Adds the procedure `clean up`. False if no hook can leave anything behind for it.
    fn add_cleanup(&mut self) -> bool {
        let conventions = self.options.conventions;
        let has_hooks = self.options.listener || self.chart.hooks().len() > 0;
        if !conventions.hooks_can_throw || !has_hooks {
            return false;
        }
        let mut body = self.end_step();
        body.extend(self.program.has_queue.then(|| self.clear_queue()));
        body.extend(self.unmark_events());
        body.extend(self.stop_offering());
        body.extend(self.has_checked_values.then(|| Stmt::Evaluate(self.take_fault())));
        if self.can_fail() && conventions.errors != ErrorReporting::Kept {
            body.push(store(&self.error(), no_fault()));
        }
        if body.is_empty() {
            return false;
        }
        let head = Head {
            words: "clean up",
            comment: "Leaves nothing of a step behind, even if a hook has cut it short.",
            role: Role::Named,
            frequency: Frequency::Cold,
            ..Head::default()
        };
        self.procedure(head, |_| body);
        true
    }

    /// Throws or returns the step's fault, if there is one, and forgets it.
    fn report_error(&mut self, result: Option<Expr>) -> Block {
        if !self.can_fail() {
            return Block::new();
        }
        let failure = vec![get(CAUSE), read(&self.error_state())];
        let report = match (self.options.conventions.errors, result) {
            (ErrorReporting::Kept, _) => return Block::new(),
            (ErrorReporting::Thrown, _) => Stmt::Evaluate(Expr::Native(Native::Failure, failure)),
            (ErrorReporting::Returned, None) => give(Expr::Native(Native::Failure, failure)),
            (ErrorReporting::Returned, Some(result)) => {
                give(Expr::Native(Native::FailureWith, [failure, vec![result]].concat()))
            }
        };
        let error = self.error();
        let forget = vec![Stmt::Declare(CAUSE, read(&error)), store(&error, no_fault())];
        vec![when(self.has_failed(), [forget, self.publish(), vec![report]].concat())]
    }

    fn publish(&self) -> Block {
        let publish = Stmt::Evaluate(Expr::Native(Native::Publish, Vec::new()));
        self.options.subscribers.then_some(publish).into_iter().collect()
    }

    fn succeed(&self, result: Option<Expr>) -> Option<Stmt> {
        if self.options.conventions.errors != ErrorReporting::Returned {
            return result.map(give);
        }
        let native = if result.is_some() { Native::SuccessWith } else { Native::Success };
        Some(give(Expr::Native(native, result.into_iter().collect())))
    }
}

fn send(event: Expr) -> Stmt {
    give(Expr::Native(Native::Send, vec![event]))
}
