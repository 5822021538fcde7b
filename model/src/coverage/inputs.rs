//! The different things that the host can do to a machine in one step.
//!
//! Conditions are not tried in all combinations. A step is played with all of them false, and then
//! again for each condition that it evaluated. This follows the machine's own decision tree through
//! guards, choices and cycles. A parameter or result that it reads is tried at each of its boundaries.

use std::collections::{BTreeSet, VecDeque};

use super::boundaries;
use crate::chart::{DataType, EventId, Trigger, VariableId};
use crate::expression::{Fault, Value};
use crate::scenario::{Input, ScenarioStep};
use crate::simulator::{Question, Report};
use crate::{Chart, Simulator, Stepping};

/// How many ways of answering are tried for one input.
const MAX_ANSWERS: usize = 1024;

pub(super) struct Move {
    pub(super) step: ScenarioStep,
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
    let mut waiting: VecDeque<Vec<(Question, Value)>> = VecDeque::from([Vec::new()]);
    let mut from_back = false;
    'tries: while moves.len() < MAX_ANSWERS {
        // From the front come few true conditions, and from the back long conjunctions.
        from_back = !from_back;
        let next = if from_back { waiting.pop_back() } else { waiting.pop_front() };
        let Some(mut answers) = next else { break };
        let (step, mut after) = (answered(chart, input, &answers), simulator.clone());
        let report = after.probe(chart, &step);
        for question in &report.asked {
            if answers.iter().any(|(known, _)| known == question) {
                continue;
            }
            let next = |value| [&answers[..], &[(question.clone(), value)]].concat();
            if let Some(kind) = data_type(chart, input, question) {
                let values = boundaries::values(chart, simulator, &answers, (question, kind));
                waiting.extend(values.into_iter().map(next));
                continue 'tries;
            } else if !matches!(question, Question::Argument(_)) {
                waiting.push_back(next(Value::Bool(true)));
                answers.push((question.clone(), Value::Bool(false)));
            }
        }
        let has_untried = moves.len() + 1 == MAX_ANSWERS && !waiting.is_empty();
        moves.push(Move { step, report, after, has_untried });
    }
    moves
}

/// The type of a value that the host gives with this input.
fn data_type(chart: &Chart, input: &Input, question: &Question) -> Option<DataType> {
    match *question {
        Question::Argument(id) => parameters(chart, input).contains(&id).then(|| chart.type_of(id)),
        Question::Result(hook) => chart[hook].signature.as_ref()?.result,
        Question::Holds(_) | Question::IsInCycle(_) => None,
    }
}

fn parameters<'a>(chart: &'a Chart, input: &Input) -> &'a [VariableId] {
    match input {
        Input::Send(name) if chart.has_parameters() => {
            chart.event_named(name).map_or(&[], |it| chart.parameters(it))
        }
        _ => &[],
    }
}

pub(super) fn answered(
    chart: &Chart,
    input: &Input,
    answers: &[(Question, Value)],
) -> ScenarioStep {
    let mut step = ScenarioStep::new(input.clone());
    for &id in parameters(chart, input) {
        let answer = answers.iter().find(|it| it.0 == Question::Argument(id));
        let value = answer.map_or(chart[id].initial, |it| it.1);
        step.arguments.insert(chart[id].name.clone(), chart.shown(chart.type_of(id), value));
    }
    for (question, value) in answers.iter().filter(|it| it.1 != Value::Bool(false)) {
        match (question, &mut step.input) {
            (Question::Holds(condition), _) => step.truths.push(condition.clone()),
            (Question::IsInCycle(event), Input::Cycle(events)) => {
                events.push(chart[*event].clone());
            }
            (Question::Result(hook), _) => {
                let shown = data_type(chart, input, question).map(|it| chart.shown(it, *value));
                step.results.extend(shown.map(|it| (chart[*hook].name.clone(), it)));
            }
            (Question::IsInCycle(_) | Question::Argument(_), _) => {}
        }
    }
    step
}
