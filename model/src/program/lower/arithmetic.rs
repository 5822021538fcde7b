//! Checked arithmetic on 64 bits, for the languages whose 64-bit integers overflow silently.
//!
//! An operation that fails stores its fault in a field and returns zero. The enclosing statement
//! then picks up the fault.

use super::terms::{
    CAUSE, cast, compare, fault, get, give, minus, no_fault, not, plus, read, remainder, set,
    store, when,
};
use super::{Head, Lowering};
use crate::chart::DataType;
use crate::expression::Comparison::{
    self, Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual,
};
use crate::expression::{Fault, Operation, Value};
use crate::program::{Block, Constant, Expr, Kind, Local, Native, Place, Stmt};

const INT: Kind = Kind::Value(DataType::I64);
const FLOAT: Kind = Kind::Value(DataType::F64);

const LEFT: Local = Local { name: "left", kind: INT };
const RIGHT: Local = Local { name: "right", kind: INT };
const VALUE: Local = Local { name: "value", kind: INT };
const COUNT: Local = Local { name: "count", kind: INT };
const FLOAT_LEFT: Local = Local { kind: FLOAT, ..LEFT };
const FLOAT_RIGHT: Local = Local { kind: FLOAT, ..RIGHT };
const FLOAT_VALUE: Local = Local { kind: FLOAT, ..VALUE };

