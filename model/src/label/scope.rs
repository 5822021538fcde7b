//! The line `only here: a, b` in a body, by which the rest of the machine ignores these events.

use super::span::{self, Span};
use super::{name_of, quote};
use crate::Notation;

const START: &str = "only here:";

/// The events of such a line, as written. It is a description otherwise.
pub fn scoped_events(line: &str) -> Option<Vec<&str>> {
    let list = line.trim_start().strip_prefix(START)?;
    let mask = span::mask(list, Notation::Standard);
    let events = Span::new(list, &mask).split(",").into_iter();
    Some(events.filter(|it| !it.is_empty()).map(|it| it.text).collect())
}

/// `None` if a name would not be read back.
pub fn scope_line(events: &[&str]) -> Option<String> {
    let line =
        format!("{START} {}", events.iter().map(|it| quote(it)).collect::<Vec<_>>().join(", "));
    let is_read_back = scoped_events(&line)?.into_iter().map(name_of).eq(events.iter().copied());
    is_read_back.then_some(line)
}

/// A body in which no such line has the event.
pub(crate) fn unscoped(body: &str, event: &str) -> String {
    let shorten = |line: &str| match scoped_events(line) {
        Some(mut events) if events.iter().any(|it| name_of(it) == event) => {
            events.retain(|it| name_of(it) != event);
            (!events.is_empty()).then(|| format!("{START} {}", events.join(", ")))
        }
        _ => Some(line.to_owned()),
    };
    body.split('\n').filter_map(shorten).collect::<Vec<_>>().join("\n")
}
