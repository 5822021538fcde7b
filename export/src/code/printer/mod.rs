//! Writes a program's procedures in the syntax of a language.

mod expression;
mod methods;
mod strict;
mod switch;

use std::collections::HashSet;

use harelkit_model::Program;
use harelkit_model::program::{
    Block, Constant, Expr, Kind, Local, Procedure, ProcedureId, Role, Stmt,
};

use super::names::Names;
use super::syntax::Syntax;
use super::text;

/// Whether a procedure is passed the hooks, in a language that does not keep them in the machine.
/// A step always is, since the signature of its method has them in any case.
pub(super) fn takes_hooks(procedure: &Procedure) -> bool {
    procedure.calls_hooks || procedure.role == Role::Step
}

/// Each procedure soon after the first that calls it.
fn top_down(program: &Program) -> Vec<ProcedureId> {
    let mut pending: Vec<ProcedureId> =
        program.procedures().filter(|it| it.1.role != Role::Private).map(|it| it.0).collect();
    pending.reverse();
    let (mut order, mut seen) = (Vec::new(), HashSet::new());
    while let Some(id) = pending.pop() {
        if seen.insert(id) {
            order.push(id);
            pending.extend(program.procedures[id.index()].callees().into_iter().rev());
        }
    }
    order
}

pub(super) struct Printer<'a> {
    pub(super) names: &'a Names<'a>,
    syntax: &'a Syntax,
    text: String,
    /// The start of a chain of assignments.
    chained: String,
    depth: usize,
}

impl<'a> Printer<'a> {
    pub(super) fn new(names: &'a Names<'a>) -> Self {
        Self {
            names,
            syntax: names.syntax,
            text: String::new(),
            chained: String::new(),
            depth: names.syntax.depth,
        }
    }

    /// All procedures but the methods, with an empty line between them and no line end after the last.
    pub(super) fn procedures(mut self) -> String {
        let program = self.names.program;
        let order = if self.syntax.callees_first {
            program.procedures().map(|it| it.0).collect()
        } else {
            top_down(program)
        };
        if self.syntax.callees_first {
            self.prototypes();
        }
        for id in order.into_iter().filter(|id| program.procedures[id.index()].role != Role::Method)
        {
            self.procedure(id, &program.procedures[id.index()]);
            self.text.push('\n');
        }
        self.text.trim_end().to_owned()
    }

    /// Declares the procedures that are called before they are defined.
    fn prototypes(&mut self) {
        let program = self.names.program;
        let later = |(id, it): (ProcedureId, &Procedure)| {
            it.callees().into_iter().filter(move |callee| callee.index() > id.index())
        };
        let mut early: Vec<ProcedureId> = program.procedures().flat_map(later).collect();
        early.sort_by_key(|id| id.index());
        early.dedup();
        for id in early {
            let head = (self.syntax.head)(self, id, &program.procedures[id.index()]);
            self.line("$0;\n", &[&head[0]]);
        }
    }

    pub(super) fn local(&self, local: Local) -> String {
        self.syntax.identifier(self.syntax.member_case, local.name)
    }

    pub(super) fn type_name(&self, kind: Kind) -> String {
        self.names.type_name(Some(kind))
    }

    /// `write` gets each parameter with its identifier and type.
    pub(super) fn parameters(
        &self,
        procedure: &Procedure,
        write: impl Fn(Local, &str, &str) -> String,
    ) -> String {
        let parameter = |&it: &Local| write(it, &self.local(it), &self.type_name(it.kind));
        procedure.parameters.iter().map(parameter).collect::<Vec<_>>().join(", ")
    }

    fn procedure(&mut self, id: ProcedureId, procedure: &Procedure) {
        if !procedure.comment.is_empty() {
            self.line(self.syntax.comment, &[&text::comment(&procedure.comment)]);
        }
        for line in (self.syntax.head)(self, id, procedure) {
            self.line("$0", &[&line]);
        }
        self.body(procedure, procedure.result.is_some());
        self.line(self.syntax.end, &[]);
    }

    fn body(&mut self, procedure: &Procedure, has_result: bool) {
        for line in (self.syntax.prologue)(self, procedure) {
            self.line("$0", &[&line]);
        }
        self.block(&procedure.body, self.syntax.has_tail_expressions && has_result);
    }

    /// An empty pattern gives no line.
    fn line(&mut self, pattern: &str, arguments: &[&str]) {
        if !pattern.is_empty() {
            self.text.extend(std::iter::repeat_n(self.syntax.indent, self.depth));
            self.names.append(&mut self.text, pattern, arguments);
            self.text.push('\n');
        }
    }

