//! Includes, variables and conditions.

use std::collections::HashSet;

use harelkit_model::Diagnostic;
use harelkit_model::limits::{EXPANSION_MIB, FILE_BYTES, FILE_MIB, INCLUDE_DEPTH, INCLUDES};

use super::condition::{self, Variables};
use super::lines::{self, Line, Section};
use crate::{Options, text};

/// Variables may lengthen the lines of a file by this many bytes in all.
const GROWTH_LIMIT: usize = EXPANSION_MIB << 20;

#[derive(Default)]
pub(super) struct Preprocessor<'a> {
    options: Options<'a>,
    variables: Variables,
    /// The files being included, outermost first.
    open: Vec<String>,
    included: HashSet<String>,
    include_count: usize,
    included_bytes: u64,
    growth: usize,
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
        self.variables.clear();
        self.included.clear();
        self.expand(section.lines);
        diagnostics.append(&mut self.diagnostics);
        Section { lines: std::mem::take(&mut self.output), ..section }
    }

    fn expand(&mut self, lines: Vec<Line>) {
        let mut branches: Vec<Branch> = Vec::new();
        let mut lines = lines.into_iter();
        while let Some(mut line) = lines.next() {
            let is_active = branches.last().is_none_or(|it| it.is_active);
            let Some((word, rest)) = directive(&line) else {
                if is_active {
                    if !line.is_comment {
                        line.text = self.substitute(&line.text, &line);
                    }
                    self.output.push(line);
                }
                continue;
            };
            match word {
                "if" | "ifdef" | "ifndef" | "elseif" | "else" | "endif" => {
                    self.branch(&mut branches, word, rest, &line);
                }
                _ if !is_active => {}
                "theme" | "pragma" => self.output.push(line.clone()),
                _ if word.starts_with("include") => self.include(word, rest, &line),
                "procedure" | "function" | "unquoted" | "definelong" | "while" | "foreach" => {
                    self.skip(&line);
                    if !rest.contains("!return") {
                        skip_block(&mut lines);
                    }
                }
                _ => self.define(word, rest, &line),
            }
            if !word.starts_with("include") && !matches!(word, "theme" | "pragma") {
                self.first_directive.get_or_insert(line.position.line);
            }
        }
    }

    fn branch(&mut self, branches: &mut Vec<Branch>, word: &str, test: &str, line: &Line) {
        let is_settled = match word.starts_with("if") {
            true => branches.last().is_some_and(|it| !it.is_active),
            false => match branches.pop() {
                Some(branch) => branch.is_settled,
                None => {
                    let message = format!("this `!{word}` has no `!if`");
                    return self.report(line, Diagnostic::error("syntax", message));
                }
            },
        };
        let is_active = match word {
            "endif" => return,
            _ if is_settled => false,
            "else" => true,
            "ifdef" => self.variables.contains_key(test),
            "ifndef" => !self.variables.contains_key(test),
            _ => self.evaluate(test, line).is_some_and(|it| condition::is_true(&it)),
        };
        branches.push(Branch { is_active, is_settled: is_settled || is_active });
    }

    fn define(&mut self, word: &str, rest: &str, line: &Line) {
        match word {
            "startsub" | "endsub" | "log" | "assert" => {}
            "undef" => drop(self.variables.remove(rest)),
            "global" | "local" => match split_word(rest) {
                ("global" | "local", _) => self.skip(line),
                (name, rest) => self.define(name, rest, line),
            },
            "define" => match split_word(rest) {
                (name, _) if rest[name.len()..].starts_with('(') => self.skip(line),
                (name, value) => {
                    let value = self.substitute(value, line);
                    self.variables.insert(name.to_owned(), value);
                }
            },
            _ if rest.starts_with("?=") && self.variables.contains_key(word) => {}
            _ => match rest.strip_prefix("?=").or_else(|| rest.strip_prefix('=')) {
                Some(expression) => {
                    let value = self.evaluate(expression, line);
                    self.variables.extend(value.map(|it| (word.to_owned(), it)));
                }
                None => self.skip(line),
            },
        }
    }

    fn evaluate(&mut self, expression: &str, line: &Line) -> Option<String> {
        let value = condition::evaluate(expression, &self.variables);
        if value.is_none() {
            self.skip(line);
        }
        value
    }

    fn substitute(&mut self, text: &str, line: &Line) -> String {
        let text = text.replace("%newline()", "\\n").replace("%n()", "\\n");
        if self.variables.is_empty() || self.growth > GROWTH_LIMIT {
            return text;
        }
        let (mut result, mut rest) = (String::new(), text.as_str());
        while let Some(first) = rest.chars().next() {
            let (word, _) = split_word(rest);
            let length = match first {
                '\\' if rest.starts_with("\\n") => 2,
                _ => word.len().max(first.len_utf8()),
            };
            let value = self.variables.get(word).filter(|_| self.growth <= GROWTH_LIMIT);
            self.growth += value.map_or(0, String::len);
            result.push_str(value.map_or(&rest[..length], String::as_str));
            rest = &rest[length..];
        }
        if self.growth > GROWTH_LIMIT {
            let message = format!(
                "variables make more than the limit of {EXPANSION_MIB} MiB of text, and are not \
                 expanded from here on"
            );
            self.report(line, Diagnostic::error("preprocessor", message));
        }
        result
    }

    fn include(&mut self, word: &str, written: &str, line: &Line) {
        let written = self.substitute(written, line);
        let written = written.trim_matches('"');
        let is_remote = written.contains("://") || written.replace('\\', "/").starts_with("//");
        if is_remote || written.starts_with('<') {
            let message = format!("`{written}` was skipped: only local files are included");
            self.report(line, Diagnostic::warning("skipped-include", message));
            return self.output.push(Line { text: format!("!{word} {written}"), ..line.clone() });
        }
        self.first_include.get_or_insert(line.position.line);
        let (name, part) = written.split_once('!').unwrap_or((written, ""));
        let path = resolve(self.open.last().map_or("", String::as_str), name);
        let key = format!("{path}!{part}");
        let is_repeated = !self.included.insert(key.clone()) && !self.open.contains(&key);
        if is_repeated && !matches!(word, "include_many" | "includesub") {
            return;
        }
        match self.load(&key, &path, part, line) {
            Ok(lines) => {
                self.open.push(key);
                self.expand(lines);
                self.open.pop();
            }
            Err(cause) => {
                let message = format!("cannot include `{written}`: {cause}");
                self.report(line, Diagnostic::error("include", message));
            }
        }
    }

    fn load(&mut self, key: &str, path: &str, part: &str, at: &Line) -> Result<Vec<Line>, String> {
        self.include_count += 1;
        if self.open.iter().any(|it| it == key) {
            return Err("it includes itself".to_owned());
        } else if self.open.len() >= INCLUDE_DEPTH {
            return Err(format!("includes are nested deeper than the limit of {INCLUDE_DEPTH}"));
        } else if self.include_count > INCLUDES {
            return Err(format!("there are more than the limit of {INCLUDES} includes"));
        }
        let too_much = || format!("the included files hold more than the limit of {FILE_MIB} MiB");
        if self.included_bytes > FILE_BYTES {
            return Err(too_much());
        }
        let read = self.options.read_neighbour.ok_or("there is no folder to look in")?;
        let bytes = read(path).map_err(|error| error.to_string())?;
        let (text, remarks) =
            text::decode(&bytes, self.options.encoding).map_err(|it| it.message)?;
        self.included_bytes += text.len() as u64;
        if self.included_bytes > FILE_BYTES {
            return Err(too_much());
        }
        for mut remark in remarks {
            remark.message = format!("in {path}: {}", remark.message);
            self.report(at, remark);
        }
        let origin = Some((path.into(), at.position.line));
        let file = lines::split(&text, origin, &mut self.diagnostics);
        self.has_included_bare_text |= !file.has_markers && path.to_lowercase().ends_with(".txt");
        select(file.sections, part).ok_or_else(|| format!("it has no part `{part}`"))
    }

    fn skip(&mut self, line: &Line) {
        let message = format!("`{}` is not understood, and was skipped", line.text.trim());
        self.report(line, Diagnostic::warning("preprocessor", message));
    }

    fn report(&mut self, line: &Line, diagnostic: Diagnostic) {
        self.diagnostics.push(line.position.place(diagnostic));
    }
}

