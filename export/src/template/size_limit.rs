//! Limits the size of strings and lists in a template. One that keeps doubling would fill the
//! memory in a few dozen steps.
//!
//! The engine has no hook for its operators, so a filter that checks sizes is inserted into the
//! template's source.

use std::sync::atomic::{AtomicUsize, Ordering};

use minijinja::{Environment, Error, State, Value};
use minijinja_contrib::pycompat::unknown_method_callback;

use super::functions::invalid;

const FILTER: &str = "|within_limit ";
const LONGEST_TEXT: usize = 64 << 20;
const LONGEST_LIST: usize = 4 << 20;
/// Macros and blocks print into the memory.
const MAX_PRINTED: usize = 1 << 30;
const KEYWORDS: [&str; 7] = ["and", "or", "not", "in", "is", "if", "else"];

fn check(is_within_limit: bool) -> Result<(), Error> {
    let message = "this text or list is too long; a loop may keep doubling it";
    if is_within_limit { Ok(()) } else { Err(invalid(message)) }
}

fn within_limit(value: Value) -> Result<Value, Error> {
    check(match value.as_str() {
        Some(text) => text.len() <= LONGEST_TEXT,
        None => value.len().is_none_or(|it| it <= LONGEST_LIST),
    })?;
    Ok(value)
}

/// A replacement can square a length, so it is measured before it is made.
fn check_replacement(text: &str, old: &str, new: &str) -> Result<(), Error> {
    check(text.matches(old).count().saturating_mul(new.len()) <= LONGEST_TEXT)
}

pub(super) fn watch(environment: &mut Environment<'_>) {
    environment.add_filter(FILTER.trim_matches(['|', ' ']), within_limit);
    environment.add_filter(
        "replace",
        |text: String, old: String, new: String, count: Option<usize>| {
            check_replacement(&text, &old, &new)?;
            Ok::<_, Error>(text.replacen(&old, &new, count.unwrap_or(usize::MAX)))
        },
    );
    environment.set_unknown_method_callback(|state: &State<'_, '_>, value, method, arguments| {
        if let ("replace", [old, new, ..]) = (method, arguments) {
            let [text, old, new] = [value, old, new].map(|it| it.as_str().unwrap_or_default());
            check_replacement(text, old, new)?;
        }
        unknown_method_callback(state, value, method, arguments)
    });
    let printed = AtomicUsize::new(0);
    environment.set_formatter(move |output, state, value| {
        let length = value.as_str().map_or(0, str::len);
        check(printed.fetch_add(length, Ordering::Relaxed) + length <= MAX_PRINTED)?;
        minijinja::escape_formatter(output, state, value)
    });
}

/// With the filter before each `~`, `+` and `*`, and after each value that is set. Lines keep
/// their numbers.
pub(super) fn measured(mut source: &str) -> String {
    let mut text = String::new();
    while let Some(start) = source
        .match_indices('{')
        .map(|it| it.0)
        .find(|&at| source[at + 1..].starts_with(['{', '%', '#']))
    {
        let (before, tag) = source.split_at(start);
        text += before;
        let skipped = match (&tag[..2], first_word(tag)) {
            ("{#", _) => tag.find("#}"),
            ("{%", "raw") => tag
                .match_indices("{%")
                .map(|it| it.0)
                .find(|&at| first_word(&tag[at..]) == "endraw"),
            _ => {
                source = copy_tag(tag, &mut text);
                continue;
            }
        };
        let (skipped, rest) = tag.split_at(skipped.unwrap_or(tag.len()));
        text += skipped;
        source = rest;
    }
    text + source
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn first_word(tag: &str) -> &str {
    let inside = tag[2..].trim_start_matches(['-', '+']).trim_start();
    inside.split(|it| !is_in_word(it)).next().unwrap_or_default()
}

/// Returns what is left, from the tag's closing mark on.
fn copy_tag<'a>(tag: &'a str, text: &mut String) -> &'a str {
    let is_statement = tag.starts_with("{%");
    let close = if is_statement { "%}" } else { "}}" };
    let (mut rest, mut braces, mut follows_operand, mut assigns) =
        (&tag[2..], 0_usize, false, false);
    *text += &tag[..2];
    while let Some(first) = rest.chars().next() {
        if braces == 0 && rest.strip_prefix(['-', '+']).unwrap_or(rest).starts_with(close) {
            if is_statement && assigns && follows_operand && first_word(tag) == "set" {
                *text += FILTER;
            }
            break;
        }
        let (token, after) = rest.split_at(token_length(rest, first));
        match first {
            '~' | '+' | '*' if follows_operand => *text += FILTER,
            '{' => braces += 1,
            '}' => braces = braces.saturating_sub(1),
            '=' => assigns = true,
            _ => {}
        }
        if !first.is_whitespace() {
            follows_operand =
                ")]}\"'".contains(first) || is_in_word(first) && !KEYWORDS.contains(&token);
        }
        *text += token;
        rest = after;
    }
    rest
}

fn token_length(rest: &str, first: char) -> usize {
    let mut previous = first;
    let ends = |&(_, next): &(usize, char)| match (first, std::mem::replace(&mut previous, next)) {
        ('"' | '\'', '\\') => {
            previous = ' ';
            false
        }
        ('"' | '\'', _) => next == first,
        ('0'..='9', 'e' | 'E') if next == '+' => false,
        _ => !is_in_word(first) || !is_in_word(next),
    };
    let end = rest.char_indices().skip(1).find(ends);
    end.map_or(rest.len(), |(at, _)| at + usize::from(matches!(first, '"' | '\'')))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn measuring_changes_no_result() {
        let mut environment = Environment::new();
        watch(&mut environment);
        let source = r#"a + b {# ~ {{ #}{% raw %}{{ x ~ y }}{% endraw %}{%+ set d = {'k': {'l': 2 ** 3}} +%}
            {{ -1 + d.k.l * 1e+1 }}{{ 2 ~ "\\" ~ '\'+}}' }}{{ range(*[1, 3]) | list + [4] if not 0 * 1 -}}
            {% set block | upper %}é{{ no is defined ~ '' }}{% endset %}{{ block }}{"#;
        let render = |source: &str| environment.render_str(source, ()).unwrap();
        assert_eq!(render(&measured(source)), render(source));
        assert_eq!(measured(source).matches(FILTER).count(), 9);
    }
}
