//! `bare-condition`: a condition without the brackets of a guard, alone or beside an event.

use super::labels::{Context, Proposal};
use super::parts::Parts;
use super::{Kind, Likelihood, either, timers, words};
use crate::codes;
use crate::label::top_level;

pub(super) const KIND: Kind =
    Kind { code: codes::BARE_CONDITION, title: "Guards", meaning: "a guard" };

const IF: &str = "if wenn falls если";
const AND_SYMBOLS: [&str; 2] = ["&&", "∧"];
const AND: [&str; 6] = ["&&", "∧", " & ", " and ", " but ", "&"];
/// These divide operands only beside a comparison.
const LOOSE_AND: [&str; 10] =
    ["&&", "∧", " & ", " and ", " but ", " when ", " while ", " with ", ",", "\n"];
/// Words by which a phrase tells how things are, and not what has happened.
const STATIVE: &str = "is are has have can no not all empty full ready valid invalid enabled disabled \
    available present active low high ok true false remaining left";

pub(super) fn read(parts: &Parts, context: Context<'_>) -> Option<Proposal> {
    let head = words::without_parentheses(&parts.head);
    let (likelihood, mut meant) = if let Some(sentence) = after_if(head) {
        (Likelihood::Likely, if_sentence(parts.with_head(""), sentence))
    } else if let Some((event, condition)) = words::split_once(head, &[" only if ", " if "]) {
        (Likelihood::Likely, parts.with_head(event.trim_end_matches(',')).and(&as_guard(condition)))
    } else if let Some(found) = conjunction(parts, head, context) {
        found
    } else if is_only_guard(head, context) {
        let is_path = head.split(" > ").all(|it| {
            it.starts_with(char::is_uppercase)
                && !words::is_identifier(it)
                && !it.contains(|it: char| it.is_numeric() || "=<>".contains(it))
        });
        let by_symbols = if context.drawing.is_negated(head) || head.ends_with('?') {
            Likelihood::Likely
        } else {
            Likelihood::Certain
        };
        let likelihood =
            if is_path && head.contains(" > ") { Likelihood::Probable } else { by_symbols };
        (
            likelihood,
            parts
                .with_head("")
                .and(&as_guard(words::after_any(head, "when while").unwrap_or(head))),
        )
    } else if is_in_words(head) && !context.drawing.is_formal {
        (Likelihood::Likely, parts.with_head("").and(&as_guard(head)))
    } else if head.eq_ignore_ascii_case("neither")
        || head.eq_ignore_ascii_case("else") && is_loop(context)
    {
        (Likelihood::Likely, parts.with_head("").and(head))
    } else {
        return None;
    };
    // Without a trigger, a loop would be taken again and again.
    if meant.head.is_empty() && is_loop(context) {
        meant.head = "tick".to_owned();
    }
    Some(Proposal::new(likelihood, meant))
}

fn is_loop(context: Context<'_>) -> bool {
    context.arrow.source == context.arrow.target
}

fn after_if(text: &str) -> Option<&str> {
    let text = words::after_any(text, "only else").unwrap_or(text);
    let tight = text.get(..3).filter(|it| it.eq_ignore_ascii_case("if(")).map(|_| &text[2..]);
    words::after_any(text, IF).or(tight)
}

/// What follows "if": a condition, and perhaps what is then done.
fn if_sentence(parts: Parts, sentence: &str) -> Parts {
    let by_comma = || {
        words::split_once(sentence, &[",", ":"])
            .filter(|it| words::starts_with_verb(it.1) || words::is_call(it.1))
    };
    match words::split_once(sentence, &[" then "]).or_else(by_comma) {
        Some((condition, action)) => {
            parts.and(&as_guard(condition.trim_end_matches(','))).doing(action)
        }
        None => parts.and(&as_guard(sentence.trim_end_matches(':'))),
    }
}

