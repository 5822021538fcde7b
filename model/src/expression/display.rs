//! Writes an expression with parentheses wherever languages differ, so that the text means the
//! same in a label, in C and in the formats that Harelkit exports.

use std::fmt;

use super::Value;
use super::syntax::Syntax;

impl Syntax<'_> {
    /// Whether its form shows that it is true or false.
    pub fn is_condition(&self) -> bool {
        match self {
            Self::Literal(Value::Bool(_), _) | Self::In(_) | Self::Unary("!", _) => true,
            Self::Binary(operator, _) => matches!(rank(operator), Some(0..=2)),
            Self::Conditional(parts) => parts[1].is_condition(),
            _ => false,
        }
    }
}

/// Of the operators on whose order all languages agree. Higher binds tighter.
fn rank(operator: &str) -> Option<u8> {
    Some(match operator {
        "||" => 0,
        "&&" => 1,
        "==" | "!=" | "<" | "<=" | ">" | ">=" => 2,
        "+" | "-" => 3,
        "*" | "/" | "%" => 4,
        _ => return None,
    })
}

/// Whether an operand needs no parentheses.
fn is_bare(operand: &Syntax<'_>, operator: &str, is_left: bool) -> bool {
    match operand {
        Syntax::Binary(inner, _) => match (rank(inner), rank(operator)) {
            (Some(inner), Some(outer)) => inner > outer || inner == outer && is_left && outer != 2,
            _ => false,
        },
        Syntax::Unary("!", _) => matches!(operator, "&&" | "||"),
        Syntax::Unary(..) => !(operator.is_empty() || operator == "**" && is_left),
        Syntax::Conditional(_) => false,
        _ => true,
    }
}

fn operand(syntax: &Syntax<'_>, operator: &str, is_left: bool) -> String {
    if is_bare(syntax, operator, is_left) { syntax.to_string() } else { format!("({syntax})") }
}

impl fmt::Display for Syntax<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Literal(_, text) | Self::Name(text) => formatter.write_str(text),
            Self::In(state) if state.contains(['(', ')']) => write!(formatter, "in(`{state}`)"),
            Self::In(state) => write!(formatter, "in({state})"),
            Self::Call(name, arguments) => {
                write!(
                    formatter,
                    "{name}({})",
                    arguments.iter().map(Self::to_string).collect::<Vec<_>>().join(", ")
                )
            }
            Self::Unary(operator, inner) => {
                write!(formatter, "{operator}{}", operand(inner, "", false))
            }
            Self::Binary(operator, sides) => {
                write!(
                    formatter,
                    "{} {operator} {}",
                    operand(&sides[0], operator, true),
                    operand(&sides[1], operator, false)
                )
            }
            Self::Conditional(parts) => {
                write!(
                    formatter,
                    "({}) ? {} : {}",
                    parts[0],
                    operand(&parts[1], "||", true),
                    operand(&parts[2], "||", true)
                )
            }
        }
    }
}
