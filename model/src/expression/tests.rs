use super::*;

/// Declares `n`, an int that is 7, and `x`, a float that is 2.5.
struct Two;

impl Names for Two {
    fn value(&self, name: &str, _: Option<DataType>) -> Option<Result<Typed, Unfit>> {
        let index = ["n", "x"].iter().position(|it| *it == name)?;
        let kind = [DataType::I64, DataType::F64][index];
        Some(Ok((Expression::Variable(VariableId::new(index)), kind)))
    }

    fn state(&self, _: &str) -> Option<VertexId> {
        None
    }
}

impl World for Two {
    fn variable(&self, id: VariableId) -> Value {
        [Value::Int(7), Value::Float(2.5)][id.index()]
    }

    fn holds(&self, _: &Call) -> bool {
        false
    }

    fn is_active(&self, _: VertexId) -> bool {
        false
    }
}

#[track_caller]
fn is(text: &str, expected: &str) {
    let result = match syntax::parse(text).map(|syntax| check(&syntax, None, &Two)) {
        None => "no expression".to_owned(),
        Some(Err(unfit)) => format!("{unfit:?}"),
        Some(Ok((expression, _))) => {
            expression.evaluate(&Two).map_or_else(|fault| format!("{fault:?}"), |it| it.to_string())
        }
    };
    assert_eq!(result, expected, "{text}");
}

#[test]
fn arithmetic_follows_python() {
    is("n / 2", "3.5");
    is("-n % 2", "1");
    is("n % -2", "-1");
    is("-2 ** 2 + 2 ** 3 ** 2", "508");
    is("n ** 2", "49");
    is("2 ** -1", "0.5");
    is("round(x) + round(x + 1) + sign(-x)", "5");
    is("n & 4 != 0 and not n > 0x10", "true");
    is("n > 3 ? 1 : x", "1.0");
    is("-n >> 100", "-1");
}

#[test]
fn failures_are_faults() {
    is("n / 0", "DivisionByZero");
    is("n << 62", "Overflow");
    is("n << -1", "OutOfRange");
    is("sqrt(-x)", "OutOfRange");
    is("n == 7 || 1 / 0 > 1", "true");
}

#[test]
fn unknown_names_outweigh_type_errors() {
    is("x << 1", "Type(\"`<<` needs ints, not floats\")");
    is("(x << 1) + speed", "Unknown(\"speed\")");
    is("1 < n < 9", "no expression");
    is(&"(".repeat(100_000), "no expression");
}
