//! Reads commands from a person or a pipe. For a pipe, standard output holds nothing but a line of
//! JSON for each step or move through the trace.

use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use harelkit_model::scenario::{self, Input, ScenarioStep};
use harelkit_model::session::Session;
use harelkit_model::{Diagnostic, Stepping, codes};

use super::command::{self, Command};
use super::listing;
use crate::cli::{Failure, report, write_json};
use crate::disk;

/// How far `run` goes without meeting a breakpoint.
const LONGEST_RUN: usize = 1000;

pub(super) struct Prompt<'a> {
    session: Session,
    output: &'a mut dyn Write,
    is_person: bool,
    /// The conditions that hold in each step that is not given as JSON.
    held: BTreeSet<String>,
    has_missed: bool,
}

fn refusal(message: impl Into<String>) -> Failure {
    Failure::Other(message.into())
}

impl<'a> Prompt<'a> {
    pub(super) fn new(session: Session, output: &'a mut dyn Write) -> Self {
        let is_person = io::stdin().is_terminal() && io::stdout().is_terminal();
        Self { session, output, is_person, held: BTreeSet::new(), has_missed: false }
    }

    /// Returns whether an expectation was missed.
    pub(super) fn run(mut self) -> io::Result<bool> {
        if self.is_person {
            self.say("Type an event, or `help`.")?;
            self.play(ScenarioStep::new(Input::Start))?;
            self.say(&listing::choices(&self.session, &self.held))?;
        }
        for line in 1.. {
            if self.is_person {
                write!(self.output, "> ")?;
            }
            self.output.flush()?;
            let mut text = String::new();
            if io::stdin().read_line(&mut text)? == 0 || !self.read(text.trim(), line)? {
                break;
            }
        }
        Ok(self.has_missed && !self.is_person)
    }

    /// Returns whether to go on.
    fn read(&mut self, text: &str, line: u32) -> io::Result<bool> {
        if text.is_empty() {
            return Ok(true);
        }
        let problem = match command::parse(self.session.chart(), text, line) {
            Ok(Command::Quit) => return Ok(false),
            Ok(command) => match self.obey(command, !text.starts_with('{')) {
                Ok(()) => return Ok(true),
                Err(Failure::Output(error)) => return Err(error),
                Err(failure) => Diagnostic::error(codes::COMMAND, failure.to_string()),
            },
            Err(diagnostic) => diagnostic,
        };
        match self.is_person {
            true => self.say(&problem.message)?,
            false => super::tell(Path::new("<input>"), problem, line),
        }
        Ok(true)
    }

    fn obey(&mut self, command: Command, is_typed: bool) -> Result<(), Failure> {
        let position = self.session.position();
        match command {
            Command::Step(step) if is_typed => self.typed_step(step)?,
            Command::Step(step) => self.play(step)?,
            Command::Hold(condition, holds) => {
                self.check_condition(&condition)?;
                self.held.remove(&condition);
                self.held.extend(holds.then_some(condition));
            }
            Command::Break(path) => self.toggle_breakpoint(&path)?,
            Command::Run => self.run_on()?,
            Command::Back => self.go_to(position.saturating_sub(1))?,
            Command::Forward => self.go_to(position + 1)?,
            Command::GoTo(position) => self.go_to(position)?,
            Command::Show => self.say(&listing::choices(&self.session, &self.held))?,
            Command::Trace => self.say(&listing::trace(&self.session))?,
            Command::Coverage => self.say(&listing::coverage(&self.session))?,
            Command::Save(path) => self.save(&path)?,
            Command::Replay(path) => {
                self.session.replay(disk::read_scenario(&path)?);
                self.show_current(&path)?;
            }
            Command::Help => self.say(command::HELP)?,
            Command::Quit => {}
        }
        Ok(())
    }

    fn check_condition(&self, name: &str) -> Result<(), Failure> {
        let is_known = self.session.chart().conditions().iter().any(|it| it == name)
            || self.session.chart().declared_hook(name).is_some();
        is_known.then_some(()).ok_or_else(|| refusal(format!("there is no condition `{name}`")))
    }

