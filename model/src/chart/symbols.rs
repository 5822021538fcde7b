//! Hooks, variables and timers, and the statements that use them.

use super::{EventId, HookId, VariableId, VertexId};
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
    /// Each different call of a condition hook, as scenarios name it.
    pub fn conditions(&self) -> Vec<String> {
        let mut waiting: Vec<&Expression> =
            self.transitions().flat_map(|(_, it)| it.guard.conditions()).collect();
        self.walk_effects(&mut |effect| waiting.extend(effect.expression()));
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

/// Starts when its state is entered, stops when that is left, and fires at most once in between.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Timer {
    pub state: VertexId,
    pub milliseconds: u32,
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
