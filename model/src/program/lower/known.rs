//! What is known of the ints that an expression reads: their types, and what the guards before it
//! have shown. That spares the checks that cannot fail, and keeps arithmetic narrow.

use std::collections::HashMap;

use super::Lowering;
use crate::chart::{DataType, Effect, TransitionId, VariableId, VertexKind};
use crate::expression::{Expression, Range, Ranges};
use crate::{Chart, Stepping};

/// So many failed guards before a transition are looked at.
const MAX_EARLIER: usize = 8;

/// Ranges of variables. A later one is within the earlier ones of its variable.
pub(super) type Facts = Vec<(VariableId, Range)>;

pub(super) struct Known<'a> {
    chart: &'a Chart,
    /// All that each `let` variable is ever given.
    temporaries: HashMap<VariableId, Range>,
    facts: Facts,
}

impl Ranges for Known<'_> {
    fn of_variable(&self, id: VariableId) -> Range {
        self.facts.iter().rfind(|it| it.0 == id).map_or_else(|| self.anywhere(id), |it| it.1)
    }

    fn of_type(&self, kind: DataType) -> Range {
        self.chart.of_type(kind)
    }
}

impl<'a> Known<'a> {
    pub(super) fn new(chart: &'a Chart) -> Self {
        let mut known = Self { chart, temporaries: HashMap::new(), facts: Vec::new() };
        // Actions have no loops, so one pass sees each value before it is read.
        chart.walk_effects(&mut |effect| {
            if let Effect::Assign(id, value) = effect
                && chart[*id].is_temporary
            {
                let given = value.range(&known);
                let range = known.temporaries.entry(*id).or_insert(Range::only(0));
                *range = range.with(given);
            }
        });
        known
    }

    /// The values that a variable can have at any time.
    pub(super) fn anywhere(&self, id: VariableId) -> Range {
        self.temporaries.get(&id).copied().unwrap_or_else(|| self.chart.of_variable(id))
    }

    pub(super) fn facts(&self) -> Facts {
        self.facts.clone()
    }

    pub(super) fn replace(&mut self, facts: Facts) -> Facts {
        std::mem::replace(&mut self.facts, facts)
    }

    pub(super) fn retain(&mut self, stays: impl FnMut(&(VariableId, Range)) -> bool) {
        self.facts.retain(stays);
    }

    /// After an action hook, which may set any of the machine's variables.
    pub(super) fn forget_variables(&mut self) {
        self.facts.retain(|it| self.chart[it.0].is_temporary);
    }

    /// Notes that a test has had this answer. One that fails may give either.
    pub(super) fn assume(&mut self, test: &Expression, holds: bool) {
        match test {
            Expression::Not(inner) => self.assume(inner, !holds),
            Expression::All(parts) if holds => parts.iter().for_each(|it| self.assume(it, true)),
            Expression::Any(parts) if !holds => parts.iter().for_each(|it| self.assume(it, false)),
            Expression::Compare(comparison, sides)
                if sides[0].data_type(self.chart).int_range().is_some() && !test.can_fail() =>
            {
                let comparison = if holds { *comparison } else { comparison.negated() };
                for (comparison, side) in [(comparison, 0), (comparison.mirrored(), 1)] {
                    if let Expression::Variable(id) = sides[side] {
                        let other = sides[1 - side].range(self);
                        self.facts.push((id, self.of_variable(id).satisfying(comparison, other)));
                    }
                }
            }
            _ => {}
        }
    }
}

impl Lowering<'_> {
    /// Notes what holds when a transition's actions start: its guard, and that those before it failed.
    pub(super) fn assume_chosen(&mut self, id: TransitionId) {
        let (chart, transition) = (self.chart, &self.chart[id]);
        if chart.stepping() == Stepping::Events && !chart.rules().all_behaviours {
            let earlier = chart.candidates(transition.source, transition.trigger);
            for other in earlier.take_while(|&it| it != id).take(MAX_EARLIER) {
                if let [(_, test)] = &chart[other].guard.parts[..]
                    && !test.can_fail()
                {
                    self.known.assume(test, false);
                }
            }
        }
        transition.guard.conditions().for_each(|it| self.known.assume(it, true));
        if !self.known.facts.is_empty() && self.may_act_before(id) {
            self.known.forget_variables();
        }
    }

    /// Whether exit actions, or those of another region, can run between its guard and its actions.
    fn may_act_before(&self, id: TransitionId) -> bool {
        let (chart, transition) = (self.chart, &self.chart[id]);
        let domain = transition.domain;
        let outermost = chart.lineage(transition.source).take_while(|&it| it != domain).last();
        let left =
            outermost.filter(|_| chart[domain].kind != VertexKind::Parallel).unwrap_or(domain);
        self.contested.binary_search(&id).is_ok()
            || !transition.is_internal()
                && chart.subtree(left).any(|it| !chart[it].effects.exit.is_empty())
    }
}
