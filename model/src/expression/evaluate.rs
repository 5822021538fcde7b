//! What expressions mean. Every code target is tested against this.

use std::cmp::Ordering;

use super::{Comparison, Expression, Fault, Operation, Value};
use crate::chart::{Call, DataType, HookId, VariableId, VertexId};

/// What an expression can look at.
pub(crate) trait World {
    fn variable(&self, id: VariableId) -> Value;
    fn holds(&self, call: &Call) -> bool;
    fn is_active(&self, state: VertexId) -> bool;

    fn result(&self, _hook: HookId, kind: DataType) -> Value {
        kind.zero()
    }
}

impl Expression {
    pub(crate) fn evaluate(&self, world: &dyn World) -> Result<Value, Fault> {
        Ok(match self {
            Self::Literal(value) => *value,
            Self::Variable(id) => world.variable(*id),
            Self::Hook(call) => Value::Bool(world.holds(call)),
            Self::Ask(hook, kind, arguments) => {
                arguments.iter().try_for_each(|it| it.evaluate(world).map(drop))?;
                world.result(*hook, *kind)
            }
            Self::In(state) => Value::Bool(world.is_active(*state)),
            Self::Not(inner) => Value::Bool(!inner.test(world)?),
            Self::All(parts) | Self::Any(parts) => {
                let decisive = matches!(self, Self::Any(_));
                let mut results = parts.iter().map(|part| part.test(world));
                Value::Bool(results.find(|it| *it != Ok(!decisive)).unwrap_or(Ok(!decisive))?)
            }
            Self::Compare(comparison, sides) => {
                Value::Bool(comparison.holds(sides[0].evaluate(world)?, sides[1].evaluate(world)?))
            }
            Self::Apply(operation, operands) => {
                let values = operands.iter().map(|operand| operand.evaluate(world));
                operation.apply(&values.collect::<Result<Vec<_>, _>>()?)?
            }
            Self::Conditional(_, parts) => {
                parts[if parts[0].test(world)? { 1 } else { 2 }].evaluate(world)?
            }
            Self::Invalid(_) => return Err(Fault::WrongType),
        })
    }

    pub(crate) fn test(&self, world: &dyn World) -> Result<bool, Fault> {
        Ok(self.evaluate(world)? == Value::Bool(true))
    }
}

impl Comparison {
    pub(crate) fn holds(self, left: Value, right: Value) -> bool {
        let order = match (left, right) {
            (Value::Int(left), Value::Int(right)) => Some(left.cmp(&right)),
            _ => left.as_float().partial_cmp(&right.as_float()),
        };
        match self {
            Self::Equal => order.is_some_and(Ordering::is_eq),
            Self::NotEqual => !order.is_some_and(Ordering::is_eq),
            Self::Less => order.is_some_and(Ordering::is_lt),
            Self::LessOrEqual => order.is_some_and(Ordering::is_le),
            Self::Greater => order.is_some_and(Ordering::is_gt),
            Self::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
        }
    }
}

impl Operation {
    pub(crate) fn apply(self, operands: &[Value]) -> Result<Value, Fault> {
        match (self, operands) {
            (Self::ToFloat, &[value]) => Ok(Value::Float(value.as_float())),
            (Self::Absolute, &[Value::Int(value)]) => {
                value.checked_abs().map(Value::Int).ok_or(Fault::Overflow)
            }
            (Self::Fit(least, most), &[Value::Int(value)]) => {
                (least..=most).contains(&value).then_some(Value::Int(value)).ok_or(Fault::Overflow)
            }
            (Self::Sign, &[Value::Float(value)]) => {
                Ok(Value::Int(i64::from(value > 0.0) - i64::from(value < 0.0)))
            }
            (Self::Whole, &[Value::Float(value)]) => whole(value).map(Value::Int),
            (_, &[Value::Int(left), Value::Int(right)]) => {
                self.on_ints(left, right).map(Value::Int)
            }
            (_, &[Value::Float(left), Value::Float(right)]) => {
                self.on_floats(left, right).map(Value::Float)
            }
            (_, &[Value::Float(value)]) => self.on_floats(value, 0.0).map(Value::Float),
            _ => Err(Fault::WrongType),
        }
    }

