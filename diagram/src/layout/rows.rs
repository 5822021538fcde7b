//! Follows the directions that an author has given to arrows and notes.
//!
//! One along the flow says which node comes first. One across it puts its ends in a row, which is
//! laid out as one box.

use std::collections::HashMap;

use harelkit_model::hints::Heading;
use harelkit_model::{Node, NodeId, NodeKind};
use kurbo::{Rect, Size, Vec2};

use super::is_start;
use super::job::{Arrangement, Job, Link};
use super::order::Group;
use super::search::Search;
use crate::axis::Axis;

const GAP: f64 = 56.0;
/// Beside a row, for each arrow that goes past a node in it.
const LANE: f64 = 36.0;

pub(super) struct Rows<'a> {
    /// With one node for each row.
    group: Group<'a>,
    sizes: HashMap<NodeId, Size>,
    /// By that node, the boxes in its row, from the row's centre.
    members: HashMap<NodeId, Vec<(NodeId, Rect)>>,
    /// Each node in no row that has just one arrow, with the other end of that.
    satellites: Vec<[NodeId; 2]>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(
        job: &Job<'_>,
        group: &Group<'a>,
        flow: Heading,
        sizes: &HashMap<NodeId, Size>,
    ) -> Self {
        let across = if flow.is_level() { Axis::Down } else { Axis::Across };
        let (rows, row_of) = join(job, group, flow);
        let mut found = Self {
            group: Group::new(Vec::new(), &[]),
            sizes: HashMap::new(),
            members: HashMap::new(),
            satellites: Vec::new(),
        };
        let leader = |row: &Vec<usize>| {
            row.iter()
                .map(|&it| group.nodes[it])
                .min_by_key(|it| (!is_start(it), !it.kind.is_container()))
        };
        let leaders: Vec<Option<&Node>> = rows.iter().map(leader).collect();
        for (row, leader) in rows.iter().zip(&leaders).filter_map(|(row, it)| Some((row, (*it)?))) {
            let (boxes, size) = line_up(group, row, across, sizes);
            found.sizes.insert(leader.id, size);
            found.members.extend((row.len() > 1).then_some((leader.id, boxes)));
        }
        for [one, other] in group.steps().flat_map(|[from, to]| [[from, to], [to, from]]) {
            let is_alone = |it: usize| rows[row_of[it]].len() == 1;
            if is_alone(one)
                && !is_alone(other)
                && group.steps().filter(|it| it.contains(&one)).count() == 1
            {
                found.satellites.push([one, other].map(|it| group.nodes[it].id));
            }
        }
        let between_rows = |&(link, ends): &(Link<'a>, [usize; 2])| {
            let [from, to] = ends.map(|it| row_of[it]);
            let tops = [leaders[from]?.id, leaders[to]?.id];
            (from != to || ends[0] == ends[1]).then_some(Link { ends: tops, tops, ..link })
        };
        let links: Vec<Link<'a>> = group.links.iter().filter_map(between_rows).collect();
        found.group = Group::new(leaders.into_iter().flatten().collect(), &links);
        let order = |&(link, [from, to]): &(Link<'_>, [usize; 2])| match job.heading(&link)? {
            heading if heading == flow => Some([from, to]),
            heading => (heading == flow.opposite()).then_some([to, from]),
        };
        found.group.orders = found.group.links.iter().filter_map(order).collect();
        found
    }

    pub(super) fn finalists(
        &self,
        job: &'a Job<'a>,
        flow: Axis,
        aspect: f64,
    ) -> Vec<(Arrangement, Axis)> {
        let lone = |it: &&Node| {
            (
                Arrangement {
                    boxes: vec![(it.id, self.sizes[&it.id].to_rect())],
                    ..Arrangement::default()
                },
                flow,
            )
        };
        let found = match Search::new(job, &self.group) {
            Some(search) => search.finalists(&self.sizes, &[flow], aspect),
            None => {
                self.group.nodes.iter().filter(|_| self.group.nodes.len() == 1).map(lone).collect()
            }
        };
        found.into_iter().map(|it| (self.spread(it.0, flow.other()), it.1)).collect()
    }

    /// Puts the nodes of each row in the place of its box.
    fn spread(&self, mut arrangement: Arrangement, across: Axis) -> Arrangement {
        let spread = |(id, bounds): (NodeId, Rect)| match self.members.get(&id) {
            Some(members) => members
                .iter()
                .map(|&(id, it)| (id, it + bounds.center().to_vec2().round()))
                .collect(),
            None => vec![(id, bounds)],
        };
        arrangement.boxes = arrangement.boxes.into_iter().flat_map(spread).collect();
        // The layout has lined them up with the row, and not with their own node in it.
        for pair in &self.satellites {
            let boxes = &mut arrangement.boxes;
            let [Some(own), Some(other)] = pair.map(|id| boxes.iter().position(|it| it.0 == id))
            else {
                continue;
            };
            let moved = boxes[own].1
                + across.unit()
                    * across.unit().dot(boxes[other].1.center() - boxes[own].1.center()).round();
            if boxes.iter().all(|it| it.0 == pair[0] || !it.1.overlaps(moved.inset(16.0))) {
                boxes[own].1 = moved;
            }
        }
        arrangement
    }
}

