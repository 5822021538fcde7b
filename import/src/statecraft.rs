//! statecraft's files: a `package`, an `s` line for each state and a `t` line for each rule.

use std::collections::{HashMap, HashSet};

use harelkit_model::label::{self, BodyLine};
use harelkit_model::limits::PATTERN_TRIALS;
use harelkit_model::{Diagnostic, NodeId, Notation, codes};
use indexmap::IndexSet;
use regex_lite::Regex;

use crate::document_builder::DocumentBuilder;
use crate::size_precheck::{self, SizeCounter, Verdict};
use crate::{Format, Input, Reading};

pub(crate) const FORMAT: Format = Format {
    name: "statecraft",
    title: "statecraft",
    extensions: &["statecraft"],
    dialects: &[],
    recognises,
    count,
    read,
};

/// The number and the words of each line that has any.
fn statements(text: &str) -> impl Iterator<Item = (u32, Vec<&str>)> {
    let lines = text.lines().map(|line| {
        line.split_whitespace().take_while(|word| !word.starts_with("//")).collect::<Vec<_>>()
    });
    (1..).zip(lines).filter(|(_, words)| words.first().is_some_and(|it| !it.starts_with('#')))
}

fn recognises(text: &str) -> bool {
    let beginning = || statements(text).take(1000).map(|(_, words)| words[0]);
    beginning().all(|it| matches!(it, "package" | "s" | "t")) && beginning().any(|it| it == "s")
}

fn count(text: &str, counter: &mut SizeCounter<'_>) -> Verdict {
    text.lines().try_for_each(|line| match line.split_whitespace().next() {
        Some("s") => counter.nodes(1),
        Some("t") => counter.arrows(1),
        _ => Ok(()),
    })
}

fn read(input: &Input<'_>) -> Result<Reading, Diagnostic> {
    let mut reader = Reader::default();
    // A rule also applies to the states that are declared after it.
    let (rules, declarations): (Vec<_>, Vec<_>) =
        statements(input.text).partition(|(_, words)| words[0] == "t");
    let patterns = rules.iter().filter(|it| it.1.get(1).is_some_and(|it| is_pattern(it)));
    let trials = patterns.count().saturating_mul(declarations.len());
    size_precheck::check("pairs of a state and a pattern", trials, PATTERN_TRIALS)?;
    for (line, words) in declarations.iter().chain(&rules) {
        match reader.statement(words, *line) {
            Err(problem) if problem.code == codes::LIMIT => return Err(problem.at_line(*line)),
            Err(problem) => reader.parts.diagnostics.push(problem.at_line(*line)),
            Ok(()) => {}
        }
    }
    let Reader { mut parts, events, rules, .. } = reader;
    if parts.nodes.is_empty() {
        return Err(Diagnostic::error(codes::SYNTAX, "no state is declared, as in `s Idle`"));
    }
    for Rule { sources, target, label, line } in rules {
        sources
            .into_iter()
            .for_each(|it| _ = parts.add_transition(it, target, label.clone(), line));
    }
    parts.settings.events = events.into_iter().map(str::to_owned).collect();
    parts.diagnostics.sort_by_key(|it| it.place.line);
    parts.finish()
}

/// Its arrows are made once all are counted, since a few patterns over many states multiply.
struct Rule {
    sources: Vec<NodeId>,
    target: NodeId,
    label: String,
    line: u32,
}

#[derive(Default)]
struct Reader<'a> {
    parts: DocumentBuilder,
    events: IndexSet<&'a str>,
    /// The states that each source has matched.
    matches: HashMap<&'a str, Vec<NodeId>>,
    decided: HashSet<(NodeId, &'a str)>,
    rules: Vec<Rule>,
    counter: SizeCounter<'a>,
}

impl<'a> Reader<'a> {
    fn statement(&mut self, words: &[&'a str], line: u32) -> Result<(), Diagnostic> {
        let expected =
            |form: &str| Err(Diagnostic::error(codes::SYNTAX, format!("expected {form}")));
        match *words {
            ["package", name] => name.clone_into(&mut self.parts.settings.package),
            ["s", name] => return self.parts.add_flat_state(name, line).map(drop),
            ["s", name, ..] => {
                self.parts.add_flat_state(name, line)?.body = description(&words[1..].join(" "));
            }
            ["t", source, trigger, target] => return self.rule(source, trigger, target, line),
            ["package", ..] => return expected("`package NAME`"),
            ["s"] => return expected("the name of a state after `s`"),
            ["t", ..] => return expected("`t SOURCE EVENT TARGET`, or `EVENT/METHOD` for `EVENT`"),
            _ => return expected(&format!("`package`, `s` or `t`, and found `{}`", words[0])),
        }
        Ok(())
    }

    fn rule(
        &mut self,
        source: &'a str,
        trigger: &'a str,
        target: &str,
        line: u32,
    ) -> Result<(), Diagnostic> {
        let (event, method) = trigger.split_once('/').unwrap_or((trigger, ""));
        if event.is_empty() {
            return Err(Diagnostic::error(codes::SYNTAX, "expected an event before the `/`"));
        }
        let label = match method {
            "" => label::quote(event),
            _ => format!("{} / {}", label::quote(event), label::quote(method)),
        };
        self.events.insert(event);
        let target = self.parts.declared_state(target)?;
        if !self.matches.contains_key(source) {
            self.matches.insert(source, matching(source, &self.parts)?);
        }
        let matches = self.matches[source].iter().copied();
        let sources: Vec<_> = matches.filter(|&it| self.decided.insert((it, event))).collect();
        if sources.is_empty() {
            let message = format!(
                "this rule is left out: `{source}` matches no state that has no rule for `{event}` yet"
            );
            return Err(Diagnostic::warning(codes::UNUSED_RULE, message));
        }
        self.counter.arrows(sources.len())?;
        self.counter.copies(sources.len(), label.len() + target.as_str().len())?;
        self.rules.push(Rule { sources, target, label, line });
        Ok(())
    }
}

fn is_pattern(source: &str) -> bool {
    source.contains(|it| r"\.+*?()|[]{}^$".contains(it))
}

/// The states whose whole name matches.
fn matching(pattern: &str, parts: &DocumentBuilder) -> Result<Vec<NodeId>, Diagnostic> {
    match parts.declared_state(pattern) {
        Ok(state) => return Ok(vec![state]),
        Err(error) if !is_pattern(pattern) => return Err(error),
        Err(_) => {}
    }
    let whole = Regex::new(pattern).and_then(|_| Regex::new(&format!("^(?:{pattern})$")));
    let whole = whole.map_err(|cause| {
        Diagnostic::error(codes::SYNTAX, format!("`{pattern}` is no regular expression: {cause}"))
    })?;
    Ok(parts.nodes.keys().copied().filter(|id| whole.is_match(id.as_str())).collect())
}

/// Quoted if it would be taken for behaviour.
fn description(text: &str) -> String {
    match label::parse_body(text, Notation::Standard)[..] {
        [BodyLine::Description(_)] => text.to_owned(),
        _ => format!("`{}`", text.replace('`', "'")),
    }
}
