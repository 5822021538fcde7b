//! `harelkit scenarios`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use harelkit_model::{Diagnostic, codes, coverage, scenario};

use super::opened::Opened;
use super::{Failure, ReadOptions, progress, report};
use crate::disk;

#[derive(Args)]
pub(super) struct Scenarios {
    file: PathBuf,
    /// Write the scenario to this file, instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadOptions,
}

impl Scenarios {
    pub(super) fn run(&self, output: &mut dyn Write) -> Result<(), Failure> {
        let target = self.output.as_ref().and_then(|it| it.canonicalize().ok());
        if target.is_some() && target == self.file.canonicalize().ok() {
            return Err(Failure::Other("the scenario would replace the diagram".to_owned()));
        }
        let opened = Opened::new(&self.file, &self.reading)?;
        let chart = opened.chart();
        let tour = progress::during("Searching for a scenario", || coverage::tour(&chart));
        let text = scenario::text(&tour.steps);
        match &self.output {
            Some(path) => disk::write(path, text.as_bytes())?,
            None => output.write_all(text.as_bytes()).and_then(|()| output.flush())?,
        }
        for &(id, reason) in &tour.unreached {
            let message = format!("`{}` is not taken: {reason}", coverage::describe(&chart, id));
            let mut warning = Diagnostic::warning(codes::UNREACHED, message).on(chart[id].element);
            warning.place.line = opened.document.line_of(warning.place);
            report::tell(&report::line(&self.file, None, &warning));
        }
        let (all, steps) = (chart.transitions().len(), tour.steps.len());
        let (taken, plural) = (all - tour.unreached.len(), if steps == 1 { "" } else { "s" });
        report::tell(&format!("{taken} of {all} transitions taken in {steps} step{plural}"));
        Ok(())
    }
}
