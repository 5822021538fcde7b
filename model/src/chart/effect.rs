//! The effects of actions. These types may be extended; the [`Statement`]s stored beside them are
//! their closest equivalent in the stable API.

use super::{Aspects, Call, Chart, EventId, Statement, VariableId};
use crate::expression::Expression;

/// When its expression fails, an assignment is not made and a condition counts as false.
#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    Call(Call),
    Assign(VariableId, Expression),
    Raise(EventId),
    /// Queues an event that waits until no raised one does.
    Send(EventId),
    If(Expression, Vec<Effect>, Vec<Effect>),
}

impl Effect {
    /// Visits each effect of a list, and those inside them.
    pub fn walk<'a>(effects: &'a [Self], visit: &mut impl FnMut(&'a Self)) {
        for effect in effects {
            visit(effect);
            if let Self::If(_, then, otherwise) = effect {
                Self::walk(then, visit);
                Self::walk(otherwise, visit);
            }
        }
    }

    pub fn expression(&self) -> Option<&Expression> {
        match self {
            Self::Assign(_, expression) | Self::If(expression, ..) => Some(expression),
            Self::Call(_) | Self::Raise(_) | Self::Send(_) => None,
        }
    }
}

/// A state's own actions. Those after `during` are the [`Aspects`] of a cycle machine.
#[derive(Clone, Debug, Default)]
pub struct StateEffects {
    pub entry: Vec<Effect>,
    pub exit: Vec<Effect>,
    pub during: Vec<Effect>,
    pub before_entering: Vec<Effect>,
    pub after_leaving: Vec<Effect>,
    pub before_during: Vec<Effect>,
    pub after_during: Vec<Effect>,
}

impl StateEffects {
    pub fn lists(&self) -> [&Vec<Effect>; 7] {
        [
            &self.entry,
            &self.exit,
            &self.during,
            &self.before_entering,
            &self.after_leaving,
            &self.before_during,
            &self.after_during,
        ]
    }
}

impl Chart {
    /// Visits every effect of every state and transition.
    #[doc(hidden)]
    pub fn walk_effects<'a>(&'a self, visit: &mut impl FnMut(&'a Effect)) {
        let of_states = self.vertices.iter().flat_map(|it| it.effects.lists());
        for effects in of_states.chain(self.transitions.iter().map(|it| &it.effects)) {
            Effect::walk(effects, visit);
        }
    }

    /// Fills in the stable form of all effects. Harelkit itself reads only the effects.
    pub(super) fn add_statements(&mut self) {
        for vertex in &mut self.vertices {
            let [entry, exit, during, before_entering, after_leaving, before_during, after_during] =
                vertex.effects.lists().map(|it| statements(it));
            (vertex.entry, vertex.exit, vertex.during) = (entry, exit, during);
            vertex.aspects =
                Aspects { before_entering, after_leaving, before_during, after_during };
        }
        for transition in &mut self.transitions {
            transition.actions = statements(&transition.effects);
        }
    }
}

fn statements(effects: &[Effect]) -> Vec<Statement> {
    let statement = |effect: &Effect| match effect {
        Effect::Call(call) => Statement::Call(call.clone()),
        Effect::Assign(id, value) => Statement::Assign(*id, value.clone()),
        Effect::Raise(event) | Effect::Send(event) => Statement::Raise(*event),
        Effect::If(test, then, otherwise) => {
            Statement::If(test.clone(), statements(then), statements(otherwise))
        }
    };
    effects.iter().map(statement).collect()
}
