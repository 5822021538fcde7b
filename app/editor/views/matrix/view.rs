//! What the matrix remembers for one document: folds, filter, the cursor and what is being typed.

use std::ops::RangeInclusive;
use std::sync::Arc;

use egui::{Event, Id};
use harelkit_model::matrix::Address;
use harelkit_model::scenario::ScenarioStep;
use harelkit_model::{Element, NodeId, Stepping};

use super::cell::Cell;
use super::geometry::Geometry;
use super::table::{Narrowing, RowOrder, Spot, Table};
use super::typing::Typing;
use crate::editor::workspace::{OpenDocument, Selection};

#[derive(Default)]
pub(crate) struct View {
    /// Shows the matrix even for a blank document.
    pub(crate) is_wanted: bool,
    pub(super) is_transposed: bool,
    /// From 0, where all cells fit the panel, to 1, where they have their full size.
    pub(super) zoom: f32,
    /// As the cells were last shown, with the zoom of that moment.
    pub(super) geometry: Option<(Geometry, f32)>,
    /// Takes the place of the canvas.
    pub(crate) fills_window: bool,
    /// Shows the list of suspects and blocks instead of the cells.
    pub(super) lists_gaps: bool,
    /// Narrows the states to those that are selected on the canvas.
    pub(super) follows_selection: bool,
    pub(super) narrowing: Narrowing,
    order: RowOrder,
    /// Whether F8 has gone on from the ranked cells to the others.
    pub(super) is_past_ranked: bool,
    /// A run that the simulator is to show.
    pub(crate) wanted_run: Option<Vec<ScenarioStep>>,
    table: Option<Arc<Table>>,
    /// With the anchor, it spans the selected cells.
    pub(super) cursor: Spot,
    pub(super) anchor: Spot,
    /// Until then the cursor is not shown.
    pub(super) has_cursor: bool,
    /// The composite state whose header made the selection, and which edits then go to.
    pub(super) composite: Option<NodeId>,
    pub(super) must_scroll: bool,
    /// The active states that have last been scrolled to.
    followed: Vec<NodeId>,
    /// While a drag selects cells.
    pub(super) is_sweeping: bool,
    /// Where the cursor goes once the table has it.
    pub(super) awaited: Option<Awaited>,
    /// The canvas's selection when the cursor last agreed with it.
    agreed: Selection,
    pub(super) typing: Option<Typing>,
    /// Keys that came in the same frame as one that they must wait for.
    pub(super) deferred: Vec<Event>,
    /// Why the last edit was not made.
    pub(super) complaint: Option<String>,
}

pub(super) enum Awaited {
    State(NodeId),
    Event(String),
}

/// Has the keyboard's focus while keys go to the cells.
pub(super) fn grid_id() -> Id {
    Id::unique("matrix")
}

impl View {
    pub(crate) fn is_typing(&self) -> bool {
        self.typing.is_some()
    }

    /// The table of the latest analysis, with the cursor on the cell that it was on.
    pub(super) fn table(&mut self, open: &OpenDocument) -> Arc<Table> {
        let analysis = open.analysis();
        if self.agreed != open.selection {
            self.narrow_to_selection(open);
        }
        let old = self.table.take();
        let fits = |it: &Arc<Table>| {
            Arc::ptr_eq(&it.matrix, &analysis.matrix) && it.narrowing == self.narrowing
        };
        let table = old.clone().filter(fits).unwrap_or_else(|| {
            Arc::new(Table::new(analysis, self.narrowing.clone(), &mut self.order))
        });
        if let Some(old) = old.filter(|old| !Arc::ptr_eq(old, &table)) {
            (self.cursor, self.anchor) =
                (table.follow(&old, self.cursor), table.follow(&old, self.anchor));
        }
        let arrived = match self.awaited.take_if(|_| !open.is_analysing()) {
            Some(Awaited::State(node)) => table.spot_of(node.into(), self.cursor),
            Some(Awaited::Event(name)) => (0..table.rows.len())
                .find(|&it| table.event(it) == name)
                .map(|event| Spot { event, ..self.cursor }),
            None => None,
        };
        if let Some(spot) = arrived {
            self.go_to(spot, false);
        }
        Arc::clone(self.table.insert(table))
    }

