//! Renders a folder of the user's own templates: Jinja as pyfcstm has it, or the marker comments
//! and Handlebars blocks of state-machine-generator.
//!
//! A template sees the machine and its own folder and nothing else, and has a budget of steps.

mod actions;
mod budget;
mod config;
mod config_styles;
mod flat;
mod functions;
mod handlebars;
mod jinja;
mod machine;
mod markers;
mod names;
mod objects;
mod size_limit;
mod statements;
mod styles;
mod term;

use std::collections::HashSet;

use harelkit_model::{Chart, Diagnostic, Document, Rules, check, codes};

use crate::{File, Output, Request};
use budget::Budget;

/// The parsers and both engines recurse as deeply as a template nests.
const STACK_BYTES: usize = 256 << 20;

/// Why templates could not be rendered.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{diagnostic}")]
#[non_exhaustive]
pub struct TemplateError {
    /// The file of the folder that is at fault. `None` is the document.
    pub file: Option<String>,
    pub diagnostic: Diagnostic,
}

impl TemplateError {
    fn new(file: &str, line: Option<usize>, message: impl Into<String>) -> Self {
        let mut diagnostic = Diagnostic::error(codes::TEMPLATE, message);
        diagnostic.place.line = line.and_then(|it| u32::try_from(it).ok());
        Self { file: Some(file.to_owned()), diagnostic }
    }
}

impl From<Diagnostic> for TemplateError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self { file: None, diagnostic }
    }
}

/// The machine that templates are rendered over.
struct Subject<'a> {
    document: &'a Document,
    chart: Chart,
    /// As written, which may be no identifier.
    title: &'a str,
    package: &'a str,
}

/// `folder` holds every file of the template folder, each named from there.
pub fn render_templates(request: &Request<'_>, folder: &[File]) -> Result<Output, TemplateError> {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        let running = thread.spawn_scoped(scope, || render(request, folder)).map_err(|error| {
            Diagnostic::error(codes::TEMPLATE, format!("cannot start rendering: {error}"))
        })?;
        running.join().unwrap_or_else(|_| {
            Err(Diagnostic::error(codes::TEMPLATE, "the template engine failed").into())
        })
    })
}

fn render(request: &Request<'_>, folder: &[File]) -> Result<Output, TemplateError> {
    let (document, settings) = (request.document, request.document.settings());
    let chart = Chart::new(document, document.machine_named(request.machine)?);
    let options = request.options.cloned().unwrap_or_default();
    let names = [options.name.as_str(), chart.name()];
    let title = names.into_iter().find(|it| !it.is_empty()).unwrap_or(request.stem()).to_owned();
    let package = if options.package.is_empty() { &settings.package } else { &options.package };
    let budget = Budget::new(chart.vertices().len() + chart.transitions().len());
    let subject = Subject { document, chart, title: &title, package };

    let mut diagnostics = check::of_behaviour(document, &subject.chart);
    if subject.chart.rules() != Rules::default() {
        let message = "this machine has rules of behaviour that templates are not told of, so the \
                       code may run differently from the simulator";
        diagnostics.push(Diagnostic::warning(codes::RUNS_OTHERWISE, message));
    }
    let chart = &subject.chart;
    let has_other_timers = chart.timers().any(|it| *chart.timing(it.0) != Default::default());
    if chart.has_declarations()
        || chart.defers()
        || has_other_timers
        || !chart.activities().is_empty()
    {
        let message = "templates are not told of declarations, activities, deferred events, or timers that are \
                       computed or repeat, so the code may run differently from the simulator";
        diagnostics.push(Diagnostic::warning(codes::RUNS_OTHERWISE, message));
    }
    let is_jinja = |file: &File| file.name == config::FILE || file.name.ends_with(jinja::SUFFIX);
    let files = if folder.iter().any(is_jinja) {
        jinja::render(&subject, folder, &budget)?
    } else {
        let model = flat::Model::new(&subject, &mut diagnostics);
        markers::render(&model, folder, &budget)?
    };
    let mut taken = HashSet::new();
    if let Some((source, file)) = files.iter().find(|(_, file)| !taken.insert(&file.name)) {
        let message = format!("another file of the folder also gives `{}`", file.name);
        return Err(TemplateError::new(source, None, message));
    }
    Ok(Output {
        files: files.into_iter().map(|it| it.1).collect(),
        diagnostics,
        ..Output::default()
    })
}

/// Each file that was made, after the name of the one that it was made from.
type Rendered<'a> = Result<Vec<(&'a str, File)>, TemplateError>;

fn text_of(file: &File) -> Result<String, TemplateError> {
    let text = match str::from_utf8(&file.bytes) {
        Ok(text) => text.trim_start_matches('\u{feff}').to_owned(),
        Err(_) => harelkit_import::read_text(&file.bytes)
            .map_err(|diagnostic| TemplateError { file: Some(file.name.clone()), diagnostic })?,
    };
    Ok(text.replace("\r\n", "\n"))
}
