//! How diagnostics look in a terminal.

use std::io::{self, Write};
use std::path::Path;

use harelkit_model::{Diagnostic, Document};

/// `file:line:column: severity[code]: message`, as editors and CI servers recognise it.
pub(super) fn line(path: &Path, document: Option<&Document>, diagnostic: &Diagnostic) -> String {
    let mut text = path.display().to_string();
    let line = document.and_then(|it| it.line_of(diagnostic.place)).or(diagnostic.place.line);
    for number in [line, diagnostic.place.column].into_iter().flatten() {
        text += &format!(":{number}");
    }
    text += &format!(": {}[{}]: {diagnostic}", diagnostic.severity, diagnostic.code);
    if let Some(element) =
        document.zip(diagnostic.place.element).and_then(|(it, element)| it.describe(element))
    {
        text += &format!(" (at {element})");
    }
    // A label must not be able to steer the terminal.
    text.replace(char::is_control, " ")
}

/// A closed standard error is no reason to stop.
pub(super) fn tell(line: &str) {
    drop(writeln!(io::stderr(), "{line}"));
}
