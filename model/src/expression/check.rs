//! Gives an expression its types, and picks the primitive that each operator stands for.

use std::f64::consts::{E, PI, TAU};

use super::syntax::Syntax;
use super::{Comparison, Expression, Operation, Value};
use crate::Type::{self, Bool, Float, Int};
use crate::chart::{VariableId, VertexId};

/// What the names in an expression stand for.
pub(crate) trait Names {
    fn variable(&self, name: &str) -> Option<(VariableId, Type)>;
    fn state(&self, name: &str) -> Option<VertexId>;
}

/// Why something that reads like an expression is none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unfit {
    /// It uses this name, which is not declared. So it is a hook.
    Unknown(String),
    /// It has this type error.
    Type(String),
}

type Typed = (Expression, Type);

/// Functions from a float to a float that have the same name in labels and in `math.h`.
const MATH: &[&str] = &[
    "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
    "sqrt", "cbrt", "exp", "log", "log10", "log2", "log1p",
];

/// Whether expressions have a function of this name.
pub fn is_function(name: &str) -> bool {
    !matches!(call(name, Ok(Vec::new())), Err(Unfit::Unknown(_)))
}

pub(crate) fn check(syntax: &Syntax<'_>, names: &dyn Names) -> Result<Typed, Unfit> {
    match syntax {
        Syntax::Literal(value, _) => Ok(constant(*value)),
        Syntax::Name(name) => match (names.variable(name), *name) {
            (Some((id, kind)), _) => Ok((Expression::Variable(id), kind)),
            (None, "pi") => Ok(constant(Value::Float(PI))),
            (None, "tau") => Ok(constant(Value::Float(TAU))),
            (None, "E") => Ok(constant(Value::Float(E))),
            (None, _) => Err(Unfit::Unknown((*name).to_owned())),
        },
        Syntax::In(name) => match names.state(name) {
            Some(state) => Ok((Expression::In(state), Bool)),
            None => Err(Unfit::Unknown((*name).to_owned())),
        },
        Syntax::Call(name, arguments) => call(name, operands(arguments, names)),
        Syntax::Unary(operator, inner) => unary(operator, check(inner, names)?),
        Syntax::Binary(operator, sides) => {
            let [left, right] = fixed(operands(&sides[..], names)?)?;
            binary(operator, left, right)
        }
        Syntax::Conditional(parts) => {
            let [test, then, otherwise] = fixed(operands(&parts[..], names)?)?;
            let ([then, otherwise], kind) = unify("?", then, otherwise)?;
            Ok((
                Expression::Conditional(kind, Box::new([convert(test, Bool)?, then, otherwise])),
                kind,
            ))
        }
    }
}

