//! Finds the values of a parameter or a hook's result that are worth trying: those on both sides of
//! each point at which a comparison changes its answer.

use std::cmp::Ordering;

use indexmap::IndexSet;

use crate::chart::{Call, DataType, Effect, HookId, VariableId, VertexId};
use crate::expression::{Comparison, Expression, Range, Ranges, Value, World};
use crate::simulator::Question;
use crate::{Chart, Simulator};

/// Only so many comparisons are solved for one value, and so many changes of answer in each.
const MAX_COMPARISONS: usize = 16;
const MAX_CHANGES: usize = 2;
/// No value is tried beyond this, so that all are exact in every language.
const LARGEST: i64 = 1 << 40;
/// Floats are tried this far to each side of a literal.
const FLOAT_STEP: f64 = 0.001;

/// The machine at rest, with some of the host's answers decided.
#[derive(Clone)]
struct Trial<'a> {
    simulator: &'a Simulator,
    answers: Vec<(Question, Value)>,
}

impl Trial<'_> {
    fn answer(&self, question: &Question) -> Option<Value> {
        self.answers.iter().rfind(|it| it.0 == *question).map(|it| it.1)
    }
}

impl World for Trial<'_> {
    fn variable(&self, id: VariableId) -> Value {
        self.answer(&Question::Argument(id)).unwrap_or_else(|| self.simulator.value(id))
    }

    fn result(&self, hook: HookId, kind: DataType) -> Value {
        self.answer(&Question::Result(hook)).unwrap_or(kind.zero())
    }

    fn holds(&self, _: &Call) -> bool {
        false
    }

    fn is_active(&self, state: VertexId) -> bool {
        self.simulator.is_active(state)
    }
}

/// At least one. `answers` are those to the questions that the step has asked before.
pub(super) fn values(
    chart: &Chart,
    simulator: &Simulator,
    answers: &[(Question, Value)],
    (question, kind): (&Question, DataType),
) -> Vec<Value> {
    let range = chart.of_type(kind).cut_to(Range::new(-LARGEST, LARGEST));
    match kind {
        DataType::Bool => return vec![Value::Bool(false), Value::Bool(true)],
        DataType::Enum(_) => return (0..=range.most as i64).map(Value::Int).collect(),
        _ => {}
    }
    let value = |it: f64| match kind {
        DataType::F32 => Value::Float((it as f32).into()),
        DataType::F64 => Value::Float(it),
        _ => Value::Int(it as i64),
    };
    let (flows, mut found) = (flows(chart, question), IndexSet::new());
    for (comparison, sides) in comparisons(chart, simulator, question, &flows) {
        let is_direct = sides.iter().any(|it| reads(it, question, &[]));
        let order = |number: i64| {
            let mut trial = Trial { simulator, answers: answers.to_vec() };
            trial.answers.push((question.clone(), value(number as f64)));
            for &(id, source) in flows.iter().filter(|it| !is_direct || chart[it.0].is_temporary) {
                let result = source.evaluate(&trial).ok();
                trial.answers.extend(result.map(|it| (Question::Argument(id), it)));
            }
            let [left, right] = sides.each_ref().map(|it| it.evaluate(&trial).ok());
            Some(side(comparison, left?, right?))
        };
        let mut literals = Vec::new();
        for side in sides {
            side.walk(&mut |it| {
                literals.extend(if let Expression::Literal(it) = it {
                    Some(it.as_float())
                } else {
                    None
                });
            });
        }
        let near = literals.iter().flat_map(|it| [*it, it - FLOAT_STEP, it + FLOAT_STEP]);
        found.extend(near.filter(|_| kind.kind() == crate::Type::Float).map(f64::to_bits));
        found.extend(changes(range, &literals, &order).into_iter().map(|it| (it as f64).to_bits()));
    }
    // One that decides nothing still shows where it is passed to.
    let found = found.into_iter().map(f64::from_bits).map(value);
    let found: Vec<Value> = found.filter(|it| it.as_float().is_finite()).collect();
    if found.is_empty() { vec![value(1.0)] } else { found }
}

