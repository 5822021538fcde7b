//! Decides what each name in a label is: an event, a value, a state or a hook.

use std::collections::{HashMap, HashSet};

use super::declared::Declared;
use crate::chart::{
    Argument, Call, Chart, DataType, Decision, EventId, Guard, Hook, HookId, HookRole, Signature,
    Variable, VariableId, VertexId,
};
use crate::expression::syntax::{self, Syntax};
use crate::expression::{self, Expression, Names, Typed, Unfit, Value};
use crate::label::{self, Condition, Logic, Phase, Trigger};
use crate::{
    Diagnostic, Document, Element, Notation, Settings, Stepping, codes, fold_space, limits,
};

pub(super) struct Resolver<'a> {
    pub(super) chart: Chart,
    /// The one whose label is being resolved.
    pub(super) element: Option<Element>,
    pub(super) document: &'a Document,
    pub(super) settings: &'a Settings,
    pub(super) declared: Declared,
    /// The parameters in scope.
    pub(super) parameters: Vec<VariableId>,
    /// The temporaries in scope, innermost last.
    pub(super) temporaries: Vec<VariableId>,
    /// Temporaries that start with an int and are later given a float.
    pub(super) widened: HashSet<VariableId>,
    hooks: HashMap<Hook, HookId>,
    states: HashMap<String, Vec<VertexId>>,
}

impl Names for Resolver<'_> {
    fn value(&self, name: &str, wanted: Option<DataType>) -> Option<Result<Typed, Unfit>> {
        let in_scope = self.parameters.iter().chain(&self.temporaries);
        match in_scope.copied().rfind(|&it| self.chart[it].name == name) {
            Some(id) => Some(Ok((Expression::Variable(id), self.chart.type_of(id)))),
            None => self.declared.value(&self.chart, name, wanted),
        }
    }

    fn state(&self, path: &str) -> Option<VertexId> {
        let path = fold_space(path);
        let named = self.states.get(&path).or_else(|| self.states.get(path.rsplit('/').next()?))?;
        let is_exact = |id: &&VertexId| self.chart.path(**id) == path;
        named
            .iter()
            .find(is_exact)
            .or_else(|| named.iter().find(|&&id| self.chart.path_ends_with(id, &path)))
            .copied()
    }

    fn hook(&self, name: &str) -> Option<(HookId, &Signature)> {
        let id = self.declared.hook(name)?;
        Some((id, self.chart[id].signature.as_ref()?))
    }
}

impl<'a> Resolver<'a> {
    pub(super) fn new(chart: Chart, document: &'a Document) -> Self {
        let settings = document.settings();
        let mut states: HashMap<_, Vec<_>> = HashMap::new();
        for (id, vertex) in
            chart.vertices().filter(|(_, it)| it.kind.is_state() && !it.name.is_empty())
        {
            states.entry(vertex.name.clone()).or_default().push(id);
        }
        let (hooks, declared, widened, parameters, temporaries) = Default::default();
        let mut resolver = Self {
            chart,
            element: None,
            document,
            settings,
            declared,
            parameters,
            temporaries,
            widened,
            hooks,
            states,
        };
        let key = |name: &str| resolver.chart.event_key(fold_space(name));
        let groups: HashSet<String> = settings.event_groups.keys().map(|it| key(it)).collect();
        let events = settings.events.iter().filter(|it| !groups.contains(&key(it)));
        for name in events.map(|it| fold_space(it)).filter(|it| !it.is_empty()).collect::<Vec<_>>()
        {
            resolver.intern_event(name);
        }
        resolver.declare_all();
        resolver
    }

    /// `part` is the slice of the element's text that the problem is about.
    pub(super) fn report(&mut self, mut diagnostic: Diagnostic, part: &str) {
        let text = self.element.and_then(|it| self.document.text_of(it)).unwrap_or_default();
        diagnostic.place.element = self.element;
        self.chart.diagnostics.push(diagnostic.about(text, part));
    }

    /// All events are known before any action is read, since `raise` needs to know them.
    pub(super) fn declare_event_of(&mut self, trigger: Trigger<'_>) {
        match trigger {
            // `defer to the operator` may well be a description.
            Trigger::Decided(Decision::Defer, name)
                if name.contains(char::is_whitespace) && label::unquote(name).is_none() => {}
            Trigger::Event(name) | Trigger::Decided(_, name) => _ = self.event(name),
            Trigger::Tick | Trigger::Phase(Phase::During)
                if self.chart.stepping == Stepping::Events =>
            {
                _ = self.tick()
            }
            _ => {}
        }
    }

    pub(super) fn event(&mut self, written: &str) -> EventId {
        let listing = self.listing_parameters(written).map(|it| it.0);
        listing.unwrap_or_else(|| self.intern_event(label::name_of(written)))
    }

