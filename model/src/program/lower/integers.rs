//! Arithmetic on ints whose ranges are known. It uses the language's own operators wherever those
//! cannot fail, and else the checked operations on 64 bits.

use super::arithmetic::{is, with_sign_of};
use super::terms::{get, give, minus, native, remainder, when};
use super::values::Lowered;
use super::{Head, Lowering};
use crate::chart::DataType;
use crate::expression::Comparison::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual};
use crate::expression::{Fault, Operation, Range, Value};
use crate::program::{Block, Constant, Expr, Kind, Local, Native, Numbers};

/// A power up to this exponent is written as a product.
const MAX_FACTORS: i64 = 8;
/// The ints that a float holds exactly.
const EXACT_IN_FLOATS: Range = Range::new(-(1 << 53), 1 << 53);

fn int(value: i64) -> Expr {
    Constant::Value(Value::Int(value)).into()
}

fn constant(operand: &Lowered) -> Option<i64> {
    if let Some(Value::Int(value)) = operand.literal() { Some(value) } else { None }
}

/// The greatest count by which a type can be shifted.
fn last_bit(kind: DataType) -> i128 {
    if kind == DataType::I64 { 63 } else { 31 }
}

impl Lowering<'_> {
    pub(super) fn on_ints(&mut self, operation: Operation, operands: &[Lowered]) -> Lowered {
        let (left, right) = (&operands[0], &operands[operands.len() - 1]);
        let literals: Option<Vec<Value>> = operands.iter().map(Lowered::literal).collect();
        if let Some(Ok(value)) = literals.map(|it| operation.apply(&it)) {
            return self.literal(value);
        }
        let range = operation.range(left.range, right.range);
        let both = left.range.with(right.range);
        self.program.outgrows_floats |=
            both.is_within(EXACT_IN_FLOATS) && !range.is_within(EXACT_IN_FLOATS);
        let narrow = match operation {
            Operation::Fit(least, most) => return self.fit(left, Range::new(least, most)),
            Operation::FloorDivide | Operation::Modulo => {
                return self.divide(operation, left, right);
            }
            Operation::Absolute if left.range.least >= 0 => return left.clone(),
            _ if !range.is_within(Range::FULL) => None,
            _ => {
                let kind = self.width(both.with(range));
                self.unchecked(operation, kind, left, right).map(|it| Lowered::new(it, kind))
            }
        };
        narrow.map(|it| it.within(range)).unwrap_or_else(|| {
            let wide = operands.iter().map(|it| it.to(DataType::I64)).collect();
            let checked = Lowered::new(self.operation(operation, wide), DataType::I64);
            checked.within(range.cut_to(Range::FULL)).failing()
        })
    }

    /// An operation that does not overflow `kind`. `None` if it can fail in another way.
    fn unchecked(
        &mut self,
        operation: Operation,
        kind: DataType,
        left: &Lowered,
        right: &Lowered,
    ) -> Option<Expr> {
        let both = vec![left.to(kind), right.to(kind)];
        let can_shift =
            left.range.least >= 0 && right.range.least >= 0 && right.range.most <= last_bit(kind);
        let shift = |how| {
            let value = if left.literal().is_some() {
                self.typed(left.to(kind), kind)
            } else {
                left.to(kind)
            };
            native(how, [value, right.to(kind)])
        };
        Some(match (operation, constant(right)) {
            (Operation::Add, _) => Expr::Native(Native::Plus, both),
            (Operation::Subtract, _) => Expr::Native(Native::Minus, both),
            (Operation::Multiply, _) => Expr::Native(Native::Times, both),
            (Operation::BitAnd | Operation::BitOr | Operation::BitXor, _) => {
                let is_small = DataType::I32
                    .int_range()
                    .is_some_and(|it| left.range.with(right.range).is_within(it));
                let cuts = self.options.conventions.numbers == Numbers::Floats && is_small;
                Expr::Native(
                    if cuts { Native::SmallBits(operation) } else { Native::Operation(operation) },
                    both,
                )
            }
            (Operation::Minimum | Operation::Maximum, _) => self.extreme(operation, kind, both),
            (Operation::Absolute, _) => self.magnitude(kind, left.to(kind)),
            (Operation::ShiftLeft, _) if can_shift => shift(Native::ShiftedLeft),
            (Operation::ShiftRight, _) if can_shift => shift(Native::ShiftedRight),
            (Operation::ShiftLeft, Some(count @ 0..)) if i128::from(count) < last_bit(kind) => {
                native(Native::Times, [left.to(kind), int(1 << count)])
            }
            (Operation::ShiftRight, Some(count @ 0..)) if left.range.least < 0 => {
                self.halved(kind, left.to(kind), count.min(last_bit(kind) as i64))
            }
            (Operation::Power, Some(count @ 1..=MAX_FACTORS)) => {
                self.function(&format!("power {count} of"), kind, [left.to(kind)], |_, [value]| {
                    let times = |product, _| native(Native::Times, [product, get(value)]);
                    vec![give((1..count).fold(get(value), times))]
                })
            }
            _ => return None,
        })
    }

    /// A call of a procedure whose one or two parameters and whose result have one type.
    pub(super) fn function<const N: usize>(
        &mut self,
        words: &str,
        kind: DataType,
        arguments: [Expr; N],
        body: impl FnOnce(&mut Self, [Local; N]) -> Block,
    ) -> Expr {
        let names = if N == 1 { ["value"; 2] } else { ["left", "right"] };
        let parameters =
            std::array::from_fn(|it| Local { name: names[it], kind: Kind::Value(kind) });
        let (words, result) =
            (&format!("{words} {}", self.chart.type_name(kind)), Some(Kind::Value(kind)));
        let head =
            Head { words, parameters: &parameters, result, is_pure: true, ..Head::default() };
        Expr::Call(self.procedure(head, |this| body(this, parameters)), arguments.into())
    }

    /// The same value, of which a compiler knows nothing but its type.
    pub(super) fn opaque(&mut self, value: &Lowered, kind: DataType) -> Expr {
        self.function("same", kind, [value.to(kind)], |_, [value]| vec![give(get(value))])
    }

    pub(super) fn extreme(
        &mut self,
        operation: Operation,
        kind: DataType,
        both: Vec<Expr>,
    ) -> Expr {
        if self.options.conventions.has_checked_arithmetic && kind.int_range().is_some() {
            return Expr::Native(Native::Operation(operation), both);
        }
        let (words, wins) =
            if operation == Operation::Minimum { ("minimum", Less) } else { ("maximum", Greater) };
        self.function(words, kind, [both[0].clone(), both[1].clone()], |_, [left, right]| {
            vec![when(is(left, wins, get(right)), vec![give(get(left))]), give(get(right))]
        })
    }

    pub(super) fn magnitude(&mut self, kind: DataType, value: Expr) -> Expr {
        self.function("magnitude", kind, [value], |_, [value]| {
            let zero = || Expr::from(value.kind.zero());
            vec![
                when(is(value, Less, zero()), vec![give(minus(zero(), get(value)))]),
                give(get(value)),
            ]
        })
    }

    /// Shifts right a value that may be negative, which C leaves to the compiler.
    fn halved(&mut self, kind: DataType, value: Expr, count: i64) -> Expr {
        self.function(&format!("shift right {count} of"), kind, [value], |_, [value]| {
            let shifted = |it| native(Native::ShiftedRight, [it, int(count)]);
            let inverted = |it| minus(int(-1), it);
            let if_negative = give(inverted(shifted(inverted(get(value)))));
            vec![when(is(value, Less, int(0)), vec![if_negative]), give(shifted(get(value)))]
        })
    }

    fn divide(&mut self, operation: Operation, left: &Lowered, right: &Lowered) -> Lowered {
        let is_modulo = operation == Operation::Modulo;
        let is_plain = left.range.least >= 0 && right.range.least >= 0;
        if let Some(divisor @ 1..) = constant(right).filter(|it| it.count_ones() == 1 && !is_plain)
        {
            let (instead, operand) = match is_modulo {
                true => (Operation::BitAnd, divisor - 1),
                false => (Operation::ShiftRight, divisor.ilog2().into()),
            };
            return self.on_ints(instead, &[left.clone(), self.literal(Value::Int(operand))]);
        }
        let quotients = Operation::FloorDivide.range(left.range, right.range);
        let kind = self.width(left.range.with(right.range).with(quotients));
        let (mut divisor, mut range) = (right.to(kind), operation.range(left.range, right.range));
        if right.range.has(0) {
            divisor = self.function("divisor", kind, [divisor], |this, [value]| {
                let refuse = vec![this.keep_fault(Fault::DivisionByZero), give(int(1))];
                vec![when(is(value, Equal, int(0)), refuse), give(get(value))]
            });
            range = range.with(operation.range(left.range, Range::only(1)));
        }
        let (both, overflows) = ([left.to(kind), divisor], !quotients.is_within(Range::FULL));
        let expr = match (is_plain, is_modulo) {
            (true, true) => native(Native::Remainder, both),
            (true, false) => native(Native::IntQuotient, both),
            (false, _) => self.rounding_down(is_modulo, overflows, kind, both),
        };
        let result = Lowered::new(expr, kind).within(range.cut_to(Range::FULL));
        if right.range.has(0) || overflows && !is_modulo { result.failing() } else { result }
    }

    /// With `overflows`, the least int may be divided by -1, which no language's operator survives.
    fn rounding_down(
        &mut self,
        is_modulo: bool,
        overflows: bool,
        kind: DataType,
        both: [Expr; 2],
    ) -> Expr {
        let words = if is_modulo { "modulo" } else { "quotient" };
        let words = if overflows { format!("any {words}") } else { words.to_owned() };
        self.function(&words, kind, both, |this, [left, right]| {
            let mut block = Block::new();
            if overflows {
                let negated =
                    |this: &mut Self| this.operation(Operation::Subtract, vec![int(0), get(left)]);
                let result = if is_modulo { int(0) } else { negated(this) };
                block.push(when(is(right, Equal, int(-1)), vec![give(result)]));
            }
            let rest = remainder(get(left), get(right));
            let quotient = native(Native::IntQuotient, [get(left), get(right)]);
            block.extend(match is_modulo {
                true => with_sign_of(right, rest, None),
                false => {
                    with_sign_of(right, rest, Some([minus(quotient.clone(), int(1)), quotient]))
                }
            });
            block
        })
    }

    /// Fails unless the value lies in the range. Only an end that it can pass is tested.
    pub(super) fn fit(&mut self, value: &Lowered, range: Range) -> Lowered {
        if value.range.is_within(range) {
            return value.clone();
        }
        let declared = DataType::BUILT_IN.iter().find(|it| it.1.int_range() == Some(range));
        let kind = declared.map_or(self.width(range), |it| self.options.held(it.1));
        let parameter = Local { name: "value", kind: Kind::Value(value.kind) };
        let ends = [
            (value.range.least, GreaterOrEqual, range.least),
            (value.range.most, LessOrEqual, range.most),
        ];
        let tests = ends
            .into_iter()
            .filter(|it| !range.has(it.0) && (it.0 < it.2) == (it.1 == GreaterOrEqual));
        let tests = tests.map(|(_, comparison, end)| {
            is(parameter, comparison, Constant::of(value.kind, Value::Int(end as i64)).into())
        });
        let fitting = give(Lowered::new(get(parameter), value.kind).to(kind));
        let body = vec![
            when(super::terms::all(tests.collect()), vec![fitting]),
            self.keep_fault(Fault::Overflow),
            give(int(0)),
        ];
        let words = &format!("fit {}", declared.map_or("delay", |it| it.0));
        let result = Some(Kind::Value(kind));
        let head =
            Head { words, parameters: &[parameter], result, is_pure: true, ..Head::default() };
        let call = Expr::Call(self.helper(head, body), vec![value.to(value.kind)]);
        Lowered::new(call, kind).within(value.range.cut_to(range)).made_of([value]).failing()
    }
}
