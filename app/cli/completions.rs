//! `harelkit completions`: the script with which a shell completes commands and options.

use std::io::Write;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use super::{Arguments, Failure};

#[derive(Args)]
pub(super) struct Completions {
    /// The shell that will load the script
    shell: Shell,
}

impl Completions {
    pub(super) fn run(self, output: &mut dyn Write) -> Result<(), Failure> {
        // The generator panics if it cannot write, as it would to a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Arguments::command(), "harelkit", &mut script);
        Ok(output.write_all(&script)?)
    }
}
