//! The grid of level and upright lines on which one arrow finds its way, with a cost for each step.
//!
//! Costs are lengths of line. Nothing is forbidden, so there is always a way.

use std::cell::Cell;

use kurbo::{Line, Point, Rect};

use super::board::{Obstacle, bounds_of};
use super::label::CLEARANCE;
use super::ports::Request;
use crate::axis::Axis;

/// The usual distance of a line from a state, and from another line.
pub(super) const MARGIN: f64 = 20.0;
pub(super) const SPACING: f64 = 14.0;
pub(super) const CROSSING_COST: f64 = 140.0;
/// For each unit of length in a state.
const SOLID_COST: f64 = 300.0;
/// In each direction, with each kind of [`lines`]. A wider view gets a coarser grid, but still knows all its obstacles.
const MAX_LINES: [usize; 4] = [100, 100, 56, 120];

/// How near a line may run to something, and what each unit of it costs there. They add up.
type Distances = [(f64, f64)];
const NEAR_LINE: &Distances = &[(3.0, 90.0), (8.5, 4.0), (SPACING - 2.0, 1.2)];
const NEAR_STATE: &Distances = &[(6.0, 5.0), (MARGIN - 5.0, 1.2)];
const NEAR_END: &Distances = &[(7.0, 10.0), (MARGIN - 3.0, 4.0)];
/// A tip needs a straight piece of line.
const NEAR_TARGET: &Distances = &[(12.0, 16.0), (MARGIN - 3.0, 4.0)];
const NEAR_BORDER: &Distances = &[(4.0, 40.0), (9.0, 3.0), (13.0, 0.8)];

pub(super) struct Maze {
    /// The x of each upright line, and the y of each level one.
    lines: [Vec<f64>; 2],
    /// For each crossing, the cost of the step to the right and of that down.
    steps: Vec<[f32; 2]>,
    /// The steps that searches have taken in it, and as many as making it has cost.
    pub(super) work: Cell<usize>,
}

/// Which lines a maze has, besides those of the ends.
#[derive(Clone, Copy)]
pub(super) enum Mesh<'a> {
    /// Only those through these corners, so that a way can be followed up at little cost.
    Along(&'a [Point]),
    /// Those that pass each obstacle at the usual distance.
    Usual,
    /// Only some of those, if there are many.
    Coarse,
    /// Also some through narrow gaps, and across free space.
    Fine,
}

impl Maze {
    pub(super) fn new(
        request: &Request,
        window: Rect,
        obstacles: &[(Rect, Obstacle)],
        mesh: Mesh<'_>,
    ) -> Self {
        let lines = Axis::BOTH.map(|axis| lines(axis, request, window, obstacles, mesh));
        // Of equal ways, the one that turns half way between the ends is the neatest.
        let middles = Axis::BOTH.map(|axis| request.middle(axis));
        let mut steps = Vec::with_capacity(lines[0].len() * lines[1].len());
        let length = |axis: usize, index: usize, across: f64| {
            let length = lines[axis].get(index + 1).map_or(0.0, |it| it - lines[axis][index]);
            (length * if (across - middles[1 - axis]).abs() < 0.3 { 1.0 } else { 1.02 }) as f32
        };
        for (row, &y) in lines[1].iter().enumerate() {
            let step = |(column, &x): (usize, &f64)| [length(0, column, y), length(1, row, x)];
            steps.extend(lines[0].iter().enumerate().map(step));
        }
        let work = Cell::new(steps.len() / 3 + 4 * obstacles.len());
        let mut maze = Self { lines, steps, work };
        for &(bounds, obstacle) in obstacles {
            Axis::BOTH.into_iter().for_each(|axis| maze.add(axis, bounds, obstacle, request));
        }
        maze
    }

    pub(super) fn size(&self) -> usize {
        self.steps.len()
    }

    pub(super) fn lines(&self, axis: Axis) -> &[f64] {
        &self.lines[axis as usize]
    }

    pub(super) fn point(&self, crossing: usize) -> Point {
        let width = self.lines[0].len();
        Point::new(self.lines[0][crossing % width], self.lines[1][crossing / width])
    }

