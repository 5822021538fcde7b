//! The values that an int expression can have.

use super::{Comparison, Expression, Operation, Value};
use crate::chart::{DataType, VariableId};

/// From the least value to the most, both included. It may be wider than the values that occur.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range {
    pub least: i128,
    pub most: i128,
}

impl Range {
    /// All that an int can be.
    pub const FULL: Self = Self::new(i64::MIN, i64::MAX);
    /// Stands for a result that may be too large to work out.
    const BEYOND: Self = Self { least: i128::MIN, most: i128::MAX };

    pub const fn new(least: i64, most: i64) -> Self {
        Self { least: least as i128, most: most as i128 }
    }

    pub const fn only(value: i64) -> Self {
        Self::new(value, value)
    }

    fn around(values: impl IntoIterator<Item = i128>) -> Self {
        let all = values.into_iter().map(|it| Self { least: it, most: it });
        all.reduce(Self::with).unwrap_or(Self::only(0))
    }

    pub fn has(self, value: i128) -> bool {
        (self.least..=self.most).contains(&value)
    }

    pub fn is_within(self, outer: Self) -> bool {
        outer.has(self.least) && outer.has(self.most)
    }

    /// The smallest that has both.
    pub fn with(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }

    /// The part within `outer`, or the nearest value of that if there is none.
    pub fn cut_to(self, outer: Self) -> Self {
        let cut = |it: i128| it.clamp(outer.least, outer.most);
        Self { least: cut(self.least), most: cut(self.most) }
    }

    /// The answer, if it is the same for all values.
    pub fn compare(self, comparison: Comparison, other: Self) -> Option<bool> {
        let possible = [
            (self.least < other.most, -1),
            (self.least <= other.most && other.least <= self.most, 0),
            (self.most > other.least, 1),
        ];
        let holds = |&(_, sign): &(bool, i64)| comparison.holds(Value::Int(sign), Value::Int(0));
        let mut answers = possible.iter().filter(|it| it.0).map(holds);
        let first = answers.next()?;
        answers.all(|it| it == first).then_some(first)
    }

    /// The part for which a comparison with some value of `other` holds.
    pub fn satisfying(self, comparison: Comparison, other: Self) -> Self {
        let is_excluded = |end: i128| i128::from(other.least == end && other.most == end);
        let (least, most) = match comparison {
            Comparison::Less => (self.least, other.most - 1),
            Comparison::LessOrEqual => (self.least, other.most),
            Comparison::Greater => (other.least + 1, self.most),
            Comparison::GreaterOrEqual => (other.least, self.most),
            Comparison::Equal => (other.least, other.most),
            Comparison::NotEqual => {
                (self.least + is_excluded(self.least), self.most - is_excluded(self.most))
            }
        };
        Self { least, most: most.max(least) }.cut_to(self)
    }

    /// The smallest range of a whole number of bits that has both.
    fn bits_of(self, other: Self) -> Self {
        let Self { least, most } = self.with(other);
        let limit = (most.max(!least).max(0).cast_unsigned() + 1).next_power_of_two().cast_signed();
        Self { least: if least < 0 { -limit } else { 0 }, most: limit - 1 }
    }
}

