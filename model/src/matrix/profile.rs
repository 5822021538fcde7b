//! What each state takes and is entered by, in the form in which states are compared.

use crate::Chart;
use crate::chart::{EventId, TransitionId, Trigger, Vertex, VertexId, VertexKind};
use crate::informal::words::{is_among, pieces};

/// In a larger machine, a state is compared only with this many on each side in the document.
const REACH: usize = 12;
const MAX_COMPARED_WITH_ALL: usize = 100;
/// So many of a state's transitions are compared, since that takes each with each.
const MAX_COMPARED_TRANSITIONS: usize = 40;

/// Words for the outcomes of one thing, or for the two ends of one.
const OPPOSITES: [&str; 9] = [
    "ok success succeeded successful done complete completed error err fail failed failure timeout",
    "yes no",
    "on off",
    "start stop",
    "open close",
    "up down",
    "accept reject",
    "press pressed release released",
    "next prev previous back",
];
/// Names of states in which a machine is meant to end.
const ENDS: &str = "end final done finished exit terminated closed complete completed error failed stop stopped dead";

pub(super) struct Profile {
    pub(super) state: VertexId,
    /// Among all profiles.
    pub(super) place: usize,
    pub(super) exits: Vec<Exit>,
    /// Those of `exits`, in order.
    pub(super) events: Vec<EventId>,
    /// Each event that leads here, with its source.
    pub(super) entrances: Vec<(EventId, VertexId)>,
    /// Whether none of its own transitions leaves it.
    pub(super) is_dead_end: bool,
    pub(super) inherits_way_out: bool,
    pub(super) is_end: bool,
    is_orphan: bool,
    words: Vec<Word>,
}

/// One of a state's own transitions for an event.
pub(super) struct Exit {
    pub(super) event: EventId,
    /// `None` for an internal one.
    pub(super) target: Option<VertexId>,
    pub(super) transition: TransitionId,
}

pub(super) struct Profiles {
    all: Vec<Profile>,
    event_words: Vec<Vec<Word>>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Word {
    /// Its start, so that "connect" is found in "connecting".
    stem: [char; 5],
    /// A bit for each list of [`OPPOSITES`] that has it.
    opposites: u16,
}

fn words(name: &str) -> Vec<Word> {
    let stem = |word: &str| {
        let mut letters = word.chars().flat_map(char::to_lowercase);
        [(); 5].map(|()| letters.next().unwrap_or(' '))
    };
    let word = |own: [char; 5]| {
        let has = |list: &&str| list.split(' ').any(|it| it.starts_with(own[0]) && stem(it) == own);
        Word {
            stem: own,
            opposites: OPPOSITES.iter().fold(0, |bits, list| bits << 1 | u16::from(has(list))),
        }
    };
    let mut words: Vec<Word> = pieces(name).iter().map(|it| word(stem(it))).collect();
    words.sort_unstable();
    words.dedup();
    words
}

/// The share of all items that both lists have.
fn overlap<T: PartialEq>(one: &[T], other: &[T]) -> f64 {
    let shared = one.iter().filter(|it| other.contains(it)).count();
    share(shared, one.len() + other.len() - shared)
}

pub(super) fn share(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}

impl Profile {
    pub(super) fn takes(&self, event: EventId) -> bool {
        self.events.binary_search(&event).is_ok()
    }

    pub(super) fn leads_to(&self, state: VertexId) -> bool {
        self.exits.iter().any(|it| it.target == Some(state))
    }

    pub(super) fn name_likeness(&self, other: &Self) -> f64 {
        overlap(&self.words, &other.words)
    }

