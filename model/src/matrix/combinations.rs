//! Finds the sets of active states in which each region leaves an event to another.

use std::collections::HashMap;
use std::ops::ControlFlow;

use super::{CellStatus, Matrix};
use crate::chart::{VertexId, VertexKind};
use crate::scenario::ScenarioStep;
use crate::{Chart, coverage};

/// The steps that the search may play. It runs after every edit.
const WORK: usize = 12_000;

/// Why a cell is undefined although another region has its event.
#[derive(Clone, Debug, PartialEq)]
pub enum Combination {
    /// The innermost active states, and a run that reaches them.
    Reached(Vec<VertexId>, Vec<ScenarioStep>),
    /// The search was cut short, and the arrows alone do not rule one out.
    NotRuledOut,
}

impl Combination {
    pub fn run(&self) -> Option<&[ScenarioStep]> {
        if let Self::Reached(_, run) = self { Some(run) } else { None }
    }

    pub fn words(&self, chart: &Chart) -> String {
        match self {
            Self::Reached(states, _) => {
                let names: Vec<String> =
                    states.iter().map(|&it| format!("`{}`", chart[it].name)).collect();
                format!("no region takes it while {} are active", names.join(" and "))
            }
            Self::NotRuledOut => {
                "no region may take it: the search for such a combination of states was cut short"
                    .to_owned()
            }
        }
    }
}

