//! The names that a machine's labels use, and where.

use std::collections::HashMap;

use harelkit_model::chart::{Effect, HookRole, Trigger};
use harelkit_model::expression::Expression;
use harelkit_model::rename::Symbol;
use harelkit_model::{Chart, Element};

/// A name, with an element for each of its uses.
pub(crate) struct Named {
    pub(crate) name: String,
    pub(crate) uses: Vec<Element>,
}

/// Names in the order of the chart. Hooks that differ only in their arguments are one.
#[derive(Default)]
struct List {
    named: Vec<Named>,
    places: HashMap<String, usize>,
}

#[derive(Default)]
pub(crate) struct Symbols([List; 4]);

impl Symbols {
    pub(crate) fn new(chart: &Chart) -> Self {
        let mut symbols = Self::default();
        for (_, name) in chart.events().filter(|it| Some(it.0) != chart.tick()) {
            symbols.note(Symbol::Event, name, None);
        }
        for (_, transition) in chart.transitions() {
            let at = Some(transition.element);
            if let Trigger::Event(event) = transition.trigger
                && Some(event) != chart.tick()
            {
                symbols.note(Symbol::Event, &chart[event], at);
            }
            transition.guard.conditions().for_each(|it| symbols.expression(chart, it, at));
            symbols.statements(chart, &transition.effects, at);
        }
        for (_, vertex) in chart.vertices() {
            let at = vertex.node.map(Element::from);
            for &(event, _) in vertex.refusals.iter().filter(|it| Some(it.0) != chart.tick()) {
                symbols.note(Symbol::Event, &chart[event], at);
            }
            for statements in vertex.effects.lists() {
                symbols.statements(chart, statements, at);
            }
        }
        symbols
    }

    pub(crate) fn all(&self, symbol: Symbol) -> &[Named] {
        &self.0[symbol as usize].named
    }

    pub(crate) fn uses(&self, symbol: Symbol, name: &str) -> &[Element] {
        let list = &self.0[symbol as usize];
        list.places.get(name).map_or(&[], |&index| &list.named[index].uses)
    }

    fn note(&mut self, symbol: Symbol, name: &str, at: Option<Element>) {
        let List { named, places } = &mut self.0[symbol as usize];
        let index = *places.entry(name.to_owned()).or_insert_with(|| {
            named.push(Named { name: name.to_owned(), uses: Vec::new() });
            named.len() - 1
        });
        named[index].uses.extend(at);
    }

    fn statements(&mut self, chart: &Chart, statements: &[Effect], at: Option<Element>) {
        Effect::walk(statements, &mut |statement| {
            match statement {
                Effect::Call(call) => self.note(Symbol::Action, &chart[call.hook].name, at),
                Effect::Assign(it, _) => self.note(Symbol::Variable, &chart[*it].name, at),
                Effect::Raise(event) | Effect::Send(event) => {
                    self.note(Symbol::Event, &chart[*event], at)
                }
                Effect::If(..) => {}
            }
            if let Some(expression) = statement.expression() {
                self.expression(chart, expression, at);
            }
        });
    }

    fn expression(&mut self, chart: &Chart, expression: &Expression, at: Option<Element>) {
        match expression {
            Expression::Variable(it) => self.note(Symbol::Variable, &chart[*it].name, at),
            Expression::Hook(call) if chart[call.hook].role == HookRole::Condition => {
                self.note(Symbol::Condition, &chart[call.hook].name, at);
            }
            _ => expression.operands().iter().for_each(|it| self.expression(chart, it, at)),
        }
    }
}
