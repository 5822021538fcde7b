//! How diagnostics look in a terminal.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};
use harelkit_model::{Diagnostic, Document, Severity};

/// A longer line was written by a program, and showing it would not help.
const LONGEST_LINE: usize = 400;

/// `file:line:column: severity[code]: message`, as editors and CI servers recognise it.
pub(super) fn line(path: &Path, document: Option<&Document>, diagnostic: &Diagnostic) -> String {
    let mut text = path.display().to_string();
    for number in [line_number(document, diagnostic), diagnostic.place.column].into_iter().flatten()
    {
        text += &format!(":{number}");
    }
    text += &format!(": {}[{}]: {diagnostic}", diagnostic.severity, diagnostic.code);
    if let Some(element) = element(document, diagnostic) {
        text += &format!(" (at {element})");
    }
    harmless(&text)
}

/// The diagnostic over its line of the file, where `lines` has that, and with its fix.
pub(super) fn excerpt(
    path: &Path,
    document: Option<&Document>,
    lines: &[&str],
    diagnostic: &Diagnostic,
) -> String {
    let help =
        diagnostic.fix.as_ref().map(|it| harmless(&format!("the editor offers \"{}\"", it.title)));
    let number = line_number(document, diagnostic).unwrap_or_default() as usize;
    let source = number.checked_sub(1).and_then(|it| lines.get(it));
    let Some(source) = source.filter(|it| it.len() <= LONGEST_LINE).map(|it| harmless(it)) else {
        let help = help.map(|it| format!("\n  = help: {it}")).unwrap_or_default();
        return line(path, document, diagnostic) + &help;
    };
    let span = match diagnostic.place.column {
        Some(column) => {
            let found = source.char_indices().nth((column as usize).saturating_sub(1));
            found.map_or(source.len()..source.len(), |(at, it)| at..at + it.len_utf8())
        }
        None => source.trim_end().len() - source.trim().len()..source.trim_end().len(),
    };
    let label = element(document, diagnostic).map(|it| harmless(&it));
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

pub(super) fn line_number(document: Option<&Document>, diagnostic: &Diagnostic) -> Option<u32> {
    document.and_then(|it| it.line_of(diagnostic.place)).or(diagnostic.place.line)
}

fn element(document: Option<&Document>, diagnostic: &Diagnostic) -> Option<String> {
    document?.describe(diagnostic.place.element?)
}

/// A label must not be able to steer the terminal.
pub(super) fn harmless(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// A closed standard error is no reason to stop.
pub(super) fn tell(line: &str) {
    drop(writeln!(io::stderr(), "{line}"));
}