/// By row and column, the cells of other regions that have to show a gap.
pub(super) fn find(
    chart: &Chart,
    matrix: &Matrix,
    mentioned_in: &[Vec<VertexId>],
) -> HashMap<(usize, usize), Combination> {
    let mut found = HashMap::new();
    let has_regions = chart.vertices().any(|it| it.1.kind == VertexKind::Parallel);
    let mut open: Vec<Row<'_>> = (0..matrix.events.len())
        .filter(|_| has_regions)
        .map(|index| Row {
            chart,
            matrix,
            index,
            mentions: &mentioned_in[matrix.events[index].index()],
            shown: Vec::new(),
        })
        .filter(|it| !it.hidden_gaps().is_empty())
        .collect();
    if open.is_empty() {
        return found;
    }
    let is_complete = coverage::explore(chart, WORK, |simulator, run| {
        let states = simulator.innermost(chart);
        let columns: Vec<usize> =
            states.iter().filter_map(|it| matrix.states.binary_search(it).ok()).collect();
        open.retain_mut(|row| {
            let is_hidden = !row.mentions.iter().any(|&it| simulator.is_active(it))
                && columns.iter().all(|&it| row.points_elsewhere(it));
            let own = columns.iter().find(|&&it| row.is_used_around(matrix.states[it]));
            let Some(&column) = own.or(columns.first()).filter(|_| is_hidden) else { return true };
            found.insert((row.index, column), Combination::Reached(states.clone(), run()));
            row.shown.push(column);
            !row.hidden_gaps().is_empty()
        });
        if open.is_empty() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    for mut row in open.into_iter().filter(|_| !is_complete) {
        while let gaps = row.hidden_gaps()
            && let Some(&first) =
                gaps.iter().find(|&&it| row.is_used_around(matrix.states[it])).or(gaps.first())
        {
            // One region's cells are enough to show every combination that it is part of.
            let region = row.regions_around(matrix.states[first]).next().unwrap_or(VertexId::ROOT);
            let columns = gaps.into_iter().filter(|&it| chart.is_within(matrix.states[it], region));
            row.shown.extend(
                columns
                    .inspect(|&it| drop(found.insert((row.index, it), Combination::NotRuledOut))),
            );
        }
    }
    found
}

/// One event.
struct Row<'a> {
    chart: &'a Chart,
    matrix: &'a Matrix,
    index: usize,
    /// In order, the vertices that have a transition or a refusal for it.
    mentions: &'a [VertexId],
    /// The columns that have been made to show a gap.
    shown: Vec<usize>,
}

impl Row<'_> {
    fn points_elsewhere(&self, column: usize) -> bool {
        self.matrix.cell_status(self.index, column) == CellStatus::OtherRegion
            && !self.shown.contains(&column)
    }

    fn regions_around(&self, state: VertexId) -> impl Iterator<Item = VertexId> {
        self.chart.lineage(state).filter(|&it| {
            self.chart[it].parent.is_some_and(|it| self.chart[it].kind == VertexKind::Parallel)
        })
    }

    /// Whether the state's own region has the event elsewhere, and so is the one to decide.
    fn is_used_around(&self, state: VertexId) -> bool {
        self.regions_around(state)
            .any(|region| self.mentions.iter().any(|&it| self.chart.is_within(it, region)))
    }

    /// The columns that can be active together, going by the nesting alone, with no gap shown.
    fn hidden_gaps(&self) -> Vec<usize> {
        let mut columns = Vec::new();
        if self.mentions.len() > 1 {
            self.can_hide(VertexId::ROOT, &mut columns);
        }
        columns
    }

    /// Whether a vertex can be active with neither a reaction nor a gap in it. Adds the columns for that.
    fn can_hide(&self, id: VertexId, columns: &mut Vec<usize>) -> bool {
        let (vertex, before) = (&self.chart[id], columns.len());
        if self.mentions.binary_search(&id).is_ok() || vertex.kind.is_history() {
            return false;
        }
        let column = self.matrix.states.binary_search(&id).ok();
        columns.extend(column.filter(|&it| self.points_elsewhere(it)));
        let rests_here = columns.len() > before || column.is_none() && self.can_rest_unseen(id);
        let children = vertex.children.iter().filter(|&&it| !self.chart[it].kind.is_history());
        let hiding = children.clone().filter(|&&it| self.can_hide(it, columns)).count();
        let can_hide = match vertex.kind {
            VertexKind::Parallel => hiding == children.count(),
            _ => hiding > 0 || rests_here,
        };
        columns.truncate(if can_hide { usize::MAX } else { before });
        can_hide
    }

    /// As in a choice without a way on, or in a region without a name and an initial state.
    fn can_rest_unseen(&self, id: VertexId) -> bool {
        let vertex = &self.chart[id];
        let is_bare =
            vertex.kind != VertexKind::State || vertex.name.is_empty() && vertex.initial.is_none();
        is_bare && !crate::resting_states::is_transient(self.chart, id)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Simulator, sketch};

    fn gaps(text: &str) -> Vec<String> {
        let chart = sketch::chart(text);
        let matrix = Matrix::new(&chart);
        let cells = (0..matrix.states.len())
            .flat_map(|column| (0..matrix.events.len()).map(move |row| (row, column)));
        let line = |(row, column): (usize, usize)| {
            let combination = matrix.combination(row, column)?;
            assert_eq!(matrix.cell_status(row, column), CellStatus::Undefined);
            if let Combination::Reached(states, run) = combination {
                let mut simulator = Simulator::new(&chart);
                run.iter().for_each(|it| drop(simulator.play(&chart, it)));
                assert_eq!(&simulator.innermost(&chart), states);
            }
            Some(format!("{}: {}", chart[matrix.states[column]].name, combination.words(&chart)))
        };
        cells.filter_map(line).collect()
    }

    fn regions(first: &str, second: &str) -> String {
        format!("[*] --> P\nstate P {{\n[*] --> A\n{first}\n--\n[*] --> X\n{second}\n}}")
    }

    #[test]
    fn a_combination_that_is_reached_shows_with_its_run() {
        assert_eq!(
            gaps(&regions("A --> B : go", "X --> Y : go")),
            ["B: no region takes it while `B` and `Y` are active"]
        );
    }

    #[test]
    fn one_that_no_run_reaches_does_not() {
        assert_eq!(
            gaps(&regions(
                "A --> B : tip\nB --> A : tap",
                "X --> Y : tip\nY --> X : tip\nX : ignore tap\nY : ignore tap"
            )),
            [""; 0]
        );
        assert_eq!(
            gaps(&regions(
                "A --> B : on\nB --> A : off\nA : go / a",
                "X --> Y : on\nY --> X : off\nY : go / y\nX : ignore off\nY : ignore on"
            )),
            [""; 0]
        );
    }

    #[test]
    fn where_the_host_can_set_a_guard_the_gap_is_shown() {
        let text =
            format!("int n\n{}", regions("A --> B : go [n > 5]\nA : go / a", "X --> Y : go"));
        assert_eq!(
            gaps(&text),
            ["B: no region may take it: the search for such a combination of states was cut short"]
        );
    }
}
