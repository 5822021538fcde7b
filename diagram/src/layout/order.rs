//! Sorts siblings into reading order. The arrows that run against this order are those that close
//! cycles.

use std::collections::{HashMap, VecDeque};

use harelkit_model::{Node, NodeId, NodeKind};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;

use super::is_start;
use super::job::Link;

/// Siblings and the arrows between them.
pub(super) struct Group<'a> {
    pub(super) nodes: Vec<&'a Node>,
    /// Each with the indices of its tops.
    pub(super) links: Vec<(Link<'a>, [usize; 2])>,
    /// Pairs of which the author wants the first before the second.
    pub(super) orders: Vec<[usize; 2]>,
}

/// A way of walking from the start.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Walk {
    /// Follows the first arrow as far as it goes: the main path comes out straight.
    Deep,
    /// The same, from the last arrow.
    DeepFromLast,
    /// Nearest first, which takes the fewest layers.
    Broad,
}

impl<'a> Group<'a> {
    /// Leaves out the links that do not join two of the nodes.
    pub(super) fn new(nodes: Vec<&'a Node>, links: &[Link<'a>]) -> Self {
        let index: HashMap<NodeId, usize> = nodes.iter().map(|it| it.id).zip(0..).collect();
        let find = |link: &Link<'a>| {
            Some((*link, [*index.get(&link.tops[0])?, *index.get(&link.tops[1])?]))
        };
        Self { links: links.iter().filter_map(find).collect(), nodes, orders: Vec::new() }
    }

    /// The ends of the links that are not loops.
    pub(super) fn steps(&self) -> impl DoubleEndedIterator<Item = [usize; 2]> {
        self.links.iter().map(|it| it.1).filter(|[from, to]| from != to)
    }

    /// All nodes, the likeliest to be read first at the front.
    fn starts(&self) -> Vec<usize> {
        let mut is_entered = vec![false; self.nodes.len()];
        let is_note = |index: usize| self.nodes[index].kind == NodeKind::Note;
        self.steps().for_each(|[from, to]| is_entered[to] |= !is_note(from));
        let mut starts = Vec::from_iter(0..self.nodes.len());
        starts.sort_by_key(|&it| (!is_start(self.nodes[it]), is_note(it), is_entered[it]));
        starts
    }

    /// The place of each node in the order.
    pub(super) fn ranks(&self, walk: Walk) -> Vec<usize> {
        let order = match walk {
            Walk::Deep => self.deep_order(self.steps()),
            Walk::DeepFromLast => self.deep_order(self.steps().rev()),
            Walk::Broad => self.broad_order(),
        };
        let order = self.as_wanted(order);
        let mut ranks = vec![0; order.len()];
        order.into_iter().enumerate().for_each(|(rank, node)| ranks[node] = rank);
        ranks
    }

    /// Holds each node back until those that are wanted before it have come, unless that is a circle.
    fn as_wanted(&self, mut waiting: Vec<usize>) -> Vec<usize> {
        if self.orders.is_empty() {
            return waiting;
        }
        let (mut order, mut blockers) = (Vec::new(), vec![0; waiting.len()]);
        self.orders.iter().for_each(|&[_, second]| blockers[second] += 1);
        while !waiting.is_empty() {
            let node =
                waiting.remove(waiting.iter().position(|&it| blockers[it] == 0).unwrap_or(0));
            self.orders.iter().filter(|it| it[0] == node).for_each(|it| blockers[it[1]] -= 1);
            order.push(node);
        }
        order
    }

    fn graph(&self, steps: impl Iterator<Item = [usize; 2]>) -> DiGraph<(), ()> {
        let mut graph = DiGraph::new();
        let nodes: Vec<_> = self.nodes.iter().map(|_| graph.add_node(())).collect();
        graph.extend_with_edges(steps.map(|[from, to]| (nodes[from], nodes[to])));
        graph
    }

    /// Distance decides only within cycles, so that no other arrow runs backwards.
    fn broad_order(&self) -> Vec<usize> {
        let mut stages = vec![0; self.nodes.len()];
        for (stage, cycle) in kosaraju_scc(&self.graph(self.steps())).iter().rev().enumerate() {
            cycle.iter().for_each(|node| stages[node.index()] = stage);
        }
        let mut order: Vec<usize> = self.distances().into_iter().map(|it| it.0).collect();
        order.sort_by_key(|&node| stages[node]);
        order
    }

    fn deep_order(&self, steps: impl Iterator<Item = [usize; 2]>) -> Vec<usize> {
        let graph = self.graph(steps);
        let (mut search, mut finished) = (DfsPostOrder::empty(&graph), Vec::new());
        for start in self.starts() {
            search.move_to(NodeIndex::new(start));
            finished.extend(std::iter::from_fn(|| search.next(&graph)).map(NodeIndex::index));
        }
        finished.reverse();
        finished
    }

    /// Each node with its number of steps from the start, in the order in which they are found.
    /// What the start does not lead to is found against the arrows.
    pub(super) fn distances(&self) -> Vec<(usize, usize)> {
        let mut next = vec![Vec::new(); self.nodes.len()];
        let mut before = next.clone();
        for [from, to] in self.steps() {
            next[from].push(to);
            before[to].push(from);
        }
        let (mut found, mut is_found) = (Vec::new(), vec![false; self.nodes.len()]);
        let mut ahead = VecDeque::new();
        let mut behind = VecDeque::new();
        let mut starts = self.starts().into_iter().map(|start| (start, 0_usize));
        while let Some((node, distance)) =
            ahead.pop_front().or_else(|| behind.pop_front()).or_else(|| starts.next())
        {
            if !std::mem::replace(&mut is_found[node], true) {
                found.push((node, distance));
                ahead.extend(next[node].iter().map(|&it| (it, distance + 1)));
                behind.extend(before[node].iter().map(|&it| (it, distance.abs_diff(1))));
            }
        }
        found
    }

    /// About how many layers and borders the arrows cross together. Each crossing is a point to
    /// be ordered and placed, so this foresees the time that layout takes, without a clock.
    pub(super) fn effort(&self, walk: Walk) -> usize {
        let ranks = self.ranks(walk);
        let ranked =
            |[from, to]: [usize; 2]| [ranks[from].min(ranks[to]), ranks[from].max(ranks[to])];
        let mut steps: Vec<_> = self.steps().map(ranked).collect();
        steps.sort_unstable();
        let mut layers = vec![0_usize; ranks.len()];
        steps.iter().for_each(|&[from, to]| layers[to] = layers[to].max(layers[from] + 1));
        let spans = steps.iter().map(|&[from, to]| layers[to] - layers[from]);
        spans.chain(self.links.iter().map(|it| 3 * it.0.borders)).sum()
    }
}
