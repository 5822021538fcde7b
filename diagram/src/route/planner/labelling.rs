//! Gives each arrow's label a place, and moves lines to make room for it.

use harelkit_model::Arrow;

use super::{LIVE_WORK, Planner};
use crate::route::Plan;
use crate::route::board::{Obstacle, bounds_of, crosses, pieces};
use crate::route::label::{CLEARANCE, Label, UNCLEAR};
use crate::route::maze::CROSSING_COST;
use crate::route::way::GOOD_SPOT;
use crate::wrap::{label_size, narrow_label_size, shows_label};

impl<'a> Planner<'a> {
    /// All the lines are on the board. Stated ones cannot give way, so their labels come first.
    pub(super) fn place_labels(
        &mut self,
        routed: &[&'a Arrow],
        stated: &[&'a Arrow],
        is_thorough: bool,
    ) {
        self.yielding = routed.iter().map(|it| it.id).collect();
        for arrow in stated.iter().filter(|it| it.label_place.is_none()) {
            self.settle(arrow);
        }
        for arrow in routed {
            self.yielding.remove(&arrow.id);
            self.settle(arrow);
        }
        for _ in 0..if is_thorough { 2 } else { 0 } {
            for arrow in routed {
                if self.routes.plans[&arrow.id].label_cost >= GOOD_SPOT || self.is_in_label(arrow) {
                    self.settle(arrow);
                }
            }
        }
        if is_thorough {
            routed.iter().chain(stated).for_each(|it| self.make_room_for_label(it));
        }
        for arrow in routed.iter().chain(stated) {
            self.lead_to_label(arrow);
        }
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