/// Operands that must all hold, of which one may be the event.
fn conjunction(parts: &Parts, head: &str, context: Context<'_>) -> Option<(Likelihood, Parts)> {
    let mut operands = words::split(head, &LOOSE_AND);
    operands.retain(|it| !it.is_empty());
    // A line break beside a comparison may only wrap it.
    let is_operand = |it: &&str| {
        is_only_guard(it, context)
            || words::count(it) == 1
            || words::names_happening(it)
            || is_stative(it)
            || context.drawing.is_event(it, context.arrow)
    };
    if head.contains('\n') && !operands.iter().all(is_operand) {
        operands = words::split(head, &LOOSE_AND[..LOOSE_AND.len() - 1]);
    }
    let has_comparison = operands.iter().any(|it| is_comparison(it) || is_negation(it));
    let is_whole = |it: &&str| !it.starts_with(['<', '>', '=']) && !it.ends_with(['<', '>', '=']);
    if !has_comparison || !operands.iter().all(is_whole) {
        operands = words::split(head, &AND);
    }
    if operands.len() < 2 || operands.contains(&"") || words::split(head, &either::OR).len() > 1 {
        return None;
    }
    let is_known = |it: &&str| context.drawing.is_event(it, context.arrow);
    let likelihood = if words::split(head, &AND_SYMBOLS).len() > 1 || has_comparison {
        Likelihood::Certain
    } else if operands.iter().all(|it| words::starts_with_verb(it) || is_known(it))
        && !is_known(&operands[0])
    {
        return None;
    } else if operands[1..].iter().all(|it| {
        is_stative(it)
            || words::is_identifier(it)
            || is_in_words(it)
            || words::names_happening(operands[0]) && !words::starts_with_verb(it)
    }) {
        Likelihood::Likely
    } else {
        return None;
    };
    let event = event_among(&operands, context).map(|it| operands.remove(it));
    let guard = operands.iter().map(|it| as_operand(it)).collect::<Vec<_>>().join(" && ");
    Some((likelihood, parts.with_head(event.map_or("", words::without_parentheses)).and(&guard)))
}

fn event_among(operands: &[&str], context: Context<'_>) -> Option<usize> {
    let is_plain = |it: &str| {
        !is_only_guard(it, context)
            && !words::pieces(it).first().is_some_and(|it| words::is_among(it, STATIVE))
    };
    let plain = || {
        (0..)
            .zip(operands.iter().map(|it| words::without_parentheses(it)))
            .filter(|it| is_plain(it.1))
    };
    let is_name =
        |it: &str| words::count(it) == 1 && !it.contains('.') && it.starts_with(char::is_uppercase);
    // Of several names in one style, none stands out as the event.
    let stands_out = |it: &(usize, &str)| {
        it.0 == 0
            && (is_name(it.1) && plain().filter(|it| is_name(it.1)).count() == 1
                || words::count(it.1) == 1 && plain().count() == 1 && !is_stative(it.1))
    };
    let timer = operands.iter().position(|it| timers::is_delay(it));
    let known = || plain().find(|it| context.drawing.is_event(it.1, context.arrow));
    timer.or_else(|| {
        known()
            .or_else(|| plain().find(|it| stands_out(it) || words::names_happening(it.1)))
            .map(|it| it.0)
    })
}

/// Whether a text is a condition, with no event in it.
pub(super) fn is_only_guard(text: &str, context: Context<'_>) -> bool {
    let text = words::without_parentheses(text);
    let is_guard = |text: &str| {
        let text = words::without_parentheses(text);
        let operands = words::split(text, &AND);
        match operands[..] {
            [only] => {
                is_comparison(only)
                    || is_negation(only)
                    || only.len() > 2 && only.ends_with('?')
                    || context.drawing.is_negated(only)
            }
            _ => {
                words::split(text, &AND_SYMBOLS).len() > 1
                    && event_among(&operands, context).is_none()
            }
        }
    };
    after_if(text).is_some()
        || !timers::is_delay(text) && words::split(text, &either::OR).into_iter().all(is_guard)
}

fn is_negation(text: &str) -> bool {
    text.strip_prefix(['!', '¬'])
        .is_some_and(|it| it.trim_start().starts_with(|it: char| it.is_alphabetic() || it == '('))
}

pub(super) fn is_comparison(text: &str) -> bool {
    let text = words::without_parentheses(text);
    let is_operator = |it: char| "<>=≤≥≠".contains(it);
    let Some(at) = text.contains(is_operator).then(|| top_level(text).find(is_operator)).flatten()
    else {
        return false;
    };
    let (left, right) =
        (text[..at].trim_end_matches('!'), text[at..].trim_start_matches(is_operator));
    let operator = &text[left.len()..text.len() - right.len()];
    let is_arrow_or_assignment = left.ends_with(['-', '+', ':', '*', '|', '&'])
        || right.starts_with('-') && operator == "<" && !right[1..].starts_with(char::is_numeric);
    words::is_among(operator, "== != <= >= < > = === !== <> ≤ ≥ ≠")
        && !is_arrow_or_assignment
        && !right.ends_with('>')
        && [left, right]
            .iter()
            .all(|it| it.contains(|it: char| it.is_alphanumeric() || "'\"".contains(it)))
}

