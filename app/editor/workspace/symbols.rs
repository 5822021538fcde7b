//! The names that a machine's labels use, and where.

use std::collections::HashMap;

use harelkit_model::chart::{Call, Effect, HookId, HookRole, Trigger};
use harelkit_model::declaration::Vocabulary;
use harelkit_model::expression::Expression;
use harelkit_model::mention::{self, Mentions, Symbol, TextKind};
use harelkit_model::{Chart, Document, Element};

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
pub(crate) struct Symbols([List; 8]);

impl Symbols {
    pub(crate) fn new(document: &Document, chart: &Chart) -> Self {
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
            for &(event, _) in vertex.decisions.iter().filter(|it| Some(it.0) != chart.tick()) {
                symbols.note(Symbol::Event, &chart[event], at);
            }
            for statements in vertex.effects.lists() {
                symbols.statements(chart, statements, at);
            }
        }
        for (id, timer) in chart.timers() {
            let at = chart[timer.state].node.map(Element::from);
            chart.timing(id).computed.iter().for_each(|it| symbols.expression(chart, it, at));
        }
        if chart.has_declarations() {
            symbols.constants(document);
        }
        symbols
    }

    /// Constants and the values of enums, which the chart has only as numbers.
    fn constants(&mut self, document: &Document) {
        let vocabulary = Vocabulary::of(document);
        for (element, text) in mention::texts(document) {
            for (symbol, name) in Mentions::of(text, TextKind::of(element), &vocabulary).symbols {
                if matches!(symbol, Symbol::Constant | Symbol::EnumValue) {
                    self.note(symbol, name, Some(element));
                }
            }
        }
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
                Effect::Call(call) | Effect::Invoke(call, _) => self.hook(chart, call.hook, at),
                Effect::Assign(it, _) => self.note(Symbol::Variable, &chart[*it].name, at),
                Effect::Raise(event, _) | Effect::Send(event, _) => {
                    self.note(Symbol::Event, &chart[*event], at)
                }
                Effect::If(..) => {}
            }
            statement.expressions().iter().for_each(|it| self.expression(chart, it, at));
        });
    }

    fn expression(&mut self, chart: &Chart, expression: &Expression, at: Option<Element>) {
        expression.walk(&mut |part| match part {
            Expression::Variable(it) => self.note(Symbol::Variable, &chart[*it].name, at),
            Expression::Hook(Call { hook, .. }) | Expression::Ask(hook, ..) => {
                self.hook(chart, *hook, at)
            }
            _ => {}
        });
    }

    fn hook(&mut self, chart: &Chart, id: HookId, at: Option<Element>) {
        let symbol =
            if chart[id].role == HookRole::Action { Symbol::Action } else { Symbol::Condition };
        self.note(symbol, &chart[id].name, at);
    }
}
