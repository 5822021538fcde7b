//! `timer`: an event that reads like a timer, which the machine cannot run.

use super::Subject;
use crate::chart::VertexId;
use crate::declaration::{self, Vocabulary};
use crate::expression::syntax::Syntax;
use crate::label::{Delay, Length};
use crate::{Diagnostic, Edit, Element, Fix, Notation, codes, mention, rename};

/// Units that no timer has, with the milliseconds in each.
const OTHER_UNITS: &[(&str, f64)] = &[
    ("ns nsec nanosecond nanoseconds", 1e-6),
    ("us µs μs usec microsecond microseconds", 1e-3),
    ("d day days", 86_400e3),
    ("w week weeks", 604_800e3),
];

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let Subject { chart, document, uses, .. } = subject;
    let vocabulary = Vocabulary::of(document);
    for (id, text) in chart.events().filter(|_| vocabulary.notation == Notation::Standard) {
        let element = uses.events[id.index()].elements.first();
        let Some(&element) = element.filter(|_| vocabulary.event(text).is_none()) else { continue };
        if let Some((cause, fix)) = problem(subject, &vocabulary, element, text) {
            let message =
                format!("`{text}` is an event that your program must send, and no timer: {cause}");
            let mut problem = Diagnostic::warning(codes::TIMER, message).on(element);
            problem.fix = fix.map(Box::new);
            found.push(problem.about_words(document, text));
        }
    }
}

fn problem(
    subject: &Subject<'_>,
    vocabulary: &Vocabulary<'_>,
    element: Element,
    text: &str,
) -> Option<(String, Option<Fix>)> {
    let (repeats, length) = Delay::split(text)?;
    let rewrite = |length: String| {
        let timer = format!("{} {length}", if repeats { "every" } else { "after" });
        let label = subject.document.text_of(element).filter(|it| it.contains(text))?;
        let edits = vec![rename::set_text(element, label.replace(text, &timer))];
        Some(Fix { title: format!("Write {timer}"), edits })
    };
    match Delay::parse(text).map(|it| it.length) {
        Some(Length::Fixed(_)) => return None,
        Some(_) if subject.has_cycles() => {
            return Some(("a cycle machine has none".to_owned(), None));
        }
        Some(Length::Computed(count, _)) => return undeclared(subject, vocabulary, count),
        None => {}
    }
    let count = length.trim_end_matches(char::is_alphabetic);
    let (count, unit) = (count.trim(), length[count.len()..].to_lowercase());
    let size = OTHER_UNITS.iter().find(|it| it.0.split(' ').any(|it| it == unit)).map(|it| it.1);
    match (count.parse::<f64>(), size) {
        (Ok(count), Some(size)) if size < 1.0 => {
            let cause = "timers count whole milliseconds".to_owned();
            Some((cause, rewrite(format!("{}ms", (count * size).ceil().max(1.0)))))
        }
        (Ok(count), Some(size)) if count * size <= f64::from(crate::label::MAX_DELAY) => Some((
            "the largest unit is `h`".to_owned(),
            rewrite(format!("{}h", count * size / 3600e3)),
        )),
        (Ok(_), Some(_)) => Some(("a timer runs for at most 24 days".to_owned(), None)),
        (Ok(_), None) if matches!(&*unit, "tick" | "ticks" | "cycle" | "cycles") => {
            Some(("count those in a variable, or use `ms`, `s`, `min` or `h`".to_owned(), None))
        }
        _ if size.is_some() && vocabulary.value(count).is_some() => {
            Some(("the units are `ms`, `s`, `min` and `h`".to_owned(), None))
        }
        _ => {
            let value = vocabulary.expression(length).map(|it| mention::leaves(&it))?;
            let is_declared =
                |it: &Syntax<'_>| matches!(it, Syntax::Name(it) if vocabulary.value(it).is_some());
            value
                .iter()
                .any(is_declared)
                .then(|| ("it has no unit".to_owned(), rewrite(format!("{length} ms"))))
        }
    }
}

fn undeclared(
    subject: &Subject<'_>,
    vocabulary: &Vocabulary<'_>,
    count: &str,
) -> Option<(String, Option<Fix>)> {
    let unknown = |leaf| match leaf {
        Syntax::Name(name) if vocabulary.value(name).is_none() => Some(name),
        _ => None,
    };
    let Some(name) = vocabulary
        .expression(count)
        .and_then(|it| mention::leaves(&it).into_iter().find_map(unknown))
    else {
        return Some((format!("`{count}` is no expression of what is declared"), None));
    };
    let frame = subject.chart[VertexId::ROOT].node;
    let edit: Edit = declaration::add(subject.document, frame, &format!("var {name}: u16 = 1"));
    Some((
        format!("`{name}` is not declared"),
        Some(Fix { title: format!("Declare {name}"), edits: vec![edit] }),
    ))
}

#[cfg(test)]
mod tests {
    use crate::{Chart, check, codes, sketch};

    /// The timer that a trigger is after its fix, or the cause if it has none.
    fn mended(trigger: &str) -> String {
        let text = format!("const WAIT = 5\n[*] --> A\nA --> A : {trigger}");
        let mut document = sketch::document(&text);
        let found = check::run(&document, &Chart::new(&document, None));
        let Some(problem) = found.into_iter().find(|it| it.code == codes::TIMER) else {
            return "no problem".to_owned();
        };
        let Some(fix) = problem.fix else {
            return problem.message.rsplit(": ").next().unwrap().into();
        };
        fix.edits.into_iter().for_each(|it| document.apply(it).unwrap());
        let chart = Chart::new(&document, None);
        chart.timer_text(chart.timers().next().unwrap().0)
    }

    #[test]
    fn what_only_looks_like_a_timer_is_reported() {
        for (trigger, expected) in [
            ("after 500us", "after 1 ms"),
            ("every 2000 us", "every 2 ms"),
            ("after 2 days", "after 48 h"),
            ("after 5 weeks", "a timer runs for at most 24 days"),
            ("after backoff ms", "after backoff ms"),
            ("after WAIT", "after WAIT ms"),
            ("after WAIT s", "no problem"),
            ("after lunch", "no problem"),
        ] {
            assert_eq!(mended(trigger), expected, "{trigger}");
        }
    }
}
