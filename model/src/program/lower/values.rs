//! Lowers expressions, each to the narrowest type that holds its values.

use super::Lowering;
use super::terms::{cast, compare, no_state, not, read, state, truth};
use crate::Type;
use crate::chart::{DataType, VariableId, VertexId};
use crate::expression::Comparison::{self, Equal, GreaterOrEqual, LessOrEqual, NotEqual};
use crate::expression::{Expression, Operation, Range, Ranges, Value};
use crate::program::{Constant, Expr, Kind, Native, Numbers, Place};

/// An expression of the program, and what is known of its value.
#[derive(Clone)]
pub(super) struct Lowered {
    pub(super) expr: Expr,
    /// The type that the language gives it. A literal takes any that it fits.
    pub(super) kind: DataType,
    /// Of an int. It has the zero that a failed operation goes on with.
    pub(super) range: Range,
    pub(super) can_fail: bool,
    pub(super) calls_hook: bool,
}

impl Lowered {
    pub(super) fn new(expr: Expr, kind: DataType) -> Self {
        let range = kind.int_range().unwrap_or(Range::FULL);
        Self { expr, kind, range, can_fail: false, calls_hook: false }
    }

    pub(super) fn within(self, range: Range) -> Self {
        Self { range, ..self }
    }

    /// It fails and calls hooks where any of these does.
    pub(super) fn made_of<'a>(mut self, operands: impl IntoIterator<Item = &'a Self>) -> Self {
        for operand in operands {
            self.can_fail |= operand.can_fail;
            self.calls_hook |= operand.calls_hook;
        }
        self
    }

    pub(super) fn failing(self) -> Self {
        Self { can_fail: true, range: self.range.with(Range::only(0)), ..self }
    }

    /// Whether nothing is lost if it is not worked out.
    pub(super) fn is_pure(&self) -> bool {
        !self.can_fail && !self.calls_hook
    }

    pub(super) fn literal(&self) -> Option<Value> {
        match self.expr {
            Expr::Constant(Constant::Value(value) | Constant::Typed(_, value)) => Some(value),
            _ => None,
        }
    }

    /// As a value of a type that the language has. An int must fit it.
    pub(super) fn to(&self, kind: DataType) -> Expr {
        let is_int = |it: DataType| it.int_range().is_some();
        match (self.literal(), &self.expr) {
            (Some(value), _) if kind.kind() == Type::Float => {
                Constant::of(kind, Value::Float(value.as_float())).into()
            }
            (Some(value), _) => Constant::of(kind, value).into(),
            _ if self.kind == kind => self.expr.clone(),
            (_, Expr::Native(Native::Cast(_), inner)) if is_int(self.kind) && is_int(kind) => {
                cast(inner[0].clone(), kind)
            }
            (_, expr) => cast(expr.clone(), kind),
        }
    }

    /// Tests of which each is reached only if those before it have had the answer `goes_on`. One
    /// whose answer is known is left out, since compilers refuse code that cannot be reached.
    pub(super) fn junction(mut tests: Vec<Self>, goes_on: bool) -> Self {
        tests.retain(|it| it.expr != truth(goes_on));
        if let Some(last) = tests.iter().position(|it| it.expr == truth(!goes_on)) {
            tests.truncate(last + 1);
            let idle = tests[..last].iter().rev().take_while(|it| it.is_pure()).count();
            tests.drain(last - idle..last);
        }
        let mut parts: Vec<Expr> = tests.iter().map(|it| it.expr.clone()).collect();
        let expr = match (parts.len(), goes_on) {
            (0 | 1, _) => parts.pop().unwrap_or(truth(goes_on)),
            (_, true) => Expr::All(parts),
            (_, false) => Expr::Any(parts),
        };
        Self::new(expr, DataType::Bool).made_of(&tests)
    }

    /// Whether it is a float that an `f32` holds exactly.
    pub(super) fn is_single(&self) -> bool {
        let is_exact = |it: Value| f64::from(it.as_float() as f32) == it.as_float();
        self.literal().map_or(self.kind == DataType::F32, is_exact)
    }
}

