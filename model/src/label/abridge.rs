//! Shortens a state's body for display. Long lists of `ignore` and `forbid` lines become a count,
//! so that filling in every cell of the matrix does not fill every state with text.

use std::borrow::Cow;

use super::span::{self, Span};
use super::trigger::{self, Trigger};
use crate::Notation;

/// Beyond either, a list of events is counted instead.
const MAX_LINES: usize = 4;
const LONGEST_LIST: usize = 20;

/// The body with its `ignore` lines, and its `forbid` lines, replaced by a count if they are long.
pub fn abridge(body: &str) -> Cow<'_, str> {
    if !body.contains("ignore") && !body.contains("forbid") {
        return body.into();
    }
    let mut lines: Vec<Cow<'_, str>> = body.lines().map(Cow::from).collect();
    for (word, is_forbidding) in [("ignored", false), ("forbidden", true)] {
        let events = |line: &str| {
            let mask = span::mask(line, Notation::Standard);
            let all = trigger::refusal(Span::new(line, &mask).trim()).unwrap_or_default();
            all.iter().filter(|it| matches!(it, Trigger::Forbid(_)) == is_forbidding).count()
        };
        let lists: Vec<_> =
            lines.iter().map(|it| (events(it), it.chars().count())).filter(|it| it.0 > 0).collect();
        if lists.len() > MAX_LINES || lists.iter().any(|it| it.0 > 1 && it.1 > LONGEST_LIST) {
            lines.retain(|line| events(line) == 0);
            lines.push(format!("{} {word}", lists.iter().map(|it| it.0).sum::<usize>()).into());
        }
    }
    lines.join("\n").into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_long_lists_are_counted() {
        let body = "ignore start, `up, down`\nentry / ignore noise\nforbid a, b\nignore e";
        assert_eq!(super::abridge(body), "entry / ignore noise\nforbid a, b\n3 ignored");
    }
}
