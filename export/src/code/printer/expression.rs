//! Writes expressions, with parentheses wherever languages differ or compilers warn.
//!
//! `depth` is how far a part is inside operators, indices and lists of arguments, counted as `gofmt`
//! does: from 1, and one less within parentheses.

use harelkit_model::chart::{Argument, Call, DataType, HookId};
use harelkit_model::expression::Operation;
use harelkit_model::program::{Constant, Expr, Kind, Native, Place, ProcedureId};

use super::{Printer, takes_hooks};
use crate::code::syntax::{Context, function_name};

/// How loosely an expression holds together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Atom,
    Negation,
    Operator,
    Logic,
}

impl Printer<'_> {
    pub(in crate::code) fn expression(&self, expression: &Expr) -> String {
        self.written(expression, 1)
    }

    /// In parentheses, unless it needs none anywhere.
    pub(super) fn atom(&self, expression: &Expr) -> String {
        self.operand(expression, Level::Atom, 1)
    }

    pub(in crate::code) fn place(&self, place: &Place) -> String {
        let names = self.names;
        match place {
            Place::Local(local) => self.local(*local),
            Place::Field(id) => names.fill(self.syntax.field, &[&names.fields[id.index()]]),
            Place::Element(id, index) => {
                format!("{}[{}]", self.place(&Place::Field(*id)), self.written(index, 2))
            }
            Place::Data => self.syntax.methods.data.to_owned(),
            Place::Variable(id) => {
                names.fill(self.syntax.variable, &[&names.variables[id.index()]])
            }
        }
    }

    pub(super) fn action_hooks(&mut self, calls: &[Call]) {
        let (syntax, bindings) = (self.syntax, &self.names.bindings);
        let go_together = |one: &Call, other: &Call| {
            syntax.action_list.is_some()
                && !bindings.is_inlined(one.hook)
                && !bindings.is_inlined(other.hook)
        };
        for calls in calls.chunk_by(go_together) {
            let texts = || {
                calls.iter().map(|call| (syntax.string)(&call.text)).collect::<Vec<_>>().join(", ")
            };
            match (self.bound_code(&calls[0]), syntax.action_list) {
                (Some(code), _) => self.bound_statement(&code),
                (None, Some(pattern)) => {
                    self.line(syntax.statement, &[&self.names.fill(pattern, &[&texts()])])
                }
                (None, None) => {
                    self.line(syntax.statement, &[&self.hook(syntax.action_hook, &calls[0])])
                }
            }
        }
    }

    fn bound_code(&self, call: &Call) -> Option<String> {
        let arguments: Vec<String> = call.arguments.iter().map(|it| self.argument(it)).collect();
        self.names.bindings.code(call, &arguments)
    }

    pub(super) fn bound_statement(&mut self, code: &str) {
        let is_ended = code.ends_with([';', '}']);
        let code = if is_ended {
            code.to_owned()
        } else {
            self.names.fill(self.syntax.statement, &[code])
        };
        code.lines().for_each(|line| self.line("$0", &[line.trim_end()]));
    }

    pub(in crate::code) fn argument(&self, argument: &Argument) -> String {
        match argument {
            Argument::Value(value) => self.names.constant(Constant::Value(*value)),
            Argument::Text(text) => (self.syntax.string)(text),
        }
    }

    fn hook(&self, pattern: &str, call: &Call) -> String {
        let arguments: String =
            call.arguments.iter().map(|it| format!(", {}", self.argument(it))).collect();
        self.names.fill(
            pattern,
            &[&self.names.hooks[call.hook.index()], &arguments, &(self.syntax.string)(&call.text)],
        )
    }

    fn invocation(&self, hook: HookId, arguments: &[Expr], depth: usize) -> String {
        let (names, syntax) = (self.names, self.syntax);
        if let Some(code) = names.bindings.filled(hook, &self.list(arguments, Level::Atom, 1)) {
            return code.trim_end_matches(';').to_owned();
        }
        let pattern = match names.chart[hook].signature.as_ref().and_then(|it| it.result) {
            None => syntax.action_hook,
            Some(DataType::Bool) => syntax.condition_hook,
            Some(_) => syntax.value_hook.unwrap_or(syntax.condition_hook),
        };
        let arguments = self.list(arguments, Level::Logic, depth + 1);
        let arguments: String = arguments.iter().flat_map(|it| [", ", it]).collect();
        let name = (syntax.string)(&names.chart[hook].name);
        names.fill(pattern, &[&names.hooks[hook.index()], &arguments, &name])
    }

    /// In parentheses if it is looser than `loosest`.
    fn operand(&self, expression: &Expr, loosest: Level, depth: usize) -> String {
        if self.level(expression) > loosest {
            format!("({})", self.written(expression, depth.max(2) - 1))
        } else {
            self.written(expression, depth)
        }
    }

    fn list(&self, parts: &[Expr], loosest: Level, depth: usize) -> Vec<String> {
        parts.iter().map(|part| self.operand(part, loosest, depth)).collect()
    }

    fn arguments(&self, parts: &[Expr], depth: usize) -> Vec<String> {
        self.list(parts, Level::Logic, depth + usize::from(parts.len() > 1))
    }

    fn level(&self, expression: &Expr) -> Level {
        match expression {
            Expr::Hook(call) if self.names.bindings.is_inlined(call.hook) => Level::Logic,
            Expr::Conditional(..) if !is_call(self.syntax.conditional) => Level::Logic,
            Expr::All(_) | Expr::Any(_) => Level::Logic,
            Expr::Compare(..) => Level::Operator,
            Expr::Invoke(hook, _) if self.names.bindings.is_inlined(*hook) => Level::Logic,
            Expr::Native(native, operands) => match self.syntax.pattern(*native) {
                Some("$0") => self.level(&operands[0]),
                // A cast before its operand binds tighter than any operator.
                Some(it) if it.ends_with("$0") || is_call(it) || operands.is_empty() => Level::Atom,
                Some(_) => Level::Operator,
                None => Level::Atom,
            },
            Expr::Not(_) => Level::Negation,
            _ => Level::Atom,
        }
    }

    fn written(&self, expression: &Expr, depth: usize) -> String {
        let (names, syntax) = (self.names, self.syntax);
        match expression {
            Expr::Constant(constant) => names.constant(*constant),
            Expr::Read(place) => self.value_at(place),
            Expr::Hook(call) => match self.bound_code(call) {
                Some(code) => code.trim_end_matches(';').to_owned(),
                None => self.hook(syntax.condition_hook, call),
            },
            Expr::Invoke(hook, arguments) => self.invocation(*hook, arguments, depth),
            Expr::Message(event, arguments) => {
                names.message(*event, |index, _| self.expression(&arguments[index]))
            }
            Expr::Labelled(text) => {
                names.fill(syntax.condition_hook, &["", "", &(syntax.string)(text)])
            }
            Expr::Not(inner) => names.fill(syntax.not, &[&self.operand(inner, Level::Atom, depth)]),
            Expr::All(parts) => self.list(parts, Level::Operator, depth + 1).join(syntax.and),
            Expr::Any(parts) => self.list(parts, Level::Operator, depth + 1).join(syntax.or),
            Expr::Compare(comparison, kind, sides) => {
                let mut written = self.list(&sides[..], Level::Atom, depth + 1);
                self.match_signs(&sides[..], &mut written);
                let pattern = (syntax.compare)(*comparison, *kind);
                names.fill(pattern, &[&written[0], comparison.symbol(), &written[1]])
            }
            Expr::Conditional(kind, parts) => {
                // Where the parts stand between braces, parentheses around them are a warning.
                let has_braces = syntax.conditional.contains('{');
                let loosest = if has_braces { Level::Logic } else { Level::Operator };
                let (mut written, name) =
                    (self.list(&parts[..], loosest, 1), self.type_name(*kind));
                self.type_branches(&name, &parts[1..], &mut written[1..]);
                let whole =
                    names.fill(syntax.conditional, &[&written[0], &written[1], &written[2], &name]);
                self.typed_conditional(*kind, whole)
            }
            Expr::Native(native, operands) => self.native(*native, operands, depth),
            Expr::Call(id, arguments) => {
                let arguments = self.call_arguments(*id, arguments, depth);
                names.fill(syntax.call, &[&names.procedures[id.index()], &arguments])
            }
        }
    }

    /// With what the language passes before the procedure's own.
    pub(super) fn call_arguments(&self, id: ProcedureId, own: &[Expr], depth: usize) -> String {
        let context = match self.syntax.context {
            Context::Always(context) => Some(context),
            Context::ForHooks(context) => {
                takes_hooks(&self.names.program.procedures[id.index()]).then_some(context)
            }
            Context::Nothing => None,
        };
        let all = context.map(str::to_owned).into_iter().chain(self.arguments(own, depth));
        all.collect::<Vec<_>>().join(", ")
    }

    /// A native that is a function of the language's library or template.
    fn function(&self, native: Native, arguments: &str) -> String {
        let name = self.syntax.member_case.apply(&function_name(native));
        match native {
            Native::Operation(Operation::Math(name)) => (self.syntax.math)(name, arguments),
            _ if self.syntax.has_free_arithmetic => format!("{name}({arguments})"),
            _ => self.names.fill(self.syntax.call, &[&name, arguments]),
        }
    }

    fn native(&self, native: Native, operands: &[Expr], depth: usize) -> String {
        let Some(pattern) = self.syntax.pattern(native) else {
            return self.function(native, &self.arguments(operands, depth).join(", "));
        };
        if let Some(written) =
            self.on_unsigned_bits(native, operands).or_else(|| self.shortened(native, operands))
        {
            return written;
        }
        let mut written = match pattern {
            "$0" => vec![self.written(&operands[0], depth)],
            _ if is_call(pattern) && (pattern.contains("$0)") || pattern.contains("$0,")) => {
                self.arguments(operands, depth)
            }
            _ => self.list(operands, Level::Atom, depth + 1),
        };
        match native {
            Native::Cast(kind) => {
                let operand = self.cast_operand(&operands[0], written.remove(0));
                return self.names.fill(pattern, &[&operand, &self.type_name(Kind::Value(kind))]);
            }
            Native::Copy => return written.remove(0) + self.syntax.data.copy,
            _ => self.match_signs(operands, &mut written),
        }
        let operands: Vec<&str> = written.iter().map(String::as_str).collect();
        // Without its spaces, `a - -1` would hold another operator.
        let is_tight = self.syntax.tightens_operators
            && depth > 1
            && matches!(operands[..], [_, right] if !(pattern.contains('-') && right.starts_with('-')));
        if is_tight {
            return self.names.fill(&pattern.replace(' ', ""), &operands);
        }
        self.names.fill(pattern, &operands)
    }
}

fn is_call(pattern: &str) -> bool {
    pattern.ends_with(')')
        && (pattern.starts_with(char::is_alphabetic) || pattern.starts_with("$1("))
}
