//! Reasons about which guards can hold together.
//!
//! It knows boolean structure, the order and range of what is compared, and which states exclude each other.
//! Hooks are independent of each other, whatever their text.

mod case;
mod logic;

pub use case::Case;
pub(crate) use logic::Claim;
use logic::Logic;

use crate::Chart;
use crate::chart::{Guard, TransitionId, VertexId, VertexKind};
use crate::expression::{Comparison, Expression, Operation, Range, Value};

/// An upper bound on a number. That of an int is always inclusive.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Bound {
    Int(i128),
    /// The limit, and whether it is included.
    Float(f64, bool),
}

#[derive(Clone, Copy, PartialEq)]
enum Fact<'a> {
    Hook(&'a str),
    Holds(&'a Expression),
    Active(VertexId),
    Below(&'a Expression, Bound),
    Less(&'a Expression, &'a Expression),
}

/// The cases that can arise while the machine is in one state.
pub(crate) struct Cases<'a> {
    chart: &'a Chart,
    state: VertexId,
    logic: Logic,
    facts: Vec<(Fact<'a>, Claim)>,
}

impl<'a> Cases<'a> {
    /// What is inside `state` may or may not be active.
    pub(crate) fn new(chart: &'a Chart, state: VertexId) -> Self {
        Self { chart, state, logic: Logic::new(), facts: Vec::new() }
    }

    /// Whether in every case one of the guards holds.
    pub(crate) fn are_covered(chart: &'a Chart, state: VertexId, guards: &[&'a Guard]) -> bool {
        if guards.is_empty() || guards.iter().any(|guard| guard.always_holds()) {
            return !guards.is_empty();
        }
        let mut cases = Self::new(chart, state);
        let all_fail: Vec<Claim> = guards.iter().map(|guard| !cases.guard(guard)).collect();
        !cases.is_possible(&all_fail)
    }

    /// Each of these transitions whose guard can hold, but only when one before it is taken.
    pub(crate) fn shadowed(
        chart: &'a Chart,
        state: VertexId,
        competing: &[TransitionId],
    ) -> Vec<TransitionId> {
        if competing.len() < 2 {
            return Vec::new();
        }
        let mut cases = Self::new(chart, state);
        let mut assumed = Vec::new();
        let is_shadowed = |&id: &TransitionId| {
            let holds = cases.guard(&chart[id].guard);
            assumed.push(holds);
            let is_shadowed = !cases.is_possible(&assumed) && cases.is_possible(&[holds]);
            assumed.pop();
            assumed.extend(chart.is_binding(id).then_some(!holds));
            is_shadowed
        };
        competing.iter().copied().filter(is_shadowed).collect()
    }

    pub(crate) fn is_possible(&mut self, together: &[Claim]) -> bool {
        self.logic.is_possible(together)
    }

    pub(crate) fn guard(&mut self, guard: &'a Guard) -> Claim {
        let parts: Vec<Claim> = guard.conditions().map(|it| self.condition(it)).collect();
        self.logic.all(&parts)
    }

    fn condition(&mut self, condition: &'a Expression) -> Claim {
        match condition {
            Expression::Literal(value) => self.constant(*value == Value::Bool(true)),
            Expression::Hook(call) => self.fact(Fact::Hook(&call.text)),
            Expression::In(state) => self.active(*state),
            Expression::Not(inner) => !self.condition(inner),
            Expression::All(parts) => {
                let parts: Vec<Claim> = parts.iter().map(|it| self.condition(it)).collect();
                self.logic.all(&parts)
            }
            Expression::Any(parts) => {
                let parts: Vec<Claim> = parts.iter().map(|it| !self.condition(it)).collect();
                !self.logic.all(&parts)
            }
            Expression::Conditional(_, parts) => {
                let [test, then, otherwise] = parts.each_ref().map(|it| self.condition(it));
                let branches =
                    [!self.logic.all(&[test, then]), !self.logic.all(&[!test, otherwise])];
                !self.logic.all(&branches)
            }
            Expression::Compare(comparison, sides) => {
                self.compare(*comparison, &sides[0], &sides[1])
            }
            _ => self.fact(Fact::Holds(condition)),
        }
    }

    fn compare(
        &mut self,
        comparison: Comparison,
        left: &'a Expression,
        right: &'a Expression,
    ) -> Claim {
        let (less, greater) = (self.less(left, right), self.less(right, left));
        match comparison {
            Comparison::Less => less,
            Comparison::Greater => greater,
            Comparison::LessOrEqual => !greater,
            Comparison::GreaterOrEqual => !less,
            Comparison::Equal => self.logic.all(&[!less, !greater]),
            Comparison::NotEqual => !self.logic.all(&[!less, !greater]),
        }
    }

    fn less(&mut self, left: &'a Expression, right: &'a Expression) -> Claim {
        match (left, right) {
            _ if left.kind(self.chart) == crate::Type::Bool => {
                let parts = [!self.condition(left), self.condition(right)];
                self.logic.all(&parts)
            }
            _ if left == right => self.constant(false),
            (Expression::Literal(left), Expression::Literal(right)) => {
                self.constant(Comparison::Less.holds(*left, *right))
            }
            (_, Expression::Literal(limit)) => self.below(left, *limit, false),
            (Expression::Literal(limit), _) => !self.below(right, *limit, true),
            _ => self.fact(Fact::Less(left, right)),
        }
    }

    fn below(&mut self, number: &'a Expression, limit: Value, inclusive: bool) -> Claim {
        let fact = match (number, limit) {
            (_, Value::Int(limit)) => {
                Fact::Below(number, Bound::Int(i128::from(limit) - i128::from(!inclusive)))
            }
            (Expression::Apply(Operation::ToFloat, int), Value::Float(limit)) => Fact::Below(
                &int[0],
                Bound::Int(if inclusive { limit.floor() } else { limit.ceil() - 1.0 } as i128),
            ),
            _ => Fact::Below(number, Bound::Float(limit.as_float(), inclusive)),
        };
        if let Fact::Below(int, Bound::Int(most)) = fact {
            let limit = Range { least: most, most };
            let answer = int.range(self.chart).compare(Comparison::LessOrEqual, limit);
            return answer.map(|it| self.constant(it)).unwrap_or_else(|| self.fact(fact));
        }
        self.fact(fact)
    }

    fn active(&mut self, state: VertexId) -> Claim {
        if self.chart.is_within(self.state, state) || self.excludes(self.state, state) {
            return self.constant(self.chart.is_within(self.state, state));
        }
        self.fact(Fact::Active(state))
    }

    fn excludes(&self, one: VertexId, other: VertexId) -> bool {
        let above = self.chart.common_ancestor(one, other);
        above != one && above != other && self.chart[above].kind != VertexKind::Parallel
    }

    fn constant(&self, value: bool) -> Claim {
        if value { Claim::TRUE } else { !Claim::TRUE }
    }

    /// The claim for a fact, tied to the earlier facts that it bears on.
    fn fact(&mut self, fact: Fact<'a>) -> Claim {
        if let Some(&(_, known)) = self.facts.iter().find(|(other, _)| *other == fact) {
            return known;
        }
        let new = self.logic.unknown();
        for index in 0..self.facts.len() {
            let (other, old) = self.facts[index];
            let clause = match (fact, other) {
                (Fact::Below(one, bound), Fact::Below(same, other)) if one == same => {
                    if bound < other { [!new, old] } else { [!old, new] }
                }
                (Fact::Less(left, right), Fact::Less(from, to)) if left == to && right == from => {
                    [!new, !old]
                }
                (Fact::Active(one), Fact::Active(other)) if self.excludes(one, other) => {
                    [!new, !old]
                }
                (Fact::Active(one), Fact::Active(other)) if self.chart.is_within(one, other) => {
                    [!new, old]
                }
                (Fact::Active(one), Fact::Active(other)) if self.chart.is_within(other, one) => {
                    [!old, new]
                }
                _ => continue,
            };
            self.logic.require_either(clause);
        }
        self.facts.push((fact, new));
        new
    }
}
