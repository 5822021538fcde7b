//! The template data for a generated test that plays a scenario.
//!
//! The test's hooks identify a call by its text. Calls with equal arguments, such as `beep(16)` and
//! `beep(0x10)`, cannot be told apart there, so the first spelling is used for all of them. A declared hook
//! notes its name, and each of its arguments as a number.

use std::collections::HashMap;

use harelkit_model::chart::{Argument, Call, DataType, EventId, Hook, HookId, HookRole};
use harelkit_model::expression::{Comparison, Value};
use harelkit_model::program::{Constant, Expr, Kind, Stmt};
use harelkit_model::scenario::{self, Expectation, Input, ScenarioStep};
use harelkit_model::{Diagnostic, Stepping, Type, codes, fold_space, label};
use serde::Serialize;

use super::names::Names;
use super::printer::Printer;
use super::template_context::parameter_name;

#[derive(Serialize)]
pub(super) struct ScenarioTest {
    /// For each hook, an expression that gives the text of its call from its parameters.
    call_texts: Vec<String>,
    /// For each hook that is declared with a result, an expression for that from the array `results`.
    results: Vec<Option<String>>,
    /// The most names and values that one step lists, for the size of lists and methods.
    max_checks: usize,
    steps: Vec<TestStep>,
    tolerance: String,
}

/// Lists of text are string literals.
#[derive(Default, Serialize)]
struct TestStep {
    line: u32,
    /// `start`, `send`, `elapse`, `cycle`, or `nothing` if the machine has no use for it.
    input: &'static str,
    /// The one that is sent, or those of a cycle.
    events: Vec<String>,
    /// The events with commas between, or the milliseconds.
    argument: String,
    truths: Vec<String>,
    /// The elements of `results` that change before it, each with its index as the `id`.
    results: Vec<Check>,
    checks: Vec<Check>,
}

/// One thing that a step expects. A template has a pattern for each kind, for [`fill`].
#[derive(Default, Serialize)]
struct Check {
    /// `active`, `actions`, `variable`, `close` for a variable that is compared as a float, `number`
    /// for an argument, `next`, `no next`, `done` or `error`.
    kind: &'static str,
    /// What is expected. A list has commas between its items.
    value: String,
    /// A list with a comma after each item.
    items: String,
    /// A variable's identifier or an argument's index, and its name as a string literal.
    id: String,
    name: String,
}

impl Check {
    fn of_list(kind: &'static str, items: &[String]) -> Self {
        let (value, items) = (items.join(", "), items.iter().map(|it| format!("{it}, ")).collect());
        Self { kind, value, items, ..Self::default() }
    }
}

/// A template filter. It puts the fields of a [`Check`] in place of `$value`, `$id` and so on.
pub(super) fn fill(pattern: &str, check: &minijinja::Value) -> Result<String, minijinja::Error> {
    let mut pieces = pattern.split('$');
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let end = piece.find(|it: char| !it.is_ascii_lowercase()).unwrap_or(piece.len());
        text += &check.get_attr(&piece[..end])?.to_string();
        text += &piece[end..];
    }
    Ok(text)
}

struct Writer<'a> {
    names: &'a Names<'a>,
    /// The first spelling of each call.
    spellings: HashMap<String, String>,
    /// What the array `results` holds so far.
    results: Vec<f64>,
}

impl ScenarioTest {
    pub(super) fn new(names: &Names<'_>, steps: &[ScenarioStep]) -> Result<Self, Diagnostic> {
        let mut distinct: Vec<Vec<Call>> = vec![Vec::new(); names.hooks.len()];
        let mut spellings = HashMap::new();
        for call in all_calls(names) {
            let known = &mut distinct[call.hook.index()];
            let first = known
                .iter()
                .find(|it| it.arguments == call.arguments)
                .unwrap_or(&call)
                .text
                .clone();
            if known.iter().all(|it| it.arguments != call.arguments) {
                known.push(call.clone());
            }
            spellings.insert(call.text, first);
        }
        let mut writer = Writer { names, spellings, results: vec![0.0; names.hooks.len()] };
        let start = steps.first().filter(|first| first.input != Input::Start);
        let start = start.map(|first| first.instead(Input::Start).with(|it| it.line = first.line));
        let signatures = || names.chart.hooks().map(|it| it.1.signature.as_ref());
        let result = |(index, kind): (usize, Option<DataType>)| {
            Some(names.of_number(kind?, &format!("results[{index}]")))
        };
        let results: Vec<_> = signatures().map(|it| it?.result).enumerate().map(result).collect();
        let text = |((_, hook), calls): ((_, &Hook), &Vec<Call>)| match hook.signature {
            Some(_) => (names.syntax.string)(&hook.name),
            None => call_text(names, calls),
        };
        Ok(Self {
            max_checks: steps.iter().map(checks_of).max().unwrap_or_default(),
            call_texts: names.chart.hooks().zip(&distinct).map(text).collect(),
            results,
            steps: start
                .iter()
                .chain(steps)
                .map(|step| writer.step(step))
                .collect::<Result<_, _>>()?,
            tolerance: format!("{:?}", Expectation::TOLERANCE),
        })
    }
}

