//! Arithmetic on `f32` values, which needs no wider float where the language has that type.

use super::Lowering;
use super::arithmetic::is;
use super::terms::{cast, compare, get, give, minus, native, when};
use super::values::Lowered;
use crate::chart::DataType;
use crate::expression::Comparison::{Equal, NotEqual};
use crate::expression::{Expression, Fault, Operation};
use crate::program::{Expr, Native};

impl Lowering<'_> {
    /// The nearest `f32`. An operation on such values is done in that type, with the same result.
    pub(super) fn narrowed(&mut self, inner: &Expression) -> Lowered {
        let inner = match inner {
            Expression::Apply(Operation::Finite, it) if is_minimum_or_maximum(&it[0]) => {
                let extreme = self.narrowed(&it[0]);
                return self
                    .apply(Operation::Finite, std::slice::from_ref(&extreme))
                    .made_of([&extreme]);
            }
            other => other,
        };
        let Expression::Apply(operation, operands) = inner else {
            let value = self.value(inner);
            return self.single(&value);
        };
        let operands = match operation {
            Operation::Narrow => return self.narrowed(&operands[0]),
            _ => operands.iter().map(|it| self.value(it)).collect(),
        };
        self.in_order(operands, |this, operands| {
            let is_native = this.options.held(DataType::F32) == DataType::F32;
            let first = &operands[0];
            let is_small_int =
                *operation == Operation::ToFloat && this.width(first.range) != DataType::I64;
            if is_native && is_small_int {
                return this.single(first);
            }
            let are_single = is_native && operands.iter().all(Lowered::is_single);
            are_single.then(|| this.on_singles(*operation, operands)).flatten().unwrap_or_else(
                || {
                    let wide = this.apply(*operation, operands);
                    this.single(&wide)
                },
            )
        })
    }

    pub(super) fn single(&mut self, value: &Lowered) -> Lowered {
        let kind = self.options.held(DataType::F32);
        let expr = match kind {
            // Compilers refuse a literal that is too large, and accept a value that is.
            DataType::F32 if value.literal().is_some() && !value.is_single() => {
                cast(self.opaque(value, DataType::F64), kind)
            }
            DataType::F32 => value.to(kind),
            _ => Expr::Native(Native::Operation(Operation::Narrow), vec![value.expr.clone()]),
        };
        Lowered::new(expr, kind).made_of([value])
    }

    /// An operation on `f32` values. `None` for one that needs a wider float.
    fn on_singles(&mut self, operation: Operation, operands: &[Lowered]) -> Option<Lowered> {
        let kind = DataType::F32;
        let mut values: Vec<Expr> = operands.iter().map(|it| it.to(kind)).collect();
        let is_zero_possible =
            operands.get(1).and_then(Lowered::literal).is_none_or(|it| it.as_float() == 0.0);
        let expr = match operation {
            // Go would work out literals exactly, and refuse what overflows.
            _ if operands.iter().all(|it| it.literal().is_some()) => return None,
            Operation::FloatAdd | Operation::FloatSubtract | Operation::FloatMultiply => {
                Expr::Native(Native::Operation(operation), values)
            }
            Operation::Divide if is_zero_possible => {
                let both = [values.remove(0), values.remove(0)];
                let quotient = self.function("divide", kind, both, |this, [left, right]| {
                    let zero = || Expr::from(left.kind.zero());
                    let refuse = vec![this.keep_fault(Fault::DivisionByZero), give(zero())];
                    vec![
                        when(is(right, Equal, zero()), refuse),
                        give(native(Native::Quotient, [get(left), get(right)])),
                    ]
                });
                return Some(Lowered::new(quotient, kind).failing());
            }
            Operation::Divide => Expr::Native(Native::Quotient, values),
            Operation::Math("fmin") => self.extreme(Operation::Minimum, kind, values),
            Operation::Math("fmax") => self.extreme(Operation::Maximum, kind, values),
            Operation::Math("fabs") => self.magnitude(kind, values.remove(0)),
            _ => return None,
        };
        Some(Lowered::new(expr, kind))
    }

    pub(super) fn finite_single(&mut self, value: &Lowered) -> Lowered {
        let finite =
            self.function("require finite", value.kind, [value.expr.clone()], |this, [value]| {
                let zero = || Expr::from(value.kind.zero());
                let is_infinite =
                    compare(value.kind, minus(get(value), get(value)), NotEqual, zero());
                vec![
                    when(is_infinite, vec![this.keep_fault(Fault::OutOfRange), give(zero())]),
                    give(get(value)),
                ]
            });
        Lowered::new(finite, value.kind).failing()
    }
}

fn is_minimum_or_maximum(expression: &Expression) -> bool {
    matches!(expression, Expression::Apply(Operation::Math("fmin" | "fmax"), _))
}
