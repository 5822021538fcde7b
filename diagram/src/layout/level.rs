//! Lays out a job from the inside out.
//!
//! Each level is split into groups of connected siblings, which are laid out separately and then
//! packed. A node is called sealed if its inside is laid out first, so that its group treats it as
//! a plain box.

use std::collections::HashMap;

use harelkit_model::hints::Heading;
use harelkit_model::{Node, NodeId, NodeKind};
use kurbo::{Insets, Point, Rect, Size};
use petgraph::unionfind::UnionFind;

use super::job::{Arrangement, Job, Link, Variant, own_size};
use super::order::Group;
use super::rows::Rows;
use super::score::{Score, overflow};
use super::search::Search;
use super::{SCREEN_ASPECT, border, fold, layers, pack};
use crate::axis::Axis;
use crate::{content_insets, header_height};

/// With more nodes and arrows, there is time for one variant only.
const MAX_FOR_VARIANTS: usize = 250;
/// With more, the router has no time to score layouts.
const MAX_FOR_SCORING: usize = 600;
/// A group with more arrows keeps the lines that its layout has found.
const MAX_LINKS_ROUTED: usize = 250;
/// Divided by the size of the work, this is the number of layouts of a group that the router scores.
const SCORING_BUDGET: usize = 700;
/// After so much work of the router, a group scores no further layouts; and after twice as much in
/// all, no further variant is tried.
const MAX_ROUTING_WORK: usize = 1_200_000;
/// Rows that run backwards are harder to read.
const FOLD_COST: f64 = 0.2;

/// The `roots` are children of `parent`.
pub(super) fn arrange(mut job: Job<'_>, parent: Option<NodeId>, roots: &[&Node]) -> Arrangement {
    let is_nested = roots.iter().any(|it| !job.children(it).0.is_empty());
    let mut best = arrange_variant(&job, parent, roots);
    if !is_nested || job.workload > MAX_FOR_VARIANTS {
        return best;
    }
    let links = job.all_links();
    let mut score = Score::routed(&job, &mut best, &links, SCREEN_ASPECT);
    let has_headings = links.iter().any(|it| job.heading(it).is_some());
    let has_flows =
        job.document.hints().flows.iter().any(|it| it.0.is_some() || !it.1.is_forward());
    for variant in [Variant::Together, Variant::Apart(6.0), Variant::Apart(0.4)] {
        let may_help = match variant {
            Variant::Together => job.has_piercings() && !has_headings && !has_flows,
            Variant::Apart(_) => overflow(best.extent().size()) > 1.0,
        };
        if may_help && job.routing_work.get() < 2 * MAX_ROUTING_WORK {
            job.variant = variant;
            let mut other = arrange_variant(&job, parent, roots);
            let found = Score::routed(&job, &mut other, &links, SCREEN_ASPECT);
            if found.cost < score.cost && border::has_regions_in_order(job.document, &other) {
                (best, score) = (other, found);
            }
        }
    }
    best
}

fn arrange_variant(job: &Job<'_>, parent: Option<NodeId>, roots: &[&Node]) -> Arrangement {
    let mut levels = Levels { job, top: parent, sizes: HashMap::new(), insides: HashMap::new() };
    let mut all = levels.level(parent, roots);
    let mut next = 0;
    while let Some(&(id, bounds)) = all.boxes.get(next) {
        if let Some(inside) = levels.insides.remove(&id) {
            all.append(inside.moved_by(bounds.origin().to_vec2()));
        }
        next += 1;
    }
    border::tile_regions(job, roots, &mut all);
    all
}

struct Levels<'a> {
    job: &'a Job<'a>,
    /// The parent of the outermost level.
    top: Option<NodeId>,
    /// Of the sealed nodes.
    sizes: HashMap<NodeId, Size>,
    /// Of the sealed nodes, each from the corner of its box.
    insides: HashMap<NodeId, Arrangement>,
}

