//! `harelkit export`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Args, CommandFactory};
use harelkit_export::{Category, TARGETS, Target};
use harelkit_model::{CodeOptions, Diagnostic, SavedExport, Severity, codes};

use super::opened::Opened;
use super::{Arguments, Failure, ReadOptions, progress, report};
use crate::disk::{self, FileError};
use crate::exports::{self, Doubt, Made, templates};
use crate::watch::Watcher;

#[derive(Args)]
pub(super) struct Export {
    file: PathBuf,
    /// What to write [default: the exports that are saved in FILE]
    #[arg(long, value_name = "TARGET", value_parser = targets(), group = "once")]
    to: Option<&'static Target>,
    /// Render the templates in this folder
    #[arg(long, value_name = "DIR", group = "once")]
    #[arg(conflicts_with_all = ["prelude", "listener", "thread_safe", "no_queue", "stub", "test"])]
    #[arg(conflicts_with_all = ["queue", "event_data", "driver", "store"])]
    template: Option<PathBuf>,
    /// The file to write, or for code the folder; `-` is standard output [default: beside FILE]
    #[arg(short, long, value_name = "PATH", requires = "once")]
    output: Option<PathBuf>,
    /// Write nothing, and fail if a file is missing or out of date
    #[arg(long, conflicts_with = "watch")]
    check: bool,
    /// Export again whenever FILE changes
    #[arg(long)]
    watch: bool,
    /// Let saved exports write outside FILE's folder and repository, from now on
    #[arg(long, conflicts_with_all = ["once", "check"])]
    allow_outside: bool,
    #[command(flatten)]
    reading: ReadOptions,
    #[command(flatten, next_help_heading = "For code")]
    code: Code,
}

#[derive(Args)]
#[group(requires = "once")]
struct Code {
    /// The name of the files, the type and the prefix [default: the machine's]
    #[arg(long)]
    name: Option<String>,
    /// The package, namespace or module; in C the prefix
    #[arg(long, visible_alias = "prefix")]
    package: Option<String>,
    /// Lines for the top of the file, such as the imports that bound code needs
    #[arg(long, value_name = "CODE")]
    prelude: Option<String>,
    /// Add a hook that is told of each transition
    #[arg(long)]
    listener: bool,
    /// Add a wrapper that several threads can use
    #[arg(long)]
    thread_safe: bool,
    /// Leave out the queue for events that hooks send, event data, and the previous and next state
    #[arg(long)]
    no_queue: bool,
    /// Let N events wait instead of 16; in C, C++ and Rust, add `post` and `run` for interrupts
    #[arg(long, value_name = "N", conflicts_with = "no_queue", value_parser = queue_size)]
    queue: Option<std::num::NonZeroU8>,
    /// With --queue in C and C++, keep event data and the previous and next state
    #[arg(long, requires = "queue")]
    event_data: bool,
    /// Add a driver that runs timers from the platform's clock
    #[arg(long)]
    driver: bool,
    /// Add functions that store the machine by names, for a later version to load
    #[arg(long)]
    store: bool,
    /// Also write, once, the hooks to fill in and a main loop
    #[arg(long, conflicts_with = "test")]
    stub: bool,
    /// Have the stub's main loop send this event on SIGINT
    #[arg(long, value_name = "EVENT", requires = "stub")]
    sigint: Option<String>,
    /// Also write a test that plays this scenario against the code
    #[arg(long, value_name = "SCENARIO")]
    test: Option<PathBuf>,
}

fn queue_size(text: &str) -> Result<std::num::NonZeroU8, &'static str> {
    text.parse().map_err(|_| "it must be a number from 1 to 255")
}

fn targets() -> impl TypedValueParser<Value = &'static Target> {
    let values = TARGETS.iter().map(|target| PossibleValue::new(target.name).help(target.title));
    PossibleValuesParser::new(values).try_map(|name| Target::named(&name).ok_or("no such target"))
}

impl Code {
    fn options(&self) -> CodeOptions {
        let Self {
            listener, thread_safe, no_queue, queue, event_data, driver, store, stub, ..
        } = *self;
        let [name, package, prelude, sigint] =
            [&self.name, &self.package, &self.prelude, &self.sigint]
                .map(|it| it.clone().unwrap_or_default());
        CodeOptions::default().with(|it| {
            it.name = name;
            it.package = package;
            it.prelude = prelude;
            it.listener = listener;
            it.thread_safe = thread_safe;
            it.no_queue = no_queue;
            it.queue = queue;
            it.event_data = event_data;
            it.driver = driver;
            it.store = store;
            it.stub = stub;
            it.sigint = sigint;
        })
    }
}

