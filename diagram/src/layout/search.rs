//! Lays out a group under as many settings as there is time for, and keeps the best.

use std::collections::HashMap;

use harelkit_model::{Node, NodeId};
use kurbo::Size;

use super::elk::{self, Direction, Setting};
use super::job::{Arrangement, Job};
use super::order::{Group, Walk};
use super::score::Score;
use crate::size::symbol_size;

/// The most nodes and arrows that elkrs gets, since its time grows faster than they do.
const MAX_WORKLOAD: usize = 4000;
/// The most arrows among the nodes of a group.
const MAX_LINKS: usize = 1500;
/// The most [`Group::effort`] of all groups together.
const MAX_EFFORT: usize = 6000;
/// The most levels that are laid out as one.
const MAX_DEPTH: usize = 8;
/// Divided by the size of the work, this is the number of trials.
const BUDGET: usize = 2400;
const MAX_TRIALS: usize = 24;
/// After so many trials, a drawing without flaws is good enough.
const ENOUGH_TRIALS: usize = 12;
/// Placing nodes for the shortest lines takes quadratic time. Above this size and effort of a
/// group, only the best trial gets it.
const MAX_FOR_TIGHT_TRIALS: usize = 100;
/// With time for fewer trials, there is none for that either.
const MIN_FOR_TIGHT_FINISH: usize = 6;
/// A drawing longer than this for its breadth is tried in several rows too.
const LONGEST: f64 = 3.5;

pub(super) struct Search<'a, 'g> {
    job: &'a Job<'a>,
    group: &'g Group<'a>,
    /// The insides of the open nodes in the group, at any depth.
    insides: Vec<Group<'a>>,
    /// Those that are quick enough.
    walks: Vec<Walk>,
    trials: usize,
    is_tangled: bool,
}

impl<'a, 'g> Search<'a, 'g> {
    /// `None` if the group is too large for it, or too small to need it.
    pub(super) fn new(job: &'a Job<'a>, group: &'g Group<'a>) -> Option<Self> {
        if job.workload > MAX_WORKLOAD || group.links.len() > MAX_LINKS {
            return None;
        }
        let mut insides = Vec::new();
        let mut pending: Vec<_> = group.nodes.iter().map(|&it| (it, 0)).collect();
        while let Some((node, depth)) = pending.pop() {
            if depth > MAX_DEPTH {
                return None;
            } else if job.is_open(node) {
                let children = job.children(node).0;
                pending.extend(children.iter().map(|&it| (it, depth + 1)));
                insides.push(Group::new(children, job.links(Some(node.id))));
            }
        }
        let levels = || insides.iter().chain([group]);
        let size: usize = levels().map(|it| it.nodes.len() + it.links.len()).sum();
        let efforts = [Walk::Deep, Walk::Broad, Walk::DeepFromLast]
            .map(|walk| (walk, levels().map(|it| it.effort(walk)).sum::<usize>()));
        let allowed = (MAX_EFFORT * size / job.workload.max(size)).max(2 * size + 100);
        let (walks, efforts): (Vec<_>, Vec<_>) =
            efforts.into_iter().filter(|it| it.1 <= allowed).unzip();
        let cost = size + efforts.iter().max()? / 2;
        let trials = (BUDGET / cost.max(job.workload)).clamp(1, MAX_TRIALS);
        let is_tangled = cost > MAX_FOR_TIGHT_TRIALS;
        let has_name_beside =
            group.nodes.iter().any(|it| symbol_size(it).is_some() && !it.name.is_empty());
        (size > 1 || has_name_beside).then_some(Self {
            job,
            group,
            insides,
            walks,
            trials,
            is_tangled,
        })
    }

    /// The nodes whose sizes must be known first.
    pub(super) fn sealed(&self) -> impl Iterator<Item = &'a Node> {
        self.levels().flat_map(|it| &it.nodes).copied().filter(|it| !self.job.is_open(it))
    }

    fn levels(&self) -> impl Iterator<Item = &Group<'a>> {
        self.insides.iter().chain([self.group])
    }

    /// `None` if elkrs fails under every setting.
    pub(super) fn best(&self, sizes: &HashMap<NodeId, Size>) -> Option<Arrangement> {
        let mut best: Option<(Score, Arrangement, Setting)> = None;
        let attempt = |setting: Setting, best: &mut Option<(Score, Arrangement, Setting)>| {
            let Some((arrangement, paths)) = self.attempt(setting, sizes) else { return };
            let open = self.levels().flat_map(|it| &it.nodes).filter(|it| self.job.is_open(it));
            let score = Score::of(&arrangement, &paths, open.copied());
            if best.as_ref().is_none_or(|it| score.cost < it.0.cost) {
                *best = Some((score, arrangement, setting));
            }
        };
        for trial in 0..self.trials {
            if trial >= ENOUGH_TRIALS && best.as_ref().is_some_and(|it| it.0.flaws == 0) {
                break;
            }
            attempt(self.setting(trial), &mut best);
        }
        if self.is_tangled && self.trials >= MIN_FOR_TIGHT_FINISH {
            attempt(Setting { is_tight: true, ..best.as_ref()?.2 }, &mut best);
        }
        let (_, arrangement, setting) = best.as_ref()?;
        let size = arrangement.extent().size();
        if self.insides.is_empty() && size.max_side() > (LONGEST * size.min_side()).max(1100.0) {
            let setting = Setting { wraps: true, ..*setting };
            for direction in [Direction::Right, Direction::Down].into_iter().take(self.trials) {
                attempt(Setting { direction, ..setting }, &mut best);
            }
        }
        best.map(|it| it.1)
    }

    /// Both directions under each walk, and then all again with other seeds.
    fn setting(&self, trial: usize) -> Setting {
        let round = trial / 2 / self.walks.len();
        Setting {
            direction: [Direction::Down, Direction::Right][trial % 2],
            walk: self.walks[trial / 2 % self.walks.len()],
            seed: 1 + round * 2 + trial % 2,
            is_thorough: self.trials > 1,
            is_tight: self.trials > 1 && !self.is_tangled && round.is_multiple_of(2),
            wraps: false,
        }
    }

    fn attempt(&self, setting: Setting, sizes: &HashMap<NodeId, Size>) -> Option<elk::Outcome> {
        let ranks = self
            .levels()
            .flat_map(|level| level.nodes.iter().map(|it| it.id).zip(level.ranks(setting.walk)));
        elk::arrange(self.job, self.group, sizes, &ranks.collect(), setting)
    }
}
