//! Test support: reads the labels of a sketch as those of a stranger's drawing.

use super::{Likelihood, Reading};
use crate::{Authorship, Document, Source, sketch};

/// `\n` in a label, name or body is a line break.
pub(super) fn drawing(text: &str) -> Document {
    let unescaped = |it: &str| it.replace("\\n", "\n").trim().to_owned();
    let document = sketch::document(text).revised(
        |it| Some(crate::Node { body: unescaped(&it.body), ..it.clone() }),
        |it| Some(crate::Arrow { label: unescaped(&it.label), ..it.clone() }),
    );
    document
        .clone()
        .with_source(Source { authorship: Authorship::Freehand, ..Source::new("sketch", document) })
}

/// Each reading as its new text. One that is not very likely starts with `?`.
pub(super) fn offered(document: &Document) -> Vec<String> {
    let line = |it: &Reading| {
        let mark = if it.likelihood < Likelihood::Likely { "? " } else { "" };
        format!("{mark}{}", it.after.text.replace('\n', "\\n"))
    };
    super::readings(document).iter().map(line).collect()
}

#[track_caller]
pub(super) fn reads(text: &str, expected: &[&str]) {
    let document = drawing(text);
    assert_eq!(offered(&document), expected, "{text}");
    let readings = super::readings(&document);
    let again = super::readings(&super::accepted(&document, &readings));
    assert!(!again.iter().any(Reading::is_very_likely), "{again:#?}");
}

/// Each label, alone on an arrow, is reworded as given.
#[track_caller]
pub(super) fn rewords(pairs: &[(&str, &str)]) {
    pairs.iter().for_each(|(label, meant)| reads(&format!("A --> B : {label}"), &[meant]));
}

#[track_caller]
pub(super) fn leaves(labels: &[&str]) {
    labels.iter().for_each(|label| reads(&format!("A --> B : {label}"), &[]));
}
