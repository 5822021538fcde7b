//! `harelkit simulate`

mod command;
mod listing;
mod prompt;

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::Args;
use harelkit_model::scenario::{Input, ScenarioStep};
use harelkit_model::session::{Record, Session};
use harelkit_model::{Chart, Diagnostic, codes};

use super::opened::Opened;
use super::{Failure, ReadOptions, report, write_json};
use crate::disk;
use prompt::Prompt;

#[derive(Args)]
pub(super) struct Simulate {
    file: PathBuf,
    /// Play this scenario, and fail if it misses an expectation
    #[arg(long, value_name = "FILE")]
    scenario: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Simulate {
    pub(super) fn run(&self, output: &mut dyn Write) -> Result<(), Failure> {
        let session = Session::new(Arc::new(Opened::new(&self.file, &self.reading)?.chart()));
        let has_missed = match &self.scenario {
            Some(path) => play(session, disk::read_scenario(path)?, path, output)?,
            None => Prompt::new(session, output).run()?,
        };
        if has_missed { Err(Failure::Reported) } else { Ok(()) }
    }
}

/// Returns whether an expectation was missed.
fn play(
    mut session: Session,
    steps: Vec<ScenarioStep>,
    path: &Path,
    output: &mut dyn Write,
) -> io::Result<bool> {
    let chart = Arc::clone(session.chart());
    let (mut has_missed, mut written) = (false, Ok(()));
    for step in steps {
        let record = session.play(step);
        has_missed |= tell_problems(path, &chart, record);
        // The status must tell of every step, even if nobody reads the output any more.
        written = written.and_then(|()| write_json(output, &record.observe(&chart)));
    }
    if has_missed { Ok(true) } else { written.map(|()| false) }
}

fn unknown_events<'a>(chart: &Chart, step: &'a ScenarioStep) -> impl Iterator<Item = &'a String> {
    let names = match &step.input {
        Input::Send(name) => std::slice::from_ref(name),
        Input::Cycle(names) => names,
        _ => &[],
    };
    names.iter().filter(|name| chart.event_named(name).is_none())
}

/// Returns whether the step has failed.
fn tell_problems(path: &Path, chart: &Chart, record: &Record) -> bool {
    for name in unknown_events(chart, &record.step) {
        let message = format!("the machine has no event `{name}`");
        tell(path, Diagnostic::warning(codes::SCENARIO, message), record.step.line);
    }
    for miss in &record.misses {
        tell(path, Diagnostic::error(codes::EXPECTATION, miss.clone()), record.step.line);
    }
    !record.misses.is_empty()
}

fn tell(path: &Path, diagnostic: Diagnostic, line: u32) {
    report::tell(&report::line(path, None, &diagnostic.at_line(line)));
}
