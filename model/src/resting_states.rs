//! Finds the vertices in which a machine can wait between events.

use std::collections::HashSet;

use crate::Chart;
use crate::cases::Cases;
use crate::chart::{Guard, Trigger, VertexId, VertexKind};

/// The vertices that can be the innermost active one of their region: simple states, composite
/// states that are entered without a child to go on to, and pseudostates that can wait.
pub(crate) fn innermost(chart: &Chart) -> Vec<VertexId> {
    let mut targets: HashSet<VertexId> =
        chart.vertices().filter_map(|(_, vertex)| vertex.initial).collect();
    targets.extend(chart.transitions().flat_map(|(_, transition)| &transition.targets));
    targets.insert(VertexId::ROOT);
    let is_entered_bare = |id: VertexId| {
        let parent = chart[id].parent.map(|parent| &chart[parent]);
        let has_history =
            |children: &[VertexId]| children.iter().any(|&it| chart[it].kind.is_history());
        let has_no_default = |it: &VertexId| {
            !chart[*it].transitions.iter().any(|&it| chart[it].guard.always_holds())
        };
        targets.contains(&id)
            || parent.is_some_and(|it| it.kind == VertexKind::Parallel || has_history(&it.children))
            || chart[id]
                .children
                .iter()
                .any(|it| chart[*it].kind.is_history() && has_no_default(it))
            || !chart[id].children.iter().any(|&it| chart[it].kind.is_state())
    };
    let is_innermost = |&id: &VertexId| match chart[id].kind {
        VertexKind::State => chart[id].initial.is_none() && is_entered_bare(id),
        VertexKind::Final | VertexKind::Junction => true,
        VertexKind::Initial => targets.contains(&id),
        VertexKind::Parallel | VertexKind::History { .. } => false,
    };
    chart.subtree(VertexId::ROOT).filter(is_innermost).collect()
}

/// Whether an automatic transition always takes the machine out of the vertex at once.
pub(crate) fn is_transient(chart: &Chart, id: VertexId) -> bool {
    let automatic = chart.lineage(id).flat_map(|it| chart.candidates(it, Trigger::Automatic));
    let guards: Vec<&Guard> =
        automatic.filter(|&it| !chart[it].is_internal()).map(|it| &chart[it].guard).collect();
    Cases::are_covered(chart, id, &guards)
}
