//! Finds the way of one arrow among all that is drawn, with room for its label.

use kurbo::{Point, Rect};

use super::board::{Board, Obstacle, bounds_of, pieces};
use super::label::{Label, Spot, UNCLEAR};
use super::maze::{MARGIN, Maze, Mesh};
use super::ports::Request;
use super::search::{CORNER_COST, State, Ways};
use super::without_idle_points;

/// Around the ends, in which the first search stays.
const FIRST_VIEW: f64 = 3.0 * MARGIN;
/// Ends that are off their middles cost this much.
const FLAWLESS: f64 = 20.0;
/// A way with this much more cost than length is searched again, in a wider and finer maze.
const POOR: f64 = 270.0;
/// One with this much may well run through a state, or with another line.
pub(super) const FALSE: f64 = 1200.0;
/// A label with a lower cost is not worth a detour.
pub(super) const GOOD_SPOT: f64 = 50.0;
/// Of the places that a detour could pass, so many are tried for the label, and so many drawn.
const MAX_PLACES: usize = 2500;
const MAX_DETOURS: usize = 12;
/// The most that a search in a usual maze takes.
const USUAL_WORK: usize = 30_000;
const MAX_OBSTACLES: usize = 4000;

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Way {
    /// From the box of one end to that of the other.
    pub(super) corners: Vec<Point>,
    pub(super) cost: f64,
}

impl Way {
    /// What it costs beyond its length and corners: crossings, and running close to things.
    pub(super) fn flaws(&self) -> f64 {
        let length: f64 = pieces(&self.corners).map(|it| it.length()).sum();
        self.cost - length - f64::from(CORNER_COST) * (self.corners.len() - 2) as f64
    }

    /// Whether it steps aside by so little that it looks like a slip.
    pub(super) fn has_kink(&self) -> bool {
        pieces(&self.corners[1..self.corners.len() - 1]).any(|it| it.length() < MARGIN - 2.0)
    }
}

/// The search for one arrow, whose own line and label are not on the board.
pub(super) struct Finder<'a> {
    pub(super) request: Request,
    pub(super) board: &'a Board,
    /// The work after which it only avoids what would make the picture false.
    pub(super) budget: usize,
    /// Whether there is not even time for all of that, since the arrow will be routed again.
    pub(super) is_live: bool,
    /// That of all its mazes.
    pub(super) work: usize,
}

