//! The public methods that read the machine's state without changing it.

use super::Lowering;
use super::terms::{compare, get, give, no_fault, no_state, read, state, truth};
use crate::chart::VertexId;
use crate::expression::Comparison::Equal;
use crate::program::{
    Constant, DataPassing, ErrorReporting, Expr, Kind, Local, Native, Place, Stmt,
};

const ASKED: Local = Local { name: "state", kind: Kind::State };

impl Lowering<'_> {
    pub(super) fn add_queries(&mut self) {
        self.add_queries_for_hooks();
        if self.options.conventions.errors == ErrorReporting::Kept {
            self.add_error_queries();
        }
        let (current, is_active) = (self.current_state(), self.is_active());
        self.method(
            "state",
            "Returns the innermost active state that is in no region.",
            vec![current],
        );
        let comment = "Tells whether the machine is in this state, or in one inside it.";
        self.method("is active", comment, vec![is_active]);
        if self.chart.timers().len() > 0 {
            let next = self.next_timer();
            self.method(
                "next timer",
                "Tells in how many milliseconds the next timer fires, if one runs.",
                next,
            );
        }
        let completion = self.chart.completion(VertexId::ROOT);
        let is_done = completion.map_or(truth(false), |it| self.expression(&it));
        self.query("is done", "Tells whether the machine has reached its final state.", is_done);
    }

    fn query(&mut self, words: &str, comment: &str, answer: Expr) {
        self.method(words, comment, vec![give(answer)]);
    }

    fn add_queries_for_hooks(&mut self) {
        if self.program.has_data {
            let data = match self.options.conventions.data {
                DataPassing::Moved => Expr::Native(Native::Borrow, vec![read(&Place::Data)]),
                DataPassing::Borrowed | DataPassing::Shared => read(&Place::Data),
            };
            self.query(
                "data",
                "Gives a hook the data of the event that is being run, if any.",
                data,
            );
        }
        let Some(next) = self.existing_field("next") else { return };
        let previous = self.existing_field("previous").map_or(no_state(), |it| read(&it));
        let comment = "Tells an entry or exit hook where the current transition comes from.";
        self.query("previous state", comment, previous);
        let comment = "Tells an entry or exit hook where the current transition points to.";
        self.query("next state", comment, read(&next));
    }

    fn add_error_queries(&mut self) {
        let (error, place) = match self.can_fail() {
            true => (read(&self.error()), self.error_state()),
            false => (no_fault(), self.slot(VertexId::ROOT)),
        };
        let comment = "Returns the first thing that went wrong in the last step. The machine can \
                       go on after it.";
        self.query("error", comment, error);
        let comment =
            "Returns where the machine was then. For an endless chain, a state of the loop.";
        self.query("error state", comment, read(&place));
    }

    fn is_active(&mut self) -> Stmt {
        let is_plain =
            |id: VertexId| self.holders[id.index()] == VertexId::ROOT && self.last_value(id) == id;
        let special: Vec<VertexId> =
            self.program.states[1..].iter().copied().filter(|&id| !is_plain(id)).collect();
        let is_held =
            give(compare(Kind::State, read(&self.slot(VertexId::ROOT)), Equal, get(ASKED)));
        let arms =
            special.into_iter().map(|id| (vec![Constant::State(id)], vec![give(self.is_in(id))]));
        Stmt::Switch(Kind::State, get(ASKED), arms.collect(), vec![is_held])
    }

    fn current_state(&mut self) -> Stmt {
        let slot = self.slot(VertexId::ROOT);
        let shown = self.program.states[1..]
            .iter()
            .map(|&id| (id, self.chart.shown_as(id).unwrap_or(VertexId::ROOT)));
        let hidden =
            shown.filter(|(id, shown)| id != shown && self.holders[id.index()] == VertexId::ROOT);
        let arms = hidden.map(|(id, shown)| (vec![Constant::State(id)], vec![give(state(shown))]));
        Stmt::Switch(Kind::State, read(&slot), arms.collect(), vec![give(read(&slot))])
    }
}
