//! `incomplete-choice`: a case in which the machine is stuck in a choice or an initial node.

use super::{MAX_RIVALS, Subject};
use crate::chart::{Guard, TransitionId, Trigger, VertexKind};
use crate::{Case, Diagnostic, Edit, Fix, codes, label};

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let chart = subject.chart;
    for (id, node) in subject.reached_nodes() {
        let (vertex, arrows) = (&chart[id], &chart[id].transitions);
        if vertex.kind == VertexKind::Junction && arrows.is_empty() {
            let message = format!("no arrow leaves `{}`, so the machine cannot go on", vertex.name);
            found.push(Diagnostic::warning(codes::INCOMPLETE_CHOICE, message).on(node));
        }
        let is_guarded = |&it: &TransitionId| {
            chart[it].trigger == Trigger::Automatic && !chart[it].guard.always_holds()
        };
        // A cycle machine does not enter a choice that leads nowhere.
        if subject.has_cycles()
            || !matches!(vertex.kind, VertexKind::Junction | VertexKind::Initial)
            || !(1..=MAX_RIVALS).contains(&arrows.len())
            || !arrows.iter().all(is_guarded)
        {
            continue;
        }
        let guards: Vec<&Guard> = arrows.iter().map(|&it| &chart[it].guard).collect();
        if let Some(case) = Case::find(chart, id, &[], &guards).filter(|it| it.is_certain) {
            let message = format!("no arrow from `{}` applies {}", vertex.name, case.words());
            let fix = arrows[1..].last().and_then(|&last| make_fallback(subject, last));
            let warning = Diagnostic::warning(codes::INCOMPLETE_CHOICE, message).on(node);
            found.push(Diagnostic { fix: fix.map(Box::new), ..warning });
        }
    }
}

fn make_fallback(subject: &Subject<'_>, id: TransitionId) -> Option<Fix> {
    let (arrow, behaviour) = subject.sole_arrow(id)?;
    let Some(label::Guard::When(parts)) = behaviour.guard else { return None };
    let (text, last) = (&arrow.label, parts.last()?.text);
    let start = text[..label::offset_in(text, parts[0].text)].rfind('[')?;
    let end = label::offset_in(text, last) + last.len();
    let label = format!("{}[else]{}", &text[..start], text[end..].split_once(']')?.1);
    let read = label::parse_arrow(&label, subject.document.settings().notation).ok()?;
    let is_fallback = read.first()?.guard == Some(label::Guard::Else);
    let edits = vec![Edit::Relabel { arrow: arrow.id, label }];
    is_fallback.then(|| Fix { title: "Make the last guard [else]".to_owned(), edits })
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{arrows_after_fix, finds};

    const CHOICE: &str = "int n\n[*] --> A\nstate C <<choice>>\nA --> C : go";

    #[test]
    fn the_missing_case_is_named_and_given_to_the_last_arrow() {
        let text = format!("{CHOICE}\nC --> A : [n < 3]\nC --> B : [n > 3] / beep");
        finds("incomplete-choice", &text, &["no arrow from `C` applies when `n` is 3"]);
        assert_eq!(arrows_after_fix("incomplete-choice", &text)[3], "C → B : [else] / beep");
        finds("incomplete-choice", &text.replace("n > 3", "n >= 3"), &[]);
        finds("incomplete-choice", &format!("cycles\n{text}"), &[]);
    }

    #[test]
    fn a_choice_needs_an_arrow_and_a_start_every_case() {
        finds("incomplete-choice", CHOICE, &["no arrow leaves `C`"]);
        finds("incomplete-choice", "[*] --> A : [warm]", &["when `warm` is false"]);
        finds("incomplete-choice", "[*] --> A : power [warm]", &[]);
    }
}
