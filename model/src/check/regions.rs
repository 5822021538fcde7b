//! `illegal-transition`: an arrow from one region into another of the same state.

use super::Subject;
use crate::chart::VertexId;
use crate::{Diagnostic, codes};

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let chart = subject.chart;
    for (_, transition) in chart.transitions() {
        let source = transition.source;
        let crossing = transition.targets.iter().find(|&&it| chart.are_concurrent(source, it));
        let Some(&target) = crossing else { continue };
        let parallel = chart.common_ancestor(source, target);
        let is_its_history =
            |id: VertexId| chart[id].kind.is_history() && chart[id].parent == Some(parallel);
        if !is_its_history(source) && !is_its_history(target) {
            let message = format!(
                "`{}` and `{}` are in different regions, so this arrow leaves and restarts all of them",
                chart.target_name(source),
                chart.target_name(target)
            );
            found.push(
                Diagnostic::warning(codes::ILLEGAL_TRANSITION, message).on(transition.element),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::fixture::finds;

    #[test]
    fn an_arrow_stays_in_its_region_or_leaves_the_state() {
        let text = "[*] --> P\nstate P {\n[*] --> A\n--\nB --> C : on\n}\nA --> Out : quit\nB --> P[H] : back";
        finds("illegal-transition", text, &[]);
        finds("illegal-transition", &format!("{text}\nA --> C : go"), &["`A` and `C` are in"]);
    }
}
