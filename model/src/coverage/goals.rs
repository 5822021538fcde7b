//! Works out what a transition needs, where trying all inputs would never find it.

use std::collections::BTreeSet;

use super::inputs::{self, Move};
use crate::chart::{Guard, TransitionId, Trigger, VertexId};
use crate::expression::{Expression, Value};
use crate::scenario::Input;
use crate::simulator::Question;
use crate::{Case, Chart, Simulator};

/// Only so many joins guide one search, and so many guards are solved in one state.
const MAX_GOALS: usize = 8;

/// For open transitions that wait for several regions, the states that they wait for.
pub(super) fn joins(chart: &Chart, open: &BTreeSet<TransitionId>) -> Vec<Vec<VertexId>> {
    let awaited = |&id: &TransitionId| {
        let (mut states, mut pending) =
            (vec![chart[id].source], Vec::from_iter(chart[id].guard.conditions()));
        while let Some(condition) = pending.pop() {
            match condition {
                Expression::In(state) => states.push(*state),
                Expression::All(parts) | Expression::Any(parts) => pending.extend(parts),
                _ => {}
            }
        }
        (states.len() > 3).then_some(states)
    };
    open.iter().filter_map(awaited).take(MAX_GOALS).collect()
}

/// How many of the states that a join waits for are active. Going on from where most are brings the
/// regions there one by one.
pub(super) fn progress(joins: &[Vec<VertexId>], simulator: &Simulator) -> usize {
    joins
        .iter()
        .map(|states| states.iter().filter(|&&it| simulator.is_active(it)).count())
        .max()
        .unwrap_or(0)
}

/// An input with the conditions under which an open transition of an active state is the one chosen.
pub(super) fn solved(
    chart: &Chart,
    simulator: &Simulator,
    input: &Input,
    open: &BTreeSet<TransitionId>,
) -> Vec<Move> {
    let trigger = match input {
        Input::Send(name) => chart.event_named(name).map(Trigger::Event),
        Input::Tick => chart.tick().map(Trigger::Event),
        _ => None,
    };
    let mut moves = Vec::new();
    for trigger in trigger.into_iter().chain([Trigger::Automatic]) {
        let active: Vec<VertexId> = simulator.active().collect();
        let tried: Vec<TransitionId> =
            active.iter().rev().flat_map(|&it| chart.candidates(it, trigger)).collect();
        for (index, &id) in
            tried.iter().enumerate().filter(|it| open.contains(it.1)).take(MAX_GOALS)
        {
            let earlier = tried[..index].iter().filter(|&&it| {
                chart.is_within(chart[it].source, chart[id].source) && chart.is_binding(it)
            });
            let failing: Vec<&Guard> = earlier.map(|&it| &chart[it].guard).collect();
            let Some(case) = Case::find(chart, chart[id].source, &[&chart[id].guard], &failing)
            else {
                continue;
            };
            let hooks = case.hooks.into_iter().map(|it| (Question::Holds(it.0), Value::Bool(it.1)));
            let arguments = case.variables.into_iter().map(|it| (Question::Argument(it.0), it.1));
            let answers: Vec<_> = hooks.chain(arguments).collect();
            let (step, mut after) = (inputs::answered(chart, input, &answers), simulator.clone());
            let report = after.probe(chart, &step);
            moves.push(Move { step, report, after, has_untried: false });
        }
    }
    moves
}

#[cfg(test)]
mod tests {
    use super::super::tour;
    use crate::sketch;

    #[test]
    fn a_join_of_many_regions_is_taken() {
        let region = |n| {
            format!(
                "[*] --> A{n}\nA{n} --> B{n} : a{n}\nB{n} --> C{n} : b{n}\nC{n} --> A{n} : c{n}"
            )
        };
        let regions: Vec<String> = (0..10).map(region).collect();
        let arrows: String = (0..10).map(|n| format!("C{n} --> J\n")).collect();
        let text = format!(
            "state J <<join>>\n[*] --> P\nstate P {{\n{}\n}}\n{arrows}J --> Done",
            regions.join("\n--\n")
        );
        assert_eq!(tour(&sketch::chart(&text)).unreached, []);
        let ending = text
            .replace(&arrows, "")
            .replace("J --> Done", "P --> Done")
            .replace("state J <<join>>", "");
        let ending = (0..10).fold(ending, |text, n| {
            text.replace(&format!("C{n} --> A{n}"), &format!("C{n} --> [*]"))
        });
        assert_eq!(tour(&sketch::chart(&ending)).unreached, []);
    }

    #[test]
    fn each_of_many_guards_on_one_event_is_solved() {
        let arrows: String = (0..14)
            .map(|n| format!("A --> S{n} : go [a{n} & !b{n} & c{n}]\nS{n} --> A : back\n"))
            .collect();
        assert_eq!(tour(&sketch::chart(&format!("[*] --> A\n{arrows}"))).unreached, []);
    }
}
