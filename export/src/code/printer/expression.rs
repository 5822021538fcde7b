//! Writes expressions, with parentheses wherever languages differ or compilers warn.

use harelkit_model::chart::{Argument, Call};
use harelkit_model::expression::Operation;
use harelkit_model::program::{Constant, Expr, Native, Place};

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
        self.written(expression).0
    }

    pub(super) fn place(&self, place: &Place) -> String {
        let names = self.names;
        match place {
            Place::Local(local) => self.local(*local),
            Place::Field(id) => names.fill(self.syntax.field, &[&names.fields[id.index()]]),
            Place::Element(id, index) => {
                format!("{}[{}]", self.place(&Place::Field(*id)), self.expression(index))
            }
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

    fn bound_statement(&mut self, code: &str) {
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

    /// In parentheses if it is looser than `loosest`.
    fn operand(&self, expression: &Expr, loosest: Level) -> String {
        match self.written(expression) {
            (text, level) if level > loosest => format!("({text})"),
            (text, _) => text,
        }
    }

    fn list(&self, parts: &[Expr], loosest: Level) -> Vec<String> {
        parts.iter().map(|part| self.operand(part, loosest)).collect()
    }

    fn written(&self, expression: &Expr) -> (String, Level) {
        let (names, syntax) = (self.names, self.syntax);
        match expression {
            Expr::Constant(constant) => (names.constant(*constant), Level::Atom),
            Expr::Read(place) => (self.place(place), Level::Atom),
            Expr::Hook(call) => match self.bound_code(call) {
                Some(code) => (code.trim_end_matches(';').to_owned(), Level::Logic),
                None => (self.hook(syntax.condition_hook, call), Level::Atom),
            },
            Expr::Labelled(text) => {
                (names.fill(syntax.condition_hook, &["", "", &(syntax.string)(text)]), Level::Atom)
            }
            Expr::Not(inner) => {
                (names.fill(syntax.not, &[&self.operand(inner, Level::Atom)]), Level::Negation)
            }
            Expr::All(parts) => (self.list(parts, Level::Operator).join(syntax.and), Level::Logic),
            Expr::Any(parts) => (self.list(parts, Level::Operator).join(syntax.or), Level::Logic),
            Expr::Compare(comparison, kind, sides) => {
                let sides = self.list(&sides[..], Level::Atom);
                (
                    names.fill(
                        (syntax.compare)(*comparison, *kind),
                        &[&sides[0], comparison.symbol(), &sides[1]],
                    ),
                    Level::Operator,
                )
            }
            Expr::Conditional(kind, parts) => {
                // Where the parts stand between braces, parentheses around them are a warning.
                let parts = self.list(
                    &parts[..],
                    if syntax.conditional.contains('{') { Level::Logic } else { Level::Operator },
                );
                (
                    names.fill(
                        syntax.conditional,
                        &[&parts[0], &parts[1], &parts[2], &self.type_name(*kind)],
                    ),
                    Level::Logic,
                )
            }
            Expr::Native(native, operands) => self.native(*native, operands),
            Expr::Call(id, arguments) => {
                let has_hooks = takes_hooks(&names.program.procedures[id.index()]);
                (self.call(&names.procedures[id.index()], has_hooks, arguments), Level::Atom)
            }
        }
    }

    fn call(&self, name: &str, has_hooks: bool, arguments: &[Expr]) -> String {
        let mut arguments = self.list(arguments, Level::Logic);
        match self.syntax.context {
            Context::Always(context) => arguments.insert(0, context.to_owned()),
            Context::ForHooks(context) if has_hooks => arguments.insert(0, context.to_owned()),
            _ => {}
        }
        self.names.fill(self.syntax.call, &[name, &arguments.join(", ")])
    }

    fn native(&self, native: Native, operands: &[Expr]) -> (String, Level) {
        if let Native::Operation(Operation::Math(name)) = native {
            return (
                (self.syntax.math)(name, &self.list(operands, Level::Logic).join(", ")),
                Level::Atom,
            );
        }
        let Some(pattern) = (self.syntax.native)(native) else {
            let name = self.syntax.member_case.apply(&function_name(native));
            let is_arithmetic =
                matches!(native, Native::Operation(_) | Native::TakeFault | Native::WrongType);
            let call = if is_arithmetic && self.syntax.has_free_arithmetic {
                format!("{name}({})", self.list(operands, Level::Logic).join(", "))
            } else {
                self.call(&name, false, operands)
            };
            return (call, Level::Atom);
        };
        let is_call = pattern.ends_with(')') && pattern.starts_with(char::is_alphabetic);
        let operands = self.list(operands, if is_call { Level::Logic } else { Level::Atom });
        let operands: Vec<&str> = operands.iter().map(String::as_str).collect();
        (self.names.fill(pattern, &operands), if is_call { Level::Atom } else { Level::Operator })
    }
}
