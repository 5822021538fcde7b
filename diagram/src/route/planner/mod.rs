//! Routes a set of arrows together, and places their labels.
//!
//! Arrows are routed one at a time, the shortest first, each clear of those before it. So no two
//! share a line, and a change reaches only the arrows near it. Then each gets its label, and may
//! take another way to have room for it, or to get round the labels that are there.

mod labelling;
mod untangling;

use harelkit_model::{Arrow, ArrowId, Document};
use kurbo::Rect;
use rustc_hash::{FxHashMap, FxHashSet};

use super::board::Obstacle;
use super::choose_path::aim;
use super::label::leader_to;
use super::ports::Request;
use super::way::{FALSE, Finder, Way};
use super::{Ends, Plan, Routes, finds_own_way};
use crate::wrap::{label_size, shows_label};

/// A whole drawing of up to so many arrows gets the time to untangle them.
pub(crate) const MAX_ARROWS_UNTANGLED: usize = 150;
/// Work is counted in steps of a search, of which ten million take about a second. Beyond this
/// much, arrows get a plain elbow.
const MAX_WORK: usize = 80_000_000;
/// After this much in a frame, arrows are only kept from being false.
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
        self.place_labels(&routed, &stated, untangles);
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
                finder
                    .way_like(it)
                    .filter(|new| new.flaws() < bearable(it).min(FALSE) || finder.is_hopeless())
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

    /// Those among the obstacles, each once.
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
}
