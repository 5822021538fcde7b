//! Gives an expression its types, and picks the primitive that each operator stands for.

use std::f64::consts::{E, PI, TAU};

use super::syntax::Syntax;
use super::{Comparison, Expression, Operation, Value};
use crate::Type::{Bool, Float, Int};
use crate::chart::{DataType, HookId, Signature, VertexId};
use crate::label::MAX_DELAY;

/// What the names in an expression stand for.
pub(crate) trait Names {
    /// `wanted` tells apart the values of enums that have the same name.
    fn value(&self, name: &str, wanted: Option<DataType>) -> Option<Result<Typed, Unfit>>;
    fn state(&self, name: &str) -> Option<VertexId>;

    /// Only a declared one.
    fn hook(&self, _name: &str) -> Option<(HookId, &Signature)> {
        None
    }
}

/// Why something that reads like an expression is none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Unfit {
    /// It uses this name, which is not declared. So it is a hook.
    Unknown(String),
    /// It has this type error.
    Type(String),
}

pub(crate) type Typed = (Expression, DataType);

/// Functions from a float to a float that have the same name in labels and in `math.h`.
const MATH: &[&str] = &[
    "sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "asinh", "acosh", "atanh",
    "sqrt", "cbrt", "exp", "log", "log10", "log2", "log1p",
];

const CONSTANTS: [(&str, f64); 3] = [("pi", PI), ("tau", TAU), ("E", E)];

/// Whether expressions have a function of this name.
pub fn is_function(name: &str) -> bool {
    !matches!(call(name, Ok(Vec::new())), Err(Unfit::Unknown(_)))
}

pub fn is_builtin_constant(name: &str) -> bool {
    CONSTANTS.iter().any(|it| it.0 == name)
}

/// `wanted` is only a hint, as in [`Names::value`].
pub(crate) fn check(
    syntax: &Syntax<'_>,
    wanted: Option<DataType>,
    names: &dyn Names,
) -> Result<Typed, Unfit> {
    let unknown = |name: &str| Unfit::Unknown(name.to_owned());
    match syntax {
        Syntax::Literal(value, _) => Ok(constant(*value)),
        Syntax::Name(name) => {
            let builtin = || CONSTANTS.iter().find(|it| it.0 == *name);
            let value = names.value(name, wanted).or_else(|| ask(name, &[], names));
            let value = value.or_else(|| builtin().map(|it| Ok(constant(Value::Float(it.1)))));
            value.unwrap_or_else(|| Err(unknown(name)))
        }
        Syntax::In(name) => {
            names.state(name).map(|it| (Expression::In(it), DataType::Bool)).ok_or(unknown(name))
        }
        Syntax::Call(name, parts) => ask(name, parts, names)
            .unwrap_or_else(|| call(name, all(parts.iter().map(|it| check(it, None, names))))),
        Syntax::Unary(operator, inner) => unary(operator, check(inner, None, names)?),
        Syntax::Binary(operator, sides) => {
            let [left, right] = fixed(all(pair(&sides[0], &sides[1], None, names))?)?;
            binary(operator, left, right)
        }
        Syntax::Conditional(parts) => {
            let [then, otherwise] = pair(&parts[1], &parts[2], wanted, names);
            let [test, then, otherwise] =
                fixed(all([check(&parts[0], None, names), then, otherwise])?)?;
            let ([then, otherwise], kind) = unify("?", then, otherwise)?;
            let parts = [convert(test, DataType::Bool)?, then, otherwise];
            Ok((Expression::Conditional(kind, Box::new(parts)), kind))
        }
    }
}

/// Two operands, of which a bare name takes its hint from the other.
fn pair(
    left: &Syntax<'_>,
    right: &Syntax<'_>,
    wanted: Option<DataType>,
    names: &dyn Names,
) -> [Result<Typed, Unfit>; 2] {
    let hint = |other: &Result<Typed, Unfit>| other.as_ref().ok().map(|it| it.1).or(wanted);
    let first = check(left, wanted, names);
    let second = check(right, hint(&first), names);
    let is_unclear = first.is_err() && matches!(left, Syntax::Name(_));
    [if is_unclear { check(left, hint(&second), names) } else { first }, second]
}

