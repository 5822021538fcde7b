//! Includes, variables, conditions, loops, procedures and functions.
//!
//! All work that a short input can multiply counts against one budget, so preprocessing always
//! terminates.

mod builtin;
mod expression;
mod include;
mod routine;
mod scan;

use std::collections::HashMap;
use std::rc::Rc;
use std::vec::IntoIter;

use harelkit_model::limits::{EXPANSION_DEPTH, EXPANSION_MIB};
use harelkit_model::{Diagnostic, codes};

use super::lines::{Line, Section};
use crate::Options;
use expression::is_true;
use routine::Routine;
use scan::{directive, split_word};

/// In bytes of text.
const BUDGET: usize = EXPANSION_MIB << 20;
/// What a line or an operation costs besides its text.
const LINE_COST: usize = 32;

type Variables = HashMap<String, String>;

#[derive(Default)]
pub(super) struct Preprocessor<'a> {
    options: Options<'a>,
    globals: Variables,
    /// Those of each call that is under way.
    locals: Vec<Variables>,
    /// Those of one name differ in their number of parameters.
    routines: HashMap<String, Vec<Rc<Routine>>>,
    /// Set from a `!return` until its call has ended.
    returned: Option<String>,
    includes: include::Includes,
    /// How often a name has got a new meaning.
    changes: usize,
    spent: usize,
    depth: usize,
    output: Vec<Line>,
    diagnostics: Vec<Diagnostic>,
    /// Whether a `.txt` file without markers was included, as FloHsm's users do.
    pub(super) has_included_bare_text: bool,
    /// The first line that includes a local file.
    pub(super) first_include: Option<u32>,
    /// The first other directive that has been used up.
    pub(super) first_directive: Option<u32>,
}

/// An open `!if`.
struct Branch {
    is_active: bool,
    is_settled: bool,
}

impl<'a> Preprocessor<'a> {
    pub(super) fn new(options: Options<'a>) -> Self {
        Self { options, ..Self::default() }
    }

    /// The directives that remain are those that only style the diagram.
    pub(super) fn run(&mut self, section: Section, diagnostics: &mut Vec<Diagnostic>) -> Section {
        self.globals.clear();
        self.routines.clear();
        self.includes.seen.clear();
        self.expand(section.lines);
        diagnostics.append(&mut self.diagnostics);
        Section { lines: std::mem::take(&mut self.output), ..section }
    }

    fn expand(&mut self, lines: Vec<Line>) {
        let mut branches: Vec<Branch> = Vec::new();
        let mut lines = lines.into_iter();
        while let Some(line) = lines.next().filter(|_| self.returned.is_none()) {
            let is_active = branches.last().is_none_or(|it| it.is_active);
            let Some((word, rest)) = directive(&line) else {
                if is_active {
                    self.emit(line);
                }
                continue;
            };
            let made_from = self.output.len();
            match word {
                "if" | "ifdef" | "ifndef" | "elseif" | "else" | "endif" => {
                    self.branch(&mut branches, word, rest, &line);
                }
                _ if !is_active => {}
                "theme" | "pragma" => self.output.push(line.clone()),
                _ if word.starts_with("include") => self.include(word, rest, &line),
                "while" | "foreach" => {
                    let body = self.block(&line, &mut lines, &["endwhile", "endfor"]);
                    self.repeat(word, rest, &body, &line);
                }
                _ if Routine::is_declared_by(word, rest) => self.declare(&line, &mut lines),
                _ => self.define(word, &with_rest_of_value(rest, &mut lines), &line),
            }
            self.mark_as_generated(made_from, &line);
            if !word.starts_with("include") && !matches!(word, "theme" | "pragma") {
                self.first_directive.get_or_insert(line.position.line);
            }
        }
    }

    /// What a procedure makes stands on the line of its call.
    fn emit(&mut self, line: Line) {
        let is_plain =
            self.globals.is_empty() && self.routines.is_empty() && !line.text.contains('%');
        if line.is_comment || is_plain {
            return self.output.push(line);
        }
        let made_from = self.output.len();
        let text = self.substitute(&line.text, &line);
        let is_changed = text != line.text || self.output.len() > made_from;
        let line = Line { text: String::new(), ..line };
        self.output.extend(text.split('\n').map(|it| Line { text: it.to_owned(), ..line.clone() }));
        if is_changed {
            self.mark_as_generated(made_from, &line);
        }
    }

