//! Undefined cells that one decision can settle together.

use std::collections::{BTreeMap, BTreeSet};

use super::entry::{Address, EntryError};
use super::{CellStatus, Gaps, Matrix, marking};
use crate::chart::{Decision, Trigger, VertexId, VertexKind};
use crate::{Chart, Document, Edit, label};

/// No block has a ranked cell.
#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub kind: BlockKind,
    /// A composite state, or the root.
    pub group: VertexId,
    /// In order.
    pub rows: Vec<usize>,
    pub cell_count: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum BlockKind {
    /// The cells outside the group, of the events that only it takes.
    Elsewhere,
    /// Those of the states directly in the group, of the events that are also taken elsewhere or
    /// that the group takes itself.
    Inside,
}

/// For each row, the innermost composite state with a name around all the event's transitions.
pub(super) fn homes(chart: &Chart, matrix: &Matrix) -> Vec<VertexId> {
    let mut homes: Vec<Option<VertexId>> = vec![None; chart.events().len()];
    for (_, transition) in chart.transitions() {
        let Trigger::Event(event) = transition.trigger else { continue };
        let home = &mut homes[event.index()];
        let holds_both =
            |&it: &VertexId| is_group(chart, it) && chart.is_within(transition.source, it);
        *home = chart.lineage(home.unwrap_or(transition.source)).find(holds_both);
    }
    matrix.events.iter().map(|it| homes[it.index()].unwrap_or(VertexId::ROOT)).collect()
}

fn is_group(chart: &Chart, id: VertexId) -> bool {
    let vertex = &chart[id];
    id == VertexId::ROOT
        || !vertex.children.is_empty() && !vertex.name.is_empty() && vertex.node.is_some()
}

impl Gaps {
    /// Those that are cheapest to judge first, and of those the largest.
    pub(super) fn find_blocks(&self, chart: &Chart, matrix: &Matrix) -> Vec<Block> {
        let mut blocks: BTreeMap<(BlockKind, VertexId), Block> = BTreeMap::new();
        let groups: Vec<VertexId> =
            matrix.states.iter().map(|&it| group_around(chart, it)).collect();
        for row in 0..matrix.events.len() {
            for ((kind, group), columns) in self.divide(chart, matrix, &groups, row) {
                let block = blocks.entry((kind, group)).or_insert(Block {
                    kind,
                    group,
                    rows: Vec::new(),
                    cell_count: 0,
                });
                block.rows.push(row);
                block.cell_count += columns.len();
            }
        }
        let mut blocks: Vec<Block> = blocks.into_values().collect();
        blocks.sort_by_key(|it| (it.kind, std::cmp::Reverse(it.cell_count)));
        blocks
    }

    /// The unranked undefined columns of a row, by their block. `groups` has that of each column.
    fn divide(
        &self,
        chart: &Chart,
        matrix: &Matrix,
        groups: &[VertexId],
        row: usize,
    ) -> BTreeMap<(BlockKind, VertexId), Vec<usize>> {
        let home = self.homes[row];
        let suspects: Vec<VertexId> =
            self.suspects.iter().filter(|it| it.row == row).map(|it| it.state).collect();
        let can_be_scoped = suspects.iter().all(|&it| chart.is_within(it, home))
            && label::scope_line(&[&chart[matrix.events[row]]]).is_some();
        let mut parts: BTreeMap<_, Vec<usize>> = BTreeMap::new();
        for (column, &state) in matrix.states.iter().enumerate() {
            // A mark on a composite state would reach the ranked cell in it.
            let is_ranked =
                |&it: &VertexId| chart.is_within(state, it) || chart.is_within(it, state);
            if matrix.cell_status(row, column) == CellStatus::Undefined
                && !suspects.iter().any(is_ranked)
            {
                let block = match can_be_scoped && is_apart(chart, state, home) {
                    true => (BlockKind::Elsewhere, home),
                    false => (BlockKind::Inside, groups[column]),
                };
                parts.entry(block).or_default().push(column);
            }
        }
        parts
    }

    /// By row and column.
    fn cells_of(&self, blocks: &[Block], chart: &Chart, matrix: &Matrix) -> Vec<(usize, usize)> {
        let groups: Vec<VertexId> =
            matrix.states.iter().map(|&it| group_around(chart, it)).collect();
        let wanted: BTreeSet<_> = blocks.iter().map(|it| (it.kind, it.group)).collect();
        let cells = |row: usize| {
            let parts = self
                .divide(chart, matrix, &groups, row)
                .into_iter()
                .filter(|it| wanted.contains(&it.0));
            parts.flat_map(|it| it.1).map(move |column| (row, column))
        };
        (0..matrix.events.len()).flat_map(cells).collect()
    }

