//! What can be typed at the prompt.

use std::path::PathBuf;

use harelkit_model::scenario::{self, Input, ScenarioStep};
use harelkit_model::{Chart, Diagnostic, Stepping, codes, label};

pub(super) const HELP: &str = "\
EVENT [CONDITION, ...]  send an event, with conditions that hold for this step
EVENT(VALUE, ...)       give it parameters; `HOOK = VALUE` among the conditions gives a result
cycle EVENT, ...        run one cycle of a cycle machine
tick                    send a tick
wait 200ms              let time pass, in ms, s, min or h
run                     go on to the next breakpoint: through the trace, or else by the clock
on CONDITION            let a condition hold from now on; `off` ends that
set NAME = VALUE        change a variable
start, start STATE      begin afresh, in the initial state or in any other
break STATE             stop when a state is entered; a second time, no longer
back, forward, goto N   move through the trace
show, trace, coverage   list what can be done here, the steps so far, the transitions not taken
save FILE, replay FILE  write the run as a scenario, or play one
help, quit

A line of JSON is a step of a scenario. If an event has a command's name, write `:back`.";

#[expect(clippy::large_enum_variant, reason = "there is only one at a time")]
pub(super) enum Command {
    Step(ScenarioStep),
    Hold(String, bool),
    Break(String),
    Run,
    Back,
    Forward,
    GoTo(usize),
    Show,
    Trace,
    Coverage,
    Save(PathBuf),
    Replay(PathBuf),
    Help,
    Quit,
}

pub(super) fn parse(chart: &Chart, text: &str, line: u32) -> Result<Command, Diagnostic> {
    if text.starts_with('{') {
        return ScenarioStep::parse(text, line).map(Command::Step);
    }
    let split = text.strip_suffix(']').and_then(|it| it.split_once('['));
    let (head, truths) = split.filter(|_| chart.event_named(text).is_none()).unwrap_or((text, ""));
    let refused = |it| Diagnostic::error(codes::COMMAND, it);
    let command = match (chart.event_named(head), with_values(chart, head)) {
        (Some(_), _) => step(Input::Send(head.trim().to_owned())),
        (_, Some(step)) => Command::Step(step.map_err(refused)?),
        _ => named(chart, head.trim()).map_err(refused)?,
    };
    let Command::Step(mut step) = command else { return Ok(command) };
    let gives_result =
        |it: &String| it.split_once('=').is_some_and(|it| chart.declared_hook(it.0).is_some());
    let (results, truths): (Vec<_>, _) = list(truths).into_iter().partition(gives_result);
    step.results =
        results.iter().map(|it| assignment(it)).collect::<Result<_, _>>().map_err(refused)?;
    (step.truths, step.line) = (truths, line);
    Ok(Command::Step(step))
}

/// `sample(4100, 20)` or `sample(mv = 4100)`, for an event that has parameters.
fn with_values(chart: &Chart, text: &str) -> Option<Result<ScenarioStep, String>> {
    let (name, items) = label::split_call(text)?;
    let parameters =
        Some(chart.parameters(chart.event_named(name)?)).filter(|it| !it.is_empty())?;
    let argument = |(index, item): (usize, &str)| match parameters.get(index) {
        _ if item.contains('=') => assignment(item),
        Some(&id) => Ok((chart[id].name.clone(), scenario::parse_value_or_name(item)?)),
        None => Err(format!("`{name}` has no parameter for `{item}`")),
    };
    let arguments = items.into_iter().enumerate().map(argument).collect::<Result<_, _>>();
    Some(
        arguments.map(|all| {
            ScenarioStep::new(Input::Send(name.to_owned())).with(|it| it.arguments = all)
        }),
    )
}

fn step(input: Input) -> Command {
    Command::Step(ScenarioStep::new(input))
}

fn named(chart: &Chart, text: &str) -> Result<Command, String> {
    let bare = text.strip_prefix(':').unwrap_or(text);
    let (word, rest) = bare.split_once(' ').unwrap_or((bare, ""));
    let is_cyclic = chart.stepping() == Stepping::Cycles;
    Ok(match (word, rest.trim()) {
        ("start", "") => step(Input::Start),
        ("tick", "") => step(Input::Tick),
        ("run", "") => Command::Run,
        ("back", "") => Command::Back,
        ("forward", "") => Command::Forward,
        ("show", "") => Command::Show,
        ("trace", "") => Command::Trace,
        ("coverage", "") => Command::Coverage,
        ("help" | "?", "") => Command::Help,
        ("quit" | "exit", "") => Command::Quit,
        ("cycle", events) if is_cyclic => step(Input::Cycle(list(events))),
        ("cycle", _) => return Err("`cycle` is for cycle machines: type an event".to_owned()),
        ("wait" | "set" | "on" | "off" | "break" | "goto" | "save" | "replay", "") => {
            return Err(format!("something must follow `{word}`: see `help`"));
        }
        ("start", path) => step(Input::StartAt(path.to_owned())),
        ("wait", time) => step(Input::Wait(milliseconds(time)?)),
        ("set", values) => {
            step(Input::Set(values.split(',').map(assignment).collect::<Result<_, _>>()?))
        }
        ("on" | "off", condition) => Command::Hold(label::name_of(condition), word == "on"),
        ("break", path) => Command::Break(path.to_owned()),
        ("goto", number) => {
            Command::GoTo(number.parse().map_err(|_| "`goto` takes a number from `trace`")?)
        }
        ("save", path) => Command::Save(path.into()),
        ("replay", path) => Command::Replay(path.into()),
        _ => step(Input::Send(text.to_owned())),
    })
}

/// Names between commas. Those in `near(1, 2)` do not count.
fn list(text: &str) -> Vec<String> {
    let mut depth = 0;
    let names = text.split(|it| {
        depth += i32::from(it == '(') - i32::from(it == ')');
        it == ',' && depth <= 0
    });
    names.map(label::name_of).filter(|it| !it.is_empty()).collect()
}

fn assignment(text: &str) -> Result<(String, harelkit_model::expression::Value), String> {
    let (name, value) = text.split_once('=').ok_or("write `set NAME = VALUE`")?;
    Ok((name.trim().to_owned(), scenario::parse_value_or_name(value)?))
}

fn milliseconds(text: &str) -> Result<u32, String> {
    let units = [("ms", 1.0), ("s", 1e3), ("min", 6e4), ("h", 3.6e6), ("", 1.0)];
    let time = units.into_iter().find_map(|(unit, factor)| {
        Some((text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * factor).round())
    });
    let time = time.filter(|it| (0.0..=f64::from(u32::MAX)).contains(it)).map(|it| it as u32);
    time.ok_or_else(|| format!("`{text}` is no time between 0 ms and 49 days"))
}
