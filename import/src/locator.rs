//! Finds the part of a file that a diagnostic is about.

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use harelkit_model::label::find_words;
use harelkit_model::source_map::{Role, Span, Statement};
use harelkit_model::{Diagnostic, Document, Element, Part};

use crate::line_index::LineIndex;
use crate::source_text;

/// A line and a column, both counted from 1. Columns count characters.
pub type Position = (u32, u32);

pub struct Locator<'a> {
    pub document: &'a Document,
    text: Cow<'a, str>,
    lines: LineIndex,
    statements: HashMap<Element, Vec<&'a Statement>>,
    /// For the nodes that have no statement of their own.
    first_mentions: HashMap<Element, Span>,
}

impl<'a> Locator<'a> {
    pub fn new(document: &'a Document) -> Self {
        let source = document.source().filter(|it| !it.map.statements.is_empty());
        let text = source.map(source_text).unwrap_or_default();
        let (mut statements, mut first_mentions) = (HashMap::<_, Vec<_>>::new(), HashMap::new());
        for statement in source.iter().flat_map(|it| &it.map.statements) {
            if statement.role != Role::Reference {
                statements.entry(statement.element).or_default().push(statement);
            }
            for mention in &statement.mentions {
                let span = if statement.is_generated { &statement.span } else { &mention.span };
                first_mentions.entry(mention.node.into()).or_insert_with(|| span.clone());
            }
        }
        Self { document, lines: LineIndex::new(&text), text, statements, first_mentions }
    }

    /// Where the part starts, and where the text after it does.
    pub fn range(&self, diagnostic: &Diagnostic) -> Option<Range<Position>> {
        let Span { start, end } = self.span(diagnostic)?;
        Some(self.lines.position_of(&self.text, start)..self.lines.position_of(&self.text, end))
    }

    /// `None` where the reader has given a place of its own, or the format has no source map.
    pub fn span(&self, diagnostic: &Diagnostic) -> Option<Span> {
        let element = diagnostic.place.element.filter(|_| diagnostic.place.column.is_none())?;
        let narrow = match diagnostic.part.as_deref() {
            Some(Part::Text(part)) => self.span_of_part(element, part),
            _ => None,
        };
        let span = narrow.or_else(|| self.span_of_element(element))?;
        let found = self.text.get(span.clone())?;
        let end = span.start + found.trim_end().len();
        let span = end - found.trim().len()..end;
        let lines = self.lines.line_of(span.start)..=self.lines.line_of(span.end);
        (!span.is_empty() && diagnostic.place.line.is_none_or(|it| lines.contains(&it)))
            .then_some(span)
    }

    fn statements(&self, element: Element) -> impl Iterator<Item = &'a Statement> {
        self.statements.get(&element).into_iter().flatten().copied()
    }

    /// The declaration without its block, or else the first mention.
    fn span_of_element(&self, element: Element) -> Option<Span> {
        let declaration = self.statements(element).find(|it| it.role == Role::Declaration);
        declaration.map(Statement::head).or_else(|| self.first_mentions.get(&element).cloned())
    }

    /// Of a part of the element's label or body. Where the file spells that with escapes, it is the
    /// whole label or the whole statement.
    fn span_of_part(&self, element: Element, part: &Span) -> Option<Span> {
        let own = self.document.text_of(element)?;
        let words = own.get(part.clone())?;
        let line_start = own[..part.start].rfind('\n').map_or(0, |it| it + 1);
        let line = own[line_start..].lines().next().unwrap_or_default();
        let has_line = |it: &&Statement| matches!(&it.role, Role::Body(lines) if lines.lines().any(|it| it == line));
        let statement = self
            .statements(element)
            .find(has_line)
            .or_else(|| self.statements(element).find(|it| it.role == Role::Declaration))?;
        let is_label = matches!(element, Element::Arrow(_));
        let whole = statement.text.clone().filter(|_| is_label).unwrap_or(statement.span.clone());
        let written = self.text.get(whole.clone()).filter(|_| !statement.is_generated)?;
        let exact = written
            .rfind(line)
            .map(|it| it + part.start - line_start)
            .filter(|&it| written[it..].starts_with(words));
        let start =
            exact.or_else(|| find_words(written, words)).filter(|_| !words.trim().is_empty());
        Some(start.map_or(whole.clone(), |it| whole.start + it..whole.start + it + words.len()))
    }
}
