//! Test support: runs the checks on a machine that is written as a sketch.

use crate::{Chart, Diagnostic, Document, sketch};

pub(super) fn found_in(document: &Document, code: &str) -> Vec<Diagnostic> {
    let all = super::run(document, &Chart::new(document, None));
    all.into_iter().filter(|it| it.code == code).collect()
}

/// Each problem of one code reads `severity: message`, and contains its part of `expected`.
#[track_caller]
pub(super) fn finds(code: &str, text: &str, expected: &[&str]) {
    let found = found_in(&sketch::document(text), code);
    let found: Vec<String> = found.iter().map(|it| format!("{}: {it}", it.severity)).collect();
    let is_expected = found.iter().zip(expected).all(|(found, part)| found.contains(part));
    assert!(is_expected && found.len() == expected.len(), "{found:#?}");
}

/// The document after the fix of its first problem of this code, which leaves no such problem.
#[track_caller]
pub(super) fn fixed(code: &str, mut document: Document) -> Document {
    let fix = found_in(&document, code).remove(0).fix.expect("there is a fix");
    fix.edits.into_iter().for_each(|edit| document.apply(edit).unwrap());
    assert_eq!(found_in(&document, code), []);
    document
}

/// The arrows of a sketch after its fix, as `Source → Target : label`.
#[track_caller]
pub(super) fn arrows_after_fix(code: &str, text: &str) -> Vec<String> {
    let document = fixed(code, sketch::document(text));
    let ends = |id: crate::ArrowId| document.describe(id.into()).unwrap();
    document.arrows().map(|it| format!("{} : {}", ends(it.id), it.label)).collect()
}