    /// Has the output from an index on point at the line that made it.
    fn mark_as_generated(&mut self, from: usize, call: &Line) {
        for line in self.output.iter_mut().skip(from) {
            (line.position.span, line.position.is_generated) = (call.position.span.clone(), true);
        }
    }

    fn branch(&mut self, branches: &mut Vec<Branch>, word: &str, test: &str, line: &Line) {
        let is_settled = match word.starts_with("if") {
            true => branches.last().is_some_and(|it| !it.is_active),
            false => match branches.pop() {
                Some(branch) => branch.is_settled,
                None => {
                    let message = format!("this `!{word}` has no `!if`");
                    return self.report(line, Diagnostic::error(codes::SYNTAX, message));
                }
            },
        };
        let is_active = match word {
            "endif" => return,
            _ if is_settled => false,
            "else" => true,
            "ifdef" => self.is_defined(test),
            "ifndef" => !self.is_defined(test),
            _ => self.evaluate(test, line).is_some_and(|it| is_true(&it)),
        };
        branches.push(Branch { is_active, is_settled: is_settled || is_active });
    }

    /// The lines up to the directive that ends the block which `opening` starts.
    fn block(&mut self, opening: &Line, lines: &mut IntoIter<Line>, ends: &[&str]) -> Vec<Line> {
        let (mut body, mut depth) = (Vec::new(), 0_usize);
        for line in lines {
            let (word, rest) = directive(&line).unwrap_or_default();
            let word = if word == "end" { format!("end{rest}") } else { word.to_owned() };
            match word.as_str() {
                "while" | "foreach" => depth += 1,
                end if depth == 0 && ends.contains(&end) => return body,
                "endwhile" | "endfor" => depth = depth.saturating_sub(1),
                _ => {}
            }
            body.push(line);
        }
        let message = format!("`{}` is never ended", opening.text.trim());
        self.report(opening, Diagnostic::error(codes::SYNTAX, message));
        body
    }

    fn repeat(&mut self, word: &str, header: &str, body: &[Line], line: &Line) {
        let start = self.output.len();
        if word == "while" {
            self.repeat_while(header, body, line);
        } else {
            self.repeat_for_each(header, body, line);
        }
        // What a runaway loop has made is of no use, and slow to draw.
        if self.spent > BUDGET {
            self.output.truncate(start);
        }
    }

    fn repeat_while(&mut self, test: &str, body: &[Line], line: &Line) {
        loop {
            let changes = self.changes;
            if !self.evaluate(test, line).is_some_and(|it| is_true(&it))
                || !self.perform(body, line)
            {
                return;
            } else if self.changes == changes && self.spent <= BUDGET {
                let message = "this loop would never end, since it changes no variable";
                return self.report(line, Diagnostic::error(codes::PREPROCESSOR, message));
            }
        }
    }

    fn repeat_for_each(&mut self, header: &str, body: &[Line], line: &Line) {
        let (name, rest) = split_word(header);
        let list = rest.strip_prefix("in").and_then(|it| self.value(it, line));
        let Some(items) = list.as_deref().and_then(builtin::items) else { return self.skip(line) };
        for item in items {
            self.set(name, item, false);
            if !self.perform(body, line) {
                break;
            }
        }
    }

    /// Runs the body of a loop or a routine once, and tells whether to go on.
    fn perform(&mut self, body: &[Line], at: &Line) -> bool {
        let cost = body.iter().map(|it| it.text.len() + LINE_COST).sum();
        let run = |this: &mut Self| {
            this.expand(body.to_vec());
            Some(())
        };
        self.nested(cost, at, run).is_some() && self.returned.is_none()
    }

