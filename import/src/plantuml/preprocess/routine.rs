//! Procedures, functions, and the older macros with parameters.

use std::rc::Rc;
use std::vec::IntoIter;

use super::expression::truth;
use super::scan::{self, directive, split_word};
use super::{Preprocessor, Variables, builtin};
use crate::plantuml::lines::Line;

const MODIFIERS: [&str; 2] = ["unquoted", "final"];
const ENDS: [&str; 3] = ["endprocedure", "endfunction", "enddefinelong"];

pub(super) struct Routine {
    /// Each with the expression for its default.
    parameters: Vec<(String, Option<String>)>,
    /// Its arguments are text, and not expressions.
    is_unquoted: bool,
    body: Vec<Line>,
}

impl Routine {
    pub(super) fn is_declared_by(word: &str, rest: &str) -> bool {
        matches!(word, "procedure" | "function" | "definelong")
            || MODIFIERS.contains(&word)
            || word == "define" && rest[scan::word(rest).len()..].starts_with('(')
    }

    fn takes(&self, count: usize) -> bool {
        let needed = self.parameters.iter().filter(|it| it.1.is_none()).count();
        (needed..=self.parameters.len()).contains(&count)
    }
}

/// `name = value`, but not `name == value`.
fn split_default(text: &str) -> (&str, Option<&str>) {
    let (name, rest) = split_word(text);
    (name, rest.strip_prefix('=').filter(|it| !it.starts_with('=')).map(str::trim))
}

impl Preprocessor<'_> {
    pub(super) fn declare(&mut self, line: &Line, lines: &mut IntoIter<Line>) {
        let (mut kind, mut rest) = directive(line).unwrap_or_default();
        let mut is_unquoted = kind.starts_with("define");
        while MODIFIERS.contains(&kind) {
            is_unquoted |= kind == "unquoted";
            (kind, rest) = split_word(rest);
        }
        let (name, rest) = split_word(rest);
        let (parameters, tail) = scan::bracketed(rest, '(').unwrap_or_default();
        let body = match tail.trim() {
            tail if kind == "define" || tail.starts_with("!return") => {
                vec![Line { text: tail.to_owned(), ..line.clone() }]
            }
            _ => self.block(line, lines, &ENDS),
        };
        let parameters = scan::list(parameters).into_iter().map(split_default);
        let parameters: Vec<_> =
            parameters.map(|it| (it.0.to_owned(), it.1.map(str::to_owned))).collect();
        if name.is_empty() {
            return self.skip(line);
        }
        self.changes += 1;
        let namesakes = self.routines.entry(name.to_owned()).or_default();
        namesakes.retain(|it| it.parameters.len() != parameters.len());
        namesakes.push(Rc::new(Routine { parameters, is_unquoted, body }));
    }

    /// The result of a call, and the text after its arguments. `None` if this is no call.
    pub(super) fn call<'t>(
        &mut self,
        name: &str,
        text: &'t str,
        line: &Line,
    ) -> Option<(String, &'t str)> {
        let is_builtin = name.starts_with('%') && text.starts_with('(');
        (is_builtin || self.routines.contains_key(name)).then_some(())?;
        self.nested(text.len(), line, |this| {
            let (arguments, rest) = match text.starts_with('(') {
                true => scan::bracketed(text, '(')?,
                // Only a macro is called by its name alone.
                false => {
                    this.routines[name].iter().any(|it| it.is_unquoted).then_some(("", text))?
                }
            };
            let arguments = scan::list(arguments);
            let result = match is_builtin {
                true => this.call_builtin(name, &arguments, line),
                false => this.call_routine(name, &arguments, line),
            };
            Some((result?, rest))
        })
    }

    fn call_builtin(&mut self, name: &str, arguments: &[&str], line: &Line) -> Option<String> {
        if let ("%invoke_procedure" | "%call_user_func", [callee, rest @ ..]) = (name, arguments) {
            let callee = self.value(callee, line)?;
            return self.call_routine(&callee, rest, line);
        }
        let values = arguments.iter().map(|it| self.value(it, line)).collect::<Option<Vec<_>>>()?;
        let values: Vec<&str> = values.iter().map(String::as_str).collect();
        let result = match (name, &values[..]) {
            ("%variable_exists", [name]) => truth(self.variable(name).is_some()),
            ("%function_exists", [name]) => truth(self.routines.contains_key(*name)),
            ("%get_variable_value", [name]) => self.variable(name).cloned().unwrap_or_default(),
            _ => builtin::call(name, &values)?,
        };
        self.spend(result.len(), line).map(|()| result)
    }

    /// What it returns, or else the lines that it makes.
    fn call_routine(&mut self, name: &str, arguments: &[&str], line: &Line) -> Option<String> {
        let mut namesakes = self.routines.get(name)?.iter().rev();
        let routine = Rc::clone(namesakes.find(|it| it.takes(arguments.len()))?);
        let locals = self.bind(&routine, arguments, line)?;
        let start = self.output.len();
        self.locals.push(locals);
        self.perform(&routine.body, line);
        self.locals.pop();
        let made = self.output.drain(start..).filter(|it| !it.is_comment).map(|it| it.text);
        let made = made.collect::<Vec<_>>().join("\n");
        let result = self.returned.take().unwrap_or(made);
        self.spend(result.len(), line).map(|()| result)
    }

    fn bind(&mut self, routine: &Routine, arguments: &[&str], line: &Line) -> Option<Variables> {
        self.spend(routine.parameters.len() * (arguments.len() + 1), line)?;
        let is_parameter = |name: &str| routine.parameters.iter().any(|it| it.0 == name);
        let (mut locals, mut in_turn) = (Variables::new(), routine.parameters.iter());
        for &argument in arguments {
            let (name, text) = match split_default(argument) {
                (name, Some(text)) if is_parameter(name) => (name, text),
                _ => (in_turn.next()?.0.as_str(), argument),
            };
            let value = match routine.is_unquoted {
                true => self.substitute(scan::literal(text).unwrap_or(text), line),
                false => self.value(text, line)?,
            };
            locals.insert(name.to_owned(), value);
        }
        for (name, default) in &routine.parameters {
            if !locals.contains_key(name) {
                locals.insert(name.clone(), self.value(default.as_deref()?, line)?);
            }
        }
        Some(locals)
    }
}
