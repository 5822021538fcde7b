//! Makes parameters of the fields of `_event.data` and of `<param>`, if all of them are numbers.
//!
//! A machine with parameters has no other event data, so a file in which any hook needs that keeps
//! them all as hooks.

use indexmap::{IndexMap, IndexSet};

use super::ecmascript::{Scope, parameter_name};
use super::events::Sending;
use super::{EVENT_DATA, Reader};
use crate::xml::Element;

/// By event, as a label names it: the fields of its data.
pub(super) type Parameters<'a> = IndexMap<String, IndexSet<&'a str>>;

/// Each `_event.data.NAME` in some code, and whether an operator stands beside it.
fn fields(code: &str) -> impl Iterator<Item = (&str, bool)> {
    code.match_indices(EVENT_DATA).map(|(start, _)| {
        let name = &code[start + EVENT_DATA.len()..];
        let rest = name.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
        let is_operator = |it| "<>=+-*/%".contains(it);
        let is_operand = code[..start].trim_end().ends_with(is_operator)
            || rest.trim_start().trim_start_matches('!').starts_with(is_operator);
        (&code[start..code.len() - rest.len()], is_operand)
    })
}

/// The code of an element and those inside it, each with whether it is a condition.
fn code_in(element: Element<'_>) -> impl Iterator<Item = (&str, bool)> {
    let all = std::iter::once(element).chain(element.descendants()).filter(|it| it.name() != "log");
    all.flat_map(|it| ["cond", "expr"].map(|name| Some((it.attribute(name)?, name == "cond"))))
        .flatten()
}

/// The name and the code of each `<param>`.
pub(super) fn values(send: Element<'_>) -> impl Iterator<Item = (&str, &str)> {
    send.children_named("param").map(|it| {
        let code = it.attribute("expr").or(it.attribute("location"));
        (it.attribute("name").unwrap_or_default(), code.unwrap_or_default())
    })
}

impl<'a> Reader<'a> {
    fn transitions_with_events(&self) -> impl Iterator<Item = (usize, Element<'a>)> {
        let all = self.states.iter().map(|it| it.element.children_named("transition")).enumerate();
        let all = all.flat_map(|(state, own)| own.map(move |it| (state, it)));
        all.filter(|it| it.1.attribute("event").is_some())
    }

    /// The fields that may be numbers, as variables of the scope. Empty if any is read where
    /// no parameter can be, or is only ever tested for its truth.
    pub(super) fn fields_in_scope(&self) -> Scope<'a> {
        let code = self.transitions_with_events().flat_map(|it| code_in(it.1));
        let uses: Vec<_> = code
            .flat_map(|(code, is_test)| fields(code).map(move |it| (it.0, it.1 || !is_test)))
            .collect();
        let anywhere: usize =
            code_in(self.root).map(|it| it.0.matches("_event.data").count()).sum();
        let numbers: Scope<'a> =
            uses.iter().filter(|it| it.1).map(|it| (it.0, harelkit_model::Type::Float)).collect();
        let are_all = anywhere == uses.len() && uses.iter().all(|it| numbers.contains_key(it.0));
        if are_all { numbers } else { Scope::new() }
    }

    pub(super) fn declare_parameters(&mut self) {
        let mut parameters = Parameters::new();
        for (state, transition) in self.transitions_with_events() {
            let used =
                code_in(transition).flat_map(|it| fields(it.0)).map(|it| &it.0[EVENT_DATA.len()..]);
            let used: Vec<&str> = used.collect();
            for trigger in
                self.events.triggers(transition, state).into_iter().filter(|_| !used.is_empty())
            {
                parameters.entry(trigger).or_default().extend(&used);
            }
        }
        for send in self.root.descendants().filter(|it| self.tag(*it) == "send") {
            let trigger = Sending::with_data(send).map(|it| self.events.trigger(&it));
            if let Some(own) = trigger.and_then(|it| parameters.get_mut(&it)) {
                own.extend(values(send).map(|it| it.0));
            }
        }
        for (event, fields) in &parameters {
            let typed = |field: &&str| format!("{}: float", parameter_name(field, &self.scope));
            let list = fields.iter().map(typed).collect::<Vec<_>>().join(", ");
            self.parts.declare(&format!("event {event}({list})"), self.line(self.root));
        }
        self.parameters = parameters;
    }

    /// The action for a `<send>` that gives each parameter of its event.
    pub(super) fn queue_with_values(&mut self, send: Element<'a>) -> Option<String> {
        let sending = Sending::with_data(send).filter(|it| it.delay == 0)?;
        let fields = self.parameters.get(&self.events.trigger(&sending))?.clone();
        let value = |field| {
            let code = values(send).find(|it| it.0 == field)?.1;
            self.expression(send, code)
                .filter(|it| it.1 != harelkit_model::Type::Bool)
                .map(|it| it.0)
        };
        let values = fields.into_iter().map(value).collect::<Option<Vec<_>>>()?;
        Some(format!("{}({})", self.queue(&sending), values.join(", ")))
    }

    /// Whether no hook is left that needs an event's data, and no event is sent without its values.
    pub(super) fn has_only_parameters(&self) -> bool {
        let hooks = self.original.conditions.values().chain(self.original.actions.values());
        let needs_data = |code: &&String| code.contains("_event.data") && !code.starts_with("<log");
        let lacks_values = |send: Element<'_>| {
            let own = Sending::with_data(send)
                .and_then(|it| Some((self.parameters.get(&self.events.trigger(&it))?, it)));
            own.is_some_and(|(fields, it)| {
                let is_hook =
                    self.original.actions.values().any(|it| *it == self.text[send.span()]);
                it.delay > 0 || is_hook || values(send).count() != fields.len()
            })
        };
        let mut sends =
            self.root.descendants().filter(|it| matches!(self.tag(*it), "send" | "raise"));
        hooks.filter(needs_data).count() == 0 && !sends.any(lacks_values)
    }
}
