//! Reasons about which guards can hold together, with a SAT solver.
//!
//! It knows boolean structure, the order of what is compared, and which states exclude each other.
//! Hooks are independent of each other, whatever their text.

use batsat::{BasicSolver, Lit, SolverInterface, lbool};

use crate::Chart;
use crate::chart::{Guard, VertexId, VertexKind};
use crate::expression::{Comparison, Expression, Operation, Value};

/// An upper bound on a number. That of an int is always inclusive.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Bound {
    Int(i128),
    /// The limit, and whether it is included.
    Float(f64, bool),
}

#[derive(Clone, Copy, PartialEq)]
enum Fact<'a> {
    Holds(&'a Expression),
    Active(VertexId),
    Below(&'a Expression, Bound),
    Less(&'a Expression, &'a Expression),
}

/// The cases that can arise while the machine is in one state.
pub(crate) struct Cases<'a> {
    chart: &'a Chart,
    state: VertexId,
    solver: BasicSolver,
    truth: Lit,
    facts: Vec<(Fact<'a>, Lit)>,
}

impl<'a> Cases<'a> {
    /// What is inside `state` may or may not be active.
    pub(crate) fn new(chart: &'a Chart, state: VertexId) -> Self {
        let mut solver = BasicSolver::default();
        let truth = Lit::new(solver.new_var_default(), true);
        solver.add_clause_reuse(&mut vec![truth]);
        Self { chart, state, solver, truth, facts: Vec::new() }
    }

    /// Whether in every case one of the guards holds.
    pub(crate) fn are_covered(chart: &'a Chart, state: VertexId, guards: &[&'a Guard]) -> bool {
        if guards.is_empty() || guards.iter().any(|guard| guard.always_holds()) {
            return !guards.is_empty();
        }
        let mut cases = Self::new(chart, state);
        let all_fail: Vec<Lit> = guards.iter().map(|guard| !cases.guard(guard)).collect();
        !cases.is_possible(&all_fail)
    }

    /// The index of each guard that can hold, but only when one before it does.
    pub(crate) fn shadowed(chart: &'a Chart, state: VertexId, guards: &[&'a Guard]) -> Vec<usize> {
        if guards.len() < 2 {
            return Vec::new();
        }
        let mut cases = Self::new(chart, state);
        let mut assumed = Vec::new();
        let mut is_shadowed = |guard: &'a Guard| {
            let holds = cases.guard(guard);
            assumed.push(holds);
            let is_shadowed = !cases.is_possible(&assumed) && cases.is_possible(&[holds]);
            assumed.pop();
            assumed.push(!holds);
            is_shadowed
        };
        (0..guards.len()).filter(|&index| is_shadowed(guards[index])).collect()
    }

    pub(crate) fn is_possible(&mut self, together: &[Lit]) -> bool {
        self.solver.solve_limited(together) != lbool::FALSE
    }

    pub(crate) fn guard(&mut self, guard: &'a Guard) -> Lit {
        let parts: Vec<Lit> = guard.conditions().map(|it| self.condition(it)).collect();
        self.all(&parts)
    }

    fn condition(&mut self, condition: &'a Expression) -> Lit {
        match condition {
            Expression::Literal(value) => self.constant(*value == Value::Bool(true)),
            Expression::In(state) => self.active(*state),
            Expression::Not(inner) => !self.condition(inner),
            Expression::All(parts) => {
                let parts: Vec<Lit> = parts.iter().map(|it| self.condition(it)).collect();
                self.all(&parts)
            }
            Expression::Any(parts) => {
                let parts: Vec<Lit> = parts.iter().map(|it| !self.condition(it)).collect();
                !self.all(&parts)
            }
            Expression::Conditional(_, parts) => {
                let [test, then, otherwise] = parts.each_ref().map(|it| self.condition(it));
                let branches = [!self.all(&[test, then]), !self.all(&[!test, otherwise])];
                !self.all(&branches)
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
    ) -> Lit {
        let (less, greater) = (self.less(left, right), self.less(right, left));
        match comparison {
            Comparison::Less => less,
            Comparison::Greater => greater,
            Comparison::LessOrEqual => !greater,
            Comparison::GreaterOrEqual => !less,
            Comparison::Equal => self.all(&[!less, !greater]),
            Comparison::NotEqual => !self.all(&[!less, !greater]),
        }
    }

    fn less(&mut self, left: &'a Expression, right: &'a Expression) -> Lit {
        match (left, right) {
            _ if left.kind(self.chart) == crate::Type::Bool => {
                let parts = [!self.condition(left), self.condition(right)];
                self.all(&parts)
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

    fn below(&mut self, number: &'a Expression, limit: Value, inclusive: bool) -> Lit {
        self.fact(match (number, limit) {
            (_, Value::Int(limit)) => {
                Fact::Below(number, Bound::Int(i128::from(limit) - i128::from(!inclusive)))
            }
            (Expression::Apply(Operation::ToFloat, int), Value::Float(limit)) => Fact::Below(
                &int[0],
                Bound::Int(if inclusive { limit.floor() } else { limit.ceil() - 1.0 } as i128),
            ),
            _ => Fact::Below(number, Bound::Float(limit.as_float(), inclusive)),
        })
    }

    fn active(&mut self, state: VertexId) -> Lit {
        if self.chart.is_within(self.state, state) || self.excludes(self.state, state) {
            return self.constant(self.chart.is_within(self.state, state));
        }
        self.fact(Fact::Active(state))
    }

    fn excludes(&self, one: VertexId, other: VertexId) -> bool {
        let above = self.chart.common_ancestor(one, other);
        above != one && above != other && self.chart[above].kind != VertexKind::Parallel
    }

    fn constant(&self, value: bool) -> Lit {
        if value { self.truth } else { !self.truth }
    }

    /// The literal for a fact, tied to the earlier facts that it bears on.
    fn fact(&mut self, fact: Fact<'a>) -> Lit {
        if let Some(&(_, known)) = self.facts.iter().find(|(other, _)| *other == fact) {
            return known;
        }
        let new = Lit::new(self.solver.new_var_default(), true);
        for index in 0..self.facts.len() {
            let (other, old) = self.facts[index];
            let mut clause = match (fact, other) {
                (Fact::Below(one, bound), Fact::Below(same, other)) if one == same => {
                    if bound < other { vec![!new, old] } else { vec![!old, new] }
                }
                (Fact::Less(left, right), Fact::Less(from, to)) if left == to && right == from => {
                    vec![!new, !old]
                }
                (Fact::Active(one), Fact::Active(other)) if self.excludes(one, other) => {
                    vec![!new, !old]
                }
                (Fact::Active(one), Fact::Active(other)) if self.chart.is_within(one, other) => {
                    vec![!new, old]
                }
                (Fact::Active(one), Fact::Active(other)) if self.chart.is_within(other, one) => {
                    vec![!old, new]
                }
                _ => continue,
            };
            self.solver.add_clause_reuse(&mut clause);
        }
        self.facts.push((fact, new));
        new
    }

    fn all(&mut self, parts: &[Lit]) -> Lit {
        if let [only] = parts {
            return *only;
        }
        let whole = Lit::new(self.solver.new_var_default(), true);
        for &part in parts {
            self.solver.add_clause_reuse(&mut vec![!whole, part]);
        }
        self.solver.add_clause_reuse(&mut parts.iter().map(|&part| !part).chain([whole]).collect());
        whole
    }
}