fn call_text(names: &Names<'_>, calls: &[Call]) -> String {
    let (syntax, printer) = (names.syntax, Printer::new(names));
    let Some((last, others)) = calls.split_last() else { return (syntax.string)("") };
    others.iter().rfold((syntax.string)(&last.text), |otherwise, call| {
        let test = |(index, argument): (usize, &Argument)| {
            let pattern = match argument {
                Argument::Text(_) => syntax.same_text,
                Argument::Value(it) => {
                    (syntax.compare)(Comparison::Equal, Kind::Value(it.kind().into()))
                }
            };
            names.fill(
                pattern,
                &[&parameter_name(index, call.arguments.len()), "==", &printer.argument(argument)],
            )
        };
        let tests: Vec<String> = call.arguments.iter().enumerate().map(test).collect();
        names.fill(
            syntax.conditional,
            &[
                &tests.join(syntax.and),
                &(syntax.string)(&call.text),
                &otherwise,
                &names.type_name(None),
            ],
        )
    })
}

fn checks_of(step: &ScenarioStep) -> usize {
    let length = |list: &Option<Vec<String>>| list.as_ref().map_or(0, Vec::len);
    let expected =
        step.expect.iter().map(|it| it.vars.len() + length(&it.active) + length(&it.actions));
    let actions = step.expect.iter().flat_map(|it| it.actions.iter().flatten());
    let arguments = actions.filter_map(|it| label::split_call(it)).map(|it| it.1.len());
    step.truths.len() + step.results.len() + expected.chain(arguments).sum::<usize>()
}

fn all_calls(names: &Names<'_>) -> Vec<Call> {
    let mut calls = Vec::new();
    for procedure in &names.program.procedures {
        Stmt::visit(&procedure.body, &mut |statement| {
            if let Stmt::Hooks(hooks) = statement {
                calls.extend(hooks.iter().cloned());
            }
        });
    }
    names.program.visit_expressions(&mut |expression| {
        if let Expr::Hook(call) = expression {
            calls.push(call.clone());
        }
    });
    calls
}

