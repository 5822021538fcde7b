//! The state transition matrix: what each event does in each state in which the machine can rest.

mod blocks;
mod combinations;
mod entry;
mod eventless;
mod gaps;
mod marking;
mod missing;
mod profile;
mod ranking;
mod signs;
mod status;
#[cfg(test)]
mod tests;
mod titles;
mod written;

use std::collections::{BTreeMap, HashMap};

use crate::cases::Cases;
use crate::chart::{
    Decision, EventId, Guard, Refusal, TransitionId, Trigger, VertexId, VertexKind,
};
use crate::{Chart, Stepping, resting_states};
#[doc(hidden)]
pub use entry::{Address, Entry, EntryError, Line, Targets};
#[doc(hidden)]
pub use marking::{ignore_undefined, mark};
pub use status::{CellStatus, Status};
#[doc(hidden)]
pub use written::{declare, has_event, read, write};
#[doc(hidden)]
pub use {
    blocks::{Block, BlockKind},
    combinations::Combination,
    eventless::Eventless,
    gaps::Gaps,
    ranking::Suspect,
    titles::Titles,
};

/// What is behind a cell's status.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reaction {
    /// The state's own and then its ancestors', in the order in which they are tried, up to the
    /// first state at which one always applies.
    pub transitions: Vec<TransitionId>,
    /// What applies if none of them does, and the state that declares it. That state's
    /// [`decision`](crate::chart::Vertex::decision) tells whether the event is deferred.
    pub refusal: Option<(VertexId, Refusal)>,
}

/// Its rows are events and its columns states, both by position in [`events`](Self::events) and
/// [`states`](Self::states).
#[derive(Clone, Debug, Default)]
pub struct Matrix {
    states: Vec<VertexId>,
    events: Vec<EventId>,
    eventless: Vec<Eventless>,
    /// Column by column.
    statuses: Vec<CellStatus>,
    counts: [usize; CellStatus::ALL.len()],
    /// By row and column.
    combinations: HashMap<(usize, usize), Combination>,
}

impl Matrix {
    pub fn new(chart: &Chart) -> Self {
        let mut mentioned_in = vec![Vec::new(); chart.events().len()];
        for id in chart.subtree(VertexId::ROOT) {
            chart.events_at(id).for_each(|event| mentioned_in[event.index()].push(id));
        }
        // A tick that only runs `during` actions is nothing that a state could forget.
        let is_row = |event: &EventId| {
            Some(*event) != chart.tick() || !mentioned_in[event.index()].is_empty()
        };
        let events: Vec<EventId> = chart.events().map(|(id, _)| id).filter(is_row).collect();
        let states = columns(chart);
        let mut statuses = Vec::with_capacity(states.len() * events.len());
        let mut known = HashMap::new();
        for &state in &states {
            let mut row = vec![CellStatus::Undefined; chart.events().len()];
            for event in concurrent_events(chart, state, &mentioned_in) {
                row[event.index()] = CellStatus::OtherRegion;
            }
            for (event, reaction) in reactions(chart, state, None) {
                row[event.index()] = status(chart, (state, event), reaction, &mut known);
            }
            statuses.extend(events.iter().map(|event| row[event.index()]));
        }
        let mut matrix = Self { states, events, statuses, ..Self::default() };
        matrix.eventless = matrix.find_eventless(chart);
        matrix.combinations = combinations::find(chart, &matrix, &mentioned_in);
        for &(row, column) in matrix.combinations.keys() {
            matrix.statuses[column * matrix.events.len() + row] = CellStatus::Undefined;
        }
        matrix.statuses.iter().for_each(|&status| matrix.counts[status as usize] += 1);
        matrix
    }

    /// For a cell that is undefined although another region has its event.
    #[doc(hidden)]
    pub fn combination(&self, row: usize, column: usize) -> Option<&Combination> {
        self.combinations.get(&(row, column))
    }

    /// Those of a state and of all that is inside it.
    #[doc(hidden)]
    pub fn columns_within(&self, chart: &Chart, state: VertexId) -> std::ops::Range<usize> {
        self.states.partition_point(|&it| it < state)
            ..self.states.partition_point(|&it| it <= chart[state].last)
    }

    /// In document order.
    pub fn states(&self) -> &[VertexId] {
        &self.states
    }

    pub fn events(&self) -> &[EventId] {
        &self.events
    }

