//! A body as a drawing shows it, where deciding every cell of the matrix must not fill every state.

use std::borrow::Cow;

use super::span::{self, Span};
use super::trigger::{self, Trigger};
use crate::Notation;

/// Of each kind of refusal, so many events are still named.
const MOST_NAMED: usize = 2;

/// The body with its `ignore` lines, and its `forbid` lines, replaced by a count if they are long.
pub fn abridge(body: &str) -> Cow<'_, str> {
    if !body.contains("ignore") && !body.contains("forbid") {
        return body.into();
    }
    let refusals = |line: &str| {
        let mask = span::mask(line, Notation::Standard);
        let events = trigger::refusal(Span::new(line, &mask).trim())?;
        Some((usize::from(matches!(events[0], Trigger::Forbid(_))), events.len()))
    };
    let lines: Vec<_> = body.lines().map(|line| (line, refusals(line))).collect();
    let mut counts = [0; 2];
    lines.iter().filter_map(|it| it.1).for_each(|(kind, count)| counts[kind] += count);
    let kept = lines.iter().filter(|it| it.1.is_none_or(|(kind, _)| counts[kind] <= MOST_NAMED));
    let sums = counts.iter().zip(["ignored", "forbidden"]).filter(|it| *it.0 > MOST_NAMED);
    let sums = sums.map(|(count, word)| format!("{count} {word}"));
    kept.map(|it| it.0.to_owned()).chain(sums).collect::<Vec<_>>().join("\n").into()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_long_lists_are_counted() {
        let body = "ignore a, `b, c`\nentry / ignore noise\nforbid d\nignore e";
        assert_eq!(super::abridge(body), "entry / ignore noise\nforbid d\n3 ignored");
    }
}
