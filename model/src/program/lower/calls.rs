//! Calls of declared hooks, and the order in which operands are worked out.
//!
//! C leaves that order open, and Rust lends the hooks to one call at a time. So where hooks could
//! tell, each operand is first put in a local, in a procedure of its own.

use super::terms::{compare, get, give, no_fault, when};
use super::values::Lowered;
use super::{Head, Lowering};
use crate::Interned;
use crate::chart::{DataType, HookId};
use crate::expression::Comparison::NotEqual;
use crate::expression::{Expression, Ranges};
use crate::program::{Block, Expr, Kind, Local, Stmt};

/// Declares a local for each value that is not pure, and puts that in its place.
fn hold(values: &mut [Lowered]) -> Block {
    let declare = |(number, value): (usize, &mut Lowered)| {
        let name = Interned::new(&format!("value{number}")).as_str();
        let local = Local { name, kind: Kind::Value(value.kind) };
        Stmt::Declare(local, std::mem::replace(&mut value.expr, get(local)))
    };
    (1..).zip(values.iter_mut().filter(|it| !it.is_pure())).map(declare).collect()
}

impl Lowering<'_> {
    /// What `combine` makes of the operands, which are worked out from left to right.
    pub(super) fn in_order(
        &mut self,
        mut operands: Vec<Lowered>,
        combine: impl FnOnce(&mut Self, &[Lowered]) -> Lowered,
    ) -> Lowered {
        if operands.iter().filter(|it| it.calls_hook).count() < 2 {
            return combine(self, &operands).made_of(&operands);
        }
        let block = hold(&mut operands);
        let result = combine(self, &operands).made_of(&operands);
        self.returning("in order", block, result)
    }

    fn returning(&mut self, words: &str, mut block: Block, value: Lowered) -> Lowered {
        block.push(give(value.expr.clone()));
        let head =
            Head { words, result: Some(Kind::Value(value.kind)), is_pure: true, ..Head::default() };
        Lowered { expr: Expr::Call(self.helper(head, block), Vec::new()), ..value }
    }

    fn arguments(
        &mut self,
        values: &[Expression],
        kinds: impl Iterator<Item = DataType>,
    ) -> Vec<Lowered> {
        let argument = |(value, kind)| {
            let (value, kind) = (self.value(value), self.options.held(kind));
            Lowered { expr: value.to(kind), kind, ..value }
        };
        values.iter().zip(kinds).map(argument).collect()
    }

    fn parameter_types(&self, hook: HookId) -> std::vec::IntoIter<DataType> {
        let parameters = self.chart[hook].signature.iter().flat_map(|it| &it.parameters);
        parameters.map(|it| it.1).collect::<Vec<_>>().into_iter()
    }

    /// A hook in an expression. Its result is checked where the language's type is wider.
    pub(super) fn ask(
        &mut self,
        hook: HookId,
        declared: DataType,
        values: &[Expression],
    ) -> Lowered {
        let mut arguments = self.arguments(values, self.parameter_types(hook));
        let (mut block, kind) = (hold(&mut arguments), self.options.held(declared));
        if arguments.iter().any(|it| it.can_fail) {
            let has_failed = compare(Kind::Fault, self.kept_fault_value(), NotEqual, no_fault());
            block.push(when(has_failed, vec![give(Kind::Value(kind).zero().into())]));
        }
        let call = Expr::Invoke(hook, arguments.iter().map(|it| it.expr.clone()).collect());
        let mut result =
            Lowered { calls_hook: true, ..Lowered::new(call, kind).made_of(&arguments) };
        if !block.is_empty() {
            result = self.returning(&format!("ask {}", self.chart[hook].name), block, result);
        }
        match declared {
            DataType::F32 => self.single(&result),
            _ if declared.int_range().is_some() => self.fit(&result, self.chart.of_type(declared)),
            _ => result,
        }
    }

    pub(super) fn invoke(&mut self, hook: HookId, values: &[Expression]) -> Stmt {
        let words = format!("call {}", self.chart[hook].name);
        self.with_arguments(&words, values, self.parameter_types(hook), |this, arguments| {
            this.unless_silent(Stmt::Evaluate(Expr::Invoke(hook, arguments)))
        })
    }

    /// What `act` does with the values, unless one fails.
    pub(super) fn with_arguments(
        &mut self,
        words: &str,
        values: &[Expression],
        kinds: impl Iterator<Item = DataType>,
        act: impl FnOnce(&mut Self, Vec<Expr>) -> Stmt,
    ) -> Stmt {
        let mut arguments = self.arguments(values, kinds);
        let (mut block, can_fail) = (hold(&mut arguments), arguments.iter().any(|it| it.can_fail));
        let statement = act(self, arguments.into_iter().map(|it| it.expr).collect());
        if block.is_empty() {
            return statement;
        }
        block.push(if can_fail { when(self.has_succeeded(), vec![statement]) } else { statement });
        Stmt::Evaluate(Expr::Call(
            self.helper(Head { words, ..Head::default() }, block),
            Vec::new(),
        ))
    }
}
