//! The one expression language, typed and with its names resolved.
//!
//! Evaluation never has undefined behaviour: whatever can go wrong is a [`Fault`].

mod check;
mod display;
mod evaluate;
pub mod syntax;
#[cfg(test)]
mod tests;

use std::fmt;

use serde::{Deserialize, Serialize};

pub use check::is_function;
pub(crate) use check::{Names, Unfit, check, convert};
pub(crate) use evaluate::World;

use crate::Type;
use crate::chart::{Call, VariableId, VertexId};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number, `true` or `false`")]
pub enum Value {
    Int(i64),
    Float(f64),
    Bool(bool),
}

impl Value {
    pub fn zero(kind: Type) -> Self {
        match kind {
            Type::Int => Self::Int(0),
            Type::Float => Self::Float(0.0),
            Type::Bool => Self::Bool(false),
        }
    }

    pub fn kind(self) -> Type {
        match self {
            Self::Int(_) => Type::Int,
            Self::Float(_) => Type::Float,
            Self::Bool(_) => Type::Bool,
        }
    }

    /// A truth value counts as 0 or 1.
    pub fn as_float(self) -> f64 {
        match self {
            Self::Int(value) => value as f64,
            Self::Float(value) => value,
            Self::Bool(value) => f64::from(u8::from(value)),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => write!(formatter, "{value}"),
            Self::Float(value) => write!(formatter, "{value:?}"),
            Self::Bool(value) => write!(formatter, "{value}"),
        }
    }
}

/// What can go wrong while a machine runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, thiserror::Error)]
pub enum Fault {
    #[error("division by zero")]
    DivisionByZero,
    #[error("the result does not fit an int")]
    Overflow,
    #[error("a float that is not whole is used as an int")]
    NotWhole,
    #[error("the operation has no finite result")]
    OutOfRange,
    #[error("an expression has a type error")]
    WrongType,
    #[error("endless chain of automatic transitions or raised events")]
    EndlessLoop,
    #[error("the event queue is full")]
    QueueFull,
}

impl Fault {
    pub const ALL: [Self; 7] = [
        Self::DivisionByZero,
        Self::Overflow,
        Self::NotWhole,
        Self::OutOfRange,
        Self::WrongType,
        Self::EndlessLoop,
        Self::QueueFull,
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    /// As written in labels and in most languages.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
        }
    }
}

/// A primitive whose operand types are fixed, so that it has one meaning in every language.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Operation {
    // From ints to an int, failing on overflow.
    Add,
    Subtract,
    Multiply,
    /// The result has the sign of the divisor.
    Modulo,
    /// The exponent is not negative.
    Power,
    Absolute,
    /// A negative count is out of range.
    ShiftLeft,
    /// Keeps the sign, however large the count.
    ShiftRight,
    BitAnd,
    BitOr,
    BitXor,
    Minimum,
    Maximum,
    /// From an int to the nearest float.
    ToFloat,
    /// From a whole float to an int.
    Whole,
    /// From a float to the int -1, 0 or 1.
    Sign,
    // From floats to a float, as in IEEE 754.
    FloatAdd,
    FloatSubtract,
    FloatMultiply,
    /// Fails on a divisor of zero.
    Divide,
    /// The result has the sign of the divisor, which must not be zero.
    FloatModulo,
    /// Passes a float on, and fails if it is infinite or not a number.
    Finite,
    /// A function of C's `math.h`, by its name there. `nearbyint` rounds ties to even.
    Math(&'static str),
}

impl Operation {
    pub fn result(self) -> Type {
        match self {
            Self::ToFloat
            | Self::FloatAdd
            | Self::FloatSubtract
            | Self::FloatMultiply
            | Self::Divide
            | Self::FloatModulo
            | Self::Finite
            | Self::Math(_) => Type::Float,
            _ => Type::Int,
        }
    }

    pub fn can_fail(self) -> bool {
        !matches!(
            self,
            Self::BitAnd
                | Self::BitOr
                | Self::BitXor
                | Self::Minimum
                | Self::Maximum
                | Self::ToFloat
                | Self::Sign
                | Self::FloatAdd
                | Self::FloatSubtract
                | Self::FloatMultiply
                | Self::Math(_)
        )
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    Literal(Value),
    Variable(VariableId),
    /// Asks the user's program.
    Hook(Call),
    /// Whether a state is active.
    In(VertexId),
    Not(Box<Expression>),
    /// Stops at the first that is false.
    All(Vec<Expression>),
    /// Stops at the first that is true.
    Any(Vec<Expression>),
    /// Both sides have the same type.
    Compare(Comparison, Box<[Expression; 2]>),
    Apply(Operation, Vec<Expression>),
    /// The test, then the values for true and for false, which have the given type.
    Conditional(Type, Box<[Expression; 3]>),
    /// Stands where an expression of this type has a type error, and fails when evaluated.
    Invalid(Type),
}

impl Expression {
    pub fn kind(&self, chart: &crate::Chart) -> Type {
        match self {
            Self::Literal(value) => value.kind(),
            Self::Variable(id) => chart[*id].kind(),
            Self::Apply(operation, _) => operation.result(),
            Self::Conditional(kind, _) | Self::Invalid(kind) => *kind,
            _ => Type::Bool,
        }
    }

    pub fn operands(&self) -> &[Expression] {
        match self {
            Self::Not(inner) => std::slice::from_ref(inner),
            Self::All(parts) | Self::Any(parts) | Self::Apply(_, parts) => parts,
            Self::Compare(_, sides) => &sides[..],
            Self::Conditional(_, parts) => &parts[..],
            _ => &[],
        }
    }

    /// Whether the test holds for this expression or any inside it.
    pub fn contains(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.contains(test))
    }

    pub fn can_fail(&self) -> bool {
        self.contains(&|part| match part {
            Self::Apply(operation, _) => operation.can_fail(),
            other => matches!(other, Self::Invalid(_)),
        })
    }

    /// The conjunction, without a wrapper around a single part.
    pub(crate) fn all(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 { parts.remove(0) } else { Self::All(parts) }
    }
}