impl Lowering<'_> {
    /// The type for arithmetic on these values: one of 32 bits if they fit.
    pub(super) fn width(&self, range: Range) -> DataType {
        let fits = |it: &DataType| it.int_range().is_some_and(|outer| range.is_within(outer));
        self.options
            .held([DataType::I32, DataType::U32].into_iter().find(fits).unwrap_or(DataType::I64))
    }

    /// The type in which a variable is stored.
    pub(super) fn storage(&self, id: VariableId) -> DataType {
        match self.chart.type_of(id) {
            DataType::I64 if self.chart[id].is_temporary => self.width(self.known.anywhere(id)),
            declared => self.options.held(declared),
        }
    }

    pub(super) fn variable(&mut self, id: VariableId) -> Place {
        let (variable, kind) = (&self.chart[id], Kind::Value(self.storage(id)));
        if self.chart.is_parameter(id) {
            self.parameter(id, kind)
        } else if variable.is_temporary {
            self.scratch(&format!("temporary {} {}", variable.name, id.index()), kind)
        } else {
            Place::Variable(id)
        }
    }

    pub(super) fn literal(&self, value: Value) -> Lowered {
        let expr = Constant::Value(value).into();
        match value {
            Value::Int(it) => {
                Lowered::new(expr, self.width(Range::only(it))).within(Range::only(it))
            }
            _ => Lowered::new(expr, value.kind().into()),
        }
    }

    /// A test that cannot fail.
    pub(super) fn expression(&mut self, expression: &Expression) -> Expr {
        self.value(expression).expr
    }

    pub(super) fn value(&mut self, expression: &Expression) -> Lowered {
        let test = |expr| Lowered::new(expr, DataType::Bool);
        match expression {
            Expression::Literal(value) => self.literal(*value),
            Expression::Variable(id) => {
                let (place, kind) = (self.variable(*id), self.storage(*id));
                Lowered::new(self.copy(Kind::Value(kind), &place), kind)
                    .within(self.known.of_variable(*id))
            }
            Expression::Hook(call) => {
                Lowered { calls_hook: true, ..test(Expr::Hook(call.clone())) }
            }
            Expression::Ask(hook, kind, arguments) => self.ask(*hook, *kind, arguments),
            Expression::In(id) => test(self.is_in(*id)),
            Expression::Not(inner) => {
                let inner = self.value(inner);
                match inner.literal() {
                    Some(it) => test(truth(it == Value::Bool(false))),
                    None => test(not(inner.expr.clone())).made_of([&inner]),
                }
            }
            Expression::All(parts) => self.junction(parts, true),
            Expression::Any(parts) => self.junction(parts, false),
            Expression::Compare(comparison, sides) => {
                let sides = sides.each_ref().map(|it| self.value(it)).into();
                self.in_order(sides, |this, it| this.comparison(*comparison, &it[0], &it[1]))
            }
            Expression::Conditional(kind, parts) => self.conditional(*kind, parts),
            Expression::Apply(Operation::Narrow, inner) => self.narrowed(&inner[0]),
            Expression::Apply(operation, operands) => {
                let operands = operands.iter().map(|it| self.value(it)).collect();
                self.in_order(operands, |this, it| this.apply(*operation, it))
            }
            Expression::Invalid(kind) => self.invalid(self.options.held(*kind)),
        }
    }

    /// Each part is reached only if those before it have had the answer `goes_on`.
    fn junction(&mut self, parts: &[Expression], goes_on: bool) -> Lowered {
        let (before, mut lowered) = (self.known.facts(), Vec::new());
        for part in parts {
            lowered.push(self.value(part));
            self.known.assume(part, goes_on);
        }
        self.known.replace(before);
        Lowered::junction(lowered, goes_on)
    }

    fn comparison(&mut self, comparison: Comparison, left: &Lowered, right: &Lowered) -> Lowered {
        let (own, other) = if left.literal().is_some() { (right, left) } else { (left, right) };
        let test = |kind: DataType, [left, right]: [Expr; 2]| {
            Lowered::new(compare(Kind::Value(kind), left, comparison, right), DataType::Bool)
        };
        // Compilers warn of a value that is compared with itself.
        if left.expr == right.expr && left.is_pure() && own.kind.kind() != Type::Float {
            return self.literal(Value::Bool(comparison.holds(Value::Int(0), Value::Int(0))));
        }
        let kind = match (own.kind.int_range(), left.range.compare(comparison, right.range)) {
            (None, _) if own.kind == DataType::F32 && !other.is_single() => DataType::F64,
            (None, _) => own.kind,
            (_, Some(answer)) if left.is_pure() && right.is_pure() => {
                return self.literal(Value::Bool(answer));
            }
            // Compilers warn of a comparison that the types decide.
            (_, Some(_)) => {
                return test(DataType::I64, [left, right].map(|it| self.opaque(it, DataType::I64)));
            }
            (Some(range), _) if other.literal().is_some() && other.range.is_within(range) => {
                own.kind
            }
            _ if own.kind == other.kind => own.kind,
            _ => self.width(left.range.with(right.range)),
        };
        test(kind, [left.to(kind), right.to(kind)])
    }

    fn conditional(&mut self, kind: DataType, parts: &[Expression; 3]) -> Lowered {
        let test = self.value(&parts[0]);
        let [then, otherwise] = [(true, &parts[1]), (false, &parts[2])].map(|(holds, branch)| {
            let before = self.known.facts();
            self.known.assume(&parts[0], holds);
            let lowered = self.value(branch);
            self.known.replace(before);
            lowered
        });
        let (range, is_int) = (then.range.with(otherwise.range), kind.int_range().is_some());
        let kind = if is_int { self.width(range) } else { self.options.held(kind) };
        let branches = Box::new([test.expr.clone(), then.to(kind), otherwise.to(kind)]);
        let mut expr = Expr::Conditional(Kind::Value(kind), branches);
        if is_int && then.literal().and(otherwise.literal()).is_some() {
            expr = self.typed(expr, kind);
        }
        Lowered::new(expr, kind).within(range).made_of([&test, &then, &otherwise])
    }

    /// Gives a type to an int that is made of literals, and so has the language's usual one.
    pub(super) fn typed(&self, literals: Expr, kind: DataType) -> Expr {
        match self.options.conventions.numbers {
            Numbers::Sized => cast(literals, kind),
            Numbers::Signed if kind == DataType::I64 => cast(literals, kind),
            _ => literals,
        }
    }

    fn invalid(&mut self, kind: DataType) -> Lowered {
        let failing = Lowered::new(self.wrong_type(), DataType::I64).failing();
        if kind.is_number() {
            return Lowered { expr: failing.to(kind), kind, ..failing };
        }
        let zero = |kind| Expr::from(Kind::Value(kind).zero());
        let test = compare(Kind::Value(DataType::I64), failing.expr, NotEqual, zero(DataType::I64));
        let expr = match kind {
            DataType::Bool => test,
            _ => Expr::Conditional(Kind::Value(kind), Box::new([test, zero(kind), zero(kind)])),
        };
        Lowered::new(expr, kind).failing()
    }

    pub(super) fn apply(&mut self, operation: Operation, operands: &[Lowered]) -> Lowered {
        let first = &operands[0];
        match operation {
            Operation::ToFloat => Lowered::new(first.to(DataType::F64), DataType::F64),
            Operation::Finite if first.kind == DataType::F32 => self.finite_single(first),
            _ if first.kind.int_range().is_some() => self.on_ints(operation, operands),
            _ => {
                let operands = operands.iter().map(|it| it.to(DataType::F64)).collect();
                let result =
                    Lowered::new(self.operation(operation, operands), operation.result().into());
                let result = result.within(operation.range(Range::FULL, Range::FULL));
                if operation.can_fail() { result.failing() } else { result }
            }
        }
    }

    pub(super) fn is_in(&mut self, id: VertexId) -> Expr {
        let (slot, last) = (self.slot(id), self.last_value(id));
        let test = |comparison, bound| compare(Kind::State, read(&slot), comparison, bound);
        if self.holders[id.index()] == id {
            test(NotEqual, no_state())
        } else if last == id {
            test(Equal, state(id))
        } else {
            Expr::All(vec![test(GreaterOrEqual, state(id)), test(LessOrEqual, state(last))])
        }
    }

    /// A test that counts as false if it fails.
    pub(super) fn test(&mut self, test: &Lowered) -> Expr {
        self.unless_failed(test, DataType::Bool, truth(false))
    }
}
