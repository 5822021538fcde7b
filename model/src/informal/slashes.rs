//! Slashes that start no action: those between events, and `slash-in-name`, in a path or a sentence.

use super::labels::{Context, Proposal};
use super::parts::Parts;
use super::{Kind, Likelihood, conditions, either, timers, words};
use crate::codes;

pub(super) const KIND: Kind = Kind {
    code: codes::SLASH_IN_NAME,
    title: "Slashes that start no action",
    meaning: "a text with a slash, and no action",
};

/// Words that are written on both sides of a slash.
const PAIRS: [&str; 14] = [
    "start stop",
    "left right",
    "up down",
    "on off",
    "open close",
    "read write",
    "yes no",
    "pause resume",
    "enable disable",
    "next previous prev back",
    "add remove delete",
    "accept reject decline",
    "play pause",
    "ack nack nak",
];
/// What follows the slash of a unit or an abbreviation.
const ABBREVIATIONS: &str = "s h ms min sec o a ip or";
const METHODS: &str = "GET POST PUT PATCH DELETE";

fn has_slash(parts: &Parts) -> bool {
    !parts.slash.is_empty() && !parts.action.is_empty()
}

pub(super) fn read_alternatives(parts: &Parts, context: Context<'_>) -> Option<Proposal> {
    let drawing = context.drawing;
    if !has_slash(parts) || parts.head.is_empty() || drawing.has_outputs || is_name(parts, context)
    {
        return None;
    }
    // A guard may have been moved from behind the last event, but one before the slash ends the triggers.
    if context.arrow.label.find(']').is_some_and(|it| !context.arrow.label[..it].contains('/')) {
        return None;
    }
    let items = [vec![parts.head.as_str()], words::split(&parts.action, &["/"])].concat();
    if items.iter().all(|it| it.contains("==") && conditions::is_comparison(it)) {
        let bare = Parts { action: String::new(), slash: String::new(), ..parts.with_head("") };
        return Some(Proposal::new(Likelihood::Likely, bare.and(&items.join(" || "))));
    }
    let is_statement = |it: &&str| {
        it.contains([',', ';', '=', '+']) && !conditions::is_comparison(it) || it.contains('=')
    };
    if items.iter().any(|it| !words::has_letters(it) || words::count(it) > 4)
        || items[1..].iter().any(is_statement)
        || parts.slash == "/" && parts.action.contains('\n')
    {
        return None;
    }
    let heads = either::with_shared_word(&items, context);
    let stem = |it: &'_ str| words::ending_in(it, ['(', ')']).map_or(it, |it| it.0).to_owned();
    let is_event = |it: &String| {
        drawing.is_event(&stem(it), context.arrow)
            || words::names_outcome(&stem(it)) && !words::is_call(it)
            || timers::is_delay(it)
            || is_input(it)
            || conditions::is_in_words(it)
    };
    let is_tight = parts.slash == "/";
    let are_all = |is: fn(&str) -> bool| items.iter().all(|it| is(it));
    let are_words = are_all(|it| words::count(it) == 1);
    let is_verb_phrase = |it: &&str| words::starts_with_verb(it) && words::pieces(it).len() > 1;
    let (likelihood, heads) = if let Some(heads) = paired(&items).filter(|_| is_tight || are_words)
    {
        (Likelihood::Likely, heads)
    } else if heads[1..].iter().all(is_event) && (is_tight || !drawing.is_formal)
        || items.len() > 2
        || !drawing.is_formal && are_all(has_happened)
    {
        (Likelihood::Likely, heads)
    } else if !is_tight || !are_words || items[1..].iter().any(is_verb_phrase) {
        return None;
    } else if are_all(words::is_capitals) && !words::starts_with_verb(items[1]) {
        (Likelihood::Likely, heads)
    } else {
        (Likelihood::Possible, heads)
    };
    let bare = Parts { action: String::new(), slash: String::new(), ..parts.clone() };
    Some(Proposal::several(likelihood, heads.iter().map(|it| bare.with_head(it)).collect()))
}

/// Whether a phrase ends in a participle, as "file dropped" does.
fn has_happened(text: &str) -> bool {
    !words::starts_with_verb(text)
        && words::pieces(text).last().is_some_and(|it| it.len() > 4 && it.ends_with("ed"))
}

/// Whether a phrase tells of something that comes from outside.
fn is_input(text: &str) -> bool {
    let ends = "press pressed click clicked detected received full";
    !words::starts_with_verb(text)
        && words::pieces(text).last().is_some_and(|it| words::is_among(it, ends))
}

