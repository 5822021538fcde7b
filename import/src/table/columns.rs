//! Which state each column of a table is about.

use std::collections::HashMap;

use harelkit_model::{Diagnostic, NodeId};

use super::row::Row;

#[derive(Default)]
pub(super) struct Columns {
    /// The column of the rows' titles.
    pub(super) corner: usize,
    pub(super) states: HashMap<usize, NodeId>,
}

impl Columns {
    pub(super) fn right_of(corner: usize) -> Self {
        Self { corner, states: HashMap::new() }
    }

    /// The cells of a row that are under a state: column, state and text. Others are reported.
    pub(super) fn cells<'a>(
        &self,
        row: &'a Row,
        problems: &mut Vec<Diagnostic>,
    ) -> Vec<(usize, NodeId, &'a str)> {
        let under_state = |(column, text)| {
            let state = self.states.get(&column);
            problems.extend(state.is_none().then(|| row.stray(column, "state above it")));
            Some((column, *state?, text))
        };
        row.right_of(self.corner).filter_map(under_state).collect()
    }
}
