//! Which part of a label plays which role, so that it can be shown in that role's colour.

use std::ops::Range;

use super::{Delay, Trigger, of_arrow, offset_in, remark, span, trigger_texts};
use crate::{Notation, Settings};

/// Text without one of these is an event, or punctuation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Timer,
    Guard,
    Action,
    Remark,
}

/// The parts of an arrow's label, in their order.
pub fn roles(text: &str, settings: &Settings) -> Vec<(Range<usize>, Role)> {
    let place = |part: &str| offset_in(text, part)..offset_in(text, part) + part.len();
    let mut found: Vec<_> =
        remark(text, settings.notation).map(|it| (it, Role::Remark)).into_iter().collect();
    let is_timer = |trigger: &Trigger<'_>| match trigger {
        Trigger::Event(name) => {
            settings.notation == Notation::Standard && Delay::parse(name).is_some()
        }
        other => matches!(other, Trigger::After(_) | Trigger::Every(_)),
    };
    for behaviour in of_arrow(text, settings) {
        if behaviour.triggers.iter().any(is_timer) {
            let triggers =
                behaviour.triggers.iter().zip(trigger_texts(&behaviour, settings.notation));
            found.extend(triggers.filter(|it| is_timer(it.0)).map(|it| (place(it.1), Role::Timer)));
        }
        if behaviour.guard.is_some() {
            let mask = span::mask(behaviour.text, settings.notation);
            let head = &mask[..mask.find('/').unwrap_or(mask.len())];
            let guard = head.find('[').unwrap_or(0)
                ..head.find(']').map_or(head.trim_end().len(), |it| it + 1);
            found.extend(behaviour.text.get(guard).map(|it| (place(it), Role::Guard)));
        }
        if !behaviour.action_text.is_empty() {
            found.push((place(behaviour.action_text), Role::Action));
        }
    }
    found.sort_by_key(|it| it.0.start);
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_part_has_its_role() {
        let text = "go, after 2s [ready] /* rare [1] */ / beep\nelse / wait";
        let found: Vec<_> = roles(text, &Settings::default())
            .into_iter()
            .map(|(at, role)| (&text[at], role))
            .collect();
        use Role::*;
        let expected = [
            ("after 2s", Timer),
            ("[ready]", Guard),
            ("/* rare [1] */", Remark),
            ("beep", Action),
            ("else", Guard),
            ("wait", Action),
        ];
        assert_eq!(found, expected);
    }
}
