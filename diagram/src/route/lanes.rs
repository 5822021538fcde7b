//! The lines of arrows that state their route, or have a plain one.

use std::borrow::Cow;

use harelkit_model::{Arrow, ArrowId, Document, Node, NodeId};
use kurbo::Vec2;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Ends, Side, Track, choose_path, finds_own_way};

/// An arrow without bends makes way for others between the same nodes, so making this takes a
/// pass over all arrows. It stays valid while nodes are only moved and resized.
#[derive(Clone, Debug, Default)]
pub struct Lanes(FxHashMap<ArrowId, Lane>);

/// An arrow's place among those that would otherwise coincide with it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lane {
    pub(super) index: usize,
    pub(super) count: usize,
    /// Whether it runs against the first of them.
    pub(super) is_reversed: bool,
    /// Where it stands, if it is a loop.
    pub(super) side: Side,
    /// Whether another arrow joins one of its ends to the inside of the other.
    gives_way: bool,
}

impl Lane {
    const ONLY: Self =
        Self { index: 0, count: 1, is_reversed: false, side: Side::Top, gives_way: false };

    /// How many lanes it lies off the middle, to the same side whichever way it runs.
    pub(super) fn shift(self) -> f64 {
        self.index as f64 - (self.count - 1) as f64 / 2.0
    }
}

impl Lanes {
    pub fn new(document: &Document) -> Self {
        type Aim = (NodeId, [i64; 2]);
        let mut bundles: FxHashMap<[Aim; 2], Vec<(ArrowId, bool)>> = FxHashMap::default();
        let mut loops: FxHashMap<NodeId, Loops> = FxHashMap::default();
        let arrows: Vec<_> = document.arrows().map(|it| (it, Ends::of(document, it))).collect();
        let has_lane = |arrow: &Arrow| arrow.route.bends.is_empty() && !finds_own_way(arrow);
        for (arrow, ends) in arrows.iter().filter(|it| has_lane(it.0)) {
            if ends.source == ends.target {
                loops.entry(ends.source).or_default().arrows.push(arrow.id);
                continue;
            }
            let near = |offset: Vec2| [offset.x, offset.y].map(|it| (it / 4.0).round() as i64);
            let source = (ends.source, near(arrow.route.source_offset));
            let target = (ends.target, near(arrow.route.target_offset));
            let bundle = bundles.entry([source.min(target), source.max(target)]).or_default();
            bundle.push((arrow.id, source > target));
        }
        if !loops.is_empty() {
            arrows
                .iter()
                .for_each(|&(arrow, ends)| note_traffic(document, arrow, ends, &mut loops));
        }
        let mut lanes: FxHashMap<_, _> = loops.into_values().flat_map(Loops::lanes).collect();
        for bundle in bundles.values().filter(|bundle| bundle.len() > 1) {
            for (index, &(id, is_backward)) in bundle.iter().enumerate() {
                let is_reversed = is_backward != bundle[0].1;
                lanes.insert(id, Lane { index, count: bundle.len(), is_reversed, ..Lane::ONLY });
            }
        }
        let inward = crossing_into_groups(document, &arrows);
        for (arrow, Ends { source, target, .. }) in arrows.iter().filter(|_| !inward.is_empty()) {
            if has_lane(arrow)
                && (inward.contains(&(*source, *target)) || inward.contains(&(*target, *source)))
            {
                lanes.entry(arrow.id).or_insert(Lane { gives_way: true, ..Lane::ONLY });
            }
        }
        Self(lanes)
    }

    /// For an arrow that finds its own way, this is only a plain elbow.
    pub fn track(&self, document: &Document, arrow: &Arrow) -> Track {
        self.track_between(document, arrow, Ends::of(document, arrow))
    }

    pub(super) fn track_between(&self, document: &Document, arrow: &Arrow, ends: Ends) -> Track {
        let is_loop = ends.source == ends.target;
        let (outlines, mut route) = (ends.outlines(document), Cow::Borrowed(&arrow.route));
        if let Some(offsets) = squaring_offsets(document, arrow, ends, self.lane(arrow.id)) {
            let route = route.to_mut();
            [route.source_offset, route.target_offset] = offsets;
        }
        Track::new(choose_path::plot(&route, outlines, is_loop, self.lane(arrow.id)))
    }

