//! A bounded search for the nearest transition that has not been taken.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::hash::{DefaultHasher, Hash, Hasher};

use super::inputs::{self, Move};
use super::{Reason, relevance};
use crate::chart::{TransitionId, VariableId, VertexId};
use crate::expression::Value;
use crate::scenario::{Input, Step};
use crate::{Chart, Element, Simulator};

/// All searches together may do the work of this many, and a share for each transition.
const FULL_SEARCHES: usize = 5;
const WORK_FOR_EACH_TRANSITION: usize = 200;

pub(super) struct Search<'a> {
    chart: &'a Chart,
    deciding: Vec<VariableId>,
    work_for_one: usize,
    work_left: usize,
    /// Whether the last search has left something untried.
    is_cut_short: bool,
    /// By any step that was tried.
    reached: HashSet<Element>,
}

/// The states that one search has seen, and has yet to go on from.
#[derive(Default)]
struct Frontier {
    /// Each step, with the index of the one before it.
    steps: Vec<(Option<usize>, Step)>,
    seen: HashSet<u64>,
    /// Sets of active states, and single values of variables.
    features: HashSet<u64>,
    /// States with a new feature, and those that only combine old ones. Taking from the two in
    /// turn follows one counter far, without first trying all values of the others.
    queues: [VecDeque<(usize, Simulator)>; 2],
    turn: usize,
}

impl<'a> Search<'a> {
    pub(super) fn new(chart: &'a Chart, work_for_one: usize) -> Self {
        Self {
            chart,
            deciding: relevance::deciding_variables(chart),
            work_for_one,
            work_left: FULL_SEARCHES * work_for_one
                + WORK_FOR_EACH_TRANSITION * chart.transitions().len(),
            is_cut_short: false,
            reached: HashSet::new(),
        }
    }

    /// Steps, from here or from a new start, whose last takes one of the `open` transitions.
    pub(super) fn way(
        &mut self,
        here: &Simulator,
        can_go_on: bool,
        open: &BTreeSet<TransitionId>,
    ) -> Option<Vec<Step>> {
        let floor = self.work_left.saturating_sub(self.work_for_one);
        let mut frontier = Frontier::default();
        let mut options = if can_go_on { inputs::from(self.chart, here) } else { Vec::new() };
        options.extend(inputs::with(self.chart, here, &Input::Start));
        let mut before = None;
        self.is_cut_short = false;
        loop {
            options.iter().for_each(|option| self.account_for(option));
            if let Some(best) = best(&options, open) {
                return Some(frontier.way_to(before, best.step.clone()));
            }
            for option in options.into_iter().filter(|it| inputs::ends_at_rest(&it.report)) {
                frontier.add(before, option, &self.deciding);
            }
            let (index, simulator) = frontier.take()?;
            if self.work_left <= floor {
                self.is_cut_short = true;
                return None;
            }
            (before, options) = (Some(index), inputs::from(self.chart, &simulator));
        }
    }

    fn account_for(&mut self, option: &Move) {
        self.work_left = self.work_left.saturating_sub(1 + option.report.taken.len());
        self.is_cut_short |= option.has_untried;
        self.reached.extend(&option.report.reached);
    }

    /// Why the last search has not taken a transition.
    pub(super) fn reason(&self, id: TransitionId) -> Reason {
        let chart = self.chart;
        // A history node is never entered, and an implied vertex has no node to tell by.
        let lineage = chart.lineage(chart[id].source).filter(|&it| !chart[it].kind.is_history());
        let source = lineage.filter(|&it| it != VertexId::ROOT).find_map(|it| chart[it].node);
        match source {
            _ if self.is_cut_short => Reason::SearchLimit,
            Some(node) if !self.reached.contains(&node.into()) => Reason::SourceUnreached,
            _ => Reason::NeverChosen,
        }
    }
}

/// Of the moves that take an open transition: one without an error, and one that does not restart.
fn best<'m>(options: &'m [Move], open: &BTreeSet<TransitionId>) -> Option<&'m Move> {
    let useful = options.iter().filter(|it| it.report.taken.iter().any(|it| open.contains(it)));
    useful.min_by_key(|it| (it.report.error.is_some(), it.step.input.is_start()))
}

impl Frontier {
    fn add(&mut self, before: Option<usize>, option: Move, deciding: &[VariableId]) {
        let Move { step, after, .. } = option;
        let bits = |id: VariableId| match after.value(id) {
            Value::Int(value) => value.cast_unsigned(),
            other => other.as_float().to_bits(),
        };
        let values = deciding.iter().map(|&id| fingerprint((id, bits(id))));
        let features: Vec<u64> =
            values.chain([fingerprint(after.active().collect::<Vec<_>>())]).collect();
        if !self.seen.insert(fingerprint((&features, after.memory()))) {
            return;
        }
        let known = self.features.len();
        self.features.extend(features);
        self.queues[usize::from(self.features.len() == known)].push_back((self.steps.len(), after));
        self.steps.push((before, step));
    }

    fn take(&mut self) -> Option<(usize, Simulator)> {
        let first = self.turn;
        self.turn = 1 - first;
        self.queues[first].pop_front().or_else(|| self.queues[1 - first].pop_front())
    }

    fn way_to(&self, before: Option<usize>, last: Step) -> Vec<Step> {
        let earlier = std::iter::successors(before, |&index| self.steps[index].0);
        let earlier = earlier.map(|index| self.steps[index].1.clone());
        let mut way: Vec<Step> = [last].into_iter().chain(earlier).collect();
        way.reverse();
        way
    }
}

/// The same in every run, so that a machine always gets the same scenario.
fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
