//! The one expression language, typed and with its names resolved.
//!
//! Evaluation never has undefined behaviour: whatever can go wrong is a [`Fault`].

mod check;
mod display;
mod evaluate;
mod range;
pub mod syntax;
#[cfg(test)]
mod tests;

use std::fmt;

use serde::{Deserialize, Serialize};

pub(crate) use check::{Names, Typed, Unfit, arguments, check, milliseconds, stored};
pub use check::{is_builtin_constant, is_function};
pub(crate) use evaluate::World;
pub use range::{Range, Ranges};

use crate::chart::{Call, DataType, HookId, VariableId, VertexId};
use crate::{Interned, Type};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number, `true`, `false` or the name of an enum's value")]
pub enum Value {
    Int(i64),
    Float(f64),
    Bool(bool),
    /// An enum's value, as scenarios have it. Inside a machine it is an int: its position.
    Name(Interned),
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
            Self::Int(_) | Self::Name(_) => Type::Int,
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
            Self::Name(_) => f64::NAN,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(value) => write!(formatter, "{value}"),
            Self::Float(value) => write!(formatter, "{value:?}"),
            Self::Bool(value) => write!(formatter, "{value}"),
            Self::Name(name) => formatter.write_str(name.as_str()),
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
    pub const ALL: [Self; 6] = [
        Self::Equal,
        Self::NotEqual,
        Self::Less,
        Self::LessOrEqual,
        Self::Greater,
        Self::GreaterOrEqual,
    ];

    /// The one that holds for ints where this one does not.
    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::GreaterOrEqual,
            Self::LessOrEqual => Self::Greater,
            Self::Greater => Self::LessOrEqual,
            Self::GreaterOrEqual => Self::Less,
        }
    }

    /// The one that says the same with the sides exchanged.
    pub fn mirrored(self) -> Self {
        match self {
            Self::Equal | Self::NotEqual => self,
            Self::Less => Self::Greater,
            Self::LessOrEqual => Self::GreaterOrEqual,
            Self::Greater => Self::Less,
            Self::GreaterOrEqual => Self::LessOrEqual,
        }
    }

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
    /// Rounds down.
    FloorDivide,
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
    /// Passes an int on, and fails as an overflow unless it lies between these, both included.
    Fit(i64, i64),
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
    /// The nearest float of 32 bits.
    Narrow,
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
            | Self::Narrow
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
                | Self::Narrow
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
    /// The result of a declared hook, which has this type, for these arguments.
    Ask(HookId, DataType, Vec<Expression>),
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
    Conditional(DataType, Box<[Expression; 3]>),
    /// Stands where an expression of this type has a type error, and fails when evaluated.
    Invalid(DataType),
}

impl Expression {
    pub fn kind(&self, chart: &crate::Chart) -> Type {
        self.data_type(chart).kind()
    }

    /// An enum's value that is a literal counts as an int.
    pub fn data_type(&self, chart: &crate::Chart) -> DataType {
        match self {
            Self::Literal(value) => value.kind().into(),
            Self::Variable(id) => chart.type_of(*id),
            Self::Apply(Operation::Narrow, _) => DataType::F32,
            Self::Apply(operation, _) => operation.result().into(),
            Self::Ask(_, kind, _) | Self::Conditional(kind, _) | Self::Invalid(kind) => *kind,
            _ => DataType::Bool,
        }
    }

    pub fn operands(&self) -> &[Expression] {
        match self {
            Self::Not(inner) => std::slice::from_ref(inner),
            Self::All(parts) | Self::Any(parts) => parts,
            Self::Apply(_, parts) | Self::Ask(_, _, parts) => parts,
            Self::Compare(_, sides) => &sides[..],
            Self::Conditional(_, parts) => &parts[..],
            _ => &[],
        }
    }

    /// Whether the test holds for this expression or any inside it.
    pub fn contains(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.operands().iter().any(|operand| operand.contains(test))
    }

    /// Visits this expression and all inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Self)) {
        visit(self);
        self.operands().iter().for_each(|operand| operand.walk(visit));
    }

    pub fn calls_hook(&self) -> bool {
        self.contains(&|part| matches!(part, Self::Hook(_) | Self::Ask(..)))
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
