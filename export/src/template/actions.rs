//! Guards and actions for templates. They are read from the labels, since the chart has folded
//! their constants and turned their operators into primitives.

use std::collections::{HashMap, HashSet};
use std::f64::consts::{E, PI, TAU};
use std::sync::Arc;

use harelkit_model::chart::Argument;
use harelkit_model::expression::is_function;
use harelkit_model::expression::syntax::{self, Syntax};
use harelkit_model::label::{self, Action, Assignment, Behaviour, Condition, Guard, Logic, Phase};
use harelkit_model::{Notation, Stepping, Type};
use minijinja::{Value, context};

use super::term::Term;
use super::{Subject, names};

/// Something that a state does at one moment of its life: a hook, or a block of operations.
pub(super) struct StateAction {
    pub(super) phase: Phase,
    pub(super) is_hook: bool,
    pub(super) value: Value,
}

pub(super) struct Reader<'a> {
    subject: &'a Subject<'a>,
    variables: HashMap<&'a str, Type>,
    temporaries: Vec<String>,
    /// The identifier of each, by its name.
    hooks: HashMap<&'a str, String>,
    /// The identifier of each event of the chart.
    events: &'a [String],
}

impl<'a> Reader<'a> {
    pub(super) fn new(subject: &'a Subject<'a>, events: &'a [String]) -> Self {
        let settings = subject.document.settings();
        let mut seen = HashSet::new();
        let written = subject.chart.hooks().map(|(_, hook)| hook.name.as_str());
        let written: Vec<&str> = written.filter(|name| seen.insert(*name)).collect();
        let bound = settings.bindings.iter().filter(|it| !it.identifier.is_empty());
        let bound: HashMap<&str, &str> = bound.map(|it| (&*it.hook, &*it.identifier)).collect();
        let wanted: Vec<&str> = written.iter().map(|it| *bound.get(it).unwrap_or(it)).collect();
        Self {
            subject,
            variables: settings.variables.iter().map(|it| (it.name.as_str(), it.kind)).collect(),
            temporaries: Vec::new(),
            hooks: written.into_iter().zip(names::distinct(&wanted)).collect(),
            events,
        }
    }

    fn notation(&self) -> Notation {
        self.subject.document.settings().notation
    }

    pub(super) fn hook_identifier(&self, name: &str) -> String {
        self.hooks.get(name).cloned().unwrap_or_else(|| names::identifier(name))
    }

    /// `None` if the text is no expression over declared names.
    pub(super) fn expression(&self, text: &str) -> Option<Term> {
        self.term(&syntax::parse(text).filter(|_| self.notation() != Notation::Prose)?)
    }

    fn is_variable(&self, name: &str) -> bool {
        self.variables.contains_key(name) || self.temporaries.iter().any(|it| it == name)
    }

    fn variable(&self, name: &str) -> Term {
        Term::Name(name.to_owned(), self.variables.get(name).copied())
    }

    /// A method that gives a variable as an expression, so that a style can write it.
    pub(super) fn name_method(&self, name: &str) -> Value {
        let term = Value::from_object(self.variable(name));
        Value::from_function(move || term.clone())
    }

    fn term(&self, syntax: &Syntax<'_>) -> Option<Term> {
        Some(match syntax {
            Syntax::Literal(value, _) => Term::Literal(*value),
            Syntax::Name(name) if self.is_variable(name) => self.variable(name),
            Syntax::Name("pi") => Term::Constant("pi", PI),
            Syntax::Name("tau") => Term::Constant("tau", TAU),
            Syntax::Name("E") => Term::Constant("E", E),
            Syntax::In(state) => Term::In(names::identifier(state)),
            Syntax::Call(name, arguments) if is_function(name) => {
                let arguments = arguments.iter().map(|it| self.term(it).map(Arc::new));
                Term::Function((*name).to_owned(), arguments.collect::<Option<_>>()?)
            }
            Syntax::Name(_) | Syntax::Call(..) => return None,
            Syntax::Unary(operator, inner) => Term::unary(operator, self.term(inner)?),
            Syntax::Binary(operator, sides) => {
                Term::binary(operator, self.term(&sides[0])?, self.term(&sides[1])?)
            }
            Syntax::Conditional(parts) => {
                let [test, then, otherwise] = &**parts;
                Term::conditional([self.term(test)?, self.term(then)?, self.term(otherwise)?])
            }
        })
    }

    pub(super) fn guard(&self, behaviour: &Behaviour<'_>) -> Option<Value> {
        match behaviour.guard.as_ref()? {
            Guard::When(parts) => self.joined("&&", parts).map(Value::from_object),
            Guard::Else => None,
        }
    }