impl Writer<'_> {
    fn step(&mut self, step: &ScenarioStep) -> Result<TestStep, Diagnostic> {
        let (names, chart) = (self.names, self.names.chart);
        let problem =
            |message: String| Diagnostic::error(codes::SCENARIO, message).at_line(step.line);
        let results = self.results(step).map_err(problem)?;
        let is_cyclic = chart.stepping() == Stepping::Cycles;
        let send = |event: Option<EventId>| {
            (if event.is_some() { "send" } else { "nothing" }, event.into_iter().collect(), 0)
        };
        let (input, events, milliseconds): (_, Vec<EventId>, _) = match &step.input {
            Input::Start => ("start", Vec::new(), 0),
            Input::StartAt(_) | Input::Set(_) => {
                let message = "a test of generated code cannot start at a chosen state or set a \
                               variable: reach them by events, or play this with `simulate`";
                return Err(Diagnostic::error(codes::SCENARIO, message).at_line(step.line));
            }
            Input::Send(name) => send(chart.event_named(name)),
            Input::Tick if is_cyclic => ("cycle", Vec::new(), 0),
            Input::Cycle(_) if !is_cyclic => {
                return Err(Diagnostic::error(
                    codes::SCENARIO,
                    "`cycle` is for cycle machines: use `send`",
                )
                .at_line(step.line));
            }
            Input::Tick => send(chart.tick().or_else(|| chart.event_named("tick"))),
            Input::Wait(milliseconds) if self.has_timers() => ("elapse", Vec::new(), *milliseconds),
            Input::Wait(_) => send(None),
            Input::Cycle(names) => {
                ("cycle", names.iter().filter_map(|name| chart.event_named(name)).collect(), 0)
            }
        };
        let message = |id| {
            let values = step.values_for(chart, id).map_err(problem)?;
            Ok(names.message(id, |index, kind| names.value(kind, values[index])))
        };
        let events: Vec<String> =
            events.into_iter().map(message).collect::<Result<_, Diagnostic>>()?;
        let mut test_step = TestStep {
            line: step.line,
            input,
            argument: if input == "elapse" {
                self.names.constant(Constant::Count(milliseconds as usize))
            } else {
                events.join(", ")
            },
            events,
            results,
            truths: self.calls(step.truths.iter().map(|it| chart.condition_named(it))),
            ..TestStep::default()
        };
        if let Some(expect) = &step.expect {
            test_step.checks = self.checks(expect).map_err(|it| it.at_line(step.line))?;
        }
        match (step.next, self.has_timers()) {
            (Some(Some(_)), false) => return Err(problem("the machine has no timer".to_owned())),
            (Some(next), true) => test_step.checks.push(Check {
                kind: if next.is_some() { "next" } else { "no next" },
                value: names.constant(Constant::Count(next.unwrap_or(0) as usize)),
                ..Check::default()
            }),
            _ => {}
        }
        Ok(test_step)
    }

    fn results(&mut self, step: &ScenarioStep) -> Result<Vec<Check>, String> {
        let given: HashMap<HookId, Value> =
            scenario::results(self.names.chart, step).collect::<Result<_, _>>()?;
        let mut changes = Vec::new();
        for (id, _) in self.names.chart.hooks().take_while(|it| it.1.signature.is_some()) {
            let number = given.get(&id).map_or(0.0, |it| it.as_float());
            if std::mem::replace(&mut self.results[id.index()], number) != number {
                changes.push(self.number(id.index(), number));
            }
        }
        Ok(changes)
    }

    fn number(&self, index: usize, number: f64) -> Check {
        let value = self.names.constant(Constant::Value(Value::Float(number)));
        Check { kind: "number", id: index.to_string(), value, ..Check::default() }
    }

    /// The declared hook that an expected action calls, and its arguments as numbers.
    fn declared_call(&self, written: &str) -> Option<(HookId, Vec<f64>)> {
        let chart = self.names.chart;
        let (name, items) = label::split_call(written).unwrap_or((written, Vec::new()));
        let hook = chart.declared_hook(name)?;
        let parameters = &chart[hook].signature.as_ref()?.parameters;
        let number = |(item, (name, kind)): (&&str, &(String, DataType))| {
            let value = chart.accepted(name, *kind, scenario::parse_value_or_name(item).ok()?);
            value.ok().map(Value::as_float)
        };
        let numbers = items.iter().zip(parameters).map(number).collect::<Option<_>>()?;
        (items.len() == parameters.len()).then_some((hook, numbers))
    }

    /// A hook with a result cannot tell whether it is called as an action, and notes nothing.
    fn actions(&self, actions: &[String]) -> Vec<Check> {
        let (chart, mut calls, mut numbers) = (self.names.chart, Vec::new(), Vec::new());
        for written in actions {
            match self.declared_call(written) {
                Some((hook, _)) if chart[hook].role == HookRole::Condition => {}
                Some((hook, arguments)) => {
                    calls.push(chart[hook].name.clone());
                    numbers.extend(arguments);
                }
                // Without its arguments, it must not match the name that the hook notes.
                None if chart.declared_hook(written).is_some() => {
                    calls.push(format!("{written}(?)"))
                }
                None => calls.push(self.action_named(written)),
            }
        }
        let numbers = numbers.into_iter().enumerate().map(|(index, it)| self.number(index, it));
        [Check::of_list("actions", &self.calls(calls.into_iter()))]
            .into_iter()
            .chain(numbers)
            .collect()
    }

    fn checks(&self, expect: &Expectation) -> Result<Vec<Check>, Diagnostic> {
        let mut checks = Vec::new();
        if let Some(paths) = &expect.active {
            let paths: Vec<String> =
                paths.iter().map(|path| (self.names.syntax.string)(&fold_space(path))).collect();
            checks.push(Check::of_list("active", &paths));
        }
        if let Some(actions) = &expect.actions {
            checks.extend(self.actions(actions));
        }
        for (name, &value) in &expect.vars {
            checks.push(self.variable(name, value)?);
        }
        let truth = |kind, value| {
            let value = self.names.constant(Constant::Value(Value::Bool(value)));
            Check { kind, value, ..Check::default() }
        };
        checks.extend(expect.done.map(|done| truth("done", done)));
        checks.push(truth("error", expect.error));
        Ok(checks)
    }

    fn has_timers(&self) -> bool {
        self.names.program.procedures.iter().any(|it| it.name.words == "run timers")
    }

    /// An empty `()` at the end is dropped, unless a label has it between backticks.
    fn action_named(&self, written: &str) -> String {
        let name = label::name_of(written);
        let spellings = [fold_space(written), name.clone(), format!("{name}()")];
        spellings.into_iter().find(|it| self.spellings.contains_key(it)).unwrap_or(name)
    }

    fn calls(&self, names: impl Iterator<Item = String>) -> Vec<String> {
        let string = self.names.syntax.string;
        names.map(|name| string(self.spellings.get(&name).unwrap_or(&name))).collect()
    }

    fn variable(&self, name: &str, expected: Value) -> Result<Check, Diagnostic> {
        let mut variables = self.names.chart.variables().zip(&self.names.variables);
        let problem = |message: String| Diagnostic::error(codes::SCENARIO, message);
        let ((variable, _), id) = variables
            .find(|((_, it), _)| it.name == name)
            .ok_or(problem(format!("there is no variable `{name}`")))?;
        let declared = self.names.chart.type_of(variable);
        let value = match self.names.chart.accepted(name, declared, expected) {
            Ok(value) => value,
            Err(_) if declared.is_number() && expected.kind() == Type::Float => expected,
            Err(_) => return Err(problem(format!("`{name}` can never be {expected}"))),
        };
        let is_float = value.kind() == Type::Float;
        Ok(Check {
            id: id.clone(),
            name: (self.names.syntax.string)(name),
            kind: if is_float { "close" } else { "variable" },
            items: String::new(),
            value: self.names.value(if is_float { DataType::F64 } else { declared }, value),
        })
    }
}
