//! Builds a [`Tree`] from quick-xml's events, without recursion.

use std::borrow::Cow;
use std::collections::HashMap;

use harelkit_model::limits::{XML_DEPTH, XML_ELEMENTS};
use harelkit_model::{Diagnostic, codes};
use quick_xml::escape::{EscapeError, resolve_xml_entity};
use quick_xml::events::attributes::AttrError;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Error, Reader, XmlVersion};

use super::{AttributeRecord, ElementRecord, Span, Tree, Value};
use crate::size_precheck;

/// The name of the outermost element, without its prefix, if the text begins as XML.
pub fn root_name(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return tag.name().0.rsplit(':').next().map(str::to_owned);
            }
            Event::Text(text) if text.trim().is_empty() => {}
            Event::Decl(_) | Event::PI(_) | Event::Comment(_) | Event::DocType(_) => {}
            _ => return None,
        }
    }
}

pub(super) fn tree(text: &str) -> Result<Tree<'_>, Diagnostic> {
    if u32::try_from(text.len()).is_err() {
        return Err(Diagnostic::error(codes::LIMIT, "the XML is longer than the limit of 4 GiB"));
    }
    let tree = Tree { text, elements: Vec::new(), attributes: Vec::new(), strings: Vec::new() };
    let mut builder = Builder {
        tree,
        open: Vec::new(),
        prefixes: HashMap::new(),
        run: Run { start: 0, unescaped: None, follows: None },
    };
    let mut reader = Reader::from_str(text);
    // quick-xml skips a byte order mark without counting it.
    let skipped = if text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
    loop {
        let start = skipped + reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            builder.fault(skipped + reader.error_position() as usize, &describe(&error))
        })?;
        if matches!(event, Event::Eof) {
            return builder.finish();
        }
        builder.take(&event, Span::new(start, skipped + reader.buffer_position() as usize))?;
    }
}

/// The character data since the last tag.
struct Run {
    start: usize,
    /// Set once the run is not spelled as it reads.
    unescaped: Option<String>,
    /// The element that the last tag closed. After a start tag it is `None`.
    follows: Option<usize>,
}

struct OpenElement<'a> {
    index: usize,
    declared_prefixes: Vec<&'a str>,
}

struct Builder<'a> {
    tree: Tree<'a>,
    open: Vec<OpenElement<'a>>,
    /// The namespaces that each prefix is bound to, the innermost last.
    prefixes: HashMap<&'a str, Vec<u32>>,
    run: Run,
}

impl<'a> Builder<'a> {
    fn take(&mut self, event: &Event<'_>, span: Span) -> Result<(), Diagnostic> {
        let start = span.start as usize;
        match event {
            Event::Start(tag) => self.open(tag, span)?,
            Event::Empty(tag) => {
                self.open(tag, span)?;
                self.close(None, span.end);
            }
            Event::End(_) => {
                self.end_run(start);
                self.close(Some(span.start), span.end);
            }
            Event::Text(text) if self.open.is_empty() => {
                // DOS editors end a file with Ctrl+Z.
                if let Some(at) = text.find(|it: char| !it.is_whitespace() && it != '\u{1a}') {
                    return Err(self.fault(start + at, "there is text outside the root element"));
                }
            }
            Event::Text(text) if self.run.unescaped.is_none() && !text.contains('\r') => {}
            Event::Text(text) => self.append(start, &text.xml10_content()),
            Event::CData(text) => self.append(start, &text.xml10_content()),
            Event::GeneralRef(reference) => {
                let text = resolve(reference).map_err(|cause| self.fault(start, &cause))?;
                self.append(start, &text);
            }
            Event::Comment(_) | Event::PI(_) | Event::Decl(_) | Event::DocType(_) | Event::Eof => {
                self.append(start, "");
            }
        }
        Ok(())
    }

    fn append(&mut self, at: usize, text: &str) {
        let so_far = &self.tree.text[self.run.start..at];
        self.run.unescaped.get_or_insert_with(|| so_far.to_owned()).push_str(text);
    }

    fn end_run(&mut self, end: usize) {
        let unescaped = self.run.unescaped.take().map(|text| self.keep(text));
        let value = Value { span: Span::new(self.run.start, end), unescaped };
        match (self.run.follows, self.open.last()) {
            (Some(index), _) => self.tree.elements[index].tail = value,
            (None, Some(parent)) => self.tree.elements[parent.index].text = value,
            (None, None) => {}
        }
    }

    fn keep(&mut self, text: String) -> u32 {
        self.tree.strings.push(text);
        (self.tree.strings.len() - 1) as u32
    }