    /// The declared event in `sample(mv)`, and what stands between the parentheses.
    pub(super) fn listing_parameters<'t>(&self, text: &'t str) -> Option<(EventId, Vec<&'t str>)> {
        let (name, items) = self.chart.has_declarations.then(|| label::split_call(text))??;
        let event = self.chart.event_named(name).filter(|it| self.declared.events.contains(it))?;
        Some((event, items))
    }

    pub(super) fn tick(&mut self) -> EventId {
        let tick = self.event(self.settings.notation.tick_name());
        *self.chart.tick.insert(tick)
    }

    pub(super) fn intern_event(&mut self, name: String) -> EventId {
        let (key, events) = (self.chart.event_key(name.clone()), &mut self.chart.events);
        *self.chart.by_event_key.entry(key).or_insert_with(|| {
            events.push(name);
            EventId::new(events.len() - 1)
        })
    }

    pub(super) fn guard(&mut self, written: Option<&label::Guard<'_>>) -> Guard {
        match written {
            Some(label::Guard::When(parts)) => Guard {
                parts: parts.iter().map(|it| (fold_space(it.text), self.condition(it))).collect(),
                is_else: false,
            },
            other => Guard { parts: Vec::new(), is_else: other.is_some() },
        }
    }

    /// An expression where all of a condition is one, and else its boolean structure over hooks.
    pub(super) fn condition(&mut self, condition: &Condition<'_>) -> Expression {
        let checked = self.checked(condition.text, None);
        // A lone number or value of an enum is no test, and so names a hook.
        let is_number =
            matches!(checked, Some(Ok((Expression::Literal(Value::Int(_) | Value::Float(_)), _))));
        let checked =
            checked.filter(|_| !is_number).map(|it| expression::stored(it?, DataType::Bool));
        match (checked, &condition.logic) {
            (Some(Ok(expression)), _) => expression,
            (_, Logic::Not(inner)) => Expression::Not(Box::new(self.condition(inner))),
            (_, Logic::All(parts)) => {
                Expression::all(parts.iter().map(|it| self.condition(it)).collect())
            }
            (_, Logic::Any(parts)) => {
                Expression::Any(parts.iter().map(|it| self.condition(it)).collect())
            }
            (Some(Err(Unfit::Type(cause))), Logic::Atom) => {
                self.type_error(condition.text, &cause, DataType::Bool)
            }
            (_, Logic::Atom) => Expression::Hook(self.call(condition.text, HookRole::Condition)),
        }
    }

    pub(super) fn parse<'t>(&self, text: &'t str) -> Option<Syntax<'t>> {
        syntax::parse_declared(text, &self.declared.phrases)
    }

    /// `None` if the text is not even the shape of an expression.
    pub(super) fn checked(
        &self,
        text: &str,
        wanted: Option<DataType>,
    ) -> Option<Result<Typed, Unfit>> {
        if self.settings.notation == Notation::Prose {
            return None;
        }
        let Some(syntax) = self.parse(text) else {
            let limit = limits::EXPRESSION_DEPTH;
            let cause = || format!("the expression is deeper than the limit of {limit} operations");
            return syntax::is_too_deep(text).then(|| Err(Unfit::Type(cause())));
        };
        Some(expression::check(&syntax, wanted, self))
    }

    pub(super) fn type_error(&mut self, text: &str, cause: &str, kind: DataType) -> Expression {
        self.report(
            Diagnostic::error(codes::TYPE_ERROR, format!("in `{}`, {cause}", fold_space(text))),
            text,
        );
        Expression::Invalid(kind)
    }

    pub(super) fn add_variable(
        &mut self,
        name: &str,
        kind: DataType,
        initial: Option<Value>,
    ) -> VariableId {
        self.chart.variable_types.push(kind);
        self.chart.variables.push(Variable {
            name: name.to_owned(),
            initial: initial.unwrap_or(kind.zero()),
            is_temporary: initial.is_none(),
        });
        VariableId::new(self.chart.variables.len() - 1)
    }

    pub(super) fn forget_variables_from(&mut self, index: usize) {
        self.chart.variables.truncate(index);
        self.chart.variable_types.truncate(index);
    }

    /// A use of a hook that is not declared.
    pub(super) fn call(&mut self, written: &str, role: HookRole) -> Call {
        let text = label::name_of(written);
        if self.chart.rules.all_behaviours && label::mentions_consume_event(written) {
            let message = format!(
                "`{text}` is a hook, and does not decide where the event goes: in a line of a \
                 state's body, write `{0} = CONDITION;`, alone or inside an `if`",
                label::CONSUME_EVENT
            );
            self.report(Diagnostic::warning(codes::UNSUPPORTED, message), written);
        }
        let literal_call =
            label::literal_call(written).filter(|_| self.settings.notation == Notation::Standard);
        let (name, arguments) = literal_call
            .map_or_else(|| (text.clone(), Vec::new()), |(name, it)| (label::name_of(name), it));
        let kind = |argument: &Argument| {
            if let Argument::Value(value) = argument { Some(value.kind()) } else { None }
        };
        let parameters = arguments.iter().map(kind).collect();
        let hook = Hook { name, role, parameters, signature: None };
        let hooks = &mut self.chart.hooks;
        let hook = *self.hooks.entry(hook).or_insert_with_key(|hook| {
            hooks.push(hook.clone());
            HookId::new(hooks.len() - 1)
        });
        Call { hook, arguments, text, code: label::unquote(written).unwrap_or(written).to_owned() }
    }
}

/// The machine before it starts, in which initial values are worked out.
impl expression::World for Chart {
    fn variable(&self, id: VariableId) -> Value {
        self[id].initial
    }

    fn holds(&self, _: &Call) -> bool {
        false
    }

    fn is_active(&self, _: VertexId) -> bool {
        false
    }
}
