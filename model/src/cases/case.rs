//! An example in which given guards are true and others false, as values and as a description in
//! words.

use super::{Bound, Cases, Claim, Fact};
use crate::chart::{Call, DataType, Guard, VariableId, VertexId};
use crate::expression::{Comparison, Expression, Operation, Ranges, Value, World};
use crate::{Chart, Type};

/// How many combinations of values are tried for conditions that involve arithmetic.
const MAX_TRIES: usize = 4096;

/// A minimal assignment: what it does not mention may have any value.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Case {
    /// Condition hooks, by the text with which scenarios name them.
    pub hooks: Vec<(String, bool)>,
    pub variables: Vec<(VariableId, Value)>,
    /// The states that must be active, or must not be.
    pub states: Vec<(VertexId, bool)>,
    /// False if no values were found that bear out the conditions with arithmetic in them.
    pub is_certain: bool,
    phrases: Vec<String>,
}

/// What is known of one number.
struct Span<'a> {
    number: &'a Expression,
    not_below: Option<Bound>,
    below: Option<Bound>,
}

impl Case {
    /// A case in which, while `state` is active, all of `holding` hold and none of `failing` does.
    /// `None` if there is none.
    pub fn find(
        chart: &Chart,
        state: VertexId,
        holding: &[&Guard],
        failing: &[&Guard],
    ) -> Option<Self> {
        let mut cases = Cases::new(chart, state);
        let mut goal: Vec<Claim> = holding.iter().map(|it| cases.guard(it)).collect();
        goal.extend(failing.iter().map(|it| !cases.guard(it)));
        cases.example(&goal)
    }

    /// "when `warm` is false and `n` is 3", or "in every case".
    pub fn words(&self) -> String {
        match &self.phrases[..] {
            [] => "in every case".to_owned(),
            [only] => format!("when {only}"),
            [others @ .., last] => format!("when {} and {last}", others.join(", ")),
        }
    }