impl Operation {
    /// The results of an operation from ints to an int, before it is checked for overflow. The
    /// operands are within [`Range::FULL`], and the second of a single one is ignored.
    pub fn range(self, left: Range, right: Range) -> Range {
        let corners = |rights: &[i128], apply: fn(i128, i128) -> i128| {
            Range::around(
                rights.iter().flat_map(|&it| [apply(left.least, it), apply(left.most, it)]),
            )
        };
        let ends = [right.least, right.most];
        let counts = ends.map(|it| it.clamp(0, 64));
        match self {
            Self::Add => corners(&ends, |left, right| left + right),
            Self::Subtract => corners(&ends, |left, right| left - right),
            Self::Multiply => corners(&ends, |left, right| left * right),
            Self::Minimum => corners(&ends, i128::min),
            Self::Maximum => corners(&ends, i128::max),
            Self::FloorDivide => {
                let mut divisors = vec![right.least, -1, 1, right.most];
                divisors.retain(|&it| it != 0 && right.has(it));
                corners(&divisors, super::evaluate::floor_divide)
            }
            Self::Modulo if left.least >= 0 && right.least >= 0 => {
                Range { least: 0, most: left.most.min(right.most - 1).max(0) }
            }
            Self::Modulo => {
                Range { least: (right.least + 1).min(0), most: (right.most - 1).max(0) }
            }
            Self::ShiftLeft => corners(&counts, |value, count| value << count),
            Self::ShiftRight => corners(&counts, |value, count| value >> count),
            Self::Absolute => {
                let nearest = 0.clamp(left.least, left.most);
                Range::around([left.least, left.most, nearest].map(i128::abs))
            }
            Self::Power => {
                let base = left.least.abs().max(left.most.abs()).max(1);
                let most = base.checked_pow(counts[1] as u32);
                let range =
                    |most: i128| Range { least: if left.least < 0 { -most } else { 0 }, most };
                most.map_or(Range::BEYOND, range)
            }
            Self::BitAnd if left.least >= 0 || right.least >= 0 => {
                let limits = [left, right].into_iter().filter(|it| it.least >= 0);
                Range { least: 0, most: limits.map(|it| it.most).min().unwrap_or(0) }
            }
            Self::BitAnd | Self::BitOr | Self::BitXor => left.bits_of(right),
            Self::Fit(least, most) => left.cut_to(Range::new(least, most)),
            Self::Sign => Range::new(-1, 1),
            _ => Range::FULL,
        }
    }
}

/// What is known of the ints that an expression reads.
pub trait Ranges {
    fn of_variable(&self, id: VariableId) -> Range;
    fn of_type(&self, kind: DataType) -> Range;
}

impl Expression {
    /// The values of an int or an enum, where working it out does not fail.
    pub fn range(&self, known: &dyn Ranges) -> Range {
        match self {
            Self::Literal(Value::Int(value)) => Range::only(*value),
            Self::Variable(id) => known.of_variable(*id),
            Self::Ask(_, kind, _) => known.of_type(*kind),
            Self::Conditional(_, parts) => parts[1].range(known).with(parts[2].range(known)),
            Self::Apply(operation, operands) => {
                let left = operands[0].range(known);
                let right = operands.get(1).map_or(left, |it| it.range(known));
                operation.range(left, right).cut_to(Range::FULL)
            }
            _ => Range::FULL,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::Operation::*;
    use super::*;

    /// A range with a value in it.
    fn sample() -> impl Strategy<Value = (Range, i64)> {
        let number = prop_oneof![-4..70_i64, -70_000..70_000_i64, any::<i64>(), Just(i64::MIN)];
        [number.clone(), number.clone(), number].prop_map(|mut it| {
            it.sort_unstable();
            (Range::new(it[0], it[2]), it[1])
        })
    }

    proptest! {
        #![proptest_config(crate::sketch::seeded(4000))]

        #[test]
        fn every_result_is_in_the_range((left, one) in sample(), (right, other) in sample()) {
            let values = [Value::Int(one), Value::Int(other)];
            let binary = [
                Add, Subtract, Multiply, Minimum, Maximum, FloorDivide, Modulo, ShiftLeft,
                ShiftRight, BitAnd, BitOr, BitXor, Power,
            ];
            for operation in binary.into_iter().filter(|&it| it != Power || other >= 0) {
                let range = operation.range(left, right);
                match operation.apply(&values) {
                    Ok(Value::Int(it)) => prop_assert!(range.has(it.into()), "{operation:?}"),
                    Err(crate::expression::Fault::Overflow) => {
                        prop_assert!(!range.is_within(Range::FULL), "{operation:?}");
                    }
                    _ => {}
                }
            }
            prop_assert!(Absolute.range(left, left).has(i128::from(one).abs()));
            for comparison in Comparison::ALL {
                let holds = comparison.holds(values[0], values[1]);
                prop_assert!(left.compare(comparison, right).is_none_or(|it| it == holds));
                prop_assert!(!holds || left.satisfying(comparison, right).has(one.into()));
            }
        }
    }
}
