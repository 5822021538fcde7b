//! Tries arrows in other orders, to be rid of crossings and detours.

use harelkit_model::Arrow;
use kurbo::{Rect, Size};

use super::Planner;
use crate::route::board::{bounds_of, pieces};
use crate::route::maze::CROSSING_COST;

impl<'a> Planner<'a> {
    /// Routes each flawed arrow again now that all are there, alone and ahead of each that it crosses.
    pub(super) fn untangle(&mut self, arrows: &[&'a Arrow]) {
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
}
