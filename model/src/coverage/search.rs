//! A bounded search for the nearest transition that has not been taken.

use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::ControlFlow;

use super::inputs::{self, Move};
use super::{Reason, goals, relevance};
use crate::chart::{TransitionId, VariableId, VertexId};
use crate::expression::Value;
use crate::scenario::{Input, ScenarioStep};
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
    steps: Vec<(Option<usize>, ScenarioStep)>,
    seen: HashSet<u64>,
    /// Single active states and single values of variables, each with the progress made at the time.
    features: HashSet<u64>,
    /// By their [progress](super::goals::progress), the states with a new feature and those that only
    /// combine old ones. Taking from the two in turn follows one counter or one region far, without
    /// first trying all that the others can do.
    queues: BTreeMap<usize, [VecDeque<(usize, Simulator)>; 2]>,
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
    ) -> Option<Vec<ScenarioStep>> {
        let floor = self.work_left.saturating_sub(self.work_for_one);
        let mut frontier = Frontier::default();
        let mut options = if can_go_on { self.moves(here, open) } else { Vec::new() };
        let joins = goals::joins(self.chart, open);
        options.extend(inputs::with(self.chart, here, &Input::Start));
        let mut before = None;
        self.is_cut_short = false;
        loop {
            options.iter().for_each(|option| self.account_for(option));
            if let Some(best) = best(&options, open) {
                return Some(frontier.way_to(before, best.step.clone()));
            }
            for option in options.into_iter().filter(|it| inputs::ends_at_rest(&it.report)) {
                let progress = goals::progress(&joins, &option.after);
                frontier.add(before, option, &self.deciding, progress);
            }
            let (index, simulator) = frontier.take()?;
            if self.work_left <= floor {
                self.is_cut_short = true;
                return None;
            }
            (before, options) = (Some(index), self.moves(&simulator, open));
        }
    }

    /// Where there are too many ways to answer the guards, those of the open transitions are solved.
    fn moves(&self, simulator: &Simulator, open: &BTreeSet<TransitionId>) -> Vec<Move> {
        let mut moves = inputs::from(self.chart, simulator);
        let cut_short: Vec<Input> =
            moves.iter().filter(|it| it.has_untried).map(|it| it.step.input.clone()).collect();
        for input in cut_short {
            moves.extend(goals::solved(self.chart, simulator, &input, open));
        }
        moves
    }

    /// Shows `visit` each state in which the machine can rest, and can tell it a run that leads there.
    /// True if there are no others.
    pub(super) fn explore(
        &mut self,
        mut visit: impl FnMut(&Simulator, &dyn Fn() -> Vec<ScenarioStep>) -> ControlFlow<()>,
    ) -> bool {
        let floor = self.work_left.saturating_sub(self.work_for_one);
        let (mut frontier, mut before) = (Frontier::default(), None);
        let mut options = inputs::with(self.chart, &Simulator::new(self.chart), &Input::Start);
        loop {
            options.iter().for_each(|option| self.account_for(option));
            for option in options.into_iter().filter(|it| inputs::ends_at_rest(&it.report)) {
                frontier.add(before, option, &self.deciding, 0);
            }
            // The host can set variables and give any values, which the search does not try.
            let Some((index, simulator)) = frontier.take() else {
                return !self.is_cut_short
                    && self.deciding.is_empty()
                    && !self.chart.has_declarations();
            };
            let (earlier, last) = &frontier.steps[index];
            if visit(&simulator, &|| frontier.way_to(*earlier, last.clone())).is_break()
                || self.work_left <= floor
            {
                return false;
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
            _ if takes_numbers(chart) => Reason::NoValues,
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
    fn add(
        &mut self,
        before: Option<usize>,
        option: Move,
        deciding: &[VariableId],
        progress: usize,
    ) {
        let Move { step, after, .. } = option;
        let bits = |id: VariableId| match after.value(id) {
            Value::Int(value) => value.cast_unsigned(),
            other => other.as_float().to_bits(),
        };
        let values = deciding.iter().map(|&id| fingerprint((id, bits(id), progress)));
        let features: Vec<u64> =
            values.chain(after.active().map(|it| fingerprint((it, progress)))).collect();
        if !self.seen.insert(fingerprint((&features, after.memory()))) {
            return;
        }
        let known = self.features.len();
        self.features.extend(features);
        let queues = self.queues.entry(progress).or_default();
        queues[usize::from(self.features.len() == known)].push_back((self.steps.len(), after));
        self.steps.push((before, step));
    }

    fn take(&mut self) -> Option<(usize, Simulator)> {
        let first = self.turn;
        self.turn = 1 - first;
        let mut best_first = self.queues.values_mut().rev();
        best_first.find_map(|it| it[first].pop_front().or_else(|| it[1 - first].pop_front()))
    }

    fn way_to(&self, before: Option<usize>, last: ScenarioStep) -> Vec<ScenarioStep> {
        let earlier = std::iter::successors(before, |&index| self.steps[index].0);
        let earlier = earlier.map(|index| self.steps[index].1.clone());
        let mut way: Vec<ScenarioStep> = [last].into_iter().chain(earlier).collect();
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

/// Whether the host gives numbers, of which the search tries only a few.
fn takes_numbers(chart: &Chart) -> bool {
    let parameters =
        chart.events().flat_map(|it| chart.parameters(it.0)).map(|&it| chart.type_of(it));
    let results = chart.hooks().filter_map(|it| it.1.signature.as_ref()?.result);
    parameters.chain(results).any(|it| it.is_number())
}
