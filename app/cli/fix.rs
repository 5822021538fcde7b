//! `harelkit fix`

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use harelkit_export::{Request, Target};
use harelkit_import::Envelope;
use harelkit_import::locator::Locator;
use harelkit_model::informal::{self, Reading};
use harelkit_model::{Chart, Diagnostic, Document, Severity, Source, check, codes};

use super::opened::{Opened, ReadOptions};
use super::{Failure, report};
use crate::disk::{self, FileError};

/// With more fixes than these, none is tried alone, since that takes a save for each.
const MAX_TRIED_ALONE: usize = 300;

#[derive(Args)]
pub(super) struct Fix {
    /// The diagram
    file: PathBuf,
    #[command(flatten)]
    reading: ReadOptions,
    /// Write the result here, instead of over the file
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// Print the changes, and leave the file as it is
    #[arg(long)]
    diff: bool,
}

impl Fix {
    pub(super) fn run(&self, output: &mut dyn Write) -> Result<(), Failure> {
        let opened = Opened::new(&self.file, &self.reading)?;
        let document = &opened.document;
        let source = document
            .source()
            .ok_or_else(|| Failure::Other("there is no file to fix".to_owned()))?;
        let mut readings = informal::readings(document);
        readings.retain(|it| {
            it.is_very_likely() && opened.machine.is_none_or(|frame| it.is_within(document, frame))
        });
        let bytes = self.fixed(document, source, &mut readings);
        self.list_others(&opened, &readings);
        if self.diff {
            self.write_diff(source, &bytes, output)?;
        }
        let in_place = Some(&self.file).filter(|_| !self.diff && !readings.is_empty());
        match self.output.as_ref().or(in_place) {
            Some(path) if path.as_os_str() == "-" => output.write_all(&bytes)?,
            Some(path) if path.is_dir() => {
                disk::write(&path.join(disk::file_name(&self.file)), &bytes)?
            }
            Some(path) => disk::write(path, &bytes)?,
            None => {}
        }
        let verb = if self.diff && self.output.is_none() { "to apply" } else { "applied" };
        let noun = if readings.len() == 1 { "fix" } else { "fixes" };
        report::tell(&report::harmless(&format!(
            "{}: {} {noun} {verb}",
            self.file.display(),
            readings.len()
        )));
        Ok(())
    }

    /// The file with the readings applied. Those that cannot be made in place are taken off the list.
    fn fixed(&self, document: &Document, source: &Source, readings: &mut Vec<Reading>) -> Vec<u8> {
        let name = disk::file_name(&self.file);
        let save = |readings: &[Reading]| {
            let meant = informal::accepted(document, readings);
            let mut request = Request::new(&meant, &name);
            request.destination = Some(&name);
            let saved = Target::named(source.format)
                .filter(|_| !readings.is_empty())?
                .export(&request)
                .ok()?;
            let is_whole = saved.diagnostics.iter().all(|it| it.severity == Severity::Note);
            saved.files.into_iter().next().filter(|_| is_whole).map(|it| it.bytes)
        };
        save(readings).unwrap_or_else(|| {
            let mut bytes = source.bytes.clone();
            for reading in std::mem::take(readings).into_iter().take(MAX_TRIED_ALONE) {
                readings.push(reading);
                match save(readings) {
                    Some(saved) => bytes = saved,
                    None => drop(readings.pop()),
                }
            }
            bytes
        })
    }

    /// Names each problem that has a fix which was not applied.
    fn list_others(&self, opened: &Opened, applied: &[Reading]) {
        let meant = informal::accepted(&opened.document, applied);
        let locator = Locator::new(&opened.document);
        let frames = meant.machines().iter().map(|it| Some(it.id)).collect::<Vec<_>>();
        let machines = if opened.machine.is_some() || frames.is_empty() {
            vec![opened.machine]
        } else {
            frames
        };
        let mut problems: Vec<Diagnostic> = machines
            .into_iter()
            .flat_map(|it| check::run(&meant, &Chart::new(&meant, it)))
            .collect();
        problems.dedup();
        for problem in problems.iter().filter(|it| it.code != codes::DEAD_END) {
            if let Some(fix) = &problem.fix {
                let line = report::line(&self.file, Some(&locator), problem);
                report::tell(&format!("{line}\n  = not applied: {}", report::harmless(&fix.title)));
            }
        }
    }

    fn write_diff(
        &self,
        source: &Source,
        fixed: &[u8],
        output: &mut dyn Write,
    ) -> Result<(), Failure> {
        if fixed == source.bytes {
            return Ok(());
        }
        let text = |bytes| {
            Envelope::open(bytes, source.encoding.as_deref())
                .map(|it| it.0.into_owned())
                .map_err(|it| FileError::new(&self.file, it))
        };
        let (old, new, name) =
            (text(&source.bytes)?, text(fixed)?, self.file.display().to_string());
        let diff = similar::TextDiff::from_lines(&old, &new);
        Ok(write!(output, "{}", diff.unified_diff().header(&name, &name))?)
    }
}
