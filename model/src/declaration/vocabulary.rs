//! The names that a document declares, for code that reads labels without building a chart.

use std::collections::HashMap;

use super::{Declaration, Form};
use crate::expression::syntax::{self, Phrases, Syntax};
use crate::mention::Symbol;
use crate::{Document, Notation, Settings, label};

/// A document's settings, with the declarations of all its machines.
pub struct Vocabulary<'a> {
    settings: &'a Settings,
    /// Those that parse.
    pub declarations: Vec<Declaration<'a>>,
    /// What can stand in an expression by its name alone.
    values: HashMap<&'a str, Symbol>,
    hooks: HashMap<String, Symbol>,
    /// The index of each event's declaration.
    events: HashMap<String, usize>,
    phrases: Phrases,
}

impl std::ops::Deref for Vocabulary<'_> {
    type Target = Settings;

    fn deref(&self) -> &Settings {
        self.settings
    }
}

impl<'a> Vocabulary<'a> {
    pub fn of(document: &'a Document) -> Self {
        let settings = document.settings();
        let lines = super::notes(document, None).flat_map(super::lines);
        let declarations: Vec<_> = lines.filter_map(|it| super::parse(it).ok()).collect();
        let variables = settings.variables.iter().map(|it| (it.name.trim(), Symbol::Variable));
        let mut values: HashMap<&str, Symbol> = variables.collect();
        let (mut hooks, mut events) = (HashMap::new(), HashMap::new());
        let mut phrases = Phrases::default();
        for (index, it) in declarations.iter().enumerate() {
            match &it.form {
                Form::Constant { .. } | Form::Variable { .. } => {
                    values.insert(it.name, it.symbol());
                }
                Form::Enum(names) => {
                    for name in names {
                        values.entry(name).or_insert(Symbol::EnumValue);
                        phrases.add(&format!("{}.{name}", it.name));
                    }
                }
                Form::Event(parameters) => {
                    values.extend(parameters.iter().map(|it| (it.name, Symbol::Parameter)));
                    events.insert(settings.notation.event_key(label::name_of(it.name)), index);
                }
                Form::Hook { .. } => {
                    phrases.add(&label::name_of(it.name));
                    hooks.insert(label::name_of(it.name), it.symbol());
                }
                Form::HostType => {}
            }
        }
        Self { settings, declarations, values, hooks, events, phrases }
    }

    /// What a name in an expression stands for.
    pub fn value(&self, name: &str) -> Option<Symbol> {
        self.values.get(name).copied()
    }

    /// Whether a declared hook is an action, or has a result.
    pub fn hook(&self, written: &str) -> Option<Symbol> {
        self.hooks.get(&label::name_of(written)).copied()
    }

    /// The declaration of the event that a trigger names, with or without its parameters.
    pub fn event(&self, trigger: &str) -> Option<&Declaration<'a>> {
        let key = self.notation.event_key(label::name_of(self.event_name(trigger)));
        self.events.get(&key).map(|&it| &self.declarations[it])
    }

    /// A trigger without the parameters that are written after a declared event.
    pub fn event_name<'t>(&self, trigger: &'t str) -> &'t str {
        let call = (!self.events.is_empty()).then(|| label::split_call(trigger)).flatten();
        let is_declared =
            |name: &&str| self.events.contains_key(&self.notation.event_key(label::name_of(name)));
        call.map(|it| it.0).filter(is_declared).unwrap_or(trigger)
    }

    /// `None` if the text does not have the form of an expression.
    pub fn expression<'t>(&self, text: &'t str) -> Option<Syntax<'t>> {
        syntax::parse_declared(text, &self.phrases).filter(|_| self.notation != Notation::Prose)
    }
}
