//! Lays out a group under as many settings as there is time for, and keeps the best few.

use std::collections::HashMap;

use harelkit_model::{Node, NodeId};
use kurbo::Size;

use super::elk::{self, Setting};
use super::job::{Arrangement, Job, Link};
use super::order::{Group, Walk};
use super::score::Score;
use crate::axis::Axis;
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

    /// The arrows among all its nodes, at any depth.
    pub(super) fn links(&self) -> Vec<Link<'a>> {
        let open = self.levels().flat_map(|it| &it.nodes).filter(|it| self.job.is_open(it));
        let inner = open.flat_map(|it| self.job.links(Some(it.id)));
        self.group.links.iter().map(|it| &it.0).chain(inner).copied().collect()
    }

    /// For each direction the best trials, each also in compact form. The most promising come first.
    pub(super) fn finalists(
        &self,
        sizes: &HashMap<NodeId, Size>,
        directions: &[Axis],
        aspect: f64,
    ) -> Vec<(Arrangement, Axis)> {
        let attempt = |setting: Setting| {
            let (arrangement, paths) = self.attempt(setting, sizes)?;
            Some((Score::of(arrangement.extent().size(), &paths, aspect), arrangement, setting))
        };
        let mut tried: Vec<(Score, Arrangement, Setting)> = Vec::new();
        for trial in 0..self.trials {
            if trial >= ENOUGH_TRIALS && tried.iter().any(|it| it.0.flaws == 0) {
                break;
            }
            let is_new = |new: &(Score, _, _)| tried.iter().all(|it| it.0.cost != new.0.cost);
            let outcome = attempt(self.setting(trial, directions)).filter(is_new);
            tried.extend(outcome);
        }
        tried.sort_by(|one, other| one.0.cost.total_cmp(&other.0.cost));
        let mut finalists = Vec::new();
        for rank in 0..self.trials.div_ceil(8) {
            for &direction in directions {
                let Some(own) = tried.iter().filter(|it| it.2.direction == direction).nth(rank)
                else {
                    continue;
                };
                let is_tight = own.2.is_tight || rank == 0 && self.trials >= MIN_FOR_TIGHT_FINISH;
                let tight = (is_tight != own.2.is_tight)
                    .then(|| attempt(Setting { is_tight, ..own.2 }))
                    .flatten();
                let best = tight.filter(|it| it.0.cost < own.0.cost).unwrap_or_else(|| own.clone());
                let compact = (self.trials > 1)
                    .then(|| attempt(Setting { is_compact: true, ..best.2 }))
                    .flatten();
                finalists
                    .extend([best].into_iter().chain(compact).map(|it| (rank, own.0.cost, it)));
            }
        }
        finalists.sort_by(|one, other| one.0.cmp(&other.0).then(one.1.total_cmp(&other.1)));
        finalists.into_iter().map(|(_, _, it)| (it.1, it.2.direction)).collect()
    }

    /// Each direction under each walk, and then all again with other seeds.
    fn setting(&self, trial: usize, directions: &[Axis]) -> Setting {
        let round = trial / directions.len() / self.walks.len();
        Setting {
            direction: directions[trial % directions.len()],
            walk: self.walks[trial / directions.len() % self.walks.len()],
            seed: 1 + round * 2 + trial % directions.len(),
            is_thorough: self.trials > 1,
            is_tight: self.trials > 1 && !self.is_tangled && round.is_multiple_of(2),
            is_compact: false,
        }
    }

    fn attempt(&self, setting: Setting, sizes: &HashMap<NodeId, Size>) -> Option<elk::Outcome> {
        let ranks = self
            .levels()
            .flat_map(|level| level.nodes.iter().map(|it| it.id).zip(level.ranks(setting.walk)));
        elk::arrange(self.job, self.group, sizes, &ranks.collect(), setting)
    }
}
