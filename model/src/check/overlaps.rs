//! `overlapping-guards`: two guards can be true at once, so the order of their arrows decides.

use super::Subject;
use crate::cases::{Cases, Claim};
use crate::chart::TransitionId;
use crate::expression::Expression;
use crate::{Case, Diagnostic, Severity, codes};

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let chart = subject.chart;
    for competing in subject.competing.iter().filter(|it| it.len() > 1) {
        let mut cases = Cases::new(chart, chart[competing[0]].source);
        let (mut earlier, mut all_fail) = (Vec::<(TransitionId, Claim)>::new(), Vec::new());
        for &id in competing.iter().take_while(|&&it| !chart[it].guard.always_holds()) {
            let holds = cases.guard(&chart[id].guard);
            all_fail.push(holds);
            let can_fire = cases.is_possible(&all_fail);
            all_fail.pop();
            let differs = |other: TransitionId| {
                (&chart[id].targets, &chart[id].effects)
                    != (&chart[other].targets, &chart[other].effects)
            };
            let mut others = earlier.iter().filter(|it| can_fire && differs(it.0));
            if let Some(&(first, also)) = others.find(|it| cases.is_possible(&[holds, it.1])) {
                let is_special_case = !cases.is_possible(&[also, !holds]);
                found.extend(overlap(subject, [first, id], is_special_case));
            }
            if subject.chart.is_binding(id) {
                earlier.push((id, holds));
                all_fail.push(!holds);
            }
        }
    }
}

/// Hooks may exclude each other in ways that only their author knows, and a special case before
/// the general one is usually meant. Those are notes.
fn overlap(
    subject: &Subject<'_>,
    pair: [TransitionId; 2],
    is_special_case: bool,
) -> Option<Diagnostic> {
    let chart = subject.chart;
    if subject.sole_arrow(pair[0]).is_some_and(|it| it.1.priority.is_some()) {
        return None;
    }
    let guards = pair.map(|it| &chart[it].guard);
    let case = Case::find(chart, chart[pair[0]].source, &guards, &[]).filter(|it| it.is_certain)?;
    let mut conditions = guards.iter().flat_map(|it| it.conditions());
    let has_hook = conditions.any(|it| it.contains(&|part| matches!(part, Expression::Hook(_))));
    let severity = if has_hook || is_special_case { Severity::Note } else { Severity::Warning };
    let [first, second] = pair.map(|it| subject.mention(it));
    let message =
        format!("{first} and {second} both apply {}, and the first is taken", case.words());
    Some(Diagnostic::new(severity, codes::OVERLAPPING_GUARDS, message).on(chart[pair[1]].element))
}

#[cfg(test)]
mod tests {
    use super::super::fixture::finds;

    #[track_caller]
    fn check([first, second]: [&str; 2], expected: &[&str]) {
        let text = format!("int n\nA --> B : go [{first}]\nA --> C : go [{second}]");
        finds("overlapping-guards", &text, expected);
    }

    #[test]
    fn an_overlap_comes_with_an_example() {
        check(
            ["n <= 3", "n >= 3"],
            &["warning: `go [n <= 3]` and `go [n >= 3]` both apply when `n` is 3"],
        );
        check(
            ["a", "b"],
            &["note: `go [a]` and `go [b]` both apply when `a` is true and `b` is true"],
        );
        check(["n > 9", "n > 3"], &["note:"]);
    }

    #[test]
    fn guards_that_exclude_each_other_are_left_alone() {
        for pair in [["n < 3", "n >= 3"], ["a", "else"], ["a", "!a & b"], ["n % 2 == 1", "n == 4"]]
        {
            check(pair, &[]);
        }
    }
}
