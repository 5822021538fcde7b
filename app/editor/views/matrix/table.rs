//! The rows and columns of the matrix that remain visible after folding and filtering.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use harelkit_model::chart::{Trigger, VertexId};
use harelkit_model::matrix::{Address, Status};
use harelkit_model::{Chart, Element, Matrix, NodeId};

/// Deeper nesting shows only its innermost levels.
const MAX_BANDS: usize = 3;

/// What the user has chosen to leave out.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Narrowing {
    pub(super) folded: HashSet<NodeId>,
    pub(super) filter: String,
    /// Keeps the events and states that have such a cell.
    pub(super) status: Option<Status>,
}

/// A state's column, or its row when the matrix is transposed.
pub(super) struct Lane {
    pub(super) state: VertexId,
    /// Those of the matrix that it stands for.
    pub(super) columns: Range<usize>,
    pub(super) is_folded: bool,
    /// The named states around it, outermost first.
    pub(super) bands: Vec<VertexId>,
}

/// A cell, by position among the events and lanes in view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Spot {
    pub(super) event: usize,
    pub(super) lane: usize,
}

pub(super) struct Table {
    pub(super) chart: Arc<Chart>,
    pub(super) matrix: Arc<Matrix>,
    pub(super) narrowing: Narrowing,
    /// Rows of the matrix.
    pub(super) rows: Vec<usize>,
    pub(super) lanes: Vec<Lane>,
    pub(super) band_count: usize,
}

impl Table {
    pub(super) fn new(chart: Arc<Chart>, matrix: Arc<Matrix>, narrowing: Narrowing) -> Self {
        let lanes = lanes(&chart, &matrix, &narrowing.folded);
        let rows = (0..matrix.events().len()).collect();
        let mut table = Self { chart, matrix, narrowing, rows, lanes, band_count: 0 };
        table.filter_by_name();
        table.filter_by_status();
        table.band_count = table.lanes.iter().map(|it| it.bands.len()).max().unwrap_or(0);
        table
    }

    /// A word narrows the events if it is in one's name, and the states if it is in one's path.
    fn filter_by_name(&mut self) {
        let (chart, matrix) = (&self.chart, &self.matrix);
        for word in self.narrowing.filter.to_lowercase().split_whitespace() {
            let in_event = |row: &usize| chart[matrix.events()[*row]].to_lowercase().contains(word);
            let in_path = |lane: &Lane| chart.path(lane.state).to_lowercase().contains(word);
            if self.rows.iter().any(in_event) {
                self.rows.retain(in_event);
            } else {
                self.lanes.retain(in_path);
            }
        }
    }

    fn filter_by_status(&mut self) {
        let Some(status) = self.narrowing.status else { return };
        let has =
            |row, lane: &Lane| lane.columns.clone().any(|it| self.matrix.status(row, it) == status);
        self.lanes.retain(|lane| self.rows.iter().any(|&row| has(row, lane)));
        self.rows.retain(|&row| self.lanes.iter().any(|lane| has(row, lane)));
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rows.is_empty() || self.lanes.is_empty()
    }

    pub(super) fn last(&self) -> Spot {
        Spot { event: self.rows.len().saturating_sub(1), lane: self.lanes.len().saturating_sub(1) }
    }

    pub(super) fn event(&self, index: usize) -> &str {
        &self.chart[self.matrix.events()[self.rows[index]]]
    }

    pub(super) fn node(&self, lane: usize) -> Option<NodeId> {
        self.chart[self.lanes.get(lane)?.state].node
    }

    /// The node in which a mark for the lane is written.
    pub(super) fn node_to_mark(&self, lane: usize) -> Option<NodeId> {
        self.chart.node_for(self.lanes.get(lane)?.state)
    }

    pub(super) fn address(&self, spot: Spot) -> Option<Address> {
        let state = self.node(spot.lane).filter(|_| spot.event < self.rows.len())?;
        Some(Address { state, event: self.event(spot.event).to_owned() })
    }

