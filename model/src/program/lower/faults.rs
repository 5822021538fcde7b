//! How a failed expression is reported, and keeps its statement from having an effect.

use super::terms::{CAUSE, compare, fault, get, give, no_fault, read, store, truth, when};
use super::values::Lowered;
use super::{Head, Lowering};
use crate::chart::{DataType, VertexId};
use crate::expression::Comparison::{Equal, NotEqual};
use crate::expression::Fault;
use crate::program::{Block, Expr, Kind, Local, Place, Stmt};

impl Lowering<'_> {
    /// The value as one of a type, or `otherwise` if working it out has failed.
    pub(super) fn unless_failed(
        &mut self,
        value: &Lowered,
        kind: DataType,
        otherwise: Expr,
    ) -> Expr {
        if !value.can_fail {
            return value.to(kind);
        }
        let (words, result) =
            (&format!("checked {}", self.chart.type_name(kind)), Kind::Value(kind));
        let parameters = &["value", "otherwise"].map(|name| Local { name, kind: result });
        let comment = "The value, unless working it out has failed.";
        let head = Head { words, parameters, result: Some(result), comment, ..Head::default() };
        let checked = self.procedure(head, |this| {
            vec![
                when(this.has_succeeded(), vec![give(get(parameters[0]))]),
                give(get(parameters[1])),
            ]
        });
        Expr::Call(checked, vec![value.to(kind), otherwise])
    }

    pub(super) fn has_succeeded(&mut self) -> Expr {
        self.has_checked_values = true;
        let comment = "Tells whether the last expression had no fault, and else reports that.";
        let head =
            Head { words: "has succeeded", result: Some(Kind::BOOL), comment, ..Head::default() };
        let succeeded = self.procedure(head, |this| {
            vec![
                Stmt::Declare(CAUSE, this.take_fault()),
                when(compare(Kind::Fault, get(CAUSE), Equal, no_fault()), vec![give(truth(true))]),
                this.fail(get(CAUSE)),
                give(truth(false)),
            ]
        });
        Expr::Call(succeeded, Vec::new())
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
