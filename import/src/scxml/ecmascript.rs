//! Translates the part of ECMAScript that is about numbers and truth values.

use std::collections::HashMap;

use harelkit_model::Type;
use harelkit_model::expression::is_function;
use harelkit_model::expression::syntax::{self, Precedence, Syntax};

use super::{EVENT_DATA, NEW};

/// The variables, and the fields of events' data as they are written.
pub(super) type Scope<'a> = HashMap<&'a str, Type>;

/// Makes one identifier of such a field.
const FIELD: &str = "_event_data_";

pub(super) fn parameter_name(field: &str, scope: &Scope<'_>) -> String {
    if scope.contains_key(field) { format!("{NEW}{field}") } else { field.to_owned() }
}

/// A remainder repeats its dividend, so nested ones could otherwise grow without bound.
const LENGTH_LIMIT: usize = 10_000;

/// A Harelkit expression with the same value, and its type.
pub(super) fn translate(code: &str, scope: &Scope<'_>) -> Option<(String, Type)> {
    let (text, kind) = typed(&parse(&respelled(code)?)?, scope)?;
    Some((syntax::parse(&text)?.to_string(), kind))
}

fn respelled(code: &str) -> Option<String> {
    let has_effect = code.contains("++") || code.contains("--");
    (!has_effect).then(|| {
        code.replace("===", "==")
            .replace("!==", "!=")
            .replace("Math.", "Math_")
            .replace(EVENT_DATA, FIELD)
    })
}

fn parse(code: &str) -> Option<Syntax<'_>> {
    syntax::parse_with(code.trim().trim_end_matches(';'), Precedence::EcmaScript)
}

/// Whether bit operators, which keep 32 bits in ECMAScript and 64 here, plainly may need more.
pub(super) fn may_exceed_32_bits(code: &str) -> bool {
    fn exceeds(syntax: &Syntax<'_>, is_bitwise: bool) -> bool {
        let constant = |it: &Syntax<'_>| match it {
            Syntax::Literal(value, _) => Some(value.as_float()),
            _ => None,
        };
        let fits = |value: f64| value <= f64::from(i32::MAX);
        match syntax {
            Syntax::Literal(..) => is_bitwise && !constant(syntax).is_some_and(fits),
            Syntax::Binary("<<", sides) => {
                let constants = constant(&sides[0]).zip(constant(&sides[1]));
                !constants.is_some_and(|(value, count)| fits(value * count.exp2()))
            }
            Syntax::Binary(operator, sides) => {
                sides.iter().any(|it| exceeds(it, matches!(*operator, "&" | "|" | "^" | ">>")))
            }
            Syntax::Unary(operator, inner) => exceeds(inner, is_bitwise || *operator == "~"),
            Syntax::Call(_, parts) => parts.iter().any(|it| exceeds(it, false)),
            Syntax::Conditional(parts) => parts.iter().any(|it| exceeds(it, is_bitwise)),
            Syntax::Name(_) | Syntax::In(_) => false,
        }
    }
    respelled(code).is_some_and(|code| parse(&code).is_some_and(|it| exceeds(&it, false)))
}

pub(super) fn truth((text, kind): (String, Type)) -> String {
    if kind == Type::Bool { text } else { format!("({text}) != 0") }
}

/// The type that holds the values of both, if there is one.
pub(super) fn wider(one: Type, other: Type) -> Option<Type> {
    match (one, other) {
        _ if one == other => Some(one),
        (Type::Bool, _) | (_, Type::Bool) => None,
        _ => Some(Type::Float),
    }
}

/// The text in `function('text')`.
pub(super) fn text_argument(code: &str, function: &str) -> Option<String> {
    let call = code.trim().strip_prefix(function)?.trim_start();
    let inside = call.strip_prefix('(')?.strip_suffix(')')?.trim();
    let is_plain = |it: &&str| !it.contains(['\'', '"', '(', ')']);
    let single = inside.strip_prefix('\'').and_then(|it| it.strip_suffix('\''));
    let plain = single.or(Some(inside).filter(|_| function == "In")).filter(is_plain);
    plain.map(str::to_owned).or_else(|| serde_json::from_str(inside).ok())
}

/// The parts between those separators that are in no bracket and no string.
pub(super) fn split<'a>(code: &'a str, separator: &str) -> Vec<&'a str> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0_i32);
    let (mut quote, mut is_escaped) = (None, false);
    for (index, character) in code.char_indices() {
        match (quote, character) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = quote.filter(|_| open != character),
            _ if depth == 0 && index >= start && code[index..].starts_with(separator) => {
                parts.push(&code[start..index]);
                start = index + separator.len();
            }
            (_, '\'' | '"' | '`') => quote = Some(character),
            (_, '(' | '[' | '{') => depth += 1,
            (_, ')' | ']' | '}') => depth -= 1,
            _ => {}
        }
    }
    parts.push(&code[start..]);
    parts
}

