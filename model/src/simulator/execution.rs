//! Evaluates guards and runs actions during one step.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use super::{Occurrence, QUEUE_CAPACITY, Question, Report, Simulator};
use crate::chart::{Call, DataType, Effect, HookId, TransitionId, VariableId, VertexId};
use crate::expression::{Expression, Fault, Operation, Value, World};
use crate::scenario::{self, ScenarioStep};
use crate::{Chart, Element};

/// What the hooks give during a step.
#[derive(Default)]
pub(super) struct Answers {
    truths: BTreeSet<String>,
    results: BTreeMap<HookId, Value>,
}

impl Answers {
    pub(super) fn of(chart: &Chart, step: &ScenarioStep) -> Self {
        let truths = step.truths.iter().map(|truth| chart.condition_named(truth)).collect();
        Self { truths, results: scenario::results(chart, step).flatten().collect() }
    }
}

pub(super) struct View<'a> {
    pub(super) chart: &'a Chart,
    pub(super) state: &'a Simulator,
    pub(super) answers: &'a Answers,
    pub(super) asked: &'a RefCell<IndexSet<Question>>,
}

impl World for View<'_> {
    fn variable(&self, id: VariableId) -> Value {
        if self.chart.is_parameter(id) {
            self.asked.borrow_mut().insert(Question::Argument(id));
        }
        self.state.value(id)
    }

    fn result(&self, hook: HookId, kind: DataType) -> Value {
        self.asked.borrow_mut().insert(Question::Result(hook));
        self.answers.results.get(&hook).copied().unwrap_or(kind.zero())
    }

    fn holds(&self, call: &Call) -> bool {
        self.asked.borrow_mut().insert(Question::Holds(call.text.clone()));
        self.answers.truths.contains(&call.text)
    }

    fn is_active(&self, state: VertexId) -> bool {
        self.state.is_active(state)
    }
}

pub(super) struct Execution<'a> {
    pub(super) chart: &'a Chart,
    pub(super) state: &'a mut Simulator,
    pub(super) report: Report,
    pub(super) is_probe: bool,
    pub(super) asked: RefCell<IndexSet<Question>>,
    answers: Answers,
}

impl<'a> Execution<'a> {
    pub(super) fn new(chart: &'a Chart, state: &'a mut Simulator, answers: Answers) -> Self {
        Self {
            chart,
            state,
            report: Report::default(),
            is_probe: false,
            asked: RefCell::default(),
            answers,
        }
    }

    pub(super) fn finish(self) -> Report {
        let outcome = self.report.event_outcome.map(Into::into);
        Report { asked: self.asked.into_inner(), outcome, ..self.report }
    }

    pub(super) fn note_entry(&mut self, id: VertexId) {
        self.report.reached.extend(self.chart[id].node.map(Element::Node));
    }

    pub(super) fn note_arrow(&mut self, id: TransitionId) {
        if let arrow @ Element::Arrow(_) = self.chart[id].element {
            self.report.reached.insert(arrow);
        }
    }

    pub(super) fn fail(&mut self, fault: Fault, place: impl FnOnce() -> String) {
        self.report.error.get_or_insert_with(|| (fault, format!("{fault}: {}", place())));
    }

    pub(super) fn evaluate(
        &mut self,
        expression: &Expression,
        place: impl FnOnce() -> String,
    ) -> Option<Value> {
        let Self { chart, state, answers, asked, .. } = &*self;
        let view = View { chart, state, answers, asked };
        let fault = match expression.evaluate(&view) {
            Ok(value) => return Some(value),
            Err(fault) => fault,
        };
        let cause = misfit(expression, &view).unwrap_or_else(|| fault.to_string());
        self.report.error.get_or_insert_with(|| (fault, format!("{cause}: {}", place())));
        None
    }

    /// `None` if one fails.
    fn evaluate_all(
        &mut self,
        all: &[Expression],
        place: impl Fn() -> String,
    ) -> Option<Vec<Value>> {
        all.iter().map(|it| self.evaluate(it, &place)).collect()
    }

    pub(super) fn is_enabled(&mut self, id: TransitionId) -> bool {
        let (chart, transition) = (self.chart, &self.chart[id]);
        transition.guard.parts.iter().all(|(text, condition)| {
            let place =
                || format!("`{text}` on a transition from `{}`", chart.path(transition.source));
            self.evaluate(condition, place) == Some(Value::Bool(true))
        })
    }

    /// For a test that cannot fail.
    pub(super) fn holds(&mut self, test: &Expression) -> bool {
        self.evaluate(test, String::new) == Some(Value::Bool(true))
    }

    /// Runs actions of a state, or of a transition from it.
    pub(super) fn run(&mut self, statements: &[Effect], owner: VertexId) {
        let chart = self.chart;
        let place = |what: &str| format!("{what} at `{}`", chart.path(owner));
        for statement in statements {
            match statement {
                Effect::Call(call) => self.report.actions.push(call.text.clone()),
                Effect::Assign(id, value) => {
                    if let Some(value) =
                        self.evaluate(value, || place(&format!("assigning `{}`", chart[*id].name)))
                    {
                        self.state.values[id.index()] = value;
                    }
                }
                Effect::Invoke(call, arguments) => {
                    let hook = &chart[call.hook];
                    let values =
                        self.evaluate_all(arguments, || place(&format!("calling `{}`", hook.name)));
                    let kinds = hook.signature.iter().flat_map(|it| &it.parameters).map(|it| it.1);
                    self.report
                        .actions
                        .extend(values.map(|it| chart.call_text(&hook.name, kinds.zip(it))));
                }
                &Effect::Raise(event, ref arguments) | &Effect::Send(event, ref arguments) => {
                    let is_sent = matches!(statement, Effect::Send(..));
                    let verb = if is_sent { "sending" } else { "raising" };
                    let place = || place(&format!("{verb} `{}`", chart[event]));
                    let Some(arguments) = self.evaluate_all(arguments, place) else { continue };
                    let queue = if is_sent { &mut self.state.sent } else { &mut self.state.raised };
                    if queue.len() < QUEUE_CAPACITY {
                        queue.push_back(Occurrence { event, arguments });
                    } else {
                        self.fail(Fault::QueueFull, place);
                    }
                }
                Effect::If(test, then, otherwise) => {
                    let holds = self.evaluate(test, || place("an `if`")) == Some(Value::Bool(true));
                    self.run(if holds { then } else { otherwise }, owner);
                }
            }
        }
    }
}

/// Says which value does not fit, if that is why an expression has failed.
fn misfit(expression: &Expression, view: &View<'_>) -> Option<String> {
    let Expression::Apply(Operation::Fit(least, most), inner) = expression else { return None };
    let value = inner[0].evaluate(view).ok()?;
    Some(format!("{value} does not fit the range from {least} to {most}"))
}
