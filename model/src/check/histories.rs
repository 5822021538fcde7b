//! `history-of-final`: a history that can go back to a final state, which completes its state at once.

use std::collections::HashSet;

use super::Subject;
use crate::chart::{VertexId, VertexKind};
use crate::{Diagnostic, codes};

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let chart = subject.chart;
    let is_reached = |id: VertexId| subject.is_reached[id.index()];
    // Those that can be reached once their state has been left.
    let mut resumed = HashSet::new();
    for (_, transition) in chart.transitions().filter(|it| is_reached(it.1.source)) {
        let from_outside = |&it: &VertexId| {
            chart[it].parent != Some(transition.domain)
                || chart[transition.source].kind == VertexKind::Initial
        };
        resumed.extend(transition.targets.iter().copied().filter(from_outside));
    }
    for (id, node) in subject.reached_nodes().filter(|it| chart[it.0].kind.is_history()) {
        let Some(state) = chart[id].parent.filter(|&it| it != VertexId::ROOT) else { continue };
        let ends = |&child: &VertexId| chart[child].kind == VertexKind::Final && is_reached(child);
        if resumed.contains(&id) && chart[state].children.iter().any(ends) {
            let message = format!(
                "once `{}` has reached its final state, this history goes back to that, and not to \
                 the start",
                chart.target_name(state)
            );
            found.push(Diagnostic::warning(codes::HISTORY_OF_FINAL, message).on(node));
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::check::fixture::finds;

    #[test]
    fn a_history_beside_a_final_state_is_reported() {
        let form =
            "[*] --> Idle\nstate Form {\n[*] --> Name\nName --> [*] : next\n}\nForm --> Idle";
        let expected = ["warning: once `Form` has reached its final state"];
        finds("history-of-final", &format!("{form}\nIdle --> Form[H] : open"), &expected);
        finds("history-of-final", &format!("{form}\nIdle --> Form : open"), &[]);
    }
}
