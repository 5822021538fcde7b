//! Writes the bodies of the public methods. A language's template has their signatures.

use harelkit_model::program::{Expr, Procedure, Purpose, Stmt};

use super::Printer;
use crate::code::syntax::Copying;

impl Printer<'_> {
    /// Without a line end after the last statement.
    pub(in crate::code) fn method_body(mut self, method: &Procedure) -> String {
        self.body(method, Stmt::returns(&method.body));
        self.text.trim_end().to_owned()
    }

    pub(super) fn guarded(&mut self, step: &Expr) {
        let Expr::Call(id, arguments) = step else { return };
        let names = self.names;
        let has_result = names.program.procedures[id.index()].result.is_some();
        let arguments = self.call_arguments(*id, arguments, 1);
        for pattern in self.syntax.methods.guarded[usize::from(has_result)].lines() {
            self.line(pattern, &[&names.procedures[id.index()], &arguments]);
        }
    }

    pub(super) fn copy(&mut self, patterns: &Copying) {
        let names = self.names;
        let copy = if names.has_host_types() { self.syntax.data.copy } else { "" };
        self.line(patterns.first, &[]);
        self.line(patterns.variables, &["", "", copy]);
        names.variables.iter().for_each(|name| self.line(patterns.variable, &[name]));
        for (field, name) in names.program.fields.iter().zip(&names.fields) {
            if field.is_used && field.purpose == Purpose::Persistent {
                let pattern = field.length.and(patterns.array).unwrap_or(patterns.field);
                let (first, rest) = name.split_at(1);
                self.line(pattern, &[name, &(first.to_uppercase() + rest), copy]);
            }
        }
        self.line(patterns.last, &[]);
    }
}