/// `press left/right key` as two events, with the words around the pair in both.
fn paired(items: &[&str]) -> Option<Vec<String>> {
    let [left, right] = items else { return None };
    let (before, one) = left.split_at(left.rfind(char::is_whitespace).map_or(0, |it| it + 1));
    let (other, after) = right.split_at(right.find(char::is_whitespace).unwrap_or(right.len()));
    let is_pair = PAIRS.iter().any(|it| words::is_among(one, it) && words::is_among(other, it));
    is_pair.then(|| [one, other].map(|it| [before, it, after].concat()).into())
}

/// Whether the slash is that of a path, a unit or an abbreviation.
fn is_name(parts: &Parts, context: Context<'_>) -> bool {
    let Parts { head, action, slash, .. } = parts;
    let next = action.split(|it: char| !it.is_alphanumeric()).next().unwrap_or_default();
    let last = head.split_whitespace().next_back().unwrap_or_default();
    let is_command =
        |it: &&&crate::Arrow| it.label.starts_with('/') && !it.label.contains(char::is_whitespace);
    match slash.as_str() {
        "/" if head.is_empty() => {
            let first = action.split_whitespace().next().unwrap_or_default();
            first.contains('/')
                || context.drawing.leaving(context.arrow.source).iter().filter(is_command).count()
                    > 1
        }
        "/" => {
            let is_abbreviation = words::is_among(next, ABBREVIATIONS)
                && !context.drawing.has_outputs
                || last == "w"
                || words::count(head) > 1
                    && [last, next].iter().all(|it| it.len() == 1 && words::has_letters(it));
            let is_address = words::count(head) > 1
                && last.contains('.')
                && words::has_letters(last)
                && !action.contains(['(', '=']);
            is_abbreviation
                || is_address
                || last.ends_with(['.', '~']) && !words::has_letters(last)
                || action.starts_with('/') && head.ends_with(':')
        }
        " /" => {
            METHODS.split(' ').any(|it| it == last)
                || action.split_whitespace().next().is_some_and(|it| it.contains('/'))
        }
        _ => last == "w" && slash == "/ ",
    }
}

pub(super) fn read_text(parts: &Parts, context: Context<'_>) -> Option<Proposal> {
    let Parts { head, action, slash, .. } = parts;
    if !has_slash(parts) || !parts.guard.is_empty() {
        return None;
    }
    let is_sentence = slash == "/"
        && words::count(head) > 1
        && !context.drawing.has_outputs
        && !words::starts_with_verb(action)
        && !action.contains(['(', '=', ';', '_'])
        && !words::is_identifier(action);
    let likelihood = match is_name(parts, context) {
        true => Likelihood::Likely,
        false if is_sentence && words::count(head) + words::count(action) > 4 => Likelihood::Likely,
        false if is_sentence => Likelihood::Probable,
        false => return None,
    };
    let (name, action) = words::split_once(action, &[" / "]).unwrap_or((action, ""));
    let whole = Parts {
        head: [head, slash, name].concat(),
        remark: parts.remark.clone(),
        ..Parts::default()
    };
    Some(Proposal::new(likelihood, whole.doing(action)))
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{leaves, reads, rewords};

    #[test]
    fn a_slash_may_divide_events() {
        rewords(&[
            ("TERM/KILL", "TERM, KILL"),
            ("Up/Down key", "Up key, Down key"),
            ("volume up/down", "volume up, volume down"),
            ("jam / timeout", "jam, timeout"),
            ("a() / b() / c()", "a(), b(), c()"),
            ("motion / key press", "motion, key press"),
            ("DOWN/normal", "? DOWN, normal"),
            ("card dropped / card removed", "card dropped, card removed"),
            ("n==1 / n==2", "[n==1 || n==2]"),
            ("coin/start", "? coin, start"),
        ]);
        reads("A --> B : quit / leave\nB --> A : leave", &["quit, leave"]);
    }

    #[test]
    fn a_slash_may_be_part_of_a_name() {
        rewords(&[
            ("GET /status / reply", "`GET /status` / reply"),
            ("./build done", "`./build done`"),
            ("I/O error", "`I/O error`"),
            ("the user picks a city/town nearby", "`the user picks a city/town nearby`"),
        ]);
        reads("A --> B : /start\nA --> C : /help", &["`/start`", "`/help`"]);
    }

    #[test]
    fn an_action_stays_one() {
        leaves(&[
            "coin / unlock",
            "timeout/send ack",
            "go/startMotor",
            "go [ok] / error",
            "/beep",
            "0/1",
        ]);
        reads("A --> B : SYN/ACK\nB --> C : ACK/FIN\nC --> A : FIN/ACK", &[]);
    }
}