    /// Where the same event and state are here. One that is gone leaves its place to the next.
    pub(super) fn follow(&self, old: &Self, spot: Spot) -> Spot {
        let name = (spot.event < old.rows.len()).then(|| old.event(spot.event));
        let event = (0..self.rows.len()).find(|&it| Some(self.event(it)) == name);
        let lane = old.node(spot.lane).and_then(|node| self.lane_of(self.chart.vertex_of(node)?));
        Spot {
            event: event.unwrap_or(spot.event.min(self.last().event)),
            lane: lane.unwrap_or(spot.lane.min(self.last().lane)),
        }
    }

    /// The first lane that is the state, is inside it, or has folded it away.
    pub(super) fn lane_of(&self, state: VertexId) -> Option<usize> {
        self.lanes.iter().position(|lane| {
            self.chart.is_within(lane.state, state)
                || lane.is_folded && self.chart.is_within(state, lane.state)
        })
    }

    pub(super) fn lanes_within(&self, state: VertexId) -> Range<usize> {
        let end = self.lanes.partition_point(|it| it.state <= self.chart[state].last);
        self.lanes.partition_point(|it| it.state < state)..end
    }

    /// The cell that shows an element of the drawing; for a state, at the event of `near`.
    pub(super) fn spot_of(&self, element: Element, near: Spot) -> Option<Spot> {
        if let Element::Node(node) = element {
            return Some(Spot { lane: self.lane_of(self.chart.vertex_of(node)?)?, ..near });
        }
        self.chart.transitions().filter(|it| it.1.element == element).find_map(|(_, transition)| {
            let is_trigger =
                |&row: &usize| transition.trigger == Trigger::Event(self.matrix.events()[row]);
            let lane = self.lane_of(self.chart.shown_as(transition.source)?)?;
            Some(Spot { event: self.rows.iter().position(is_trigger)?, lane })
        })
    }

    pub(super) fn statuses(&self, spot: Spot) -> impl Iterator<Item = Status> + Clone {
        self.lanes[spot.lane]
            .columns
            .clone()
            .map(move |it| self.matrix.status(self.rows[spot.event], it))
    }

    /// The next cell that is undefined, or if there is none the next that is partial or in conflict.
    pub(super) fn next_gap(&self, from: Spot, is_backwards: bool) -> Option<Spot> {
        let (events, count) = (self.rows.len(), self.rows.len() * self.lanes.len());
        let spots = (1..=count).map(|step| {
            let index =
                from.lane * events + from.event + if is_backwards { count - step } else { step };
            Spot { event: index % count % events, lane: index % count / events }
        });
        [Status::Undefined, Status::Partial, Status::Conflict]
            .into_iter()
            .find_map(|wanted| spots.clone().find(|&it| self.statuses(it).any(|it| it == wanted)))
    }
}

fn lanes(chart: &Chart, matrix: &Matrix, folded: &HashSet<NodeId>) -> Vec<Lane> {
    let mut lanes: Vec<Lane> = Vec::new();
    for (column, &state) in matrix.states().iter().enumerate() {
        let is_folded = |id: &VertexId| chart[*id].node.is_some_and(|it| folded.contains(&it));
        let cover = chart.lineage(state).filter(is_folded).last();
        match lanes.last_mut() {
            Some(last) if Some(last.state) == cover => last.columns.end = column + 1,
            _ => {
                let state = cover.unwrap_or(state);
                let around = chart.lineage(state).skip(1).filter(|&it| !chart[it].name.is_empty());
                let mut bands: Vec<VertexId> = around.take(MAX_BANDS).collect();
                bands.reverse();
                lanes.push(Lane {
                    state,
                    columns: column..column + 1,
                    is_folded: cover.is_some(),
                    bands,
                });
            }
        }
    }
    lanes
}
