//! `informal-timer`: a delay that is not written as `after` and a duration.

use super::labels::{Context, Proposal};
use super::parts::Parts;
use super::{Kind, Likelihood, words};
use crate::label::{self, Trigger};
use crate::{Notation, codes};

pub(super) const KIND: Kind =
    Kind { code: codes::INFORMAL_TIMER, title: "Timers", meaning: "a timer" };

const UNITS: [(&str, &str); 4] = [
    ("ms", "ms msec msecs millis millisecond milliseconds 毫秒"),
    ("s", "s sec secs second seconds sek sekunden seg segundos secondes 秒"),
    ("min", "min mins minute minutes minuten minutos 分钟"),
    ("h", "h hr hrs hour hours stunden 小时"),
];
/// Words that say no more than that the time has passed.
const FILLERS: &str = "a after auto automatically delay elapsed every expired expires for has have later \
    nach of on out over passed pause sleep t the time timed timeout timer tm wait waited waiting";
/// Words that make a duration a delay, whatever else is said.
const DELAYS: &str =
    "after cooldown delay elapsed expired expires idle inactive inactivity timeout timer wait";
/// With these, the duration is a setting or belongs to an event.
const OTHERS: &str =
    "set start reset restart hold held holding press pressed within before less under until";

/// The duration in a text, and what else it says.
struct Duration {
    written: String,
    rest: String,
}

fn duration(text: &str) -> Option<Duration> {
    let start = text.find(|it: char| it.is_ascii_digit())?;
    let (before, number) = text.split_at(start);
    let (number, after) =
        number.split_at(number.find(|it: char| !it.is_ascii_digit() && it != '.')?);
    let after = after.trim_start_matches([' ', '\n', '-']);
    let (unit, after) =
        after.split_at(after.find(|it: char| !it.is_alphabetic()).unwrap_or(after.len()));
    // Beside a word for a delay, `m` is no metre.
    let is_minutes = unit == "m"
        && words::pieces(text).iter().any(|it| words::is_among(it, "timeout timer wait delay"));
    let (unit, _) =
        UNITS.iter().find(|it| words::is_among(if is_minutes { "min" } else { unit }, it.1))?;
    let is_alone = !before.ends_with(|it: char| it.is_ascii_alphabetic() || it == '_')
        && !after.contains(|it: char| it.is_ascii_digit())
        && !after.starts_with(['_', '/']);
    is_alone
        .then(|| Duration { written: format!("{number}{unit}"), rest: format!("{before} {after}") })
}

fn is_all_filler(text: &str) -> bool {
    words::pieces(text).iter().all(|it| words::is_among(it, FILLERS))
        && !text.contains(['<', '≤', '!', '&', '|', ','])
}

/// Whether a text says only that some time has passed.
pub(super) fn is_delay(text: &str) -> bool {
    duration(text).is_some_and(|it| is_all_filler(&it.rest))
}

fn is_timer(head: &str) -> bool {
    label::parse_arrow(head, Notation::Standard)
        .is_ok_and(|it| matches!(it[0].triggers[..], [Trigger::After(_) | Trigger::Every(_)]))
}

pub(super) fn read(parts: &Parts, _: Context<'_>) -> Option<Proposal> {
    let (text, others) = match parts.head.as_str() {
        "" => (parts.guard.as_str(), Parts { guard: String::new(), ..parts.clone() }),
        head => (head, parts.clone()),
    };
    if !text.contains(|it: char| it.is_ascii_digit()) || is_timer(&parts.head) {
        return None;
    }
    let Some(Duration { written, rest }) = duration(text) else {
        return without_unit(text, &others);
    };
    let timer = others.with_head(&format!("after {written}"));
    let pieces = words::pieces(&rest);
    let has = |list| pieces.iter().any(|it| words::is_among(it, list));
    if is_all_filler(&rest) {
        Some(Proposal::new(Likelihood::Certain, timer))
    } else if has(OTHERS)
        || has("and or if")
        || rest.contains(['<', '≤', '!', '&', '|', ','])
        || pieces.len() > 6
        || parts.head.is_empty()
    {
        None
    } else if has(DELAYS) || has("no without") && has("for") {
        Some(Proposal::new(Likelihood::Likely, timer.remarking(text)))
    } else {
        None
    }
}

/// `after(2)`, for which the user has to choose between seconds and milliseconds.
fn without_unit(text: &str, parts: &Parts) -> Option<Proposal> {
    let (word, number) = text.split_once(['(', ' '])?;
    let number = number.trim_end_matches(')').trim();
    let count: f64 =
        number.parse().ok().filter(|_| words::is_among(word, "after tm wait delay timeout"))?;
    let mut units = ["s", "ms"].map(|unit| parts.with_head(&format!("after {number}{unit}")));
    units.rotate_left(usize::from(count >= 100.0));
    let [first, second] = units;
    Some(Proposal { alternative: Some(second), ..Proposal::new(Likelihood::Probable, first) })
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{drawing, leaves, rewords};

    #[test]
    fn a_delay_becomes_a_timer() {
        rewords(&[
            ("300ms", "after 300ms"),
            ("Timeout (8 sec) / give up", "after 8s / give up"),
            ("timeout 20m", "after 20min"),
            ("wait 1.5 s", "after 1.5s"),
            ("2 minutes elapsed", "after 2min"),
            ("[After 6s]", "after 6s"),
            ("t >= 3 s", "after 3s"),
            ("5-second timer expires", "after 5s"),
            ("link timeout (30s)", "after 30s /* link timeout (30s) */"),
        ]);
    }

    #[test]
    fn a_missing_unit_is_asked_for() {
        rewords(&[("after(4)", "? after 4s"), ("tm(500)", "? after 500ms")]);
        let reading = super::super::readings(&drawing("A --> B : after(4)")).remove(0);
        assert_eq!(reading.alternative.unwrap().text, "after 4ms");
    }

    #[test]
    fn other_durations_are_left_alone() {
        leaves(&[
            "after 5s",
            "after 1min 30s",
            "hold for 3s",
            "start 5s timer",
            "TIMER_5S",
            "go [t > 3 s]",
            "2nd try",
            "At 5AM",
        ]);
    }
}