    /// With `is_tail`, the block's value is the procedure's result.
    fn block(&mut self, block: &[Stmt], is_tail: bool) {
        self.depth += 1;
        for (index, statement) in block.iter().enumerate() {
            let rest = &block[index + 1..];
            match (statement, rest.first()) {
                (Stmt::Assign(place, value @ Expr::Constant(_)), Some(Stmt::Assign(_, next)))
                    if self.syntax.chains_assignments && value == next =>
                {
                    self.chained += &format!("{} = ", self.place(place));
                }
                _ => self.statement(statement, rest, is_tail && rest.is_empty()),
            }
        }
        if block.iter().all(|it| matches!(it, Stmt::Comment(_))) {
            self.line(self.syntax.empty_block, &[]);
        }
        self.depth -= 1;
    }

    fn statement(&mut self, statement: &Stmt, rest: &[Stmt], is_tail: bool) {
        let syntax = self.syntax;
        match statement {
            Stmt::Comment(comment) => self.line(syntax.comment, &[&text::comment(comment)]),
            Stmt::Declare(local, value) => {
                let pattern = syntax.declare[usize::from(Stmt::assigns(rest, *local))];
                self.line(
                    pattern,
                    &[&self.local(*local), &self.type_name(local.kind), &self.expression(value)],
                );
            }
            Stmt::Hooks(calls) => self.action_hooks(calls),
            Stmt::Evaluate(call @ Expr::Invoke(hook, _))
                if self.names.bindings.is_inlined(*hook) =>
            {
                self.bound_statement(&self.expression(call));
            }
            Stmt::Notify(source, target, label) => {
                let [source, target] =
                    [source, target].map(|&it| self.names.constant(Constant::State(it)));
                self.line(
                    syntax.statement,
                    &[&self
                        .names
                        .fill(syntax.notify, &[&source, &target, &(syntax.string)(label)])],
                );
            }
            Stmt::If(test, then, otherwise) => self.conditional(test, then, otherwise, is_tail),
            Stmt::Switch(kind, subject, arms, default) if syntax.switch.open.is_empty() => {
                match switch::halved(*kind, subject, arms, default) {
                    Some(halves) => self.statement(&halves, rest, is_tail),
                    None => self.row_of_ifs(subject, arms, default),
                }
            }
            Stmt::Switch(_, subject, arms, default) => self.switch(subject, arms, default, is_tail),
            Stmt::For(local, limit, body) => {
                let pattern = syntax.for_[usize::from(!Stmt::reads(body, *local))];
                let mut written = [self.expression(limit)];
                self.match_signs(std::slice::from_ref(limit), &mut written);
                self.line(pattern, &[&self.local(*local), &written[0]]);
                self.block(body, false);
                self.line(syntax.end, &[]);
            }
            Stmt::Loop(body) => {
                self.line(syntax.loop_, &[]);
                self.block(body, false);
                self.line(syntax.end, &[]);
            }
            Stmt::Guarded(step) => self.guarded(step),
            Stmt::Save => self.copy(&syntax.methods.save),
            Stmt::Restore => self.copy(&syntax.methods.restore),
            Stmt::Assign(..) | Stmt::Evaluate(_) | Stmt::Return(_) => {
                let text = std::mem::take(&mut self.chained)
                    + &self.simple(statement, is_tail).unwrap_or_default();
                self.line(if is_tail { "$0" } else { syntax.statement }, &[&text]);
            }
        }
    }

    /// A statement that fits a line, without what ends it.
    fn simple(&self, statement: &Stmt, is_tail: bool) -> Option<String> {
        Some(match statement {
            Stmt::Assign(place, value) => {
                format!("{} = {}", self.place(place), self.value_for(place, value))
            }
            Stmt::Evaluate(call) => self.dropped(call),
            Stmt::Return(Some(result)) if is_tail => self.expression(result),
            Stmt::Return(Some(result)) => format!("return {}", self.expression(result)),
            Stmt::Return(None) => "return".to_owned(),
            _ => return None,
        })
    }

    fn conditional<'s>(
        &mut self,
        mut test: &'s Expr,
        mut then: &'s Block,
        mut otherwise: &'s Block,
        is_tail: bool,
    ) {
        let mut pattern = self.syntax.if_;
        loop {
            self.line(pattern, &[&self.expression(test)]);
            self.block(then, is_tail);
            let [Stmt::If(next_test, next_then, next_otherwise)] = &otherwise[..] else { break };
            // MISRA C wants an `else` after each `else if`.
            if self.syntax.is_strict && next_otherwise.is_empty() {
                break;
            }
            (pattern, test, then, otherwise) =
                (self.syntax.else_if, next_test, next_then, next_otherwise);
        }
        if !otherwise.is_empty() {
            self.line(self.syntax.else_, &[]);
            self.block(otherwise, is_tail);
        }
        self.line(self.syntax.end, &[]);
    }
}