    pub fn cell_status(&self, row: usize, column: usize) -> CellStatus {
        self.statuses[column * self.events.len() + row]
    }

    pub fn cell_count(&self, status: CellStatus) -> usize {
        self.counts[status as usize]
    }

    /// Column by column.
    pub fn all_cells(&self) -> impl Iterator<Item = (VertexId, EventId, CellStatus)> {
        let places = self
            .states
            .iter()
            .flat_map(|&state| self.events.iter().map(move |&event| (state, event)));
        places.zip(&self.statuses).map(|((state, event), &status)| (state, event, status))
    }

    /// The nearest to [`cell_status`](Self::cell_status).
    pub fn status(&self, row: usize, column: usize) -> Status {
        self.cell_status(row, column).into()
    }

    /// Like [`cell_count`](Self::cell_count), with the nearest statuses.
    pub fn count(&self, status: Status) -> usize {
        let same = CellStatus::ALL.iter().filter(|&&it| Status::from(it) == status);
        same.map(|&it| self.cell_count(it)).sum()
    }

    /// Like [`all_cells`](Self::all_cells), with the nearest statuses.
    pub fn cells(&self) -> impl Iterator<Item = (VertexId, EventId, Status)> {
        self.all_cells().map(|(state, event, status)| (state, event, status.into()))
    }

    pub fn reaction(&self, chart: &Chart, row: usize, column: usize) -> Reaction {
        let event = self.events[row];
        reactions(chart, self.states[column], Some(event)).remove(&event).unwrap_or_default()
    }

    /// The status in words, with the state that it comes from: `inherited from On`.
    pub fn remark(&self, chart: &Chart, row: usize, column: usize) -> String {
        let status = self.cell_status(row, column).keyword().replace('-', " ");
        if let Some(combination) = self.combination(row, column) {
            return format!("{status}: {}", combination.words(chart));
        }
        let Reaction { transitions, refusal } = self.reaction(chart, row, column);
        let scope = refusal.and_then(|it| chart.scope_behind(it.0, self.events[row]));
        if let Some(group) = scope.filter(|_| transitions.is_empty()) {
            return format!("{status} outside {}", chart[group].name);
        }
        let source = transitions.first().map(|&it| chart[it].source).or(refusal.map(|it| it.0));
        match source.and_then(|it| chart.shown_as(it)).filter(|&it| it != self.states[column]) {
            Some(state) if transitions.is_empty() => format!("{status} in {}", chart[state].name),
            Some(state) => format!("{status} from {}", chart[state].name),
            None => status,
        }
    }

    /// What a cell does, a line for each transition: `[guard] → Target / actions`. Empty for a
    /// cell without transitions.
    pub fn summary(&self, chart: &Chart, row: usize, column: usize) -> Vec<String> {
        self.reaction(chart, row, column).transitions.iter().map(|&it| chart.effect(it)).collect()
    }
}

/// A composite state whose initial node can wait stands for that node.
fn columns(chart: &Chart) -> Vec<VertexId> {
    if chart.stepping() == Stepping::Cycles {
        let leaves = chart
            .vertices()
            .skip(1)
            .filter(|(_, it)| it.kind == VertexKind::State && it.initial.is_none());
        return leaves.map(|(id, _)| id).collect();
    }
    let is_end = |id: VertexId| {
        chart[id].kind == VertexKind::Final && chart[id].parent == Some(VertexId::ROOT)
    };
    let resting = resting_states::innermost(chart)
        .into_iter()
        .filter(|&id| !is_end(id) && !resting_states::is_transient(chart, id));
    let column = |id: VertexId| match chart[id].kind {
        VertexKind::Initial => chart[id].parent,
        kind => kind.is_state().then_some(id),
    };
    let (mut columns, regions): (Vec<VertexId>, Vec<VertexId>) =
        resting.filter_map(column).partition(|&id| !chart[id].name.is_empty());
    columns.sort_unstable();
    // A state stands for its unnamed regions while nothing in them has a column.
    let is_bare = |&state: &VertexId| {
        let first = columns.get(columns.partition_point(|&it| it < state));
        first.is_none_or(|&first| !chart.is_within(first, state))
    };
    let bare: Vec<_> =
        regions.iter().filter_map(|&it| chart.shown_as(it)).filter(is_bare).collect();
    columns.extend(bare);
    columns.sort_unstable();
    columns.dedup();
    columns
}

