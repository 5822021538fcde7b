//! The lines and label places of arrows, spelt out for an editor that cannot find them itself.

use harelkit_diagram::{Lanes, Routes, Track, finds_own_way};
use harelkit_model::{Arrow, Document, LabelPlace, Route, RouteShape};

pub(super) struct Lines<'a> {
    document: &'a Document,
    lanes: Lanes,
    /// Only if some arrow finds its own way, since they take longer.
    routes: Option<Routes>,
}

impl<'a> Lines<'a> {
    pub(super) fn of(document: &'a Document) -> Self {
        let routes = document.arrows().any(finds_own_way).then(|| Routes::new(document));
        Self { document, lanes: Lanes::new(document), routes }
    }

    pub(super) fn track(&self, arrow: &Arrow) -> Track {
        match &self.routes {
            Some(routes) => routes[arrow.id].track.clone(),
            None => self.lanes.track(self.document, arrow),
        }
    }

    /// Its own, or the one that the router has given it.
    pub(super) fn label_place(&self, arrow: &Arrow) -> Option<LabelPlace> {
        let plan = self.routes.as_ref().filter(|_| finds_own_way(arrow)).map(|it| &it[arrow.id]);
        arrow.label_place.or(plan.map(|it| it.track.place_of(it.label.center())))
    }

    /// With the bends and ends that another editor would not find by itself.
    pub(super) fn route(&self, arrow: &Arrow) -> Route {
        let (route, track) = (&arrow.route, self.track(arrow));
        let at = |alongs: &[f64]| alongs.iter().map(|&it| track.at(it).0).collect();
        match route.shape {
            RouteShape::RightAngled if let [start, bends @ .., end] = &track.corners()[..] => {
                let centre = |end, point| {
                    let shown = &self.document[self.document.shown_for(end)];
                    let is_on_shown = shown.bounds.inset(2.0).contains(point);
                    if is_on_shown { shown } else { &self.document[end] }.bounds.center()
                };
                Route {
                    shape: route.shape,
                    bends: bends.to_vec(),
                    source_offset: *start - centre(arrow.source, *start),
                    target_offset: *end - centre(arrow.target, *end),
                }
            }
            _ if !route.bends.is_empty() || track.points().len() <= 2 => route.clone(),
            RouteShape::Arc => Route { bends: at(&[0.5]), ..route.clone() },
            _ if arrow.source == arrow.target => {
                Route { bends: at(&[0.25, 0.5, 0.75]), ..route.clone() }
            }
            _ => Route { bends: at(&[0.5]), ..route.clone() },
        }
    }
}
