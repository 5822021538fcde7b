//! Parses pyfcstm's expressions into Harelkit's syntax trees. In pyfcstm, a unary sign binds
//! tighter than `**`, and `not` binds looser than a comparison.

use harelkit_model::codes;
use harelkit_model::expression::syntax::{Syntax, literal};

use super::tokens::{Cursor, Kind, Problem};

const DEPTH_LIMIT: usize = 150;
const NUMERIC: u8 = 7;

/// How it is written, what it means, and how tightly it binds.
const BINARY: &[(&str, &str, u8)] = &[
    ("=>", "=>", 1),
    ("implies", "=>", 1),
    ("||", "||", 2),
    ("or", "||", 2),
    ("xor", "!=", 3),
    ("&&", "&&", 4),
    ("and", "&&", 4),
    ("iff", "==", 5),
    ("==", "==", 6),
    ("!=", "!=", 6),
    ("<", "<", 6),
    ("<=", "<=", 6),
    (">", ">", 6),
    (">=", ">=", 6),
    ("|", "|", NUMERIC),
    ("^", "^", 8),
    ("&", "&", 9),
    ("<<", "<<", 10),
    (">>", ">>", 10),
    ("+", "+", 11),
    ("-", "-", 11),
    ("*", "*", 12),
    ("/", "/", 12),
    ("%", "%", 12),
    ("**", "**", 13),
];

pub(super) fn parse<'a>(cursor: &mut Cursor<'a>) -> Result<Syntax<'a>, Problem> {
    binary(cursor, 0, 0)
}

fn binary<'a>(
    cursor: &mut Cursor<'a>,
    weakest: u8,
    mut depth: usize,
) -> Result<Syntax<'a>, Problem> {
    let mut left = operand(cursor, depth + 1)?;
    while let Some(&(_, operator, strength)) =
        BINARY.iter().find(|it| it.0 == cursor.peek(0).text && it.2 >= weakest)
    {
        cursor.advance();
        depth += 1;
        let right = binary(cursor, strength + u8::from(!matches!(operator, "**" | "=>")), depth)?;
        left = match operator {
            "=>" => Syntax::Binary("||", Box::new([Syntax::Unary("!", Box::new(left)), right])),
            _ => Syntax::Binary(operator, Box::new([left, right])),
        };
    }
    Ok(left)
}

fn operand<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Syntax<'a>, Problem> {
    if depth > DEPTH_LIMIT {
        return Err(cursor.problem(
            codes::LIMIT,
            format!("this expression has more than the limit of {DEPTH_LIMIT} levels"),
        ));
    }
    let token = cursor.peek(0);
    if let Some(sign) = ["-", "+"].into_iter().find(|sign| cursor.take(sign)) {
        return Ok(Syntax::Unary(sign, Box::new(operand(cursor, depth + 1)?)));
    } else if cursor.take("!") || cursor.take("not") {
        return Ok(Syntax::Unary("!", Box::new(binary(cursor, 6, depth)?)));
    } else if cursor.take("(") {
        return parenthesised(cursor, depth);
    }
    let syntax = match (token.kind, literal(token.text)) {
        (Kind::Word | Kind::Number, Some(value)) => Syntax::Literal(value, token.text),
        (Kind::Word, None) => Syntax::Name(token.text),
        _ => return Err(cursor.expected("a number or a name")),
    };
    cursor.advance();
    if token.kind == Kind::Word && cursor.take("(") {
        let argument = binary(cursor, 0, depth)?;
        cursor.expect(")")?;
        return Ok(Syntax::Call(token.text, vec![argument]));
    }
    Ok(syntax)
}

/// After a `(`. The test of a conditional is always in parentheses.
fn parenthesised<'a>(cursor: &mut Cursor<'a>, depth: usize) -> Result<Syntax<'a>, Problem> {
    let inner = binary(cursor, 0, depth)?;
    cursor.expect(")")?;
    if !cursor.take("?") {
        return Ok(inner);
    }
    let then = binary(cursor, 0, depth)?;
    cursor.expect(":")?;
    let otherwise = binary(cursor, if then.is_condition() { 0 } else { NUMERIC }, depth)?;
    Ok(Syntax::Conditional(Box::new([inner, then, otherwise])))
}