fn directive(line: &Line) -> Option<(&str, &str)> {
    let (word, rest) = split_word(line.text.trim().strip_prefix('!')?.trim_start());
    (!word.is_empty()).then_some((word, rest))
}

/// The name that a text starts with, which may have a `$` before it, and the rest.
fn split_word(text: &str) -> (&str, &str) {
    let name = text.strip_prefix('$').unwrap_or(text);
    let rest = name.trim_start_matches(|it: char| it.is_alphanumeric() || it == '_');
    (&text[..text.len() - rest.len()], rest.trim_start())
}

fn skip_block(lines: &mut impl Iterator<Item = Line>) {
    let mut depth = 1;
    while depth > 0
        && let Some(line) = lines.next()
    {
        match directive(&line) {
            Some(("while" | "foreach", _)) => depth += 1,
            Some((word, _)) if word.starts_with("end") && word != "endif" => depth -= 1,
            _ => {}
        }
    }
}

/// The diagram of that number or id, or the lines between `!startsub` and `!endsub`.
fn select(mut sections: Vec<Section>, part: &str) -> Option<Vec<Line>> {
    let number = if part.is_empty() { Some(0) } else { part.parse().ok() };
    if let Some(index) = number.or_else(|| sections.iter().position(|it| it.name == part)) {
        return (index < sections.len()).then(|| sections.swap_remove(index).lines);
    }
    let mut is_inside = false;
    let mut lines: Vec<Line> = sections.into_iter().flat_map(|it| it.lines).collect();
    lines.retain(|line| {
        match directive(line) {
            Some(("startsub", name)) => is_inside = name == part,
            Some(("endsub", _)) => is_inside = false,
            _ => {}
        }
        is_inside
    });
    (!lines.is_empty()).then_some(lines)
}

/// The path of a file that `includer` names, from the folder of the file that was opened.
fn resolve(includer: &str, name: &str) -> String {
    let name = name.replace('\\', "/");
    let is_absolute = name.starts_with('/') || name.get(1..3) == Some(":/");
    let mut parts: Vec<&str> = if is_absolute { Vec::new() } else { includer.split('/').collect() };
    parts.pop();
    for part in name.split('/') {
        match part {
            "." => {}
            ".." if parts.last().is_some_and(|it| !matches!(*it, ".." | "")) => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}
