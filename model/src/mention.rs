//! Finds the names in a label or a body, each as a slice of that text.

use crate::declaration::{Declaration, Form, Vocabulary};
use crate::expression::syntax::Syntax;
use crate::expression::{is_builtin_constant, is_function};
use crate::label::{
    self, Action, Assignment, Behaviour, BodyLine, Condition, Delay, Guard, Length,
};
use crate::{Document, Element, NodeKind, Notation};

/// What a name in a label stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Event,
    /// Also a declared hook with a result of any type.
    Condition,
    Action,
    Variable,
    Constant,
    /// An enum, or a type of the host's.
    Type,
    EnumValue,
    /// Of all events that have one of its name.
    Parameter,
}

impl Symbol {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Event => "event",
            Self::Condition => "condition",
            Self::Action => "action",
            Self::Variable => "variable",
            Self::Constant => "constant",
            Self::Type => "type",
            Self::EnumValue => "value",
            Self::Parameter => "parameter",
        }
    }

    /// Whether its name is one word, as opposed to any text.
    pub fn is_identifier(self) -> bool {
        !matches!(self, Self::Event | Self::Condition | Self::Action)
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
    /// The names in a declaration, its own among them.
    pub fn of_declaration(declaration: &Declaration<'a>, vocabulary: &Vocabulary<'_>) -> Self {
        let mut reader = Reader { vocabulary, temporaries: Vec::new(), found: Self::default() };
        reader.add(declaration.symbol(), declaration.name);
        for parameter in declaration.parameters() {
            if declaration.symbol() == Symbol::Event {
                reader.add(Symbol::Parameter, parameter.name);
            }
            reader.add(Symbol::Type, parameter.kind);
        }
        match declaration.form {
            Form::Constant { kind, value } | Form::Variable { kind, initial: value } => {
                reader.add(Symbol::Type, kind);
                reader.value(value);
            }
            Form::Hook { result, .. } if !result.is_empty() => reader.add(Symbol::Type, result),
            Form::Enum(ref values) => {
                values.iter().for_each(|it| reader.add(Symbol::EnumValue, it))
            }
            _ => {}
        }
        reader.found
    }

    pub fn of(text: &'a str, kind: TextKind, vocabulary: &Vocabulary<'_>) -> Self {
        let mut reader = Reader { vocabulary, temporaries: Vec::new(), found: Self::default() };
        match kind {
            TextKind::Label => match label::parse_arrow(text, vocabulary.notation) {
                Ok(behaviours) => behaviours.iter().for_each(|it| reader.behaviour(it)),
                Err(_) => reader.add(Symbol::Event, text.trim()),
            },
            TextKind::Body => {
                for line in label::parse_body(text, vocabulary.notation) {
                    match line {
                        BodyLine::Behaviour(behaviour) => reader.behaviour(&behaviour),
                        BodyLine::Description(text) => {
                            let activity = label::ActivityLine::parse(text);
                            label::scoped_events(text)
                                .into_iter()
                                .flatten()
                                .chain(activity.iter().flat_map(label::ActivityLine::events))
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
    vocabulary: &'s Vocabulary<'s>,
    /// Those in scope, which hide variables of the same name.
    temporaries: Vec<&'a str>,
    found: Mentions<'a>,
}

impl<'a> Reader<'a, '_> {
    fn add(&mut self, symbol: Symbol, written: &'a str) {
        self.found.symbols.push((symbol, written));
    }

    fn behaviour(&mut self, behaviour: &Behaviour<'a>) {
        behaviour.triggers.iter().filter_map(|it| it.event()).for_each(|it| self.trigger(it));
        if let Some(Guard::When(parts)) = &behaviour.guard {
            parts.iter().for_each(|part| self.condition(part));
        }
        self.block(&behaviour.actions);
    }

    fn trigger(&mut self, text: &'a str) {
        if let Some(Delay { length: Length::Computed(count, _), .. }) = Delay::parse(text)
            && self.vocabulary.notation == Notation::Standard
            && self.value(count)
        {
            return;
        }
        let name = self.vocabulary.event_name(text);
        self.add(Symbol::Event, name);
        for item in label::split_call(text).filter(|_| name != text).into_iter().flat_map(|it| it.1)
        {
            match item.split_once(':') {
                Some((name, kind)) => {
                    self.add(Symbol::Parameter, name.trim());
                    self.add(Symbol::Type, kind.trim());
                }
                None => _ = self.value(item),
            }
        }
    }

    fn condition(&mut self, condition: &Condition<'a>) {
        for atom in condition.atoms() {
            self.value_or_hook(atom, Symbol::Condition);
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
        let vocabulary = self.vocabulary;
        let (name, items) = label::split_call(text).unwrap_or((text, Vec::new()));
        if let Some(symbol) = vocabulary.hook(name) {
            self.add(symbol, name);
            return items.into_iter().for_each(|it| _ = self.value(it));
        }
        let assignment = Assignment::parse(text).filter(|_| vocabulary.notation != Notation::Prose);
        let Some(assignment) = assignment else {
            let queued = label::queued(text, vocabulary);
            queued.inspect(|it| self.add(Symbol::Event, vocabulary.event_name(it.1)));
            self.hook(Symbol::Action, text);
            return items.into_iter().for_each(|it| _ = self.value(it));
        };
        let first = self.found.symbols.len();
        let is_known = assignment.declares || self.expression(&Syntax::Name(assignment.variable));
        if !(self.value(assignment.value) && is_known) {
            self.found.symbols.insert(first, (Symbol::Action, text));
        }
        self.temporaries.extend(assignment.declares.then_some(assignment.variable));
    }

    fn value_or_hook(&mut self, text: &'a str, symbol: Symbol) {
        let first = self.found.symbols.len();
        if !self.value(text) {
            self.hook(symbol, text);
            self.found.symbols[first..].rotate_right(1);
        }
    }

    fn hook(&mut self, symbol: Symbol, text: &'a str) {
        let call =
            label::literal_call(text).filter(|_| self.vocabulary.notation == Notation::Standard);
        self.add(symbol, call.map_or(text, |(name, _)| name));
    }

    /// Notes the declared names in a text. True if it is an expression that has no others.
    fn value(&mut self, text: &'a str) -> bool {
        self.vocabulary.expression(text).is_some_and(|it| self.expression(&it))
    }

    fn expression(&mut self, syntax: &Syntax<'a>) -> bool {
        let (name, parts) = match syntax {
            Syntax::Literal(..) => return true,
            Syntax::In(path) => {
                self.found.states.push(path.trim());
                return true;
            }
            Syntax::Name(name) => return self.name(name),
            Syntax::Call(name, parts) => (Some(*name), &parts[..]),
            Syntax::Unary(_, inner) => (None, std::slice::from_ref(&**inner)),
            Syntax::Binary(_, parts) => (None, &parts[..]),
            Syntax::Conditional(parts) => (None, &parts[..]),
        };
        let hook = name.and_then(|it| Some((self.vocabulary.hook(it)?, it)));
        self.found.symbols.extend(hook);
        let is_known = hook.is_some() || name.is_none_or(is_function);
        parts.iter().filter(|it| !self.expression(it)).count() == 0 && is_known
    }

    fn name(&mut self, name: &'a str) -> bool {
        if self.temporaries.contains(&name) {
            return true;
        }
        let symbol = self.vocabulary.value(name).or_else(|| self.vocabulary.hook(name));
        match (symbol, name.split_once('.')) {
            (Some(symbol), _) => self.add(symbol, name),
            (None, Some((kind, value))) => {
                self.found.symbols.extend([(Symbol::Type, kind), (Symbol::EnumValue, value)]);
            }
            (None, None) => return is_builtin_constant(name),
        }
        true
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
