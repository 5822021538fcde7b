//! Marks unhandled cases in the matrix with `ignore` or `forbid`, without disabling any transition.

use std::collections::HashSet;

use super::entry::{Address, Entry, EntryError};
use super::{CellStatus, Matrix, reactions, resting_vertex, written};
use crate::cases::Cases;
use crate::chart::{Decision, EventId, Guard};
use crate::{Chart, Document, Edit};

/// Refuses the event in each of these cells wherever no transition applies. A composite state is
/// marked once, for all that is in it. Cells that refuse it already change only if all do.
/// `chart` is that of the document as it is now.
pub fn mark(
    document: &Document,
    chart: &Chart,
    cells: &[Address],
    refusal: Decision,
) -> Result<Vec<Edit>, EntryError> {
    let home = |cell: &Address| {
        let (state, event) = (chart.vertex_of(cell.state)?, chart.event_named(&cell.event)?);
        let reaction = reactions(chart, state, Some(event)).remove(&event).unwrap_or_default();
        let guards: Vec<&Guard> = reaction.transitions.iter().map(|&it| &chart[it].guard).collect();
        if !guards.is_empty() && Cases::are_covered(chart, resting_vertex(chart, state), &guards) {
            return None;
        }
        // A refusal in a state nested deeper than the last transition to be tried would hide that
        // transition.
        let last = reaction.transitions.last().map_or(state, |&it| chart[it].source);
        let home = Address { state: chart[last.min(state)].node?, event: cell.event.clone() };
        Some((home, reaction.refusal.is_none()))
    };
    let homes: Vec<(Address, bool)> = cells.iter().filter_map(home).collect();
    let (has_gaps, mut seen) = (homes.iter().any(|it| it.1), HashSet::new());
    let homes = homes.into_iter().filter(|it| it.1 == has_gaps).map(|it| it.0);
    let homes = homes.filter(|it| seen.insert(it.clone())).collect();
    refuse(document, homes, refusal)
}

/// Marks every undefined cell ignored, each in its own state, so that a state which is added later
/// has its own gaps. Other cells change only inside a composite state that has an undefined cell of
/// its own, or one of a join. `chart` and `matrix` are those of the document as it is now.
pub fn ignore_undefined(
    document: &Document,
    chart: &Chart,
    matrix: &Matrix,
) -> Result<Vec<Edit>, EntryError> {
    let undefined = matrix.all_cells().filter(|it| it.2 == CellStatus::Undefined);
    let address = |(state, event, _): (_, EventId, _)| {
        Some(Address { state: chart.node_for(state)?, event: chart[event].clone() })
    };
    refuse(document, undefined.filter_map(address).collect(), Decision::Ignore)
}

pub(super) fn refuse(
    document: &Document,
    cells: Vec<Address>,
    refusal: Decision,
) -> Result<Vec<Edit>, EntryError> {
    let entries = written::read(document, &cells).into_iter();
    let entries = entries.map(|entry| Entry { refusal: Some(refusal), ..entry });
    written::write(document, &cells.into_iter().zip(entries).collect::<Vec<_>>())
}
