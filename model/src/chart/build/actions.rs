//! Turns the actions of a label into effects.

use super::names::Resolver;
use crate::chart::{Argument, Call, DataType, Effect, HookRole, VariableId};
use crate::expression::{self, Expression, Names, Operation, Unfit};
use crate::label::{self, Action, Assignment};
use crate::{Diagnostic, Stepping, Type, codes, fold_space};

impl Resolver<'_> {
    /// Reads the actions again for as long as that finds another temporary to be a float.
    pub(super) fn actions(&mut self, actions: &[Action<'_>]) -> Vec<Effect> {
        let (variables, diagnostics) = (self.chart.variables.len(), self.chart.diagnostics.len());
        loop {
            let widened = self.widened.len();
            let effects = self.block(actions);
            if self.widened.len() == widened {
                return effects;
            }
            self.forget_variables_from(variables);
            self.chart.diagnostics.truncate(diagnostics);
        }
    }

    fn block(&mut self, actions: &[Action<'_>]) -> Vec<Effect> {
        let outer = self.temporaries.len();
        let mut effects = Vec::new();
        for action in actions {
            match action {
                Action::If { condition, then, otherwise } => {
                    let test = self.condition(condition);
                    effects.push(Effect::If(test, self.block(then), self.block(otherwise)));
                }
                Action::Simple(text) => effects.extend(self.simple(text)),
            }
        }
        self.temporaries.truncate(outer);
        effects
    }

    fn simple(&mut self, text: &str) -> Vec<Effect> {
        if let Some(effect) = self.invocation(text).or_else(|| self.queued(text)) {
            return vec![effect];
        }
        let assigned = Assignment::parse(text).and_then(|it| self.assign(text, &it));
        assigned.unwrap_or_else(|| vec![Effect::Call(self.call(text, HookRole::Action))])
    }

    /// `None` unless the text calls a declared hook.
    fn invocation(&mut self, text: &str) -> Option<Effect> {
        let call = self.chart.has_declarations.then(|| label::split_call(text))?;
        let (name, items) = call.unwrap_or((text, Vec::new()));
        let (hook, signature) = self.hook(name)?;
        let kinds: Vec<DataType> = signature.parameters.iter().map(|it| it.1).collect();
        let values = self.arguments(text, name, &items, &kinds);
        let arguments = items.iter().map(|it| Argument::Text(fold_space(it))).collect();
        let call = Call { hook, arguments, text: label::name_of(text), code: text.to_owned() };
        Some(values.map_or_else(failure, |values| Effect::Invoke(call, values)))
    }

    /// `raise the barrier` is a hook, unless there is an event of that name.
    fn queued(&mut self, text: &str) -> Option<Effect> {
        let (queue, written) = label::queued(text, self.settings)?;
        let bare = || Some((self.chart.event_named(written)?, Vec::new()));
        let event = self.listing_parameters(written).or_else(bare);
        let (event, items) = event.filter(|_| self.chart.stepping == Stepping::Events)?;
        let kinds: Vec<DataType> =
            self.chart.parameters(event).iter().map(|&it| self.chart.type_of(it)).collect();
        let values = self.arguments(text, &self.chart[event].clone(), &items, &kinds);
        Some(values.map_or_else(failure, |values| match queue {
            label::Queue::Raised => Effect::Raise(event, values),
            label::Queue::Sent => Effect::Send(event, values),
        }))
    }

    /// `None` after a type error in `text`, which is the whole call.
    fn arguments(
        &mut self,
        text: &str,
        callee: &str,
        items: &[&str],
        kinds: &[DataType],
    ) -> Option<Vec<Expression>> {
        let parsed =
            items.iter().map(|it| self.parse(it).ok_or(format!("`{it}` is no expression")));
        let values = parsed
            .collect::<Result<Vec<_>, _>>()
            .and_then(|parts| expression::arguments(callee, &parts, kinds, self));
        let values = values.map_err(|cause| self.type_error(text, &cause, DataType::Bool)).ok()?;
        values.iter().for_each(|it| self.warn_of_misfit(text, it));
        Some(values)
    }

    /// `None` if it uses a name that is not declared, which makes it a hook.
    fn assign(&mut self, text: &str, assignment: &Assignment<'_>) -> Option<Vec<Effect>> {
        let known = match (assignment.declares, self.value(assignment.variable, None)) {
            (true, _) => None,
            (_, Some(Ok((Expression::Variable(id), kind)))) if !self.chart.is_parameter(id) => {
                Some((id, kind))
            }
            (_, other) => {
                let cause = other.map(|_| format!("`{}` is no variable", assignment.variable))?;
                self.type_error(text, &cause, DataType::Bool);
                return Some(vec![failure()]);
            }
        };
        let value = assignment.whole_value();
        if let Some((id, _)) = known.filter(|_| assignment.variable == label::CONSUME_EVENT)
            && self.chart[id].is_temporary
        {
            // Its value may be a condition of the host's, which an expression cannot hold.
            let condition = label::parse_condition(&value, self.settings.notation).ok()?;
            return Some(vec![Effect::Assign(id, self.condition(&condition))]);
        }
        let checked = self.checked(&value, known.map(|it| it.1))?;
        if let Err(Unfit::Unknown(name)) = &checked {
            let message = format!(
                "`{name}` is not declared, so `{}` is a hook and no assignment",
                fold_space(text)
            );
            self.report(Diagnostic::warning(codes::UNDECLARED_NAME, message), text);
            return None;
        }
        let found = checked.as_ref().ok().map(|it| it.1).filter(|it| it.int_range().is_none());
        let found = found.unwrap_or(DataType::I64);
        let (id, kind) = known.unwrap_or_else(|| self.add_temporary(assignment.variable, found));
        if self.chart[id].is_temporary && kind == DataType::I64 && found.kind() == Type::Float {
            self.widened.insert(id);
        }
        let value = checked.and_then(|it| expression::stored(it, kind));
        let value = value.unwrap_or_else(|it| self.type_error(text, &it.cause(), kind));
        self.warn_of_misfit(text, &value);
        let reset = assignment.declares && value.can_fail();
        let reset = reset.then(|| Effect::Assign(id, Expression::Literal(kind.zero())));
        Some(reset.into_iter().chain([Effect::Assign(id, value)]).collect())
    }

    /// Warns where a value for a sized int always fails, or does so for most quotients.
    pub(super) fn warn_of_misfit(&mut self, text: &str, value: &Expression) {
        let Expression::Apply(Operation::Fit(least, most), inner) = value else { return };
        let (code, cause) = match &inner[0] {
            Expression::Literal(it) => {
                (codes::TYPE_ERROR, format!("{it} does not fit the range from {least} to {most}"))
            }
            Expression::Apply(Operation::Whole, it) if it[0].quotient_of_ints().is_some() => {
                let cause = "`/` gives a fraction, which fails as an int: `//` rounds down";
                (codes::FRACTION, cause.to_owned())
            }
            _ => return,
        };
        self.report(Diagnostic::warning(code, format!("in `{}`, {cause}", fold_space(text))), text);
    }

    pub(super) fn drop_temporary(&mut self) {
        self.temporaries.pop();
    }

    pub(super) fn add_temporary(&mut self, name: &str, kind: DataType) -> (VariableId, DataType) {
        let is_widened = self.widened.contains(&VariableId::new(self.chart.variables.len()));
        let kind = if is_widened { DataType::F64 } else { kind };
        let id = self.add_variable(name, kind, None);
        self.temporaries.push(id);
        (id, kind)
    }
}

/// Stands for an action with a type error, and fails when it is run.
fn failure() -> Effect {
    Effect::If(Expression::Invalid(DataType::Bool), Vec::new(), Vec::new())
}
