//! Routes a set of arrows together, and places their labels.
//!
//! Arrows are routed one at a time, the shortest first, each clear of those before it. So no two
//! share a line, and a change reaches only the arrows near it. Then each gets its label, and may
//! take another way to have room for it, or to get round the labels that are there.

use harelkit_model::{Arrow, ArrowId, Document};
use kurbo::{Point, Rect, Size};
use rustc_hash::{FxHashMap, FxHashSet};

use super::board::{Obstacle, bounds_of, crosses, pieces};
use super::choose_path::aim;
use super::label::{CLEARANCE, Label, UNCLEAR, leader_to};
use super::maze::CROSSING_COST;
use super::ports::Request;
use super::way::{FALSE, Finder, GOOD_SPOT, Way};
use super::{Ends, Plan, Routes, finds_own_way};
use crate::wrap::{label_size, narrow_label_size, shows_label};

/// A whole drawing of up to so many arrows gets the time to untangle them.
pub(crate) const MAX_ARROWS_UNTANGLED: usize = 150;
/// Work is counted in steps of a search, of which ten million take about a second. Beyond this
/// much, arrows get a plain elbow.
const MAX_WORK: usize = 80_000_000;
const LIVE_WORK: usize = 2000;

/// How much work goes into what is only nice to have.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    /// For a frame in which something is being dragged.
    Live,
    /// For the arrows that an edit has reached.
    Edit,
    /// For scoring a layout, or for a large drawing.
    Rough,
    /// With arrows tried in other orders.
    Thorough,
}

impl Effort {
    /// The work after which labels get no detours, and poor ways no second search.
    fn limit(self, arrows: usize) -> usize {
        match self {
            Self::Live => 0,
            Self::Edit => 5000 * arrows.clamp(1, 30),
            Self::Rough => 300_000 + (2500 * arrows).min(2_000_000),
            Self::Thorough => 2_000_000,
        }
    }
}

pub(super) struct Planner<'a> {
    routes: &'a mut Routes,
    document: &'a Document,
    /// The arrows that find their own way, and have yet to get their labels.
    yielding: FxHashSet<ArrowId>,
    /// The ways that arrows had a moment ago. They keep to them while that does no harm.
    earlier: FxHashMap<ArrowId, Way>,
    work: usize,
    limit: usize,
}

impl<'a> Planner<'a> {
    pub(super) fn new(routes: &'a mut Routes, document: &'a Document) -> Self {
        Self {
            routes,
            document,
            yielding: FxHashSet::default(),
            earlier: FxHashMap::default(),
            work: 0,
            limit: 0,
        }
    }

    pub(super) fn keeping_to(self, earlier: FxHashMap<ArrowId, Way>) -> Self {
        Self { earlier, ..self }
    }

    /// None of the arrows has a plan yet. Returns the work that it took.
    pub(super) fn plan(mut self, arrows: Vec<&'a Arrow>, effort: Effort) -> usize {
        let untangles = effort == Effort::Thorough;
        self.limit = effort.limit(arrows.len());
        let (mut routed, stated): (Vec<_>, Vec<_>) =
            arrows.into_iter().partition(|it| finds_own_way(it));
        for arrow in &stated {
            self.draw(arrow, None);
        }
        routed.sort_by_cached_key(|it| self.priority(it));
        for arrow in &routed {
            self.route(arrow);
        }
        if untangles {
            self.untangle(&routed);
        }
        self.yielding = routed.iter().map(|it| it.id).collect();
        for arrow in stated.iter().filter(|it| it.label_place.is_none()) {
            self.settle(arrow);
        }
        for arrow in &routed {
            self.yielding.remove(&arrow.id);
            self.settle(arrow);
        }
        for _ in 0..if untangles { 2 } else { 0 } {
            for arrow in &routed {
                if self.routes.plans[&arrow.id].label_cost >= GOOD_SPOT || self.is_in_label(arrow) {
                    self.settle(arrow);
                }
            }
        }
        if untangles {
            routed.iter().chain(&stated).for_each(|it| self.make_room_for_label(it));
        }
        for arrow in routed.iter().chain(&stated) {
            self.lead_to_label(arrow);
        }
        self.work
    }

