//! Reads `consume_event`, with which a line of a state's body decides whether its event is passed
//! on to the state's ancestors.

use super::names::Resolver;
use crate::chart::{DataType, Effect};
use crate::expression::{Expression, Value};
use crate::label::{Action, CONSUME_EVENT};

impl Resolver<'_> {
    /// The effects of a line after which the search goes on, and the value that it leaves in
    /// `consume_event`. That is a temporary only where the value is no constant.
    pub(super) fn consuming_actions(
        &mut self,
        actions: &[Action<'_>],
        is_usually_consumed: bool,
    ) -> (Vec<Effect>, Expression) {
        let usual = Expression::Literal(Value::Bool(is_usually_consumed));
        let (variable, _) = self.add_temporary(CONSUME_EVENT, DataType::Bool);
        let mut effects = self.actions(actions);
        self.drop_temporary();

        let mut consumes = usual.clone();
        let mut is_constant = true;
        let reads = |it: &Expression| it.contains(&|part| *part == Expression::Variable(variable));
        for effect in &effects {
            match effect {
                Effect::Assign(id, value @ Expression::Literal(_)) if *id == variable => {
                    consumes = value.clone();
                }
                _ => Effect::walk(std::slice::from_ref(effect), &mut |it| {
                    is_constant &= !matches!(it, Effect::Assign(id, _) if *id == variable)
                        && !it.expressions().iter().any(reads);
                }),
            }
        }
        if !is_constant {
            effects.insert(0, Effect::Assign(variable, usual));
            return (effects, Expression::Variable(variable));
        }
        effects.retain(|it| !matches!(it, Effect::Assign(id, _) if *id == variable));
        if self.chart.variables.len() == variable.index() + 1 {
            self.forget_variables_from(variable.index());
        }
        (effects, consumes)
    }
}
