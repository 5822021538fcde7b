//! Finds the labels, names and bodies that are probably meant otherwise than they are read, and
//! works out how to write what is meant. Nothing here changes how a drawing runs: a [`Reading`] is
//! only offered.
//!
//! Each kind of reading is one file, with its tests.

mod actions;
mod any_state;
mod automatic;
mod branches;
mod bullets;
mod conditions;
mod either;
mod evidence;
#[cfg(test)]
mod fixture;
mod labels;
mod names;
mod parts;
mod qualifiers;
mod slashes;
mod spelling;
mod timers;
mod unlabelled;
mod usual_parts;
pub(crate) mod words;

use crate::chart::DataType;
use crate::declaration::Vocabulary;
use crate::label;
use crate::mention::{Mentions, Symbol, TextKind};
use crate::{
    Authorship, Diagnostic, Document, Edit, Element, NodeId, Notation, Severity, Stepping, check,
    fold_space,
};
use evidence::Evidence;

/// A way in which people write something that the grammar reads otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kind {
    pub code: &'static str,
    /// A heading for its readings.
    pub title: &'static str,
    /// Completes "this is probably ...".
    meaning: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likelihood {
    /// Worth a note.
    Possible,
    /// Worth a warning, but only the user can decide.
    Probable,
    /// Very likely right, going by its words.
    Likely,
    /// Very likely right, going by its symbols.
    Certain,
}

/// One way to write what is meant.
#[derive(Clone, Debug, PartialEq)]
pub struct Wording {
    pub text: String,
    pub edits: Vec<Edit>,
}

/// What a part of the drawing probably means.
#[derive(Clone, Debug, PartialEq)]
pub struct Reading {
    pub kind: Kind,
    pub likelihood: Likelihood,
    /// One, unless the reading is about the whole drawing.
    pub elements: Vec<Element>,
    pub before: String,
    pub after: Wording,
    /// A second answer, where the user has to choose.
    pub alternative: Option<Wording>,
}

impl Reading {
    /// Whether it can be applied without a look at it.
    pub fn is_very_likely(&self) -> bool {
        self.likelihood >= Likelihood::Likely
    }

    /// Whether it is about the machine in a frame.
    pub fn is_within(&self, document: &Document, frame: NodeId) -> bool {
        self.elements.iter().any(|it| match *it {
            Element::Node(id) => document.is_within(id, frame),
            Element::Arrow(id) => document.is_within(document[id].source, frame),
        })
    }

    /// What keeps it from being offered again.
    pub fn declining(&self, document: &Document) -> Option<Edit> {
        check::set_silenced(document, self.element(), self.kind.code, true)
    }

    /// `None` for the whole drawing.
    fn element(&self) -> Option<Element> {
        self.elements.first().copied().filter(|_| self.kind != unlabelled::KIND)
    }

    pub fn diagnostic(&self, document: &Document) -> Diagnostic {
        let (severity, verb) = match self.likelihood {
            Likelihood::Possible => (Severity::Note, "may mean"),
            _ => (Severity::Warning, "probably means"),
        };
        let quoted = |text: &str| format!("`{}`", fold_space(text).replace('`', "\""));
        let (before, meaning) = (quoted(&self.before), self.kind.meaning);
        let mut message = match self.element() {
            Some(Element::Arrow(_)) => {
                format!("{before} {verb} {meaning}: write {}", quoted(&self.after.text))
            }
            Some(Element::Node(_)) => format!("{before} {verb} {meaning}"),
            None => format!("{} {meaning}", self.before),
        };
        message.extend(self.alternative.iter().map(|it| format!(" or {}", quoted(&it.text))));
        let mut found = Diagnostic::new(severity, self.kind.code, message);
        found.place.element = self.element();
        match self.element() {
            Some(Element::Arrow(id)) => {
                found = found.about(&document[id].label, &document[id].label)
            }
            Some(Element::Node(_)) => {}
            None => {
                found.place.line =
                    document.source().and_then(|it| it.lines.get(self.elements.first()?).copied())
            }
        }
        found.with_fix("Accept", self.after.edits.clone())
    }
}

/// Those that the user has not declined. No two of them edit one element.
pub fn readings(document: &Document) -> Vec<Reading> {
    let settings = document.settings();
    let authorship = document.source().map_or(Authorship::Harelkit, |it| it.authorship);
    let has_own_rules =
        settings.notation != Notation::Standard || settings.stepping != Stepping::Events;
    if authorship == Authorship::OtherTool || has_own_rules || settings.labels_are_code {
        return Vec::new();
    }
    let evidence = Evidence::of(document);
    let of_node = |node| {
        any_state::read(node, &evidence)
            .or_else(|| names::read(node, &evidence))
            .or_else(|| actions::read(node))
    };
    let mut found: Vec<Reading> = document.nodes().filter_map(of_node).collect();
    found.extend(evidence.arrows.iter().filter_map(|it| labels::read(it, &evidence)));
    let vocabulary = Vocabulary::of(document);
    let is_formal =
        |it: &Reading| it.element().is_some_and(|it| has_data(document, it, &vocabulary));
    found.retain(|it| !is_declined(document, it) && !is_formal(it));
    found.extend(unlabelled::read(&evidence, &found).filter(|it| !is_declined(document, it)));
    // Whoever drew it in Harelkit has seen its events in the matrix, and may have code that uses them.
    for reading in found.iter_mut().filter(|_| authorship == Authorship::Harelkit) {
        if reading.likelihood == Likelihood::Likely {
            reading.likelihood = Likelihood::Possible;
        }
    }
    found
}

/// Whether a label uses what a note declares, or is written to. Its author then knows the notation.
fn has_data(document: &Document, element: Element, vocabulary: &Vocabulary<'_>) -> bool {
    let text = document.text_of(element).unwrap_or_default();
    let is_typed = |item: &&str| {
        let kind = item.split_once(':').map_or("", |it| it.1.trim());
        DataType::BUILT_IN.iter().any(|it| it.0 == kind)
    };
    let is_declared = |(symbol, name): (Symbol, &str)| match symbol {
        Symbol::Event => {
            vocabulary.event(name).is_some()
                || label::split_call(name).is_some_and(|it| it.1.iter().any(is_typed))
        }
        Symbol::Condition | Symbol::Action => vocabulary.hook(name).is_some(),
        _ => !vocabulary.declarations.is_empty(),
    };
    Mentions::of(text, TextKind::of(element), vocabulary).symbols.into_iter().any(is_declared)
}

fn is_declined(document: &Document, reading: &Reading) -> bool {
    let mut probe = Diagnostic::note(reading.kind.code, "");
    probe.place.element = reading.element();
    check::is_silenced(document, &probe)
}

/// The document as it would be with some readings accepted.
pub fn accepted<'a>(
    document: &Document,
    readings: impl IntoIterator<Item = &'a Reading>,
) -> Document {
    let mut meant = document.clone();
    for edit in readings.into_iter().flat_map(|it| &it.after.edits) {
        meant.apply(edit.clone()).expect("a reading edits only what exists");
    }
    meant
}
