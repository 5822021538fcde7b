//! The statements and expressions of a program: what every target language has.

use super::{FieldId, ProcedureId};
use crate::chart::{Call, DataType, EventId, HookId, VariableId, VertexId};
use crate::expression::{Comparison, Fault, Operation, Value};
use crate::simulator::EventOutcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// Only a type that the language [holds values in](super::Options::held).
    Value(DataType),
    /// Ordered.
    State,
    Event,
    /// An event with its parameters, in a machine that has any.
    Message,
    /// Ordered.
    Outcome,
    /// A fault or none.
    Fault,
    /// An index or a count. Never negative, and small.
    Index,
    /// Never negative, and below 2³².
    Milliseconds,
    /// What comes with an event, or nothing.
    Data,
}

impl Kind {
    pub const BOOL: Self = Self::Value(DataType::Bool);

    /// What a field of this kind starts as.
    pub fn zero(self) -> Constant {
        match self {
            Self::Value(kind) => Constant::of(kind, kind.zero()),
            Self::Message => Constant::NoMessage,
            Self::State => Constant::State(VertexId::ROOT),
            Self::Event => Constant::Event(EventId::new(0)),
            Self::Outcome => Constant::Outcome(EventOutcome::Undefined),
            Self::Fault => Constant::Fault(None),
            Self::Index | Self::Milliseconds => Constant::Count(0),
            Self::Data => Constant::NoData,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Constant {
    /// A bool, an `f64`, or an int that needs no mark of its type.
    Value(Value),
    /// An `f32`, a `u32` beyond the range of `i32`, an enum's value, or the zero of a host's type.
    Typed(DataType, Value),
    State(VertexId),
    Event(EventId),
    Outcome(EventOutcome),
    Fault(Option<Fault>),
    /// An index, or milliseconds.
    Count(usize),
    NoData,
    /// Fills a place in which no event waits.
    NoMessage,
}

impl Constant {
    pub fn of(kind: DataType, value: Value) -> Self {
        match (kind, value) {
            (DataType::F32 | DataType::Enum(_) | DataType::Host(_), _) => Self::Typed(kind, value),
            (DataType::U32, Value::Int(it)) if it > i32::MAX.into() => Self::Typed(kind, value),
            _ => Self::Value(value),
        }
    }
}

/// A parameter or local variable. Its name is words, and no other in its procedure has them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Local {
    pub name: &'static str,
    pub kind: Kind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Place {
    Local(Local),
    Field(FieldId),
    Element(FieldId, Box<Expr>),
    Variable(VariableId),
    /// The data of the event that is being run.
    Data,
}

/// What each language provides in its own way.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Native {
    /// Gives zero and keeps its fault if it fails, unless one is kept already.
    Operation(Operation),
    /// An int operation without operands that always fails.
    WrongType,
    /// The fault that is kept, or none. After this, none is.
    TakeFault,
    /// The same, but it stays kept.
    KeptFault,
    /// Keeps a fault, unless one is kept already.
    KeepFault,
    // The language's own operators, on numbers for which they cannot fail.
    Plus,
    Minus,
    Times,
    /// Of floats.
    Quotient,
    /// Of ints. It rounds towards zero, or down.
    IntQuotient,
    /// Goes with `IntQuotient`.
    Remainder,
    // Of a number that is not negative.
    ShiftedLeft,
    ShiftedRight,
    /// A bit operation on ints that fit 32 bits with a sign.
    SmallBits(Operation),
    /// From one number to another. A float is rounded towards zero to give an int.
    Cast(DataType),
    /// A copy of what may hold a value of the host's type.
    Copy,
    /// Stores a message's parameters in their fields, and gives its event.
    Unpack,
    /// What `next timer` returns while no timer runs, and what it makes of milliseconds.
    NoTimer,
    Timer,
    /// Moves data out of a place, and leaves none there.
    Take,
    /// A reference to the data in a place.
    Borrow,
    /// Tells the subscribers that a step has ended.
    Publish,
    /// Calls the method `send` with an event.
    Send,
    /// What a method returns after a step without a fault.
    Success,
    /// The same, with the outcome.
    SuccessWith,
    /// Throws, or is what a method returns after a fault: the fault, the state.
    Failure,
    /// What a method returns after a fault: the fault, the state, the outcome.
    FailureWith,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Constant(Constant),
    Read(Place),
    Not(Box<Expr>),
    /// Of two or more.
    All(Vec<Expr>),
    Any(Vec<Expr>),
    /// Both sides are of the kind.
    Compare(Comparison, Kind, Box<[Expr; 2]>),
    /// The test, then the values for true and for false, which are of the kind.
    Conditional(Kind, Box<[Expr; 3]>),
    Native(Native, Vec<Expr>),
    /// No argument changes the machine.
    Call(ProcedureId, Vec<Expr>),
    /// A condition hook.
    Hook(Call),
    /// A declared hook. No argument calls a hook.
    Invoke(HookId, Vec<Expr>),
    /// An event with the values of its parameters.
    Message(EventId, Vec<Expr>),
    /// A part of a guard that is made of hooks alone, by its text.
    Labelled(String),
}

pub type Block = Vec<Stmt>;

#[derive(Clone, Debug, PartialEq)]
pub enum Stmt {
    /// The user's text, on one line.
    Comment(String),
    Declare(Local, Expr),
    Assign(Place, Expr),
    /// A call of a procedure or a native, whose result is dropped.
    Evaluate(Expr),
    /// Action hooks that follow each other in one label.
    Hooks(Vec<Call>),
    /// Tells the listener of a transition: its source, its target and its label.
    Notify(VertexId, VertexId, String),
    If(Expr, Block, Block),
    /// The arms, and what to do for any other value. No arm runs on into the next. If the arms
    /// have all values, and only then, the default is the same as the last arm.
    Switch(Kind, Expr, Vec<(Vec<Constant>, Block)>, Block),
    /// Counts the local up from zero to below the limit.
    For(Local, Expr, Block),
    /// Runs until something in it returns.
    Loop(Block),
    Return(Option<Expr>),
    /// Calls a step, and declares its result, if any, as the local `outcome`. The procedure
    /// `clean up` is called if a hook throws, and may be at the end of the method in any case.
    Guarded(Expr),
    /// Hands the host a snapshot of the variables and the persistent fields.
    Save,
    /// Loads those from the host's snapshot.
    Restore,
}

impl From<Constant> for Expr {
    fn from(constant: Constant) -> Self {
        Self::Constant(constant)
    }
}

impl Expr {
    pub fn operands(&self) -> &[Self] {
        match self {
            Self::Not(inner) | Self::Read(Place::Element(_, inner)) => std::slice::from_ref(inner),
            Self::All(parts)
            | Self::Any(parts)
            | Self::Native(_, parts)
            | Self::Call(_, parts)
            | Self::Invoke(_, parts)
            | Self::Message(_, parts) => parts,
            Self::Compare(_, _, sides) => &sides[..],
            Self::Conditional(_, parts) => &parts[..],
            Self::Constant(_) | Self::Read(_) | Self::Hook(_) | Self::Labelled(_) => &[],
        }
    }

    pub(super) fn operands_mut(&mut self) -> &mut [Self] {
        match self {
            Self::Not(inner) | Self::Read(Place::Element(_, inner)) => std::slice::from_mut(inner),
            Self::All(parts)
            | Self::Any(parts)
            | Self::Native(_, parts)
            | Self::Call(_, parts)
            | Self::Invoke(_, parts)
            | Self::Message(_, parts) => parts,
            Self::Compare(_, _, sides) => &mut sides[..],
            Self::Conditional(_, parts) => &mut parts[..],
            Self::Constant(_) | Self::Read(_) | Self::Hook(_) | Self::Labelled(_) => &mut [],
        }
    }

    pub fn is_hook(&self) -> bool {
        matches!(self, Self::Hook(_) | Self::Invoke(..) | Self::Labelled(_))
    }

    fn visit(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        self.operands().iter().for_each(|operand| operand.visit(visit));
    }
}

impl Stmt {
    /// The one expression that the statement itself has, not counting an index into an array.
    pub fn expression(&self) -> Option<&Expr> {
        match self {
            Self::Declare(_, it) | Self::Assign(_, it) | Self::Evaluate(it) | Self::If(it, ..) => {
                Some(it)
            }
            Self::Switch(_, it, ..) | Self::For(_, it, _) | Self::Guarded(it) => Some(it),
            Self::Return(result) => result.as_ref(),
            Self::Comment(_) | Self::Hooks(_) | Self::Notify(..) | Self::Loop(_) => None,
            Self::Save | Self::Restore => None,
        }
    }

    pub(super) fn expression_mut(&mut self) -> Option<&mut Expr> {
        match self {
            Self::Declare(_, it) | Self::Assign(_, it) | Self::Evaluate(it) | Self::If(it, ..) => {
                Some(it)
            }
            Self::Switch(_, it, ..) | Self::For(_, it, _) | Self::Guarded(it) => Some(it),
            Self::Return(result) => result.as_mut(),
            Self::Comment(_) | Self::Hooks(_) | Self::Notify(..) | Self::Loop(_) => None,
            Self::Save | Self::Restore => None,
        }
    }

    pub fn blocks(&self) -> Vec<&Block> {
        match self {
            Self::If(_, then, otherwise) => vec![then, otherwise],
            Self::Switch(_, _, arms, default) => {
                arms.iter().map(|arm| &arm.1).chain([default]).collect()
            }
            Self::For(_, _, body) | Self::Loop(body) => vec![body],
            _ => Vec::new(),
        }
    }

    pub(super) fn blocks_mut(&mut self) -> Vec<&mut Block> {
        match self {
            Self::If(_, then, otherwise) => vec![then, otherwise],
            Self::Switch(_, _, arms, default) => {
                arms.iter_mut().map(|arm| &mut arm.1).chain([default]).collect()
            }
            Self::For(_, _, body) | Self::Loop(body) => vec![body],
            _ => Vec::new(),
        }
    }

    /// Visits each statement of a block, and those inside them.
    pub fn visit(block: &[Self], visit: &mut impl FnMut(&Self)) {
        for statement in block {
            visit(statement);
            statement.blocks().into_iter().for_each(|inner| Self::visit(inner, visit));
        }
    }

    pub fn visit_expressions(block: &[Self], visit: &mut impl FnMut(&Expr)) {
        Self::visit(block, &mut |statement| {
            if let Self::Assign(Place::Element(_, index), _) = statement {
                index.visit(visit);
            }
            statement.expression().into_iter().for_each(|expression| expression.visit(visit));
        });
    }

    pub fn reads(block: &[Self], local: Local) -> bool {
        let mut reads = false;
        Self::visit_expressions(block, &mut |it| reads |= *it == Expr::Read(Place::Local(local)));
        reads
    }

    pub fn assigns(block: &[Self], local: Local) -> bool {
        let mut assigns = false;
        Self::visit(block, &mut |it| {
            assigns |= matches!(it, Self::Assign(Place::Local(it), _) if *it == local)
        });
        assigns
    }

    /// Whether the end of a block is never reached.
    pub fn returns(block: &[Self]) -> bool {
        match block.last() {
            Some(Self::Return(_) | Self::Loop(_)) => true,
            Some(last @ (Self::If(..) | Self::Switch(..))) => {
                last.blocks().into_iter().all(|it| Self::returns(it))
            }
            _ => false,
        }
    }
}
