//! Finds a case that a partial cell does not handle.

use super::{CellStatus, Matrix, resting_vertex};
use crate::chart::Guard;
use crate::{Case, Chart};

impl Matrix {
    /// For a partial cell, a case in which nothing applies: "when `warm` is false and `n` is 3".
    pub fn missing_case(&self, chart: &Chart, row: usize, column: usize) -> Option<String> {
        if self.cell_status(row, column) != CellStatus::Partial {
            return None;
        }
        let transitions = self.reaction(chart, row, column).transitions;
        let guards: Vec<&Guard> = transitions.iter().map(|&it| &chart[it].guard).collect();
        let state = resting_vertex(chart, self.states[column]);
        Case::find(chart, state, &[], &guards).map(|case| case.words())
    }
}

#[cfg(test)]
mod tests {
    use crate::{Matrix, sketch};

    #[test]
    fn a_partial_cell_says_what_it_lacks() {
        let chart = sketch::chart("int n\nA --> B : go [warm]\nA --> B : go [n != 3]");
        let missing = |column| Matrix::new(&chart).missing_case(&chart, 0, column);
        assert_eq!(missing(0).as_deref(), Some("when `warm` is false and `n` is 3"));
        assert_eq!(missing(1), None);
    }
}
