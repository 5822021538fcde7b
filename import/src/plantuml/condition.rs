//! The values of preprocessor expressions. All are text; `0` and the empty text are false.

use std::collections::HashMap;

pub(super) type Variables = HashMap<String, String>;

/// Bounds the recursion, and the growth of a value that is joined to itself.
const LENGTH_LIMIT: usize = 4096;
const DEPTH_LIMIT: usize = 64;
/// Loosest first.
const OPERATORS: &[&str] = &["||", "&&", "==", "!=", "<=", ">=", "<", ">", "+", "-", "*", "/"];

pub(super) fn is_true(value: &str) -> bool {
    !matches!(value, "" | "0")
}

/// `None` if the expression uses more of the language than is understood here.
pub(super) fn evaluate(text: &str, variables: &Variables) -> Option<String> {
    value(text, variables, 0).filter(|it| it.len() <= LENGTH_LIMIT)
}

fn value(text: &str, variables: &Variables, depth: usize) -> Option<String> {
    let text = text.trim();
    if depth > DEPTH_LIMIT {
        return None;
    }
    let inner = |text: &str| value(text, variables, depth + 1);
    for operator in OPERATORS {
        if let Some(at) = last_outside_brackets(text, operator).filter(|&at| at > 0) {
            return apply(operator, &inner(&text[..at])?, &inner(&text[at + operator.len()..])?);
        }
    }
    let unquoted = |quote: char| text.strip_prefix(quote)?.strip_suffix(quote);
    if let Some(literal) = unquoted('"').or_else(|| unquoted('\'')) {
        return Some(literal.to_owned());
    }
    let Some((function, argument)) = text.strip_suffix(')').and_then(|it| it.split_once('('))
    else {
        let is_word = text.chars().all(|it| it.is_alphanumeric() || "$_#.-".contains(it));
        return variables.get(text).cloned().or_else(|| is_word.then(|| text.to_owned()));
    };
    match function.trim() {
        "" => inner(argument),
        "%true" => Some(truth(true)),
        "%false" => Some(truth(false)),
        "%not" => Some(truth(!is_true(&inner(argument)?))),
        "%variable_exists" => Some(truth(variables.contains_key(&inner(argument)?))),
        _ => None,
    }
}

fn truth(holds: bool) -> String {
    u8::from(holds).to_string()
}

fn apply(operator: &str, left: &str, right: &str) -> Option<String> {
    let numbers = left.parse::<i64>().ok().zip(right.parse::<i64>().ok());
    let order = numbers.map_or_else(|| left.cmp(right), |(left, right)| left.cmp(&right));
    Some(match (operator, numbers) {
        ("||", _) => truth(is_true(left) || is_true(right)),
        ("&&", _) => truth(is_true(left) && is_true(right)),
        ("==", _) => truth(order.is_eq()),
        ("!=", _) => truth(order.is_ne()),
        ("<=", _) => truth(order.is_le()),
        (">=", _) => truth(order.is_ge()),
        ("<", _) => truth(order.is_lt()),
        (">", _) => truth(order.is_gt()),
        ("+", None) => format!("{left}{right}"),
        ("+", Some((left, right))) => left.checked_add(right)?.to_string(),
        ("-", Some((left, right))) => left.checked_sub(right)?.to_string(),
        ("*", Some((left, right))) => left.checked_mul(right)?.to_string(),
        ("/", Some((left, right))) => left.checked_div(right)?.to_string(),
        _ => return None,
    })
}

fn last_outside_brackets(text: &str, operator: &str) -> Option<usize> {
    let (mut depth, mut quote, mut found) = (0, None, None);
    for (at, letter) in text.char_indices() {
        match letter {
            _ if quote == Some(letter) => quote = None,
            _ if quote.is_some() => {}
            '"' | '\'' => quote = Some(letter),
            '(' => depth += 1,
            ')' => depth -= 1,
            _ if depth == 0 && text[at..].starts_with(operator) => found = Some(at),
            _ => {}
        }
    }
    found
}
