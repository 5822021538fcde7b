//! Turns each `only here` and `activity` line into refusals in the states that are never active with its own.

use std::collections::{BTreeMap, BTreeSet};

use crate::chart::{Chart, Decision, EventId, VertexId, VertexKind};
use crate::{Document, Stepping, label};

pub(super) fn apply(chart: &mut Chart, document: &Document) {
    chart.vertices.iter_mut().for_each(|it| it.written_decisions = it.decisions.len());
    let mut scopes: BTreeMap<EventId, BTreeSet<VertexId>> = BTreeMap::new();
    for (id, vertex) in chart.vertices().filter(|it| it.1.kind.is_state()) {
        let lines = vertex.node.into_iter().flat_map(|it| document[it].body.lines());
        // A name that is no event adds none, since the line may be an ordinary description.
        for event in lines
            .filter_map(label::scoped_events)
            .flatten()
            .filter_map(|it| chart.event_named(&label::name_of(it)))
        {
            scopes.entry(event).or_default().insert(id);
        }
    }
    // What an activity reports late is dropped.
    for activity in &chart.activities {
        activity.events().for_each(|it| _ = scopes.entry(it).or_default().insert(activity.state));
    }
    for (event, states) in scopes {
        for outsider in outsiders(chart, event, &states) {
            chart.vertices[outsider.index()].decisions.push((event, Decision::Ignore));
        }
        chart.scopes.extend(states.first().map(|&it| (event, it)));
    }
}

/// A refusal would hide what a state around it says of the event, so those states are left alone.
fn outsiders(chart: &Chart, event: EventId, states: &BTreeSet<VertexId>) -> Vec<VertexId> {
    let is_inherited = chart.stepping == Stepping::Events;
    let around: BTreeSet<VertexId> = states.iter().flat_map(|&it| chart.lineage(it)).collect();
    let is_covered = |id: VertexId| {
        states.contains(&id) || is_inherited && chart.events_at(id).any(|it| it == event)
    };
    let parents = around.iter().filter(|&&it| {
        chart[it].kind != VertexKind::Parallel && !chart.lineage(it).any(is_covered)
    });
    let beside = parents.flat_map(|&it| &chart[it].children).filter(|it| !around.contains(it));
    let all =
        beside.flat_map(|&it| chart.subtree(it).take(if is_inherited { 1 } else { usize::MAX }));
    let can_refuse =
        |id: &VertexId| matches!(chart[*id].kind, VertexKind::State | VertexKind::Parallel);
    all.filter(can_refuse).filter(|&it| chart[it].decision(event).is_none()).collect()
}

#[cfg(test)]
mod tests {
    use crate::{Matrix, sketch};

    fn remarks(text: &str) -> Vec<String> {
        let chart = sketch::chart(text);
        let matrix = Matrix::new(&chart);
        (0..matrix.states().len()).map(|column| matrix.remark(&chart, 0, column)).collect()
    }

    #[test]
    fn the_gaps_inside_the_state_stay() {
        let text =
            "[*] --> A\n state G {\n [*] --> B\n B --> C : go\n }\n G : only here: go, no event";
        assert_eq!(remarks(text), ["ignored outside G", "handled", "undefined"]);
        assert_eq!(sketch::chart(text).events().len(), 1);
    }

    #[test]
    fn what_a_state_around_it_says_still_holds() {
        let text =
            "[*] --> P\n state P {\n [*] --> A\n state B\n }\n P --> Q : go\n B : only here: go";
        assert_eq!(remarks(text), ["inherited from P", "inherited from P", "ignored outside B"]);
    }
}