/// Whether a phrase can only be a condition: `isFull`, `no paper`, `level above 3`.
pub(super) fn is_in_words(text: &str) -> bool {
    let pieces = words::pieces(text);
    let [first, .., last] = pieces[..] else { return false };
    let has = |list| pieces[1..].iter().any(|it| words::is_among(it, list));
    let is_phrase = words::count(text) > 1;
    // The lack of an answer is found out at some moment, as an event is.
    let is_outcome = words::names_happening(text)
        || words::names_outcome(text)
        || has("response responding answer reply ack found for in after");
    let asks = words::is_among(first, "is has should needs") || first == "can";
    let denies = is_phrase
        && (words::is_among(first, "no")
            || has("not")
            || words::is_among(first, "not") && is_stative(last));
    let compares = is_phrase
        && words::pieces(text)[..pieces.len() - 1]
            .iter()
            .any(|it| words::is_among(it, "above below exceeds than"));
    let is_setting = is_phrase && words::is_among(last, "true false");
    !text.contains([',', '"'])
        && !words::is_capitals(text)
        && !words::starts_with_verb(text)
        && (asks || compares || is_setting || denies && !is_outcome)
}

/// Whether a phrase tells how things are.
pub(super) fn is_stative(text: &str) -> bool {
    let pieces = words::pieces(text);
    let is_participle =
        pieces.last().is_some_and(|it| it.len() > 4 && it.to_lowercase().ends_with("ed"));
    is_participle || pieces.iter().any(|it| words::is_among(it, STATIVE))
}

fn as_operand(text: &str) -> String {
    let guard = as_guard(text);
    if words::split(&guard, &["||"]).len() > 1 { format!("({guard})") } else { guard }
}

/// A condition with the operators of the standard notation.
pub(super) fn as_guard(text: &str) -> String {
    let text =
        words::without_parentheses(after_if(text).unwrap_or(text)).trim_end_matches('?').trim();
    for (separators, symbol) in [(&either::OR[..], " || "), (&AND[..4], " && ")] {
        let operands = words::split(text, separators);
        let is_logic = operands.iter().any(|it| is_comparison(it) || is_negation(it))
            || text.contains(['|', '&', '∧', '∨']);
        if operands.len() > 1 && is_logic && !operands.contains(&"") {
            return operands.iter().map(|it| as_operand(it)).collect::<Vec<_>>().join(symbol);
        }
    }
    let mut guard = text.replace('≤', "<=").replace('≥', ">=").replace('≠', "!=").replace('¬', "!");
    if guard.matches(['=', '<', '>', '!', ':']).eq(["="]) {
        guard = guard.replace('=', "==");
    }
    guard
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{leaves, reads, rewords};

    #[test]
    fn a_condition_gets_its_brackets() {
        rewords(&[
            ("level ≥ 7", "[level >= 7]"),
            ("!power / sleep", "[!power] / sleep"),
            ("mode=eco", "[mode==eco]"),
            ("if tank empty", "[tank empty]"),
            ("If dry, then water it", "[dry] / water it"),
            ("a > 1 or b < 2", "[a > 1 || b < 2]"),
            ("charged and docked", "[charged && docked]"),
            ("speed < 0.1 m/s", "[speed < 0.1 m/s]"),
            ("isFull()", "[isFull()]"),
            ("no paper", "[no paper]"),
            ("level above the mark", "[level above the mark]"),
            ("third high\\nreading > 9", "[third high && reading > 9]"),
            ("second sensor\\nreading > 9", "[second sensor\\nreading > 9]"),
            ("File > Open", "? [File > Open]"),
        ]);
    }

    #[test]
    fn one_operand_may_be_the_event() {
        rewords(&[
            ("SCAN && !busy", "SCAN [!busy]"),
            ("n < 3 && timeout", "timeout [n < 3]"),
            ("fail, tries > 2", "fail [tries > 2]"),
            ("retry if online", "retry [online]"),
            ("5s elapsed && calm", "after 5s [calm]"),
            ("warm && dry", "[warm && dry]"),
        ]);
        reads("A --> B : warm && dry\nB --> A : dry", &["dry [warm]"]);
    }

    #[test]
    fn what_is_negated_anywhere_is_a_condition_and_a_loop_waits_for_the_tick() {
        reads("A --> B : GO && !online\nB --> A : ONLINE", &["GO [!online]"]);
        reads("A --> A : !power\nA --> B : power", &["tick [!power]", "[power]"]);
    }

    #[test]
    fn other_symbols_and_words_are_names() {
        leaves(&[
            "<digit>",
            "Event<T>",
            "=",
            "go!",
            "save and close",
            "R&D",
            "when ready",
            "f(a=1)",
            "no response",
            "NO_CARD",
            "Not found",
        ]);
    }
}
