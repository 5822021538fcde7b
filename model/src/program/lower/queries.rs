//! What the host can ask about the active states.

use super::terms::{compare, get, give, read, state};
use super::{Head, Lowering};
use crate::chart::VertexId;
use crate::expression::Comparison::Equal;
use crate::program::{Constant, Kind, Local, Stmt};

const ASKED: Local = Local { name: "state", kind: Kind::State };

impl Lowering<'_> {
    pub(super) fn add_queries(&mut self) {
        let query = Head { is_entry: true, result: Some(Kind::BOOL), ..Head::default() };
        let (states, slot) = (self.program.states[1..].to_vec(), self.slot(VertexId::ROOT));
        self.procedure(Head { words: "is in", parameters: &[ASKED], ..query }, |this| {
            let is_plain = |id: VertexId| {
                this.holders[id.index()] == VertexId::ROOT && this.last_value(id) == id
            };
            let special: Vec<VertexId> =
                states.iter().copied().filter(|&id| !is_plain(id)).collect();
            let arms = special
                .into_iter()
                .map(|id| (vec![Constant::State(id)], vec![give(this.is_in(id))]));
            let is_held = give(compare(Kind::State, read(&slot), Equal, get(ASKED)));
            vec![Stmt::Switch(Kind::State, get(ASKED), arms.collect(), vec![is_held])]
        });
        self.procedure(
            Head { words: "current state", result: Some(Kind::State), ..query },
            |this| {
                let shown = states
                    .iter()
                    .map(|&id| (id, this.chart.shown_as(id).unwrap_or(VertexId::ROOT)));
                let hidden = shown.filter(|(id, shown)| {
                    id != shown && this.holders[id.index()] == VertexId::ROOT
                });
                let arms =
                    hidden.map(|(id, shown)| (vec![Constant::State(id)], vec![give(state(shown))]));
                vec![Stmt::Switch(
                    Kind::State,
                    read(&slot),
                    arms.collect(),
                    vec![give(read(&slot))],
                )]
            },
        );
        if let Some(completion) = self.chart.completion(VertexId::ROOT) {
            self.procedure(Head { words: "has ended", ..query }, |this| {
                vec![give(this.expression(&completion))]
            });
        }
    }
}
