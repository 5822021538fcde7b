//! What to do about the undefined cells: which to look at, and which to settle together.

use super::{Block, CellStatus, Matrix, Suspect, Titles, blocks, ranking};
use crate::Chart;
use crate::chart::VertexId;

#[derive(Clone, Debug, Default)]
pub struct Gaps {
    /// The likeliest first.
    pub suspects: Vec<Suspect>,
    pub blocks: Vec<Block>,
    /// For each row, the innermost composite state that has all of the event's transitions.
    pub homes: Vec<VertexId>,
    pub titles: Titles,
}

impl Gaps {
    pub fn new(chart: &Chart, matrix: &Matrix) -> Self {
        let mut gaps = Self {
            homes: blocks::homes(chart, matrix),
            titles: Titles::of(chart),
            ..Self::default()
        };
        if matrix.cell_count(CellStatus::Undefined) > 0 {
            gaps.suspects = ranking::suspects(chart, matrix, &gaps.titles);
            gaps.blocks = gaps.find_blocks(chart, matrix);
        }
        gaps
    }

    /// A cell's place among the suspects.
    pub fn position(&self, row: usize, column: usize) -> Option<usize> {
        self.suspects.iter().position(|it| (it.row, it.column) == (row, column))
    }

    /// Where a suspect is: "`cancel` in `Review`".
    pub fn place(&self, suspect: &Suspect, chart: &Chart, matrix: &Matrix) -> String {
        format!("`{}` in `{}`", chart[matrix.events[suspect.row]], self.titles.get(suspect.state))
    }
}