/// The vertex in which the machine waits while a column's state is the innermost one.
fn resting_vertex(chart: &Chart, state: VertexId) -> VertexId {
    chart[state].initial.filter(|&it| chart[it].kind == VertexKind::Initial).unwrap_or(state)
}

fn reactions(chart: &Chart, state: VertexId, only: Option<EventId>) -> BTreeMap<EventId, Reaction> {
    let mut reactions: BTreeMap<EventId, Reaction> = BTreeMap::new();
    // In a cycle machine, a state's transitions are not those of the states inside it.
    let levels = if chart.stepping() == Stepping::Cycles { 1 } else { usize::MAX };
    for id in chart.lineage(resting_vertex(chart, state)).take(levels) {
        let is_settled = |reaction: &Reaction| {
            let always_applies = |it: &TransitionId| {
                chart[*it].source != id
                    && chart[*it].guard.always_holds()
                    && !chart[*it].may_pass_event_on()
            };
            reaction.refusal.is_some() || reaction.transitions.iter().any(always_applies)
        };
        let is_wanted = |event: EventId| only.is_none_or(|only| only == event);
        for &transition in &chart[id].transitions {
            if let Trigger::Event(event) = chart[transition].trigger
                && is_wanted(event)
                && let reaction = reactions.entry(event).or_default()
                && !is_settled(reaction)
            {
                reaction.transitions.push(transition);
            }
        }
        for &(event, decision) in chart[id].decisions.iter().filter(|it| is_wanted(it.0)) {
            let reaction = reactions.entry(event).or_default();
            if !is_settled(reaction) {
                reaction.refusal = Some((id, decision.into()));
            }
        }
    }
    reactions
}

fn concurrent_events(
    chart: &Chart,
    state: VertexId,
    mentioned_in: &[Vec<VertexId>],
) -> Vec<EventId> {
    // The vertices before and after each region around the state, as ranges of ids.
    let mut others = Vec::new();
    for region in chart.lineage(state) {
        if let Some(parallel) =
            chart[region].parent.filter(|&it| chart[it].kind == VertexKind::Parallel)
        {
            others.push(parallel.index() + 1..region.index());
            others.push(chart[region].last.index() + 1..chart[parallel].last.index() + 1);
        }
    }
    let is_mentioned = |event: &EventId| {
        let places = &mentioned_in[event.index()];
        others.iter().any(|range| {
            let first = places.partition_point(|it| it.index() < range.start);
            places.get(first).is_some_and(|it| range.contains(&it.index()))
        })
    };
    if others.is_empty() {
        Vec::new()
    } else {
        chart.events().map(|(id, _)| id).filter(is_mentioned).collect()
    }
}

/// `known` remembers which inherited transitions cover every case, as siblings share those.
fn status(
    chart: &Chart,
    (state, event): (VertexId, EventId),
    reaction: Reaction,
    known: &mut HashMap<Vec<TransitionId>, bool>,
) -> CellStatus {
    let Reaction { transitions, refusal } = reaction;
    if transitions.is_empty() {
        return match refusal.and_then(|it| chart[it.0].decision(event)) {
            Some(Decision::Forbid) => CellStatus::Forbidden,
            Some(Decision::Defer) => CellStatus::Deferred,
            Some(Decision::Ignore) | None => CellStatus::Ignored,
        };
    }
    let resting = resting_vertex(chart, state);
    let guards: Vec<&Guard> = transitions.iter().map(|&it| &chart[it].guard).collect();
    let own = transitions.iter().filter(|&&it| chart.is_within(chart[it].source, state)).count();
    if !Cases::shadowed(chart, resting, &transitions[..own]).is_empty() {
        return CellStatus::Conflict;
    }
    let is_state_test =
        |it: &crate::expression::Expression| matches!(it, crate::expression::Expression::In(_));
    let is_shared = own == 0
        && !guards.iter().flat_map(|it| it.conditions()).any(|it| it.contains(&is_state_test));
    let cover = || Cases::are_covered(chart, resting, &guards);
    let is_covered = refusal.is_some()
        || if is_shared { *known.entry(transitions).or_insert_with(cover) } else { cover() };
    match (is_covered, own) {
        (false, _) => CellStatus::Partial,
        (true, 0) => CellStatus::Inherited,
        (true, _) => CellStatus::Handled,
    }
}
