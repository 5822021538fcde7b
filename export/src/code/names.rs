//! The identifier of everything in a machine, in one language.

use harelkit_model::chart::{HookRole, VertexId};
use harelkit_model::expression::Value;
use harelkit_model::program::{Constant, Name};
use harelkit_model::simulator::EventOutcome;
use harelkit_model::{Chart, CodeOptions, Program};

use super::bindings::Bindings;
use super::data_names::DataNames;
use super::identifiers::{Case, distinct, numbered, with_fingerprint, words};
use super::syntax::{Enumerations, Syntax};

/// What the templates themselves declare beside the program's fields and procedures.
const MEMBERS: &[&str] = &[
    "state",
    "on",
    "start",
    "restore",
    "resume",
    "enter",
    "exit",
    "unpack",
    "publish",
    "reset",
    "load",
    "store",
    "run",
    "subscribe",
];

/// Each list is in the order of the chart's or the program's own.
pub(super) struct Names<'a> {
    pub(super) syntax: &'a Syntax,
    pub(super) chart: &'a Chart,
    pub(super) program: &'a Program,
    /// The machine's name as the user wrote it.
    pub(super) title: &'a str,
    /// Words for the machine's files.
    pub(super) file: String,
    /// For its types and prefix, in snake, upper and Pascal case.
    machine: [String; 3],
    pub(super) bindings: Bindings<'a>,
    /// Whether the queue's size was chosen, and its entries are as small as can be.
    pub(super) has_small_queue: bool,
    /// Empty for a vertex that is no value of the state type.
    pub(super) states: Vec<String>,
    pub(super) events: Vec<String>,
    pub(super) event_words: Vec<String>,
    pub(super) data: DataNames,
    pub(super) hooks: Vec<String>,
    pub(super) variables: Vec<String>,
    pub(super) fields: Vec<String>,
    pub(super) procedures: Vec<String>,
}

impl<'a> Names<'a> {
    pub(super) fn new(
        syntax: &'a Syntax,
        chart: &'a Chart,
        program: &'a Program,
        title: &'a str,
        options: &CodeOptions,
        bindings: Bindings<'a>,
    ) -> Self {
        let state_words = state_words(chart, program, &bindings);
        let private = |name: &Name| match name.state {
            Some(VertexId::ROOT) => format!("{} machine", name.words),
            Some(state) if state_words[state.index()].is_empty() => {
                format!(
                    "{} {} initial",
                    name.words,
                    chart[state]
                        .parent
                        .filter(|&it| it != VertexId::ROOT)
                        .map_or("", |it| &state_words[it.index()])
                )
            }
            Some(state) => format!("{} {}", name.words, state_words[state.index()]),
            None => words(&name.words, "x"),
        };
        let plain = |text: &str, noun| {
            let words = words(text, noun);
            vec![words.clone(), with_fingerprint(&words, text)]
        };
        let events: Vec<_> =
            chart.events().map(|(_, name)| plain(bindings.event(name), "event")).collect();
        let event_words = distinct(&events, &[]);
        let variables = chart
            .variables()
            .filter(|(_, it)| !it.is_temporary)
            .map(|(_, it)| plain(&it.name, "variable"));
        let spell = |case: Case, all: Vec<String>| {
            all.iter().map(|words| syntax.identifier(case, words)).collect()
        };
        let machine = words(title, "machine");
        let snake = Case::Snake.apply(&machine);
        let is_taken = syntax.is_keyword(&snake)
            || syntax.reserved_files.split_whitespace().any(|it| it == snake)
            || matches!(machine.as_str(), "main" | "lib" | "scenario test");
        let file = if is_taken { format!("{machine} machine") } else { machine };
        let is_package = syntax.package_is_prefix && !options.package.is_empty();
        let prefix = if is_package { words(&options.package, "machine") } else { file.clone() };
        Self {
            syntax,
            chart,
            program,
            title,
            has_small_queue: options.queue.is_some(),
            machine: [Case::Snake, Case::UpperSnake, Case::Pascal].map(|it| it.apply(&prefix)),
            data: DataNames::new(syntax, chart, &file),
            file,
            events: spell(syntax.variant_case, event_words.clone()),
            event_words,
            hooks: spell(syntax.hook_case, hook_words(chart, &bindings)),
            variables: spell(syntax.variable_case, distinct(&variables.collect::<Vec<_>>(), &[])),
            fields: spell(
                syntax.member_case,
                numbered(program.fields.iter().map(|it| private(&it.name)), &[]),
            ),
            procedures: spell(
                syntax.member_case,
                numbered(program.procedures.iter().map(|it| private(&it.name)), MEMBERS),
            ),
            states: spell(syntax.variant_case, state_words),
            bindings,
        }
    }

    /// Fills in a pattern: `$0` to `$9` are the arguments, and `$p`, `$P` and `$T` the machine's
    /// name in snake, upper and Pascal case. `$E` is the enumeration of the events.
    pub(super) fn fill(&self, pattern: &str, arguments: &[&str]) -> String {
        let mut text = String::with_capacity(pattern.len() + 32);
        self.append(&mut text, pattern, arguments);
        text
    }

    /// Further lines of an argument are indented like the one in which it starts.
    pub(super) fn append(&self, text: &mut String, pattern: &str, arguments: &[&str]) {
        let mut pieces = pattern.split('$');
        *text += pieces.next().unwrap_or_default();
        for piece in pieces {
            let filling = match piece.as_bytes().first() {
                Some(b'p') => &self.machine[0],
                Some(b'P') => &self.machine[1],
                Some(b'T') => &self.machine[2],
                Some(b'E') if self.chart.has_parameters() => "EventKind",
                Some(b'E') => "Event",
                Some(digit) => arguments[usize::from(digit - b'0')],
                None => continue,
            };
            if filling.contains('\n') {
                let line = text.rsplit('\n').next().unwrap_or_default();
                let line_break = format!("\n{}", &line[..line.len() - line.trim_start().len()]);
                *text += &filling.replace('\n', &line_break);
            } else {
                *text += filling;
            }
            *text += &piece[1..];
        }
    }

