//! Evaluates guards and runs actions during one step.

use std::cell::RefCell;
use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::{QUEUE_CAPACITY, Question, Report, Simulator};
use crate::chart::{Call, Effect, TransitionId, VariableId, VertexId};
use crate::expression::{Expression, Fault, Value, World};
use crate::{Chart, Element};

pub(super) struct View<'a> {
    pub(super) state: &'a Simulator,
    pub(super) truths: &'a BTreeSet<String>,
    pub(super) asked: &'a RefCell<IndexSet<Question>>,
}

impl World for View<'_> {
    fn variable(&self, id: VariableId) -> Value {
        self.state.value(id)
    }

    fn holds(&self, call: &Call) -> bool {
        self.asked.borrow_mut().insert(Question::Holds(call.text.clone()));
        self.truths.contains(&call.text)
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
    truths: BTreeSet<String>,
}

impl<'a> Execution<'a> {
    pub(super) fn new(
        chart: &'a Chart,
        state: &'a mut Simulator,
        truths: BTreeSet<String>,
    ) -> Self {
        Self {
            chart,
            state,
            report: Report::default(),
            is_probe: false,
            asked: RefCell::default(),
            truths,
        }
    }

    pub(super) fn finish(self) -> Report {
        Report { asked: self.asked.into_inner(), ..self.report }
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

    fn evaluate(
        &mut self,
        expression: &Expression,
        place: impl FnOnce() -> String,
    ) -> Option<Value> {
        let result = expression.evaluate(&View {
            state: self.state,
            truths: &self.truths,
            asked: &self.asked,
        });
        result.map_err(|fault| self.fail(fault, place)).ok()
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
                Effect::Raise(event) | Effect::Send(event) => {
                    let (queue, verb) = match statement {
                        Effect::Send(_) => (&mut self.state.sent, "sending"),
                        _ => (&mut self.state.raised, "raising"),
                    };
                    if queue.len() < QUEUE_CAPACITY {
                        queue.push_back(*event);
                    } else {
                        self.fail(Fault::QueueFull, || {
                            place(&format!("{verb} `{}`", chart[*event]))
                        });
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