    fn typed_step(&mut self, mut step: ScenarioStep) -> Result<(), Failure> {
        let chart = self.session.chart();
        if let Some(problem) = step.problem(chart) {
            return Err(refusal(problem));
        }
        // A person's slip stays out of the trace, while a script counts on a line for each step.
        if self.is_person {
            if let Some(name) = super::unknown_events(chart, &step).next() {
                return Err(refusal(format!(
                    "`{name}` is no event or command: see `show` and `help`"
                )));
            }
            step.truths.iter().try_for_each(|it| self.check_condition(it))?;
        }
        step.truths.retain(|it| !self.held.contains(it));
        step.truths.extend(self.held.iter().cloned());
        Ok(self.play(step)?)
    }

    fn play(&mut self, step: ScenarioStep) -> io::Result<()> {
        self.session.play(step);
        self.show_current(Path::new("<input>"))
    }

    fn go_to(&mut self, position: usize) -> Result<(), Failure> {
        if !(1..=self.session.trace().len()).contains(&position) {
            return Err(refusal("the trace has no such step"));
        }
        self.session.go_to(position);
        Ok(self.show_current(Path::new("<input>"))?)
    }

    fn run_on(&mut self) -> Result<(), Failure> {
        if self.session.position() < self.session.trace().len() {
            self.session.resume();
            return Ok(self.show_current(Path::new("<input>"))?);
        }
        if self.session.current().is_none() {
            self.typed_step(ScenarioStep::new(Input::Start))?;
        }
        for _ in 0..LONGEST_RUN {
            let (chart, simulator) = (self.session.chart(), self.session.simulator());
            let ticks = chart.stepping() == Stepping::Cycles || chart.tick().is_some();
            let input = simulator.next_timer().map(Input::Wait).or(ticks.then_some(Input::Tick));
            let Some(input) = input.filter(|_| !simulator.is_done(chart)) else {
                return Ok(self.say("Nothing more happens without an event.")?);
            };
            self.typed_step(ScenarioStep::new(input))?;
            if self.session.must_pause() {
                return Ok(());
            }
        }
        Ok(self.say(&format!("Paused after {LONGEST_RUN} steps."))?)
    }

    fn toggle_breakpoint(&mut self, path: &str) -> Result<(), Failure> {
        let chart = self.session.chart();
        let state = scenario::state_named(chart, path).map_err(refusal)?;
        let node = chart[state].node.ok_or_else(|| refusal(format!("`{path}` is not drawn")))?;
        let change = if self.session.toggle_breakpoint(node.into()) { "set" } else { "removed" };
        Ok(self.say(&format!("Breakpoint {change} at {path}."))?)
    }

    fn save(&mut self, path: &Path) -> Result<(), Failure> {
        if path.is_file() && disk::read_scenario(path).is_err() {
            return Err(refusal(format!(
                "{} is no scenario, so it is not replaced",
                path.display()
            )));
        }
        disk::write(path, scenario::text(&self.session.scenario()).as_bytes())?;
        Ok(self.say(&format!("Saved the run to {}.", path.display()))?)
    }

    fn show_current(&mut self, source: &Path) -> io::Result<()> {
        let Some(record) = self.session.current() else { return Ok(()) };
        if self.is_person {
            self.say(&listing::current(&self.session, record))?;
        } else {
            self.has_missed |= super::tell_problems(source, self.session.chart(), record);
            write_json(self.output, &record.observe(self.session.chart()))?;
        }
        if self.session.breakpoint_hit().is_some() {
            self.say("Stopped at a breakpoint.")?;
        }
        Ok(())
    }

    fn say(&mut self, text: &str) -> io::Result<()> {
        // A label must not be able to steer the terminal.
        let text = text.replace(|it: char| it.is_control() && it != '\n', " ");
        if self.is_person {
            return writeln!(self.output, "{text}");
        }
        report::tell(&text);
        Ok(())
    }
}
