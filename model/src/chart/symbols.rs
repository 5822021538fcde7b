//! Hooks, variables and timers, and the statements that use them.

use super::{EventId, HookId, Signature, TimerId, VariableId, VertexId};
use crate::Type;
use crate::expression::{Expression, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum HookRole {
    Condition,
    Action,
}

/// A function that the user's program supplies. Uses of one name in another role, or with
/// arguments of other types, are other hooks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Hook {
    pub name: String,
    pub role: HookRole,
    /// `None` is text.
    pub parameters: Vec<Option<Type>>,
    /// Of a declared hook. With a result, its role is that of a condition.
    pub signature: Option<Signature>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Argument {
    Value(Value),
    Text(String),
}

/// One use of a hook.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub hook: HookId,
    pub arguments: Vec<Argument>,
    /// As written, on one line and without an empty `()`. Scenarios name it so.
    pub text: String,
    /// Exactly as written, for a document whose labels are code.
    pub code: String,
}

impl super::Chart {
    pub fn timing(&self, id: TimerId) -> &Timing {
        &self.timings[id.index()]
    }

    /// A timer as a trigger: `after 1.5 s`, `every period ms`.
    pub fn timer_text(&self, id: TimerId) -> String {
        let timing = self.timing(id);
        let word = if timing.repeats { "every" } else { "after" };
        let fixed = || format!("{word} {}", crate::scenario::time_text(self[id].milliseconds));
        timing.text.clone().unwrap_or_else(fixed)
    }

    /// The declared hook of this name.
    pub fn declared_hook(&self, name: &str) -> Option<HookId> {
        let name = crate::label::name_of(name);
        let mut declared = self.hooks().take_while(|it| it.1.signature.is_some());
        declared.find(|it| it.1.name == name).map(|it| it.0)
    }

    /// A call of a declared hook or an event with these values, as scenarios list it.
    #[doc(hidden)]
    pub fn call_text(
        &self,
        name: &str,
        values: impl IntoIterator<Item = (super::DataType, Value)>,
    ) -> String {
        let values: Vec<String> =
            values.into_iter().map(|(kind, it)| self.shown(kind, it).to_string()).collect();
        if values.is_empty() { name.to_owned() } else { format!("{name}({})", values.join(", ")) }
    }

    /// Each different call of a condition hook, as scenarios name it.
    pub fn conditions(&self) -> Vec<String> {
        let mut waiting: Vec<&Expression> =
            self.transitions().flat_map(|(_, it)| it.guard.conditions()).collect();
        self.walk_effects(&mut |effect| waiting.extend(effect.expressions()));
        let mut calls = std::collections::BTreeSet::new();
        while let Some(expression) = waiting.pop() {
            if let Expression::Hook(call) = expression {
                calls.insert(&call.text);
            }
            waiting.extend(expression.operands());
        }
        calls.into_iter().cloned().collect()
    }

    /// The name of the condition that a scenario means. An empty `()` at its end is dropped, unless
    /// a label has it between backticks.
    #[doc(hidden)]
    pub fn condition_named(&self, written: &str) -> String {
        let name = crate::label::name_of(written);
        let is_known = |name: &String| {
            self.hooks.iter().any(|it| it.role == HookRole::Condition && it.name == *name)
        };
        let spellings = [crate::fold_space(written), name.clone(), format!("{name}()")];
        let is_plain = spellings[0] == name && !self.hooks.iter().any(|it| it.name.ends_with("()"));
        spellings.into_iter().filter(|_| !is_plain).find(is_known).unwrap_or(name)
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub initial: Value,
    /// Introduced by `let`, and no part of the machine's state.
    pub is_temporary: bool,
}

impl Variable {
    pub fn kind(&self) -> Type {
        self.initial.kind()
    }
}

/// Starts when its state is entered, and stops when that is left. See also its [`Timing`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Timer {
    pub state: VertexId,
    /// For one that is computed, what it comes to with the variables as they start.
    pub milliseconds: u32,
}

/// How a timer differs from one that fires once after a fixed time.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Timing {
    pub repeats: bool,
    /// The milliseconds, worked out after the state's entry actions. If that fails, the timer does
    /// not start.
    pub computed: Option<Expression>,
    /// The trigger as written, if it has an expression.
    pub(crate) text: Option<String>,
}

/// When its expression fails, an assignment is not made and a condition counts as false.
#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Call(Call),
    Assign(VariableId, Expression),
    Raise(EventId),
    If(Expression, Vec<Statement>, Vec<Statement>),
}

impl Statement {
    /// Visits each statement of a list, and those inside them.
    pub fn walk<'a>(statements: &'a [Self], visit: &mut impl FnMut(&'a Self)) {
        for statement in statements {
            visit(statement);
            if let Self::If(_, then, otherwise) = statement {
                Self::walk(then, visit);
                Self::walk(otherwise, visit);
            }
        }
    }

    pub fn expression(&self) -> Option<&Expression> {
        match self {
            Self::Assign(_, expression) | Self::If(expression, ..) => Some(expression),
            Self::Call(_) | Self::Raise(_) => None,
        }
    }
}
