//! The W3C's State Chart XML.

mod content;
mod ecmascript;
mod events;
mod states;
mod transitions;
mod variables;

use std::collections::HashMap;

use harelkit_model::Diagnostic;

use crate::census::Census;
use crate::line_index::LineIndex;
use crate::parts::Parts;
use crate::xml::{self, Element, Tree};
use crate::{Format, Input, Reading, harel};

pub(crate) const FORMAT: Format = Format {
    name: "scxml",
    title: "SCXML",
    extensions: &["scxml"],
    dialects: &[],
    recognises: |text| xml::root_name(text).is_some_and(|name| name == "scxml"),
    count: |text, census| {
        census.tags(text, &["state", "parallel", "final", "history"], &["transition"])
    },
    read,
};

pub const NAMESPACE: &str = "http://www.w3.org/2005/07/scxml";
pub const OWN_NAMESPACE: &str = "urn:harelkit:scxml";
pub const QT_NAMESPACE: &str = "http://www.qt.io/2015/02/scxml-ext";

struct Reader<'a> {
    text: &'a str,
    root: Element<'a>,
    lines: LineIndex,
    census: Census<'a>,
    parts: Parts,
    /// The root, then each state before its descendants.
    states: Vec<states::State<'a>>,
    by_id: HashMap<&'a str, usize>,
    name_counts: HashMap<&'a str, usize>,
    scope: ecmascript::Scope<'a>,
    events: events::Events,
    original: Original,
}

/// What an exporter can keep of a source, and what it cannot.
#[derive(Default)]
pub struct Original {
    /// The element that each action hook was made of.
    pub actions: HashMap<String, String>,
    /// The code that each condition hook was made of.
    pub conditions: HashMap<String, String>,
    /// The `<data>` elements that are no variables.
    pub data: Vec<String>,
    /// The parts of the file that the document does not hold.
    pub unread: Vec<String>,
}

impl Original {
    pub fn of(text: &str) -> Self {
        let Ok(tree) = Tree::parse(text) else { return Self::default() };
        let mut original = Reader::of(text, tree.root()).map(|it| it.original).unwrap_or_default();
        original.unread.extend(text.contains("<!--").then(|| "comments".to_owned()));
        let has_route = |it: Element<'_>| it.children().any(states::is_editor_info);
        if tree.root().descendants().any(|it| it.name() == "transition" && has_route(it)) {
            original.unread.push("Qt Creator's routes".to_owned());
        }
        let model = tree.root().attribute("datamodel");
        let model = model.filter(|it| !matches!(*it, "ecmascript" | "null"));
        original.unread.extend(model.map(|it| format!("the data model `{it}`")));
        let all = std::iter::once(tree.root()).chain(tree.root().descendants());
        let names = all.flat_map(Element::attributes).map(|it| it.0);
        let is_foreign =
            |name: &&str| name.split_once(':').is_some_and(|it| !matches!(it.0, "xmlns" | "harel"));
        original.unread.extend(names.filter(is_foreign).map(|it| format!("the attribute `{it}`")));
        original.unread.sort();
        original.unread.dedup();
        original
    }
}

/// Changes with any element, attribute or text but the embedded drawing. It is FNV-1a, which
/// stays the same from one release to the next.
pub fn digest(root: Element<'_>) -> String {
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    let mut add = |text: &str| {
        for byte in text.trim().bytes().chain([0]) {
            hash = (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
        }
    };
    for element in std::iter::once(root).chain(root.descendants()).filter(|it| !is_drawing(*it)) {
        let mut attributes: Vec<_> = element.attributes().map(|it| (it.0, it.1.value)).collect();
        attributes.sort_unstable();
        add(element.name());
        add(&element.children().filter(|it| !is_drawing(*it)).count().to_string());
        add(element.text().value);
        attributes.into_iter().flat_map(<[&str; 2]>::from).for_each(&mut add);
    }
    format!("{hash:016x}")
}

fn is_drawing(element: Element<'_>) -> bool {
    (element.namespace(), element.name()) == (OWN_NAMESPACE, "drawing")
}

fn read(input: &Input<'_>) -> Result<Reading, Diagnostic> {
    let tree = Tree::parse(input.text)?;
    let root = tree.root();
    if root.name() != "scxml" {
        let message = format!("the root element is `{}`, and not `scxml`", root.name());
        return Err(Diagnostic::error("syntax", message).at_offset(input.text, root.span().start));
    }
    let drawing = root.children().find(|it| is_drawing(*it));
    let current = drawing.filter(|it| it.attribute("digest") == Some(&digest(root)));
    if let Some(text) = current.map(Element::text)
        && let Ok(mut reading) = (harel::FORMAT.read)(&Input { text: text.value, ..*input })
    {
        let above = input.text[..text.span.start].matches('\n').count() as u32;
        reading.lines.values_mut().for_each(|line| *line += above);
        return Ok(reading);
    }
    let mut reader = Reader::of(input.text, root)?;
    if let Some(drawing) = drawing {
        let message = "the file has changed since Harelkit wrote it, so the machine is read from \
                       the SCXML, without the notes, colours and routes of this drawing";
        reader.warn(drawing, "remainder", message);
    }
    reader.parts.finish()
}

/// The words of an attribute that is a list.
fn words<'a>(element: Element<'a>, attribute: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    element.attribute(attribute).unwrap_or_default().split_whitespace()
}

impl<'a> Reader<'a> {
    fn of(text: &'a str, root: Element<'a>) -> Result<Self, Diagnostic> {
        let mut reader = Self {
            text,
            root,
            lines: LineIndex::new(text),
            census: Census::default(),
            parts: Parts::default(),
            states: Vec::new(),
            by_id: HashMap::new(),
            name_counts: HashMap::new(),
            scope: ecmascript::Scope::new(),
            events: events::Events::default(),
            original: Original::default(),
        };
        root.attribute("name").unwrap_or_default().clone_into(&mut reader.parts.settings.name);
        reader.find_states();
        reader.declare_variables();
        reader.find_events();
        for state in 0..reader.states.len() {
            reader.count_transitions(state)?;
            reader.add_behaviour(state);
        }
        Ok(reader)
    }

    /// An element's name if it is SCXML's own, and else nothing.
    fn tag(&self, element: Element<'a>) -> &'a str {
        let is_standard = [NAMESPACE, self.root.namespace()].contains(&element.namespace());
        if is_standard { element.name() } else { "" }
    }

    fn line(&self, element: Element<'_>) -> u32 {
        self.lines.line_of(element.span().start)
    }

    fn warn(&mut self, element: Element<'_>, code: &'static str, message: impl Into<String>) {
        let diagnostic = Diagnostic::warning(code, message).at_line(self.line(element));
        self.parts.diagnostics.push(diagnostic);
    }

    fn skip(&mut self, element: Element<'_>, what: String) {
        self.warn(element, "unsupported", format!("{what} is not read"));
        self.original.unread.push(what);
    }

    /// An element as written, if it needs none of the file's prefixes.
    fn portable(&self, element: Element<'a>) -> Option<String> {
        let has_prefix = |it: Element<'_>| {
            it.written_name().contains(':') || it.attributes().any(|it| it.0.contains(':'))
        };
        let is_portable = !has_prefix(element) && !element.descendants().any(has_prefix);
        is_portable.then(|| self.text[element.span()].to_owned())
    }
}