    fn lane(&self, id: ArrowId) -> Lane {
        self.0.get(&id).copied().unwrap_or(Lane::ONLY)
    }

    /// The arrows that have another lane in one than in the other.
    pub(super) fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = ArrowId> {
        self.0.keys().chain(other.0.keys()).copied().filter(|&it| self.lane(it) != other.lane(it))
    }
}

/// Each node with each group into or out of which one of its arrows crosses.
fn crossing_into_groups(
    document: &Document,
    arrows: &[(&Arrow, Ends)],
) -> FxHashSet<(NodeId, NodeId)> {
    let crossing =
        arrows.iter().filter(|(_, it)| document[it.source].parent != document[it.target].parent);
    let ends = crossing.flat_map(|(_, it)| [(it.source, it.target), (it.target, it.source)]);
    ends.flat_map(|(node, far)| document.ancestors(far).map(move |it| (node, it.id))).collect()
}

/// A plain straight arrow meets a much larger state square, and not aimed at its far-off centre.
/// A state with a shape of its own comes from another tool, and keeps that tool's geometry.
fn squaring_offsets(
    document: &Document,
    arrow: &Arrow,
    ends: Ends,
    lane: Lane,
) -> Option<[Vec2; 2]> {
    let [source, target] = [ends.source, ends.target].map(|id| &document[id]);
    if arrow.route != harelkit_model::Route::default() || source.bounds.overlaps(target.bounds) {
        return None;
    }
    let offset = |large: &Node, small: &Node| {
        let (room, size) = (large.bounds.size(), small.bounds.size());
        let way = small.bounds.center() - large.bounds.center();
        let faces = |way: f64, room: f64, size: f64| {
            room > 2.0 * size.max(40.0) && way.abs() <= room / 2.0 - 10.0
        };
        let (across, length) = match large.style.shape {
            None if room.height <= 80.0 => return None,
            None if faces(way.y, room.height, size.height) => (Vec2::new(0.0, 1.0), size.height),
            None if faces(way.x, room.width, size.width) => (Vec2::new(1.0, 0.0), size.width),
            _ => return None,
        };
        let aside = across * if lane.gives_way { (length / 3.0).min(14.0) } else { 0.0 };
        Some([across * way.dot(across) + aside, aside])
    };
    offset(target, source).map(|[large, small]| [small, large]).or_else(|| offset(source, target))
}

/// The loops without bends on one node, and how busy each of its sides is.
#[derive(Default)]
struct Loops {
    arrows: Vec<ArrowId>,
    traffic: [usize; 4],
}

impl Loops {
    /// Gives each loop the side with the fewest arrows and loops. The top and bottom are longer,
    /// and so have room for more.
    fn lanes(self) -> impl Iterator<Item = (ArrowId, Lane)> {
        let mut taken = [0; 4];
        let mut places = Vec::with_capacity(self.arrows.len());
        for id in self.arrows {
            let load = |&side: &Side| {
                let weight = if matches!(side, Side::Top | Side::Bottom) { 2 } else { 3 };
                weight * (self.traffic[side as usize] + taken[side as usize])
            };
            let side = Side::ALL.into_iter().min_by_key(load).unwrap_or(Side::Top);
            places.push((id, side, taken[side as usize]));
            taken[side as usize] += 1;
        }
        places.into_iter().map(move |(id, side, index)| {
            // Other arrows mostly meet the middle of a side, so lanes there are left empty.
            let spare = if self.traffic[side as usize] > 0 { 2 } else { 0 };
            (id, Lane { index, count: taken[side as usize] + spare, side, ..Lane::ONLY })
        })
    }
}

fn note_traffic(
    document: &Document,
    arrow: &Arrow,
    ends: Ends,
    loops: &mut FxHashMap<NodeId, Loops>,
) {
    let bends = &arrow.route.bends;
    if ends.source == ends.target && bends.is_empty() {
        return;
    }
    for (end, bend, other) in
        [(ends.source, bends.first(), ends.target), (ends.target, bends.last(), ends.source)]
    {
        if let Some(loops) = loops.get_mut(&end) {
            let next = bend.copied().unwrap_or_else(|| document[other].bounds.center());
            loops.traffic[Side::facing(document[end].bounds, next) as usize] += 1;
        }
    }
}
