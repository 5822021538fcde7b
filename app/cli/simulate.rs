//! `harelkit simulate`

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use harelkit_model::chart::HookRole;
use harelkit_model::scenario::{Input, Step};
use harelkit_model::{Chart, Diagnostic, Simulator};

use super::opened::Opened;
use super::{Failure, ReadOptions, report, write_json};
use crate::disk;

#[derive(Args)]
pub(super) struct Simulate {
    file: PathBuf,
    /// Play this scenario, and fail if it misses an expectation
    #[arg(long, value_name = "FILE")]
    scenario: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadOptions,
}

const HELP: &str = "Type an event, or `event [condition, condition]` to say which conditions hold.
`start` begins afresh, `wait MILLISECONDS` lets time pass, and Ctrl+D ends. A line of JSON is a scenario step.";

/// A machine that prints each step, and remembers whether an expectation was missed.
struct Player<'a> {
    chart: &'a Chart,
    simulator: Simulator,
    /// Where the steps come from.
    path: &'a Path,
    has_missed: bool,
}

impl Simulate {
    pub(super) fn run(&self, output: &mut dyn Write) -> Result<(), Failure> {
        let chart = Opened::new(&self.file, &self.reading)?.chart();
        let path = self.scenario.as_deref().unwrap_or(Path::new("<input>"));
        let mut player =
            Player { chart: &chart, simulator: Simulator::new(&chart), path, has_missed: false };
        match &self.scenario {
            Some(path) => {
                disk::read_scenario(path)?.iter().try_for_each(|step| player.play(step, output))?
            }
            None => player.prompt(output)?,
        }
        if player.has_missed { Err(Failure::Reported) } else { Ok(()) }
    }
}

impl Player<'_> {
    fn tell(&self, diagnostic: Diagnostic, line: u32) {
        report::tell(&report::line(self.path, None, &diagnostic.at_line(line)));
    }

    fn play(&mut self, step: &Step, output: &mut dyn Write) -> io::Result<()> {
        if let Input::Send(name) = &step.input
            && self.chart.event_named(name).is_none()
        {
            self.tell(
                Diagnostic::warning("scenario", format!("the machine has no event `{name}`")),
                step.line,
            );
        }
        let report = self.simulator.step(self.chart, step);
        let seen = self.simulator.observe(self.chart, &report);
        for miss in step.expect.iter().flat_map(|expect| expect.misses(&seen)) {
            self.tell(Diagnostic::error("expectation", miss), step.line);
            self.has_missed = true;
        }
        write_json(output, &seen)
    }

    fn prompt(&mut self, output: &mut dyn Write) -> io::Result<()> {
        if io::stdin().is_terminal() {
            let conditions =
                self.chart.hooks().filter(|(_, hook)| hook.role == HookRole::Condition);
            let conditions: Vec<&str> = conditions.map(|(_, hook)| hook.name.as_str()).collect();
            let events: Vec<&str> = self.chart.events().map(|(_, name)| name.as_str()).collect();
            report::tell(&format!(
                "{HELP}\nEvents: {}\nConditions: {}",
                events.join(", "),
                conditions.join(", ")
            ));
            self.play(&Step::new(Input::Start), output)?;
            output.flush()?;
        }
        for (line, text) in (1..).zip(io::stdin().lines()) {
            match self.command(text?.trim(), line) {
                Ok(Some(step)) => self.play(&step, output)?,
                Ok(None) => {}
                Err(diagnostic) => self.tell(diagnostic, line),
            }
            output.flush()?;
        }
        Ok(())
    }

    fn command(&self, text: &str, line: u32) -> Result<Option<Step>, Diagnostic> {
        if text.starts_with('{') {
            return Step::parse(text, line).map(Some);
        }
        let (name, truths) =
            text.strip_suffix(']').and_then(|it| it.split_once('[')).unwrap_or((text, ""));
        let name = name.trim();
        let input = match (name, name.strip_prefix("wait ").and_then(|it| it.trim().parse().ok())) {
            ("", _) => return Ok(None),
            _ if self.chart.event_named(name).is_some() => Input::Send(name.to_owned()),
            ("start", _) => Input::Start,
            ("tick", _) => Input::Tick,
            (_, Some(milliseconds)) => Input::Wait(milliseconds),
            _ => Input::Send(name.to_owned()),
        };
        Ok(Some(Step {
            input,
            truths: truths.split(',').map(str::to_owned).collect(),
            expect: None,
            line,
        }))
    }
}