    /// A selection of arrows alone leaves the scope as it is.
    pub(super) fn narrow_to_selection(&mut self, open: &OpenDocument) {
        let is_state =
            |id: &NodeId| open.document().node(*id).is_some_and(|it| it.kind.is_container());
        let scope: Vec<NodeId> =
            open.selection.nodes().filter(|_| self.follows_selection).filter(is_state).collect();
        let is_kept = self.follows_selection && scope.is_empty() && !open.selection.is_empty();
        if !is_kept && scope != self.narrowing.scope {
            (self.narrowing.scope, self.order) = (scope, RowOrder::new());
        }
    }

    /// The table that the user was looking at when they pressed a key.
    pub(super) fn shown(&self) -> Option<Arc<Table>> {
        self.table.clone()
    }

    pub(super) fn go_to(&mut self, spot: Spot, extends: bool) {
        self.cursor = spot;
        if !extends || !self.has_cursor {
            self.anchor = spot;
        }
        (self.has_cursor, self.must_scroll, self.composite, self.complaint) =
            (true, true, None, None);
    }

    /// Selects a block of cells, and leaves the view where it is.
    pub(super) fn select(&mut self, cursor: Spot, anchor: Spot) {
        self.go_to(cursor, false);
        (self.anchor, self.must_scroll) = (anchor, false);
    }

    pub(super) fn events(&self) -> RangeInclusive<usize> {
        self.cursor.event.min(self.anchor.event)..=self.cursor.event.max(self.anchor.event)
    }

    pub(super) fn lanes(&self) -> RangeInclusive<usize> {
        self.cursor.lane.min(self.anchor.lane)..=self.cursor.lane.max(self.anchor.lane)
    }

    pub(super) fn contains(&self, spot: Spot) -> bool {
        self.has_cursor && self.events().contains(&spot.event) && self.lanes().contains(&spot.lane)
    }

    /// The cells that an edit goes to, with `node` giving the state for a lane.
    pub(super) fn addresses(
        &self,
        table: &Table,
        node: fn(&Table, usize) -> Option<NodeId>,
    ) -> Vec<Address> {
        // In a cycle machine, what a state says does not hold for the states inside it.
        let composite = self.composite.filter(|_| table.chart.stepping() == Stepping::Events);
        let states: Vec<NodeId> = match composite {
            Some(state) => vec![state],
            None => self.lanes().filter_map(|lane| node(table, lane)).collect(),
        };
        let events = || self.events().filter(|&it| it < table.rows.len());
        let cells = |&state: &NodeId| {
            events().map(move |it| Address { state, event: table.event(it).to_owned() })
        };
        states.iter().flat_map(cells).collect()
    }

    /// Selects on the canvas what decides the cursor's cell, or the state in which nothing does.
    pub(super) fn reveal(&mut self, table: &Table, open: &mut OpenDocument) {
        if !table.is_empty() {
            self.reveal_elements(&Cell::new(table, self.cursor).elements(), open);
        }
    }

    pub(super) fn reveal_elements(&mut self, elements: &[Element], open: &mut OpenDocument) {
        let existing: Vec<Element> =
            elements.iter().copied().filter(|&it| open.document().contains(it)).collect();
        if let Some(&first) = existing.first() {
            open.reveal(first);
            open.selection.set(existing);
        }
        self.agree(open);
    }

    pub(super) fn agree(&mut self, open: &OpenDocument) {
        self.agreed.clone_from(&open.selection);
    }

    /// The lane of a state that has just become active in the simulator.
    pub(super) fn follow_run(&mut self, table: &Table, open: &OpenDocument) -> Option<usize> {
        let before = std::mem::replace(&mut self.followed, open.active_nodes());
        let new = self.followed.iter().find(|it| !before.contains(it))?;
        table.lane_of(table.chart.vertex_of(*new)?)
    }

    /// Moves the cursor to what has been selected elsewhere.
    pub(super) fn follow_canvas(&mut self, table: &Table, open: &OpenDocument, has_focus: bool) {
        if self.agreed == open.selection {
            return;
        }
        self.agree(open);
        match open.selection.only().and_then(|it| table.spot_of(it, self.cursor)) {
            _ if has_focus || self.is_typing() => {}
            Some(spot) => self.go_to(spot, false),
            None => self.has_cursor = false,
        }
    }
}