impl Finder<'_> {
    pub(super) fn way(&mut self) -> Option<Way> {
        let [one, other] = self.request.boxes();
        let mut window = one.union(other).inset(FIRST_VIEW);
        // Most arrows join neighbours, with nothing between them.
        let plain = self.way_in(window, Mesh::Along(&[]), f64::INFINITY);
        if plain.as_ref().is_some_and(|it| it.flaws() < FLAWLESS && it.corners.len() < 4) {
            return plain;
        }
        let mesh = if self.budget < USUAL_WORK { Mesh::Coarse } else { Mesh::Usual };
        let mut best =
            self.way_in(window, mesh, plain.as_ref().map_or(f64::INFINITY, |it| it.cost)).or(plain);
        let length = (one.center() - other.center()).length();
        for round in 0..if self.is_live { 1 } else { 2 } {
            let bearable = match self.is_live {
                true => 2.0 * FALSE,
                // A long way has many crossings, and is not false for that.
                false if self.work >= self.budget => [FALSE, 3.0 * FALSE][round] + 1.5 * length,
                false => [POOR, 4.0 * POOR][round],
            };
            if best.as_ref().is_none_or(|it| it.flaws() > bearable) {
                window = if self.is_live { window } else { self.widened(window) };
                best = self
                    .way_in(window, Mesh::Fine, best.as_ref().map_or(f64::INFINITY, |it| it.cost))
                    .or(best);
            }
        }
        best
    }

    /// The best way on the lines of an earlier one.
    pub(super) fn way_like(&mut self, earlier: &Way) -> Option<Way> {
        let window = crate::axis::around(
            pieces(&earlier.corners).map(bounds_of).chain(self.request.boxes()),
        )?;
        self.way_in(window.inset(MARGIN), Mesh::Along(&earlier.corners), f64::INFINITY)
    }

    /// Whether an end is over another state, or so near it that no way would be good.
    pub(super) fn is_hopeless(&self) -> bool {
        let is_other = |(bounds, it): (Rect, Obstacle)| {
            matches!(it, Obstacle::Node { is_open: false, .. }) && !self.request.is_end(bounds)
        };
        self.request.boxes().iter().any(|end| {
            self.board.near(end.inset(4.0)).any(|it| is_other(it) && !end.contains_rect(it.0))
        })
    }

    /// Far enough to get round what stands in it.
    fn widened(&self, window: Rect) -> Rect {
        let is_solid = |&(bounds, obstacle): &(Rect, Obstacle)| match obstacle {
            Obstacle::Node { is_open, .. } => self.request.ends_in(bounds, is_open) == 0,
            _ => matches!(obstacle, Obstacle::Label(_)),
        };
        let solids = self.board.near(window).take(MAX_OBSTACLES).filter(is_solid);
        solids.fold(window, |all, it| all.union(it.0)).inset(FIRST_VIEW)
    }

    fn way_in(&mut self, window: Rect, mesh: Mesh<'_>, limit: f64) -> Option<Way> {
        let maze = self.maze(window, mesh);
        let way = self.best_in(&maze, limit);
        self.work += maze.work.get();
        way
    }

    fn best_in(&self, maze: &Maze, limit: f64) -> Option<Way> {
        let [from, to] = [0, 1].map(|end| self.request.ports(end, maze));
        let greed = if self.work + 3 * maze.size() > self.budget { 2.0 } else { 1.0 };
        let (corners, cost) = Ways::best(maze, [&from, &to], limit as f32, greed)?;
        (corners.len() > 1).then_some(Way { corners, cost })
    }

    fn maze(&mut self, window: Rect, mesh: Mesh<'_>) -> Maze {
        let area = window.inset(MARGIN);
        // What is inside a group that the arrow goes round does not matter.
        let is_closed = |&(bounds, obstacle): &(Rect, Obstacle)| {
            matches!(obstacle, Obstacle::Node { is_open: true, .. })
                && self.request.ends_in(bounds, true) == 0
        };
        let mut obstacles: Vec<(Rect, Obstacle)> =
            self.board.near(area).take(10 * MAX_OBSTACLES).collect();
        self.work += obstacles.len() / 4;
        let closed: Vec<Rect> = obstacles
            .iter()
            .filter(|it| is_closed(it))
            .map(|it| it.0.inset(-MARGIN / 2.0))
            .collect();
        let mut last = 0;
        obstacles.retain(|(bounds, _)| {
            let mut order = (last..closed.len()).chain(0..last);
            order.find(|&it| closed[it].contains_rect(*bounds)).inspect(|&it| last = it).is_none()
        });
        if obstacles.len() > MAX_OBSTACLES {
            obstacles.sort_by_key(|it| !matches!(it.1, Obstacle::Node { .. }));
            obstacles.truncate(MAX_OBSTACLES);
        }
        Maze::new(&self.request, window, &obstacles, mesh)
    }

    /// The cheapest way near these corners that passes a good place for the label.
    pub(super) fn with_room(
        &mut self,
        label: &Label<'_>,
        corners: &[Point],
    ) -> Option<(Way, Spot)> {
        let around =
            crate::axis::around(pieces(corners).map(bounds_of).chain(self.request.boxes()))?;
        let window = around
            .inflate(label.size.width.min(200.0) + 2.0 * MARGIN, label.size.height + FIRST_VIEW);
        let maze = self.maze(window, Mesh::Fine);
        let plain = self.best_in(&maze, f64::INFINITY)?;
        let spot = label.place(&plain.corners);
        let found = if spot.cost < GOOD_SPOT {
            (plain, spot)
        } else {
            self.detour(label, &maze, (plain, spot))
        };
        self.work += maze.work.get();
        Some(found)
    }

    /// Searches from both ends, which gives the cost of a way through every crossing.
    fn detour(&mut self, label: &Label<'_>, maze: &Maze, plain: (Way, Spot)) -> (Way, Spot) {
        let total = |(way, spot): &(Way, Spot)| way.cost + spot.cost;
        let limit = (plain.0.cost + plain.1.cost.min(UNCLEAR)) as f32;
        let [from, to] = [0, 1].map(|end| self.request.ports(end, maze));
        let [out, back] =
            [[&from[..], &to], [&to, &from]].map(|it| Ways::to_everywhere(maze, it, limit));
        let through = |state: State| (out.cost(state) + back.cost(state.reversed()), state);
        let mut places: Vec<_> = State::all(maze).map(through).filter(|it| it.0 < limit).collect();
        places.sort_unstable_by_key(|it| (it.0.to_bits(), it.1));
        let (mut best, mut detours) = (plain, Vec::new());
        for (cost, state) in places.into_iter().take(MAX_PLACES) {
            let room = total(&best) - f64::from(cost) - GOOD_SPOT / 2.0;
            if room <= 0.0 || detours.len() == MAX_DETOURS {
                break;
            }
            self.work += 4;
            let spots =
                label.beside(maze.point(state.crossing()), state.heading().outward().turn_90());
            if spots.into_iter().all(|it| label.crowding(it) >= room) {
                continue;
            }
            let rest = back.points_to(state.reversed()).into_iter().rev();
            let corners = without_idle_points(out.points_to(state).into_iter().chain(rest));
            if corners.len() > 1 && !touches_itself(&corners) && !detours.contains(&corners) {
                detours.push(corners.clone());
                let spot = label.place(&corners);
                let found = (Way { corners, cost: cost.into() }, spot);
                if total(&found) + if found.0.has_kink() { 100.0 } else { 0.0 } < total(&best) {
                    best = found;
                }
            }
        }
        best
    }
}

/// Also if it turns again so soon that the corners would be a kink.
fn touches_itself(corners: &[Point]) -> bool {
    let boxes: Vec<Rect> = pieces(corners).map(|it| bounds_of(it).inset(4.0)).collect();
    (2..boxes.len()).any(|index| boxes[..index - 1].iter().any(|it| it.overlaps(boxes[index])))
}