/// On which side of a comparison's boundary two values are. For an equality, there are three.
fn side(comparison: Comparison, left: Value, right: Value) -> Ordering {
    let holds = |it: Comparison| it.holds(left, right);
    match comparison {
        Comparison::Equal | Comparison::NotEqual => {
            holds(Comparison::Greater).cmp(&holds(Comparison::Less))
        }
        other => holds(other).cmp(&false),
    }
}

/// The neighbours between which `side` changes, nearest to zero first. Without any, the ends of the
/// range, at which another value may yet tip the comparison.
fn changes(range: Range, literals: &[f64], side: &impl Fn(i64) -> Option<Ordering>) -> Vec<i64> {
    let ends = [range.least as i64, range.most as i64];
    let powers = (0..=LARGEST.ilog2()).flat_map(|it| [1 << it, -(1 << it)]);
    let samples = (0..16).chain(powers).chain(ends).chain(literals.iter().map(|&it| it as i64));
    let mut samples: Vec<i64> = samples.filter(|&it| range.has(it.into())).collect();
    samples.sort_unstable();
    samples.dedup();
    let sides: Vec<_> = samples.iter().filter_map(|&it| Some((it, side(it)?))).collect();
    let mut gaps: Vec<_> = sides.windows(2).filter(|it| it[0].1 != it[1].1).collect();
    gaps.sort_by_key(|it| it[0].0.abs());
    let mut found = Vec::new();
    for gap in gaps.into_iter().take(MAX_CHANGES) {
        let (mut below, mut above) = (gap[0].0, gap[1].0);
        while above - below > 1 {
            let middle = below.midpoint(above);
            *if side(middle) == Some(gap[0].1) { &mut below } else { &mut above } = middle;
        }
        found.extend([below, above]);
        found.extend((side(above) != Some(gap[1].1)).then_some(above + 1));
    }
    if found.is_empty() { ends.into() } else { found }
}

fn reads(
    expression: &Expression,
    question: &Question,
    flows: &[(VariableId, &Expression)],
) -> bool {
    expression.contains(&|part| match *part {
        Expression::Variable(id) => {
            *question == Question::Argument(id) || flows.iter().any(|it| it.0 == id)
        }
        Expression::Ask(hook, ..) => *question == Question::Result(hook),
        _ => false,
    })
}

/// The variables and other parameters into which the value goes, each with its first way there.
fn flows<'a>(chart: &'a Chart, question: &Question) -> Vec<(VariableId, &'a Expression)> {
    let mut flows: Vec<(VariableId, &Expression)> = Vec::new();
    chart.walk_effects(&mut |effect| {
        let targets = match effect {
            Effect::Assign(id, _) => std::slice::from_ref(id),
            Effect::Raise(event, _) | Effect::Send(event, _) => chart.parameters(*event),
            _ => &[],
        };
        for (&id, source) in targets.iter().zip(effect.expressions()) {
            if !reads(&Expression::Variable(id), question, &flows)
                && reads(source, question, &flows)
            {
                flows.push((id, source));
            }
        }
    });
    flows
}

/// Those that depend on the value. The guards of active states come first.
fn comparisons<'a>(
    chart: &'a Chart,
    simulator: &Simulator,
    question: &Question,
    flows: &[(VariableId, &Expression)],
) -> Vec<(Comparison, &'a [Expression; 2])> {
    let mut found = Vec::new();
    let mut visit = |part: &'a Expression| {
        if let Expression::Compare(comparison, sides) = part
            && found.len() < MAX_COMPARISONS
            && reads(part, question, flows)
            && !found.contains(&(*comparison, &**sides))
        {
            found.push((*comparison, &**sides));
        }
    };
    let own: Vec<_> = simulator.active().flat_map(|it| &chart[it].transitions).collect();
    let junctions =
        own.iter().flat_map(|&&it| &chart[it].targets).filter(|&&it| !chart[it].kind.is_state());
    for &id in own.iter().copied().chain(junctions.flat_map(|&it| &chart[it].transitions)) {
        chart[id].guard.conditions().for_each(|it| it.walk(&mut visit));
    }
    chart.walk_expressions(&mut visit);
    found
}