impl Export {
    pub(super) fn run(&self, output: &mut dyn Write) -> Result<(), Failure> {
        let is_for_code = self.code.test.is_some() || self.code.options() != CodeOptions::default();
        match self.to {
            Some(target) if target.category != Category::Code && is_for_code => {
                wrong_usage("the options for code need a code target")
            }
            Some(target) if target.category == Category::Code && self.is_to_stdout() => {
                wrong_usage("code is written to a folder, not to `-`")
            }
            None if self.is_to_stdout() => wrong_usage("templates write to a folder, not to `-`"),
            _ if self.watch => self.keep_exporting(output),
            _ => self.export(Opened::new(&self.file, &self.reading)?, output),
        }
    }

    fn is_to_stdout(&self) -> bool {
        self.output.as_deref() == Some(Path::new("-"))
    }

    /// Runs until it is interrupted. A file that is broken for a while does not end it.
    fn keep_exporting(&self, output: &mut dyn Write) -> Result<(), Failure> {
        let (sender, changes) = mpsc::channel();
        let cannot_watch =
            |error| Failure::Other(format!("cannot watch {}: {error}", self.file.display()));
        let mut watcher = Watcher::new(move || _ = sender.send(())).map_err(cannot_watch)?;
        loop {
            // Before it is read, so that no change is missed.
            watcher.watch(&self.sources(None)).map_err(cannot_watch)?;
            let opened = Opened::new(&self.file, &self.reading);
            watcher.watch(&self.sources(opened.as_ref().ok())).map_err(cannot_watch)?;
            match opened.map_err(Failure::from).and_then(|it| self.export(it, output)) {
                Err(Failure::File(error)) => {
                    report::tell(&report::line(&error.path, None, &error.diagnostic))
                }
                other => other?,
            }
            output.flush()?;
            if changes.recv().is_err() {
                return Ok(());
            }
        }
    }

    /// The document and all templates.
    fn sources(&self, opened: Option<&Opened>) -> Vec<PathBuf> {
        let saved = opened.into_iter().flat_map(|it| &it.document.settings().exports);
        let saved = saved.filter(|it| self.to.is_none() && !it.template.is_empty());
        let folders = match &self.template {
            Some(folder) => vec![folder.clone()],
            None => saved.map(|it| self.file.with_file_name("").join(&it.template)).collect(),
        };
        let templates = folders.iter().flat_map(|it| templates::files(it).unwrap_or_default());
        templates.map(|it| it.1).chain([self.file.clone()]).collect()
    }

    fn settle(&self, doubt: Doubt) -> Result<(), Failure> {
        let advice = match doubt {
            Doubt::Outside(..) if self.allow_outside => return Ok(()),
            Doubt::Outside(..) => "so a saved export needs --allow-outside to write it",
            Doubt::Replaces(..) => {
                "so a saved export does not replace it; move it, or choose another path"
            }
        };
        let (path, cause) = doubt.cause();
        Err(refusal(path, codes::FILE, &format!("{cause}, {advice}")))
    }

    fn export(&self, mut opened: Opened, output: &mut dyn Write) -> Result<(), Failure> {
        let all = match (self.to, &self.template) {
            (Some(target), _) => vec![self.make(&mut opened, target)?],
            (None, Some(folder)) => vec![self.render(&mut opened, folder)?],
            (None, None) => progress::during("Exporting", || make_saved(&opened))?,
        };
        let is_incomplete = opened.diagnostics.iter().any(|it| it.severity == Severity::Error);
        if is_incomplete && all.iter().any(|made| made.category == Category::Code) {
            return Err(exports::incomplete(&self.file).into());
        }
        for made in all.iter().filter(|_| !self.check) {
            made.doubts()?.into_iter().try_for_each(|doubt| self.settle(doubt))?;
        }
        let mut is_stale = false;
        if all.iter().any(|made| matches!(made.category, Category::Diagram | Category::Table)) {
            let told =
                |it: &Diagnostic| all.iter().any(|made| made.output.diagnostics.contains(it));
            let mut warnings = opened.behaviour_warnings();
            warnings.retain(|it| !told(it));
            opened.tell(&warnings);
        }
        for mut made in all {
            opened.tell(&made.output.diagnostics);
            opened.tell(made.new_hooks().as_slice());
            if self.is_to_stdout() {
                made.output.files.iter().try_for_each(|file| output.write_all(&file.bytes))?;
            } else if self.check {
                for path in made.stale() {
                    report::tell(&report::line(
                        &path,
                        None,
                        &Diagnostic::error(codes::STALE, "this file is missing or out of date"),
                    ));
                    is_stale = true;
                }
            } else {
                if self.to.is_some()
                    && self.output.is_none()
                    && let Some(warning) = made.back_up()?
                {
                    report::tell(&report::line(&made.path, None, &warning));
                }
                made.write()?.iter().try_for_each(|path| writeln!(output, "{}", path.display()))?;
            }
        }
        if is_stale { Err(Failure::Reported) } else { Ok(()) }
    }

