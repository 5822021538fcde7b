//! `dead-end` and `trap`: a state, or a group of states, that the machine can never leave.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

use super::{Subject, awaits_completion};
use crate::chart::{VertexId, VertexKind};
use crate::{Chart, Diagnostic, Edit, NodeKind, codes};

/// A vertex is three nodes of the graph, so that its transitions are not copied to all inside it.
#[derive(Clone, Copy)]
enum Phase {
    Entered,
    /// It or something in it is active.
    Active,
    Complete,
}

const PHASES: usize = 3;

fn at(id: VertexId, phase: Phase) -> NodeIndex {
    NodeIndex::new(id.index() * PHASES + phase as usize)
}

/// States that all lead to each other.
#[derive(Default)]
struct Group {
    places: Vec<VertexId>,
    leads_on: bool,
    /// The size of the largest group that leads here.
    largest_before: usize,
}

pub(super) fn check(subject: &Subject<'_>, found: &mut Vec<Diagnostic>) {
    let chart = subject.chart;
    let mut has_end = vec![false; chart.vertices().len()];
    for (id, _) in subject.reached_nodes().filter(|it| chart[it.0].kind == VertexKind::Final) {
        has_end[chart[id].parent.unwrap_or(id).index()] = true;
    }
    for Group { places, largest_before, .. } in groups(subject).iter().filter(|it| !it.leads_on) {
        let is_state = |id: &VertexId| chart[*id].kind == VertexKind::State;
        let first = places.first().filter(|_| *largest_before > 0 && places.iter().all(is_state));
        let Some((&id, node)) = first.and_then(|id| Some((id, chart[*id].node?))) else { continue };
        let vertex = &chart[id];
        if places.len() == 1 && vertex.transitions.is_empty() && vertex.effects.during.is_empty() {
            // A region's only state is not meant to be left, nor one that refuses events.
            let is_alone = vertex.parent.is_some_and(|parent| {
                let states = chart[parent].children.iter().filter(|&&it| chart[it].kind.is_state());
                chart[parent].kind == VertexKind::Parallel
                    || parent != VertexId::ROOT
                        && chart.lineage(parent).any(|it| chart[it].kind == VertexKind::Parallel)
                        && states.take(2).count() == 1
            });
            if !is_alone && vertex.written_decisions == 0 && vertex.children.is_empty() {
                let message =
                    format!("nothing leads out of `{}`, which is no final state", vertex.name);
                let starts = subject.document[node].starts;
                let edit = Edit::SetKind { node, kind: NodeKind::Final, starts };
                let warning = Diagnostic::warning(codes::DEAD_END, message).on(node);
                found.push(warning.with_fix("Make it final", vec![edit]));
            }
            continue;
        }
        // A main loop that follows a few steps of setting up is no trap.
        let mut around = chart.lineage(id).take_while(|&it| chart[it].kind != VertexKind::Parallel);
        if *largest_before > places.len() || around.any(|it| has_end[it.index()]) {
            let message = format!("once in {}, the machine never gets out", subject.list(places));
            found.push(Diagnostic::warning(codes::TRAP, message).on(node));
        }
    }
}

fn groups(subject: &Subject<'_>) -> Vec<Group> {
    let (chart, graph) = (subject.chart, &graph(subject));
    // Each comes after all that it leads to. Unlike Tarjan's, this search does not recurse.
    let components = kosaraju_scc(graph);
    let mut group_of = vec![0; graph.node_count()];
    for (index, component) in components.iter().enumerate() {
        component.iter().for_each(|node| group_of[node.index()] = index);
    }
    let mut groups: Vec<Group> = components.iter().map(|_| Group::default()).collect();
    for (id, _) in subject.reached_nodes().filter(|it| is_place(chart, it.0)) {
        groups[group_of[at(id, Phase::Entered).index()]].places.push(id);
    }
    let group_of = &group_of;
    let next = |index: usize| {
        let nodes = components[index].iter().flat_map(|&node| graph.neighbors(node));
        nodes.map(|node| group_of[node.index()]).filter(move |&it| it != index)
    };
    for index in 0..groups.len() {
        groups[index].leads_on =
            next(index).any(|it| groups[it].leads_on || !groups[it].places.is_empty());
    }
    for index in (0..groups.len()).rev() {
        let largest = groups[index].largest_before.max(groups[index].places.len());
        next(index)
            .for_each(|it| groups[it].largest_before = groups[it].largest_before.max(largest));
    }
    groups.retain(|it| !it.places.is_empty());
    groups.sort_by_key(|it| it.places[0]);
    groups
}