    fn open(&mut self, tag: &BytesStart<'_>, span: Span) -> Result<(), Diagnostic> {
        let start = span.start as usize;
        if self.open.is_empty() && !self.tree.elements.is_empty() {
            return Err(self.fault(start, "there is a second root element"));
        }
        if self.open.len() == XML_DEPTH {
            let message =
                format!("elements are nested deeper than the limit of {XML_DEPTH} levels");
            return Err(Diagnostic::error(codes::LIMIT, message).at_offset(self.tree.text, start));
        }
        size_precheck::check("XML elements", self.tree.elements.len() + 1, XML_ELEMENTS)?;
        self.end_run(start);
        let first_attribute = self.tree.attributes.len();
        let declared_prefixes = self.read_attributes(tag, start)?;
        let name = tag.name().0;
        let (prefix, local_name) = name.split_once(':').unwrap_or(("", name));
        let namespace = self.prefixes.get(prefix).and_then(|bound| bound.last().copied());
        if namespace.is_none() && !prefix.is_empty() {
            return Err(self.fault(start, &format!("no `xmlns:{prefix}` declares `{name}`")));
        }
        self.open.push(OpenElement { index: self.tree.elements.len(), declared_prefixes });
        self.tree.elements.push(ElementRecord {
            local_name: self.span_of(local_name),
            namespace,
            span,
            attributes: Span::new(first_attribute, self.tree.attributes.len()),
            text: Value { span: Span { start: span.end, end: span.end }, unescaped: None },
            ..ElementRecord::default()
        });
        self.run = Run { start: span.end as usize, unescaped: None, follows: None };
        Ok(())
    }

    /// Returns the prefixes that the tag declares.
    fn read_attributes(
        &mut self,
        tag: &BytesStart<'_>,
        start: usize,
    ) -> Result<Vec<&'a str>, Diagnostic> {
        let mut declared = Vec::new();
        for attribute in tag.attributes() {
            let attribute = attribute.map_err(|error| {
                let (offset, cause) = describe_attribute(&error);
                self.fault(start + 1 + offset, cause)
            })?;
            let (name, span) = (self.span_of(attribute.key.0), self.span_of(&attribute.value));
            let value = attribute
                .normalized_value(XmlVersion::Implicit1_0)
                .map_err(|error| self.fault(span.start as usize, &describe(&error)))?;
            let written = &self.tree.text[name.range()];
            if let Some(prefix) =
                written.strip_prefix("xmlns:").or((written == "xmlns").then_some(""))
            {
                let namespace = self.keep(value.to_string());
                self.prefixes.entry(prefix).or_default().push(namespace);
                declared.push(prefix);
            }
            let unescaped = match value {
                Cow::Borrowed(_) => None,
                Cow::Owned(text) => Some(self.keep(text)),
            };
            self.tree.attributes.push(AttributeRecord { name, value: Value { span, unescaped } });
        }
        Ok(declared)
    }

    /// quick-xml has already matched the end tag with its start tag.
    fn close(&mut self, content_end: Option<u32>, end: u32) {
        let Some(OpenElement { index, declared_prefixes }) = self.open.pop() else { return };
        for prefix in declared_prefixes {
            self.prefixes.entry(prefix).or_default().pop();
        }
        let after = self.tree.elements.len() as u32;
        let record = &mut self.tree.elements[index];
        record.content = content_end.map(|end| Span { start: record.span.end, end });
        record.span.end = end;
        record.after = after;
        self.run = Run { start: end as usize, unescaped: None, follows: Some(index) };
    }

    fn finish(self) -> Result<Tree<'a>, Diagnostic> {
        let end = self.tree.text.trim_end().len();
        if let Some(element) = self.open.last() {
            let name = &self.tree.text[self.tree.elements[element.index].local_name.range()];
            return Err(self.fault(end, &format!("the file is cut short inside `<{name}>`")));
        }
        if self.tree.elements.is_empty() {
            return Err(self.fault(end, "there is no element"));
        }
        Ok(self.tree)
    }

    /// A reader over a `str` hands out slices of it.
    fn span_of(&self, slice: &str) -> Span {
        let start = slice.as_ptr().addr() - self.tree.text.as_ptr().addr();
        Span::new(start, start + slice.len())
    }

    fn fault(&self, offset: usize, cause: &str) -> Diagnostic {
        Diagnostic::error(codes::SYNTAX, format!("the XML is broken: {cause}"))
            .at_offset(self.tree.text, offset)
    }
}

fn resolve(reference: &BytesRef<'_>) -> Result<Cow<'static, str>, String> {
    match reference.resolve_char_ref().map_err(|error| describe(&error))? {
        Some(character) => Ok(character.to_string().into()),
        None => resolve_xml_entity(reference).map(Cow::from).ok_or_else(|| unexpanded(reference)),
    }
}

fn unexpanded(entity: &str) -> String {
    format!("`&{entity};` is none of XML's own entities, and no others are expanded")
}

fn describe(error: &Error) -> String {
    match error {
        Error::Syntax(cause) => cause.to_string(),
        Error::IllFormed(cause) => cause.to_string(),
        Error::Escape(EscapeError::UnrecognizedEntity(_, entity)) => unexpanded(entity),
        Error::Escape(EscapeError::UnterminatedEntity(_)) => "write `&` as `&amp;`".to_owned(),
        other => other.to_string(),
    }
}

/// The offset into the tag, and the cause.
fn describe_attribute(error: &AttrError) -> (usize, &'static str) {
    match *error {
        AttrError::ExpectedEq(at) => (at, "an attribute's name must be followed by `=`"),
        AttrError::ExpectedValue(at) => (at, "an attribute has no value"),
        AttrError::UnquotedValue(at) => (at, "an attribute's value must be in quotes"),
        AttrError::ExpectedQuote(at, _) => (at, "an attribute's value has no closing quote"),
        AttrError::Duplicated(at, _) => (at, "an attribute is given twice"),
    }
}
