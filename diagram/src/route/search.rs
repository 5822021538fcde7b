//! Finds the cheapest ways through a maze.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kurbo::{Point, Rect};

use super::maze::Maze;
use super::ports::Port;
use super::{Side, without_idle_points};
use crate::axis::{Axis, around};

/// As a length of line.
pub(super) const CORNER_COST: f32 = 45.0;

/// In the order of [`Maze::neighbours`].
const HEADINGS: [Side; 4] = [Side::Right, Side::Bottom, Side::Left, Side::Top];

/// A crossing, and the heading with which a line arrives there.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State(u32);

impl State {
    fn new(crossing: usize, heading: usize) -> Self {
        Self((4 * crossing + heading) as u32)
    }

    fn leaving(port: &Port) -> Self {
        Self::new(port.crossing, HEADINGS.iter().position(|&it| it == port.heading).unwrap_or(0))
    }

    pub(super) fn all(maze: &Maze) -> impl Iterator<Item = Self> + use<> {
        (0..4 * maze.size() as u32).map(Self)
    }

    pub(super) fn crossing(self) -> usize {
        self.0 as usize / 4
    }

    pub(super) fn heading(self) -> Side {
        HEADINGS[self.0 as usize % 4]
    }

    pub(super) fn reversed(self) -> Self {
        Self(self.0 ^ 2)
    }
}

/// The cheapest ways from the ports of one end.
pub(super) struct Ways<'a> {
    maze: &'a Maze,
    /// By state: its cost, and the state before it, which for a port is itself.
    reached: Vec<(f32, State)>,
}

impl<'a> Ways<'a> {
    /// To wherever a line between the two ends can pass for less than `limit`.
    pub(super) fn to_everywhere(maze: &'a Maze, [from, to]: [&[Port]; 2], limit: f32) -> Self {
        Self::search(maze, [from, to], limit, 1.0, |_, _| f32::INFINITY)
    }

    /// The corners and the cost of the cheapest way between two ends, if that is below `limit`.
    /// With a `greed` above one the search is quicker, and the way may be dearer by that factor.
    pub(super) fn best(
        maze: &'a Maze,
        [from, to]: [&[Port]; 2],
        limit: f32,
        greed: f32,
    ) -> Option<(Vec<Point>, f64)> {
        let mut goals: Vec<_> =
            to.iter().map(|it| (State::leaving(it).reversed(), it.cost)).collect();
        goals.sort_by_key(|it| it.0);
        let mut best = (f32::INFINITY, None);
        let ways = Self::search(maze, [from, to], limit, greed, |state, cost| {
            if let Ok(index) = goals.binary_search_by_key(&state, |it| it.0)
                && cost + goals[index].1 < best.0
            {
                best = (cost + goals[index].1, Some(state));
            }
            best.0
        });
        Some((
            without_idle_points(ways.points_to(best.1.filter(|_| best.0 < limit)?)),
            best.0.into(),
        ))
    }

    /// A*. `arrive` is told of each state at the other end, with its cost, and returns the best so far.
    fn search(
        maze: &'a Maze,
        [from, to]: [&[Port]; 2],
        limit: f32,
        greed: f32,
        mut arrive: impl FnMut(State, f32) -> f32,
    ) -> Self {
        let points = to.iter().map(|it| maze.point(it.crossing));
        let goal = around(points.map(|it| Rect::from_points(it, it))).unwrap_or_default();
        let [across, down] = Axis::BOTH.map(|axis| {
            let (start, end) = axis.span(goal);
            Vec::from_iter(maze.lines(axis).iter().map(|&it| (it - it.clamp(start, end)) as f32))
        });
        // The distance to the goal, and the corners that the heading makes certain.
        let estimate = |state: State| {
            let (x, y) =
                (across[state.crossing() % across.len()], down[state.crossing() / across.len()]);
            let (ahead, aside) = [(-x, y), (-y, x), (x, y), (y, x)][state.0 as usize % 4];
            let corners = if ahead < 0.0 { 2 } else { u8::from(aside != 0.0) };
            x.abs() + y.abs() + CORNER_COST * f32::from(corners)
        };
        // The bits of floats that are not negative are in the same order as they are.
        let entry = |state: State, total: f32| {
            Reverse(u64::from(total.to_bits()) << 32 | u64::from(state.0))
        };
        let mut reached = vec![(f32::INFINITY, State(0)); 4 * maze.size()];
        let (mut queue, mut steps, mut best) = (BinaryHeap::with_capacity(512), 0, f32::INFINITY);
        for port in from {
            let state = State::leaving(port);
            reached[state.0 as usize] = (port.cost, state);
            queue.push(entry(state, port.cost + greed * estimate(state)));
        }
        while let Some(Reverse(bits)) = queue.pop() {
            let (state, total) = (State(bits as u32), f32::from_bits((bits >> 32) as u32));
            let ((cost, before), rest) = (reached[state.0 as usize], estimate(state));
            if total >= best {
                break;
            } else if total > cost + greed * rest {
                continue;
            } else if rest == 0.0 {
                best = arrive(state, cost);
            }
            steps += 1;
            let own = state.0 as usize % 4;
            for (heading, step) in maze.neighbours(state.crossing()).into_iter().enumerate() {
                let is_allowed = heading == own || before != state && heading != own ^ 2;
                let Some((crossing, length)) = step.filter(|_| is_allowed) else { continue };
                let next = State::new(crossing, heading);
                let cost = cost + length + if heading == own { 0.0 } else { CORNER_COST };
                if cost < reached[next.0 as usize].0
                    && let rest = estimate(next)
                    && cost + rest < limit.min(best)
                {
                    reached[next.0 as usize] = (cost, state);
                    queue.push(entry(next, cost + greed * rest));
                }
            }
        }
        maze.work.set(maze.work.get() + steps);
        Self { maze, reached }
    }

    pub(super) fn cost(&self, state: State) -> f32 {
        self.reached[state.0 as usize].0
    }

    /// From the port on.
    pub(super) fn points_to(&self, state: State) -> Vec<Point> {
        let before = |it: &State| Some(self.reached[it.0 as usize].1).filter(|before| before != it);
        let states = std::iter::successors(Some(state), before);
        let mut points: Vec<Point> = states.map(|it| self.maze.point(it.crossing())).collect();
        points.reverse();
        points
    }
}
