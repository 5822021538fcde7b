//! Shorthand constructors for the expressions and statements of a program.

use crate::chart::{DataType, VertexId};
use crate::expression::{Comparison, Fault, Value};
use crate::program::{Block, Constant, Expr, Kind, Local, Native, Place, ProcedureId, Stmt};
use crate::simulator::EventOutcome;

pub(super) const EVENT: Local = Local { name: "event", kind: Kind::Event };
pub(super) const OUTCOME: Local = Local { name: "outcome", kind: Kind::Outcome };
pub(super) const DATA: Local = Local { name: "data", kind: Kind::Data };
pub(super) const CAUSE: Local = Local { name: "cause", kind: Kind::Fault };
pub(super) const MILLISECONDS: Local = Local { name: "milliseconds", kind: Kind::Milliseconds };
pub(super) const INDEX: Local = Local { name: "index", kind: Kind::Index };

pub(super) fn state(id: VertexId) -> Expr {
    Constant::State(id).into()
}

pub(super) fn no_state() -> Expr {
    state(VertexId::ROOT)
}

pub(super) fn count(count: usize) -> Expr {
    Constant::Count(count).into()
}

pub(super) fn truth(value: bool) -> Expr {
    Constant::Value(Value::Bool(value)).into()
}

pub(super) fn outcome(outcome: EventOutcome) -> Expr {
    Constant::Outcome(outcome).into()
}

pub(super) fn get(local: Local) -> Expr {
    Expr::Read(Place::Local(local))
}

pub(super) fn set(local: Local, value: Expr) -> Stmt {
    Stmt::Assign(Place::Local(local), value)
}

pub(super) fn read(place: &Place) -> Expr {
    Expr::Read(place.clone())
}

pub(super) fn store(place: &Place, value: Expr) -> Stmt {
    Stmt::Assign(place.clone(), value)
}

pub(super) fn give(result: Expr) -> Stmt {
    Stmt::Return(Some(result))
}

pub(super) fn when(test: Expr, then: Block) -> Stmt {
    Stmt::If(test, then, Vec::new())
}

pub(super) fn not(test: Expr) -> Expr {
    Expr::Not(Box::new(test))
}

pub(super) fn compare(kind: Kind, left: Expr, comparison: Comparison, right: Expr) -> Expr {
    Expr::Compare(comparison, kind, Box::new([left, right]))
}

pub(super) fn plus(left: Expr, right: Expr) -> Expr {
    Expr::Native(Native::Plus, vec![left, right])
}

pub(super) fn minus(left: Expr, right: Expr) -> Expr {
    Expr::Native(Native::Minus, vec![left, right])
}

/// True without any part.
pub(super) fn all(mut parts: Vec<Expr>) -> Expr {
    parts.retain(|part| *part != truth(true));
    if parts.len() > 1 { Expr::All(parts) } else { parts.pop().unwrap_or(truth(true)) }
}

pub(super) fn call(id: ProcedureId, arguments: Vec<Expr>) -> Stmt {
    Stmt::Evaluate(Expr::Call(id, arguments))
}

pub(super) fn fault(fault: Fault) -> Expr {
    Constant::Fault(Some(fault)).into()
}

pub(super) fn no_fault() -> Expr {
    Constant::Fault(None).into()
}

pub(super) fn no_data() -> Expr {
    Constant::NoData.into()
}

pub(super) fn remainder(left: Expr, right: Expr) -> Expr {
    Expr::Native(Native::Remainder, vec![left, right])
}

pub(super) fn native<const N: usize>(native: Native, operands: [Expr; N]) -> Expr {
    Expr::Native(native, operands.into())
}

pub(super) fn cast(value: Expr, kind: DataType) -> Expr {
    native(Native::Cast(kind), [value])
}