    /// Fixed ends come first and loops last, since they can go round any corner.
    fn priority(&self, arrow: &Arrow) -> (bool, bool, i64) {
        let request = self.request(arrow);
        let [one, other] = request.boxes();
        let gaps = [
            one.x0.max(other.x0) - one.x1.min(other.x1),
            one.y0.max(other.y0) - one.y1.min(other.y1),
        ];
        let corner = if gaps[0].min(gaps[1]) > -10.0 { 150.0 } else { 0.0 };
        let length = gaps[0].max(0.0) + gaps[1].max(0.0) + corner;
        (request.pins == [None; 2], request.is_loop, length as i64)
    }

    fn request(&self, arrow: &Arrow) -> Request {
        let ends = Ends::of(self.document, arrow);
        let (outlines, is_loop) = (ends.outlines(self.document), ends.source == ends.target);
        let offsets = [arrow.route.source_offset, arrow.route.target_offset];
        let pin = |end: usize| {
            (offsets[end].length() > 0.0).then(|| aim(outlines[end].bounds, offsets[end]))
        };
        let bundle = self
            .routes
            .bundles
            .get(&ends.pair())
            .filter(|_| !is_loop)
            .map_or(&[][..], Vec::as_slice);
        let index = bundle.iter().position(|&it| it == arrow.id);
        let lane = index
            .map_or((0.0, 1), |it| (it as f64 - (bundle.len() - 1) as f64 / 2.0, bundle.len()));
        Request { outlines, pins: [0, 1].map(pin), lane, is_loop }
    }

