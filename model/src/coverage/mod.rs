//! Finds a short scenario that takes every reachable transition.
//!
//! It searches the simulator's states for the nearest transition that has not been taken, goes
//! there, and searches again. Every step is really played, so the scenario holds by construction.

mod boundaries;
mod comparison;
mod goals;
mod inputs;
mod relevance;
mod search;
mod structure;

use std::collections::BTreeSet;

use crate::chart::TransitionId;
use crate::scenario::ScenarioStep;
use crate::{Chart, Simulator};
pub use comparison::{Comparison, compare};
use search::Search;

/// An endless chain calls more hooks than a test should list.
const MAX_EXPECTED_ACTIONS: usize = 200;

pub struct Tour {
    /// Each expects all that the simulator shows.
    pub steps: Vec<ScenarioStep>,
    pub unreached: Vec<(TransitionId, Reason)>,
}

/// Why a transition was not taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Reason {
    #[error("no run gets to where it starts")]
    SourceUnreached,
    #[error("its guard never holds there, or another transition always comes first")]
    NeverChosen,
    #[error("the search reached its limit, so there may still be a way")]
    SearchLimit,
    #[error("no values that were tried for parameters and results lead to it, but others may")]
    NoValues,
}

pub fn tour(chart: &Chart) -> Tour {
    tour_within(chart, 400_000)
}

/// `work` is what the search for one transition may do, in steps and the transitions that they take.
pub fn tour_within(chart: &Chart, work: usize) -> Tour {
    let mut search = Search::new(chart, work);
    let mut simulator = Simulator::new(chart);
    let mut open: BTreeSet<TransitionId> = chart.transitions().map(|(id, _)| id).collect();
    let mut unreached = structure::impossible(chart);
    for (transition, _) in &unreached {
        open.remove(transition);
    }
    let mut steps = Vec::new();
    let mut can_go_on = false;
    while steps.is_empty() || !open.is_empty() {
        let way = search.way(&simulator, can_go_on, &open);
        let start =
            || steps.is_empty().then(|| vec![ScenarioStep::new(crate::scenario::Input::Start)]);
        let Some(way) = way.or_else(start) else { break };
        for step in way {
            let report = simulator.play(chart, &step);
            for taken in &report.taken {
                open.remove(taken);
            }
            can_go_on = inputs::ends_at_rest(&report);
            let mut step = step.expecting(chart, simulator.observe(chart, &report));
            if let Some(expect) = &mut step.expect {
                expect.actions.take_if(|actions| actions.len() > MAX_EXPECTED_ACTIONS);
            }
            steps.push(step);
        }
    }
    unreached.extend(open.into_iter().map(|it| (it, search.reason(it))));
    unreached.sort_by_key(|(transition, _)| *transition);
    Tour { steps, unreached }
}

/// Shows `visit` the states in which the machine can rest, each with a function that gives a run to it,
/// until it breaks off or `work` steps have been played. True if those were all.
pub(crate) fn explore(
    chart: &Chart,
    work: usize,
    visit: impl FnMut(&Simulator, &dyn Fn() -> Vec<ScenarioStep>) -> std::ops::ControlFlow<()>,
) -> bool {
    Search::new(chart, work).explore(visit)
}

/// A single step that takes one of these transitions. The hooks answer as in `answers` if that will
/// do, and else changes only those that the step asks about.
pub fn step_taking(
    chart: &Chart,
    simulator: &Simulator,
    answers: &ScenarioStep,
    is_wanted: impl Fn(TransitionId) -> bool,
) -> Option<ScenarioStep> {
    let takes = |taken: &[TransitionId]| taken.iter().any(|&it| is_wanted(it));
    let moves = inputs::from(chart, simulator).into_iter().filter(|it| takes(&it.report.taken));
    let options = moves.map(|found| {
        let arguments = found.step.arguments.clone();
        let as_set = ScenarioStep { arguments, ..answers.instead(found.step.input.clone()) };
        if takes(&simulator.clone().play(chart, &as_set).taken) {
            return (false, as_set);
        }
        let is_asked = |truth: &&String| {
            found.report.asked.contains(&crate::simulator::Question::Holds((*truth).clone()))
        };
        let mut step = found.step.clone();
        step.truths.extend(answers.truths.iter().filter(|it| !is_asked(it)).cloned());
        (true, step)
    });
    options.min_by_key(|(is_changed, _)| *is_changed).map(|(_, step)| step)
}

/// `Source: trigger [guard] → Target / actions`.
pub fn describe(chart: &Chart, id: TransitionId) -> String {
    use crate::chart::{Trigger, VertexKind};
    let transition = &chart[id];
    let source = match (chart[transition.source].kind, chart.path(transition.source)) {
        (VertexKind::History { .. }, _) => chart.target_name(transition.source),
        (_, path) if path.is_empty() => "the start".to_owned(),
        (_, path) => path,
    };
    let trigger = match transition.trigger {
        Trigger::Automatic => String::new(),
        Trigger::Event(event) => format!("{} ", chart[event]),
        Trigger::Timer(timer) => format!("{} ", chart.timer_text(timer)),
    };
    format!("{source}: {trigger}{}", chart.effect(id))
}