    fn on_ints(self, left: i64, right: i64) -> Result<i64, Fault> {
        let result = match self {
            Self::Modulo | Self::FloorDivide if right == 0 => return Err(Fault::DivisionByZero),
            Self::ShiftLeft | Self::ShiftRight if right < 0 => return Err(Fault::OutOfRange),
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::FloorDivide => floor_divide(left.into(), right.into()).try_into().ok(),
            Self::Modulo => {
                let rest = left.wrapping_rem(right);
                Some(if rest != 0 && (rest < 0) != (right < 0) { rest + right } else { rest })
            }
            // Beyond 64, only the parity of the exponent matters.
            Self::Power => left.checked_pow(right.min(64 + right % 2) as u32),
            Self::ShiftLeft => i64::try_from(i128::from(left) << right.min(64)).ok(),
            Self::ShiftRight => Some(left >> right.min(63)),
            Self::BitAnd => Some(left & right),
            Self::BitOr => Some(left | right),
            Self::BitXor => Some(left ^ right),
            Self::Minimum => Some(left.min(right)),
            Self::Maximum => Some(left.max(right)),
            _ => return Err(Fault::WrongType),
        };
        result.ok_or(Fault::Overflow)
    }

    fn on_floats(self, left: f64, right: f64) -> Result<f64, Fault> {
        match self {
            Self::Divide | Self::FloatModulo if right == 0.0 => Err(Fault::DivisionByZero),
            Self::Finite if !left.is_finite() => Err(Fault::OutOfRange),
            Self::Finite => Ok(left),
            Self::Narrow => Ok(f64::from(left as f32)),
            Self::FloatAdd => Ok(left + right),
            Self::FloatSubtract => Ok(left - right),
            Self::FloatMultiply => Ok(left * right),
            Self::Divide => Ok(left / right),
            Self::FloatModulo => {
                let rest = left % right;
                Ok(if rest != 0.0 && (rest < 0.0) != (right < 0.0) { rest + right } else { rest })
            }
            Self::Math(name) => math(name, left, right).ok_or(Fault::WrongType),
            _ => Err(Fault::WrongType),
        }
    }
}

pub(super) fn floor_divide(left: i128, right: i128) -> i128 {
    left / right - i128::from(left % right != 0 && (left < 0) != (right < 0))
}

fn whole(value: f64) -> Result<i64, Fault> {
    const LIMIT: f64 = -(i64::MIN as f64);
    if !(-LIMIT..LIMIT).contains(&value) {
        Err(Fault::Overflow)
    } else if value.fract() != 0.0 {
        Err(Fault::NotWhole)
    } else {
        Ok(value as i64)
    }
}

fn math(name: &str, value: f64, second: f64) -> Option<f64> {
    Some(match name {
        "sin" => value.sin(),
        "cos" => value.cos(),
        "tan" => value.tan(),
        "asin" => value.asin(),
        "acos" => value.acos(),
        "atan" => value.atan(),
        "sinh" => value.sinh(),
        "cosh" => value.cosh(),
        "tanh" => value.tanh(),
        "asinh" => value.asinh(),
        "acosh" => value.acosh(),
        "atanh" => value.atanh(),
        "sqrt" => value.sqrt(),
        "cbrt" => value.cbrt(),
        "exp" => value.exp(),
        "log" => value.ln(),
        "log10" => value.log10(),
        "log2" => value.log2(),
        "log1p" => value.ln_1p(),
        "fabs" => value.abs(),
        "floor" => value.floor(),
        "ceil" => value.ceil(),
        "trunc" => value.trunc(),
        "nearbyint" => value.round_ties_even(),
        "pow" => value.powf(second),
        "atan2" => value.atan2(second),
        "fmin" => value.min(second),
        "fmax" => value.max(second),
        _ => return None,
    })
}
