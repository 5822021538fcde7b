//! The effects of actions. These types may be extended; the [`Statement`]s stored beside them are
//! their closest equivalent in the stable API.

use super::{Aspects, Call, Chart, EventId, Statement, VariableId};
use crate::expression::Expression;

/// When an expression fails, an assignment or a call is not made, an event is not queued, and a
/// condition counts as false.
#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    Call(Call),
    /// A declared hook with its arguments. The call has their texts.
    Invoke(Call, Vec<Expression>),
    Assign(VariableId, Expression),
    /// With the values of the event's parameters.
    Raise(EventId, Vec<Expression>),
    /// Queues an event that waits until no raised one does.
    Send(EventId, Vec<Expression>),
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

    pub fn expressions(&self) -> &[Expression] {
        match self {
            Self::Assign(_, it) | Self::If(it, ..) => std::slice::from_ref(it),
            Self::Invoke(_, all) | Self::Raise(_, all) | Self::Send(_, all) => all,
            Self::Call(_) => &[],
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

    /// Visits every guard, every expression of an effect or a timer, and all inside them.
    #[doc(hidden)]
    pub fn walk_expressions<'a>(&'a self, visit: &mut impl FnMut(&'a Expression)) {
        let guards = self.transitions.iter().flat_map(|it| it.guard.conditions());
        guards.chain(self.timings.iter().flat_map(|it| &it.computed)).for_each(|it| it.walk(visit));
        self.walk_effects(&mut |effect| effect.expressions().iter().for_each(|it| it.walk(visit)));
    }

    /// Fills in the stable form of all effects and decisions, which Harelkit itself does not read.
    pub(super) fn add_statements(&mut self) {
        for vertex in &mut self.vertices {
            let [entry, exit, during, before_entering, after_leaving, before_during, after_during] =
                vertex.effects.lists().map(|it| statements(it));
            (vertex.entry, vertex.exit, vertex.during) = (entry, exit, during);
            vertex.refusals = vertex.decisions.iter().map(|it| (it.0, it.1.into())).collect();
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
        Effect::Call(call) | Effect::Invoke(call, _) => Statement::Call(call.clone()),
        Effect::Assign(id, value) => Statement::Assign(*id, value.clone()),
        Effect::Raise(event, _) | Effect::Send(event, _) => Statement::Raise(*event),
        Effect::If(test, then, otherwise) => {
            Statement::If(test.clone(), statements(then), statements(otherwise))
        }
    };
    effects.iter().map(statement).collect()
}
