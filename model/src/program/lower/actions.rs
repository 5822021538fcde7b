//! Guards and actions, and how a failed expression is reported.

use super::terms::{
    CAUSE, all, compare, fault, get, give, no_fault, no_state, read, state, store, truth, when,
};
use super::{Head, Lowering};
use crate::Type;
use crate::chart::{Effect, Guard, VariableId, VertexId};
use crate::expression::Comparison::{Equal, GreaterOrEqual, LessOrEqual, NotEqual};
use crate::expression::{Expression, Fault, Operation, Value};
use crate::program::{Block, Constant, Expr, Kind, Local, Native, Place, Stmt};

impl Lowering<'_> {
    pub(super) fn statements(&mut self, statements: &[Effect]) -> Block {
        let mut block = Block::new();
        for statement in statements {
            let lowered = match statement {
                Effect::Call(call) => {
                    if let Some(Stmt::Hooks(calls)) = block.last_mut() {
                        calls.push(call.clone());
                        continue;
                    }
                    Stmt::Hooks(vec![call.clone()])
                }
                Effect::Assign(id, value) if *value == Expression::Variable(*id) => continue,
                Effect::Assign(id, value) => {
                    let (place, lowered) = (self.variable(*id), self.expression(value));
                    let kind = self.chart[*id].kind();
                    store(
                        &place,
                        if value.can_fail() {
                            self.checked(kind, lowered, read(&place))
                        } else {
                            lowered
                        },
                    )
                }
                Effect::Raise(event) => self.raise(Constant::Event(*event).into()),
                Effect::Send(event) => self.send(*event),
                Effect::If(test, then, otherwise) => {
                    let lowered = self.expression(test);
                    let test = if test.can_fail() {
                        self.checked(Type::Bool, lowered, truth(false))
                    } else {
                        lowered
                    };
                    Stmt::If(test, self.statements(then), self.statements(otherwise))
                }
            };
            block.push(lowered);
        }
        block
            .into_iter()
            .map(|it| if matches!(it, Stmt::Hooks(_)) { self.unless_silent(it) } else { it })
            .collect()
    }

    pub(super) fn guard(&mut self, guard: &Guard) -> Expr {
        let is_not_hook = |it: &Expression| {
            !matches!(
                it,
                Expression::Hook(_) | Expression::Not(_) | Expression::All(_) | Expression::Any(_)
            )
        };
        let part = |(text, condition): &(String, Expression)| match self.options.is_keyed() {
            true if !condition.contains(&is_not_hook) => {
                Expr::Labelled(crate::label::name_of(text))
            }
            _ => self.expression(condition),
        };
        let test = all(guard.parts.iter().map(part).collect());
        if guard.conditions().any(Expression::can_fail) {
            self.checked(Type::Bool, test, truth(false))
        } else {
            test
        }
    }

    fn variable(&mut self, id: VariableId) -> Place {
        let variable = &self.chart[id];
        if variable.is_temporary {
            return self.scratch(
                &format!("temporary {} {}", variable.name, id.index()),
                Kind::Value(variable.kind()),
            );
        }
        Place::Variable(id)
    }

    pub(super) fn expression(&mut self, expression: &Expression) -> Expr {
        let mut list = |parts: &[Expression]| {
            parts.iter().map(|part| self.expression(part)).collect::<Vec<_>>()
        };
        match expression {
            Expression::All(parts) => all(list(parts)),
            Expression::Any(parts) => Expr::Any(list(parts)),
            Expression::Apply(operation, operands) => {
                let operands = list(operands);
                self.operation(*operation, operands)
            }
            Expression::Literal(value) => Constant::Value(*value).into(),
            Expression::Variable(id) => Expr::Read(self.variable(*id)),
            Expression::Hook(call) => Expr::Hook(call.clone()),
            Expression::In(id) => self.is_in(*id),
            Expression::Not(inner) => Expr::Not(Box::new(self.expression(inner))),
            Expression::Compare(comparison, sides) => {
                let kind = Kind::Value(sides[0].kind(self.chart));
                Expr::Compare(
                    *comparison,
                    kind,
                    Box::new(sides.each_ref().map(|it| self.expression(it))),
                )
            }
            Expression::Conditional(kind, parts) => Expr::Conditional(
                Kind::Value(*kind),
                Box::new(parts.each_ref().map(|it| self.expression(it))),
            ),
            Expression::Invalid(kind) => {
                let failing = self.wrong_type();
                match kind {
                    Type::Int => failing,
                    Type::Float => {
                        Expr::Native(Native::Operation(Operation::ToFloat), vec![failing])
                    }
                    Type::Bool => compare(
                        Kind::Value(Type::Int),
                        failing,
                        NotEqual,
                        Constant::Value(Value::Int(0)).into(),
                    ),
                }
            }
        }
    }

    pub(super) fn is_in(&mut self, id: VertexId) -> Expr {
        let (slot, last) = (self.slot(id), self.last_value(id));
        let test = |comparison, bound| compare(Kind::State, read(&slot), comparison, bound);
        if self.holders[id.index()] == id {
            test(NotEqual, no_state())
        } else if last == id {
            test(Equal, state(id))
        } else {
            Expr::All(vec![test(GreaterOrEqual, state(id)), test(LessOrEqual, state(last))])
        }
    }

    /// `value`, or `otherwise` if working it out has failed.
    fn checked(&mut self, kind: Type, value: Expr, otherwise: Expr) -> Expr {
        self.has_checked_values = true;
        let words = match kind {
            Type::Int => "checked int",
            Type::Float => "checked float",
            Type::Bool => "checked bool",
        };
        let kind = Kind::Value(kind);
        let parameters = &[Local { name: "value", kind }, Local { name: "otherwise", kind }];
        let comment = "The value, unless working it out has failed.";
        let checked = self.procedure(
            Head { words, parameters, result: Some(kind), comment, ..Head::default() },
            |this| {
                vec![
                    Stmt::Declare(CAUSE, this.take_fault()),
                    when(
                        compare(Kind::Fault, get(CAUSE), Equal, no_fault()),
                        vec![give(get(parameters[0]))],
                    ),
                    this.fail(get(CAUSE)),
                    give(get(parameters[1])),
                ]
            },
        );
        Expr::Call(checked, vec![value, otherwise])
    }

    /// The first fault of the step.
    pub(super) fn error(&mut self) -> Place {
        Place::Field(self.runtime_field("error", Kind::Fault, None))
    }

    pub(super) fn error_state(&mut self) -> Place {
        self.scratch("error state", Kind::State)
    }

    /// An endless chain ends the step, so it is reported in place of any earlier fault.
    pub(super) fn fail_as_endless(&mut self) -> Block {
        vec![store(&self.error(), no_fault()), self.fail(fault(Fault::EndlessLoop))]
    }

    pub(super) fn has_failed(&mut self) -> Expr {
        compare(Kind::Fault, read(&self.error()), NotEqual, no_fault())
    }

    pub(super) fn has_failed_as_endless(&mut self) -> Expr {
        compare(Kind::Fault, read(&self.error()), Equal, fault(Fault::EndlessLoop))
    }

    pub(super) fn fail(&mut self, fault: Expr) -> Stmt {
        let comment = "Keeps the first thing that goes wrong in a step.";
        let fail = self.procedure(
            Head { words: "fail", parameters: &[CAUSE], comment, ..Head::default() },
            |this| {
                let (error, place) = (this.error(), this.error_state());
                let mut record = vec![
                    store(&error, get(CAUSE)),
                    store(&place, read(&this.slot(VertexId::ROOT))),
                ];
                record.extend(this.narrow_to_region(&place));
                vec![when(compare(Kind::Fault, read(&error), Equal, no_fault()), record)]
            },
        );
        Stmt::Evaluate(Expr::Call(fail, vec![fault]))
    }
}