    fn finder(&self, arrow: &Arrow) -> Option<Finder<'_>> {
        let request =
            Some(self.request(arrow)).filter(|it| it.is_possible() && self.work < MAX_WORK)?;
        Some(Finder {
            request,
            board: self.routes.board(Ends::of(self.document, arrow).frame),
            budget: self.limit.saturating_sub(self.work),
            is_live: self.limit == 0,
            work: 0,
        })
    }

    /// Gives an arrow the best way that there is now.
    fn route(&mut self, arrow: &Arrow) {
        self.routes.take(arrow.id);
        let find = |mut finder: Finder<'_>| {
            // Once the frame's time is up, any way will do that is not false.
            let bearable =
                |earlier: &Way| if self.work < LIVE_WORK { earlier.flaws() + 60.0 } else { FALSE };
            let kept = self.earlier.get(&arrow.id).and_then(|it| {
                finder.way_like(it).filter(|new| new.flaws() < bearable(it).min(FALSE))
            });
            (kept.or_else(|| finder.way()), finder.work)
        };
        let (way, work) = self.finder(arrow).map_or((None, 0), find);
        self.work += work;
        self.draw(arrow, way);
    }

    /// Puts a line on the board, and its label if that has a place of its own.
    fn draw(&mut self, arrow: &Arrow, way: Option<Way>) {
        let ends = Ends::of(self.document, arrow);
        let found = way.and_then(|way| Some((self.request(arrow).track(&way.corners)?, way)));
        let (track, way) = match found {
            Some((track, way)) => (track, Some(way)),
            None => (self.routes.lanes.track_between(self.document, arrow, ends), None),
        };
        let centre = arrow.label_place.map_or(track.at(0.5).0, |it| track.center_of(it));
        let label = Rect::from_center_size(centre, label_size(arrow));
        let has_label = arrow.label_place.is_some() && shows_label(arrow);
        let is_ours = arrow.style.text.size.is_none();
        let leader = (has_label && is_ours).then(|| leader_to(&track, label)).flatten();
        let plan = Plan {
            ends,
            track,
            way,
            label,
            has_narrow_label: false,
            has_label,
            label_cost: 0.0,
            leader,
        };
        self.routes.put(arrow.id, plan);
    }

    /// Routes each flawed arrow again now that all are there, alone and ahead of each that it crosses.
    fn untangle(&mut self, arrows: &[&'a Arrow]) {
        let way = |it: &Self, arrow: &Arrow| it.routes.plans[&arrow.id].way.clone();
        let cost = |it: &Self, arrow: &Arrow| way(it, arrow).map_or(0.0, |it| it.cost);
        for arrow in arrows.iter().chain(arrows) {
            if self.work > self.limit / 4 {
                return;
            }
            let is_flawed = way(self, arrow)
                .is_some_and(|it| it.flaws() > CROSSING_COST || it.corners.len() > 4);
            if is_flawed {
                self.route(arrow);
            }
            for other in self.rivals(arrow).into_iter().filter(|_| is_flawed).take(3) {
                // Each cost counts what the arrow meets as it is routed, so the sums count all once.
                let kept = [arrow, other].map(|it| (it.id, self.routes.plans[&it.id].clone()));
                self.routes.take(arrow.id);
                self.route(other);
                self.route(arrow);
                let before = cost(self, arrow) + cost(self, other);
                let settled = [arrow, other].map(|it| (it.id, self.routes.plans[&it.id].clone()));
                self.routes.take(other.id);
                self.route(arrow);
                self.route(other);
                if cost(self, arrow) + cost(self, other) > before - 1.0 {
                    let is_same = kept[1].1.track == settled[1].1.track;
                    for (id, plan) in if is_same { kept } else { settled } {
                        self.routes.put(id, plan);
                    }
                }
            }
        }
    }

    /// The routed arrows that cross this one, and then those that share an end with it.
    fn rivals(&self, arrow: &Arrow) -> Vec<&'a Arrow> {
        let plan = &self.routes.plans[&arrow.id];
        let (board, corners) = (self.routes.board(plan.ends.frame), plan.corners());
        let tips = [plan.track.start(), plan.track.end()]
            .map(|it| Rect::from_center_size(it, Size::new(36.0, 36.0)));
        let areas = pieces(&corners).map(|it| bounds_of(it).inset(2.0)).chain(tips);
        self.routed_arrows(areas.flat_map(|it| board.near(it)), arrow)
    }

    fn routed_arrows(
        &self,
        obstacles: impl Iterator<Item = (Rect, Obstacle)>,
        but: &Arrow,
    ) -> Vec<&'a Arrow> {
        let mut found: Vec<&Arrow> = Vec::new();
        for (_, obstacle) in obstacles {
            if let Obstacle::Line(id, _) | Obstacle::Label(id) = obstacle
                && id != but.id
                && self.routes.plans[&id].way.is_some()
                && !found.iter().any(|it| it.id == id)
            {
                found.push(&self.document[id]);
            }
        }
        found
    }

    fn is_in_label(&self, arrow: &Arrow) -> bool {
        let plan = &self.routes.plans[&arrow.id];
        let board = self.routes.board(plan.ends.frame);
        pieces(&plan.corners()).any(|piece| {
            board.near(bounds_of(piece).inset(CLEARANCE)).any(|(bounds, obstacle)| {
                matches!(obstacle, Obstacle::Label(id) if id != arrow.id)
                    && crosses(piece, bounds.inset(CLEARANCE - 1.0))
            })
        })
    }

    /// Takes a line out of the labels of others, and finds a place for its own.
    fn settle(&mut self, arrow: &Arrow) {
        if self.routes.plans[&arrow.id].way.is_some()
            && (self.limit > 0 || self.work < LIVE_WORK)
            && self.is_in_label(arrow)
        {
            self.route(arrow);
        }
        if arrow.label_place.is_some() || !shows_label(arrow) {
            return;
        }
        let Some(mut plan) = self.routes.take(arrow.id) else { return };
        let label = Label { size: label_size(arrow), ..self.label(arrow, &plan) };
        let (mut spot, mut work) = (label.place(&plan.corners()), 0);
        if spot.cost >= GOOD_SPOT
            && let Some(size) = narrow_label_size(arrow)
        {
            let narrow = Label { size, ..label }.place(&plan.corners());
            spot = if narrow.cost + GOOD_SPOT < spot.cost { narrow } else { spot };
        }
        let bearable = if self.work < self.limit / 2 { GOOD_SPOT } else { UNCLEAR };
        let wants_room = spot.cost >= bearable && self.work < self.limit;
        if let Some(mut finder) = self.finder(arrow).filter(|_| wants_room && plan.way.is_some())
            && let Some((way, found)) = finder.with_room(&label, &plan.corners())
        {
            work = finder.work;
            let is_better = plan.way.as_ref().is_some_and(|old| {
                way.cost + found.cost < old.cost + spot.cost + 2.0 * CROSSING_COST
            });
            if let Some(track) = finder.request.track(&way.corners).filter(|_| is_better) {
                (plan.track, plan.way, spot) = (track, Some(way), found);
            }
        }
        plan.has_narrow_label = spot.bounds.width() < label.size.width - 1.0;
        self.work += work;
        (plan.label, plan.has_label, plan.label_cost) = (spot.bounds, true, spot.cost);
        self.routes.put(arrow.id, plan);
    }

    fn label(&self, arrow: &Arrow, plan: &Plan) -> Label<'_> {
        Label {
            arrow: arrow.id,
            size: plan.label.size(),
            is_on_loop: plan.ends.source == plan.ends.target,
            board: self.routes.board(plan.ends.frame),
            yielding: &self.yielding,
        }
    }

    /// Lets an arrow whose label is unclear go ahead of those around it, if that helps on the whole.
    fn make_room_for_label(&mut self, arrow: &'a Arrow) {
        let plan = &self.routes.plans[&arrow.id];
        if plan.label_cost < UNCLEAR || self.work > self.limit {
            return;
        }
        let near = self.routes.board(plan.ends.frame).near(plan.label.inset(CLEARANCE));
        let all: Vec<&Arrow> =
            [arrow].into_iter().chain(self.routed_arrows(near, arrow)).take(6).collect();
        let kept: Vec<Plan> = all.iter().map(|it| self.routes.plans[&it.id].clone()).collect();
        let cost = |it: &Self| -> f64 {
            let cost = |arrow: &&Arrow| {
                let plan = &it.routes.plans[&arrow.id];
                let label =
                    if plan.has_label { it.label(arrow, plan).crowding(plan.label) } else { 0.0 };
                label + plan.way.as_ref().map_or(0.0, |it| it.cost / 2.0)
            };
            all.iter().map(cost).sum()
        };
        let before = cost(self);
        all[1..].iter().for_each(|it| drop(self.routes.take(it.id)));
        self.settle(arrow);
        for other in &all[1..] {
            self.route(other);
            self.settle(other);
        }
        if cost(self) >= before {
            all.iter().zip(kept).for_each(|(arrow, plan)| self.routes.put(arrow.id, plan));
        }
    }

    /// Moves a label that has no room by its line to where there is some.
    fn lead_to_label(&mut self, arrow: &Arrow) {
        if self.routes.plans[&arrow.id].label_cost < UNCLEAR {
            return;
        }
        let Some(mut plan) = self.routes.take(arrow.id) else { return };
        if let Some((bounds, leader)) = self.label(arrow, &plan).place_apart(&plan.track) {
            (plan.label, plan.leader) = (bounds, Some(leader));
        }
        self.routes.put(arrow.id, plan);
    }
}

impl Plan {
    /// Its line in straight pieces, without the rounding of its corners.
    pub(super) fn corners(&self) -> std::borrow::Cow<'_, [Point]> {
        match &self.way {
            Some(way) => way.corners[..].into(),
            None => self.track.chords().into(),
        }
    }
}
