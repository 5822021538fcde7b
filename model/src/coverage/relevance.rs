//! Finds the variables that can affect which transition is taken. The search ignores the others, or
//! a plain counter would make every state look unvisited.

use std::collections::{BTreeSet, HashMap};

use crate::Chart;
use crate::chart::{Effect, VariableId};
use crate::expression::Expression;

/// Those that a guard or an `if` reads, and those that flow into them.
pub(super) fn deciding_variables(chart: &Chart) -> Vec<VariableId> {
    let mut found = Vec::new();
    let mut sources: HashMap<VariableId, Vec<VariableId>> = HashMap::new();
    let tests = chart.transitions().flat_map(|(_, it)| it.guard.conditions().chain(&it.consumes));
    for condition in tests {
        collect_reads(condition, &mut found);
    }
    chart.walk_effects(&mut |effect| match effect {
        Effect::If(test, ..) => collect_reads(test, &mut found),
        Effect::Assign(id, value) => collect_reads(value, sources.entry(*id).or_default()),
        Effect::Raise(event, values) | Effect::Send(event, values) => {
            for (id, value) in chart.parameters(*event).iter().zip(values) {
                collect_reads(value, sources.entry(*id).or_default());
            }
        }
        Effect::Call(_) | Effect::Invoke(..) => {}
    });
    // The length of a timer decides which one wins a race.
    let lengths = chart.timers().flat_map(|it| &chart.timing(it.0).computed);
    lengths.for_each(|it| collect_reads(it, &mut found));
    let mut deciding = BTreeSet::new();
    while let Some(variable) = found.pop() {
        deciding.insert(variable);
        found.extend(sources.remove(&variable).unwrap_or_default());
    }
    deciding.into_iter().filter(|&it| !chart[it].is_temporary).collect()
}

fn collect_reads(expression: &Expression, reads: &mut Vec<VariableId>) {
    if let Expression::Variable(id) = expression {
        reads.push(*id);
    }
    expression.operands().iter().for_each(|operand| collect_reads(operand, reads));
}
