//! Carries out decisions about suspects and blocks.

use harelkit_model::Edit;
use harelkit_model::chart::Decision;
use harelkit_model::matrix::{self, Address, Entry, EntryError, Line};

use super::action::Action;
use super::change;
use super::table::Table;
use super::view::View;
use crate::editor::workspace::OpenDocument;

impl View {
    /// Suspects and blocks are known by their places, which hold only for the current analysis.
    pub(super) fn decide_gap(&mut self, action: Action, table: &Table, open: &mut OpenDocument) {
        if open.is_analysing() || !std::sync::Arc::ptr_eq(&table.gaps, &open.analysis().gaps) {
            return self.complaint =
                Some("The matrix is still being updated. Try again.".to_owned());
        }
        match edits(action, table, open) {
            Ok((_, edits)) if edits.is_empty() => {
                self.complaint = Some("There is no such cell.".to_owned())
            }
            Ok((title, edits)) => {
                change::apply(open, edits);
                open.commit(title);
            }
            Err(error) => self.complaint = Some(format!("Not changed: {error}.")),
        }
        self.agree(open);
    }

    /// Brings a suspect into view, whatever hides it.
    pub(super) fn show_suspect(&mut self, index: usize, open: &mut OpenDocument) {
        if !self.table(open).suspects.iter().any(|it| it.1 == index) {
            self.narrowing = Default::default();
        }
        let table = self.table(open);
        if let Some(&(spot, _)) = table.suspects.iter().find(|it| it.1 == index) {
            self.go_to(spot, false);
            self.reveal(&table, open);
        }
    }
}

/// With the title of their undo step.
fn edits(
    action: Action,
    table: &Table,
    open: &OpenDocument,
) -> Result<(&'static str, Vec<Edit>), EntryError> {
    let (Table { chart, matrix, gaps, .. }, document) = (table, open.document());
    let write = |index: usize, entry: Entry| {
        let suspect = &gaps.suspects[index];
        let cell =
            |state| (Address { state, event: chart[matrix.events()[suspect.row]].clone() }, entry);
        matrix::write(document, chart.node_for(suspect.state).map(cell).as_slice())
    };
    Ok(match action {
        Action::FixSuspect(index) => {
            let suspect = &gaps.suspects[index];
            let line = Line {
                target: suspect.target.and_then(|it| chart[it].node),
                actions: suspect.actions.clone(),
                ..Line::default()
            };
            ("Add Transition", write(index, Entry { lines: vec![line], refusal: None })?)
        }
        Action::IgnoreSuspect(index) => (
            "Mark Cells",
            write(index, Entry { lines: Vec::new(), refusal: Some(Decision::Ignore) })?,
        ),
        Action::IgnoreBlock(index) => {
            ("Ignore Cells", gaps.ignore(&gaps.blocks[index], document, chart, matrix)?)
        }
        _ => (
            "Ignore Unranked Cells",
            gaps.ignore_in_each_state(&gaps.blocks, document, chart, matrix)?,
        ),
    })
}
