//! Cuts a tall, narrow drawing into columns, as a newspaper does.

use std::collections::HashMap;

use harelkit_model::ArrowId;
use kurbo::{Point, Rect, Vec2};

use super::job::Arrangement;
use super::{GAP, SCREEN_ASPECT};

/// Lines from one column to the next share so many lanes, this far apart.
const LANES: usize = 6;
const LANE_WIDTH: f64 = 10.0;
/// A drawing stays whole unless it would make this many columns, and is this tall.
const FEWEST_COLUMNS: f64 = 2.0;
const MIN_HEIGHT: f64 = 1600.0;

/// `gaps` are the heights at which only lines pass, in order, and `ends` the centres between
/// which each line runs.
pub(super) fn cut(drawing: &mut Arrangement, gaps: &[f64], ends: &HashMap<ArrowId, [Point; 2]>) {
    let extent = drawing.extent();
    let pitch = extent.width() + 2.0 * GAP + LANES as f64 * LANE_WIDTH;
    let height = (extent.height() * pitch / SCREEN_ASPECT).sqrt();
    if extent.height() < MIN_HEIGHT.max(FEWEST_COLUMNS * height) {
        return;
    }
    let mut tops = vec![extent.y0];
    for &gap in gaps {
        tops.extend((gap - tops[tops.len() - 1] >= height).then_some(gap.round()));
    }
    let column = |point: Point| tops.partition_point(|&top| top <= point.y).saturating_sub(1);
    let shift = |column: usize| Vec2::new(column as f64 * pitch, extent.y0 - tops[column]);
    let carry = |bounds: &mut Rect| *bounds = *bounds + shift(column(bounds.center()));
    drawing.boxes.iter_mut().map(|it| &mut it.1).chain(&mut drawing.reserved).for_each(carry);
    let mut taken = vec![0; tops.len()];
    for line in &mut drawing.lines {
        line.label.iter_mut().for_each(carry);
        let [start, end] = ends[&line.arrow];
        let path = [&[start], &line.route.bends[..], &[end]].concat();
        line.route.bends.clear();
        for &[from, to] in path.array_windows() {
            let (left, right) = (column(from).min(column(to)), column(from).max(column(to)));
            if left != right {
                let lane = (taken[right] % LANES) as f64 * LANE_WIDTH;
                taken[right] += 1;
                let (upper, lower) = if from.y < to.y { (from, to) } else { (to, from) };
                let (upper, lower) = (upper + shift(left), lower + shift(right));
                let gutter = extent.x1 + shift(left).x + GAP + lane;
                let (below, above) = (tops[right] + shift(left).y + lane, extent.y0 - GAP - lane);
                let mut detour =
                    [(upper.x, below), (gutter, below), (gutter, above), (lower.x, above)];
                if from.y > to.y {
                    detour.reverse();
                }
                line.route.bends.extend(detour.map(Point::from));
            }
            line.route.bends.push(to + shift(column(to)));
        }
        line.route.bends.pop();
    }
}