    fn joined(&self, operator: &'static str, parts: &[Condition<'_>]) -> Option<Term> {
        let terms = parts.iter().map(|it| self.condition(it));
        terms.reduce(|left, right| Term::binary(operator, left, right))
    }

    fn condition(&self, condition: &Condition<'_>) -> Term {
        let structure = || match &condition.logic {
            Logic::Not(inner) => Some(Term::unary("!", self.condition(inner))),
            Logic::All(parts) => self.joined("&&", parts),
            Logic::Any(parts) => self.joined("||", parts),
            Logic::Atom => None,
        };
        self.expression(condition.text).or_else(structure).unwrap_or_else(|| {
            let (name, code) = self.call(condition.text);
            let is_code = self.subject.document.settings().labels_are_code;
            Term::Hook(name, if is_code { format!("({code})") } else { code })
        })
    }

    /// A hook's identifier, and the code that calls it.
    fn call(&self, written: &str) -> (String, String) {
        let call = label::literal_call(written).filter(|_| self.notation() == Notation::Standard);
        let (name, arguments) = call.unwrap_or((written, Vec::new()));
        let name = self.hook_identifier(&label::name_of(name));
        if self.subject.document.settings().labels_are_code {
            return (name, written.to_owned());
        }
        let argument = |argument: Argument| match argument {
            Argument::Value(value) => value.to_string(),
            Argument::Text(text) => serde_json::Value::from(text).to_string(),
        };
        let arguments: Vec<String> = arguments.into_iter().map(argument).collect();
        let code = format!("{name}({})", arguments.join(", "));
        (name, code)
    }

    pub(super) fn operations(&mut self, actions: &[Action<'_>]) -> Vec<Value> {
        let outer = self.temporaries.len();
        let operations = actions.iter().map(|it| self.operation(it)).collect();
        self.temporaries.truncate(outer);
        operations
    }

    fn operation(&mut self, action: &Action<'_>) -> Value {
        let Action::Simple(text) = action else {
            return context! { kind => "if", branches => self.branches(action) };
        };
        let chart = &self.subject.chart;
        let queued = label::queued(text, self.subject.document.settings());
        if let Some((queue, name)) = queued.filter(|_| chart.stepping() == Stepping::Events)
            && let Some(event) = chart.event_named(name)
        {
            let is_sent = queue == label::Queue::Sent;
            return context! { kind => "raise", event => self.events[event.index()], is_sent };
        }
        self.assignment(text).unwrap_or_else(|| {
            let (name, code) = self.call(text);
            context! { kind => "call", name, code, label => label::name_of(text) }
        })
    }

    fn assignment(&mut self, text: &str) -> Option<Value> {
        let assignment = Assignment::parse(text)?;
        let (var_name, declares) = (assignment.variable, assignment.declares);
        let value = self.expression(&assignment.whole_value());
        let expr = Value::from_object(value.filter(|_| declares || self.is_variable(var_name))?);
        if declares {
            self.temporaries.push(var_name.to_owned());
        }
        let var_name_to_ast_node = self.name_method(var_name);
        Some(context! { kind => "assign", var_name, expr, declares, var_name_to_ast_node })
    }

    /// An `else` that holds just another `if` goes on the same list.
    fn branches(&mut self, mut action: &Action<'_>) -> Vec<Value> {
        let mut branches = Vec::new();
        while let Action::If { condition, then, otherwise } = action {
            let condition = Value::from_object(self.condition(condition));
            branches.push(context! { condition, statements => self.operations(then) });
            match &otherwise[..] {
                [next @ Action::If { .. }] => action = next,
                [] => break,
                last => {
                    branches
                        .push(context! { condition => (), statements => self.operations(last) });
                    break;
                }
            }
        }
        branches
    }

    /// What one line of a state's body does in a phase.
    pub(super) fn state_actions(
        &mut self,
        behaviour: &Behaviour<'_>,
        phase: Phase,
    ) -> Vec<StateAction> {
        let mut operations = self.operations(&behaviour.actions);
        if let Some(condition) = self.guard(behaviour) {
            let branch = context! { condition, statements => operations };
            operations = vec![context! { kind => "if", branches => vec![branch] }];
        }
        let (stage, aspect) = stage_of(phase);
        let is_aspect = matches!(phase, Phase::BeforeDuring | Phase::AfterDuring);
        let action = |run: &[Value]| {
            let is_hook = run.iter().any(is_call);
            let of_hook =
                |key| run.first().filter(|_| is_hook).and_then(|it| it.get_attr(key).ok());
            let value = context! {
                stage, aspect, is_aspect,
                is_abstract => is_hook,
                is_ref => false,
                name => of_hook("name"),
                label => of_hook("label"),
                code => of_hook("code"),
                doc => (),
                operations => if is_hook { &[][..] } else { run },
            };
            StateAction { phase, is_hook, value }
        };
        operations.chunk_by(|one, next| !is_call(one) && !is_call(next)).map(action).collect()
    }
}

fn is_call(operation: &Value) -> bool {
    operation.get_attr("kind").is_ok_and(|kind| kind.as_str() == Some("call"))
}

/// pyfcstm's words for a phase.
pub(super) fn stage_of(phase: Phase) -> (&'static str, Option<&'static str>) {
    match phase {
        Phase::Entry => ("enter", None),
        Phase::Exit => ("exit", None),
        Phase::During => ("during", None),
        Phase::BeforeEntering | Phase::BeforeDuring => ("during", Some("before")),
        Phase::AfterLeaving | Phase::AfterDuring => ("during", Some("after")),
    }
}
