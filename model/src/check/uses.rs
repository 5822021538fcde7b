//! Where each event, hook, variable and state is used.

use crate::chart::{Effect, Trigger};
use crate::expression::Expression;
use crate::{Chart, Element};

#[derive(Clone, Default)]
pub(super) struct Use {
    /// The first few elements that use it.
    pub(super) elements: Vec<Element>,
}

impl Use {
    /// A name that is used more often is taken to be meant.
    pub(super) const RARE: usize = 2;

    fn add(&mut self, element: Element) {
        if self.elements.len() <= Self::RARE && !self.elements.contains(&element) {
            self.elements.push(element);
        }
    }
}

/// Each list is indexed like the chart's.
pub(super) struct Uses {
    pub(super) events: Vec<Use>,
    pub(super) hooks: Vec<Use>,
    pub(super) variables: Vec<Use>,
    /// The arrows at each vertex.
    pub(super) vertices: Vec<Use>,
}

impl Uses {
    pub(super) fn new(chart: &Chart) -> Self {
        let none = |count| vec![Use::default(); count];
        let mut uses = Self {
            events: none(chart.events().len()),
            hooks: none(chart.hooks().len()),
            variables: none(chart.variables().len()),
            vertices: none(chart.vertices().len()),
        };
        for (_, transition) in chart.transitions() {
            let element = transition.element;
            if let Trigger::Event(event) = transition.trigger {
                uses.events[event.index()].add(element);
            }
            if let Trigger::Timer(timer) = transition.trigger {
                chart.timing(timer).computed.iter().for_each(|it| uses.expression(it, element));
            }
            transition.guard.conditions().for_each(|it| uses.expression(it, element));
            uses.statements(&transition.effects, element);
            for end in transition.targets.iter().chain([&transition.source]) {
                uses.vertices[end.index()].add(element);
            }
        }
        for activity in chart.activities() {
            let element = chart[activity.state].node.map(Element::from);
            activity.events().for_each(|it| {
                element.into_iter().for_each(|element| uses.events[it.index()].add(element))
            });
        }
        for (_, vertex) in chart.vertices() {
            let Some(element) = vertex.node.map(Element::from) else { continue };
            vertex.decisions.iter().for_each(|it| uses.events[it.0.index()].add(element));
            vertex.effects.lists().iter().for_each(|it| uses.statements(it, element));
        }
        uses
    }

    fn statements(&mut self, statements: &[Effect], element: Element) {
        Effect::walk(statements, &mut |statement| {
            statement.expressions().iter().for_each(|it| self.expression(it, element));
            match statement {
                Effect::Call(call) | Effect::Invoke(call, _) => {
                    self.hooks[call.hook.index()].add(element)
                }
                Effect::Assign(id, _) => self.variables[id.index()].add(element),
                Effect::Raise(event, _) | Effect::Send(event, _) => {
                    self.events[event.index()].add(element)
                }
                Effect::If(..) => {}
            }
        });
    }

    fn expression(&mut self, expression: &Expression, element: Element) {
        expression.walk(&mut |part| match part {
            Expression::Hook(call) => self.hooks[call.hook.index()].add(element),
            Expression::Ask(hook, ..) => self.hooks[hook.index()].add(element),
            Expression::Variable(id) => self.variables[id.index()].add(element),
            _ => {}
        });
    }
}
