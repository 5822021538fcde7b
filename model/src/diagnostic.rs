//! What importers, checks and exporters tell the user.

use std::fmt;

use serde::Serialize;

use crate::{Document, Edit, Element, label};

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The file or the machine cannot mean what its author wanted.
    Error,
    /// Something was guessed or left out, or is probably a mistake.
    Warning,
    /// Worth knowing, and nothing to mend.
    Note,
}

impl fmt::Display for Severity {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}

/// Where a problem is. A place with neither element nor line is the whole file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Place {
    pub element: Option<Element>,
    /// Counted from 1, in the source file.
    pub line: Option<u32>,
    /// Counted from 1, in characters.
    pub column: Option<u32>,
}

/// What a problem is about, more narrowly than its [`Place`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// These bytes of the element's label or body.
    Text(std::ops::Range<usize>),
    /// The variable at this index of the document's settings.
    Variable(usize),
}

/// Edits that mend a problem, applied as one undo step.
#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    pub title: String,
    pub edits: Vec<Edit>,
}

/// A problem, in the user's terms. Whoever shows it adds the name of the file.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Diagnostic {
    /// Stable, in kebab case, and listed in the manual.
    pub code: &'static str,
    pub severity: Severity,
    pub place: Place,
    pub message: String,
    pub fix: Option<Box<Fix>>,
    #[doc(hidden)]
    pub part: Option<Box<Part>>,
}

impl Diagnostic {
    pub fn new(severity: Severity, code: &'static str, message: impl Into<String>) -> Self {
        Self {
            code,
            severity,
            place: Place::default(),
            message: message.into(),
            fix: None,
            part: None,
        }
    }

    pub fn error(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, message)
    }

    pub fn warning(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, message)
    }

    pub fn note(code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Severity::Note, code, message)
    }

    #[must_use]
    pub fn on(mut self, element: impl Into<Element>) -> Self {
        self.place.element = Some(element.into());
        self
    }

    #[must_use]
    pub fn at_line(mut self, line: u32) -> Self {
        self.place.line = Some(line);
        self
    }

    /// Places the problem at the line and column of a byte offset into `text`.
    #[must_use]
    pub fn at_offset(mut self, text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let line = before.rsplit('\n').next().unwrap_or_default();
        self.place.line = u32::try_from(before.matches('\n').count() + 1).ok();
        self.place.column = u32::try_from(line.chars().count() + 1).ok();
        self
    }

    /// Narrows the problem to `part`, if that is a slice of `text`, the element's label or body.
    #[must_use]
    pub(crate) fn about(mut self, text: &str, part: &str) -> Self {
        let start = part.as_ptr().addr().checked_sub(text.as_ptr().addr());
        let range = start.map(|it| it..it + part.len()).filter(|it| it.end <= text.len());
        self.part = range.map(Part::Text).map(Box::new);
        self
    }

    /// Narrows the problem to some words in the label or body of its element, if they are there.
    #[must_use]
    pub(crate) fn about_words(self, document: &Document, words: &str) -> Self {
        let text = self.place.element.and_then(|it| document.text_of(it)).unwrap_or_default();
        match label::find_words(text, words) {
            Some(start) => self.about(text, &text[start..start + words.len()]),
            None => self,
        }
    }

    #[must_use]
    pub fn with_fix(mut self, title: impl Into<String>, edits: Vec<Edit>) -> Self {
        self.fix = Some(Box::new(Fix { title: title.into(), edits }));
        self
    }
}
