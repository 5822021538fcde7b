//! Foresees how long a layered layout will take, without a clock, so that results are repeatable.

use std::collections::HashMap;

use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;

use super::Job;

/// About how many layers all the arrows cross together. Each crossing is a point to be ordered
/// and placed, and a tangle has far more of them than it has nodes.
pub(super) fn layers_crossed(job: &Job<'_>) -> usize {
    let (mut graph, mut indices) = (DiGraph::<(), ()>::new(), HashMap::new());
    for (_, ends) in job.arrows {
        let [source, target] = [ends.source, ends.target]
            .map(|id| *indices.entry(id).or_insert_with(|| graph.add_node(())));
        graph.add_edge(source, target, ());
    }
    let mut search = DfsPostOrder::empty(&graph);
    let mut finished = Vec::new();
    for start in graph.node_indices() {
        search.move_to(start);
        finished.extend(std::iter::from_fn(|| search.next(&graph)));
    }
    // Counted from the last layer. An arrow to a node that has none yet closes a cycle.
    let mut layers: HashMap<NodeIndex, usize> = HashMap::new();
    for node in finished {
        let below = graph.neighbors(node).filter_map(|next| layers.get(&next)).max();
        layers.insert(node, below.map_or(0, |layer| layer + 1));
    }
    graph.raw_edges().iter().map(|it| layers[&it.source()].abs_diff(layers[&it.target()])).sum()
}
