//! The order in which F8 visits cells: the ranked ones, the other undefined ones, and with none
//! left the partial cells and the conflicts.

use harelkit_model::matrix::CellStatus;

use super::table::{Spot, Table};
use super::view::View;

impl View {
    pub(super) fn next_gap(&mut self, table: &Table, is_backwards: bool) -> Option<Spot> {
        let mut ranked: Vec<Spot> = Vec::new();
        table
            .suspects
            .iter()
            .for_each(|it| ranked.extend((!ranked.contains(&it.0)).then_some(it.0)));
        let cursor = Some(self.cursor).filter(|_| self.has_cursor);
        let unranked = |from: Option<Spot>| {
            after(table, from, is_backwards)
                .find(|it| !ranked.contains(it) && has(table, *it, CellStatus::Undefined))
        };
        let first_ranked = if is_backwards { ranked.last() } else { ranked.first() }.copied();
        let next = match ranked.iter().position(|&it| Some(it) == cursor) {
            Some(place) => {
                let neighbour = place.checked_add_signed(if is_backwards { -1 } else { 1 });
                neighbour.and_then(|it| ranked.get(it).copied()).or_else(|| unranked(None))
            }
            None if self.is_past_ranked || ranked.is_empty() => unranked(cursor),
            None => None,
        };
        let next = next.or(first_ranked).or_else(|| unranked(None));
        self.is_past_ranked = !ranked.is_empty() && next.is_some_and(|it| !ranked.contains(&it));
        let around = || after(table, cursor, is_backwards).chain(after(table, None, is_backwards));
        next.or_else(|| {
            [CellStatus::Partial, CellStatus::Conflict]
                .into_iter()
                .find_map(|status| around().find(|&it| has(table, it, status)))
        })
    }
}

fn has(table: &Table, spot: Spot, status: CellStatus) -> bool {
    table.statuses(spot).any(|it| it == status)
}

/// Lane by lane, from the cell after `from` to the end. `None` is before the start.
fn after(table: &Table, from: Option<Spot>, is_backwards: bool) -> impl Iterator<Item = Spot> {
    let (rows, count) = (table.row_count(), table.row_count() * table.lanes.len());
    let turned =
        move |index: usize| if is_backwards { count.saturating_sub(index + 1) } else { index };
    let start = from.map_or(0, |it| turned(it.lane * rows + it.event) + 1);
    (start..count).map(turned).map(move |it| Spot { event: it % rows, lane: it / rows })
}