    fn of(chart: &Chart, facts: &[(Fact<'_>, bool)]) -> Self {
        let mut case = Self::default();
        let mut spans: Vec<Span<'_>> = Vec::new();
        for &(fact, holds) in facts {
            if let Fact::Below(number, bound) = fact {
                let index = spans.iter().position(|it| it.number == number).unwrap_or_else(|| {
                    spans.push(Span { number, not_below: None, below: None });
                    spans.len() - 1
                });
                *if holds { &mut spans[index].below } else { &mut spans[index].not_below } =
                    Some(bound);
            } else {
                case.add(chart, fact, holds);
            }
        }
        for span in spans {
            case.phrases.push(format!("`{}` is {}", text(chart, span.number), span.words(chart)));
            if let Expression::Variable(id) = span.number {
                case.variables.push((*id, span.value()));
            }
        }
        case.is_certain = case.settle_arithmetic(chart, facts);
        case
    }

    fn add(&mut self, chart: &Chart, fact: Fact<'_>, holds: bool) {
        let not = if holds { "" } else { "not " };
        self.phrases.push(match fact {
            Fact::Hook(name) => {
                self.hooks.push((name.to_owned(), holds));
                format!("`{name}` is {holds}")
            }
            Fact::Holds(condition) => {
                if let Expression::Variable(id) = condition {
                    self.variables.push((*id, Value::Bool(holds)));
                }
                format!("`{}` is {holds}", text(chart, condition))
            }
            Fact::Active(state) => {
                self.states.push((state, holds));
                format!("`{}` is {not}active", chart[state].name)
            }
            Fact::Less(left, right) => {
                format!("`{}` is {not}less than `{}`", text(chart, left), text(chart, right))
            }
            Fact::Below(..) => return,
        });
    }

    /// Logic takes `n % 2` for a number like any other, so its variables are found by trying.
    fn settle_arithmetic(&mut self, chart: &Chart, facts: &[(Fact<'_>, bool)]) -> bool {
        let (mut unknown, mut numbers) = (Vec::new(), vec![0.0, 2.0]);
        let mut pending: Vec<&Expression> = Vec::new();
        for (fact, _) in facts {
            match *fact {
                Fact::Less(left, right) => pending.extend([left, right]),
                Fact::Below(number, bound) => {
                    numbers.push(bound.limit().as_float());
                    pending.extend(number.operands());
                }
                _ => {}
            }
        }
        while let Some(part) = pending.pop() {
            pending.extend(part.operands());
            match part {
                Expression::Variable(id) if !unknown.contains(id) => unknown.push(*id),
                Expression::Literal(value) => numbers.push(value.as_float()),
                _ => {}
            }
        }
        let small = (0..=if unknown.len() == 1 { 1000 } else { 0 }).map(f64::from);
        let near = numbers.iter().flat_map(|it| [*it, it + 1.0, it - 1.0]);
        let tries: Vec<f64> = near.chain(small).collect();
        let mut trial = self.clone();
        trial.variables.retain(|it| !unknown.contains(&it.0));
        let fixed = trial.variables.len();
        for mut choice in 0..tries.len().saturating_pow(unknown.len() as u32).min(MAX_TRIES) {
            trial.variables.truncate(fixed);
            for &id in &unknown {
                trial.variables.push((id, value_for(chart, id, tries[choice % tries.len()])));
                choice /= tries.len();
            }
            if facts.iter().all(|&(fact, holds)| Trial(chart, &trial).bears_out(fact, holds)) {
                self.variables = trial.variables;
                return true;
            }
        }
        false
    }
}

impl<'a> Cases<'a> {
    /// The fewest facts that make all of `goal` true.
    pub(crate) fn example(&mut self, goal: &[Claim]) -> Option<Case> {
        let goal = self.logic.all(goal);
        let mut chosen = vec![goal];
        if !self.is_possible(&chosen) {
            return None;
        }
        let mut facts = self.facts.clone();
        for &(_, claim) in &facts {
            chosen.push(!claim);
            if !self.is_possible(&chosen) {
                chosen.pop();
                chosen.push(claim);
            }
        }
        chosen[0] = !goal;
        for index in (0..facts.len()).rev() {
            let claim = chosen.remove(index + 1);
            if self.is_possible(&chosen) {
                chosen.insert(index + 1, claim);
            } else {
                facts.remove(index);
            }
        }
        let facts = facts.iter().zip(&chosen[1..]).map(|(&(fact, claim), &it)| (fact, claim == it));
        Some(Case::of(self.chart, &facts.collect::<Vec<_>>()))
    }
}

impl Bound {
    fn limit(self) -> Value {
        match self {
            Self::Int(limit) => int(limit),
            Self::Float(limit, _) => Value::Float(limit),
        }
    }
}

impl Span<'_> {
    fn words(&self, chart: &Chart) -> String {
        let whole = self.number.range(chart);
        let end = |bound| if let Some(Bound::Int(limit)) = bound { Some(limit) } else { None };
        let least = end(self.not_below).map(|it| it.saturating_add(1));
        let (is_int, most) = (least.or(end(self.below)).is_some(), end(self.below));
        let (least, most) = (least.unwrap_or(whole.least), most.unwrap_or(whole.most));
        if let DataType::Enum(id) = self.number.data_type(chart) {
            return format!(
                "`{}`",
                chart[id].values[least as usize..=most as usize].join("` or `")
            );
        } else if is_int && least == most {
            return least.to_string();
        }
        let lower = self.not_below.map(|bound| match bound {
            Bound::Int(limit) => ("at least", int(limit.saturating_add(1))),
            Bound::Float(_, true) => ("above", bound.limit()),
            Bound::Float(_, false) => ("at least", bound.limit()),
        });
        let upper = self.below.map(|bound| match bound {
            Bound::Float(_, false) => ("below", bound.limit()),
            _ => ("at most", bound.limit()),
        });
        match (lower, upper) {
            (Some((_, least)), Some((_, most))) if least == most => least.to_string(),
            _ => {
                let ends = lower.into_iter().chain(upper).map(|(is, end)| format!("{is} {end}"));
                ends.collect::<Vec<_>>().join(" but ")
            }
        }
    }

    fn value(&self) -> Value {
        match (self.not_below, self.below) {
            (Some(Bound::Int(limit)), _) => int(limit.saturating_add(1)),
            (Some(Bound::Float(least, _)), Some(Bound::Float(most, _))) => {
                Value::Float(least.midpoint(most))
            }
            (Some(Bound::Float(least, _)), _) => Value::Float((least + 1.0).max(least.next_up())),
            (_, Some(Bound::Float(most, _))) => Value::Float((most - 1.0).min(most.next_down())),
            (_, below) => below.map_or(Value::Int(0), Bound::limit),
        }
    }
}

/// The machine in a case.
struct Trial<'a>(&'a Chart, &'a Case);

impl Trial<'_> {
    fn bears_out(&self, fact: Fact<'_>, holds: bool) -> bool {
        let (left, comparison, right) = match fact {
            Fact::Less(left, right) => (left, Comparison::Less, right.evaluate(self)),
            Fact::Below(number, Bound::Float(limit, false)) => {
                (number, Comparison::Less, Ok(Value::Float(limit)))
            }
            Fact::Below(number, bound) => (number, Comparison::LessOrEqual, Ok(bound.limit())),
            Fact::Holds(condition) => return !condition.can_fail(),
            Fact::Hook(_) | Fact::Active(_) => return true,
        };
        let sides = left.evaluate(self).ok().zip(right.ok());
        sides.is_some_and(|(left, right)| comparison.holds(left, right) == holds)
    }
}

impl World for Trial<'_> {
    fn variable(&self, id: VariableId) -> Value {
        self.1.variables.iter().find(|it| it.0 == id).map_or(self.0[id].initial, |it| it.1)
    }

    fn holds(&self, call: &Call) -> bool {
        self.1.hooks.iter().any(|(text, holds)| *holds && *text == call.text)
    }

    fn is_active(&self, state: VertexId) -> bool {
        self.1.states.contains(&(state, true))
    }
}

fn int(number: i128) -> Value {
    Value::Int(number.clamp(i64::MIN.into(), i64::MAX.into()) as i64)
}

/// The nearest that the variable can have.
fn value_for(chart: &Chart, id: VariableId, number: f64) -> Value {
    let range = chart.of_variable(id);
    match chart[id].kind() {
        Type::Int => int((number as i128).clamp(range.least, range.most)),
        Type::Float => Value::Float(number),
        Type::Bool => Value::Bool(number > 0.0),
    }
}

/// Enough of an expression for its author to know it.
fn text(chart: &Chart, expression: &Expression) -> String {
    let (operation, operands) = match expression {
        Expression::Literal(value) => return value.to_string(),
        Expression::Variable(id) => return chart[*id].name.clone(),
        Expression::Ask(hook, _, arguments) => {
            let arguments: Vec<String> = arguments.iter().map(|it| text(chart, it)).collect();
            return format!("{}({})", chart[*hook].name, arguments.join(", "));
        }
        Expression::Apply(operation, operands) => (*operation, operands),
        _ => return "…".to_owned(),
    };
    let name = match operation {
        Operation::ToFloat
        | Operation::Whole
        | Operation::Finite
        | Operation::Narrow
        | Operation::Fit(..) => {
            return text(chart, &operands[0]);
        }
        Operation::Add | Operation::FloatAdd => "+",
        Operation::Subtract | Operation::FloatSubtract => "-",
        Operation::Multiply | Operation::FloatMultiply => "*",
        Operation::Modulo | Operation::FloatModulo => "%",
        Operation::Divide => "/",
        Operation::FloorDivide => "//",
        Operation::Power => "**",
        Operation::ShiftLeft => "<<",
        Operation::ShiftRight => ">>",
        Operation::BitAnd => "&",
        Operation::BitOr => "|",
        Operation::BitXor => "^",
        Operation::Absolute => "abs",
        Operation::Minimum => "min",
        Operation::Maximum => "max",
        Operation::Sign => "sign",
        Operation::Math(name) => name,
    };
    let parts = operands.iter().map(|it| text(chart, it));
    if name.starts_with(char::is_alphabetic) {
        return format!("{name}({})", parts.collect::<Vec<_>>().join(", "));
    }
    let enclosed = parts.map(|it| if it.contains(' ') { format!("({it})") } else { it });
    enclosed.collect::<Vec<_>>().join(&format!(" {name} "))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sketch;

    fn case_for(guard: &str) -> Option<Case> {
        let chart = sketch::chart(&format!("int n\nint m\nfloat x\nA --> B : go [{guard}]"));
        let (_, transition) = chart.transitions().next().unwrap();
        Case::find(&chart, transition.source, &[&transition.guard], &[])
    }

    #[test]
    fn a_case_names_only_what_matters() {
        let words = |guard| case_for(guard).unwrap().words();
        assert_eq!(words("!warm & n == 3 & (a | !a)"), "when `warm` is false and `n` is 3");
        assert_eq!(words("x > 1 & x <= 2.5"), "when `x` is above 1.0 but at most 2.5");
        assert_eq!(
            words("(a | b | c | d | e | f | g | h) & !h & g"),
            "when `g` is true and `h` is false"
        );
        assert_eq!(case_for("n > 3 & n < 4"), None);
    }

    #[test]
    fn values_bear_out_arithmetic() {
        let case = case_for("n % 7 == 5 && n > 20").unwrap();
        assert!(case.is_certain && matches!(case.variables[..], [(_, Value::Int(26))]));
        assert!(case_for("n < m").unwrap().is_certain);
        assert!(!case_for("n * n < 0").unwrap().is_certain);
    }
}