/// Whether the machine can stay in it.
fn is_place(chart: &Chart, id: VertexId) -> bool {
    match chart[id].kind {
        VertexKind::State => chart[id].initial.is_none(),
        VertexKind::Final => true,
        VertexKind::Junction => chart[id].transitions.is_empty(),
        _ => false,
    }
}

fn graph(subject: &Subject<'_>) -> DiGraph<(), ()> {
    use Phase::{Active, Complete, Entered};
    let chart = subject.chart;
    let mut graph = DiGraph::new();
    (0..chart.vertices().len() * PHASES).for_each(|_| _ = graph.add_node(()));
    let mut link = |from, to| _ = graph.add_edge(from, to, ());
    for (id, vertex) in chart.vertices().filter(|it| subject.is_reached[it.0.index()]) {
        link(at(id, Entered), at(id, Active));
        vertex.initial.iter().for_each(|&it| link(at(id, Entered), at(it, Entered)));
        let mut is_in_region = false;
        if let Some(parent) = vertex.parent {
            link(at(id, Active), at(parent, Active));
            is_in_region = chart.lineage(parent).any(|it| chart[it].kind == VertexKind::Parallel);
            match (vertex.kind, chart[parent].kind) {
                (VertexKind::Final, _) => link(at(id, Active), at(parent, Complete)),
                (VertexKind::History { .. }, _) => link(at(id, Entered), at(parent, Entered)),
                (_, VertexKind::Parallel) => {
                    link(at(parent, Entered), at(id, Entered));
                    link(at(id, Complete), at(parent, Complete));
                }
                _ => {}
            }
        }
        for &transition in &vertex.transitions {
            let phase = if awaits_completion(chart, transition) { Complete } else { Active };
            for &target in &chart[transition].targets {
                link(at(id, phase), at(target, Entered));
                // Leaving a parallel state takes its other regions along.
                let left = chart
                    .lineage(id)
                    .take_while(|&it| is_in_region && it != chart[transition].domain);
                for parallel in left.skip(1).filter(|&it| chart[it].kind == VertexKind::Parallel) {
                    link(at(parallel, Active), at(target, Entered));
                }
            }
        }
    }
    graph
}

#[cfg(test)]
mod tests {
    use super::super::fixture::{finds, fixed};
    use crate::{NodeId, NodeKind, sketch};

    #[test]
    fn a_state_without_a_way_out_is_made_final() {
        let text = "[*] --> A\nA --> B : go";
        finds("dead-end", text, &["out of `B`"]);
        assert_eq!(
            fixed("dead-end", sketch::document(text))[NodeId::new("B")].kind,
            NodeKind::Final
        );
    }

    #[test]
    fn an_enclosing_state_or_another_region_is_a_way_out() {
        let nested = "[*] --> P\nstate P {\n[*] --> A\nA --> B : go\nA --> [*] : end\n}\nP --> [*]";
        finds("dead-end", nested, &["`B`"]);
        finds("dead-end", &format!("{nested} : quit"), &[]);
        finds("dead-end", &format!("cycles\n{nested} : quit"), &["`B`"]);
        finds("dead-end", &format!("cycles\n{nested} : !quit"), &[]);
        let regions = "[*] --> P\nstate P {\nA --> B : go\n--\nstate C\n}";
        finds("dead-end", regions, &["`B`"]);
        finds("dead-end", &format!("{regions}\nC --> [*] : quit"), &[]);
    }

    #[test]
    fn a_main_loop_is_no_trap() {
        let text = "[*] --> A\nA --> B : go\nB --> C : go\nC --> B : go";
        finds("trap", text, &[]);
        finds("trap", &format!("{text}\nA --> [*] : quit"), &["once in `B` and `C`"]);
        finds("trap", &format!("{text}\nC --> D : fail\nD --> D : go"), &["once in `D`"]);
    }
}
