//! The rows and columns of the matrix that remain visible after folding and filtering.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;

use harelkit_model::chart::{Trigger, VertexId};
use harelkit_model::matrix::{Address, CellStatus, Eventless, Gaps, Suspect};
use harelkit_model::{Chart, Element, Matrix, NodeId};

use crate::editor::workspace::Analysis;

/// A state that is nested deeper has the rest of its path in its own header.
const MAX_BANDS: usize = 4;

/// What the user has chosen to leave out.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Narrowing {
    pub(super) folded: HashSet<NodeId>,
    pub(super) state_filter: String,
    pub(super) event_filter: String,
    /// Keeps these states and what is in them, unless it is empty.
    pub(super) scope: Vec<NodeId>,
    /// Keeps the events and states that have such a cell.
    pub(super) status: Option<CellStatus>,
}

/// The place of each event by its name, so that rows stay put while their cells are filled in.
pub(super) type RowOrder = HashMap<String, usize>;

/// A state's column, or its row when the matrix is transposed.
pub(super) struct Lane {
    pub(super) state: VertexId,
    /// Those of the matrix that it stands for.
    pub(super) columns: Range<usize>,
    pub(super) is_folded: bool,
    /// The named states around it, outermost first.
    pub(super) bands: Vec<VertexId>,
}

/// A cell, by position among the rows and lanes in view.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Spot {
    pub(super) event: usize,
    pub(super) lane: usize,
}

pub(super) struct Table {
    pub(super) chart: Arc<Chart>,
    pub(super) matrix: Arc<Matrix>,
    pub(super) gaps: Arc<Gaps>,
    pub(super) narrowing: Narrowing,
    /// Rows of the matrix.
    pub(super) rows: Vec<usize>,
    /// They follow the `rows`.
    pub(super) eventless: Vec<Eventless>,
    pub(super) lanes: Vec<Lane>,
    pub(super) band_count: usize,
    /// The ranked cells in view, each with its place among all suspects.
    pub(super) suspects: Vec<(Spot, usize)>,
}

impl Table {
    pub(super) fn new(analysis: Analysis, narrowing: Narrowing, order: &mut RowOrder) -> Self {
        let Analysis { chart, matrix, gaps, .. } = analysis;
        let lanes = lanes(&chart, &matrix, &narrowing);
        let (rows, eventless) = ((0..matrix.events().len()).collect(), matrix.eventless().to_vec());
        let mut table = Self {
            chart,
            matrix,
            gaps,
            narrowing,
            rows,
            eventless,
            lanes,
            band_count: 0,
            suspects: Vec::new(),
        };
        table.sort_rows(order);
        table.filter_by_name();
        table.filter_by_status();
        table.drop_empty_eventless_rows();
        table.band_count = table.lanes.iter().map(|it| it.bands.len()).max().unwrap_or(0);
        let spot = |(index, it): (usize, &Suspect)| {
            let lane = table.lanes.iter().position(|lane| lane.columns.contains(&it.column))?;
            Some((Spot { event: table.rows.iter().position(|&row| row == it.row)?, lane }, index))
        };
        table.suspects = table.gaps.suspects.iter().enumerate().filter_map(spot).collect();
        table
    }

    /// By the group that uses the event. In a scope, those that it takes come first.
    fn sort_rows(&mut self, order: &mut RowOrder) {
        let (chart, matrix) = (&self.chart, &self.matrix);
        let is_taken = |row: usize| {
            let mut columns = self.lanes.iter().flat_map(|it| it.columns.clone());
            columns.any(|it| {
                matches!(
                    matrix.cell_status(row, it),
                    CellStatus::Handled
                        | CellStatus::Inherited
                        | CellStatus::Partial
                        | CellStatus::Conflict
                )
            })
        };
        self.rows.sort_by_cached_key(|&row| {
            (!self.narrowing.scope.is_empty() && !is_taken(row), self.gaps.homes[row])
        });
        // A new event follows the one before it.
        let (mut place, name) = (None, |row: usize| &chart[matrix.events()[row]]);
        let placed = self.rows.iter().map(|&row| {
            place = order.get(name(row)).copied().or(place);
            (place, row)
        });
        let mut placed: Vec<_> = placed.collect();
        placed.sort_by_key(|it| it.0);
        self.rows = placed.into_iter().map(|it| it.1).collect();
        *order =
            self.rows.iter().enumerate().map(|(place, &row)| (name(row).clone(), place)).collect();
    }

    /// Each word must be in the event's name, or in the state's path.
    fn filter_by_name(&mut self) {
        let (chart, matrix) = (&self.chart, &self.matrix);
        for word in self.narrowing.event_filter.to_lowercase().split_whitespace() {
            self.rows.retain(|&row| chart[matrix.events()[row]].to_lowercase().contains(word));
            self.eventless.retain(|it| it.title().contains(word));
        }
        for word in self.narrowing.state_filter.to_lowercase().split_whitespace() {
            self.lanes.retain(|lane| chart.path(lane.state).to_lowercase().contains(word));
        }
    }

    fn drop_empty_eventless_rows(&mut self) {
        let columns = || self.lanes.iter().flat_map(|it| it.columns.clone());
        if self.narrowing.status.is_some() {
            self.eventless.clear();
        } else if columns().count() < self.matrix.states().len() {
            self.eventless.retain(|&row| {
                columns()
                    .any(|it| !self.matrix.eventless_transitions(&self.chart, row, it).is_empty())
            });
        }
    }