    /// The crossing of a line of `axis` with one of the other axis, by their numbers.
    pub(super) fn crossing(&self, axis: Axis, along: usize, across: usize) -> usize {
        match axis {
            Axis::Across => across * self.lines[0].len() + along,
            Axis::Down => along * self.lines[0].len() + across,
        }
    }

    /// The next crossing to the right, below, to the left and above, with the cost of going there.
    pub(super) fn neighbours(&self, crossing: usize) -> [Option<(usize, f32)>; 4] {
        let width = self.lines[0].len();
        let column = crossing % width;
        [
            (column + 1 < width).then(|| (crossing + 1, self.steps[crossing][0])),
            (crossing + width < self.size()).then(|| (crossing + width, self.steps[crossing][1])),
            (column > 0).then(|| (crossing - 1, self.steps[crossing - 1][0])),
            (crossing >= width).then(|| (crossing - width, self.steps[crossing - width][1])),
        ]
    }

    /// Adds what an obstacle costs the steps along one axis.
    fn add(&mut self, axis: Axis, bounds: Rect, obstacle: Obstacle, request: &Request) {
        let (along, across) = (axis.span(bounds), axis.other().span(bounds));
        match obstacle {
            Obstacle::Line(_, line) => self.add_line(axis, line),
            Obstacle::Label(_) => {
                self.charge(axis, widened(along, CLEARANCE), widened(across, CLEARANCE), 14.0)
            }
            Obstacle::Text => self.charge(axis, widened(along, 3.0), widened(across, 3.0), 14.0),
            Obstacle::Header if axis == Axis::Across => {
                self.charge(axis, along, across, 2.0);
                self.charge_near(axis, along, (across.1, across.1), NEAR_BORDER);
            }
            Obstacle::Header => {}
            Obstacle::Node { is_open, .. } if let held @ 1.. = request.ends_in(bounds, is_open) => {
                for border in [across.0, across.1] {
                    self.charge_near(axis, along, (border, border), NEAR_BORDER);
                }
                let cost = if held == 2 && !request.is_end(bounds) { 160.0 } else { 30.0 };
                for index in self.between(axis.other(), across) {
                    self.charge_crossing(axis, along.0, index, cost);
                    self.charge_crossing(axis, along.1, index, cost);
                }
            }
            Obstacle::Node { is_open, .. } => {
                let cost = if is_open { SOLID_COST / 10.0 } else { SOLID_COST };
                self.charge(axis, along, widened(across, 1.0), cost);
                match request.is_end(bounds) {
                    true => {
                        let near =
                            if bounds == request.boxes()[1] { NEAR_TARGET } else { NEAR_END };
                        self.charge_near(axis, widened(along, 8.0), across, near);
                    }
                    false if is_open => self.charge_near(axis, along, across, NEAR_BORDER),
                    false => self.charge_near(axis, widened(along, 4.0), across, NEAR_STATE),
                }
            }
        }
    }

    /// A line that slants little is run along, and any other is crossed.
    fn add_line(&mut self, axis: Axis, line: Line) {
        let bounds = bounds_of(line);
        let (along, across) = (axis.span(bounds), axis.other().span(bounds));
        let (run, rise) = (axis.of(line.p1) - axis.of(line.p0), across.1 - across.0);
        if rise < 2.0 {
            return self.charge_near(axis, widened(along, 5.0), across, NEAR_LINE);
        }
        let (from, to) = (axis.other().of(line.p0), axis.other().of(line.p1));
        for index in self.between(axis.other(), widened(across, 0.5)) {
            let share = (self.lines(axis.other())[index] - from) / (to - from);
            let flatness = (run.abs() / rise - 3.0).clamp(0.0, 20.0);
            let place = axis.of(line.p0) + run * share.clamp(0.0, 1.0);
            self.charge_crossing(axis, place, index, CROSSING_COST * (1.0 + flatness));
        }
    }

    /// The numbers of the lines strictly within a span.
    pub(super) fn between(&self, axis: Axis, (start, end): (f64, f64)) -> std::ops::Range<usize> {
        let lines = self.lines(axis);
        lines.partition_point(|&it| it <= start)..lines.partition_point(|&it| it < end)
    }