    /// If a peer's transition leads back to where the peer was entered from: the state from which
    /// this one is entered in the same way, and to which it has no transition.
    pub(super) fn way_back_like(&self, peer: &Self, exit: &Exit) -> Option<VertexId> {
        let undone = peer.entrances.iter().filter(|it| Some(it.1) == exit.target);
        let alike = undone.flat_map(|undone| {
            self.entrances.iter().filter(move |it| it.0 == undone.0 || it.1 == undone.1)
        });
        alike.map(|it| it.1).find(|&origin| !self.leads_to(origin))
    }
}

impl Profiles {
    pub(super) fn of(chart: &Chart) -> Self {
        let mut entrances = vec![Vec::<(EventId, VertexId)>::new(); chart.vertices().len()];
        let mut is_entered = vec![false; chart.vertices().len()];
        for (_, transition) in chart.transitions() {
            for &target in transition.targets.iter().filter(|&&it| it != transition.source) {
                chart
                    .lineage(target)
                    .take_while(|&it| !chart.is_within(transition.source, it))
                    .for_each(|it| is_entered[it.index()] = true);
                if let Trigger::Event(event) = transition.trigger
                    && entrances[target.index()].len() < MAX_COMPARED_TRANSITIONS
                {
                    entrances[target.index()].push((event, transition.source));
                }
            }
        }
        let states = chart
            .vertices()
            .filter(|it| it.1.kind.is_state() && it.1.node.is_some() && !it.1.name.is_empty());
        let profile = |(place, (state, vertex)): (usize, (VertexId, &Vertex))| {
            let exit = |&id: &TransitionId| match chart[id].trigger {
                Trigger::Event(event) => {
                    Some(Exit { event, target: chart[id].targets.first().copied(), transition: id })
                }
                _ => None,
            };
            let exits: Vec<_> =
                vertex.transitions.iter().filter_map(exit).take(MAX_COMPARED_TRANSITIONS).collect();
            let mut events: Vec<EventId> = exits.iter().map(|it| it.event).collect();
            events.sort_unstable();
            events.dedup();
            let leaves = |&id: &TransitionId| chart[id].targets.iter().any(|&it| it != state);
            let is_dead_end = vertex.children.is_empty() && !vertex.transitions.iter().any(leaves);
            let parent = vertex.parent.map(|it| &chart[it]);
            Profile {
                state,
                place,
                exits,
                events,
                entrances: std::mem::take(&mut entrances[state.index()]),
                is_dead_end,
                inherits_way_out: chart
                    .lineage(state)
                    .skip(1)
                    .flat_map(|it| &chart[it].transitions)
                    .any(leaves),
                is_end: vertex.kind == VertexKind::Final
                    || is_dead_end && pieces(&vertex.name).iter().any(|it| is_among(it, ENDS)),
                is_orphan: !is_entered[state.index()]
                    && parent.is_some_and(|it| {
                        it.initial != Some(state) && it.kind != VertexKind::Parallel
                    }),
                words: words(&vertex.name),
            }
        };
        Self {
            all: states.enumerate().map(profile).collect(),
            event_words: chart.events().map(|it| words(it.1)).collect(),
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &Profile> {
        self.all.iter()
    }

    fn near(&self, own: &Profile, reach: usize) -> &[Profile] {
        &self.all[own.place.saturating_sub(reach)..self.all.len().min(own.place + reach + 1)]
    }

    /// The states that one is compared with.
    pub(super) fn peers<'a>(
        &'a self,
        chart: &'a Chart,
        own: &'a Profile,
    ) -> impl Iterator<Item = &'a Profile> {
        let reach = if self.all.len() > MAX_COMPARED_WITH_ALL { REACH } else { self.all.len() };
        self.near(own, reach).iter().filter(|it| {
            !chart.is_within(it.state, own.state) && !chart.is_within(own.state, it.state)
        })
    }

    /// A state that nothing enters, and how likely this one is to be what leads there.
    pub(super) fn orphan_beside(&self, own: &Profile) -> Option<(VertexId, f64)> {
        let orphans = self.near(own, 4).iter().filter(|it| it.is_orphan && it.place != own.place);
        let nearness = |it: &Profile| match it.leads_to(own.state) {
            _ if it.place == own.place + 1 => 1.0,
            true => 0.6,
            false if it.place > own.place => 0.4,
            false => 0.1,
        };
        orphans
            .map(|it| (it.state, nearness(it)))
            .max_by(|one, other| f64::total_cmp(&one.1, &other.1))
    }

    /// How much two events' names say that they belong together.
    pub(super) fn kinship(&self, one: EventId, other: EventId) -> f64 {
        let (one, other) = (&self.event_words[one.index()], &self.event_words[other.index()]);
        let lists = |own: &[Word], others: &[Word]| {
            own.iter().filter(|it| !others.contains(it)).fold(0, |all, it| all | it.opposites)
        };
        f64::midpoint(overlap(one, other), f64::from(lists(one, other) & lists(other, one) != 0))
    }
}