/// The words for an operation's procedure, its parameters, and what writes its body.
type Recipe = (&'static str, &'static [Local], fn(&mut Lowering<'_>) -> Block);

/// `None` for an operation that every language has.
fn recipe(operation: Operation) -> Option<Recipe> {
    const INTS: &[Local] = &[LEFT, RIGHT];
    const FLOATS: &[Local] = &[FLOAT_LEFT, FLOAT_RIGHT];
    Some(match operation {
        Operation::Add => ("add", INTS, add),
        Operation::Subtract => ("subtract", INTS, subtract),
        Operation::Multiply => ("multiply", INTS, multiply),
        Operation::Power => ("power", &[VALUE, COUNT], power),
        Operation::Absolute => ("absolute", &[VALUE], absolute),
        Operation::ShiftLeft => ("shift left", &[VALUE, COUNT], shift_left),
        Operation::ShiftRight => ("shift right", &[VALUE, COUNT], shift_right),
        Operation::Whole => ("whole", &[FLOAT_VALUE], whole),
        // `sign` and `finite` are taken in C's library.
        Operation::Sign => ("sign of", &[FLOAT_VALUE], |_| sign()),
        Operation::Finite => ("require finite", &[FLOAT_VALUE], finite),
        Operation::Divide => ("divide", FLOATS, divide),
        Operation::FloatModulo => ("float modulo", FLOATS, float_modulo),
        _ => return None,
    })
}

impl Lowering<'_> {
    pub(super) fn operation(&mut self, operation: Operation, operands: Vec<Expr>) -> Expr {
        let is_left_to_language = self.options.conventions.has_checked_arithmetic;
        let Some((words, parameters, body)) = recipe(operation).filter(|_| !is_left_to_language)
        else {
            return Expr::Native(Native::Operation(operation), operands);
        };
        let result = Some(Kind::Value(operation.result().into()));
        let head = Head { words, parameters, result, ..Head::default() };
        Expr::Call(self.procedure(head, body), operands)
    }

    pub(super) fn wrong_type(&mut self) -> Expr {
        if self.options.conventions.has_checked_arithmetic {
            return Expr::Native(Native::WrongType, Vec::new());
        }
        self.failed(Fault::WrongType)
    }

    pub(super) fn take_fault(&mut self) -> Expr {
        if self.options.conventions.has_checked_arithmetic {
            return Expr::Native(Native::TakeFault, Vec::new());
        }
        let head = Head { words: "take fault", result: Some(Kind::Fault), ..Head::default() };
        let take = self.procedure(head, |this| {
            let kept = this.kept_fault();
            vec![Stmt::Declare(CAUSE, read(&kept)), store(&kept, no_fault()), give(get(CAUSE))]
        });
        Expr::Call(take, Vec::new())
    }

    /// The fault that the expression has had so far, or none.
    pub(super) fn kept_fault_value(&mut self) -> Expr {
        if self.options.conventions.has_checked_arithmetic {
            return Expr::Native(Native::KeptFault, Vec::new());
        }
        read(&self.kept_fault())
    }

    pub(super) fn keep_fault(&mut self, cause: Fault) -> Stmt {
        Stmt::Evaluate(match self.options.conventions.has_checked_arithmetic {
            true => Expr::Native(Native::KeepFault, vec![fault(cause)]),
            false => self.failed(cause),
        })
    }

    fn kept_fault(&mut self) -> Place {
        self.scratch("fault", Kind::Fault)
    }

    /// The int zero, after keeping a fault.
    fn failed(&mut self, cause: Fault) -> Expr {
        let head = Head {
            words: "failed",
            parameters: &[CAUSE],
            result: Some(INT),
            comment: "Keeps the first fault of an expression, which goes on with zero.",
            ..Head::default()
        };
        let failed = self.procedure(head, |this| {
            let kept = this.kept_fault();
            let is_first = compare(Kind::Fault, read(&kept), Equal, no_fault());
            vec![when(is_first, vec![store(&kept, get(CAUSE))]), give(int(0))]
        });
        Expr::Call(failed, vec![fault(cause)])
    }

    /// Returns from a procedure that gives an int.
    fn fail_if(&mut self, test: Expr, cause: Fault) -> Stmt {
        when(test, vec![give(self.failed(cause))])
    }

    /// Returns from one that gives a float.
    fn fail_as_float_if(&mut self, test: Expr, cause: Fault) -> Stmt {
        when(test, vec![give(to_float(self.failed(cause)))])
    }
}

fn int(value: i64) -> Expr {
    Constant::Value(Value::Int(value)).into()
}

fn float(value: f64) -> Expr {
    Constant::Value(Value::Float(value)).into()
}

pub(super) fn is(local: Local, comparison: Comparison, other: Expr) -> Expr {
    compare(local.kind, get(local), comparison, other)
}

fn compared_to_zero(local: Local, comparison: Comparison) -> Expr {
    is(local, comparison, local.kind.zero().into())
}

fn quotient(left: Expr, right: Expr) -> Expr {
    Expr::Native(Native::IntQuotient, vec![left, right])
}

fn to_int(value: Expr) -> Expr {
    cast(value, DataType::I64)
}

fn to_float(value: Expr) -> Expr {
    cast(value, DataType::F64)
}

/// `undo` is the inverse of `apply`, and `grows` how `right` compares to zero when the result is
/// greater than `left`.
fn sum(
    this: &mut Lowering<'_>,
    [apply, undo]: [fn(Expr, Expr) -> Expr; 2],
    [grows, shrinks]: [Comparison; 2],
) -> Block {
    let passes = |direction, comparison, limit| {
        let is_too_near = is(LEFT, comparison, undo(int(limit), get(RIGHT)));
        Expr::All(vec![compared_to_zero(RIGHT, direction), is_too_near])
    };
    let overflows =
        Expr::Any(vec![passes(grows, Greater, i64::MAX), passes(shrinks, Less, i64::MIN)]);
    vec![this.fail_if(overflows, Fault::Overflow), give(apply(get(LEFT), get(RIGHT)))]
}

fn add(this: &mut Lowering<'_>) -> Block {
    sum(this, [plus, minus], [Greater, Less])
}

fn subtract(this: &mut Lowering<'_>) -> Block {
    sum(this, [minus, plus], [Less, Greater])
}

/// One test for each pair of signs. None of them divides the least int by -1.
fn multiply(this: &mut Lowering<'_>) -> Block {
    let cases = [
        (Greater, Greater, is(LEFT, Greater, quotient(int(i64::MAX), get(RIGHT)))),
        (Greater, Less, is(RIGHT, Less, quotient(int(i64::MIN), get(LEFT)))),
        (Less, Greater, is(LEFT, Less, quotient(int(i64::MIN), get(RIGHT)))),
        (Less, Less, is(RIGHT, Less, quotient(int(i64::MAX), get(LEFT)))),
    ];
    let mut block = Block::from(cases.map(|(left, right, is_too_large)| {
        let parts =
            vec![compared_to_zero(LEFT, left), compared_to_zero(RIGHT, right), is_too_large];
        this.fail_if(Expr::All(parts), Fault::Overflow)
    }));
    block.push(give(Expr::Native(Native::Times, vec![get(LEFT), get(RIGHT)])));
    block
}

/// Takes a remainder that may have the sign of the dividend, and returns that with the sign of the
/// divisor. With `results`, it returns the first if the two differ, and else the second.
pub(super) fn with_sign_of(divisor: Local, value: Expr, results: Option<[Expr; 2]>) -> Block {
    let rest = Local { name: "rest", ..divisor };
    let signs_differ = compare(
        Kind::BOOL,
        compared_to_zero(rest, Less),
        NotEqual,
        compared_to_zero(divisor, Less),
    );
    let is_wrong = Expr::All(vec![compared_to_zero(rest, NotEqual), signs_differ]);
    let [mended, same] = results.unwrap_or([plus(get(rest), get(divisor)), get(rest)]);
    vec![Stmt::Declare(rest, value), when(is_wrong, vec![give(mended)]), give(same)]
}

fn float_modulo(this: &mut Lowering<'_>) -> Block {
    let check = this.fail_as_float_if(compared_to_zero(FLOAT_RIGHT, Equal), Fault::DivisionByZero);
    let rest = this.operation(Operation::Math("fmod"), vec![get(FLOAT_LEFT), get(FLOAT_RIGHT)]);
    [vec![check], with_sign_of(FLOAT_RIGHT, rest, None)].concat()
}

/// Multiplies a local `count` times, and returns it. At zero it can stop early.
fn multiply_repeatedly(this: &mut Lowering<'_>, product: Local, factor: Expr) -> Stmt {
    let is_done =
        Expr::Any(vec![compared_to_zero(COUNT, LessOrEqual), compared_to_zero(product, Equal)]);
    Stmt::Loop(vec![
        when(is_done, vec![give(get(product))]),
        set(product, this.operation(Operation::Multiply, vec![get(product), factor])),
        set(COUNT, minus(get(COUNT), int(1))),
    ])
}

fn power(this: &mut Lowering<'_>) -> Block {
    let result = Local { name: "result", kind: INT };
    // Only the powers of 0, 1 and -1 get that far, and they depend only on the last bit.
    let shorter = set(COUNT, plus(int(64), remainder(get(COUNT), int(2))));
    vec![
        when(is(COUNT, Greater, int(64)), vec![shorter]),
        Stmt::Declare(result, to_int(int(1))),
        multiply_repeatedly(this, result, get(VALUE)),
    ]
}

fn absolute(this: &mut Lowering<'_>) -> Block {
    vec![
        this.fail_if(is(VALUE, Equal, int(i64::MIN)), Fault::Overflow),
        when(compared_to_zero(VALUE, Less), vec![give(minus(int(0), get(VALUE)))]),
        give(get(VALUE)),
    ]
}

fn shift_left(this: &mut Lowering<'_>) -> Block {
    let check = this.fail_if(compared_to_zero(COUNT, Less), Fault::OutOfRange);
    vec![check, multiply_repeatedly(this, VALUE, int(2))]
}

fn shift_right(this: &mut Lowering<'_>) -> Block {
    let shifted = |value| Expr::Native(Native::ShiftedRight, vec![value, get(COUNT)]);
    let inverted = |value| minus(int(-1), value);
    vec![
        this.fail_if(compared_to_zero(COUNT, Less), Fault::OutOfRange),
        when(is(COUNT, Greater, int(63)), vec![set(COUNT, int(63))]),
        when(compared_to_zero(VALUE, Less), vec![give(inverted(shifted(inverted(get(VALUE)))))]),
        give(shifted(get(VALUE))),
    ]
}

fn whole(this: &mut Lowering<'_>) -> Block {
    let least = i64::MIN as f64;
    let fits = Expr::All(vec![
        is(FLOAT_VALUE, GreaterOrEqual, float(least)),
        is(FLOAT_VALUE, Less, float(-least)),
    ]);
    let cut = to_int(get(FLOAT_VALUE));
    vec![
        this.fail_if(not(fits), Fault::Overflow),
        this.fail_if(is(FLOAT_VALUE, NotEqual, to_float(cut.clone())), Fault::NotWhole),
        give(cut),
    ]
}

fn sign() -> Block {
    vec![
        when(compared_to_zero(FLOAT_VALUE, Greater), vec![give(int(1))]),
        when(compared_to_zero(FLOAT_VALUE, Less), vec![give(int(-1))]),
        give(int(0)),
    ]
}

fn finite(this: &mut Lowering<'_>) -> Block {
    let difference = minus(get(FLOAT_VALUE), get(FLOAT_VALUE));
    vec![
        Stmt::Comment("Only a finite number less itself is zero.".to_owned()),
        this.fail_as_float_if(compare(FLOAT, difference, NotEqual, float(0.0)), Fault::OutOfRange),
        give(get(FLOAT_VALUE)),
    ]
}

fn divide(this: &mut Lowering<'_>) -> Block {
    vec![
        this.fail_as_float_if(compared_to_zero(FLOAT_RIGHT, Equal), Fault::DivisionByZero),
        give(Expr::Native(Native::Quotient, vec![get(FLOAT_LEFT), get(FLOAT_RIGHT)])),
    ]
}
