//! Shared entry code for deeply nested targets.
//!
//! If each entry sequence were written inline, it would be as long as the path to its target, and
//! the code would grow with the square of the depth or of the number of regions. So these
//! transitions share one procedure for each state on their paths, which takes the target's number
//! as an argument.

use super::terms::{compare, count, get, when};
use super::{Head, Lowering};
use crate::Chart;
use crate::chart::{Transition, VertexId, VertexKind};
use crate::expression::Comparison::{Equal, GreaterOrEqual, LessOrEqual};
use crate::program::{Block, Expr, Kind, Local, Stmt};

/// An entry of up to this many states and regions is written out.
const WRITTEN_OUT_STEPS: usize = 6;
const TARGET: Local = Local { name: "target", kind: Kind::Index };

/// A transition that is itself part of an entry has none, or the shared procedures would need
/// each other.
pub(super) fn target(chart: &Chart, transition: &Transition) -> Option<VertexId> {
    let (source, &[target]) = (&chart[transition.source], &transition.targets[..]) else {
        return None;
    };
    let steps = |id: VertexId| match chart[id].parent.map(|it| &chart[it]) {
        Some(parent) if parent.kind == VertexKind::Parallel => parent.children.len(),
        _ => 1,
    };
    let way = chart.lineage(target).take_while(|&it| it != transition.domain);
    let is_far = chart.is_within(target, transition.domain)
        && way.map(steps).sum::<usize>() > WRITTEN_OUT_STEPS;
    (is_far && !source.is_immediate && !source.kind.is_history()).then_some(target)
}

pub(super) fn targets(chart: &Chart) -> Vec<VertexId> {
    let mut targets: Vec<_> = chart.transitions().filter_map(|it| target(chart, it.1)).collect();
    targets.sort_unstable();
    targets
}

impl Lowering<'_> {
    /// Enters the states from an active state down to a deeply nested target inside it.
    pub(super) fn enter_far(&mut self, id: VertexId, target: VertexId) -> Stmt {
        self.seek(id, count(target.index()))
    }

    fn seek(&mut self, id: VertexId, target: Expr) -> Stmt {
        let comment =
            "Goes on from {} to the target if that is inside, and else to where it starts.";
        let head = Head {
            words: "seek",
            state: Some(id),
            parameters: &[TARGET],
            comment,
            ..Head::default()
        };
        Stmt::Evaluate(Expr::Call(self.procedure(head, |this| this.seek_body(id)), vec![target]))
    }

    fn seek_body(&mut self, id: VertexId) -> Block {
        let chart = self.chart;
        let is_parallel = chart[id].kind == VertexKind::Parallel;
        let mut block = Block::new();
        for &child in &chart[id].children {
            let is_history = chart[child].kind.is_history();
            let is_on_a_way =
                self.deep_targets.binary_search(&child).is_ok() || self.has_far_target(child);
            if is_on_a_way && (is_history || !is_parallel) {
                let mut then =
                    if is_history { vec![self.resume(id, child)] } else { self.pass(child) };
                then.push(Stmt::Return(None));
                block.push(when(is_target_within(chart, child), then));
            }
        }
        if is_parallel {
            block.extend(self.children(id).into_iter().flat_map(|region| self.pass(region)));
        } else {
            block.push(self.enter_inside(id, &[]));
        }
        block
    }

    fn pass(&mut self, id: VertexId) -> Block {
        let enter = self.enter(id);
        let onward = if self.has_far_target(id) {
            self.seek(id, get(TARGET))
        } else {
            self.enter_towards(id, &[])
        };
        vec![enter, onward]
    }

    /// Inside it, and not counting itself.
    fn has_far_target(&self, id: VertexId) -> bool {
        let next = self.deep_targets.get(self.deep_targets.partition_point(|&it| it <= id));
        next.is_some_and(|&it| it <= self.chart[id].last)
    }
}

fn is_target_within(chart: &Chart, id: VertexId) -> Expr {
    let test = |comparison, bound: VertexId| {
        compare(Kind::Index, get(TARGET), comparison, count(bound.index()))
    };
    match chart[id].last {
        last if last == id => test(Equal, id),
        last => Expr::All(vec![test(GreaterOrEqual, id), test(LessOrEqual, last)]),
    }
}
