//! Computes the line of each arrow, and the place of its label.
//!
//! A route tells who made it. One that is right-angled and has no bends is the router's: it is
//! worked out here, among all the others, and never stored. Any other is stated by the user or by a
//! file, and is drawn as it is.

mod board;
mod choose_path;
mod clip;
mod curve;
mod label;
mod lanes;
mod maze;
mod planner;
mod ports;
mod search;
mod side;
#[cfg(test)]
mod tests;
#[cfg(test)]
mod together_tests;
mod track;
mod update;
mod way;

use std::borrow::Cow;
use std::sync::LazyLock;

use harelkit_model::{Arrow, ArrowId, Document, NodeId, RouteShape};
use kurbo::{Line, Point, Rect, Vec2};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Outline;
pub(crate) use board::crosses;
use board::{Board, Obstacle};
use lanes::Lane;
pub use lanes::Lanes;
pub(crate) use planner::MAX_ARROWS_UNTANGLED;
use planner::{Effort, Planner};
use side::Side;
pub use track::{Track, without_idle_points};
pub(crate) use update::is_same;
use way::Way;

/// The lines and labels of a document's arrows. Those wholly inside a folded state are the ones
/// that they have when it is open.
#[derive(Clone, Debug, Default)]
pub struct Routes {
    plans: FxHashMap<ArrowId, Plan>,
    lanes: Lanes,
    /// By frame.
    boards: FxHashMap<Option<NodeId>, Board>,
    /// The arrows that find their own way, by the two nodes that they join.
    bundles: FxHashMap<[NodeId; 2], Vec<ArrowId>>,
    /// The nodes that have children.
    parents: FxHashSet<NodeId>,
    /// The arrows that live updates have routed in haste.
    unfinished: FxHashSet<ArrowId>,
    /// What making it took, in steps of a search.
    pub(crate) work: usize,
}

/// Where one arrow is drawn.
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) ends: Ends,
    pub track: Track,
    /// For an arrow without a label, where one would begin.
    pub label: Rect,
    pub(crate) has_narrow_label: bool,
    /// From a label that has no room by its line to that line.
    pub(crate) leader: Option<Line>,
    /// If it has found its own.
    way: Option<Way>,
    /// Whether the label is on the board.
    has_label: bool,
    label_cost: f64,
}

/// The nodes between which an arrow is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ends {
    pub(crate) source: NodeId,
    pub(crate) target: NodeId,
    /// The innermost folded node that hides the whole arrow.
    pub(crate) frame: Option<NodeId>,
}

impl Ends {
    pub(crate) fn of(document: &Document, arrow: &Arrow) -> Self {
        // Outermost first. An end counts, for an arrow between a folded node and its inside.
        let folded_around = |id: NodeId| -> Vec<NodeId> {
            let around = std::iter::once(&document[id]).chain(document.ancestors(id));
            let mut ids: Vec<_> = around.filter(|it| it.folded.is_some()).map(|it| it.id).collect();
            ids.reverse();
            ids
        };
        let (mut sources, targets) = (folded_around(arrow.source), folded_around(arrow.target));
        if arrow.source == arrow.target {
            sources.pop_if(|id| *id == arrow.source);
        }
        let shared = sources.iter().zip(&targets).take_while(|(one, other)| one == other).count();
        Self {
            source: sources.get(shared).copied().unwrap_or(arrow.source),
            target: targets.get(shared).copied().unwrap_or(arrow.target),
            frame: sources[..shared].last().copied(),
        }
    }

    /// The same for both directions.
    fn pair(self) -> [NodeId; 2] {
        [self.source.min(self.target), self.source.max(self.target)]
    }

    fn outlines(self, document: &Document) -> [Outline; 2] {
        [self.source, self.target].map(|id| {
            let node = &document[id];
            if self.frame == Some(id) { Outline::open(node) } else { Outline::of(node) }
        })
    }
}

impl Routes {
    /// The result depends on the document alone.
    pub fn new(document: &Document) -> Self {
        let is_small = document.arrows().len() <= MAX_ARROWS_UNTANGLED;
        Self::planned(document, if is_small { Effort::Thorough } else { Effort::Rough })
    }

    /// Quicker, and with some more crossings.
    pub(crate) fn rough(document: &Document) -> Self {
        Self::planned(document, Effort::Rough)
    }

