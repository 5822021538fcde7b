//! Guards and actions.

use super::Lowering;
use super::terms::{store, truth};
use super::values::Lowered;
use crate::chart::{DataType, Effect, Guard, VertexId};
use crate::expression::Expression;
use crate::program::{Block, Expr, Kind, Place, Stmt};

impl Lowering<'_> {
    pub(super) fn statements(&mut self, effects: &[Effect]) -> Block {
        let mut block = Block::new();
        for effect in effects {
            let lowered = match effect {
                Effect::Call(call) if self.program.is_driven(self.chart, call.hook) => continue,
                Effect::Call(call) => {
                    self.known.forget_variables();
                    if let Some(Stmt::Hooks(calls)) = block.last_mut() {
                        calls.push(call.clone());
                        continue;
                    }
                    Stmt::Hooks(vec![call.clone()])
                }
                Effect::Invoke(call, arguments) => {
                    let call = self.invoke(call.hook, arguments);
                    self.known.forget_variables();
                    call
                }
                Effect::Assign(id, value) if *value == Expression::Variable(*id) => continue,
                Effect::Assign(id, value) => {
                    let is_fresh = !value.contains(&|it| *it == Expression::Variable(*id))
                        && !value.calls_hook();
                    let (place, kind, value) =
                        (self.variable(*id), self.storage(*id), self.value(value));
                    self.known.retain(|it| it.0 != *id);
                    // A `let` starts with zero, in case its value fails.
                    if is_fresh && !value.can_fail {
                        block.pop_if(
                            |it| matches!(it, Stmt::Assign(it, Expr::Constant(_)) if *it == place),
                        );
                    }
                    store(
                        &place,
                        self.unless_failed(&value, kind, self.copy(Kind::Value(kind), &place)),
                    )
                }
                Effect::Raise(event, arguments) => {
                    self.queue_message(*event, arguments, Self::raise)
                }
                Effect::Send(event, arguments) => self.queue_message(*event, arguments, Self::send),
                Effect::If(test, then, otherwise) => self.branch(test, then, otherwise),
            };
            block.push(lowered);
        }
        block
            .into_iter()
            .map(|it| if matches!(it, Stmt::Hooks(_)) { self.unless_silent(it) } else { it })
            .collect()
    }

    /// Tells the driver that a state's activities must start afresh.
    pub(super) fn flag_activities(&self, state: VertexId) -> Block {
        let flags = self.chart.activities().iter().zip(&self.program.activity_flags);
        flags
            .filter(|it| it.0.state == state)
            .map(|it| store(&Place::Field(*it.1), truth(true)))
            .collect()
    }

    fn branch(&mut self, test: &Expression, then: &[Effect], otherwise: &[Effect]) -> Stmt {
        let (lowered, before) = (self.value(test), self.known.facts());
        let [then, otherwise] = [(true, then), (false, otherwise)].map(|(holds, effects)| {
            // A test that fails counts as false, and shows nothing.
            if holds || !lowered.can_fail {
                self.known.assume(test, holds);
            }
            (self.statements(effects), self.known.replace(before.clone()))
        });
        self.known.retain(|it| then.1.contains(it) && otherwise.1.contains(it));
        Stmt::If(self.test(&lowered), then.0, otherwise.0)
    }

    pub(super) fn guard(&mut self, guard: &Guard) -> Expr {
        let is_not_hook = |it: &Expression| {
            !matches!(
                it,
                Expression::Hook(_) | Expression::Not(_) | Expression::All(_) | Expression::Any(_)
            )
        };
        let (before, mut parts) = (self.known.facts(), Vec::new());
        for (text, condition) in &guard.parts {
            parts.push(match self.options.is_keyed() && !condition.contains(&is_not_hook) {
                true => Lowered::new(Expr::Labelled(crate::label::name_of(text)), DataType::Bool),
                false => self.value(condition),
            });
            self.known.assume(condition, true);
        }
        self.known.replace(before);
        self.test(&Lowered::junction(parts, true))
    }
}
