//! Runs two versions of a machine side by side, to find a run in which they differ.

use std::collections::{HashSet, VecDeque};

use super::inputs;
use crate::scenario::{Input, Observation, ScenarioStep};
use crate::{Chart, Simulator};

/// Divided by the size of the machine, this is the number of steps that are tried.
const WORK: usize = 2_000_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Comparison {
    Same,
    /// In so many steps. There are more runs, or the host can set variables.
    SameSoFar(usize),
    /// A sentence that names a shortest such run, and what each version does at its end.
    Differs(String),
}

/// The versions must name their states alike.
pub fn compare(charts: [&Chart; 2]) -> Comparison {
    let mut pending = VecDeque::from([(charts.map(Simulator::new), Vec::<ScenarioStep>::new())]);
    let (mut seen, mut tried) = (HashSet::new(), 0);
    let mut is_complete = charts[0].variables().len() == 0 && !charts[0].has_declarations();
    while let Some((simulators, run)) = pending.pop_front() {
        let moves = |side: usize| match run.is_empty() {
            true => inputs::with(charts[side], &simulators[side], &Input::Start),
            false => inputs::from(charts[side], &simulators[side]),
        };
        let mut steps: Vec<ScenarioStep> = Vec::new();
        for found in (0..2).flat_map(moves) {
            is_complete &= !found.has_untried;
            steps.extend(Some(found.step).filter(|it| !steps.contains(it)));
        }
        for step in steps {
            let mut after = simulators.clone();
            let reports = [0, 1].map(|side| after[side].play(charts[side], &step));
            let [old, new] = [0, 1].map(|side| after[side].observe(charts[side], &reports[side]));
            let run = [&run[..], &[step]].concat();
            if let Some(difference) = difference(&old, &new) {
                let steps: Vec<String> =
                    run[1..].iter().map(|it| format!(", then `{it}`")).collect();
                return Comparison::Differs(format!(
                    "After starting{}, {difference}.",
                    steps.concat()
                ));
            }
            tried += 1;
            if tried * (charts[0].vertices().len() + 40) > WORK {
                return Comparison::SameSoFar(tried);
            } else if inputs::ends_at_rest(&reports[0]) && seen.insert(format!("{after:?}")) {
                pending.push_back((after, run));
            }
        }
    }
    if is_complete { Comparison::Same } else { Comparison::SameSoFar(tried) }
}

fn difference(old: &Observation, new: &Observation) -> Option<String> {
    let list = |items: &[String]| {
        if items.is_empty() { "nothing".to_owned() } else { format!("`{}`", items.join("`, `")) }
    };
    if old.active != new.active {
        return Some(format!(
            "it would be in {} instead of {}",
            list(&new.active),
            list(&old.active)
        ));
    } else if old.actions != new.actions {
        return Some(format!(
            "it would call {} instead of {}",
            list(&new.actions),
            list(&old.actions)
        ));
    }
    let mut values = old.vars.iter().zip(new.vars.values());
    let ((name, before), after) = values.find(|it| it.0.1.to_string() != it.1.to_string())?;
    Some(format!("`{name}` would be {after} instead of {before}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sketch::chart;

    fn lifted(rest: &str) -> Comparison {
        let group = format!("[*] --> P\nstate P {{\n[*] --> A\nA --> B : next\n}}\n{rest}\n");
        let old = chart(&format!("{group}A --> Q : stop\nB --> Q : stop"));
        compare([&old, &chart(&format!("{group}P --> Q : stop"))])
    }

    #[test]
    fn a_lift_that_changes_nothing_is_confirmed() {
        assert_eq!(lifted("P : exit / close"), Comparison::Same);
    }

    #[test]
    fn a_child_that_lacked_the_transition_is_found() {
        let expected = "After starting, then `next`, then `on [warm]`, then `stop`, it would be in `Q` instead of `P/C`.";
        let found = lifted("state P {\nB --> C : on [warm]\n}");
        assert_eq!(found, Comparison::Differs(expected.to_owned()));
    }
}
