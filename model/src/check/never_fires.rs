//! `never-fires`: a transition whose guard cannot be true, or that is always overridden by
//! transitions of higher priority.

use super::Subject;
use crate::cases::Cases;
use crate::chart::{TransitionId, Trigger, VertexId};
use crate::{Diagnostic, Edit, Element, codes};

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    subject.competing.iter().for_each(|competing| among(subject, competing, found));
    if !subject.has_cycles() {
        subject.reached_nodes().for_each(|(id, _)| too_late(subject, id, found));
    }
}

fn among(subject: &Subject<'_>, competing: &[TransitionId], found: &mut Vec<Diagnostic>) {
    let chart = subject.chart;
    let mut cases = Cases::new(chart, chart[competing[0]].source);
    let (mut earlier, mut all_fail) = (Vec::new(), Vec::new());
    for &id in competing {
        let holds = cases.guard(&chart[id].guard);
        all_fail.push(holds);
        let can_fire = cases.is_possible(&all_fail);
        all_fail.pop();
        if can_fire && chart.is_binding(id) {
            earlier.push((id, holds));
            all_fail.push(!holds);
        } else if can_fire || is_forced_from_outside(subject, id) {
            continue;
        } else if cases.is_possible(&[holds]) {
            let blocker = earlier.iter().find(|it| !cases.is_possible(&[holds, !it.1])).copied();
            let is_narrower = blocker.is_some_and(|it| cases.is_possible(&[!holds, it.1]));
            found.push(forestalled(subject, id, blocker.map(|it| it.0), is_narrower));
        } else {
            let cause = match chart[id].guard.parts.iter().all(|part| part.0.is_empty()) {
                true => "it waits for every region to finish, and one has no final state",
                false => "its guard cannot hold",
            };
            found.push(warning(subject, id, cause));
        }
    }
}

/// The copy of a forced transition that a state inside its source is given.
fn is_forced_from_outside(subject: &Subject<'_>, id: TransitionId) -> bool {
    let Element::Arrow(arrow) = subject.chart[id].element else { return false };
    subject.has_cycles()
        && subject.chart[subject.chart[id].source].node != Some(subject.document[arrow].source)
}

fn forestalled(
    subject: &Subject<'_>,
    id: TransitionId,
    blocker: Option<TransitionId>,
    is_narrower: bool,
) -> Diagnostic {
    let chart = subject.chart;
    let Some(blocker) = blocker else {
        return warning(subject, id, "the transitions before it cover every case that it does");
    };
    let cause =
        format!("{} is tried first, and applies whenever it does", subject.mention(blocker));
    let warning = warning(subject, id, &cause);
    let Some((arrow, _)) = subject.sole_arrow(id) else { return warning };
    if (&chart[id].targets, &chart[id].effects)
        == (&chart[blocker].targets, &chart[blocker].effects)
    {
        return warning.with_fix("Delete it", vec![Edit::Delete(vec![arrow.id.into()])]);
    }
    match subject.sole_arrow(blocker) {
        Some((first, label))
            if is_narrower && label.priority.is_none() && !chart[id].guard.is_else =>
        {
            let edit = Edit::Reorder { arrow: arrow.id, before: Some(first.id) };
            warning.with_fix("Try it first", vec![edit])
        }
        _ => warning,
    }
}

/// Finds the transitions that wait longer than the machine ever stays in their state.
fn too_late(subject: &Subject<'_>, state: VertexId, found: &mut Vec<Diagnostic>) {
    let chart = subject.chart;
    let delay = |id: TransitionId| match chart[id].trigger {
        Trigger::Automatic => None,
        Trigger::Timer(timer) => Some(chart[timer].milliseconds),
        Trigger::Event(_) => Some(0),
    };
    let is_sure_exit = |id: &TransitionId| {
        let transition = &chart[*id];
        !matches!(transition.trigger, Trigger::Event(_))
            && transition.guard.always_holds()
            && transition.targets.iter().any(|&it| !chart.is_within(it, state))
    };
    let all = chart[state].transitions.iter().copied();
    let Some(exit) = all.clone().filter(is_sure_exit).min_by_key(|&it| delay(it)) else { return };
    // An internal transition on the same timer may be taken instead.
    if all.clone().any(|it| chart[it].is_internal() && chart[it].trigger == chart[exit].trigger) {
        return;
    }
    for id in all.filter(|&it| delay(it) > delay(exit)) {
        if delay(exit).is_none() || matches!(chart[id].trigger, Trigger::Timer(_)) {
            let (name, exit) = (&chart[state].name, subject.mention(exit));
            found.push(warning(subject, id, &format!("{exit} always leaves `{name}` before")));
        }
    }
}

fn warning(subject: &Subject<'_>, id: TransitionId, cause: &str) -> Diagnostic {
    let (chart, transition) = (subject.chart, &subject.chart[id]);
    // The transitions of one label follow each other.
    let is_twin = |other: usize| {
        other < chart.transitions().len() && {
            let other = &chart[TransitionId::new(other)];
            (other.element, other.source, &other.text)
                == (transition.element, transition.source, &transition.text)
                && other.trigger != transition.trigger
        }
    };
    let trigger = match transition.trigger {
        _ if !is_twin(id.index().wrapping_sub(1)) && !is_twin(id.index() + 1) => String::new(),
        Trigger::Event(event) => format!(" on `{}`", chart[event]),
        Trigger::Timer(timer) => {
            format!(" after {}", crate::scenario::time_text(chart[timer].milliseconds))
        }
        Trigger::Automatic => " without a trigger".to_owned(),
    };
    let message = format!("{} can never fire{trigger}: {cause}", subject.mention(id));
    Diagnostic::warning(codes::NEVER_FIRES, message).on(subject.chart[id].element)
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{arrows_after_fix, finds};

    #[test]
    fn each_cause_is_named() {
        for (text, cause) in [
            ("int n\nA --> B : go [n > 3 & n < 4]", "its guard cannot hold"),
            ("A --> B : go [a]\nA --> C : go [!a]\nA --> D : go [b]", "cover every case"),
            ("A --> B : go [a]\nA --> C : go [a & b]", "`go [a]` is tried first"),
            ("A --> B\nA --> C : go", "the arrow to `B` always leaves `A`"),
            ("A --> B : after 2s\nA --> C : after 1s\nA --> D : go", "`after 2s` can never"),
            ("state P {\nA --> [*] : go\n--\nstate B\n}\nP --> C", "one has no final state"),
        ] {
            finds("never-fires", text, &[cause]);
        }
    }

    #[test]
    fn a_narrower_guard_moves_up_and_a_copy_goes() {
        let after = |text| arrows_after_fix("never-fires", text);
        assert_eq!(after("A --> B : go\nA --> C : go [a]"), ["A → C : go [a]", "A → B : go"]);
        assert_eq!(after("A --> B : go\nA --> B : go"), ["A → B : go"]);
    }

    #[test]
    fn a_cycle_machine_may_fall_back() {
        finds(
            "never-fires",
            "cycles\nstate C <<choice>>\nA --> C : go\nC --> B : [a]\nA --> B : go",
            &[],
        );
        finds("never-fires", "cycles\nA --> B : go\nA --> C : go", &["tried first"]);
    }

    #[test]
    fn thirty_conditions_are_compared() {
        let arrows: String = (0..30).map(|it| format!("A --> B{it} : go [c{it}]\n")).collect();
        finds("never-fires", &format!("{arrows}A --> C : go [c7 | c29]"), &["cover every case"]);
    }
}
