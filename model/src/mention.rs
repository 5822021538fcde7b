//! Finds the names in a label or a body, each as a slice of that text.

use crate::chart::{VariableId, VertexId};
use crate::expression::syntax::{self, Syntax};
use crate::expression::{self, Names, Unfit};
use crate::label::{self, Action, Assignment, Behaviour, BodyLine, Condition, Guard, Trigger};
use crate::{Document, Element, NodeKind, Notation, Settings, Type};

/// What a name in a label stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Event,
    Condition,
    Action,
    Variable,
}

impl Symbol {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Event => "event",
            Self::Condition => "condition",
            Self::Action => "action",
            Self::Variable => "variable",
        }
    }
}

/// Which grammar a text follows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextKind {
    Label,
    Body,
}

impl TextKind {
    pub fn of(element: Element) -> Self {
        if matches!(element, Element::Arrow(_)) { Self::Label } else { Self::Body }
    }
}

/// The names in one text. `raise x` mentions both the event `x` and the action `raise x`, since
/// only the whole machine says which it is.
#[derive(Debug, Default)]
pub struct Mentions<'a> {
    /// As written, in order. [`label::name_of`] gives the name.
    pub symbols: Vec<(Symbol, &'a str)>,
    /// The path in each `in(...)`.
    pub states: Vec<&'a str>,
}

impl<'a> Mentions<'a> {
    pub fn of(text: &'a str, kind: TextKind, settings: &Settings) -> Self {
        let mut reader = Reader { settings, temporaries: Vec::new(), found: Self::default() };
        match kind {
            TextKind::Label => match label::parse_arrow(text, settings.notation) {
                Ok(behaviours) => behaviours.iter().for_each(|it| reader.behaviour(it)),
                Err(_) => reader.add(Symbol::Event, text.trim()),
            },
            TextKind::Body => {
                for line in label::parse_body(text, settings.notation) {
                    match line {
                        BodyLine::Behaviour(behaviour) => reader.behaviour(&behaviour),
                        BodyLine::Description(text) => {
                            label::scoped_events(text)
                                .into_iter()
                                .flatten()
                                .for_each(|it| reader.add(Symbol::Event, it));
                        }
                        BodyLine::Broken(..) => {}
                    }
                }
            }
        }
        reader.found
    }
}

/// The labels and bodies that have behaviour.
pub fn texts(document: &Document) -> impl Iterator<Item = (Element, &str)> {
    let is_note = |id| {
        let mut around = std::iter::once(&document[id]).chain(document.ancestors(id));
        around.any(|node| node.kind == NodeKind::Note)
    };
    let arrows = document.arrows().filter(move |arrow| {
        arrow.kind != crate::ArrowKind::Link && !is_note(arrow.source) && !is_note(arrow.target)
    });
    let nodes = document.nodes().filter(move |node| !node.body.is_empty() && !is_note(node.id));
    let labels = arrows.map(|arrow| (arrow.id.into(), arrow.label.as_str()));
    labels.chain(nodes.map(|node| (node.id.into(), node.body.as_str())))
}

struct Reader<'a, 's> {
    settings: &'s Settings,
    /// Those in scope, which hide variables of the same name.
    temporaries: Vec<&'a str>,
    found: Mentions<'a>,
}

impl Names for Reader<'_, '_> {
    fn variable(&self, name: &str) -> Option<(VariableId, Type)> {
        let declared = self.settings.variables.iter().find(|it| it.name.trim() == name);
        let temporary = self.temporaries.contains(&name).then_some(Type::Int);
        temporary.or(declared.map(|it| it.kind)).map(|kind| (VariableId::new(0), kind))
    }

    fn state(&self, _: &str) -> Option<VertexId> {
        Some(VertexId::ROOT)
    }
}

impl<'a> Reader<'a, '_> {
    fn add(&mut self, symbol: Symbol, written: &'a str) {
        self.found.symbols.push((symbol, written));
    }

    fn behaviour(&mut self, behaviour: &Behaviour<'a>) {
        for trigger in &behaviour.triggers {
            if let Trigger::Event(name) | Trigger::Ignore(name) | Trigger::Forbid(name) = trigger {
                self.add(Symbol::Event, name);
            }
        }
        if let Some(Guard::When(parts)) = &behaviour.guard {
            parts.iter().for_each(|part| self.condition(part));
        }
        self.block(&behaviour.actions);
    }

    fn condition(&mut self, condition: &Condition<'a>) {
        for atom in condition.atoms() {
            let parsed = self.parse(atom);
            let checked = parsed.as_ref().map(|it| expression::check(it, self));
            if matches!(checked, None | Some(Err(Unfit::Unknown(_)))) {
                self.hook(Symbol::Condition, atom);
            }
            parsed.iter().for_each(|it| self.expression(it));
        }
    }

    fn block(&mut self, actions: &[Action<'a>]) {
        let outer = self.temporaries.len();
        for action in actions {
            match action {
                Action::Simple(text) => self.statement(text),
                Action::If { condition, then, otherwise } => {
                    self.condition(condition);
                    self.block(then);
                    self.block(otherwise);
                }
            }
        }
        self.temporaries.truncate(outer);
    }

    fn statement(&mut self, text: &'a str) {
        let notation = self.settings.notation;
        let Some(assignment) = Assignment::parse(text).filter(|_| notation != Notation::Prose)
        else {
            if let Some((_, event)) = label::queued(text, self.settings) {
                self.add(Symbol::Event, event);
            }
            self.hook(Symbol::Action, text);
            if let Some(call @ Syntax::Call(..)) = self.parse(text) {
                self.expression(&call);
            }
            return;
        };
        let value = self.parse(assignment.value);
        let checked = value.as_ref().map(|it| expression::check(it, self));
        let is_known = assignment.declares || self.variable(assignment.variable).is_some();
        if !is_known || matches!(checked, None | Some(Err(Unfit::Unknown(_)))) {
            self.hook(Symbol::Action, text);
        }
        if !assignment.declares {
            self.expression(&Syntax::Name(assignment.variable));
        }
        value.iter().for_each(|it| self.expression(it));
        self.temporaries.extend(assignment.declares.then_some(assignment.variable));
    }

    fn hook(&mut self, symbol: Symbol, text: &'a str) {
        let call =
            label::literal_call(text).filter(|_| self.settings.notation == Notation::Standard);
        self.add(symbol, call.map_or(text, |(name, _)| name));
    }

    fn parse(&self, text: &'a str) -> Option<Syntax<'a>> {
        syntax::parse(text).filter(|_| self.settings.notation != Notation::Prose)
    }

    fn expression(&mut self, syntax: &Syntax<'a>) {
        for leaf in leaves(syntax) {
            match leaf {
                Syntax::Name(name) if self.temporaries.contains(&name) => {}
                Syntax::Name(name) if self.variable(name).is_some() => {
                    self.add(Symbol::Variable, name);
                }
                Syntax::In(path) => self.found.states.push(path.trim()),
                _ => {}
            }
        }
    }
}

/// The names, literals and `in(...)` of an expression, from left to right.
pub(crate) fn leaves<'a>(syntax: &Syntax<'a>) -> Vec<Syntax<'a>> {
    match syntax {
        Syntax::Call(_, parts) => parts.iter().flat_map(leaves).collect(),
        Syntax::Unary(_, inner) => leaves(inner),
        Syntax::Binary(_, parts) => parts.iter().flat_map(leaves).collect(),
        Syntax::Conditional(parts) => parts.iter().flat_map(leaves).collect(),
        leaf => vec![leaf.clone()],
    }
}
