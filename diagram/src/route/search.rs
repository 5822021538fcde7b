//! Finds the cheapest ways through a maze.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use kurbo::{Point, Rect};

use super::maze::Maze;
use super::ports::Port;
use super::{Side, without_idle_points};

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
    /// To wherever a line can get for less than `limit`.
    pub(super) fn to_everywhere(maze: &'a Maze, ports: &[Port], limit: f32) -> Self {
        Self::search(maze, ports, |_| 0.0, |_, cost| cost > limit)
    }

    /// The corners and the cost of the cheapest way between two ends.
    pub(super) fn best(maze: &'a Maze, [from, to]: &[Vec<Port>; 2]) -> Option<(Vec<Point>, f64)> {
        let points = to.iter().map(|it| maze.point(it.crossing));
        let goal = crate::axis::around(points.map(|it| Rect::from_points(it, it)))?;
        let estimate = |crossing: usize| {
            let Point { x, y } = maze.point(crossing);
            ((goal.x0 - x).max(x - goal.x1).max(0.0) + (goal.y0 - y).max(y - goal.y1).max(0.0)) as f32
        };
        let mut goals: Vec<_> = to.iter().map(|it| (State::leaving(it).reversed(), it.cost)).collect();
        goals.sort_by_key(|it| it.0);
        let mut best = (f32::INFINITY, None);
        let ways = Self::search(maze, from, estimate, |state, cost| {
            if let Ok(index) = goals.binary_search_by_key(&state, |it| it.0)
                && cost + goals[index].1 < best.0
            {
                best = (cost + goals[index].1, Some(state));
            }
            cost >= best.0
        });
        Some((without_idle_points(ways.points_to(best.1?)), best.0.into()))
    }

    /// A*, until `is_done` holds for a state and the least cost of a way through it.
    fn search(
        maze: &'a Maze,
        ports: &[Port],
        estimate: impl Fn(usize) -> f32,
        mut is_done: impl FnMut(State, f32) -> bool,
    ) -> Self {
        let mut reached = vec![(f32::INFINITY, State(0)); 4 * maze.size()];
        // The bits of floats that are not negative are in the same order as they are.
        let entry = |state: State, cost: f32| Reverse(((cost + estimate(state.crossing())).to_bits(), state));
        let mut queue = BinaryHeap::new();
        for port in ports {
            let state = State::leaving(port);
            reached[state.0 as usize] = (port.cost, state);
            queue.push(entry(state, port.cost));
        }
        while let Some(popped @ Reverse((bits, state))) = queue.pop() {
            let (cost, before) = reached[state.0 as usize];
            if popped != entry(state, cost) {
                continue;
            } else if is_done(state, f32::from_bits(bits)) {
                break;
            }
            let own = state.0 as usize % 4;
            for (heading, step) in maze.neighbours(state.crossing()).into_iter().enumerate() {
                let is_allowed = heading == own || before != state && heading != own ^ 2;
                let Some((crossing, length)) = step.filter(|_| is_allowed) else { continue };
                let next = State::new(crossing, heading);
                let cost = cost + length + if heading == own { 0.0 } else { CORNER_COST };
                if cost < reached[next.0 as usize].0 {
                    reached[next.0 as usize] = (cost, state);
                    queue.push(entry(next, cost));
                }
            }
        }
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
