//! Transitions of concurrent regions, which are gathered first and then taken together.
//!
//! Regions are searched in document order, so the domains of the gathered transitions follow each
//! other. A new one can therefore replace only the last, and is tested against the last two.

use super::terms::{INDEX, compare, count, get, minus, no_state, plus, read, state, store, when};
use super::{Head, Lowering, is_value};
use crate::Chart;
use crate::chart::{TransitionId, Trigger, VertexId, VertexKind};
use crate::expression::Comparison::{self, Equal, Greater, LessOrEqual, NotEqual};
use crate::program::{Block, Constant, Expr, Kind, Local, Name, Place, Purpose, Stmt};

const NUMBER: Local = Local { name: "transition", kind: Kind::Index };
const SOURCE: Local = Local { name: "source", kind: Kind::State };
const SOURCE_END: Local = Local { name: "source end", kind: Kind::State };
const DOMAIN: Local = Local { name: "domain", kind: Kind::State };
const DOMAIN_END: Local = Local { name: "domain end", kind: Kind::State };

/// The transitions that can be enabled together with another.
pub(super) fn contested(chart: &Chart) -> Vec<TransitionId> {
    let mut is_contested = vec![false; chart.vertices().len()];
    for (id, _) in chart.vertices().filter(|(_, it)| it.kind == VertexKind::Parallel) {
        if !is_contested[id.index()] {
            chart
                .subtree(id)
                .chain(chart.lineage(id))
                .for_each(|it| is_contested[it.index()] = true);
        }
    }
    let transitions = chart
        .transitions()
        .filter(|(_, it)| !matches!(it.trigger, Trigger::Timer(_)) && it.consumes.is_none());
    transitions
        .filter(|(_, it)| is_contested[it.source.index()] && is_value(chart, it.source))
        .map(|(id, _)| id)
        .collect()
}

fn order(left: Expr, comparison: Comparison, right: Expr) -> Expr {
    compare(Kind::State, left, comparison, right)
}