    fn planned(document: &Document, effort: Effort) -> Self {
        let (lanes, parents) = (Lanes::new(document), parents(document));
        let mut routes = Self { lanes, parents, ..Self::default() };
        for node in document.nodes() {
            let footprint = board::footprint(document, node, routes.parents.contains(&node.id));
            for (frame, bounds, obstacle) in footprint {
                routes.board_mut(frame).insert(bounds, obstacle);
            }
        }
        for arrow in document.arrows().filter(|it| finds_own_way(it)) {
            routes.bundles.entry(Ends::of(document, arrow).pair()).or_default().push(arrow.id);
        }
        routes.work = Planner::new(&mut routes, document).plan(document.arrows().collect(), effort);
        routes
    }

    /// The nodes of the top frame whose boxes hold a point.
    pub(crate) fn nodes_at(&self, point: Point) -> impl Iterator<Item = NodeId> {
        self.board(None).near(Rect::from_points(point, point)).filter_map(|it| match it.1 {
            Obstacle::Node { id, .. } => Some(id),
            _ => None,
        })
    }

    fn board(&self, frame: Option<NodeId>) -> &Board {
        static EMPTY: LazyLock<Board> = LazyLock::new(Board::default);
        self.boards.get(&frame).unwrap_or(&EMPTY)
    }

    fn board_mut(&mut self, frame: Option<NodeId>) -> &mut Board {
        self.boards.entry(frame).or_default()
    }

    /// Replaces the plan that the arrow has.
    fn put(&mut self, id: ArrowId, plan: Plan) {
        self.take(id);
        let board = self.board_mut(plan.ends.frame);
        plan.visit_obstacles(id, |bounds, obstacle| board.insert(bounds, obstacle));
        self.plans.insert(id, plan);
    }

    fn take(&mut self, id: ArrowId) -> Option<Plan> {
        let plan = self.plans.remove(&id)?;
        let board = self.board_mut(plan.ends.frame);
        plan.visit_obstacles(id, |bounds, obstacle| board.remove(bounds, obstacle));
        Some(plan)
    }
}

impl std::ops::Index<ArrowId> for Routes {
    type Output = Plan;

    fn index(&self, id: ArrowId) -> &Plan {
        &self.plans[&id]
    }
}

impl Plan {
    /// Whether the label is by its line, over nothing, and nearer to no other line.
    pub(crate) fn has_clear_label(&self) -> bool {
        self.label_cost < label::UNCLEAR
    }

    /// Whether its label is on a line or a border, or its line is squeezed past something.
    pub(crate) fn is_cramped(&self) -> bool {
        self.label_cost >= way::GOOD_SPOT
            || self
                .way
                .as_ref()
                .is_some_and(|it| it.has_kink() || it.flaws() > 3.0 * maze::CROSSING_COST)
    }

    /// Its line in straight pieces, without the rounding of its corners.
    fn corners(&self) -> Cow<'_, [Point]> {
        match &self.way {
            Some(way) => way.corners[..].into(),
            None => self.track.chords().into(),
        }
    }

    fn visit_obstacles(&self, id: ArrowId, mut visit: impl FnMut(Rect, Obstacle)) {
        for piece in board::pieces(&self.corners()).flat_map(board::in_stretches) {
            visit(board::bounds_of(piece), Obstacle::Line(id, piece));
        }
        if self.has_label {
            visit(self.label, Obstacle::Label(id));
        }
    }
}

fn parents(document: &Document) -> FxHashSet<NodeId> {
    document.nodes().filter_map(|it| it.parent).collect()
}

/// The route of an arrow that is left to the router.
pub fn automatic_route() -> harelkit_model::Route {
    harelkit_model::Route { shape: RouteShape::RightAngled, ..Default::default() }
}

/// Whether its way is the router's, though the user may have fixed its ends.
pub fn finds_own_way(arrow: &Arrow) -> bool {
    arrow.route.shape == RouteShape::RightAngled && arrow.route.bends.is_empty()
}

/// The direction of a vector; rightwards for one that has none.
pub(crate) fn unit(vector: Vec2) -> Vec2 {
    let length = vector.length();
    if length > 1e-9 { vector / length } else { Vec2::new(1.0, 0.0) }
}
