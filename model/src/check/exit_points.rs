//! `shared-exit-point`: an exit point that several regions lead to, as if it were a join.

use std::collections::HashMap;

use super::Subject;
use crate::chart::VertexId;
use crate::{Diagnostic, NodeKind, codes};

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let chart = subject.chart;
    // The source of the latest arrow into each. In document order, neighbours are enough to compare.
    let mut latest: HashMap<VertexId, VertexId> = HashMap::new();
    for (source, vertex) in chart.vertices() {
        for &point in vertex.transitions.iter().flat_map(|&it| &chart[it].targets) {
            let node =
                chart[point].node.filter(|&it| subject.document[it].kind == NodeKind::ExitPoint);
            let Some(node) = node else { continue };
            if latest.insert(point, source).is_some_and(|it| chart.are_concurrent(it, source)) {
                let message = format!(
                    "several regions lead to `{}`, and the first to get there ends all of them: a \
                     join waits for each",
                    chart[point].name
                );
                found.push(Diagnostic::warning(codes::SHARED_EXIT_POINT, message).on(node));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::check::fixture::finds;

    #[test]
    fn only_arrows_from_different_regions_are_reported() {
        let machine = |second: &str| {
            format!(
                "[*] --> P\nstate P {{\n[*] --> A\nA --> B : go\nstate out <<exit-point>>\n--\n\
                 [*] --> C\n}}\nA --> out : a\n{second} --> out : b\nout --> Z"
            )
        };
        finds("shared-exit-point", &machine("C"), &["warning: several regions lead to `out`"]);
        finds("shared-exit-point", &machine("B"), &[]);
    }
}
