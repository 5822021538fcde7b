//! The different things that the host can do to a machine in one step.
//!
//! Conditions are not tried in all combinations. A step is played with all of them false, and then
//! again for each condition that it evaluated. This follows the machine's own decision tree through
//! guards, choices and cycles.

use std::collections::{BTreeSet, VecDeque};

use crate::chart::{EventId, Trigger};
use crate::expression::Fault;
use crate::scenario::{Input, Step};
use crate::simulator::{Question, Report};
use crate::{Chart, Simulator, Stepping};

/// How many ways of answering are tried for one input.
const MAX_ANSWERS: usize = 1024;

pub(super) struct Move {
    pub(super) step: Step,
    pub(super) report: Report,
    pub(super) after: Simulator,
    /// Whether other answers to its questions were left untried.
    pub(super) has_untried: bool,
}

/// After an endless chain, only a new start makes sense.
pub(super) fn ends_at_rest(report: &Report) -> bool {
    !matches!(report.error, Some((Fault::EndlessLoop, _)))
}

pub(super) fn from(chart: &Chart, simulator: &Simulator) -> Vec<Move> {
    inputs(chart, simulator).iter().flat_map(|input| with(chart, simulator, input)).collect()
}

fn inputs(chart: &Chart, simulator: &Simulator) -> Vec<Input> {
    if chart.stepping() == Stepping::Cycles {
        return vec![Input::Cycle(Vec::new())];
    }
    let mut events: BTreeSet<EventId> = chart.tick().into_iter().collect();
    let mut has_automatic = false;
    for &transition in simulator.active().flat_map(|state| &chart[state].transitions) {
        match chart[transition].trigger {
            Trigger::Event(event) => drop(events.insert(event)),
            Trigger::Automatic => has_automatic = true,
            Trigger::Timer(_) => {}
        }
    }
    // Even an event that nothing handles has the guards of automatic transitions tested again.
    let idle = chart.events().map(|(id, _)| id).find(|it| has_automatic && !events.contains(it));
    let send = |event: EventId| match Some(event) == chart.tick() {
        true => Input::Tick,
        false => Input::Send(chart[event].clone()),
    };
    let next = simulator.next_timer();
    // A timer that restarts just before it fires lets a slower one win the race.
    let almost = next.filter(|&it| it > 1 && simulator.timers().len() > 1).map(|it| it - 1);
    let waits = next.into_iter().chain(almost).map(Input::Wait);
    events.into_iter().map(send).chain(waits).chain(idle.map(send)).collect()
}

/// One input, with each way of answering what it asks.
pub(super) fn with(chart: &Chart, simulator: &Simulator, input: &Input) -> Vec<Move> {
    let mut moves: Vec<Move> = Vec::new();
    let mut waiting: VecDeque<Vec<(Question, bool)>> = VecDeque::from([Vec::new()]);
    while moves.len() < MAX_ANSWERS {
        // From the front come few true conditions, and from the back long conjunctions.
        let next =
            if moves.len().is_multiple_of(2) { waiting.pop_back() } else { waiting.pop_front() };
        let Some(mut answers) = next else { break };
        let (step, mut after) = (answered(chart, input, &answers), simulator.clone());
        let report = after.probe(chart, &step);
        for question in &report.asked {
            if answers.iter().all(|(known, _)| known != question) {
                waiting.push_back([&answers[..], &[(question.clone(), true)]].concat());
                answers.push((question.clone(), false));
            }
        }
        let has_untried = moves.len() + 1 == MAX_ANSWERS && !waiting.is_empty();
        moves.push(Move { step, report, after, has_untried });
    }
    moves
}

fn answered(chart: &Chart, input: &Input, answers: &[(Question, bool)]) -> Step {
    let mut step = Step::new(input.clone());
    for (question, _) in answers.iter().filter(|(_, answer)| *answer) {
        match (question, &mut step.input) {
            (Question::Holds(condition), _) => step.truths.push(condition.clone()),
            (Question::IsInCycle(event), Input::Cycle(events)) => {
                events.push(chart[*event].clone());
            }
            (Question::IsInCycle(_), _) => {}
        }
    }
    step
}