impl<'a> Levels<'a> {
    fn level(&mut self, parent: Option<NodeId>, nodes: &[&'a Node]) -> Arrangement {
        let groups = groups(nodes, &self.links(parent));
        let parts = groups.iter().map(|group| self.group(parent, group)).collect();
        match border::are_regions(nodes) {
            true => pack::in_line(parts, self.aspect(parent)),
            false => pack::on_shelves(parts, self.aspect(parent)),
        }
    }

    fn aspect(&self, parent: Option<NodeId>) -> f64 {
        match self.job.variant {
            Variant::Apart(aspect) if parent != self.top => aspect,
            _ => SCREEN_ASPECT,
        }
    }

    /// In a level that is laid out alone, an arrow to its border needs as much room as a loop.
    fn links(&self, parent: Option<NodeId>) -> Vec<Link<'a>> {
        let flattened = |&link: &Link<'a>| {
            let tops = match link.tops {
                [end, inner] | [inner, end] if Some(end) == parent => [inner, inner],
                tops => tops,
            };
            if self.job.variant == Variant::Together {
                link
            } else {
                Link { ends: tops, tops, ..link }
            }
        };
        self.job.links(parent).iter().map(flattened).collect()
    }

    fn group(&mut self, parent: Option<NodeId>, group: &Group<'a>) -> Arrangement {
        if let Some(search) = Search::new(self.job, group) {
            search.sealed().for_each(|node| self.seal(node));
            if let Some(arrangement) = self.best(parent, group, &search) {
                return arrangement;
            }
        }
        group.nodes.iter().for_each(|node| self.seal(node));
        layers::arrange(group, &self.sizes)
    }

    /// `None` if elkrs fails under every setting.
    fn best(
        &self,
        parent: Option<NodeId>,
        group: &Group<'a>,
        search: &Search<'a, '_>,
    ) -> Option<Arrangement> {
        let (job, aspect, links) = (self.job, self.aspect(parent), search.links());
        let has_headings =
            links.iter().any(|it| job.heading(it).is_some()) && links.len() <= MAX_LINKS_ROUTED;
        let flow = job.flow(parent).or(has_headings.then_some(Heading::Down));
        let axis = flow.map(|it| if it.is_level() { Axis::Across } else { Axis::Down });
        let directions = axis.map_or(vec![Axis::Down, Axis::Across], |it| vec![it]);
        let mut finalists =
            match flow.filter(|_| has_headings).map(|it| Rows::new(job, group, it, &self.sizes)) {
                Some(rows) => rows.finalists(job, directions[0], aspect),
                None => search.finalists(&self.sizes, &directions, aspect),
            };
        if links.len() > MAX_LINKS_ROUTED {
            return finalists.into_iter().next().map(|it| it.0);
        }
        finalists.truncate((SCORING_BUDGET / job.workload.max(1)).max(1));
        let can_fold = !has_headings && group.nodes.iter().all(|it| !job.is_open(it));
        let mut candidates: Vec<(f64, Arrangement)> = Vec::new();
        for (index, (whole, direction)) in finalists.into_iter().enumerate() {
            let counts = fold::useful_counts(whole.extent(), direction, aspect)
                .filter(|_| can_fold && index < 4);
            candidates.extend(counts.filter_map(|it| {
                Some((FOLD_COST, fold::into_rows(&whole, &links, direction, it)?))
            }));
            candidates.push((0.0, whole));
        }
        let last_work = job.routing_work.get() + MAX_ROUTING_WORK;
        // Those that take least room on a screen are the likeliest, should time run out.
        let rough =
            |it: &(f64, Arrangement)| it.0 + Score::of(it.1.extent().size(), &[], aspect).cost;
        candidates.sort_by(|one, other| rough(one).total_cmp(&rough(other)));
        for (cost, candidate) in &mut candidates {
            if job.routing_work.get() > last_work {
                *cost = f64::INFINITY;
                continue;
            }
            if let Some(axis) = axis.filter(|_| flow.is_some_and(|it| !it.is_forward())) {
                *candidate = std::mem::take(candidate).mirrored(axis);
            }
            *cost += if job.workload <= MAX_FOR_SCORING {
                Score::routed(job, candidate, &links, aspect).cost
            } else {
                candidate.reserved.push(candidate.extent());
                candidate.lines.clear();
                Score::of(candidate.extent().size(), &[], aspect).cost
            };
        }
        candidates.into_iter().min_by(|one, other| one.0.total_cmp(&other.0)).map(|it| it.1)
    }

    fn seal(&mut self, node: &'a Node) {
        if self.sizes.contains_key(&node.id) {
            return;
        }
        let (children, points) = self.job.children(node);
        let (mut size, mut inside) =
            (own_size(node).max(self.job.size_for_arrows(node)), Arrangement::default());
        if !children.is_empty() {
            let insets = match border::are_regions(&children) && points.is_empty() {
                true => Insets::new(0.0, header_height(node), 0.0, 0.0),
                false => content_insets(node),
            };
            // Arrows from outside need lanes to reach the states in it.
            let lanes = (5.0 * f64::from(self.job.piercings(node))).min(30.0);
            let lanes = if border::are_regions(&children) { 0.0 } else { lanes };
            let insets = Insets::new(
                insets.x0 + lanes,
                insets.y0,
                insets.x1 + lanes,
                insets.y1 + (lanes / 2.0).round(),
            );
            let content = self.level(Some(node.id), &children);
            let needed = content.extent().size() + insets.size();
            size = size.max(needed);
            let left = insets.x0 + (size.width - needed.width) / 2.0;
            inside = content.moved_to(Point::new(left.floor(), insets.y0));
        }
        size.height = size.height.max(border::height_for(node, &points));
        inside.boxes.extend(border::spread(
            node,
            Rect::from_origin_size(Point::ZERO, size),
            &points,
        ));
        self.sizes.insert(node.id, size);
        if !inside.boxes.is_empty() {
            self.insides.insert(node.id, inside);
        }
    }
}

/// In the order of their first nodes, but with the start first and lone notes last.
fn groups<'a>(nodes: &[&'a Node], links: &[Link<'a>]) -> Vec<Group<'a>> {
    let level = Group::new(nodes.to_vec(), links);
    let mut sets = UnionFind::new(nodes.len());
    for &(_, [from, to]) in &level.links {
        sets.union(from, to);
    }
    let (mut slots, mut members) = (HashMap::new(), Vec::<(Vec<_>, Vec<_>)>::new());
    for (index, &node) in nodes.iter().enumerate() {
        let slot = *slots.entry(sets.find_mut(index)).or_insert_with(|| {
            members.push(Default::default());
            members.len() - 1
        });
        members[slot].0.push(node);
    }
    for (link, [from, _]) in level.links {
        members[slots[&sets.find_mut(from)]].1.push(link);
    }
    members.sort_by_cached_key(|(nodes, _)| {
        let is_note = nodes.iter().all(|it| it.kind == NodeKind::Note);
        (!nodes.iter().any(|it| super::is_start(it)), is_note)
    });
    members.into_iter().map(|(nodes, links)| Group::new(nodes, &links)).collect()
}