fn typed(syntax: &Syntax<'_>, scope: &Scope<'_>) -> Option<(String, Type)> {
    let (text, kind) = match syntax {
        Syntax::Literal(value, _) => (value.to_string(), value.kind()),
        Syntax::Name("Math_PI") => ("pi".to_owned(), Type::Float),
        Syntax::Name("Math_E") => ("E".to_owned(), Type::Float),
        Syntax::Name(name) if let Some(field) = name.strip_prefix(FIELD) => {
            (parameter_name(field, scope), *scope.get(&*format!("{EVENT_DATA}{field}"))?)
        }
        Syntax::Name(name) => ((*name).to_owned(), *scope.get(name)?),
        Syntax::In(_) => return None,
        Syntax::Call(name, arguments) => call(name.strip_prefix("Math_")?, arguments, scope)?,
        Syntax::Unary("!", inner) => (format!("!({})", truth(typed(inner, scope)?)), Type::Bool),
        Syntax::Unary(operator, inner) => {
            let (text, kind) = typed(inner, scope).filter(|it| it.1 != Type::Bool)?;
            match *operator {
                "~" => (format!("~{}", whole(&(text, kind))), Type::Int),
                _ => (format!("{operator}{text}"), kind),
            }
        }
        Syntax::Binary(operator, sides) => {
            binary(operator, typed(&sides[0], scope)?, typed(&sides[1], scope)?)?
        }
        Syntax::Conditional(parts) => {
            let (then, otherwise) = (typed(&parts[1], scope)?, typed(&parts[2], scope)?);
            let test = truth(typed(&parts[0], scope)?);
            (format!("({test}) ? {} : {}", then.0, otherwise.0), wider(then.1, otherwise.1)?)
        }
    };
    (text.len() < LENGTH_LIMIT).then(|| (format!("({text})"), kind))
}

/// Bit operators cut off a fraction.
fn whole((text, kind): &(String, Type)) -> String {
    if *kind == Type::Float { format!("trunc({text})") } else { text.clone() }
}

fn binary(operator: &str, left: (String, Type), right: (String, Type)) -> Option<(String, Type)> {
    let as_number = |side: (String, Type)| match side {
        (text, Type::Bool) if !matches!(operator, "==" | "!=" | "&&" | "||") => {
            (format!("({text} ? 1 : 0)"), Type::Int)
        }
        other => other,
    };
    let (left, right) = (as_number(left), as_number(right));
    let kind = wider(left.1, right.1)?;
    let (one, other) = (&left.0, &right.0);
    let plain = format!("{one} {operator} {other}");
    Some(match (operator, kind) {
        ("==" | "!=", _) | ("&&" | "||", Type::Bool) => (plain, Type::Bool),
        (_, Type::Bool) | ("&&" | "||", _) => return None,
        ("<" | "<=" | ">" | ">=", _) => (plain, Type::Bool),
        ("/", _) => (plain, Type::Float),
        ("%", _) => (format!("sign({one}) * (abs({one}) % abs({other}))"), kind),
        ("**", _) if other.trim_matches(['(', ')']).parse::<u32>().is_ok() => (plain, kind),
        ("**", _) => (plain, Type::Float),
        ("+" | "-" | "*", _) => (plain, kind),
        _ => (format!("{} {operator} {}", whole(&left), whole(&right)), Type::Int),
    })
}

fn call(name: &str, arguments: &[Syntax<'_>], scope: &Scope<'_>) -> Option<(String, Type)> {
    let number = |it: &Syntax<'_>| typed(it, scope).filter(|it| it.1 != Type::Bool);
    let arguments: Vec<_> = arguments.iter().map(number).collect::<Option<_>>()?;
    Some(match (name, &arguments[..]) {
        ("pow", [base, exponent]) => binary("**", base.clone(), exponent.clone())?,
        ("min" | "max" | "atan2", [one, other]) => {
            let kind = if name == "atan2" { Type::Float } else { wider(one.1, other.1)? };
            (format!("{name}({}, {})", one.0, other.0), kind)
        }
        ("pow" | "min" | "max" | "atan2", _) => return None,
        ("round", [(text, _)]) => (format!("floor({text} + 0.5)"), Type::Int),
        ("floor" | "ceil" | "trunc" | "sign", [(text, _)]) => {
            (format!("{name}({text})"), Type::Int)
        }
        ("abs", [(text, kind)]) => (format!("abs({text})"), *kind),
        (_, [(text, _)]) if is_function(name) => (format!("{name}({text})"), Type::Float),
        _ => return None,
    })
}