/// An unknown name anywhere outweighs a type error, since it makes the whole text a hook.
fn operands(parts: &[Syntax<'_>], names: &dyn Names) -> Result<Vec<Typed>, Unfit> {
    let mut checked: Vec<_> = parts.iter().map(|part| check(part, names)).collect();
    match checked.iter().position(|it| matches!(it, Err(Unfit::Unknown(_)))) {
        Some(unknown) => checked.swap_remove(unknown).map(|_| Vec::new()),
        None => checked.into_iter().collect(),
    }
}

fn fixed<const N: usize>(operands: Vec<Typed>) -> Result<[Typed; N], Unfit> {
    operands.try_into().map_err(|_| {
        Unfit::Type(format!("the function takes {N} argument{}", if N == 1 { "" } else { "s" }))
    })
}

fn constant(value: Value) -> Typed {
    (Expression::Literal(value), value.kind())
}

/// Folds constants, so that `-1` and `2 * 60` are literals. What fails is left to fail at run time.
fn apply(operation: Operation, operands: Vec<Expression>) -> Typed {
    let literal = |operand: &Expression| {
        if let Expression::Literal(value) = operand { Some(*value) } else { None }
    };
    let values: Option<Vec<Value>> = operands.iter().map(literal).collect();
    match values.and_then(|values| operation.apply(&values).ok()) {
        Some(value) if value.as_float().is_finite() => constant(value),
        _ => (Expression::Apply(operation, operands), operation.result()),
    }
}

fn math(name: &'static str, operands: Vec<Expression>) -> Typed {
    apply(Operation::Finite, vec![apply(Operation::Math(name), operands).0])
}

/// The expression as a value of the wanted type.
pub(crate) fn convert((expression, kind): Typed, wanted: Type) -> Result<Expression, Unfit> {
    match (kind, wanted) {
        (Int, Float) => Ok(apply(Operation::ToFloat, vec![expression]).0),
        (Float, Int) => Ok(apply(Operation::Whole, vec![expression]).0),
        (Bool, Int | Float) => {
            Err(Unfit::Type("a bool stands where a number is needed".to_owned()))
        }
        (Int | Float, Bool) => Err(Unfit::Type(
            "a number stands where a bool is needed: compare it, as in `!= 0`".to_owned(),
        )),
        _ => Ok(expression),
    }
}

fn unify(operator: &str, left: Typed, right: Typed) -> Result<([Expression; 2], Type), Unfit> {
    let kind = match (left.1, right.1) {
        (left, right) if left == right => left,
        (Bool, _) | (_, Bool) => {
            return Err(Unfit::Type(format!("`{operator}` mixes a bool and a number")));
        }
        _ => Float,
    };
    Ok(([convert(left, kind)?, convert(right, kind)?], kind))
}

fn unary(operator: &str, operand: Typed) -> Result<Typed, Unfit> {
    match operator {
        "!" => Ok((Expression::Not(Box::new(convert(operand, Bool)?)), Bool)),
        "~" => binary("^", operand, constant(Value::Int(-1))),
        "+" if operand.1 != Bool => Ok(operand),
        _ => binary("-", constant(Value::Int(0)), operand),
    }
}

fn binary(operator: &str, left: Typed, right: Typed) -> Result<Typed, Unfit> {
    use Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    let (sides, kind) = unify(operator, left, right)?;
    let comparisons = [Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual];
    if let Some(comparison) = comparisons.into_iter().find(|it| it.symbol() == operator)
        && (kind != Bool || matches!(comparison, Equal | NotEqual))
    {
        return Ok((Expression::Compare(comparison, Box::new(sides)), Bool));
    }
    let floats = |sides: [Expression; 2]| {
        sides.into_iter().map(|side| convert((side, kind), Float)).collect::<Result<Vec<_>, _>>()
    };
    let operation = match (operator, kind) {
        ("&&" | "&", Bool) => return Ok((Expression::All(sides.into()), Bool)),
        ("||" | "|", Bool) => return Ok((Expression::Any(sides.into()), Bool)),
        ("^", Bool) => return Ok((Expression::Compare(NotEqual, Box::new(sides)), Bool)),
        ("/", Int | Float) => return Ok(apply(Operation::Divide, floats(sides)?)),
        ("**", Int) if matches!(sides[1], Expression::Literal(Value::Int(0..))) => Operation::Power,
        ("**", Int | Float) => return Ok(math("pow", floats(sides)?)),
        ("+", Int) => Operation::Add,
        ("-", Int) => Operation::Subtract,
        ("*", Int) => Operation::Multiply,
        ("%", Int) => Operation::Modulo,
        ("<<", Int) => Operation::ShiftLeft,
        (">>", Int) => Operation::ShiftRight,
        ("&", Int) => Operation::BitAnd,
        ("|", Int) => Operation::BitOr,
        ("^", Int) => Operation::BitXor,
        ("+", Float) => Operation::FloatAdd,
        ("-", Float) => Operation::FloatSubtract,
        ("*", Float) => Operation::FloatMultiply,
        ("%", Float) => Operation::FloatModulo,
        (_, Bool) => return Err(Unfit::Type(format!("`{operator}` needs numbers, not bools"))),
        ("&&" | "||", _) => {
            return Err(Unfit::Type(format!("`{operator}` needs bools, not numbers")));
        }
        _ => return Err(Unfit::Type(format!("`{operator}` needs ints, not floats"))),
    };
    Ok(apply(operation, sides.into()))
}

fn call(name: &str, arguments: Result<Vec<Typed>, Unfit>) -> Result<Typed, Unfit> {
    match name {
        "min" | "max" | "pow" | "atan2" => {
            let [left, right] = fixed(arguments?)?;
            match (name, left.1, right.1) {
                ("pow", ..) => binary("**", left, right),
                ("min", Int, Int) => Ok(apply(Operation::Minimum, vec![left.0, right.0])),
                ("max", Int, Int) => Ok(apply(Operation::Maximum, vec![left.0, right.0])),
                _ => {
                    let function = if name == "min" {
                        "fmin"
                    } else if name == "max" {
                        "fmax"
                    } else {
                        "atan2"
                    };
                    Ok(math(function, vec![convert(left, Float)?, convert(right, Float)?]))
                }
            }
        }
        "abs" | "sign" | "floor" | "ceil" | "trunc" | "round" => {
            let [argument] = fixed(arguments?)?;
            let function = ["floor", "ceil", "trunc"]
                .into_iter()
                .find(|it| *it == name)
                .unwrap_or("nearbyint");
            match (name, argument.1) {
                ("sign", _) => Ok(apply(Operation::Sign, vec![convert(argument, Float)?])),
                ("abs", Int) => Ok(apply(Operation::Absolute, vec![argument.0])),
                ("abs", _) => Ok(apply(Operation::Math("fabs"), vec![convert(argument, Float)?])),
                (_, Int) => Ok(argument),
                _ => Ok(apply(
                    Operation::Whole,
                    vec![apply(Operation::Math(function), vec![convert(argument, Float)?]).0],
                )),
            }
        }
        _ => {
            let function =
                MATH.iter().find(|it| **it == name).ok_or(Unfit::Unknown(name.to_owned()))?;
            let [argument] = fixed(arguments?)?;
            Ok(math(function, vec![convert(argument, Float)?]))
        }
    }
}
