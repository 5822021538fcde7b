//! `either-event`: several events of which any will do, divided by something else than commas.

use super::labels::{Context, Proposal};
use super::parts::Parts;
use super::{Kind, Likelihood, conditions, timers, words};
use crate::codes;

pub(super) const KIND: Kind =
    Kind { code: codes::EITHER_EVENT, title: "Either event", meaning: "any of several events" };

const SYMBOLS: [&str; 3] = ["||", "|", "∨"];
pub(super) const OR: [&str; 10] =
    ["||", "|", "∨", " or ", " oder ", " ou ", " или ", " lub ", " eller ", " 或 "];
/// After "or", these continue a phrase.
const PHRASES: &str =
    "more less fewer equal later earlier higher lower above below greater not so longer";
/// A last word that all alternatives share, as in "left or right key".
const SHARED: &str = "button key pressed clicked command request";

/// The triggers in a head, without the words between them.
pub(super) fn alternatives(head: &str) -> Vec<&str> {
    let head = words::after_any(head, "either").unwrap_or(head);
    let items = words::split(head, &OR).into_iter().flat_map(|it| words::split(it, &[","]));
    items.filter(|it| !it.is_empty()).collect()
}

pub(super) fn read(parts: &Parts, context: Context<'_>) -> Option<Proposal> {
    let head = words::without_parentheses(&parts.head);
    let (likelihood, items) = match words::split(head, &OR).len() {
        _ if conditions::is_only_guard(head, context) => return None,
        1 => (Likelihood::Likely, listed(head, context)?),
        _ if words::split(head, &SYMBOLS).len() > 1 => (Likelihood::Certain, alternatives(head)),
        _ => (Likelihood::Likely, alternatives(head)),
    };
    let is_phrase =
        |it: &&str| words::pieces(it).first().is_some_and(|it| words::is_among(it, PHRASES));
    if items.len() < 2
        || likelihood == Likelihood::Likely
            && items[1..].iter().any(|it| {
                is_phrase(it)
                    && (words::count(it) == 1
                        || items[0].ends_with(char::is_numeric)
                        || words::pieces(items[0])
                            .last()
                            .is_some_and(|it| words::is_among(it, "one at to than equal")))
            })
    {
        return None;
    }
    let is_sentence = likelihood == Likelihood::Likely
        && items.iter().any(|it| words::count(it) > if head.contains(',') { 3 } else { 6 });
    let heads = with_shared_word(&items, context);
    let transitions =
        heads.iter().map(|it| parts.with_head(words::without_parentheses(it))).collect();
    Some(Proposal::several(
        if is_sentence { Likelihood::Probable } else { likelihood },
        transitions,
    ))
}

/// Events that are divided only by line breaks or semicolons.
fn listed<'a>(head: &'a str, context: Context<'_>) -> Option<Vec<&'a str>> {
    let items = words::split(head, &["\n", ";"]);
    let is_known = |it: &&str| context.drawing.is_event(it, context.arrow);
    // One word in capitals may be a part of a wrapped name, and so may two identifiers.
    let is_name = |it: &&str| {
        words::is_identifier(it) && words::pieces(it).len() > 1 && !it.ends_with("()")
            || it.ends_with("()") && head.matches("()").count() > 1
    };
    let is_item = |it: &&str| is_known(it) || is_name(it) || timers::is_delay(it);
    (items.len() > 1 && !head.contains(',') && items.iter().all(is_item)).then_some(items)
}

/// Gives single words the last word of the last alternative, where that belongs to them too.
pub(super) fn with_shared_word(items: &[&str], context: Context<'_>) -> Vec<String> {
    let is_known = |it: &str| context.drawing.is_event(it, context.arrow);
    let last: Vec<&str> =
        items.last().map(|it| it.split_whitespace().collect()).unwrap_or_default();
    let complete = |&item: &&str| match last[..] {
        [_, shared]
            if words::count(item) == 1 && !is_known(item) && !words::names_outcome(item) =>
        {
            let whole = format!("{item} {shared}");
            if is_known(&whole) || words::is_among(shared, SHARED) {
                whole
            } else {
                item.to_owned()
            }
        }
        _ => item.to_owned(),
    };
    items.iter().map(complete).collect()
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{leaves, reads, rewords};

    #[test]
    fn alternatives_become_a_list() {
        rewords(&[
            ("KNOCK || RING", "KNOCK, RING"),
            ("rain or hail / shut", "rain, hail / shut"),
            ("red, amber, or green", "red, amber, green"),
            ("jam() OR\\ntimeout", "jam(),\\ntimeout"),
            ("up or down key", "up key, down key"),
            ("cancel or link failed", "cancel, link failed"),
            ("stop or 30s timeout", "stop, after 30s"),
            ("(DONE && n > 1) || FULL", "| DONE [n > 1] | FULL"),
            ("got_one\\ngot_two", "got_one,\\ngot_two"),
        ]);
    }

    #[test]
    fn lines_are_events_if_other_arrows_say_so() {
        reads("A --> B : stop\\nfault\nB --> A : stop\nB --> C : fault", &["stop,\\nfault"]);
        leaves(&["stop\\nfault", "MQTT\\nCLOSE"]);
    }

    #[test]
    fn a_phrase_is_one_event() {
        leaves(&["one or more faults", "3 or more", "order", "|", "press (or hold)x"]);
    }
}
