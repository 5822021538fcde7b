//! The durations of timers: `after 1min 30s`, `every 250ms`, `after (2 * n) s`.

use super::span::Span;

/// The longest that a timer can run, in milliseconds.
pub const MAX_DELAY: u32 = i32::MAX as u32;

/// What a trigger says if it is a timer. One with an expression is an event instead, unless the
/// chart knows the names in that.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Delay<'a> {
    /// Written `every`.
    pub repeats: bool,
    pub length: Length<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Length<'a> {
    /// In milliseconds, or why no timer can have it.
    Fixed(Result<u32, &'static str>),
    /// An expression, and the milliseconds in its unit.
    Computed(&'a str, u32),
}

impl<'a> Delay<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        let (repeats, rest) = Self::split(text)?;
        let inside = rest.strip_prefix('(').and_then(|it| it.strip_suffix(')')).map(str::trim);
        let rest = inside.unwrap_or(rest);
        let length = match sum(rest) {
            Some(milliseconds) => Length::Fixed(whole(milliseconds, repeats)),
            None => {
                let expression = rest.trim_end_matches(char::is_alphabetic);
                let unit = milliseconds_in(&rest[expression.len()..])?;
                let is_apart = expression.ends_with(|it: char| it.is_whitespace() || it == ')');
                is_apart.then(|| Length::Computed(expression.trim_end(), unit))?
            }
        };
        Some(Self { repeats, length })
    }

    /// Whether a text starts with `every` rather than `after`, and what follows that word.
    pub fn split(text: &str) -> Option<(bool, &str)> {
        let span = Span::new(text, text);
        let once = span.after_word("after").map(|it| (false, it.text));
        once.or_else(|| span.after_word("every").map(|it| (true, it.text)))
    }
}

/// The milliseconds in `200ms`, `1.5 s` or `1min 30s`.
fn sum(mut rest: &str) -> Option<f64> {
    let mut sum = 0.0;
    loop {
        let (number, after) =
            rest.split_at(rest.find(|it: char| !it.is_ascii_digit() && it != '.')?);
        let after = after.trim_start();
        let (unit, after) =
            after.split_at(after.find(|it: char| !it.is_alphabetic()).unwrap_or(after.len()));
        sum += number.parse::<f64>().ok()? * f64::from(milliseconds_in(unit)?);
        rest = after.trim_start();
        if rest.is_empty() {
            return Some(sum);
        }
    }
}

fn whole(milliseconds: f64, repeats: bool) -> Result<u32, &'static str> {
    if milliseconds > f64::from(MAX_DELAY) {
        Err("a timer runs for at most 24 days")
    } else if (milliseconds - milliseconds.round()).abs() > 1e-6 {
        Err("timers count whole milliseconds")
    } else if repeats && milliseconds < 0.5 {
        Err("a timer repeats at most once in a millisecond")
    } else {
        Ok(milliseconds.round() as u32)
    }
}

fn milliseconds_in(unit: &str) -> Option<u32> {
    Some(match unit.to_lowercase().as_str() {
        "ms" | "msec" | "millisecond" | "milliseconds" => 1,
        "s" | "sec" | "secs" | "second" | "seconds" => 1000,
        "min" | "mins" | "minute" | "minutes" => 60_000,
        "h" | "hour" | "hours" => 3_600_000,
        _ => return None,
    })
}
