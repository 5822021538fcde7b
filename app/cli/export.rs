//! `harelkit export`

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, CommandFactory};
use harelkit_export::{Category, Request, TARGETS, Target};
use harelkit_model::{Diagnostic, Severity};

use super::opened::Opened;
use super::{Arguments, Failure, ReadOptions};
use crate::disk::{self, FileError};

#[derive(Args)]
pub(super) struct Export {
    file: PathBuf,
    /// What to write
    #[arg(long, value_name = "TARGET", value_parser = targets())]
    to: &'static Target,
    /// The file to write, or for code the folder; `-` is standard output [default: beside FILE]
    #[arg(short, long, value_name = "PATH")]
    output: Option<PathBuf>,
    /// With code, also write a test that plays this scenario against it
    #[arg(long, value_name = "SCENARIO")]
    test: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadOptions,
}

fn targets() -> impl TypedValueParser<Value = &'static Target> {
    let values = TARGETS.iter().map(|target| PossibleValue::new(target.name).help(target.title));
    PossibleValuesParser::new(values).try_map(|name| Target::named(&name).ok_or("no such target"))
}

impl Export {
    pub(super) fn run(&self, output: &mut dyn Write) -> Result<(), Failure> {
        let is_code = self.to.category == Category::Code;
        let to_stdout = self.output.as_deref() == Some(Path::new("-"));
        if self.test.is_some() && !is_code {
            Arguments::command()
                .error(ErrorKind::ArgumentConflict, "--test needs a code target")
                .exit();
        } else if to_stdout && is_code {
            Arguments::command()
                .error(ErrorKind::ArgumentConflict, "code is written to a folder, not to `-`")
                .exit();
        }
        let mut opened = Opened::new(&self.file, &self.reading)?;
        if is_code && opened.diagnostics.iter().any(|it| it.severity == Severity::Error) {
            let refusal = Diagnostic::error(
                "incomplete",
                "no code is written for a file that could not be read in full",
            );
            return Err(FileError::new(&self.file, refusal).into());
        } else if self.to.category.shows_layout() {
            opened.lay_out()?;
        } else {
            opened.tell_choice();
        }
        let scenario = self.test.as_deref().map(disk::read_scenario).transpose()?;
        let file_name = disk::file_name(&self.file);
        let destination = self.output.as_deref().map(disk::file_name);
        let request = Request {
            destination: destination.as_deref(),
            machine: self.reading.machine.as_deref(),
            scenario: scenario.as_deref(),
            ..Request::new(&opened.document, &file_name)
        };
        let made = self.to.export(&request).map_err(|problem| {
            let path = self.test.as_deref().filter(|_| problem.code == "scenario");
            FileError::new(path.unwrap_or(&self.file), problem)
        })?;
        opened.tell(&made.diagnostics);
        if to_stdout {
            return Ok(made.files.iter().try_for_each(|file| output.write_all(&file.bytes))?);
        }
        let written = match &made.files[..] {
            [file] if !is_code => vec![self.write_single(file)?],
            files => disk::write_folder(
                self.output.as_deref().unwrap_or(&self.file.with_file_name("")),
                files,
            )?,
        };
        Ok(written.iter().try_for_each(|path| writeln!(output, "{}", path.display()))?)
    }

    fn write_single(&self, file: &harelkit_export::File) -> Result<PathBuf, FileError> {
        let path = match &self.output {
            Some(folder) if folder.is_dir() => folder.join(&file.name),
            Some(path) => path.clone(),
            None => self.file.with_file_name(&file.name),
        };
        if self.output.is_none() && path == self.file {
            let refusal = Diagnostic::error(
                "file",
                "the export would replace the file itself; say where it goes with -o",
            );
            return Err(FileError::new(&path, refusal));
        }
        disk::write(&path, &file.bytes).map(|()| path)
    }
}
