//! A read-only XML tree that knows namespaces, and where in the text each of its parts is.
//!
//! Entities other than XML's own five are never expanded, and nothing is fetched. Spans are byte
//! ranges of the text that was parsed, whatever its line ends, so a writer can splice into it.

mod parse;
#[cfg(test)]
mod tests;

use std::ops::Range;

use harelkit_model::Diagnostic;

pub use parse::root_name;

/// A parsed XML text.
#[derive(Debug)]
pub struct Tree<'a> {
    text: &'a str,
    /// In document order, so that an element's descendants follow it. Never empty.
    elements: Vec<ElementRecord>,
    attributes: Vec<AttributeRecord>,
    /// The namespaces, and the values that are not spelled in the text as they read.
    strings: Vec<String>,
}

/// A byte range in half the room, since a large drawing has millions of them.
#[derive(Clone, Copy, Debug, Default)]
struct Span {
    start: u32,
    end: u32,
}

impl Span {
    /// `Tree::parse` refuses a text whose offsets would not fit.
    fn new(start: usize, end: usize) -> Self {
        Self { start: start as u32, end: end as u32 }
    }

    fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

#[derive(Clone, Copy, Debug, Default)]
struct Value {
    span: Span,
    /// An index into `Tree::strings`.
    unescaped: Option<u32>,
}

#[derive(Debug, Default)]
struct ElementRecord {
    local_name: Span,
    /// An index into `Tree::strings`.
    namespace: Option<u32>,
    span: Span,
    content: Option<Span>,
    /// Indices into `Tree::attributes`.
    attributes: Span,
    /// The index of the first element that is not inside this one.
    after: u32,
    text: Value,
    tail: Value,
}

#[derive(Debug)]
struct AttributeRecord {
    name: Span,
    value: Value,
}

impl<'a> Tree<'a> {
    /// Reads well-formed XML. An error has the line and column of the first fault.
    pub fn parse(text: &'a str) -> Result<Self, Diagnostic> {
        parse::tree(text)
    }

    pub fn root(&self) -> Element<'_> {
        Element { tree: self, index: 0 }
    }

    fn read(&self, value: Value) -> Text<'_> {
        let span = value.span.range();
        let value = match value.unescaped {
            Some(index) => &self.strings[index as usize],
            None => &self.text[span.clone()],
        };
        Text { value, span }
    }
}

/// A run of character data, or the value of an attribute.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Text<'a> {
    /// With references and CDATA sections resolved.
    pub value: &'a str,
    /// Where it is spelled; for an attribute, between the quotes.
    pub span: Range<usize>,
}

/// An element of a [`Tree`].
#[derive(Clone, Copy)]
pub struct Element<'a> {
    tree: &'a Tree<'a>,
    index: usize,
}

impl<'a> Element<'a> {
    fn record(self) -> &'a ElementRecord {
        &self.tree.elements[self.index]
    }

    /// Without its prefix.
    pub fn name(self) -> &'a str {
        &self.tree.text[self.record().local_name.range()]
    }

    /// As written, with its prefix.
    pub fn written_name(self) -> &'a str {
        &self.tree.text[self.span().start + 1..self.record().local_name.range().end]
    }

    /// Empty for an element in no namespace.
    pub fn namespace(self) -> &'a str {
        self.record().namespace.map_or("", |index| &self.tree.strings[index as usize])
    }

    /// From the `<` of the start tag to the `>` of the end tag.
    pub fn span(self) -> Range<usize> {
        self.record().span.range()
    }

    /// What lies between the tags, or `None` for `<empty/>`.
    pub fn content_span(self) -> Option<Range<usize>> {
        self.record().content.map(Span::range)
    }

    /// Names as written, with their prefixes, and values.
    pub fn attributes(self) -> impl Iterator<Item = (&'a str, Text<'a>)> {
        let records = self.tree.attributes[self.record().attributes.range()].iter();
        records.map(move |it| (&self.tree.text[it.name.range()], self.tree.read(it.value)))
    }

    /// The value of the attribute that is written `name`.
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        let text = self.tree.text.as_bytes();
        let mut records = self.tree.attributes[self.record().attributes.range()].iter();
        let record = records.find(|it| &text[it.name.range()] == name.as_bytes())?;
        Some(self.tree.read(record.value).value)
    }

    /// The value of an attribute that has some prefix, and then `name`.
    pub fn prefixed_attribute(self, name: &str) -> Option<&'a str> {
        let is_wanted = |written: &str| written.split_once(':').is_some_and(|it| it.1 == name);
        self.attributes().find(|(written, _)| is_wanted(written)).map(|(_, text)| text.value)
    }

    /// The text before the first child.
    pub fn text(self) -> Text<'a> {
        self.tree.read(self.record().text)
    }

    /// The runs of text before, between and after the children.
    pub fn texts(self) -> impl Iterator<Item = Text<'a>> {
        let tails = self.children().map(move |child| self.tree.read(child.record().tail));
        std::iter::once(self.text()).chain(tails)
    }

    pub fn children(self) -> impl Iterator<Item = Element<'a>> {
        let end = self.record().after as usize;
        let at = move |index: usize| (index < end).then_some(Self { index, ..self });
        std::iter::successors(at(self.index + 1), move |child| at(child.record().after as usize))
    }

    pub fn children_named(self, name: &str) -> impl Iterator<Item = Element<'a>> {
        self.children().filter(move |child| child.name() == name)
    }

    pub fn child(self, name: &str) -> Option<Element<'a>> {
        self.children_named(name).next()
    }

    /// Everything inside, in document order.
    pub fn descendants(self) -> impl Iterator<Item = Element<'a>> {
        (self.index + 1..self.record().after as usize).map(move |index| Self { index, ..self })
    }
}
