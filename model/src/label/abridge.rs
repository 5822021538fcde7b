//! Shortens a state's body for display. Long lists of `ignore` and `forbid` lines become a count,
//! so that filling in every cell of the matrix does not fill every state with text.

use std::borrow::Cow;

use super::span::{self, Span};
use super::trigger::{self, Trigger};
use crate::Notation;
use crate::chart::Decision;

/// Beyond either, a list of events is counted instead.
const MAX_LINES: usize = 4;
const LONGEST_LIST: usize = 20;

/// What a line can decide for a list of events.
const DECISIONS: [&str; 3] = ["ignored", "forbidden", "only here"];

/// One of [`DECISIONS`], and the number of events.
fn decision(line: &str) -> Option<(&'static str, usize)> {
    if let Some(events) = super::scoped_events(line) {
        return Some((DECISIONS[2], events.len()));
    }
    let mask = span::mask(line, Notation::Standard);
    let all = trigger::decisions(Span::new(line, &mask).trim())?;
    match all.first()? {
        Trigger::Decided(Decision::Ignore, _) => Some((DECISIONS[0], all.len())),
        Trigger::Decided(Decision::Forbid, _) => Some((DECISIONS[1], all.len())),
        // Deferring is behaviour, which the drawing always shows.
        _ => None,
    }
}

fn may_decide(body: &str) -> bool {
    ["ignore", "forbid", "only here"].iter().any(|it| body.contains(it))
}

/// The body with its lines of each kind of decision replaced by a count, if they are long.
pub fn abridge(body: &str) -> Cow<'_, str> {
    if !may_decide(body) {
        return body.into();
    }
    let mut lines: Vec<(Cow<'_, str>, _)> =
        body.lines().map(|it| (it.into(), decision(it))).collect();
    for word in DECISIONS {
        let events = |line: &(Cow<'_, str>, Option<(&str, usize)>)| {
            line.1.filter(|it| it.0 == word).map(|it| it.1)
        };
        let lists: Vec<_> =
            lines.iter().filter_map(|it| Some((events(it)?, it.0.chars().count()))).collect();
        if lists.len() > MAX_LINES || lists.iter().any(|it| it.0 > 1 && it.1 > LONGEST_LIST) {
            lines.retain(|line| events(line).is_none());
            lines.push((
                format!("{} {word}", lists.iter().map(|it| it.0).sum::<usize>()).into(),
                None,
            ));
        }
    }
    lines.into_iter().map(|it| it.0).collect::<Vec<_>>().join("\n").into()
}

/// The body without its `ignore`, `forbid` and `only here` lines, if it has any.
pub fn without_decisions(body: &str) -> Option<String> {
    let lines = Some(body).filter(|it| may_decide(it))?.lines();
    Some(lines.filter(|it| decision(it).is_none()).collect::<Vec<_>>().join("\n"))
        .filter(|it| it != body)
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_long_lists_are_counted() {
        let body = "ignore start, `up, down`\nentry / ignore noise\nforbid a, b\nignore e";
        assert_eq!(super::abridge(body), "entry / ignore noise\nforbid a, b\n3 ignored");
    }
}