/// An unknown name anywhere outweighs a type error, since it makes the whole text a hook.
fn all(parts: impl IntoIterator<Item = Result<Typed, Unfit>>) -> Result<Vec<Typed>, Unfit> {
    let mut checked: Vec<_> = parts.into_iter().collect();
    match checked.iter().position(|it| matches!(it, Err(Unfit::Unknown(_)))) {
        Some(unknown) => checked.swap_remove(unknown).map(|_| Vec::new()),
        None => checked.into_iter().collect(),
    }
}

fn fixed<const N: usize>(operands: Vec<Typed>) -> Result<[Typed; N], Unfit> {
    operands.try_into().map_err(|_| wrong_count("the function", N))
}

fn wrong_count(callee: &str, count: usize) -> Unfit {
    Unfit::Type(format!("{callee} takes {count} argument{}", if count == 1 { "" } else { "s" }))
}

/// `None` if no hook of that name is declared.
fn ask(name: &str, parts: &[Syntax<'_>], names: &dyn Names) -> Option<Result<Typed, Unfit>> {
    let (hook, signature) = names.hook(name)?;
    let Some(result) = signature.result else {
        return Some(Err(Unfit::Type(format!("`{name}` is declared without a result"))));
    };
    let kinds: Vec<DataType> = signature.parameters.iter().map(|it| it.1).collect();
    let values = arguments(name, parts, &kinds, names).map_err(Unfit::Type);
    Some(values.map(|it| (Expression::Ask(hook, result, it), result)))
}

/// What is passed to a declared hook or event. The error is the cause.
pub(crate) fn arguments(
    callee: &str,
    parts: &[Syntax<'_>],
    kinds: &[DataType],
    names: &dyn Names,
) -> Result<Vec<Expression>, String> {
    if parts.len() != kinds.len() {
        return Err(wrong_count(&format!("`{callee}`"), kinds.len()).cause());
    }
    let argument = |(part, &kind)| stored(check(part, Some(kind), names)?, kind);
    parts.iter().zip(kinds).map(argument).collect::<Result<_, _>>().map_err(Unfit::cause)
}

impl Unfit {
    /// For a place where the text cannot be a hook instead.
    pub(crate) fn cause(self) -> String {
        match self {
            Self::Unknown(name) => format!("`{name}` is not declared"),
            Self::Type(cause) => cause,
        }
    }
}

fn constant(value: Value) -> Typed {
    (Expression::Literal(value), value.kind().into())
}

/// Folds constants, so that `-1` and `2 * 60` are literals. What fails is left to fail at run time.
fn apply(operation: Operation, operands: Vec<Expression>) -> Typed {
    let literal = |operand: &Expression| {
        if let Expression::Literal(value) = operand { Some(*value) } else { None }
    };
    let values: Option<Vec<Value>> = operands.iter().map(literal).collect();
    match values.and_then(|values| operation.apply(&values).ok()) {
        Some(value) if value.as_float().is_finite() => constant(value),
        _ => (Expression::Apply(operation, operands), operation.result().into()),
    }
}

fn math(name: &'static str, operands: Vec<Expression>) -> Typed {
    apply(Operation::Finite, vec![apply(Operation::Math(name), operands).0])
}

/// The result of an operation on floats, rounded as that on the operands' type is.
fn rounded(result: Typed, kind: DataType) -> Typed {
    if kind == DataType::F32 { (apply(Operation::Narrow, vec![result.0]).0, kind) } else { result }
}

/// The expression as a value of the wanted type. An int keeps its value, whatever the size.
fn convert((expression, kind): Typed, wanted: DataType) -> Result<Expression, Unfit> {
    if kind == wanted {
        return Ok(expression);
    } else if kind.is_number() && wanted == DataType::Bool {
        let cause = "a number stands where a bool is needed: compare it, as in `!= 0`";
        return Err(Unfit::Type(cause.to_owned()));
    } else if !kind.is_number() || !wanted.is_number() {
        let needed =
            if kind.noun() == wanted.noun() { "one of another type" } else { wanted.noun() };
        return Err(Unfit::Type(format!("{} stands where {needed} is needed", kind.noun())));
    }
    Ok(match (kind.kind(), wanted.kind()) {
        (Int, Float) => rounded(apply(Operation::ToFloat, vec![expression]), wanted).0,
        (Float, Float) => rounded((expression, kind), wanted).0,
        (Float, _) => apply(Operation::Whole, vec![expression]).0,
        _ => expression,
    })
}

/// The expression as it is stored or passed: it fails unless it is finite and fits the type.
pub(crate) fn stored(value: Typed, wanted: DataType) -> Result<Expression, Unfit> {
    use Operation::{Divide, FloatAdd, FloatModulo, FloatMultiply, FloatSubtract, Math, Narrow};
    let own = value.1.int_range().unwrap_or(super::Range::FULL);
    Ok(match (convert(value, wanted)?, wanted.int_range()) {
        (value, Some(range)) if !own.is_within(range) => {
            apply(Operation::Fit(range.least as i64, range.most as i64), vec![value]).0
        }
        (
            value @ (Expression::Apply(
                FloatAdd | FloatSubtract | FloatMultiply | Divide | FloatModulo | Math(_) | Narrow,
                _,
            )
            | Expression::Conditional(DataType::F32 | DataType::F64, _)),
            _,
        ) => Expression::Apply(Operation::Finite, vec![value]),
        (value, _) => value,
    })
}

/// The length of a timer, from a number of units that have so many milliseconds each.
pub(crate) fn milliseconds(count: Typed, unit: u32, repeats: bool) -> Result<Expression, Unfit> {
    let unit = (unit != 1).then(|| constant(Value::Int(unit.into())));
    let product = unit.into_iter().try_fold(count, |count, unit| binary("*", count, unit))?;
    let whole = call("round", Ok(vec![product]))?.0;
    Ok(apply(Operation::Fit(repeats.into(), MAX_DELAY.into()), vec![whole]).0)
}

/// Ints are worked out in 64 bits. Floats are in 32 if one is an `f32` and the other is that too, an
/// int or a literal.
fn unify(operator: &str, left: Typed, right: Typed) -> Result<([Expression; 2], DataType), Unfit> {
    let is_wide = |it: &Typed| it.1 == DataType::F64 && !matches!(it.0, Expression::Literal(_));
    let kind = match (left.1, right.1) {
        (one, other) if one == other && !one.is_number() => one,
        (one, other) if !one.is_number() || !other.is_number() => {
            let other =
                if one.noun() == other.noun() { "one of another type" } else { other.noun() };
            return Err(Unfit::Type(format!("`{operator}` mixes {} and {other}", one.noun())));
        }
        (one, other) if one.kind() == Int && other.kind() == Int => DataType::I64,
        (DataType::F32, _) | (_, DataType::F32) if !is_wide(&left) && !is_wide(&right) => {
            DataType::F32
        }
        _ => DataType::F64,
    };
    Ok(([convert(left, kind)?, convert(right, kind)?], kind))
}

fn unary(operator: &str, operand: Typed) -> Result<Typed, Unfit> {
    match operator {
        "!" => Ok((Expression::Not(Box::new(convert(operand, DataType::Bool)?)), DataType::Bool)),
        "~" => binary("^", operand, constant(Value::Int(-1))),
        "+" if operand.1.is_number() => Ok(operand),
        _ => binary("-", constant(Value::Int(0)), operand),
    }
}

fn binary(operator: &str, left: Typed, right: Typed) -> Result<Typed, Unfit> {
    let (sides, kind) = unify(operator, left, right)?;
    let truth = |it: Expression| Ok((it, DataType::Bool));
    let comparison = Comparison::ALL.into_iter().find(|it| it.symbol() == operator);
    match (kind, comparison) {
        (DataType::Host(_), _) => {
            return Err(Unfit::Type(format!("{} can only be kept and passed on", kind.noun())));
        }
        (_, Some(it)) if kind.is_number() || it.mirrored() == it => {
            return truth(Expression::Compare(it, Box::new(sides)));
        }
        (DataType::Enum(_), _) => {
            return Err(Unfit::Type("an enum's values have only `==` and `!=`".to_owned()));
        }
        _ => {}
    }
    let floats = |sides: [Expression; 2]| {
        sides.into_iter().map(|side| convert((side, kind), DataType::F64)).collect::<Result<_, _>>()
    };
    let operation = match (operator, kind.kind()) {
        ("&&" | "&", Bool) => return truth(Expression::All(sides.into())),
        ("||" | "|", Bool) => return truth(Expression::Any(sides.into())),
        ("^", Bool) => return truth(Expression::Compare(Comparison::NotEqual, Box::new(sides))),
        ("/", Int | Float) => return Ok(rounded(apply(Operation::Divide, floats(sides)?), kind)),
        ("//", Float) => {
            return call("floor", Ok(vec![rounded(apply(Operation::Divide, sides.into()), kind)]));
        }
        ("**", Int) if matches!(sides[1], Expression::Literal(Value::Int(0..))) => Operation::Power,
        ("**", Int | Float) => return Ok(math("pow", floats(sides)?)),
        ("+", Int) => Operation::Add,
        ("-", Int) => Operation::Subtract,
        ("*", Int) => Operation::Multiply,
        ("//", Int) => Operation::FloorDivide,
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
    Ok(rounded(apply(operation, sides.into()), kind))
}

fn call(name: &str, arguments: Result<Vec<Typed>, Unfit>) -> Result<Typed, Unfit> {
    let float = |it: Typed| convert(it, DataType::F64);
    match name {
        "pow" => fixed(arguments?).and_then(|[left, right]| binary("**", left, right)),
        "atan2" => {
            let [left, right] = fixed(arguments?)?;
            Ok(math("atan2", vec![float(left)?, float(right)?]))
        }
        "min" | "max" => {
            let [left, right] = fixed(arguments?)?;
            let ([left, right], kind) = unify(name, left, right)?;
            let (operation, function) = match name {
                "min" => (Operation::Minimum, "fmin"),
                _ => (Operation::Maximum, "fmax"),
            };
            if kind == DataType::I64 {
                return Ok(apply(operation, vec![left, right]));
            }
            Ok(rounded(math(function, vec![float((left, kind))?, float((right, kind))?]), kind))
        }
        "abs" | "sign" | "floor" | "ceil" | "trunc" | "round" => {
            let [argument] = fixed(arguments?)?;
            let (kind, is_int) = (argument.1, argument.1.int_range().is_some());
            match name {
                "sign" if is_int => {
                    let one = |sign| Expression::Literal(Value::Int(sign));
                    let at_most_one = apply(Operation::Minimum, vec![argument.0, one(1)]).0;
                    Ok(apply(Operation::Maximum, vec![at_most_one, one(-1)]))
                }
                "sign" => Ok(apply(Operation::Sign, vec![float(argument)?])),
                "abs" if is_int => Ok(apply(Operation::Absolute, vec![argument.0])),
                "abs" => Ok(rounded(apply(Operation::Math("fabs"), vec![float(argument)?]), kind)),
                _ if is_int => Ok(argument),
                _ => Ok(to_int(name, float(argument)?)),
            }
        }
        _ => {
            let function =
                MATH.iter().find(|it| **it == name).ok_or(Unfit::Unknown(name.to_owned()))?;
            let [argument] = fixed(arguments?)?;
            Ok(math(function, vec![float(argument)?]))
        }
    }
}

/// Rounds a float. The `floor` or `ceil` of a quotient of ints is exact, and needs no float.
fn to_int(name: &str, value: Expression) -> Typed {
    let negative = |it| apply(Operation::Subtract, vec![Expression::Literal(Value::Int(0)), it]);
    match (name, value.quotient_of_ints()) {
        ("floor", Some(sides)) => apply(Operation::FloorDivide, sides.into()),
        ("ceil", Some([left, right])) => {
            negative(apply(Operation::FloorDivide, vec![left, negative(right).0]).0)
        }
        _ => {
            let function = ["floor", "ceil", "trunc"].into_iter().find(|it| *it == name);
            let whole = apply(Operation::Math(function.unwrap_or("nearbyint")), vec![value]);
            apply(Operation::Whole, vec![whole.0])
        }
    }
}

impl Expression {
    /// The dividend and the divisor, if this divides one int by another with `/`.
    pub(crate) fn quotient_of_ints(&self) -> Option<[Self; 2]> {
        let Self::Apply(Operation::Divide, sides) = self else { return None };
        let int = |side: &Self| match side {
            Self::Apply(Operation::ToFloat, int) => Some(int[0].clone()),
            Self::Literal(value) => Operation::Whole.apply(&[*value]).ok().map(Self::Literal),
            _ => None,
        };
        Some([int(&sides[0])?, int(&sides[1])?])
    }
}
