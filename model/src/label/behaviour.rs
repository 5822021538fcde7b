//! Divides one behaviour into its trigger, guard and actions.

use super::span::Span;
use super::{Behaviour, Guard, SyntaxError, Trigger, action, guard, trigger};
use crate::Notation;

pub(super) fn parse<'a>(
    whole: Span<'a, '_>,
    notation: Notation,
    in_body: bool,
) -> Result<Behaviour<'a>, SyntaxError<'a>> {
    let mut behaviour = Behaviour::empty(whole.text);
    if let Some(decisions) = trigger::decisions(whole).filter(|_| in_body) {
        behaviour.triggers = decisions;
        return Ok(behaviour);
    }
    let span =
        if notation.has_order_numbers() { take_priority(whole, &mut behaviour) } else { whole };
    let span = if notation.has_via_clauses() { take_points(span, &mut behaviour) } else { span };
    let phase = trigger::phase(span).filter(|_| in_body);
    let mut rest = if let Some((phase, rest)) = phase {
        behaviour.triggers.push(Trigger::Phase(phase));
        rest
    } else {
        let end = span.mask.find(['[', '/']).unwrap_or(span.mask.len());
        let head = span.before(end);
        if head.mask.contains(']') {
            return Err(head.error("a `]` has no `[` before it"));
        } else if guard::is_fallback(head.text) && !span.after(end).mask.starts_with('[') {
            behaviour.guard = Some(Guard::Else);
        } else {
            behaviour.triggers = trigger::list(head, notation, in_body)?;
        }
        span.after(end)
    };
    if rest.mask.starts_with('[') {
        let (inside, after) =
            rest.bracketed('[', ']').ok_or(rest.error("a `[` is never closed"))?;
        behaviour.guard = guard::parse(inside, notation)?;
        rest = after;
    }
    if rest.mask.starts_with('/') || phase.is_some() && rest.mask.starts_with(':') {
        behaviour.action_text = rest.after(1).text;
        behaviour.actions = action::list(behaviour.action_text, notation)?;
    } else if !rest.is_empty() {
        return Err(rest.error("only `/` and actions may follow the guard"));
    }
    Ok(behaviour)
}

fn take_priority<'a, 'm>(span: Span<'a, 'm>, behaviour: &mut Behaviour<'a>) -> Span<'a, 'm> {
    let end =
        span.mask.find(|it: char| !it.is_ascii_digit() && it != '.').unwrap_or(span.mask.len());
    behaviour.priority = span.mask[..end].strip_suffix('.').and_then(|number| number.parse().ok());
    if behaviour.priority.is_some() { span.after(end) } else { span }
}

/// Takes `via entry NAME` and `via exit NAME` from the end.
fn take_points<'a, 'm>(mut span: Span<'a, 'm>, behaviour: &mut Behaviour<'a>) -> Span<'a, 'm> {
    loop {
        let mut words = span.mask.split_whitespace().rev();
        let (Some(name), Some(way), Some(via @ "via")) = (words.next(), words.next(), words.next())
        else {
            return span;
        };
        match way {
            "entry" => behaviour.via_entry = Some(span.at(name).text),
            "exit" => behaviour.via_exit = Some(span.at(name).text),
            _ => return span,
        }
        span = span.before(super::offset_in(span.mask, via));
    }
}
