//! The functions whose names start with `%`, as far as they work on text alone.

use serde_json::Value as Json;

use super::expression::{is_true, truth};

/// A string is shown without its quotes.
pub(super) fn text_of(value: &Json) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

pub(super) fn items(list: &str) -> Option<Vec<String>> {
    Some(serde_json::from_str::<Vec<Json>>(list).ok()?.iter().map(text_of).collect())
}

pub(super) fn call(name: &str, arguments: &[&str]) -> Option<String> {
    let number = |text: &str| text.trim().parse::<i64>().ok();
    let count = |text: &str| text.parse::<usize>().ok();
    Some(match (name, arguments) {
        ("%true" | "%false", []) => truth(name == "%true"),
        ("%not", [value]) => truth(!is_true(value)),
        ("%n" | "%newline", []) => "\\n".to_owned(),
        ("%percent", []) => "%".to_owned(),
        ("%dollar", []) => "$".to_owned(),
        ("%string", [text]) => (*text).to_owned(),
        ("%intval", [text]) => number(text)?.to_string(),
        ("%mod", [value, divisor]) => number(value)?.checked_rem(number(divisor)?)?.to_string(),
        ("%chr", [code]) => char::from_u32(code.parse().ok()?)?.to_string(),
        ("%upper", [text]) => text.to_uppercase(),
        ("%lower", [text]) => text.to_lowercase(),
        ("%size", [list]) if list.starts_with('[') => items(list)?.len().to_string(),
        ("%strlen" | "%size", [text]) => text.chars().count().to_string(),
        ("%substr", [text, start]) => text.chars().skip(count(start)?).collect(),
        ("%substr", [text, start, length]) => {
            text.chars().skip(count(start)?).take(count(length)?).collect()
        }
        ("%strpos", [text, part]) => {
            text.find(part).map_or(-1, |at| text[..at].chars().count() as i64).to_string()
        }
        ("%splitstr", [text, separators]) => {
            let parts = text.split(|it| separators.contains(it)).filter(|it| !it.is_empty());
            parts.collect::<Json>().to_string()
        }
        _ => return None,
    })
}