    /// Adds a cost for each unit of the steps in a box.
    fn charge(&mut self, axis: Axis, along: (f64, f64), across: (f64, f64), cost: f64) {
        let rows = self.between(axis.other(), across);
        if rows.is_empty() {
            return;
        }
        let inner = self.between(axis, along);
        for index in inner.start.saturating_sub(1)..inner.end.min(self.lines(axis).len() - 1) {
            let lines = self.lines(axis);
            let length = lines[index + 1].min(along.1) - lines[index].max(along.0);
            for row in rows.clone() {
                let crossing = self.crossing(axis, index, row);
                self.steps[crossing][axis as usize] += (length.max(0.0) * cost) as f32;
            }
        }
    }

    /// The same on both sides of a box.
    fn charge_near(&mut self, axis: Axis, along: (f64, f64), across: (f64, f64), near: &Distances) {
        for &(distance, cost) in near {
            if across.1 - across.0 < 2.0 {
                self.charge(axis, along, widened(across, distance), cost);
            } else {
                self.charge(axis, along, (across.0 - distance, across.0), cost);
                self.charge(axis, along, (across.1, across.1 + distance), cost);
            }
        }
    }

    fn charge_crossing(&mut self, axis: Axis, place: f64, row: usize, cost: f64) {
        if let Some(index) = self.lines(axis).partition_point(|&it| it <= place).checked_sub(1) {
            let crossing = self.crossing(axis, index, row);
            self.steps[crossing][axis as usize] += cost as f32;
        }
    }
}

pub(super) fn widened((start, end): (f64, f64), by: f64) -> (f64, f64) {
    (start - by, end + by)
}

/// The places along an axis at which the arrow may turn, the most useful first.
fn lines(
    axis: Axis,
    request: &Request,
    window: Rect,
    obstacles: &[(Rect, Obstacle)],
    mesh: Mesh<'_>,
) -> Vec<f64> {
    let (start, end) = axis.span(window);
    let mut lines = request.lines(axis);
    match mesh {
        Mesh::Along(corners) => lines.extend(corners.iter().map(|&it| axis.of(it))),
        _ => lines.extend([start.round(), end.round()]),
    }
    lines.sort_by(f64::total_cmp);
    lines.dedup_by(|one, other| *one - *other < 0.01);
    let kinds = match mesh {
        Mesh::Along(_) => return lines,
        Mesh::Usual | Mesh::Coarse => 2,
        Mesh::Fine => 3 + usize::from(request.is_crowded(obstacles)),
    };
    let mut tiers: [Vec<f64>; 4] = Default::default();
    for &(bounds, obstacle) in obstacles {
        let mut add = |tier: usize, by: f64| {
            tiers[tier].extend(<[f64; 2]>::from(widened(axis.span(bounds), by)));
        };
        match obstacle {
            Obstacle::Node { is_open, .. } => {
                add(0, MARGIN);
                add(2, MARGIN / 2.0);
                if is_open {
                    add(0, -MARGIN / 2.0);
                    add(1, -SPACING);
                }
            }
            Obstacle::Line(..) if axis.length(bounds) < 2.0 => {
                add(1, SPACING);
                add(2, 9.0);
                if request.boxes().iter().any(|it| it.inset(1.0).overlaps(bounds)) {
                    add(3, 9.0);
                    add(3, 4.0);
                }
            }
            Obstacle::Line(..) => add(2, SPACING),
            Obstacle::Label(_) | Obstacle::Text => add(1, CLEARANCE + 1.0),
            Obstacle::Header => add(1, SPACING),
        }
    }
    tiers[2].extend((1..20).map(|it| start + (end - start) * f64::from(it) / 20.0));
    for (tier, most) in tiers.into_iter().zip(MAX_LINES).take(kinds) {
        let mut new: Vec<f64> = tier.into_iter().map(f64::round).collect();
        let is_apart = |place: f64| {
            let next = lines.partition_point(|&it| it < place - 1.5);
            lines.get(next).is_none_or(|&it| it > place + 1.5)
        };
        new.retain(|&it| start < it && it < end && is_apart(it));
        new.sort_by(f64::total_cmp);
        new.dedup();
        let most = if matches!(mesh, Mesh::Coarse) { most * 2 / 5 } else { most };
        let room = most.saturating_sub(lines.len()).max(1);
        let step = new.len().div_ceil(room).max(1);
        lines.extend(new.into_iter().step_by(step));
        lines.sort_by(f64::total_cmp);
    }
    lines
}
