//! How diagnostics look in a terminal.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use harelkit_import::locator::Locator;
use harelkit_model::{Diagnostic, Severity};
use serde::Serialize;

/// A longer line was written by a program, and showing it would not help.
const LONGEST_LINE: usize = 400;

/// Where in its file a diagnostic is, as far as that is known.
#[derive(Serialize)]
pub(super) struct Location {
    line: Option<u32>,
    column: Option<u32>,
    /// Those of the first character after it.
    end_line: Option<u32>,
    end_column: Option<u32>,
}

impl Location {
    pub(super) fn of(locator: Option<&Locator<'_>>, diagnostic: &Diagnostic) -> Self {
        let range = locator.and_then(|it| it.range(diagnostic));
        let (start, end) = range.map(|it| (it.start, it.end)).unzip();
        let ((line, column), (end_line, end_column)) = (start.unzip(), end.unzip());
        let place = diagnostic.place;
        let line = line.or(place.line).or_else(|| locator?.document.line_of(place));
        Self { line, column: column.or(place.column), end_line, end_column }
    }
}

/// `file:line:column: severity[code]: message`, as editors and CI servers recognise it.
pub(super) fn line(path: &Path, locator: Option<&Locator<'_>>, diagnostic: &Diagnostic) -> String {
    let (mut text, location) = (path.display().to_string(), Location::of(locator, diagnostic));
    for number in [location.line, location.column].into_iter().flatten() {
        text += &format!(":{number}");
    }
    text += &format!(": {}[{}]: {diagnostic}", diagnostic.severity, diagnostic.code);
    if let Some(element) = element(locator, diagnostic) {
        text += &format!(" (at {element})");
    }
    harmless(&text)
}

/// The diagnostic over its line of the file, where `lines` has that, and with its fix.
pub(super) fn excerpt(
    path: &Path,
    locator: Option<&Locator<'_>>,
    lines: &[&str],
    diagnostic: &Diagnostic,
) -> String {
    let help =
        diagnostic.fix.as_ref().map(|it| harmless(&format!("the editor offers \"{}\"", it.title)));
    let location = Location::of(locator, diagnostic);
    let number = location.line.unwrap_or_default() as usize;
    let source = number.checked_sub(1).and_then(|it| lines.get(it));
    let Some(source) = source.filter(|it| it.len() <= LONGEST_LINE).map(|it| harmless(it)) else {
        let help = help.map(|it| format!("\n  = help: {it}")).unwrap_or_default();
        return line(path, locator, diagnostic) + &help;
    };
    let offset = |column: u32| {
        let found = source.char_indices().nth((column as usize).saturating_sub(1));
        found.map_or(source.len(), |it| it.0)
    };
    let span = match location.column {
        Some(column) if location.end_line > location.line => offset(column)..source.len(),
        Some(column) => offset(column)..offset(location.end_column.unwrap_or(column + 1)),
        None => source.trim_end().len() - source.trim().len()..source.trim_end().len(),
    };
    let label = element(locator, diagnostic).map(|it| harmless(&it));
    let snippet = Snippet::source(&source)
        .path(harmless(&path.display().to_string()))
        .line_start(number)
        .annotation(AnnotationKind::Primary.span(span).label(label));
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let title = level.primary_title(harmless(&diagnostic.message)).id(diagnostic.code);
    let group = title.element(snippet).elements(help.map(|it| Level::HELP.message(it)));
    let has_colour = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let renderer = if has_colour { Renderer::styled() } else { Renderer::plain() };
    renderer.render(&[group]) + "\n"
}

fn element(locator: Option<&Locator<'_>>, diagnostic: &Diagnostic) -> Option<String> {
    locator?.document.describe(diagnostic.place.element?)
}

/// A label must not be able to steer the terminal.
pub(super) fn harmless(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// A closed standard error is no reason to stop.
pub(super) fn tell(line: &str) {
    drop(writeln!(io::stderr(), "{line}"));
}
