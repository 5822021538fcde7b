//! Folds a long drawing into rows that run back and forth, as a snake lies.

use std::collections::HashMap;

use harelkit_model::NodeId;
use kurbo::Rect;

use super::job::{Arrangement, Link};
use crate::axis::{Axis, around};

const ROW_GAP: f64 = 56.0;
/// For each arrow from one row to the next.
const LANE: f64 = 12.0;
/// A row may be this much further from its due length to have one arrow fewer cut.
const CUT_COST: f64 = 70.0;

/// The numbers of rows that would bring a drawing near an aspect, if it is long enough to need that.
pub(super) fn useful_counts(extent: Rect, flow: Axis, aspect: f64) -> impl Iterator<Item = usize> {
    const MIN_LENGTH: [f64; 2] = [1100.0, 750.0];
    let (length, breadth) = (flow.length(extent), flow.other().length(extent) + ROW_GAP);
    let aspect = if flow == Axis::Across { aspect } else { 1.0 / aspect };
    let best = (length / breadth / aspect).sqrt();
    let is_long = length > MIN_LENGTH[flow as usize] && best > 1.05;
    (best as usize..=best as usize + 1).filter(move |&it| is_long && it > 1)
}

/// Only the boxes, none of which is in another. `None` if there are too few places to cut.
pub(super) fn into_rows(
    drawing: &Arrangement,
    links: &[Link<'_>],
    flow: Axis,
    count: usize,
) -> Option<Arrangement> {
    let boxes: HashMap<NodeId, Rect> = drawing.boxes.iter().copied().collect();
    let passing = |place: f64| {
        let is_before = |id: &NodeId| boxes.get(id).is_some_and(|&it| flow.span(it).0 < place);
        links.iter().filter(|it| is_before(&it.ends[0]) != is_before(&it.ends[1])).count() as f64
    };
    let (gaps, (start, end)) = (gaps(drawing, flow), flow.span(drawing.extent()));
    let mut cuts = vec![start];
    for row in 1..count {
        let last = cuts[row - 1];
        let due = last + (end - last) / (count - row + 1) as f64;
        let cost = |place: f64| (place - due).abs() + CUT_COST * passing(place);
        let free = gaps.iter().copied().filter(|&it| it > last);
        cuts.push(free.min_by(|&one, &other| cost(one).total_cmp(&cost(other)))?);
    }
    cuts.push(end);
    let (mut folded, mut turn, mut top) = (Arrangement::default(), 0.0, 0.0);
    for (index, &[from, to]) in cuts.array_windows().enumerate() {
        let is_in_row = |bounds: &Rect| (from..to).contains(&flow.of(bounds.center()));
        let mut row = Arrangement::default();
        row.boxes.extend(drawing.boxes.iter().filter(|it| is_in_row(&it.1)));
        let (first, last) = flow.span(around(row.boxes.iter().map(|it| it.1))?);
        row.reserved.extend(
            drawing
                .lines
                .iter()
                .filter_map(|it| it.label)
                .filter(|it| (first..last).contains(&flow.of(it.center()))),
        );
        let (upper, lower) = flow.other().span(row.extent());
        let is_back = index % 2 == 1;
        let along = if is_back { turn + first } else { turn - first };
        row = if is_back { row.mirrored(flow) } else { row };
        folded
            .boxes
            .extend(row.moved_by(flow.unit() * along + flow.other().unit() * (top - upper)).boxes);
        turn += if is_back { first - last } else { last - first };
        top += lower - upper + ROW_GAP + LANE * passing(to);
    }
    Some(folded)
}

/// The middles of the stretches along the flow that no box is in.
fn gaps(drawing: &Arrangement, flow: Axis) -> Vec<f64> {
    let mut spans: Vec<(f64, f64)> = drawing.boxes.iter().map(|it| flow.span(it.1)).collect();
    spans.sort_by(|one, other| one.0.total_cmp(&other.0));
    let (mut gaps, mut reach) = (Vec::new(), f64::NAN);
    for (start, end) in spans {
        gaps.extend((start > reach).then_some(reach.midpoint(start)));
        reach = reach.max(end);
    }
    gaps
}
