//! The command line. Results go to standard output and diagnostics to standard error; the exit
//! status is 0 for success, 1 for a problem with the input or a failed check, 2 for wrong usage.

mod check;
mod completions;
mod export;
mod fix;
mod inspect;
mod opened;
mod progress;
mod report;
mod scenarios;
mod simulate;
mod table;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::disk::FileError;
use opened::ReadOptions;

/// Draw statecharts, see the events that you forgot to handle, and export code.
///
/// Without a command, opens the editor.
#[derive(Parser)]
#[command(name = "harelkit", version, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// Diagrams to open in the editor
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    reading: opened::Decoding,
}

#[derive(Subcommand)]
enum Command {
    /// Write a diagram as code, as a picture, or in another format
    Export(export::Export),
    /// Report problems and undefined cells
    Check(check::Check),
    /// Rewrite the labels that are very likely meant otherwise than they are read
    Fix(fix::Fix),
    /// Print the state transition matrix
    Table(table::Table),
    /// Run a scenario, or send events at a prompt
    Simulate(simulate::Simulate),
    /// Write a scenario that takes every reachable transition
    Scenarios(scenarios::Scenarios),
    /// Print the drawing as JSON
    Inspect(inspect::Inspect),
    /// Print the completion script for a shell
    Completions(completions::Completions),
}

/// Why a command ends with status 1.
#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error(transparent)]
    File(#[from] FileError),
    #[error("cannot write the output: {}", crate::disk::cause(.0))]
    Output(#[from] io::Error),
    #[error("{0}")]
    Other(String),
    /// The command has said why already.
    #[error("")]
    Reported,
}

pub fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let mut output = io::BufWriter::new(io::stdout());
    let result = match arguments.command {
        Some(Command::Export(command)) => command.run(&mut output),
        Some(Command::Check(command)) => command.run(&mut output),
        Some(Command::Fix(command)) => command.run(&mut output),
        Some(Command::Table(command)) => command.run(&mut output),
        Some(Command::Simulate(command)) => command.run(&mut output),
        Some(Command::Scenarios(command)) => command.run(&mut output),
        Some(Command::Inspect(command)) => command.run(&mut output),
        Some(Command::Completions(command)) => command.run(&mut output),
        None => edit(arguments.files, arguments.reading),
    };
    let flushed = output.flush().map_err(Failure::from);
    match result.and(flushed) {
        Ok(()) => return ExitCode::SUCCESS,
        // Whoever read the output, such as `head`, has seen enough.
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Reported) => {}
        Err(Failure::File(error)) => {
            report::tell(&report::line(&error.path, None, &error.diagnostic))
        }
        Err(failure) => report::tell(&format!("error: {failure}")),
    }
    ExitCode::FAILURE
}

#[cfg(feature = "editor")]
fn edit(files: Vec<PathBuf>, reading: opened::Decoding) -> Result<(), Failure> {
    crate::editor::run(files, reading.dialect, reading.encoding).map_err(Failure::Other)
}

#[cfg(not(feature = "editor"))]
fn edit(_: Vec<PathBuf>, _: opened::Decoding) -> Result<(), Failure> {
    Err(Failure::Other(
        "this Harelkit was built without the editor; `harelkit --help` lists its commands"
            .to_owned(),
    ))
}

fn write_json(output: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    serde_json::to_writer(&mut *output, value)?;
    writeln!(output)
}