    /// The edits that ignore a block. `chart` and `matrix` are those of the document as it is now.
    pub fn ignore(
        &self,
        block: &Block,
        document: &Document,
        chart: &Chart,
        matrix: &Matrix,
    ) -> Result<Vec<Edit>, EntryError> {
        let events: Vec<&str> =
            block.rows.iter().map(|&it| chart[matrix.events[it]].as_str()).collect();
        let line = label::scope_line(&events);
        if let (BlockKind::Elsewhere, Some(node), Some(line)) =
            (block.kind, chart[block.group].node, line)
        {
            let body = format!("{}\n{line}", document[node].body.trim_end());
            return Ok(vec![Edit::SetBody {
                node,
                body: body.trim_start_matches('\n').to_owned(),
            }]);
        }
        self.ignore_in_each_state(std::slice::from_ref(block), document, chart, matrix)
    }

    /// As [`ignore`](Self::ignore), but with a line in each state that has a cell of these blocks.
    pub fn ignore_in_each_state(
        &self,
        blocks: &[Block],
        document: &Document,
        chart: &Chart,
        matrix: &Matrix,
    ) -> Result<Vec<Edit>, EntryError> {
        let address = |(row, column): (usize, usize)| {
            Some(Address {
                state: chart.node_for(matrix.states[column])?,
                event: chart[matrix.events[row]].clone(),
            })
        };
        marking::refuse(
            document,
            self.cells_of(blocks, chart, matrix).into_iter().filter_map(address).collect(),
            Decision::Ignore,
        )
    }

    /// What a block is: "these 9 events concern only `Editor`".
    pub fn describe(&self, block: &Block, chart: &Chart, matrix: &Matrix) -> String {
        let group = self.titles.get(block.group);
        let (events, ending) = match block.rows[..] {
            [only] => (format!("`{}`", chart[matrix.events[only]]), "s"),
            _ => (format!("these {} events", block.rows.len()), ""),
        };
        match block.kind {
            BlockKind::Elsewhere => format!("{events} concern{ending} only `{group}`"),
            BlockKind::Inside if block.group == VertexId::ROOT => {
                "the other gaps of the outermost states".to_owned()
            }
            BlockKind::Inside => format!("the other gaps in `{group}`"),
        }
    }
}

fn group_around(chart: &Chart, state: VertexId) -> VertexId {
    chart.lineage(state).skip(1).find(|&it| is_group(chart, it)).unwrap_or(VertexId::ROOT)
}

/// Whether two states are never active together.
fn is_apart(chart: &Chart, state: VertexId, group: VertexId) -> bool {
    let shared = chart.lineage(group).find(|&it| chart.is_within(state, it));
    shared.is_some_and(|it| it != group && it != state && chart[it].kind != VertexKind::Parallel)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sketch;

    const SITE: &str = "[*] --> Home\n Home --> Editor : edit\n Home --> Help : help\n Help --> Home : close
        state Editor {\n [*] --> Typing\n Typing --> Saving : save\n Saving --> Typing : saved\n }\n Editor --> Home : close";

    fn analyse(document: &Document) -> (Chart, Matrix, Gaps) {
        let chart = Chart::new(document, None);
        let matrix = Matrix::new(&chart);
        let gaps = Gaps::new(&chart, &matrix);
        (chart, matrix, gaps)
    }

    #[test]
    fn the_events_of_one_group_take_one_line() {
        let mut document = sketch::document(SITE);
        let (chart, matrix, gaps) = analyse(&document);
        let block = &gaps.blocks[0];
        assert_eq!(gaps.describe(block, &chart, &matrix), "these 2 events concern only `Editor`");
        let edits = gaps.ignore(block, &document, &chart, &matrix).unwrap();
        assert!(
            matches!(&edits[..], [Edit::SetBody { body, .. }] if body == "only here: save, saved")
        );
        edits.into_iter().for_each(|it| document.apply(it).unwrap());
        assert_eq!(
            (block.cell_count, analyse(&document).1.cell_count(CellStatus::Ignored)),
            (4, 4)
        );
    }

    #[test]
    fn all_blocks_together_leave_only_the_ranked_cells() {
        let mut document = sketch::document(&format!("{SITE}\n Home --> About : about"));
        let ranked = analyse(&document).2.suspects.len();
        while let (chart, matrix, gaps) = analyse(&document)
            && let Some(block) = gaps.blocks.first()
        {
            for edit in gaps.ignore(block, &document, &chart, &matrix).unwrap() {
                document.apply(edit).unwrap();
            }
            assert_eq!(
                analyse(&document).1.cell_count(CellStatus::Undefined),
                matrix.cell_count(CellStatus::Undefined) - block.cell_count
            );
        }
        assert!(ranked > 0);
        assert_eq!(analyse(&document).1.cell_count(CellStatus::Undefined), ranked);
    }
}
