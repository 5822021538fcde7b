//! Decides what each name in a label is: an event, a variable, a state or a hook.

use std::collections::{HashMap, HashSet};

use crate::chart::{
    Argument, Call, Chart, Effect, EventId, Guard, Hook, HookId, HookRole, Variable, VariableId,
    VertexId,
};
use crate::expression::syntax::{self, Syntax};
use crate::expression::{self, Expression, Names, Unfit, Value};
use crate::label::{self, Action, Assignment, Condition, Logic, Phase, Trigger};
use crate::{
    Diagnostic, Document, Element, Notation, Part, Settings, Stepping, Type, codes, fold_space,
    limits,
};

pub(super) struct Resolver<'a> {
    pub(super) chart: Chart,
    /// The one whose label is being resolved.
    pub(super) element: Option<Element>,
    document: &'a Document,
    settings: &'a Settings,
    hooks: HashMap<Hook, HookId>,
    declared: HashMap<String, VariableId>,
    /// The temporaries in scope, innermost last.
    temporaries: Vec<VariableId>,
    /// Temporaries that start with an int and are later given a float.
    widened: HashSet<VariableId>,
    states: HashMap<String, Vec<VertexId>>,
}

impl Names for Resolver<'_> {
    fn variable(&self, name: &str) -> Option<(VariableId, Type)> {
        let temporary = self.temporaries.iter().rfind(|&&it| self.chart[it].name == name);
        temporary.or(self.declared.get(name)).map(|&id| (id, self.chart[id].kind()))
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
        let (hooks, declared, widened) = Default::default();
        let mut resolver = Self {
            chart,
            element: None,
            document,
            settings,
            hooks,
            declared,
            temporaries: Vec::new(),
            widened,
            states,
        };
        let key = |name: &str| resolver.chart.event_key(fold_space(name));
        let groups: HashSet<String> = settings.event_groups.keys().map(|it| key(it)).collect();
        let events = settings.events.iter().filter(|it| !groups.contains(&key(it)));
        for name in events.map(|it| fold_space(it)).filter(|it| !it.is_empty()).collect::<Vec<_>>()
        {
            resolver.intern_event(name);
        }
        settings.variables.iter().enumerate().for_each(|(index, it)| resolver.declare(index, it));
        resolver
    }

    /// `part` is the slice of the element's text that the problem is about.
    fn report(&mut self, mut diagnostic: Diagnostic, part: &str) {
        let text = self.element.and_then(|it| self.document.text_of(it)).unwrap_or_default();
        diagnostic.place.element = self.element;
        self.chart.diagnostics.push(diagnostic.about(text, part));
    }

    fn report_variable(&mut self, index: usize, message: String) {
        let mut error = Diagnostic::error(codes::VARIABLE_DECLARATION, message);
        error.part = Some(Box::new(Part::Variable(index)));
        self.chart.diagnostics.push(error);
    }

    fn declare(&mut self, index: usize, variable: &crate::Variable) {
        let name = variable.name.trim();
        if syntax::parse(name) != Some(Syntax::Name(name)) || self.declared.contains_key(name) {
            let message = format!(
                "the variable `{name}` needs a name of its own, of letters, digits and `_`"
            );
            return self.report_variable(index, message);
        }
        let initial = self.initial_value(variable).unwrap_or_else(|cause| {
            let message = format!("`{name}` cannot start as `{}`: {cause}", variable.initial);
            self.report_variable(index, message);
            Value::zero(variable.kind)
        });
        self.declared.insert(name.to_owned(), VariableId::new(self.chart.variables.len()));
        self.chart.variables.push(Variable { name: name.to_owned(), initial, is_temporary: false });
    }

    fn initial_value(&self, variable: &crate::Variable) -> Result<Value, String> {
        if variable.initial.trim().is_empty() {
            return Ok(Value::zero(variable.kind));
        }
        let syntax = syntax::parse(&variable.initial).ok_or("it is no expression")?;
        match expression::check(&syntax, self).and_then(|it| expression::convert(it, variable.kind))
        {
            Ok(value) => finite(value).evaluate(&self.chart).map_err(|fault| fault.to_string()),
            Err(Unfit::Unknown(name)) => Err(format!("`{name}` is not declared before it")),
            Err(Unfit::Type(cause)) => Err(cause),
        }
    }

    /// All events are known before any action is read, since `raise` needs to know them.
    pub(super) fn declare_events(&mut self, triggers: &[Trigger<'_>]) {
        for trigger in triggers {
            match trigger {
                Trigger::Event(name) | Trigger::Ignore(name) | Trigger::Forbid(name) => {
                    self.event(name);
                }
                Trigger::Tick | Trigger::Phase(Phase::During)
                    if self.chart.stepping == Stepping::Events =>
                {
                    _ = self.tick()
                }
                _ => {}
            }
        }
    }

    pub(super) fn event(&mut self, written: &str) -> EventId {
        self.intern_event(label::name_of(written))
    }

    pub(super) fn tick(&mut self) -> EventId {
        let tick = self.event(self.settings.notation.tick_name());
        *self.chart.tick.insert(tick)
    }

    fn intern_event(&mut self, name: String) -> EventId {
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
    fn condition(&mut self, condition: &Condition<'_>) -> Expression {
        let checked = self.checked(condition.text);
        let is_number =
            matches!(checked, Some(Ok((Expression::Literal(Value::Int(_) | Value::Float(_)), _))));
        let checked = checked.filter(|_| !is_number).map(|it| expression::convert(it?, Type::Bool));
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
                self.type_error(condition.text, &cause, Type::Bool)
            }
            (_, Logic::Atom) => Expression::Hook(self.call(condition.text, HookRole::Condition)),
        }
    }

    /// `None` if the text is not even the shape of an expression.
    fn checked(&self, text: &str) -> Option<Result<(Expression, Type), Unfit>> {
        if self.settings.notation == Notation::Prose {
            return None;
        }
        let Some(syntax) = syntax::parse(text) else {
            let limit = limits::EXPRESSION_DEPTH;
            let cause = || format!("the expression is deeper than the limit of {limit} operations");
            return syntax::is_too_deep(text).then(|| Err(Unfit::Type(cause())));
        };
        Some(expression::check(&syntax, self))
    }

    fn type_error(&mut self, text: &str, cause: &str, kind: Type) -> Expression {
        self.report(
            Diagnostic::error(codes::TYPE_ERROR, format!("in `{}`, {cause}", fold_space(text))),
            text,
        );
        Expression::Invalid(kind)
    }

    /// Reads the actions again for as long as that finds another temporary to be a float.
    pub(super) fn actions(&mut self, actions: &[Action<'_>]) -> Vec<Effect> {
        let (variables, diagnostics) = (self.chart.variables.len(), self.chart.diagnostics.len());
        loop {
            let widened = self.widened.len();
            let statements = self.block(actions);
            if self.widened.len() == widened {
                return statements;
            }
            self.chart.variables.truncate(variables);
            self.chart.diagnostics.truncate(diagnostics);
        }
    }

    fn block(&mut self, actions: &[Action<'_>]) -> Vec<Effect> {
        let outer = self.temporaries.len();
        let mut statements = Vec::new();
        for action in actions {
            match action {
                Action::If { condition, then, otherwise } => {
                    statements.push(Effect::If(
                        self.condition(condition),
                        self.block(then),
                        self.block(otherwise),
                    ));
                }
                Action::Simple(text) => match (self.queued(text), Assignment::parse(text)) {
                    (Some(queued), _) => statements.push(queued),
                    (_, Some(assignment))
                        if self.assign(text, &assignment, &mut statements).is_some() => {}
                    _ => statements.push(Effect::Call(self.call(text, HookRole::Action))),
                },
            }
        }
        self.temporaries.truncate(outer);
        statements
    }

    /// `raise the barrier` is a hook, unless there is an event of that name.
    fn queued(&self, text: &str) -> Option<Effect> {
        let (queue, event) = label::queued(text, self.settings)?;
        let event =
            self.chart.event_named(event).filter(|_| self.chart.stepping == Stepping::Events)?;
        Some(if queue == label::Queue::Sent { Effect::Send(event) } else { Effect::Raise(event) })
    }

    /// `None` if it uses a name that is not declared, which makes it a hook.
    fn assign(
        &mut self,
        text: &str,
        assignment: &Assignment<'_>,
        statements: &mut Vec<Effect>,
    ) -> Option<()> {
        let known = self.variable(assignment.variable).filter(|_| !assignment.declares);
        if known.is_none() && !assignment.declares {
            return None;
        }
        if let Some((id, _)) = known.filter(|_| assignment.variable == label::CONSUME_EVENT)
            && self.chart[id].is_temporary
        {
            // Its value may be a condition of the host's, which an expression cannot hold.
            let value = assignment.whole_value();
            let condition = label::parse_condition(&value, self.settings.notation).ok()?;
            let value = self.condition(&condition);
            statements.push(Effect::Assign(id, value));
            return Some(());
        }
        let checked = self.checked(&assignment.whole_value())?;
        if let Err(Unfit::Unknown(name)) = &checked {
            let message = format!(
                "`{name}` is not declared, so `{}` is a hook and no assignment",
                fold_space(text)
            );
            self.report(Diagnostic::warning(codes::UNDECLARED_NAME, message), text);
            return None;
        }
        let found = checked.as_ref().map_or(Type::Int, |it| it.1);
        let (id, kind) = known.unwrap_or_else(|| self.add_temporary(assignment.variable, found));
        if self.chart[id].is_temporary && (kind, found) == (Type::Int, Type::Float) {
            self.widened.insert(id);
        }
        let value = match checked.and_then(|it| expression::convert(it, kind)) {
            Ok(value) => finite(value),
            Err(Unfit::Type(cause) | Unfit::Unknown(cause)) => self.type_error(text, &cause, kind),
        };
        if assignment.declares && value.can_fail() {
            statements.push(Effect::Assign(id, Expression::Literal(Value::zero(kind))));
        }
        statements.push(Effect::Assign(id, value));
        Some(())
    }

    pub(super) fn drop_temporary(&mut self) {
        self.temporaries.pop();
    }

    pub(super) fn add_temporary(&mut self, name: &str, kind: Type) -> (VariableId, Type) {
        let id = VariableId::new(self.chart.variables.len());
        let kind = if self.widened.contains(&id) { Type::Float } else { kind };
        self.chart.variables.push(Variable {
            name: name.to_owned(),
            initial: Value::zero(kind),
            is_temporary: true,
        });
        self.temporaries.push(id);
        (id, kind)
    }

    fn call(&mut self, written: &str, role: HookRole) -> Call {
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
        let hook = Hook { name, role, parameters: arguments.iter().map(kind).collect() };
        let hooks = &mut self.chart.hooks;
        let hook = *self.hooks.entry(hook).or_insert_with_key(|hook| {
            hooks.push(hook.clone());
            HookId::new(hooks.len() - 1)
        });
        Call { hook, arguments, text, code: label::unquote(written).unwrap_or(written).to_owned() }
    }
}

/// Variables only ever hold finite floats.
fn finite(value: Expression) -> Expression {
    use expression::Operation::{
        Divide, Finite, FloatAdd, FloatModulo, FloatMultiply, FloatSubtract, Math,
    };
    match value {
        Expression::Apply(
            FloatAdd | FloatSubtract | FloatMultiply | Divide | FloatModulo | Math(_),
            _,
        )
        | Expression::Conditional(Type::Float, _) => Expression::Apply(Finite, vec![value]),
        other => other,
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