    fn filter_by_status(&mut self) {
        let Some(status) = self.narrowing.status else { return };
        let has = |row, lane: &Lane| {
            lane.columns.clone().any(|it| self.matrix.cell_status(row, it) == status)
        };
        self.lanes.retain(|lane| self.rows.iter().any(|&row| has(row, lane)));
        self.rows.retain(|&row| self.lanes.iter().any(|lane| has(row, lane)));
    }

    pub(super) fn row_count(&self) -> usize {
        self.rows.len() + self.eventless.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.row_count() == 0 || self.lanes.is_empty()
    }

    pub(super) fn last(&self) -> Spot {
        Spot { event: self.row_count().saturating_sub(1), lane: self.lanes.len().saturating_sub(1) }
    }

    pub(super) fn event(&self, index: usize) -> &str {
        &self.chart[self.matrix.events()[self.rows[index]]]
    }

    pub(super) fn eventless_at(&self, index: usize) -> Option<Eventless> {
        self.eventless.get(index.checked_sub(self.rows.len())?).copied()
    }

    pub(super) fn row_title(&self, index: usize) -> String {
        self.eventless_at(index).map_or_else(|| self.event(index).to_owned(), Eventless::title)
    }

    /// The group that uses a row's event.
    pub(super) fn home(&self, index: usize) -> Option<VertexId> {
        self.rows.get(index).map(|&row| self.gaps.homes[row])
    }

    /// The name of a lane, after what its bands leave out of its path.
    pub(super) fn lane_title(&self, lane: &Lane) -> String {
        let inner = self
            .chart
            .lineage(lane.state)
            .take_while(|it| lane.bands.last() != Some(it) && *it != VertexId::ROOT);
        let mut names: Vec<&str> =
            inner.map(|it| self.chart[it].name.as_str()).filter(|it| !it.is_empty()).collect();
        names.reverse();
        names.join("/")
    }

    /// The first one's place among all suspects, if the cell has any.
    pub(super) fn suspect_at(&self, spot: Spot) -> Option<usize> {
        self.suspects.iter().find(|it| it.0 == spot).map(|it| it.1)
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
        let name = (spot.event < old.row_count()).then(|| old.row_title(spot.event));
        let event = (0..self.row_count()).find(|&it| Some(self.row_title(it)) == name);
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
        self.chart.transitions().filter(|it| it.1.element == element).find_map(
            |(id, transition)| {
                let is_trigger =
                    |&row: &usize| transition.trigger == Trigger::Event(self.matrix.events()[row]);
                let lane = self.lane_of(self.chart.shown_as(transition.source)?)?;
                let has_it = |&row: &Eventless| {
                    self.matrix
                        .eventless_transitions(&self.chart, row, self.lanes[lane].columns.start)
                        .contains(&id)
                };
                let eventless = || Some(self.rows.len() + self.eventless.iter().position(has_it)?);
                Some(Spot {
                    event: self.rows.iter().position(is_trigger).or_else(eventless)?,
                    lane,
                })
            },
        )
    }

    /// None in a row without an event.
    pub(super) fn statuses(&self, spot: Spot) -> impl Iterator<Item = CellStatus> + Clone {
        let columns = &self.lanes[spot.lane].columns;
        let row = self.rows.get(spot.event).into_iter();
        row.flat_map(move |&row| columns.clone().map(move |it| self.matrix.cell_status(row, it)))
    }

    /// What a cell looks like: the most urgent of its statuses. In a row without an event, it is
    /// that of a handled cell if there is a transition.
    pub(super) fn status(&self, spot: Spot) -> Option<CellStatus> {
        let Some(row) = self.eventless_at(spot.event) else {
            return self
                .statuses(spot)
                .min_by_key(|it| BY_URGENCY.iter().position(|other| other == it));
        };
        let lane = &self.lanes[spot.lane];
        let first = lane.columns.clone().find_map(|it| {
            self.matrix.eventless_transitions(&self.chart, row, it).first().copied()
        })?;
        Some(if self.chart.is_within(self.chart[first].source, lane.state) {
            CellStatus::Handled
        } else {
            CellStatus::Inherited
        })
    }
}

pub(super) const BY_URGENCY: [CellStatus; 9] = [
    CellStatus::Undefined,
    CellStatus::Conflict,
    CellStatus::Partial,
    CellStatus::Handled,
    CellStatus::Inherited,
    CellStatus::Deferred,
    CellStatus::Forbidden,
    CellStatus::Ignored,
    CellStatus::OtherRegion,
];

fn lanes(chart: &Chart, matrix: &Matrix, narrowing: &Narrowing) -> Vec<Lane> {
    let scope: Vec<VertexId> =
        narrowing.scope.iter().filter_map(|&it| chart.vertex_of(it)).collect();
    let mut lanes: Vec<Lane> = Vec::new();
    for (column, &state) in matrix.states().iter().enumerate() {
        if !scope.is_empty() && !scope.iter().any(|&it| chart.is_within(state, it)) {
            continue;
        }
        let is_folded =
            |id: &VertexId| chart[*id].node.is_some_and(|it| narrowing.folded.contains(&it));
        let cover = chart.lineage(state).filter(is_folded).last();
        match lanes.last_mut() {
            Some(last) if Some(last.state) == cover => last.columns.end = column + 1,
            _ => {
                let state = cover.unwrap_or(state);
                let around = chart.lineage(state).skip(1).filter(|&it| !chart[it].name.is_empty());
                let mut bands: Vec<VertexId> = around.collect();
                bands.reverse();
                bands.truncate(MAX_BANDS);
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