    fn define(&mut self, word: &str, rest: &str, line: &Line) {
        match word {
            "startsub" | "endsub" | "log" | "assert" | "dump_memory" => {}
            "undef" => {
                self.changes += 1;
                self.globals.remove(rest);
                self.routines.remove(rest);
            }
            "return" if !self.locals.is_empty() => {
                self.returned = Some(self.evaluate(rest, line).unwrap_or_default());
            }
            "define" if scan::word(rest).is_empty() => self.skip(line),
            "define" => {
                let (name, value) = split_word(rest);
                let value = self.substitute(value, line);
                self.set(name, value, true);
            }
            "global" | "local" => {
                let (name, rest) = split_word(rest);
                self.assign(name, rest, word == "global", line);
            }
            name => {
                let is_local = self.locals.last().is_some_and(|it| it.contains_key(name));
                self.assign(name, rest, !is_local && self.globals.contains_key(name), line);
            }
        }
    }

    /// `rest` starts with `=`, or with `?=` for a value that yields to an earlier one.
    fn assign(&mut self, name: &str, rest: &str, is_global: bool, line: &Line) {
        let Some(expression) = rest.strip_prefix("?=").or(rest.strip_prefix('=')) else {
            return self.skip(line);
        };
        if (rest.starts_with('=') || self.variable(name).is_none())
            && let Some(value) = self.evaluate(expression, line)
        {
            self.set(name, value, is_global);
        }
    }

    fn set(&mut self, name: &str, value: String, is_global: bool) {
        let scope = self.locals.last_mut().filter(|_| !is_global).unwrap_or(&mut self.globals);
        self.changes += usize::from(scope.get(name) != Some(&value));
        scope.insert(name.to_owned(), value);
    }

    fn variable(&self, name: &str) -> Option<&String> {
        self.locals.last().and_then(|it| it.get(name)).or_else(|| self.globals.get(name))
    }

    fn is_defined(&self, name: &str) -> bool {
        self.variable(name).is_some() || self.routines.contains_key(name)
    }

    /// `None` once the budget is used up.
    fn spend(&mut self, cost: usize, at: &Line) -> Option<()> {
        if self.spent <= BUDGET && cost > BUDGET - self.spent {
            self.give_up(&format!("{EXPANSION_MIB} MiB of text"), at);
        }
        self.spent = self.spent.saturating_add(cost);
        (self.spent <= BUDGET).then_some(())
    }

    /// Does work that may lead to more of its kind.
    fn nested<T>(
        &mut self,
        cost: usize,
        at: &Line,
        work: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Option<T> {
        self.spend(cost + LINE_COST, at)?;
        if self.depth == EXPANSION_DEPTH {
            self.give_up(&format!("{EXPANSION_DEPTH} levels"), at);
            return None;
        }
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        result
    }

    fn give_up(&mut self, limit: &str, at: &Line) {
        let message = format!(
            "variables, calls and loops pass the limit of {limit}, and are not expanded from here on"
        );
        self.report(at, Diagnostic::error(codes::PREPROCESSOR, message));
        self.spent = usize::MAX;
    }

    fn skip(&mut self, line: &Line) {
        if self.spent <= BUDGET {
            let shown: String = line.text.trim().chars().take(80).collect();
            let message = format!("`{shown}` is not understood, and was skipped");
            self.report(line, Diagnostic::warning(codes::PREPROCESSOR, message));
        }
    }

    fn report(&mut self, line: &Line, diagnostic: Diagnostic) {
        let diagnostic = line.position.place(diagnostic);
        // A loop comes to the same fault again.
        if self.diagnostics.last() != Some(&diagnostic) {
            self.diagnostics.push(diagnostic);
        }
    }
}

/// A JSON value goes on until its brackets are closed.
fn with_rest_of_value(first: &str, lines: &mut IntoIter<Line>) -> String {
    let opened = |text: &str| {
        text.matches(['{', '[']).count() as isize - text.matches(['}', ']']).count() as isize
    };
    let value = first.split_once('=').map_or("", |it| it.1.trim_start());
    let mut depth = if value.starts_with(['{', '[']) { opened(value) } else { 0 };
    let mut text = first.to_owned();
    while depth > 0
        && let Some(line) = lines.next()
    {
        depth += opened(&line.text);
        text += &line.text;
    }
    text
}
