//! The W3C's State Chart XML.

mod attributes;
mod content;
mod ecmascript;
mod events;
mod geometry;
mod mapping;
mod parameters;
mod states;
mod transitions;
mod variables;

use std::collections::{HashMap, HashSet};

use harelkit_model::{Diagnostic, NodeId, codes};

use crate::document_builder::DocumentBuilder;
use crate::line_index::LineIndex;
use crate::size_precheck::SizeCounter;
use crate::xml::{self, Element, Tree};
use crate::{Format, Input, Reading, harel};

pub(crate) const FORMAT: Format = Format {
    name: "scxml",
    title: "SCXML",
    extensions: &["scxml"],
    dialects: &[],
    recognises: |text| xml::root_name(text).is_some_and(|name| name == "scxml"),
    count: |text, counter| {
        counter.tags(text, &["state", "parallel", "final", "history"], &["transition"])
    },
    read,
};

pub const NAMESPACE: &str = "http://www.w3.org/2005/07/scxml";
pub const OWN_NAMESPACE: &str = "urn:harelkit:scxml";
pub const QT_NAMESPACE: &str = "http://www.qt.io/2015/02/scxml-ext";
/// What stands before a field of an event's data.
pub const EVENT_DATA: &str = "_event.data.";
/// Tells the parameter for such a field from a variable of the same name.
pub const NEW: &str = "new_";

struct Reader<'a> {
    text: &'a str,
    root: Element<'a>,
    lines: LineIndex,
    counter: SizeCounter<'a>,
    parts: DocumentBuilder,
    /// The root, then each state before its descendants.
    states: Vec<states::State<'a>>,
    by_id: HashMap<&'a str, usize>,
    name_counts: HashMap<&'a str, usize>,
    sibling_names: HashSet<(Option<usize>, &'a str)>,
    /// Whether a transition without an event can be enabled while a final state is active.
    has_outer_eventless: bool,
    scope: ecmascript::Scope<'a>,
    parameters: parameters::Parameters<'a>,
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
    /// By state, event and delay.
    pub timers: HashMap<(Option<NodeId>, String, u32), WrittenTimer>,
    /// The parts of the file that the document does not hold.
    pub unread: Vec<String>,
}

/// How the file writes a delayed `<send>`.
pub struct WrittenTimer {
    pub id: Option<String>,
    pub is_cancelled: bool,
}

impl Original {
    pub fn of(text: &str) -> Self {
        let Ok(tree) = Tree::parse(text) else { return Self::default() };
        let mut original = Reader::of(text, tree.root()).map(|it| it.original).unwrap_or_default();
        original.unread.extend(text.contains("<!--").then(|| "comments".to_owned()));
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
        return Err(
            Diagnostic::error(codes::SYNTAX, message).at_offset(input.text, root.span().start)
        );
    }
    let drawing = root.children().find(|it| is_drawing(*it));
    let current = drawing.filter(|it| it.attribute("digest") == Some(&digest(root)));
    if let Some(text) = current.map(Element::text)
        && let Ok(mut reading) = (harel::FORMAT.read)(&Input { text: text.value, ..*input })
    {
        let above = input.text[..text.span.start].matches('\n').count() as u32;
        reading.lines.values_mut().for_each(|line| *line += above);
        return Ok(Reading { map: Default::default(), ..reading });
    }
    let mut reader = Reader::of(input.text, root)?;
    if let Some(drawing) = drawing {
        let message = "the file has changed since Harelkit wrote it, so the machine is read from \
                       the SCXML, without the notes, colours and routes of this drawing";
        reader.warn(drawing, codes::REMAINDER, message);
    }
    reader.parts.finish()
}

/// The words of an attribute that is a list.
fn words<'a>(element: Element<'a>, attribute: &str) -> impl Iterator<Item = &'a str> + use<'a> {
    element.attribute(attribute).unwrap_or_default().split_whitespace()
}

impl<'a> Reader<'a> {
    fn of(text: &'a str, root: Element<'a>) -> Result<Self, Diagnostic> {
        let reader = Self::read(text, root, text.contains(EVENT_DATA))?;
        if reader.parameters.is_empty() || reader.has_only_parameters() {
            return Ok(reader);
        }
        Self::read(text, root, false)
    }

    fn read(text: &'a str, root: Element<'a>, tries_parameters: bool) -> Result<Self, Diagnostic> {
        let mut reader = Self {
            text,
            root,
            lines: LineIndex::new(text),
            counter: SizeCounter::default(),
            parts: DocumentBuilder::default(),
            states: Vec::new(),
            by_id: HashMap::new(),
            name_counts: HashMap::new(),
            sibling_names: HashSet::new(),
            has_outer_eventless: false,
            scope: ecmascript::Scope::new(),
            parameters: Default::default(),
            events: events::Events::default(),
            original: Original::default(),
        };
        root.attribute("name").unwrap_or_default().clone_into(&mut reader.parts.settings.name);
        reader.find_states();
        if tries_parameters {
            reader.scope = reader.fields_in_scope();
        }
        let has_parameters = !reader.scope.is_empty();
        reader.declare_variables();
        reader.find_events(has_parameters);
        if has_parameters {
            reader.declare_parameters();
        }
        reader.check_attributes();
        for state in 0..reader.states.len() {
            reader.count_transitions(state)?;
            reader.map_state(state);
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
        self.warn(element, codes::UNSUPPORTED, format!("{what} is not read"));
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
