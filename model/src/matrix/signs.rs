//! What speaks for a forgotten transition, found by comparing a state with the others.

use std::collections::BTreeMap;

use super::profile::{Exit, Profile, Profiles, share};
use crate::Chart;
use crate::chart::{EventId, VertexId};

/// Each has a strength from 0 to 1. A taker is another state that has a transition for the event.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sign {
    /// The takers are the states that are most like this one, all things counted.
    SimilarStates,
    /// Nothing leaves the state. It counts half if something leaves a state around it.
    DeadEnd,
    /// Nothing enters a state that is written near it.
    Orphan,
    /// The event goes together with one that the state takes.
    Companion,
    /// It is the opposite of one that the state takes, as `error` is of `ok`.
    Opposite,
    /// A taker goes back on it to where it came from, and this state has no such way.
    WayBack,
    /// A taker leads to this state.
    Predecessor,
    /// A taker has the same other events.
    SameExits,
    /// A taker is entered by the same event.
    SameEntrance,
    /// A taker is entered from the same state.
    SameSource,
    SimilarName,
    /// A taker has one event more than this state.
    OneShort,
    /// A taker is written near it.
    Near,
    ManyTakers,
    /// No other region takes the event in some combination of states.
    Combination,
    /// The state is meant as an end, which speaks against a transition.
    End,
}

/// In the order of [`Sign`]. But for that of `Combination`, they were fitted by logistic regression
/// to find transitions that had been removed from real machines.
const WEIGHTS: [f64; 16] =
    [3.5, 1.9, 1.3, 1.2, 0.6, 0.8, 1.0, 0.4, 0.6, 0.4, 0.8, 0.6, 0.7, 0.9, 2.0, -0.3];

/// The best instance of a sign, with the state and the event that show it.
#[derive(Clone, Copy, Default)]
pub(super) struct Instance {
    pub(super) strength: f64,
    pub(super) state: Option<VertexId>,
    pub(super) event: Option<EventId>,
}

/// All that is known of one event that a state lacks.
#[derive(Clone, Default)]
pub(super) struct Evidence<'a> {
    instances: [Instance; WEIGHTS.len()],
    /// Each with how much it is like the state.
    pub(super) takers: Vec<(&'a Profile, f64)>,
}

impl<'a> Evidence<'a> {
    pub(super) fn get(&self, sign: Sign) -> Instance {
        self.instances[sign as usize]
    }

    pub(super) fn score(&self) -> f64 {
        self.instances.iter().zip(WEIGHTS).map(|(it, weight)| it.strength * weight).sum()
    }

    pub(super) fn note(
        &mut self,
        sign: Sign,
        strength: impl Into<f64>,
        state: Option<VertexId>,
        event: Option<EventId>,
    ) {
        let (best, strength) = (&mut self.instances[sign as usize], strength.into());
        if strength > best.strength {
            *best = Instance { strength, state, event };
        }
    }

    fn add_taker(&mut self, own: &Profile, peer: &'a Profile, exit: &Exit, likeness: &Likeness) {
        let taker = Some(peer.state);
        if self.takers.last().is_none_or(|it| it.0.state != peer.state) {
            self.takers.push((peer, likeness.overall));
        }
        let leads_on = peer.leads_to(own.state) && exit.target != Some(own.state);
        self.note(Sign::Predecessor, leads_on, taker, None);
        self.note(Sign::SameExits, likeness.events, taker, None);
        self.note(Sign::SameEntrance, likeness.entrance.is_some(), taker, likeness.entrance);
        self.note(Sign::SameSource, likeness.has_same_source, taker, None);
        self.note(Sign::SimilarName, likeness.name, taker, None);
        self.note(Sign::OneShort, peer.events.len() == own.events.len() + 1, taker, None);
        self.note(Sign::Near, share(1, own.place.abs_diff(peer.place)), taker, None);
        self.note(Sign::WayBack, own.way_back_like(peer, exit).is_some(), taker, None);
    }
}

/// How alike two states are. The numbers are shares, but for `overall`.
struct Likeness {
    events: f64,
    name: f64,
    /// An event that enters both.
    entrance: Option<EventId>,
    has_same_source: bool,
    overall: f64,
}

impl Likeness {
    fn of(chart: &Chart, own: &Profile, peer: &Profile) -> Self {
        // One event of the peer is left out of each count, as it may be just what this one lacks.
        let shared = own.events.iter().filter(|&&it| peer.takes(it)).count();
        let all = (own.events.len() + peer.events.len() - shared).saturating_sub(1);
        let (events, name) = (share(shared, all.max(shared)), own.name_likeness(peer));
        let is_shared = |it: &&Exit| {
            peer.exits.iter().any(|other| (it.event, it.target) == (other.event, other.target))
        };
        let exits = share(
            own.exits.iter().filter(is_shared).count(),
            own.exits.len().max(peer.exits.len().saturating_sub(1)),
        );
        let entrance = own
            .entrances
            .iter()
            .map(|it| it.0)
            .find(|&event| peer.entrances.iter().any(|it| it.0 == event));
        let has_same_source =
            own.entrances.iter().any(|one| peer.entrances.iter().any(|other| one.1 == other.1));
        let are_siblings = chart[own.state].parent == chart[peer.state].parent;
        let overall = events
            + name
            + exits
            + 0.3 * f64::from(entrance.is_some())
            + 0.2 * f64::from(are_siblings);
        Self { events, name, entrance, has_same_source, overall: overall.powi(2) }
    }
}

/// For each wanted event that a peer takes and the state does not.
pub(super) fn gather<'a>(
    chart: &'a Chart,
    all: &'a Profiles,
    own: &'a Profile,
    is_wanted: impl Fn(EventId) -> bool,
) -> BTreeMap<EventId, Evidence<'a>> {
    let mut found: BTreeMap<EventId, Evidence<'a>> = BTreeMap::new();
    // It starts above zero, so that one slight likeness does not count as much as a strong one.
    let mut total_likeness = 0.3;
    for peer in all.peers(chart, own) {
        let likeness = Likeness::of(chart, own, peer);
        total_likeness += likeness.overall;
        for exit in peer.exits.iter().filter(|it| !own.takes(it.event) && is_wanted(it.event)) {
            found.entry(exit.event).or_default().add_taker(own, peer, exit, &likeness);
        }
    }
    let with_count =
        |&event: &EventId| (event, all.peers(chart, own).filter(|it| it.takes(event)).count());
    let partners: Vec<(EventId, usize)> = own.events.iter().map(with_count).collect();
    let orphan = all.orphan_beside(own);
    for (&event, it) in &mut found {
        it.note(
            Sign::SimilarStates,
            it.takers.iter().map(|it| it.1).sum::<f64>() / total_likeness,
            None,
            None,
        );
        it.note(Sign::ManyTakers, 1.0 - share(1, it.takers.len()), None, None);
        it.note(
            Sign::DeadEnd,
            share(
                usize::from(own.is_dead_end && !own.is_end),
                1 + usize::from(own.inherits_way_out),
            ),
            None,
            None,
        );
        it.note(Sign::End, own.is_end, None, None);
        it.note(Sign::Orphan, orphan.map_or(0.0, |it| it.1), orphan.map(|it| it.0), None);
        for &(partner, count) in &partners {
            let mut both = it.takers.iter().map(|it| it.0).filter(|it| it.takes(partner));
            let (strength, first) = (share(both.clone().count(), count + 1), both.next());
            it.note(Sign::Companion, strength, first.map(|it| it.state), Some(partner));
            it.note(Sign::Opposite, all.kinship(event, partner), None, Some(partner));
        }
    }
    found
}