/// The nodes of each row in order, and the row of each node.
fn join(job: &Job<'_>, group: &Group<'_>, flow: Heading) -> (Vec<Vec<usize>>, Vec<usize>) {
    let mut row_of = Vec::from_iter(0..group.nodes.len());
    let mut rows: Vec<Vec<usize>> = row_of.iter().map(|&it| vec![it]).collect();
    let is_bar = |&it: &usize| matches!(group.nodes[it].kind, NodeKind::Fork | NodeKind::Join);
    for (link, ends) in group.links.iter().filter(|it| !it.1.iter().any(is_bar)) {
        let Some(heading) = job.heading(link).filter(|it| it.is_level() != flow.is_level()) else {
            continue;
        };
        let pair = if heading.is_forward() { *ends } else { [ends[1], ends[0]] };
        if row_of[pair[0]] != row_of[pair[1]] {
            // The shorter row goes into the other, right beside the node that it is joined to.
            let stays = usize::from(rows[row_of[pair[0]]].len() < rows[row_of[pair[1]]].len());
            let (row, moved) =
                (row_of[pair[stays]], std::mem::take(&mut rows[row_of[pair[1 - stays]]]));
            moved.iter().for_each(|&it| row_of[it] = row);
            let place = rows[row].iter().position(|&it| it == pair[stays]).unwrap_or(0) + 1 - stays;
            rows[row].splice(place..place, moved);
        }
    }
    (rows, row_of)
}

/// The boxes of a row around its centre, and its size.
fn line_up(
    group: &Group<'_>,
    row: &[usize],
    axis: Axis,
    sizes: &HashMap<NodeId, Size>,
) -> (Vec<(NodeId, Rect)>, Size) {
    let place = |node: usize| row.iter().position(|&it| it == node);
    let (mut gaps, mut lanes) = (vec![GAP; row.len()], 0.0);
    for (link, ends) in group.links.iter().filter(|_| row.len() > 1) {
        match ends.map(place) {
            [Some(one), Some(other)] if one.abs_diff(other) == 1 => {
                let label = link.label_size().map_or(0.0, |it| axis.length(it.to_rect()));
                gaps[one.min(other)] = gaps[one.min(other)].max(label + GAP / 2.0).ceil();
            }
            [Some(one), Some(other)] if one != other => lanes += LANE,
            _ => {}
        }
    }
    let (mut boxes, mut reach) = (Vec::new(), 0.0);
    for (&node, gap) in row.iter().zip(gaps) {
        let id = group.nodes[node].id;
        let bounds = Rect::from_center_size((0.0, 0.0), sizes[&id]);
        boxes.push((id, axis.with_span(bounds, reach, reach + axis.length(bounds))));
        reach += axis.length(bounds) + gap;
    }
    let all = crate::axis::around(boxes.iter().map(|it| it.1)).unwrap_or_default();
    let by: Vec2 = all.center().to_vec2().round();
    boxes.iter_mut().for_each(|it| it.1 = it.1 - by);
    (boxes, all.size() + (axis.other().unit() * lanes).to_size())
}