    /// Those that the code has.
    pub(super) fn outcomes(&self) -> impl Iterator<Item = EventOutcome> {
        EventOutcome::ALL
            .iter()
            .copied()
            .filter(|&it| it != EventOutcome::Deferred || self.program.defers)
    }

    /// The bare name of a value of an enumeration that every machine has.
    pub(super) fn variant(&self, value: impl std::fmt::Debug) -> String {
        self.syntax.variant_case.apply(&format!("{value:?}"))
    }

    pub(super) fn constant(&self, constant: Constant) -> String {
        let syntax = self.syntax;
        let position = |state| self.program.states.partition_point(|&it| it < state);
        match (constant, &syntax.enumerations) {
            (Constant::Value(Value::Bool(value)), _) => syntax.truth[usize::from(value)].to_owned(),
            (Constant::Value(Value::Int(value)), _) => (syntax.int)(value),
            (Constant::Value(value), _) => value.to_string(),
            (Constant::Count(count), _) if i32::try_from(count).is_err() => {
                format!("{count}{}", syntax.large_count_suffix)
            }
            (Constant::Count(count), _) => count.to_string(),
            (Constant::Typed(kind, value), _) => self.typed_constant(kind, value),
            (Constant::NoMessage, _) => {
                self.chart.events().next().map(|it| self.empty_message(it.0)).unwrap_or_default()
            }
            (Constant::NoData, _) => syntax.methods.no_data.to_owned(),
            (Constant::State(id), Enumerations::Named { state, .. }) => {
                self.fill(state, &[&self.states[id.index()]])
            }
            (Constant::Event(id), Enumerations::Named { event, .. }) => {
                self.fill(event, &[&self.events[id.index()]])
            }
            (Constant::Outcome(value), Enumerations::Named { outcome, .. }) => {
                self.fill(outcome, &[&self.variant(value)])
            }
            (Constant::Fault(Some(value)), Enumerations::Named { fault, .. }) => {
                self.fill(fault, &[&self.variant(value)])
            }
            (Constant::Fault(None), Enumerations::Named { no_fault, .. }) => {
                self.fill(no_fault, &[])
            }
            (Constant::State(id), Enumerations::Bare) => position(id).to_string(),
            (Constant::Event(id), Enumerations::Bare) => (syntax.string)(&self.chart[id]),
            (Constant::Outcome(value), Enumerations::Bare) => {
                self.outcomes().take_while(|&it| it != value).count().to_string()
            }
            (Constant::Fault(fault), Enumerations::Bare) => {
                (syntax.string)(&fault.map(|it| words(&format!("{it:?}"), "")).unwrap_or_default())
            }
        }
    }
}

/// A state goes by its name, else by as much of its path as tells it apart.
fn state_words(chart: &Chart, program: &Program, bindings: &Bindings<'_>) -> Vec<String> {
    // How many of each vertex's siblings up to itself are states.
    let mut numbers = vec![0; chart.vertices().len()];
    for (_, vertex) in chart.vertices() {
        let mut number = 0;
        for &child in &vertex.children {
            number += usize::from(chart[child].kind.is_state());
            numbers[child.index()] = number;
        }
    }
    let own = |id: VertexId| match (&chart[id].name[..], chart[id].parent) {
        ("", Some(parent)) => {
            let owner = chart.shown_as(id).map_or("", |it| &chart[it].name);
            let number = numbers[id.index()];
            if chart[parent].parent.is_none() {
                "regions".to_owned()
            } else {
                words(&format!("{owner} region {number}"), "state")
            }
        }
        (name, _) => words(bindings.state(name), "state"),
    };
    let own: Vec<String> = chart.vertices().map(|it| own(it.0)).collect();
    let candidates = |&id: &VertexId| {
        let mut candidates = vec![own[id.index()].clone()];
        for above in chart.lineage(id).skip(1).filter(|&it| !chart[it].name.is_empty()).take(3) {
            candidates.push(format!("{} {}", own[above.index()], candidates[candidates.len() - 1]));
        }
        candidates.push(with_fingerprint(&candidates[0], &chart.path(id)));
        candidates
            .extend(chart[id].node.map(|node| with_fingerprint(&candidates[0], node.as_str())));
        candidates
    };
    let values = &program.states[1..];
    let mut all = vec![String::new(); chart.vertices().len()];
    all[0] = "none".to_owned();
    for (id, words) in
        values.iter().zip(distinct(&values.iter().map(candidates).collect::<Vec<_>>(), &["none"]))
    {
        all[id.index()] = words;
    }
    all
}

fn hook_words(chart: &Chart, bindings: &Bindings<'_>) -> Vec<String> {
    let candidates = chart.hooks().map(|(id, hook)| {
        let (noun, verb) =
            if hook.role == HookRole::Condition { ("condition", "is") } else { ("action", "do") };
        let plain = words(bindings.identifier(id).unwrap_or(&hook.name), noun);
        let exact = format!(
            "{noun} {} {}",
            hook.name,
            hook.parameters
                .iter()
                .map(|it| it.map_or('t', |it| char::from(b'0' + it as u8)))
                .collect::<String>()
        );
        vec![plain.clone(), format!("{verb} {plain}"), with_fingerprint(&plain, &exact)]
    });
    distinct(&candidates.collect::<Vec<_>>(), &["on transition"])
}