impl Lowering<'_> {
    /// Gathers a transition. `None` if it is one that is taken at once.
    pub(super) fn choose(&mut self, id: TransitionId) -> Option<Block> {
        let number = count(self.contested.binary_search(&id).ok()? + 1);
        let transition = &self.chart[id];
        let call = if transition.is_internal() {
            let comment = "Gathers an internal transition, which several regions may find.";
            let head = Head {
                words: "choose internal",
                parameters: &[NUMBER],
                comment,
                ..Head::default()
            };
            Expr::Call(self.procedure(head, Self::choose_internal), vec![number])
        } else {
            let comment = "Gathers a transition, unless one before it leaves the same states and does not start further out.";
            let parameters = &[NUMBER, SOURCE, SOURCE_END, DOMAIN, DOMAIN_END];
            let ranges = [transition.source, transition.domain]
                .map(|it| [state(it), state(self.last_value(it))]);
            let arguments = [number].into_iter().chain(ranges.into_iter().flatten()).collect();
            Expr::Call(
                self.procedure(
                    Head { words: "choose", parameters, comment, ..Head::default() },
                    Self::choose_moving,
                ),
                arguments,
            )
        };
        Some(vec![Stmt::Evaluate(call)])
    }

    /// An element of the list of gathered transitions, which has one for each region.
    fn chosen(&mut self, index: Expr) -> Place {
        let regions = self
            .holders
            .iter()
            .enumerate()
            .filter(|(index, holder)| holder.index() == *index)
            .count();
        let name = Name { words: "chosen".to_owned(), state: None };
        Place::Element(
            self.field_id(name, Kind::Index, Some(regions), Purpose::Scratch),
            Box::new(index),
        )
    }

    fn append(&mut self) -> Block {
        let length = self.scratch("chosen count", Kind::Index);
        vec![
            store(&self.chosen(read(&length)), get(NUMBER)),
            store(&length, plus(read(&length), count(1))),
        ]
    }

    fn choose_internal(&mut self) -> Block {
        let is_there = compare(Kind::Index, read(&self.chosen(get(INDEX))), Equal, get(NUMBER));
        let length = read(&self.scratch("chosen count", Kind::Index));
        [
            vec![Stmt::For(INDEX, length, vec![when(is_there, vec![Stmt::Return(None)])])],
            self.append(),
        ]
        .concat()
    }

    fn choose_moving(&mut self) -> Block {
        let [source, source_end, end, earlier_end] =
            ["last source", "last source end", "last end", "earlier end"]
                .map(|words| self.scratch(words, Kind::State));
        let (last, length) =
            (self.scratch("last chosen", Kind::Index), self.scratch("chosen count", Kind::Index));
        let overlaps = |end: &Place| {
            Expr::All(vec![
                order(read(end), NotEqual, no_state()),
                order(get(DOMAIN), LessOrEqual, read(end)),
            ])
        };
        let loses = Expr::Any(vec![
            order(get(SOURCE), LessOrEqual, read(&source)),
            order(get(SOURCE), Greater, read(&source_end)),
            overlaps(&earlier_end),
        ]);
        let replace =
            vec![when(loses, vec![Stmt::Return(None)]), store(&self.chosen(read(&last)), count(0))];
        let mut block = vec![
            Stmt::If(overlaps(&end), replace, vec![store(&earlier_end, read(&end))]),
            store(&source, get(SOURCE)),
            store(&source_end, get(SOURCE_END)),
            store(&end, get(DOMAIN_END)),
            store(&last, read(&length)),
        ];
        block.extend(self.append());
        block
    }

    /// Before each search, and not after it, since a hook may have thrown out of the last.
    pub(super) fn forget_chosen(&mut self) -> Block {
        vec![
            store(&self.scratch("chosen count", Kind::Index), count(0)),
            store(&self.scratch("last end", Kind::State), no_state()),
        ]
    }

    pub(super) fn take_chosen(&mut self) -> Stmt {
        let comment =
            "Takes the gathered transitions: all exits, then all actions, then all entries.";
        self.run(Head { words: "take chosen", comment, ..Head::default() }, |this| {
            let length = this.scratch("chosen count", Kind::Index);
            let backwards = minus(minus(read(&length), count(1)), get(INDEX));
            vec![
                this.for_each_chosen(backwards, |this, id| {
                    [this.note_ends(id), this.exits(id)].concat()
                }),
                this.for_each_chosen(get(INDEX), Self::actions),
                this.for_each_chosen(get(INDEX), |this, id| {
                    [this.note_ends(id), this.entries(id)].concat()
                }),
            ]
        })
    }

    fn for_each_chosen(
        &mut self,
        index: Expr,
        part: impl Fn(&mut Self, TransitionId) -> Block,
    ) -> Stmt {
        let numbered = (1..).zip(self.contested.clone());
        let arms =
            numbered.map(|(number, id)| (vec![Constant::Count(number)], part(self, id))).collect();
        let switch = Stmt::Switch(Kind::Index, read(&self.chosen(index)), arms, Block::new());
        Stmt::For(INDEX, read(&self.scratch("chosen count", Kind::Index)), vec![switch])
    }

    /// Replaces the parallel state in `place` by the source of the last transition inside it.
    pub(super) fn narrow_to_region(&mut self, place: &Place) -> Option<Stmt> {
        let source =
            (!self.contested.is_empty()).then(|| self.scratch("last source", Kind::State))?;
        let parallels = self.chart.vertices().filter(|(id, it)| {
            it.kind == VertexKind::Parallel && self.holders[id.index()] == VertexId::ROOT
        });
        let arms = parallels.map(|(id, _)| {
            let is_inside = Expr::All(vec![
                order(read(&source), Greater, state(id)),
                order(read(&source), LessOrEqual, state(self.last_value(id))),
            ]);
            (vec![Constant::State(id)], vec![when(is_inside, vec![store(place, read(&source))])])
        });
        Some(Stmt::Switch(Kind::State, read(place), arms.collect(), Block::new()))
    }
}