    fn render(&self, opened: &mut Opened, folder: &Path) -> Result<Made, Failure> {
        opened.tell_choice();
        let export = SavedExport {
            machine: self.reading.machine.clone().unwrap_or_default(),
            options: self.code.options(),
            ..SavedExport::default()
        };
        let mut made = progress::during("Exporting", || {
            exports::make_from_templates(&opened.document, &self.file, &export, folder)
        })?;
        made.path = self.output.clone().unwrap_or_else(|| self.file.with_file_name(""));
        Ok(made)
    }

    fn make(&self, opened: &mut Opened, target: &Target) -> Result<Made, Failure> {
        if target.category.shows_layout() {
            opened.keep_chosen_machine()?;
        } else {
            opened.tell_choice();
        }
        let export = SavedExport {
            target: target.name.to_owned(),
            machine: self.reading.machine.clone().unwrap_or_default(),
            options: self.code.options(),
            ..SavedExport::default()
        };
        let beside = || {
            if target.category == Category::Code {
                self.file.with_file_name("")
            } else {
                PathBuf::new()
            }
        };
        let path = self.output.clone().unwrap_or_else(beside);
        let scenario = self.code.test.as_deref().map(disk::read_scenario).transpose()?;
        let mut made = progress::during("Exporting", || {
            exports::make_at(path, &opened.document, &self.file, &export, scenario.as_deref())
        })
        .map_err(|error| {
            let scenario =
                self.code.test.as_deref().filter(|_| error.diagnostic.code == codes::SCENARIO);
            FileError::new(scenario.unwrap_or(&self.file), error.diagnostic)
        })?;
        let usual_name = made
            .output
            .files
            .first()
            .filter(|_| made.category != Category::Code)
            .map_or("", |file| &file.name);
        made.path = match &self.output {
            Some(path) if path.is_dir() => path.join(usual_name),
            Some(path) => path.clone(),
            None => self.file.with_file_name(usual_name),
        };
        match disk::is_same_file(&made.path, &self.file)
            .then(|| self.loss(opened, target))
            .flatten()
        {
            Some(loss) => {
                let message = format!(
                    "the export would replace the file itself{loss}; say where it goes with -o"
                );
                Err(refusal(&self.file, codes::FILE, &message))
            }
            None => Ok(made),
        }
    }

    /// Why the export must not be written over its own source.
    fn loss(&self, opened: &Opened, target: &Target) -> Option<&'static str> {
        let source = opened.document.source()?;
        if source.format != target.name || harelkit_import::is_import_only(source) {
            Some(" with another format")
        } else if opened.machine.is_some() && source.as_read.machines().len() > 1 {
            Some(" with one of its machines")
        } else {
            self.output.is_none().then_some("")
        }
    }
}

fn make_saved(opened: &Opened) -> Result<Vec<Made>, Failure> {
    let saved = &opened.document.settings().exports;
    if saved.is_empty() {
        return Err(refusal(
            &opened.path,
            codes::NO_EXPORTS,
            "no export is saved in this file; add one in the editor, or give --to TARGET",
        ));
    }
    Ok(saved
        .iter()
        .map(|export| exports::make_saved(&opened.document, &opened.path, export))
        .collect::<Result<_, _>>()?)
}

fn refusal(path: &Path, code: &'static str, message: &str) -> Failure {
    FileError::new(path, Diagnostic::error(code, message)).into()
}

fn wrong_usage(message: &str) -> ! {
    Arguments::command().error(ErrorKind::ArgumentConflict, message).exit()
}
